//! The multi-modular driver: compute modulo many primes, outvote the unlucky ones, and lift once.

mod algebraic;
mod crt;
mod denominator;
mod places;
mod proof;
mod rational;
mod reconstruction;
mod tally;

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use self::places::Places;
pub use self::proof::Guarantee;
use self::tally::Tally;
use crate::internal::methods::*;
use crate::lanes::{LANES, Lanes, PRIME_BITS, Packed};
use crate::parallel::{Ahead, thread_count};
use crate::work::{Allowance, Recorded};
use crate::{Budget, Error, ErrorKind, Field, Natural, PrimeField, Rational, Result};

/// Batches in a row without a usable image after which the caller's algorithm must be at fault.
const MOST_FAILED_BATCHES: usize = 16;

/// Of the batches that a guarantee is sure to need, this many make one round. Their images wait in memory.
const SURE_BATCHES: usize = 4;

/// A result modulo the primes of one [`Lanes`].
#[derive(Clone, Debug)]
pub struct Image<S> {
    /// All that is not a coefficient, such as the monomials. Only images of one shape are combined.
    pub shape: S,
    /// The coefficients, in lists that each get one common denominator.
    pub lists: Vec<Vec<Packed>>,
}

/// A list of coefficients as integral elements over their common denominator.
#[derive(Clone, Debug)]
pub struct Scaled<E> {
    /// The coefficients times the denominator.
    pub numerators: Vec<E>,
    /// The common denominator.
    pub denominator: Natural,
}

impl<E> Scaled<E> {
    /// The coefficients themselves. This takes a gcd for each, so prefer the numerators.
    pub fn quotients<F: Field<Element = E>>(&self, field: &F) -> Vec<E> {
        let denominator = Rational::from(&self.denominator);
        let divide = |n| field.with_coordinates(field.to_coordinates(n).iter().map(|c| c / &denominator));
        self.numerators.iter().map(divide).collect()
    }
}

/// Coefficients that are congruent to the images. They are very probably the answer.
#[derive(Debug)]
pub struct Candidate<'a, S, E> {
    /// The shape that most primes gave.
    pub shape: &'a S,
    /// The lifted lists.
    pub lists: Vec<Scaled<E>>,
}

/// One lifting of a result over Q or a number field from its images.
#[derive(Debug)]
pub struct Lift<'a, F, S> {
    field: &'a F,
    budget: &'a Budget,
    places: Places,
    tallies: Vec<(S, Tally)>,
    parallel: bool,
}

/// The caller's algorithm modulo one batch of primes.
type ImageFor<'a, S> = dyn Fn(&Lanes) -> Result<Option<Image<S>>> + Sync + 'a;

/// How far a run has come.
struct Batches<S> {
    done: usize,
    /// The last ones in a row that gave no image.
    failures: usize,
    waiting: VecDeque<Batch<S>>,
}

/// Primes that are drawn ahead of need, and perhaps their image.
struct Batch<S> {
    lanes: Recorded<Lanes>,
    image: Ahead<Option<Image<S>>>,
}

/// The image modulo one prime.
#[derive(Debug)]
struct Residues {
    field: PrimeField,
    /// The generator's image, where only one root of each prime is used.
    root: u64,
    /// All lists, one after the other; with all roots, each value as its coordinates.
    values: Vec<u64>,
    /// Random combinations of each list, which are as hard to reconstruct as all of it.
    probes: Vec<[u64; denominator::PROBES]>,
}

impl<'a, F: Field, S: PartialEq + Send> Lift<'a, F, S> {
    /// A lifting to `field`, of characteristic 0, with primes drawn from `seed`.
    ///
    /// # Errors
    /// Here and in all methods, those of the budget.
    pub fn new(field: &'a F, seed: u64, budget: &'a Budget) -> Result<Self> {
        Ok(Self {
            field,
            budget,
            places: Places::new(field, seed, budget)?,
            tallies: Vec::new(),
            parallel: false,
        })
    }

    /// Starts with the primes of [`Lanes::for_bounds`], where those cost nothing to find. It suits a result that is proved
    /// whichever primes it takes.
    pub fn start_with_fixed_primes(&mut self) {
        self.places.add_fixed_primes();
    }

    /// Whether images take long enough, some 100 µs, to compute several at once on the rayon pool.
    pub fn set_parallel(&mut self, parallel: bool) {
        self.parallel = parallel;
    }

