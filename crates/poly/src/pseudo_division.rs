//! Division in one variable without fractions in the others.
//!
//! Each step multiplies by the divisor's initial, its leading coefficient in that variable. Wu's method
//! takes one initial for each step that is needed. Subresultants take one for each step that could be.

use luroth_arith::{Budget, Error, ErrorKind, Field, Result};

use crate::Polynomial;
use crate::internal::methods::*;
use crate::ring::fitting_degree;
use crate::sum::Terms;

/// With fewer terms than this in the mean, a polynomial for each coefficient costs more than it saves.
const SHORT_COEFFICIENT: usize = 4;

/// Is told each cancelled leading coefficient, and its power in the quotient.
type OnStep<'a, F> = &'a mut dyn FnMut(Polynomial<F>, u32) -> Result<()>;

/// The identity `multiplier · f = quotient · divisor + remainder`.
#[derive(Debug)]
pub struct PseudoDivision<F: Field> {
    /// The initial of the divisor, once for each nonzero coefficient of the quotient.
    pub multiplier: Polynomial<F>,
    /// The quotient.
    pub quotient: Polynomial<F>,
    /// The remainder, of lower degree in the variable than the divisor.
    pub remainder: Polynomial<F>,
}

/// Divides `f` by `divisor` as polynomials in `variable`.
///
/// # Errors
/// `DivisionByZero`, `ExponentOverflow`, and those of the budget.
pub fn pseudo_divide<F: Field>(
    f: Polynomial<F>,
    divisor: &Polynomial<F>,
    variable: usize,
    budget: &Budget,
) -> Result<PseudoDivision<F>> {
    let (initial, ring) = (divisor.leading_in(variable), divisor.ring());
    let (mut multiplier, mut quotient) = (ring.one(), ring.zero());
    let remainder = long_division(f, divisor, variable, budget, &mut |coefficient, exponent| {
        multiplier = multiplier.times(&initial, budget)?;
        quotient = quotient.times(&initial, budget)?.plus(coefficient.shifted(variable, exponent)?);
        Ok(())
    })?;
    Ok(PseudoDivision { multiplier, quotient, remainder })
}

/// The remainder of [`pseudo_divide`] alone.
///
/// # Errors
/// As for [`pseudo_divide`].
pub fn sparse_pseudo_remainder<F: Field>(
    f: Polynomial<F>,
    divisor: &Polynomial<F>,
    variable: usize,
    budget: &Budget,
) -> Result<Polynomial<F>> {
    long_division(f, divisor, variable, budget, &mut |_, _| Ok(()))
}

/// The remainder for the multiplier whose exponent is the difference in degree plus one.
pub(crate) fn full_pseudo_remainder<F: Field>(
    f: Polynomial<F>,
    divisor: &Polynomial<F>,
    variable: usize,
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let mut skipped_steps =
        (u64::from(f.degree_in(variable)) + 1).saturating_sub(divisor.degree_in(variable).into());
    let remainder = long_division(f, divisor, variable, budget, &mut |_, _| {
        skipped_steps -= 1;
        Ok(())
    })?;
    if skipped_steps == 0 {
        return Ok(remainder);
    }
    remainder.times(&divisor.leading_in(variable).pow(fitting_degree(skipped_steps)?, budget)?, budget)
}

/// Cancels one leading coefficient after the other.
fn long_division<F: Field>(
    f: Polynomial<F>,
    divisor: &Polynomial<F>,
    variable: usize,
    budget: &Budget,
    on_step: OnStep<'_, F>,
) -> Result<Polynomial<F>> {
    let (high, low) = (f.degree_in(variable), divisor.degree_in(variable));
    if high < low {
        return Ok(f);
    }
    let initial = divisor.leading_in(variable);
    if initial.is_zero() {
        return Err(Error::new(ErrorKind::DivisionByZero, "division by zero"));
    }
    let divisor = Divisor { polynomial: divisor, variable, degree: low, initial };
    let has_short_coefficients = f.term_count() / SHORT_COEFFICIENT <= high as usize;
    // A step by a low monic divisor changes few coefficients, and should not go over the others.
    if has_short_coefficients && (high - low <= low || !divisor.is_monic()) {
        divisor.reduce_whole(f, budget, on_step)
    } else {
        divisor.reduce_by_coefficients(&f, budget, on_step)
    }
}

