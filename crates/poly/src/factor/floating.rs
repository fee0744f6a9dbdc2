//! Lattice reduction in floating point (Schnorr and Euchner), which proves nothing but is fast.

use crate::internal::methods::*;
use luroth_arith::{Budget, Integer, Result};

/// Shortens `rows`, and estimates their squared lengths after orthogonalization unless the entries
/// get too large to be exact. Rounding can spoil how short the rows get, but never their lattice.
pub(super) fn reduce_approximately(rows: &mut [Vec<Integer>], budget: &Budget) -> Result<Option<Vec<f64>>> {
    const EXACT_BELOW: f64 = (1u64 << 52) as f64;
    let small =
        |entry: &Integer| i64::try_from(entry).ok().map(|n| n as f64).filter(|x| x.abs() < EXACT_BELOW);
    let basis: Option<Vec<Vec<f64>>> = rows.iter().map(|row| row.iter().map(small).collect()).collect();
    let Some(mut basis) = basis else { return Ok(None) };
    let (count, width) = (basis.len(), basis.first().map_or(0, Vec::len));
    let (mut orthogonal, mut squares) = (basis.clone(), vec![0.0; count]);
    let mut k = 0;
    // The limit on the steps ends a cycle that rounding has caused.
    'steps: for _ in 0..256 * count * count {
        if k == count {
            break;
        }
        budget.spend(4 * (k + 1) * width)?;
        let (mut rest, mut is_rough, mut last_coefficient) = (basis[k].clone(), false, 0.0);
        for j in (0..k).rev() {
            let coefficient = dot(&rest, &orthogonal[j]) / squares[j];
            let multiple = if coefficient.abs() > 0.51 { coefficient.round() } else { 0.0 };
            if multiple != 0.0 {
                let fits = |(a, b): (&f64, &f64)| a.abs() + (multiple * b).abs() < 2.0 * EXACT_BELOW;
                let (before, from_k) = basis.split_at_mut(k);
                if !from_k[0].iter().zip(&before[j]).all(fits) {
                    break 'steps;
                }
                subtract(&mut from_k[0], multiple, &before[j]);
                subtract(&mut rest, multiple, &before[j]);
                is_rough |= multiple.abs() > 1024.0;
            }
            subtract(&mut rest, coefficient - multiple, &orthogonal[j]);
            if j + 1 == k {
                last_coefficient = coefficient - multiple;
            }
        }
        squares[k] = dot(&rest, &rest);
        orthogonal[k] = rest;
        if is_rough {
            continue;
        }
        if k > 0 && squares[k] < (0.9 - last_coefficient * last_coefficient) * squares[k - 1] {
            basis.swap(k - 1, k);
            k -= 1;
        } else {
            k += 1;
        }
    }
    for (row, reduced) in rows.iter_mut().zip(basis) {
        *row = reduced.into_iter().map(|entry| Integer::from(entry as i64)).collect();
    }
    Ok((k == count).then_some(squares))
}

/// Four partial sums let the additions overlap, in an order that is the same on every processor.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest), mut sums) = (a.as_chunks::<4>(), b.as_chunks::<4>(), [0.0; 4]);
    for (x, y) in a.iter().zip(b) {
        sums = std::array::from_fn(|i| sums[i] + x[i] * y[i]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(x, y)| x * y)).sum()
}

fn subtract(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(t, s)| *t -= factor * s);
}
