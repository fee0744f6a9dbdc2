//! What the sparse interpolation of gcds and of factors share (Zippel, "Probabilistic algorithms for sparse
//! polynomials").

use std::collections::BTreeSet;

use luroth_arith::internal::Univariate;
use luroth_arith::{Arithmetic, Budget, Field, Result};

use crate::internal::methods::*;
use crate::sum::Terms;
use crate::{Polynomial, Ring};

/// The terms of a polynomial that is being interpolated, in any order.
pub(crate) struct Sparse<A: Arithmetic> {
    pub(crate) monomials: Vec<Vec<u32>>,
    pub(crate) coefficients: Vec<A::Element>,
}

impl<A: Arithmetic> Sparse<A> {
    pub(crate) fn new() -> Self {
        Self { monomials: Vec::new(), coefficients: Vec::new() }
    }

    /// From the exponents of `main`, one of `width` variables, and their coefficients.
    pub(crate) fn univariate(
        width: usize,
        main: usize,
        terms: impl Iterator<Item = (usize, A::Element)>,
    ) -> Self {
        let power = |k: usize| (0..width).map(|v| if v == main { k as u32 } else { 0 }).collect::<Vec<_>>();
        let (monomials, coefficients) = terms.map(|(k, c)| (power(k), c)).unzip();
        Self { monomials, coefficients }
    }

    pub(crate) fn push(&mut self, monomial: Vec<u32>, coefficient: A::Element) {
        self.monomials.push(monomial);
        self.coefficients.push(coefficient);
    }

    /// The distinct monomials that are left when `main` is 1. They are taken to stay the same at every value
    /// of the variables that are still to come.
    pub(crate) fn skeleton(&self, main: usize) -> Vec<Vec<u32>> {
        let mut monomials = self.monomials.clone();
        monomials.iter_mut().for_each(|monomial| monomial[main] = 0);
        monomials.into_iter().collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// The sum of these terms, some of which may be zero.
pub(crate) fn assembled<F: Field>(
    ring: &Ring<F>,
    monomials: &[Vec<u32>],
    coefficients: Vec<F::Element>,
) -> Polynomial<F> {
    debug_assert_eq!(monomials.len(), coefficients.len());
    let mut terms = Terms::new(ring);
    monomials.iter().zip(coefficients).for_each(|(monomial, c)| terms.push(monomial.iter().copied(), c));
    terms.finish()
}

/// The value of `monomial` where `variables` are as in `point`, and the others are 1.
pub(crate) fn monomial_at<A: Arithmetic>(
    field: &A,
    monomial: &[u32],
    variables: &[usize],
    point: &[A::Element],
) -> A::Element {
    variables
        .iter()
        .fold(field.one(), |value, &v| field.mul(&value, &field.pow(&point[v], monomial[v].into())))
}

/// Lagrange's basis polynomials, whose coefficients are also the rows of the inverse of the
/// transposed Vandermonde matrix.
pub(crate) struct Lagrange<'a, A: Arithmetic> {
    field: &'a A,
    polynomials: Univariate<'a, A>,
    nodes: &'a [A::Element],
    vanishing: Vec<A::Element>,
    weights: Vec<A::Element>,
}

impl<'a, A: Arithmetic> Lagrange<'a, A> {
    /// `None` if two nodes are equal.
    pub(crate) fn new(field: &'a A, nodes: &'a [A::Element], budget: &'a Budget) -> Result<Option<Self>> {
        let polynomials = Univariate::new(field, budget);
        let vanishing = nodes
            .iter()
            .try_fold(vec![field.one()], |f, node| polynomials.mul(&f, &[field.neg(node), field.one()]))?;
        let derivative = polynomials.derivative(&vanishing);
        let weight = |node| budget.spend(8 * nodes.len()).map(|()| polynomials.evaluate(&derivative, node));
        let mut weights = nodes.iter().map(weight).try_vec()?;
        Ok(field.invert_all(&mut weights).map(|()| Self { field, polynomials, nodes, vanishing, weights }))
    }

    /// The monic polynomial whose roots are the nodes.
    pub(crate) fn vanishing(&self) -> &[A::Element] {
        &self.vanishing
    }

    pub(crate) fn basis(&self, index: usize) -> Result<Vec<A::Element>> {
        let (field, one) = (self.field, self.field.one());
        let factor = [field.neg(&self.nodes[index]), one.clone()];
        let (mut basis, _) = self.polynomials.divide_with(self.vanishing.clone(), &factor, &one)?;
        field.scale(&mut basis, &self.weights[index]);
        Ok(basis)
    }

    /// The weights that take cᵢ, for i = `index`, out of the samples Σ cⱼ·nodeⱼᵏ for k = 1, 2, …. `None` if
    /// that node is zero.
    pub(crate) fn sample_weights(&self, index: usize) -> Result<Option<Vec<A::Element>>> {
        let mut weights = self.basis(index)?;
        let Some(inverse) = self.field.inverse(&self.nodes[index]) else { return Ok(None) };
        self.field.scale(&mut weights, &inverse);
        Ok(Some(weights))
    }
}
