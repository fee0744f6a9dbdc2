//! The parameters of an exact point.

use luroth_arith::{Budget, Rational, Result};
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{plane, roots, system_locus};

use super::equations::passing_through;
use super::parameter::Parameter;
use super::results::Place;
use crate::shape::{BezierCurve, BezierPatch};

pub(crate) fn on_curve(curve: &BezierCurve, point: &[Rational], budget: &Budget) -> Result<Vec<Place>> {
    let common = gcd_of(plane(), &passing_through(&curve.homogeneous(budget)?, point, budget)?, budget)?;
    if common.is_zero() {
        return Ok(vec![Place::Everywhere]);
    }
    let place = |root| Place::Point(vec![Parameter::of_root(root, curve.domain())]);
    Ok(roots(&common, budget)?.iter().map(place).collect())
}

pub(crate) fn on_patch(patch: &BezierPatch, point: &[Rational], budget: &Budget) -> Result<Vec<Place>> {
    let equations = passing_through(&patch.homogeneous(budget)?.in_lowest_terms(budget)?, point, budget)?;
    let Some(mut locus) = system_locus(&equations, patch.region(), budget)? else {
        return Ok(vec![Place::Everywhere]);
    };
    let points = locus.points.iter_mut().map(|point| Parameter::of_point(point, patch.domain(), budget));
    let mut points = points.try_vec()?;
    points.sort_by_cached_key(|point| point.each_ref().map(|parameter| parameter.bounds().clone()));
    let arcs = locus.arcs.iter().map(|arc| Place::Arc(Box::new(Parameter::of_arc(arc, patch.domain()))));
    Ok(arcs.chain(points.into_iter().map(|point| Place::Point(point.into()))).collect())
}
