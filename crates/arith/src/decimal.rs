//! The decimal digits of many long integers.
//!
//! A number is a sum of multiples of the powers of 2⁴⁸. With a table of those in decimal, eight numbers are converted side
//! by side, and without long division.

use malachite::base::num::logic::traits::SignificantBits;

use crate::Natural;
use crate::digits::binary_digits;
use crate::lanes::{LANES, Multiples, PRIME_BITS, Packed, require_rounding_to_nearest, with_standard_floats};

const DIGITS_PER_PLACE: usize = 14;
const BASE: u128 = 10u128.pow(DIGITS_PER_PLACE as u32);

/// The lengths that the table serves. Its size is quadratic in them, and 8 MB for the last.
const TABLED_BITS: std::ops::RangeInclusive<u64> = 128..=1 << 16;

/// So many numbers repay the table.
const FEWEST_NUMBERS: usize = 3 * LANES;

/// A converter that is prepared for the lengths of some numbers.
#[derive(Debug)]
pub struct Decimal {
    powers: Multiples,
    most_bits: u64,
}

impl Decimal {
    /// For these numbers. It converts others too.
    pub fn new(numbers: &[&Natural]) -> Self {
        let lengths = numbers.iter().map(|n| n.significant_bits()).filter(|bits| TABLED_BITS.contains(bits));
        let most_bits = if lengths.clone().count() < FEWEST_NUMBERS { 0 } else { lengths.max().unwrap_or(0) };
        let (mut powers, mut power) = (Multiples::default(), vec![1]);
        for _ in 0..most_bits.div_ceil(PRIME_BITS.into()) {
            powers.push(&power);
            power = carried(power.iter().map(|&place| u128::from(place) << PRIME_BITS));
        }
        Self { powers, most_bits }
    }

    /// The text of each number.
    pub fn texts<'a>(&'a self, numbers: &'a [&Natural]) -> impl Iterator<Item = String> + 'a {
        numbers.chunks(LANES).flat_map(|numbers| self.side_by_side(numbers))
    }

    fn side_by_side(&self, numbers: &[&Natural]) -> Vec<String> {
        let bits = numbers.iter().map(|n| n.significant_bits()).max().unwrap_or(0);
        let by_table = || require_rounding_to_nearest().ok().map(|()| self.by_table(numbers));
        let texts =
            (*TABLED_BITS.start()..=self.most_bits).contains(&bits).then(|| with_standard_floats(by_table));
        texts.flatten().unwrap_or_else(|| numbers.iter().map(ToString::to_string).collect())
    }

    fn by_table(&self, numbers: &[&Natural]) -> Vec<String> {
        let mut places: Vec<[u64; LANES]> = Vec::new();
        for (lane, number) in numbers.iter().enumerate() {
            let digits = binary_digits(number, PRIME_BITS);
            places.resize(places.len().max(digits.len()), [0; LANES]);
            places.iter_mut().zip(digits).for_each(|(place, digit)| place[lane] = digit);
        }
        let sums =
            self.powers.sums(&places.iter().map(|place| Packed::of_integers(place)).collect::<Vec<_>>());
        (0..numbers.len()).map(|lane| text(&carried(sums.iter().map(|sum| sum.of(lane) as u128)))).collect()
    }
}

/// Places below the base, from places of any size.
fn carried(places: impl ExactSizeIterator<Item = u128>) -> Vec<u64> {
    let (mut reduced, mut carry, mut places) = (Vec::with_capacity(places.len() + 2), 0, places.fuse());
    while let Some(place) = places.next().or((carry > 0).then_some(0)) {
        let sum = carry + place;
        carry = sum / BASE;
        reduced.push((sum - carry * BASE) as u64);
    }
    reduced
}

fn text(places: &[u64]) -> String {
    const PAIRS: [[u8; 2]; 100] = {
        let (mut pairs, mut n) = ([[0; 2]; 100], 0);
        while n < 100 {
            pairs[n as usize] = [b'0' + n / 10, b'0' + n % 10];
            n += 1;
        }
        pairs
    };
    let mut digits = vec![0; DIGITS_PER_PLACE * places.len()];
    for (digits, &place) in digits.as_chunks_mut::<DIGITS_PER_PLACE>().0.iter_mut().rev().zip(places) {
        let mut rest = place;
        for pair in digits.as_chunks_mut().0.iter_mut().rev() {
            (*pair, rest) = (PAIRS[(rest % 100) as usize], rest / 100);
        }
    }
    digits.drain(..digits.iter().position(|&digit| digit != b'0').unwrap_or(digits.len() - 1));
    String::from_utf8(digits).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Pow;

    use super::*;
    use crate::random::Random;

    #[test]
    fn the_digits_are_those_of_long_division() {
        let (mut random, one) = (Random::new(0), Natural::from(1u32));
        for bits in [128u64, 129, 700, 5000, 1 << 16, 70_000] {
            let (ten, two) = (Natural::from(10u32).pow(bits * 3 / 10), &one << (bits - 1));
            let mut numbers = vec![0u32.into(), one.clone(), &ten - &one, ten, &two + &two - &one, two];
            for _ in 0..FEWEST_NUMBERS + 3 {
                let words: Vec<u64> = (0..bits / 64).map(|_| random.word()).collect();
                numbers.push(Natural::from_limbs_asc(&words) | &one << (bits - 1));
            }
            let numbers: Vec<&Natural> = numbers.iter().collect();
            let decimal = Decimal::new(&numbers);
            assert_eq!(decimal.most_bits > 0, bits <= 1 << 16);
            assert!(decimal.texts(&numbers).eq(numbers.iter().map(ToString::to_string)), "{bits}");
        }
    }
}
