//! Descents to a point of a cell that is nearer than its neighbours. Neither need find the nearest of all.

use std::array::from_fn;

use super::quadratic::Quadratic;
use crate::float::cell::{Cell, clamped};
use crate::float::linearization::least_distance_ratio;
use crate::float::net::Jet;
use crate::float::span::Span;
use crate::float::vector::{Vector, add_scaled, distance, dot, norm, scale, sub};

const MOST_STEPS: usize = 48;
const MOST_HALVINGS: usize = 12;
/// A step of a parameter below this changes the distance by little more than rounding does.
const SHORT_STEP: f64 = 1e-6;

/// The distortion of a cell for which no bound is known.
pub(super) const UNBOUNDED: f64 = f64::INFINITY;

/// Where a descent came to rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub(super) at: [f64; 2],
    pub(super) jet: Jet,
    pub(super) distance: f64,
    /// No point of the cell is nearer than this.
    pub(super) lower_bound: f64,
}

/// A query as one span sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target<'a> {
    pub(super) span: &'a Span,
    /// Relative to the origin of the span.
    pub(super) point: Vector,
    /// Raised to the noise of the span.
    pub(super) tolerance: f64,
}

impl<'a> Target<'a> {
    pub(super) fn new(span: &'a Span, point: Vector, tolerance: f64) -> Self {
        Self { span, point: sub(point, span.origin), tolerance: tolerance.max(span.noise) }
    }

    /// A distance that is as good as zero.
    fn negligible(&self) -> f64 {
        self.span.noise / 16.0
    }

    #[inline]
    fn foot(&self, at: [f64; 2]) -> Foot {
        let jet = self.span.net.jet(at);
        Foot { at, jet, distance: distance(jet.point, self.point), lower_bound: 0.0 }
    }

    /// The Gauss–Newton method, until the point stops moving or the whole cell is known to be outside the
    /// tolerance. It is cheap, and converges fast if the distance is small beside the radii of curvature.
    pub(super) fn gauss_newton(&self, cell: Cell, start: [f64; 2], distortion: f64) -> Foot {
        let mut best = self.foot(start);
        for _ in 0..MOST_STEPS {
            if best.distance <= self.negligible() {
                break;
            }
            let room = from_fn(|axis| cell[axis].map(|end| end - best.at[axis]));
            let mut step = tangent_plane_step(&best.jet, sub(best.jet.point, self.point), room);
            let length =
                norm(add_scaled(scale(best.jet.tangents[0], step[0]), step[1], best.jet.tangents[1]));
            best.lower_bound = best.distance * least_distance_ratio(distortion, length / best.distance);
            if best.lower_bound > self.tolerance || length <= self.negligible() + 1e-7 * best.distance {
                break;
            }
            let nearer = (0..MOST_HALVINGS).find_map(|_| {
                let next = self.foot(clamped(from_fn(|axis| best.at[axis] + step[axis]), cell));
                step = step.map(|part| part / 2.0);
                (next.distance < best.distance).then_some(next)
            });
            let Some(nearer) = nearer else { break };
            best = nearer;
        }
        best
    }

    /// Newton's method on the full Hessian, in a trust region. It converges fast at any distance, and leaves
    /// a ridge or a saddle. From within the tolerance it ends within it.
    pub(super) fn newton(&self, cell: Cell, start: [f64; 2]) -> Foot {
        let (mut best, mut radius, mut last_size) = (self.foot(start), 1.0f64, 1.0);
        for _ in 0..MOST_STEPS {
            if best.distance <= self.negligible() {
                break;
            }
            let room = from_fn(|axis| cell[axis].map(|end| (end - best.at[axis]).clamp(-radius, radius)));
            let model = self.squared_distance_model(&best);
            let step = model.lowest_point(room);
            let size = step[0].abs().max(step[1].abs());
            let rounding = self.negligible() + 4.0 * f64::EPSILON * best.distance;
            if size > SHORT_STEP && -model.value(step) <= rounding * best.distance {
                // A whole curve of points is equally near, and more steps would only wander along it.
                break;
            }
            // The distance is too flat at its minimum to guide the last steps, so those need only shrink.
            let next = self.foot(clamped(from_fn(|axis| best.at[axis] + step[axis]), cell));
            let is_level = next.distance <= (best.distance + rounding).min(self.tolerance);
            if next.distance < best.distance || (is_level && size < SHORT_STEP.min(last_size / 2.0)) {
                (best, radius, last_size) = (next, radius.max(2.0 * size), size);
            } else {
                radius = size / 4.0;
            }
            if size <= f64::EPSILON {
                break;
            }
        }
        best
    }

