//! Lists of numbers and ranges on the command line.

use std::ops::RangeInclusive;
use std::str::FromStr;

use luroth::{Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

/// Numbers such as `0,3-5`. With none, everything is chosen.
#[derive(Clone, Default)]
pub(crate) struct Selection(Vec<RangeInclusive<usize>>);

impl Selection {
    /// The chosen items in their own order, with their numbers.
    pub(super) fn pick<T>(&self, items: Vec<T>, what: &str) -> Result<Vec<(usize, T)>> {
        if let Some(range) = self.0.iter().find(|range| *range.end() >= items.len()) {
            let message =
                format!("there is no {what} {}: there are {}, numbered from 0", range.end(), items.len());
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        let is_chosen = |index: &usize| self.0.is_empty() || self.0.iter().any(|range| range.contains(index));
        Ok(items.into_iter().enumerate().filter(|(index, _)| is_chosen(index)).collect())
    }
}

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let range = |part: &str| {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            Some(first.trim().parse().ok()?..=last.trim().parse().ok()?).filter(|range| !range.is_empty())
        };
        text.split(',')
            .map(range)
            .collect::<Option<_>>()
            .map(Self)
            .ok_or("expected numbers and ranges, such as 0,3-5")
    }
}
