//! The parameters of a place that the shape maps to one point of space.
//!
//! That is a property of the shape, so it is measured against the shape's size. Against the tolerance, every
//! shape that is small enough would seem to have collapsed.

use std::array::from_fn;

use luroth_arith::{Budget, Result};

use super::cover::Piece;
use super::descent::{Target, UNBOUNDED};
use super::nearest::Nearest;
use crate::float::cell::{Cell, around, clamped, intersection, line, width};
use crate::float::net::Jet;
use crate::float::span::{Kind, Span};
use crate::float::vector::{add_scaled, cross, distance, norm, sub};

/// A line that is this much shorter than its parallels is a pole, rounded as a file may have it.
const POLE: f64 = 1e-4;
/// A line that is this much shorter than the whole shape is at rest, even if its parallels are too.
const AT_REST: f64 = 1e-10;
/// Points of a singular span count as one within this share of its size.
const COINCIDENT: f64 = 1e-6;
/// Preimages that are this share of a span apart lie on a curve. Less is what rounding does to a single point
/// at which a derivative vanishes.
const WIDE: f64 = 1.0 / 16.0;

/// A point of a span's unit square.
struct Preimage<'a> {
    span: &'a Span,
    at: [f64; 2],
}

/// The box in the shape's parameters around the collapsed part of a place, and around its nearest point.
#[inline]
pub(super) fn collapsed_range(
    place: &[Piece<'_>],
    nearest: &Nearest<'_>,
    budget: &Budget,
) -> Result<Option<Cell>> {
    if place.iter().any(Piece::may_be_collapsed) { measure(place, nearest, budget) } else { Ok(None) }
}

#[cold]
fn measure(place: &[Piece<'_>], nearest: &Nearest<'_>, budget: &Budget) -> Result<Option<Cell>> {
    let suspects: Vec<_> = place.iter().filter(|piece| piece.may_be_collapsed()).collect();
    let mut ends = Vec::new();
    for piece in &suspects {
        budget.spend(4 * piece.target.descent_work() * piece.target.span.parts.len())?;
        let span = piece.target.span;
        let lines = piece.collapsed_lines().into_iter();
        ends.extend(
            lines.flat_map(|line| [0, 1].map(|end| Preimage { span, at: line.map(|range| range[end]) })),
        );
    }
    if ends.is_empty() {
        ends = curve_of_preimages(&suspects, nearest, budget)?;
    }
    let parameters = || ends.iter().map(|end| end.span.parameters(end.at));
    let is_more_than_a_point =
        around(parameters()).is_some_and(|range| (0..2).any(|axis| width(range, axis) > 0.0));
    let own = nearest.target.span.parameters(nearest.foot.at);
    Ok(if is_more_than_a_point { around(parameters().chain([own])) } else { None })
}

/// Where the other preimages of the nearest point cross the edges of the pieces, if they form a curve. On a
/// patch that has collapsed to a curve, they need not follow a parameter.
fn curve_of_preimages<'a>(
    suspects: &[&Piece<'a>],
    nearest: &Nearest<'_>,
    budget: &Budget,
) -> Result<Vec<Preimage<'a>>> {
    let (own, mut found) = (nearest.target.span, Vec::new());
    if own.kind == Kind::Curve || !is_singular(own, &nearest.foot.jet) {
        return Ok(found);
    }
    for piece in suspects {
        let Piece { target: Target { span, tolerance, .. }, cell, .. } = **piece;
        budget.spend(4 * piece.target.descent_work())?;
        let point = add_scaled(nearest.foot.jet.point, 1.0, sub(own.origin, span.origin));
        let tolerance = tolerance.min(COINCIDENT * norm(span.bounds.diagonal())).max(span.noise + own.noise);
        let target = Target { span, point, tolerance };
        for edge in (0..2).flat_map(|axis| cell[axis].map(|end| line(cell, axis, end))) {
            let foot = target.gauss_newton(edge, clamped(piece.foot.at, edge), UNBOUNDED);
            if foot.distance <= tolerance && is_singular(span, &foot.jet) {
                found.push(Preimage { span, at: foot.at });
            }
        }
    }
    let on_grid =
        |Preimage { span, at }: &Preimage<'_>| from_fn(|axis| span.position[axis] + span.ratios(*at)[axis]);
    let is_wide =
        around(found.iter().map(on_grid)).is_some_and(|spread| (0..2).any(|axis| width(spread, axis) > WIDE));
    Ok(if is_wide { found } else { Vec::new() })
}

/// Whether a patch all but stands still in some direction.
fn is_singular(span: &Span, jet: &Jet) -> bool {
    let [u, v] = jet.tangents;
    norm(cross(u, v)) <= POLE * norm(span.bounds.diagonal()) * norm(u).max(norm(v))
}

/// About the greatest extent of the lines across a span along an axis.
fn typical_length(span: &Span, along: usize) -> f64 {
    let point = |step: u8, level: u8| {
        let at = from_fn(|axis| f64::from(if axis == along { step } else { level }) / 4.0);
        span.net.jet(at).point
    };
    let extents =
        (0..=4).flat_map(|level| (1..=4).map(move |step| distance(point(step, level), point(0, level))));
    extents.fold(0.0, f64::max)
}

impl Piece<'_> {
    /// A regular leaf is one-to-one.
    fn may_be_collapsed(&self) -> bool {
        !self.is_in_regular_leaf && !self.target.span.is_sliver
    }

    /// The collapsed lines across the span: the edges of the span that the cell touches, or else the line
    /// through the foot.
    fn collapsed_lines(&self) -> Vec<Cell> {
        let (kind, mut lines) = (self.target.span.kind, Vec::new());
        for along in 0..kind.axes() {
            let collapsed_at = |level: f64| {
                // Near the corner of a triangle a line is short, and so is its range of parameters.
                let is_at_corner = kind == Kind::Triangle && along == 1 && level > 1.0 - WIDE;
                let line = line(kind.whole(), 1 - along, level);
                (!is_at_corner && self.is_collapsed(line, along)).then_some(line)
            };
            let edges = self.cell[1 - along].into_iter().filter(|&end| end == 0.0 || end == 1.0);
            let count = lines.len();
            lines.extend(edges.filter_map(collapsed_at));
            if lines.len() == count {
                lines.extend(collapsed_at(self.foot.at[1 - along]));
            }
        }
        lines
    }

    /// Whether a line is wholly within the tolerance, and is a point beside the size of the shape.
    fn is_collapsed(&self, line: Cell, along: usize) -> bool {
        let Target { span, point, tolerance } = self.target;
        let parts = span.parts.iter().filter_map(|&part| intersection(part, line));
        let nets: Vec<_> = parts.map(|part| span.net.restricted(part)).collect();
        let farthest_from = |point| nets.iter().map(|net| net.farthest_from(point)).fold(0.0, f64::max);
        if farthest_from(point) > tolerance {
            return false;
        }
        let length = farthest_from(nets[0].point(0));
        length <= span.noise.max(AT_REST * span.shape_size) || length <= POLE * typical_length(span, along)
    }
}
