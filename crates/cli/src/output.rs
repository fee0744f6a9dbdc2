//! Results as JSON values, from which the text for people is made too.

use std::borrow::Borrow;

use luroth::{CharZero, Polynomial, RationalFunction};
use luroth_arith::internal::{Decimal, LANES};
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

pub(crate) fn polynomial<K: CharZero>(f: &Polynomial<K>) -> Value {
    texts(std::slice::from_ref(f)).swap_remove(0).into()
}

pub(crate) fn polynomials<K: CharZero>(all: &[Polynomial<K>]) -> Value {
    texts(all).into()
}

/// Printing a large equation takes as long as finding it, so it is shared among threads.
fn texts<K: CharZero>(all: &[Polynomial<K>]) -> Vec<String> {
    if all.iter().map(|f| f.term_count() * f.weight()).sum::<usize>() <= 2 * WORDS_PER_TASK {
        return all.iter().map(ToString::to_string).collect();
    }
    let decimal = Decimal::new(&all.iter().flat_map(|f| f.numerators(0..f.term_count())).collect::<Vec<_>>());
    let text = |f: &Polynomial<K>| {
        let (count, step) = (f.term_count(), (WORDS_PER_TASK / f.weight()).max(1).next_multiple_of(LANES));
        let part = |index: usize| {
            let mut text = String::with_capacity(20 * WORDS_PER_TASK);
            // Writing to a string cannot fail.
            let _ = f.write_terms(&mut text, index * step..count.min((index + 1) * step), &decimal);
            text
        };
        in_parallel(count.div_ceil(step).max(1), &part).concat()
    };
    in_parallel(all.len(), &|index| text(&all[index]))
}

fn in_parallel(count: usize, text: &(dyn Fn(usize) -> String + Sync)) -> Vec<String> {
    (0..count).into_par_iter().map(text).collect()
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
        in_parallel(functions.len(), &|index| functions[index].to_string())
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
