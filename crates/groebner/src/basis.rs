//! The reduced Gröbner basis of an ideal.

use std::fmt;
use std::hash::{Hash, Hasher};

use luroth_arith::{Budget, Field, Rationals, Result, precompiled};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

use crate::solve::{Check, Solution, Source, solve};
use crate::{Options, exact};

/// An ideal, held as its reduced Gröbner basis in the order of its ring.
///
/// That basis is unique, so two values of one ring are `==` exactly if their ideals are equal.
/// It prints one polynomial a line, and the zero ideal as `0`.
///
/// ```
/// use luroth::groebner::GroebnerBasis;
/// use luroth::{Budget, Ring};
///
/// let ring = Ring::rational(["x", "y"])?;
/// let basis = GroebnerBasis::new(&ring, &[ring.parse("x^2 + y^2 - 1")?, ring.parse("x - y")?])?;
/// assert_eq!(basis.to_string(), "x - y\n2*y^2 - 1");
/// assert_eq!(basis.normal_form(&ring.parse("x^3")?, &Budget::default())?, ring.parse("y/2")?);
/// assert!(basis.contains(&ring.parse("2*x*y - 1")?, &Budget::default())?);
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GroebnerBasis<F: Field = Rationals> {
    ring: Ring<F>,
    polynomials: Vec<Polynomial<F>>,
    is_proved: bool,
}

/// A basis from polynomials that are known to be reduced and normalized.
pub fn from_reduced<F: Field>(
    ring: &Ring<F>,
    mut polynomials: Vec<Polynomial<F>>,
    is_proved: bool,
) -> GroebnerBasis<F> {
    polynomials.arrange_by(|f, g| ring.order().compare(f.monomial(0), g.monomial(0)));
    debug_assert!(polynomials.windows(2).all(|pair| pair[0].monomial(0) != pair[1].monomial(0)));
    GroebnerBasis { ring: ring.clone(), polynomials, is_proved }
}

impl<F: Field> GroebnerBasis<F> {
    /// The basis of the ideal of `generators`, which may be none, zero or repeated.
    ///
    /// # Errors
    /// As for [`new_with`](Self::new_with).
    pub fn new(ring: &Ring<F>, generators: &[Polynomial<F>]) -> Result<Self> {
        Self::new_with(ring, generators, &Options::default())
    }

    /// The same with a budget or a proof.
    ///
    /// # Errors
    /// `RingMismatch` if a generator is not of `ring`, `ExponentOverflow` if the work leads to a
    /// degree past 32 bits, and those of the budget.
    pub fn new_with(ring: &Ring<F>, generators: &[Polynomial<F>], options: &Options) -> Result<Self> {
        Self::eliminated(ring, Source::Generators(generators), ring, options)
    }

    /// The part of the ideal that lies in `target`, which is the last block of `ring`.
    pub(crate) fn eliminated(
        ring: &Ring<F>,
        source: Source<'_, F>,
        target: &Ring<F>,
        options: &Options,
    ) -> Result<Self> {
        let Solution { polynomials, is_proved } =
            solve(ring, source, target, options, Check::Verdict(&mut |_| Ok(true)))?;
        Ok(from_reduced(target, polynomials, is_proved))
    }

    /// Marks a result as no surer than a basis that it came from.
    pub(crate) fn resting_on(mut self, source: &Self) -> Self {
        self.is_proved &= source.is_proved;
        self
    }

    /// The ring of the ideal.
    pub fn ring(&self) -> &Ring<F> {
        &self.ring
    }

    /// The elements, each [normalized](Polynomial::normalized), by rising leading monomial. The zero
    /// ideal has none.
    pub fn polynomials(&self) -> &[Polynomial<F>] {
        &self.polynomials
    }

    /// Whether this is certainly the reduced basis of the ideal that was asked for, and not just
    /// very probably.
    ///
    /// It is over Z/p, under [`Options::prove`], and for systems so small that a proof costs nothing.
    /// What is computed from an unproved basis is unproved, whatever the options.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }

    /// Whether the ideal holds 1, so that its polynomials have no common zero in any extension field.
    pub fn is_unit(&self) -> bool {
        self.polynomials.first().is_some_and(Polynomial::is_constant)
    }

    /// The one polynomial that is congruent to `f` and has no term that a leading monomial divides.
    ///
    /// # Errors
    /// `RingMismatch`, `ExponentOverflow`, and those of the budget.
    pub fn normal_form(&self, f: &Polynomial<F>, budget: &Budget) -> Result<Polynomial<F>> {
        self.ring.require_same(f.ring())?;
        budget.check()?;
        if self.is_unit() {
            Ok(self.ring.zero())
        } else {
            precompiled!(F, exact::normal_form::<F> as fn(&_, &_, &_) -> _)(f, self.polynomials(), budget)
        }
    }

    /// Whether `f` lies in the ideal.
    ///
    /// # Errors
    /// As for [`normal_form`](Self::normal_form).
    pub fn contains(&self, f: &Polynomial<F>, budget: &Budget) -> Result<bool> {
        Ok(self.normal_form(&f.clone().normalized(), budget)?.is_zero())
    }
}

impl<F: Field> PartialEq for GroebnerBasis<F> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.polynomials == other.polynomials
    }
}

impl<F: Field> Eq for GroebnerBasis<F> {}

impl<F: Field> Hash for GroebnerBasis<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.ring, &self.polynomials).hash(state);
    }
}

impl<F: Field> fmt::Display for GroebnerBasis<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, others)) = self.polynomials.split_first() else { return write!(f, "0") };
        write!(f, "{first}")?;
        others.iter().try_for_each(|polynomial| write!(f, "\n{polynomial}"))
    }
}
