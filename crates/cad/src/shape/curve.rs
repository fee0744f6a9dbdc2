//! Bézier curves.

use std::fmt;

use luroth_arith::{Budget, Rational, Result};
use luroth_param::Parametrization;

use super::control::{ControlPoints, Layout, require_degree};
use super::domain::{ratio_in, require_range, unit, within};
use super::grid::Grid;
use super::homogeneous::Homogeneous;
use crate::conversion::to_f64;

/// A rational Bézier curve in the plane or in space, whose denominator has no zero in its domain.
///
/// The domain is [0, 1], or a knot interval for a span of a [`NurbsCurve`](crate::NurbsCurve). Every
/// parameter that goes in or comes out is one of that domain.
///
/// ```
/// use luroth::Budget;
/// use luroth::cad::{BezierCurve, ControlPoints, Conversion};
///
/// let corners = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// let arc = BezierCurve::new(ControlPoints::weighted(&corners, &[1.0, 1.0, 2.0], Conversion::Exact)?)?;
/// let ideal = arc.parametrization(&Budget::default())?.implicit_ideal()?;
/// assert_eq!(ideal.generators()[0].to_string(), "x^2 + y^2 - 1");
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BezierCurve {
    pub(super) points: ControlPoints,
    pub(super) domain: [Rational; 2],
}

impl BezierCurve {
    /// The curve over [0, 1] whose degree is one less than the number of points.
    ///
    /// # Errors
    /// `DivisionByZero` if the denominator vanishes in the domain, or is too close to zero to tell.
    /// `TooLarge` past [`MAX_DEGREE`](crate::MAX_DEGREE).
    pub fn new(points: ControlPoints) -> Result<Self> {
        let curve = Self { points, domain: unit() };
        require_degree(curve.degree())?;
        curve.require_denominator()?;
        Ok(curve)
    }

    /// The same points of space, with a parameter that runs over `domain`.
    ///
    /// # Errors
    /// `InvalidArgument` unless the domain rises.
    pub fn with_domain(self, domain: [Rational; 2]) -> Result<Self> {
        require_range(&domain)?;
        Ok(Self { domain, ..self })
    }

    /// The degree of its Bézier form, which [`reduce`](Self::reduce) may lower.
    pub fn degree(&self) -> usize {
        self.points.count() - 1
    }

    /// The control points.
    pub fn points(&self) -> &ControlPoints {
        &self.points
    }

    /// The first and the last parameter.
    pub fn domain(&self) -> &[Rational; 2] {
        &self.domain
    }

    /// The exact point at a parameter.
    ///
    /// # Errors
    /// `InvalidArgument` outside the domain.
    pub fn evaluate(&self, parameter: &Rational) -> Result<Vec<Rational>> {
        Ok(self.grid().evaluate([&ratio_in(&self.domain, parameter)?, &Rational::from(0)]))
    }

    /// The same curve run backwards over the same domain.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { points: self.points.reversed(), domain: self.domain.clone() }
    }

    /// The exact part over `range`, which becomes its domain.
    ///
    /// # Errors
    /// `InvalidArgument` unless the range rises and lies in the domain.
    pub fn segment(&self, range: [Rational; 2]) -> Result<Self> {
        let part = self.grid().over(0, &self.domain, &range)?;
        Ok(Self { points: ControlPoints::from_rationals(part.points)?, domain: range })
    }

    /// The coordinates `x`, `y` and in space `z`, as exact functions of `t`.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn parametrization(&self, budget: &Budget) -> Result<Parametrization> {
        self.homogeneous(budget)?.parametrization(&["t"], std::slice::from_ref(&self.domain), budget)
    }

    /// The map over [0, 1], whose coefficients are smaller.
    pub(crate) fn unit_parametrization(&self, budget: &Budget) -> Result<Parametrization> {
        self.homogeneous(budget)?.parametrization(&["t"], &[unit()], budget)
    }

    pub(crate) fn homogeneous(&self, budget: &Budget) -> Result<Homogeneous> {
        Homogeneous::new(&self.points, Layout::Tensor([self.degree(), 0]), budget)
    }

    /// Whether the whole curve is one point.
    pub(crate) fn is_point(&self) -> bool {
        self.points.only_point().is_some()
    }

    /// Its shadow along one axis of space.
    pub(crate) fn without_coordinate(&self, axis: usize) -> Result<Self> {
        let mut rows = self.points.rows();
        rows.iter_mut().for_each(|row| drop(row.remove(axis)));
        Ok(Self { points: ControlPoints::from_rationals(rows)?, domain: self.domain.clone() })
    }

    pub(crate) fn grid(&self) -> Grid {
        Grid { degrees: [self.degree(), 0], points: self.points.rows() }
    }

    pub(super) fn require_denominator(&self) -> Result<()> {
        if self.points.has_one_sign() {
            return Ok(());
        }
        self.grid().require_denominator(|[t, _]| format!("t = {}", to_f64(&within(&self.domain, &t))))
    }
}

impl fmt::Display for BezierCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [start, end] = &self.domain;
        write!(f, "Bézier curve of degree {} over [{start}, {end}]: {}", self.degree(), self.points)
    }
}
