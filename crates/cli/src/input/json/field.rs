//! The values of a shape, read in one pass and with few allocations.

use std::fmt::{self, Display};

use luroth::Result;
use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use smallvec::SmallVec;

use crate::input::syntax;

/// Any value. Whether it fits is asked with its shape, so that a bad one costs no other shape.
#[derive(Default)]
pub(super) enum Field {
    /// Or null.
    #[default]
    Missing,
    Number(f64),
    /// A list of them.
    Numbers(SmallVec<[f64; 3]>),
    /// A list of those.
    Rows(Vec<SmallVec<[f64; 3]>>),
    Other,
}

impl Field {
    pub(super) fn is_given(&self) -> bool {
        !matches!(self, Self::Missing)
    }

    pub(super) fn count(&self, name: impl Display) -> Result<usize> {
        match *self {
            Self::Number(value) if value.fract() == 0.0 && value >= 0.0 => Ok(value as usize),
            _ => Err(syntax(format!("expected a whole number in `{name}`"))),
        }
    }

    pub(super) fn numbers(&self, name: impl Display) -> Result<&[f64]> {
        match self {
            Self::Numbers(numbers) => Ok(numbers),
            _ => Err(syntax(format!("expected a list of numbers in `{name}`"))),
        }
    }
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FieldVisitor)
    }
}

struct FieldVisitor;

impl<'de> Visitor<'de> for FieldVisitor {
    type Value = Field;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Field, E> {
        Ok(Field::Missing)
    }

    fn visit_f64<E>(self, value: f64) -> Result<Field, E> {
        Ok(Field::Number(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Field, E> {
        Ok(Field::Number(value as f64))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Field, E> {
        Ok(Field::Number(value as f64))
    }

    fn visit_bool<E>(self, _: bool) -> Result<Field, E> {
        Ok(Field::Other)
    }

    fn visit_str<E>(self, _: &str) -> Result<Field, E> {
        Ok(Field::Other)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Field, A::Error> {
        IgnoredAny.visit_map(map).map(|_| Field::Other)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Field, A::Error> {
        let (mut numbers, mut rows) = (SmallVec::new(), Vec::new());
        while let Some(item) = items.next_element()? {
            match item {
                Field::Number(number) if rows.is_empty() => numbers.push(number),
                Field::Numbers(row) if numbers.is_empty() => rows.push(row),
                _ => return IgnoredAny.visit_seq(items).map(|_| Field::Other),
            }
        }
        Ok(if rows.is_empty() { Field::Numbers(numbers) } else { Field::Rows(rows) })
    }
}
