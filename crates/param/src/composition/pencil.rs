//! Inner functions of one parameter, in which any others count as constants.

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

/// Functions written as `outer` ∘ `inner`, where `inner` takes the place of one variable.
pub(crate) struct PartialComposition<K: CharZero> {
    pub(crate) outer: Vec<RationalFunction<K>>,
    pub(crate) inner: RationalFunction<K>,
}

pub(crate) fn degree_in<K: CharZero>(f: &RationalFunction<K>, variable: usize) -> u32 {
    f.numerator().degree_in(variable).max(f.denominator().degree_in(variable))
}

/// The combinations of two polynomials, in the basis in which each lacks the other's leading power.
/// The quotient of any two generates the same field.
pub(crate) struct Pencil<K: CharZero> {
    /// Of the higher degree.
    pub(crate) top: Polynomial<K>,
    pub(crate) bottom: Polynomial<K>,
}

impl<K: CharZero> Pencil<K> {
    /// `None` if the two are proportional.
    pub(crate) fn new(
        [first, second]: [&Polynomial<K>; 2],
        variable: usize,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let (bottom, top) = if second.degree_in(variable) < first.degree_in(variable) {
            (second, first)
        } else {
            (first, second)
        };
        let bottom = cancel_power(bottom, top, variable, top.degree_in(variable), budget)?;
        if bottom.is_zero() {
            return Ok(None);
        }
        let top = cancel_power(top, &bottom, variable, bottom.degree_in(variable), budget)?;
        debug_assert!(bottom.degree_in(variable) < top.degree_in(variable));
        Ok(Some(Self { top, bottom }))
    }
}

/// The primitive combination of `f` and `g` in which this power of `variable` is missing.
fn cancel_power<K: CharZero>(
    f: &Polynomial<K>,
    g: &Polynomial<K>,
    variable: usize,
    exponent: u32,
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let (a, b) = (f.coefficient_in(variable, exponent), g.coefficient_in(variable, exponent));
    f.times(&b, budget)?.minus(&g.times(&a, budget)?).primitive_in(variable, budget)
}
