//! The distance from a net to another shape, by pairing their points.
//!
//! Any map φ from the net's square into the shape's domain shows that the distance is at most that between
//! the net at each point and the shape at φ of it. Where φ runs over several spans, each span's polynomial is
//! held against the whole net: every point is then covered by the span that it falls in.

use std::array::from_fn;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use crate::float::enclosure::{Enclosure, Part};
use crate::float::function::{Function, Functions, Scaled, roundings};
use crate::float::interval::{self, Interval};
use crate::float::net::Net;
use crate::float::vector::{Vector, norm, sub};

/// The most spans that one pairing may run over.
const MOST_SPANS: usize = 9;

/// A polynomial map into the domain of a shape.
pub(in crate::fit) struct Pairing {
    /// Its control points have the parameters as x and y, less `base`, and have weight 1.
    pub(in crate::fit) net: Net,
    /// Taken off all parameters and knots, to keep their digits.
    pub(in crate::fit) base: [f64; 2],
}

impl Pairing {
    /// The first and the last span of `shape` along one parameter that the map may reach; `None` if it may leave
    /// the domain.
    pub(in crate::fit) fn spans(&self, shape: &Enclosure, axis: usize) -> Option<[usize; 2]> {
        let values = || self.net.points.iter().map(|point| point[axis]);
        let (breaks, base) = (&shape.breaks[axis], self.base[axis]);
        if !values().all(|value| breaks[0] - base <= value && value <= breaks[breaks.len() - 1] - base) {
            return None;
        }
        let (low, high, inner) = (
            values().fold(f64::MAX, f64::min),
            values().fold(f64::MIN, f64::max),
            &breaks[1..breaks.len() - 1],
        );
        let first = inner.partition_point(|end| end - base <= low);
        Some([first, first.max(inner.partition_point(|end| end - base < high))])
    }

    /// A proved bound on the distance from every point of `net` to `shape`; infinite once it passes `tolerance`.
    pub(in crate::fit) fn distance(
        &self,
        net: &Net,
        shape: &Enclosure,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<f64> {
        let (Some([top, bottom]), Some([left, right])) = (self.spans(shape, 0), self.spans(shape, 1)) else {
            return Ok(f64::INFINITY);
        };
        if (bottom - top + 1) * (right - left + 1) > MOST_SPANS {
            return Ok(f64::INFINITY);
        }
        let [m, n] = shape.span([0, 0]).net.degrees;
        let (functions, mut distance) = (Functions::new(&self.net, (m + n).max(1), budget)?, 0.0f64);
        for span in (top..=bottom).flat_map(|row| (left..=right).map(move |column| shape.span([row, column])))
        {
            let Some((image, error)) = self.image(&functions, span)? else { return Ok(f64::INFINITY) };
            budget.spend((8 * net.points.len()).saturating_mul(image.points.len()))?;
            let errors = Interval::from(error) + shape.error_within(span, &image).into();
            distance = distance.max((Interval::from(separation(net, &image)) + errors).high);
            if distance > tolerance {
                return Ok(f64::INFINITY);
            }
        }
        Ok(distance)
    }

    /// The polynomial of `span` after this map, as a net of positive weights, and how far rounding moved that.
    fn image(&self, functions: &Functions<'_>, span: &Part) -> Result<Option<(Net, f64)>> {
        let basis = |axis: usize| {
            let [start, end] = span.cell[axis].map(|knot| Interval::from(knot - self.base[axis]));
            bernstein_basis(functions, axis, [start, end], span.net.degrees[axis])
        };
        let (along, across) = (basis(0)?, basis(1)?);
        let coordinate = |k: usize| {
            let row = |(points, share): (&[[f64; 4]], &Function)| {
                let terms = points.iter().map(|point| point[k].into()).zip(&across);
                functions.product(share, &functions.combination(span.net.degrees[1], terms, Interval::ZERO))
            };
            let rows = span.net.points.chunks(across.len()).zip(&along).map(row).try_vec()?;
            Ok(functions.control_values(&functions.sum(&rows, Interval::ZERO)))
        };
        let coordinates = (0..4).map(coordinate).try_vec()?;
        let points = (0..coordinates[0].values.len()).map(|index| from_fn(|k| coordinates[k].values[index]));
        let image = Net { degrees: coordinates[0].degrees, points: points.collect() };

        let weight_error = Interval::from(coordinates[3].error);
        let lightest = Interval::from(image.weight_range()[0]) - weight_error;
        if lightest.low <= 0.0 || !image.points.as_flattened().iter().all(|value| value.is_finite()) {
            return Ok(None);
        }
        let size = Interval::from(image.farthest_from([0.0; 3]) * (1.0 + roundings(8)));
        let error =
            (interval::norm(from_fn(|k| coordinates[k].error.into())) + size * weight_error) / lightest;
        Ok(Some((image, error.high)))
    }
}

/// The Bernstein polynomials of a range at one coordinate of a net.
fn bernstein_basis(
    functions: &Functions<'_>,
    axis: usize,
    [start, end]: [Interval; 2],
    degree: usize,
) -> Result<Vec<Function>> {
    let per_length = Interval::ONE / (end - start);
    let (rise, fall) = (
        functions.coordinate(axis, per_length, -start * per_length),
        functions.coordinate(axis, -per_length, end * per_length),
    );
    let mut basis = vec![functions.one(0)];
    for raised in 1..=degree {
        let entry = |i: usize| {
            let parents = [(i.checked_sub(1), &rise), (Some(i), &fall)];
            let terms = parents
                .into_iter()
                .filter_map(|(parent, factor)| Some(functions.product(basis.get(parent?)?, factor)));
            Ok(functions.sum(&terms.try_vec()?, Interval::ZERO))
        };
        basis = (0..=raised).map(entry).try_vec()?;
    }
    Ok(basis)
}

/// A bound on the distance between the points of two nets of positive weights at the same parameters: the
/// longest control point of their difference.
fn separation(a: &Net, b: &Net) -> f64 {
    let ([ax, ay, az, a_weight], [bx, by, bz, b_weight]) = (Scaled::of(a), Scaled::of(b));
    let weight = a_weight.times(&b_weight);
    let (first, second) =
        ([ax, ay, az].map(|x| x.times(&b_weight)), [bx, by, bz].map(|x| a_weight.times(&x)));
    let length = |index: usize| {
        let [p, q]: [Vector; 2] =
            [&first, &second].map(|side| from_fn(|k| side[k].values[index] / weight.values[index]));
        Interval::from(norm(sub(p, q))).high
    };
    let rounding =
        roundings(2 * a.points.len() + 8) + Scaled::displacement(a.degrees) + Scaled::displacement(b.degrees);
    let size = a.farthest_from([0.0; 3]) + b.farthest_from([0.0; 3]);
    (0..weight.values.len()).map(length).fold(0.0, f64::max) + 2.0 * rounding * size
}

/// A proved lower bound on the distance from `point` to `net`, from the plane that faces `guess`.
pub(in crate::fit) fn least_distance(net: &Net, point: Vector, guess: Vector) -> f64 {
    net.distance_bound(point, guess) - roundings(16) * (net.farthest_from([0.0; 3]) + norm(point))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ControlPoints, Conversion, Knots, NurbsCurve};

