//! An image, as a variety with some curves and points taken out.

use luroth_arith::{Budget, CharZero, Error, Result};
use luroth_charset::QuasiVariety;
use luroth_charset::internal::from_pieces;
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use super::Image;
use crate::ImplicitIdeal;
use crate::charts::Chart;
use crate::equations::solve_off_poles;
use crate::options::proving;

/// What an image lacks, by prime ideals.
pub(super) struct Holes<K: CharZero> {
    /// Each with all its points that are reached.
    curves: Vec<(GroebnerBasis<K>, Vec<GroebnerBasis<K>>)>,
    /// They lie on none of those.
    points: Vec<GroebnerBasis<K>>,
}

impl<K: CharZero> Default for Holes<K> {
    fn default() -> Self {
        Self { curves: Vec::new(), points: Vec::new() }
    }
}

impl<K: CharZero> Holes<K> {
    /// All curves come before any point.
    pub(super) fn add_curve(&mut self, curve: GroebnerBasis<K>, reached: Vec<GroebnerBasis<K>>) {
        self.curves.push((curve, distinct(reached)));
    }

    pub(super) fn add_if_missed(
        &mut self,
        point: GroebnerBasis<K>,
        charts: &[Chart<K>],
        budget: &Budget,
    ) -> Result<()> {
        for hole in self.ideals() {
            if hole
                .polynomials()
                .iter()
                .try_fold(true, |all, f| Ok::<_, Error>(all && point.contains(f, budget)?))?
            {
                return Ok(());
            }
        }
        for chart in charts {
            let (equations, ring) = (pulled_back(&point, chart, budget)?, chart.map.parameter_ring());
            if !solve_off_poles(ring, &equations, &chart.excluded(budget)?, &proving(budget))?.is_unit() {
                return Ok(());
            }
        }
        self.points.push(point);
        Ok(())
    }

    fn ideals(&self) -> impl Iterator<Item = &GroebnerBasis<K>> {
        self.curves.iter().map(|(curve, _)| curve).chain(&self.points)
    }

    pub(super) fn in_variety(&self, ideal: &ImplicitIdeal<K>, budget: &Budget) -> Result<Image<K>> {
        let (mut reached, mut missing) = (without(ideal.basis(), self.ideals(), budget)?, Vec::new());
        for (curve, points) in &self.curves {
            missing.extend(without(curve, points.iter(), budget)?);
        }
        let whole = |point: &GroebnerBasis<K>| {
            QuasiVariety::new(point.ring(), point.polynomials().to_vec(), Vec::new())
        };
        for point in distinct(self.curves.iter().flat_map(|(_, points)| points)) {
            reached.push(whole(point)?);
        }
        missing.extend(self.points.iter().map(whole).try_vec()?);
        let dimension = self.ideals().next().and_then(GroebnerBasis::dimension);
        Ok(Image {
            reached: from_pieces(ideal.ring(), reached, Some(ideal.dimension())),
            missing: from_pieces(ideal.ring(), missing, dimension),
        })
    }
}

/// Polynomials whose zeros in a chart are the parameters that give a point of this variety.
pub(super) fn pulled_back<K: CharZero>(
    variety: &GroebnerBasis<K>,
    chart: &Chart<K>,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let numerator = |f: &Polynomial<K>| {
        let [numerator, _] =
            RationalFunction::from(f.clone()).substitute_unreduced(chart.map.functions(), budget)?;
        Ok(numerator)
    };
    variety.polynomials().iter().map(numerator).collect()
}

pub(super) fn distinct<T: PartialEq>(all: impl IntoIterator<Item = T>) -> Vec<T> {
    all.into_iter().fold(Vec::new(), |mut kept, item| {
        kept.extend(Some(item).filter(|item| !kept.contains(item)));
        kept
    })
}

/// Overlapping pieces that make up an irreducible variety without some smaller ones.
///
/// A piece takes, for each hole with r equations gᵢ, the inequation Σ λⁱgᵢ ≠ 0. At a point outside that hole it fails for at most
/// r − 1 values of λ. So with one value more than all holes can spoil, each point is in some piece.
fn without<'a, K: CharZero>(
    variety: &GroebnerBasis<K>,
    holes: impl Iterator<Item = &'a GroebnerBasis<K>>,
    budget: &Budget,
) -> Result<Vec<QuasiVariety<K>>> {
    let (ring, mut cuts) = (variety.ring(), Vec::new());
    for hole in holes {
        let reduced = hole.polynomials().iter().map(|f| Ok(variety.normal_form(f, budget)?.normalized()));
        cuts.push(distinct(reduced.try_vec()?.into_iter().filter(|f| !f.is_zero())));
    }
    let mut pieces = Vec::new();
    for index in 0..=cuts.iter().map(|equations| equations.len() as i64 - 1).sum() {
        let combined = |equations: &Vec<Polynomial<K>>| match index {
            // The value ∞, which leaves the last equation.
            1 => equations[equations.len() - 1].clone(),
            _ => {
                let lambda = ring.field().integer(if index % 2 == 0 { index / 2 } else { -(index / 2) });
                equations
                    .iter()
                    .rev()
                    .fold(ring.zero(), |sum, f| sum.scaled(&lambda).plus(f.clone()))
                    .normalized()
            }
        };
        budget.spend(cuts.iter().flatten().map(|f| f.term_count() * f.weight()).sum())?;
        let inequations = distinct(cuts.iter().map(combined));
        if !inequations.iter().any(Polynomial::is_zero) {
            pieces.push(QuasiVariety::new(ring, variety.polynomials().to_vec(), inequations)?);
        }
    }
    Ok(pieces)
}
