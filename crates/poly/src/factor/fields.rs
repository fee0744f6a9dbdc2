//! The steps of factoring that differ from field to field.

use luroth_arith::internal::Random;
use luroth_arith::{Budget, Error, ErrorKind, Field, NumberField, PrimeField, Rationals, Result};

use super::anchored::Anchored;
use super::{algebraic, finite, integer, kronecker};
use crate::Polynomial;
use crate::internal::methods::*;
use crate::multiply::integral;

/// Anchors that are tried before Z/p counts as having too few points.
pub(super) const PRIME_FIELD_ANCHORS: u32 = 48;

pub(super) trait Factoring: Field {
    /// The irreducible factors of a normalized, square-free `f` in which only `variable` occurs.
    fn factor_univariate(
        f: &Polynomial<Self>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Self>>>;

    /// The irreducible factors of the anchored polynomial, or `None` if the anchor is bad.
    fn lift(anchored: Anchored<'_, Self>, _: &mut Random) -> Result<Option<Vec<Polynomial<Self>>>> {
        anchored.lift_modulo_primes()
    }

    /// After so many bad anchors, a factorization that needs none, into two parts if possible.
    fn last_resort(
        _: &Polynomial<Self>,
        _main: usize,
        _attempts: u32,
        _: &Budget,
    ) -> Result<Option<Vec<Polynomial<Self>>>> {
        Ok(None)
    }
}

impl Factoring for Rationals {
    fn factor_univariate(f: &Polynomial, variable: usize, budget: &Budget) -> Result<Vec<Polynomial>> {
        let dense = f.to_dense(variable, budget)?.iter().map(integral).try_vec()?;
        let factors = integer::factor(dense, budget)?.into_iter();
        Ok(factors
            .map(|g| Polynomial::from_dense(f.ring(), variable, g.into_iter().map(Into::into)))
            .collect())
    }
}

impl Factoring for NumberField {
    fn factor_univariate(
        f: &Polynomial<Self>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Self>>> {
        algebraic::factor(f, variable, budget)
    }
}

impl Factoring for PrimeField {
    fn factor_univariate(
        f: &Polynomial<Self>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Self>>> {
        let parts = finite::parts(f.field(), f.to_dense(variable, budget)?, budget)?;
        let parts = parts.ok_or_else(|| Error::new(ErrorKind::Internal, "a repeated factor was missed"))?;
        let factors = finite::split(f.field(), parts, budget)?.into_iter();
        Ok(factors.map(|g| Polynomial::from_dense(f.ring(), variable, g)).collect())
    }

    fn lift(anchored: Anchored<'_, Self>, random: &mut Random) -> Result<Option<Vec<Polynomial<Self>>>> {
        anchored.recombine_and_lift(random)
    }

    fn last_resort(
        f: &Polynomial<Self>,
        main: usize,
        attempts: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<Polynomial<Self>>>> {
        (attempts == PRIME_FIELD_ANCHORS).then(|| kronecker::split(f, main, budget)).transpose()
    }
}
