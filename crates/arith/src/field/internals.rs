//! The operations of a field that only Luroth's own crates use.

use std::borrow::Cow;

use super::{Arithmetic, NumberField};
use crate::Rational;
use crate::random::Random;

/// Loops over elements of type `E` that a field may have faster forms of.
#[doc(hidden)]
pub trait Kernels<E> {
    /// Whether this is Q, where that must be known while compiling.
    const IS_RATIONALS: bool = false;

    /// A random element: any residue modulo a prime, a small integer in characteristic 0.
    fn random(&self, random: &mut Random) -> E
    where
        Self: Arithmetic<Element = E>,
    {
        self.integer(random.signed(1 << 15))
    }

    /// About how many words `a` takes. It scales what a loop spends and reserves of its budget.
    fn weight(&self, _a: &E) -> usize {
        1
    }

    /// `target = −target`.
    fn negate(&self, target: &mut E)
    where
        Self: Arithmetic<Element = E>,
    {
        *target = self.neg(target);
    }

    /// `target += a · b`.
    fn add_product(&self, target: &mut E, a: &E, b: &E)
    where
        Self: Arithmetic<Element = E>,
    {
        *target = self.add(target, &self.mul(a, b));
    }

    /// `target += factor · source`, as far as the shorter slice goes.
    fn add_scaled(&self, target: &mut [E], factor: &E, source: &[E])
    where
        Self: Arithmetic<Element = E>,
    {
        for (t, s) in target.iter_mut().zip(source) {
            self.add_product(t, factor, s);
        }
    }

    /// `target *= factor`.
    fn scale(&self, target: &mut [E], factor: &E)
    where
        Self: Arithmetic<Element = E>,
    {
        for t in target {
            *t = self.mul(t, factor);
        }
    }

    /// The sum of the products, as far as the shorter slice goes.
    fn dot(&self, a: &[E], b: &[E]) -> E
    where
        Self: Arithmetic<Element = E>,
    {
        let mut sum = self.zero();
        for (x, y) in a.iter().zip(b) {
            self.add_product(&mut sum, x, y);
        }
        sum
    }

    /// `1, a, a², …`, `count` of them.
    fn powers(&self, a: &E, count: usize) -> Vec<E>
    where
        Self: Arithmetic<Element = E>,
    {
        let mut powers = Vec::with_capacity(count);
        for _ in 0..count {
            powers.push(powers.last().map_or_else(|| self.one(), |last| self.mul(last, a)));
        }
        powers
    }

    /// Inverts all of `values` at the price of one inversion (Montgomery's trick). If one is 0,
    /// gives `None` and changes nothing.
    fn invert_all(&self, values: &mut [E]) -> Option<()>
    where
        Self: Arithmetic<Element = E>,
    {
        let mut product = self.one();
        let mut prefixes = Vec::with_capacity(values.len());
        for value in values.iter() {
            let next = self.mul(&product, value);
            prefixes.push(std::mem::replace(&mut product, next));
        }
        let mut inverse = self.inverse(&product)?;
        for (value, prefix) in values.iter_mut().zip(&prefixes).rev() {
            let rest = self.mul(&inverse, value);
            *value = self.mul(&inverse, prefix);
            inverse = rest;
        }
        Some(())
    }
}

/// Elements of type `E` as lists of rational numbers.
#[doc(hidden)]
pub trait Coordinates<E> {
    /// This field, if it is a [`NumberField`].
    fn as_number_field(&self) -> Option<&NumberField> {
        None
    }

    /// The `degree()` coefficients of `a` in the powers of the generator.
    fn to_coordinates<'a>(&self, a: &'a E) -> Cow<'a, [Rational]>;

    /// The element with these `degree()` coordinates, which in Z/p must be integers.
    fn with_coordinates(&self, coordinates: impl Iterator<Item = Rational>) -> E;
}

/// A field type that text can choose a value of.
#[doc(hidden)]
pub trait FromNumberField: Sized {
    /// `field` as this type, if the type can hold it.
    fn from_number_field(field: NumberField) -> Option<Self>;
}
