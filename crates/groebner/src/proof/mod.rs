//! The proof that a basis which was learned modulo a prime is the one in characteristic 0.
//!
//! The first basis of the run is put into the ideal round by round, and Buchberger's criterion shows that it
//! misses nothing. A converted basis is lifted, and need only reduce to zero by the first: its standard
//! monomials have independent normal forms modulo the prime, and hence in characteristic 0, so that no member
//! of the ideal has another leading monomial.
//!
//! Small runs, and those over number fields, do these row operations exactly. Large ones over Q lift them.

mod membership;
mod multipliers;

use luroth_arith::internal::map_tasks;
use luroth_arith::{Budget, Field, Result};
use luroth_poly::Ring;
use luroth_poly::internal::methods::*;

use self::membership::{Ends, are_members};
use self::multipliers::Reduction;
use crate::exact::{self, Lists};
use crate::f4::{
    Basis, Builder, FirstBasis, Learned, Matrix, Origin, Pairs, Shape, Slot, Trace, UNLIMITED,
    add_s_polynomials,
};

/// Multiplications from which row operations are lifted rather than done exactly.
const LIFTED_WORK: usize = 100_000;

/// Targets times rows in one part of Buchberger's test, whose multipliers are in memory together.
const PART_SIZE: usize = 400_000;

/// Proposes the coefficients of some slots of a trace, or gives `None` if a prime was unlucky.
pub(crate) type Propose<'a, F> = &'a dyn Fn(&Trace, &[Slot]) -> Result<Option<Lists<F>>>;

/// The proved coefficients of the learned basis of `generators`, or `None` if a prime was unlucky.
///
/// `inputs` are the first slots over the field of `ring`.
pub(crate) fn prove<F: Field>(
    ring: &Ring<F>,
    generators: &[Shape],
    inputs: Lists<F>,
    Learned { basis, first, .. }: &Learned,
    trace: &mut Trace,
    propose: Propose<'_, F>,
    budget: &Budget,
) -> Result<Option<Lists<F>>> {
    let field = ring.field();
    let last_of_first = first.shapes.iter().fold(0, |last, shape| shape.slot.max(last));
    let needed = || generators.iter().chain(&first.shapes).chain(basis).map(|shape| shape.slot);
    let slots = if field.degree() == 1 && trace.cost_up_to(last_of_first) >= LIFTED_WORK {
        let rounds = trace.rounds_up_to(last_of_first).iter().map(Ends::of);
        let results: Vec<Slot> = rounds.flat_map(|ends| Vec::from_iter(ends.result_slots())).collect();
        trace.prune(needed().chain(results.iter().copied()), budget)?;
        lifted_members(field, trace, inputs, &results, propose, budget)?
    } else {
        trace.prune(needed(), budget)?;
        exact::replay(ring, trace, inputs, last_of_first, budget)?
    };
    let Some(mut slots) = slots else { return Ok(None) };

    let converted: Vec<&Shape> = basis.iter().filter(|shape| shape.slot > last_of_first).collect();
    let wanted: Vec<Slot> = converted.iter().map(|shape| shape.slot).collect();
    if !wanted.is_empty() && !fill(field, &mut slots, &wanted, propose(trace, &wanted)?) {
        return Ok(None);
    }
    let members: Vec<&Shape> = generators.iter().chain(converted).collect();
    let test = buchberger_test(ring.variables().len(), first, &members, budget)?;
    let holds = targets_vanish(field, &test, &slots, budget)?;
    Ok(holds.then(|| basis.iter().map(|shape| std::mem::take(&mut slots[shape.slot])).collect()))
}

/// The `inputs` and the `results` of the first rounds in their slots, if those are members of the ideal.
fn lifted_members<F: Field>(
    field: &F,
    trace: &Trace,
    mut slots: Lists<F>,
    results: &[Slot],
    propose: Propose<'_, F>,
    budget: &Budget,
) -> Result<Option<Lists<F>>> {
    slots.resize(trace.slot_count.max(slots.len()), Vec::new());
    let last = results.iter().copied().max().unwrap_or(0);
    let rounds: Vec<Ends<'_>> = trace.rounds_up_to(last).iter().map(Ends::of).collect();
    let holds = fill(field, &mut slots, results, propose(trace, results)?)
        && are_members(field, &rounds, &slots, budget)?;
    Ok(holds.then_some(slots))
}

/// Puts proposed lists into the `wanted` slots, and says whether each has a leading term.
fn fill<F: Field>(field: &F, slots: &mut Lists<F>, wanted: &[Slot], proposed: Option<Lists<F>>) -> bool {
    wanted.iter().zip(proposed.unwrap_or_default()).for_each(|(&slot, list)| slots[slot] = list);
    wanted.iter().all(|&slot| slots[slot].first().is_some_and(|leading| !field.is_zero(leading)))
}

