//! Where Bézier curves, lines and patches meet, with exact parameters.

use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};
use luroth_poly::internal::methods::*;
use malachite::base::num::arithmetic::traits::{Abs, NextPowerOf2};

use super::degenerate;
use super::filter::{Filter, settled, shared_level};
use crate::check::{invalid, require_dimension};
use crate::conversion::Conversion;
use crate::exact::simple_root::Ratios;
use crate::exact::{
    Contact, Crossing, CurveIntersections, Cusp, Parameter, PatchCrossing, PatchIntersections, Place,
    curve_curve, cusps,
};
use crate::float::roots::Roots;
use crate::float::span::{Span, spans_of};
use crate::query::model::levels;
use crate::shape::{BezierCurve, BezierPatch, ControlPoints, Shape};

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
    /// `InvalidArgument` unless they have the same dimension, `TooLarge` if floats cannot decide and a resultant
    /// would have more than 2²³ bits, and those of the budget.
    pub fn intersect(&self, other: &Self, budget: &Budget) -> Result<CurveIntersections> {
        require_dimension(other.points().dimension(), self.points().dimension(), "the second curve")?;
        match with_standard_floats(|| simple_crossings(self, other.into(), budget))? {
            Some(found) => Ok(curve_crossings(found, [self, other])),
            None => curve_curve::intersect(self, other, budget),
        }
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
        match with_standard_floats(|| simple_self_crossings(self, budget))? {
            Some(found) => Ok(curve_crossings(found, [self, self])),
            None => curve_curve::self_intersect(self, budget),
        }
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
    /// meets a patch that has wholly collapsed into its variety. `TooLarge` if floats cannot decide and a
    /// resultant would have more than 2²³ bits. Those of the budget.
    pub fn intersect_curve(&self, curve: &BezierCurve, budget: &Budget) -> Result<PatchIntersections> {
        require_dimension(self.points().dimension(), 3, "the patch")?;
        require_dimension(curve.points().dimension(), 3, "the curve")?;
        budget.check()?;
        if curve.is_point() {
            let message = "the curve is a single point; ask the patch for the parameters of that point";
            return Err(Error::new(ErrorKind::NotApplicable, message));
        }
        let Some(found) = with_standard_floats(|| simple_crossings(curve, self.into(), budget))? else {
            return degenerate::curve_and_patch(curve, self, budget);
        };
        let crossing = |ratios: &Ratios| PatchCrossing {
            parameter: Parameter::in_domain(&ratios[0], curve.domain()),
            on_patch: Place::Point(
                ratios[1..]
                    .iter()
                    .zip(self.domain())
                    .map(|(ratio, domain)| Parameter::in_domain(ratio, domain))
                    .collect(),
            ),
            contact: Contact::Transversal,
        };
        Ok(PatchIntersections { crossings: found.iter().map(crossing).collect(), overlaps: Vec::new() })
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

/// A Bézier shape in floats, if they can hold it.
fn only_span(shape: Shape<'_>, budget: &Budget) -> Result<Option<Span>> {
    match spans_of(shape, 0, budget) {
        Err(error) if !error.is_budget() => Ok(None),
        spans => Ok(spans?.pop()),
    }
}

/// All that a curve and a Bézier shape have in common, if floats show it to be transversal crossings.
fn simple_crossings(curve: &BezierCurve, other: Shape<'_>, budget: &Budget) -> Result<Option<Vec<Ratios>>> {
    budget.check()?;
    let (Some(first), Some(second)) = (only_span(curve.into(), budget)?, only_span(other, budget)?) else {
        return Ok(None);
    };
    let level = levels(other).and_then(|others| shared_level(&*levels(curve.into())?, &others));
    let ([a, b], mut roots) = ([&first, &second].map(|span| span.tile(span.kind.whole())), Roots::NONE);
    Filter::new(curve.points().dimension(), budget).isolate(
        [(&first, &a), (&second, &b)],
        level,
        &mut roots,
    )?;
    settled(&roots, [&first, &second], curve, other, budget)
}

fn simple_self_crossings(curve: &BezierCurve, budget: &Budget) -> Result<Option<Vec<Ratios>>> {
    budget.check()?;
    let Some(span) = only_span(curve.into(), budget)? else { return Ok(None) };
    let level = levels(curve.into()).and_then(|own| shared_level(&own, &own));
    let roots = Filter::new(curve.points().dimension(), budget).loops_within(&span, level)?;
    settled(&roots, [&span; 2], curve, curve.into(), budget)
}

fn curve_crossings(found: Vec<Ratios>, curves: [&BezierCurve; 2]) -> CurveIntersections {
    let crossing = |ratios: Ratios| Crossing {
        parameters: [0, 1].map(|k| Parameter::in_domain(&ratios[k], curves[k].domain())),
        contact: Contact::Transversal,
    };
    CurveIntersections { crossings: found.into_iter().map(crossing).collect(), overlaps: Vec::new() }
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
