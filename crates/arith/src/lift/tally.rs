//! The images of one shape, gathered prime by prime.

use std::ops::Range;

use super::denominator::PROBES;
use super::reconstruction::{Hints, Reconstruction};
use super::{Guarantee, Residues, Scaled};
use crate::budget::Reservation;
use crate::internal::methods::*;
use crate::lanes::{Lanes, PRIME_BITS, Packed};
use crate::random::Random;
use crate::univariate::Univariate;
use crate::{Budget, Field, PrimeField, Result, precompiled};

#[derive(Debug)]
pub(super) struct Tally {
    /// Where each list lies among the values of an image.
    lists: Vec<Range<usize>>,
    roots_per_prime: usize,
    images: Vec<Residues>,
    /// Images at some of a prime's roots, waiting for the others.
    at_some_roots: Vec<Residues>,
    hints: Hints,
    /// No attempt can succeed, or is worth its cost, with fewer images than this.
    next_attempt: usize,
    memory: Reservation,
}

impl Tally {
    /// For images whose lists are as long as these.
    pub(super) fn new(lists: &[Vec<Packed>], roots_per_prime: usize, budget: &Budget) -> Result<Self> {
        let mut end = 0;
        let range = |list: &Vec<Packed>| {
            let start = end;
            end += list.len() * roots_per_prime;
            start..end
        };
        Ok(Self {
            lists: lists.iter().map(range).collect(),
            roots_per_prime,
            images: Vec::new(),
            at_some_roots: Vec::new(),
            hints: Hints::default(),
            next_attempt: 1,
            memory: budget.reserve::<u8>(0)?,
        })
    }

    /// Whether an image with these lists belongs here.
    pub(super) fn matches(&self, lists: &[Vec<Packed>]) -> bool {
        let lengths = lists.iter().map(|list| list.len() * self.roots_per_prime);
        lengths.eq(self.lists.iter().map(Range::len))
    }

    pub(super) fn primes(&self) -> usize {
        self.images.len()
    }

    /// Adds the image of each live lane.
    pub(super) fn record(&mut self, lanes: &Lanes, lists: &[Vec<Packed>], budget: &Budget) -> Result<()> {
        debug_assert!(self.matches(lists));
        let total: usize = lists.iter().map(Vec::len).sum();
        for lane in lanes.live() {
            budget.spend(4 * total)?;
            // The lifted numbers will take as much again.
            self.memory.grow::<u64>(2 * total)?;
            let mut values = Vec::with_capacity(total);
            lists.iter().for_each(|list| values.extend(list.iter().map(|value| lanes.unpack(value, lane))));
            self.add(
                Residues { field: lanes.field(lane), root: lanes.root(lane), values, probes: Vec::new() },
                budget,
            )?;
        }
        Ok(())
    }

    fn add(&mut self, at_root: Residues, budget: &Budget) -> Result<()> {
        // A prime's roots come one after the other, so an earlier prime that still waits has lost one.
        self.at_some_roots.retain(|other| other.field == at_root.field);
        self.at_some_roots.push(at_root);
        if self.at_some_roots.len() == self.roots_per_prime {
            let mut image = to_coordinates(std::mem::take(&mut self.at_some_roots), budget)?;
            debug_assert!(self.images.last().is_none_or(|last| last.field != image.field));
            // Each prime must get the same weights.
            let mut weights = Random::new(0);
            let probe = |list: &Range<usize>| probes(&image.field, &image.values[list.clone()], &mut weights);
            image.probes = self.lists.iter().map(probe).collect();
            self.images.push(image);
        }
        Ok(())
    }

    fn conjugates<F: Field>(&self, field: &F) -> u64 {
        (field.degree() / self.roots_per_prime) as u64
    }

    /// How many more images, each at one root, are needed before the next attempt.
    pub(super) fn images_missing<F: Field>(&self, field: &F, guarantee: Guarantee) -> usize {
        let for_margin =
            (guarantee.least_bits() * self.conjugates(field)).div_ceil(PRIME_BITS.into()) as usize;
        let primes = self.next_attempt.max(for_margin).saturating_sub(self.primes());
        (primes * self.roots_per_prime).saturating_sub(self.at_some_roots.len())
    }

    /// The lists, if the images determine them and give the guarantee.
    pub(super) fn reconstruct<F: Field>(
        &mut self,
        field: &F,
        guarantee: Guarantee,
        budget: &Budget,
    ) -> Result<Option<Vec<Scaled<F::Element>>>> {
        if self.images_missing(field, guarantee) > 0 {
            return Ok(None);
        }
        precompiled!(F, Tally::attempt::<F> as fn(&mut _, &_, _, &_) -> _)(self, field, guarantee, budget)
    }

    fn attempt<F: Field>(
        &mut self,
        field: &F,
        guarantee: Guarantee,
        budget: &Budget,
    ) -> Result<Option<Vec<Scaled<F::Element>>>> {
        // Lattice reduction is costly, so attempts with it are further apart.
        let conjugates = self.conjugates(field);
        self.next_attempt = self.primes() + 1 + if conjugates > 1 { self.primes() / 2 } else { 0 };
        let (images, witness) = match (guarantee, self.images.split_last()) {
            (Guarantee::Probable, Some((_, []))) => return Ok(None),
            (Guarantee::Probable, Some((last, others))) => (others, Some(last)),
            _ => (&self.images[..], None),
        };
        Reconstruction { field, images, witness, lists: &self.lists, conjugates, guarantee, budget }
            .run(&mut self.hints)
    }
}

/// Combinations of `values` with weights from 1 to 256.
fn probes(field: &PrimeField, values: &[u64], weights: &mut Random) -> [u64; PROBES] {
    let mut sums = [0u128; PROBES];
    for &value in values {
        for (sum, weight) in sums.iter_mut().zip(weights.word().to_le_bytes()) {
            *sum += u128::from(value * (1 + u64::from(weight)));
        }
    }
    sums.map(|sum| (sum % u128::from(field.characteristic())) as u64)
}

/// From values at all roots of one prime to coordinates in the power basis, by Lagrange's formula.
fn to_coordinates(mut at_roots: Vec<Residues>, budget: &Budget) -> Result<Residues> {
    let (field, degree) = (at_roots[0].field, at_roots.len());
    if degree > 1 {
        let roots: Vec<u64> = at_roots.iter().map(|image| image.root).collect();
        let mut coordinates = vec![0; at_roots[0].values.len() * degree];
        for image in &at_roots {
            let indicator: Vec<u64> = roots.iter().map(|&root| u64::from(root == image.root)).collect();
            let basis = Univariate::new(&field, budget).interpolate(&roots, &indicator)?;
            budget.spend(coordinates.len())?;
            for (target, value) in coordinates.chunks_mut(degree).zip(&image.values) {
                field.add_scaled(target, value, &basis);
            }
        }
        at_roots[0].values = coordinates;
    }
    Ok(at_roots.swap_remove(0))
}
