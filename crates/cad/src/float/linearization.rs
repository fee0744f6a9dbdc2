//! How close a net is to an affine map, and what follows for the distance from it to a point.

use super::net::{Net, ProductTerm};
use super::vector::{Vector, direction, dot, norm, scale, sub};

/// A net of at most this distortion is *regular*: it is one-to-one, and [`least_distance_ratio`], which says
/// nothing from 1/3 on, is of use.
pub(crate) const REGULAR: f64 = 0.3;

/// An affine map with the Jacobian J₀, and bounds on how a net departs from it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Linearization {
    /// The columns of J₀: the mean chord along each parameter.
    pub(super) chords: [Vector; 2],
    /// A ρ with |Jδ − J₀δ| ≤ ρ·|J₀δ| for every δ and the Jacobian J at every point.
    pub(crate) distortion: f64,
    /// The greatest speed along each parameter.
    pub(crate) speeds: [f64; 2],
    /// How much of the distortion arises along each parameter.
    pub(super) bends: [f64; 2],
    /// Within this distance of any point the squared distance is convex, so the parameters that come so near
    /// form one valley, and a descent finds its bottom. It is zero unless the net is regular.
    pub(crate) convex_radius: f64,
}

/// A grid of vectors whose hull holds a partial derivative.
struct Hodograph {
    columns: usize,
    vectors: Vec<Vector>,
}

impl Linearization {
    /// For a net of positive weights over `axes` parameters, whose points are off by at most `noise`.
    pub(crate) fn new(net: &Net, axes: usize, noise: f64) -> Self {
        Self::of(net, axes, noise, net.points.iter().all(|point| point[3] == net.points[0][3]))
    }

    /// That of the net without its weights. It is far cheaper, and bounds nothing unless they are equal.
    pub(super) fn estimate(net: &Net, axes: usize, noise: f64) -> Self {
        Self::of(net, axes, noise, true)
    }

    fn of(net: &Net, axes: usize, noise: f64, is_polynomial: bool) -> Self {
        let (chords, hull) = (net.chords(), net.hull().collect::<Vec<_>>());
        let hodographs =
            if is_polynomial { differences(net.degrees, &hull) } else { quotient_rule(net, &hull) };

        let (mut speeds, mut bends, mut spread) = ([0.0; 2], [0.0f64; 2], 0.0);
        for (axis, hodograph) in hodographs.iter().enumerate().take(axes) {
            let [speed, departure, along, across] = hodograph.spreads(chords[axis]);
            speeds[axis] = speed;
            spread += ((departure + noise) / norm(chords[axis])).powi(2);
            if speed > noise {
                bends = [bends[0] + along / speed, bends[1] + across / speed];
            }
        }
        let skew = dot(direction(chords[0]), direction(chords[1])).abs();
        let distortion = if skew < 1.0 { (spread / (1.0 - skew)).sqrt() } else { f64::INFINITY };
        let mut convex_radius = 0.0;
        if distortion <= REGULAR {
            convex_radius = polynomial_convex_radius(net.degrees, &chords[..axes], skew, distortion);
            if !is_polynomial {
                // A rational hodograph has twice the degree, and its derivative grows with the ratio of its
                // weights, which are products of two of the net's.
                let [lightest, heaviest] = net.weight_range();
                convex_radius *= 0.5 * (lightest / heaviest).powi(2);
            }
        }
        Self { chords, distortion, speeds, bends, convex_radius }
    }

