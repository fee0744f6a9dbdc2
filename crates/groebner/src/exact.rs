//! Row operations over the coefficient field itself, for normal forms and proofs.

use luroth_arith::internal::{Reservation, common_denominator, map_tasks};
use luroth_arith::{Arithmetic, Budget, Error, ErrorKind, Field, Natural, Rational, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

use crate::f4::{Basis, Builder, Matrix, Row, Trace, UNLIMITED};

/// Entries times targets from which testing them is worth sharing among threads.
pub(crate) const PARALLEL_WORK: usize = 100_000;

/// The coefficients of some polynomials.
pub(crate) type Lists<F> = Vec<Vec<<F as Arithmetic>::Element>>;

/// A dense row that is kept free of fractions, since these would cost a gcd for each entry.
struct Accumulator<'a, F: Field> {
    field: &'a F,
    budget: &'a Budget,
    dense: Vec<F::Element>,
    /// The columns that may be nonzero, each once.
    touched: Vec<u32>,
    is_touched: Vec<bool>,
    /// What the row has been multiplied by since it was loaded.
    scale: Natural,
    reserved_words: usize,
    memory: Reservation,
}

impl<'a, F: Field> Accumulator<'a, F> {
    fn new(field: &'a F, width: usize, budget: &'a Budget) -> Result<Self> {
        let memory = budget.reserve::<u64>(width.saturating_mul(1 + field.weight(&field.zero())))?;
        let zero = |_| budget.spend(8).map(|()| field.zero());
        Ok(Self {
            field,
            budget,
            dense: (0..width).map(zero).try_vec()?,
            touched: Vec::new(),
            is_touched: vec![false; width],
            scale: Natural::from(1u32),
            reserved_words: 0,
            memory,
        })
    }

    fn entry(&mut self, column: u32) -> &mut F::Element {
        if !std::mem::replace(&mut self.is_touched[column as usize], true) {
            self.touched.push(column);
        }
        &mut self.dense[column as usize]
    }

    fn take(&mut self, column: u32) -> F::Element {
        std::mem::replace(&mut self.dense[column as usize], self.field.zero())
    }

    /// Starts on a new row. The last one must have been taken out.
    fn load(&mut self, columns: &[u32], values: &[F::Element]) {
        debug_assert!(self.touched.is_empty() && columns.len() == values.len());
        self.scale = Natural::from(1u32);
        columns.iter().zip(values).for_each(|(&column, value)| *self.entry(column) = value.clone());
    }

    fn is_zero(&mut self) -> bool {
        self.forget_zeros();
        self.touched.is_empty()
    }

    fn forget_zeros(&mut self) {
        self.touched.retain(|&column| {
            self.is_touched[column as usize] = !self.field.is_zero(&self.dense[column as usize]);
            self.is_touched[column as usize]
        });
    }

    /// Clears the first column of a pivot row.
    fn eliminate(&mut self, columns: &[u32], values: &[F::Element]) -> Result<()> {
        let (field, entry) = (self.field, self.take(columns[0]));
        let mut factor = field.neg(&quotient(field, &entry, &values[0])?);
        let denominator = common_denominator(field, [&factor]);
        if denominator != 1u32 {
            self.forget_zeros();
            let multiplier = integer(field, &denominator);
            for &column in &self.touched {
                let entry = &mut self.dense[column as usize];
                self.budget.spend(field.weight(entry).saturating_mul(field.weight(&multiplier)))?;
                *entry = field.mul(entry, &multiplier);
            }
            factor = field.mul(&factor, &multiplier);
            self.scale *= denominator;
        }
        let words = field.weight(&factor);
        let held = (words + field.weight(&values[0])).saturating_mul(self.touched.len() + columns.len());
        self.memory.grow::<u64>(held.saturating_sub(self.reserved_words))?;
        self.reserved_words = self.reserved_words.max(held);
        for (&column, value) in columns.iter().zip(values).skip(1) {
            self.budget.spend(words.saturating_mul(field.weight(value)))?;
            field.add_product(self.entry(column), &factor, value);
        }
        Ok(())
    }

    /// Loads a target and clears all columns that have pivots.
    fn reduce<'v>(
        &mut self,
        matrix: &Matrix,
        target: u32,
        slots: impl Fn(usize) -> &'v [F::Element],
    ) -> Result<()> {
        let Row { slot, columns } = &matrix.rows[target as usize];
        self.load(columns, slots(*slot));
        self.budget.spend(matrix.pivots.len())?;
        for (column, &pivot) in matrix.pivots.iter().enumerate() {
            if self.is_touched[column]
                && !self.field.is_zero(&self.dense[column])
                && let Some(Row { slot, columns }) = matrix.rows.get(pivot as usize)
            {
                self.eliminate(columns, slots(*slot))?;
                // Long chains of sparse pivots would otherwise leave a long list of zeros.
                if self.touched.len() > 64 && column % 64 == 0 {
                    self.forget_zeros();
                }
            }
        }
        Ok(())
    }
}

