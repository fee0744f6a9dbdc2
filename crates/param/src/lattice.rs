//! Sublattices of Zⁿ in Hermite normal form.

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Integer, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};
use malachite::base::num::arithmetic::traits::{DivMod, DivRound};
use malachite::base::rounding_modes::RoundingMode;

/// The integer combinations of some vectors.
#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    /// For each column, the basis vector whose first nonzero entry is there. That entry is positive.
    rows: Vec<Option<Vec<Integer>>>,
}

fn subtract(target: &mut [Integer], factor: &Integer, source: &[Integer]) {
    target.iter_mut().zip(source).for_each(|(t, s)| *t -= factor * s);
}

pub(crate) fn difference(a: &[u32], b: &[u32]) -> Vec<Integer> {
    a.iter().zip(b).map(|(&a, &b)| Integer::from(i64::from(a) - i64::from(b))).collect()
}

impl Lattice {
    pub(crate) fn spanned_by(
        width: usize,
        vectors: impl IntoIterator<Item = Vec<Integer>>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut lattice = Self { rows: vec![None; width] };
        for vector in vectors {
            budget.spend(16 * width * width)?;
            lattice.insert(vector);
            if lattice.is_everything() {
                break;
            }
        }
        Ok(lattice)
    }

    /// The lattice of the differences of some exponent vectors.
    pub(crate) fn of_differences<'a>(
        width: usize,
        mut points: impl Iterator<Item = &'a [u32]>,
        budget: &Budget,
    ) -> Result<Self> {
        let origin = points.next().unwrap_or_default();
        Self::spanned_by(width, points.map(|point| difference(point, origin)), budget)
    }

    fn insert(&mut self, mut vector: Vec<Integer>) {
        for column in 0..vector.len() {
            if vector[column] == 0 {
                continue;
            }
            let mut row = self.rows[column].take().unwrap_or_else(|| vec![Integer::from(0); vector.len()]);
            while vector[column] != 0 {
                let factor = &row[column] / &vector[column];
                subtract(&mut row, &factor, &vector);
                std::mem::swap(&mut row, &mut vector);
            }
            if row[column] < 0 {
                row.iter_mut().for_each(|entry| *entry = -&*entry);
            }
            self.rows[column] = Some(row);
        }
        for column in 0..vector.len() {
            let (above, rest) = self.rows.split_at_mut(column);
            let Some(pivot_row) = &rest[0] else { continue };
            for row in above.iter_mut().flatten() {
                let (factor, _) = (&row[column]).div_round(&pivot_row[column], RoundingMode::Floor);
                subtract(row, &factor, pivot_row);
            }
        }
    }

    pub(crate) fn basis(&self) -> impl Iterator<Item = &Vec<Integer>> {
        self.rows.iter().flatten()
    }

    /// The basis of a lattice of full rank, which has no negative entry, as exponents.
    pub(crate) fn monomials(&self) -> Result<Vec<Vec<u32>>> {
        let too_large = |_| Error::new(ErrorKind::TooLarge, "the support's substitution overflows");
        self.basis()
            .map(|row| row.iter().map(|entry| u32::try_from(entry).map_err(too_large)).collect())
            .collect()
    }

    /// The index in Zⁿ, if the rank is n.
    pub(crate) fn index(&self) -> Option<Integer> {
        self.rows.iter().enumerate().map(|(column, row)| row.as_ref().map(|row| &row[column])).product()
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.index().is_some_and(|index| index == 1)
    }

    /// The coefficients in the basis of a vector of the lattice.
    fn coordinates(&self, mut vector: Vec<Integer>) -> Vec<Integer> {
        let coordinate = |(column, row): (usize, &Option<Vec<Integer>>)| {
            let row = row.as_ref()?;
            let (factor, _) = (&vector[column]).div_mod(&row[column]);
            subtract(&mut vector, &factor, row);
            Some(factor)
        };
        self.rows.iter().enumerate().filter_map(coordinate).collect()
    }

    /// A basis of the coefficients that combine `vectors`, of which there are some, to zero.
    pub(crate) fn relations(vectors: &[Vec<Integer>], budget: &Budget) -> Result<Vec<Vec<Integer>>> {
        let (width, count) = (vectors[0].len(), vectors.len());
        let tagged = |(index, row): (usize, &Vec<Integer>)| {
            row.iter().cloned().chain((0..count).map(|i| Integer::from(u8::from(i == index)))).collect()
        };
        let extended = Self::spanned_by(width + count, vectors.iter().enumerate().map(tagged), budget)?;
        Ok(extended.rows[width..].iter().flatten().map(|row| row[width..].to_vec()).collect())
    }

    /// Polynomials whose exponents differ by vectors of this lattice, rewritten in `ring`, whose
    /// variables stand for the monomials of the basis. They are all divided by one monomial.
    pub(crate) fn shrink<K: CharZero>(
        &self,
        polynomials: &[Polynomial<K>],
        ring: &Ring<K>,
    ) -> Result<Vec<Polynomial<K>>> {
        let origin = polynomials.iter().flat_map(Polynomial::monomials).next().unwrap_or_default();
        laurent(polynomials, ring, |monomial| self.coordinates(difference(monomial, origin)))
    }
}

/// `polynomials` with each monomial replaced by one of `ring` whose exponents may be negative, times
/// the one monomial that makes the least exponent of each variable 0.
pub(crate) fn laurent<K: CharZero>(
    polynomials: &[Polynomial<K>],
    ring: &Ring<K>,
    replace: impl Fn(&[u32]) -> Vec<Integer>,
) -> Result<Vec<Polynomial<K>>> {
    let replaced: Vec<Vec<Vec<Integer>>> =
        polynomials.iter().map(|f| f.monomials().map(&replace).collect()).collect();
    let least: Vec<_> =
        (0..ring.variables().len()).filter_map(|v| replaced.iter().flatten().map(|m| &m[v]).min()).collect();
    let overflow =
        |_| Error::new(ErrorKind::ExponentOverflow, "a change of monomials needs exponents beyond 32 bits");
    let shifted = |monomial: &Vec<Integer>| {
        monomial.iter().zip(&least).map(|(e, &l)| u32::try_from(&(e - l)).map_err(overflow)).collect()
    };
    let rebuild = |(f, monomials): (&Polynomial<K>, &Vec<Vec<Integer>>)| {
        let monomials = monomials.iter().map(shifted).collect::<Result<Vec<Vec<u32>>>>()?;
        ring.polynomial(monomials.into_iter().zip(f.coefficients().iter().cloned()))
    };
    polynomials.iter().zip(&replaced).map(rebuild).collect()
}

/// Forms with the same image whose monomials generate all others, which divides the degree of the map
/// by the index of their support.
pub(crate) fn shrunk<K: CharZero>(forms: Vec<Polynomial<K>>, budget: &Budget) -> Result<Vec<Polynomial<K>>> {
    let ring = forms[0].ring();
    let lattice = Lattice::of_differences(
        ring.variables().len(),
        forms.iter().flat_map(Polynomial::monomials),
        budget,
    )?;
    if lattice.is_everything() { Ok(forms) } else { lattice.shrink(&forms, ring) }
}
