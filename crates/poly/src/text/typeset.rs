//! Formulas in LaTeX. It reads only what Luroth itself prints.

use crate::name::is_greek;

/// From U+03B1 on.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon \
                     phi chi psi omega";

/// The parts between those `separator`s that are in no bracket.
fn outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |c| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        c == separator && depth == 0
    })
}

/// Sums, equations and lists of them.
pub fn formula(text: &str) -> String {
    let part = |part: &str| match part {
        "" | "+" | "-" | "=" => part.to_owned(),
        "!=" => "\\neq".to_owned(),
        _ => part.strip_suffix(',').map_or_else(|| term(part), |item| term(item) + ",\\"),
    };
    outside_brackets(text, ' ').map(part).collect::<Vec<_>>().join(" ")
}

/// A product, in which one factor may stand below a line.
fn term(text: &str) -> String {
    let (sign, text) = text.strip_prefix('-').map_or(("", text), |size| ("-", size));
    let product = |text: &str| outside_brackets(text, '*').map(factor).collect::<Vec<_>>().join(" ");
    let top = outside_brackets(text, '/').next().unwrap_or(text);
    let Some(rest) = text[top.len()..].strip_prefix('/') else { return format!("{sign}{}", product(top)) };
    let bottom = outside_brackets(rest, '*').next().unwrap_or(rest);
    let bare = |part: &str| match part.strip_prefix('(').filter(|_| outside_brackets(part, '*').count() == 1)
    {
        Some(inner) => formula(inner.strip_suffix(')').unwrap_or(inner)),
        None => product(part),
    };
    let after =
        rest[bottom.len()..].strip_prefix('*').map_or(String::new(), |after| format!(" {}", term(after)));
    format!("{sign}\\frac{{{}}}{{{}}}{after}", bare(top), bare(bottom))
}

fn factor(text: &str) -> String {
    let base = outside_brackets(text, '^').next().unwrap_or(text);
    if let Some(exponent) = text[base.len()..].strip_prefix('^') {
        return format!("{}^{{{exponent}}}", factor(base));
    }
    match text.strip_suffix([')', ']']).and_then(|open| open.split_once(['(', '['])) {
        Some(("sqrt", inner)) => format!("\\sqrt{{{}}}", formula(inner)),
        Some(("", inner)) => format!("\\left({}\\right)", formula(inner)),
        Some((function, inner)) => format!("\\{function}\\left({}\\right)", formula(inner)),
        None if text.starts_with(|c: char| c.is_ascii_digit()) => text.to_owned(),
        None => name(text),
    }
}

/// The name of a capital Greek letter.
fn capital(letter: char) -> String {
    let name = u32::from(letter)
        .checked_sub(0x391)
        .and_then(|index| GREEK.split(' ').nth(index as usize))
        .unwrap_or(" ");
    name[..1].to_uppercase() + &name[1..]
}

/// `u1` and `u_1` have an index.
pub fn name(text: &str) -> String {
    let letters = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let has_index = |(stem, index): &(&str, &str)| !stem.is_empty() && !index.is_empty();
    let (stem, index) = text.split_once('_').filter(has_index).unwrap_or(text.split_at(letters.len()));
    let letter = stem.parse::<char>().ok();
    let greek =
        letter.and_then(|c| GREEK.split(' ').nth(u32::from(c).checked_sub(0x3b1)? as usize)).unwrap_or(stem);
    let stem = match letter {
        _ if is_greek(greek) => format!("\\{greek}"),
        Some(c) if is_greek(&capital(c)) => format!("\\{}", capital(c)),
        Some(c) if c != '_' => stem.to_owned(),
        _ => format!("\\mathit{{{}}}", stem.replace('_', "\\_")),
    };
    match index {
        "" => stem,
        _ if index.len() == 1 && index != "_" || index.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("{stem}_{{{index}}}")
        }
        _ => format!("{stem}_{{\\mathrm{{{}}}}}", index.replace('_', "\\_")),
    }
}
