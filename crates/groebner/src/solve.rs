//! From runs modulo primes to a basis over the coefficient field.

use luroth_arith::internal::{Candidate, Guarantee, Image, Lanes, Lift, Packed, seed_of};
use luroth_arith::{Budget, Error, ErrorKind, Field, PrimeField, Result, precompiled};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::exact::Lists;
use crate::f4::{Learned, Problem, Shape, Trace, Tracing};
use crate::{Options, proof};

/// Primes to learn on before giving up. Each is random and has 48 bits, so the second is a rarity.
const MOST_ATTEMPTS: u64 = 6;

/// Up to this many matrix entries, a proof costs no more than lifting.
const FREE_PROOF: usize = 400;

/// Multiplications from which replays are worth sharing among threads.
const PARALLEL_COST: usize = 100_000;

/// A caller's verdict on a basis.
pub(crate) type Accept<'a, F> = &'a mut dyn FnMut(&[Polynomial<F>]) -> Result<bool>;

/// What an ideal is given by.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a, F: Field> {
    Generators(&'a [Polynomial<F>]),
    /// A reduced basis in a ring that differs only in having this order.
    Basis(&'a [Polynomial<F>], &'a MonomialOrder),
}

pub(crate) struct Solution<F: Field> {
    /// The reduced basis.
    pub(crate) polynomials: Vec<Polynomial<F>>,
    pub(crate) is_proved: bool,
}

/// The reduced basis of an ideal of `ring`, cut down to `target`, whose variables and order are the
/// last block of `ring` or all of it.
pub(crate) fn solve<F: Field>(
    ring: &Ring<F>,
    source: Source<'_, F>,
    target: &Ring<F>,
    options: &Options,
    accept: Accept<'_, F>,
) -> Result<Solution<F>> {
    precompiled!(F, run::<F> as fn(&_, Source<'_, F>, &_, &_, Accept<'_, F>) -> _)(
        ring, source, target, options, accept,
    )
}

fn run<F: Field>(
    ring: &Ring<F>,
    source: Source<'_, F>,
    target: &Ring<F>,
    Options { budget, prove }: &Options,
    accept: Accept<'_, F>,
) -> Result<Solution<F>> {
    let (generators, known_order) = match source {
        Source::Generators(generators) => {
            generators.iter().try_for_each(|g| ring.require_same(g.ring()))?;
            (generators, None)
        }
        Source::Basis(basis, order) => (basis, Some(order)),
    };
    budget.check()?;
    let normalize =
        |g: &Polynomial<F>| budget.spend(g.term_count() * g.weight()).map(|()| g.clone().normalized());
    let generators = generators.iter().filter(|g| !g.is_zero()).map(normalize).collect::<Result<Vec<_>>>()?;
    let basis = if generators.is_empty() {
        Vec::new()
    } else if generators.iter().any(Polynomial::is_constant) {
        vec![target.one()]
    } else {
        let job = Job::new(ring, generators, known_order, target, budget);
        if ring.field().characteristic() == 0 {
            return job.in_characteristic_zero(*prove, accept);
        }
        job.in_prime_field()?
    };
    if accept(&basis)? { Ok(Solution { polynomials: basis, is_proved: true }) } else { Err(rejected()) }
}

fn rejected() -> Error {
    Error::new(ErrorKind::Internal, "no prime gave a Gröbner basis that passed its check")
}

/// Generators that are nonzero and not constant, with their monomials and coefficients apart.
struct Job<'a, F: Field> {
    ring: &'a Ring<F>,
    target: &'a Ring<F>,
    budget: &'a Budget,
    problem: Problem<'a>,
    coefficients: Lists<F>,
    seed: u64,
}

