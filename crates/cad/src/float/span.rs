//! The spans of a shape, rounded to floats.

use std::array::from_fn;

use luroth_arith::{Budget, Result};
use luroth_poly::internal::methods::*;

use super::bounds::Bounds;
use super::cell::{Cell, halved, width};
use super::function::roundings;
use super::net::Net;
use super::rounded::{Kind, LARGEST, LocalNet, RoundedShape, too_large};
use super::tile::Extent;
use super::vector::{Vector, add_scaled, norm};
use crate::shape::Shape;
use crate::shape::bernstein::{Side, alternating_axis};

/// Distances below this count as zero, so that no square underflows.
const SMALLEST: f64 = 1e-140;
/// The most parts into which a span is cut to make its weights positive, and the most halvings for one.
const MOST_PARTS: usize = 1 << 14;
const DEEPEST_PART: usize = 90;
/// A span with less than this share of its shape's domain lies between two knots that all but coincide.
const SLIVER: f64 = 1e-7;

#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(crate) shape: usize,
    pub(crate) kind: Kind,
    /// Its place among the spans of its shape, along each parameter.
    pub(crate) position: [f64; 2],
    /// The first of the control points that act on it, along each parameter.
    pub(crate) first_point: [usize; 2],
    pub(crate) domain: Cell,
    /// What was subtracted from the net, to keep the rounding in small cells small.
    pub(crate) origin: Vector,
    pub(crate) net: Net,
    /// As in a [`Tile`](super::tile::Tile).
    pub(crate) rounding: f64,
    pub(crate) extent: Extent,
    /// Cells that cover it, in each of which the weights are positive.
    pub(crate) parts: Vec<Cell>,
    pub(crate) bounds: Bounds,
    /// A distance that rounding, of points or of parameters, does not reach.
    pub(crate) noise: f64,
    /// The diagonal of a box around its whole shape.
    pub(crate) shape_size: f64,
    /// Whether it is so narrow in its shape's parameters that being small in space means nothing.
    pub(crate) is_sliver: bool,
}

/// Where a span belongs.
struct Placement {
    shape: usize,
    kind: Kind,
    position: [f64; 2],
    first_point: [usize; 2],
    domain: Cell,
}

/// The cells of a span in which the weights are positive.
struct PositiveParts {
    cells: Vec<Cell>,
    bounds: Bounds,
    /// The least weight in them.
    lightest: f64,
}

/// The spans of `shape`, which has the number `index`.
pub(crate) fn spans_of(shape: Shape<'_>, index: usize, budget: &Budget) -> Result<Vec<Span>> {
    let rounded = RoundedShape::new(shape, index, budget)?;
    let (kind, [m, n], [rows, columns]) = (rounded.kind, rounded.degrees, rounded.span_counts());
    let _memory = budget.reserve::<[f64; 4]>((rows * columns).saturating_mul((m + 1) * (n + 1)))?;
    let mut spans = Vec::with_capacity(rows * columns);
    for place in (0..rows * columns).map(|number| [number / columns, number % columns]) {
        let (position, first_point) = (place.map(|index| index as f64), rounded.first_point(place));
        let placement =
            Placement { shape: index, kind, position, first_point, domain: rounded.domain(place) };
        spans.push(Span::new(placement, rounded.local_net(place), budget)?);
    }
    let size = norm(spans.iter().fold(Bounds::EMPTY, |all, span| all.union(span.bounds)).diagonal());
    let domain: Cell = from_fn(|axis| [spans[0].domain[axis][0], spans[spans.len() - 1].domain[axis][1]]);
    for span in &mut spans {
        span.shape_size = size;
        span.is_sliver = (0..2).any(|axis| width(span.domain, axis) < SLIVER * width(domain, axis));
    }
    Ok(spans)
}

/// start + t·slope − near, with a small error beside the result.
fn offset_on_line(start: f64, slope: f64, t: f64, near: f64) -> f64 {
    // Knuth's two-sum gives what the first difference loses.
    let difference = start - near;
    let taken = difference - start;
    t.mul_add(slope, difference) + ((start - (difference - taken)) - (near + taken))
}

impl PositiveParts {
    /// Halves a net until its weights are positive, unless that takes too long.
    fn find(net: &Net, whole: Cell, budget: &Budget) -> Result<Option<Self>> {
        let [lightest, _] = net.weight_range();
        if lightest > 1.0 / LARGEST {
            return Ok(Some(Self { cells: vec![whole], bounds: Bounds::around(net.hull()), lightest }));
        }
        let mut parts = Self { cells: Vec::new(), bounds: Bounds::EMPTY, lightest: f64::INFINITY };
        let mut pending = vec![(net.clone(), whole, 0)];
        while let Some((part, cell, depth)) = pending.pop() {
            budget.spend(part.pass_work())?;
            // Weights barely above zero would give a huge hull, so a span that is cut is cut a little further.
            let [least, most] = part.weight_range();
            if least > most.max(0.0) / 16.0 {
                parts.bounds = parts.bounds.union(Bounds::around(part.hull()));
                parts.lightest = parts.lightest.min(least);
                parts.cells.push(cell);
            } else if depth < DEEPEST_PART && parts.cells.len() < MOST_PARTS {
                let axis = alternating_axis(net.degrees, depth);
                let halves = part.halves(axis).into_iter().zip(Side::BOTH);
                pending.extend(halves.map(|(half, side)| (half, halved(cell, axis, side), depth + 1)));
            } else {
                return Ok(None);
            }
        }
        Ok(Some(parts))
    }
}

