//! Polynomials over a finite field, laid out to be evaluated at many points.

use luroth_arith::internal::Lanes;
use luroth_arith::{Arithmetic, Field};

use crate::Polynomial;
use crate::internal::methods::*;

/// The terms of a polynomial, with coefficients in a finite field.
pub(crate) struct Reduced<'a, A: Arithmetic> {
    pub(crate) monomials: Vec<&'a [u32]>,
    pub(crate) coefficients: Vec<A::Element>,
    pub(crate) degrees: Vec<u32>,
}

impl<'a, F: Field> Reduced<'a, F> {
    pub(crate) fn of(f: &'a Polynomial<F>) -> Self {
        Self {
            monomials: f.monomials().collect(),
            coefficients: f.coefficients().to_vec(),
            degrees: f.degrees(),
        }
    }
}

impl<'a> Reduced<'a, Lanes> {
    pub(crate) fn modulo<F: Field>(lanes: &Lanes, f: &'a Polynomial<F>) -> Self {
        let coefficients = lanes.reduce_all(f.field(), f.coefficients());
        Self { monomials: f.monomials().collect(), coefficients, degrees: f.degrees() }
    }
}

impl<A: Arithmetic> Reduced<'_, A> {
    /// Multiplies each of `terms` by its monomial's power of one variable, at `value`.
    pub(crate) fn apply(&self, field: &A, terms: &mut [A::Element], variable: usize, value: &A::Element) {
        let degree = self.degrees[variable] as usize;
        let table = field.powers(value, (degree + 1).min(terms.len()));
        for (term, exponent) in
            terms.iter_mut().zip(self.monomials.iter().map(|m| m[variable])).filter(|(_, e)| *e > 0)
        {
            *term = match table.get(exponent as usize) {
                Some(power) => field.mul(term, power),
                None => field.mul(term, &field.pow(value, exponent.into())),
            };
        }
    }

    /// Sums `terms` by the exponent of `main`. The leading coefficient may be zero.
    pub(crate) fn collect(&self, field: &A, terms: &[A::Element], main: usize) -> Vec<A::Element> {
        let mut dense = vec![field.zero(); self.degrees[main] as usize + 1];
        for (term, monomial) in terms.iter().zip(&self.monomials) {
            let sum = &mut dense[monomial[main] as usize];
            *sum = field.add(sum, term);
        }
        dense
    }
}
