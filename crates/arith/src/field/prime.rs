//! The fields Z/p for word-sized primes.

use std::borrow::Cow;

use easy_ext::ext;
use malachite::base::num::arithmetic::traits::{ModInverse, ModMulPrecomputed};
use malachite::base::num::factorization::traits::IsPrime;

use super::{Arithmetic, Field, sealed::Sealed};
use crate::internal::methods::*;
use crate::random::Random;
use crate::{Error, ErrorKind, Natural, Rational, Result};

/// The field Z/p for a prime p below 2⁶³. Its elements are the `u64`s below p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField {
    prime: u64,
    reciprocal: u64,
}

impl PrimeField {
    /// The integers modulo `prime`.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidArgument`] unless `prime` is a prime below 2⁶³.
    pub fn new(prime: u64) -> Result<Self> {
        Self::if_prime(prime).ok_or_else(|| {
            Error::new(ErrorKind::InvalidArgument, format!("{prime} is not a prime below 2^63"))
        })
    }

    fn if_prime(prime: u64) -> Option<Self> {
        (prime < 1 << 63 && prime.is_prime()).then(|| Self::of_known_prime(prime))
    }

    pub(crate) fn of_known_prime(prime: u64) -> Self {
        Self { prime, reciprocal: u64::precompute_mod_mul_data(&prime) }
    }

    /// Brings a value below 2p under p.
    #[inline]
    fn fold(&self, value: u64) -> u64 {
        value.min(value.wrapping_sub(self.prime))
    }
}

/// Methods of [`PrimeField`] for Luroth's own crates.
#[ext(PrimeFieldInternals)]
#[doc(hidden)]
impl PrimeField
where
    Self: Sized,
{
    /// The field of a random prime with exactly `bits` bits, from 3 to 63. A long one is
    /// near the top of its range, where it carries the most.
    pub fn draw(random: &mut Random, bits: u32) -> Self {
        loop {
            let odd = (random.word() | if bits < 40 { 1 << 63 } else { 0xf << 60 }) >> (64 - bits) | 1;
            let has_small_factor =
                [3, 5, 7, 11, 13, 17, 19, 23, 29, 31].iter().any(|&q| odd > q && odd.is_multiple_of(q));
            if !has_small_factor && let Some(field) = Self::if_prime(odd) {
                return field;
            }
        }
    }

    /// `n` modulo p.
    pub fn reduce_natural(&self, n: &Natural) -> u64 {
        match u64::try_from(n) {
            Ok(word) => word % self.prime,
            Err(_) => u64::try_from(&(n % Natural::from(self.prime))).unwrap_or(0),
        }
    }

    /// `value` modulo p, or `None` if p divides its denominator.
    pub fn reduce(&self, value: &Rational) -> Option<u64> {
        let size = self.reduce_natural(value.numerator_ref());
        let numerator = if *value < 0u32 { self.neg(&size) } else { size };
        if *value.denominator_ref() == 1u32 {
            return Some(numerator);
        }
        self.div(&numerator, &self.reduce_natural(value.denominator_ref()))
    }
}

impl Sealed for PrimeField {}

impl Arithmetic for PrimeField {
    type Element = u64;

    #[inline]
    fn integer(&self, n: i64) -> u64 {
        n.rem_euclid(self.prime as i64) as u64
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a.wrapping_add(*b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a.wrapping_add(self.prime).wrapping_sub(*b))
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let reduced = |x: u64| if x < self.prime { x } else { x % self.prime };
        reduced(*a).mod_mul_precomputed(reduced(*b), self.prime, &self.reciprocal)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        Some(a % self.prime).filter(|&a| a != 0)?.mod_inverse(self.prime)
    }
}

impl Kernels<u64> for PrimeField {
    fn random(&self, random: &mut Random) -> u64 {
        random.below(self.prime)
    }

    /// Shoup's method: one division for the factor, then none for the entries.
    fn add_scaled(&self, target: &mut [u64], factor: &u64, source: &[u64]) {
        let ratio = (u128::from(*factor) << 64) / u128::from(self.prime);
        for (t, &s) in target.iter_mut().zip(source) {
            let quotient = ((u128::from(ratio as u64) * u128::from(s)) >> 64) as u64;
            let product = self.fold(factor.wrapping_mul(s).wrapping_sub(quotient.wrapping_mul(self.prime)));
            *t = self.add(t, &product);
        }
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        // Taking p·2⁶⁴ off the high word keeps the sum below 2¹²⁷ without a division.
        let sum = a.iter().zip(b).fold(0u128, |sum, (&x, &y)| {
            let sum = sum + u128::from(x) * u128::from(y);
            u128::from(self.fold((sum >> 64) as u64)) << 64 | u128::from(sum as u64)
        });
        (sum % u128::from(self.prime)) as u64
    }
}

impl Field for PrimeField {
    fn characteristic(&self) -> u64 {
        self.prime
    }

    fn try_rational(&self, value: Rational) -> Option<u64> {
        self.reduce(&value)
    }

    fn contains(&self, a: &u64) -> bool {
        *a < self.prime
    }
}

impl Coordinates<u64> for PrimeField {
    fn to_coordinates<'a>(&self, a: &'a u64) -> Cow<'a, [Rational]> {
        Cow::Owned(vec![Rational::from(*a)])
    }

    fn with_coordinates(&self, mut coordinates: impl Iterator<Item = Rational>) -> u64 {
        coordinates.next().and_then(|value| self.reduce(&value)).unwrap_or(0)
    }
}
