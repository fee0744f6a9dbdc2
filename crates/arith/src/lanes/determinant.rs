//! Determinants by Crout's elimination, without division.
//!
//! Each entry of the triangular factors is one sum of products, which is reduced once. The sum starts with the terms of
//! the matrix's own entry, a polynomial, so the matrix is never evaluated by itself.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::vector::{Modulus, PRODUCTS_PER_REDUCTION, Sum};
use super::{Fraction, Lanes, Packed};

/// How the entries of a square matrix are stored, row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// All of them.
    Full,
    /// Those of a symmetric matrix up to the diagonal. Its determinant takes half the work.
    Symmetric,
}

impl Layout {
    /// The number of entries that are stored.
    pub fn area(self, size: usize) -> usize {
        self.index(size, size, 0)
    }

    #[inline(always)]
    fn index(self, size: usize, row: usize, column: usize) -> usize {
        match self {
            Self::Full => row * size + column,
            Self::Symmetric => row.max(column) * (row.max(column) + 1) / 2 + row.min(column),
        }
    }
}

/// A square matrix of polynomials in one variable.
#[derive(Clone, Copy, Debug)]
pub struct MatrixPolynomial<'a> {
    /// The number of rows, which is positive.
    pub size: usize,
    /// That of each matrix of coefficients.
    pub layout: Layout,
    /// The matrix of the constant terms, then that of the linear terms, and so on.
    pub coefficients: &'a [Packed],
}

/// Room for an elimination, which may be used again.
///
/// Step k works on the matrix times a scale sₖ, which stands in for dividing by the earlier pivots: sₖ₊₁ = sₖ·eₖ, where eₖ is
/// sₖ times the pivot.
#[derive(Debug, Default)]
pub struct Factors {
    /// The lower factor by rows and the upper one by columns. Entry k of each has the scale sₖ.
    lower: Vec<Packed>,
    upper: Vec<Packed>,
    /// The powers of the variable times s, and then −s/eₖ for each step so far.
    weights: Vec<Packed>,
    /// The pivot's row or column of a factor, weighted.
    weighted: Vec<Packed>,
    /// The row of the matrix that each row of the lower factor comes from.
    rows: Vec<usize>,
    /// Where the entries that one step starts from are stored.
    entries: Vec<usize>,
}

impl Lanes {
    /// The determinant where the variable is `x`.
    pub fn determinant(&self, matrix: MatrixPolynomial<'_>, x: &Packed, factors: &mut Factors) -> Fraction {
        let mut eliminate = |layout| vectorized!(self.crout(matrix, layout, x, factors));
        // A symmetric elimination cannot exchange rows, so a zero on the diagonal leaves the matrix to the full one.
        let symmetric = (matrix.layout == Layout::Symmetric).then_some(Layout::Symmetric);
        symmetric.into_iter().chain([Layout::Full]).find_map(&mut eliminate).unwrap_or(Fraction::ZERO)
    }
}

/// Two sums of any length with common factors. Each keeps the processor busy while the other waits.
struct TwoSums<S: Simd> {
    modulus: Modulus<S>,
    sums: [Sum<S>; 2],
    room: usize,
}

impl<S: Simd> TwoSums<S> {
    #[inline(always)]
    fn starting_at(modulus: Modulus<S>, [first, second]: [f64x8<S>; 2]) -> Self {
        let sums = [Sum::starting_at(modulus.simd, first), Sum::starting_at(modulus.simd, second)];
        Self { modulus, sums, room: PRODUCTS_PER_REDUCTION }
    }

    #[inline(always)]
    fn add_products(&mut self, common: &Packed, first: &Packed, second: &Packed) {
        let modulus = self.modulus;
        if self.room == 0 {
            *self = Self::starting_at(modulus, self.residues());
        }
        self.room -= 1;
        self.sums[0].add_product(modulus.load(common), modulus.load(first));
        self.sums[1].add_product(modulus.load(common), modulus.load(second));
    }

    #[inline(always)]
    fn residues(&self) -> [f64x8<S>; 2] {
        [self.modulus.residue(self.sums[0]), self.modulus.residue(self.sums[1])]
    }
}

/// What the entries of one row or column of a factor have in common.
#[derive(Clone, Copy)]
struct Step<'a> {
    matrix: MatrixPolynomial<'a>,
    powers: &'a [Packed],
    weighted: &'a [Packed],
}

