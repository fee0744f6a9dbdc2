//! The useful row operations of one run, to be repeated with other coefficients (Traverso, "Gröbner
//! trace algorithms").

use luroth_arith::internal::{Lanes, Packed, Reservation};
use luroth_arith::{Arithmetic, Budget, Result};
use luroth_poly::internal::methods::*;

use super::basis::Slot;
use super::matrix::{Matrix, NONE, Row};

/// The row `source`, less multiples of the rows `uses`, is a multiple of the row `result`.
pub(crate) struct Step {
    pub(crate) source: u32,
    pub(crate) uses: Vec<u32>,
    pub(crate) result: u32,
}

/// The steps within one matrix.
pub(crate) struct Round {
    pub(crate) width: usize,
    pub(crate) rows: Vec<Row>,
    pub(crate) steps: Vec<Step>,
    /// The slots that no later round reads.
    pub(crate) released: Vec<Slot>,
}

pub(crate) struct Trace {
    pub(crate) rounds: Vec<Round>,
    pub(crate) slot_count: usize,
    memory: Reservation,
}

impl Step {
    fn read(&self) -> impl Iterator<Item = usize> {
        self.uses.iter().chain([&self.source]).map(|&row| row as usize)
    }
}

impl Round {
    /// The monic result of one step, unless it has other terms than were traced. `dense` is zero before, and
    /// after a success.
    fn replay(
        &self,
        step: &Step,
        lanes: &Lanes,
        slots: &[Vec<Packed>],
        dense: &mut [Packed],
        budget: &Budget,
    ) -> Result<Option<Vec<Packed>>> {
        let (source, result) = (&self.rows[step.source as usize], &self.rows[step.result as usize]);
        source.columns.iter().zip(&slots[source.slot]).for_each(|(&at, value)| dense[at as usize] = *value);
        for Row { slot, columns } in step.uses.iter().map(|&row| &self.rows[row as usize]) {
            budget.spend(4 * columns.len())?;
            let factor = std::mem::replace(&mut dense[columns[0] as usize], Packed::ZERO);
            lanes.add_scaled_at(dense, &columns[1..], &lanes.neg(&factor), &slots[*slot][1..]);
        }
        budget.spend(256 + 8 * result.columns.len())?;
        let take = |&at: &u32| std::mem::replace(&mut dense[at as usize], Packed::ZERO);
        let mut values: Vec<Packed> = result.columns.iter().map(take).collect();
        let is_clear = self.is_clear_after(step, lanes, dense);
        let Some(inverse) = lanes.inverse(&values[0]).filter(|_| is_clear) else { return Ok(None) };
        lanes.scale(&mut values, &inverse);
        Ok(Some(values))
    }

    /// Whether `dense` is zero. Only the columns of the rows of `step` can be otherwise, and they may be
    /// fewer.
    fn is_clear_after(&self, step: &Step, lanes: &Lanes, dense: &[Packed]) -> bool {
        let touched = || step.read().map(|row| &self.rows[row].columns);
        if touched().map(Vec::len).sum::<usize>() < self.width {
            touched().flatten().all(|&at| lanes.is_zero(&dense[at as usize]))
        } else {
            dense[..self.width].iter().all(|value| lanes.is_zero(value))
        }
    }

    /// Empties the rows that no step mentions.
    fn drop_unused_rows(&mut self) {
        let mut is_used = vec![false; self.rows.len()];
        for step in &self.steps {
            step.read().chain([step.result as usize]).for_each(|row| is_used[row] = true);
        }
        self.rows
            .iter_mut()
            .zip(is_used)
            .filter(|(_, is_used)| !is_used)
            .for_each(|(row, _)| *row = Row::default());
    }

    /// Closes the gaps between the columns, so that a dense row stays in the cache.
    fn drop_unused_columns(&mut self, budget: &Budget) -> Result<()> {
        let mut renumbered = vec![NONE; self.width];
        for row in &self.rows {
            budget.spend(row.columns.len())?;
            row.columns.iter().for_each(|&column| renumbered[column as usize] = 0);
        }
        self.width = 0;
        for column in renumbered.iter_mut().filter(|column| **column != NONE) {
            *column = self.width as u32;
            self.width += 1;
        }
        self.rows.iter_mut().try_for_each(|row| {
            row.columns.iter_mut().for_each(|column| *column = renumbered[*column as usize]);
            budget.spend(row.columns.len())
        })
    }
}