impl<'a, F: Field> Job<'a, F> {
    fn new(
        ring: &'a Ring<F>,
        generators: Vec<Polynomial<F>>,
        known_order: Option<&'a MonomialOrder>,
        target: &'a Ring<F>,
        budget: &'a Budget,
    ) -> Self {
        let (exponents, coefficients): (Vec<_>, Vec<_>) =
            generators.into_iter().map(Polynomial::into_parts).unzip();
        let (seed, width) = (seed_of(&(ring, &exponents, &coefficients)), ring.variables().len());
        let problem = Problem {
            width,
            order: ring.order(),
            known_order,
            eliminated: width - target.variables().len(),
            generators: exponents
                .into_iter()
                .zip(1..)
                .map(|(exponents, slot)| Shape { slot, exponents })
                .collect(),
        };
        Self { ring, target, budget, problem, coefficients, seed }
    }

    fn in_prime_field(&self) -> Result<Vec<Polynomial<F>>> {
        let (field, prime) = (self.ring.field(), PrimeField::new(self.ring.field().characteristic())?);
        let residue = |c: &F::Element| prime.reduce(&field.to_coordinates(c)[0]);
        let residues: Option<Vec<_>> =
            self.coefficients.iter().map(|list| list.iter().map(residue).collect()).collect();
        let residues =
            residues.ok_or_else(|| Error::new(ErrorKind::Internal, "a coefficient is no residue"))?;
        let learned =
            self.problem.run(prime, Problem::first_slots(&prime, residues), Tracing::Off, self.budget)?;
        let elements =
            |shape: &Shape| learned.slots[shape.slot].iter().map(|&c| field.integer(c as i64)).collect();
        learned.basis.iter().map(|shape| self.polynomial(shape, elements(shape))).collect()
    }

    fn in_characteristic_zero(&self, prove: bool, accept: Accept<'_, F>) -> Result<Solution<F>> {
        for attempt in 0..MOST_ATTEMPTS {
            let mut lift = Lift::new(self.ring.field(), self.seed.wrapping_add(attempt), self.budget)?;
            let Some((learned, mut trace)) = self.learn(&lift.next_lanes()?)? else { continue };
            let is_proved = prove || learned.entries <= FREE_PROOF;
            let lists = if is_proved {
                self.prove(lift, &learned, &mut trace)?
            } else {
                trace.prune(learned.basis.iter().map(|shape| shape.slot), self.budget)?;
                self.lift(lift, &learned.basis, &trace)?
            };
            let Some(lists) = lists else { continue };
            let polynomials =
                learned.basis.iter().zip(lists).map(|(shape, list)| self.polynomial(shape, list));
            let basis = polynomials.collect::<Result<Vec<_>>>()?;
            if accept(&basis)? {
                return Ok(Solution { polynomials: basis, is_proved });
            }
        }
        Err(rejected())
    }

    fn images(&self, lanes: &Lanes) -> Result<Vec<Vec<Packed>>> {
        let field = self.ring.field();
        let image = |c: &F::Element| self.budget.spend(16 * field.weight(c)).map(|()| lanes.reduce(field, c));
        let lists = self.coefficients.iter().map(|list| list.iter().map(image).collect());
        Ok(Problem::first_slots(lanes, lists.collect::<Result<Vec<_>>>()?))
    }

    /// A full run modulo the first prime of `lanes`, unless a term vanishes there.
    fn learn(&self, lanes: &Lanes) -> Result<Option<(Learned, Trace)>> {
        let images = self.images(lanes)?;
        let slots: Vec<Vec<u64>> =
            images.iter().map(|list| list.iter().map(|c| lanes.unpack(c, 0)).collect()).collect();
        if lanes.live().next() != Some(0) || slots.iter().any(|list| list.contains(&0)) {
            return Ok(None);
        }
        let mut learned = self.problem.run(lanes.field(0), slots, Tracing::On, self.budget)?;
        learned.slots = Vec::new();
        let trace =
            learned.trace.take().ok_or_else(|| Error::new(ErrorKind::Internal, "a run left no trace"))?;
        Ok(Some((learned, trace)))
    }