impl Span {
    /// With the size and the share of a span that is the whole shape.
    fn new(placement: Placement, local: LocalNet, budget: &Budget) -> Result<Self> {
        let (
            Placement { shape, kind, position, first_point, domain },
            LocalNet { origin, net, rounding, extent },
        ) = (placement, local);
        budget.spend(net.pass_work())?;
        let mut values = net.points.iter().flatten().chain(&origin);
        if !values.all(|value| value.abs() < LARGEST)
            || !domain.as_flattened().iter().all(|end| end.is_finite())
        {
            return Err(too_large(shape, "coordinates, weights or knots too large"));
        }
        let parts = PositiveParts::find(&net, kind.whole(), budget)?;
        let parts = parts.ok_or_else(|| too_large(shape, "a denominator too close to zero"))?;

        // The ratio of the weights bounds how far one step of a parameter's last bit moves the point.
        let heaviest = net.points.iter().map(|point| point[3].abs()).fold(0.0, f64::max);
        let (diagonal, [m, n]) = (norm(parts.bounds.diagonal()), net.degrees);
        let size = norm(add_scaled(origin, 1.0, net.point(0))) + diagonal * heaviest / parts.lightest;
        let noise = (2.0 * (m + n + 2) as f64 * f64::EPSILON * size).max(SMALLEST);
        Ok(Self {
            shape,
            kind,
            position,
            first_point,
            domain,
            origin,
            net,
            rounding,
            extent,
            parts: parts.cells,
            bounds: parts.bounds.moved(origin, noise),
            noise,
            shape_size: diagonal,
            is_sliver: false,
        })
    }

    /// The segment `origin` + t·`direction` over a range of t.
    pub(crate) fn segment(
        origin: Vector,
        direction: Vector,
        range: [f64; 2],
        budget: &Budget,
    ) -> Result<Self> {
        // Each end is rounded once from a point near it, so a far origin costs no digits.
        let near = add_scaled(origin, range[0], direction);
        let end = |t: f64| {
            from_fn(|k| if k == 3 { 1.0 } else { offset_on_line(origin[k], direction[k], t, near[k]) })
        };
        let net = Net { degrees: [1, 0], points: range.map(end).to_vec() };
        let extent = Extent::of(&net, from_fn(|k| origin[k].abs() + near[k].abs()));
        let placement = Placement {
            shape: 0,
            kind: Kind::Curve,
            position: [0.0; 2],
            first_point: [0; 2],
            domain: [range, [0.0, 1.0]],
        };
        Self::new(placement, LocalNet { origin: near, net, rounding: roundings(3), extent }, budget)
    }

    /// The point in the world, at a point of the unit square.
    pub(crate) fn point(&self, at: [f64; 2]) -> Vector {
        add_scaled(self.origin, 1.0, self.net.jet(at).point)
    }

    /// The shares of the way through its domain, at a point of the unit square.
    pub(crate) fn ratios(&self, [s, t]: [f64; 2]) -> [f64; 2] {
        [s, if self.kind == Kind::Triangle { (1.0 - s) * t } else { t }]
    }

    /// The shape's own parameters at a point of the unit square.
    pub(crate) fn parameters(&self, at: [f64; 2]) -> [f64; 2] {
        self.parameters_at_ratios(self.ratios(at))
    }

    /// The shape's own parameters at these shares of the way through the span's domain.
    pub(crate) fn parameters_at_ratios(&self, ratios: [f64; 2]) -> [f64; 2] {
        from_fn(|axis| {
            let ([start, end], ratio) = (self.domain[axis], ratios[axis]);
            ((1.0 - ratio) * start + ratio * end).clamp(start, end)
        })
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rational;

    use super::*;
    use crate::conversion::Conversion::Exact;
    use crate::conversion::to_f64;
    use crate::float::vector::{distance, sub};
    use crate::shape::{BezierCurve, ControlPoints};

    /// Far from the origin, with weights that differ widely, and with one that is negative.
    #[test]
    fn the_noise_and_the_box_hold_against_exact_points() {
        for (offset, weights) in
            [(0.0, [1.0; 3]), (1e9, [1.0, 0.7, 1.0]), (0.0, [1.0, 1e9, 1e-3]), (0.0, [1.0, -0.99, 1.0])]
        {
            let points = [[0.1, 0.2], [1.3, 2.7], [2.9, 0.3]].map(|[x, y]| [x + offset, y, 0.0]);
            let curve = BezierCurve::new(ControlPoints::weighted(points, &weights, Exact).unwrap()).unwrap();
            let span = spans_of((&curve).into(), 0, &Budget::default()).unwrap().remove(0);
            for step in (0..=98).map(|step| Rational::from_signeds(step, 98)) {
                let exact = curve.evaluate(&step).unwrap();
                let (exact, rounded) =
                    (from_fn(|k| to_f64(&exact[k])), span.net.jet([to_f64(&step), 0.0]).point);
                assert!(distance(sub(exact, span.origin), rounded) <= span.noise, "{weights:?} {step}");
                assert!(span.bounds.meets(&Bounds::cube(exact, 0.0)), "{weights:?} {step}");
            }
        }
    }
}
