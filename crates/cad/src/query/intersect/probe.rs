//! The curve or line that is held against a model.

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};

use crate::check::{internal, invalid, require_dimension};
use crate::conversion::Conversion;
use crate::float::power_of_two_above;
use crate::float::rounded::LARGEST;
use crate::float::span::{Span, spans_of};
use crate::float::vector::{Vector, largest, padded};
use crate::query::model::{Levels, Model, levels};
use crate::shape::{Bezier, BezierCurve, ControlPoints, Shape};

pub(super) struct Probe<'a> {
    source: Source<'a>,
    pub(super) dimension: usize,
    /// A line that passes the model by has none.
    pub(super) spans: Vec<Span>,
}

enum Source<'a> {
    Curve(Shape<'a>),
    Line { origin: Vector, direction: Vector },
}

impl<'a> Probe<'a> {
    pub(super) fn curve(curve: Shape<'a>, model: &Model<'_>, budget: &Budget) -> Result<Self> {
        if !curve.is_curve() {
            return Err(invalid("the first shape is a surface, and must be a curve"));
        }
        let dimension = curve.points().dimension();
        require_fit(dimension, "the curve", model)?;
        let spans = spans_of(curve, 0, budget)
            .map_err(|error| Error::new(error.kind(), error.message().replace("shape 0: it", "the curve")))?;
        Ok(Self { source: Source::Curve(curve), dimension, spans })
    }

    /// As much of a line as may come within `tolerance` of the model.
    pub(super) fn line(
        vectors: [&[f64]; 2],
        range: [f64; 2],
        model: &Model<'_>,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Self> {
        for (vector, what) in vectors.into_iter().zip(["the origin", "the direction"]) {
            require_fit(vector.len(), what, model)?;
            if let Some(axis) = vector.iter().position(|value| !value.is_finite()) {
                return Err(invalid(format!("coordinate {axis} of {what} is {}", vector[axis])));
            }
        }
        let [origin, direction] = vectors.map(padded);
        if largest(direction) == 0.0 {
            return Err(invalid("the direction of the line is zero"));
        } else if !range[0].lt(&range[1]) {
            return Err(invalid(format!("the range from {} to {} does not rise", range[0], range[1])));
        } else if largest(origin) > LARGEST || !(1.0 / LARGEST..LARGEST).contains(&largest(direction)) {
            return Err(Error::new(
                ErrorKind::TooLarge,
                "the line's origin is past 1e50, or its direction is not from 1e-50 to 1e50 long",
            ));
        }
        let within = model.tree.root().and_then(|root| {
            let bounds = model.tree.bounds(root);
            let rounding =
                8.0 * f64::EPSILON * (largest(origin) + largest(bounds.low) + largest(bounds.high));
            let margin = 2.0 * tolerance.min(LARGEST / 8.0) + rounding + largest(bounds.diagonal()) / 64.0;
            bounds.clip(origin, direction.map(f64::recip), margin, range)
        });
        let segment = |[low, high]: [f64; 2]| {
            // Ends of few bits keep exact numbers small, and simple parameters simple.
            let step = power_of_two_above(
                ((high - low) / 16.0).max(4.0 * f64::EPSILON * (low.abs() + high.abs())).max(1e-200),
            );
            let ends = [
                (((low / step).floor() - 1.0) * step).max(range[0]),
                (((high / step).ceil() + 1.0) * step).min(range[1]),
            ];
            Span::segment(origin, direction, ends, budget)
        };
        let spans = within.map(segment).transpose()?.into_iter().collect();
        Ok(Self { source: Source::Line { origin, direction }, dimension: vectors[0].len(), spans })
    }

    pub(super) fn levels(&self) -> Option<Box<Levels>> {
        match self.source {
            Source::Curve(curve) => levels(curve),
            Source::Line { origin, direction } => Some(Box::new(
                [0, 1, 2].map(|k| Rational::try_from(origin[k]).ok().filter(|_| direction[k] == 0.0)),
            )),
        }
    }

    /// One of its spans exactly, over [0, 1].
    pub(super) fn exact_span(&self, span: &Span, budget: &Budget) -> Result<BezierCurve> {
        match self.source {
            Source::Curve(curve) => match curve.unit_span(span.first_point, budget)? {
                Bezier::Curve(curve) => Ok(curve),
                Bezier::Patch(_) => Err(internal("a span of a curve is a patch")),
            },
            Source::Line { origin, direction } => {
                let exact = |value| Conversion::Exact.apply(value);
                let end = |t: f64| {
                    let coordinates =
                        (0..self.dimension).map(|k| Ok(exact(origin[k])? + exact(t)? * exact(direction[k])?));
                    coordinates.chain([exact(1.0)]).try_vec()
                };
                BezierCurve::new(ControlPoints::from_rationals(vec![
                    end(span.domain[0][0])?,
                    end(span.domain[0][1])?,
                ])?)
            }
        }
    }
}

fn require_fit(dimension: usize, what: &str, model: &Model<'_>) -> Result<()> {
    require_dimension(dimension, model.dimension.unwrap_or(dimension.clamp(2, 3)), what)?;
    match model.first_surface {
        Some(index) if dimension == 2 => {
            Err(invalid(format!("shape {index} is a surface in the plane, and must be in space")))
        }
        _ => Ok(()),
    }
}
