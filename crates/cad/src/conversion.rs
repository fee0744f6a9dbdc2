//! Between floats and rationals.

use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Natural, Rational, Result};
use luroth_poly::Limits;
use luroth_poly::internal::read_number;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::check::{invalid, require_tolerance};

/// Which rational number an `f64` stands for.
///
/// ```
/// use luroth::cad::Conversion;
///
/// assert_eq!(Conversion::Exact.apply(0.1)?.to_string(), "3602879701896397/36028797018963968");
/// assert_eq!(Conversion::ShortestDecimal.apply(0.1)?.to_string(), "1/10");
/// assert_eq!(Conversion::SimplestWithin(1e-9).apply(0.3333333333)?.to_string(), "1/3");
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Conversion {
    /// Its binary value: the shape that the kernel holds.
    #[default]
    Exact,
    /// The shortest decimal that reads back as the same float: what a person or a file wrote.
    ShortestDecimal,
    /// The fraction with the least denominator that is at most this far away. It moves the shape,
    /// and can restore a structure that rounding broke.
    SimplestWithin(f64),
}

impl Conversion {
    /// The rational that `value` stands for.
    ///
    /// # Errors
    /// `InvalidArgument` if `value` is not finite, or the tolerance is negative or not finite.
    pub fn apply(self, value: f64) -> Result<Rational> {
        self.named(value, || "the number".to_owned())
    }

    /// Whether each of these floats is sure to stand for itself.
    pub(crate) fn keeps(self, values: &[f64]) -> bool {
        with_standard_floats(|| self == Self::Exact && values.iter().all(|value| value.is_finite()))
    }

    /// The same as `apply`, with the name of the value for the error.
    pub(crate) fn named(self, value: f64, name: impl FnOnce() -> String) -> Result<Rational> {
        with_standard_floats(|| self.convert(value, name))
    }

    fn convert(self, value: f64, name: impl FnOnce() -> String) -> Result<Rational> {
        let exact = Rational::try_from(value).map_err(|_| invalid(format!("{} is {value}", name())))?;
        match self {
            Self::Exact => Ok(exact),
            Self::ShortestDecimal => read_number(&format!("{value:e}"), &Limits::default()),
            Self::SimplestWithin(tolerance) => {
                let slack = Self::Exact.apply(require_tolerance(tolerance)?)?;
                Ok(Rational::simplest_rational_in_closed_interval(&(&exact - &slack), &(&exact + &slack)))
            }
        }
    }
}

/// The float nearest to a rational; infinite past the largest one.
///
/// ```
/// assert_eq!(luroth::cad::to_f64(&luroth::Rational::from_signeds(1, 10)), 0.1);
/// ```
pub fn to_f64(value: &Rational) -> f64 {
    with_standard_floats(|| {
        let as_float = |part: &Natural| {
            u64::try_from(part).ok().filter(|&part| part < 1 << 53 || part.is_power_of_two())
        };
        if let (Some(top), Some(bottom)) =
            (as_float(value.numerator_ref()), as_float(value.denominator_ref()))
        {
            let size = top as f64 / bottom as f64;
            return if *value < 0u32 { -size } else { size };
        }
        let round = |value: &Rational| f64::rounding_from(value, RoundingMode::Nearest).0;
        match round(value) {
            // That conversion saturates, where doubling a float overflows.
            float if float.abs() == f64::MAX => 2.0 * round(&(value >> 1u32)),
            float => float,
        }
    })
}
