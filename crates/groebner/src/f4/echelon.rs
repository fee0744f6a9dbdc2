//! Linear algebra modulo one prime, which writes down what it does.

use std::collections::HashMap;
use std::ops::RangeFrom;
use std::sync::{Mutex, PoisonError};
use std::thread::{self, ThreadId};

use luroth_arith::internal::{LANES, Packed, Reservation, for_each_part, thread_count};
use luroth_arith::{Arithmetic, Budget, Error, ErrorKind, PrimeField, Result};
use luroth_poly::internal::methods::*;

use super::block::{Block, PendingRow};
use super::matrix::{Matrix, Row};
use super::trace::{Step, Trace};

/// Entries times blocks from which reducing is worth sharing among threads.
const PARALLEL_WORK: usize = 200_000;

/// The fewest and the most blocks that threads share before the new pivots are collected.
const SHORTEST_WAVE: usize = 4;
const LONGEST_WAVE: usize = 64;

/// Whether a run writes down its steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tracing {
    On,
    Off,
}

/// A new pivot, on the columns that the rows of its block have.
struct DensePivot {
    row: u32,
    start: usize,
    values: Vec<u64>,
}

/// The coefficients of a run modulo one prime, and its trace.
pub(crate) struct Run<'a> {
    field: PrimeField,
    pub(crate) budget: &'a Budget,
    pub(crate) slots: Vec<Vec<u64>>,
    /// The entries of all matrices so far.
    pub(crate) entries: usize,
    pub(crate) trace: Option<Trace>,
    steps: Vec<Step>,
    /// A thread takes its own again, which is still in its cache.
    spare_blocks: Mutex<HashMap<ThreadId, Block>>,
    memory: Reservation,
}

impl<'a> Run<'a> {
    pub(crate) fn new(
        field: PrimeField,
        slots: Vec<Vec<u64>>,
        tracing: Tracing,
        budget: &'a Budget,
    ) -> Result<Self> {
        Ok(Self {
            field,
            budget,
            slots,
            entries: 0,
            trace: (tracing == Tracing::On).then(|| Trace::new(budget)).transpose()?,
            steps: Vec::new(),
            spare_blocks: Mutex::default(),
            memory: budget.reserve::<u8>(0)?,
        })
    }

    /// Brings the targets into reduced echelon form beside the pivots, and gives the rows that are
    /// not zero, by falling leading monomial. It stops once it has `rank` of them, if that is known.
    ///
    /// Threads reduce a wave of blocks by the pivots known so far. What is left of them is little,
    /// and is eliminated in turn, so the result does not depend on the size of a wave. The work does, so
    /// that size depends on the matrix alone: it grows for as long as the rows vanish.
    pub(crate) fn echelonize(&mut self, matrix: &mut Matrix, rank: Option<usize>) -> Result<Vec<u32>> {
        let mut targets = matrix.targets.clone();
        targets.sort_by_key(|&row| std::cmp::Reverse(matrix.rows[row as usize].columns[0]));
        let is_shared = is_worth_threads(matrix, targets.len());
        let shortest_wave = if is_shared { SHORTEST_WAVE } else { 1 };
        let (mut found, mut waiting, mut wave) = (Vec::new(), &targets[..], shortest_wave);
        while !waiting.is_empty() && rank.is_none_or(|rank| found.len() < rank) {
            let sources;
            (sources, waiting) = waiting.split_at(waiting.len().min(wave * LANES));
            let mut rows: Vec<_> = sources.iter().map(|&row| self.pending(matrix, row, 0..)).collect();
            self.reduce(&mut rows, matrix, is_shared)?;
            rows.retain(|row| !row.columns.is_empty());
            wave = if is_shared && rows.is_empty() { LONGEST_WAVE.min(2 * wave) } else { shortest_wave };
            for block in rows.chunks_mut(LANES) {
                self.reduce(block, matrix, false)?;
                self.make_pivots(block, matrix, &mut found)?;
            }
        }
        found.sort_unstable_by_key(|&row| matrix.rows[row as usize].columns[0]);
        let cleared = self.clear_tails(matrix, &found)?;
        for (&before, _) in found.iter().zip(&cleared).filter(|(before, after)| before != after) {
            self.slots[matrix.rows[before as usize].slot] = Vec::new();
        }
        Ok(cleared)
    }

    /// Makes pivots of a few rows that no pivot reduces, by dense elimination on the columns they have.
    fn make_pivots(
        &mut self,
        rows: &mut [PendingRow],
        matrix: &mut Matrix,
        found: &mut Vec<u32>,
    ) -> Result<()> {
        let columns = rows.iter().fold(Vec::new(), |all, row| union(all, &row.columns));
        let mut pivots: Vec<DensePivot> = Vec::new();
        for mut row in rows.iter_mut().map(std::mem::take) {
            self.budget.spend(4 * LANES * columns.len())?;
            let mut entries = row.columns.drain(..).zip(row.values.drain(..)).peekable();
            let entry = |column: &u32| entries.next_if(|(at, _)| at == column).map_or(0, |(_, value)| value);
            let mut dense: Vec<u64> = columns.iter().map(entry).collect();
            drop(entries);
            for DensePivot { row: pivot, start, values } in &pivots {
                if dense[*start] != 0 {
                    let factor = self.field.neg(&dense[*start]);
                    self.field.add_scaled(&mut dense[*start..], &factor, values);
                    row.uses.push(*pivot);
                }
            }
            let Some(start) = dense.iter().position(|&value| value != 0) else { continue };
            let values = self.monic(dense.split_off(start))?;
            (row.columns, row.values) =
                columns[start..].iter().zip(&values).filter(|(_, v)| **v != 0).unzip();
            let pivot = self.store(row, matrix)?;
            matrix.pivots[columns[start] as usize] = pivot;
            found.push(pivot);
            pivots.push(DensePivot { row: pivot, start, values });
        }
        Ok(())
    }

