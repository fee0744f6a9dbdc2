//! A polynomial seen in one variable, or in another ring.

use std::collections::BTreeMap;

use easy_ext::ext;
use luroth_arith::{Budget, Error, ErrorKind, Field, Result, precompiled};

use crate::internal::methods::*;
use crate::ring::fitting_degree;
use crate::sum::Terms;
use crate::{Polynomial, Ring};

impl<F: Field> Polynomial<F> {
    /// The same polynomial in a ring that has its field and, by name, the variables that occur in it.
    ///
    /// # Errors
    /// `RingMismatch` if the ring lacks either.
    pub fn to_ring(&self, ring: &Ring<F>) -> Result<Self> {
        let own = self.ring().variables();
        let lacking =
            own.iter().enumerate().any(|(i, name)| ring.index_of(name).is_none() && self.degree_in(i) > 0);
        if lacking || self.field() != ring.field() {
            return Err(Error::new(
                ErrorKind::RingMismatch,
                format!("a polynomial of {} is not in {ring}", self.ring()),
            ));
        }
        let sources: Vec<_> = ring.variables().iter().map(|name| self.ring().index_of(name)).collect();
        Ok(self.relabelled(ring, &sources))
    }

    /// The coefficient of a power of one variable, as a polynomial in the others.
    #[must_use]
    pub fn coefficient_in(&self, variable: usize, exponent: u32) -> Self {
        let mut terms = Terms::new(self.ring());
        for (monomial, coefficient) in
            self.terms().filter(|(m, _)| m.get(variable).copied().unwrap_or(0) == exponent)
        {
            terms.push(without(monomial, variable), coefficient.clone());
        }
        terms.finish()
    }

    /// The number of terms in the coefficient of the highest power of one variable.
    pub(crate) fn leading_term_count(&self, variable: usize) -> usize {
        let degree = self.degree_in(variable);
        self.monomials().filter(|monomial| monomial[variable] == degree).count()
    }

    fn grouped_by(&self, variable: usize) -> BTreeMap<u32, Self> {
        let mut groups = BTreeMap::new();
        for (monomial, coefficient) in self.terms() {
            let group = groups.entry(monomial[variable]).or_insert_with(|| Terms::new(self.ring()));
            group.push(without(monomial, variable), coefficient.clone());
        }
        groups.into_iter().map(|(exponent, terms)| (exponent, terms.finish())).collect()
    }

    /// The partial derivative; zero for a variable that does not occur.
    #[must_use]
    pub fn derivative(&self, variable: usize) -> Self {
        let mut sum = Terms::new(self.ring());
        for (monomial, coefficient) in self.terms() {
            if let Some(&exponent) = monomial.get(variable).filter(|&&e| e > 0) {
                let lowered = monomial.iter().enumerate().map(|(i, &e)| e - u32::from(i == variable));
                sum.push(lowered, self.field().mul(coefficient, &self.field().integer(exponent.into())));
            }
        }
        sum.finish()
    }
}

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialViewsInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// The polynomial of `ring` whose variable i takes the exponents of variable `sources[i]`.
    /// Variables that are no source become 1, and none may be a source twice.
    pub fn relabelled(&self, ring: &Ring<F>, sources: &[Option<usize>]) -> Self {
        let mut terms = Terms::new(ring);
        for (monomial, coefficient) in self.terms() {
            terms.push(sources.iter().map(|source| source.map_or(0, |i| monomial[i])), coefficient.clone());
        }
        terms.finish()
    }

    /// The coefficient of the highest power of one variable.
    pub fn leading_in(&self, variable: usize) -> Self {
        self.coefficient_in(variable, self.degree_in(variable))
    }

    /// The nonzero coefficients of the powers of one variable, by exponent.
    pub fn coefficients_in(&self, variable: usize) -> BTreeMap<u32, Self> {
        precompiled!(F, Polynomial::<F>::grouped_by as fn(&_, _) -> _)(self, variable)
    }

    /// The product with a power of one variable.
    pub fn shifted(self, variable: usize, exponent: u32) -> Result<Self> {
        fitting_degree(u64::from(self.total_degree()) + u64::from(exponent))?;
        let ring = self.ring().clone();
        let (mut exponents, coefficients) = self.into_parts();
        exponents.iter_mut().skip(variable).step_by(ring.variables().len()).for_each(|e| *e += exponent);
        Ok(Self::from_sorted(&ring, exponents, coefficients))
    }

    /// The dense coefficients, constant first, of a polynomial in which only `variable` occurs.
    pub fn to_dense(&self, variable: usize, budget: &Budget) -> Result<Vec<F::Element>> {
        let length = if self.is_zero() { 0 } else { self.degree_in(variable) as usize + 1 };
        let _memory = budget.reserve::<[u64; 8]>(length.saturating_mul(self.field().degree()))?;
        let mut dense = vec![self.field().zero(); length];
        self.terms().for_each(|(monomial, c)| dense[monomial[variable] as usize] = c.clone());
        Ok(dense)
    }

    /// The polynomial in `variable` with these dense coefficients, constant first.
    pub fn from_dense(ring: &Ring<F>, variable: usize, dense: impl IntoIterator<Item = F::Element>) -> Self {
        let mut terms = Terms::new(ring);
        for (coefficient, exponent) in dense.into_iter().zip(0..) {
            terms.push(
                (0..ring.variables().len()).map(|i| if i == variable { exponent } else { 0 }),
                coefficient,
            );
        }
        terms.finish()
    }

    /// The form of degree `degree` in `ring`, whose variables are its own and one more at the end.
    pub fn homogenized(&self, ring: &Ring<F>, degree: u32) -> Self {
        let mut terms = Terms::new(ring);
        for (monomial, coefficient) in self.terms() {
            terms.push(
                monomial.iter().copied().chain([degree - monomial.iter().sum::<u32>()]),
                coefficient.clone(),
            );
        }
        terms.finish()
    }
}

fn without(monomial: &[u32], variable: usize) -> impl Iterator<Item = u32> {
    monomial.iter().enumerate().map(move |(i, &e)| if i == variable { 0 } else { e })
}
