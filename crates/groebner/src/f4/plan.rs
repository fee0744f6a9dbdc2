//! Which algorithms lead from generators to a reduced basis in a given order, modulo one prime.
//!
//! F4 is at its best in an order that goes by degree. In lex and block orders it can wander through
//! huge degrees, so there it gets only a short try. After that the grevlex basis comes first, and
//! is converted: by linear algebra if the ideal has finitely many zeros, and otherwise by F4 on its
//! homogenization, degree by degree, guided by the Hilbert series.

use luroth_arith::{Arithmetic, Budget, ErrorKind, PrimeField, Result};
use luroth_poly::MonomialOrder;
use luroth_poly::internal::methods::*;

use super::basis::{Basis, Shape};
use super::completion::Completion;
use super::echelon::{Run, Tracing};
use super::fglm::staircase;
use super::matrix::UNLIMITED;
use super::trace::Trace;
use crate::exponents::degree;
use crate::hilbert::Numerator;

/// The matrix entries that the direct try may take: some hundreds of microseconds.
const SHORT_TRY: usize = 10_000;

/// The most standard monomials for which dense linear algebra changes the order.
const LARGEST_STAIRCASE: usize = 1 << 13;

/// What is asked for, without the coefficients.
pub(crate) struct Problem<'a> {
    pub(crate) width: usize,
    pub(crate) order: &'a MonomialOrder,
    /// Only elements without this many first variables are wanted. The order eliminates them.
    pub(crate) eliminated: usize,
    /// Not constant, and in the slots from 1 on.
    pub(crate) generators: Vec<Shape>,
    /// An order in which they are a reduced basis, and their terms fall.
    pub(crate) known_order: Option<&'a MonomialOrder>,
}

/// What a run modulo one prime has learned about the basis over any field.
pub(crate) struct Learned {
    /// The wanted part of the reduced basis, by rising leading monomial.
    pub(crate) basis: Vec<Shape>,
    pub(crate) slots: Vec<Vec<u64>>,
    pub(crate) trace: Option<Trace>,
    /// The entries of all matrices: a measure of the work that is the same on every machine.
    pub(crate) entries: usize,
    pub(crate) first: FirstBasis,
}

/// The first complete basis of a run. Later steps read only its slots.
pub(crate) struct FirstBasis {
    pub(crate) order: MonomialOrder,
    pub(crate) shapes: Vec<Shape>,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy)]
pub(crate) enum Origin {
    /// The generators were known to be a basis.
    Given,
    /// F4 completed them, so the result is known to be a basis only modulo the prime.
    Completed,
}

