//! The values that a quotient of polynomials takes on [0, 1].

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{AlgebraicPoint, Root, cross_difference, roots};
use malachite::base::num::arithmetic::traits::Abs;

use crate::check::internal;
use crate::shape::domain::unit;

/// A function of s that is not constant, in lowest terms.
pub(super) struct Quotient {
    pub(super) top: Polynomial,
    pub(super) bottom: Polynomial,
}

/// A point of the projective line.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Value {
    Finite(Rational),
    Infinite,
}

impl Quotient {
    fn at(&self, s: Rational, budget: &Budget) -> Result<Rational> {
        let at = [s, Rational::from(0)];
        Ok(self.top.evaluate(&at, budget)? / self.bottom.evaluate(&at, budget)?)
    }

    /// The numerator of its difference from a value.
    pub(super) fn top_minus(&self, value: &Rational) -> Polynomial {
        self.top.clone().minus(&self.bottom.scaled(value))
    }

    /// Bounds on its finite values at the ends, and where its derivative vanishes.
    fn critical_values(&self, budget: &Budget) -> Result<Vec<[Rational; 2]>> {
        let Self { top, bottom } = self;
        let slope = cross_difference([&top.derivative(0), bottom], [top, &bottom.derivative(0)], budget)?;
        let mut values = Vec::new();
        for mut root in roots(&slope, budget)?.into_iter().chain(unit().map(Root::Rational)) {
            if !root.is_root_of(bottom, budget)? {
                values.push(match root {
                    Root::Rational(s) => self.at(s, budget).map(|value| [value.clone(), value])?,
                    root => AlgebraicPoint::on_line(0, root, &Rational::from(0))
                        .value_of([top, bottom], budget)?,
                });
            }
        }
        Ok(values)
    }

    /// Bounds on the least and on the greatest value of one that has no pole.
    pub(super) fn extremes(&self, budget: &Budget) -> Result<[[Rational; 2]; 2]> {
        let values = self.critical_values(budget)?;
        let bounds = |side: usize| values.iter().map(move |value| &value[side]);
        match [bounds(0).min(), bounds(1).min(), bounds(0).max(), bounds(1).max()] {
            [Some(a), Some(b), Some(c), Some(d)] => Ok([[a.clone(), b.clone()], [c.clone(), d.clone()]]),
            _ => Err(internal("a function without poles has no value at the ends of its domain")),
        }
    }

    /// Two values that are about as far apart as any, with the value at 0 first, in the direction of the
    /// value at 1. For one that has no pole.
    pub(super) fn rough_range(&self, budget: &Budget) -> Result<[Rational; 2]> {
        // It takes no value more often than its degree, so these samples differ.
        let count = self.top.total_degree().max(self.bottom.total_degree());
        let sample = |step| self.at(Rational::from_unsigneds(step, count), budget);
        let (first, last) = (sample(0)?, sample(count)?);
        let mut width = Rational::from(0);
        for step in 1..=count {
            width = width.max((sample(step)? - &first).abs());
        }
        debug_assert!(width > 0u32);
        let end = if last < first { &first - width } else { &first + width };
        Ok([first, end])
    }

    fn misses(&self, value: &Value, budget: &Budget) -> Result<bool> {
        let preimages = match value {
            Value::Finite(value) => roots(&self.top_minus(value), budget)?,
            Value::Infinite => roots(&self.bottom, budget)?,
        };
        Ok(preimages.is_empty())
    }

    fn value_at_infinity(&self, budget: &Budget) -> Result<Value> {
        let (top, bottom) = (self.top.to_dense(0, budget)?, self.bottom.to_dense(0, budget)?);
        let degree = bottom.len() - 1;
        Ok(match top.get(degree..) {
            None | Some([]) => Value::Finite(Rational::from(0)),
            Some([leading]) => Value::Finite(leading / &bottom[degree]),
            Some(_) => Value::Infinite,
        })
    }

    /// A value that it does not take.
    pub(super) fn missed_value(&self, budget: &Budget) -> Result<Value> {
        // Its value at infinity comes first, as that choice keeps a polynomial curve polynomial.
        for value in [self.value_at_infinity(budget)?, Value::Infinite] {
            if self.misses(&value, budget)? {
                return Ok(value);
            }
        }
        // What it misses is an interval between two critical values, or beyond the last.
        let mut critical = self.critical_values(budget)?;
        critical.sort();
        let middles = critical.windows(2).map(|pair| (&pair[0][1] + &pair[1][0]) >> 1u32);
        let below = critical.first().map(|[low, _]| low - Rational::from(1));
        let above = critical.last().map(|[_, high]| high + Rational::from(1));
        for value in middles.chain(below).chain(above).map(Value::Finite) {
            if self.misses(&value, budget)? {
                return Ok(value);
            }
        }
        Err(Error::new(
            ErrorKind::NotApplicable,
            "the curve is closed and covered whole, so it needs two proper Bézier curves; split it first",
        ))
    }
}

#[cfg(test)]
mod tests {
    use luroth_poly::internal::real::plane;

    use super::*;

    fn quotient(top: &str, bottom: &str) -> Quotient {
        Quotient { top: plane().parse(top).unwrap(), bottom: plane().parse(bottom).unwrap() }
    }

    #[test]
    fn a_value_that_is_taken_is_refused() {
        // This takes infinity at 1/2, and its value at infinity, 0, at 1/4. It misses all between 1 and 3.
        let missed = quotient("4*s - 1", "(2*s - 1)*(1 + s*(1 - s)/100)").missed_value(&Budget::default());
        assert_eq!(missed.unwrap(), Value::Finite(Rational::from(2)));
        let onto = quotient("(4*s - 1)*(4*s - 3)", "2*s - 1").missed_value(&Budget::default());
        assert_eq!(onto.unwrap_err().kind(), ErrorKind::NotApplicable);
    }

    #[test]
    fn the_ends_are_not_taken_for_the_extremes() {
        // The greatest value of s − s³ is 2/√27.
        let [least, greatest] = quotient("s - s^3", "1").extremes(&Budget::default()).unwrap();
        let [low, high] = greatest.map(|bound| &bound * &bound * Rational::from(27));
        assert!(least == [0u32, 0] && low < 4u32 && high > 4u32);
    }
}
