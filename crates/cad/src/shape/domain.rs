//! Ranges of a parameter.

use luroth_arith::{Error, Rational, Result};

use crate::check::invalid;
use crate::conversion::to_f64;

pub(crate) fn unit() -> [Rational; 2] {
    [Rational::from(0), Rational::from(1)]
}

/// The value that is `ratio` of the way through a range.
pub(crate) fn within([start, end]: &[Rational; 2], ratio: &Rational) -> Rational {
    start + (end - start) * ratio
}

pub(crate) fn require_range([start, end]: &[Rational; 2]) -> Result<()> {
    if start < end {
        return Ok(());
    }
    Err(invalid(format!("the range from {} to {} does not rise", to_f64(start), to_f64(end))))
}

/// How far through `domain` a parameter is.
pub(super) fn ratio_in([start, end]: &[Rational; 2], parameter: &Rational) -> Result<Rational> {
    if parameter < start || parameter > end {
        return Err(outside(to_f64(parameter), [start, end].map(to_f64)));
    }
    Ok((parameter - start) / (end - start))
}

pub(crate) fn outside(parameter: f64, [start, end]: [f64; 2]) -> Error {
    invalid(format!("the parameter {parameter} is outside the domain [{start}, {end}]"))
}
