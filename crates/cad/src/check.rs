//! Checks of arguments, and the errors that they give.

use luroth_arith::{Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

pub(crate) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message.into())
}

/// For a case that the algebra rules out.
pub(crate) fn internal(message: &'static str) -> Error {
    Error::new(ErrorKind::Internal, message)
}

pub(crate) fn require_tolerance(tolerance: f64) -> Result<f64> {
    if tolerance.is_finite() && tolerance >= 0.0 {
        return Ok(tolerance);
    }
    Err(invalid(format!("the tolerance is {tolerance}, and must be finite and not negative")))
}

pub(crate) fn require_dimension(found: usize, expected: usize, what: &str) -> Result<()> {
    if found == expected {
        return Ok(());
    }
    Err(invalid(format!("{what} has {found} coordinates, and needs {expected}")))
}

/// Checks that `point` has `dimension` finite coordinates.
pub(crate) fn require_point(point: &[f64], dimension: usize) -> Result<()> {
    require_dimension(point.len(), dimension, "the point")?;
    match point.iter().position(|value| !value.is_finite()) {
        Some(axis) => Err(invalid(format!("coordinate {axis} of the point is {}", point[axis]))),
        None => Ok(()),
    }
}