fn targets_vanish<F: Field>(field: &F, test: &Matrix, slots: &Lists<F>, budget: &Budget) -> Result<bool> {
    if field.degree() > 1 || test.entries.saturating_mul(test.targets.len()) < 10 * LIFTED_WORK {
        return exact::targets_vanish(field, test, slots, budget);
    }
    let count = test.targets.len();
    let parts: Vec<&[u32]> =
        test.targets.chunks((PART_SIZE / test.rows.len()).clamp(16, count.div_ceil(4).max(16))).collect();
    let vanish = |index: usize| {
        let reduction = Reduction { rows: &test.rows, pivots: &test.pivots, targets: parts[index] };
        Ok(reduction.multipliers(field, slots, budget)?.is_some())
    };
    Ok(!map_tasks(parts.len(), true, vanish)?.contains(&false))
}

/// The matrix whose targets all reduce to zero exactly if `candidate` is a Gröbner basis of an ideal
/// that holds `members`.
fn buchberger_test(
    width: usize,
    candidate: &FirstBasis,
    members: &[&Shape],
    budget: &Budget,
) -> Result<Matrix> {
    let (mut basis, weights) = (Basis::new(width, &candidate.order, budget)?, vec![1; width]);
    let mut pairs = Pairs::new(&basis, &weights)?;
    for shape in &candidate.shapes {
        let member = basis.add_shape(shape)?;
        match candidate.origin {
            Origin::Given => basis.activate(member)?,
            Origin::Completed => drop(pairs.insert(&mut basis, member)?),
        }
    }
    let members = members.iter().map(|shape| basis.add_shape(shape)).try_vec()?;
    let mut builder = Builder::new(&basis, UNLIMITED)?;
    add_s_polynomials(&pairs.take_up_to(u64::MAX), &basis, &mut builder)?;
    members.into_iter().try_for_each(|member| builder.whole_target(member))?;
    builder.finish()
}

#[cfg(test)]
mod tests {
    use luroth_arith::{PrimeField, Rational, Rationals};
    use luroth_poly::internal::methods::*;
    use luroth_poly::{MonomialOrder, Polynomial};

    use super::*;
    use crate::GroebnerBasis;
    use crate::f4::{Problem, Tracing};

    const PRIME: u64 = 32003;

    fn parsed(ring: &Ring, texts: &[&str]) -> Vec<Polynomial> {
        texts.iter().map(|text| ring.parse(&text.replace('P', &PRIME.to_string())).unwrap()).collect()
    }

    /// Katsura's system, with 32 solutions.
    fn katsura(order: MonomialOrder) -> Vec<Polynomial> {
        let ring = Ring::new(Rationals, ["a", "b", "c", "d", "e", "f"], order).unwrap();
        let texts = [
            "a + 2*(b + c + d + e + f) - 1",
            "a^2 + 2*(b^2 + c^2 + d^2 + e^2 + f^2) - a",
            "2*(a*b + b*c + c*d + d*e + e*f) - b",
            "b^2 + 2*(a*c + b*d + c*e + d*f) - c",
            "2*(b*c + a*d + b*e + c*f) - d",
            "c^2 + 2*(b*d + a*e + b*f) - e",
        ];
        parsed(&ring, &texts)
    }

    fn shapes(polynomials: &[Polynomial], first_slot: usize) -> Vec<Shape> {
        let shape = |(f, slot): (&Polynomial, _)| Shape {
            slot,
            exponents: f.monomials().flatten().copied().collect(),
        };
        polynomials.iter().zip(first_slot..).map(shape).collect()
    }

    fn lists(polynomials: &[Polynomial]) -> Lists<Rationals> {
        polynomials.iter().map(|f| f.coefficients().to_vec()).collect()
    }

    fn basis_of(generators: &[Polynomial]) -> Vec<Polynomial> {
        GroebnerBasis::new(generators[0].ring(), generators).unwrap().polynomials().to_vec()
    }

    /// Learns modulo the prime, and proves with `lifted` for the coefficients of a converted basis.
    fn proved(generators: &[Polynomial], lifted: Option<Lists<Rationals>>) -> Option<Lists<Rationals>> {
        let (ring, field, budget) =
            (generators[0].ring(), PrimeField::new(PRIME).unwrap(), Budget::default());
        let (width, order) = (ring.variables().len(), ring.order());
        let problem =
            Problem { width, order, eliminated: 0, generators: shapes(generators, 1), known_order: None };
        let residues =
            lists(generators).into_iter().map(|list| list.iter().map(|c| field.reduce(c).unwrap()).collect());
        let mut learned =
            problem.run(field, Problem::first_slots(&field, residues), Tracing::On, &budget).unwrap();
        let (mut trace, inputs) =
            (learned.trace.take().unwrap(), Problem::first_slots(&Rationals, lists(generators)));
        prove(ring, &problem.generators, inputs, &learned, &mut trace, &|_, _| Ok(lifted.clone()), &budget)
            .unwrap()
    }

