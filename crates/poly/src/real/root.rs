//! A real algebraic number, refined on demand by secants (Abbott, "Quadratic interval refinement for real
//! roots").

use std::cmp::Ordering;
use std::sync::Arc;

use luroth_arith::{Budget, Integer, Rational, Result};
use malachite::base::num::arithmetic::traits::Sign;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use super::dense::{Dense, dense, sign_at, sparse, value_at};
use super::interval::Interval;
use super::plane::{linear_factor, plane};
use crate::Polynomial;

/// Results are enclosed to 2^−`ACCURACY`.
pub const ACCURACY: u64 = 80;

/// A real algebraic number.
#[derive(Clone, Debug)]
pub enum Root {
    /// One that is known to be rational.
    Rational(Rational),
    /// Any other.
    Isolated(IsolatingInterval),
}

/// The only root of a square-free polynomial between `index` / 2^`bits` and (`index` + 1) / 2^`bits`.
#[derive(Clone, Debug)]
pub struct IsolatingInterval {
    polynomial: Arc<Dense>,
    index: Integer,
    bits: u64,
    /// The polynomial's sign just below the root.
    below: Ordering,
    /// The bits that the next secant tries to gain.
    gain: u64,
}

/// The simplest number strictly between two, or their common value.
pub(super) fn between(low: &Rational, high: &Rational) -> Rational {
    debug_assert!(low <= high);
    if low < high { Rational::simplest_rational_in_open_interval(low, high) } else { low.clone() }
}

/// The fraction with a denominator below 2³² within bounds that are too close to hold two. It is only a
/// guess at the number that they enclose.
pub fn small_fraction([low, high]: &[Rational; 2]) -> Option<Rational> {
    let is_small = |value: &Rational| *value.denominator_ref() <= u32::MAX;
    [low.clone(), high.clone(), between(low, high)].into_iter().find(is_small)
}

impl IsolatingInterval {
    pub(super) fn new(polynomial: Arc<Dense>, index: Integer, bits: u64, below: Ordering) -> Self {
        debug_assert!(below.is_ne());
        Self { polynomial, index, bits, below, gain: 2 }
    }

    /// Cuts the interval into 2^`gain` cells, and moves to the one that the secant points at if the sign
    /// changes across it. Gives the root if it happens to hit it.
    fn secant_step(&mut self, budget: &Budget) -> Result<Option<Rational>> {
        debug_assert!(self.gain > 0, "a step of one bit is a bisection, and never fails");
        let (bits, start) = (self.bits + self.gain, &self.index << self.gain);
        let (one, cells) = (Integer::from(1), Integer::from(1) << self.gain);
        let value = |offset: &Integer| value_at(&self.polynomial, &(&start + offset), bits, budget);
        let (first, last) = (value(&Integer::from(0))?, value(&cells)?);
        let secant = if first == last { &cells >> 1u32 } else { (&first << self.gain) / (&first - last) };
        let guess = secant.clamp(one.clone(), &cells - &one);
        let at_guess = value(&guess)?.sign();
        let other = if at_guess == self.below { &guess + one } else { &guess - one };
        // An end may be another root, so its sign is taken from just inside.
        let is_end = other == 0 || other == cells;
        let at_other = if is_end { at_guess.reverse() } else { value(&other)?.sign() };
        if at_guess.is_eq() || at_other.is_eq() {
            return Ok(Some(Rational::from(start + if at_guess.is_eq() { guess } else { other }) >> bits));
        }
        if at_guess == at_other {
            self.gain /= 2;
        } else {
            (self.index, self.bits, self.gain) = (start + guess.min(other), bits, 2 * self.gain);
        }
        Ok(None)
    }
}

impl Root {
    /// Refined to [`ACCURACY`] and until neither bound is a root, and recognized if it is a small fraction.
    pub(super) fn settled(mut self, budget: &Budget) -> Result<Self> {
        self.refine(ACCURACY, budget)?;
        while let Self::Isolated(IsolatingInterval { polynomial, bits, .. }) = &self {
            let is_root = |at: &Rational| sign_at(polynomial, at, budget).map(Ordering::is_eq);
            let bounds = self.bounds();
            if !is_root(&bounds[0])? && !is_root(&bounds[1])? {
                return Ok(match small_fraction(&bounds) {
                    Some(fraction) if is_root(&fraction)? => Self::Rational(fraction),
                    _ => self,
                });
            }
            self.refine(2 * bits, budget)?;
        }
        Ok(self)
    }

    fn refine(&mut self, bits: u64, budget: &Budget) -> Result<()> {
        while let Self::Isolated(interval) = self
            && interval.bits < bits
        {
            interval.gain = interval.gain.min(bits - interval.bits);
            if let Some(value) = interval.secant_step(budget)? {
                *self = Self::Rational(value);
            }
        }
        Ok(())
    }

    /// A lower and an upper bound, which are equal if it is known to be rational.
    pub fn bounds(&self) -> [Rational; 2] {
        match self {
            Self::Rational(value) => [value.clone(), value.clone()],
            Self::Isolated(IsolatingInterval { index, bits, .. }) => {
                [0, 1].map(|end| Rational::from(index + Integer::from(end)) >> *bits)
            }
        }
    }