fn quotient<F: Field>(field: &F, a: &F::Element, b: &F::Element) -> Result<F::Element> {
    field.div(a, b).ok_or_else(|| Error::new(ErrorKind::Internal, "a pivot is zero"))
}

fn integer<F: Field>(field: &F, n: &Natural) -> F::Element {
    field
        .with_coordinates(std::iter::once(Rational::from(n)).chain(std::iter::repeat_with(Rational::default)))
}

/// The remainder of `f` on division by a reduced `basis` that has no constant.
pub(crate) fn normal_form<F: Field>(
    f: &Polynomial<F>,
    basis: &[Polynomial<F>],
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let (ring, field) = (f.ring(), f.field());
    let Some((lead, _)) = f.leading_term() else { return Ok(f.clone()) };
    let basis = &basis[..basis.partition_point(|g| ring.order().compare(g.monomial(0), lead).is_le())];
    if basis.is_empty() {
        return Ok(f.clone());
    }
    let mut divisors = Basis::new(lead.len(), ring.order(), budget)?;
    for (slot, g) in basis.iter().enumerate() {
        let member = divisors.add(slot, g.monomials())?;
        divisors.activate(member)?;
    }
    let member = divisors.add(basis.len(), f.monomials())?;
    let mut builder = Builder::new(&divisors, UNLIMITED)?;
    builder.target(member, lead)?;
    let matrix = builder.finish()?;

    let mut row = Accumulator::new(field, matrix.pivots.len(), budget)?;
    row.reduce(&matrix, matrix.targets[0], |slot| basis.get(slot).unwrap_or(f).coefficients())?;
    row.forget_zeros();
    let (mut columns, scale) = (std::mem::take(&mut row.touched), integer(field, &row.scale));
    columns.sort_unstable();
    let unscale = |&column: &u32| {
        let entry = row.take(column);
        budget.spend((4 * field.weight(&entry)).saturating_pow(2))?;
        quotient(field, &entry, &scale)
    };
    let coefficients = columns.iter().map(unscale).try_vec()?;
    let exponents = columns.iter().flat_map(|&column| matrix.monomial(column)).copied().collect();
    Ok(Polynomial::from_sorted(ring, exponents, coefficients))
}

/// Whether all targets reduce to zero.
pub(crate) fn targets_vanish<F: Field>(
    field: &F,
    matrix: &Matrix,
    slots: &[Vec<F::Element>],
    budget: &Budget,
) -> Result<bool> {
    let vanish = |targets: &[u32]| {
        let mut row = Accumulator::new(field, matrix.pivots.len(), budget)?;
        for &target in targets {
            row.reduce(matrix, target, |slot| &slots[slot])?;
            if !row.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    };
    if matrix.entries.saturating_mul(matrix.targets.len()) < PARALLEL_WORK {
        return vanish(&matrix.targets);
    }
    let chunks: Vec<&[u32]> = matrix.targets.chunks(matrix.targets.len().div_ceil(64)).collect();
    Ok(!map_tasks(chunks.len(), true, |index| vanish(chunks[index]))?.contains(&false))
}

/// Repeats a trace over the field of `ring`, from the first slots up to `last_slot`, so that each is
/// a member of the ideal by construction. Gives `None` if a step does not come out as it was traced.
pub(crate) fn replay<F: Field>(
    ring: &Ring<F>,
    trace: &Trace,
    mut slots: Lists<F>,
    last_slot: usize,
    budget: &Budget,
) -> Result<Option<Lists<F>>> {
    let (field, line) = (ring.field(), ring.with_variables(&ring.variables()[..1])?);
    let width = trace.rounds.iter().map(|round| round.width).max().unwrap_or(0);
    let (mut row, mut memory) = (Accumulator::new(field, width, budget)?, budget.reserve::<u8>(0)?);
    slots.resize(trace.slot_count.max(slots.len()), Vec::new());
    for round in &trace.rounds {
        for step in &round.steps {
            let (source, result) = (&round.rows[step.source as usize], &round.rows[step.result as usize]);
            if result.slot > last_slot {
                return Ok(Some(slots));
            }
            row.load(&source.columns, &slots[source.slot]);
            for Row { slot, columns } in step.uses.iter().map(|&pivot| &round.rows[pivot as usize]) {
                row.eliminate(columns, &slots[*slot])?;
            }
            let values: Vec<_> = result.columns.iter().map(|&column| row.take(column)).collect();
            if !row.is_zero() || values.iter().any(|value| field.is_zero(value)) {
                return Ok(None);
            }
            let words: usize = values.iter().map(|value| field.weight(value)).sum();
            budget.spend(words.saturating_mul(field.weight(&values[0])))?;
            memory.grow::<u64>(words)?;
            // A row is made primitive as the polynomial in one variable that has its entries.
            let powers = (0..values.len() as u32).rev().collect();
            (_, slots[result.slot]) =
                Polynomial::from_sorted(&line, powers, values).normalized().into_parts();
        }
    }
    Ok(Some(slots))
}
