//! Intervals in fixed point, rounded outwards.

use std::cmp::Ordering;

use luroth_arith::{Budget, Integer, Rational, Result};
use malachite::base::num::arithmetic::traits::{DivRound, ShrRound, Sign};
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor};

use super::dense::words;
use crate::Polynomial;
use crate::internal::methods::*;

/// From `low` / 2^`bits` to `high` / 2^`bits`. The operands of one operation have the same `bits`.
#[derive(Clone, Debug)]
pub struct Interval {
    low: Integer,
    high: Integer,
    bits: u64,
}

impl Interval {
    /// The least one that holds both ends.
    pub fn new([low, high]: [&Rational; 2], bits: u64) -> Self {
        debug_assert!(low <= high);
        let scaled = |value: &Rational, mode| {
            let numerator = Integer::from_sign_and_abs(*value >= 0u32, value.numerator_ref() << bits);
            numerator.div_round(Integer::from(value.denominator_ref()), mode).0
        };
        Self { low: scaled(low, Floor), high: scaled(high, Ceiling), bits }
    }

    pub(super) fn point(value: &Rational, bits: u64) -> Self {
        Self::new([value, value], bits)
    }

    /// Its ends.
    pub fn bounds(&self) -> [Rational; 2] {
        [&self.low, &self.high].map(|end| Rational::from(end) >> self.bits)
    }

    /// The sign of all its members, if they have one.
    pub fn sign(&self) -> Option<Ordering> {
        (self.low.sign() == self.high.sign()).then(|| self.low.sign())
    }

    /// Whether its width is at most 2^−`bits`.
    pub(super) fn is_within(&self, bits: u64) -> bool {
        (&self.high - &self.low) << bits <= Integer::from(1) << self.bits
    }

    /// The same interval in coarser steps.
    pub fn rounded(self, bits: u64) -> Self {
        let dropped = self.bits - bits;
        Self {
            low: self.low.shr_round(dropped, Floor).0,
            high: self.high.shr_round(dropped, Ceiling).0,
            bits,
        }
    }

    fn plus(self, other: &Self) -> Self {
        debug_assert_eq!(self.bits, other.bits);
        Self { low: self.low + &other.low, high: self.high + &other.high, bits: self.bits }
    }

    fn times(&self, other: &Self) -> Self {
        debug_assert_eq!(self.bits, other.bits);
        let (low, high) = if other.low >= 0 {
            let (for_low, for_high) = (self.low >= 0, self.high >= 0);
            (
                &self.low * if for_low { &other.low } else { &other.high },
                &self.high * if for_high { &other.high } else { &other.low },
            )
        } else {
            let (a, b) = (&self.low * &other.low, &self.high * &other.high);
            let (c, d) = (&self.low * &other.high, &self.high * &other.low);
            ((&a).min(&b).min(&c).min(&d).clone(), a.max(b).max(c).max(d))
        };
        Self { low, high, bits: 2 * self.bits }.rounded(self.bits)
    }

    /// The quotient, unless the divisor holds zero.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        debug_assert_eq!(self.bits, divisor.bits);
        divisor.sign().filter(|sign| sign.is_ne())?;
        let quotients = [&self.low, &self.high]
            .map(|end| [&divisor.low, &divisor.high].map(|by| (end << self.bits).div_round(by, Floor).0));
        let all = || quotients.iter().flatten();
        Some(Self { low: all().min()?.clone(), high: all().max()? + Integer::from(1), bits: self.bits })
    }

    /// The values on it of a polynomial in one variable.
    pub(super) fn image(&self, f: &[Integer], budget: &Budget) -> Result<Self> {
        let mut value = Self::point(&Rational::from(0), self.bits);
        for coefficient in f.iter().rev() {
            budget.spend(words(&value.high).saturating_mul(words(&self.high)))?;
            let exact = coefficient << self.bits;
            value = value.times(self);
            value.low += &exact;
            value.high += exact;
        }
        Ok(value)
    }

    /// The values of `f` on a box, which has a side for each variable up to the last that occurs.
    pub fn evaluate(f: &Polynomial, sides: &[Self], budget: &Budget) -> Result<Self> {
        debug_assert!(f.degrees().iter().skip(sides.len()).all(|&degree| degree == 0));
        let powers_of = |(variable, side): (usize, &Self)| {
            let powers = std::iter::successors(Some(side.clone()), |power| Some(power.times(side)));
            powers.take(f.degree_in(variable) as usize).collect::<Vec<_>>()
        };
        let powers: Vec<_> = sides.iter().enumerate().map(powers_of).collect();
        let mut sum = Self::point(&Rational::from(0), sides[0].bits);
        for (monomial, coefficient) in f.terms() {
            let mut term = Self::point(coefficient, sum.bits);
            for (&exponent, powers) in monomial.iter().zip(&powers).filter(|(exponent, _)| **exponent > 0) {
                budget.spend(words(&term.high).saturating_mul(words(&powers[0].high)))?;
                term = term.times(&powers[exponent as usize - 1]);
            }
            sum = sum.plus(&term);
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::real::plane::parsed;

    /// So few bits that any rounding in the wrong direction shows.
    const BITS: u64 = 3;

    fn sevenths([low, high]: [i32; 2]) -> (Interval, [Rational; 2]) {
        let ends = [low, high].map(|end| Rational::from_signeds(end, 7));
        (Interval::new(ends.each_ref(), BITS), ends)
    }

    fn holds(interval: &Interval, value: &Rational) -> bool {
        let [low, high] = interval.bounds();
        low <= *value && *value <= high
    }

    #[test]
    fn every_operation_rounds_outwards() {
        let ranges =
            || (-9..9).step_by(2).flat_map(|low| [0, 1, 5].map(|width| sevenths([low, low + width])));
        let (budget, f) = (Budget::default(), parsed("s^3/3 - 2*s*t + t^2/5 - 1/7"));
        for ((a, a_ends), (b, b_ends)) in ranges().flat_map(|a| ranges().map(move |b| (a.clone(), b))) {
            assert!(a_ends.iter().all(|end| holds(&a, end)));
            for (x, y) in a.bounds().into_iter().flat_map(|x| b.bounds().map(|y| (x.clone(), y))) {
                assert!(holds(&a.times(&b), &(&x * &y)) && holds(&a.clone().rounded(1), &x));
                assert!(a.over(&b).is_none_or(|quotient| holds(&quotient, &(&x / &y))), "{b_ends:?}");
                let image = a.image(&[3, -5, 2].map(Integer::from), &budget).unwrap();
                assert!(holds(
                    &image,
                    &((&x * Rational::from(2) - Rational::from(5)) * &x + Rational::from(3))
                ));
                let value = Interval::evaluate(&f, &[a.clone(), b.clone()], &budget).unwrap();
                assert!(holds(&value, &f.evaluate(&[x, y], &budget).unwrap()));
            }
        }
    }

    #[test]
    fn an_interval_that_reaches_zero_has_no_sign_and_divides_nothing() {
        for ends in [[-1, 1], [0, 1], [-1, 0]] {
            let (interval, _) = sevenths(ends);
            assert!(interval.sign().is_none() && sevenths([1, 2]).0.over(&interval).is_none());
        }
        assert!(sevenths([1, 2]).0.over(&sevenths([0, 0]).0).is_none());
        assert!(sevenths([0, 7]).0.is_within(0) && !sevenths([0, 4]).0.is_within(1));
    }
}
