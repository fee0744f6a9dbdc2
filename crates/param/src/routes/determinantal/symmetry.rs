//! The symmetric form of a matrix of polynomials, whose determinant takes half the work.
//!
//! The module of a tensor patch without base points is its own dual, so its matrix M has constant matrices W and K that make
//! WᵀMK symmetric. Let A, B and C be values of M, and X = A⁻¹B and Y = A⁻¹C. The columns of K may be v, Xv, X²v, … for any v.
//! Those of W are then the same sequence for the transposes, from a w that is orthogonal to each A(XⁱY − YXⁱ)v.
//! Nothing rests on this theory, as the result is checked.

use luroth_arith::internal::{Echelon, Lanes, Packed, Random, dependencies};
use luroth_arith::{Arithmetic, Budget, Result};
use luroth_poly::internal::methods::*;

type Vector = Vec<Packed>;

/// The lower triangles of Wᵀ·M·K for each M of `matrices`, if invertible W and K are found that make all of them symmetric.
pub(super) fn symmetric_form(
    lanes: &Lanes,
    matrices: &[Packed],
    size: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<Vec<Packed>>> {
    let algebra = Algebra { lanes, size, budget };
    budget.spend((8 * size).saturating_mul(matrices.len() + 5 * size * size))?;
    let Some([left, right]) = algebra.bases(matrices, random)? else { return Ok(None) };
    let mut triangles = Vec::with_capacity(matrices.len());
    for matrix in matrices.chunks(size * size) {
        let columns: Vec<Vector> = right.iter().map(|column| algebra.times(matrix, column)).collect();
        for (row, column) in (0..size).flat_map(|row| (0..=row).map(move |column| (row, column))) {
            let [entry, mirrored] =
                [(row, column), (column, row)].map(|(i, j)| lanes.dot(&left[i], &columns[j]));
            if !lanes.is_zero(&lanes.sub(&entry, &mirrored)) {
                return Ok(None);
            }
            triangles.push(entry);
        }
    }
    Ok(Some(triangles))
}

/// Square matrices, which are stored by rows.
struct Algebra<'a> {
    lanes: &'a Lanes,
    size: usize,
    budget: &'a Budget,
}

impl<'a> Algebra<'a> {
    /// The columns of W and of K.
    fn bases(&self, matrices: &[Packed], random: &mut Random) -> Result<Option<[Vec<Vector>; 2]>> {
        let (lanes, size) = (self.lanes, self.size);
        let [a, b, c] = [(); 3].map(|()| {
            let mut sum = vec![Packed::ZERO; size * size];
            matrices
                .chunks(size * size)
                .for_each(|matrix| lanes.add_scaled(&mut sum, &lanes.random(random), matrix));
            sum
        });
        let (Some(columns), Some(rows)) = (self.span(&self.transposed(&a))?, self.span(&a)?) else {
            return Ok(None);
        };

        let start: Vector = (0..size).map(|_| lanes.random(random)).collect();
        let Some(shifted_start) = columns.express(self.times(&c, &start))? else { return Ok(None) };
        let (right, shifted) = (self.krylov(&columns, &b, start)?, self.krylov(&columns, &b, shifted_start)?);
        let commutator = |(plain, shifted): (&Vector, &Vector)| {
            let mut difference = self.times(&a, shifted);
            lanes.add_scaled(&mut difference, &lanes.integer(-1), &self.times(&c, plain));
            difference
        };
        let conditions =
            self.transposed(&right.iter().zip(&shifted).flat_map(commutator).collect::<Vector>());
        let mut orthogonal =
            dependencies(lanes, conditions.chunks(size).map(<[_]>::to_vec), self.budget)?.relations;
        let Some(start) = orthogonal.pop() else { return Ok(None) };
        let left = self.krylov(&rows, &self.transposed(&b), start)?;
        let are_invertible = self.span(&left.concat())?.is_some() && self.span(&right.concat())?.is_some();
        Ok(are_invertible.then_some([left, right]))
    }

