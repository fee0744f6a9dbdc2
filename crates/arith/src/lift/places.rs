//! The supply of residue fields Z/p of Q or a number field.

use std::collections::{HashSet, VecDeque};

use crate::internal::methods::*;
use crate::lanes::{InstructionSet, LANES, Lanes, PRIME_BITS, require_rounding_to_nearest};
use crate::random::Random;
use crate::univariate::Univariate;
use crate::work::note_primes;
use crate::{Budget, Field, PrimeField, Rational, Result};

/// How many primes for each degree of the field are tried before totally split ones count as rare.
/// Their density is one over the order of the Galois group.
const SPLIT_TRIALS_PER_DEGREE: usize = 150;

/// Primes of no special form.
const FIXED_PRIMES: [u64; LANES] = [
    279_598_197_753_769,
    277_990_562_257_151,
    264_273_764_073_181,
    275_957_580_995_023,
    277_318_400_526_589,
    267_395_088_318_781,
    278_794_712_966_929,
    272_901_107_458_487,
];

/// Random primes with roots of the minimal polynomial: all roots of each prime if totally split
/// primes are common enough, and otherwise one.
#[derive(Debug)]
pub(super) struct Places {
    /// Empty for Q.
    minimal_polynomial: Vec<Rational>,
    random: Random,
    drawn: HashSet<u64>,
    waiting: VecDeque<(PrimeField, u64)>,
    roots_per_prime: usize,
}

impl Places {
    fn unsplit<F: Field>(field: &F, seed: u64) -> Self {
        Self {
            minimal_polynomial: field
                .as_number_field()
                .map_or(Vec::new(), |f| f.minimal_polynomial().to_vec()),
            random: Random::new(seed),
            drawn: HashSet::new(),
            waiting: VecDeque::new(),
            roots_per_prime: 1,
        }
    }

    pub(super) fn new<F: Field>(field: &F, seed: u64, budget: &Budget) -> Result<Self> {
        let mut places = Self { roots_per_prime: field.degree(), ..Self::unsplit(field, seed) };
        if field.degree() > 1 {
            for _ in 0..SPLIT_TRIALS_PER_DEGREE * field.degree() {
                places.try_a_prime(budget)?;
                if !places.waiting.is_empty() {
                    return Ok(places);
                }
            }
            places.roots_per_prime = 1;
        }
        Ok(places)
    }

    pub(super) fn add_fixed_primes(&mut self) {
        for prime in FIXED_PRIMES {
            if self.minimal_polynomial.is_empty() && self.drawn.insert(prime) {
                self.waiting.push_back((PrimeField::of_known_prime(prime), 0));
            }
        }
    }

    pub(super) fn roots_per_prime(&self) -> usize {
        self.roots_per_prime
    }

    pub(super) fn next_lanes(&mut self, budget: &Budget) -> Result<Lanes> {
        self.try_until(LANES, budget)?;
        let places = std::array::from_fn(|lane| self.waiting[lane]);
        self.waiting.drain(..LANES);
        lanes_at(places)
    }

    fn try_until(&mut self, count: usize, budget: &Budget) -> Result<()> {
        while self.waiting.len() < count {
            self.try_a_prime(budget)?;
        }
        Ok(())
    }

    fn try_a_prime(&mut self, budget: &Budget) -> Result<()> {
        budget.spend(2000)?;
        let field = PrimeField::draw(&mut self.random, PRIME_BITS);
        let reduced: Option<Vec<u64>> = self.minimal_polynomial.iter().map(|c| field.reduce(c)).collect();
        let polynomials = Univariate::new(&field, budget);
        let mut roots = match reduced {
            Some(f) if f.is_empty() => vec![0],
            Some(f) if self.roots_per_prime == 1 || polynomials.frobenius_minus_x(&f)?.is_empty() => {
                polynomials.roots(&f, &mut self.random)?
            }
            _ => Vec::new(),
        };
        roots.truncate(self.roots_per_prime);
        if !roots.is_empty() && self.drawn.insert(field.characteristic()) {
            self.waiting.extend(roots.into_iter().map(|root| (field, root)));
        }
        Ok(())
    }
}

fn lanes_at(places: [(PrimeField, u64); LANES]) -> Result<Lanes> {
    require_rounding_to_nearest()?;
    note_primes(places.map(|(field, _)| field.characteristic()));
    Ok(Lanes::new(places, InstructionSet::detect()))
}

impl Lanes {
    /// Lanes that are the same for every input, and over Q cost nothing to find. They suit one-sided
    /// tests, where an unlucky prime only weakens a bound.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn for_bounds<F: Field>(field: &F, budget: &Budget) -> Result<Self> {
        if field.degree() == 1 {
            return lanes_at(FIXED_PRIMES.map(|prime| (PrimeField::of_known_prime(prime), 0)));
        }
        let mut places = Places::unsplit(field, 0);
        places.try_until(1, budget)?;
        lanes_at([places.waiting[0]; LANES])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fixed_primes_are_prime() {
        assert!(FIXED_PRIMES.into_iter().all(|prime| PrimeField::new(prime).is_ok()));
    }
}