    /// Reduces monic rows except for their leading terms.
    pub(crate) fn clear_tails(&mut self, matrix: &mut Matrix, sources: &[u32]) -> Result<Vec<u32>> {
        let mut tails: Vec<_> = sources.iter().map(|&row| self.pending(matrix, row, 1..)).collect();
        self.reduce(&mut tails, matrix, is_worth_threads(matrix, sources.len()))?;
        let restore = |mut tail: PendingRow| {
            if tail.uses.is_empty() {
                return Ok(tail.source);
            }
            tail.columns.insert(0, matrix.rows[tail.source as usize].columns[0]);
            tail.values.insert(0, 1);
            self.store(tail, matrix)
        };
        tails.into_iter().map(restore).collect()
    }

    /// Reduces one row, which must not vanish.
    pub(crate) fn reduce_row(&mut self, matrix: &mut Matrix, source: u32) -> Result<u32> {
        let mut row = self.pending(matrix, source, 0..);
        self.reduce(std::slice::from_mut(&mut row), matrix, false)?;
        self.store(row, matrix)
    }

    /// Ends the work on a matrix.
    pub(crate) fn close(&mut self, matrix: Matrix) -> Result<()> {
        self.entries += matrix.entries;
        let steps = std::mem::take(&mut self.steps);
        self.trace.as_mut().map_or(Ok(()), |trace| trace.push(matrix, steps))
    }

    /// A copy of some terms of a row.
    fn pending(&self, matrix: &Matrix, source: u32, terms: RangeFrom<usize>) -> PendingRow {
        let Row { slot, columns } = &matrix.rows[source as usize];
        let (columns, values) = (columns[terms.clone()].to_vec(), self.slots[*slot][terms].to_vec());
        PendingRow { source, uses: Vec::new(), columns, values }
    }

    fn reduce(&self, rows: &mut [PendingRow], matrix: &Matrix, is_worth_threads: bool) -> Result<()> {
        // Each thread needs dense rows of its own. Without the memory for those, one does the work.
        let mut memory = self.budget.reserve::<Packed>(matrix.pivots.len())?;
        let is_shared = is_worth_threads
            && memory.grow::<Packed>((thread_count() - 1).saturating_mul(matrix.pivots.len())).is_ok();
        let spare = || self.spare_blocks.lock().unwrap_or_else(PoisonError::into_inner);
        let reduce = |rows: &mut [PendingRow]| {
            let thread = thread::current().id();
            let mut block = spare().remove(&thread).unwrap_or_else(|| Block::new(self.field));
            block.reduce(rows, matrix, &self.slots, self.budget)?;
            spare().insert(thread, block);
            Ok(())
        };
        for_each_part(rows.chunks_mut(LANES), is_shared, reduce)
    }

    fn monic(&self, values: Vec<u64>) -> Result<Vec<u64>> {
        if values.first() == Some(&1) {
            return Ok(values);
        }
        let inverse = values.first().and_then(|lead| self.field.inverse(lead));
        let inverse = inverse.ok_or_else(|| Error::new(ErrorKind::Internal, "a row vanished that cannot"))?;
        let mut scaled = vec![0; values.len()];
        self.field.add_scaled(&mut scaled, &inverse, &values);
        Ok(scaled)
    }

    /// Makes a reduced row monic, and a row of the matrix.
    fn store(&mut self, row: PendingRow, matrix: &mut Matrix) -> Result<u32> {
        let PendingRow { source, uses, columns, values } = row;
        debug_assert!(columns.len() == values.len() && columns.is_sorted());
        self.budget.spend(4 * values.len())?;
        self.memory.grow::<u64>(values.len())?;
        matrix.memory.grow::<u32>(columns.len() + uses.len())?;
        let result = matrix.rows.len() as u32;
        matrix.rows.push(Row { slot: self.slots.len(), columns });
        self.slots.push(self.monic(values)?);
        self.steps.push(Step { source, uses, result });
        Ok(result)
    }
}

/// The union of two rising lists. The rows of one block mostly have the same columns.
fn union(mut all: Vec<u32>, more: &[u32]) -> Vec<u32> {
    if !all.ends_with(more) {
        all.extend_from_slice(more);
        all.sort();
        all.dedup();
    }
    all
}

fn is_worth_threads(matrix: &Matrix, rows: usize) -> bool {
    let blocks = rows.div_ceil(LANES);
    blocks > 1 && blocks.saturating_mul(matrix.entries) >= PARALLEL_WORK
}
