//! Simple surfaces and equations that are within a tolerance of a shape.
//!
//! The search is heuristic, and works on samples. What makes its result an answer is in `bound`, which
//! covers every point and all rounding.

mod approximate;
mod bound;
mod equation;
mod lies_on;
mod primitive;
mod proximity;
mod recognize;
mod samples;

use luroth_arith::{Budget, Result};

pub use self::approximate::{ImplicitPiece, PieceLimits};
pub use self::equation::FloatEquation;
pub use self::primitive::Primitive;
pub use self::proximity::Proximity;
pub use self::recognize::{Recognition, recognize_together};
use crate::check::{invalid, require_dimension};
use crate::float::enclosure::{Enclosure, Part};
use crate::shape::{BezierCurve, BezierPatch, NurbsCurve, NurbsSurface, Shape};

/// A shape that is ready for fits and bounds.
struct Prepared {
    enclosure: Enclosure,
    /// They cover the whole shape.
    parts: Vec<Part>,
}

/// The shapes in one frame, and the tolerance in its unit.
fn prepare(shapes: &[Shape<'_>], tolerance: f64, budget: &Budget) -> Result<(Vec<Prepared>, f64)> {
    budget.check()?;
    if !(tolerance.is_finite() && tolerance > 0.0) {
        return Err(invalid(format!("the tolerance is {tolerance}, and must be positive and finite")));
    }
    let dimension = shapes.first().ok_or_else(|| invalid("there are no shapes"))?.points().dimension();
    for (index, shape) in shapes.iter().enumerate() {
        require_dimension(shape.points().dimension(), dimension, &format!("shape {index}"))?;
    }
    let mut prepared = Vec::new();
    for enclosure in Enclosure::of_all(shapes, budget)? {
        let parts = enclosure.parts(enclosure.domain(), budget)?;
        let resolution = enclosure.resolution(&parts) * enclosure.frame.unit;
        if tolerance < resolution {
            return Err(invalid(format!(
                "the tolerance is {tolerance:e}, and floating point resolves only {resolution:.1e} on this shape"
            )));
        }
        prepared.push(Prepared { enclosure, parts });
    }
    // Any tolerance beyond the shapes' size does as well as this, whose square does not overflow.
    let local = (tolerance / prepared[0].enclosure.frame.unit).min(1e60);
    Ok((prepared, local))
}

/// The methods of [`Shape`], on each of its kinds.
macro_rules! fit_methods {
    ($($kind:ident),*) => {$(
        impl $kind {
            /// The simplest primitive within `tolerance` of every point.
            ///
            /// # Errors
            /// As for [`Shape::recognize`].
            pub fn recognize(&self, tolerance: f64, budget: &Budget) -> Result<Option<Recognition>> {
                Shape::from(self).recognize(tolerance, budget)
            }

            /// Equations of low degree for pieces that cover the shape, each within `tolerance`.
            ///
            /// # Errors
            /// As for [`Shape::approximate_implicit`].
            pub fn approximate_implicit(&self, tolerance: f64, limits: PieceLimits, budget: &Budget) -> Result<Vec<ImplicitPiece>> {
                Shape::from(self).approximate_implicit(tolerance, limits, budget)
            }

            /// Whether every point is within `tolerance` of `other`.
            ///
            /// # Errors
            /// As for [`Shape::lies_on`].
            pub fn lies_on<'a>(&self, other: impl Into<Shape<'a>>, tolerance: f64, budget: &Budget) -> Result<Proximity> {
                Shape::from(self).lies_on(other, tolerance, budget)
            }
        }
    )*};
}

fit_methods!(BezierCurve, BezierPatch, NurbsCurve, NurbsSurface);
