//! Exact numbers that are made only when they are asked for. Queries that floats decide never ask.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use luroth_arith::Rational;
use luroth_arith::internal::with_standard_floats;

use crate::conversion::to_f64;

/// A list of rationals, which may be held as the floats that define it.
#[derive(Clone, Debug)]
pub(super) struct Numbers {
    /// Finite. They are empty if the rationals were given.
    floats: Vec<f64>,
    /// The floats come in runs of this length. The last of each is a weight, by which the others are multiplied.
    run: usize,
    exact: OnceLock<Vec<Rational>>,
}

impl Numbers {
    pub(super) fn from_floats(floats: Vec<f64>, run: usize) -> Self {
        Self { floats, run, exact: OnceLock::new() }
    }

    pub(super) fn from_rationals(values: Vec<Rational>) -> Self {
        Self { floats: Vec::new(), run: 1, exact: values.into() }
    }

    pub(super) fn len(&self) -> usize {
        self.floats().map_or_else(|| self.exact().len(), <[f64]>::len)
    }

    pub(super) fn floats(&self) -> Option<&[f64]> {
        (!self.floats.is_empty()).then_some(&self.floats)
    }

    /// The nearest float to one of them, where none has a weight.
    pub(super) fn rounded(&self, index: usize) -> f64 {
        self.floats().map_or_else(|| to_f64(&self.exact()[index]), |floats| floats[index] + 0.0)
    }

    pub(super) fn exact(&self) -> &[Rational] {
        self.exact.get_or_init(|| {
            with_standard_floats(|| {
                let mut values: Vec<_> =
                    self.floats.iter().map(|&value| Rational::try_from(value).unwrap_or_default()).collect();
                multiply_by_weights(&mut values, self.run);
                values
            })
        })
    }
}

/// Each run of `values` ends with its weight.
pub(super) fn multiply_by_weights(values: &mut [Rational], run: usize) {
    for (weight, point) in
        values.chunks_mut(run).filter_map(<[_]>::split_last_mut).filter(|(weight, _)| **weight != 1u32)
    {
        point.iter_mut().for_each(|value| *value *= &*weight);
    }
}

impl PartialEq for Numbers {
    fn eq(&self, other: &Self) -> bool {
        self.exact() == other.exact()
    }
}

impl Eq for Numbers {}

impl Hash for Numbers {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.exact().hash(state);
    }
}
