//! From the factors of an image in one variable to those of the polynomial.

use luroth_arith::internal::{Guarantee, Image, Lanes, Lift, Random, seed_of};
use luroth_arith::{Budget, Field, PrimeField, Result};

use super::plane;
use super::proof::proved_factors;
use super::sparse::SparseHensel;
use crate::Polynomial;
use crate::internal::methods::*;
use crate::interpolation::assembled;
use crate::reduced::Reduced;

/// A normalized polynomial that is primitive in `main`, and the factors of its square-free image.
pub(super) struct Anchored<'a, F: Field> {
    pub(super) f: &'a Polynomial<F>,
    pub(super) main: usize,
    /// The point whose values the other variables take in the image.
    pub(super) anchor: Vec<F::Element>,
    /// Dense in `main`. No factor of `f` takes only a part of one.
    pub(super) image_factors: Vec<Vec<F::Element>>,
    pub(super) budget: &'a Budget,
}

impl<F: Field> Anchored<'_, F> {
    fn proved(&self, multiples: impl Iterator<Item = Polynomial<F>>) -> Result<Option<Vec<Polynomial<F>>>> {
        proved_factors(self.f, self.main, &self.anchor, &self.image_factors, multiples.collect(), self.budget)
    }

    /// In characteristic 0: the irreducible factors, or `None` if the anchor is bad.
    pub(super) fn lift_modulo_primes(&self) -> Result<Option<Vec<Polynomial<F>>>> {
        let (field, main, budget) = (self.f.field(), self.main, self.budget);
        let image = |lanes: &Lanes| {
            let reduced: Vec<_> = self.image_factors.iter().map(|g| lanes.reduce_all(field, g)).collect();
            let anchor = &lanes.reduce_all(field, &self.anchor);
            let lifting =
                SparseHensel { field: lanes, f: Reduced::modulo(lanes, self.f), main, anchor, budget };
            Ok(lifting.run(&reduced, &mut lanes.sampler())?.map(|factors| {
                let (shape, lists) = factors.into_iter().map(|g| (g.monomials, g.coefficients)).unzip();
                Image { shape, lists }
            }))
        };
        let mut lift = Lift::<F, Vec<Vec<Vec<u32>>>>::new(field, seed_of(&(self.f, &self.anchor)), budget)?;
        // If the first primes fail, the anchor is far more likely to be at fault than they are.
        let lanes = lift.next_lanes()?;
        let Some(first) = image(&lanes)?.filter(|_| lanes.live().next().is_some()) else { return Ok(None) };
        lift.record(&lanes, first)?;
        lift.run(Guarantee::Probable, image, |found| {
            let multiples = found.shape.iter().zip(found.lists);
            let multiples =
                multiples.map(|(monomials, list)| assembled(self.f.ring(), monomials, list.numerators));
            self.proved(multiples).map(Some)
        })
    }
}

impl Anchored<'_, PrimeField> {
    /// Over Z/p: the irreducible factors, or `None` if the anchor is bad.
    pub(super) fn recombine_and_lift(
        mut self,
        random: &mut Random,
    ) -> Result<Option<Vec<Polynomial<PrimeField>>>> {
        let Self { f, main, budget, .. } = self;
        self.image_factors = plane::recombine(f, main, &self.anchor, self.image_factors, random, budget)?;
        if self.image_factors.len() == 1 {
            return Ok(Some(vec![f.clone()]));
        }
        let lifting =
            SparseHensel { field: f.field(), f: Reduced::of(f), main, anchor: &self.anchor, budget };
        let Some(lifted) = lifting.run(&self.image_factors, random)? else { return Ok(None) };
        self.proved(lifted.into_iter().map(|g| assembled(f.ring(), &g.monomials, g.coefficients)))
    }
}
