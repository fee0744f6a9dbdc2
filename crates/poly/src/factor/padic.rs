//! Hensel lifting of all factors at once, a machine word of p-adic digits at a time.

use crate::internal::methods::*;
use luroth_arith::internal::Univariate;
use luroth_arith::{Budget, Error, ErrorKind, Field, Integer, PrimeField, Result};
use malachite::base::num::arithmetic::traits::{BalancedMod, DivExact, Mod};
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial as _;
use malachite::integer_polynomial::IntegerPolynomial;

/// With digits below this, 2²⁴ products of two add up in 128 bits.
const DIGIT_LIMIT: u64 = 1 << 52;

/// Monic factors whose product, times the leading coefficient of `f`, is `f` modulo `modulus`.
pub(super) struct Lifted<'a> {
    pub(super) f: &'a [Integer],
    pub(super) factors: Vec<Vec<Integer>>,
    pub(super) modulus: Integer,
    /// The power of p that the next step gains, and the greatest that a step can gain.
    digit: u64,
    full_digit: u64,
    residues: Vec<Residue>,
    budget: &'a Budget,
}

/// What the correction of one factor takes, modulo the digit.
struct Residue {
    factor: Vec<u64>,
    /// The inverse of its cofactor in `f`, modulo the factor.
    inverse: Vec<u64>,
}

impl<'a> Lifted<'a> {
    /// From the factors modulo a prime that keeps `f` square-free and of its degree.
    pub(super) fn new(
        f: &'a [Integer],
        field: &PrimeField,
        factors: Vec<Vec<u64>>,
        budget: &'a Budget,
    ) -> Result<Self> {
        let (polynomials, prime) = (Univariate::new(field, budget), field.characteristic());
        let (image, mut residues) = (residues_of(f, prime), Vec::new());
        for factor in factors {
            let (cofactor, remainder) = polynomials.divide(image.clone(), &factor)?;
            debug_assert!(remainder.is_empty());
            let inverse = polynomials.inverse_mod(&cofactor, &factor)?;
            let inverse =
                inverse.ok_or_else(|| Error::new(ErrorKind::Internal, "modular factors are not coprime"))?;
            residues.push(Residue { factor, inverse });
        }
        let factors =
            residues.iter().map(|residue| residue.factor.iter().map(|&c| c.into()).collect()).collect();
        let full_digit = prime.pow(DIGIT_LIMIT.ilog(prime));
        Ok(Self { f, factors, modulus: prime.into(), digit: prime, full_digit, residues, budget })
    }

    /// Lifts until the modulus exceeds 2 to the power `bits`.
    pub(super) fn lift_to(&mut self, bits: u64) -> Result<()> {
        let _memory =
            self.budget.reserve::<u64>((8 * self.f.len()).saturating_mul(bits as usize / 64 + 4))?;
        let (all, leading): (Vec<usize>, _) = ((0..self.factors.len()).collect(), &self.f[self.f.len() - 1]);
        while self.modulus.significant_bits() <= bits + 1 {
            let next = &self.modulus * Integer::from(self.digit);
            let product = self.product(&all, &next)?;
            let error = self.f.iter().zip(product).map(|(a, b)| (a - b * leading).div_exact(&self.modulus));
            let error = residues_of(&error.collect::<Vec<_>>(), self.digit);
            let words = Words { modulus: self.digit, budget: self.budget };
            for (factor, Residue { factor: residue, inverse }) in self.factors.iter_mut().zip(&self.residues)
            {
                let step = words.mul_mod(&words.remainder(&error, residue)?, inverse, residue)?;
                factor.iter_mut().zip(step).for_each(|(c, step)| *c += &self.modulus * Integer::from(step));
            }
            self.modulus = next;
            if self.digit < self.full_digit {
                self.widen_digit()?;
            }
        }
        Ok(())
    }

