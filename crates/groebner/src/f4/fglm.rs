//! The change of order of Faugère, Gianni, Lazard and Mora, "Efficient computation of
//! zero-dimensional Gröbner bases by change of ordering", as row operations that a trace can hold.
//!
//! Each row is a member of the ideal in two parts: terms that the old basis reduces, and behind
//! them, in columns of their own, monomials that are standard in the new order. A row whose first
//! part vanishes is an element of the new basis.

use luroth_arith::Result;
use luroth_poly::MonomialOrder;
use luroth_poly::internal::methods::*;

use super::basis::{Basis, ONE_MINUS_ONE, Shape};
use super::echelon::Run;
use super::matrix::{Builder, Matrix, NONE, Row, UNLIMITED};
use super::monomials::Monomials;
use crate::exponents::divides;

/// A monomial to be looked at, as a variable times the standard monomial with this normal form.
struct Candidate {
    monomial: Vec<u32>,
    variable: usize,
    /// A row. The monomial 1 is no product, and has none.
    normal_form: Option<u32>,
}

/// The monomials that no divisor divides, 1 first, or `None` if there are more than `most`.
pub(super) fn staircase(basis: &Basis<'_>, most: usize) -> Result<Option<Monomials>> {
    let is_power_of =
        |variable: usize, m: &[u32]| m.iter().enumerate().all(|(i, &e)| i == variable || e == 0);
    let is_bounded = |i| basis.leads.iter().any(|lead| is_power_of(i, basis.monomials.get(lead.monomial)));
    if !(0..basis.width()).all(is_bounded) {
        return Ok(None);
    }
    let (mut standard, mut next) = (Monomials::new(basis.width()), 0);
    standard.intern(&vec![0; basis.width()]);
    while next < standard.len() && standard.len() <= most {
        let mut monomial = standard.get(next as u32).to_vec();
        for variable in 0..basis.width() {
            basis.budget.spend(16 + basis.leads.len())?;
            monomial[variable] += 1;
            if basis.divisor_of(&monomial).is_none() {
                standard.intern(&monomial);
            }
            monomial[variable] -= 1;
        }
        next += 1;
    }
    Ok((standard.len() <= most).then_some(standard))
}

impl Run<'_> {
    /// The reduced basis in `order`, from a basis of a proper ideal and its finite `staircase`.
    pub(super) fn change_order(
        &mut self,
        basis: Basis<'_>,
        staircase: &Monomials,
        order: &MonomialOrder,
    ) -> Result<Vec<Shape>> {
        let (width, count) = (basis.width(), staircase.len());
        let mut quotient = Quotient::new(self, basis, staircase)?;
        let mut found = Vec::<Shape>::new();
        let mut candidates = vec![Candidate { monomial: vec![0; width], variable: 0, normal_form: None }];
        while let Some(candidate) = candidates.pop() {
            self.budget.spend(found.len() + candidates.len())?;
            if found.iter().any(|shape| divides(&shape.exponents[..width], &candidate.monomial)) {
                continue;
            }
            let normal_form = quotient.normal_form(self, &candidate)?;
            match quotient.relation_or_insert(self, &candidate.monomial, normal_form)? {
                Some(element) => found.push(element),
                None => {
                    add_multiples(&mut candidates, &candidate.monomial, normal_form, order);
                    self.budget.report(
                        "standard monomials",
                        quotient.standard.len() as u64,
                        Some(count as u64),
                    );
                }
            }
        }
        debug_assert_eq!(quotient.standard.len(), count, "the quotient has one dimension in all orders");
        self.close(quotient.matrix)?;
        Ok(found)
    }
}

/// Queues a standard monomial times each variable. The least of the `candidates` is the last.
fn add_multiples(candidates: &mut Vec<Candidate>, standard: &[u32], normal_form: u32, order: &MonomialOrder) {
    for variable in 0..standard.len() {
        let mut monomial = standard.to_vec();
        monomial[variable] += 1;
        let search = candidates.binary_search_by(|other| order.compare(&monomial, &other.monomial));
        let candidate = Candidate { monomial, variable, normal_form: Some(normal_form) };
        match search {
            Err(place) => candidates.insert(place, candidate),
            // Products with the last variables take the fewest reductions.
            Ok(place) if candidates[place].variable < variable => candidates[place] = candidate,
            Ok(_) => {}
        }
    }
}

