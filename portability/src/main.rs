//! Answers requests such as `implicitize x = t^2, y = t^3`, one on each line, in which `\n` stands for a line end.
//! `check.sh` runs it on each target.

mod algebra;
mod geometry;
mod host;

use luroth::{Budget, NumberField, Rationals, Result};

fn answer(request: &str) -> Result<String> {
    let (verb, text) = request.split_once(' ').unwrap_or((request, ""));
    let (text, budget) = (text.replace("\\n", "\n"), Budget::default());
    match verb {
        "curve" | "patch" => geometry::answer(verb, &text, &budget),
        _ if text.contains("sqrt") || text.contains("field:") => {
            algebra::answer::<NumberField>(verb, &text, budget)
        }
        _ => algebra::answer::<Rationals>(verb, &text, budget),
    }
}

fn main() {
    for request in host::input().lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let answer = answer(request).unwrap_or_else(|error| format!("{:?}", error.kind()));
        host::print(&format!("> {request:.100}\n{answer}\n"));
    }
}
