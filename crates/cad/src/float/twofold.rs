//! Rationals as sums of two floats, which keep the digits that a shape far from the origin needs.

use luroth_arith::{Natural, Rational};
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;

/// A float that is nearest but for this share of itself, and what it leaves. Unless they underflow, their sum is
/// as close as that.
pub(crate) const TWOFOLD_ERROR: f64 = 8.0 * f64::EPSILON * f64::EPSILON;

/// A number within [`TWOFOLD_ERROR`], the larger part first. That is infinite past the largest float.
pub(crate) fn twofold(value: &Rational) -> [f64; 2] {
    let [head, tail] = quotient(value.numerator_ref(), value.denominator_ref());
    if *value < 0u32 { [-head, -tail] } else { [head, tail] }
}

/// The same for a fraction that need not be in lowest terms.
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