impl Trace {
    pub(crate) fn new(budget: &Budget) -> Result<Self> {
        Ok(Self { rounds: Vec::new(), slot_count: 0, memory: budget.reserve::<u8>(0)? })
    }

    pub(crate) fn push(&mut self, matrix: Matrix, steps: Vec<Step>) -> Result<()> {
        if steps.is_empty() {
            return Ok(());
        }
        drop(matrix.memory);
        let mut round = Round { width: matrix.pivots.len(), rows: matrix.rows, steps, released: Vec::new() };
        round.drop_unused_rows();
        let entries = round.rows.iter().map(|row| 8 + row.columns.len());
        self.memory.grow::<u32>(entries.chain(round.steps.iter().map(|step| step.uses.len())).sum())?;
        self.slot_count = round.rows.iter().fold(self.slot_count, |count, row| count.max(row.slot + 1));
        self.rounds.push(round);
        Ok(())
    }

    /// Keeps only the steps that lead to the `wanted` slots.
    pub(crate) fn prune(&mut self, wanted: impl Iterator<Item = Slot>, budget: &Budget) -> Result<()> {
        let mut is_needed = vec![false; self.slot_count];
        wanted.for_each(|slot| is_needed[slot] = true);
        for round in self.rounds.iter_mut().rev() {
            for step in std::mem::take(&mut round.steps).into_iter().rev() {
                budget.spend(step.uses.len())?;
                if is_needed[round.rows[step.result as usize].slot] {
                    let read = step.read().map(|row| round.rows[row].slot);
                    round
                        .released
                        .extend(read.filter(|&slot| !std::mem::replace(&mut is_needed[slot], true)));
                    round.steps.push(step);
                }
            }
            round.steps.reverse();
            round.drop_unused_rows();
            round.drop_unused_columns(budget)?;
        }
        self.rounds.retain(|round| !round.steps.is_empty());
        Ok(())
    }

    /// The rounds that fill the slots up to `last`.
    pub(crate) fn rounds_up_to(&self, last: Slot) -> &[Round] {
        &self.rounds
            [..self.rounds.partition_point(|round| round.rows[round.steps[0].result as usize].slot <= last)]
    }

    /// About how many multiplications their replay takes.
    pub(crate) fn cost_up_to(&self, last: Slot) -> usize {
        let of_round = |round: &Round| {
            round
                .steps
                .iter()
                .flat_map(Step::read)
                .map(|row| round.rows[row].columns.len() + 8)
                .sum::<usize>()
        };
        self.rounds_up_to(last).iter().map(of_round).sum()
    }

    /// Repeats the steps modulo eight primes, from the first slots up to `last`. Gives `None` if terms
    /// turn up that the traced run did not have, which shows that its prime was unlucky.
    pub(crate) fn replay(
        &self,
        lanes: &Lanes,
        mut slots: Vec<Vec<Packed>>,
        last: Slot,
        budget: &Budget,
    ) -> Result<Option<Vec<Vec<Packed>>>> {
        let width = self.rounds.iter().map(|round| round.width).max().unwrap_or(0);
        let _dense_memory = budget.reserve::<Packed>(width)?;
        let (mut dense, mut memory) = (vec![Packed::ZERO; width], budget.reserve::<u8>(0)?);
        let mut freed = 0;
        slots.resize(self.slot_count.max(slots.len()), Vec::new());
        for round in self.rounds_up_to(last) {
            for step in &round.steps {
                let result = &round.rows[step.result as usize];
                memory.grow::<Packed>(result.columns.len().saturating_sub(freed))?;
                freed = freed.saturating_sub(result.columns.len());
                let Some(values) = round.replay(step, lanes, &slots, &mut dense, budget)? else {
                    return Ok(None);
                };
                slots[result.slot] = values;
            }
            freed += round.released.iter().map(|&slot| std::mem::take(&mut slots[slot]).len()).sum::<usize>();
        }
        Ok(Some(slots))
    }
}
