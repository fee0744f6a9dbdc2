//! From residues to rational numbers over a common denominator.

use malachite::base::num::arithmetic::traits::Mod;
use malachite::base::num::logic::traits::SignificantBits;

use super::Residues;
use super::crt::{Crt, Weights};
use crate::internal::methods::*;
use crate::lanes::{LANES, Packed};
use crate::parallel::map_small_tasks;
use crate::{Budget, Integer, Natural, Rational, Result};

/// A reconstruction counts only if it is this much shorter than the modulus, which a random residue
/// is once in 2³² times.
pub(super) const SPARE_BITS: u64 = 32;

/// Denominators up to this length are found even beside numerators that fill most of the modulus.
const SMALL_DENOMINATOR_BITS: u64 = 32;

/// Word operations from which remaindering is worth sharing among threads.
const PARALLEL_WORK: usize = 100_000;

/// The Chinese remainder theorem for a list of images.
pub(super) struct Remainders<'a> {
    images: &'a [Residues],
    crt: Crt,
    weights: Weights,
}

impl<'a> Remainders<'a> {
    pub(super) fn new(images: &'a [Residues], budget: &Budget) -> Result<Self> {
        let crt = Crt::new(&images.iter().map(|image| image.field).collect::<Vec<_>>(), budget)?;
        Ok(Self { images, weights: crt.weights(&Natural::from(1u32)), crt })
    }

    pub(super) fn modulus(&self) -> &Natural {
        self.crt.modulus()
    }

    /// The integer of least absolute value with the residue `pick(image)` for each image.
    pub(super) fn combine(&self, pick: impl Fn(&Residues) -> u64) -> Integer {
        let residues: Vec<_> = self.images.iter().map(|image| Packed::of_integers(&[pick(image)])).collect();
        self.crt.combine(&residues, 1, &self.weights).swap_remove(0)
    }

    /// The residue of least absolute value of `value` times `scale`.
    pub(super) fn times(&self, value: &Integer, scale: &Natural) -> Integer {
        let size = value.unsigned_abs_ref() * scale % self.modulus();
        let rest = self.modulus() - &size;
        Integer::from_sign_and_abs((*value >= 0) == (size < rest), size.min(rest))
    }

    /// The fraction that is congruent to `residue` and clearly shorter than the modulus.
    pub(super) fn fraction(&self, residue: Integer) -> Option<Rational> {
        let room = self.modulus().significant_bits().checked_sub(SPARE_BITS)?;
        if residue.significant_bits() <= room {
            return Some(residue.into());
        }
        let residue = Natural::try_from(residue.mod_op(Integer::from(self.modulus()))).ok()?;
        [SMALL_DENOMINATOR_BITS.min(room / 2), room / 2].into_iter().find_map(|denominator_bits| {
            let [top, bottom] =
                [room - denominator_bits, denominator_bits].map(|bits| Natural::from(1u32) << bits);
            Rational::reconstruct_with_bounds_ref(&residue, self.modulus(), &top, &bottom)
        })
    }

    /// The values in `range` as integers over a common denominator, of which `denominator` is a factor.
    ///
    /// Multiplying the residues by what is known of the denominator spares a rational reconstruction
    /// and a gcd for nearly every value.
    pub(super) fn numerators(
        &self,
        range: std::ops::Range<usize>,
        mut denominator: Natural,
        budget: &Budget,
    ) -> Result<Option<(Vec<Integer>, Natural)>> {
        let weights = self.crt.weights(&denominator);
        let cost = self.images.len().saturating_mul(self.images.len() / 4 + 16);
        let combine = |group: usize| {
            let start = range.start + group * LANES;
            let group = start..range.end.min(start + LANES);
            budget.spend(cost.saturating_mul(group.len()))?;
            let residues: Vec<_> =
                self.images.iter().map(|image| Packed::of_integers(&image.values[group.clone()])).collect();
            Ok(if residues.iter().all(|residues| residues.occupied() == 0) {
                vec![Integer::from(0); group.len()]
            } else {
                self.crt.combine(&residues, group.len(), &weights)
            })
        };
        let groups = map_small_tasks(
            range.len().div_ceil(LANES),
            range.len().saturating_mul(cost) >= PARALLEL_WORK,
            combine,
        )?;
        let mut numerators = Vec::with_capacity(range.len());
        groups.into_iter().for_each(|group| numerators.extend(group));

        let modulus = self.modulus();
        let is_long = |n: &Integer| n.significant_bits() + SPARE_BITS > modulus.significant_bits();
        while let Some(long) = numerators.iter().find(|n| is_long(n)) {
            let Some(missing) = self.fraction(long.clone()).map(Rational::into_denominator) else {
                return Ok(None);
            };
            denominator *= &missing;
            if missing == 1u32 || denominator.significant_bits() > modulus.significant_bits() {
                return Ok(None);
            }
            for numerator in &mut numerators {
                budget.spend(cost)?;
                *numerator = self.times(numerator, &missing);
            }
        }
        Ok(Some((numerators, denominator)))
    }
}
