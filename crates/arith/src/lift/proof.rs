//! The height bound that turns congruences into identities.

use malachite::base::num::logic::traits::SignificantBits;

use crate::field::height_bits;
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
}

impl Guarantee {
    /// The bits by which the modulus must exceed the numerators.
    pub(super) fn margin(self) -> u64 {
        match self {
            Self::Probable => 0,
            Self::LinearForms { height } => height,
        }
    }

    /// Whether it holds for `numerators` that are congruent to the images modulo `modulus`.
    ///
    /// A form's value is a multiple of the modulus, so it is zero if it is smaller. Where each prime
    /// stands for one of several `conjugates`, that goes for the value's norm.
    pub(super) fn holds<F: Field>(
        self,
        field: &F,
        numerators: &[F::Element],
        modulus: &Natural,
        conjugates: u64,
    ) -> bool {
        match self {
            Self::Probable => true,
            Self::LinearForms { height } => {
                (height_bits(field, numerators) + height) * conjugates < modulus.significant_bits()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Rational, Rationals};

    #[test]
    fn a_modulus_that_a_form_can_reach_is_refused() {
        let numerators = [100, -155].map(Rational::from);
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
