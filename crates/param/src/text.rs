//! A parametrization as text.

use std::fmt;
use std::str::FromStr;

use luroth_arith::{Budget, CharZero, Error, Result};
use luroth_poly::Limits;
use luroth_poly::internal::Definitions;
use luroth_poly::internal::methods::*;

use crate::Parametrization;

impl<K: CharZero> Parametrization<K> {
    /// Reads text such as `x = t^2, y = t^3`. `str::parse` does so with the default limits and budget.
    ///
    /// An optional `params: u, v` line orders the parameters; without it they come in natural order.
    /// A `constants: a, b` line declares constants. Tuples, LaTeX, and circular and hyperbolic functions are read too.
    /// Over a `NumberField` the text may hold roots such as `sqrt(2)`, or a line `field: a^3 - 2`.
    ///
    /// # Errors
    /// `Syntax`, `BadName`, `NotRational`, `NotInField`, `DivisionByZero` or `TooLarge`, each with its
    /// position, and those of the budget.
    pub fn parse_with(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        parse_assuming(text, limits, budget).map(|(map, _)| map)
    }

    /// The text of a function in the parameter ring, with each angle's variable written out.
    pub(crate) fn with_angles_written(&self, function: &impl fmt::Display) -> String {
        let (text, names) = (function.to_string(), self.parameter_ring().variables());
        if self.angles().is_empty() {
            return text;
        }
        let is_in_word = |c: char| c == '_' || c.is_alphanumeric();
        let written = |part: &str| {
            let word = part.trim_end_matches(|c| !is_in_word(c));
            let angle = self.angles().iter().find(|angle| names[angle.variable()] == word);
            angle.map_or_else(|| part.to_owned(), |angle| format!("{angle}{}", &part[word.len()..]))
        };
        text.split_inclusive(|c| !is_in_word(c)).map(written).collect()
    }
}

/// A parametrization, and the names that were taken for its parameters if the text does not say which are.
///
/// # Errors
/// As for [`Parametrization::parse_with`].
pub fn parse_assuming<K: CharZero>(
    text: &str,
    limits: &Limits,
    budget: &Budget,
) -> Result<(Parametrization<K>, Vec<String>)> {
    let Definitions { names, values, constants, angles, assumed, .. } =
        Definitions::read(text, limits, budget)?;
    Ok((Parametrization::with_constants(names, values, constants)?.with_angles(angles), assumed))
}

impl<K: CharZero> FromStr for Parametrization<K> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, &Limits::default(), &Budget::default())
    }
}

impl<K: CharZero> fmt::Display for Parametrization<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<&str> = self.parameter_ring().variables().iter().map(String::as_str).collect();
        self.angles().iter().for_each(|angle| names[angle.variable()] = angle.name());
        let (parameters, constants) = names.split_at(self.parameter_count());
        write!(f, "{}params: {}", self.coordinate_ring().field_line(), parameters.join(", "))?;
        if !constants.is_empty() {
            write!(f, "\nconstants: {}", constants.join(", "))?;
        }
        let mut lines = self.coordinate_names().iter().zip(self.functions());
        lines.try_for_each(|(name, value)| write!(f, "\n{name} = {}", self.with_angles_written(value)))
    }
}
