//! Small dense linear algebra for fits. No bound rests on it.

use luroth_poly::internal::methods::*;
use std::array::from_fn;

use super::vector::{Vector, add_scaled, scale, sub};

/// A linear least-squares problem, built row by row.
#[derive(Clone)]
pub(crate) struct LeastSquares {
    /// One for each unknown, and last the right-hand side.
    columns: Vec<Vec<f64>>,
}

pub(crate) struct Solution {
    pub(crate) unknowns: Vec<f64>,
    /// The sum of the squares that is left.
    pub(crate) residual: f64,
}

impl LeastSquares {
    pub(crate) fn new(unknowns: usize, rows: usize) -> Self {
        Self { columns: (0..=unknowns).map(|_| Vec::with_capacity(rows + unknowns)).collect() }
    }

    /// Adds the equation `row`·unknowns = `target`, times `weight`.
    pub(crate) fn push(&mut self, weight: f64, row: impl IntoIterator<Item = f64>, target: f64) {
        let Some((targets, columns)) = self.columns.split_last_mut() else { return };
        columns.iter_mut().zip(row).for_each(|(column, entry)| column.push(weight * entry));
        targets.push(weight * target);
    }

    /// Adds an equation that pulls each unknown to 0, with the weight that `weight` gives for its index
    /// and the length of its column.
    pub(crate) fn damped(mut self, weight: impl Fn(usize, f64) -> f64) -> Self {
        let count = self.columns.len() - 1;
        for (index, column) in self.columns.iter_mut().enumerate() {
            let (rows, length) = (column.len(), dot(column, column).sqrt());
            column.resize(rows + count, 0.0);
            if index < count {
                column[rows + index] = weight(index, length);
            }
        }
        self
    }

    /// By Householder's reflections. An unknown whose column adds nothing gets 0.
    pub(crate) fn solve(mut self) -> Solution {
        let count = self.columns.len() - 1;
        debug_assert!(self.columns.iter().all(|column| column.len() == self.columns[0].len()));
        let mut diagonal = vec![0.0; count.min(self.columns[0].len())];
        for (k, pivot) in diagonal.iter_mut().enumerate() {
            let (done, later) = self.columns.split_at_mut(k + 1);
            let mirror = &mut done[k][k..];
            *pivot = -dot(mirror, mirror).sqrt().copysign(mirror[0]);
            mirror[0] -= *pivot;
            let half_square = -*pivot * mirror[0];
            for column in later.iter_mut().filter(|_| half_square > 0.0) {
                let share = dot(mirror, &column[k..]) / half_square;
                column[k..].iter_mut().zip(&*mirror).for_each(|(entry, m)| *entry -= share * m);
            }
        }
        let (targets, mut unknowns) = (&self.columns[count], vec![0.0; count]);
        for (k, &pivot) in diagonal.iter().enumerate().rev().filter(|(_, pivot)| **pivot != 0.0) {
            let known: f64 = (k + 1..count).map(|j| self.columns[j][k] * unknowns[j]).sum();
            unknowns[k] = (targets[k] - known) / pivot;
        }
        Solution { unknowns, residual: dot(&targets[diagonal.len()..], &targets[diagonal.len()..]) }
    }
}

/// Four sums side by side, which the compiler can put in a vector.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| from_fn(|k| sums[k] + a[k] * b[k]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The eigenvectors of Σ vvᵀ, from the direction in which `vectors` reach least to that in which they reach most.
pub(crate) fn principal_axes(vectors: impl IntoIterator<Item = Vector>) -> [Vector; 3] {
    let add = |sum: [Vector; 3], v: Vector| from_fn(|i| add_scaled(sum[i], v[i], v));
    eigenvectors(vectors.into_iter().fold([[0.0; 3]; 3], add))
}

/// The mean of some points, and the principal axes about it.
pub(crate) fn centred_axes(points: impl ExactSizeIterator<Item = Vector> + Clone) -> (Vector, [Vector; 3]) {
    let share = 1.0 / points.len() as f64;
    let mean = scale(points.clone().fold([0.0; 3], |sum, point| add_scaled(sum, 1.0, point)), share);
    (mean, principal_axes(points.map(|point| sub(point, mean))))
}

/// Of a symmetric matrix by Jacobi's rotations, by rising eigenvalue.
pub(crate) fn eigenvectors(mut matrix: [Vector; 3]) -> [Vector; 3] {
    const MOST_ROTATIONS: usize = 30;
    let mut vectors: [Vector; 3] = from_fn(|i| from_fn(|j| f64::from(i == j)));
    for (p, q) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(MOST_ROTATIONS) {
        if matrix[p][q].abs() <= 1e-18 * (matrix[p][p].abs() + matrix[q][q].abs()) {
            continue;
        }
        let cotangent = (matrix[q][q] - matrix[p][p]) / (2.0 * matrix[p][q]);
        let tangent = 1f64.copysign(cotangent) / (cotangent.abs() + (cotangent * cotangent + 1.0).sqrt());
        let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
        let rotated = |a: f64, b: f64| (cosine * (a - tangent * b), cosine * (b + tangent * a));
        for rows in [&mut matrix, &mut vectors] {
            let pairs = [0, 1, 2].map(|k| rotated(rows[p][k], rows[q][k]));
            (rows[p], rows[q]) = (pairs.map(|pair| pair.0), pairs.map(|pair| pair.1));
        }
        matrix.iter_mut().for_each(|row| (row[p], row[q]) = rotated(row[p], row[q]));
        (matrix[p][q], matrix[q][p]) = (0.0, 0.0);
    }
    let mut order = [0, 1, 2];
    order.arrange_by(|&i, &j| matrix[i][i].total_cmp(&matrix[j][j]));
    order.map(|i| vectors[i])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::float::vector;

    #[test]
    fn a_planted_polynomial_comes_back() {
        let (planted, mut problem) = ([2.0, -1.0, 0.0, 0.5], LeastSquares::new(4, 20));
        for t in (0..20).map(|k| f64::from(k) / 19.0) {
            let row = [1.0, t, t * t, t * t * t];
            problem.push(1.0 + t, row, dot(&row, &planted));
        }
        let Solution { unknowns, residual } = problem.solve();
        assert!(residual < 1e-28 && unknowns.iter().zip(planted).all(|(a, b)| (a - b).abs() < 1e-13));
    }

    #[test]
    fn planted_axes_come_back_in_order() {
        let axes = [[1.0, 2.0, 2.0], [2.0, 1.0, -2.0], [2.0, -2.0, 1.0]];
        let found = principal_axes([scale(axes[2], 5.0), axes[1], scale(axes[0], 1e-3)]);
        assert!(found.into_iter().zip(axes).all(|(a, b)| (vector::dot(a, b).abs() - 3.0).abs() < 1e-12));
    }
}