    /// A distance within which the squared distance from a regular `net` is convex. It bounds the second derivatives
    /// themselves, which costs more than [`convex_radius`](Self::convex_radius) and is far wider on a thin net.
    pub(crate) fn wide_convex_radius(&self, net: &Net, noise: f64) -> f64 {
        let centred = net.clone().moved(scale(net.jet([0.5; 2]).point, -1.0));
        let (size, [lightest, heaviest]) = (centred.farthest_from([0.0; 3]), net.weight_range());
        // Bounds on a derivative of the homogeneous point, and of the weight.
        let derivative = |axes: &[usize]| {
            let net = axes.iter().fold(centred.clone(), |net, &axis| net.hodograph(axis));
            let widen = |[most, weight]: [f64; 2], &[x, y, z, w]: &[f64; 4]| {
                [most.max(norm([x, y, z])), weight.max(w.abs())]
            };
            net.points.iter().fold([0.0; 2], widen)
        };
        let (slopes, lengths) = ([0, 1].map(|axis| derivative(&[axis])[1]), self.chords.map(norm));
        // By Leibniz's rule, over the lengths of the chords.
        let curvature = |a: usize, b: usize| {
            let ([second, weight], count) =
                (derivative(&[a, b]), (4 * net.degrees[a] * net.degrees[b]) as f64);
            let most = second
                + count * noise * heaviest
                + self.speeds[a] * slopes[b]
                + self.speeds[b] * slopes[a]
                + size * weight;
            if count > 0.0 { most / lightest / lengths[a] / lengths[b] } else { 0.0 }
        };
        let (uu, uv, vv) = (curvature(0, 0), curvature(0, 1), curvature(1, 1));
        let skew = dot(direction(self.chords[0]), direction(self.chords[1])).abs();
        (1.0 - self.distortion).powi(3) * (1.0 - skew) / (0.5 * (uu + vv) + (0.5 * (uu - vv)).hypot(uv))
    }
}

/// Half the distance d below which the squared distance is convex between any two points within d. The other
/// half makes a Gauss–Newton descent converge quickly.
///
/// Let L = |J₀δ|. The Bézier points of Jδ are within ρL of J₀δ. So its derivative along an axis is at most
/// 2ρL times its degree there, which gives a κ with |S″(δ, δ)| ≤ κL². On the way between two points within
/// d, the residual r stays within d/(1−ρ). Half the second derivative of the squared distance is
/// |Jδ|² + r·S″(δ, δ), which is at least ((1−ρ)² − κ|r|)·L².
fn polynomial_convex_radius(degrees: [usize; 2], chords: &[Vector], skew: f64, distortion: f64) -> f64 {
    let per_length: f64 =
        chords.iter().zip(degrees).map(|(&chord, degree)| degree as f64 / norm(chord)).sum();
    let curvature = 2.0 * distortion * per_length / (1.0 - skew * skew).sqrt();
    0.5 * (1.0 - distortion).powi(3) / curvature
}

/// A lower bound on the least distance from a net of distortion ρ, over the distance d at a point whose best
/// linear step has length σ·d.
///
/// With residual r there, a move δ reaches r + J̄δ for a mean Jacobian J̄. Let L = |J₀δ|. The step is a
/// projection on a convex set, so r·J̄δ ≥ −σd² − (2ρ + σ(1+ρ))·dL, and |J̄δ| ≥ (1−ρ)·L. Minimize over L.
#[inline]
pub(crate) fn least_distance_ratio(distortion: f64, step: f64) -> f64 {
    if distortion > REGULAR {
        return 0.0;
    }
    let slope = (2.0 * distortion + step * (1.0 + distortion)) / (1.0 - distortion);
    (1.0 - 2.0 * step - slope * slope).max(0.0).sqrt()
}

impl Hodograph {
    /// The greatest distance of a vector from zero, from `chord`, from the first in its column and from the first in its row.
    fn spreads(&self, chord: Vector) -> [f64; 4] {
        let [mut speed, mut departure, mut along, mut across] = [0.0; 4];
        let raise =
            |most: &mut f64, gap: Vector| *most = if dot(gap, gap) > *most { dot(gap, gap) } else { *most };
        for row in self.vectors.chunks(self.columns) {
            for (&vector, &top) in row.iter().zip(&self.vectors) {
                raise(&mut speed, vector);
                raise(&mut departure, sub(vector, chord));
                raise(&mut along, sub(vector, top));
                raise(&mut across, sub(vector, row[0]));
            }
        }
        [speed, departure, along, across].map(f64::sqrt)
    }
}