    /// The Taylor polynomial of half the squared distance.
    fn squared_distance_model(&self, foot: &Foot) -> Quadratic {
        let (residual, tangents) = (sub(foot.jet.point, self.point), foot.jet.tangents);
        let second = self.span.net.second_derivatives(foot.at, &foot.jet);
        let hessian = |a: usize, b: usize| dot(tangents[a], tangents[b]) + dot(residual, second[a][b]);
        let gradient = tangents.map(|tangent| dot(tangent, residual));
        Quadratic { gradient, curvatures: [hessian(0, 0), hessian(1, 1)], twist: hessian(0, 1) }
    }

    /// The work in a descent, for budgets.
    pub(super) fn descent_work(&self) -> usize {
        8 * self.span.net.pass_work()
    }
}

/// The step within `room` that shortens `residual` most on the tangent plane.
fn tangent_plane_step(jet: &Jet, residual: Vector, room: Cell) -> [f64; 2] {
    // Measured along unit tangents the normal equations are well scaled. A trace of damping picks the
    // shortest step where the tangents are parallel.
    let speeds = jet.tangents.map(norm);
    let inverses = speeds.map(|speed| if speed > 0.0 { 1.0 / speed } else { 0.0 });
    let model = Quadratic {
        gradient: from_fn(|axis| dot(jet.tangents[axis], residual) * inverses[axis]),
        curvatures: [1.0; 2],
        twist: dot(jet.tangents[0], jet.tangents[1]) * inverses[0] * inverses[1] * (1.0 - 1e-13),
    };
    let step = model.lowest_point(from_fn(|axis| room[axis].map(|end| end * speeds[axis])));
    from_fn(|axis| step[axis] * inverses[axis])
}

#[cfg(test)]
mod tests {
    use luroth_arith::Budget;

    use super::*;
    use crate::conversion::Conversion::Exact;
    use crate::float::linearization::Linearization;
    use crate::float::net::Net;
    use crate::float::span::spans_of;
    use crate::shape::{BezierPatch, ControlPoints};

    /// With no tolerance the descent stops at the first point that gives a bound, however far from the nearest.
    #[test]
    fn a_start_that_is_not_the_nearest_point_gives_a_true_lower_bound() {
        let (grid, mut bounded) = (|| (0..121).map(|k| [k / 11, k % 11].map(|i| f64::from(i) / 10.0)), 0);
        for seed in 0..40 {
            let net = Net::rough([2, 2], [0.01 * (seed % 10) as f64, 0.0], seed);
            let patch = BezierPatch::tensor([2, 2], ControlPoints::homogeneous(net.points, Exact).unwrap());
            let span = spans_of((&patch.unwrap()).into(), 0, &Budget::default()).unwrap().remove(0);
            let distortion = Linearization::new(&span.net, 2, span.noise).distortion;
            for point in [[0.5, 0.5, 0.3], [0.4, 0.6, -9.0], [1.5, 0.2, 0.0], [-1.0, -2.0, 3.0]] {
                let target = Target::new(&span, point, 0.0);
                let least = grid().map(|at| target.foot(at).distance).fold(f64::INFINITY, f64::min);
                for start in grid().step_by(7) {
                    let bound = target.gauss_newton(span.kind.whole(), start, distortion).lower_bound;
                    assert!(bound <= least * (1.0 + 1e-14), "{seed} {point:?} {start:?}");
                    bounded += usize::from(bound > 0.0);
                }
            }
        }
        assert!(bounded > 1000, "{bounded}");
    }
}
