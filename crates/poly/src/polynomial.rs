//! The polynomial type, and what can be read off its terms.

use easy_ext::ext;
use luroth_arith::internal::common_denominator;
use luroth_arith::{Field, Natural, Rational, Rationals, Result, precompiled};
use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Gcd};

use crate::Ring;
use crate::internal::methods::*;

/// A polynomial: its nonzero terms, in its [`Ring`]'s order, the greatest first.
///
/// Make one with [`Ring::parse`] or [`Ring::polynomial`]. It prints with explicit `*` and `^`, so
/// that the text can be read back or pasted into other systems.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Polynomial<F: Field = Rationals> {
    ring: Ring<F>,
    /// One exponent for each variable, term after term.
    exponents: Vec<u32>,
    coefficients: Vec<F::Element>,
}

impl<F: Field> Ring<F> {
    /// The zero polynomial.
    pub fn zero(&self) -> Polynomial<F> {
        Polynomial::from_sorted(self, Vec::new(), Vec::new())
    }

    /// The polynomial 1.
    pub fn one(&self) -> Polynomial<F> {
        self.scalar(self.field().one())
    }

    /// A constant polynomial.
    ///
    /// # Errors
    /// `NotInField` if `value` belongs to another field.
    pub fn constant(&self, value: F::Element) -> Result<Polynomial<F>> {
        self.require_member(&value)?;
        Ok(self.scalar(value))
    }

    /// The variable with this index, as a polynomial.
    ///
    /// # Errors
    /// `InvalidArgument` if there is none.
    pub fn variable(&self, index: usize) -> Result<Polynomial<F>> {
        self.require_variable(index)?;
        let exponents = (0..self.variables().len()).map(|i| u32::from(i == index)).collect();
        Ok(Polynomial::from_sorted(self, exponents, vec![self.field().one()]))
    }
}

/// Methods of [`Ring`] for Luroth's own crates.
#[ext(RingPolynomialInternals)]
#[doc(hidden)]
impl<F: Field> Ring<F>
where
    Self: Sized,
{
    /// A constant polynomial, from a value that is known to be in the field.
    pub fn scalar(&self, value: F::Element) -> Polynomial<F> {
        if self.field().is_zero(&value) {
            return self.zero();
        }
        Polynomial::from_sorted(self, vec![0; self.variables().len()], vec![value])
    }
}

impl<F: Field> Polynomial<F> {
    /// The ring that it belongs to.
    pub fn ring(&self) -> &Ring<F> {
        &self.ring
    }

