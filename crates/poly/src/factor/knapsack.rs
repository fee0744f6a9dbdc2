//! Recombination by lattice reduction (van Hoeij, "Factoring polynomials and the knapsack problem").
//!
//! The map g ↦ f·g′/g turns products into sums, and gives small coefficients if g is a factor over Z.
//! Each coefficient adds a column to a lattice in which the 0-1 vectors of true factors stay short.

use luroth_arith::internal::reduce_lattice;
use luroth_arith::{Budget, Integer, Result};
use malachite::base::num::arithmetic::traits::{BalancedMod, DivRound};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;

use super::floating::reduce_approximately;
use super::padic::Lifted;
use super::proof::rows_spanning_short_vectors;
use crate::internal::methods::*;

/// The leading bits of a coefficient that a column takes: few enough to reduce in floating point.
const FIRST_COLUMN_BITS: u64 = 40;

pub(super) struct Knapsack {
    /// The first `count` entries of a row are `unit` times the exponents of the modular factors.
    rows: Vec<Vec<Integer>>,
    count: usize,
    /// It also bounds each later entry of a true factor's vector, with the errors of rounding.
    unit: usize,
    /// The length of the coefficients of f·g′/g for a true factor g.
    coefficient_bits: u64,
    column_bits: u64,
}

impl Knapsack {
    pub(super) fn new(count: usize, coefficient_bits: u64) -> Self {
        let unit = count / 2 + 2;
        let row = |i| (0..count).map(|j| Integer::from(if i == j { unit } else { 0 })).collect();
        let rows = (0..count).map(row).collect();
        Self { rows, count, unit, coefficient_bits, column_bits: FIRST_COLUMN_BITS }
    }

    /// The precision that the next search needs.
    pub(super) fn bits_needed(&self) -> u64 {
        self.coefficient_bits + self.column_bits
    }

    /// Offers `accept` partitions of the modular factors in which no group can be split by a true
    /// factor. Gives `None` once all coefficients are used.
    pub(super) fn search<T>(
        &mut self,
        lifted: &Lifted<'_>,
        budget: &Budget,
        accept: impl Fn(Vec<Vec<usize>>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let f = lifted.f;
        debug_assert!(lifted.modulus.significant_bits() > self.bits_needed());
        let _memory = budget.reserve::<[Integer; 8]>(self.count.saturating_mul(self.count + f.len()))?;
        // The power sums of the roots of each factor, which are the coefficients of g′/g at infinity.
        let mut power_sums: Vec<Vec<Integer>> =
            lifted.factors.iter().map(|g| vec![(g.len() - 1).into()]).collect();
        let mut refused = Vec::new();
        for _ in 1..f.len() {
            let groups = self.groups();
            if groups.len() <= self.rows.len() && groups != refused {
                if let Some(answer) = accept(groups.clone())? {
                    return Ok(Some(answer));
                }
                refused = groups;
            }
            let column = self.next_column(lifted, &mut power_sums, budget)?;
            self.add_column(&column, budget)?;
        }
        self.column_bits *= 2;
        Ok(None)
    }

    /// For each modular factor g, the leading bits of the next coefficient of f·g′/g.
    fn next_column(
        &self,
        lifted: &Lifted<'_>,
        power_sums: &mut [Vec<Integer>],
        budget: &Budget,
    ) -> Result<Vec<Integer>> {
        let (f, modulus, mut column) = (lifted.f, &lifted.modulus, Vec::with_capacity(self.count));
        for (g, sums) in lifted.factors.iter().zip(power_sums) {
            budget.spend(sums.len().saturating_mul(self.coefficient_bits as usize))?;
            sums.push(next_power_sum(g, sums).balanced_mod(modulus));
            let coefficient: Integer = f.iter().rev().zip(sums.iter().rev()).map(|(a, b)| a * b).sum();
            let scaled = coefficient.balanced_mod(modulus) << self.column_bits;
            column.push(scaled.div_round(modulus, RoundingMode::Nearest).0);
        }
        Ok(column)
    }

    /// Extends the lattice by a column and by a row that wraps it around, unless the column tells nothing.
    fn add_column(&mut self, column: &[Integer], budget: &Budget) -> Result<()> {
        let period = Integer::from(1) << self.column_bits;
        let entry = |row: &Vec<Integer>| {
            (row.iter().zip(column).map(|(a, b)| a * b).sum::<Integer>() / Integer::from(self.unit))
                .balanced_mod(&period)
        };
        let entries: Vec<Integer> = self.rows.iter().map(entry).collect();
        let noise = Integer::from(1) << (self.column_bits / 3);
        if entries.iter().all(|entry| entry.unsigned_abs_ref() < noise.unsigned_abs_ref()) {
            return Ok(());
        }
        self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        let width = self.rows[0].len();
        let mut wrap = vec![Integer::from(0); width];
        wrap[width - 1] = period;
        self.rows.insert(0, wrap);
        self.drop_long_rows(budget)
    }

    /// Reduces the lattice, and drops the rows that are no part of a true factor's vector.
    fn drop_long_rows(&mut self, budget: &Budget) -> Result<()> {
        let longest = self.unit * self.unit * self.rows[0].len();
        if let Some(squares) = reduce_approximately(&mut self.rows, budget)? {
            // Dropping a row takes exact arithmetic, which waits until it is worth its price.
            let kept = squares.iter().rposition(|&square| square <= longest as f64).unwrap_or(0) + 1;
            let may_be_done =
                kept < self.count && equal_columns(&self.rows[..kept], self.count).len() <= kept;
            if 4 * kept > 3 * squares.len() && !may_be_done {
                return Ok(());
            }
        }
        let determinants = reduce_lattice(&mut self.rows, budget)?;
        self.rows.truncate(rows_spanning_short_vectors(&determinants, &longest.into())?);
        Ok(())
    }

    fn groups(&self) -> Vec<Vec<usize>> {
        equal_columns(&self.rows, self.count)
    }
}

/// Newton's identity for the roots of a monic `g`, whose earlier power `sums` start with the zeroth.
fn next_power_sum(g: &[Integer], sums: &[Integer]) -> Integer {
    let (k, lower) = (sums.len(), g.iter().rev().skip(1));
    let sum: Integer = lower.clone().zip(sums[1..].iter().rev()).map(|(a, b)| a * b).sum();
    -(sum + lower.clone().nth(k - 1).map_or(0.into(), |c| c * Integer::from(k)))
}

/// The first `count` indices, grouped where no row tells them apart.
pub(super) fn equal_columns<T: PartialEq>(rows: &[Vec<T>], count: usize) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for i in 0..count {
        match groups.iter_mut().find(|group| rows.iter().all(|row| row[group[0]] == row[i])) {
            Some(group) => group.push(i),
            None => groups.push(vec![i]),
        }
    }
    groups
}
