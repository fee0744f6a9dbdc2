//! Bézier nets in floating point. A curve has degree 0 in its second parameter.

use std::array::from_fn;

use super::cell::Cell;
use super::vector::{Vector, add_scaled, direction, distance, dot, scale, sub};
use crate::shape::MAX_DEGREE;
use crate::shape::bernstein::{Blend, Side, de_casteljau, edge, line_starts, stride};

#[derive(Clone, Debug)]
pub(crate) struct Net {
    pub(crate) degrees: [usize; 2],
    /// Homogeneous points, the weight last.
    pub(crate) points: Vec<[f64; 4]>,
}

/// A point of a net and the partial derivatives there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jet {
    pub(crate) point: Vector,
    pub(crate) tangents: [Vector; 2],
}

/// A weight of a net times its binomials. In that basis a product of polynomials is a convolution.
pub(super) struct ProductTerm {
    pub(super) powers: [usize; 2],
    pub(super) weight: f64,
}

/// A row of Pascal's triangle.
pub(crate) fn binomials(n: usize) -> Vec<f64> {
    let mut row = vec![1.0; n + 1];
    (1..=n).for_each(|k| row[k] = row[k - 1] * (n + 1 - k) as f64 / k as f64);
    row
}

#[inline]
fn mix(a: [f64; 4], b: [f64; 4], [keep, take]: [f64; 2]) -> [f64; 4] {
    [
        keep * a[0] + take * b[0],
        keep * a[1] + take * b[1],
        keep * a[2] + take * b[2],
        keep * a[3] + take * b[3],
    ]
}

#[inline]
fn accumulate(sum: &mut [f64; 4], factor: f64, point: &[f64; 4]) {
    *sum = [
        sum[0] + factor * point[0],
        sum[1] + factor * point[1],
        sum[2] + factor * point[2],
        sum[3] + factor * point[3],
    ];
}

impl Net {
    /// Applies blends whose ratios hold the shares of both points.
    pub(super) fn blend(&mut self, axis: usize, blends: &[Blend<[f64; 2]>]) {
        let stride = stride(self.degrees, axis);
        for start in line_starts(self.degrees, axis) {
            for &Blend { target, left, ratio } in blends {
                let left = start + left * stride;
                self.points[start + target * stride] =
                    mix(self.points[left], self.points[left + stride], ratio);
            }
        }
    }

    /// The part on one side of the parameter `ratio`.
    fn cut(mut self, axis: usize, ratio: f64, side: Side) -> Self {
        de_casteljau(&mut self.points, self.degrees, axis, side, |&a, &b| mix(a, b, [1.0 - ratio, ratio]));
        self
    }

    /// In the order of [`Side::BOTH`].
    pub(crate) fn halves(self, axis: usize) -> [Self; 2] {
        [self.clone().cut(axis, 0.5, Side::Low), self.cut(axis, 0.5, Side::High)]
    }

    /// The part over a cell. Along a side of no width it has degree 0.
    pub(crate) fn restricted(&self, cell: Cell) -> Self {
        let mut net = self.clone();
        for (axis, [low, high]) in cell.into_iter().enumerate() {
            if high < 1.0 {
                net = net.cut(axis, high, Side::Low);
            }
            if 0.0 < low && low < high {
                net = net.cut(axis, low / high, Side::High);
            } else if low == high && net.degrees[axis] > 0 {
                net.points = edge(&net.points, net.degrees, axis, Side::High);
                net.degrees[axis] = 0;
            }
        }
        net
    }

    pub(crate) fn has_positive_weights(&self) -> bool {
        self.points.iter().all(|point| point[3] > 0.0)
    }

    /// One control point, divided by its weight.
    pub(crate) fn point(&self, index: usize) -> Vector {
        let [x, y, z, w] = self.points[index];
        [x / w, y / w, z / w]
    }

    /// The control points divided by their weights. If those are positive, their hull holds the shape.
    pub(crate) fn hull(&self) -> impl Iterator<Item = Vector> {
        self.points.iter().map(|&[x, y, z, w]| [x / w, y / w, z / w])
    }

