//! The stored form of rings, polynomials and rational functions.
//!
//! The types here are the format, and are kept apart from the ones in memory so that those can change.
//! They hold no expression to expand, so what they build is no larger than they are.

mod angle;
mod order;

use std::any::Any;
use std::marker::PhantomData;

use luroth_arith::{
    Budget, Error, ErrorKind, Field, Integer, NumberField, PrimeField, Rational, Rationals, Result,
};
use serde::de::{DeserializeOwned, DeserializeSeed, Error as _};
use serde::{Deserialize, Deserializer, Serialize};

pub use self::angle::StoredAngle;
use self::order::StoredOrder;
use crate::internal::methods::*;
use crate::{Polynomial, RationalFunction, Ring};

/// Bytes of stack that one level of a gcd's recursion stays below.
const STACK_PER_VARIABLE: usize = 16 << 10;
/// Enough for 4,096 levels. The time to reach a depth grows with its fourth power.
const LARGEST_STACK: usize = 64 << 20;

/// Deserializes a `T` within a budget. Loading proves what the value claims, which for data from an
/// untrusted source can take any time; plain `Deserialize` uses the default budget.
///
/// ```
/// use luroth::{Budget, Loader, Polynomial, Ring};
/// use serde::de::DeserializeSeed;
///
/// let f = Ring::rational(["x"])?.parse("x^2 - 1/3")?;
/// let json = serde_json::to_string(&f)?;
/// let budget = Budget::default().timeout(std::time::Duration::from_secs(60));
/// let loaded: Polynomial = Loader::new(&budget).deserialize(&mut serde_json::Deserializer::from_str(&json))?;
/// assert_eq!(loaded, f);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Loader<'a, T>(&'a Budget, PhantomData<fn() -> T>);

impl<'a, T> Loader<'a, T> {
    /// A seed that spends `budget`.
    pub fn new(budget: &'a Budget) -> Self {
        Self(budget, PhantomData)
    }
}

impl<'de, T: Storable> DeserializeSeed<'de> for Loader<'_, T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::load(T::Stored::deserialize(deserializer)?, self.0).map_err(D::Error::custom)
    }
}

/// A type with a stored form.
pub trait Storable: Sized {
    /// That form.
    type Stored: Serialize + DeserializeOwned;

    /// The stored form of a value.
    fn store(&self) -> Self::Stored;

    /// The value of a stored form.
    ///
    /// # Errors
    /// Any, if the form is damaged or claims what is not true.
    fn load(stored: Self::Stored, budget: &Budget) -> Result<Self>;
}

/// Implements serde's traits for a [`Storable`] type with one field parameter.
#[doc(hidden)]
#[macro_export]
macro_rules! serde_through_storable {
    ($name:ident: $bound:path) => {
        impl<F: $bound> ::serde::Serialize for $name<F> {
            fn serialize<S: ::serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::internal::Storable::store(self).serialize(serializer)
            }
        }

        impl<'de, F: $bound> ::serde::Deserialize<'de> for $name<F> {
            fn deserialize<D: ::serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                ::serde::de::DeserializeSeed::deserialize(
                    $crate::Loader::new(&Default::default()),
                    deserializer,
                )
            }
        }
    };
}

/// The first field of each stored value, so that a later format is refused by name.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub struct Version;

impl From<Version> for u32 {
    fn from(_: Version) -> Self {
        1
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(found: u32) -> Result<Self, String> {
        let known = u32::from(Self);
        if found == known {
            Ok(Self)
        } else {
            Err(format!("the data has format version {found}, and this Luroth reads version {known}"))
        }
    }
}

/// A ring.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredRing {
    field: StoredField,
    variables: Vec<String>,
    order: StoredOrder,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum StoredField {
    Rationals,
    Prime(String),
    SquareRoots(Vec<String>),
    Root { name: String, minimal_polynomial: Vec<String> },
}

/// For each term its exponents, and its coefficient's coordinates as decimal fractions.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredTerms(Vec<(Vec<u32>, Vec<String>)>);

/// A numerator and a denominator.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredFraction(StoredTerms, StoredTerms);

/// A value of a ring.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(unreachable_pub, reason = "it is a public trait's associated type")]
pub struct InRing<T> {
    version: Version,
    ring: StoredRing,
    value: T,
}

fn damaged(fault: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::InvalidArgument, format!("the stored value is damaged: {fault}"))
}

fn texts(numbers: &[impl ToString]) -> Vec<String> {
    numbers.iter().map(ToString::to_string).collect()
}

fn numbers(texts: &[String]) -> Result<Vec<Rational>> {
    texts
        .iter()
        .map(|text| text.parse().map_err(|()| damaged(format_args!("`{text:.40}` is no number"))))
        .collect()
}