    /// Whether `candidate` passes as a basis of an ideal that holds `members`, and the work of that test.
    fn passes(candidate: &[Polynomial], members: &[Polynomial]) -> (bool, usize) {
        let (ring, budget) = (candidate[0].ring(), Budget::default());
        let first = FirstBasis {
            order: ring.order().clone(),
            shapes: shapes(candidate, 0),
            origin: Origin::Completed,
        };
        let member_shapes = shapes(members, candidate.len());
        let test = buchberger_test(ring.variables().len(), &first, &Vec::from_iter(&member_shapes), &budget)
            .unwrap();
        let slots = lists(&[candidate, members].concat());
        let verdict = exact::targets_vanish(&Rationals, &test, &slots, &budget).unwrap();
        let reduction = Reduction { rows: &test.rows, pivots: &test.pivots, targets: &test.targets };
        assert_eq!(reduction.multipliers(&Rationals, &slots, &budget).unwrap().is_some(), verdict);
        (verdict, test.entries * test.targets.len())
    }

    #[test]
    fn what_the_prime_hides_is_refused() {
        let ring = Ring::rational(["x", "y"]).unwrap();
        let is_proved = |texts: &[&str]| proved(&parsed(&ring, texts), None).is_some();
        assert!(is_proved(&["x + y + 1", "x + (2 + P)*y + 3"]));
        // A term, a generator and an S-polynomial that vanish modulo the prime alone.
        assert!(!is_proved(&["x + y + 1", "x + 2*y + 1 + P"]));
        assert!(!is_proved(&["x + y", "x + (1 + P)*y"]));
        assert!(is_proved(&["x*y - y", "x^2 - 1"]) && !is_proved(&["x*y - y", "x^2 - 1 - P"]));
    }

    #[test]
    fn a_replay_must_come_out_as_it_was_traced() {
        let (ring, field, budget) =
            (Ring::rational(["x", "y", "z"]).unwrap(), PrimeField::new(PRIME).unwrap(), Budget::default());
        let generators = shapes(&parsed(&ring, &["x + y + z + 1"; 2]), 1);
        let problem = Problem { width: 3, order: ring.order(), eliminated: 0, generators, known_order: None };
        let residues = Problem::first_slots(&field, [vec![1, 1, 1, 1], vec![1, 2, 1, 3]]);
        let trace = problem.run(field, residues, Tracing::On, &budget).unwrap().trace.unwrap();
        let follows = |second: [i32; 4]| {
            let inputs = Problem::first_slots(
                &Rationals,
                [[1; 4], second].map(|list| list.map(Rational::from).into()),
            );
            exact::replay(&ring, &trace, inputs, usize::MAX, &budget).unwrap().is_some()
        };
        assert!(follows([1, 5, 1, 7]));
        assert!(!follows([1, 5, 2, 7]), "a term is left that the trace lacks");
        assert!(!follows([1, 5, 1, 1]), "a term of the trace vanishes");
    }

    #[test]
    fn a_large_basis_must_pass_each_part_of_the_criterion() {
        let generators = katsura(MonomialOrder::Grevlex);
        let (basis, one) = (basis_of(&generators), generators[0].ring().one());
        let (holds, work) = passes(&basis, &generators);
        assert!(holds && work >= exact::PARALLEL_WORK, "{work}");
        // Only the last of all targets shows this.
        let outsider = (&generators[1] + &one).unwrap();
        assert!(!passes(&basis, &[&generators[..], &[outsider]].concat()).0);
        // Only S-polynomials show these.
        assert!(!passes(&basis[..basis.len() - 1], &generators).0);
        for index in [1, basis.len() / 2, basis.len() - 1] {
            let mut wrong = basis.clone();
            wrong[index] = (&wrong[index] + &one).unwrap();
            assert!(!passes(&wrong, &[]).0, "{index}");
        }
    }

    #[test]
    fn a_converted_basis_must_lie_in_the_ideal() {
        let generators = katsura(MonomialOrder::Lex);
        let right = lists(&basis_of(&generators));
        assert_eq!(proved(&generators, None), None);
        assert_eq!(proved(&generators, Some(right.clone())).as_ref(), Some(&right));
        let [mut congruent, mut vanished] = [right.clone(), right];
        congruent[3][5] += Rational::from(PRIME);
        vanished[0].fill(0.into());
        assert_eq!([congruent, vanished].map(|wrong| proved(&generators, Some(wrong))), [None, None]);
    }
}
