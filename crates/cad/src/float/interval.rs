//! Intervals whose arithmetic rounds outward.

use std::f64::consts::FRAC_PI_2;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The numbers between two floats. A result holds every result of its operands' members.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Interval {
    pub(crate) const ZERO: Self = Self { low: 0.0, high: 0.0 };
    pub(crate) const ONE: Self = Self { low: 1.0, high: 1.0 };
    const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// From ends that were each rounded once to nearest. A NaN gives all numbers.
    pub(crate) fn rounded(low: f64, high: f64) -> Self {
        if low <= high { Self { low: low.next_down(), high: high.next_up() } } else { Self::EVERYTHING }
    }

    pub(crate) fn widened(self, margin: f64) -> Self {
        Self::rounded(self.low - margin, self.high + margin)
    }

    pub(crate) fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    /// No member is farther from the middle.
    pub(crate) fn radius(self) -> f64 {
        (self - self.middle().into()).magnitude()
    }

    /// The greatest absolute value.
    pub(crate) fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }

    pub(crate) fn abs(self) -> Self {
        Self { low: self.low.max(-self.high).max(0.0), high: self.magnitude() }
    }

    pub(crate) fn square(self) -> Self {
        let Self { low, high } = self.abs();
        Self::rounded(low * low, high * high).not_negative()
    }

    /// The roots of the members that have one.
    pub(crate) fn sqrt(self) -> Self {
        let Self { low, high } = self.not_negative();
        Self::rounded(low.sqrt(), high.sqrt()).not_negative()
    }

    /// With 0 in place of each negative member.
    pub(crate) fn not_negative(self) -> Self {
        Self { low: self.low.max(0.0), high: self.high.max(0.0) }
    }

    /// The sine and the cosine of an angle of at most a right one, by Taylor's series. The platform's
    /// functions come with no bound.
    pub(crate) fn sin_cos(angle: f64) -> (Self, Self) {
        debug_assert!((0.0..=FRAC_PI_2).contains(&angle));
        let square = Self::from(angle).square();
        // Each tail of either series, over its first term, lies between −1 and 1.
        let series = |first: u32| {
            (0..12).rev().fold(Self { low: -1.0, high: 1.0 }, |tail, k| {
                let n = f64::from(first + 2 * k);
                Self::ONE - square * tail / (n * (n + 1.0)).into()
            })
        };
        (series(2) * angle.into(), series(1))
    }

    fn around(values: [f64; 4]) -> Self {
        // A NaN comes from 0·∞ or ∞/∞, whose limits lie among the other values.
        let [a, b, c, d] = values;
        Self::rounded(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }
}

impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        if value.is_nan() { Self::EVERYTHING } else { Self { low: value, high: value } }
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::rounded(self.low + other.low, self.high + other.high)
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::rounded(self.low - other.high, self.high - other.low)
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::around([
            self.low * other.low,
            self.low * other.high,
            self.high * other.low,
            self.high * other.high,
        ])
    }
}

impl Div for Interval {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if other.low <= 0.0 && other.high >= 0.0 {
            return Self::EVERYTHING;
        }
        Self::around([
            self.low / other.low,
            self.low / other.high,
            self.high / other.low,
            self.high / other.high,
        ])
    }
}

/// A box that holds a vector.
pub(crate) type IntervalVector = [Interval; 3];

pub(crate) fn dot(a: IntervalVector, b: IntervalVector) -> Interval {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn cross(a: IntervalVector, b: IntervalVector) -> IntervalVector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub(crate) fn norm(a: IntervalVector) -> Interval {
    (a[0].square() + a[1].square() + a[2].square()).sqrt()
}

pub(crate) fn direction(a: IntervalVector) -> IntervalVector {
    let length = norm(a);
    a.map(|value| value / length)
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rational;
    use luroth_arith::internal::Random;

    use super::*;

    fn exact(value: f64) -> Rational {
        Rational::try_from(value).unwrap()
    }

    fn holds(interval: Interval, value: &Rational) -> bool {
        exact(interval.low) <= *value && *value <= exact(interval.high)
    }

    #[test]
    fn each_operation_holds_the_exact_result_at_all_ends() {
        let mut random = Random::new(1);
        let mut draw = || {
            let [a, b] = [(); 2].map(|()| random.signed(1 << 30) as f64 / 977.0);
            Interval { low: a.min(b), high: a.max(b) }
        };
        for (a, b) in (0..300).map(|_| (draw(), draw())) {
            for (x, y) in
                [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high), (a.middle(), b.middle())]
            {
                let (x, y) = (exact(x), exact(y));
                assert!(holds(a + b, &(&x + &y)) && holds(a - b, &(&x - &y)) && holds(a * b, &(&x * &y)));
                assert!(
                    holds(a.square(), &(&x * &x))
                        && holds(-a, &-&x)
                        && holds(a.widened(0.1), &(&x + exact(0.1)))
                );
                assert!(holds(Interval::from(a.middle()).widened(a.radius()), &x));
                assert!(if b.low * b.high > 0.0 {
                    holds(a / b, &(&x / &y))
                } else {
                    a / b == Interval::EVERYTHING
                });
                let Interval { low, high } = a.sqrt();
                assert!(x < 0u32 || exact(low) * exact(low) <= x && x <= exact(high) * exact(high));
            }
            assert_eq!(a.square().low == 0.0, a.low * a.high < 0.0);
        }
        assert_eq!(Interval::from(f64::NAN) * Interval::ONE, Interval::EVERYTHING);
    }

    #[test]
    fn sines_and_cosines_are_held_closely() {
        for angle in [0.0, 1e-9, 0.3, 1.0, FRAC_PI_2] {
            let (sine, cosine) = Interval::sin_cos(angle);
            assert!(
                sine.low <= angle.sin()
                    && angle.sin() <= sine.high
                    && sine.radius() <= 2e-15 * angle + 1e-300
            );
            assert!(cosine.low <= angle.cos() && angle.cos() <= cosine.high && cosine.radius() < 4e-15);
        }
    }
}