impl Problem<'_> {
    /// The first slots of a run over any field.
    pub(crate) fn first_slots<A: Arithmetic>(
        field: &A,
        generators: impl IntoIterator<Item = Vec<A::Element>>,
    ) -> Vec<Vec<A::Element>> {
        std::iter::once(vec![field.one(), field.integer(-1)]).chain(generators).collect()
    }

    /// Computes the basis from [`first_slots`](Self::first_slots) in which nothing is zero.
    pub(crate) fn run(
        &self,
        field: PrimeField,
        slots: Vec<Vec<u64>>,
        tracing: Tracing,
        budget: &Budget,
    ) -> Result<Learned> {
        debug_assert!(slots.iter().all(|list| !list.contains(&0)));
        let start = || Run::new(field, slots.clone(), tracing, budget);
        if self.has_coprime_leads() || (self.is_graded() && self.known_order.is_none()) {
            return self.directly(start()?, UNLIMITED);
        }
        if let Some(learned) = self.by_short_try(start()?)? {
            return Ok(learned);
        }
        if let Some(order) = self.known_order
            && let Some(learned) = self.by_conversion(start()?, order)?
        {
            return Ok(learned);
        }
        if self.is_graded() { self.directly(start()?, UNLIMITED) } else { self.through_grevlex(start()?) }
    }

    fn by_short_try(&self, run: Run<'_>) -> Result<Option<Learned>> {
        // Binomials stay binomials, so a detour through high degrees costs them little.
        let are_binomials = self.generators.iter().all(|g| g.exponents.len() <= 2 * self.width);
        match self.directly(run, if are_binomials { 20 * SHORT_TRY } else { SHORT_TRY }) {
            Err(error) if error.kind() == ErrorKind::TooLarge => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Converts the generators, which are a reduced basis in `order`, if either conversion applies.
    fn by_conversion(&self, mut run: Run<'_>, order: &MonomialOrder) -> Result<Option<Learned>> {
        let shapes = run.make_monic(&self.generators, self.width, order)?;
        let basis = match self.by_linear_algebra(&mut run, order, &shapes)? {
            Some(basis) => basis,
            None if *order == MonomialOrder::Grevlex && !self.is_graded() => {
                self.by_degree(&mut run, &shapes)?
            }
            None => return Ok(None),
        };
        Ok(Some(self.learned(run, FirstBasis { order: order.clone(), shapes, origin: Origin::Given }, basis)))
    }

    fn through_grevlex(&self, mut run: Run<'_>) -> Result<Learned> {
        let order = MonomialOrder::Grevlex;
        let shapes = self.reduced_basis(&mut run, &order, UNLIMITED)?;
        let basis = match self.by_linear_algebra(&mut run, &order, &shapes)? {
            Some(basis) => basis,
            None => self.by_degree(&mut run, &shapes)?,
        };
        Ok(self.learned(run, FirstBasis { order, shapes, origin: Origin::Completed }, basis))
    }

    fn is_graded(&self) -> bool {
        matches!(self.order, MonomialOrder::Grevlex | MonomialOrder::Weighted(_))
    }

    /// Whether the generators are a basis already, by Buchberger's first criterion.
    fn has_coprime_leads(&self) -> bool {
        let mut is_taken = vec![false; self.width];
        let leads = self.generators.iter().map(|g| g.exponents.chunks(self.width));
        let mut leads = leads.filter_map(|terms| terms.max_by(|a, b| self.order.compare(a, b)));
        leads.all(|lead| {
            lead.iter().zip(&mut is_taken).all(|(&e, taken)| e == 0 || !std::mem::replace(taken, true))
        })
    }

    fn directly(&self, mut run: Run<'_>, most_entries: usize) -> Result<Learned> {
        let basis = self.reduced_basis(&mut run, self.order, most_entries)?;
        // Only a proof reads the first basis, and that needs a trace.
        let shapes = if run.trace.is_some() { basis.clone() } else { Vec::new() };
        let first = FirstBasis { order: self.order.clone(), shapes, origin: Origin::Completed };
        Ok(self.learned(run, first, basis))
    }

    fn reduced_basis(
        &self,
        run: &mut Run<'_>,
        order: &MonomialOrder,
        most_entries: usize,
    ) -> Result<Vec<Shape>> {
        let weights =
            if let MonomialOrder::Weighted(weights) = order { weights } else { &vec![1; self.width] };
        let minimal = run.complete(&Completion { order, weights, most_entries }, &self.generators, None)?;
        run.interreduce(&minimal, most_entries)
    }

    /// Converts a reduced basis in `order`, if it leaves few standard monomials.
    fn by_linear_algebra(
        &self,
        run: &mut Run<'_>,
        order: &MonomialOrder,
        first: &[Shape],
    ) -> Result<Option<Vec<Shape>>> {
        let is_unit = is_free(&first[0].exponents, self.width);
        if is_unit {
            return Ok(Some(first.to_vec()));
        }
        let mut basis = Basis::new(self.width, order, run.budget)?;
        first
            .iter()
            .try_for_each(|shape| basis.add_shape(shape).and_then(|member| basis.activate(member)))?;
        let Some(staircase) = staircase(&basis, LARGEST_STAIRCASE)? else { return Ok(None) };
        run.change_order(basis, &staircase, self.order).map(Some)
    }

    /// Converts a grevlex basis. Homogenizing it gives a basis of the homogenized ideal, and setting the
    /// new variable to 1 in a basis of that, in an order that ranks it last, gives one of the ideal.
    fn by_degree(&self, run: &mut Run<'_>, first: &[Shape]) -> Result<Vec<Shape>> {
        let (width, budget, ones) = (self.width, run.budget, vec![1; self.width + 1]);
        let leads = first.iter().map(|shape| shape.exponents[..width].to_vec()).collect();
        let series = Numerator::of(leads, &ones[..width], budget)?;
        let forms = first.iter().map(|shape| homogenized(shape, width, budget)).try_vec()?;
        let order = MonomialOrder::Block(vec![(width, self.order.clone()), (1, MonomialOrder::Lex)]);
        let completion = Completion { order: &order, weights: &ones, most_entries: UNLIMITED };
        let complete = run.complete(&completion, &forms, Some(&series))?;

        let mut affine = Basis::new(width, self.order, budget)?;
        for lead in &complete.leads {
            let (member, monomial) =
                (&complete.members[lead.member as usize], complete.first_term(lead.member));
            if is_free(monomial, self.eliminated) && affine.divisor_of(&monomial[..width]).is_none() {
                let terms = member.terms.iter().map(|&term| &complete.monomials.get(term)[..width]);
                let member = affine.add(member.slot, terms)?;
                affine.activate(member)?;
            }
        }
        run.interreduce(&affine, UNLIMITED)
    }

    fn learned(&self, run: Run<'_>, first: FirstBasis, mut basis: Vec<Shape>) -> Learned {
        basis.retain(|shape| is_free(&shape.exponents, self.eliminated));
        Learned { basis, slots: run.slots, trace: run.trace, entries: run.entries, first }
    }
}

/// Whether the monomial at the start of `exponents` lacks the first `eliminated` variables.
fn is_free(exponents: &[u32], eliminated: usize) -> bool {
    exponents[..eliminated].iter().all(|&e| e == 0)
}

/// The form with one more variable, of a polynomial whose first term has its highest degree.
fn homogenized(shape: &Shape, width: usize, budget: &Budget) -> Result<Shape> {
    budget.spend(shape.exponents.len())?;
    let top = degree(&shape.exponents[..width]);
    let terms =
        shape.exponents.chunks(width).flat_map(|m| m.iter().copied().chain([(top - degree(m)) as u32]));
    Ok(Shape { slot: shape.slot, exponents: terms.collect() })
}
