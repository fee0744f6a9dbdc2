//! Where curves, lines and patches meet.

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};
use luroth_poly::internal::methods::*;
use malachite::base::num::arithmetic::traits::{Abs, NextPowerOf2};

use crate::check::{invalid, require_dimension};
use crate::conversion::Conversion;
use crate::exact::{CurveIntersections, Cusp, PatchIntersections, curve_curve, curve_patch, cusps};
use crate::shape::grid::Grid;
use crate::shape::{BezierCurve, BezierPatch, ControlPoints};

impl BezierCurve {
    /// Where two curves meet: isolated crossings, with tangencies marked, and shared stretches.
    ///
    /// ```
    /// use luroth::Budget;
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion};
    ///
    /// let curve = |points: &[[f64; 2]]| BezierCurve::new(ControlPoints::new(points, Conversion::Exact)?);
    /// let (arch, roof) = (curve(&[[0., 0.], [1., 2.], [2., 0.]])?, curve(&[[0., 1.], [3., 1.]])?);
    /// let budget = Budget::default();
    /// assert_eq!(arch.intersect(&roof, &budget)?.to_string(), "tangent at 1/2 and 1/3");
    /// assert_eq!(arch.intersect(&arch.reversed(), &budget)?.to_string(), "overlap of [0, 1] with [1, 0]");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` unless they have the same dimension, `TooLarge` if a resultant would have more
    /// than 2²³ bits, and those of the budget.
    pub fn intersect(&self, other: &Self, budget: &Budget) -> Result<CurveIntersections> {
        require_dimension(other.points().dimension(), self.points().dimension(), "the second curve")?;
        if are_apart(&self.grid(), &other.grid())? {
            return Ok(CurveIntersections::NONE);
        }
        curve_curve::intersect(self, other, budget)
    }

    /// Where the curve meets itself or runs over itself again. In each pair the first parameter is the lesser.
    ///
    /// ```
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion};
    ///
    /// let points = [[-3.0, 0.0], [5.0, 4.0], [-5.0, 4.0], [3.0, 0.0]];
    /// let looped = BezierCurve::new(ControlPoints::new(&points, Conversion::Exact)?)?;
    /// assert_eq!(looped.self_intersections(&Default::default())?.crossings().len(), 1);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`intersect`](Self::intersect).
    pub fn self_intersections(&self, budget: &Budget) -> Result<CurveIntersections> {
        curve_curve::self_intersect(self, budget)
    }

    /// The parameters at which the derivative is zero, rising: cusps, turns of a curve that doubles back,
    /// and repeated end points. A curve that is a single point has none.
    ///
    /// ```
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion};
    ///
    /// let points = [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]];
    /// let curve = BezierCurve::new(ControlPoints::new(&points, Conversion::Exact)?)?;
    /// assert_eq!(curve.cusps(&Default::default())?[0].to_string(), "reversal at 1/2");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of the budget.
    pub fn cusps(&self, budget: &Budget) -> Result<Vec<Cusp>> {
        cusps::of_curve(self, budget)
    }
}

impl BezierPatch {
    /// Where a curve in space meets the patch: isolated crossings, with tangencies marked, and the
    /// stretches of it that lie in the patch.
    ///
    /// ```
    /// use luroth::cad::{BezierCurve, BezierPatch, ControlPoints, Conversion::Exact};
    ///
    /// let corners = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 1.0]];
    /// let saddle = BezierPatch::tensor([1, 1], ControlPoints::new(&corners, Exact)?)?;
    /// let points = [[0.0, 0.0, 0.0], [1.0, 1.0, 0.0], [2.0, 2.0, 4.0]];
    /// let parabola = BezierCurve::new(ControlPoints::new(&points, Exact)?)?;
    /// assert_eq!(saddle.intersect_curve(&parabola, &Default::default())?.to_string(), "overlap on [0, 1/2]");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` unless both are in space. `NotApplicable` if the curve is a single point, or it
    /// meets a patch that has wholly collapsed into its variety. `TooLarge` if a resultant would have more
    /// than 2²³ bits. Those of the budget.
    pub fn intersect_curve(&self, curve: &BezierCurve, budget: &Budget) -> Result<PatchIntersections> {
        require_dimension(self.points().dimension(), 3, "the patch")?;
        require_dimension(curve.points().dimension(), 3, "the curve")?;
        budget.check()?;
        if curve.is_point() {
            let message = "the curve is a single point; ask the patch for the parameters of that point";
            return Err(Error::new(ErrorKind::NotApplicable, message));
        } else if are_apart(&self.grid(), &curve.grid())? {
            return Ok(PatchIntersections::NONE);
        }
        curve_patch::intersect(self, curve, budget)
    }

    /// Where the whole line `origin` + t·`direction` meets the patch.
    ///
    /// ```
    /// use luroth::Rational;
    /// use luroth::cad::{BezierPatch, ControlPoints, Conversion::Exact};
    ///
    /// let corners = [[0.0, 0.0, 0.0], [0.0, 2.0, 0.0], [2.0, 0.0, 0.0], [2.0, 2.0, 4.0]];
    /// let saddle = BezierPatch::tensor([1, 1], ControlPoints::new(&corners, Exact)?)?;
    /// let (origin, down) = ([1, 1, 9].map(Rational::from), [0, 0, -1].map(Rational::from));
    /// let found = saddle.intersect_line(&origin, &down, &Default::default())?;
    /// assert_eq!(found.to_string(), "transversal at 8 and (1/2, 1/2)");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` if the direction is zero, and as for [`intersect_curve`](Self::intersect_curve).
    pub fn intersect_line(
        &self,
        origin: &[Rational; 3],
        direction: &[Rational; 3],
        budget: &Budget,
    ) -> Result<PatchIntersections> {
        require_dimension(self.points().dimension(), 3, "the patch")?;
        self.intersect_curve(&segment_across(&self.grid().bounds()?, origin, direction)?, budget)
    }
}

/// Whether boxes around two shapes prove that they do not meet.
fn are_apart(a: &Grid, b: &Grid) -> Result<bool> {
    Ok(a.bounds()?.iter().zip(b.bounds()?).any(|(a, b)| a[1] < b[0] || b[1] < a[0]))
}

/// A segment of a line, with the line's parameter, that holds all its points in a box.
fn segment_across(
    bounds: &[[f64; 2]],
    origin: &[Rational; 3],
    direction: &[Rational; 3],
) -> Result<BezierCurve> {
    let steepest =
        (0..3).max_by_key(|&axis| (&direction[axis]).abs()).filter(|&axis| direction[axis] != 0u32);
    let axis = steepest.ok_or_else(|| invalid("the direction of the line is zero"))?;
    let mut farthest = Rational::from(1) >> 64u32;
    for wall in bounds[axis] {
        let wall = Conversion::Exact.named(wall, || "the size of the patch".to_owned())?;
        farthest = farthest.max(((wall - &origin[axis]) / &direction[axis]).abs());
    }
    // A power of two keeps the coefficients small, and simple parameters simple.
    let end = farthest.next_power_of_2();
    let domain = [-&end, end];
    let at = |t: &Rational| {
        origin.iter().zip(direction).map(|(x, d)| x + d * t).chain([Rational::from(1)]).collect()
    };
    BezierCurve::new(ControlPoints::from_rationals(domain.iter().map(at).collect())?)?.with_domain(domain)
}