    /// Replays the trace modulo more primes until the coefficients of `basis` settle.
    fn lift(&self, mut lift: Lift<'_, F, ()>, basis: &[Shape], trace: &Trace) -> Result<Option<Lists<F>>> {
        if basis.iter().all(|shape| shape.exponents.len() == self.problem.width) {
            return Ok(Some(vec![vec![self.ring.field().one()]; basis.len()]));
        }
        lift.set_parallel(trace.cost() >= PARALLEL_COST);
        let image = |lanes: &Lanes| {
            let Some(mut slots) = trace.replay(lanes, self.images(lanes)?, self.budget)? else {
                return Ok(None);
            };
            let lists = basis.iter().map(|shape| std::mem::take(&mut slots[shape.slot])).collect();
            Ok(Some(Image { shape: (), lists }))
        };
        let numerators = |candidate: Candidate<'_, (), F::Element>| {
            Ok(Some(candidate.lists.into_iter().map(|list| list.numerators).collect()))
        };
        match lift.run(Guarantee::Probable, image, numerators) {
            // No other prime could follow the trace.
            Err(error) if error.kind() == ErrorKind::Internal => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The coefficients with a proof, or `None` if a prime was unlucky.
    fn prove(&self, lift: Lift<'_, F, ()>, learned: &Learned, trace: &mut Trace) -> Result<Option<Lists<F>>> {
        let inputs = Problem::first_slots(self.ring.field(), self.coefficients.iter().cloned());
        let converted = |trace: &Trace| self.lift(lift, &learned.basis, trace);
        proof::prove(self.ring, &self.problem.generators, inputs, learned, trace, converted, self.budget)
    }

    fn polynomial(&self, shape: &Shape, mut coefficients: Vec<F::Element>) -> Result<Polynomial<F>> {
        let (field, mut exponents) = (self.ring.field(), Vec::new());
        for (monomial, c) in shape.exponents.chunks(self.problem.width).zip(&coefficients) {
            self.budget.spend(4 * field.weight(c))?;
            if !field.is_zero(c) {
                exponents.extend_from_slice(&monomial[self.problem.eliminated..]);
            }
        }
        coefficients.retain(|c| !field.is_zero(c));
        Ok(Polynomial::from_sorted(self.target, exponents, coefficients).normalized())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Learns modulo the prime that `P` stands for, and says whether lifting and proving succeed.
    fn outcomes(generators: [&str; 2]) -> [bool; 2] {
        let (ring, budget) = (Ring::rational(["x", "y"]).unwrap(), Budget::default());
        let lift = |seed| Lift::new(ring.field(), seed, &budget).unwrap();
        let lanes = lift(0).next_lanes().unwrap();
        let parse = |text: &str| ring.parse(&text.replace('P', &lanes.field(0).characteristic().to_string()));
        let job = Job::new(&ring, generators.map(|text| parse(text).unwrap()).into(), None, &ring, &budget);
        let (learned, mut trace) = job.learn(&lanes).unwrap().unwrap();
        let lifted = job.lift(lift(1), &learned.basis, &trace).unwrap();
        [lifted.is_some(), job.prove(lift(1), &learned, &mut trace).unwrap().is_some()]
    }

    #[test]
    fn nothing_is_learned_from_a_prime_that_divides_a_coefficient() {
        let (ring, budget) = (Ring::rational(["x", "y"]).unwrap(), Budget::default());
        let lanes = Lift::<_, ()>::new(ring.field(), 0, &budget).unwrap().next_lanes().unwrap();
        let generator = ring.parse(&format!("{}*x + y", lanes.field(0).characteristic())).unwrap();
        assert!(Job::new(&ring, vec![generator], None, &ring, &budget).learn(&lanes).unwrap().is_none());
    }

    #[test]
    fn unlucky_primes_are_noticed() {
        assert_eq!(outcomes(["x + y + 1", "x + (2 + P)*y + 3"]), [true, true]);
        // A term cancels modulo the prime alone, which any replay shows.
        assert_eq!(outcomes(["x + y + 1", "x + 2*y + 1 + P"]), [false, false]);
        // The ideal is too large modulo the prime.
        assert_eq!(outcomes(["x^2 + x + y", "x^2 + (1 + P)*x + 2*y + 1"]), [false, false]);
        // A whole row vanishes and so is not in the trace. Only Buchberger's criterion shows that.
        assert_eq!(outcomes(["x + y", "x + (1 + P)*y"]), [true, false]);
    }
}
