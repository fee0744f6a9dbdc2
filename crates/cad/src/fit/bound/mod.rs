//! Proofs that every point of a shape is within a tolerance of something.
//!
//! A [`Target`] bounds the distance over a whole net, rounding included. Where that bound is too high, the
//! net is halved, until the bounds decide or a point is found that is too far.

pub(super) mod equation;
pub(super) mod primitive;
pub(super) mod separation;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use crate::float::enclosure::{Enclosure, Part};
use crate::float::function::ControlValues;
use crate::float::interval::Interval;
use crate::float::net::Net;
use crate::float::vector::Vector;

/// The most halvings that lead to one net, and the most for one part of a shape.
const DEEPEST: usize = 160;
const MOST_HALVINGS: usize = 1 << 12;
/// The most points that are given for being too far.
const MOST_FAR_POINTS: usize = 24;

/// A set of points, in the frame of an [`Enclosure`].
pub(super) trait Target {
    /// A proved bound on the distance from every point of `net`, whose weights are positive.
    fn bound(&self, net: &Net, budget: &Budget) -> Result<Bound>;

    /// About the distance from a point.
    fn estimate(&self, point: Vector) -> f64;

    /// How far a net may be from the shape, for what its bound shows beside the distance to carry over.
    fn greatest_error(&self) -> f64 {
        f64::INFINITY
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub(super) distance: f64,
    /// Halving along this axis should lower it most.
    pub(super) axis: usize,
}

pub(super) enum Verdict {
    /// A proved bound that is at most the tolerance.
    Within(f64),
    /// Some points that seem too far, the farthest first.
    Beyond(Vec<FarPoint>),
    /// The distance comes too close to the tolerance to tell.
    Undecided,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FarPoint {
    pub(super) parameters: [f64; 2],
    pub(super) point: Vector,
    pub(super) distance: f64,
}

/// Whether `parts` of the shape are within `tolerance` of `target`.
pub(super) fn verify(
    enclosure: &Enclosure,
    parts: &[Part],
    target: &dyn Target,
    tolerance: f64,
    budget: &Budget,
) -> Result<Verdict> {
    let mut deviation = 0.0f64;
    for (index, whole) in parts.iter().enumerate() {
        let (mut pending, mut halvings) = (vec![(whole.clone(), 0)], 0);
        while let Some((part, depth)) = pending.pop() {
            if enclosure.error(&part) > target.greatest_error() {
                return Ok(Verdict::Undecided);
            }
            let Bound { distance, axis } = target.bound(&part.net, budget)?;
            let distance = (Interval::from(distance) + enclosure.error(&part).into()).high;
            if distance <= tolerance {
                deviation = deviation.max(distance);
                continue;
            }
            let farthest = farthest_probe(&part, target);
            if farthest.distance > tolerance {
                return far_points(farthest, &parts[index + 1..], target, tolerance, budget)
                    .map(Verdict::Beyond);
            }
            halvings += 1;
            if depth == DEEPEST || halvings > MOST_HALVINGS {
                return Ok(Verdict::Undecided);
            }
            let axis = if part.net.degrees[axis] == 0 { 1 - axis } else { axis };
            pending.extend(part.halves(axis).map(|half| (half, depth + 1)));
        }
    }
    Ok(Verdict::Within(deviation))
}

/// The farthest of the corners, the middles of the sides and the centre.
fn farthest_probe(part: &Part, target: &dyn Target) -> FarPoint {
    let probe = |at: [f64; 2]| {
        let point = part.net.jet(at).point;
        FarPoint { parameters: part.parameters(at), point, distance: target.estimate(point) }
    };
    let [along, across] =
        part.net.degrees.map(|degree| if degree == 0 { &[0.0][..] } else { &[0.0, 0.5, 1.0] });
    let probes = along.iter().flat_map(|&u| across.iter().map(move |&v| [u, v])).skip(1).map(probe);
    probes.fold(probe([0.0; 2]), |best, next| if next.distance > best.distance { next } else { best })
}

/// `first`, and what probes of the parts that are left add. A fit can take them all in at once.
fn far_points(
    first: FarPoint,
    rest: &[Part],
    target: &dyn Target,
    tolerance: f64,
    budget: &Budget,
) -> Result<Vec<FarPoint>> {
    let mut points = vec![first];
    for part in rest {
        budget.spend(16 * part.net.pass_work())?;
        points.extend(Some(farthest_probe(part, target)).filter(|probe| probe.distance > tolerance));
    }
    points.sort_by(|a, b| b.distance.total_cmp(&a.distance));
    points.truncate(MOST_FAR_POINTS);
    Ok(points)
}

/// The axis to halve where a bound is the size of some `residuals` over the least of `slope`: the one along
/// which their hulls overshoot most, or the slope changes most, each relative to its size.
fn axis_to_halve(residuals: &[ControlValues], slope: Option<&ControlValues>) -> usize {
    let size =
        |f: &ControlValues| f.values.iter().fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
    let residual_size = residuals.iter().map(size).fold(0.0, f64::max);
    let loss = |axis: usize| {
        let overshoot: f64 = residuals.iter().map(|f| (f.overshoot(axis) - f.error).max(0.0)).sum();
        overshoot / residual_size + slope.map_or(0.0, |slope| slope.variation(axis) / size(slope))
    };
    usize::from(loss(1) > loss(0))
}

/// How far a function with this value can be from its next zero along a line on which it starts with at
/// least this slope, and has at most this second derivative. It is the lesser root of a parabola.
fn distance_to_zero(value: f64, slope: f64, bend: f64) -> f64 {
    let [value, slope, bend] = [value, slope, bend].map(Interval::from);
    let discriminant = slope.square() - Interval::from(2.0) * bend * value;
    if slope.low > 0.0 && discriminant.low >= 0.0 {
        ((value + value) / (slope + discriminant.sqrt())).high
    } else {
        f64::INFINITY
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zero_is_promised_only_where_the_parabola_has_one() {
        // 3 − 4t + t² has its first zero at 1, and 5 − 4t + t² has none.
        assert!((1.0..1.0 + 1e-14).contains(&distance_to_zero(3.0, 4.0, 2.0)));
        assert_eq!(distance_to_zero(5.0, 4.0, 2.0), f64::INFINITY);
        assert_eq!(distance_to_zero(3.0, -4.0, 2.0), f64::INFINITY);
        assert_eq!(distance_to_zero(f64::NAN, 4.0, 2.0), f64::INFINITY);
    }
}
