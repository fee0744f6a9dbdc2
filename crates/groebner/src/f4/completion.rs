//! The main loop of F4, which completes generators to a Gröbner basis degree by degree.

use luroth_arith::internal::{map_small_tasks, within_pool};
use luroth_arith::{Budget, Error, ErrorKind, Result};
use luroth_poly::MonomialOrder;
use luroth_poly::internal::methods::*;

use super::basis::{Basis, Lead, Shape};
use super::echelon::Run;
use super::matrix::{Builder, Matrix, UNLIMITED};
use super::pairs::{Pairs, add_s_polynomials};
use crate::exponents::weighted_degree;
use crate::hilbert::Numerator;

/// After a matrix with this many entries, the next is likely to need the pool.
const LARGE_MATRIX: usize = 10_000;

/// The settings of one completion.
pub(super) struct Completion<'a> {
    pub(super) order: &'a MonomialOrder,
    /// The degree of each variable. Pairs are taken by the degree of their lcm.
    pub(super) weights: &'a [u32],
    /// Past this many entries in all matrices, it fails with `TooLarge`.
    pub(super) most_entries: usize,
}

/// A generator that waits for the matrix of its degree.
struct Input {
    degree: u64,
    member: u32,
}

/// By how much the Hilbert series of the leading monomials so far exceeds that of the ideal. It tells how
/// many elements each degree lacks, and so spares most reductions to zero (Traverso, "Hilbert functions and
/// the Buchberger algorithm").
struct HilbertExcess(Numerator);

impl HilbertExcess {
    fn new(series: &Numerator) -> Self {
        Self(Numerator::one().minus_shifted(series, 0))
    }

    fn is_zero(&self) -> bool {
        self.0.lowest_term().is_none()
    }

    /// The number of elements that `degree` lacks, once all lower degrees are complete.
    fn missing(&self, degree: u64) -> Result<usize> {
        let Some((lowest, count)) = self.0.lowest_term().filter(|&(lowest, _)| lowest <= u128::from(degree))
        else {
            return Ok(0);
        };
        let count = usize::try_from(count).ok().filter(|_| lowest == u128::from(degree));
        count.ok_or_else(|| Error::new(ErrorKind::Internal, "a basis does not have its Hilbert series"))
    }

    /// Counts a new leading monomial of this degree, given the `quotient` of the earlier ones by it.
    fn lowered(self, quotient: Vec<Vec<u32>>, degree: u64, weights: &[u32], budget: &Budget) -> Result<Self> {
        Ok(Self(self.0.minus_shifted(&Numerator::of(quotient, weights, budget)?, degree.into())))
    }
}

impl<'a> Run<'a> {
    /// A minimal Gröbner basis of `generators`, whose terms can be in any order. If their Hilbert `series` is
    /// given, they must be homogeneous.
    pub(super) fn complete<'s>(
        &mut self,
        &Completion { order, weights, most_entries }: &Completion<'s>,
        generators: &[Shape],
        series: Option<&Numerator>,
    ) -> Result<Basis<'s>>
    where
        'a: 's,
    {
        let mut basis = Basis::new(weights.len(), order, self.budget)?;
        let mut pairs = Pairs::new(&basis, weights)?;
        let mut waiting = inputs(generators, weights, &mut basis)?;
        let (mut excess, mut last_entries) = (series.map(HilbertExcess::new), 0);

        while let Some(degree) = waiting.iter().map(|input| input.degree).chain(pairs.lowest_degree()).min()
            && !excess.as_ref().is_some_and(HilbertExcess::is_zero)
        {
            self.budget.spend(waiting.len())?;
            let selected = pairs.take_up_to(degree);
            let inputs: Vec<_> = waiting.extract_if(.., |input| input.degree == degree).collect();
            let rank = excess.as_ref().map(|excess| excess.missing(degree)).transpose()?;
            if rank == Some(0) {
                continue;
            }
            let is_large = last_entries >= LARGE_MATRIX;
            let mut reduce = || {
                let mut builder = Builder::new(&basis, most_entries.saturating_sub(self.entries))?;
                add_s_polynomials(&selected, &basis, &mut builder)?;
                inputs.iter().try_for_each(|input| builder.whole_target(input.member))?;
                let mut matrix = builder.finish()?;
                self.echelonize(&mut matrix, rank).map(|rows| (matrix, rows))
            };
            // Handing out work is much cheaper from inside the pool than from outside.
            let (matrix, rows) = if is_large { within_pool(reduce) } else { reduce() }?;
            last_entries = matrix.entries;

            for row in rows {
                let member = basis.add(matrix.rows[row as usize].slot, matrix.monomials_of(row))?;
                let quotient = pairs.insert(&mut basis, member)?;
                excess = excess
                    .map(|excess| excess.lowered(quotient, degree, weights, self.budget))
                    .transpose()?;
            }
            self.close(matrix)?;
            self.budget.report("basis elements", basis.leads.len() as u64, None);
            if basis.is_unit() {
                break;
            }
        }
        Ok(basis)
    }

    /// The reduced forms of the divisors, by rising leading monomial.
    pub(super) fn interreduce(&mut self, basis: &Basis<'_>, most_entries: usize) -> Result<Vec<Shape>> {
        let mut builder = Builder::new(basis, most_entries.saturating_sub(self.entries))?;
        let add = |lead: &Lead| builder.pivot(lead.member, basis.monomials.get(lead.monomial));
        let mut rows = basis.leads.iter().map(add).try_vec()?;
        let mut matrix = builder.finish()?;
        rows.sort_unstable_by_key(|&row| std::cmp::Reverse(matrix.rows[row as usize].columns[0]));
        let reduced = self.clear_tails(&mut matrix, &rows)?;
        let is_large = matrix.entries >= 10 * LARGE_MATRIX;
        let shapes =
            map_small_tasks(reduced.len(), is_large, |index| shape(&matrix, reduced[index], basis.budget))?;
        self.close(matrix)?;
        Ok(shapes)
    }

    /// Copies of `shapes` whose leading coefficients are 1.
    pub(super) fn make_monic(
        &mut self,
        shapes: &[Shape],
        width: usize,
        order: &MonomialOrder,
    ) -> Result<Vec<Shape>> {
        let mut basis = Basis::new(width, order, self.budget)?;
        let members = shapes.iter().map(|shape| basis.add_shape(shape)).try_vec()?;
        let mut builder = Builder::new(&basis, UNLIMITED)?;
        members.into_iter().try_for_each(|member| builder.whole_target(member))?;
        let mut matrix = builder.finish()?;
        let copy =
            |target| self.reduce_row(&mut matrix, target).and_then(|row| shape(&matrix, row, self.budget));
        let copies = (0..shapes.len() as u32).map(copy).try_vec()?;
        self.close(matrix)?;
        Ok(copies)
    }
}

fn shape(matrix: &Matrix, row: u32, budget: &Budget) -> Result<Shape> {
    let shape = matrix.shape(row);
    budget.spend(shape.exponents.len()).map(|()| shape)
}

/// Stores the generators in `basis`, though not as divisors.
fn inputs(generators: &[Shape], weights: &[u32], basis: &mut Basis<'_>) -> Result<Vec<Input>> {
    let input = |shape: &Shape| {
        let degrees =
            shape.exponents.chunks(weights.len()).map(|monomial| weighted_degree(monomial, weights));
        Ok(Input { degree: degrees.fold(0, u64::max), member: basis.add_shape(shape)? })
    };
    generators.iter().map(input).collect()
}
