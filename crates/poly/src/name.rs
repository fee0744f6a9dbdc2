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

/// Whether LaTeX has a Greek letter of this name.
pub(crate) fn is_greek(name: &str) -> bool {
    const LOWER: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi \
                         rho varrho sigma tau upsilon phi varphi chi psi omega";
    const UPPER: &str = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
    LOWER.split(' ').chain(UPPER.split(' ')).any(|letter| letter == name)
}
