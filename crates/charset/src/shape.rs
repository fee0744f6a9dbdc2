//! Finitely many points that one variable tells apart, and the test whether a polynomial vanishes at them.
//!
//! In a lex basis each other variable is a polynomial in that one, with huge coefficients. Over the derivative of the minimal
//! polynomial it is a fraction with small ones (Rouillier, *Solving Zero-Dimensional Systems through the Rational Univariate
//! Representation*).

use luroth_arith::internal::map_tasks;
use luroth_arith::{Budget, CharZero, Result};
use luroth_groebner::GroebnerBasis;
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::sparse_pseudo_remainder;

/// Terms times words of a lex basis, from which its elements are shared among threads.
const PARALLEL_SIZE: usize = 4000;

pub(crate) struct Shape<K: CharZero> {
    /// It is square-free, in the last variable.
    minimal: Polynomial<K>,
    /// The numerator of each variable, and last the common denominator.
    forms: Vec<Polynomial<K>>,
}

impl<K: CharZero> Shape<K> {
    /// `None` unless the lex basis is x₁ − p₁(xₙ), …, m(xₙ), with a square-free m.
    pub(crate) fn new(lex: &GroebnerBasis<K>, budget: &Budget) -> Result<Option<Self>> {
        let (count, elements) = (lex.ring().variables().len(), lex.polynomials());
        let Some((minimal, links)) = elements.split_first().filter(|_| elements.len() == count) else {
            return Ok(None);
        };
        let last = count - 1;
        let is_solved = |(link, variable): (&Polynomial<K>, usize)| {
            let is_in_last = |monomial: &[u32]| monomial[..last].iter().all(|&exponent| exponent == 0);
            link.monomials().skip(1).all(is_in_last)
                && link.monomial(0).iter().enumerate().all(|(v, &e)| e == u32::from(v == variable))
        };
        let slope = minimal.derivative(last);
        if (0..last).any(|variable| minimal.degree_in(variable) > 0)
            || !links.iter().rev().zip(0..).all(is_solved)
            || !minimal.gcd(&slope, budget)?.is_constant()
        {
            return Ok(None);
        }
        let numerator = |variable: usize| {
            let scaled = links[last - 1 - variable].times(&slope, budget)?;
            let short = sparse_pseudo_remainder(scaled, minimal, last, budget)?.normalized();
            let unit = short.leading_in(variable).divide_exactly(&slope, budget)?;
            (-&short.coefficient_in(variable, 0)).divide_exactly(&unit, budget)
        };
        let size: usize = links.iter().map(|link| link.term_count() * link.weight()).sum();
        let mut forms = map_tasks(last, size >= PARALLEL_SIZE, numerator)?;
        forms.extend([slope.clone().shifted(last, 1)?, slope]);
        Ok(Some(Self { minimal: minimal.clone(), forms }))
    }

    /// Whether these are `count` points, at which all of `polynomials` vanish.
    pub(crate) fn solves(&self, count: u64, polynomials: &[Polynomial<K>], budget: &Budget) -> Result<bool> {
        let ring = self.minimal.ring();
        let projective =
            ring.with_variables(ring.variables().iter().cloned().chain([ring.fresh_name("w", &[])]))?;
        let affine = ring.with_variables(ring.variables())?;
        let vanishes = |index: usize| {
            let f = polynomials[index].to_ring(&affine)?;
            let value = f.homogenized(&projective, f.total_degree()).substitute(&self.forms, budget)?;
            Ok(value.divide(&self.minimal, budget)?.is_some())
        };
        let size = self.minimal.term_count() * self.minimal.weight() * polynomials.len();
        Ok(u64::from(self.minimal.total_degree()) == count
            && !map_tasks(polynomials.len(), size >= PARALLEL_SIZE, vanishes)?.contains(&false))
    }
}

#[cfg(test)]
mod tests {
    use luroth_groebner::internal::from_reduced;
    use luroth_poly::MonomialOrder;

    use super::*;
    use crate::testing::{parse, ring};

    fn solves(elements: &[&str], count: u64, equations: &[&str]) -> Option<bool> {
        let (lex, budget) = (ring().with_order(MonomialOrder::Lex).unwrap(), Budget::default());
        let basis = from_reduced(&lex, elements.iter().map(|text| lex.parse(text).unwrap()).collect(), false);
        let equations = Vec::from_iter(equations.iter().map(|text| parse(text)));
        Shape::new(&basis, &budget).unwrap().map(|shape| shape.solves(count, &equations, &budget).unwrap())
    }

    #[test]
    fn wrong_points_or_too_few_are_refused() {
        let equations = ["z", "x + 2*y - 3", "2*x*y - 1"];
        assert_eq!(solves(&["x^2 - 3*x + 1", "2*y + x - 3", "z"], 2, &equations), Some(true));
        assert_eq!(solves(&["x^2 - 3*x + 2", "2*y + x - 3", "z"], 2, &equations), Some(false));
        assert_eq!(solves(&["x - 1", "y", "z"], 2, &["x^2 - 1", "y", "z"]), Some(false));
    }

    #[test]
    fn a_repeated_root_or_another_shape_is_refused() {
        for elements in
            [&["x^2", "y - 1", "z"][..], &["x", "y^2 - 2", "z"], &["x", "y", "z - y"], &["y", "z"], &["1"]]
        {
            assert_eq!(solves(elements, 2, &[]), None, "{elements:?}");
        }
    }
}
