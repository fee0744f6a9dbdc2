//! Reduction of eight rows at once modulo one prime, a row in each vector lane.

use luroth_arith::internal::{LANES, Lanes, Packed};
use luroth_arith::{Arithmetic, Budget, PrimeField, Result};
use luroth_poly::internal::methods::*;

use super::matrix::{Matrix, NONE};

/// A row on its way to being reduced.
#[derive(Default)]
pub(crate) struct PendingRow {
    /// The row of the matrix that it started as.
    pub(crate) source: u32,
    /// The pivots that were subtracted, in turn.
    pub(crate) uses: Vec<u32>,
    pub(crate) columns: Vec<u32>,
    pub(crate) values: Vec<u64>,
}

/// Arithmetic on cells, which hold one column of a block of rows.
trait Cells {
    type Cell: Copy;
    const ZERO: Self::Cell;

    /// One bit for each row whose entry is not zero.
    fn occupied(cell: &Self::Cell) -> u8;
    fn get(&self, cell: &Self::Cell, row: usize) -> u64;
    fn set(&self, cell: &mut Self::Cell, row: usize, value: u64);
    /// `dense[columns[i]] -= factor · values[i]`.
    fn subtract(&self, dense: &mut [Self::Cell], columns: &[u32], factor: &Self::Cell, values: &[u64]);
}

impl Cells for Lanes {
    type Cell = Packed;
    const ZERO: Packed = Packed::ZERO;

    fn occupied(cell: &Packed) -> u8 {
        cell.occupied()
    }

    fn get(&self, cell: &Packed, row: usize) -> u64 {
        self.unpack(cell, row)
    }

    fn set(&self, cell: &mut Packed, row: usize, value: u64) {
        self.set_lane(cell, row, value);
    }

    fn subtract(&self, dense: &mut [Packed], columns: &[u32], factor: &Packed, values: &[u64]) {
        self.add_spread_at(dense, columns, &self.neg(factor), values);
    }
}

/// For primes that are too long for the vector kernels.
impl Cells for PrimeField {
    type Cell = [u64; LANES];
    const ZERO: Self::Cell = [0; LANES];

    fn occupied(cell: &Self::Cell) -> u8 {
        cell.iter().rev().fold(0, |mask, &value| mask << 1 | u8::from(value != 0))
    }

    fn get(&self, cell: &Self::Cell, row: usize) -> u64 {
        cell[row]
    }

    fn set(&self, cell: &mut Self::Cell, row: usize, value: u64) {
        cell[row] = value;
    }

    fn subtract(&self, dense: &mut [Self::Cell], columns: &[u32], factor: &Self::Cell, values: &[u64]) {
        for row in set_bits(Self::occupied(factor)) {
            let factor = self.neg(&factor[row]);
            for (&column, value) in columns.iter().zip(values) {
                self.add_product(&mut dense[column as usize][row], &factor, value);
            }
        }
    }
}

fn set_bits(mut mask: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

/// The dense rows of one thread, which are zero between uses.
pub(crate) enum Block {
    Vector(Lanes, Vec<Packed>),
    Scalar(PrimeField, Vec<[u64; LANES]>),
}

impl Block {
    pub(crate) fn new(field: PrimeField) -> Self {
        Lanes::repeated(field)
            .map_or(Self::Scalar(field, Vec::new()), |lanes| Self::Vector(lanes, Vec::new()))
    }

    /// Clears each column that has a pivot in up to eight rows. The pivots are monic.
    pub(crate) fn reduce(
        &mut self,
        rows: &mut [PendingRow],
        matrix: &Matrix,
        slots: &[Vec<u64>],
        budget: &Budget,
    ) -> Result<()> {
        let has_pivot = |&column: &u32| matrix.pivots[column as usize] != NONE;
        if rows.iter().all(|row| row.columns.is_sorted() && !row.columns.iter().any(has_pivot)) {
            return Ok(());
        }
        match self {
            Self::Vector(lanes, dense) => reduce(lanes, dense, rows, matrix, slots, budget),
            Self::Scalar(field, dense) => reduce(field, dense, rows, matrix, slots, budget),
        }
    }
}

fn reduce<C: Cells>(
    cells: &C,
    dense: &mut Vec<C::Cell>,
    rows: &mut [PendingRow],
    matrix: &Matrix,
    slots: &[Vec<u64>],
    budget: &Budget,
) -> Result<()> {
    if dense.len() < matrix.pivots.len() {
        dense.resize(matrix.pivots.len(), C::ZERO);
    }
    let (mut column, mut last) = (NONE, 0);
    for (lane, row) in rows.iter_mut().enumerate() {
        for (at, value) in row.columns.drain(..).zip(row.values.drain(..)) {
            cells.set(&mut dense[at as usize], lane, value);
            (column, last) = (column.min(at), last.max(at));
        }
    }
    let mut used = Vec::new();
    while column <= last {
        let occupied = C::occupied(&dense[column as usize]);
        if occupied != 0 {
            let cell = std::mem::replace(&mut dense[column as usize], C::ZERO);
            let pivot = matrix.pivots[column as usize];
            if let Some(row) = matrix.rows.get(pivot as usize) {
                budget.spend(4 * row.columns.len())?;
                cells.subtract(dense, &row.columns[1..], &cell, &slots[row.slot][1..]);
                last = last.max(row.columns[row.columns.len() - 1]);
                used.push((pivot, occupied));
            } else {
                for lane in set_bits(occupied) {
                    rows[lane].columns.push(column);
                    rows[lane].values.push(cells.get(&cell, lane));
                }
            }
        }
        column += 1;
    }
    for (lane, row) in rows.iter_mut().enumerate() {
        let uses = used.iter().filter(|(_, occupied)| occupied >> lane & 1 == 1).map(|(pivot, _)| pivot);
        row.uses.extend(uses);
    }
    budget.spend(matrix.pivots.len())
}
