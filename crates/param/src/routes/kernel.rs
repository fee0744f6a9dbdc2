//! Relations degree by degree, as the kernel of substitution: the implicit ideal, and the
//! formulas that give other functions of the parameters in the coordinates.
//!
//! Each image vanishes on the map by construction, so the lifted relations do. And as the kernel can
//! only grow modulo a prime, no relation is missing once none is missing modulo one.

use luroth_arith::internal::{Echelon, Image, Lanes, Lift, Packed, Scaled, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::internal::Terms;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction, Ring};

use crate::modular::curve_relations::CurveRelations;
use crate::modular::grid::Grid;
use crate::modular::sampling::{monomial_at_all, random_image, random_images};
use crate::modular::supports::ProductSupports;
use crate::modular::syzygies::{GradedModule, SyzygyIndex, Term};
use crate::proof::completeness::generates_curve_ideal;
use crate::proof::heights::vanishing_with_generators;

/// A curve with fewer terms than one in this many is left to elimination, which keeps it sparse.
const SPARSE_RATIO: usize = 4;

/// Lane operations in one image from which primes are shared among threads.
const PARALLEL_WORK: f64 = 1e5;

/// How far a search may go: the terms at one level, the level, and the lane operations of one level.
#[derive(Clone, Copy)]
pub(crate) struct SearchLimits {
    pub(crate) terms: usize,
    pub(crate) level: usize,
    pub(crate) work: f64,
}

impl SearchLimits {
    pub(crate) const NONE: Self = Self { terms: usize::MAX, level: usize::MAX, work: f64::INFINITY };

    fn allow_next_level(&self, module: &GradedModule<'_>, supports: &ProductSupports) -> Result<bool> {
        let (terms, level) = (module.candidates()?.len(), module.layers.len());
        Ok(terms <= self.terms
            && level <= self.level
            && level_work(terms, supports.levels()[level - 1].len()) <= self.work)
    }
}

/// About the lane operations that find the dependencies among so many terms on so many monomials.
fn level_work(terms: usize, monomials: usize) -> f64 {
    (terms as f64).powi(2) * monomials as f64 / 2.0
}

