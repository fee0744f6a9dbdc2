//! Dense linear algebra, one vector at a time.

use crate::budget::Reservation;
use crate::internal::methods::*;
use crate::{Arithmetic, Budget, Error, ErrorKind, Result};

/// So many vectors are reduced together, so that each row is fetched from memory once for all.
pub const ECHELON_BLOCK: usize = 8;

/// The span of the vectors inserted so far, as an LU factorization that grows.
///
/// Ranks, kernels and solutions all come from asking whether, and how, the next vector depends on
/// the earlier ones. Vectors may differ in length; missing entries are zero.
#[derive(Debug)]
pub struct Echelon<'a, A: Arithmetic> {
    field: &'a A,
    budget: &'a Budget,
    rows: Vec<Row<A::Element>>,
    memory: Reservation,
}

#[derive(Debug)]
struct Row<E> {
    pivot: usize,
    /// The reduced vector from its pivot to its last nonzero entry, not scaled.
    entries: Vec<E>,
    /// Minus the inverse of the pivot entry.
    scale: E,
    /// The multiples of the earlier rows that were added to the inserted vector.
    multipliers: Vec<E>,
}

impl<'a, A: Arithmetic> Echelon<'a, A> {
    /// The zero space.
    ///
    /// # Errors
    /// Here and in all methods, those of the budget.
    pub fn new(field: &'a A, budget: &'a Budget) -> Result<Self> {
        Ok(Self { field, budget, rows: Vec::new(), memory: budget.reserve::<u8>(0)? })
    }

