//! From a proper reparametrization back to a Bézier curve.

use std::fmt;

use luroth_arith::{Budget, Rational, Result};
use luroth_param::ProperReparam;
use luroth_param::internal::homogeneous;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{cleared_denominators, linear_factor, plane, scaled_bernstein, variable};
use luroth_poly::{Polynomial, RationalFunction, Ring};

use super::parameter::Parameter;
use super::quotient::{Quotient, Value};
use crate::check::invalid;
use crate::shape::bernstein::binomial;
use crate::shape::control::require_degree;
use crate::shape::domain::require_range;
use crate::shape::{BezierCurve, ControlPoints};

/// A Bézier curve Q of the least degree for its shape, and the substitution R with P = Q∘R.
///
/// Q is polynomial if P is, and it ends no earlier than it starts: R(start) ≤ R(end).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReducedCurve {
    curve: BezierCurve,
    substitution: RationalFunction,
    range: [Parameter; 2],
}

/// The substitution R followed by a Möbius map M, which Q has to undo.
struct Substitution {
    /// M∘R, over [0, 1].
    forward: Quotient,
    /// The inverse of M.
    undo: RationalFunction,
}

impl ReducedCurve {
    /// The Bézier form of a proper reparametrization, for the part that P traces over `domain`.
    ///
    /// # Errors
    /// `InvalidArgument` unless it is a curve in the plane or in space, and the domain rises.
    /// `DivisionByZero` if P has a pole in the domain. `NotApplicable` if P covers a whole closed curve,
    /// which no one proper Bézier curve can. `TooLarge` past [`MAX_DEGREE`](crate::MAX_DEGREE). Those of the budget.
    pub fn new(proper: &ProperReparam, domain: &[Rational; 2], budget: &Budget) -> Result<Self> {
        require_range(domain)?;
        let inner = match proper.substitution() {
            [inner] if inner.ring().variables().len() == 1 => inner,
            _ => return Err(invalid("a Bézier curve needs a map with one parameter that is not constant")),
        };
        let mut substitution = Substitution::without_pole(over_unit(inner, domain, budget)?, budget)?;
        // Bounds have an absolute accuracy, so the values are first brought to a size of about 1.
        substitution.stretch(substitution.forward.rough_range(budget)?, budget)?;
        let extremes = substitution.forward.extremes(budget)?;
        let (low, high) = (extremes[0][0].clone(), extremes[1][1].clone());
        let range = extremes.map(|bounds| Parameter::new(bounds.map(|end| (end - &low) / (&high - &low))));
        substitution.stretch([low, high], budget)?;

        let undone = |f: &RationalFunction| f.substitute(std::slice::from_ref(&substitution.undo), budget);
        let functions = proper.parametrization().functions().iter().map(undone).try_vec()?;
        Ok(Self {
            curve: bezier(&functions, budget)?,
            substitution: over_domain(&substitution.forward, domain, inner.ring(), budget)?,
            range,
        })
    }

    /// Q, over [0, 1].
    pub fn curve(&self) -> &BezierCurve {
        &self.curve
    }

    /// R: the parameter of Q as a function of that of P.
    pub fn substitution(&self) -> &RationalFunction {
        &self.substitution
    }

    /// The least and the greatest value of R. They are 0 and 1, unless P turns back at an irrational
    /// point: then Q is about 2⁻⁸⁰ longer than P, since its control points are rational.
    pub fn range(&self) -> &[Parameter; 2] {
        &self.range
    }
}

impl Substitution {
    /// With an M that sends a value which R misses to infinity.
    fn without_pole(inner: Quotient, budget: &Budget) -> Result<Self> {
        let identity = RationalFunction::from(variable(plane(), 0));
        let Value::Finite(missed) = inner.missed_value(budget)? else {
            return Ok(Self { forward: inner, undo: identity });
        };
        let forward = Quotient { bottom: inner.top_minus(&missed), top: inner.bottom };
        Ok(Self { forward, undo: identity.reciprocal()?.plus(&plane().scalar(missed).into(), budget)? })
    }

    /// Follows M by the linear map that takes `start` to 0 and `end` to 1.
    fn stretch(&mut self, [start, end]: [Rational; 2], budget: &Budget) -> Result<()> {
        let width = end - &start;
        self.forward =
            Quotient { top: self.forward.top_minus(&start), bottom: self.forward.bottom.scaled(&width) };
        let inverse = variable(plane(), 0).scaled(&width).plus(plane().scalar(start));
        self.undo = self.undo.substitute(&[inverse.into(), plane().zero().into()], budget)?;
        Ok(())
    }
}

/// A function over `domain`, in a variable that runs over [0, 1].
fn over_unit(f: &RationalFunction, [start, end]: &[Rational; 2], budget: &Budget) -> Result<Quotient> {
    let from_unit = [variable(plane(), 0).scaled(&(end - start)).plus(plane().scalar(start.clone()))];
    let top = f.numerator().substitute(&from_unit, budget)?;
    Ok(Quotient { top, bottom: f.denominator().substitute(&from_unit, budget)? })
}

/// The way back, to the variable of `ring`.
fn over_domain(
    f: &Quotient,
    [start, end]: &[Rational; 2],
    ring: &Ring,
    budget: &Budget,
) -> Result<RationalFunction> {
    let to_unit = [linear_factor(ring, 0, start).scaled(&(Rational::from(1) / (end - start))), ring.zero()];
    RationalFunction::new(f.top.substitute(&to_unit, budget)?, f.bottom.substitute(&to_unit, budget)?, budget)
}

/// The curve over [0, 1] with these coordinates, and a first weight of 1.
fn bezier(functions: &[RationalFunction], budget: &Budget) -> Result<BezierCurve> {
    let parts = homogeneous(functions, budget)?;
    let degree = parts.iter().map(Polynomial::total_degree).fold(0, u32::max) as usize;
    require_degree(degree)?;
    let mut powers = Vec::new();
    for part in &parts {
        let mut coefficients = part.to_dense(0, budget)?;
        coefficients.resize(degree + 1, Rational::from(0));
        powers.extend(coefficients);
    }
    let columns = cleared_denominators(powers.iter())
        .chunks(degree + 1)
        .map(|part| scaled_bernstein(part.to_vec(), budget))
        .try_vec()?;
    // A first weight of zero is a pole, and stays for the constructor to report.
    let first_weight = &columns[functions.len()][0];
    let unit = if *first_weight == 0 { Rational::from(1) } else { Rational::from(first_weight) };
    let point = |k: usize| {
        let divisor = &unit * Rational::from(binomial(degree, k));
        columns.iter().map(|column| Rational::from(&column[k]) / &divisor).collect()
    };
    BezierCurve::new(ControlPoints::from_rationals((0..=degree).map(point).collect())?)
}

impl fmt::Display for ReducedCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, at the parameter {}", self.curve, self.substitution)
    }
}
