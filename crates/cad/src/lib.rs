//! Bézier and NURBS curves and surfaces, from a kernel's arrays of floats to answers that it can use.
//!
//! - [`ControlPoints`] and [`Knots`] take floats, with a [`Conversion`] that says which rationals they mean.
//! - [`NurbsCurve`] and [`NurbsSurface`] split exactly into [`BezierCurve`]s and [`BezierPatch`]es.
//! - Those give a `Parametrization`, and answer exact queries: the parameters of a point, crossings,
//!   tangencies and overlaps.
//! - [`Shape::recognize`] finds the [`Primitive`] that a shape is within a tolerance, and
//!   [`Shape::approximate_implicit`] equations of low degree. Both prove their bounds.
//! - [`Shape::intersect`] finds where a whole curve meets a curve or a surface, exactly or within a tolerance.
//! - A [`Locator`] prepares a model for many queries: curves, rays, the nearest point, and all places near a point.
//! - A [`BernsteinForm`] evaluates an implicit equation stably, and a [`ReducedCurve`] has the least degree.
//!
//! The features `truck-geometry`, `curvo` and `kurbo` add conversions from those crates' shapes, and `serde`
//! stores shapes.
//!
//! ```
//! use luroth::Budget;
//! use luroth::cad::{BezierPatch, ControlPoints, Conversion, Locator};
//!
//! let corners = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 1.0]];
//! let saddle = BezierPatch::tensor([1, 1], ControlPoints::new(&corners, Conversion::Exact)?)?;
//! let hits = Locator::new([&saddle], &Budget::default())?.locate(&[0.5, 0.25, 0.125], 1e-7)?;
//! assert!((hits[0].parameters()[1] - 0.25).abs() < 1e-12);
//! # Ok::<(), luroth::Error>(())
//! ```

// Each layer uses only those before it: shape, float, exact, query, fit.
mod adapters;
mod check;
mod conversion;
mod exact;
mod fit;
mod float;
mod query;
mod shape;
#[cfg(feature = "serde")]
mod stored;
mod text;

pub use adapters::Import;
pub use conversion::{Conversion, to_f64};
pub use exact::{
    Contact, Crossing, CurveIntersections, Cusp, Overlap, Parameter, PatchCrossing, PatchIntersections,
    Place, ReducedCurve,
};
pub use fit::{
    FloatEquation, ImplicitPiece, PieceLimits, Primitive, Proximity, Recognition, recognize_together,
};
pub use float::{BernsteinForm, Estimate};
pub use query::{Derivatives, Hit, Locator, MeetingPoint, MeetingRange, Meetings, Projection};
pub use shape::{
    BezierCurve, BezierPatch, ControlPoints, Knots, MAX_DEGREE, NurbsCurve, NurbsSurface, Shape,
};

/// The exact queries without their filter, against which tests hold it. No release promises to keep them.
#[doc(hidden)]
pub mod internal {
    pub use crate::exact::curve_curve::{intersect as intersect_curves, self_intersect};
    pub use crate::exact::curve_patch::intersect as intersect_patch;
}