    /// The dimension of the span.
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The position of each independent vector's pivot. The vectors stay independent when cut down
    /// to these positions.
    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.pivot)
    }

    /// Adds `vector`, and says whether it was independent.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn insert(&mut self, mut vector: Vec<A::Element>) -> Result<bool> {
        let multipliers = self.reduce(&mut vector)?;
        Ok(self.keep(vector, multipliers)?.is_none())
    }

    /// Adds `vector` if it is independent. Otherwise gives its coefficients in the independent
    /// vectors, in the order of their insertion.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn insert_or_express(&mut self, mut vector: Vec<A::Element>) -> Result<Option<Vec<A::Element>>> {
        let multipliers = self.reduce(&mut vector)?;
        self.keep(vector, multipliers)?.map(|multipliers| self.back_substitute(multipliers)).transpose()
    }

    /// As [`insert_or_express`](Self::insert_or_express) on each of about [`ECHELON_BLOCK`] vectors in turn.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn insert_or_express_all(
        &mut self,
        vectors: Vec<Vec<A::Element>>,
    ) -> Result<Vec<Option<Vec<A::Element>>>> {
        let (known, count) = (self.rows.len(), vectors.len());
        let mut block: Vec<_> =
            vectors.into_iter().map(|vector| (vector, Vec::with_capacity(known + count))).collect();
        for row in &self.rows {
            for (vector, multipliers) in &mut block {
                multipliers.push(self.clear(row, vector)?);
            }
        }
        let mut outcomes = Vec::with_capacity(count);
        for (mut vector, mut multipliers) in block {
            for row in &self.rows[known..] {
                multipliers.push(self.clear(row, &mut vector)?);
            }
            outcomes.push(self.keep(vector, multipliers)?);
        }
        self.back_substitute_all(&mut outcomes.iter_mut().flatten().collect::<Vec<_>>())?;
        Ok(outcomes)
    }

    /// The coefficients of `vector` in the independent vectors, if it lies in their span.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn express(&self, mut vector: Vec<A::Element>) -> Result<Option<Vec<A::Element>>> {
        let multipliers = self.reduce(&mut vector)?;
        vector
            .iter()
            .all(|entry| self.field.is_zero(entry))
            .then(|| self.back_substitute(multipliers))
            .transpose()
    }

    /// Clears the pivot positions of `vector`, and gives the multiple of each row that did so.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn reduce(&self, vector: &mut Vec<A::Element>) -> Result<Vec<A::Element>> {
        let mut multipliers = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            multipliers.push(self.clear(row, vector)?);
        }
        Ok(multipliers)
    }

    /// Clears the pivot position of `row`, and gives the multiple that did so.
    #[inline]
    fn clear(&self, row: &Row<A::Element>, vector: &mut Vec<A::Element>) -> Result<A::Element> {
        let field = self.field;
        let Some(entry) = vector.get(row.pivot).filter(|entry| !field.is_zero(entry)) else {
            return Ok(field.zero());
        };
        let multiplier = field.mul(entry, &row.scale);
        self.budget.spend(row.entries.len() * field.weight(&multiplier))?;
        if vector.len() < row.pivot + row.entries.len() {
            vector.resize(row.pivot + row.entries.len(), field.zero());
        }
        field.add_scaled(&mut vector[row.pivot..], &multiplier, &row.entries);
        Ok(multiplier)
    }

    /// Makes a row of a reduced vector, or hands back the multipliers of one that is zero.
    fn keep(
        &mut self,
        mut entries: Vec<A::Element>,
        multipliers: Vec<A::Element>,
    ) -> Result<Option<Vec<A::Element>>> {
        let field = self.field;
        let Some(last) = entries.iter().rposition(|entry| !field.is_zero(entry)) else {
            return Ok(Some(multipliers));
        };
        let pivot = entries.iter().position(|entry| !field.is_zero(entry)).unwrap_or(last);
        let inverse = field.inverse(&entries[pivot]);
        let inverse =
            inverse.ok_or_else(|| Error::new(ErrorKind::DivisionByZero, "a pivot has no inverse"))?;
        self.memory
            .grow::<u64>((last + 1 - pivot + multipliers.len()).saturating_mul(field.weight(&inverse)))?;
        entries.truncate(last + 1);
        entries.drain(..pivot);
        entries.shrink_to_fit();
        self.rows.push(Row { pivot, entries, scale: field.neg(&inverse), multipliers });
        Ok(None)
    }

    /// From `vector + Σ multipliers·rows = 0` to the coefficients in the inserted vectors.
    fn back_substitute(&self, mut multipliers: Vec<A::Element>) -> Result<Vec<A::Element>> {
        self.back_substitute_all(&mut [&mut multipliers]).map(|()| multipliers)
    }

    fn back_substitute_all(&self, all: &mut [&mut Vec<A::Element>]) -> Result<()> {
        for (i, row) in self.rows.iter().enumerate().rev() {
            for multipliers in all.iter_mut() {
                if let Some((earlier, [own, ..])) = multipliers.split_at_mut_checked(i)
                    && !self.field.is_zero(own)
                {
                    self.budget.spend(i * self.field.weight(own))?;
                    self.field.add_scaled(earlier, own, &row.multipliers);
                    *own = self.field.neg(own);
                }
            }
        }
        Ok(())
    }
}

/// A basis of the linear relations among some vectors.
#[derive(Debug)]
pub struct Dependencies<E> {
    /// The indices of the vectors that do not depend on earlier ones.
    pub independent: Vec<usize>,
    /// For each other vector, weights for all that add up to zero, of which its own is 1.
    pub relations: Vec<Vec<E>>,
}

/// How `vectors` depend on each other.
///
/// # Errors
/// Those of the budget.
pub fn dependencies<A: Arithmetic>(
    field: &A,
    vectors: impl ExactSizeIterator<Item = Vec<A::Element>>,
    budget: &Budget,
) -> Result<Dependencies<A::Element>> {
    let (mut span, count) = (Echelon::new(field, budget)?, vectors.len());
    let mut found = Dependencies { independent: Vec::new(), relations: Vec::new() };
    for (index, vector) in vectors.enumerate() {
        let Some(weights) = span.insert_or_express(vector)? else {
            found.independent.push(index);
            continue;
        };
        let mut relation = vec![field.zero(); count];
        found
            .independent
            .iter()
            .zip(weights)
            .for_each(|(&earlier, weight)| relation[earlier] = field.neg(&weight));
        relation[index] = field.one();
        found.relations.push(relation);
    }
    Ok(found)
}
