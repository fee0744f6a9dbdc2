//! A shape as float nets, with a proved bound on how far they are from it.
//!
//! The nets are taken to be exact. Each step that made them mixed points with shares that are not negative,
//! so its rounding moved the shape by a few units in the last place of its size, at every parameter.

use std::array::from_fn;
use std::ops::Range;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use super::bounds::Bounds;
use super::cell::{Cell, halved, local, width};
use super::function::roundings;
use super::interval::{Interval, IntervalVector};
use super::net::{Jet, Net};
use super::power_of_two_above;
use super::rounded::{Kind, LARGEST, RoundedShape, too_large};
use super::vector::{Vector, add_scaled, norm, scale, sub};
use crate::shape::Shape;
use crate::shape::bernstein::{Side, line_starts, stride};

/// Lengths below this are not told apart, so that nothing underflows.
const SMALLEST: f64 = 1e-100;
/// The weights of a part differ by at most this factor.
const TAME: f64 = 16.0;
/// The most parts that the weights may make of one span.
const MOST_PARTS: usize = 1 << 17;

/// Coordinates in which some shapes lie about the origin and have a size near 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    origin: Vector,
    /// A power of two, so that scaling is exact.
    pub(crate) unit: f64,
}

/// A shape in a [`Frame`]. Its parameters are the shape's own, but a triangle's are those of its square.
pub(crate) struct Enclosure {
    pub(crate) frame: Frame,
    pub(crate) kind: Kind,
    /// The ends of the spans along each parameter.
    pub(crate) breaks: [Vec<f64>; 2],
    spans: Vec<Part>,
    /// The largest control point; with weights of both signs, the largest homogeneous one.
    size: f64,
    has_positive_weights: bool,
    /// Its number among the shapes of the call.
    index: usize,
}

/// A net that stands for the shape over a cell of its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) net: Net,
    pub(crate) cell: Cell,
    /// How often its points have been mixed.
    mixes: usize,
}

impl Frame {
    fn around(shapes: &[RoundedShape]) -> Self {
        let bounds = Bounds::around(shapes.iter().flat_map(RoundedShape::telling_points));
        let origin = from_fn(|k| bounds.low[k].midpoint(bounds.high[k]));
        let radius = (0.5 * norm(bounds.diagonal())).max(f64::EPSILON * norm(origin)).max(SMALLEST);
        Self { origin, unit: power_of_two_above(radius) }
    }

    pub(crate) fn to_world(self, local: Vector) -> Vector {
        add_scaled(self.origin, self.unit, local)
    }

    pub(crate) fn to_local(self, world: Vector) -> Vector {
        scale(sub(world, self.origin), 1.0 / self.unit)
    }

    /// The same, with the rounding accounted for.
    pub(crate) fn enclose(self, world: Vector) -> IntervalVector {
        from_fn(|k| (Interval::from(world[k]) - self.origin[k].into()) / self.unit.into())
    }
}

impl Part {
    pub(crate) fn halves(self, axis: usize) -> impl Iterator<Item = Self> {
        let (cell, mixes) = (self.cell, self.mixes + self.net.degrees[axis]);
        let halves = self.net.halves(axis).into_iter().zip(Side::BOTH);
        halves.map(move |(net, side)| Self { net, cell: halved(cell, axis, side), mixes })
    }

    /// The shape's parameters at a point of the net's unit square.
    pub(crate) fn parameters(&self, at: [f64; 2]) -> [f64; 2] {
        from_fn(|axis| (self.cell[axis][0] + at[axis] * width(self.cell, axis)).min(self.cell[axis][1]))
    }

    /// A part that holds all of this one that is in `cell`.
    fn restricted(&self, cell: Cell) -> Self {
        let ratios: Cell = from_fn(|axis| {
            let [start, end] = self.cell[axis];
            let margin = 8.0 * f64::EPSILON * (start.abs() + end.abs()) / (end - start);
            let ratio = |value: f64| (value - start) / (end - start);
            let [low, high] = cell[axis];
            [
                if low > start { (ratio(low) - margin).max(0.0) } else { 0.0 },
                if high < end { (ratio(high) + margin).min(1.0) } else { 1.0 },
            ]
        });
        if ratios == [[0.0, 1.0]; 2] {
            return self.clone();
        }
        let [low, high] = [0, 1].map(|end| self.parameters(ratios.map(|range| range[end])));
        let mixes = self.mixes + 2 * (self.net.degrees[0] + self.net.degrees[1]);
        Self { net: self.net.restricted(ratios), cell: from_fn(|axis| [low[axis], high[axis]]), mixes }
    }