    /// Fresh primes, for work that must come before the other images.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn next_lanes(&mut self) -> Result<Lanes> {
        self.places.next_lanes(self.budget)
    }

    /// Counts an image for lanes from [`next_lanes`](Self::next_lanes).
    ///
    /// # Errors
    /// Those of the budget.
    pub fn record(&mut self, lanes: &Lanes, image: Image<S>) -> Result<()> {
        let known = self
            .tallies
            .iter()
            .position(|(shape, tally)| *shape == image.shape && tally.matches(&image.lists));
        let index = known.unwrap_or(self.tallies.len());
        if known.is_none() {
            let tally = Tally::new(&image.lists, self.places.roots_per_prime(), self.budget)?;
            self.tallies.push((image.shape, tally));
        }
        self.tallies[index].1.record(lanes, &image.lists, self.budget)
    }

    /// Computes images until `accept` takes a candidate, each list of which meets the `guarantee`.
    /// `image` gives `None` if all its primes were unlucky.
    ///
    /// Which primes count does not depend on the number of threads.
    ///
    /// # Errors
    /// Those of the budget and of the closures.
    pub fn run<T>(
        mut self,
        guarantee: Guarantee,
        image: impl Fn(&Lanes) -> Result<Option<Image<S>>> + Sync,
        mut accept: impl FnMut(Candidate<'_, S, F::Element>) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut batches = Batches { done: 0, failures: 0, waiting: VecDeque::new() };
        loop {
            if let Some(answer) = accept(self.next_candidate(guarantee, &image, &mut batches)?)? {
                return Ok(answer);
            }
        }
    }

    fn next_candidate(
        &mut self,
        guarantee: Guarantee,
        image: &ImageFor<'_, S>,
        Batches { done: batches, failures, waiting }: &mut Batches<S>,
    ) -> Result<Candidate<'_, S, F::Element>> {
        loop {
            self.budget.check()?;
            let mut missing = guarantee.least_bits().div_ceil(PRIME_BITS.into()) as usize;
            if let Some(best) = (0..self.tallies.len()).max_by_key(|&index| self.tallies[index].1.primes()) {
                let tally = &mut self.tallies[best].1;
                if let Some(lists) = tally.reconstruct(self.field, guarantee, self.budget)? {
                    return Ok(Candidate { shape: &self.tallies[best].0, lists });
                }
                missing = tally.images_missing(self.field, guarantee);
            }

            // Rounds grow, so that failed reconstructions stay a small part of the work.
            let round = missing.div_ceil(LANES).min(SURE_BATCHES).max(1 + *batches / 8);
            // A second batch would take threads from a first that may be the only one.
            if self.parallel && !(self.tallies.is_empty() && guarantee.may_take_one_batch()) {
                self.run_ahead(waiting, round, *batches, image)?;
            }
            for _ in 0..round {
                let (lanes, ahead) = match waiting.pop_front() {
                    Some(batch) => (batch.lanes.charge()?, batch.image),
                    None => (self.next_lanes()?, Ahead::SKIPPED),
                };
                match ahead.or_run(|| image(&lanes))?.filter(|_| lanes.live().next().is_some()) {
                    Some(image) => {
                        *failures = 0;
                        self.record(&lanes, image)?;
                    }
                    None => *failures += 1,
                }
            }
            if *failures > MOST_FAILED_BATCHES {
                return Err(Error::new(ErrorKind::Internal, "no prime gives a usable image"));
            }
            *batches += round;
            self.budget.report("primes", (*batches * LANES) as u64, None);
        }
    }

    /// Has the pool compute the images of the next `round` batches. Threads that would be idle
    /// start on later ones, which may never be needed.
    fn run_ahead(
        &mut self,
        waiting: &mut VecDeque<Batch<S>>,
        round: usize,
        batches_so_far: usize,
        image: &ImageFor<'_, S>,
    ) -> Result<()> {
        let ready = waiting.iter().take_while(|batch| batch.image.has_run()).count();
        let (needed, threads) = (round.saturating_sub(ready), thread_count());
        if needed == 0 || threads == 1 {
            return Ok(());
        }
        let count = needed.next_multiple_of(threads.min(4 + batches_so_far));
        while waiting.len() < ready + count {
            let allowance = Allowance { work: u64::MAX, ..Allowance::remaining() };
            let Recorded { value, cost } = Recorded::new(allowance, || self.next_lanes());
            waiting.push_back(Batch { lanes: Recorded { value: value?, cost }, image: Ahead::SKIPPED });
        }
        let batches = &mut waiting.make_contiguous()[ready..][..count];
        let lanes: Vec<&Lanes> = batches.iter().map(|batch| &batch.lanes.value).collect();
        let unfinished = AtomicUsize::new(needed);
        let images = Ahead::run(
            count,
            |index| index < needed || unfinished.load(Relaxed) > 0,
            |index| {
                let found = image(lanes[index]);
                unfinished.fetch_sub(usize::from(index < needed), Relaxed);
                found
            },
        );
        batches.iter_mut().zip(images).for_each(|(batch, image)| batch.image = image);
        Ok(())
    }
}