struct Divisor<'a, F: Field> {
    polynomial: &'a Polynomial<F>,
    variable: usize,
    degree: u32,
    initial: Polynomial<F>,
}

impl<F: Field> Divisor<'_, F> {
    fn is_monic(&self) -> bool {
        self.initial == self.initial.ring().one()
    }

    fn reduce_whole(
        &self,
        mut rest: Polynomial<F>,
        budget: &Budget,
        on_step: OnStep<'_, F>,
    ) -> Result<Polynomial<F>> {
        while !rest.is_zero()
            && let Some(exponent) = rest.degree_in(self.variable).checked_sub(self.degree)
        {
            let leading = rest.leading_in(self.variable);
            budget.spend(64 * leading.term_count())?;
            let cancelling = (-&leading).shifted(self.variable, exponent)?.times(self.polynomial, budget)?;
            rest = rest.times(&self.initial, budget)?.plus(cancelling);
            on_step(leading, exponent)?;
        }
        Ok(rest)
    }

    fn reduce_by_coefficients(
        &self,
        f: &Polynomial<F>,
        budget: &Budget,
        on_step: OnStep<'_, F>,
    ) -> Result<Polynomial<F>> {
        let (&Self { polynomial, variable, degree, ref initial }, ring, is_monic) =
            (self, f.ring(), self.is_monic());
        let (mut rest, mut tail) = (f.coefficients_in(variable), polynomial.coefficients_in(variable));
        tail.remove(&degree);
        tail.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
        while let Some(top) = rest.last_entry().filter(|top| *top.key() >= degree) {
            let (exponent, leading) = top.remove_entry();
            if leading.is_zero() {
                continue;
            }
            budget.spend(64 * leading.term_count())?;
            for coefficient in rest.values_mut().filter(|_| !is_monic) {
                *coefficient = coefficient.times(initial, budget)?;
            }
            for (power, coefficient) in &tail {
                let (place, product) = (exponent - degree + power, coefficient.times(&leading, budget)?);
                let sum = rest.remove(&place).unwrap_or_else(|| ring.zero()).plus(product);
                rest.insert(place, sum);
            }
            on_step(leading, exponent - degree)?;
        }
        let mut terms = Terms::new(ring);
        for (exponent, coefficient) in rest {
            terms.append(coefficient.shifted(variable, exponent)?);
        }
        Ok(terms.finish())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;

    #[test]
    fn long_coefficients_are_divided_as_short_ones_are() {
        let (ring, budget) = (Ring::rational(["x", "a"]).unwrap(), &Budget::default());
        let parse = |text| ring.parse(text).unwrap();
        let (short, long, scale) = (parse("x^4 + 1"), parse("(x^4 + 1)*(a + 1)^20"), parse("(a + 1)^20"));
        let [short, long] = [short, long].map(|f| pseudo_divide(f, &parse("a*x^2 - 1"), 0, budget).unwrap());
        assert_eq!(long.multiplier, short.multiplier);
        assert_eq!(
            [Ok(long.quotient), Ok(long.remainder)],
            [&short.quotient * &scale, &short.remainder * &scale]
        );
    }

    #[test]
    fn the_two_remainders_differ_by_the_skipped_initials() {
        let (ring, budget) = (Ring::rational(["x", "a"]).unwrap(), &Budget::default());
        let parse = |text| ring.parse(text).unwrap();
        let (f, divisor) = (parse("x^4 + 1"), parse("a*x^2 - 1"));
        let PseudoDivision { multiplier, quotient, remainder } =
            pseudo_divide(f.clone(), &divisor, 0, budget).unwrap();
        assert_eq!([multiplier, quotient, remainder], ["a^2", "a*x^2 + 1", "a^2 + 1"].map(parse));
        assert_eq!(sparse_pseudo_remainder(f.clone(), &divisor, 0, budget), Ok(parse("a^2 + 1")));
        assert_eq!(full_pseudo_remainder(f.clone(), &divisor, 0, budget), Ok(parse("a^3 + a")));
        assert_eq!(full_pseudo_remainder(divisor.clone(), &f, 0, budget), Ok(divisor));
        assert_eq!(pseudo_divide(f, &ring.zero(), 0, budget).unwrap_err().kind(), ErrorKind::DivisionByZero);
    }
}
