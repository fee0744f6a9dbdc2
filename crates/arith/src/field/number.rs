//! Number fields Q(θ), in the power basis of θ.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use easy_ext::ext;

use super::radicals::Radicals;
use super::{Arithmetic, CharZero, Field, Rationals, height_bits, sealed::Sealed};
use crate::echelon::Echelon;
use crate::internal::methods::*;
use crate::lanes::{Lanes, with_standard_floats};
use crate::lift::{Guarantee, Image, Lift};
use crate::random::seed_of;
use crate::univariate::Univariate;
use crate::{Budget, Error, ErrorKind, Rational, Result};

/// In larger fields the fractions of exact elimination swell too much.
const HIGHEST_DEGREE_FOR_ELIMINATION: usize = 6;

/// A finite extension Q(θ) of Q, whose elements are [`Algebraic`]s. Cloning is cheap.
///
/// Make one from square roots with [`with_square_roots`](Self::with_square_roots), or from any
/// minimal polynomial with `Polynomial::root_field`. The default is Q itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NumberField(Arc<Definition>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Definition {
    /// Monic, constant term first.
    minimal_polynomial: Vec<Rational>,
    notation: Notation,
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum Notation {
    Named(String),
    Radicals(Radicals),
}

/// An element of a [`NumberField`], which [prints](NumberField::display) it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Algebraic(Box<[Rational]>);

impl Algebraic {
    /// Its coefficients in the basis 1, θ, θ², … of the field's [generator](NumberField::generator).
    pub fn coordinates(&self) -> &[Rational] {
        &self.0
    }
}

impl Default for NumberField {
    fn default() -> Self {
        let (radicals, minimal_polynomial) = Radicals::none();
        Self(Arc::new(Definition { minimal_polynomial, notation: Notation::Radicals(radicals) }))
    }
}

impl NumberField {
    /// The smallest field that holds the square root of each of `radicands`. They may be negative,
    /// squares, or dependent, as 2, 3 and 6 are.
    ///
    /// # Errors
    /// [`ErrorKind::TooLarge`] if more than six of the roots are independent, or if k are and a radicand
    /// has more than 65,536/4ᵏ bits.
    pub fn with_square_roots(radicands: &[Rational]) -> Result<Self> {
        let (radicals, minimal_polynomial) = Radicals::adjoin(radicands)?;
        Ok(Self(Arc::new(Definition { minimal_polynomial, notation: Notation::Radicals(radicals) })))
    }

    /// The element θ whose powers are the basis: the named root, or the sum of the independent
    /// square roots.
    pub fn generator(&self) -> Algebraic {
        self.reduced(vec![Rational::from(0), Rational::from(1)])
    }

    /// The name of θ, or `None` for a field of square roots.
    pub fn generator_name(&self) -> Option<&str> {
        match &self.0.notation {
            Notation::Named(name) => Some(name),
            Notation::Radicals(_) => None,
        }
    }

    /// The coefficients of θ's monic minimal polynomial, constant term first.
    pub fn minimal_polynomial(&self) -> &[Rational] {
        &self.0.minimal_polynomial
    }

    /// The principal square root of `radicand`, if it is rational or a rational multiple of a
    /// product of the roots that the field was made [with](Self::with_square_roots).
    pub fn square_root(&self, radicand: &Rational) -> Option<Algebraic> {
        let coordinates = match &self.0.notation {
            Notation::Radicals(radicals) => radicals.square_root(radicand),
            Notation::Named(_) => Radicals::none().0.square_root(radicand),
        };
        Some(self.reduced(coordinates?))
    }