/// The quotient ring as a vector space, and the new standard monomials that were found in it so far.
struct Quotient {
    /// Row i has the columns of the staircase times variable i, and the next one those of the staircase. Its
    /// pivots reduce by the old basis.
    matrix: Matrix,
    /// The pivots that reduce by the normal forms of the new standard monomials.
    echelon: Vec<u32>,
    /// For each column of the staircase, its place in those first rows.
    place_of: Vec<usize>,
    /// The columns from here on are for the new standard monomials.
    old_width: usize,
    /// They are met in rising order, and fill their columns from the right.
    standard: Vec<Vec<u32>>,
}

impl Quotient {
    fn new(run: &mut Run<'_>, mut basis: Basis<'_>, staircase: &Monomials) -> Result<Self> {
        let (width, count) = (basis.width(), staircase.len());
        let all = basis.add(ONE_MINUS_ONE, (0..count as u32).map(|id| staircase.get(id)))?;
        let mut builder = Builder::new(&basis, UNLIMITED)?;
        for variable in 0..=width {
            builder.target(all, &(0..width).map(|i| u32::from(i == variable)).collect::<Vec<_>>())?;
        }
        let mut matrix = builder.finish()?;
        // Most products are with the last variable, so what they meet is reduced once and for all.
        let border = matrix.rows[width - 1].columns.iter().map(|&column| matrix.pivots[column as usize]);
        let border: Vec<u32> = border.filter(|&row| row != NONE).collect();
        for row in run.clear_tails(&mut matrix, &border)? {
            matrix.pivots[matrix.rows[row as usize].columns[0] as usize] = row;
        }
        let old_width = matrix.pivots.len();
        let mut place_of = vec![0; old_width];
        for (place, &column) in matrix.rows[width].columns.iter().enumerate() {
            place_of[column as usize] = place;
        }
        matrix.pivots.resize(old_width + count + 1, NONE);
        let echelon = vec![NONE; matrix.pivots.len()];
        Ok(Self { matrix, echelon, place_of, old_width, standard: Vec::new() })
    }

    fn last_column(&self) -> usize {
        self.echelon.len() - 1
    }

    /// The row that holds the normal form of the candidate, and the candidate itself in the next free column.
    fn normal_form(&mut self, run: &mut Run<'_>, candidate: &Candidate) -> Result<u32> {
        let rows = &self.matrix.rows;
        let mut product = match candidate.normal_form {
            None => Row { slot: ONE_MINUS_ONE, columns: vec![rows[candidate.monomial.len()].columns[0]] },
            Some(row) => {
                let Row { slot, columns } = &rows[row as usize];
                let shift = |&column: &u32| rows[candidate.variable].columns[self.place_of[column as usize]];
                Row { slot: *slot, columns: columns[..columns.len() - 1].iter().map(shift).collect() }
            }
        };
        product.columns.push((self.last_column() - self.standard.len()) as u32);
        self.matrix.memory.grow::<u32>(product.columns.len())?;
        self.matrix.rows.push(product);
        let product = self.matrix.rows.len() as u32 - 1;
        run.reduce_row(&mut self.matrix, product)
    }

    /// The element of the new basis that `monomial` leads, if its normal form depends on those of the
    /// standard monomials. Otherwise it becomes one of them.
    fn relation_or_insert(
        &mut self,
        run: &mut Run<'_>,
        monomial: &[u32],
        normal_form: u32,
    ) -> Result<Option<Shape>> {
        std::mem::swap(&mut self.matrix.pivots, &mut self.echelon);
        let relation = run.reduce_row(&mut self.matrix, normal_form)?;
        std::mem::swap(&mut self.matrix.pivots, &mut self.echelon);

        let Row { slot, columns } = &self.matrix.rows[relation as usize];
        self.matrix.entries += columns.len() * self.standard.len();
        if (columns[0] as usize) < self.old_width {
            self.echelon[columns[0] as usize] = relation;
            self.standard.push(monomial.to_vec());
            return Ok(None);
        }
        let tail =
            columns[1..].iter().flat_map(|&column| &self.standard[self.last_column() - column as usize]);
        Ok(Some(Shape { slot: *slot, exponents: monomial.iter().chain(tail).copied().collect() }))
    }
}