/// Whether the monomials in `forms` of the highest degree that has at most so many `terms` are dependent at random points. It
/// costs far less than a search that finds nothing.
pub(crate) fn may_have_relation<K: CharZero>(
    forms: &[Polynomial<K>],
    terms: usize,
    budget: &Budget,
) -> Result<bool> {
    let width = forms.len() - 1;
    let degree = (1..)
        .take_while(|&degree| Grid::simplex_size(width, degree).round() <= terms as f64)
        .last()
        .unwrap_or(1);
    let Some(monomials) = Grid::new(&vec![degree; width], degree, usize::MAX, budget)? else {
        return Ok(true);
    };
    let lanes = Lanes::for_bounds(forms[0].field(), budget)?;
    let (points, mut span) =
        (random_images(&lanes, forms, monomials.len(), budget)?, Echelon::new(&lanes, budget)?);
    for affine in monomials.points() {
        let monomial = [affine, &[degree - affine.iter().sum::<u32>()]].concat();
        if !span.insert(monomial_at_all(&lanes, &monomial, &points, budget)?)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The relations among polynomials in the parameters whose coefficients are polynomials in the
/// coordinates of a map.
pub(crate) struct Kernel<'a, K: CharZero> {
    /// The map, with its denominator last.
    pub(crate) forms: &'a [Polynomial<K>],
    pub(crate) ring: &'a Ring<K>,
    pub(crate) budget: &'a Budget,
}

impl<K: CharZero> Kernel<'_, K> {
    /// The equation of a hypersurface, if it is within the limits.
    pub(crate) fn equation(&self, limits: SearchLimits) -> Result<Option<Polynomial<K>>> {
        // Two first relations would mean that the image modulo this prime is no hypersurface.
        let basis = self.ideal(limits, |module, _| Ok(module.leading_terms().next().is_some()))?;
        Ok(basis.filter(|basis| basis.len() == 1).and_then(|mut basis| basis.pop()))
    }

    /// The reduced basis of the ideal of a curve, unless the curve is sparse.
    pub(crate) fn curve_basis(&self) -> Result<Option<Vec<Polynomial<K>>>> {
        let (forms, budget) = (self.forms, self.budget);
        let degree = forms.iter().map(Polynomial::total_degree).max().unwrap_or(0) as usize;
        if forms.iter().map(Polynomial::term_count).sum::<usize>() * SPARSE_RATIO < degree {
            return Ok(None);
        }
        self.ideal(SearchLimits::NONE, |module, supports| {
            generates_curve_ideal(module, supports, forms, budget)
        })
    }

    fn ideal(
        &self,
        limits: SearchLimits,
        is_complete: impl Fn(&GradedModule<'_>, &ProductSupports) -> Result<bool>,
    ) -> Result<Option<Vec<Polynomial<K>>>> {
        let choose = |module: &GradedModule<'_>, supports: &ProductSupports| {
            Ok(is_complete(module, supports)?.then(|| module.syzygies().map(|(index, _)| index).collect()))
        };
        let relations = self.search(&[self.forms[0].ring().one()], limits, choose)?;
        Ok(relations.map(|relations| relations.into_iter().flatten().map(Polynomial::normalized).collect()))
    }

    /// The coefficients of a relation of least degree among `generators` in which the last one's does
    /// not vanish on the map, if there is one within the limits.
    pub(crate) fn dependence(
        &self,
        generators: &[Polynomial<K>],
        limits: SearchLimits,
    ) -> Result<Option<Vec<Polynomial<K>>>> {
        let choose = |module: &GradedModule<'_>, _: &ProductSupports| {
            let point = random_image(module.lanes, self.forms);
            let found = module
                .rows_at(&point)
                .find(|(_, row)| module.lanes.inverse(&row[generators.len() - 1]).is_some());
            Ok(found.map(|(index, _)| vec![index]))
        };
        Ok(self.search(generators, limits, choose)?.and_then(|mut relations| relations.pop()))
    }

    /// `target` as a rational function of the coordinates, if it is one within the limits.
    pub(crate) fn express(
        &self,
        target: &RationalFunction<K>,
        limits: SearchLimits,
    ) -> Result<Option<RationalFunction<K>>> {
        let Some(relation) = self.dependence(&[target.denominator().clone(), -target.numerator()], limits)?
        else {
            return Ok(None);
        };
        RationalFunction::new(relation[0].clone(), relation[1].clone(), self.budget).map(Some)
    }

    /// Goes up level by level until `choose` names syzygies, and lifts those.
    fn search(
        &self,
        generators: &[Polynomial<K>],
        limits: SearchLimits,
        choose: impl Fn(&GradedModule<'_>, &ProductSupports) -> Result<Option<Vec<SyzygyIndex>>>,
    ) -> Result<Option<Vec<Vec<Polynomial<K>>>>> {
        let Self { forms, ring, budget } = *self;
        let Some(mut supports) = ProductSupports::with_generators(forms, generators, budget)? else {
            return Ok(None);
        };
        let mut lift = Lift::new(ring.field(), seed_of(&(forms, generators)), budget)?;
        let lanes = lift.next_lanes()?;
        let mut module = self.module(&lanes, &supports, generators, 0)?;
        let chosen = loop {
            if let Some(chosen) = choose(&module, &supports)? {
                break chosen;
            }
            if !limits.allow_next_level(&module, &supports)? || !supports.extend(None, budget)? {
                return Ok(None);
            }
            module.advance(&supports.levels()[module.layers.len()])?;
        };

        let (level, free_levels) = (module.layers.len() - 1, module.free_levels());
        let leading: Vec<Term> = module.leading_terms().cloned().collect();
        lift.set_parallel(level_work(module.values.len(), supports.levels()[level].len()) >= PARALLEL_WORK);
        let is_ideal_of_curve =
            forms[0].ring().variables().len() == 1 && generators.len() == 1 && chosen.len() == leading.len();
        let at_points = is_ideal_of_curve.then(|| CurveRelations::new(forms, &module));
        // A sparse curve has fewer monomials than it needs points.
        let at_points = at_points.filter(|curve| curve.points <= 2 * supports.levels()[level].len());
        let first = image(&module, &chosen);
        let shape = first.shape.clone();
        lift.record(&lanes, first)?;
        drop(module);
        let other_image = |lanes: &Lanes| {
            if let Some(curve) = &at_points {
                let lists = |relations: Vec<Vec<Packed>>| {
                    relations.iter().map(|r| monic_relation(lanes, r)).collect()
                };
                return Ok(curve
                    .modulo(lanes, budget)?
                    .map(|found| Image { shape: shape.clone(), lists: lists(found) }));
            }
            let module = self.module(lanes, &supports, generators, free_levels)?;
            Ok(module.leading_terms().eq(&leading).then(|| image(&module, &chosen)))
        };
        let relations =
            lift.run(vanishing_with_generators(forms, level as u32, generators), other_image, |found| {
                let relations = found.shape.iter().zip(found.lists);
                Ok(Some(
                    relations.map(|(terms, list)| self.coefficients(terms, list, generators.len())).collect(),
                ))
            });
        relations.map(Some)
    }

    /// A lifted syzygy as one polynomial in the coordinates for each generator.
    fn coefficients(
        &self,
        terms: &[Term],
        list: Scaled<K::Element>,
        generators: usize,
    ) -> Vec<Polynomial<K>> {
        let mut parts: Vec<_> = (0..generators).map(|_| Terms::new(self.ring)).collect();
        for (term, coefficient) in terms.iter().zip(list.numerators).rev() {
            parts[term.generator].push(term.exponents[..self.forms.len() - 1].iter().copied(), coefficient);
        }
        parts.into_iter().map(Terms::finish).collect()
    }

    fn module<'m>(
        &'m self,
        lanes: &'m Lanes,
        supports: &ProductSupports,
        generators: &[Polynomial<K>],
        free_levels: usize,
    ) -> Result<GradedModule<'m>> {
        let mut module = GradedModule::new(lanes, supports.reduce(lanes, self.forms), &[], self.budget)?;
        module.seed(supports.reduce_generators(lanes, generators));
        module.finish(supports.levels(), free_levels)?;
        Ok(module)
    }
}

