//! A real point of the plane with algebraic coordinates.

use std::cmp::Ordering;

use luroth_arith::{Budget, Rational, Result};

use super::interval::Interval;
use super::plane::{plane, swapped, variable};
use super::root::{ACCURACY, Root, small_fraction};
use crate::Polynomial;
use crate::internal::methods::*;

/// The precision of the first interval that is tried. It settles nearly all signs that are not zero.
const FIRST_BITS: u64 = 128;

/// A quotient of polynomials in s.
#[derive(Clone, Debug)]
pub(super) struct Quotient {
    pub(super) numerator: Polynomial,
    pub(super) denominator: Polynomial,
}

/// A point in rational univariate representation: both coordinates are functions of one root α.
#[derive(Clone, Debug)]
pub struct AlgebraicPoint {
    root: Root,
    /// s, as a polynomial in (α, t).
    first: Polynomial,
    /// t, as a function of α.
    second: Quotient,
    tightest: Option<Enclosure>,
}

/// A box around a point, whose sides are at most 2^−`bits` long.
#[derive(Clone, Debug)]
struct Enclosure {
    sides: [Interval; 2],
    bits: u64,
}

impl AlgebraicPoint {
    /// The denominator does not vanish at the root.
    pub(super) fn new(root: Root, first: Polynomial, second: Quotient) -> Self {
        Self { root, first, second, tightest: None }
    }

    /// The point whose coordinate `axis` is `root`, and whose other one is `level`.
    pub fn on_line(axis: usize, root: Root, level: &Rational) -> Self {
        let (own, level) = (variable(plane(), 0), plane().scalar(level.clone()));
        let (first, numerator) = if axis == 0 { (own, level) } else { (level, own) };
        Self::new(root, first, Quotient { numerator, denominator: plane().one() })
    }

    /// A box around it in steps of 2^−`bits`, a few steps wide.
    pub fn enclose(&mut self, bits: u64, budget: &Budget) -> Result<[Interval; 2]> {
        let mut working = bits + 64;
        loop {
            if let Some(known) = self.tightest.as_ref().filter(|known| known.bits >= bits) {
                return Ok(known.sides.clone().map(|side| side.rounded(bits)));
            }
            if let Some(sides) = self.coordinates_in_steps(working, budget)?
                && sides.iter().all(|side| side.is_within(bits))
            {
                self.tightest = Some(Enclosure { sides, bits });
            }
            working *= 2;
        }
    }

    /// The coordinates by interval arithmetic, unless it is too coarse to keep the denominator off zero.
    fn coordinates_in_steps(&mut self, bits: u64, budget: &Budget) -> Result<Option<[Interval; 2]>> {
        let (root, Quotient { numerator, denominator }) = (self.root.enclose(bits, budget)?, &self.second);
        let second = match &self.root {
            Root::Rational(root) => {
                let at = [root.clone(), Rational::from(0)];
                let value = numerator.evaluate(&at, budget)? / denominator.evaluate(&at, budget)?;
                Some(Interval::point(&value, bits))
            }
            Root::Isolated(_) => {
                let value = |f| Interval::evaluate(f, std::slice::from_ref(&root), budget);
                value(numerator)?.over(&value(denominator)?)
            }
        };
        let Some(second) = second else { return Ok(None) };
        Ok(Some([Interval::evaluate(&self.first, &[root, second.clone()], budget)?, second]))
    }

    /// The sign of a polynomial here.
    pub fn sign(&mut self, f: &Polynomial, budget: &Budget) -> Result<Ordering> {
        let mut bits = FIRST_BITS;
        loop {
            if let Some(sign) = Interval::evaluate(f, &self.enclose(bits, budget)?, budget)?.sign() {
                return Ok(sign);
            }
            // No interval shows a zero. Once that is ruled out, a fine enough one shows the sign.
            if bits == FIRST_BITS && self.is_zero_of(f, budget)? {
                return Ok(Ordering::Equal);
            }
            bits *= 2;
        }
    }