impl<S: Simd> Modulus<S> {
    /// `None` if no pivot is found.
    #[inline(always)]
    fn crout(
        self,
        matrix: MatrixPolynomial<'_>,
        layout: Layout,
        x: &Packed,
        factors: &mut Factors,
    ) -> Option<Fraction> {
        let Factors { lower, upper, weights, weighted, rows, entries } = factors;
        let (size, terms) = (matrix.size, matrix.coefficients.len() / matrix.layout.area(matrix.size));
        lower.resize(size * size, Packed::ZERO);
        weighted.resize(size, Packed::ZERO);
        entries.resize(size, 0);
        if layout == Layout::Full {
            upper.resize(size * size, Packed::ZERO);
        }
        rows.clear();
        rows.extend(0..size);
        weights.clear();
        weights.push(Packed::ONE);
        for power in 1..terms {
            weights.push(self.mul(&weights[power - 1], x));
        }

        let mut determinant = Fraction { numerator: Packed::ONE, denominator: Packed::ONE };
        for k in 0..size {
            let (powers, earlier) = weights.split_at(terms);
            let column = if layout == Layout::Full { &upper[k * size..] } else { &lower[k * size..] };
            self.store_products(weighted, earlier, column);
            for i in k..size {
                entries[i] = matrix.layout.index(size, rows[i], k);
            }
            self.fill(
                &mut lower[k * size..],
                &entries[k..],
                Step { matrix, powers, weighted: &weighted[..k] },
            );

            let mut pivot_row = k;
            while self.vanishes(&lower[pivot_row * size + k]) {
                pivot_row += 1;
                if pivot_row == size || layout == Layout::Symmetric {
                    return None;
                }
            }
            if pivot_row != k {
                let (above, below) = lower.split_at_mut(pivot_row * size);
                above[k * size..][..=k].swap_with_slice(&mut below[..=k]);
                rows.swap(k, pivot_row);
                determinant.numerator.0 = (-self.load(&determinant.numerator)).to_array();
            }
            if layout == Layout::Full {
                self.store_products(weighted, earlier, &lower[k * size..]);
                for (j, entry) in entries.iter_mut().enumerate().skip(k + 1) {
                    *entry = matrix.layout.index(size, rows[k], j);
                }
                let step = Step { matrix, powers, weighted: &weighted[..k] };
                self.fill(&mut upper[(k + 1) * size..], &entries[k + 1..], step);
            }

            let (pivot, scale) = (&lower[k * size + k], powers[0]);
            determinant.numerator = self.mul(&determinant.numerator, pivot);
            determinant.denominator = self.mul(&determinant.denominator, &scale);
            if k + 1 < size {
                self.scale(weights, &self.mul(pivot, &scale));
                weights.push(Packed((-self.load(&scale)).to_array()));
            }
        }
        Some(determinant)
    }

    #[inline(always)]
    fn store_products(self, target: &mut [Packed], a: &[Packed], b: &[Packed]) {
        for (t, (a, b)) in target.iter_mut().zip(a.iter().zip(b)) {
            *t = self.mul(a, b);
        }
    }

    /// Finds the next entry in each of the `lines` of a factor, from the matrix's `entries`.
    #[inline(always)]
    fn fill(self, lines: &mut [Packed], entries: &[usize], Step { matrix, powers, weighted }: Step<'_>) {
        let (size, area, k) = (matrix.size, matrix.layout.area(matrix.size), weighted.len());
        for first in (0..entries.len()).step_by(2) {
            let second = (first + 1).min(entries.len() - 1);
            let mut sums = TwoSums::starting_at(self, [self.splat(0.0); 2]);
            for (power, layer) in powers.iter().zip((0..).step_by(area)) {
                let coefficients = &matrix.coefficients[layer..];
                sums.add_products(power, &coefficients[entries[first]], &coefficients[entries[second]]);
            }
            let pairs = lines[first * size..][..k].iter().zip(&lines[second * size..][..k]);
            for (weight, (a, b)) in weighted.iter().zip(pairs) {
                sums.add_products(weight, a, b);
            }
            let [a, b] = sums.residues();
            (lines[first * size + k].0, lines[second * size + k].0) = (a.to_array(), b.to_array());
        }
    }
}
