//! The nearest point of a place, by branch and bound.
//!
//! Newton's method proposes points, and the net of the squared distance rules out the cells that hold no
//! nearer one.

use std::collections::VecDeque;

use luroth_arith::{Budget, Result};
use luroth_poly::internal::methods::*;

use super::cover::{Piece, Valley};
use super::descent::{Foot, Target};
use crate::float::cell::{Cell, clamped, halved, local};
use crate::float::distance::SquaredDistance;
use crate::shape::bernstein::Side;

/// A point is not looked for if it could be nearer only by this share of the distance, and the noise.
const SLACK: f64 = 1e-12;

/// The most cells that are examined in one piece. An isolated minimum is soon proved. No number is enough
/// where a slanted curve of points is equally near, as on a collapsed patch, and any of those will do.
const MOST_CELLS: usize = 1024;
const MOST_CELLS_IF_IRREGULAR: usize = 128;

/// A point of a place, and the span that it is on.
#[derive(Clone, Copy)]
pub(super) struct Nearest<'a> {
    pub(super) target: Target<'a>,
    pub(super) foot: Foot,
}

/// For the pieces of one place, of which there is at least one.
#[inline]
pub(super) fn nearest<'a>(place: &[Piece<'a>], budget: &Budget) -> Result<Nearest<'a>> {
    let nearer = |a: &'_ Piece<'a>, b: &'_ Piece<'a>| b.foot.distance < a.foot.distance;
    let first =
        place[1..].iter().fold(&place[0], |best, piece| if nearer(best, piece) { piece } else { best });
    let mut best = Nearest { target: first.target, foot: first.foot };
    for piece in place.iter().filter(|piece| piece.valley == Valley::Connected) {
        best.improve_in(piece, budget)?;
    }
    Ok(best)
}

impl<'a> Nearest<'a> {
    fn improve_in(&mut self, piece: &Piece<'a>, budget: &Budget) -> Result<()> {
        let Piece { target, cell, .. } = *piece;
        if self.foot.distance <= target.span.noise / 16.0
            || piece.foot.lower_bound > self.foot.distance + target.slack(self.foot.distance)
        {
            return Ok(());
        }
        budget.spend(target.descent_work())?;
        let mut foot = target.newton(cell, piece.foot.at);
        let most_cells = if piece.is_in_regular_leaf { MOST_CELLS } else { MOST_CELLS_IF_IRREGULAR };
        let ceiling = foot.distance.min(self.foot.distance);
        if let Some(nearer) = target.search(cell, foot.at, ceiling, most_cells, budget)? {
            // It was found in a small cell, whose edge may have stopped it just short.
            foot = target.newton(cell, nearer.at);
        }
        // A foot that Newton's method has refined replaces itself, even if rounding makes it seem farther.
        let is_same = std::ptr::eq(target.span, self.target.span) && piece.foot.at == self.foot.at;
        if foot.distance < self.foot.distance || is_same {
            *self = Self { target, foot };
        }
        Ok(())
    }
}

impl Target<'_> {
    pub(super) fn slack(&self, distance: f64) -> f64 {
        SLACK * distance + self.span.noise
    }

    /// Whether a cell has a point within the tolerance. `start` is one of its points.
    pub(super) fn reaches(&self, cell: Cell, start: [f64; 2], budget: &Budget) -> Result<bool> {
        Ok(self.search(cell, start, self.tolerance, MOST_CELLS, budget)?.is_some())
    }

    /// The nearest point of a cell, if it is nearer than `ceiling`. `start` is a guess at it.
    fn search(
        &self,
        cell: Cell,
        start: [f64; 2],
        mut ceiling: f64,
        most_cells: usize,
        budget: &Budget,
    ) -> Result<Option<Foot>> {
        let (mut pending, mut best) = (VecDeque::from([(cell, start)]), None);
        for _ in 0..most_cells {
            let Some((cell, start)) = pending.pop_front() else { break };
            budget.spend(self.descent_work() + self.span.net.product_work())?;
            let squared = SquaredDistance::new(&self.span.net.restricted(cell), self.point);
            let is_ruled_out =
                |ceiling: f64, hint| squared.is_beyond(ceiling - self.slack(ceiling), local(hint, cell));
            if is_ruled_out(ceiling, start) {
                continue;
            }
            let foot = self.newton(cell, start);
            if foot.distance < ceiling {
                (ceiling, best) = (foot.distance, Some(foot));
            }
            if !is_ruled_out(ceiling, foot.at) {
                let axis = squared.axis_to_halve(ceiling);
                let halves = Side::BOTH.map(|side| halved(cell, axis, side));
                pending.extend(halves.map(|half| (half, clamped(foot.at, half))));
            }
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::conversion::Conversion::Exact;
    use crate::float::span::spans_of;
    use crate::shape::{BezierCurve, ControlPoints};

    /// The curve has a local minimum at each end, and the second is nearer by a billionth.
    #[test]
    fn a_local_minimum_is_refused_as_the_nearest_point() {
        let points = ControlPoints::new([[-1.0, 0.0], [0.0, 0.28], [1.0, -1e-8]], Exact).unwrap();
        let (curve, budget) = (BezierCurve::new(points).unwrap(), Budget::default());
        let span = spans_of((&curve).into(), 0, &budget).unwrap().remove(0);
        let (target, cell) = (Target::new(&span, [0.0, -10.0, 0.0], 10.2), span.kind.whole());
        let foot = target.newton(cell, [0.0; 2]);
        assert_eq!(foot.at, [0.0; 2]);
        let piece = Piece { target, cell, foot, valley: Valley::Connected, is_in_regular_leaf: true };
        assert_eq!(nearest(&[piece], &budget).unwrap().foot.at, [1.0, 0.0]);

        let reaches = |tolerance| Target { tolerance, ..target }.reaches(cell, [0.0; 2], &budget).unwrap();
        assert!(reaches(foot.distance - 0.5e-8) && !reaches(foot.distance - 1.5e-8));
    }
}
