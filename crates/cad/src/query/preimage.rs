//! The parameters of an exact point.

use luroth_arith::{Budget, Rational, Result};

use crate::check::require_dimension;
use crate::exact::{Place, preimage};
use crate::shape::{BezierCurve, BezierPatch};

impl BezierCurve {
    /// All parameters in the domain at which the curve is exactly at `point`, rising.
    ///
    /// ```
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion};
    /// use luroth::{Budget, Rational};
    ///
    /// let there_and_back = ControlPoints::new(&[[0.0, 0.0], [8.0, 8.0], [0.0, 0.0]], Conversion::Exact)?;
    /// let found = BezierCurve::new(there_and_back)?.parameters_of(&[3, 3].map(Rational::from), &Budget::default())?;
    /// assert_eq!(found.iter().map(|t| t.to_string()).collect::<Vec<_>>(), ["(1/4)", "(3/4)"]);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` unless the point has the curve's dimension, and those of the budget.
    pub fn parameters_of(&self, point: &[Rational], budget: &Budget) -> Result<Vec<Place>> {
        require_dimension(point.len(), self.points().dimension(), "the point")?;
        preimage::on_curve(self, point, budget)
    }
}

impl BezierPatch {
    /// All parameters in the domain at which the patch is exactly at `point`: arcs, and then single points.
    ///
    /// ```
    /// use luroth::cad::{BezierPatch, ControlPoints, Conversion};
    /// use luroth::{Budget, Rational};
    ///
    /// let fan = [[0.0, 0.0, 1.0], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    /// let patch = BezierPatch::tensor([1, 1], ControlPoints::new(&fan, Conversion::Exact)?)?;
    /// let apex = patch.parameters_of(&[0, 0, 1].map(Rational::from), &Budget::default())?;
    /// assert_eq!(apex[0].to_string(), "the arc from (0, 0) to (0, 1)");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` unless the point has the patch's dimension, `TooLarge` if a resultant would have
    /// more than 2²³ bits, and those of the budget.
    pub fn parameters_of(&self, point: &[Rational], budget: &Budget) -> Result<Vec<Place>> {
        require_dimension(point.len(), self.points().dimension(), "the point")?;
        preimage::on_patch(self, point, budget)
    }
}
