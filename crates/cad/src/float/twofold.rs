//! Rationals as sums of two floats, which keep the digits that a shape far from the origin needs.

use luroth_arith::{Natural, Rational};
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;

use super::vector::Vector;
use crate::shape::ControlPoints;

/// A float that is nearest but for this share of itself, and what it leaves. Unless they underflow, their sum is
/// as close as that.
pub(crate) const TWOFOLD_ERROR: f64 = 8.0 * f64::EPSILON * f64::EPSILON;

/// A number within [`TWOFOLD_ERROR`], the larger part first. That is infinite past the largest float.
fn twofold(value: &Rational) -> [f64; 2] {
    let [head, tail] = quotient(value.numerator_ref(), value.denominator_ref());
    if *value < 0u32 { [-head, -tail] } else { [head, tail] }
}

/// The same for each homogeneous coordinate of a control point, in space.
#[inline]
pub(crate) fn twofold_point(points: &ControlPoints, index: usize) -> [[f64; 2]; 4] {
    let (mut parts, dimension) = ([[0.0; 2]; 4], points.dimension());
    if let Some(floats) = points.floats(index) {
        let weight = floats[dimension];
        for (part, &value) in parts.iter_mut().zip(&floats[..dimension]) {
            *part =
                [value * weight, if weight == 1.0 { 0.0 } else { value.mul_add(weight, -value * weight) }];
        }
        parts[3] = [weight, 0.0];
    } else {
        for (k, value) in points.get(index).iter().enumerate() {
            parts[if k == dimension { 3 } else { k }] = twofold(value);
        }
    }
    parts
}

/// A homogeneous point less `origin`, within two roundings of the result and [`TWOFOLD_ERROR`] of the point.
#[inline]
pub(crate) fn moved_point(point: [[f64; 2]; 4], origin: Vector) -> [f64; 4] {
    let [weight, weight_tail] = point[3];
    let moved = |k: usize| {
        let head =
            if weight == 1.0 { point[k][0] - origin[k] } else { (-origin[k]).mul_add(weight, point[k][0]) };
        head + (point[k][1] - origin[k] * weight_tail)
    };
    [moved(0), moved(1), moved(2), weight]
}

/// The same as [`twofold`] for a fraction that need not be in lowest terms.
pub(crate) fn quotient(numerator: &Natural, denominator: &Natural) -> [f64; 2] {
    let (([top, top_tail], up), ([bottom, bottom_tail], down)) = (leading(numerator), leading(denominator));
    let first = top / bottom;
    let second = ((-first).mul_add(bottom, top) + top_tail - first * bottom_tail) / bottom;
    let head = first + second;
    let parts = [head, second - (head - first)];
    if up == down {
        return parts;
    }
    // No one float holds every power that may be needed.
    let exponent = (up - down).clamp(-2000, 2000);
    let [half, rest] =
        [exponent / 2, exponent - exponent / 2].map(|k| f64::from_bits(((k + 1023) as u64) << 52));
    parts.map(|part| part * half * rest)
}

/// The first 126 bits, and how many follow them.
fn leading(value: &Natural) -> ([f64; 2], i64) {
    let bits = value.significant_bits();
    if bits < 63 {
        let whole = u64::wrapping_from(value) as i64;
        return ([whole as f64, (whole - whole as f64 as i64) as f64], 0);
    }
    let dropped = bits.saturating_sub(126);
    let top = if dropped == 0 { u128::wrapping_from(value) } else { u128::wrapping_from(&(value >> dropped)) }
        as i128;
    let head = top as f64;
    ([head, (top - head as i128) as f64], dropped as i64)
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::{Abs, Pow};

    use super::*;
    use crate::conversion::to_f64;
    use crate::float::testing::exact;

    #[test]
    fn the_sum_is_within_its_bound_at_every_size() {
        for (up, down) in
            (0..200u64).step_by(3).flat_map(|up| (0..150u64).step_by(7).map(move |down| (up, down)))
        {
            let value =
                Rational::from(-3).pow(up) / Rational::from(if up % 2 == 0 { 7 } else { 2 }).pow(down);
            let [head, tail] = twofold(&value);
            assert_eq!(head, to_f64(&value));
            assert!(
                (exact(head) + exact(tail) - &value).abs() <= exact(TWOFOLD_ERROR * head.abs()),
                "{value}"
            );
        }
        let one = Rational::from(1);
        assert_eq!(
            [&one << 1024u32, &one << 9000u32, &one >> 9000u32].map(|value| twofold(&value)[0]),
            [f64::INFINITY, f64::INFINITY, 0.0]
        );
    }
}
