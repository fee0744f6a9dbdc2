//! Symbolic preprocessing: the rows and columns that reducing some polynomials can need.

use luroth_arith::internal::{Reservation, for_each_part, map_small_tasks};
use luroth_arith::{Budget, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

use super::basis::{Basis, Shape, Slot};
use super::monomials::Monomials;
use crate::exponents::{degree, fitting};

/// No row, or no column.
pub(crate) const NONE: u32 = u32::MAX;

/// A limit on the entries of matrices that is never reached.
pub(crate) const UNLIMITED: usize = usize::MAX;

/// The most entries that are looked up together.
const BATCH: usize = 1 << 16;

/// Entries from which a pass over them is worth sharing among threads.
const PARALLEL_ENTRIES: usize = 1 << 12;

/// A multiple of a polynomial: the columns of the coefficients in a slot.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) slot: Slot,
    pub(crate) columns: Vec<u32>,
}

/// The pattern of a matrix whose columns are monomials, the greatest first.
pub(crate) struct Matrix {
    pub(crate) rows: Vec<Row>,
    /// For each column the row that starts there and clears it, or [`NONE`].
    pub(crate) pivots: Vec<u32>,
    /// The rows that are to be reduced.
    pub(crate) targets: Vec<u32>,
    pub(crate) entries: usize,
    pub(crate) memory: Reservation,
    monomials: Monomials,
    by_column: Vec<u32>,
}

impl Matrix {
    pub(crate) fn monomial(&self, column: u32) -> &[u32] {
        self.monomials.get(self.by_column[column as usize])
    }

    pub(crate) fn monomials_of(&self, row: u32) -> impl Iterator<Item = &[u32]> {
        self.rows[row as usize].columns.iter().map(|&column| self.monomial(column))
    }

    pub(crate) fn shape(&self, row: u32) -> Shape {
        let Row { slot, columns } = &self.rows[row as usize];
        let mut exponents = Vec::with_capacity(columns.len() * self.monomials.width());
        self.monomials_of(row).for_each(|monomial| exponents.extend_from_slice(monomial));
        Shape { slot: *slot, exponents }
    }
}

/// A member times the monomial that takes its first term to `start`.
#[derive(Clone, Copy)]
struct Multiple {
    member: u32,
    start: u32,
}

/// A matrix in the making. Its columns are numbered as they are met, until it is finished.
pub(crate) struct Builder<'a> {
    basis: &'a Basis<'a>,
    matrix: Matrix,
    waiting: Vec<Multiple>,
    waiting_entries: usize,
    most_entries: usize,
}

impl<'a> Builder<'a> {
    /// Past `most_entries`, building fails with [`ErrorKind::TooLarge`].
    pub(crate) fn new(basis: &'a Basis<'a>, most_entries: usize) -> Result<Self> {
        let matrix = Matrix {
            rows: Vec::new(),
            pivots: Vec::new(),
            targets: Vec::new(),
            entries: 0,
            memory: basis.budget.reserve::<u8>(0)?,
            monomials: Monomials::new(basis.width()),
            by_column: Vec::new(),
        };
        Ok(Self { basis, matrix, waiting: Vec::new(), waiting_entries: 0, most_entries })
    }

    /// Adds the multiple of `member` that starts at `start` to clear that column, and gives its row.
    pub(crate) fn pivot(&mut self, member: u32, start: &[u32]) -> Result<u32> {
        let start = self.matrix.monomials.intern(start);
        self.add_pivot(Multiple { member, start })
    }

    /// Adds the multiple of `member` that starts at `start` to the rows that are to be reduced.
    pub(crate) fn target(&mut self, member: u32, start: &[u32]) -> Result<()> {
        let start = self.matrix.monomials.intern(start);
        let row = self.add(Multiple { member, start })?;
        self.matrix.targets.push(row);
        Ok(())
    }

    fn add_pivot(&mut self, multiple: Multiple) -> Result<u32> {
        let row = self.add(multiple)?;
        self.matrix.pivots.resize(self.matrix.monomials.len(), NONE);
        self.matrix.pivots[multiple.start as usize] = row;
        Ok(row)
    }

    fn add(&mut self, multiple: Multiple) -> Result<u32> {
        let (matrix, length) = (&mut self.matrix, self.basis.members[multiple.member as usize].terms.len());
        let row = matrix.rows.len() + self.waiting.len();
        matrix.entries += length;
        if matrix.entries > self.most_entries || row.max(matrix.monomials.len()) > 1 << 30 {
            return Err(Error::new(ErrorKind::TooLarge, "a matrix has more than 2^30 rows or columns"));
        }
        matrix.memory.grow::<u32>(length + 16)?;
        self.waiting.push(multiple);
        self.waiting_entries += length;
        // While the table is small, a large batch would miss the same new monomials again and again.
        if self.waiting_entries >= BATCH.min(8 * self.matrix.monomials.len()) {
            self.expand()?;
        }
        Ok(row as u32)
    }

