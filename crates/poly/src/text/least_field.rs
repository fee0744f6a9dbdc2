//! Reading text whose field is not known beforehand.

use luroth_arith::{ErrorKind, Result};

/// A value over Q, or its like over a number field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Over<Q, K> {
    /// Over Q.
    Rationals(Q),
    /// Over a number field.
    NumberField(K),
}

impl<Q, K> Over<Q, K> {
    /// Reads over Q, and over a number field only if a constant needs one.
    ///
    /// # Errors
    /// Those of the reading that counts.
    pub fn least_field(
        over_rationals: Result<Q>,
        over_number_field: impl FnOnce() -> Result<K>,
    ) -> Result<Self> {
        match over_rationals {
            Err(error) if error.kind() == ErrorKind::NotInField => over_number_field().map(Self::NumberField),
            rational => rational.map(Self::Rationals),
        }
    }
}
