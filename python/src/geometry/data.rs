//! Control points and knots from Python's numbers.

use luroth::cad::{ControlPoints, Conversion, Knots};
use luroth::{Rational, Result};
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::call::invalid;
use crate::number::Exact;

/// An `int` or a `Fraction` is never taken for a float.
pub(crate) enum Number {
    Float(f64),
    Exact(Rational),
}

/// `"exact"`, `"decimal"`, or a distance.
#[derive(FromPyObject)]
pub(crate) enum Reading {
    Named(String),
    Snap(f64),
}

/// The points and any weights, and for each parameter the degree and the knots or the domain.
#[derive(FromPyObject)]
pub(crate) struct Data(Vec<Vec<Number>>, Option<Vec<Number>>, pub(super) Vec<(usize, Vec<Number>)>, Reading);

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(number: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match number.cast::<PyFloat>() {
            Ok(float) => Ok(Self::Float(float.value())),
            Err(_) => Ok(Self::Exact(number.extract::<Exact>()?.0)),
        }
    }
}

pub(super) fn rationals(numbers: &[Number], conversion: Conversion) -> Result<Vec<Rational>> {
    let rational = |number: &Number| match number {
        Number::Float(value) => conversion.apply(*value),
        Number::Exact(value) => Ok(value.clone()),
    };
    numbers.iter().map(rational).collect()
}

pub(super) fn pair(numbers: &[Number], conversion: Conversion) -> Result<[Rational; 2]> {
    rationals(numbers, conversion)?.try_into().map_err(|_| invalid("expected two numbers"))
}

/// The library is faster on shapes that stay floats.
fn floats(numbers: &[Number]) -> Option<Vec<f64>> {
    numbers.iter().map(|number| if let Number::Float(value) = number { Some(*value) } else { None }).collect()
}

impl Data {
    fn conversion(&self) -> Result<Conversion> {
        match &self.3 {
            Reading::Named(name) if name == "exact" => Ok(Conversion::Exact),
            Reading::Named(name) if name == "decimal" => Ok(Conversion::ShortestDecimal),
            Reading::Named(name) => {
                Err(invalid(format!("`{name}` is no conversion; there are exact, decimal and any distance")))
            }
            Reading::Snap(distance) => Ok(Conversion::SimplestWithin(*distance)),
        }
    }

    pub(super) fn points(&self) -> Result<ControlPoints> {
        let (Self(points, weights, ..), conversion) = (self, self.conversion()?);
        let in_floats: Option<Vec<_>> = points.iter().map(|point| floats(point)).collect();
        match (in_floats, weights.as_deref().map(floats)) {
            (Some(points), None) => return ControlPoints::new(points, conversion),
            (Some(points), Some(Some(weights))) => {
                return ControlPoints::weighted(points, &weights, conversion);
            }
            _ => {}
        }
        let weights = weights
            .as_ref()
            .map_or_else(|| Ok(vec![1.into(); points.len()]), |weights| rationals(weights, conversion))?;
        let homogeneous = |(point, weight): (&Vec<Number>, Rational)| {
            Ok(rationals(point, conversion)?
                .into_iter()
                .map(|value| value * &weight)
                .chain([weight.clone()])
                .collect())
        };
        ControlPoints::from_rationals(points.iter().zip(weights).map(homogeneous).collect::<Result<_>>()?)
    }

    pub(super) fn knots(&self, axis: usize) -> Result<Knots> {
        let ((degree, knots), conversion) = (&self.2[axis], self.conversion()?);
        match floats(knots) {
            Some(knots) => Knots::new(*degree, &knots, conversion),
            None => Knots::from_rationals(*degree, rationals(knots, conversion)?),
        }
    }

    pub(super) fn domain(&self, axis: usize) -> Result<[Rational; 2]> {
        pair(&self.2[axis].1, self.conversion()?)
    }
}
