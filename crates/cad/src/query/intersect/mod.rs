//! Where a curve meets whole shapes.
//!
//! `candidates` finds the pairs of spans whose boxes meet. With no tolerance, `filter` isolates their simple roots in
//! floats, `exactly` hands the rest to exact arithmetic, and `assembly` joins what neighbouring spans found. With
//! one, `near` finds the connected sets of points that are within it. `bezier` has the calls on single spans, which
//! keep exact parameters.

mod assembly;
mod bezier;
mod candidates;
mod degenerate;
mod exactly;
mod filter;
mod meetings;
mod near;
mod probe;

use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Budget, Result};

use self::exactly::Wanted;
pub use self::meetings::{MeetingPoint, MeetingRange, Meetings};
use self::probe::Probe;
use super::Locator;
use super::model::Model;
use crate::check::require_tolerance;
use crate::shape::{NurbsCurve, Shape};

impl Shape<'_> {
    /// Where this curve meets another curve or a surface.
    ///
    /// With a `tolerance` of 0 the answer is exact, and only its numbers are rounded. With more, each connected set of
    /// pairs of parameters whose points are within it is one answer: see [`Meetings`].
    ///
    /// ```
    /// use luroth::Budget;
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion, Shape};
    ///
    /// let curve = |points: &[[f64; 2]]| BezierCurve::new(ControlPoints::new(points, Conversion::Exact)?);
    /// let (arch, roof) = (curve(&[[0., 0.], [1., 2.], [2., 0.]])?, curve(&[[0., 1. - 1e-12], [2., 1. - 1e-12]])?);
    /// let count = |tolerance| Shape::from(&arch).intersect(&roof, tolerance, &Budget::default()).map(|found| found.crossings().len());
    /// assert_eq!((count(0.0)?, count(1e-7)?), (2, 1));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` unless this is a curve, both have the same dimension and a surface is in space, or if the
    /// tolerance is negative, not finite, or above 0 and below what floats resolve on the shapes. `NotApplicable`
    /// if, with no tolerance, a patch has collapsed into the curve. `TooLarge` as for [`Locator::new`], or if a
    /// degenerate pair is past the limits of exact arithmetic or of subdivision. Those of the budget.
    pub fn intersect<'b>(
        self,
        other: impl Into<Shape<'b>>,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Meetings> {
        let other = other.into();
        with_standard_floats(|| {
            let model = Model::of_one(other, budget)?;
            meetings(&Probe::curve(self, &model, budget)?, &model, tolerance, Wanted::All, budget)
        })
    }

    /// Where this curve meets itself, with the lesser parameter first. The two ends of a closed curve are a crossing.
    ///
    /// # Errors
    /// As for [`intersect`](Self::intersect).
    pub fn self_intersections(self, tolerance: f64, budget: &Budget) -> Result<Meetings> {
        with_standard_floats(|| {
            let model = Model::of_one(self, budget)?;
            meetings(&Probe::curve(self, &model, budget)?, &model, tolerance, Wanted::Loops, budget)
        })
    }
}

impl NurbsCurve {
    /// Where it meets another curve or a surface, exactly or within a `tolerance`.
    ///
    /// # Errors
    /// As for [`Shape::intersect`].
    pub fn intersect<'a>(
        &self,
        other: impl Into<Shape<'a>>,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Meetings> {
        Shape::from(self).intersect(other, tolerance, budget)
    }

    /// Where it meets itself, exactly or within a `tolerance`.
    ///
    /// # Errors
    /// As for [`Shape::self_intersections`].
    pub fn self_intersections(&self, tolerance: f64, budget: &Budget) -> Result<Meetings> {
        Shape::from(self).self_intersections(tolerance, budget)
    }
}

impl Locator {
    /// Where a curve meets the shapes, exactly or within a `tolerance`.
    ///
    /// # Errors
    /// As for [`Shape::intersect`].
    pub fn intersect<'a>(
        &self,
        curve: impl Into<Shape<'a>>,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Meetings> {
        let curve = curve.into();
        with_standard_floats(|| {
            meetings(&Probe::curve(curve, &self.model, budget)?, &self.model, tolerance, Wanted::All, budget)
        })
    }

    /// The same for the points `origin` + t·`direction` with t in `range`. Infinite ends make a ray or a whole line.
    ///
    /// # Errors
    /// `InvalidArgument` if the direction is zero, a coordinate is not finite or the range does not rise. As for
    /// [`Shape::intersect`].
    pub fn intersect_line(
        &self,
        origin: &[f64],
        direction: &[f64],
        range: [f64; 2],
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Meetings> {
        with_standard_floats(|| {
            let probe =
                Probe::line([origin, direction], range, &self.model, require_tolerance(tolerance)?, budget)?;
            meetings(&probe, &self.model, tolerance, Wanted::All, budget)
        })
    }

    /// The first point of the ray `origin` + t·`direction`, with t ≥ 0, that is on a shape. If an overlap comes first,
    /// that is its start, as a tangency.
    ///
    /// ```
    /// use luroth::Budget;
    /// use luroth::cad::{BezierPatch, ControlPoints, Conversion, Locator};
    ///
    /// let corners = [[0.0, 0.0, 0.0], [0.0, 2.0, 0.0], [2.0, 0.0, 0.0], [2.0, 2.0, 4.0]];
    /// let (saddle, budget) = (BezierPatch::tensor([1, 1], ControlPoints::new(corners, Conversion::Exact)?)?, Budget::default());
    /// let hit = Locator::new([&saddle], &budget)?.first_hit(&[1.0, 1.0, 9.0], &[0.0, 0.0, -1.0], 0.0, &budget)?;
    /// assert!(hit.is_some_and(|hit| (hit.first() - 8.0).abs() < 1e-14));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`intersect_line`](Self::intersect_line).
    pub fn first_hit(
        &self,
        origin: &[f64],
        direction: &[f64],
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Option<MeetingPoint>> {
        with_standard_floats(|| {
            let probe = Probe::line(
                [origin, direction],
                [0.0, f64::INFINITY],
                &self.model,
                require_tolerance(tolerance)?,
                budget,
            )?;
            Ok(meetings(&probe, &self.model, tolerance, Wanted::First, budget)?.first())
        })
    }
}

fn meetings(
    probe: &Probe<'_>,
    model: &Model<'_>,
    tolerance: f64,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Meetings> {
    budget.check()?;
    if require_tolerance(tolerance)? == 0.0 {
        exactly::meetings(probe, model, wanted, budget)
    } else {
        near::meetings(probe, model, tolerance, wanted, budget)
    }
}
