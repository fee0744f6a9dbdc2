//! Curves and surfaces, held exactly. Their queries are in [`query`](crate::query).

mod any;
pub(crate) mod bernstein;
pub(crate) mod control;
mod curve;
pub(crate) mod domain;
pub(crate) mod grid;
mod homogeneous;
mod hull;
mod knots;
mod numbers;
mod nurbs;
mod patch;

pub use self::any::Shape;
pub(crate) use self::any::{Bezier, HeldShape};
pub use self::control::{ControlPoints, MAX_DEGREE};
pub use self::curve::BezierCurve;
pub(crate) use self::homogeneous::Homogeneous;
pub use self::knots::Knots;
pub use self::nurbs::{NurbsCurve, NurbsSurface};
pub use self::patch::BezierPatch;
