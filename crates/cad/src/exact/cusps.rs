//! Where a curve stands still.

use luroth_arith::{Budget, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::roots;

use super::equations::Hodograph;
use super::parameter::Parameter;
use super::results::Cusp;
use crate::shape::BezierCurve;

pub(crate) fn of_curve(curve: &BezierCurve, budget: &Budget) -> Result<Vec<Cusp>> {
    let stationary = Hodograph::new(&curve.homogeneous(budget)?.in_lowest_terms(budget)?, budget)?.stationary;
    let mut cusps = Vec::new();
    // A single point, for which it is zero, has no factors and no cusps.
    for (factor, multiplicity) in stationary.square_free_factors(budget)? {
        for root in roots(&factor, budget)? {
            let parameter = Parameter::of_root(&root, curve.domain());
            let is_end = parameter.as_rational().is_some_and(|value| curve.domain().contains(value));
            cusps.push(Cusp { parameter, reverses: multiplicity % 2 == 1 && !is_end });
        }
    }
    cusps.arrange_by(|a, b| a.parameter.bounds().cmp(b.parameter.bounds()));
    Ok(cusps)
}
