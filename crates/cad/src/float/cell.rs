//! Boxes of parameters.

use std::array::from_fn;

use crate::shape::bernstein::Side;

/// The range of each parameter in a part of the unit square. On a curve the second is [0, 0].
pub(crate) type Cell = [[f64; 2]; 2];

pub(crate) fn halved(mut cell: Cell, axis: usize, side: Side) -> Cell {
    cell[axis] = side.part(cell[axis], cell[axis][0].midpoint(cell[axis][1]));
    cell
}

pub(crate) fn centre(cell: Cell) -> [f64; 2] {
    cell.map(|[low, high]| low.midpoint(high))
}

pub(crate) fn width(cell: Cell, axis: usize) -> f64 {
    cell[axis][1] - cell[axis][0]
}

/// The point of the cell that is nearest to `at`.
#[inline]
pub(crate) fn clamped(at: [f64; 2], cell: Cell) -> [f64; 2] {
    from_fn(|axis| at[axis].clamp(cell[axis][0], cell[axis][1]))
}

/// The share of the way through the cell at which a point of it lies.
pub(crate) fn local(at: [f64; 2], cell: Cell) -> [f64; 2] {
    from_fn(|axis| if width(cell, axis) > 0.0 { (at[axis] - cell[axis][0]) / width(cell, axis) } else { 0.0 })
}

/// The line across the cell on which the parameter `axis` is `level`.
pub(crate) fn line(mut cell: Cell, axis: usize, level: f64) -> Cell {
    cell[axis] = [level; 2];
    cell
}

/// The common part of two cells, which may be an edge or a corner.
pub(crate) fn intersection(a: Cell, b: Cell) -> Option<Cell> {
    let shared: Cell = from_fn(|axis| [a[axis][0].max(b[axis][0]), a[axis][1].min(b[axis][1])]);
    shared.iter().all(|[low, high]| low <= high).then_some(shared)
}

/// The least cell that holds the points, if there are any.
pub(crate) fn around(points: impl IntoIterator<Item = [f64; 2]>) -> Option<Cell> {
    let cells = points.into_iter().map(|point| point.map(|value| [value; 2]));
    cells.reduce(|a, b| from_fn(|axis| [a[axis][0].min(b[axis][0]), a[axis][1].max(b[axis][1])]))
}
