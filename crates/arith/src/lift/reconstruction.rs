//! From the images of a tally to numbers.

use std::ops::Range;

use malachite::base::num::logic::traits::SignificantBits;

use super::algebraic::VanishingLattice;
use super::denominator::Search;
use super::rational::{Remainders, SPARE_BITS};
use super::{Guarantee, Residues, Scaled};
use crate::internal::methods::*;
use crate::lanes::PRIME_BITS;
use crate::{Arithmetic, Budget, Field, Integer, Natural, Rational, Result};

/// Values in all from which the primes that a lattice saves are worth its cost.
const VALUES_FOR_A_LATTICE: usize = 200;

/// Values in one list from which remaindering with fewer primes repays their tables.
const VALUES_FOR_TABLES: usize = 256;

/// One attempt to lift lists from their images.
pub(super) struct Reconstruction<'a, F> {
    pub(super) field: &'a F,
    pub(super) images: &'a [Residues],
    /// One more image, which the result must agree with although it is not made from it. Shortness alone is no evidence: values
    /// that are small combinations of a few numbers all become short over some false denominator.
    pub(super) witness: Option<&'a Residues>,
    /// Where each list lies among the values of an image.
    pub(super) lists: &'a [Range<usize>],
    /// For how many conjugates each prime's one root stands; 1 if the images are taken at all roots.
    pub(super) conjugates: u64,
    pub(super) guarantee: Guarantee,
    pub(super) budget: &'a Budget,
}

/// What failed attempts leave for the next one.
#[derive(Debug, Default)]
pub(super) struct Hints {
    /// The list that failed last, and so the first to try.
    hardest: Option<usize>,
    /// For each list, the lattice that looks for its common denominator.
    searches: std::collections::BTreeMap<usize, Search>,
}

impl<F: Field> Reconstruction<'_, F> {
    /// The lists, if the images determine them and give the guarantee.
    pub(super) fn run(&self, hints: &mut Hints) -> Result<Option<Vec<Scaled<F::Element>>>> {
        let all = Remainders::new(self.images, self.budget)?;
        if self.conjugates > 1 {
            return self.by_lattice(&all);
        }
        let Some(probes) = self.probes(&all, hints)? else { return Ok(None) };
        self.lists.iter().zip(&probes).map(|(list, probe)| self.by_remainders(list, probe, &all)).collect()
    }

    fn by_lattice(&self, all: &Remainders<'_>) -> Result<Option<Vec<Scaled<F::Element>>>> {
        let Some(lattice) = VanishingLattice::new(all, self.field.degree(), self.budget)? else {
            return Ok(None);
        };
        let lift = |list: &Range<usize>| {
            Ok(lattice
                .numerators(list.clone(), self.budget)?
                .and_then(|lifted| self.guaranteed(list, lifted, all)))
        };
        self.lists.iter().map(lift).collect()
    }

    /// The probe of each list. These tell cheaply whether there are enough primes, and how many each
    /// list needs.
    fn probes(&self, all: &Remainders<'_>, hints: &mut Hints) -> Result<Option<Vec<Rational>>> {
        let count = self.lists.len();
        let mut probes = vec![Rational::default(); count];
        let mut last_denominator = Natural::from(1u32);
        let after_hardest = hints.hardest.map_or(count, |hardest| hardest + 1);
        for list in (0..after_hardest).rev().chain((after_hardest..count).rev()) {
            self.budget.check()?;
            let has_margin = |probe: &Rational| {
                probe.numerator_ref().significant_bits() + self.guarantee.margin()
                    < all.modulus().significant_bits()
            };
            let Some(probe) = self.probe(list, &last_denominator, all, hints)?.filter(has_margin) else {
                hints.hardest = Some(list);
                return Ok(None);
            };
            last_denominator = probe.to_denominator();
            probes[list] = probe;
        }
        Ok(Some(probes))
    }

    /// One list's probe. Neighbouring lists often share most of their denominator.
    fn probe(
        &self,
        list: usize,
        neighbours_denominator: &Natural,
        all: &Remainders<'_>,
        hints: &mut Hints,
    ) -> Result<Option<Rational>> {
        let residue = all.combine(|image| image.probes[list][0]);
        let over = |denominator: &Natural| {
            Some(all.fraction(all.times(&residue, denominator))? / Rational::from(denominator))
        };
        let mut probe = over(neighbours_denominator);
        if probe.is_none() && *neighbours_denominator != 1u32 {
            probe = over(&Natural::from(1u32));
        }
        if probe.is_none() && self.images[0].values.len() >= VALUES_FOR_A_LATTICE * self.field.degree() {
            let search = hints.searches.entry(list).or_default();
            for image in &self.images[search.primes..] {
                self.budget.spend(64 * self.images.len())?;
                search.add_prime(&image.field, &image.probes[list]);
            }
            probe = search.denominator().as_ref().and_then(over);
        }
        Ok(probe)
    }

    /// One list, from as few primes as its probe suggests, or else from all.
    fn by_remainders(
        &self,
        list: &Range<usize>,
        probe: &Rational,
        all: &Remainders<'_>,
    ) -> Result<Option<Scaled<F::Element>>> {
        let spare_bits = (self.guarantee.margin() + SPARE_BITS).max(3 * SPARE_BITS);
        let bits = probe.numerator_ref().significant_bits() + spare_bits;
        let primes = bits.max(self.guarantee.least_bits()).div_ceil(u64::from(PRIME_BITS) - 1) as usize;
        let saves_work = 4 * primes < 3 * self.images.len() && list.len() >= VALUES_FOR_TABLES;
        let few = saves_work.then(|| &self.images[..primes]);
        let few = few.map(|images| Remainders::new(images, self.budget)).transpose()?;
        for used in few.iter().chain([all]) {
            let lifted = used.numerators(list.clone(), probe.to_denominator(), self.budget)?;
            if let Some(list) = lifted.and_then(|lifted| self.guaranteed(list, lifted, used)) {
                return Ok(Some(list));
            }
        }
        Ok(None)
    }

    /// The list with these coordinates over this denominator, if the `used` primes give the guarantee.
    fn guaranteed(
        &self,
        range: &Range<usize>,
        (coordinates, denominator): (Vec<Integer>, Natural),
        used: &Remainders<'_>,
    ) -> Option<Scaled<F::Element>> {
        debug_assert!(coordinates.len().is_multiple_of(self.field.degree()));
        if self.witness.is_some_and(|image| !image.agrees_with(range, &coordinates, &denominator)) {
            return None;
        }
        let count = coordinates.len() / self.field.degree();
        let mut coordinates = coordinates.into_iter().map(Rational::from);
        let numerators: Vec<_> =
            (0..count).map(|_| self.field.with_coordinates(coordinates.by_ref())).collect();
        let list = Scaled { numerators, denominator };
        self.guarantee.holds(self.field, &list, used.modulus(), self.conjugates).then_some(list)
    }
}

