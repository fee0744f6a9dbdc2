//! The height bound that turns congruences into identities.

use malachite::base::num::logic::traits::SignificantBits;

use super::Scaled;
use crate::field::height_bits;
use crate::lanes::{LANES, PRIME_BITS};
use crate::{Field, Natural};

/// What a lifted list must be known to satisfy.
#[derive(Clone, Copy, Debug)]
pub enum Guarantee {
    /// Nothing. It is very probably the answer, and its user checks it or says so.
    Probable,
    /// Each linear form that vanishes on its images, and whose coefficients have at most this total
    /// [height](crate::internal::height_bits). Where the images satisfy such equations by construction,
    /// that is a proof.
    LinearForms {
        /// The height in bits.
        height: u64,
    },
    /// That it is a multiple of what its images come from, where those are known to be rational integers of at most so many bits.
    Integers {
        /// The length of the longest.
        bits: u64,
    },
}

impl Guarantee {
    /// A guess: an answer is seldom more than twice as long as the height of the forms that it satisfies.
    pub fn may_take_one_batch(self) -> bool {
        self.least_bits() + 2 * self.margin() <= LANES as u64 * u64::from(PRIME_BITS)
    }

    /// The bits by which the modulus must exceed the numerators.
    pub(super) fn margin(self) -> u64 {
        match self {
            Self::Probable | Self::Integers { .. } => 0,
            Self::LinearForms { height } => height,
        }
    }

    /// The bits that the modulus needs, however short the numerators are.
    pub(super) fn least_bits(self) -> u64 {
        if let Self::Integers { bits } = self { bits + 3 } else { self.margin() }
    }

    /// Whether it holds for a list that is congruent to the images modulo `modulus`.
    ///
    /// A form's value is a multiple of the modulus, so it is zero if it is smaller. Where each prime
    /// stands for one of several `conjugates`, that goes for the value's norm.
    pub(super) fn holds<F: Field>(
        self,
        field: &F,
        Scaled { numerators, denominator }: &Scaled<F::Element>,
        modulus: &Natural,
        conjugates: u64,
    ) -> bool {
        match self {
            Self::Probable => true,
            Self::LinearForms { height } => {
                (height_bits(field, numerators) + height) * conjugates < modulus.significant_bits()
            }
            // A numerator is at most half the modulus, and so is the integer times the denominator that it is congruent to.
            Self::Integers { bits } => {
                field.degree() == 1 && bits + denominator.significant_bits() + 1 < modulus.significant_bits()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Rational, Rationals};

    #[test]
    fn a_modulus_that_two_integers_can_share_a_residue_of_is_refused() {
        let holds = |denominator: u32, modulus: u32| {
            let list = Scaled { numerators: vec![Rational::from(1)], denominator: denominator.into() };
            Guarantee::Integers { bits: 10 }.holds(&Rationals, &list, &modulus.into(), 1)
        };
        // 1023 and −1023 are congruent modulo 2046, and so are seven times those modulo 14,322.
        assert_eq!(
            [holds(1, 2046), holds(1, 4096), holds(7, 14_322), holds(7, 16_384)],
            [false, true, false, true]
        );
    }

    #[test]
    fn a_modulus_that_a_form_can_reach_is_refused() {
        let numerators =
            Scaled { numerators: [100, -155].map(Rational::from).into(), denominator: 1u32.into() };
        let holds = |modulus: u64, conjugates| {
            Guarantee::LinearForms { height: 10 }.holds(&Rationals, &numerators, &modulus.into(), conjugates)
        };
        // The form (0, −1023) has the value 158,565, which has 18 bits.
        assert!(!holds(158_565, 1));
        assert!(holds(1 << 18, 1));
        assert!(!holds(158_565 * 158_565, 2));
        assert!(holds(1 << 36, 2));
        assert_eq!(
            [Guarantee::Probable, Guarantee::LinearForms { height: 10 }].map(Guarantee::margin),
            [0, 10]
        );
    }
}
