//! Which words can name a variable.

/// Raised letters are alphabetic too, but `tⁿ` is no name.
pub(crate) fn starts_name(c: char) -> bool {
    c == '_'
        || c.is_alphabetic()
            && !matches!(c, 'ª' | 'º' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{209f}')
}

pub(crate) fn is_root(name: &str) -> bool {
    name.eq_ignore_ascii_case("sqrt")
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name)
        && text.chars().all(|c| starts_name(c) || c.is_ascii_digit())
        && !is_root(text)
}
