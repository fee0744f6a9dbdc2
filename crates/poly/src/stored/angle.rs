//! The stored form of an angle.

use luroth_arith::Result;
use serde::{Deserialize, Serialize};

use super::{damaged, numbers};
use crate::Angle;
use crate::name::is_name;

/// An angle.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredAngle {
    variable: usize,
    name: String,
    multiple: String,
    times_pi: bool,
    hyperbolic: bool,
}

impl StoredAngle {
    /// The stored form.
    pub fn new(Angle { variable, name, multiple, has_pi, is_hyperbolic }: &Angle) -> Self {
        let (name, multiple) = (name.clone(), multiple.to_string());
        Self { variable: *variable, name, multiple, times_pi: *has_pi, hyperbolic: *is_hyperbolic }
    }

    /// The angle, whose variable is not checked.
    ///
    /// # Errors
    /// `InvalidArgument` if the data is damaged.
    pub fn load(self) -> Result<Angle> {
        let Self { variable, name, multiple, times_pi, hyperbolic } = self;
        match numbers(&[multiple])?.pop().filter(|multiple| *multiple > 0u32 && is_name(&name)) {
            Some(multiple) => {
                Ok(Angle { variable, name, multiple, has_pi: times_pi, is_hyperbolic: hyperbolic })
            }
            None => Err(damaged("an angle is no positive multiple of a name")),
        }
    }
}