    /// The vector `start` times the first powers of A⁻¹B, given the `columns` of A.
    fn krylov(&self, columns: &Echelon<'a, Lanes>, b: &[Packed], start: Vector) -> Result<Vec<Vector>> {
        let mut sequence = vec![start];
        for last in 0..self.size - 1 {
            let next = columns.express(self.times(b, &sequence[last]))?;
            sequence.push(next.unwrap_or_else(|| vec![Packed::ZERO; self.size]));
        }
        Ok(sequence)
    }

    /// The span of the rows, if they are independent.
    fn span(&self, matrix: &[Packed]) -> Result<Option<Echelon<'a, Lanes>>> {
        let mut span = Echelon::new(self.lanes, self.budget)?;
        for row in matrix.chunks(self.size) {
            if !span.insert(row.to_vec())? {
                return Ok(None);
            }
        }
        Ok(Some(span))
    }

    fn times(&self, matrix: &[Packed], vector: &[Packed]) -> Vector {
        matrix.chunks(self.size).map(|row| self.lanes.dot(row, vector)).collect()
    }

    fn transposed(&self, matrix: &[Packed]) -> Vector {
        (0..self.size).flat_map(|column| matrix[column..].iter().step_by(self.size).copied()).collect()
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rationals;
    use luroth_arith::internal::{Factors, Layout, MatrixPolynomial};

    use super::*;

    const SIZE: usize = 7;

    /// Four random symmetric matrices, all times one matrix of this rank.
    fn disguised(lanes: &Lanes, rank: usize) -> Vec<Packed> {
        let mut random = lanes.sampler();
        let mut draw = |count| (0..count).map(|_| lanes.random(&mut random)).collect::<Vector>();
        let mut factor = draw(rank * SIZE);
        factor.resize(SIZE * SIZE, Packed::ZERO);
        let mut matrices = Vec::new();
        for entries in [(); 4].map(|()| draw(SIZE * SIZE)) {
            let column =
                |j: usize| (0..SIZE).map(|i| entries[i.max(j) * SIZE + i.min(j)]).collect::<Vector>();
            for row in factor.chunks(SIZE) {
                matrices.extend((0..SIZE).map(|j| lanes.dot(row, &column(j))));
            }
        }
        matrices
    }

    fn found(lanes: &Lanes, matrices: &[Packed]) -> Option<Vec<Packed>> {
        symmetric_form(lanes, matrices, SIZE, &mut Random::new(1), &Budget::default()).unwrap()
    }

    #[test]
    fn a_planted_form_is_found_and_keeps_the_determinant_up_to_a_constant() {
        let lanes = Lanes::for_bounds(&Rationals, &Budget::default()).unwrap();
        let matrices = disguised(&lanes, SIZE);
        let symmetric = found(&lanes, &matrices).unwrap();
        let ratio = |x| {
            let both =
                [(Layout::Full, &matrices), (Layout::Symmetric, &symmetric)].map(|(layout, coefficients)| {
                    let matrix = MatrixPolynomial { size: SIZE, layout, coefficients };
                    lanes.determinant(matrix, &lanes.integer(x), &mut Factors::default())
                });
            let both = lanes.divide_all(&both).unwrap();
            lanes.div(&both[0], &both[1]).unwrap()
        };
        assert!((3..9).all(|x| lanes.is_zero(&lanes.sub(&ratio(x), &ratio(2)))));
    }

    #[test]
    fn one_wrong_entry_or_a_singular_matrix_is_refused() {
        let lanes = Lanes::for_bounds(&Rationals, &Budget::default()).unwrap();
        let mut matrices = disguised(&lanes, SIZE);
        matrices[3 * SIZE * SIZE + 1] = Packed::ONE;
        assert!(found(&lanes, &matrices).is_none());
        assert!(found(&lanes, &disguised(&lanes, SIZE - 1)).is_none());
    }
}
