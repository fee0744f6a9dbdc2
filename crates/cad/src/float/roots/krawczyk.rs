//! The one root of a system that is nearly the identity, with proved bounds.
//!
//! If x − G(x) shrinks distances by a factor ρ < 1, then G has at most one root. From any point x, that is
//! within R = |G(x)|/(1 − ρ), and so within ρR of x − G(x). If this ball misses the cell, the cell has no root.
//! If it lies where the contraction holds, it is mapped into itself, and has one. Distances are taken in a
//! maximum norm with a scale for each axis.

use std::array::from_fn;

use super::PairCell;
use super::system::{Basis, Range, System};
use crate::float::function::roundings;
use crate::float::vector::{dot, dual_basis, padded};

/// A weaker contraction gives loose bounds, and is left for the halves.
const WEAKEST: f64 = 0.8;
/// A cell's *territory* reaches this far past each side, over the sum of the degrees. There the absolute values
/// of a Bernstein basis add up to less than [`GROWTH`].
const OVERHANG: f64 = 1.0 / 64.0;
const GROWTH: f64 = 1.04;
const MOST_STEPS: usize = 8;
/// More than rounding moves the ends of a cell, or a point on its way from there to the span.
const CELL_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A root at which the Jacobian is regular, in the parameters of the spans' unit domains.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SimpleRoot {
    pub(crate) at: [f64; 3],
    /// No parameter is farther from the true one.
    pub(crate) radii: [f64; 3],
    /// It is the only root in this cell.
    pub(crate) territory: PairCell,
    /// In the territory, a parameter is off by at most this times the largest difference of the points' coordinates.
    pub(crate) sensitivities: [f64; 3],
}

/// A system G for which x − G(x) is a contraction on the territory of the unit cube.
pub(super) struct Contraction<'a, const E: usize> {
    system: System<'a, E>,
    /// Of a computed value.
    errors: [f64; E],
    scales: [f64; E],
    factor: f64,
    overhang: f64,
}

pub(super) enum Found {
    Nothing,
    Root(SimpleRoot),
    Unsure,
}

impl SimpleRoot {
    pub(crate) fn bounds(&self) -> PairCell {
        from_fn(|k| [self.at[k] - self.radii[k], self.at[k] + self.radii[k]])
    }

    pub(super) fn is_apart_from(&self, other: &Self) -> bool {
        self.bounds().iter().zip(other.bounds()).any(|(a, b)| a[1] < b[0] || b[1] < a[0])
    }

    pub(super) fn is_in_territory_of(&self, other: &Self) -> bool {
        self.bounds().iter().zip(other.territory).all(|(a, b)| b[0] <= a[0] && a[1] <= b[1])
    }
}

impl<'a, const E: usize> Contraction<'a, E> {
    /// For coefficients that have these `errors` and this `range`.
    #[inline(always)]
    pub(super) fn new(system: System<'a, E>, errors: [f64; E], range: &Range<E>) -> Option<Self> {
        // Bounds on the entries of I − G′, by columns.
        let (degrees, mut columns) = (system.layout.degrees, [[0.0; E]; E]);
        for (axis, column) in columns.iter_mut().enumerate() {
            let (steps, degree) = (system.step_range(axis), degrees[axis] as f64);
            *column = from_fn(|i| {
                let unit = f64::from(i == axis);
                let departure = (degree * steps.high[i] - unit).max(unit - degree * steps.low[i]);
                GROWTH * (departure + 2.0 * degree * errors[i] + roundings(4))
            });
            if degrees[axis] == 0 || column[axis] > WEAKEST {
                return None;
            }
        }
        // The best scales are the matrix's leading eigenvector, and any others serve too.
        let image =
            |scales: [f64; E]| -> [f64; E] { from_fn(|i| (0..E).map(|k| columns[k][i] * scales[k]).sum()) };
        let scales = (0..3).fold([1.0; E], |scales, _| image(scales).map(|value| 1.0 + value / WEAKEST));
        let shrunk = image(scales);
        if !(0..E).all(|i| shrunk[i] < WEAKEST * scales[i]) {
            return None;
        }
        let (total, magnitudes) = (degrees.iter().sum::<usize>(), range.magnitudes());
        Some(Self {
            system,
            errors: from_fn(|i| GROWTH * (errors[i] + roundings(4 * total + 8) * magnitudes[i])),
            scales,
            factor: (0..E).map(|i| shrunk[i] / scales[i]).fold(0.0, f64::max),
            overhang: OVERHANG / total as f64,
        })
    }

