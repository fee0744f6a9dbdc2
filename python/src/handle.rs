//! Python classes that hold a value over Q or over a number field, and the stored form that pickles them.

use luroth::{Budget, Loader, Result};
use serde::Serialize;
use serde::de::DeserializeSeed;

use crate::call::invalid;

/// The same code for either field.
macro_rules! over_its_field {
    ($over:expr, $value:pat => $body:expr) => {
        match $over {
            luroth_poly::internal::Over::Rationals($value) => $body,
            luroth_poly::internal::Over::NumberField($value) => $body,
        }
    };
}

macro_rules! handle {
    ($name:ident, $kind:ident) => {
        #[pyo3::pyclass(frozen, module = "luroth._native")]
        pub(crate) struct $name(pub(crate) luroth_poly::internal::Over<$kind, $kind<luroth::NumberField>>);

        impl From<$kind> for $name {
            fn from(value: $kind) -> Self {
                Self(luroth_poly::internal::Over::Rationals(value))
            }
        }

        impl From<$kind<luroth::NumberField>> for $name {
            fn from(value: $kind<luroth::NumberField>) -> Self {
                Self(luroth_poly::internal::Over::NumberField(value))
            }
        }
    };
}

/// Whether a value is over Q, and its JSON in the library's stored format.
pub(crate) type Stored = (bool, String);

macro_rules! stored {
    ($py:expr, $handle:expr) => {
        crate::call::call($py, None, |_| {
            let is_rational = matches!($handle.0, luroth_poly::internal::Over::Rationals(_));
            Ok((is_rational, over_its_field!(&$handle.0, value => crate::handle::to_json(value))?))
        })
    };
}

macro_rules! loaded {
    ($py:expr, $stored:expr) => {
        crate::call::call($py, None, |budget| {
            Ok(Self(match &$stored {
                (true, json) => {
                    luroth_poly::internal::Over::Rationals(crate::handle::from_json(json, budget)?)
                }
                (false, json) => {
                    luroth_poly::internal::Over::NumberField(crate::handle::from_json(json, budget)?)
                }
            }))
        })
    };
}

pub(crate) use {handle, loaded, over_its_field, stored};

pub(crate) fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| invalid(error.to_string()))
}

pub(crate) fn from_json<T>(json: &str, budget: &Budget) -> Result<T>
where
    for<'a, 'de> Loader<'a, T>: DeserializeSeed<'de, Value = T>,
{
    // serde keeps only an error's words, so the budget is asked whether it was the cause.
    let loaded = Loader::new(budget).deserialize(&mut serde_json::Deserializer::from_str(json));
    loaded.or_else(|error| budget.check().and(Err(invalid(error.to_string()))))
}
