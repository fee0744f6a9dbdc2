//! Exact sums of multiples of long numbers, eight at a time: the work of Chinese remaindering and of a change of base.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::vector::{Modulus, PRODUCTS_PER_REDUCTION, Sum, TO_HIGH_PART, TO_INTEGER};
use super::{InstructionSet, LANES, PRIME_BITS, Packed};

/// Some numbers, by their digits in any base up to 2⁴⁷.
#[derive(Debug, Default)]
pub(crate) struct Multiples {
    count: usize,
    places: Vec<TwoPlaces>,
}

/// Two neighbouring digits of each number, from the first that is so long.
#[derive(Debug)]
struct TwoPlaces {
    first: usize,
    digits: Vec<[f64; 2]>,
}

/// One place of eight sums, before carrying.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    high: [i64; LANES],
    low: [i64; LANES],
}

impl Place {
    #[inline]
    pub(crate) fn of(&self, lane: usize) -> i128 {
        (i128::from(self.high[lane]) << PRIME_BITS) + i128::from(self.low[lane])
    }

    /// A float with a fixed exponent holds an integer in its bits.
    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, sum: Sum<S>) {
        let (high, low) =
            (sum.shifted_high.to_array(), (sum.low + f64x8::splat(simd, TO_INTEGER)).to_array());
        for lane in 0..LANES {
            self.high[lane] += high[lane].to_bits() as i64 - TO_HIGH_PART.to_bits() as i64;
            self.low[lane] += low[lane].to_bits() as i64 - TO_INTEGER.to_bits() as i64;
        }
    }
}

impl Multiples {
    /// The longest digit whose products with factors stay within a [`Sum`].
    pub(crate) const DIGIT_BITS: u32 = 47;

    /// Adds a number, the lowest digit first. There may be some thousands.
    pub(crate) fn push(&mut self, digits: &[u64]) {
        debug_assert!(digits.iter().all(|digit| digit >> Self::DIGIT_BITS == 0) && self.count < 1 << 14);
        while 2 * self.places.len() < digits.len() {
            self.places.push(TwoPlaces { first: self.count, digits: Vec::new() });
        }
        let digit = |place: usize| digits.get(place).map_or(0.0, |&digit| digit as i64 as f64);
        for (index, places) in self.places.iter_mut().enumerate() {
            places.digits.push([digit(2 * index), digit(2 * index + 1)]);
        }
        self.count += 1;
    }

    /// In each lane, the sum of the first numbers times `factors`, which are integers of at most 48 bits.
    pub(crate) fn sums(&self, factors: &[Packed]) -> Vec<Place> {
        let used = self.places.partition_point(|places| places.first < factors.len());
        let mut sums = vec![[Place::default(); 2]; used];
        on_instruction_set!(InstructionSet::detect(), simd => add_multiples(simd, &mut sums, &self.places, factors));
        sums.into_flattened()
    }
}

#[inline(always)]
fn add_multiples<S: Simd>(simd: S, totals: &mut [[Place; 2]], places: &[TwoPlaces], factors: &[Packed]) {
    for (total, places) in totals.iter_mut().zip(places) {
        let factors = factors[places.first..].chunks(PRODUCTS_PER_REDUCTION);
        for (factors, digits) in factors.zip(places.digits.chunks(PRODUCTS_PER_REDUCTION)) {
            let mut sums = [Sum::starting_at(simd, f64x8::splat(simd, 0.0)); 2];
            for (factor, digits) in factors.iter().zip(digits) {
                let factor = f64x8::load_array_ref(simd, &factor.0);
                sums[0].add_product(factor, f64x8::splat(simd, digits[0]));
                sums[1].add_product(factor, f64x8::splat(simd, digits[1]));
            }
            total[0].add(simd, sums[0]);
            total[1].add(simd, sums[1]);
        }
    }
}

impl Packed {
    /// Up to eight integers of at most 48 bits.
    #[inline]
    pub(crate) fn of_integers(integers: &[u64]) -> Self {
        let mut packed = Self::ZERO;
        match integers.first_chunk::<LANES>() {
            Some(all) => packed.0 = all.map(|n| n as i64 as f64),
            None => packed.0.iter_mut().zip(integers).for_each(|(lane, &n)| *lane = n as i64 as f64),
        }
        packed
    }

    /// Multiplies each of `residues` by its weight modulo its prime, and gives the integer nearest to minus the sum of each
    /// result over its prime.
    pub(crate) fn weigh(residues: &mut [Self], primes_and_weights: &[[f64; 2]]) -> Self {
        on_instruction_set!(InstructionSet::detect(), simd => weigh(simd, residues, primes_and_weights))
    }
}

#[inline(always)]
fn weigh<S: Simd>(simd: S, residues: &mut [Packed], primes_and_weights: &[[f64; 2]]) -> Packed {
    let (mut shares, to_integer) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, TO_INTEGER));
    for (residue, &[prime, weight]) in residues.iter_mut().zip(primes_and_weights) {
        let modulus = Modulus::repeated(simd, prime);
        let product = modulus.product(modulus.load(residue), modulus.splat(weight));
        shares += modulus.share(product);
        residue.0 = product.to_array();
    }
    Packed((to_integer - (shares + to_integer)).to_array())
}
