//! One type for all four kinds of shape.

use super::control::ControlPoints;
use super::curve::BezierCurve;
use super::nurbs::{NurbsCurve, NurbsSurface};
use super::patch::BezierPatch;

/// A reference to any curve or surface. Each of the four kinds converts into it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// A Bézier curve.
    BezierCurve(&'a BezierCurve),
    /// A Bézier patch.
    BezierPatch(&'a BezierPatch),
    /// A NURBS curve.
    NurbsCurve(&'a NurbsCurve),
    /// A NURBS surface.
    NurbsSurface(&'a NurbsSurface),
}

macro_rules! shape_from {
    ($($kind:ident),*) => {
        $(impl<'a> From<&'a $kind> for Shape<'a> {
            fn from(shape: &'a $kind) -> Self {
                Self::$kind(shape)
            }
        })*

        impl<'a> Shape<'a> {
            pub(crate) fn points(self) -> &'a ControlPoints {
                match self {
                    $(Self::$kind(shape) => shape.points(),)*
                }
            }
        }
    };
}

shape_from!(BezierCurve, BezierPatch, NurbsCurve, NurbsSurface);
