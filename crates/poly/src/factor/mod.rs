//! Factorization into irreducible polynomials.
//!
//! Everything rests on one variable modulo a prime (`finite`). Those factors are lifted p-adically
//! and recombined for Q (`integer`), and norms bring number fields down to Q (`algebraic`). In several
//! variables the factors of an image in one variable are lifted a variable at a time (`multivariate`).
//! What makes a result certain is in `proof`.

mod algebraic;
mod anchored;
pub(crate) mod factorization;
mod fields;
mod finite;
mod floating;
mod integer;
mod knapsack;
mod kronecker;
mod multivariate;
mod padic;
mod plane;
mod proof;
mod series;
mod sparse;

use easy_ext::ext;
use luroth_arith::{Budget, Field, NumberField, PrimeField, Rationals, Result, precompiled};

pub use self::factorization::Factorization;
use self::factorization::Powers;
use self::multivariate::irreducible_factors;
pub use self::proof::FactorDegrees;
use crate::internal::methods::*;
use crate::{Polynomial, Ring};

impl<F: Field> Polynomial<F> {
    /// The factorization over its coefficient field. Both the product and the irreducibility of each
    /// factor are proved.
    ///
    /// Z/p may have too few points to evaluate at, if p is small beside the degree or the number of
    /// terms. The time then grows exponentially with the number of variables.
    ///
    /// ```
    /// let f = luroth::Ring::rational(["x", "y"])?.parse("2*x^5*y - 2*x*y^5")?;
    /// let factorization = f.factor(&Default::default())?;
    /// assert_eq!(factorization.to_string(), "2*y*x*(x - y)*(x + y)*(x^2 + y^2)");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `TooLarge` if such a polynomial would have 2³² coefficients when dense, and those of the budget.
    pub fn factor(&self, budget: &Budget) -> Result<Factorization<F>> {
        precompiled!(F, Polynomial::<F>::factorization as fn(&_, &_) -> _)(self, budget)
    }

    fn factorization(&self, budget: &Budget) -> Result<Factorization<F>> {
        budget.check()?;
        let field = self.field();
        let factors = match (field.characteristic(), field.as_number_field()) {
            _ if self.is_constant() => Vec::new(),
            (0, Some(field)) if field.degree() > 1 => self.through(field, over_number_field, budget)?,
            (0, _) => self.through(&Rationals, over_rationals, budget)?,
            (prime, _) => self.through(&PrimeField::new(prime)?, over_prime_field, budget)?,
        };
        Factorization::new(self, factors)
    }

    /// Factors over `field`, which is its own under a concrete type, so that the algorithms are
    /// compiled once.
    fn through<G: Field>(
        &self,
        field: &G,
        factor: fn(Polynomial<G>, &Budget) -> Result<Powers<G>>,
        budget: &Budget,
    ) -> Result<Powers<F>> {
        let ring = Ring::new(field.clone(), self.ring().variables(), self.ring().order().clone())?;
        let factors = factor(retyped(self, &ring), budget)?;
        Ok(factors.iter().map(|(f, multiplicity)| (retyped(f, self.ring()), *multiplicity)).collect())
    }
}

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialFactorInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// A total order of the polynomials of one ring, in which simple ones come first.
    pub fn canonical_cmp(&self, other: &Self) -> std::cmp::Ordering {
        let size = |f: &Self| (f.total_degree(), f.term_count());
        let [own, others] =
            [self, other].map(|f| f.coefficients().iter().map(|c| self.field().to_coordinates(c)));
        let by_monomials = || self.monomials().cmp(other.monomials());
        size(self).cmp(&size(other)).then_with(by_monomials).then_with(|| own.cmp(others))
    }
}

fn retyped<F: Field, G: Field>(f: &Polynomial<F>, ring: &Ring<G>) -> Polynomial<G> {
    let convert = |c| ring.field().with_coordinates(f.field().to_coordinates(c).iter().cloned());
    let exponents = f.monomials().flatten().copied().collect();
    Polynomial::from_sorted(ring, exponents, f.coefficients().iter().map(convert).collect())
}

fn over_rationals(f: Polynomial, budget: &Budget) -> Result<Powers<Rationals>> {
    irreducible_factors(f, budget)
}

fn over_number_field(f: Polynomial<NumberField>, budget: &Budget) -> Result<Powers<NumberField>> {
    irreducible_factors(f, budget)
}

fn over_prime_field(f: Polynomial<PrimeField>, budget: &Budget) -> Result<Powers<PrimeField>> {
    irreducible_factors(f, budget)
}
