//! A curve's relations modulo more primes, once the first have shown which monomials lead them.
//!
//! At points of the curve a monomial has the same values in every degree, so one elimination serves for all. A relation that
//! holds at more points than its composite has degree holds on the curve.

use luroth_arith::internal::{ECHELON_BLOCK, Echelon, Lanes, Packed};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::sampling::{Reduced, affine_points, monomial_at_all};
use super::syzygies::GradedModule;

pub(crate) struct CurveRelations<'a, K: CharZero> {
    forms: &'a [Polynomial<K>],
    /// The standard and the leading monomials in rising order, and whether each leads a relation.
    monomials: Vec<(Vec<u32>, bool)>,
    pub(crate) points: usize,
}

impl<'a, K: CharZero> CurveRelations<'a, K> {
    /// From the `module` of the `forms` of a curve, which has one generator.
    pub(crate) fn new(forms: &'a [Polynomial<K>], module: &GradedModule<'_>) -> Self {
        let (affine, mut monomials) = (forms.len() - 1, Vec::new());
        for layer in &module.layers {
            let mut relations = layer.syzygies.iter().peekable();
            for position in 0..=layer.standard.len() {
                while let Some(relation) =
                    relations.next_if(|relation| relation.coefficients.len() == position)
                {
                    monomials.push((relation.leading.exponents[..affine].to_vec(), true));
                }
                let new = layer.standard.get(position).filter(|term| term.exponents[affine] == 0);
                monomials.extend(new.map(|term| (term.exponents[..affine].to_vec(), false)));
            }
        }
        let degree = forms.iter().map(Polynomial::total_degree).max().unwrap_or(0) as usize;
        Self { forms, monomials, points: degree.saturating_mul(module.layers.len() - 1).saturating_add(1) }
    }

    /// Each leading monomial in terms of the standard ones before it, unless these primes have other relations.
    pub(crate) fn modulo(&self, lanes: &Lanes, budget: &Budget) -> Result<Option<Vec<Vec<Packed>>>> {
        let _memory =
            budget.reserve::<Packed>(self.points.saturating_mul(self.forms.len() + ECHELON_BLOCK))?;
        let start = lanes.random(&mut lanes.sampler());
        let arguments = [(0..self.points).map(|k| lanes.add(&start, &lanes.integer(k as i64))).collect()];
        let images =
            self.forms.iter().map(|form| Reduced::new(lanes, form).at(&arguments, budget)).try_vec()?;
        let Some(points) = affine_points(lanes, images) else { return Ok(None) };
        let (mut span, mut relations) = (Echelon::new(lanes, budget)?, Vec::new());
        for block in self.monomials.chunks(ECHELON_BLOCK) {
            let values = block.iter().map(|(monomial, _)| monomial_at_all(lanes, monomial, &points, budget));
            let outcomes = span.insert_or_express_all(values.try_vec()?)?;
            if outcomes.iter().zip(block).any(|(outcome, &(_, leads))| outcome.is_some() != leads) {
                return Ok(None);
            }
            relations.extend(outcomes.into_iter().flatten());
        }
        Ok(Some(relations))
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rationals;

    use super::*;
    use crate::modular::supports::ProductSupports;
    use crate::testing::map;

    #[test]
    fn the_relations_are_the_modules_and_those_of_another_curve_are_refused() {
        let budget = Budget::default();
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let [forms, other] = [
            "x = t/(t^3 + 2), y = t^2/(t^3 + 2), z = (t + 5)/(t^3 + 2)",
            "x = t + 1, y = t^2, z = t^3 + t^4",
        ]
        .map(|text| map(text).homogeneous(&budget).unwrap());
        let one = [forms[0].ring().one()];
        let mut supports = ProductSupports::with_generators(&forms, &one, &budget).unwrap().unwrap();
        let mut module = GradedModule::new(&lanes, supports.reduce(&lanes, &forms), &[], &budget).unwrap();
        module.seed(supports.reduce_generators(&lanes, &one));
        for level in 1..=3 {
            assert!(supports.extend(None, &budget).unwrap());
            module.advance(&supports.levels()[level]).unwrap();
        }
        let residues = |list: &Vec<Packed>| list.iter().map(|c| lanes.unpack(c, 3)).collect::<Vec<_>>();
        // A cubic in cubics has degree 9, and may vanish at nine points without vanishing.
        assert_eq!(CurveRelations::new(&forms, &module).points, 10);
        let found = CurveRelations::new(&forms, &module).modulo(&lanes, &budget).unwrap().unwrap();
        assert!(
            found.len() >= 3
                && found.iter().map(residues).eq(module.syzygies().map(|(_, s)| residues(&s.coefficients)))
        );
        assert!(CurveRelations::new(&other, &module).modulo(&lanes, &budget).unwrap().is_none());
    }
}
