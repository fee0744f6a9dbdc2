//! The search, modulo the first primes, for determinants that give the equation.
//!
//! The module is built level by level until it has a square matrix of syzygies. On random lines its
//! determinant, or that one's gcd with a second, must be a power of an irreducible polynomial.

use luroth_arith::internal::{Lanes, Packed, Random, Univariate};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::generators::Generators;
use super::matrix::{Matrix, common_factor};
use super::presentation::Presentation;
use crate::modular::chart::recentre;
use crate::modular::grid::Grid;
use crate::modular::interpolation::Axis;
use crate::modular::sampling::radical;
use crate::modular::supports::ProductSupports;
use crate::modular::syzygies::GradedModule;
use crate::proof::irreducibility;

/// Lane operations in one image from which it pays to look for a second plan.
const COSTLY_WORK: f64 = 3e7;

pub(super) struct Plan {
    pub(super) supports: ProductSupports,
    /// The number of levels before the first syzygy.
    pub(super) free_levels: usize,
    /// The levels of the syzygies that make the second matrix differ from the first.
    pub(super) extra_levels: Vec<usize>,
    /// The gcd of the determinants is an irreducible polynomial of this degree, to this power.
    pub(super) degree: u32,
    pub(super) power: u32,
    /// About the lane operations of one image.
    pub(super) work: f64,
}

struct Search<'a, K: CharZero> {
    lanes: &'a Lanes,
    forms: &'a [Polynomial<K>],
    generators: Generators,
    budget: &'a Budget,
}

/// One matrix or two, with the gcd of their determinants on one random line.
struct Determinants<'a> {
    matrices: Vec<Matrix<'a>>,
    axis: Axis<'a>,
    gcd_on_line: Vec<Packed>,
}

/// An irreducible polynomial of some degree, to some power.
#[derive(Clone, Copy)]
struct Power {
    degree: u32,
    exponent: u32,
}

impl Plan {
    /// Takes generators up to the level that suits a map without base points. If that gives no plan, or
    /// a costly one, tries a level more and a level fewer.
    pub(super) fn find<K: CharZero>(
        lanes: &Lanes,
        forms: &[Polynomial<K>],
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let Some(generators) = Generators::new(forms, budget)? else { return Ok(None) };
        let peak = generators.peak();
        let search = Search { lanes, forms, generators, budget };
        let mut best = search.with_generators_to(peak, f64::INFINITY)?;
        for last_level in [peak + 1].into_iter().chain(peak.checked_sub(1)) {
            if best.as_ref().is_none_or(Self::is_costly) {
                let work_to_beat = best.as_ref().map_or(f64::INFINITY, |plan| plan.work);
                let other = search.with_generators_to(last_level, work_to_beat)?;
                best = other.filter(|other| other.work < work_to_beat).or(best);
            }
        }
        Ok(best)
    }

    fn is_costly(&self) -> bool {
        self.work > COSTLY_WORK && !self.extra_levels.is_empty()
    }
}

