//! That the lifted results of F4's rounds lie in the ideal.
//!
//! Repeating a round exactly passes through far longer numbers than it ends with. So the proof goes backwards: the rows that
//! the round started from reduce to zero by its results and by earlier members. If the multipliers of the results form an
//! invertible matrix, each result is a combination of members.

use luroth_arith::internal::{Echelon, Lift, Packed, map_tasks, seed_of};
use luroth_arith::{Budget, Field, Result};

use super::multipliers::Reduction;
use crate::f4::{NONE, Round, Slot};

/// The two ends of a round, without the rows that it makes on the way.
pub(super) struct Ends<'a> {
    round: &'a Round,
    sources: Vec<u32>,
    /// In rising order.
    results: Vec<u32>,
    pivots: Vec<u32>,
}

impl<'a> Ends<'a> {
    pub(super) fn of(round: &'a Round) -> Self {
        let (mut is_made, mut is_source) = (vec![false; round.rows.len()], vec![false; round.rows.len()]);
        for step in &round.steps {
            (is_made[step.result as usize], is_source[step.source as usize]) = (true, true);
        }
        let is_given = |&row: &u32| !is_made[row as usize];
        let sources = round.steps.iter().map(|step| step.source).filter(is_given).collect();
        let results: Vec<u32> =
            round.steps.iter().map(|step| step.result).filter(|&row| !is_source[row as usize]).collect();
        let mut pivots = vec![NONE; round.width];
        let given_pivots = round.steps.iter().flat_map(|step| step.uses.iter().copied()).filter(is_given);
        for row in given_pivots.chain(results.iter().copied()) {
            pivots[round.rows[row as usize].columns[0] as usize] = row;
        }
        Self { round, sources, results, pivots }
    }

    pub(super) fn result_slots(&self) -> impl Iterator<Item = Slot> {
        self.results.iter().map(|&row| self.round.rows[row as usize].slot)
    }

    fn gives_members<F: Field>(&self, field: &F, slots: &[Vec<F::Element>], budget: &Budget) -> Result<bool> {
        let reduction = Reduction { rows: &self.round.rows, pivots: &self.pivots, targets: &self.sources };
        let Some(multipliers) = reduction.multipliers(field, slots, budget)? else { return Ok(false) };
        let lanes = Lift::<F, ()>::new(field, seed_of(&multipliers.last()), budget)?.next_lanes()?;
        let mut span = Echelon::new(&lanes, budget)?;
        for of_source in &multipliers {
            let mut of_results = vec![Packed::ZERO; self.results.len()];
            for (row, multiplier) in of_source {
                if let Ok(index) = self.results.binary_search(row) {
                    of_results[index] = lanes.reduce(field, multiplier);
                }
            }
            span.insert(of_results)?;
        }
        Ok(span.rank() == self.results.len())
    }
}

/// Whether the results of all `rounds` lie in the ideal of the slots that the first one starts from.
pub(super) fn are_members<F: Field>(
    field: &F,
    rounds: &[Ends<'_>],
    slots: &[Vec<F::Element>],
    budget: &Budget,
) -> Result<bool> {
    Ok(!map_tasks(rounds.len(), true, |index| rounds[index].gives_members(field, slots, budget))?
        .contains(&false))
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Rational, Rationals};

    use super::*;
    use crate::f4::{Row, Step};

    /// Two sources on three columns, whose results are said to be (1, 0, 2) and (0, 1, 3).
    fn accepts(sources: [[i32; 3]; 2]) -> bool {
        let columns = [vec![0, 1, 2], vec![0, 1, 2], vec![0, 2], vec![1, 2]];
        let rows = columns.into_iter().zip(0..).map(|(columns, slot)| Row { slot, columns }).collect();
        let steps = [0, 1].map(|source| Step { source, uses: Vec::new(), result: source + 2 }).into();
        let round = Round { width: 3, rows, steps, released: Vec::new() };
        let lists = [&sources[0][..], &sources[1], &[1, 2], &[1, 3]];
        let slots = lists.map(|list| list.iter().map(|&c| Rational::from(c)).collect());
        are_members(&Rationals, &[Ends::of(&round)], &slots, &Budget::default()).unwrap()
    }

    #[test]
    fn results_that_span_more_or_less_than_the_sources_are_refused() {
        assert!(accepts([[1, 1, 5], [1, 2, 8]]));
        assert!(!accepts([[1, 1, 5], [1, 2, 9]]));
        assert!(!accepts([[1, 1, 5], [2, 2, 10]]));
    }
}
