//! Sets of exponent vectors that are closed under lowering: both the monomials of a dense
//! polynomial and the points at which it is sampled.

use luroth_arith::internal::{Packed, Reservation};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::Terms;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

/// The vectors with bounded entries and a bounded sum, in lex order.
pub(crate) struct Grid {
    width: usize,
    entries: Vec<u32>,
    len: usize,
    /// For each axis and point, the index of the next point along that axis, or 0 at the border.
    next: Vec<Vec<u32>>,
}

impl Grid {
    /// `None` if there would be more than `most` points.
    pub(crate) fn new(caps: &[u32], degree: u32, most: usize, budget: &Budget) -> Result<Option<Self>> {
        let (width, mut entries, mut len) = (caps.len(), Vec::new(), 0);
        let (mut point, mut sum) = (vec![0; width], 0);
        'points: loop {
            entries.extend_from_slice(&point);
            len += 1;
            budget.spend(8 * width)?;
            if len > most.min(u32::MAX as usize) || entries.len() > most.saturating_mul(16) {
                return Ok(None);
            }
            for axis in (0..width).rev() {
                if sum < degree && point[axis] < caps[axis] {
                    (point[axis], sum) = (point[axis] + 1, sum + 1);
                    continue 'points;
                }
                sum -= std::mem::take(&mut point[axis]);
            }
            break;
        }
        let mut grid = Self { width, entries, len, next: Vec::new() };
        // A step keeps the order, so the points that can take one pair off with those that have.
        for (axis, &cap) in caps.iter().enumerate() {
            budget.spend(len * width)?;
            let mut targets =
                grid.points().zip(0..).filter(|(point, _)| point[axis] > 0).map(|(_, index)| index);
            let can_step = |point: &[u32]| point[axis] < cap && point.iter().sum::<u32>() < degree;
            let next = grid
                .points()
                .map(|point| if can_step(point) { targets.next().unwrap_or(0) } else { 0 })
                .collect();
            drop(targets);
            grid.next.push(next);
        }
        Ok(Some(grid))
    }

    /// The number of vectors of this width whose sum is at most `degree`.
    pub(crate) fn simplex_size(width: usize, degree: u32) -> f64 {
        (1..=width).map(|k| (f64::from(degree) + k as f64) / k as f64).product()
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Memory for the coordinates of the points, for the values of so many functions, and for a result.
    pub(crate) fn reserve_values(&self, functions: usize, budget: &Budget) -> Result<Reservation> {
        budget.reserve::<Packed>(self.len.saturating_mul(self.width + functions + 1))
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn point(&self, index: usize) -> &[u32] {
        &self.entries[index * self.width..][..self.width]
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = &[u32]> + Clone {
        (0..self.len).map(|index| self.point(index))
    }

    /// The index of a point of the grid.
    pub(crate) fn index(&self, point: &[u32]) -> usize {
        point
            .iter()
            .zip(&self.next)
            .fold(0, |index, (&steps, next)| (0..steps).fold(index, |index, _| next[index] as usize))
    }

    /// Applies `change` to the values on each line along one axis.
    pub(crate) fn along(
        &self,
        axis: usize,
        values: &mut [Packed],
        budget: &Budget,
        mut change: impl FnMut(&mut [Packed]),
    ) -> Result<()> {
        let (next, mut line) = (&self.next[axis], Vec::new());
        for start in (0..self.len).filter(|&start| self.point(start)[axis] == 0 && next[start] != 0) {
            let indices = std::iter::successors(Some(start), |&index| {
                Some(next[index] as usize).filter(|&index| index != 0)
            });
            line.clear();
            line.extend(indices.clone().map(|index| values[index]));
            budget.spend(4 * line.len() * line.len())?;
            change(&mut line);
            indices.zip(&line).for_each(|(index, value)| values[index] = *value);
        }
        Ok(())
    }

    /// The polynomial with a coefficient for each point.
    pub(crate) fn polynomial<K: CharZero>(
        &self,
        ring: &Ring<K>,
        coefficients: impl IntoIterator<Item = K::Element>,
    ) -> Polynomial<K> {
        let mut terms = Terms::new(ring);
        for (point, coefficient) in self.points().zip(coefficients).filter(|(_, c)| !ring.field().is_zero(c))
        {
            terms.push(point.iter().copied(), coefficient);
        }
        terms.finish()
    }
}
