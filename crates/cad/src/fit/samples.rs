//! Points of a shape, spread by length and not by parameter, so that a fit does not depend on how the
//! shape is parametrized.

use luroth_poly::internal::methods::*;
use std::array::from_fn;
use std::f64::consts::PI;

use crate::float::cell::Cell;
use crate::float::enclosure::{Enclosure, Part};
use crate::float::rounded::Kind;
use crate::float::vector::{Vector, cross, direction, distance};

/// The share of a ruler that goes by the parameter, so that it rises where the shape stands still.
const PARAMETER_SHARE: f64 = 0.2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) point: Vector,
    /// A surface's unit normal or a curve's unit tangent. It is zero on the border, where a pole would
    /// leave only noise.
    pub(super) direction: Vector,
}

/// The length along each parameter of a shape, roughly.
pub(super) struct Rulers<'a> {
    enclosure: &'a Enclosure,
    rulers: [Ruler; 2],
}

/// Rising parameters, and the rising share of the length up to each.
struct Ruler {
    parameters: Vec<f64>,
    shares: Vec<f64>,
}

impl Sample {
    pub(super) fn without_direction(point: Vector) -> Self {
        Self { point, direction: [0.0; 3] }
    }

    pub(super) fn has_direction(&self) -> bool {
        self.direction != [0.0; 3]
    }
}

impl<'a> Rulers<'a> {
    /// The ends of `parts` tell where the weights make the parameters run fast.
    pub(super) fn new(enclosure: &'a Enclosure, parts: &[Part]) -> Self {
        Self { enclosure, rulers: from_fn(|axis| Ruler::new(enclosure, parts, axis)) }
    }

    /// The parameter at this share of the length of a range.
    pub(super) fn parameter(&self, axis: usize, [low, high]: [f64; 2], share: f64) -> f64 {
        let Ruler { parameters, shares } = &self.rulers[axis];
        let [start, end] = [low, high].map(|parameter| interpolate(parameters, shares, parameter));
        interpolate(shares, parameters, start + share * (end - start)).clamp(low, high)
    }

    /// A grid over `cell` with so many lines along each parameter, denser toward the border as Chebyshev's
    /// points are. A curve has one line along its second.
    pub(super) fn grid(&self, cell: Cell, counts: [usize; 2]) -> Vec<Sample> {
        let is_curve = self.enclosure.kind == Kind::Curve;
        let [along, across] = from_fn(|axis| {
            let (last, is_absent) = (counts[axis] - 1, is_curve && axis == 1);
            let line = |k: usize| {
                let even = k as f64 / last as f64;
                let share = even.midpoint(0.5 - 0.5 * (PI * even).cos());
                (self.parameter(axis, cell[axis], share), is_absent || (0 < k && k < last))
            };
            (0..if is_absent { 1 } else { counts[axis] }).map(line).collect::<Vec<_>>()
        });
        let sample = |(u, is_u_inside), (v, is_v_inside)| {
            let jet = self.enclosure.jet([u, v]);
            let [by_u, by_v] = jet.tangents.map(direction);
            let direction = if is_curve { by_u } else { direction(cross(by_u, by_v)) };
            if is_u_inside && is_v_inside {
                Sample { point: jet.point, direction }
            } else {
                Sample::without_direction(jet.point)
            }
        };
        along.iter().flat_map(|&u| across.iter().map(move |&v| sample(u, v))).collect()
    }
}

impl Ruler {
    fn new(enclosure: &Enclosure, parts: &[Part], axis: usize) -> Self {
        let ends = |part: &Part| {
            let [low, high] = part.cell[axis];
            [low, low.midpoint(high), high]
        };
        let mut parameters: Vec<f64> = parts.iter().flat_map(ends).collect();
        parameters.arrange_by(f64::total_cmp);
        parameters.dedup();

        let [low, high] = enclosure.domain()[1 - axis];
        let points_at = |value: f64| {
            [0.2, 0.8].map(|share| {
                enclosure.jet(from_fn(|k| if k == axis { value } else { low + share * (high - low) })).point
            })
        };
        let (mut lengths, mut before) = (Vec::with_capacity(parameters.len()), points_at(parameters[0]));
        for here in parameters.iter().map(|&value| points_at(value)) {
            lengths.push(
                lengths.last().unwrap_or(&0.0) + distance(before[0], here[0]) + distance(before[1], here[1]),
            );
            before = here;
        }
        let (total, [start, end]) =
            (lengths[lengths.len() - 1].max(f64::MIN_POSITIVE), enclosure.domain()[axis]);
        let share = |(parameter, length): (&f64, f64)| {
            (1.0 - PARAMETER_SHARE) * length / total
                + PARAMETER_SHARE * (parameter - start) / (end - start).max(f64::MIN_POSITIVE)
        };
        Self { shares: parameters.iter().zip(lengths).map(share).collect(), parameters }
    }
}

/// The value at `x` of the broken line through the pairs of `from`, which rises, and `to`.
fn interpolate(from: &[f64], to: &[f64], x: f64) -> f64 {
    match from.partition_point(|&value| value <= x) {
        0 => to[0],
        after if after == from.len() => to[after - 1],
        after => {
            to[after - 1]
                + (x - from[after - 1]) / (from[after] - from[after - 1]) * (to[after] - to[after - 1])
        }
    }
}
