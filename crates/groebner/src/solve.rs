//! From runs modulo primes to a basis over the coefficient field.

use std::fmt;

use luroth_arith::internal::{Candidate, Guarantee, Image, Lanes, Lift, Packed, seed_of};
use luroth_arith::{Budget, Error, ErrorKind, Field, PrimeField, Result, precompiled};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::exact::Lists;
use crate::exponents::{degree, fitting};
use crate::f4::{Learned, Problem, Shape, Slot, Trace, Tracing};
use crate::{Options, proof};

/// Primes to learn on before giving up. Each is random and has 48 bits, so the second is a rarity.
const MOST_ATTEMPTS: u64 = 6;

/// Up to this many matrix entries, a proof costs no more than lifting.
const FREE_PROOF: usize = 400;

/// Multiplications from which replays are worth sharing among threads.
const PARALLEL_COST: usize = 100_000;

/// What a caller asks of a basis that is not proved.
pub enum Check<'a, F: Field> {
    /// That this accepts it.
    Verdict(&'a mut dyn FnMut(&[Polynomial<F>]) -> Result<bool>),
    /// The guarantee that this gives for its highest degree. Its images are members of the ideal modulo primes that divide no
    /// coefficient of a generator.
    Guarantee(&'a dyn Fn(u32) -> Guarantee),
}

impl<F: Field> Check<'_, F> {
    fn accepts(&mut self, basis: &[Polynomial<F>]) -> Result<bool> {
        if let Self::Verdict(accept) = self { accept(basis) } else { Ok(true) }
    }

    fn guarantee(&self, degree: u32) -> Guarantee {
        if let Self::Guarantee(for_degree) = self { for_degree(degree) } else { Guarantee::Probable }
    }
}

impl<F: Field> fmt::Debug for Check<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Check").finish_non_exhaustive()
    }
}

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
    check: Check<'_, F>,
) -> Result<Solution<F>> {
    precompiled!(F, run::<F> as fn(&_, Source<'_, F>, &_, &_, Check<'_, F>) -> _)(
        ring, source, target, options, check,
    )
}