    /// Doubles the precision of the inverses by Newton's iteration.
    fn widen_digit(&mut self) -> Result<()> {
        self.digit = self.digit.saturating_mul(self.digit).min(self.full_digit);
        let (words, image) =
            (Words { modulus: self.digit, budget: self.budget }, residues_of(self.f, self.digit));
        for (factor, Residue { factor: residue, inverse }) in self.factors.iter().zip(&mut self.residues) {
            *residue = residues_of(factor, self.digit);
            let cofactor = words.remainder(&words.quotient(&image, residue)?, residue)?;
            let mut correction = words.mul_mod(&cofactor, inverse, residue)?;
            correction.iter_mut().for_each(|c| *c = (self.digit - *c) % self.digit);
            correction[0] = (correction[0] + 2) % self.digit;
            *inverse = words.mul_mod(inverse, &correction, residue)?;
        }
        Ok(())
    }

    /// A polynomial that is congruent to the product of some factors, of which there is at least one.
    pub(super) fn product(&self, indices: &[usize], modulus: &Integer) -> Result<Vec<Integer>> {
        if let [only] = indices {
            return Ok(self.factors[*only].clone());
        }
        let (left, right) = indices.split_at(indices.len() / 2);
        let mut product = multiply(self.product(left, modulus)?, self.product(right, modulus)?);
        for c in &mut product {
            self.budget.spend(modulus.significant_bits() as usize)?;
            *c = (&*c).balanced_mod(modulus);
        }
        Ok(product)
    }
}

fn multiply(f: Vec<Integer>, g: Vec<Integer>) -> Vec<Integer> {
    let [f, g] = [f, g].map(IntegerPolynomial::from_coefficients_asc);
    (f * g).into_coefficients_asc()
}

pub(super) fn residues_of(f: &[Integer], modulus: u64) -> Vec<u64> {
    let modulus = Integer::from(modulus);
    f.iter().map(|c| u64::wrapping_from(&c.mod_op(&modulus))).collect()
}

/// Dense polynomials modulo a word that need not be prime. Leading zeros are kept.
struct Words<'a> {
    modulus: u64,
    budget: &'a Budget,
}

impl Words<'_> {
    /// The coefficient of the power `k` in `f · g`.
    fn convolution(&self, f: &[u64], g: &[u64], k: usize) -> Result<u64> {
        let (low, high) = ((k + 1).saturating_sub(g.len()), f.len().min(k + 1));
        if low >= high {
            return Ok(0);
        }
        self.budget.spend(high - low + 8)?;
        let pairs = f[low..high].iter().zip(g[k + 1 - high..=k - low].iter().rev());
        Ok((pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>() % u128::from(self.modulus))
            as u64)
    }

    /// The coefficient of the power `k` in `f − quotient · g`, without the leading term of `g`.
    fn difference(&self, f: &[u64], quotient: &[u64], g: &[u64], k: usize) -> Result<u64> {
        let (own, taken) =
            (f.get(k).copied().unwrap_or(0), self.convolution(quotient, &g[..g.len() - 1], k)?);
        Ok(if own >= taken { own - taken } else { own + self.modulus - taken })
    }

    /// The quotient by a monic `g`.
    fn quotient(&self, f: &[u64], g: &[u64]) -> Result<Vec<u64>> {
        debug_assert_eq!(g.last(), Some(&1));
        let degree = g.len() - 1;
        let mut quotient = vec![0; f.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            quotient[k] = self.difference(f, &quotient, g, k + degree)?;
        }
        Ok(quotient)
    }

    fn remainder(&self, f: &[u64], g: &[u64]) -> Result<Vec<u64>> {
        let quotient = self.quotient(f, g)?;
        (0..g.len() - 1).map(|k| self.difference(f, &quotient, g, k)).collect()
    }

    fn mul_mod(&self, f: &[u64], g: &[u64], modulus: &[u64]) -> Result<Vec<u64>> {
        let product = (1..f.len() + g.len()).map(|k| self.convolution(f, g, k - 1));
        self.remainder(&product.try_vec()?, modulus)
    }
}
