//! Rational functions.

use std::ops::{Add, Div, Mul, Neg, Sub};

use easy_ext::ext;
use luroth_arith::{Budget, Error, ErrorKind, Field, Rationals, Result, precompiled};

use crate::internal::methods::*;
use crate::{Polynomial, Ring};

/// A quotient of polynomials in lowest terms, with a [normalized](Polynomial::normalized)
/// denominator, so that equal functions compare equal.
///
/// The operators work on references and use the default budget.
///
/// ```
/// let ring = luroth::Ring::rational(["t"])?;
/// let (a, b) = (ring.parse_fraction("1/(t - 1)")?, ring.parse_fraction("2/(t^2 - 1)")?);
/// assert_eq!((&a - &b)?.to_string(), "1/(t + 1)");
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RationalFunction<F: Field = Rationals> {
    numerator: Polynomial<F>,
    denominator: Polynomial<F>,
}

fn division_by_zero() -> Error {
    Error::new(ErrorKind::DivisionByZero, "the denominator is zero")
}

impl<F: Field> RationalFunction<F> {
    /// `numerator / denominator`, brought to lowest terms.
    ///
    /// # Errors
    /// `DivisionByZero`, `RingMismatch`, and those of the budget.
    pub fn new(numerator: Polynomial<F>, denominator: Polynomial<F>, budget: &Budget) -> Result<Self> {
        precompiled!(F, RationalFunction::<F>::in_lowest_terms as fn(_, _, &_) -> _)(
            numerator,
            denominator,
            budget,
        )
    }

    fn in_lowest_terms(
        numerator: Polynomial<F>,
        denominator: Polynomial<F>,
        budget: &Budget,
    ) -> Result<Self> {
        if denominator.is_zero() {
            return Err(division_by_zero());
        }
        let (numerator, denominator) = cancelled(numerator, denominator, budget)?;
        Self::from_coprime(numerator, denominator)
    }

    /// The ring of its two parts.
    pub fn ring(&self) -> &Ring<F> {
        self.numerator.ring()
    }

    /// The numerator.
    pub fn numerator(&self) -> &Polynomial<F> {
        &self.numerator
    }

    /// The denominator, which is 1 for a polynomial.
    pub fn denominator(&self) -> &Polynomial<F> {
        &self.denominator
    }

    /// Whether no variable occurs in it.
    pub fn is_constant(&self) -> bool {
        self.numerator.is_constant() && self.denominator.is_constant()
    }

    /// The value at `point`.
    ///
    /// # Errors
    /// `DivisionByZero` where the denominator vanishes, and as for [`Polynomial::evaluate`].
    pub fn evaluate(&self, point: &[F::Element], budget: &Budget) -> Result<F::Element> {
        let (top, bottom) =
            (self.numerator.evaluate(point, budget)?, self.denominator.evaluate(point, budget)?);
        self.ring().field().div(&top, &bottom).ok_or_else(division_by_zero)
    }

    /// The same function in another ring, as [`Polynomial::to_ring`] moves its parts.
    ///
    /// # Errors
    /// `RingMismatch`.
    pub fn to_ring(&self, ring: &Ring<F>) -> Result<Self> {
        Self::from_coprime(self.numerator.to_ring(ring)?, self.denominator.to_ring(ring)?)
    }
}

/// Methods of [`RationalFunction`] for Luroth's own crates.
#[ext(RationalFunctionInternals)]
#[doc(hidden)]
impl<F: Field> RationalFunction<F>
where
    Self: Sized,
{
    /// The quotient of polynomials that are known to have no common factor.
    pub fn from_coprime(numerator: Polynomial<F>, denominator: Polynomial<F>) -> Result<Self> {
        let field = numerator.field();
        let old = denominator.coefficients().first().ok_or_else(division_by_zero)?.clone();
        let denominator = if numerator.is_zero() { numerator.ring().one() } else { denominator.normalized() };
        if denominator.coefficients()[0] == old {
            return Ok(Self { numerator, denominator });
        }
        let scale = field.div(&denominator.coefficients()[0], &old).ok_or_else(division_by_zero)?;
        Ok(Self { numerator: numerator.scaled(&scale), denominator })
    }

    pub fn reciprocal(&self) -> Result<Self> {
        Self::from_coprime(self.denominator.clone(), self.numerator.clone())
    }

    pub fn plus(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (left, right) = cancelled(self.denominator.clone(), other.denominator.clone(), budget)?;
        let numerator = self.numerator.times(&right, budget)?.plus(other.numerator.times(&left, budget)?);
        Self::new(numerator, self.denominator.times(&right, budget)?, budget)
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (a, d) = cancelled(self.numerator.clone(), other.denominator.clone(), budget)?;
        let (c, b) = cancelled(other.numerator.clone(), self.denominator.clone(), budget)?;
        Self::from_coprime(a.times(&c, budget)?, b.times(&d, budget)?)
    }
}

/// Both over their gcd.
fn cancelled<F: Field>(
    f: Polynomial<F>,
    g: Polynomial<F>,
    budget: &Budget,
) -> Result<(Polynomial<F>, Polynomial<F>)> {
    let common = f.gcd(&g, budget)?;
    if common.is_constant() {
        return Ok((f, g));
    }
    Ok((f.divide_exactly(&common, budget)?, g.divide_exactly(&common, budget)?))
}

impl<F: Field> From<Polynomial<F>> for RationalFunction<F> {
    fn from(numerator: Polynomial<F>) -> Self {
        Self { denominator: numerator.ring().one(), numerator }
    }
}

impl<F: Field> Neg for &RationalFunction<F> {
    type Output = RationalFunction<F>;

    fn neg(self) -> Self::Output {
        RationalFunction { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl<F: Field> Add for &RationalFunction<F> {
    type Output = Result<RationalFunction<F>>;

    fn add(self, other: Self) -> Self::Output {
        self.plus(other, &Budget::default())
    }
}

impl<F: Field> Sub for &RationalFunction<F> {
    type Output = Result<RationalFunction<F>>;

    fn sub(self, other: Self) -> Self::Output {
        self.plus(&other.neg(), &Budget::default())
    }
}

impl<F: Field> Mul for &RationalFunction<F> {
    type Output = Result<RationalFunction<F>>;

    fn mul(self, other: Self) -> Self::Output {
        self.times(other, &Budget::default())
    }
}

impl<F: Field> Div for &RationalFunction<F> {
    type Output = Result<RationalFunction<F>>;

    fn div(self, other: Self) -> Self::Output {
        self.times(&other.reciprocal()?, &Budget::default())
    }
}
