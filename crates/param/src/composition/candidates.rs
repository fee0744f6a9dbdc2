//! Candidates for new parameters, and the order in which they are tried.

use luroth_arith::{CharZero, Result};
use luroth_poly::RationalFunction;
use luroth_poly::internal::methods::*;

/// The choices that are tried.
const MOST_TRIALS: usize = 400;

pub(crate) fn total_degree<K: CharZero>(f: &RationalFunction<K>) -> u32 {
    f.numerator().total_degree().max(f.denominator().total_degree())
}

/// The functions that are not constant, the simplest first, each once up to a constant factor.
pub(crate) fn ranked<K: CharZero>(
    functions: impl IntoIterator<Item = RationalFunction<K>>,
) -> Result<Vec<RationalFunction<K>>> {
    let mut distinct = Vec::new();
    for f in functions.into_iter().filter(|f| !f.is_constant()) {
        let f = RationalFunction::from_coprime(f.numerator().clone().normalized(), f.denominator().clone())?;
        if !distinct.contains(&f) {
            distinct.push(f);
        }
    }
    distinct.arrange_by_key(|f| {
        (
            total_degree(f),
            f.denominator().total_degree(),
            f.numerator().term_count() + f.denominator().term_count(),
        )
    });
    Ok(distinct)
}

/// Choices of one function from each group whose indices are allowed, those with earlier members first.
pub(crate) fn choices<K: CharZero>(
    groups: &[Vec<RationalFunction<K>>],
    is_allowed: impl Fn(&[usize]) -> bool,
) -> impl Iterator<Item = Vec<RationalFunction<K>>> {
    let mut choices = vec![Vec::new()];
    for group in groups {
        let extended = |start: Vec<usize>| (0..group.len()).map(move |i| [&start[..], &[i]].concat());
        choices = choices.into_iter().flat_map(extended).collect();
        choices.arrange_by_key(|choice| choice.iter().sum::<usize>());
        choices.truncate(MOST_TRIALS * MOST_TRIALS);
    }
    let allowed = choices.into_iter().filter(move |choice| is_allowed(choice)).take(MOST_TRIALS);
    allowed.map(move |choice| choice.iter().zip(groups).map(|(&i, group)| group[i].clone()).collect())
}
