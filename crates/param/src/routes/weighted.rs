//! The equation of a hypersurface whose coordinates have positive weights, by linear algebra on the monomials of one weight.
//!
//! Those are far fewer than the monomials up to its degree. The relations among them are multiples of the equation, and the
//! first is its product with a monomial. They are found at random points, so the result is checked.

use std::ops::Range;

use luroth_arith::internal::{ECHELON_BLOCK, Echelon, Guarantee, Image, Lanes, Lift, Packed, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, Integer, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::kernel::monic_relation;
use crate::Parametrization;
use crate::gradings::Gradings;
use crate::modular::sampling::{affine_points, monomial_at_all, random_images};
use crate::proof::irreducibility::is_irreducible;
use crate::proof::vanishing::all_vanish;

/// Beyond this many monomials the linear algebra takes minutes for each prime.
const MOST_MONOMIALS: usize = 6000;

/// Coordinates of greater weights leave most weights without a monomial.
const HIGHEST_WEIGHT: u32 = 1000;

/// Points beyond the number of monomials, which make a false relation unlikely.
const SPARE_POINTS: usize = 2;

type Monomial = Vec<u32>;

/// A hypersurface with independent parameters, and a grading in which all coordinates have weights of one sign.
pub(crate) struct Weighted<'a, K: CharZero> {
    map: &'a Parametrization<K>,
    weights: Vec<u32>,
    /// A parameter whose weight is not zero.
    scaling: usize,
    /// The most monomials among which no relation was found. A later turn goes on from there.
    tried: usize,
    budget: &'a Budget,
}

impl<'a, K: CharZero> Weighted<'a, K> {
    pub(crate) fn new(map: &'a Parametrization<K>, budget: &'a Budget) -> Result<Option<Self>> {
        let Some(Gradings { of_parameters, of_coordinates }) = Gradings::of(map, budget)? else {
            return Ok(None);
        };
        let with_sum_of = |gradings: Range<usize>| {
            let total = |all: &Vec<Integer>| all[gradings.clone()].iter().sum::<Integer>();
            let sign = Integer::from(if total(&of_coordinates[0]) < 0 { -1 } else { 1 });
            let weight =
                |all| u32::try_from(&(total(all) * &sign)).ok().filter(|w| (1..=HIGHEST_WEIGHT).contains(w));
            let weights = of_coordinates.iter().map(weight).collect::<Option<_>>()?;
            let scaling = of_parameters.iter().position(|all| total(all) != 0)?;
            Some(Self { map, weights, scaling, tried: 0, budget })
        };
        let count = of_parameters[0].len();
        Ok((0..count)
            .map(|grading| grading..grading + 1)
            .chain(std::iter::once(0..count))
            .find_map(with_sum_of))
    }

    /// The equation, unless it is too large.
    pub(crate) fn equation(&mut self) -> Result<Option<Polynomial<K>>> {
        let (ring, forms) = (self.map.coordinate_ring(), self.map.homogeneous(self.budget)?);
        let mut lift = Lift::new(ring.field(), seed_of(&forms), self.budget)?;
        let lanes = lift.next_lanes()?;
        let Some((monomials, first)) = self.first_relation(&lanes, &forms)? else { return Ok(None) };
        let as_image = |relation: Vec<Packed>| Image { shape: (), lists: vec![relation] };
        let length = first.len();
        lift.record(&lanes, as_image(first))?;
        lift.set_parallel(true);
        let image = |lanes: &Lanes| {
            Ok(self
                .relation(lanes, &forms, &monomials)?
                .filter(|relation| relation.len() == length)
                .map(as_image))
        };
        let equation = lift.run(Guarantee::Probable, image, |mut found| {
            ring.polynomial(monomials.iter().zip(found.lists.swap_remove(0).numerators)).map(Some)
        })?;
        Ok(self.is_equation(&equation)?.then(|| equation.normalized()))
    }

    /// For a polynomial of one weight. Its composite is homogeneous too, so that one parameter may be fixed at any value but 0.
    fn is_equation(&self, f: &Polynomial<K>) -> Result<bool> {
        let kept: Vec<usize> = (0..self.map.parameter_count()).filter(|&v| v != self.scaling).collect();
        let Some(slice) = self.map.restricted(&kept, &[1], self.budget)? else { return Ok(false) };
        Ok(all_vanish(std::slice::from_ref(f), slice.functions(), self.budget)?
            && is_irreducible(f, self.budget)?)
    }