    /// The distance to the farthest control point, which bounds that to the shape if the weights are positive.
    pub(crate) fn farthest_from(&self, point: Vector) -> f64 {
        let squares = self.hull().map(|corner| dot(sub(corner, point), sub(corner, point)));
        squares.fold(0f64, |most, square| if square > most { square } else { most }).sqrt()
    }

    /// A lower bound on the distance from `point`, if the weights are positive: that to a plane which faces
    /// `guess` and has the hull behind it. It is tightest if `guess` is the nearest point.
    pub(crate) fn distance_bound(&self, point: Vector, guess: Vector) -> f64 {
        let away = direction(sub(guess, point));
        let heights = self.hull().map(|corner| dot(away, sub(corner, point)));
        heights.fold(f64::INFINITY, |least, height| if height < least { height } else { least })
    }

    /// The least and the greatest weight.
    pub(crate) fn weight_range(&self) -> [f64; 2] {
        let widen = |[least, most]: [f64; 2], point: &[f64; 4]| [least.min(point[3]), most.max(point[3])];
        self.points.iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
    }

    /// One for each point, scaled so that no product of two overflows.
    pub(super) fn product_terms(&self) -> Vec<ProductTerm> {
        let ([along, across], [_, heaviest]) = (self.degrees.map(binomials), self.weight_range());
        let mut terms = Vec::with_capacity(self.points.len());
        for (i, row) in self.points.chunks(across.len()).enumerate() {
            let term = |(j, point): (usize, &[f64; 4])| ProductTerm {
                powers: [i, j],
                weight: point[3] / heaviest * along[i] * across[j],
            };
            terms.extend(row.iter().enumerate().map(term));
        }
        terms
    }

    /// The length of the longest control polygon along an axis.
    pub(crate) fn length(&self, axis: usize) -> f64 {
        let stride = stride(self.degrees, axis);
        let side = |index: usize| distance(self.point(index), self.point(index + stride));
        let line = |start: usize| (0..self.degrees[axis]).map(|i| side(start + i * stride)).sum::<f64>();
        line_starts(self.degrees, axis).map(line).fold(0.0, f64::max)
    }

    /// No point of a net with positive weights is farther than this from the side where `axis` starts.
    pub(crate) fn width(&self, axis: usize) -> f64 {
        let stride = stride(self.degrees, axis);
        // Weights that change in step leave the other parameter's shares as they are.
        let rows = (1..=self.degrees[axis]).map(|i| {
            let ratios = line_starts(self.degrees, axis)
                .map(|start| self.points[start + i * stride][3] / self.points[start][3]);
            let [least, most] =
                ratios.fold([f64::INFINITY, 0.0], |[least, most], ratio| [least.min(ratio), most.max(ratio)]);
            most / least - 1.0
        });
        self.length(axis) + 0.25 * rows.fold(0.0, f64::max) * self.length(1 - axis)
    }

    /// The axis along which the control polygons are longer.
    pub(crate) fn longer_axis(&self) -> usize {
        usize::from(self.degrees[0] == 0 || self.length(1) > self.length(0))
    }

    /// The mean of the two edges' chords along each parameter.
    pub(crate) fn chords(&self) -> [Vector; 2] {
        let [m, n] = self.degrees;
        let [a, b, c, d] = [0, n, m * (n + 1), self.points.len() - 1].map(|corner| self.point(corner));
        let mean = |x, y| scale(add_scaled(x, 1.0, y), 0.5);
        [mean(sub(c, a), sub(d, b)), mean(sub(b, a), sub(d, c))]
    }

    /// The derivative of the homogeneous points along an axis.
    pub(super) fn hodograph(&self, axis: usize) -> Self {
        let (degree, stride, mut degrees) = (self.degrees[axis], stride(self.degrees, axis), self.degrees);
        degrees[axis] = degree.saturating_sub(1);
        let steps = self
            .points
            .chunks(stride * (degree + 1))
            .flat_map(|block| block.iter().zip(&block[stride * degree.min(1)..]));
        Self { degrees, points: steps.map(|(a, b)| from_fn(|k| degree as f64 * (b[k] - a[k]))).collect() }
    }

