//! A stretch of a curve that runs beside the other shape, decided as a whole.
//!
//! A cubic *path* through the other shape's parameters interpolates the feet of four points of the curve. The gap
//! between the curve and the shape along that path is a rational curve, whose control points bound it. That is exact
//! to the fourth order, where slabs are to the second.

use std::array::from_fn;

use luroth_arith::Result;
use luroth_arith::internal::methods::*;

use super::pair::{Approach, Pair, face, middle};
use crate::float::linearization::{Linearization, REGULAR};
use crate::float::net::{Net, binomials};
use crate::float::roots::PairCell;
use crate::float::vector::{Vector, across, add_scaled, cross, direction, dot, norm};
use crate::shape::bernstein::{Side, edge};

/// At a greater sine, clipping is quick.
const STEEPEST: f64 = 0.15;
/// A patch that is narrower than this share of the tolerance is a sliver.
const THINNEST: f64 = 0.125;

pub(super) enum Tube {
    /// Every point of the curve is within the reach, of one valley of the other shape.
    Within(Approach),
    /// None is within the tolerance.
    Beyond,
    /// Its foot leaves the cell at this parameter.
    Leaves(f64),
    Unknown,
    /// It seems to be within the reach, and the other shape's parameter lines bend too much at that distance to tell.
    Curled,
    /// The two are at an angle.
    Steep,
}

/// The Bézier points of a cubic in a net's unit square.
type Path = [[f64; 2]; 4];

/// Homogeneous coefficients in the basis tᵏ(1−t)ⁿ⁻ᵏ, in which a product is a convolution.
type Scaled = Vec<[f64; 4]>;

/// The other shape in a cell. A sliver of a patch is taken for one of its long sides.
struct Bed {
    net: Net,
    /// The cell's axis for each of the net's.
    axes: [usize; 2],
    /// How many of them it has.
    count: usize,
    /// No point of the shape is farther from the net.
    width: f64,
}

/// For the nets of a cell.
pub(super) fn follow(pair: &Pair<'_>, cell: PairCell, [curve, other]: [Net; 2]) -> Result<Tube> {
    let is_thin = |&axis: &usize| pair.axes() == 3 && other.length(axis) <= THINNEST * pair.tolerance;
    let Some(thin) = (0..2).find(is_thin) else {
        return follow_on(
            pair,
            cell,
            &curve,
            &Bed { net: other, axes: [1, 2], count: pair.axes() - 1, width: 0.0 },
        );
    };
    let net = Net {
        degrees: [other.degrees[1 - thin], 0],
        points: edge(&other.points, other.degrees, thin, Side::Low),
    };
    let bed = Bed { net, axes: [2 - thin, 1 + thin], count: 1, width: other.width(thin) };
    follow_on(pair, face(cell, 1 + thin, cell[1 + thin][0]), &curve, &bed)
}

