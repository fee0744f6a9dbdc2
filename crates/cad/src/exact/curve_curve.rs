//! A curve against another, and against itself.
//!
//! With the parameter s on the first curve and t on the second, the crossings are the isolated zeros of
//! "the points are equal", and the overlaps are its arcs.

use luroth_arith::{Budget, Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{
    AlgebraicPoint, Region, cross_difference, plane, swapped, system_locus, variable,
};

use super::equations::{Hodograph, coincidence};
use super::parameter::Parameter;
use super::results::{Contact, Crossing, CurveIntersections, Overlap};
use crate::shape::BezierCurve;

struct CurvePair {
    equations: Vec<Polynomial>,
    tangents: [Vec<Polynomial>; 2],
    domains: [[Rational; 2]; 2],
    /// The square for two curves, and the triangle for one against its reverse.
    region: Region,
}

/// For curves of one dimension.
///
/// # Errors
/// `TooLarge` past the limit on resultants, and those of the budget.
pub fn intersect(a: &BezierCurve, b: &BezierCurve, budget: &Budget) -> Result<CurveIntersections> {
    CurvePair::new([a, b], [a.domain().clone(), b.domain().clone()], Region::Square, budget)?.solve(budget)
}

/// With the lesser parameter first.
///
/// # Errors
/// `TooLarge` past the limit on resultants, and those of the budget.
pub fn self_intersect(curve: &BezierCurve, budget: &Budget) -> Result<CurveIntersections> {
    // Against its reverse, the pairs in rising order fill the triangle, and equal ones its hypotenuse.
    let [start, end] = curve.domain().clone();
    let domains = [curve.domain().clone(), [end, start]];
    let mut pair = CurvePair::new([curve, &curve.reversed()], domains, Region::Triangle, budget)?;
    for equation in &mut pair.equations {
        *equation = equation.divide_exactly(&hypotenuse(), budget)?;
    }
    pair.solve(budget)
}

fn hypotenuse() -> Polynomial {
    variable(plane(), 0).plus(variable(plane(), 1)).minus(&plane().one())
}

impl CurvePair {
    fn new(
        curves: [&BezierCurve; 2],
        domains: [[Rational; 2]; 2],
        region: Region,
        budget: &Budget,
    ) -> Result<Self> {
        let [a, b] = curves.map(|curve| curve.homogeneous(budget)?.in_lowest_terms(budget));
        let (a, b) = (a?, b?);
        let in_t = Hodograph::new(&b, budget)?.tangent.iter().map(swapped).collect();
        let tangents = [Hodograph::new(&a, budget)?.tangent, in_t];
        Ok(Self { equations: coincidence(&a, &b.map(swapped), budget)?, tangents, domains, region })
    }

    fn solve(&self, budget: &Budget) -> Result<CurveIntersections> {
        let Some(mut locus) = system_locus(&self.equations, self.region, budget)? else {
            // Both curves are the same single point.
            let ranges = self.domains.clone().map(|domain| domain.map(Parameter::exact));
            return Ok(CurveIntersections { crossings: Vec::new(), overlaps: vec![Overlap { ranges }] });
        };
        let mut crossings = Vec::new();
        for mut point in std::mem::take(&mut locus.points) {
            let is_one_parameter =
                self.region == Region::Triangle && point.satisfies(&[hypotenuse()], budget)?;
            if !is_one_parameter && !locus.has_arc_spanning(&mut point, budget)? {
                let parameters = Parameter::of_point(&mut point, &self.domains, budget)?;
                crossings.push(Crossing { parameters, contact: self.contact(&mut point, budget)? });
            }
        }
        let mut overlaps: Vec<_> =
            locus.arcs.iter().map(|arc| Overlap { ranges: Parameter::of_arc(arc, &self.domains) }).collect();
        let bounds = |pair: &[Parameter; 2]| pair.each_ref().map(|parameter| parameter.bounds().clone());
        crossings.sort_by_cached_key(|crossing| bounds(&crossing.parameters));
        overlaps.sort_by_cached_key(|overlap| overlap.ranges.each_ref().map(bounds));
        Ok(CurveIntersections { crossings, overlaps })
    }

    fn contact(&self, point: &mut AlgebraicPoint, budget: &Budget) -> Result<Contact> {
        if self.tangents.iter().any(|tangent| tangent.iter().all(Polynomial::is_zero)) {
            return Ok(Contact::Singular);
        }
        let [a, b] = &self.tangents;
        for (i, j) in (0..a.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            if point.sign(&cross_difference([&a[i], &b[j]], [&a[j], &b[i]], budget)?, budget)?.is_ne() {
                return Ok(Contact::Transversal);
            }
        }
        Ok(Contact::Tangent)
    }
}
