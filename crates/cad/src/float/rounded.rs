//! Any shape as a tensor-product B-spline in floats.

use std::array::from_fn;

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};
use luroth_poly::internal::methods::*;

use smallvec::{SmallVec, smallvec};

use super::cell::Cell;
use super::function::roundings;
use super::net::Net;
use super::power_of_two_above;
use super::tile::Extent;
use super::twofold::{moved_point, twofold_point};
use super::vector::Vector;
use crate::conversion::to_f64;
use crate::shape::bernstein::Blend;
use crate::shape::{ControlPoints, Knots, Shape};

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
    /// What rounding took from each.
    tails: Vec<[f64; 4]>,
    columns: usize,
    spans: [Spans; 2],
}

/// Those along one parameter. Most shapes have one.
type Spans = SmallVec<[RoundedSpan; 1]>;

/// A knot interval, with both shares of each blend.
struct RoundedSpan {
    first: usize,
    domain: [f64; 2],
    blends: Vec<Blend<[f64; 2]>>,
}

/// A span less its origin, with weights of at most 1.
pub(super) struct LocalNet {
    pub(super) origin: Vector,
    pub(super) net: Net,
    /// As in a [`Tile`](super::tile::Tile).
    pub(super) rounding: f64,
    pub(super) extent: Extent,
}

pub(super) fn too_large(shape: usize, fault: &str) -> Error {
    Error::new(ErrorKind::TooLarge, format!("shape {shape}: it has {fault} for floating point"))
}

impl RoundedShape {
    /// Errors call the shape by its `index`.
    pub(super) fn new(shape: Shape<'_>, index: usize, budget: &Budget) -> Result<Self> {
        let ((points, tails), degrees) = (rounded_points(shape, index, budget)?, shape.degrees());
        let only = |domain: [f64; 2]| smallvec![RoundedSpan { first: 0, domain, blends: Vec::new() }];
        let bezier = |domain: &[Rational; 2]| only(domain.each_ref().map(to_f64));
        let (spans, columns) = match shape {
            Shape::BezierCurve(curve) => ([bezier(curve.domain()), only([0.0, 1.0])], 1),
            Shape::NurbsCurve(curve) => ([rounded_spans(curve.knots(), budget)?, only([0.0, 1.0])], 1),
            Shape::BezierPatch(patch) => (patch.domain().each_ref().map(bezier), degrees[1] + 1),
            Shape::NurbsSurface(surface) => {
                let [u, v] = surface.knots();
                ([rounded_spans(u, budget)?, rounded_spans(v, budget)?], v.point_count())
            }
        };
        Ok(Self { kind: Kind::of(shape), degrees, points, tails, columns, spans })
    }

    /// The number of spans along each parameter.
    pub(super) fn span_counts(&self) -> [usize; 2] {
        self.spans.each_ref().map(Spans::len)
    }

    /// The ranges of the parameters in the span at this place along each.
    pub(super) fn domain(&self, position: [usize; 2]) -> Cell {
        from_fn(|axis| self.spans[axis][position[axis]].domain)
    }

    /// The first of the control points that act on that span, along each parameter.
    pub(super) fn first_point(&self, position: [usize; 2]) -> [usize; 2] {
        from_fn(|axis| self.spans[axis][position[axis]].first)
    }

    /// The net of that span, as exact as if the span lay at the origin.
    pub(super) fn local_net(&self, [i, j]: [usize; 2]) -> LocalNet {
        let (degrees @ [m, n], u, v) = (self.degrees, &self.spans[0][i], &self.spans[1][j]);
        let acting = (u.first..=u.first + m)
            .flat_map(|row| (v.first..=v.first + n).map(move |column| row * self.columns + column));
        let heavier = |a: [f64; 4], b: [f64; 4]| if b[3].abs() > a[3].abs() { b } else { a };
        let [x, y, z, heaviest] = acting.clone().map(|index| self.points[index]).fold([0.0; 4], heavier);
        let origin = [x / heaviest, y / heaviest, z / heaviest];
        let per_weight = 1.0 / power_of_two_above(heaviest.abs().next_down()).copysign(heaviest);
        let mut points = Vec::with_capacity((m + 1) * (n + 1));
        points.extend(acting.map(|index| {
            moved_point(from_fn(|k| [self.points[index][k], self.tails[index][k]]), origin)
                .map(|value| value * per_weight)
        }));
        let mut net = Net { degrees, points };
        // Two roundings move a point, and each blend on the way to the net takes three.
        let blends = u.blends.len().min(2 * m) + v.blends.len().min(2 * n);
        let (rounding, extent) = (roundings(3 * blends + 3), Extent::of(&net, origin));
        net.blend(0, &u.blends);
        net.blend(1, &v.blends);
        // The denominator has one sign, which a corner shows.
        if net.points[0][3] < 0.0 {
            net.points.iter_mut().for_each(|point| *point = point.map(|value| -value));
        }
        LocalNet { origin, net, rounding, extent }
    }

    /// The ends of the spans along each parameter.
    pub(super) fn breaks(&self) -> [Vec<f64>; 2] {
        let ends = |spans: &Spans| {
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

/// Homogeneous points in space.
type Points = Vec<[f64; 4]>;

/// The control points of the shape as a tensor-product surface, and what rounding took from them.
fn rounded_points(shape: Shape<'_>, index: usize, budget: &Budget) -> Result<(Points, Points)> {
    let square = match shape {
        Shape::BezierPatch(patch) if patch.is_triangular() => {
            Some(ControlPoints::from_rationals(patch.grid().points)?)
        }
        _ => None,
    };
    let points = square.as_ref().unwrap_or(shape.points());
    let (mut heads, mut tails) = (Vec::with_capacity(points.count()), Vec::with_capacity(points.count()));
    for number in 0..points.count() {
        budget.spend(1 << 6)?;
        let parts = twofold_point(points, number);
        // Points are held times their weights, and would lose their digits to underflow.
        if parts[3][0].abs() < LIGHTEST && points.get(number)[points.dimension()] != 0u32 {
            return Err(too_large(index, "weights too small"));
        }
        heads.push(parts.map(|[head, _]| head));
        tails.push(parts.map(|[_, tail]| tail));
    }
    Ok((heads, tails))
}

/// The ratios are found exactly and rounded once, so knots that are close together do no harm.
fn rounded_spans(knots: &Knots, budget: &Budget) -> Result<Spans> {
    let round = |Blend { target, left, ratio }: Blend<Rational>| Blend {
        target,
        left,
        ratio: [to_f64(&(Rational::from(1) - &ratio)), to_f64(&ratio)],
    };
    let span = |first: usize| {
        let blends = if knots.is_bezier(first) { Vec::new() } else { knots.span(first).blends };
        budget.spend((blends.len() + 1) << 9)?;
        let domain = [0, 1].map(|end| knots.rounded(first + knots.degree() + end));
        Ok(RoundedSpan { first, domain, blends: blends.into_iter().map(round).collect() })
    };
    knots.first_points().map(span).collect()
}