    /// The axis along which the weights differ most, unless they are tame.
    fn wildest_axis(&self) -> Option<usize> {
        let [lightest, heaviest] = self.net.weight_range();
        let spread = |axis: usize| {
            let (degrees, stride) = (self.net.degrees, stride(self.net.degrees, axis));
            let pairs = line_starts(degrees, axis)
                .flat_map(|start| (0..degrees[axis]).map(move |i| start + i * stride));
            let difference = |index: usize| {
                let [a, b] = [index, index + stride].map(|index| self.net.points[index][3]);
                (a - b).abs() / if lightest > 0.0 { a.min(b) } else { 1.0 }
            };
            pairs.map(difference).fold(0.0, f64::max)
        };
        (lightest <= 0.0 || heaviest > TAME * lightest).then(|| usize::from(spread(1) > spread(0)))
    }
}

impl Enclosure {
    /// The shapes, all in one frame.
    pub(crate) fn of_all(shapes: &[Shape<'_>], budget: &Budget) -> Result<Vec<Self>> {
        let rounded =
            shapes.iter().enumerate().map(|(index, &shape)| RoundedShape::new(shape, index, budget));
        let rounded = rounded.try_vec()?;
        let frame = Frame::around(&rounded);
        rounded.into_iter().enumerate().map(|(index, shape)| Self::new(shape, index, frame, budget)).collect()
    }

    fn new(mut shape: RoundedShape, index: usize, frame: Frame, budget: &Budget) -> Result<Self> {
        // The denominator has one sign, which the first corner of any span shows.
        let heaviest = shape.points.iter().map(|point| point[3].abs()).fold(0.0, f64::max);
        let per_weight = (1.0 / power_of_two_above(heaviest)).copysign(shape.net([0, 0]).points[0][3]);
        for point in &mut shape.points {
            let weight = point[3] * per_weight;
            *point = from_fn(|k| {
                if k == 3 { weight } else { (point[k] * per_weight - frame.origin[k] * weight) / frame.unit }
            });
        }
        let has_positive_weights = shape.points.iter().all(|point| point[3] > 0.0);
        let size_of = |&[x, y, z, w]: &[f64; 4]| {
            norm(scale([x, y, z], if has_positive_weights { 1.0 / w } else { 1.0 }))
        };
        let breaks = shape.breaks();
        let lengths = shape.points.iter().map(size_of).chain(frame.origin).chain([frame.unit]);
        if !lengths.chain(breaks.iter().flatten().copied()).all(|value| value.abs() < LARGEST)
            || shape.points.iter().any(|point| point[3] != 0.0 && point[3].abs() < 1.0 / LARGEST)
        {
            return Err(too_large(index, "coordinates, weights or knots too large"));
        }

        let [rows, columns] = breaks.each_ref().map(|breaks| breaks.len() - 1);
        let [m, n] = shape.degrees;
        let _memory = budget.reserve::<[f64; 4]>((rows * columns).saturating_mul(2 * (m + 1) * (n + 1)))?;
        let span = |number: usize| {
            let position = [number / columns, number % columns];
            let (net, cell) =
                (shape.net(position), from_fn(|axis| [0, 1].map(|end| breaks[axis][position[axis] + end])));
            budget.spend(net.pass_work()).map(|()| Part { net, cell, mixes: shape.mixes() })
        };
        let spans = (0..rows * columns).map(span).try_vec()?;
        let size = shape.points.iter().map(size_of).fold(0.0, f64::max);
        Ok(Self { frame, kind: shape.kind, breaks, spans, size, has_positive_weights, index })
    }

    pub(crate) fn domain(&self) -> Cell {
        self.breaks.each_ref().map(|breaks| [breaks[0], breaks[breaks.len() - 1]])
    }

    pub(crate) fn span(&self, [row, column]: [usize; 2]) -> &Part {
        &self.spans[row * (self.breaks[1].len() - 1) + column]
    }

    /// The span along one parameter that holds a value of it.
    pub(crate) fn span_at(&self, axis: usize, value: f64) -> usize {
        let inner = &self.breaks[axis][1..self.breaks[axis].len() - 1];
        inner.partition_point(|&end| end <= value)
    }

    /// The spans along one parameter that have more than an end in a range, or lie in it.
    fn spans_in(&self, axis: usize, [low, high]: [f64; 2]) -> Range<usize> {
        let breaks = &self.breaks[axis];
        let first = self.span_at(axis, low).min(breaks.partition_point(|&start| start < low));
        let after = (breaks.partition_point(|&start| start < high))
            .max(breaks.partition_point(|&end| end <= high) - 1);
        first..after.clamp(first + 1, breaks.len() - 1)
    }

    /// The point and the derivatives by the shape's parameters.
    pub(crate) fn jet(&self, parameters: [f64; 2]) -> Jet {
        let span = self.span(from_fn(|axis| self.span_at(axis, parameters[axis])));
        let Jet { point, tangents } = span.net.jet(local(parameters, span.cell));
        Jet {
            point,
            tangents: from_fn(|axis| scale(tangents[axis], 1.0 / width(span.cell, axis).max(SMALLEST))),
        }
    }

    /// Parts with positive weights that differ little, which cover `cell`.
    pub(crate) fn parts(&self, cell: Cell, budget: &Budget) -> Result<Vec<Part>> {
        let (mut parts, mut memory) = (Vec::new(), budget.reserve::<u8>(0)?);
        for row in self.spans_in(0, cell[0]) {
            for column in self.spans_in(1, cell[1]) {
                let (mut pending, mut count) = (vec![self.span([row, column]).restricted(cell)], 0);
                while let Some(part) = pending.pop() {
                    budget.spend(part.net.pass_work())?;
                    memory.grow::<[f64; 4]>(part.net.points.len())?;
                    count += 1;
                    match part.wildest_axis() {
                        Some(axis) if count < MOST_PARTS => pending.extend(part.halves(axis)),
                        Some(_) => return Err(too_large(self.index, "a denominator too close to zero")),
                        None => parts.push(part),
                    }
                }
            }
        }
        Ok(parts)
    }

    /// No point of `part` is farther than this from the shape's point at the same parameters.
    pub(crate) fn error(&self, part: &Part) -> f64 {
        self.error_within(part, &part.net)
    }

    /// The same on a stretch of `part` whose points and weights lie in the hull of `hull`.
    pub(crate) fn error_within(&self, part: &Part, hull: &Net) -> f64 {
        // Rounding a point and moving it to the frame takes three roundings of its distance from the world's origin.
        let conversion = roundings(3) * norm(self.frame.origin) / self.frame.unit;
        // Each mix takes three, of the numerator and of the weight.
        let per_length = roundings(3 * part.mixes + 3);
        if self.has_positive_weights {
            return conversion + per_length * 2.0 * self.size + SMALLEST;
        }
        // The errors are then relative to the heaviest weight, and not to the weight at the point.
        (conversion + per_length * (self.size + hull.farthest_from([0.0; 3])) + SMALLEST)
            / (hull.weight_range()[0] - per_length).max(0.0)
    }

    /// The least tolerance that leaves room beside the rounding of these parts and of a bound on them.
    pub(crate) fn resolution(&self, parts: &[Part]) -> f64 {
        4.0 * parts.iter().map(|part| self.error(part)).fold(0.0, f64::max) + 512.0 * f64::EPSILON
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rational;

    use super::*;
    use crate::float::testing::{exact, exact_point};
    use crate::{ControlPoints, Conversion, Knots, NurbsCurve};

    #[test]
    fn parts_cover_their_cell_and_are_within_their_error() {
        let budget = Budget::default();
        for (offset, weights) in [
            (0.0, [1.0, 3.0, 0.7, 2.0, 1.0]),
            (1e7, [1.0, 1e5, 1e-3, 2.0, 1.0]),
            (3.0, [-1.0, 0.2, -3.0, -1.0, -0.9]),
        ] {
            let points = (0..5).map(|k| [offset + f64::from(k) / 3.0, offset - f64::from(k * k) / 7.0]);
            let points = ControlPoints::weighted(points, &weights, Conversion::ShortestDecimal).unwrap();
            let knots =
                Knots::new(3, &[0.0, 0.0, 0.0, 0.0, 0.25, 1.0, 1.0, 1.0, 1.0], Conversion::Exact).unwrap();
            let curve = NurbsCurve::new(knots, points).unwrap();
            let (spans, enclosure) = (
                curve.spans(&budget).unwrap(),
                Enclosure::of_all(&[(&curve).into()], &budget).unwrap().remove(0),
            );
            let cut = enclosure.parts([[0.1, 0.7], [0.0, 1.0]], &budget).unwrap();
            let covered: f64 = cut.iter().map(|part| width(part.cell, 0)).sum();
            assert!((0.6..0.6 + 1e-13).contains(&covered));

            let (mut worst, frame) = (0.0f64, enclosure.frame);
            for part in enclosure.parts(enclosure.domain(), &budget).unwrap() {
                let t = exact(part.cell[0][0].midpoint(part.cell[0][1]));
                let truth = spans[usize::from(t > 0.25)].evaluate(&t).unwrap();
                let found = exact_point(&part.net, [0.5, 0.0]);
                let gap = |k: usize| exact(frame.origin[k]) + exact(frame.unit) * &found[k] - &truth[k];
                let square: Rational = (0..2).map(|k| gap(k) * gap(k)).sum();
                worst = worst.max(crate::to_f64(&square).sqrt() / frame.unit / enclosure.error(&part));
            }
            assert!(1e-4 < worst && worst < 1.0, "{worst}");
        }
    }
}