    /// The same shape, moved by `offset`.
    pub(crate) fn moved(mut self, offset: Vector) -> Self {
        self.points.iter_mut().for_each(|point| (0..3).for_each(|k| point[k] += offset[k] * point[3]));
        self
    }

    /// The work in one pass over the net, for budgets.
    pub(crate) fn pass_work(&self) -> usize {
        self.points.len() * (self.degrees[0] + self.degrees[1] + 8)
    }

    /// The work in a product of the net with itself.
    pub(crate) fn product_work(&self) -> usize {
        self.pass_work() + self.points.len().pow(2)
    }

    /// The second partial derivatives at a point whose jet is known.
    pub(crate) fn second_derivatives(&self, at: [f64; 2], jet: &Jet) -> [[Vector; 2]; 2] {
        match self.degrees {
            [3, 3] => self.second_derivatives_with::<4>([3, 3], at, jet),
            [m, n] if m.max(n) < 8 => self.second_derivatives_with::<8>([m, n], at, jet),
            degrees => self.second_derivatives_with::<{ MAX_DEGREE + 1 }>(degrees, at, jet),
        }
    }

    #[inline(always)]
    fn second_derivatives_with<const N: usize>(
        &self,
        [m, n]: [usize; 2],
        [u, v]: [f64; 2],
        jet: &Jet,
    ) -> [[Vector; 2]; 2] {
        let (along, across) = (basis_to_second_order::<N>(m, u), basis_to_second_order::<N>(n, v));
        // Of the homogeneous point, by the order along each parameter.
        let mut derivatives = [[[0.0; 4]; 3]; 3];
        for (row, u) in self.points.chunks_exact(n + 1).zip(&along[..=m]) {
            let mut by_v = [[0.0; 4]; 3];
            for (point, v) in row.iter().zip(&across) {
                (0..3).for_each(|order| accumulate(&mut by_v[order], v[order], point));
            }
            for [i, j] in [[0, 0], [0, 1], [1, 0], [0, 2], [1, 1], [2, 0]] {
                accumulate(&mut derivatives[i][j], u[i], &by_v[j]);
            }
        }
        let (weight, slopes) = (derivatives[0][0][3], [derivatives[1][0][3], derivatives[0][1][3]]);
        from_fn(|a| {
            from_fn(|b| {
                // Leibniz's rule for the product of the point and the weight.
                let second = derivatives[2 - a - b][a + b];
                let mixed = |k: usize| jet.tangents[a][k] * slopes[b] + jet.tangents[b][k] * slopes[a];
                from_fn(|k| (second[k] - jet.point[k] * second[3] - mixed(k)) / weight)
            })
        })
    }

    pub(crate) fn jet(&self, at: [f64; 2]) -> Jet {
        match self.degrees {
            // Constant degrees let the compiler unroll the commonest case.
            [3, 3] => self.jet_with::<4>([3, 3], at),
            [m, n] if m.max(n) < 8 => self.jet_with::<8>([m, n], at),
            degrees => self.jet_with::<{ MAX_DEGREE + 1 }>(degrees, at),
        }
    }

    #[inline(always)]
    fn jet_with<const N: usize>(&self, [m, n]: [usize; 2], [u, v]: [f64; 2]) -> Jet {
        let (along, across) = (basis::<N>(m, u), basis::<N>(n, v));
        let [mut value, mut by_u, mut by_v] = [[0.0; 4]; 3];
        for (i, &[share, slope]) in along[..=m].iter().enumerate() {
            let [mut row, mut row_by_v] = [[0.0; 4]; 2];
            for (point, &[share, slope]) in self.points[i * (n + 1)..][..=n].iter().zip(&across) {
                accumulate(&mut row, share, point);
                accumulate(&mut row_by_v, slope, point);
            }
            accumulate(&mut value, share, &row);
            accumulate(&mut by_u, slope, &row);
            accumulate(&mut by_v, share, &row_by_v);
        }
        let inverse = 1.0 / value[3];
        let point: Vector = from_fn(|k| value[k] * inverse);
        Jet { point, tangents: [by_u, by_v].map(|by| from_fn(|k| (by[k] - point[k] * by[3]) * inverse)) }
    }
}

