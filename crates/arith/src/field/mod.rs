//! The coefficient fields and the traits that they share.

mod internals;
pub(crate) mod number;
pub(crate) mod prime;
mod radicals;
mod rationals;
mod size;

use std::fmt::Debug;
use std::hash::Hash;

pub use internals::{Coordinates, FromNumberField, Kernels};
pub use number::{Algebraic, NumberField};
pub use prime::PrimeField;
pub use rationals::Rationals;
pub use size::{common_denominator, height_bits};

use crate::Rational;

pub(crate) mod sealed {
    #[allow(unnameable_types)]
    pub trait Sealed {}
}

/// The operations of a field. Elements are plain data, and the field value works on them; passing
/// an element of another field gives a meaningless result.
///
/// This trait is sealed.
pub trait Arithmetic:
    sealed::Sealed + Clone + Debug + Send + Sync + 'static + Kernels<<Self as Arithmetic>::Element>
{
    /// A member of the field.
    type Element: Clone + Debug + Send + Sync + 'static;

    /// The image of an integer.
    fn integer(&self, n: i64) -> Self::Element;
    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Element) -> bool;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element;
    /// `a · b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `1 / a`, or `None` for 0.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// 0.
    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.integer(1)
    }

    /// `a / b`, or `None` if `b` is 0.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// `a` to the power `exponent`, with 0⁰ = 1.
    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        let Some(top_bit) = exponent.checked_ilog2() else { return self.one() };
        (0..top_bit).rev().fold(a.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }
}

/// A coefficient field of polynomials: [`Rationals`], a [`NumberField`] or a [`PrimeField`].
///
/// This trait is sealed.
pub trait Field:
    Arithmetic<Element: Eq + Hash> + Eq + Hash + Coordinates<<Self as Arithmetic>::Element>
{
    /// The prime p of Z/p, otherwise 0.
    fn characteristic(&self) -> u64 {
        0
    }

    /// The degree over Q or Z/p.
    fn degree(&self) -> usize {
        1
    }

    /// The image of a rational number, or `None` if the characteristic divides its denominator.
    fn try_rational(&self, value: Rational) -> Option<Self::Element>;

    /// Whether `a` is a member of this very field, in reduced form.
    fn contains(&self, _a: &Self::Element) -> bool {
        true
    }
}

/// Q or a number field: the coefficients that a parametrization can have.
///
/// This trait is sealed.
pub trait CharZero: Field + FromNumberField {
    /// The image of a rational number.
    fn rational(&self, value: Rational) -> Self::Element {
        self.with_coordinates(std::iter::once(value).chain(std::iter::repeat_with(Rational::default)))
    }
}
