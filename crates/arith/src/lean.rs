//! Sorting and collecting that compile to little code.
//!
//! The standard library's forms are compiled anew for each closure and each field, which is much of a build's time.
//! These share one body, for an indirect call on each item. Inner loops keep the standard forms.

use std::cmp::Ordering;

use easy_ext::ext;

use crate::Result;

/// Up to this length a list is sorted in place, by insertion.
const SHORT_LIST: usize = 12;

/// Collecting for Luroth's own crates.
#[ext(LeanCollect)]
#[doc(hidden)]
impl<T, I: Iterator<Item = Result<T>>> I {
    /// All values, or the first error.
    pub fn try_vec(mut self) -> Result<Vec<T>> {
        gather(&mut || self.next())
    }
}

#[inline(never)]
fn gather<T>(next: &mut dyn FnMut() -> Option<Result<T>>) -> Result<Vec<T>> {
    let mut values = Vec::new();
    while let Some(value) = next() {
        values.push(value?);
    }
    Ok(values)
}

/// Stable sorting for Luroth's own crates.
#[ext(LeanSort)]
#[doc(hidden)]
impl<T> [T] {
    pub fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        arrange(self.len(), &mut Compared { items: self, compare: &compare });
    }

    pub fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

trait List {
    fn compare(&self, i: usize, j: usize) -> Ordering;
    fn swap(&mut self, i: usize, j: usize);
}

struct Compared<'a, T> {
    items: &'a mut [T],
    compare: &'a dyn Fn(&T, &T) -> Ordering,
}

impl<T> List for Compared<'_, T> {
    fn compare(&self, i: usize, j: usize) -> Ordering {
        (self.compare)(&self.items[i], &self.items[j])
    }

    fn swap(&mut self, i: usize, j: usize) {
        self.items.swap(i, j);
    }
}

fn arrange(length: usize, list: &mut dyn List) {
    if length <= SHORT_LIST {
        for mut i in 1..length {
            while i > 0 && list.compare(i, i - 1).is_lt() {
                list.swap(i, i - 1);
                i -= 1;
            }
        }
        return;
    }
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&i, &j| list.compare(i, j));
    // Each cycle of the permutation is followed once.
    for start in 0..length {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            list.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internal::methods::*;
    use crate::random::Random;
    use crate::{Error, ErrorKind};

    #[test]
    fn arranging_is_a_stable_sort() {
        let mut random = Random::new(0);
        for length in 0..60 {
            let mut items: Vec<(u64, usize)> = (0..length).map(|index| (random.below(7), index)).collect();
            let mut sorted = items.clone();
            sorted.sort_unstable();
            items.arrange_by_key(|item| item.0);
            assert_eq!(items, sorted);
        }
    }

    #[test]
    fn collecting_stops_at_the_first_error() {
        let below = |n| if n < 3 { Ok(n) } else { Err(Error::new(ErrorKind::TooLarge, format!("{n}"))) };
        assert_eq!((0..3).map(below).try_vec(), Ok(vec![0, 1, 2]));
        assert_eq!((0..9).map(below).try_vec(), below(3).map(|n| vec![n]));
    }
}
