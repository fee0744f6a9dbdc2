//! The members of a family for which an answer is proved.

use std::fmt;

use luroth_arith::{Budget, CharZero, Rationals, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

/// Polynomials in the constants of a family. Where none vanishes, the answer for the general member, with those numbers put
/// in, is proved to be an answer for that member. Where one does, it may be or not.
///
/// ```
/// let ellipses: luroth::Parametrization = "r(t) = (a cos t, b sin t)".parse()?;
/// let ideal = ellipses.implicit_ideal()?;
/// assert_eq!(ideal.to_string(), "(y^2*a^2 + x^2*b^2 - a^2*b^2)");
/// assert_eq!(ideal.condition(&Default::default())?.to_string(), "b != 0, a != 0");
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition<K: CharZero = Rationals> {
    ring: Ring<K>,
    factors: Vec<Polynomial<K>>,
}

impl<K: CharZero> Condition<K> {
    /// The polynomials, which are irreducible. Their ring has the constants alone.
    pub fn nonzero(&self) -> &[Polynomial<K>] {
        &self.factors
    }

    /// Whether it holds for these values of the constants.
    ///
    /// # Errors
    /// `InvalidArgument` or `NotInField` unless there is one field element for each constant, and those of the budget.
    pub fn holds_at(&self, values: &[K::Element], budget: &Budget) -> Result<bool> {
        self.ring.require_point(values)?;
        self.factors
            .iter()
            .try_fold(true, |holds, f| Ok(holds && !f.field().is_zero(&f.evaluate(values, budget)?)))
    }

    pub(crate) fn always(ring: Ring<K>) -> Self {
        Self { ring, factors: Vec::new() }
    }

    /// With `f` required not to vanish, which is not zero and has only constants in it.
    pub(crate) fn and_nonzero(mut self, f: &Polynomial<K>, budget: &Budget) -> Result<Self> {
        debug_assert!(!f.is_zero());
        let mut rest = f.to_ring(&self.ring)?;
        // Known factors recur in high powers, which are slow to find again.
        for known in &self.factors {
            while let Some(quotient) = rest.divide(known, budget)? {
                rest = quotient;
            }
        }
        self.factors.extend(rest.factor(budget)?.into_distinct());
        self.factors.arrange_by(Polynomial::canonical_cmp);
        Ok(self)
    }

    pub(crate) fn and(self, other: &Self, budget: &Budget) -> Result<Self> {
        other.factors.iter().try_fold(self, |both, f| both.and_nonzero(f, budget))
    }

    /// Of two that serve, the one with the lesser size is the better.
    pub(crate) fn size(&self) -> (u32, usize) {
        (
            self.factors.iter().map(Polynomial::total_degree).sum(),
            self.factors.iter().map(Polynomial::term_count).sum(),
        )
    }
}

impl<K: CharZero> fmt::Display for Condition<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<_> = self.factors.iter().map(|factor| format!("{factor} != 0")).collect();
        f.write_str(&if parts.is_empty() { "always".to_owned() } else { parts.join(", ") })
    }
}