    /// Whether all these polynomials vanish here.
    pub fn satisfies(&mut self, equations: &[Polynomial], budget: &Budget) -> Result<bool> {
        for f in equations {
            if self.sign(f, budget)?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Decides by the numerator of `f` as a function of α.
    fn is_zero_of(&mut self, f: &Polynomial, budget: &Budget) -> Result<bool> {
        let f = f.substitute(&[self.first.clone(), variable(plane(), 1)], budget)?.normalized();
        let (mut value, mut power) = (f.leading_in(1), plane().one());
        for exponent in (0..f.degree_in(1)).rev() {
            power = power.times(&self.second.denominator, budget)?;
            value = value
                .times(&self.second.numerator, budget)?
                .plus(f.coefficient_in(1, exponent).times(&power, budget)?);
        }
        self.root.is_root_of(&value, budget)
    }

    /// How one coordinate compares with a root.
    pub(super) fn compare(&mut self, axis: usize, root: &Root, budget: &Budget) -> Result<Ordering> {
        root.order_of(|f| self.sign(&if axis == 0 { f.clone() } else { swapped(f) }, budget))
    }

    /// Bounds to [`ACCURACY`] on a quotient whose denominator does not vanish here. They are equal if it is
    /// a small fraction.
    pub fn value_of(&mut self, [top, bottom]: [&Polynomial; 2], budget: &Budget) -> Result<[Rational; 2]> {
        let mut bits = FIRST_BITS;
        let bounds = loop {
            let sides = self.enclose(bits, budget)?;
            let value =
                Interval::evaluate(top, &sides, budget)?.over(&Interval::evaluate(bottom, &sides, budget)?);
            if let Some(value) = value.filter(|value| value.is_within(ACCURACY + 2)) {
                break value.rounded(ACCURACY + 2).bounds();
            }
            bits *= 2;
        };
        Ok(match small_fraction(&bounds) {
            Some(guess) if self.sign(&top.clone().minus(&bottom.scaled(&guess)), budget)?.is_eq() => {
                [guess.clone(), guess]
            }
            _ => bounds,
        })
    }

    /// Bounds on s and on t, as [`value_of`](Self::value_of) gives them.
    pub fn coordinates(&mut self, budget: &Budget) -> Result<[[Rational; 2]; 2]> {
        let mut coordinate = |axis| self.value_of([&variable(plane(), axis), &plane().one()], budget);
        Ok([coordinate(0)?, coordinate(1)?])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::real::isolate::roots;
    use crate::real::plane::parsed;

    /// s = 1/√2, and t is the quotient there.
    fn point(numerator: &str, denominator: &str) -> AlgebraicPoint {
        let root = roots(&parsed("2*s^2 - 1"), &Budget::default()).unwrap().remove(0);
        let second = Quotient { numerator: parsed(numerator), denominator: parsed(denominator) };
        AlgebraicPoint::new(root, parsed("s"), second)
    }

    #[test]
    fn a_tiny_value_is_not_taken_for_zero() {
        let sign = |text| point("1", "4*s").sign(&parsed(text), &Budget::default()).unwrap();
        let signs = ["s - 2*t - 1/2^900", "s - 2*t", "s - 2*t + 1/2^900"].map(sign);
        assert_eq!(signs, [Ordering::Less, Ordering::Equal, Ordering::Greater]);
    }

    #[test]
    fn a_small_fraction_beside_the_value_is_refused() {
        let second = |numerator| point(numerator, "3").coordinates(&Budget::default()).unwrap()[1].clone();
        let (third, [low, high]) = (Rational::from_signeds(1, 3), second("1 + s/2^200"));
        assert!(low < third && third < high);
        assert_eq!(second("2*s^2"), [third.clone(), third]);
    }

    #[test]
    fn a_box_that_a_small_denominator_widens_is_refused() {
        for bits in [120, 180, 400] {
            let denominator = format!("2*s^2 - 1 + 1/2^{bits}");
            let sides = point(&format!("s/2^{bits}"), &denominator).enclose(128, &Budget::default()).unwrap();
            let [low, high] = sides[1].bounds().map(|end| &end * &end * Rational::from(2));
            assert!(sides[1].is_within(126) && low < 1u32 && high > 1u32);
        }
    }
}
