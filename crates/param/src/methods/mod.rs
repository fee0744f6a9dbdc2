//! The named methods, each to be read beside its paper. They use none of `routes`, so none can hand
//! over. What they find is checked by `proof`.

mod charset;
mod groebner;
pub(crate) mod mu_basis;
mod triangular;

use luroth_arith::internal::Route;
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;

use crate::Parametrization;
use crate::relation::Relation;

/// Gao and Chou's two ways to eliminate. Each gives the implicit ideal and triangular relations over
/// it, and from there the papers go the same way.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Elimination {
    Groebner,
    CharacteristicSet,
}

impl Elimination {
    /// The proved, reduced basis of the implicit ideal.
    pub(crate) fn implicit_basis<K: CharZero>(
        self,
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<K>>> {
        match self {
            Self::Groebner => Route::new("Gröbner basis: ideal by theorem 4", budget)
                .run(|| groebner::implicit_basis(map, budget)),
            Self::CharacteristicSet => Route::new("characteristic set: ideal by theorem 3.6", budget)
                .run(|| charset::implicit_basis(map, budget)),
        }
    }

    /// The papers' B₁, …, B_d: a relation for each parameter that is algebraic over the variety and the
    /// parameters before it. Each is irreducible there, and has an initial that does not vanish.
    pub(crate) fn relations<K: CharZero>(
        self,
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<Vec<Relation<K>>> {
        match self {
            Self::Groebner => Route::new("Gröbner basis: relations by lemma 10", budget)
                .run(|| groebner::relations(map, budget)),
            Self::CharacteristicSet => Route::new("characteristic set: relations of chain 3.4", budget)
                .run(|| charset::relations(map, budget)),
        }
    }
}
