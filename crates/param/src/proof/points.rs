//! That identities hold at finitely many points, which the lex basis of their maximal ideal gives.

use std::collections::BTreeMap;

use luroth_arith::internal::common_denominator;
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

/// An element of the points' field, with the fractions kept out of its coefficients, since those would cost a gcd each.
struct Residue<K: CharZero> {
    primitive: Polynomial<K>,
    scale: K::Element,
}

impl<K: CharZero> Residue<K> {
    fn new(f: &Polynomial<K>, scale: &K::Element) -> Self {
        let (field, primitive) = (f.field(), f.clone().normalized());
        let ratio =
            f.coefficients().first().and_then(|leading| field.div(leading, &primitive.coefficients()[0]));
        Self { primitive, scale: field.mul(scale, &ratio.unwrap_or_else(|| field.zero())) }
    }

    fn times(&self, other: &Self, points: &GroebnerBasis<K>, budget: &Budget) -> Result<Self> {
        let field = points.ring().field();
        let (mut product, mut scale) =
            (self.primitive.times(&other.primitive, budget)?, field.mul(&self.scale, &other.scale));
        // The basis is triangular, with the last variable first.
        for (variable, link) in points.polynomials().iter().rev().enumerate() {
            let steps = (product.degree_in(variable) + 1).saturating_sub(link.degree_in(variable));
            product = product.pseudo_remainder_in(link, variable, budget)?;
            let reciprocal = field.div(&field.one(), &link.coefficients()[0]).unwrap_or_else(|| field.zero());
            scale = field.mul(&scale, &link.ring().scalar(reciprocal).pow(steps, budget)?.coefficients()[0]);
        }
        Ok(Self::new(&product, &scale))
    }
}

/// Whether each of `polynomials` vanishes at the points, where its variables have these reduced `values`.
pub(crate) fn vanish_at<K: CharZero>(
    polynomials: &[Polynomial<K>],
    values: &[Polynomial<K>],
    points: &GroebnerBasis<K>,
    budget: &Budget,
) -> Result<bool> {
    let (ring, field) = (points.ring(), points.ring().field());
    let values: Vec<_> = values.iter().map(|value| Residue::new(value, &field.one())).collect();
    let mut powers = BTreeMap::from([(vec![0; values.len()], Residue::new(&ring.one(), &field.one()))]);
    for f in polynomials {
        for monomial in f.monomials().rev() {
            // Down to a known monomial, and up from there by one variable at a time.
            let (mut lower, mut steps) = (monomial.to_vec(), Vec::new());
            while let Some(variable) =
                lower.iter().rposition(|&exponent| exponent > 0).filter(|_| !powers.contains_key(&lower))
            {
                lower[variable] -= 1;
                steps.push(variable);
            }
            for variable in steps.into_iter().rev() {
                let product = powers[&lower].times(&values[variable], points, budget)?;
                lower[variable] += 1;
                powers.insert(lower.clone(), product);
            }
        }
        let shares: Vec<_> = f.terms().map(|(monomial, c)| field.mul(c, &powers[monomial].scale)).collect();
        let (common, mut sum) = (field.rational(common_denominator(field, &shares).into()), ring.zero());
        for (monomial, share) in f.monomials().zip(&shares) {
            sum =
                sum.plus(powers[monomial].primitive.times(&ring.scalar(field.mul(share, &common)), budget)?);
        }
        if !sum.is_zero() {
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