impl<K: CharZero> Search<'_, K> {
    fn with_generators_to(&self, last_level: usize, most_work: f64) -> Result<Option<Plan>> {
        let (lanes, budget, mut random) = (self.lanes, self.budget, self.lanes.sampler());
        let Some(mut supports) = ProductSupports::new(self.forms, budget)? else { return Ok(None) };
        let mut forms = supports.reduce(lanes, self.forms);
        recentre(lanes, &mut forms, &mut random);
        let mut module = GradedModule::new(lanes, forms, &[], budget)?;
        let (mut extra_levels, mut syzygy_work) = (Vec::new(), 0.0);
        while let Some(monomials) = self.generators.extend(&mut supports, last_level, budget)? {
            syzygy_work += (monomials as f64).powi(3) / 3.0;
            if syzygy_work > most_work {
                break;
            }
            let level = module.layers.len();
            module.advance(&supports.levels()[level])?;
            if let Some(presentation) = Presentation::square(&module, &mut random, budget)?
                && let Some(determinants) =
                    self.with_least_gcd(&presentation, level, &mut extra_levels, &mut random)?
                && let Some(power) = self.as_power_of_irreducible(&determinants, &mut random)?
            {
                let work = syzygy_work + self.sampling_work(&determinants.matrices, power);
                return Ok(Some(Plan {
                    supports,
                    free_levels: module.free_levels(),
                    extra_levels,
                    degree: power.degree,
                    power: power.exponent,
                    work,
                }));
            }
        }
        Ok(None)
    }

    /// Adds to `extra_levels` for as long as that lowers the degree of the gcd.
    fn with_least_gcd<'p>(
        &'p self,
        presentation: &Presentation<'p>,
        top_level: usize,
        extra_levels: &mut Vec<usize>,
        random: &mut Random,
    ) -> Result<Option<Determinants<'p>>> {
        let Some(mut best) = self.determinants(presentation, extra_levels, random)? else { return Ok(None) };
        for level in (0..=top_level).filter(|&level| presentation.has_spare(level)) {
            while let Some(next) =
                self.determinants(presentation, &[&extra_levels[..], &[level]].concat(), random)?
                && next.gcd_on_line.len() < best.gcd_on_line.len()
            {
                extra_levels.push(level);
                best = next;
            }
        }
        Ok(Some(best))
    }

    fn determinants<'p>(
        &'p self,
        presentation: &Presentation<'p>,
        extra_levels: &[usize],
        random: &mut Random,
    ) -> Result<Option<Determinants<'p>>> {
        let matrices = presentation.matrices(extra_levels, random, self.budget)?;
        let axis = Axis::new(
            self.lanes,
            self.lanes.random(random),
            matrices[matrices.len() - 1].degree,
            self.budget,
        )?;
        let gcd_on_line = self.gcd_on_random_line(&matrices, &axis, random)?;
        Ok(gcd_on_line.map(|gcd_on_line| Determinants { matrices, axis, gcd_on_line }))
    }

    fn gcd_on_random_line(
        &self,
        matrices: &[Matrix<'_>],
        axis: &Axis<'_>,
        random: &mut Random,
    ) -> Result<Option<Vec<Packed>>> {
        let line: Vec<Packed> = (1..self.coordinates()).map(|_| self.lanes.random(random)).collect();
        common_factor(
            &mut matrices.iter().map(Matrix::evaluator).collect::<Vec<_>>(),
            &line,
            axis,
            self.budget,
        )
    }

    /// The gcd as a power, if the lines show that its radical is irreducible. Where the exponent is 1,
    /// that proves that no polynomial of lower degree vanishes on the map.
    fn as_power_of_irreducible(
        &self,
        determinants: &Determinants<'_>,
        random: &mut Random,
    ) -> Result<Option<Power>> {
        let Determinants { matrices, axis, gcd_on_line } = determinants;
        let polynomials = Univariate::new(self.lanes, self.budget);
        let first_radical = radical(&polynomials, gcd_on_line.clone())?;
        let (gcd_degree, degree) = (gcd_on_line.len() - 1, first_radical.len() - 1);
        if degree == 0 || gcd_degree % degree != 0 {
            return Ok(None);
        }
        let mut first_radical = Some(first_radical);
        let next_line = || match first_radical.take() {
            Some(first) => Ok(Some(first)),
            None if gcd_degree == degree => self.gcd_on_random_line(matrices, axis, random),
            None => self
                .gcd_on_random_line(matrices, axis, random)?
                .map(|gcd| radical(&polynomials, gcd))
                .transpose(),
        };
        let is_irreducible = irreducibility::is_shown_by_lines(
            self.lanes,
            degree,
            irreducibility::LINES,
            next_line,
            self.budget,
        )?;
        Ok(is_irreducible.then_some(Power { degree: degree as u32, exponent: (gcd_degree / degree) as u32 }))
    }

    /// One determinant that is the equation is sampled on a grid. A gcd or a root takes whole lines.
    fn sampling_work(&self, matrices: &[Matrix<'_>], power: Power) -> f64 {
        match matrices {
            [matrix] if power.exponent == 1 => {
                Grid::simplex_size(self.coordinates(), power.degree) * matrix.work() as f64
            }
            _ => {
                let line_work =
                    matrices.iter().map(|matrix| f64::from(matrix.degree + 1) * matrix.work() as f64);
                Grid::simplex_size(self.coordinates() - 1, power.degree) * line_work.sum::<f64>()
            }
        }
    }

    fn coordinates(&self) -> usize {
        self.forms.len() - 1
    }
}
