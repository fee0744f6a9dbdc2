//! Whether a shape is within a tolerance of something, and the evidence.

use std::fmt;

use luroth_arith::internal::methods::*;
use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Budget, Error, ErrorKind, Result};

use super::bound::primitive::PrimitiveTarget;
use super::bound::{Verdict, verify};
use super::prepare;
use super::primitive::Primitive;
use crate::float::enclosure::Enclosure;
use crate::float::rounded::Kind;
use crate::float::vector::Vector;
use crate::shape::Shape;
use crate::text::{joined, upper_bound};

/// Whether every point of a shape is within a tolerance of another shape, or of a [`Primitive`]. It holds
/// either a proved bound or a point that is too far.
#[derive(Clone, Debug, PartialEq)]
pub struct Proximity(Evidence);

#[derive(Clone, Debug, PartialEq)]
enum Evidence {
    Within { deviation: f64 },
    Beyond { parameters: Vec<f64>, point: Vec<f64> },
}

impl Proximity {
    pub(super) fn within(enclosure: &Enclosure, deviation: f64) -> Self {
        Self(Evidence::Within { deviation: deviation * enclosure.frame.unit })
    }

    /// `parameters` and `point` are those of the enclosure of `shape`.
    pub(super) fn beyond(
        shape: Shape<'_>,
        enclosure: &Enclosure,
        parameters: [f64; 2],
        point: Vector,
    ) -> Self {
        let [u, mut v] = parameters;
        if enclosure.kind == Kind::Triangle {
            let [[u0, u1], [v0, _]] = enclosure.domain();
            v = v0 + (v - v0) * (u1 - u) / (u1 - u0);
        }
        let (parameters, point) = ([u, v], enclosure.frame.to_world(point));
        Self(Evidence::Beyond {
            parameters: parameters[..enclosure.kind.axes()].to_vec(),
            point: point[..shape.points().dimension()].to_vec(),
        })
    }

    /// Whether every point is within the tolerance.
    pub fn is_within(&self) -> bool {
        self.deviation().is_some()
    }

    /// If so, a proved bound on the distance, which is at most the tolerance.
    pub fn deviation(&self) -> Option<f64> {
        if let Evidence::Within { deviation } = self.0 { Some(deviation) } else { None }
    }

    /// If not, a point of the shape that is farther than the tolerance.
    pub fn far_point(&self) -> Option<&[f64]> {
        if let Evidence::Beyond { point, .. } = &self.0 { Some(point) } else { None }
    }

    /// The parameters of that point.
    pub fn far_parameters(&self) -> Option<&[f64]> {
        if let Evidence::Beyond { parameters, .. } = &self.0 { Some(parameters) } else { None }
    }
}

pub(super) fn undecided() -> Error {
    Error::new(
        ErrorKind::TooLarge,
        "subdivision found neither a bound within the tolerance nor a point beyond it",
    )
}

impl Primitive {
    /// Whether every point of `shape` is within `tolerance` of it.
    ///
    /// ```
    /// use luroth::Budget;
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion, Primitive};
    ///
    /// let arch = BezierCurve::new(ControlPoints::new([[0.0, 0.0], [1.0, 0.2], [2.0, 0.0]], Conversion::Exact)?)?;
    /// let x_axis = Primitive::Line { origin: [0.0; 3], axis: [1.0, 0.0, 0.0] };
    /// assert!(x_axis.holds(&arch, 0.11, &Budget::default())?.is_within());
    /// assert_eq!(x_axis.holds(&arch, 0.09, &Budget::default())?.far_parameters(), Some(&[0.5][..]));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` for a zero axis, a radius that is not positive or a number that is not finite.
    /// `TooLarge` if the greatest distance is so near the tolerance that neither can be shown. As for
    /// [`Shape::recognize`].
    pub fn holds<'a>(
        &self,
        shape: impl Into<Shape<'a>>,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Proximity> {
        let shape = shape.into();
        with_standard_floats(|| self.proximity_of(shape, tolerance, budget))
    }

    fn proximity_of(&self, shape: Shape<'_>, tolerance: f64, budget: &Budget) -> Result<Proximity> {
        self.require_valid()?;
        let (shapes, _) = prepare(&[shape], tolerance, budget)?;
        let (enclosure, parts) = (&shapes[0].enclosure, &shapes[0].parts);
        // The primitive is not in the frame, so a tolerance far beyond the shape's size still matters.
        let tolerance = (tolerance / enclosure.frame.unit).min(f64::MAX);
        let target = PrimitiveTarget::new(self, enclosure.frame);
        // A point that is only just too far shows nothing, so the search goes on for one that is clearly so.
        let margin = enclosure.resolution(parts) / 2.0 + target.estimate_error([1.0; 3]);
        for limit in [tolerance, tolerance + margin] {
            match verify(enclosure, parts, &target, limit, budget)? {
                Verdict::Within(deviation) if deviation <= tolerance => {
                    return Ok(Proximity::within(enclosure, deviation));
                }
                Verdict::Beyond(far) if far[0].distance > tolerance + margin => {
                    return Ok(Proximity::beyond(shape, enclosure, far[0].parameters, far[0].point));
                }
                _ => {}
            }
        }
        Err(undecided())
    }
}

impl fmt::Display for Proximity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Evidence::Within { deviation } => write!(f, "within {}", upper_bound(*deviation)),
            Evidence::Beyond { parameters, point } => {
                write!(
                    f,
                    "too far at ({}), with parameters ({})",
                    joined(point, ", "),
                    joined(parameters, ", ")
                )
            }
        }
    }
}
