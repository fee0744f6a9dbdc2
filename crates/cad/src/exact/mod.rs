//! The algebra that answers queries with no tolerance.
//!
//! Each question becomes a system in the parameters of the unit domain, whose real zeros
//! `luroth_poly::internal::real` certifies. Shapes are taken in lowest terms, so an answer does not depend
//! on the degree in which a shape was given, or on a factor that its numerators and weight share.

pub(crate) mod curve_curve;
pub(crate) mod curve_patch;
pub(crate) mod cusps;
mod equations;
pub(crate) mod orientation;
mod parameter;
pub(crate) mod preimage;
mod quotient;
mod reduce;
mod results;
pub(crate) mod simple_root;

pub use self::parameter::Parameter;
pub use self::reduce::ReducedCurve;
pub use self::results::{
    Contact, Crossing, CurveIntersections, Cusp, Overlap, PatchCrossing, PatchIntersections, Place,
};
