//! The entity instances of a STEP file, found by one pass over the text and parsed only when needed.
//!
//! Most of a file is topology that nothing here reads, and a damaged instance costs only the surfaces
//! that refer to it.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use luroth::{Budget, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;
use step_p21::ast::{EntityInstance, Record};

/// No geometry nests deeper, and the parser recurses.
const DEEPEST_NESTING: usize = 12;

pub(super) struct Statements {
    /// The statements in upper case, without comments, line ends and the contents of strings.
    text: String,
    instances: Vec<Instance>,
    /// The place of each number in `instances`, or `None` if it is defined twice.
    places: HashMap<u64, Option<usize>>,
}

pub(super) struct Instance {
    pub(super) id: u64,
    pub(super) line: usize,
    range: Range<usize>,
}

pub(super) fn syntax(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message.into())
}

impl Statements {
    pub(super) fn new(source: &str, budget: &Budget) -> Result<Self> {
        let mut all = Self { text: String::new(), instances: Vec::new(), places: HashMap::new() };
        let mut memory = budget.reserve::<u8>(source.len())?;
        let (mut rest, mut line, mut start, mut first_line, mut is_open) = (source, 1, 0, 1, false);
        while let Some(next) = rest.chars().next() {
            let length = match next {
                '\'' => rest[1..].find('\'').map(|end| end + 2),
                '/' if rest.starts_with("/*") => rest[2..].find("*/").map(|end| end + 4),
                '\r' if rest.starts_with("\r\n") => Some(2),
                _ => Some(next.len_utf8()),
            };
            let Some(length) = length else { break };
            let (taken, is_first) = (&rest[..length], all.text.len() == start);
            first_line = if is_first { line } else { first_line };
            match next {
                ';' => {
                    budget.spend(all.text.len() - start)?;
                    match all.text[start..].trim_end() {
                        "ISO-10303-21" => is_open = true,
                        _ if !is_open => break,
                        "END-ISO-10303-21" => return Ok(all),
                        _ => all.add(start, first_line)?,
                    }
                    memory.grow::<[Instance; 2]>(1)?;
                    start = all.text.len();
                }
                '\'' => all.text.push_str("''"),
                // A line may end anywhere, even inside a number.
                '\r' | '\n' => line += 1,
                _ if length > next.len_utf8() || next.is_whitespace() => {
                    all.text.extend((!is_first).then_some(' '))
                }
                _ => all.text.push(next.to_ascii_uppercase()),
            }
            if matches!(next, '\'' | '/') {
                line += taken.matches('\n').count().max(taken.matches('\r').count());
            }
            rest = &rest[length..];
        }
        match (is_open, all.text[start..].trim_end()) {
            (false, _) => {
                Err(syntax("this is no STEP file: it does not start with `ISO-10303-21;`").at(1, 1))
            }
            (true, "END-ISO-10303-21") => Ok(all),
            _ => Err(syntax("the file is truncated: it ends before `END-ISO-10303-21;`").at(line, 1)),
        }
    }

    /// Notes the statement from `start` on, if it is an instance.
    fn add(&mut self, start: usize, line: usize) -> Result<()> {
        let Some(named) = self.text[start..].strip_prefix('#') else { return Ok(()) };
        let id = named.split_once('=').and_then(|(id, _)| id.trim_end().parse().ok());
        let id = id.ok_or_else(|| syntax("expected a number and `=` after `#`").at(line, 1))?;
        self.places.entry(id).and_modify(|place| *place = None).or_insert(Some(self.instances.len()));
        self.instances.push(Instance { id, line, range: start..self.text.len() });
        Ok(())
    }

    /// The instances that have one of these keywords, in the order of the file.
    pub(super) fn with_keyword(&self, keywords: &[&str]) -> Vec<&Instance> {
        let has_keyword = |instance: &&Instance| {
            self.text[instance.range.clone()].split(|c| !is_in_word(c)).any(|word| keywords.contains(&word))
        };
        self.instances.iter().filter(has_keyword).collect()
    }

    pub(super) fn find(&self, id: u64) -> Result<&Instance> {
        match self.places.get(&id) {
            Some(Some(place)) => Ok(&self.instances[*place]),
            Some(None) => Err(syntax(format!("#{id} is defined twice"))),
            None => Err(syntax(format!("#{id} is not defined"))),
        }
    }

    /// The one record of a simple instance, or the parts of a complex one.
    pub(super) fn records(&self, instance: &Instance) -> Result<Vec<Record>> {
        let statement =
            regular(&self.text[instance.range.clone()]).map_err(|error| error.at(instance.line, 1))?;
        match statement.parse() {
            Ok(EntityInstance::Simple { record, .. }) => Ok(vec![record]),
            Ok(EntityInstance::Complex { subsuper, .. }) => Ok(subsuper.0),
            Err(_) => Err(syntax(format!("#{} is malformed", instance.id)).at(instance.line, 1)),
        }
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The statement as the parser takes it. Exporters write reals such as `1E-5` and `.5`, which it refuses,
/// and it panics on an integer that overflows.
fn regular(statement: &str) -> Result<String> {
    let (mut text, mut depth) = (String::new(), 0usize);
    let is_separator = |c| !is_in_word(c) && !matches!(c, '.' | '+' | '-');
    for piece in statement.split_inclusive(is_separator) {
        let (token, separator) = piece.split_at(piece.trim_end_matches(is_separator).len());
        let word = token.trim_start_matches(['+', '-', '.']);
        let is_numeric =
            word.starts_with(|c: char| c.is_ascii_digit()) || matches!(word, "NAN" | "INF" | "INFINITY");
        if is_numeric && token.trim_start_matches(['+', '-']).parse::<i64>().is_err() {
            let value = token.parse::<f64>().ok().filter(|value| value.is_finite());
            let value = value.ok_or_else(|| syntax(format!("`{token:.40}` is not a finite number")))?;
            // Writing to a string cannot fail.
            let _ = write!(text, "{value:.17E}");
        } else {
            text.push_str(token);
        }
        text.push_str(separator);
        depth = (depth + usize::from(separator == "(")).saturating_sub(usize::from(separator == ")"));
        if depth > DEEPEST_NESTING {
            return Err(syntax(format!("parentheses nest deeper than {DEEPEST_NESTING}")));
        }
    }
    Ok(text + ";")
}