    /// The root in a cell, or in its territory. `row_lengths` are the 1-norms of the preconditioner's rows.
    #[inline(always)]
    pub(super) fn search(&self, cell: PairCell, row_lengths: [f64; E], basis: &mut Basis) -> Found {
        let (mut at, reach) = ([0.5; 3], 0.5 + self.overhang / 2.0);
        for _ in 0..MOST_STEPS {
            let (value, slopes) = self.system.jet(at, basis);
            let distances = self.distances(from_fn(|i| value[i].abs() + self.errors[i]));
            let centre: [f64; E] = from_fn(|i| at[i] - value[i]);
            let radii: [f64; E] = from_fn(|i| self.factor * distances[i] + self.errors[i] + f64::EPSILON);
            if (0..E).any(|i| (centre[i] - 0.5).abs() > 0.5 + radii[i]) {
                return Found::Nothing;
            } else if (0..E).all(|i| value[i].abs() <= self.errors[i]) {
                let root = self.placed(centre, radii, self.distances(row_lengths), cell);
                return if root.is_in_territory_of(&root) { Found::Root(root) } else { Found::Unsure };
            }
            let rows =
                dual_basis(from_fn(|axis| if axis < E { padded(&slopes[axis]) } else { [0.0, 0.0, 1.0] }));
            let next = from_fn(|k| (at[k] - dot(rows[k], padded(&value))).clamp(0.5 - reach, 0.5 + reach));
            if next == at {
                break;
            }
            at = next;
        }
        Found::Unsure
    }

    /// How far each parameter may be from the root, where the system has at most these values.
    fn distances(&self, values: [f64; E]) -> [f64; E] {
        let size = (0..E).map(|i| values[i] / self.scales[i]).fold(0.0, f64::max);
        self.scales.map(|scale| scale * size * (1.0 + 1e-9) / (1.0 - self.factor))
    }

    /// From the unit cube to the spans.
    fn placed(&self, centre: [f64; E], radii: [f64; E], per_gap: [f64; E], cell: PairCell) -> SimpleRoot {
        let mut root = SimpleRoot { at: [0.0; 3], radii: [0.0; 3], territory: cell, sensitivities: [0.0; 3] };
        for (k, &[low, high]) in cell[..E].iter().enumerate() {
            let (width, overhang) = (high - low, (high - low) * self.overhang - CELL_ROUNDING);
            (root.at[k], root.radii[k]) = (low + centre[k] * width, radii[k] * width + CELL_ROUNDING);
            root.territory[k] = [low - overhang, high + overhang];
            // The system is the gap times two weights, which are at most 1 on the spans.
            root.sensitivities[k] = GROWTH * per_gap[k] * (width + CELL_ROUNDING);
        }
        root
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::float::roots::system::Layout;

    /// For s + bend·(2s − 1)² − shift and t − 1/2, with this error in each coefficient.
    fn search(bend: f64, shift: f64, error: f64) -> Option<Found> {
        let values: Vec<_> = [bend, 0.5 - bend, 1.0 + bend]
            .iter()
            .flat_map(|s| [[s - shift, -0.5], [s - shift, 0.5]])
            .collect();
        let system = System { layout: Layout::new([2, 1, 0]), values: &values };
        let contraction = Contraction::new(system, [error; 2], &system.range())?;
        Some(contraction.search([[0.0, 1.0], [0.0, 1.0], [0.0; 2]], [1.0; 2], &mut Vec::new()))
    }

    #[test]
    fn a_system_that_may_fold_is_refused() {
        assert!(
            search(0.3, 0.5, 0.0).is_none()
                && search(-0.3, 0.5, 0.0).is_none()
                && search(0.0, 0.5, 0.2).is_none()
        );
        assert!(
            matches!(search(0.15, 0.5, 0.0), Some(Found::Root(root)) if root.at[0] == 0.5 && root.radii[0] < 1e-13)
        );
    }

    #[test]
    fn the_bounds_hold_the_root_of_every_system_within_the_errors() {
        for shift in [0.151, 0.3, 1.1] {
            let Some(Found::Root(root)) = search(0.15, shift, 1e-5) else { panic!("{shift}") };
            let [low, high] = root.bounds()[0].map(|s| s + 0.15 * (2.0 * s - 1.0).powi(2) - shift);
            assert!(low <= -1e-5 && 1e-5 <= high && root.sensitivities[0] >= 2.5, "{shift}");
        }
    }

    #[test]
    fn a_root_that_may_be_in_the_cell_is_not_ruled_out_nor_one_past_the_territory_taken() {
        assert!(matches!(search(0.0, 1.02, 1e-3), Some(Found::Nothing)));
        assert!(matches!(search(0.0, 1.02, 0.03), Some(Found::Unsure)));
        assert!(matches!(search(0.0, 1.0001, 1e-3), Some(Found::Root(root)) if root.bounds()[0][0] < 1.0));
    }
}