impl Residues {
    /// Whether the values in `range` are the `coordinates` over `denominator`: one each, or an element's at the root.
    fn agrees_with(&self, range: &Range<usize>, coordinates: &[Integer], denominator: &Natural) -> bool {
        let (field, scale) = (self.field, self.field.reduce_natural(denominator));
        let at_root = |value: u64, c: &Integer| {
            let (shifted, size) = (field.mul(&value, &self.root), field.reduce_natural(c.unsigned_abs_ref()));
            if *c < 0 { field.sub(&shifted, &size) } else { field.add(&shifted, &size) }
        };
        let elements = coordinates.chunks((coordinates.len() / range.len().max(1)).max(1));
        let agrees = |(element, value): (&[Integer], _)| {
            element.iter().rev().fold(0, at_root) == field.mul(value, &scale)
        };
        elements.zip(&self.values[range.clone()]).all(agrees)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::{PrimeField, Rationals};

    #[test]
    fn a_witness_refuses_any_wrong_coordinate_of_an_algebraic_number() {
        let field = PrimeField::new(101).unwrap();
        // (3 + 4·10)/2 and (−5 + 10)/2, where 10 stands for the square root of −1.
        let witness = Residues { field, root: 10, values: vec![72, 53], probes: Vec::new() };
        let agrees = |coordinates: [i32; 4]| {
            witness.agrees_with(&(0..2), &coordinates.map(Integer::from), &2u32.into())
        };
        assert_eq!(
            [[3, 4, -5, 1], [4, 3, -5, 1], [3, 4, 5, 1], [3, 4, -5, 2]].map(agrees),
            [true, false, false, false]
        );
    }

    /// The probe is only a hint, so a list that is longer than its probe must meet the bound itself.
    #[test]
    fn a_list_is_refused_until_the_primes_outweigh_it_and_the_forms() {
        let (mut random, long) = (Random::new(0), Rational::from(1) << 300u32);
        let image = |_| {
            let field = PrimeField::draw(&mut random, PRIME_BITS);
            Residues { field, root: 0, values: vec![field.reduce(&long).unwrap()], probes: vec![[1; _]] }
        };
        let images: Vec<_> = (0..11).map(image).collect();
        let lifted = |primes: usize, guarantee| {
            let (lists, budget) = (std::slice::from_ref(&(0..1)), &Budget::default());
            let attempt = Reconstruction {
                field: &Rationals,
                images: &images[..primes],
                witness: None,
                lists,
                conjugates: 1,
                guarantee,
                budget,
            };
            attempt.run(&mut Hints::default()).unwrap().map(|lists| lists[0].quotients(&Rationals))
        };
        assert_eq!(lifted(10, Guarantee::Probable), Some(vec![long.clone()]));
        assert_eq!(lifted(10, Guarantee::LinearForms { height: 200 }), None);
        assert_eq!(lifted(11, Guarantee::LinearForms { height: 200 }), Some(vec![long.clone()]));
    }
}
