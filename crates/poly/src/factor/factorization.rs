//! The result of factoring.

use std::fmt;

use easy_ext::ext;
use luroth_arith::{Error, ErrorKind, Field, Rationals, Result};

use crate::internal::methods::*;
use crate::{Polynomial, Ring};

/// Polynomials, each with its multiplicity.
pub(super) type Powers<F> = Vec<(Polynomial<F>, u32)>;

/// A polynomial as a constant times powers of distinct irreducible polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization<F: Field = Rationals> {
    ring: Ring<F>,
    constant: F::Element,
    factors: Powers<F>,
}

impl<F: Field> Factorization<F> {
    /// From all normalized irreducible factors of `f`, in any order and perhaps repeated.
    pub(super) fn new(f: &Polynomial<F>, mut factors: Powers<F>) -> Result<Self> {
        factors.arrange_by(|(f, _), (g, _)| f.canonical_cmp(g));
        factors.dedup_by(|(next, more), (kept, multiplicity)| {
            *multiplicity += if next == kept { *more } else { 0 };
            next == kept
        });
        debug_assert_eq!(
            factors.iter().map(|(g, times)| g.total_degree() * times).sum::<u32>(),
            f.total_degree()
        );
        let field = f.field();
        let leading = |g: &Polynomial<F>| g.coefficients().first().cloned().unwrap_or_else(|| field.zero());
        let product = factors.iter().fold(field.one(), |product, (factor, multiplicity)| {
            field.mul(&product, &field.pow(&leading(factor), (*multiplicity).into()))
        });
        let constant = field.div(&leading(f), &product);
        let constant = constant.ok_or_else(|| Error::new(ErrorKind::Internal, "a factor is zero"))?;
        Ok(Self { ring: f.ring().clone(), constant, factors })
    }

    /// The ring of the factors.
    pub fn ring(&self) -> &Ring<F> {
        &self.ring
    }

    /// The constant factor, which is zero only for the zero polynomial.
    pub fn constant(&self) -> &F::Element {
        &self.constant
    }

    /// The [normalized](Polynomial::normalized) irreducible factors with their multiplicities, by
    /// rising total degree. A constant has none.
    pub fn factors(&self) -> &[(Polynomial<F>, u32)] {
        &self.factors
    }

    /// Whether the polynomial is irreducible. Constants are not.
    pub fn is_irreducible(&self) -> bool {
        matches!(self.factors[..], [(_, 1)])
    }
}

/// Methods of [`Factorization`] for Luroth's own crates.
#[ext(FactorizationInternals)]
#[doc(hidden)]
impl<F: Field> Factorization<F>
where
    Self: Sized,
{
    /// The factors without their multiplicities.
    pub fn into_distinct(self) -> Vec<Polynomial<F>> {
        self.factors.into_iter().map(|(factor, _)| factor).collect()
    }
}

impl<F: Field> fmt::Display for Factorization<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bracketed = |text: String| if text.contains(' ') { format!("({text})") } else { text };
        let mut parts = Vec::new();
        if self.factors.is_empty() || self.constant != self.ring.field().one() {
            parts.push(bracketed(self.ring.scalar(self.constant.clone()).to_string()));
        }
        for (factor, multiplicity) in &self.factors {
            let base = bracketed(factor.to_string());
            parts.push(if *multiplicity == 1 { base } else { format!("{base}^{multiplicity}") });
        }
        f.write_str(&parts.join("*"))
    }
}
