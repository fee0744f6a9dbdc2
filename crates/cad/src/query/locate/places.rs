//! Joins pieces into places.

use std::array::from_fn;

use luroth_arith::{Budget, Result};
use luroth_poly::internal::methods::*;

use super::cover::Piece;
use super::descent::UNBOUNDED;
use crate::float::cell::{Cell, clamped, intersection};
use crate::query::union_find::UnionFind;

/// The sets of pieces that are linked by borders which come within the tolerance.
pub(super) fn joined<'a>(mut pieces: Vec<Piece<'a>>, budget: &Budget) -> Result<Vec<Vec<Piece<'a>>>> {
    // A sweep along the first parameter meets each piece's neighbours soon after it.
    let (shape, start) =
        (|piece: &Piece<'_>| piece.target.span.shape, |piece: &Piece<'_>| piece.on_grid()[0][0]);
    pieces.arrange_by(|a, b| shape(a).cmp(&shape(b)).then(start(a).total_cmp(&start(b))));
    let mut sets = UnionFind::new(pieces.len());
    for (first, a) in pieces.iter().enumerate() {
        let (cell, later) = (a.on_grid(), pieces.iter().enumerate().skip(first + 1));
        for (second, b) in later.take_while(|(_, b)| shape(b) == shape(a) && start(b) <= cell[0][1]) {
            budget.spend(16)?;
            let Some(border) = intersection(cell, b.on_grid()) else { continue };

            // Both sides are asked, since a knot of full multiplicity may tear the shape.
            if sets.are_apart(first, second) && a.reaches(border, budget)? && b.reaches(border, budget)? {
                sets.join(first, second);
            }
        }
    }
    Ok(sets.sets(pieces))
}

impl Piece<'_> {
    /// Its cell, where the spans of the shape are unit squares side by side.
    fn on_grid(&self) -> Cell {
        from_fn(|axis| self.cell[axis].map(|end| end + self.target.span.position[axis]))
    }

    /// Whether a part of its border, given on the grid of spans, comes within the tolerance.
    fn reaches(&self, border: Cell, budget: &Budget) -> Result<bool> {
        let (Self { target, cell, foot, .. }, position) = (self, self.target.span.position);
        let part: Cell = from_fn(|axis| {
            border[axis].map(|end| (end - position[axis]).clamp(cell[axis][0], cell[axis][1]))
        });
        let start = clamped(foot.at, part);
        if start == foot.at {
            return Ok(true);
        }
        budget.spend(target.descent_work())?;
        let on_border = target.gauss_newton(part, start, UNBOUNDED);
        if on_border.distance <= target.tolerance {
            return Ok(true);
        }
        // The descent may have stopped in the wrong valley.
        let bound = target.span.net.restricted(part).distance_bound(target.point, on_border.jet.point);
        Ok(bound <= target.tolerance && target.reaches(part, on_border.at, budget)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::conversion::Conversion::Exact;
    use crate::float::span::spans_of;
    use crate::query::locate::cover::Valley;
    use crate::query::locate::descent::Target;
    use crate::shape::{BezierCurve, ControlPoints};

    /// Only the two ends of the arch are within the tolerance, and a descent from the first stays on its side.
    #[test]
    fn a_descent_that_ends_outside_is_refused_as_proof_that_a_border_is() {
        let points = ControlPoints::new([[-1.0, 0.0], [0.0, 0.28], [1.0, 0.0]], Exact).unwrap();
        let (arch, budget) = (BezierCurve::new(points).unwrap(), Budget::default());
        let span = spans_of((&arch).into(), 0, &budget).unwrap().remove(0);
        let (target, cell) = (Target::new(&span, [0.0, -10.0, 0.0], 10.1), span.kind.whole());
        let foot = target.newton(cell, [0.0; 2]);
        let piece = Piece { target, cell, foot, valley: Valley::Connected, is_in_regular_leaf: true };
        let reaches = |end| piece.reaches([[0.25, end], [0.0; 2]], &budget).unwrap();
        assert!(reaches(1.0) && !reaches(0.75));
    }
}