/// The value and the derivative of each Bernstein polynomial of a degree below `N`.
#[inline(always)]
fn basis<const N: usize>(degree: usize, t: f64) -> [[f64; 2]; N] {
    let mut basis = [[0.0; 2]; N];
    fill_basis(&mut basis[..=degree], t);
    basis
}

/// The same for the degree that fills a slice of zeros.
#[inline(always)]
pub(super) fn fill_basis(basis: &mut [[f64; 2]], t: f64) {
    basis[0][0] = 1.0;
    for round in 1..basis.len() {
        let mut before = 0.0;
        for entry in &mut basis[..=round] {
            let here = entry[0];
            *entry = [(1.0 - t) * here + t * before, round as f64 * (before - here)];
            before = here;
        }
    }
}

/// The value and the first two derivatives of each Bernstein polynomial of a degree below `N`.
#[inline(always)]
fn basis_to_second_order<const N: usize>(degree: usize, t: f64) -> [[f64; 3]; N] {
    let mut basis = [[0.0; 3]; N];
    basis[0][0] = 1.0;
    for round in 1..=degree {
        let mut before = [0.0; 3];
        for entry in &mut basis[..=round] {
            let here = *entry;
            let derivative = |order: usize| round as f64 * (before[order] - here[order]);
            *entry = [(1.0 - t) * here[0] + t * before[0], derivative(0), derivative(1)];
            before = here;
        }
    }
    basis
}

#[cfg(test)]
impl Net {
    /// A net near the unit square, whose points are moved by up to `roughness`, and weights by up to `spread`.
    pub(crate) fn rough(degrees: [usize; 2], [roughness, spread]: [f64; 2], seed: u64) -> Self {
        let mut random = luroth_arith::internal::Random::new(seed);
        let mut unit = || random.below(1 << 20) as f64 / f64::from(1 << 20);
        let point = |index: usize| {
            let flat = [index / (degrees[1] + 1), index % (degrees[1] + 1), 0];
            let weight = 1.0 + spread * unit();
            let place = |k: usize| flat[k] as f64 / degrees[k % 2].max(1) as f64;
            from_fn(|k| if k == 3 { weight } else { weight * (place(k) + roughness * unit()) })
        };
        Self { degrees, points: (0..(degrees[0] + 1) * (degrees[1] + 1)).map(point).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_guess_at_the_nearest_point_gives_a_true_bound() {
        let (net, point) = (Net::rough([3, 2], [0.5, 2.0], 2), [0.3, 0.9, 2.0]);
        let samples: Vec<_> =
            (0..81).map(|k| net.jet([k / 9, k % 9].map(|i| f64::from(i) / 8.0)).point).collect();
        let least = samples.iter().map(|&sample| distance(sample, point)).fold(f64::INFINITY, f64::min);
        assert!(samples.iter().all(|&guess| (1.0..=least).contains(&net.distance_bound(point, guess))));
    }

    #[test]
    fn second_derivatives_are_the_slopes_of_the_tangents() {
        let (net, at, step) = (Net::rough([3, 4], [0.5, 2.0], 1), [0.3, 0.8], 1e-6);
        let second = net.second_derivatives(at, &net.jet(at));
        for [a, b] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let tangent =
                |step: f64| net.jet(from_fn(|k| at[k] + if k == a { step } else { 0.0 })).tangents[b];
            let slope = from_fn(|k| (tangent(step)[k] - tangent(-step)[k]) / (2.0 * step));
            assert!(distance(slope, second[a][b]) < 1e-7);
        }
    }
}
