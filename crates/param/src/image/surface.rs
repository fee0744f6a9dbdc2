//! The image of two independent parameters.
//!
//! All that it misses lies in the curves and points of `boundary`. Each such curve is either reached by a curve of parameters, and
//! then lacks a few points, or is missed but for a few.

use luroth_arith::internal::map_tasks;
use luroth_arith::{Budget, CharZero, Result};
use luroth_charset::ConstructibleSet;
use luroth_groebner::GroebnerBasis;
use luroth_groebner::internal::from_reduced;
use luroth_poly::Polynomial;
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;

use super::holes::{Holes, pulled_back};
use super::points::image_of_zeros;
use super::{Image, boundary, graph};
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
    let (curves, mut points): (Vec<_>, Vec<_>) =
        boundary::limits(&charts[0], budget)?.into_iter().partition(|limit| limit.dimension() == Some(1));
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
        let mut factors = common.factor(budget)?.into_distinct();
        factors.sort_by(Polynomial::canonical_cmp);
        for factor in factors {
            if excluded.divide(&factor, budget)?.is_some() {
                continue;
            }
            let image = graph(chart, &[factor])?.project(&[0, 1], budget)?;
            if image.dimension() == Some(1) {
                return Ok(Coverage::AllBut(
                    ideals(&image.closure(budget)?.difference(&image, budget)?).collect(),
                ));
            }
            reached.extend(ideals(&image));
        }
        let rest = equations.iter().map(|f| f.divide_exactly(&common, budget)).collect::<Result<Vec<_>>>()?;
        isolated.push((&chart.map, [rest, chart.inverted.clone()].concat(), excluded));
    }
    for (map, equations, excluded) in isolated {
        reached.extend(image_of_zeros(map, &equations, &excluded, budget)?);
    }
    Ok(Coverage::Only(reached))
}

/// Those of the pieces of a set.
fn ideals<K: CharZero>(set: &ConstructibleSet<K>) -> impl Iterator<Item = GroebnerBasis<K>> {
    set.pieces().iter().map(|piece| from_reduced(set.ring(), piece.equations().to_vec(), true))
}