    /// Turns the waiting multiples into rows. Threads look up the monomials, and the few that are
    /// new are then numbered in turn.
    fn expand(&mut self) -> Result<()> {
        let (basis, table) = (self.basis, &mut self.matrix.monomials);
        basis.budget.spend(8 * self.waiting_entries + 64)?;
        let waiting = &self.waiting;
        let look_up = |index: usize| {
            let multiple = waiting[index];
            let shift = Shift::new(basis, table, multiple)?;
            let columns = multiple.terms(basis).iter().map(|&term| shift.find(table, term).unwrap_or(NONE));
            Ok(Row { slot: basis.members[multiple.member as usize].slot, columns: columns.collect() })
        };
        let rows = map_small_tasks(waiting.len(), self.waiting_entries >= PARALLEL_ENTRIES, look_up)?;
        let (known, mut product) = (table.len(), Vec::new());
        for (mut row, multiple) in rows.into_iter().zip(self.waiting.drain(..)) {
            if row.columns.contains(&NONE) {
                let (shift, terms) = (Shift::new(basis, table, multiple)?, multiple.terms(basis));
                for (column, &term) in row.columns.iter_mut().zip(terms).filter(|(c, _)| **c == NONE) {
                    *column = shift.find(table, term).unwrap_or_else(|| {
                        product.clear();
                        product.extend(shift.apply(table, term));
                        table.intern(&product)
                    });
                }
            }
            self.matrix.rows.push(row);
        }
        self.waiting_entries = 0;
        self.matrix.memory.grow::<u8>((table.len() - known).saturating_mul(table.bytes_each()))
    }

    /// Adds `member` itself to the rows that are to be reduced.
    pub(crate) fn whole_target(&mut self, member: u32) -> Result<()> {
        self.target(member, self.basis.first_term(member))
    }

    pub(crate) fn finish(mut self) -> Result<Matrix> {
        self.add_reducers()?;
        self.sort_columns()
    }

    /// Gives a pivot to each column that a divisor divides, also to those that new pivots bring.
    fn add_reducers(&mut self) -> Result<()> {
        let mut next = 0;
        while !self.waiting.is_empty() || next < self.matrix.monomials.len() {
            if next == self.matrix.monomials.len() {
                self.expand()?;
                continue;
            }
            self.basis.budget.spend(16 + self.basis.leads.len())?;
            if self.matrix.pivots.get(next).is_none_or(|&row| row == NONE)
                && let Some(member) = self.basis.divisor_of(self.matrix.monomials.get(next as u32))
            {
                self.add_pivot(Multiple { member, start: next as u32 })?;
            }
            next += 1;
        }
        Ok(())
    }

    /// Renumbers the columns by falling monomial.
    fn sort_columns(self) -> Result<Matrix> {
        let (mut matrix, order, budget) = (self.matrix, self.basis.order, self.basis.budget);
        let table = &matrix.monomials;
        matrix.by_column = (0..table.len() as u32).collect();
        budget.spend(table.len() * table.width())?;
        let keys: Vec<u128> = matrix.by_column.iter().map(|&id| order.sort_key(table.get(id))).collect();
        let descending = |&a: &u32, &b: &u32| {
            keys[b as usize].cmp(&keys[a as usize]).then_with(|| order.compare(table.get(b), table.get(a)))
        };
        sort(&mut matrix.by_column, &descending, budget)?;
        let mut column_of = vec![0; table.len()];
        matrix.by_column.iter().zip(0..).for_each(|(&id, column)| column_of[id as usize] = column);
        let pivot_of = |&id: &u32| matrix.pivots.get(id as usize).copied().unwrap_or(NONE);
        matrix.pivots = matrix.by_column.iter().map(pivot_of).collect();
        let renumber = |row: &mut Row| {
            row.columns.iter_mut().for_each(|column| *column = column_of[*column as usize]);
            budget.spend(row.columns.len())
        };
        let chunk = matrix.rows.len().div_ceil(64).max(1);
        for_each_part(matrix.rows.chunks_mut(chunk), matrix.entries >= 16 * PARALLEL_ENTRIES, |rows| {
            rows.iter_mut().try_for_each(renumber)
        })?;
        Ok(matrix)
    }
}

impl Multiple {
    fn terms<'a>(self, basis: &'a Basis<'_>) -> &'a [u32] {
        &basis.members[self.member as usize].terms
    }
}

/// The multiplication that takes the terms of a member to those of its multiple.
struct Shift<'a> {
    terms: &'a Monomials,
    from: &'a [u32],
    to: u32,
    key: u64,
    keys_decide: bool,
}

impl<'a> Shift<'a> {
    fn new(basis: &'a Basis<'_>, table: &Monomials, multiple: Multiple) -> Result<Self> {
        let (member, from) = (&basis.members[multiple.member as usize], basis.first_term(multiple.member));
        let top_degree = fitting(member.degree + degree(table.get(multiple.start)) - degree(from))?;
        Ok(Self {
            terms: &basis.monomials,
            from,
            to: multiple.start,
            key: table.key(multiple.start).wrapping_sub(basis.monomials.key(member.terms[0])),
            keys_decide: table.keys_decide(top_degree.into()),
        })
    }

    #[inline]
    fn apply<'t>(&'t self, table: &'t Monomials, term: u32) -> impl Iterator<Item = u32> + 't {
        self.terms
            .get(term)
            .iter()
            .zip(self.from)
            .zip(table.get(self.to))
            .map(|((e, from), to)| e + (to - from))
    }

    #[inline]
    fn find(&self, table: &Monomials, term: u32) -> Option<u32> {
        let key = self.terms.key(term).wrapping_add(self.key);
        if self.keys_decide {
            return table.find_key(key);
        }
        table.find(key, |known| self.apply(table, term).zip(known).all(|(a, &b)| a == b))
    }
}

/// Sorts by halving at the median, which lets threads share the work and the budget interrupt it.
fn sort(
    ids: &mut [u32],
    compare: &(impl Fn(&u32, &u32) -> std::cmp::Ordering + Sync),
    budget: &Budget,
) -> Result<()> {
    budget.spend(64 * ids.len())?;
    if ids.len() <= 2048 {
        ids.sort_unstable_by(compare);
        return Ok(());
    }
    let (low, _, high) = ids.select_nth_unstable_by(ids.len() / 2, compare);
    for_each_part([low, high].into_iter(), true, |half| sort(half, compare, budget))
}
