//! The NURBS of `curvo`.

use curvo::prelude::{NurbsCurve2D, NurbsCurve3D, NurbsSurface3D};
use luroth_arith::{Error, Result};

use super::import::Import;
use super::import::sealed::Sealed;
use super::nurbs::{Rounded, flattened, rounded, trimmed};
use crate::check::invalid;
use crate::conversion::Conversion;
use crate::shape::{ControlPoints, Knots, NurbsCurve, NurbsSurface};

macro_rules! curves {
    ($($curve:ty, $size:literal);*) => {$(
        impl Sealed for $curve {}

        impl Import for $curve {
            type Shape = NurbsCurve;

            fn import(&self, conversion: Conversion) -> Result<NurbsCurve> {
                let points = self.control_points().iter().map(|point| point.coords.as_slice());
                let knots = Knots::new(self.degree(), self.knots().as_slice(), conversion)?;
                NurbsCurve::new(knots, ControlPoints::homogeneous(points, conversion)?)
            }
        }

        impl TryFrom<&NurbsCurve> for $curve {
            type Error = Error;

            fn try_from(curve: &NurbsCurve) -> Result<Self> {
                let Rounded { knots, points } = rounded::<$size>(&trimmed(curve)?)?;
                let points = points.into_iter().map(Into::into).collect();
                Self::try_new(curve.knots().degree(), points, knots).map_err(|error| invalid(error.to_string()))
            }
        }
    )*};
}

curves!(NurbsCurve2D<f64>, 3; NurbsCurve3D<f64>, 4);

impl Sealed for NurbsSurface3D<f64> {}

impl Import for NurbsSurface3D<f64> {
    type Shape = NurbsSurface;

    fn import(&self, conversion: Conversion) -> Result<NurbsSurface> {
        let along = Knots::new(self.u_degree(), self.u_knots().as_slice(), conversion)?;
        let across = Knots::new(self.v_degree(), self.v_knots().as_slice(), conversion)?;
        let rows = self.control_points();
        if rows.len() != along.point_count() {
            let expected = along.point_count();
            return Err(invalid(format!(
                "the knots need {expected} rows of control points, and have {}",
                rows.len()
            )));
        }
        let points = flattened(rows)?.map(|point| point.coords.as_slice());
        NurbsSurface::new([along, across], ControlPoints::homogeneous(points, conversion)?)
    }
}
