//! One type for all four kinds of shape.

use std::sync::Arc;

use luroth_arith::{Budget, Result};

use super::control::{ControlPoints, Layout};
use super::curve::BezierCurve;
use super::domain::unit;
use super::grid::Grid;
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

        /// A shape that is borrowed, or else a copy that clones share.
        #[derive(Clone, Debug)]
        pub(crate) enum HeldShape<'a> {
            Borrowed(Shape<'a>),
            $($kind(Arc<$kind>),)*
        }

        impl HeldShape<'_> {
            pub(crate) fn get(&self) -> Shape<'_> {
                match self {
                    Self::Borrowed(shape) => *shape,
                    $(Self::$kind(shape) => Shape::$kind(shape),)*
                }
            }
        }

        impl<'a> Shape<'a> {
            pub(crate) fn points(self) -> &'a ControlPoints {
                match self {
                    $(Self::$kind(shape) => shape.points(),)*
                }
            }

            pub(crate) fn copied(self) -> HeldShape<'static> {
                match self {
                    $(Self::$kind(shape) => HeldShape::$kind(Arc::new(shape.clone())),)*
                }
            }
        }
    };
}

shape_from!(BezierCurve, BezierPatch, NurbsCurve, NurbsSurface);

impl Shape<'_> {
    pub(crate) fn is_curve(self) -> bool {
        matches!(self, Self::BezierCurve(_) | Self::NurbsCurve(_))
    }

    /// A curve has degree 0 in its second parameter.
    pub(crate) fn degrees(self) -> [usize; 2] {
        match self {
            Self::BezierCurve(curve) => [curve.degree(), 0],
            Self::NurbsCurve(curve) => [curve.knots().degree(), 0],
            Self::BezierPatch(patch) => patch.degrees(),
            Self::NurbsSurface(surface) => surface.knots().each_ref().map(|knots| knots.degree()),
        }
    }

    /// The exact span on which the control points from `first` on act, over the unit domain.
    pub(crate) fn unit_span(self, first: [usize; 2], budget: &Budget) -> Result<Bezier> {
        let (degrees @ [m, n], points) = (self.degrees(), self.points());
        let (knots, columns) = match self {
            Self::BezierCurve(_) => {
                return Ok(Bezier::Curve(BezierCurve { points: points.clone(), domain: unit() }));
            }
            Self::BezierPatch(patch) => {
                return Ok(Bezier::Patch(BezierPatch { domain: [unit(), unit()], ..patch.clone() }));
            }
            Self::NurbsCurve(curve) => (std::slice::from_ref(curve.knots()), 1),
            Self::NurbsSurface(surface) => (&surface.knots()[..], surface.knots()[1].point_count()),
        };
        let acting = (0..=m).flat_map(|i| (0..=n).map(move |j| (first[0] + i) * columns + first[1] + j));
        let mut grid = Grid { degrees, points: acting.map(|index| points.get(index).to_vec()).collect() };
        for (axis, knots) in knots.iter().enumerate() {
            grid.blend(axis, &knots.span(first[axis]).blends, budget)?;
        }
        let points = ControlPoints::from_rationals(grid.points)?;
        Ok(if self.is_curve() {
            Bezier::Curve(BezierCurve { points, domain: unit() })
        } else {
            Bezier::Patch(BezierPatch { layout: Layout::Tensor(degrees), points, domain: [unit(), unit()] })
        })
    }
}

/// One exact span.
#[derive(Clone, Debug)]
pub(crate) enum Bezier {
    Curve(BezierCurve),
    Patch(BezierPatch),
}

impl Bezier {
    pub(crate) fn shape(&self) -> Shape<'_> {
        match self {
            Self::Curve(curve) => curve.into(),
            Self::Patch(patch) => patch.into(),
        }
    }
}
