//! A hashed table that numbers monomials.

use hashbrown::HashTable;
use luroth_arith::internal::Random;

use crate::exponents::degree;

/// With more variables than this, the digits of a key would be too small to be of use.
const MOST_DIGITS: usize = 16;

/// Exponent vectors, each stored once.
///
/// The key of a monomial is linear in its exponents, so a product is looked up without being formed.
/// With few variables the exponents are the digits of the key, and then equal keys mean equal
/// monomials as long as all degrees stay below the base.
pub(crate) struct Monomials {
    place_values: Vec<u64>,
    base: u64,
    top_degree: u64,
    exponents: Vec<u32>,
    keys: Vec<u64>,
    index: HashTable<(u64, u32)>,
}

#[inline]
fn spread(key: u64) -> u64 {
    let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl Monomials {
    /// An empty table. Tables of one `width`, which is positive, have the same keys.
    pub(crate) fn new(width: usize) -> Self {
        let base = if width <= MOST_DIGITS { (1 << (64 / width.max(2))) - 1 } else { 0u64 };
        let mut random = Random::new(0);
        let place_value = |place| if base > 0 { base.pow(place) } else { random.word() };
        Self {
            place_values: (0..width as u32).map(place_value).collect(),
            base,
            top_degree: 0,
            exponents: Vec::new(),
            keys: Vec::new(),
            index: HashTable::new(),
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.place_values.len()
    }

    pub(crate) fn len(&self) -> usize {
        self.keys.len()
    }

    /// What a monomial takes, with the room that growing tables leave.
    pub(crate) fn bytes_each(&self) -> usize {
        6 * self.width() + 48
    }

    #[inline]
    pub(crate) fn get(&self, id: u32) -> &[u32] {
        &self.exponents[id as usize * self.width()..][..self.width()]
    }

    #[inline]
    pub(crate) fn key(&self, id: u32) -> u64 {
        self.keys[id as usize]
    }

    /// The number of `monomial`, which is new if the monomial is.
    pub(crate) fn intern(&mut self, monomial: &[u32]) -> u32 {
        let digits = monomial.iter().zip(&self.place_values);
        let key = digits.fold(0u64, |key, (&e, value)| key.wrapping_add(value.wrapping_mul(e.into())));
        self.find(key, |known| known.iter().zip(monomial).all(|(a, b)| a == b)).unwrap_or_else(|| {
            let id = self.len() as u32;
            self.top_degree = self.top_degree.max(degree(monomial));
            self.exponents.extend_from_slice(monomial);
            self.keys.push(key);
            self.index.insert_unique(spread(key), (key, id), |&(key, _)| spread(key));
            id
        })
    }

    /// The monomial that has this key and passes the test.
    #[inline]
    pub(crate) fn find(&self, key: u64, is_wanted: impl Fn(&[u32]) -> bool) -> Option<u32> {
        self.index
            .find(spread(key), |&(other, id)| other == key && is_wanted(self.get(id)))
            .map(|&(_, id)| id)
    }

    /// Whether [`find_key`](Self::find_key) is right for monomials up to this degree.
    pub(crate) fn keys_decide(&self, degree: u64) -> bool {
        self.top_degree.max(degree) < self.base
    }

    #[inline]
    pub(crate) fn find_key(&self, key: u64) -> Option<u32> {
        self.index.find(spread(key), |&(other, _)| other == key).map(|&(_, id)| id)
    }
}