    /// An interval of one or two steps of 2^−`bits`.
    pub(super) fn enclose(&mut self, bits: u64, budget: &Budget) -> Result<Interval> {
        self.refine(bits, budget)?;
        Ok(Interval::new(self.bounds().each_ref(), bits))
    }

    /// Whether a polynomial in s vanishes here. If so, their gcd defines the root from now on.
    pub fn is_root_of(&mut self, f: &Polynomial, budget: &Budget) -> Result<bool> {
        let (bounds, coefficients) = (self.bounds(), dense(f, budget)?);
        let Self::Isolated(interval) = self else {
            return Ok(sign_at(&coefficients, &bounds[0], budget)?.is_eq());
        };
        let values = Interval::new(bounds.each_ref(), interval.bits).image(&coefficients, budget)?;
        if let Some(sign) = values.sign() {
            return Ok(sign.is_eq());
        }
        // The gcd has no root in the interval but this one, which is simple.
        let common = dense(&sparse(&interval.polynomial).gcd(f, budget)?, budget)?;
        let (below, above) = (sign_at(&common, &bounds[0], budget)?, sign_at(&common, &bounds[1], budget)?);
        debug_assert!(below.is_ne() && above.is_ne());
        if below == above {
            return Ok(false);
        }
        (interval.polynomial, interval.below) = (Arc::new(common), below);
        Ok(true)
    }

    /// How another number compares with this one, given the sign at that number of any polynomial in s.
    pub fn order_of(&self, mut sign: impl FnMut(&Polynomial) -> Result<Ordering>) -> Result<Ordering> {
        let [low, high] = self.bounds().map(|end| linear_factor(plane(), 0, &end));
        let Self::Isolated(interval) = self else { return sign(&low) };
        if sign(&low)?.is_le() {
            return Ok(Ordering::Less);
        } else if sign(&high)?.is_ge() {
            return Ok(Ordering::Greater);
        }
        let sign = sign(&sparse(&interval.polynomial))?;
        Ok(if interval.below.is_lt() { sign } else { sign.reverse() })
    }

    pub(super) fn exceeds(&self, value: &Rational, budget: &Budget) -> Result<bool> {
        Ok(self.order_of(|f| sign_at(&dense(f, budget)?, value, budget))?.is_lt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::real::plane::parsed;

    /// For a polynomial with one root between 1/2 and 1.
    fn upper_half(text: &str, below: Ordering) -> IsolatingInterval {
        let polynomial = dense(&parsed(text), &Budget::default()).unwrap();
        IsolatingInterval::new(Arc::new(polynomial), Integer::from(1), 1, below)
    }

    fn settled(text: &str, below: Ordering) -> Root {
        Root::Isolated(upper_half(text, below)).settled(&Budget::default()).unwrap()
    }

    #[test]
    fn a_secant_that_misses_is_refused() {
        // The root is near 0.94, and the secant meets the axis near 0.5.
        let mut interval = upper_half("50*s^64 - 1", Ordering::Less);
        assert_eq!(interval.secant_step(&Budget::default()).unwrap(), None);
        assert_eq!((interval.index, interval.bits, interval.gain), (Integer::from(1), 1, 1));
    }

    #[test]
    fn a_small_fraction_beside_the_root_is_refused() {
        let (two_thirds, near) =
            (Rational::from_signeds(2, 3), settled("9*s^2 - 4 - 1/2^200", Ordering::Less));
        assert_eq!(small_fraction(&near.bounds()).as_ref(), Some(&two_thirds));
        assert!(matches!(near, Root::Isolated(_)) && near.exceeds(&two_thirds, &Budget::default()).unwrap());
        assert!(matches!(settled("9*s^2 - 4", Ordering::Less), Root::Rational(value) if value == two_thirds));
    }

    #[test]
    fn a_bound_that_is_another_root_is_refused() {
        let root = settled("(2*s - 1)*(4*s^2 - 1 - 1/2^200)", Ordering::Less);
        assert!(root.bounds()[0] > Rational::from_signeds(1, 2));
    }

    #[test]
    fn a_polynomial_that_nearly_vanishes_is_refused() {
        let mut root = settled("(2*s^2 - 1)*(5*s^2 - 1)", Ordering::Less);
        let mut is_root_of = |text| root.is_root_of(&parsed(text), &Budget::default()).unwrap();
        assert!(!is_root_of("2*s^2 - 1 + 1/2^200"));
        assert!(!is_root_of("(5*s^2 - 1)*(2*s^2 - 1 + 1/2^200)"));
        assert!(is_root_of("(1 - 2*s^2)^2*(s - 7)"));
    }

    #[test]
    fn numbers_within_the_bounds_are_ordered() {
        let budget = Budget::default();
        for root in [settled("2*s^2 - 1", Ordering::Less), settled("1 - 2*s^2", Ordering::Greater)] {
            let [below, above] = root.clone().enclose(300, &budget).unwrap().bounds();
            assert!(root.exceeds(&below, &budget).unwrap() && !root.exceeds(&above, &budget).unwrap());
        }
    }
}
