//! The polynomials that say where shapes meet, and in which direction they run.

use luroth_arith::{Budget, Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{cross_difference, plane};

use crate::shape::Homogeneous;

/// A curve's velocity, split into the factor that its coordinates share and the rest. Both are zero for a
/// curve that is a single point.
pub(super) struct Hodograph {
    /// Vanishes where the curve stands still.
    pub(super) stationary: Polynomial,
    /// Vanishes nowhere: at a cusp or a repeated control point it is the limit of its neighbours.
    pub(super) tangent: Vec<Polynomial>,
}

impl Hodograph {
    pub(super) fn new(curve: &Homogeneous, budget: &Budget) -> Result<Self> {
        let mut tangent = velocity(curve, 0, budget)?;
        let stationary = gcd_of(plane(), &tangent, budget)?;
        if !stationary.is_constant() {
            tangent = tangent.iter().map(|part| part.divide_exactly(&stationary, budget)).try_vec()?;
        }
        Ok(Self { stationary, tangent })
    }
}

/// The derivative along a variable, times the square of the weight.
pub(super) fn velocity(shape: &Homogeneous, variable: usize, budget: &Budget) -> Result<Vec<Polynomial>> {
    let slope = shape.weight.derivative(variable);
    let quotient_rule =
        |x: &Polynomial| cross_difference([&x.derivative(variable), &shape.weight], [x, &slope], budget);
    shape.numerators.iter().map(quotient_rule).collect()
}

/// The cross product of a patch's partial derivatives, times the cube of the weight.
pub(super) fn normal(patch: &Homogeneous, budget: &Budget) -> Result<Vec<Polynomial>> {
    let jacobian = |f: &Polynomial, g: &Polynomial| {
        cross_difference([&f.derivative(0), &g.derivative(1)], [&f.derivative(1), &g.derivative(0)], budget)
    };
    let component = |axis: usize| {
        let (a, b, w) = (&patch.numerators[(axis + 1) % 3], &patch.numerators[(axis + 2) % 3], &patch.weight);
        let from_weight = cross_difference([a, &jacobian(b, w)?], [b, &jacobian(a, w)?], budget)?;
        Ok(w.times(&jacobian(a, b)?, budget)?.plus(from_weight))
    };
    (0..3).map(component).collect()
}

/// The equations that make two points equal, where neither weight is zero.
pub(super) fn coincidence(a: &Homogeneous, b: &Homogeneous, budget: &Budget) -> Result<Vec<Polynomial>> {
    debug_assert_eq!(a.numerators.len(), b.numerators.len());
    let equation = |(x, y)| cross_difference([x, &b.weight], [y, &a.weight], budget);
    a.numerators.iter().zip(&b.numerators).map(equation).collect()
}

/// The equations for the parameters at which a shape is at `point`.
pub(super) fn passing_through(
    shape: &Homogeneous,
    point: &[Rational],
    budget: &Budget,
) -> Result<Vec<Polynomial>> {
    let numerators = point.iter().map(|value| plane().scalar(value.clone())).collect();
    coincidence(shape, &Homogeneous { numerators, weight: plane().one() }, budget)
}
