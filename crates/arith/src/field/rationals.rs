//! The field Q.

use std::borrow::Cow;

use malachite::base::num::arithmetic::traits::{AddMulAssign, Reciprocal, Sign};
use malachite::base::num::basic::traits::Zero;

use super::{Arithmetic, CharZero, Field, NumberField, sealed::Sealed};
use crate::internal::methods::*;
use crate::{Integer, Natural, Rational};

/// The field Q, whose elements are [`Rational`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rationals;

impl Sealed for Rationals {}

fn is_integer(a: &Rational) -> bool {
    *a.denominator_ref() == 1u32
}

fn is_at_least_zero(a: &Rational) -> bool {
    a.sign().is_ge()
}

impl Arithmetic for Rationals {
    type Element = Rational;

    fn integer(&self, n: i64) -> Rational {
        Rational::from(n)
    }

    fn is_zero(&self, a: &Rational) -> bool {
        *a.numerator_ref() == Natural::ZERO
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        if is_integer(a) && is_integer(b) {
            let positive = is_at_least_zero(a) == is_at_least_zero(b);
            return Integer::from_sign_and_abs(positive, a.numerator_ref() * b.numerator_ref()).into();
        }
        a * b
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        (!self.is_zero(a)).then(|| a.reciprocal())
    }
}

impl Kernels<Rational> for Rationals {
    const IS_RATIONALS: bool = true;

    fn weight(&self, a: &Rational) -> usize {
        8 + (a.numerator_ref().limb_count() + a.denominator_ref().limb_count()) as usize
    }

    /// Most coefficients are integers, which need no gcd and no new allocation.
    fn negate(&self, target: &mut Rational) {
        *target = -std::mem::take(target);
    }

    fn add_product(&self, target: &mut Rational, a: &Rational, b: &Rational) {
        if !(is_integer(target) && is_integer(a) && is_integer(b)) {
            *target += a * b;
            return;
        }
        let (positive, same_signs) = (is_at_least_zero(target), is_at_least_zero(a) == is_at_least_zero(b));
        let mut size = std::mem::take(target).into_numerator();
        *target = if positive == same_signs {
            size.add_mul_assign(a.numerator_ref(), b.numerator_ref());
            Integer::from_sign_and_abs(positive, size).into()
        } else {
            let product = Integer::from_sign_and_abs(same_signs, a.numerator_ref() * b.numerator_ref());
            (Integer::from_sign_and_abs(positive, size) + product).into()
        };
    }
}

impl Field for Rationals {
    fn try_rational(&self, value: Rational) -> Option<Rational> {
        Some(value)
    }
}

impl Coordinates<Rational> for Rationals {
    fn to_coordinates<'a>(&self, a: &'a Rational) -> Cow<'a, [Rational]> {
        Cow::Borrowed(std::slice::from_ref(a))
    }

    fn with_coordinates(&self, mut coordinates: impl Iterator<Item = Rational>) -> Rational {
        coordinates.next().unwrap_or_default()
    }
}

impl CharZero for Rationals {}

impl FromNumberField for Rationals {
    fn from_number_field(field: NumberField) -> Option<Self> {
        (field.degree() == 1 && field.generator_name().is_none()).then_some(Self)
    }
}
