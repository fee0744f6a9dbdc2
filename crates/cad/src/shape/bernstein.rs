//! Steps on a tensor grid of Bernstein coefficients, whether they are exact or floats.
//!
//! In a grid of degrees [m, n], entry (i, j) is number i·(n+1)+j. A curve has n = 0.

use luroth_arith::Natural;
use malachite::base::num::arithmetic::traits::BinomialCoefficient;

/// One of the two parts of a range that is cut, or the end of the range that this part holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Low,
    High,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Low, Self::High];

    /// This side's part of a range that is cut at `middle`.
    pub(crate) fn part<T>(self, [low, high]: [T; 2], middle: T) -> [T; 2] {
        match self {
            Self::Low => [low, middle],
            Self::High => [middle, high],
        }
    }
}

/// A step of knot insertion: entry `target` of a line becomes a mix of entries `left` and `left + 1`.
#[derive(Clone, Debug)]
pub(crate) struct Blend<T> {
    pub(crate) target: usize,
    pub(crate) left: usize,
    /// How far the new entry is from the first of the two towards the second.
    pub(crate) ratio: T,
}

pub(crate) fn binomial(n: usize, k: usize) -> Natural {
    Natural::binomial_coefficient(Natural::from(n), Natural::from(k))
}

/// The distance between neighbours along `axis`.
pub(crate) fn stride([_, n]: [usize; 2], axis: usize) -> usize {
    if axis == 0 { n + 1 } else { 1 }
}

/// The first index of each line along `axis`.
pub(crate) fn line_starts(degrees: [usize; 2], axis: usize) -> impl Iterator<Item = usize> {
    (0..=degrees[1 - axis]).map(move |line| line * stride(degrees, 1 - axis))
}

/// The entries on one edge of the grid, where the parameter `axis` is at an end.
pub(crate) fn edge<T: Clone>(entries: &[T], degrees: [usize; 2], axis: usize, side: Side) -> Vec<T> {
    let offset = if side == Side::Low { 0 } else { degrees[axis] * stride(degrees, axis) };
    line_starts(degrees, axis).map(|start| entries[start + offset].clone()).collect()
}

/// The axis to halve at this depth: each in turn, but none of degree 0.
pub(crate) fn alternating_axis([m, n]: [usize; 2], depth: usize) -> usize {
    if m == 0 || n == 0 { usize::from(m == 0) } else { depth % 2 }
}

/// Keeps the part on one side of the parameter at which `mix` blends two entries.
pub(crate) fn de_casteljau<T>(
    entries: &mut [T],
    degrees: [usize; 2],
    axis: usize,
    side: Side,
    mix: impl Fn(&T, &T) -> T,
) {
    debug_assert_eq!(entries.len(), (degrees[0] + 1) * (degrees[1] + 1));
    let (degree, stride) = (degrees[axis], stride(degrees, axis));
    for start in line_starts(degrees, axis) {
        for round in 0..degree {
            for step in 0..degree - round {
                let left = start + stride * if side == Side::Low { degree - 1 - step } else { step };
                let target = if side == Side::Low { left + stride } else { left };
                entries[target] = mix(&entries[left], &entries[left + stride]);
            }
        }
    }
}