fn differences([m, n]: [usize; 2], hull: &[Vector]) -> [Hodograph; 2] {
    [(m, n + 1, hull.len(), n + 1), (n, 1, n + 1, n.max(1))].map(|(degree, stride, block, columns)| {
        let mut vectors = Vec::with_capacity(hull.len());
        for points in hull.chunks(block) {
            vectors.extend(
                points.iter().zip(&points[stride..]).map(|(&from, &to)| scale(sub(to, from), degree as f64)),
            );
        }
        Hodograph { columns, vectors }
    })
}

/// The Bézier points of (X′W − XW′)/W², from products in the basis without binomials.
fn quotient_rule(net: &Net, hull: &[Vector]) -> [Hodograph; 2] {
    let (terms, columns) = (net.product_terms(), 2 * net.degrees[1] + 1);
    let count = (2 * net.degrees[0] + 1) * columns;
    // The Wronskians along both axes, and the square last. A row of zeros comes before and after.
    let mut sums = vec![[0.0; 7]; count + 2 * columns];
    let places: Vec<_> = terms
        .iter()
        .map(|&ProductTerm { powers: [i, j], .. }| (i * columns + j, [i as f64, j as f64]))
        .collect();
    for (first, ((term, &(own, a)), &point)) in terms.iter().zip(&places).zip(hull).enumerate() {
        let sums = &mut sums[columns + own..];
        sums[own][6] += term.weight * term.weight;
        for ((other, &(place, b)), &earlier) in terms[..first].iter().zip(&places).zip(hull) {
            let (product, [x, y, z]) = (term.weight * other.weight, sub(point, earlier));
            let (u, v, sum) = ((a[0] - b[0]) * product, (a[1] - b[1]) * product, &mut sums[place]);
            *sum = [
                sum[0] + u * x,
                sum[1] + u * y,
                sum[2] + u * z,
                sum[3] + v * x,
                sum[4] + v * y,
                sum[5] + v * z,
                sum[6] + 2.0 * product,
            ];
        }
    }
    // A Wronskian's degree is two less than the square's, and its first and last entries are zero.
    [(0, columns), (3, 1)].map(|(k, stride)| {
        let mut vectors = vec![[0.0; 3]; count];
        let neighbours = sums[columns - stride..].iter().zip(&sums[columns + stride..]);
        for ((vector, own), (before, after)) in vectors.iter_mut().zip(&sums[columns..]).zip(neighbours) {
            let raised = |k: usize| before[k] + after[k] + 2.0 * own[k];
            *vector = scale([raised(k), raised(k + 1), raised(k + 2)], 1.0 / own[6]);
        }
        Hodograph { columns, vectors }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::float::vector::add_scaled;
    use crate::float::vector::distance;

    fn along([u, v]: [Vector; 2], step: [f64; 2]) -> Vector {
        add_scaled(scale(u, step[0]), step[1], v)
    }

    #[test]
    fn a_fold_a_pole_and_a_sliver_are_refused_as_regular() {
        let distortion = |corners: [[f64; 2]; 4]| {
            let net = Net { degrees: [1, 1], points: corners.map(|[x, y]| [x, y, 0.0, 1.0]).to_vec() };
            Linearization::new(&net, 2, 1e-15).distortion
        };
        assert!(distortion([[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.1]]) <= REGULAR);
        assert!(distortion([[0.0, 0.0], [0.0, 1.0], [1.0, 0.6], [1.0, 0.5]]) > REGULAR);
        assert!(distortion([[0.0, 0.0], [0.0, 0.0], [1.0, 0.0], [1.0, 1.0]]) > REGULAR);
        // Each tangent turns by 0.02 only, and that makes them parallel.
        assert!(distortion([[0.0, 0.0], [1.0, 0.01], [1.0, 0.0], [2.0, -0.01]]) > REGULAR);
        assert!(distortion([[0.0, 0.0], [0.0, 1e-15], [1.0, 0.0], [1.0, 1e-15]]) > REGULAR);
    }

    #[test]
    fn no_derivative_is_outside_the_bounds() {
        let mut regular = 0;
        for seed in 0..300 {
            let degrees = [1 + seed as usize % 3, 1 + seed as usize % 4];
            let net = Net::rough(degrees, [0.01 * (seed % 7) as f64, 0.02 * (seed % 5) as f64], seed);
            let Linearization { chords, distortion, convex_radius, .. } = Linearization::new(&net, 2, 1e-15);
            regular += usize::from(convex_radius > 0.0);
            for at in (0..25).map(|k| [k / 5, k % 5].map(|i| f64::from(i) / 4.0)) {
                let jet = net.jet(at);
                for step in [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]] {
                    let (linear, velocity) = (along(chords, step), along(jet.tangents, step));
                    assert!(distance(velocity, linear) <= distortion * norm(linear), "{seed}");
                    let bend = along(net.second_derivatives(at, &jet).map(|row| along(row, step)), step);
                    let is_flat = norm(bend) < 1e-13;
                    assert!(is_flat || 2.0 * convex_radius * norm(bend) <= dot(velocity, velocity), "{seed}");
                }
            }
        }
        assert!(regular > 150, "{regular}");
    }

    /// The bound on the second derivative is nearly reached on these two.
    #[test]
    fn weights_and_skew_shrink_the_convex_radius() {
        let uneven = Net { degrees: [1, 0], points: vec![[0.0, 0.0, 0.0, 1.0], [1.2, 0.0, 0.0, 1.2]] };
        let corners =
            [[0.0, 0.0, 0.0, 1.0], [1.0, 0.1, 0.0, 1.0], [1.0, 0.0, 0.0, 1.0], [2.0, 0.1, 0.02, 1.0]];
        let skewed = Net { degrees: [1, 1], points: corners.to_vec() };
        for (net, axes, step) in [(uneven, 1, [1.0, 0.0]), (skewed, 2, [1.0, -1.0])] {
            let Linearization { chords, distortion, convex_radius, .. } =
                Linearization::new(&net, axes, 1e-15);
            let second = net.second_derivatives([0.0; 2], &net.jet([0.0; 2]));
            let curvature =
                norm(along(second.map(|row| along(row, step)), step)) / norm(along(chords, step)).powi(2);
            assert!(0.0 < convex_radius && convex_radius <= 0.5 * (1.0 - distortion).powi(3) / curvature);
        }
    }

    #[test]
    fn a_regular_arch_is_refused_as_convex_past_its_centre_of_curvature() {
        // The radius of curvature at the top is 1/0.28.
        let points = vec![[-1.0, 0.0, 0.0, 1.0], [0.0, 0.28, 0.0, 1.0], [1.0, 0.0, 0.0, 1.0]];
        let arch = Linearization::new(&Net { degrees: [2, 0], points }, 1, 1e-15);
        assert!(arch.distortion <= REGULAR && (0.1..0.5 / 0.28).contains(&arch.convex_radius));
    }

    #[test]
    fn the_wide_radius_is_refused_past_any_radius_of_curvature() {
        let mut widened = 0;
        for seed in 0..200 {
            let whole = Net::rough([3, [0, 2][seed as usize % 2]], [0.3, 1.0], seed);
            let net = whole.restricted([[0.3, 0.4], [0.5, [0.6, 0.501][seed as usize / 2 % 2]]]);
            let linear = Linearization::new(&net, 1 + seed as usize % 2, 1e-15);
            if linear.distortion <= REGULAR {
                let radius = linear.wide_convex_radius(&net, 1e-15);
                widened += usize::from(radius > 4.0 * linear.convex_radius);
                for (at, k) in [[0.0, 0.0], [0.5, 0.5], [1.0, 0.3]]
                    .into_iter()
                    .flat_map(|at| (0..16).map(move |k| (at, f64::from(k) / 5.0)))
                {
                    let (jet, step) =
                        (net.jet(at), [k.cos() / linear.speeds[0], k.sin() / linear.speeds[1].max(1e-9)]);
                    let along = |[a, b]: [Vector; 2]| add_scaled(scale(a, step[0]), step[1], b);
                    let bend = along(net.second_derivatives(at, &jet).map(along));
                    assert!(radius * norm(bend) <= norm(along(jet.tangents)).powi(2), "{seed}");
                }
            }
        }
        assert!(widened > 40, "{widened}");
    }
}
