//! The segments of `kurbo`.

use kurbo::{CubicBez, Line, PathSeg, Point, QuadBez};
use luroth_arith::{Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

use super::import::Import;
use super::import::sealed::Sealed;
use crate::check::{invalid, require_dimension};
use crate::conversion::Conversion;
use crate::shape::{BezierCurve, ControlPoints};

macro_rules! import {
    ($($segment:ty),*) => {$(
        impl Sealed for $segment {}

        impl Import for $segment {
            type Shape = BezierCurve;

            fn import(&self, conversion: Conversion) -> Result<BezierCurve> {
                let points = match PathSeg::from(*self) {
                    PathSeg::Line(line) => vec![line.p0, line.p1],
                    PathSeg::Quad(quad) => vec![quad.p0, quad.p1, quad.p2],
                    PathSeg::Cubic(cubic) => vec![cubic.p0, cubic.p1, cubic.p2, cubic.p3],
                };
                BezierCurve::new(ControlPoints::new(points.iter().map(|p| [p.x, p.y]), conversion)?)
            }
        }
    )*};
}

import!(Line, QuadBez, CubicBez, PathSeg);

impl TryFrom<&BezierCurve> for PathSeg {
    type Error = Error;

    /// The segment over [0, 1] of a plane curve of degree 1 to 3 whose weights are equal.
    fn try_from(curve: &BezierCurve) -> Result<Self> {
        let points = curve.points();
        require_dimension(points.dimension(), 2, "the curve")?;
        let is_polynomial = points.iter().all(|point| point[2] == points.get(0)[2]);
        let rounded: Vec<_> =
            points.to_f64().into_iter().map(|(point, _)| Point::new(point[0], point[1])).collect();
        if let Some(index) = rounded.iter().position(|point| !point.is_finite()) {
            return Err(invalid(format!("control point {index} is too large for floating point")));
        }
        match rounded[..] {
            [a, b] if is_polynomial => Ok(Line::new(a, b).into()),
            [a, b, c] if is_polynomial => Ok(QuadBez::new(a, b, c).into()),
            [a, b, c, d] if is_polynomial => Ok(CubicBez::new(a, b, c, d).into()),
            _ => Err(Error::new(
                ErrorKind::NotApplicable,
                "a path segment has degree 1 to 3 and equal weights",
            )),
        }
    }
}
