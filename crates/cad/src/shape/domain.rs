//! Ranges of a parameter.

use luroth_arith::{Rational, Result};

use crate::check::invalid;

pub(crate) fn unit() -> [Rational; 2] {
    [Rational::from(0), Rational::from(1)]
}

/// The value that is `ratio` of the way through a range.
pub(crate) fn within([start, end]: &[Rational; 2], ratio: &Rational) -> Rational {
    start + (end - start) * ratio
}

pub(crate) fn require_range([start, end]: &[Rational; 2]) -> Result<()> {
    if start < end { Ok(()) } else { Err(invalid(format!("the range from {start} to {end} does not rise"))) }
}

/// How far through `domain` a parameter is.
pub(super) fn ratio_in([start, end]: &[Rational; 2], parameter: &Rational) -> Result<Rational> {
    if parameter < start || parameter > end {
        return Err(invalid(format!("the parameter {parameter} is outside the domain [{start}, {end}]")));
    }
    Ok((parameter - start) / (end - start))
}
