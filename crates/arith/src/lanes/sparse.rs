//! Kernels for sparse rows.

use std::sync::Arc;
use std::sync::atomic::AtomicU8;

use fearless_simd::Simd;

use super::vector::Modulus;
use super::{InstructionSet, LANES, Lanes, PRIME_BITS, Packed, Shared, require_rounding_to_nearest};
use crate::{Field, PrimeField};

impl Packed {
    /// One bit for each lane that is not zero.
    #[inline]
    pub fn occupied(&self) -> u8 {
        // Without its sign bit a zero has no bits at all.
        if self.0.iter().fold(0, |bits, value| bits | value.to_bits()) << 1 == 0 {
            return 0;
        }
        (0..LANES).fold(0, |mask, lane| mask | u8::from(self.0[lane] != 0.0) << lane)
    }
}

impl Lanes {
    /// One prime in all lanes, so that each can hold another row of a matrix. Any prime of at most
    /// 48 bits will do, if the thread rounds to nearest.
    pub fn repeated(field: PrimeField) -> Option<Self> {
        let prime = field.characteristic();
        let inverting_bits = std::array::from_fn(|bit| Packed([((prime - 2) >> bit & 1) as f64; LANES]));
        let shared =
            Shared { fields: [field; LANES], roots: [0; LANES], inverting_bits, dead: AtomicU8::new(0) };
        (prime >> PRIME_BITS == 0 && require_rounding_to_nearest().is_ok()).then(|| Self {
            minus_primes: Packed([-(prime as f64); LANES]),
            reciprocals: Packed([1.0 / prime as f64; LANES]),
            instructions: InstructionSet::detect(),
            shared: Arc::new(shared),
        })
    }

    /// Puts a residue into one lane.
    #[inline]
    pub fn set_lane(&self, target: &mut Packed, lane: usize, residue: u64) {
        let (value, minus_prime) = (residue as i64 as f64, self.minus_primes.0[lane]);
        target.0[lane] = if 2.0 * value > -minus_prime { value + minus_prime } else { value };
    }

    /// `target[columns[i]] += factor · source[i]`.
    pub fn add_scaled_at(&self, target: &mut [Packed], columns: &[u32], factor: &Packed, source: &[Packed]) {
        vectorized!(self.add_scaled_at(target, columns, factor, source));
    }

    /// The same for [`repeated`](Self::repeated) lanes, with each residue of `source` in all lanes.
    pub fn add_spread_at(&self, target: &mut [Packed], columns: &[u32], factor: &Packed, source: &[u64]) {
        vectorized!(self.add_spread_at(target, columns, factor, source));
    }
}

impl<S: Simd> Modulus<S> {
    #[inline(always)]
    fn add_scaled_at(self, target: &mut [Packed], columns: &[u32], factor: &Packed, source: &[Packed]) {
        for (&column, entry) in columns.iter().zip(source) {
            self.add_product(&mut target[column as usize], factor, entry);
        }
    }

    #[inline(always)]
    fn add_spread_at(self, target: &mut [Packed], columns: &[u32], factor: &Packed, source: &[u64]) {
        for (&column, &entry) in columns.iter().zip(source) {
            self.add_product(&mut target[column as usize], factor, &Packed([entry as i64 as f64; LANES]));
        }
    }
}
