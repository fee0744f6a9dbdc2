//! Helpers for `Display`.

pub(crate) fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// Three digits of a bound, rounded up so that it still holds.
pub(crate) fn upper_bound(bound: f64) -> String {
    format!("{:.2e}", bound * 1.006)
}
