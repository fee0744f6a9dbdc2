//! The image of two independent parameters.
//!
//! All that it misses lies in the curves and points of `boundary`. Each such curve is either reached by a curve of parameters, and
//! then lacks a few points, or is missed but for a few.

use luroth_arith::internal::map_tasks;
use luroth_arith::{Budget, CharZero, Error, Result};
use luroth_groebner::GroebnerBasis;
use luroth_poly::Polynomial;
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;

use super::holes::{Holes, pulled_back};
use super::points::image_of_zeros;
use super::{Image, boundary};
use crate::charts::Chart;
use crate::{Options, Parametrization};

/// How much of a curve the map reaches, with the maximal ideals of the exceptions.
enum Coverage<K: CharZero> {
    /// All, but perhaps for these points.
    AllBut(Vec<GroebnerBasis<K>>),
    Only(Vec<GroebnerBasis<K>>),
}

pub(super) fn image<K: CharZero>(map: &Parametrization<K>, options: &Options) -> Result<Image<K>> {
    let (budget, ideal) = (&options.budget, map.implicit_ideal_with(options)?);
    let (charts, mut holes) = (map.charts(budget)?, Holes::default());
    let (curves, mut points): (Vec<_>, Vec<_>) = boundary::limits(&charts[0], None, budget)?
        .into_iter()
        .partition(|limit| limit.dimension() == Some(1));
    let coverages = map_tasks(curves.len(), true, |index| coverage(&curves[index], &charts, budget))?;
    for (curve, coverage) in curves.into_iter().zip(coverages) {
        match coverage {
            Coverage::AllBut(suspects) => points.extend(suspects),
            Coverage::Only(reached) => holes.add_curve(curve, reached),
        }
    }
    points.into_iter().try_for_each(|point| holes.add_if_missed(point, &charts, budget))?;
    holes.in_variety(&ideal, budget)
}

fn coverage<K: CharZero>(
    curve: &GroebnerBasis<K>,
    charts: &[Chart<K>],
    budget: &Budget,
) -> Result<Coverage<K>> {
    let (mut reached, mut isolated) = (Vec::new(), Vec::new());
    for chart in charts {
        let (equations, excluded) = (pulled_back(curve, chart, budget)?, chart.excluded(budget)?);
        let common = gcd_of(chart.map.parameter_ring(), &equations, budget)?;
        for path in common.factor(budget)?.into_distinct() {
            if excluded.divide(&path, budget)?.is_some() {
                continue;
            } else if !is_contracted(&path, &chart.map, budget)? {
                return boundary::limits(chart, Some(&path), budget).map(Coverage::AllBut);
            }
            reached.extend(value_on(&path, &chart.map, &excluded, budget)?);
        }
        let rest = equations.iter().map(|f| f.divide_exactly(&common, budget)).try_vec()?;
        isolated.push((&chart.map, [rest, chart.inverted.clone()].concat(), excluded));
    }
    for (map, equations, excluded) in isolated {
        reached.extend(image_of_zeros(map, &equations, &excluded, budget)?);
    }
    Ok(Coverage::Only(reached))
}

/// Whether the map is constant along an irreducible curve that is no pole: whether it has no slope along its tangent.
fn is_contracted<K: CharZero>(
    path: &Polynomial<K>,
    map: &Parametrization<K>,
    budget: &Budget,
) -> Result<bool> {
    let along = |f: &Polynomial<K>| {
        Ok::<_, Error>(
            f.derivative(0)
                .times(&path.derivative(1), budget)?
                .minus(&f.derivative(1).times(&path.derivative(0), budget)?),
        )
    };
    for (top, bottom) in map.functions().iter().map(|f| (f.numerator(), f.denominator())) {
        let slope = along(top)?.times(bottom, budget)?.minus(&top.times(&along(bottom)?, budget)?);
        if slope.divide(path, budget)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The point that a curve is contracted to, from where it crosses a parameter line.
fn value_on<K: CharZero>(
    path: &Polynomial<K>,
    map: &Parametrization<K>,
    excluded: &Polynomial<K>,
    budget: &Budget,
) -> Result<Vec<GroebnerBasis<K>>> {
    let ring = map.parameter_ring();
    let (mut line, mut found) = (ring.variable(usize::from(path.degree_in(1) == 0))?, Vec::new());
    while found.is_empty() {
        found = image_of_zeros(map, &[path.clone(), line.clone()], excluded, budget)?;
        line = line.minus(&ring.one());
    }
    Ok(found)
}
