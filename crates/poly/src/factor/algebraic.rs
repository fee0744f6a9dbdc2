//! One variable over a number field, by Trager's norms.

use luroth_arith::{Arithmetic, Budget, CharZero, Field, NumberField, Result};

use crate::internal::methods::*;
use crate::{Polynomial, Ring};

/// The irreducible factors of a square-free `f` in which only `variable` occurs.
pub(super) fn factor(
    f: &Polynomial<NumberField>,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<Polynomial<NumberField>>> {
    let (ring, field, plane) = (f.ring(), f.field(), Ring::rational(["a", "x"])?);
    let minimal = Polynomial::from_dense(&plane, 0, field.minimal_polynomial().iter().cloned());
    let translated = |g: &Polynomial<NumberField>, steps: i64| {
        let offset = ring.scalar(field.mul(&field.generator(), &field.integer(steps)));
        let mut values = vec![ring.zero(); ring.variables().len()];
        values[variable] = ring.variable(variable)?.plus(offset);
        g.substitute(&values, budget)
    };
    // Only a square-free norm has a factor for each factor of `f`. All but finitely many translations by
    // 0, 1, −1, 2, … times the generator give one.
    let mut steps = 0;
    let norm = loop {
        let g = translated(f, steps)?.normalized();
        let terms = g.terms().flat_map(|(monomial, c)| {
            c.coordinates().iter().zip(0..).map(|(c, power)| ([power, monomial[variable]], c.clone()))
        });
        let norm = minimal.resultant(&plane.polynomial(terms)?, 0, budget)?;
        if norm.gcd(&norm.derivative(1), budget)?.is_constant() {
            break norm;
        }
        steps = i64::from(steps <= 0) - steps;
    };

    let mut norms = norm.factor(budget)?.into_distinct();
    // The last factor is what the others leave.
    norms.pop();
    let (mut factors, mut rest) = (Vec::new(), f.clone());
    for norm in norms {
        let dense = norm.to_dense(1, budget)?.into_iter().map(|c| field.rational(c));
        let factor =
            rest.gcd(&translated(&Polynomial::from_dense(ring, variable, dense), -steps)?, budget)?;
        debug_assert_eq!(factor.total_degree() * field.degree() as u32, norm.total_degree());
        rest = rest.divide_exactly(&factor, budget)?;
        factors.push(factor);
    }
    factors.push(rest);
    Ok(factors)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MonomialOrder;

    #[test]
    fn a_norm_with_a_repeated_factor_proves_nothing() {
        let field = NumberField::with_square_roots(&[2.into()]).unwrap();
        let ring = Ring::new(field, ["x"], MonomialOrder::Grevlex).unwrap();
        // Both have norms that are squares of irreducible polynomials.
        let count = |text| factor(&ring.parse(text).unwrap(), 0, &Budget::default()).unwrap().len();
        assert_eq!(["x^2 - 2", "x^2 - 3"].map(count), [2, 1]);
    }
}