/// The field that has exactly these radicands. Others would mean another generator, and so other
/// coordinates.
fn field_of_square_roots(radicands: &[String]) -> Result<NumberField> {
    let not_standard = || damaged("the square roots are not in their standard form");
    // Making the field takes no budget, so a list that is too long to be independent is refused unread.
    if radicands.len() >= usize::BITS as usize {
        return Err(not_standard());
    }
    let wanted = numbers(radicands)?;
    let field = NumberField::with_square_roots(&wanted)?;
    let is_standard = field.radicands().iter().map(Integer::to_string).eq(texts(&wanted));
    if is_standard { Ok(field) } else { Err(not_standard()) }
}

/// The element that has exactly these coordinates.
fn element<F: Field>(field: &F, coordinates: &[Rational]) -> Result<F::Element> {
    (coordinates.len() == field.degree())
        .then(|| field.with_coordinates(coordinates.iter().cloned()))
        .filter(|element| *field.to_coordinates(element) == *coordinates)
        .ok_or_else(|| damaged("a coefficient is not in the field"))
}

impl StoredField {
    fn new(field: &impl Field) -> Self {
        match (field.characteristic(), field.as_number_field().map(|field| (field, field.generator_name()))) {
            (0, None) => Self::Rationals,
            (0, Some((field, None))) => Self::SquareRoots(texts(field.radicands())),
            (0, Some((field, Some(name)))) => {
                Self::Root { name: name.to_owned(), minimal_polynomial: texts(field.minimal_polynomial()) }
            }
            (prime, _) => Self::Prime(prime.to_string()),
        }
    }

    fn load<F: Field>(self, budget: &Budget) -> Result<F> {
        let field: Box<dyn Any> = match self {
            Self::Rationals => Box::new(Rationals),
            Self::Prime(prime) => Box::new(PrimeField::new(prime.parse().map_err(damaged)?)?),
            Self::SquareRoots(radicands) => Box::new(field_of_square_roots(&radicands)?),
            Self::Root { name, minimal_polynomial } => Box::new(
                Polynomial::from_dense(&Ring::rational([name])?, 0, numbers(&minimal_polynomial)?)
                    .root_field(budget)?,
            ),
        };
        let wanted = std::any::type_name::<F>().rsplit("::").next().unwrap_or_default();
        field.downcast().map(|field| *field).map_err(|_| {
            Error::new(ErrorKind::NotInField, format!("the stored value is not over `{wanted}`"))
        })
    }
}

impl StoredRing {
    /// The stored form of `ring`.
    pub fn new<F: Field>(ring: &Ring<F>) -> Self {
        Self {
            field: StoredField::new(ring.field()),
            variables: ring.variables().to_vec(),
            order: ring.order().into(),
        }
    }

    /// The ring.
    ///
    /// # Errors
    /// As for [`Storable::load`].
    pub fn load<F: Field>(self, budget: &Budget) -> Result<Ring<F>> {
        Ring::new(self.field.load(budget)?, self.variables, self.order.into())
    }
}

impl StoredTerms {
    /// The terms of `f`.
    pub fn new<F: Field>(f: &Polynomial<F>) -> Self {
        Self(
            f.terms().map(|(monomial, c)| (monomial.to_vec(), texts(&f.field().to_coordinates(c)))).collect(),
        )
    }

    /// Their sum.
    ///
    /// # Errors
    /// As for [`Storable::load`].
    pub fn load<F: Field>(&self, ring: &Ring<F>, budget: &Budget) -> Result<Polynomial<F>> {
        let mut terms = Vec::with_capacity(self.0.len());
        for (monomial, coordinates) in &self.0 {
            budget.spend(coordinates.iter().map(String::len).sum())?;
            terms.push((monomial, element(ring.field(), &numbers(coordinates)?)?));
        }
        ring.polynomial(terms)
    }
}

impl StoredFraction {
    /// The parts of `f`.
    pub fn new<F: Field>(f: &RationalFunction<F>) -> Self {
        Self(StoredTerms::new(f.numerator()), StoredTerms::new(f.denominator()))
    }

    /// Their quotient.
    ///
    /// # Errors
    /// As for [`Storable::load`].
    pub fn load<F: Field>(&self, ring: &Ring<F>, budget: &Budget) -> Result<RationalFunction<F>> {
        let Self(numerator, denominator) = self;
        let (numerator, denominator) = (numerator.load(ring, budget)?, denominator.load(ring, budget)?);
        // A gcd can recurse once for each variable that occurs in both parts.
        let degrees = numerator.degrees().into_iter().zip(denominator.degrees());
        let shared = degrees.filter(|&(above, below)| above > 0 && below > 0).count();
        let stack = (shared + 1).saturating_mul(STACK_PER_VARIABLE).min(LARGEST_STACK);
        stacker::maybe_grow(stack, 4 * stack, || RationalFunction::new(numerator, denominator, budget))
    }
}

