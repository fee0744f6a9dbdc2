//! The way in from other crates.

use luroth_arith::Result;

use crate::conversion::Conversion;

pub(super) mod sealed {
    pub trait Sealed {}
}

/// A curve or surface of another crate.
///
/// | Feature | Types | Back, by `TryFrom`, rounded to the nearest floats |
/// |---|---|---|
/// | `truck-geometry` | `BSplineCurve`, `NurbsCurve`, `BSplineSurface`, `NurbsSurface` | `NurbsCurve` |
/// | `curvo` | `NurbsCurve2D`, `NurbsCurve3D`, `NurbsSurface3D` | `NurbsCurve2D`, `NurbsCurve3D` |
/// | `kurbo` | `Line`, `QuadBez`, `CubicBez`, `PathSeg` | `PathSeg` |
///
/// The domain of an unclamped spline is the part on which its basis functions add up to 1. truck also
/// evaluates outside that part, so a curve is clamped on its way there, which keeps its points and parameters.
/// A curve that floats cannot hold is an error.
pub trait Import: sealed::Sealed {
    /// The type of the same shape here.
    type Shape;

    /// The same shape, with the same parameters.
    ///
    /// # Errors
    /// Those of the constructor of [`Self::Shape`] and of its points and knots.
    fn import(&self, conversion: Conversion) -> Result<Self::Shape>;
}