    /// `a` as text that can be read back, such as `1/2 - 3*sqrt(2)`.
    pub fn display(&self, a: &Algebraic) -> impl fmt::Display + use<> {
        let mut text = String::new();
        for (coefficient, symbol) in self.summands(a) {
            let negative = coefficient < 0u32;
            text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(negative)];
            let size = if negative { -coefficient } else { coefficient };
            text += &match (size == 1u32, symbol.is_empty()) {
                (_, true) => size.to_string(),
                (true, false) => symbol,
                (false, false) => format!("{size}*{symbol}"),
            };
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    /// Writes 1 in the basis a, aθ, aθ², ….
    fn inverse_by_elimination(&self, mut multiple: Algebraic, budget: &Budget) -> Result<Option<Algebraic>> {
        let (mut basis, generator) = (Echelon::new(&Rationals, budget)?, self.generator());
        for _ in 0..self.degree() {
            if !basis.insert(multiple.0.to_vec())? {
                return Ok(None);
            }
            multiple = self.mul(&multiple, &generator);
        }
        Ok(basis.express(self.one().0.into_vec())?.map(|coordinates| Algebraic(coordinates.into())))
    }

    /// Inverts modulo the minimal polynomial and primes. The height covers the product with `a` and its reduction.
    fn inverse_by_primes(&self, a: &Algebraic, budget: &Budget) -> Result<Option<Algebraic>> {
        let image = |lanes: &Lanes| {
            let polynomials = Univariate::new(lanes, budget);
            let [a, modulus] = [&a.0, self.minimal_polynomial()]
                .map(|f| polynomials.trimmed(lanes.reduce_all(&Rationals, f)));
            Ok(polynomials.inverse_mod(&a, &modulus)?.map(|mut inverse| {
                inverse.resize(self.degree(), lanes.zero());
                inverse.push(lanes.one());
                Image { shape: (), lists: vec![inverse] }
            }))
        };
        let with_one = [&a.0[..], &[Rational::from(1)]].concat();
        let height = height_bits(&Rationals, &with_one)
            + self.degree() as u64 * (1 + height_bits(&Rationals, self.minimal_polynomial()));
        with_standard_floats(|| {
            Lift::new(&Rationals, seed_of(a), budget)?.run(
                Guarantee::LinearForms { height },
                image,
                |found| {
                    Ok(Some(Some(self.with_coordinates(found.lists[0].quotients(&Rationals).into_iter()))))
                },
            )
        })
    }

    /// The value at θ of the polynomial with these coefficients.
    fn reduced(&self, mut coefficients: Vec<Rational>) -> Algebraic {
        let degree = self.degree();
        while coefficients.len() > degree {
            let top = -coefficients.pop().unwrap_or_default();
            if top != 0u32 {
                let start = coefficients.len() - degree;
                Rationals.add_scaled(&mut coefficients[start..], &top, self.minimal_polynomial());
            }
        }
        coefficients.resize(degree, Rational::default());
        Algebraic(coefficients.into())
    }
}

/// Methods of [`NumberField`] for Luroth's own crates.
#[ext(NumberFieldInternals)]
#[doc(hidden)]
impl NumberField
where
    Self: Sized,
{
    /// The field of a root, called `name`, of a polynomial that the caller knows to be irreducible.
    /// Its coefficients come constant term first.
    pub fn from_irreducible(name: &str, mut minimal_polynomial: Vec<Rational>) -> Result<Self> {
        let leading = minimal_polynomial.last().filter(|_| minimal_polynomial.len() > 1);
        let scale = leading.and_then(|leading| Rationals.inverse(leading));
        let scale = scale.ok_or_else(|| {
            Error::new(ErrorKind::InvalidArgument, "a minimal polynomial cannot be constant")
        })?;
        Rationals.scale(&mut minimal_polynomial, &scale);
        Ok(Self(Arc::new(Definition { minimal_polynomial, notation: Notation::Named(name.to_owned()) })))
    }

    /// The independent integers whose square roots generate the field; none for a named generator.
    pub fn radicands(&self) -> &[crate::Integer] {
        match &self.0.notation {
            Notation::Radicals(radicals) => radicals.radicands(),
            Notation::Named(_) => &[],
        }
    }

    /// `a` as nonzero rational multiples of printed basis elements, of which 1 is the empty string.
    pub fn summands(&self, a: &Algebraic) -> Vec<(Rational, String)> {
        let power = |name: &str, exponent| match exponent {
            0 => String::new(),
            1 => name.to_owned(),
            _ => format!("{name}^{exponent}"),
        };
        let mut all = match &self.0.notation {
            Notation::Radicals(radicals) => radicals.summands(&a.0),
            Notation::Named(name) => {
                a.0.iter().enumerate().map(|(i, c)| (c.clone(), power(name, i))).collect()
            }
        };
        all.retain(|(coefficient, _)| *coefficient != 0u32);
        all
    }
}

impl Sealed for NumberField {}

impl Arithmetic for NumberField {
    type Element = Algebraic;

    fn integer(&self, n: i64) -> Algebraic {
        self.rational(Rational::from(n))
    }

    fn is_zero(&self, a: &Algebraic) -> bool {
        a.0.iter().all(|c| Rationals.is_zero(c))
    }

    fn add(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        Algebraic(a.0.iter().zip(&b.0).map(|(x, y)| x + y).collect())
    }

    fn sub(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        Algebraic(a.0.iter().zip(&b.0).map(|(x, y)| x - y).collect())
    }

    fn neg(&self, a: &Algebraic) -> Algebraic {
        Algebraic(a.0.iter().map(|x| -x).collect())
    }

    fn mul(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        let mut product = vec![Rational::default(); a.0.len() + b.0.len()];
        for (i, x) in a.0.iter().enumerate().filter(|(_, x)| **x != 0u32) {
            Rationals.add_scaled(&mut product[i..], x, &b.0);
        }
        self.reduced(product)
    }

    fn inverse(&self, a: &Algebraic) -> Option<Algebraic> {
        let (first, rest) = a.0.split_first()?;
        if rest.iter().all(|c| *c == 0u32) {
            return Some(self.rational(Rationals.inverse(first)?));
        }
        // No operation on single numbers has a budget, and this one holds no more than its result.
        let budget = Budget::default().memory(usize::MAX);
        let a = self.reduced(a.0.to_vec());
        if self.degree() <= HIGHEST_DEGREE_FOR_ELIMINATION {
            self.inverse_by_elimination(a, &budget)
        } else {
            self.inverse_by_primes(&a, &budget)
        }
        .ok()?
    }
}

impl Kernels<Algebraic> for NumberField {
    fn weight(&self, a: &Algebraic) -> usize {
        a.0.iter().map(|c| Rationals.weight(c)).sum()
    }
}

impl Field for NumberField {
    fn degree(&self) -> usize {
        self.minimal_polynomial().len() - 1
    }

    fn try_rational(&self, value: Rational) -> Option<Algebraic> {
        Some(self.rational(value))
    }

    fn contains(&self, a: &Algebraic) -> bool {
        a.0.len() == self.degree()
    }
}

impl Coordinates<Algebraic> for NumberField {
    fn as_number_field(&self) -> Option<&NumberField> {
        Some(self)
    }

    fn to_coordinates<'a>(&self, a: &'a Algebraic) -> Cow<'a, [Rational]> {
        Cow::Borrowed(&a.0)
    }

    fn with_coordinates(&self, coordinates: impl Iterator<Item = Rational>) -> Algebraic {
        Algebraic(coordinates.take(self.degree()).collect())
    }
}

impl CharZero for NumberField {}

impl FromNumberField for NumberField {
    fn from_number_field(field: NumberField) -> Option<Self> {
        Some(field)
    }
}
