//! Any shape as a tensor-product B-spline in floats.

use std::array::from_fn;

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};
use luroth_poly::internal::methods::*;

use super::cell::Cell;
use super::net::Net;
use super::vector::Vector;
use crate::conversion::to_f64;
use crate::shape::bernstein::Blend;
use crate::shape::domain::unit;
use crate::shape::{Knots, Shape};

/// Coordinates and ratios of weights stay below this, so that no product of a few overflows.
pub(crate) const LARGEST: f64 = 1e50;
/// Weights other than zero stay above this.
const LIGHTEST: f64 = 1e-150;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Curve,
    Tensor,
    /// A square whose edge s = 1 is one corner: (u, v) = (s, (1−s)·t).
    Triangle,
}

pub(super) struct RoundedShape {
    pub(super) kind: Kind,
    pub(super) degrees: [usize; 2],
    /// Homogeneous, in rows along the second parameter.
    pub(super) points: Vec<[f64; 4]>,
    columns: usize,
    spans: [Vec<RoundedSpan>; 2],
}

/// A knot interval, with both shares of each blend.
struct RoundedSpan {
    first: usize,
    domain: [f64; 2],
    blends: Vec<Blend<[f64; 2]>>,
}

pub(super) fn too_large(shape: usize, fault: &str) -> Error {
    Error::new(ErrorKind::TooLarge, format!("shape {shape}: it has {fault} for floating point"))
}

impl RoundedShape {
    /// Errors call the shape by its `index`.
    pub(super) fn new(shape: Shape<'_>, index: usize, budget: &Budget) -> Result<Self> {
        let (points, knots) = (rounded_points(shape, index, budget)?, tensor_knots(shape));
        Ok(Self {
            kind: Kind::of(shape),
            degrees: knots.each_ref().map(Knots::degree),
            points,
            columns: knots[1].point_count(),
            spans: [rounded_spans(&knots[0], budget)?, rounded_spans(&knots[1], budget)?],
        })
    }

    /// The ends of the spans along each parameter.
    pub(super) fn breaks(&self) -> [Vec<f64>; 2] {
        let ends = |spans: &Vec<RoundedSpan>| {
            [spans[0].domain[0]].into_iter().chain(spans.iter().map(|span| span.domain[1])).collect()
        };
        self.spans.each_ref().map(ends)
    }

    /// The Bézier net of the span at this place along each parameter.
    pub(super) fn net(&self, [i, j]: [usize; 2]) -> Net {
        let (degrees @ [m, n], u, v) = (self.degrees, &self.spans[0][i], &self.spans[1][j]);
        let rows = self.points.chunks(self.columns).skip(u.first).take(m + 1);
        let mut net = Net { degrees, points: rows.flat_map(|row| &row[v.first..][..=n]).copied().collect() };
        net.blend(0, &u.blends);
        net.blend(1, &v.blends);
        net
    }

    /// The longest chain of blends that leads to a point of a net: each end of a span takes a degree of them.
    pub(super) fn mixes(&self) -> usize {
        2 * (self.degrees[0] + self.degrees[1])
    }

    /// Points that tell where the shape is and how large. Those of little weight may lie far from it.
    pub(super) fn telling_points(&self) -> Vec<Vector> {
        let has_one_sign = self.points.iter().all(|point| point[3] * self.points[0][3] > 0.0);
        let heaviest = self.points.iter().map(|point| point[3].abs()).fold(0.0, f64::max);
        let telling = self.points.iter().filter(|point| has_one_sign || point[3].abs() > 1e-3 * heaviest);
        telling.map(|&[x, y, z, w]| [x / w, y / w, z / w]).collect()
    }
}

impl Kind {
    fn of(shape: Shape<'_>) -> Self {
        match shape {
            Shape::BezierCurve(_) | Shape::NurbsCurve(_) => Self::Curve,
            Shape::BezierPatch(patch) if patch.is_triangular() => Self::Triangle,
            Shape::BezierPatch(_) | Shape::NurbsSurface(_) => Self::Tensor,
        }
    }

    /// The number of parameters.
    pub(crate) fn axes(self) -> usize {
        if self == Self::Curve { 1 } else { 2 }
    }

    /// The cell of a whole span.
    pub(crate) fn whole(self) -> Cell {
        [[0.0, 1.0], [0.0, if self == Self::Curve { 0.0 } else { 1.0 }]]
    }
}

/// The knots of any shape, taken as a tensor-product surface.
fn tensor_knots(shape: Shape<'_>) -> [Knots; 2] {
    let constant = || Knots::bezier(0, &unit());
    match shape {
        Shape::BezierCurve(curve) => [Knots::bezier(curve.degree(), curve.domain()), constant()],
        Shape::NurbsCurve(curve) => [curve.knots().clone(), constant()],
        Shape::BezierPatch(patch) => {
            from_fn(|axis| Knots::bezier(patch.degrees()[axis], &patch.domain()[axis]))
        }
        Shape::NurbsSurface(surface) => surface.knots().clone(),
    }
}

/// The homogeneous control points that go with [`tensor_knots`], in space.
fn rounded_points(shape: Shape<'_>, index: usize, budget: &Budget) -> Result<Vec<[f64; 4]>> {
    // Points are held times their weights, and would lose their digits to underflow.
    let is_faint = |weight: &Rational| *weight != 0u32 && to_f64(weight).abs() < LIGHTEST;
    if shape.points().iter().any(|point| point.last().is_some_and(is_faint)) {
        return Err(too_large(index, "weights too small"));
    }
    let round = |point: &[Rational]| {
        budget.spend(1 << 8)?;
        let last = point.len() - 1;
        Ok(from_fn(|k| if k == 3 { to_f64(&point[last]) } else { point[..last].get(k).map_or(0.0, to_f64) }))
    };
    match shape {
        Shape::BezierPatch(patch) if patch.is_triangular() => {
            patch.grid().points.iter().map(|point| round(point)).collect()
        }
        _ => shape.points().iter().map(round).collect(),
    }
}

/// The ratios are found exactly and rounded once, so knots that are close together do no harm.
fn rounded_spans(knots: &Knots, budget: &Budget) -> Result<Vec<RoundedSpan>> {
    let round = |Blend { target, left, ratio }: Blend<Rational>| Blend {
        target,
        left,
        ratio: [to_f64(&(Rational::from(1) - &ratio)), to_f64(&ratio)],
    };
    knots
        .spans()
        .map(|span| {
            budget.spend((span.blends.len() + 1) << 9)?;
            let blends = span.blends.into_iter().map(round).collect();
            Ok(RoundedSpan { first: span.first, domain: span.domain.each_ref().map(to_f64), blends })
        })
        .collect()
}
