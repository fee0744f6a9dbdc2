//! Questions about the whole algebraic curve or surface on which a shape lies.

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};
use luroth_param::{Options, Parametrization};
use luroth_poly::internal::methods::*;

use crate::check::require_dimension;
use crate::exact::ReducedCurve;
use crate::float::BernsteinForm;
use crate::shape::grid::Grid;
use crate::shape::{BezierCurve, BezierPatch};

impl BezierCurve {
    /// Whether both lie on the same algebraic curve, even if the segments have no point in common.
    ///
    /// # Errors
    /// `InvalidArgument` unless they have the same dimension, and those of the budget.
    pub fn same_variety(&self, other: &Self, budget: &Budget) -> Result<bool> {
        same_variety(&self.unit_parametrization(budget)?, &other.unit_parametrization(budget)?, budget)
    }

    /// The implicit equation of a plane curve, over a box a little larger than that of its control points.
    ///
    /// # Errors
    /// `NotApplicable` unless one equation defines it, and as for [`BernsteinForm::new`].
    pub fn implicit_form(&self, budget: &Budget) -> Result<BernsteinForm> {
        implicit_form(&self.unit_parametrization(budget)?, &self.grid(), budget)
    }

    /// The same points of space as a Bézier curve of the least degree, which passes through them once.
    ///
    /// ```
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion};
    ///
    /// let doubled_ends = [[0.0, 0.0], [0.0, 0.0], [3.0, 1.0], [3.0, 1.0]];
    /// let reduced = BezierCurve::new(ControlPoints::new(&doubled_ends, Conversion::Exact)?)?.reduce(&Default::default())?;
    /// assert_eq!(reduced.curve().points().to_string(), "(0 : 0 : 1), (3 : 1 : 1)");
    /// assert_eq!(reduced.substitution().to_string(), "-2*t^3 + 3*t^2");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`ReducedCurve::new`].
    pub fn reduce(&self, budget: &Budget) -> Result<ReducedCurve> {
        let proper =
            self.parametrization(budget)?.proper_reparam_with(&Options::default().budget(budget.clone()))?;
        ReducedCurve::new(&proper, self.domain(), budget)
    }
}

impl BezierPatch {
    /// Whether both lie on the same algebraic surface, even if the patches have no point in common.
    ///
    /// # Errors
    /// `InvalidArgument` unless they have the same dimension, and those of the budget.
    pub fn same_variety(&self, other: &Self, budget: &Budget) -> Result<bool> {
        same_variety(&self.unit_parametrization(budget)?, &other.unit_parametrization(budget)?, budget)
    }

    /// The implicit equation of a patch in space, over a box a little larger than that of its control points.
    ///
    /// # Errors
    /// `NotApplicable` unless one equation defines it, and as for [`BernsteinForm::new`].
    pub fn implicit_form(&self, budget: &Budget) -> Result<BernsteinForm> {
        implicit_form(&self.unit_parametrization(budget)?, &self.grid(), budget)
    }
}

fn same_variety(a: &Parametrization, b: &Parametrization, budget: &Budget) -> Result<bool> {
    require_dimension(b.functions().len(), a.functions().len(), "the second shape")?;
    let options = Options::default().budget(budget.clone());
    let ideal = a.implicit_ideal_with(&options)?;
    // One point off the first variety spares the second ideal.
    let inside = vec![Rational::from_signeds(2, 7); b.parameter_ring().variables().len()];
    Ok(ideal.contains(&b.evaluate(&inside)?)? && ideal == b.implicit_ideal_with(&options)?)
}

fn implicit_form(map: &Parametrization, grid: &Grid, budget: &Budget) -> Result<BernsteinForm> {
    let ideal = map.implicit_ideal_with(&Options::default().budget(budget.clone()))?;
    let [equation] = ideal.generators() else {
        let message =
            format!("the shape has {} implicit equations, and a side needs one", ideal.generators().len());
        return Err(Error::new(ErrorKind::NotApplicable, message));
    };
    // Walls on a coarse binary grid keep the exact change of basis small, and give a flat shape some depth.
    let bounds = grid.bounds()?;
    let widest = bounds.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
    let coarse = |[low, high]: [f64; 2]| {
        let size = (high - low).max(widest / 64.0).max(1e-290);
        let step = f64::from_bits(size.to_bits() & f64::INFINITY.to_bits()) / 16.0;
        [(low / step).floor() * step, (high / step).ceil() * step]
    };
    BernsteinForm::new(equation, &bounds.into_iter().map(coarse).collect::<Vec<_>>(), budget)
}