/// The chosen relations, with their terms as the shape.
fn image(module: &GradedModule<'_>, chosen: &[SyzygyIndex]) -> Image<Vec<Vec<Term>>> {
    let (mut shape, mut lists) = (Vec::new(), Vec::new());
    for &SyzygyIndex { level, index } in chosen {
        let (layer, relation) = (&module.layers[level], &module.layers[level].syzygies[index]);
        shape.push(
            layer.standard[..relation.coefficients.len()]
                .iter()
                .chain([&relation.leading])
                .cloned()
                .collect(),
        );
        lists.push(monic_relation(module.lanes, &relation.coefficients));
    }
    Image { shape, lists }
}

/// The relation that says that a term is this combination of earlier ones.
pub(crate) fn monic_relation(lanes: &Lanes, combination: &[Packed]) -> Vec<Packed> {
    combination.iter().map(|c| lanes.neg(c)).chain([Packed::ONE]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::map;

    #[test]
    fn a_quartic_has_a_relation_among_35_monomials_and_none_among_20() {
        let budget = Budget::default();
        let steiner = map("x = u*v/(u^2 + v^2 + 1), y = u/(u^2 + v^2 + 1), z = v/(u^2 + v^2 + 1)");
        let forms = steiner.homogeneous(&budget).unwrap();
        assert_eq!([34, 35].map(|terms| may_have_relation(&forms, terms, &budget).unwrap()), [false, true]);
    }
}
