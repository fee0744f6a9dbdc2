//! One polynomial of a triangular set, and resultants with it.

use std::sync::Arc;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::{pseudo_divide, sparse_pseudo_remainder};

/// A polynomial, and the variable that it determines.
#[derive(Clone, Debug)]
pub struct Link<K: CharZero> {
    /// The index of the variable.
    pub variable: usize,
    /// The polynomial, in which the variable occurs.
    pub polynomial: Arc<Polynomial<K>>,
}

impl<K: CharZero> Link<K> {
    /// The link in which `polynomial` determines `variable`.
    pub fn new(variable: usize, polynomial: Polynomial<K>) -> Self {
        debug_assert!(polynomial.degree_in(variable) > 0);
        Self { variable, polynomial: Arc::new(polynomial) }
    }

    pub(crate) fn degree(&self) -> u32 {
        self.polynomial.degree_in(self.variable)
    }

    pub(crate) fn initial(&self) -> Polynomial<K> {
        self.polynomial.leading_in(self.variable)
    }

    /// The polynomial without the highest power of its variable.
    pub(crate) fn reductum(&self) -> Result<Polynomial<K>> {
        Ok((*self.polynomial).clone().minus(&self.initial().shifted(self.variable, self.degree())?))
    }

    /// A polynomial whose product with `f` is, modulo the link, free of its variable and divides the
    /// resultant. The two must be coprime. This is the extended Euclidean algorithm without fractions.
    pub(super) fn cofactor(&self, f: Polynomial<K>, budget: &Budget) -> Result<Polynomial<K>> {
        let (ring, variable) = (self.polynomial.ring(), self.variable);
        let mut upper = Congruence { remainder: (*self.polynomial).clone(), cofactor: ring.zero() };
        let mut lower = Congruence { remainder: f, cofactor: ring.one() };
        while lower.remainder.degree_in(variable) > 0 {
            let step = pseudo_divide(upper.remainder, &lower.remainder, variable, budget)?;
            let taken = step.quotient.times(&lower.cofactor, budget)?;
            let cofactor = upper.cofactor.times(&step.multiplier, budget)?.minus(&taken);
            let next = Congruence { remainder: step.remainder, cofactor }.primitive(self, budget)?;
            upper = std::mem::replace(&mut lower, next);
        }
        if lower.remainder.is_zero() {
            return Err(Error::new(ErrorKind::Internal, "an initial has no inverse over its tower"));
        }
        lower.cofactor.primitive_in(variable, budget)
    }
}

/// `remainder ≡ cofactor · f` modulo a link.
struct Congruence<K: CharZero> {
    remainder: Polynomial<K>,
    cofactor: Polynomial<K>,
}

impl<K: CharZero> Congruence<K> {
    /// Both sides over their common content. They are of lower degree than `link`.
    fn primitive(self, link: &Link<K>, budget: &Budget) -> Result<Self> {
        // As one polynomial, with the remainder above the cofactor, the two lose the same content.
        let (ring, variable, shift) = (link.polynomial.ring(), link.variable, link.degree());
        let both =
            self.remainder.shifted(variable, shift)?.plus(self.cofactor).primitive_in(variable, budget)?;
        let (mut remainder, mut cofactor) = (ring.zero(), ring.zero());
        for (exponent, coefficient) in both.coefficients_in(variable) {
            match exponent.checked_sub(shift) {
                Some(exponent) => remainder = coefficient.shifted(variable, exponent)?.plus(remainder),
                None => cofactor = coefficient.shifted(variable, exponent)?.plus(cofactor),
            }
        }
        Ok(Self { remainder, cofactor })
    }
}

/// The resultant of `f` with each of `links` in turn, from the highest down. It lies in their ideal, and
/// is free of their variables.
pub(crate) fn norm<K: CharZero>(
    links: &[Link<K>],
    mut f: Polynomial<K>,
    budget: &Budget,
) -> Result<Polynomial<K>> {
    for link in links.iter().rev() {
        f = sparse_pseudo_remainder(f, &link.polynomial, link.variable, budget)?.normalized();
        if f.degree_in(link.variable) > 0 {
            let last = link.polynomial.subresultants(&f, link.variable, budget)?.pop();
            let resultant = last.filter(|last| last.degree_in(link.variable) == 0);
            f = resultant.unwrap_or_else(|| f.ring().zero()).normalized();
        }
    }
    Ok(f)
}
