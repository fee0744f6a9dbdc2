//! That identities hold at finitely many points, which a Gröbner basis of their maximal ideal gives.

use std::collections::BTreeMap;

use luroth_arith::{Budget, CharZero, Result};
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

/// Whether the functions are defined at the points, and have these values.
pub(crate) fn are_values<K: CharZero>(
    values: &[Polynomial<K>],
    functions: &[RationalFunction<K>],
    points: &GroebnerBasis<K>,
    budget: &Budget,
) -> Result<bool> {
    for (value, f) in values.iter().zip(functions) {
        let [top, bottom] = [f.numerator(), f.denominator()]
            .map(|part| points.normal_form(&part.to_ring(points.ring())?, budget));
        let bottom = bottom?;
        if bottom.is_zero() || !points.contains(&bottom.times(value, budget)?.minus(&top?), budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether each of `polynomials` vanishes at the points, where its variables have these `values`.
pub(crate) fn vanish_at<K: CharZero>(
    polynomials: &[Polynomial<K>],
    values: &[Polynomial<K>],
    points: &GroebnerBasis<K>,
    budget: &Budget,
) -> Result<bool> {
    let mut powers = BTreeMap::from([(vec![0; values.len()], points.ring().one())]);
    for f in polynomials {
        let mut sum = points.ring().zero();
        for (monomial, coefficient) in f.terms().rev() {
            // Down to a known monomial, and up from there by one variable at a time.
            let (mut lower, mut steps) = (monomial.to_vec(), Vec::new());
            while let Some(variable) =
                lower.iter().rposition(|&exponent| exponent > 0).filter(|_| !powers.contains_key(&lower))
            {
                lower[variable] -= 1;
                steps.push(variable);
            }
            for variable in steps.into_iter().rev() {
                let product =
                    points.normal_form(&powers[&lower].times(&values[variable], budget)?, budget)?;
                lower[variable] += 1;
                powers.insert(lower.clone(), product);
            }
            sum = sum.plus(powers[monomial].scaled(coefficient));
        }
        if !points.contains(&sum, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use luroth_poly::Ring;

    use super::*;

    #[test]
    fn a_wrong_value_a_pole_and_a_wrong_relation_are_refused() {
        let (ring, plane, budget) =
            (Ring::rational(["t"]).unwrap(), Ring::rational(["x", "y"]).unwrap(), Budget::default());
        let parse = |text: &str| ring.parse(text).unwrap();
        let roots = GroebnerBasis::new(&ring, &[parse("t^3 - 2")]).unwrap();
        let is_value = |value, f| {
            are_values(&[parse(value)], &[ring.parse_fraction(f).unwrap()], &roots, &budget).unwrap()
        };
        assert!(is_value("t^2/2", "1/t") && !is_value("t^2", "1/t") && !is_value("0", "1/(t^3 - 2)"));
        let vanish = |last: &str| {
            let all = ["x*y - 2", last].map(|text| plane.parse(text).unwrap());
            vanish_at(&all, &["t", "t^2"].map(parse), &roots, &budget).unwrap()
        };
        assert!(vanish("x^4*y - 4") && !vanish("x^4*y - 2*x"));
    }
}
