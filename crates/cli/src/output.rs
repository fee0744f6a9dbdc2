//! Results as JSON values, from which the text for people is made too.

use std::borrow::Borrow;

use luroth::{CharZero, Polynomial, RationalFunction};
use luroth_poly::internal::methods::*;
use rayon::prelude::*;
use serde_json::Value;

/// Words of coefficients that one task turns into digits.
const WORDS_PER_TASK: usize = 4000;

/// A result in floats, which has its own text for people.
pub(crate) trait Answer {
    fn json(&self) -> Value;
    /// With its last line end.
    fn text(&self) -> String;
}

/// Printing a large equation takes as long as finding it, so it is shared among threads.
pub(crate) fn polynomial<K: CharZero>(f: &Polynomial<K>) -> Value {
    let (count, step) = (f.term_count(), (WORDS_PER_TASK / f.weight()).max(1));
    if count <= 2 * step {
        return f.to_string().into();
    }
    let part = |start: usize| {
        let mut text = String::with_capacity(20 * WORDS_PER_TASK);
        // Writing to a string cannot fail.
        let _ = f.write_terms(&mut text, start..count.min(start + step));
        text
    };
    (0..count).into_par_iter().step_by(step).map(part).collect::<Vec<_>>().concat().into()
}

pub(crate) fn polynomials<K: CharZero>(all: &[Polynomial<K>]) -> Value {
    if all.len() > 1 && all.iter().map(|f| f.term_count() * f.weight()).sum::<usize>() > 2 * WORDS_PER_TASK {
        return all.par_iter().map(polynomial).collect::<Vec<_>>().into();
    }
    all.iter().map(polynomial).collect()
}

/// The items of a JSON list.
pub(crate) fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// A JSON string without its quotes.
pub(crate) fn plain(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// One line for each string of a list, with `suffix` behind it.
pub(crate) fn lines(list: &Value, suffix: &str) -> String {
    items(list).flat_map(|item| [plain(item), suffix, "\n"]).collect()
}

/// An object with a function under each name.
pub(crate) fn named<K: CharZero>(names: &[String], functions: &[impl Borrow<RationalFunction<K>>]) -> Value {
    let functions: Vec<&RationalFunction<K>> = functions.iter().map(Borrow::borrow).collect();
    let is_large =
        functions.iter().any(|f| f.numerator().term_count() * f.numerator().weight() > WORDS_PER_TASK);
    let texts: Vec<String> = if is_large {
        functions.par_iter().map(ToString::to_string).collect()
    } else {
        functions.iter().map(ToString::to_string).collect()
    };
    names.iter().cloned().zip(texts).collect()
}

/// One `name = value` line for each field of an object, with `prefix` before it.
pub(crate) fn assignments(object: &Value, prefix: &str) -> String {
    object
        .as_object()
        .into_iter()
        .flatten()
        .flat_map(|(name, value)| [prefix, name, " = ", plain(value), "\n"])
        .collect()
}

/// The strings of a list, with commas between them.
pub(crate) fn listed(list: &Value) -> String {
    items(list).map(plain).collect::<Vec<_>>().join(", ")
}

/// The line that marks an unproved answer, or nothing.
pub(crate) fn caveat(answer: &Value) -> &'static str {
    if answer["proved"] == true { "" } else { "# very probable; --prove proves it\n" }
}