fn follow_on(pair: &Pair<'_>, cell: PairCell, curve: &Net, bed: &Bed) -> Result<Tube> {
    let (other, far, reach) = (&bed.net, pair.far() + bed.width, pair.reach() - bed.width);
    let (along, [u, v]) = (direction(curve.chords()[0]), other.chords());
    let sine = if bed.count == 1 {
        norm(across(along, direction(u)))
    } else {
        dot(along, direction(cross(u, v))).abs()
    };
    if along == [0.0; 3] || sine > STEEPEST {
        return Ok(Tube::Steep);
    }
    let at = |share: f64, axis: usize| {
        if share < 1.0 { cell[axis][0] + share * (cell[axis][1] - cell[axis][0]) } else { cell[axis][1] }
    };
    let (mut feet, mut start) = (Vec::with_capacity(4), middle(cell));
    for k in 0..4 {
        feet.push(pair.closest(face(cell, 0, at(f64::from(k) / 3.0, 0)), start)?);
        start = feet[feet.len() - 1].at;
    }
    if let Some(level) = exit(pair, cell, &feet)? {
        return Ok(Tube::Leaves(level));
    }
    let path = interpolated(&feet, cell, bed.axes);
    let on_path = |t: f64| {
        let basis = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        let mut parameters = [at(t, 0); 3];
        for (own, axis) in bed.axes.into_iter().enumerate() {
            parameters[axis] = at((0..4).map(|k| basis[k] * path[k][own]).sum(), axis);
        }
        pair.approach(parameters).distance
    };
    let samples: Vec<_> =
        feet.iter().map(|foot| foot.distance).chain([0.12, 0.5, 0.88].map(on_path)).collect();
    let seems_within = samples.iter().all(|&distance| distance <= reach);
    if !seems_within && samples.iter().any(|&distance| distance <= far) {
        return Ok(Tube::Unknown);
    }

    pair.budget.spend(16 * other.product_work() + pair.work())?;
    let linear = Linearization::new(other, bed.count, pair.noise);
    if linear.distortion > REGULAR {
        return Ok(Tube::Unknown);
    }
    let has_one_valley = || {
        pair.reach() <= linear.convex_radius || pair.reach() <= linear.wide_convex_radius(other, pair.noise)
    };
    let may_be_within = seems_within && has_one_valley();
    if seems_within && !may_be_within && samples[0] <= far {
        return Ok(Tube::Curled);
    }
    let gaps = gaps(curve, other, &path);
    let widest = gaps.iter().map(|&gap| norm(gap)).fold(0.0, f64::max);
    Ok(if may_be_within && widest <= reach {
        Tube::Within(
            feet.iter()
                .copied()
                .fold(feet[0], |best, foot| if foot.distance < best.distance { foot } else { best }),
        )
    } else if least_distance(&gaps, [u, v], &path, linear.distortion, far) > far {
        Tube::Beyond
    } else {
        Tube::Unknown
    })
}

/// Where the curve passes over a wall of the cell that one of its ends is far beyond.
fn exit(pair: &Pair<'_>, cell: PairCell, feet: &[Approach]) -> Result<Option<f64>> {
    for end in [feet[0], feet[3]].into_iter().filter(|end| end.distance > pair.reach()) {
        let is_on_wall = |&axis: &usize| {
            cell[axis].contains(&end.at[axis]) && feet.iter().any(|foot| foot.at[axis] != end.at[axis])
        };
        for axis in (1..pair.axes()).filter(is_on_wall) {
            let passage = pair.closest(face(cell, axis, end.at[axis]), end.at)?;
            if passage.distance <= pair.reach()
                && (1e-3..0.999).contains(&((passage.at[0] - cell[0][0]) / (cell[0][1] - cell[0][0])))
            {
                return Ok(Some(passage.at[0]));
            }
        }
    }
    Ok(None)
}

/// The path through feet at each third of the way, kept within the square.
fn interpolated(feet: &[Approach], cell: PairCell, axes: [usize; 2]) -> Path {
    let [u, v] = axes.map(|axis| {
        let [low, high] = cell[axis];
        let [a, b, c, d] =
            from_fn(|k| if high > low { (feet[k].at[axis] - low) / (high - low) } else { 0.0 });
        [
            a,
            (-5.0 * a + 18.0 * b - 9.0 * c + 2.0 * d) / 6.0,
            (2.0 * a - 9.0 * b + 18.0 * c - 5.0 * d) / 6.0,
            d,
        ]
    });
    from_fn(|k| [u[k], v[k]].map(|share| share.clamp(0.0, 1.0)))
}

/// Vectors whose hull holds the curve's point less the other net's on the path, at every parameter.
fn gaps(curve: &Net, other: &Net, path: &Path) -> Vec<Vector> {
    let rows = other.points.chunks(other.degrees[1] + 1);
    let image = composed(
        rows.map(|row| composed(row.iter().map(|&point| vec![point]).collect(), path, 1)).collect(),
        path,
        0,
    );
    let own: Scaled = curve
        .points
        .iter()
        .zip(binomials(curve.degrees[0]))
        .map(|(point, binomial)| point.map(|value| value * binomial))
        .collect();
    let weights = |scaled: &Scaled| scaled.iter().map(|point| point[3]).collect::<Vec<_>>();
    let (first, second) = (product(&own, &weights(&image)), product(&image, &weights(&own)));
    first.iter().zip(second).map(|(a, b)| from_fn(|k| a[k] / a[3] - b[k] / b[3])).collect()
}

