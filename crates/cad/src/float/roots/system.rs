//! `E` polynomials on the unit cube, in the Bernstein basis.

use std::array::from_fn;

use crate::float::net::fill_basis;
use crate::float::vector::Vector;

/// The layout of the coefficients, in which the last index runs fastest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) degrees: [usize; 3],
    strides: [usize; 3],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct System<'a, const E: usize> {
    pub(super) layout: Layout,
    pub(super) values: &'a [[f64; E]],
}

/// The least and the greatest of some values of each polynomial.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range<const E: usize> {
    pub(super) low: [f64; E],
    pub(super) high: [f64; E],
}

/// Room for the value and the slope of each Bernstein polynomial along each axis.
pub(super) type Basis = Vec<[f64; 2]>;

impl Layout {
    #[inline(always)]
    pub(super) fn new(degrees: [usize; 3]) -> Self {
        Self { degrees, strides: [(degrees[1] + 1) * (degrees[2] + 1), degrees[2] + 1, 1] }
    }

    #[inline(always)]
    pub(super) fn size(self) -> usize {
        self.strides[0] * (self.degrees[0] + 1)
    }

    /// Replaces the system on top of a stack by its upper half, and puts its lower half above that.
    #[inline(always)]
    pub(super) fn halve<const E: usize>(self, stack: &mut Vec<[f64; E]>, axis: usize) {
        let (size, degree, stride) = (self.size(), self.degrees[axis], self.strides[axis]);
        let top = stack.len() - size;
        stack.extend_from_within(top..);
        let (upper, lower) = stack[top..][..2 * size].split_at_mut(size);
        let block = stride * (degree + 1);
        for (upper, lower) in upper.chunks_exact_mut(block).zip(lower.chunks_exact_mut(block)) {
            for round in 1..=degree {
                for index in 0..stride * (degree + 1 - round) {
                    upper[index] = from_fn(|i| 0.5 * (upper[index][i] + upper[index + stride][i]));
                }
                (0..stride).for_each(|index| lower[round * stride + index] = upper[index]);
            }
        }
    }
}

impl<const E: usize> Range<E> {
    const EMPTY: Self = Self { low: [f64::INFINITY; E], high: [f64::NEG_INFINITY; E] };

    /// For finite values, on which these comparisons are faster than `min` and `max`.
    #[inline(always)]
    fn widen(&mut self, value: [f64; E]) {
        for ((low, high), value) in self.low.iter_mut().zip(&mut self.high).zip(value) {
            (*low, *high) =
                (if *low < value { *low } else { value }, if *high > value { *high } else { value });
        }
    }

    #[inline(always)]
    pub(super) fn magnitudes(&self) -> [f64; E] {
        from_fn(|i| self.high[i].max(-self.low[i]))
    }

    #[inline(always)]
    pub(super) fn excludes_zero(&self, errors: [f64; E]) -> bool {
        (0..E).any(|i| self.low[i] > errors[i] || self.high[i] < -errors[i])
    }
}

impl<const E: usize> System<'_, E> {
    #[inline(always)]
    pub(super) fn range(&self) -> Range<E> {
        let mut range = Range::EMPTY;
        for &value in self.values {
            range.widen(value);
        }
        range
    }

    /// Of the differences of neighbouring coefficients along an axis.
    #[inline(always)]
    pub(super) fn step_range(&self, axis: usize) -> Range<E> {
        let (stride, degree, mut range) =
            (self.layout.strides[axis], self.layout.degrees[axis], Range::EMPTY);
        for block in self.values.chunks_exact(stride * (degree + 1)) {
            for index in 0..stride * degree {
                range.widen(from_fn(|i| block[index + stride][i] - block[index][i]));
            }
        }
        range
    }

    /// The mean of the cube's edges along each axis.
    #[inline(always)]
    pub(super) fn mean_jacobian(&self) -> [Vector; 3] {
        let ends: [usize; 3] = from_fn(|axis| self.layout.degrees[axis] * self.layout.strides[axis]);
        let mut columns = [[0.0; 3]; 3];
        for (axis, mean) in columns.iter_mut().enumerate().filter(|&(axis, _)| ends[axis] > 0) {
            let [a, b] = [ends[(axis + 1) % 3], ends[(axis + 2) % 3]];
            for start in [0, a, b, a + b] {
                let (from, to) = (self.values[start], self.values[start + ends[axis]]);
                (0..E).for_each(|i| mean[i] += 0.25 * (to[i] - from[i]));
            }
        }
        columns
    }

    /// The axis whose control polygons at the first and the last corner are longest.
    #[inline(always)]
    pub(super) fn longest_axis(&self) -> usize {
        let (last, mut lengths) = (self.values.len() - 1, [0.0; 3]);
        for ((length, degree), stride) in lengths.iter_mut().zip(self.layout.degrees).zip(self.layout.strides)
        {
            for k in 0..degree {
                for from in [k * stride, last - (k + 1) * stride] {
                    (0..E).for_each(|i| {
                        *length += (self.values[from + stride][i] - self.values[from][i]).abs()
                    });
                }
            }
        }
        (1..3).fold(0, |longest, axis| if lengths[axis] > lengths[longest] { axis } else { longest })
    }

    /// The values, and the derivatives along each axis.
    #[inline(always)]
    pub(super) fn jet(&self, at: [f64; 3], basis: &mut Basis) -> ([f64; E], [[f64; E]; 3]) {
        let counts = self.layout.degrees.map(|degree| degree + 1);
        basis.clear();
        basis.resize(counts.iter().sum(), [0.0; 2]);
        let (first, rest) = basis.split_at_mut(counts[0]);
        let (second, third) = rest.split_at_mut(counts[1]);
        fill_basis(first, at[0]);
        fill_basis(second, at[1]);
        fill_basis(third, at[2]);

        let add =
            |sum: &mut [f64; E], factor: f64, term: [f64; E]| *sum = from_fn(|i| sum[i] + factor * term[i]);
        let (mut lines, mut total) = (self.values.chunks_exact(counts[2]), [[0.0; E]; 4]);
        for &[share, slope] in &*first {
            let mut plane = [[0.0; E]; 3];
            for (&[share, slope], values) in second.iter().zip(&mut lines) {
                let mut line = [[0.0; E]; 2];
                for (&[share, slope], &value) in third.iter().zip(values) {
                    add(&mut line[0], share, value);
                    add(&mut line[1], slope, value);
                }
                add(&mut plane[0], share, line[0]);
                add(&mut plane[1], slope, line[0]);
                add(&mut plane[2], share, line[1]);
            }
            add(&mut total[0], share, plane[0]);
            add(&mut total[1], slope, plane[0]);
            add(&mut total[2], share, plane[1]);
            add(&mut total[3], share, plane[2]);
        }
        (total[0], [total[1], total[2], total[3]])
    }
}
