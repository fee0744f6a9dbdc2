//! The simplest primitive within a tolerance of a shape.
//!
//! Each kind is fitted to samples from a few `starts`, by least squares and then toward the least maximum.
//! The proof either accepts the fit, or gives the points that it missed, which join the samples.

mod model;
mod refine;
mod residual;
mod ribbon;
mod starts;

use std::fmt;

use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Budget, Result};

use self::model::{Family, Model};
use self::starts::Starts;
use super::bound::primitive::PrimitiveTarget;
use super::bound::{Verdict, verify};
use super::primitive::Primitive;
use super::samples::{Rulers, Sample};
use super::{Prepared, prepare};
use crate::check::invalid;
use crate::float::rounded::Kind;
use crate::float::vector::Vector;
use crate::shape::Shape;
use crate::text::upper_bound;

/// How often the proof may send a fit back with more points.
const MOST_EXCHANGES: usize = 24;

/// A primitive, and a proved bound on the distance to it from every point of some shapes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recognition {
    primitive: Primitive,
    deviation: f64,
}

impl Recognition {
    /// The primitive. Its directions have length 1 up to rounding.
    pub fn primitive(&self) -> &Primitive {
        &self.primitive
    }

    /// The bound, which is at most the tolerance. The true distance may be less.
    pub fn deviation(&self) -> f64 {
        self.deviation
    }
}

impl Shape<'_> {
    /// The first of plane, sphere, cylinder, cone and torus that is found within `tolerance` of every point;
    /// for a curve, of line, circle and ellipse.
    ///
    /// What is found is proved. That nothing is found is not: the search is made to find whatever is within
    /// a third of the tolerance. A curve that has collapsed to a point is on a line, and a surface that has
    /// collapsed to a point or a plane curve is on a plane.
    ///
    /// ```
    /// use luroth::Budget;
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion, Primitive};
    ///
    /// let points = ControlPoints::weighted([[2.0, 0.0], [2.0, 2.0], [0.0, 2.0]], &[1.0, 0.70711, 1.0], Conversion::Exact)?;
    /// let found = BezierCurve::new(points)?.recognize(1e-5, &Budget::default())?.expect("it is nearly a circle");
    /// assert!(matches!(found.primitive(), Primitive::Circle { radius, .. } if (radius - 2.0).abs() < 1e-4));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` unless the tolerance is finite and above what floats resolve on the shape, which is
    /// about 10⁻¹³ of its size plus 10⁻¹⁵ of its distance from the origin. `TooLarge` if coordinates, knots
    /// or ratios of weights pass 10⁵⁰. Those of the budget.
    pub fn recognize(self, tolerance: f64, budget: &Budget) -> Result<Option<Recognition>> {
        recognize_together([self], tolerance, budget)
    }
}

/// One primitive within `tolerance` of every point of all `shapes`, as [`Shape::recognize`] finds it for one.
///
/// # Errors
/// As for [`Shape::recognize`], and `InvalidArgument` unless there are shapes, which are all curves or all
/// surfaces, and all in the plane or all in space.
pub fn recognize_together<'a>(
    shapes: impl IntoIterator<Item = impl Into<Shape<'a>>>,
    tolerance: f64,
    budget: &Budget,
) -> Result<Option<Recognition>> {
    let shapes: Vec<_> = shapes.into_iter().map(Into::into).collect();
    with_standard_floats(|| simplest_primitive(&shapes, tolerance, budget))
}

fn simplest_primitive(shapes: &[Shape<'_>], tolerance: f64, budget: &Budget) -> Result<Option<Recognition>> {
    let (shapes, tolerance) = prepare(shapes, tolerance, budget)?;
    let is_curve = |shape: &Prepared| shape.enclosure.kind == Kind::Curve;
    if shapes.iter().any(|shape| is_curve(shape) != is_curve(&shapes[0])) {
        return Err(invalid("curves and surfaces have no primitive in common"));
    }
    let grids: Vec<Vec<Sample>> = shapes.iter().map(grid_of).collect();
    let (samples, anchor) = (grids.concat(), grids[0][grids[0].len() / 2]);
    let starts = Starts::new(&samples, anchor);
    let points = samples.iter().map(|sample| sample.point).collect();
    let mut search = Search { shapes: &shapes, points, tolerance, budget };
    for &family in if is_curve(&shapes[0]) { &Family::CURVES[..] } else { &Family::SURFACES } {
        for start in starts.of(family) {
            if let Some(found) = search.starting_from(start)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// An odd number of lines along each parameter, so that the middle sample is inside, and more for more spans.
fn grid_of(shape: &Prepared) -> Vec<Sample> {
    let Prepared { enclosure, parts } = shape;
    let lines = |axis: usize| {
        let spans = enclosure.breaks[axis].len() - 1;
        if enclosure.kind == Kind::Curve { (4 * spans + 9).min(49) } else { (2 * spans + 5).min(13) }
    };
    Rulers::new(enclosure, parts).grid(enclosure.domain(), [0, 1].map(lines))
}

struct Search<'a> {
    shapes: &'a [Prepared],
    /// The samples, and all points that a proof has found too far from some fit.
    points: Vec<Vector>,
    tolerance: f64,
    budget: &'a Budget,
}

impl Search<'_> {
    fn starting_from(&mut self, mut model: Model) -> Result<Option<Recognition>> {
        let frame = self.shapes[0].enclosure.frame;
        for _ in 0..MOST_EXCHANGES {
            let Some(fitted) = refine::within(model, &self.points, self.tolerance, self.budget)? else {
                break;
            };
            let local = fitted.primitive();
            let primitive = local.moved(frame.to_world(local.origin()), frame.unit);
            if primitive.require_valid().is_err() {
                break;
            }
            match self.verdict(&PrimitiveTarget::new(&primitive, frame))? {
                Verdict::Within(deviation) => {
                    return Ok(Some(Recognition { primitive, deviation: deviation * frame.unit }));
                }
                // Points that the fit is near can be far from its primitive only by rounding.
                Verdict::Beyond(far) if fitted.distance(far[0].point) > refine::GOAL * self.tolerance => {
                    self.points.extend(far.iter().map(|far| far.point));
                }
                _ => break,
            }
            model = fitted;
        }
        Ok(None)
    }

    fn verdict(&self, target: &PrimitiveTarget) -> Result<Verdict> {
        let mut deviation = 0.0f64;
        for Prepared { enclosure, parts } in self.shapes {
            match verify(enclosure, parts, target, self.tolerance, self.budget)? {
                Verdict::Within(bound) => deviation = deviation.max(bound),
                refusal => return Ok(refusal),
            }
        }
        Ok(Verdict::Within(deviation))
    }
}

impl fmt::Display for Recognition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, within {}", self.primitive, upper_bound(self.deviation))
    }
}
