//! The text of an algebraic answer as an `align*` environment.

use luroth_poly::internal::typeset::{formula, name};

/// Labels that formulas follow, and that are no names.
const BEFORE_FORMULAS: [&str; 9] =
    ["image", "missing", "params", "constants", "vars", "field", "chain", "basis", "dimension"];

/// Labels that words follow, and no formula.
const BEFORE_WORDS: [&str; 3] = ["parameters", "map degree", "support index"];

/// Remarks become comments, unless they hold a formula.
pub(crate) fn document(text: &str) -> String {
    let (mut comments, mut rows) = (String::new(), Vec::new());
    for line in text.lines().map(str::trim) {
        match line.strip_prefix("# ") {
            None => rows.push(row(line)),
            Some(remark) => match remark.strip_prefix("proved where ") {
                Some(condition) => rows.push(format!("&\\text{{where }} {}", formula(condition))),
                None if remark.split(' ').nth(1) == Some("=") => rows.push(row(remark)),
                None => comments.extend(["% ", remark, "\n"]),
            },
        }
    }
    if rows.is_empty() {
        comments
    } else {
        format!("{comments}\\begin{{align*}}\n{}\n\\end{{align*}}\n", rows.join(" \\\\\n"))
    }
}

fn row(line: &str) -> String {
    match line.split_once(':').map(|(label, rest)| (label, rest.trim())) {
        Some((label, rest)) if BEFORE_WORDS.contains(&label) || rest == "nothing" => {
            format!("&\\text{{{line}}}")
        }
        Some((label, rest)) if !BEFORE_FORMULAS.contains(&label) => {
            format!("&{} \\colon {}", name(label), formula(rest))
        }
        Some((label, rest)) => format!("&\\text{{{label}: }} {}", formula(rest)).trim_end().to_owned(),
        None if line == "every point" => format!("&\\text{{{line}}}"),
        None => format!("&{}", formula(line)),
    }
}
