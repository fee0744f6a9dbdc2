//! The entity instances of a STEP file, found by one pass over the text and parsed only when needed.
//!
//! Most of a file is topology that nothing here reads, and a damaged instance costs only the surfaces
//! that refer to it.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use luroth::{Budget, Result};
use luroth_poly::internal::methods::*;
use step_p21::ast::{EntityInstance, Record};

use super::lexer::{Backslash, Lexer, OPENING, is_step};
use crate::input::syntax;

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

impl Statements {
    pub(super) fn new(source: &str, budget: &Budget) -> Result<Self> {
        if !is_step(source) {
            return Err(syntax("this is no STEP file: it does not start with `ISO-10303-21;`").at(1, 1));
        }
        let read = |backslash| Self::read(Lexer::new(source, backslash), source.len(), budget);
        read(Backslash::StartsDirective).or_else(|error| read(Backslash::IsPlain).map_err(|_| error))
    }

    fn read(mut lexer: Lexer<'_>, length: usize, budget: &Budget) -> Result<Self> {
        let mut memory = budget.reserve::<u8>(length)?;
        let mut all =
            Self { text: String::with_capacity(length), instances: Vec::new(), places: HashMap::new() };
        let mut is_data = false;
        loop {
            let start = all.text.len();
            let line = lexer.statement(&mut all.text, !is_data)?;
            let statement = all.text[start..].trim_end();
            if statement == "END-ISO-10303-21" {
                if lexer.is_at_opening() {
                    return Err(syntax("a second STEP file follows this one; read them one at a time")
                        .at(lexer.line, 1));
                }
                return Ok(all);
            }
            let truncated =
                || syntax("the file is truncated: it ends before `END-ISO-10303-21;`").at(lexer.line, 1);
            let line = line.ok_or_else(truncated)?;
            budget.spend(statement.len())?;
            memory.grow::<[Instance; 2]>(1)?;
            match (statement, record_keyword(statement)) {
                _ if statement.starts_with('#') => all.add(start, line)?,
                ("DATA", _) | (_, Some("DATA")) => is_data = true,
                ("ENDSEC", _) => is_data = false,
                ("", _) => {}
                (OPENING | "HEADER" | "ANCHOR" | "REFERENCE", _) | (_, Some(_)) if !is_data => {}
                // An anchor, or a value from another file.
                _ if !is_data && statement.starts_with(['<', '@']) && statement.matches('=').count() == 1 => {
                }
                _ => {
                    return Err(
                        syntax(format!("the statement `{statement:.40}` is not understood")).at(line, 1)
                    );
                }
            }
        }
    }

    /// Notes the instance from `start` on.
    fn add(&mut self, start: usize, line: usize) -> Result<()> {
        let id = self.text[start + 1..].split_once('=').and_then(|(id, _)| id.trim_end().parse().ok());
        let id = id.ok_or_else(|| syntax("expected a number and `=` after `#`").at(line, 1))?;
        self.places.entry(id).and_modify(|place| *place = None).or_insert(Some(self.instances.len()));
        self.instances.push(Instance { id, line, range: start..self.text.len() });
        Ok(())
    }

    /// In the order of the file.
    pub(super) fn instances(&self) -> &[Instance] {
        &self.instances
    }

    /// The names of an instance's types, and some other words of it.
    pub(super) fn keywords(&self, instance: &Instance) -> impl Iterator<Item = &str> {
        let words = self.text[instance.range.clone()].split(|c| !is_in_word(c));
        words.filter(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()))
    }

    pub(super) fn with_keyword(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<&Instance> {
        self.instances.iter().filter(|instance| self.keywords(instance).any(&is_wanted)).collect()
    }

    /// The number of the first instance that this one refers to.
    pub(super) fn first_reference(&self, instance: &Instance) -> Option<u64> {
        self.text[instance.range.clone()].split('#').nth(2)?.split(|c| !is_in_word(c)).next()?.parse().ok()
    }

    pub(super) fn find(&self, id: u64) -> Result<&Instance> {
        match self.places.get(&id) {
            Some(Some(place)) => Ok(&self.instances[*place]),
            Some(None) => Err(syntax(format!("#{id} is defined twice"))),
            None => Err(syntax(format!("#{id} is not defined"))),
        }
    }

    /// The one record of a simple instance, or the parts of a complex one.
    pub(super) fn records(&self, instance: &Instance, budget: &Budget) -> Result<Vec<Record>> {
        budget.spend(instance.range.len() << 4)?;
        let statement =
            regular(&self.text[instance.range.clone()]).map_err(|error| error.at(instance.line, 1))?;
        match statement.parse() {
            Ok(EntityInstance::Simple { record, .. }) => Ok(vec![record]),
            Ok(EntityInstance::Complex { subsuper, .. }) => Ok(subsuper.0),
            Err(_) => Err(syntax(format!("#{} is malformed", instance.id)).at(instance.line, 1)),
        }
    }
}

/// The keyword of a statement that is one record, as those of the header are.
fn record_keyword(statement: &str) -> Option<&str> {
    let (keyword, rest) = statement.split_once('(')?;
    let keyword = keyword.trim_end();
    (keyword.chars().all(|c| is_in_word(c) || c == '!') && rest.ends_with(')') && !rest.contains('='))
        .then_some(keyword)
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