/// The Bézier polynomial with these coefficients, at one parameter of the path. Every share in it is positive.
fn composed(coefficients: Vec<Scaled>, path: &Path, axis: usize) -> Scaled {
    let rise: [f64; 4] = from_fn(|k| [1.0, 3.0, 3.0, 1.0][k] * path[k][axis]);
    let fall: [f64; 4] = from_fn(|k| [1.0, 3.0, 3.0, 1.0][k] * (1.0 - path[k][axis]));
    let mut points = coefficients;
    while points.len() > 1 {
        let mix = |pair: &[Scaled]| {
            product(&pair[0], &fall)
                .iter()
                .zip(product(&pair[1], &rise))
                .map(|(a, b)| from_fn(|k| a[k] + b[k]))
                .collect()
        };
        points = points.windows(2).map(mix).collect();
    }
    points.pop().unwrap_or_default()
}

fn product(points: &[[f64; 4]], factor: &[f64]) -> Scaled {
    let mut product = vec![[0.0; 4]; points.len() + factor.len() - 1];
    for (i, share) in factor.iter().enumerate() {
        product[i..]
            .iter_mut()
            .zip(points)
            .for_each(|(sum, point)| *sum = from_fn(|k| sum[k] + share * point[k]));
    }
    product
}

/// A lower bound on the distance from the curve to a net of this distortion ρ, unless it is above `far` anyway.
///
/// Let m be a unit vector, and g the gap. To come within `far`, the net's point must move by at most |g| + `far`. Only a
/// share of that move is along m: ρ for the net's bending, and more for each chord that leans toward m. A chord does not
/// count if the path is on a wall, and could follow it only by leaving the square.
fn least_distance(gaps: &[Vector], chords: [Vector; 2], path: &Path, distortion: f64, far: f64) -> f64 {
    let away = direction(gaps.iter().fold([0.0; 3], |sum, &gap| add_scaled(sum, 1.0, gap)));
    let chords = chords.map(direction);
    let lean = |axis: usize| {
        let lean = dot(away, chords[axis]);
        if path.iter().all(|point| point[axis] == f64::from(lean > 0.0)) { 0.0 } else { lean.abs() }
    };
    let sine = (1.0 - dot(chords[0], chords[1]).powi(2)).sqrt();
    let share = (distortion + (lean(0) + lean(1)) / sine) / (1.0 - distortion) + 1e-12;
    gaps.iter().map(|&gap| dot(away, gap) - share * (norm(gap) + far)).fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::float::vector::sub;

    #[test]
    fn the_gaps_bound_the_gap_along_the_path() {
        let path = [[0.1, 0.0], [0.9, 0.2], [0.3, 1.0], [1.0, 0.7]];
        let path_net = Net { degrees: [3, 0], points: path.map(|[u, v]| [u, v, 0.0, 1.0]).to_vec() };
        for seed in 0..20 {
            let (curve, other) =
                (Net::rough([2, 0], [0.5, 2.0], seed), Net::rough([3, 2], [0.5, 2.0], seed + 50));
            let gap = |t: f64| {
                let [u, v, _] = path_net.jet([t, 0.0]).point;
                sub(curve.jet([t, 0.0]).point, other.jet([u, v]).point)
            };
            let gaps = gaps(&curve, &other, &path);
            assert!(norm(sub(gaps[0], gap(0.0))) + norm(sub(gaps[gaps.len() - 1], gap(1.0))) < 1e-14);
            for (k, t) in (0..3).flat_map(|k| (1..20).map(move |step| (k, f64::from(step) / 20.0))) {
                assert!(
                    gaps.iter().any(|own| own[k] >= gap(t)[k]) && gaps.iter().any(|own| own[k] <= gap(t)[k])
                );
            }
        }
    }

    #[test]
    fn a_gap_that_a_move_on_the_net_could_close_is_refused() {
        let chords = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
        let is_beyond = |gap: Vector, u: f64, distortion: f64| {
            least_distance(&[gap], chords, &[[u, 0.5]; 4], distortion, 1.0) > 1.0
        };
        assert!(is_beyond([0.0, 0.0, 1.1], 0.5, 0.01) && !is_beyond([0.0, 0.0, 1.1], 0.5, 0.25));
        assert_eq!([0.0, 0.5, 1.0].map(|u| is_beyond([2.0, 0.0, 0.0], u, 0.0)), [false, false, true]);
        assert_eq!([0.0, 1.0].map(|u| is_beyond([-2.0, 0.0, 0.0], u, 0.0)), [true, false]);
    }
}
