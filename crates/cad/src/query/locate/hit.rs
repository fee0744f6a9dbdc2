//! What a locator gives for each place.

use std::cmp::Ordering;
use std::fmt;

use luroth_arith::{Budget, Result};

use super::cover::Piece;
use super::nearest::nearest;
use super::range::collapsed_range;
use crate::float::cell::{Cell, clamped};
use crate::text::joined;

/// A place within the tolerance of a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    shape: usize,
    /// How many of the parameters the shape has.
    count: usize,
    parameters: [f64; 2],
    distance: f64,
    range: Option<[[f64; 2]; 2]>,
}

impl Hit {
    /// For the pieces of one place.
    pub(super) fn new(place: &[Piece<'_>], budget: &Budget) -> Result<Self> {
        let nearest = nearest(place, budget)?;
        let (span, foot) = (nearest.target.span, nearest.foot);
        debug_assert!(foot.distance <= place.iter().map(|piece| piece.target.tolerance).fold(0.0, f64::max));
        Ok(Self {
            shape: span.shape,
            count: span.kind.axes(),
            parameters: span.parameters(foot.at),
            distance: foot.distance,
            range: collapsed_range(place, &nearest, budget)?,
        })
    }

    /// Takes back what rounding put outside a window.
    pub(super) fn confine(&mut self, window: Cell) {
        self.parameters = clamped(self.parameters, window);
        self.range = self.range.map(|range| {
            [0, 1].map(|axis| range[axis].map(|end| end.clamp(window[axis][0], window[axis][1])))
        });
    }

    /// By shape, and then by parameters.
    pub(super) fn order(&self, other: &Self) -> Ordering {
        let by = |axis: usize| self.parameters[axis].total_cmp(&other.parameters[axis]);
        self.shape.cmp(&other.shape).then(by(0)).then(by(1))
    }

    /// The number of the shape.
    pub fn shape(&self) -> usize {
        self.shape
    }

    /// The nearest point of the place: `[t]` on a curve, `[u, v]` on a surface.
    pub fn parameters(&self) -> &[f64] {
        &self.parameters[..self.count]
    }

    /// The distance from there to the point.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The least and the greatest value of each parameter, if the shape maps more than one point of the
    /// place to one point of space: a pole, a collapsed edge or span, or a curve of preimages on a degenerate
    /// patch. A regular shape has none, however wide the tolerance.
    pub fn range(&self) -> Option<&[[f64; 2]]> {
        self.range.as_ref().map(|range| &range[..self.count])
    }
}

impl fmt::Display for Hit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = joined(self.parameters(), ", ");
        write!(f, "shape {} at ({at}), distance {:.1e}", self.shape, self.distance)?;
        let Some(range) = self.range() else { return Ok(()) };
        let sides = range.iter().map(|[low, high]| format!("[{low}, {high}]"));
        write!(f, ", and all along {}", joined(sides, " × "))
    }
}
