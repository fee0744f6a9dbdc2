//! The common denominator of several fractions, from two thirds of the primes that one alone needs.
//!
//! The vectors (d, n₁, n₂, n₃) with nᵢ ≡ d·vᵢ form a lattice. The true one is its shortest once the
//! modulus has 4/3 of its length, where rational reconstruction needs twice. The basis is kept reduced
//! from prime to prime, so each step is a small reduction in floating point. Rounding can only delay a
//! find, which the caller checks on a fourth fraction.

use malachite::base::num::arithmetic::traits::{AddMulAssign, UnsignedAbs};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;

use crate::internal::methods::*;
use crate::{Arithmetic, Field, Integer, Natural, PrimeField};

/// The number of fractions, of which the first is left to the caller.
pub(super) const PROBES: usize = 4;
const SIZE: usize = PROBES;

/// A reduction takes about 60 steps; one that takes this many has lost its precision.
const MOST_STEPS: usize = 600;

type Square = [[f64; SIZE]; SIZE];

#[derive(Debug)]
pub(super) struct Search {
    rows: [[Integer; SIZE]; SIZE],
    /// How many primes it has seen.
    pub(super) primes: usize,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            rows: std::array::from_fn(|i| std::array::from_fn(|j| Integer::from(u8::from(i == j)))),
            primes: 0,
        }
    }
}

impl Search {
    pub(super) fn denominator(&self) -> Option<Natural> {
        Some((&self.rows[0][0]).unsigned_abs()).filter(|d| *d != 0u32)
    }

    pub(super) fn add_prime(&mut self, field: &PrimeField, values: &[u64; PROBES]) {
        self.primes += 1;
        let reduce = |n: &Integer| {
            let size = field.reduce_natural(n.unsigned_abs_ref());
            if *n < 0 { field.neg(&size) } else { size }
        };
        let defect = |row: &[Integer; SIZE]| {
            let denominator = reduce(&row[0]);
            std::array::from_fn(|i| field.sub(&reduce(&row[i + 1]), &field.mul(&denominator, &values[i + 1])))
        };
        if defect(&self.rows[0]) == [0; SIZE - 1] {
            return;
        }

        // The combinations of the rows that have no defect are the multiples of a vector of minors.
        let defects: [[u64; SIZE - 1]; SIZE] = self.rows.each_ref().map(defect);
        let kernel: [u64; SIZE] = std::array::from_fn(|i| {
            let [a, b, c] = [1, 2, 3].map(|step| &defects[(i + step) % SIZE]);
            let cross = [1, 2, 0]
                .map(|j| field.sub(&field.mul(&b[j], &c[(j + 1) % 3]), &field.mul(&b[(j + 1) % 3], &c[j])));
            if i % 2 == 0 { field.dot(a, &cross) } else { field.neg(&field.dot(a, &cross)) }
        });
        let Some(scale) = field.inverse(&kernel[0]) else { return };
        let mut change: Square = std::array::from_fn(|i| {
            std::array::from_fn(|j| if i == j { field.characteristic() as f64 } else { 0.0 })
        });
        change[0] = kernel.map(|entry| field.mul(&entry, &scale) as f64);

        let shift =
            self.rows.iter().flatten().map(|n| n.significant_bits()).max().unwrap_or(0).saturating_sub(200);
        reduce_change(
            &mut change,
            &self
                .rows
                .each_ref()
                .map(|row| row.each_ref().map(|n| f64::rounding_from(&(n >> shift), RoundingMode::Down).0)),
        );
        self.rows = change.map(|weights| {
            std::array::from_fn(|j| {
                let mut sum = Integer::from(0);
                self.rows
                    .iter()
                    .zip(weights)
                    .for_each(|(row, weight)| sum.add_mul_assign(&row[j], Integer::from(weight as i64)));
                sum
            })
        });
    }
}

fn dot(a: &[f64; SIZE], b: &[f64; SIZE]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// LLL-reduces the rows of `change · basis` by integer operations on `change`, which stay exact.
fn reduce_change(change: &mut Square, basis: &Square) {
    let (mut orthogonal, mut lengths, mut k) = ([[0.0; SIZE]; SIZE], [0.0; SIZE], 0);
    for _ in 0..MOST_STEPS {
        if k == SIZE {
            return;
        }
        let mut vector: [f64; SIZE] =
            std::array::from_fn(|j| (0..SIZE).map(|i| change[k][i] * basis[i][j]).sum());
        let mut shares = [0.0; SIZE];
        for j in 0..k {
            shares[j] = dot(&vector, &orthogonal[j]) / lengths[j];
            vector.iter_mut().zip(orthogonal[j]).for_each(|(x, y)| *x -= shares[j] * y);
        }
        if let Some(j) = (0..k).rfind(|&j| shares[j].abs() > 0.6) {
            let multiple = (shares[j] + 0.5f64.copysign(shares[j])) as i64 as f64;
            let source = change[j];
            if source.iter().any(|entry| (multiple * entry).abs() > 4e15) {
                return;
            }
            change[k].iter_mut().zip(source).for_each(|(x, y)| *x -= multiple * y);
            continue;
        }
        (orthogonal[k], lengths[k]) = (vector, dot(&vector, &vector));
        if k > 0 && lengths[k] < (0.75 - shares[k - 1] * shares[k - 1]) * lengths[k - 1] {
            change.swap(k - 1, k);
            k -= 1;
        } else {
            k += 1;
        }
    }
}
