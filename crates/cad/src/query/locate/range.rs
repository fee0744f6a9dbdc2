//! The parameters of a place that the shape maps to one point of space.
//!
//! That is a property of the shape, so it is measured against the shape's size. Against the tolerance, every
//! shape that is small enough would seem to have collapsed.

use std::array::from_fn;

use luroth_arith::{Budget, Result};
use luroth_poly::internal::methods::*;

use super::cover::Piece;
use super::descent::{Foot, Target, UNBOUNDED};
use super::nearest::Nearest;
use crate::float::cell::{Cell, around, clamped, intersection, line, width};
use crate::float::net::Jet;
use crate::float::rounded::Kind;
use crate::float::span::Span;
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

/// Points that a shape maps to one, and their box on the grid of its spans.
#[derive(Default)]
struct Preimages<'a> {
    points: Vec<Preimage<'a>>,
    spread: Option<Cell>,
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
        budget.spend((4 * piece.target.descent_work()).saturating_mul(piece.target.span.parts.len()))?;
        ends.extend(
            piece.collapsed_lines().into_iter().flat_map(|line| Preimage::ends(piece.target.span, line)),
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

/// Other preimages of the nearest point, the outermost among them, if they form a curve. On a patch that has
/// collapsed to a curve, they need not follow a parameter.
fn curve_of_preimages<'a>(
    suspects: &[&Piece<'a>],
    nearest: &Nearest<'_>,
    budget: &Budget,
) -> Result<Vec<Preimage<'a>>> {
    let own = nearest.target.span;
    if own.kind == Kind::Curve || !is_singular(own, &nearest.foot.jet) {
        return Ok(Vec::new());
    }
    // The nearest point as a query of its own, with a tolerance that does not grow with the given one.
    let target_in = |piece: &Piece<'a>| {
        let Target { span, tolerance, .. } = piece.target;
        let point = add_scaled(nearest.foot.jet.point, 1.0, sub(own.origin, span.origin));
        let tolerance = tolerance.min(COINCIDENT * norm(span.bounds.diagonal()));
        Target { span, point, tolerance: tolerance.max(span.noise + own.noise) }
    };
    let mut found = Preimages::default();
    for piece in suspects {
        found.offer(&target_in(piece), &piece.foot);
    }
    // The curve ends on edges of pieces. Only those outside the box so far can add to it.
    for piece in suspects {
        let (target, cell) = (target_in(piece), piece.cell);
        for edge in (0..2).flat_map(|axis| cell[axis].map(|end| line(cell, axis, end))) {
            if !Preimage::ends(target.span, edge).iter().all(|end| found.surround(end)) {
                budget.spend(target.descent_work())?;
                found.offer(&target, &target.gauss_newton(edge, clamped(piece.foot.at, edge), UNBOUNDED));
            }
        }
    }
    let is_wide = found.spread.is_some_and(|spread| (0..2).any(|axis| width(spread, axis) > WIDE));
    Ok(if is_wide { found.points } else { Vec::new() })
}

impl<'a> Preimage<'a> {
    fn ends(span: &'a Span, line: Cell) -> [Self; 2] {
        [0, 1].map(|end| Self { span, at: line.map(|range| range[end]) })
    }

    /// Where the spans of the shape are unit squares side by side.
    fn on_grid(&self) -> [f64; 2] {
        let ratios = self.span.ratios(self.at);
        from_fn(|axis| self.span.position[axis] + ratios[axis])
    }
}

impl<'a> Preimages<'a> {
    /// Keeps a foot if it is a singular preimage of the target.
    fn offer(&mut self, target: &Target<'a>, foot: &Foot) {
        if distance(foot.jet.point, target.point) <= target.tolerance && is_singular(target.span, &foot.jet) {
            let point = Preimage { span: target.span, at: foot.at };
            let corners =
                self.spread.iter().flat_map(|spread| [0, 1].map(|end| spread.map(|range| range[end])));
            self.spread = around(corners.chain([point.on_grid()]));
            self.points.push(point);
        }
    }

    fn surround(&self, point: &Preimage<'_>) -> bool {
        self.spread.is_some_and(|spread| clamped(point.on_grid(), spread) == point.on_grid())
    }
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