    /// The bound for the segment from x = `from` to x = `to` of the x-axis, against a line that follows that
    /// axis from 0 to 1 and then rises. Their points are paired by x.
    fn distance(from: f64, to: f64) -> f64 {
        let (points, budget) = (
            ControlPoints::new([[0.0, 0.0], [1.0, 0.0], [2.0, 1.0]], Conversion::Exact).unwrap(),
            Budget::default(),
        );
        let bent =
            NurbsCurve::new(Knots::new(1, &[0.0, 0.0, 1.0, 2.0, 2.0], Conversion::Exact).unwrap(), points)
                .unwrap();
        let shape = Enclosure::of_all(&[(&bent).into()], &budget).unwrap().remove(0);
        let net = |ends: [Vector; 2]| Net {
            degrees: [1, 0],
            points: ends.map(|[x, y, z]| [x, y, z, 1.0]).to_vec(),
        };
        let ends = [from, to].map(|x| [x, 0.0, 0.0]);
        let segment = net(ends.map(|end| shape.frame.to_local(end)));
        Pairing { net: net(ends), base: [0.0; 2] }.distance(&segment, &shape, 10.0, &budget).unwrap()
            * shape.frame.unit
    }

    #[test]
    fn each_span_that_is_reached_counts_and_the_domain_must_hold_the_pairing() {
        assert!(distance(0.0, 1.0) < 1e-13);
        assert!((0.5..0.5 + 1e-13).contains(&distance(1.0, 1.5)));
        assert!(distance(0.9, 1.5) >= 0.5);
        assert_eq!([distance(-0.5, 1.0), distance(1.0, 2.5)], [f64::INFINITY; 2]);
    }

    #[test]
    fn nets_with_equal_ends_are_apart_by_their_bulge() {
        let segment = Net { degrees: [1, 0], points: vec![[0.0, 0.0, 0.0, 1.0], [2.0, 0.0, 0.0, 1.0]] };
        let arch = Net {
            degrees: [2, 0],
            points: vec![[0.0, 0.0, 0.0, 1.0], [3.0, 0.0, 3.0, 3.0], [2.0, 0.0, 0.0, 1.0]],
        };
        assert!((0.75..1.2).contains(&separation(&segment, &arch)));
        assert!((0.0..1e-13).contains(&separation(&arch, &arch)) && separation(&arch, &arch) > 0.0);
        assert!((0.99..1.0).contains(&least_distance(&arch, [1.0, 0.0, 2.0], [1.0, 0.0, 0.75])));
    }
}
