//! Division in one variable without fractions in the others.
//!
//! Each step multiplies by the divisor's initial, its leading coefficient in that variable. Wu's method
//! takes one initial for each step that is needed. Subresultants take one for each step that could be.

use luroth_arith::{Budget, Error, ErrorKind, Field, Result};

use crate::Polynomial;
use crate::ring::fitting_degree;
use crate::sum::Terms;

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

/// Cancels one leading coefficient after the other, and tells `on_step` each with its power in the quotient.
fn long_division<F: Field>(
    f: Polynomial<F>,
    divisor: &Polynomial<F>,
    variable: usize,
    budget: &Budget,
    on_step: &mut dyn FnMut(Polynomial<F>, u32) -> Result<()>,
) -> Result<Polynomial<F>> {
    let (ring, degree) = (divisor.ring(), divisor.degree_in(variable));
    if f.degree_in(variable) < degree {
        return Ok(f);
    }
    let (mut rest, mut tail) = (f.coefficients_in(variable), divisor.coefficients_in(variable));
    let initial =
        tail.remove(&degree).ok_or_else(|| Error::new(ErrorKind::DivisionByZero, "division by zero"))?;
    let is_monic = initial == ring.one();
    tail.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
    while let Some(top) = rest.last_entry().filter(|top| *top.key() >= degree) {
        let (exponent, leading) = top.remove_entry();
        if leading.is_zero() {
            continue;
        }
        budget.spend(64 * leading.term_count())?;
        for coefficient in rest.values_mut().filter(|_| !is_monic) {
            *coefficient = coefficient.times(&initial, budget)?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;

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
