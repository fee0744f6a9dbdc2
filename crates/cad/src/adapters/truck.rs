//! The B-splines and NURBS of `truck-geometry`.

use luroth_arith::{Budget, Error, Result};
use truck_geometry::prelude as truck;
use truck_geometry::prelude::{KnotVec, Point2, Point3, Vector3, Vector4};

use super::import::Import;
use super::import::sealed::Sealed;
use super::nurbs::{Rounded, flattened, rounded, trimmed};
use crate::check::invalid;
use crate::conversion::Conversion;
use crate::shape::grid::Grid;
use crate::shape::{ControlPoints, Knots, NurbsCurve, NurbsSurface};

/// The degree follows from the counts, and truck's own method for it panics if they do not fit.
fn knots(knots: &KnotVec, point_count: usize, conversion: Conversion) -> Result<Knots> {
    let too_few = || invalid(format!("{point_count} control points have only {} knots", knots.len()));
    Knots::new(knots.len().checked_sub(point_count + 1).ok_or_else(too_few)?, knots, conversion)
}

macro_rules! import {
    ($curve:ident, $surface:ident, $point:ty, $size:literal, $constructor:ident) => {
        impl Sealed for truck::$curve<$point> {}
        impl Sealed for truck::$surface<$point> {}

        impl Import for truck::$curve<$point> {
            type Shape = NurbsCurve;

            fn import(&self, conversion: Conversion) -> Result<NurbsCurve> {
                let points = self.control_points().iter().map(|&point| -> [f64; $size] { point.into() });
                let knots = knots(self.knot_vec(), points.len(), conversion)?;
                NurbsCurve::new(knots, ControlPoints::$constructor(points, conversion)?)
            }
        }

        impl Import for truck::$surface<$point> {
            type Shape = NurbsSurface;

            fn import(&self, conversion: Conversion) -> Result<NurbsSurface> {
                let rows = self.control_points();
                let along = knots(self.uknot_vec(), rows.len(), conversion)?;
                let across = knots(self.vknot_vec(), rows.first().map_or(0, Vec::len), conversion)?;
                let points = flattened(rows)?.map(|&point| -> [f64; $size] { point.into() });
                NurbsSurface::new([along, across], ControlPoints::$constructor(points, conversion)?)
            }
        }
    };
}

import!(BSplineCurve, BSplineSurface, Point2, 2, new);
import!(BSplineCurve, BSplineSurface, Point3, 3, new);
import!(NurbsCurve, NurbsSurface, Vector3, 3, homogeneous);
import!(NurbsCurve, NurbsSurface, Vector4, 4, homogeneous);

/// The same trimmed curve, with both ends of its domain counting once more than the degree. truck takes all
/// its knots for the domain, and at the ends of unclamped ones every basis function is zero.
fn clamped(curve: &NurbsCurve) -> Result<NurbsCurve> {
    clamped_and_mirrored(&clamped_and_mirrored(curve)?)
}

/// Clamps the start, and then puts −t for t so that the other end comes first.
fn clamped_and_mirrored(curve: &NurbsCurve) -> Result<NurbsCurve> {
    let (knots, mut points) = (curve.knots(), curve.points().rows());
    let degree = knots.degree();
    let mut first_span = Grid { degrees: [degree, 0], points: points[..=degree].to_vec() };
    first_span.blend(0, &knots.start_insertion(degree), &Budget::default())?;
    points.splice(..=degree, first_span.points);
    points.reverse();
    let values = knots.values().iter().rev().map(|knot| -knot.max(knots.domain()[0]));
    NurbsCurve::new(Knots::from_rationals(degree, values.collect())?, ControlPoints::from_rationals(points)?)
}

macro_rules! export {
    ($($point:ty, $size:literal);*) => {$(
        impl TryFrom<&NurbsCurve> for truck::NurbsCurve<$point> {
            type Error = Error;

            fn try_from(curve: &NurbsCurve) -> Result<Self> {
                let Rounded { knots, points } = rounded::<$size>(&clamped(&trimmed(curve)?)?)?;
                let points = points.into_iter().map(Into::into).collect();
                let curve = truck::BSplineCurve::try_new(KnotVec::from(knots), points);
                curve.map(Self::new).map_err(|error| invalid(error.to_string()))
            }
        }
    )*};
}

export!(Vector3, 3; Vector4, 4);