fn run<F: Field>(
    ring: &Ring<F>,
    source: Source<'_, F>,
    target: &Ring<F>,
    Options { budget, prove }: &Options,
    mut check: Check<'_, F>,
) -> Result<Solution<F>> {
    let (generators, known_order) = match source {
        Source::Generators(generators) => {
            generators.iter().try_for_each(|g| ring.require_same(g.ring()))?;
            (generators, None)
        }
        Source::Basis(basis, order) => (basis, Some(order)),
    };
    budget.check()?;
    let normalize = |g: &Polynomial<F>| {
        budget.spend(g.term_count().saturating_mul(g.weight())).map(|()| g.clone().normalized())
    };
    let generators = generators.iter().filter(|g| !g.is_zero()).map(normalize).try_vec()?;
    let basis = if generators.is_empty() {
        Vec::new()
    } else if generators.iter().any(Polynomial::is_constant) {
        vec![target.one()]
    } else {
        let job = Job::new(ring, generators, known_order, target, budget);
        if ring.field().characteristic() == 0 {
            return job.in_characteristic_zero(*prove, check);
        }
        job.in_prime_field()?
    };
    if check.accepts(&basis)? {
        Ok(Solution { polynomials: basis, is_proved: true })
    } else {
        Err(rejected())
    }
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
        learned.basis.into_iter().map(|shape| self.polynomial(elements(&shape), shape)).try_vec()
    }

    fn in_characteristic_zero(&self, prove: bool, mut check: Check<'_, F>) -> Result<Solution<F>> {
        for attempt in 0..MOST_ATTEMPTS {
            let seed = self.seed.wrapping_add(attempt);
            let lanes = Lift::<F, ()>::new(self.ring.field(), seed, self.budget)?.next_lanes()?;
            let Some((learned, mut trace)) = self.learn(&lanes)? else { continue };
            let is_proved = prove || learned.entries <= FREE_PROOF;
            let lists = if is_proved {
                self.prove(!seed, &learned, &mut trace)?
            } else {
                self.lift_basis(!seed, &learned.basis, &mut trace, &check)?
            };
            let Some(lists) = lists else { continue };
            let polynomials =
                learned.basis.into_iter().zip(lists).map(|(shape, list)| self.polynomial(list, shape));
            let basis = polynomials.try_vec()?;
            if check.accepts(&basis)? {
                return Ok(Solution { polynomials: basis, is_proved });
            }
        }
        Err(rejected())
    }

    fn images(&self, lanes: &Lanes) -> Result<Vec<Vec<Packed>>> {
        let field = self.ring.field();
        let image = |c: &F::Element| self.budget.spend(16 * field.weight(c)).map(|()| lanes.reduce(field, c));
        let lists = self.coefficients.iter().map(|list| list.iter().map(image).collect());
        Ok(Problem::first_slots(lanes, lists.try_vec()?))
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

    fn lift_basis(
        &self,
        seed: u64,
        basis: &[Shape],
        trace: &mut Trace,
        check: &Check<'_, F>,
    ) -> Result<Option<Lists<F>>> {
        let width = self.problem.width;
        let highest = basis.iter().flat_map(|shape| shape.exponents.chunks(width)).map(degree).max();
        let guarantee = check.guarantee(fitting(highest.unwrap_or(0))?);
        if matches!(guarantee, Guarantee::Probable)
            && basis.iter().all(|shape| shape.exponents.len() == width)
        {
            return Ok(Some(vec![vec![self.ring.field().one()]; basis.len()]));
        }
        let wanted: Vec<Slot> = basis.iter().map(|shape| shape.slot).collect();
        trace.prune(wanted.iter().copied(), self.budget)?;
        self.lift(seed, trace, &wanted, guarantee)
    }

    /// Replays the trace modulo more primes until the coefficients of the `wanted` slots settle.
    fn lift(
        &self,
        seed: u64,
        trace: &Trace,
        wanted: &[Slot],
        guarantee: Guarantee,
    ) -> Result<Option<Lists<F>>> {
        let Some(&last) = wanted.iter().max() else { return Ok(Some(Vec::new())) };
        let mut lift = Lift::new(self.ring.field(), seed, self.budget)?;
        lift.set_parallel(trace.cost_up_to(last) >= PARALLEL_COST);
        let image = |lanes: &Lanes| self.replay(lanes, trace, wanted);
        let numerators = |candidate: Candidate<'_, (), F::Element>| {
            Ok(Some(candidate.lists.into_iter().map(|list| list.numerators).collect()))
        };
        match lift.run(guarantee, image, numerators) {
            // No other prime could follow the trace.
            Err(error) if error.kind() == ErrorKind::Internal => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The `wanted` slots modulo those primes that divide no coefficient of a generator.
    fn replay(&self, lanes: &Lanes, trace: &Trace, wanted: &[Slot]) -> Result<Option<Image<()>>> {
        let (inputs, last) = (self.images(lanes)?, wanted.iter().copied().max().unwrap_or(0));
        if !inputs.iter().flatten().all(|c| lanes.require_nonzero(c)) {
            return Ok(None);
        }
        let Some(mut slots) = trace.replay(lanes, inputs, last, self.budget)? else { return Ok(None) };
        let lists = wanted.iter().map(|&slot| std::mem::take(&mut slots[slot])).collect();
        Ok(Some(Image { shape: (), lists }))
    }

    /// The coefficients with a proof, or `None` if a prime was unlucky.
    fn prove(&self, seed: u64, learned: &Learned, trace: &mut Trace) -> Result<Option<Lists<F>>> {
        let inputs = Problem::first_slots(self.ring.field(), self.coefficients.iter().cloned());
        let propose = |trace: &Trace, wanted: &[Slot]| self.lift(seed, trace, wanted, Guarantee::Probable);
        proof::prove(self.ring, &self.problem.generators, inputs, learned, trace, &propose, self.budget)
    }

    fn polynomial(
        &self,
        mut coefficients: Vec<F::Element>,
        Shape { mut exponents, .. }: Shape,
    ) -> Result<Polynomial<F>> {
        let (field, Problem { width, eliminated, .. }) = (self.ring.field(), &self.problem);
        self.budget.spend(coefficients.iter().map(|c| 4 * field.weight(c)).sum())?;
        if *eliminated > 0 || coefficients.iter().any(|c| field.is_zero(c)) {
            let terms = exponents.chunks(*width).zip(&coefficients).filter(|(_, c)| !field.is_zero(c));
            exponents = terms.flat_map(|(monomial, _)| &monomial[*eliminated..]).copied().collect();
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
        let lanes = Lift::<_, ()>::new(ring.field(), 0, &budget).unwrap().next_lanes().unwrap();
        let parse = |text: &str| ring.parse(&text.replace('P', &lanes.field(0).characteristic().to_string()));
        let job = Job::new(&ring, generators.map(|text| parse(text).unwrap()).into(), None, &ring, &budget);
        let (learned, mut trace) = job.learn(&lanes).unwrap().unwrap();
        let wanted: Vec<Slot> = learned.basis.iter().map(|shape| shape.slot).collect();
        let lifted = job.lift(1, &trace, &wanted, Guarantee::Probable).unwrap();
        [lifted.is_some(), job.prove(1, &learned, &mut trace).unwrap().is_some()]
    }

    #[test]
    fn nothing_is_learned_from_a_prime_that_divides_a_coefficient() {
        let (ring, budget) = (Ring::rational(["x", "y"]).unwrap(), Budget::default());
        let lanes = Lift::<_, ()>::new(ring.field(), 0, &budget).unwrap().next_lanes().unwrap();
        let generator = ring.parse(&format!("{}*x + y", lanes.field(0).characteristic())).unwrap();
        assert!(Job::new(&ring, vec![generator], None, &ring, &budget).learn(&lanes).unwrap().is_none());
    }

    #[test]
    fn nothing_is_lifted_from_a_prime_that_divides_a_coefficient() {
        let (ring, budget) = (Ring::rational(["x", "y"]).unwrap(), Budget::default());
        let [learning, lifting] =
            [0, 1].map(|seed| Lift::<_, ()>::new(ring.field(), seed, &budget).unwrap().next_lanes().unwrap());
        let generator = ring.parse(&format!("x + {}*y", lifting.field(2).characteristic())).unwrap();
        let job = Job::new(&ring, vec![generator], None, &ring, &budget);
        let (learned, trace) = job.learn(&learning).unwrap().unwrap();
        assert!(job.replay(&lifting, &trace, &[learned.basis[0].slot]).unwrap().is_some());
        assert!(lifting.live().eq([0, 1, 3, 4, 5, 6, 7]));
    }

    /// Buchberger's criterion cannot see a wrong row that the basis does not keep.
    #[test]
    fn a_wrong_row_on_the_way_to_a_large_basis_is_refused() {
        let (names, budget) = (["a", "b", "c", "d", "e", "f"], Budget::default());
        let ring = Ring::rational(names).unwrap();
        let run = |start: usize, length| {
            (start..start + length).map(|i| names[i % 6]).collect::<Vec<_>>().join("*")
        };
        let sums = (1..6).map(|length| (0..6).map(|start| run(start, length)).collect::<Vec<_>>().join("+"));
        let cyclic = sums.chain([run(0, 6) + "-1"]).map(|text| ring.parse(&text).unwrap()).collect();
        let job = Job::new(&ring, cyclic, None, &ring, &budget);
        let is_proved = |error: i32| {
            let lanes = Lift::<_, ()>::new(ring.field(), 0, &budget).unwrap().next_lanes().unwrap();
            let (learned, mut trace) = job.learn(&lanes).unwrap().unwrap();
            let propose = |trace: &Trace, wanted: &[Slot]| {
                let mut lists = job.lift(1, trace, wanted, Guarantee::Probable)?.unwrap();
                let dropped =
                    wanted.iter().position(|&slot| learned.basis.iter().all(|kept| kept.slot != slot));
                lists[dropped.unwrap()][1] += luroth_arith::Rational::from(error);
                Ok(Some(lists))
            };
            let inputs = Problem::first_slots(ring.field(), job.coefficients.iter().cloned());
            proof::prove(&ring, &job.problem.generators, inputs, &learned, &mut trace, &propose, &budget)
                .unwrap()
                .is_some()
        };
        assert_eq!([0, 1].map(is_proved), [true, false]);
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