    /// The first relation at rising weights, without its common monomial and on the monomials that it has.
    fn first_relation(
        &mut self,
        lanes: &Lanes,
        forms: &[Polynomial<K>],
    ) -> Result<Option<(Vec<Monomial>, Vec<Packed>)>> {
        for weight in 1.. {
            let monomials = self.monomials(weight)?;
            if monomials.len() > MOST_MONOMIALS {
                break;
            }
            // The work is cubic, so this growth doubles it.
            if 4 * monomials.len() <= 5 * self.tried {
                continue;
            }
            let Some(relation) = self.relation(lanes, forms, &monomials)? else {
                self.tried = monomials.len();
                continue;
            };
            let (mut support, relation): (Vec<Monomial>, _) =
                monomials.into_iter().zip(relation).filter(|(_, c)| !lanes.is_zero(c)).unzip();
            for variable in 0..self.weights.len() {
                let common = support.iter().map(|monomial| monomial[variable]).min().unwrap_or(0);
                support.iter_mut().for_each(|monomial| monomial[variable] -= common);
            }
            return Ok(Some((support, relation)));
        }
        Ok(None)
    }

    /// Those of this weight in rising lex order, or some more than [`MOST_MONOMIALS`] of them.
    fn monomials(&self, weight: u32) -> Result<Vec<Monomial>> {
        let (last, mut found) = (self.weights.len() - 1, Vec::new());
        let (mut monomial, mut rest) = (vec![0; last + 1], weight);
        while found.len() <= MOST_MONOMIALS {
            self.budget.spend(4 * last)?;
            if rest % self.weights[last] == 0 {
                monomial[last] = rest / self.weights[last];
                found.push(monomial.clone());
            }
            let mut variable = last - 1;
            while rest < self.weights[variable] {
                rest += std::mem::take(&mut monomial[variable]) * self.weights[variable];
                let Some(earlier) = variable.checked_sub(1) else { return Ok(found) };
                variable = earlier;
            }
            monomial[variable] += 1;
            rest -= self.weights[variable];
        }
        Ok(found)
    }

    /// The coefficients of the first relation among `monomials` at random points, up to the last one, which is 1.
    fn relation(
        &self,
        lanes: &Lanes,
        forms: &[Polynomial<K>],
        monomials: &[Monomial],
    ) -> Result<Option<Vec<Packed>>> {
        let images = random_images(lanes, forms, monomials.len() + SPARE_POINTS, self.budget)?;
        let Some(points) = affine_points(lanes, images) else { return Ok(None) };
        let mut span = Echelon::new(lanes, self.budget)?;
        for block in monomials.chunks(ECHELON_BLOCK) {
            let values = block
                .iter()
                .map(|monomial| monomial_at_all(lanes, monomial, &points, self.budget))
                .try_vec()?;
            if let Some(weights) = span.insert_or_express_all(values)?.into_iter().flatten().next() {
                return Ok(Some(monic_relation(lanes, &weights)));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{equation, map};
    use crate::{Method, Options};

    const GRADED: &str = "x = s^2 - s*t + u^2, y = s^3 + t*u^2, z = (t^3 + s*u^2 - u^3)/(s + t), w = s - 2*u";

    #[test]
    fn the_equation_is_that_of_elimination() {
        let budget = Budget::default();
        for text in [
            GRADED,
            "x = s^2 + t, y = s^3 - s*t, z = t^2 + s^2*t + 3*s^4",
            "x = 1/(s + t), y = 1/(s*t), z = 1/(s^3 + t^3 + s*t^2)",
        ] {
            let graded = map(text);
            let expected = graded.implicit_ideal_with(&Options::default().method(Method::Groebner)).unwrap();
            let found = Weighted::new(&graded, &budget).unwrap().unwrap().equation().unwrap();
            assert_eq!(found.as_slice(), expected.generators(), "{text}");
        }
    }

    #[test]
    fn weights_of_both_signs_or_none_are_declined() {
        for text in ["x = s + t, y = 1/(s*t), z = s^3 + t^3", "x = s + 1, y = s*t + t^2, z = t + 1"] {
            assert!(Weighted::new(&map(text), &Budget::default()).unwrap().is_none(), "{text}");
        }
    }

    #[test]
    fn a_multiple_of_the_equation_or_another_form_is_refused() {
        let (cone, budget) = (map("x = s^2, y = s*t, z = t^2"), Budget::default());
        let route = Weighted::new(&cone, &budget).unwrap().unwrap();
        let verdicts = ["x*z - y^2", "(x*z - y^2)*(x + y)", "x*z - 2*y^2"]
            .map(|f| route.is_equation(&equation(&cone, f)).unwrap());
        assert_eq!(verdicts, [true, false, false]);
    }
}