    /// The exponents and the coefficient of each nonzero term, the greatest first.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[u32], &F::Element)> + ExactSizeIterator + Clone {
        self.monomials().zip(&self.coefficients)
    }

    /// The number of nonzero terms.
    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    /// The greatest term, or `None` for zero.
    pub fn leading_term(&self) -> Option<(&[u32], &F::Element)> {
        self.terms().next()
    }

    /// Whether it has no terms.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether no variable occurs in it.
    pub fn is_constant(&self) -> bool {
        self.term_count() <= 1 && self.exponents.iter().all(|&e| e == 0)
    }

    /// The highest sum of exponents; 0 for the zero polynomial.
    pub fn total_degree(&self) -> u32 {
        self.monomials().map(|m| m.iter().sum()).max().unwrap_or(0)
    }

    /// The highest exponent of a variable; 0 if it does not occur.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.monomials().filter_map(|m| m.get(variable).copied()).max().unwrap_or(0)
    }

    /// The same monomials with other coefficients, none of which may be zero.
    pub(crate) fn map_nonzero(&self, map: impl FnMut(&F::Element) -> F::Element) -> Self {
        Self::from_sorted(&self.ring, self.exponents.clone(), self.coefficients.iter().map(map).collect())
    }

    /// The multiple whose leading coefficient is 1; zero stays zero.
    #[must_use]
    pub fn monic(&self) -> Self {
        match self.coefficients.first().and_then(|leading| self.field().inverse(leading)) {
            Some(inverse) if inverse != self.field().one() => self.scaled(&inverse),
            _ => self.clone(),
        }
    }

    /// The standard one among its constant multiples. In characteristic 0 its leading coefficient is
    /// the least positive integer that leaves no fraction, so over Q it is primitive. Over Z/p it
    /// is monic.
    #[must_use]
    pub fn normalized(self) -> Self {
        precompiled!(F, Polynomial::<F>::into_normalized as fn(_) -> _)(self)
    }

    fn into_normalized(mut self) -> Self {
        let field = self.ring.field().clone();
        let Some(leading) = self.coefficients.first() else { return self };
        if field.characteristic() != 0 || field.to_coordinates(leading)[1..].iter().any(|c| *c != 0u32) {
            self = self.monic();
        }
        if field.characteristic() != 0 {
            return self;
        }
        let denominator = common_denominator(&field, &self.coefficients);
        let mut content = Natural::from(0u32);
        for coefficient in &self.coefficients {
            for numerator in field.to_coordinates(coefficient).iter().map(Rational::numerator_ref) {
                if content != 1u32 && !numerator.divisible_by(&content) {
                    content = content.gcd(numerator);
                }
            }
        }
        let positive = field.to_coordinates(&self.coefficients[0])[0] > 0u32;
        if content == 1u32 && denominator == 1u32 {
            if !positive {
                self.coefficients.iter_mut().for_each(|c| field.negate(c));
            }
        } else {
            let rescale = |c: &Rational| {
                let size =
                    c.numerator_ref().div_exact(&content) * (&denominator).div_exact(c.denominator_ref());
                Rational::from(luroth_arith::Integer::from_sign_and_abs((*c >= 0u32) == positive, size))
            };
            for coefficient in &mut self.coefficients {
                let rescaled = field.with_coordinates(field.to_coordinates(coefficient).iter().map(rescale));
                *coefficient = rescaled;
            }
        }
        self
    }
}

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// From nonzero terms that are in strictly falling order.
    pub fn from_sorted(ring: &Ring<F>, exponents: Vec<u32>, coefficients: Vec<F::Element>) -> Self {
        let f = Self { ring: ring.clone(), exponents, coefficients };
        debug_assert_eq!(f.exponents.len(), f.term_count() * ring.variables().len());
        debug_assert!(f.coefficients.iter().all(|c| !ring.field().is_zero(c)));
        debug_assert!(
            (1..f.term_count()).all(|i| ring.order().compare(f.monomial(i - 1), f.monomial(i)).is_gt())
        );
        f
    }

    /// The exponents of all terms in one list, and the coefficients.
    pub fn into_parts(self) -> (Vec<u32>, Vec<F::Element>) {
        (self.exponents, self.coefficients)
    }

    pub fn field(&self) -> &F {
        self.ring.field()
    }

    /// The exponents of the term with this index.
    #[inline]
    pub fn monomial(&self, index: usize) -> &[u32] {
        let width = self.ring.variables().len();
        &self.exponents[index * width..][..width]
    }

    pub fn monomials(&self) -> impl DoubleEndedIterator<Item = &[u32]> + ExactSizeIterator + Clone {
        (0..self.term_count()).map(|index| self.monomial(index))
    }

    pub fn coefficients(&self) -> &[F::Element] {
        &self.coefficients
    }

    /// Its value, if no variable occurs in it.
    pub fn as_constant(&self) -> Option<F::Element> {
        self.is_constant().then(|| self.coefficients.first().cloned().unwrap_or_else(|| self.field().zero()))
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Vec<u32> {
        (0..self.ring.variables().len()).map(|variable| self.degree_in(variable)).collect()
    }

    /// The words in its largest coefficient, for budgets.
    pub fn weight(&self) -> usize {
        self.coefficients.iter().map(|c| self.field().weight(c)).max().unwrap_or(1)
    }

    /// The product with a member of the field.
    pub fn scaled(&self, factor: &F::Element) -> Self {
        if self.field().is_zero(factor) {
            return self.ring.zero();
        }
        self.map_nonzero(|c| self.field().mul(c, factor))
    }
}