macro_rules! stored_in_ring {
    ($name:ident as $form:ident) => {
        impl<F: Field> Storable for $name<F> {
            type Stored = InRing<$form>;

            fn store(&self) -> Self::Stored {
                InRing { version: Version, ring: StoredRing::new(self.ring()), value: $form::new(self) }
            }

            fn load(stored: Self::Stored, budget: &Budget) -> Result<Self> {
                stored.value.load(&stored.ring.load(budget)?, budget)
            }
        }

        serde_through_storable!($name: Field);
    };
}

stored_in_ring!(Polynomial as StoredTerms);
stored_in_ring!(RationalFunction as StoredFraction);

#[cfg(test)]
mod tests {
    use super::*;

    /// The polynomial in x with this field and these terms, or why it is refused.
    fn load<F: Field>(field: &str, terms: &str) -> Result<String, String> {
        let ring = format!(r#"{{"field": {field}, "variables": ["x"], "order": "lex"}}"#);
        let json = format!(r#"{{"version": 1, "ring": {ring}, "value": {terms}}}"#);
        serde_json::from_str::<Polynomial<F>>(&json).map(|f| f.to_string()).map_err(|error| error.to_string())
    }

    #[track_caller]
    fn assert_refused<F: Field>(field: &str, terms: &str, reason: &str) {
        let message = load::<F>(field, terms).unwrap_err();
        assert!(message.contains(reason), "{message}");
    }

    #[test]
    fn a_field_must_be_one() {
        assert_refused::<PrimeField>(r#"{"prime": "91"}"#, "[]", "prime");
        let root =
            |coefficients| format!(r#"{{"root": {{"name": "a", "minimal_polynomial": {coefficients}}}}}"#);
        assert_eq!(
            load::<NumberField>(&root(r#"["-2", "0", "1"]"#), r#"[[[1], ["0", "1"]]]"#).unwrap(),
            "a*x"
        );
        assert_refused::<NumberField>(&root(r#"["-4", "0", "1"]"#), "[]", "is reducible");
        assert_refused::<Rationals>(r#"{"prime": "7"}"#, "[]", "not over `Rationals`");
    }

    #[test]
    fn square_roots_must_be_in_their_standard_form() {
        let field = |radicands: &[&str]| format!(r#"{{"square_roots": {radicands:?}}}"#);
        assert_eq!(load::<NumberField>(&field(&["2", "3"]), "[]").unwrap(), "0");
        for radicands in [&["8"][..], &["3", "2"], &["2", "3", "6"], &["unread"; 64]] {
            assert_refused::<NumberField>(&field(radicands), "[]", "standard form");
        }
    }

    #[test]
    fn coefficients_must_be_in_the_field() {
        assert_eq!(load::<PrimeField>(r#"{"prime": "7"}"#, r#"[[[1], ["3"]]]"#).unwrap(), "3*x");
        for terms in [r#"[[[1], ["7"]]]"#, r#"[[[1], ["1/7"]]]"#, r#"[[[1], ["1", "0"]]]"#] {
            assert_refused::<PrimeField>(r#"{"prime": "7"}"#, terms, "not in the field");
        }
        assert_refused::<NumberField>(r#"{"square_roots": ["2"]}"#, r#"[[[1], ["1"]]]"#, "not in the field");
        assert_refused::<Rationals>(r#""rationals""#, r#"[[[1], ["1/0"]]]"#, "no number");
        assert_refused::<Rationals>(r#""rationals""#, r#"[[[1, 1], ["1"]]]"#, "2 exponents");
    }

    #[test]
    fn a_later_version_is_refused() {
        assert!(Version::try_from(1).is_ok() && Version::try_from(2).is_err());
    }

    #[test]
    fn a_fraction_is_brought_to_lowest_terms_on_a_small_stack() {
        // The leading coefficient of this common factor in any variable is again of its kind.
        let names: Vec<String> = (0..24).map(|i| format!("x{i}")).collect();
        let all_but = |i: usize| [&names[..i], &names[i + 1..]].concat().join("*");
        let common = (0..names.len()).map(all_but).collect::<Vec<_>>().join(" + ");
        let ring = Ring::rational(names.iter().map(String::as_str).chain(["y"])).unwrap();
        let part = |c| StoredTerms::new(&ring.parse(&format!("({common})*(y + {c})")).unwrap());
        let (stored, expected) = (StoredFraction(part(1), part(2)), ring.parse_fraction("(y + 1)/(y + 2)"));
        let thread = std::thread::Builder::new().stack_size(32 << 10);
        assert_eq!(
            thread.spawn(move || stored.load(&ring, &Budget::default())).unwrap().join().unwrap(),
            expected
        );
    }
}
