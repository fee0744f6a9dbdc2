//! Reproducible random choices.

use std::hash::{Hash, Hasher};

use siphasher::sip::SipHasher13;

/// A seed that depends on all of `input`, so that no fixed input is unlucky for the primes and
/// points drawn from it.
pub fn seed_of(input: &(impl Hash + ?Sized)) -> u64 {
    let mut hasher = SeedHasher(SipHasher13::new());
    input.hash(&mut hasher);
    hasher.finish()
}

/// A hash that stays the same from one Rust release to the next, and takes lengths as 64 bits on any target.
struct SeedHasher(SipHasher13);

impl Hasher for SeedHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    fn write_usize(&mut self, n: usize) {
        self.0.write(&(n as u64).to_le_bytes());
    }

    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

/// Steele, Lea and Flood's SplitMix64. Unlike a library generator, its stream is ours to keep fixed.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    /// The stream of `seed`.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// 64 random bits.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// A number in `-size..=size`.
    pub fn signed(&mut self, size: u32) -> i64 {
        self.below(2 * u64::from(size) + 1) as i64 - i64::from(size)
    }
}
