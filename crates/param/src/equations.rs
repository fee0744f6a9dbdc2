//! The equations of the fibre of a point.

use luroth_arith::{Field, Result};
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction, Ring};

/// Pᵢ − xᵢQᵢ for each coordinate.
pub(crate) fn fibre_equations<F: Field>(
    functions: &[RationalFunction<F>],
    point: &[F::Element],
) -> Vec<Polynomial<F>> {
    functions
        .iter()
        .zip(point)
        .map(|(f, value)| f.numerator().clone().minus(&f.denominator().scaled(value)))
        .collect()
}

/// The ideal of `equations` away from the zeros of `poles`, in the order of `ring`.
pub(crate) fn solve_off_poles<F: Field>(
    ring: &Ring<F>,
    equations: &[Polynomial<F>],
    poles: &Polynomial<F>,
    options: &luroth_groebner::Options,
) -> Result<GroebnerBasis<F>> {
    let equations = equations.iter().map(|f| f.to_ring(ring)).try_vec()?;
    let basis = GroebnerBasis::new_with(ring, &equations, options)?;
    if poles.is_constant() || basis.is_unit() {
        Ok(basis)
    } else {
        basis.saturate(&poles.to_ring(ring)?, options)
    }
}
