//! How large a list of algebraic numbers is.

use malachite::base::num::arithmetic::traits::{DivisibleBy, Lcm};
use malachite::base::num::logic::traits::SignificantBits;

use super::{Field, Rationals};
use crate::Natural;

/// The least positive integer that clears the denominators of all coordinates of `values`.
pub fn common_denominator<'a, F: Field>(
    field: &F,
    values: impl IntoIterator<Item = &'a F::Element>,
) -> Natural {
    let mut common = Natural::from(1u32);
    for value in values {
        for denominator in field.to_coordinates(value).iter().map(|c| c.denominator_ref()) {
            if *denominator != 1u32 && !(&common).divisible_by(denominator) {
                common = common.lcm(denominator);
            }
        }
    }
    common
}

/// A number h such that some integer multiple of `values` is a list of algebraic integers whose
/// absolute values add up to at most 2ʰ under every embedding into C.
///
/// Heights add up under products of polynomials. An algebraic integer of height h that lies in an
/// ideal of norm above 2^(h·degree) is zero, which turns congruences into identities.
pub fn height_bits<F: Field>(field: &F, values: &[F::Element]) -> u64 {
    let common = common_denominator(field, values);
    let mut sum = Natural::from(0u32);
    for value in values {
        for c in field.to_coordinates(value).iter() {
            if *c.denominator_ref() == common {
                sum += c.numerator_ref();
            } else {
                sum += c.numerator_ref() * (&common / c.denominator_ref());
            }
        }
    }
    let Some(minimal) = field.as_number_field().map(|field| field.minimal_polynomial()) else {
        return sum.significant_bits();
    };
    // With c the denominator of the minimal polynomial, cθ is integral; Fujiwara's bound holds θ.
    let degree = field.degree() as u64;
    let root_bits =
        minimal.iter().zip((1..=degree).rev()).map(|(c, k)| c.numerator_ref().significant_bits().div_ceil(k));
    let generator_bits =
        1 + root_bits.max().unwrap_or(0) + common_denominator(&Rationals, minimal).significant_bits();
    sum.significant_bits() + (degree - 1) * generator_bits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internal::methods::*;
    use crate::{NumberField, Rational};

    fn fractions<const N: usize>(pairs: [(i64, i64); N]) -> [Rational; N] {
        pairs.map(|(top, bottom)| Rational::from_signeds(top, bottom))
    }

    #[test]
    fn denominators_are_cleared_before_the_sizes_are_added() {
        let values = fractions([(1, 6), (-700, 1), (3, 100), (7, 300)]);
        assert_eq!(common_denominator(&Rationals, &values), 300u32);
        // 50 + 210,000 + 9 + 7 has 18 bits.
        assert_eq!(height_bits(&Rationals, &values), 18);
    }

    #[test]
    fn each_power_of_the_generator_adds_its_size() {
        // θ⁴ = 10⁶/7. So θ is below 2⁶ by Fujiwara's bound, and 7θ, which is integral, below 2⁹.
        let field = NumberField::from_irreducible(
            "a",
            fractions([(-1_000_000, 7), (0, 1), (0, 1), (0, 1), (1, 1)]).into(),
        )
        .unwrap();
        assert_eq!(height_bits(&field, &[field.generator()]), 1 + 3 * 9);
    }
}
