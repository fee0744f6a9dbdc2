//! Long integers to and from digits of less than a word.

use malachite::platform::Limb;

use crate::{Integer, Natural};

/// The digits of `n` in base 2^`bits`, the lowest first.
pub(crate) fn binary_digits(n: &Natural, bits: u32) -> Vec<u64> {
    let mut digits = Vec::with_capacity(n.limb_count() as usize * Limb::BITS as usize / bits as usize + 1);
    let (mut waiting, mut length) = (0u128, 0);
    for limb in n.limbs() {
        waiting |= u128::from(limb) << length;
        length += Limb::BITS;
        while length >= bits {
            digits.push(waiting as u64 & ((1 << bits) - 1));
            (waiting, length) = (waiting >> bits, length - bits);
        }
    }
    digits.extend(Some(waiting as u64).filter(|&top| top != 0));
    digits
}

/// The integer whose places in base 2^`bits` have these values of any size and sign. Its own size must fit so many places.
#[inline]
pub(crate) fn from_places(places: impl ExactSizeIterator<Item = i128>, bits: u32) -> Integer {
    let mut limbs = Vec::with_capacity(places.len() * bits as usize / Limb::BITS as usize + 1);
    let (mut carry, mut waiting, mut length) = (0, 0, 0);
    for place in places {
        carry += place;
        waiting |= (carry & ((1 << bits) - 1)) << length;
        (carry, length) = (carry >> bits, length + bits);
        while length >= Limb::BITS {
            limbs.push(waiting as Limb);
            (waiting, length) = (waiting >> Limb::BITS, length - Limb::BITS);
        }
    }
    debug_assert!(carry == 0 || carry == -1);
    limbs.push((waiting | carry << length) as Limb);
    Integer::from_owned_twos_complement_limbs_asc(limbs)
}
