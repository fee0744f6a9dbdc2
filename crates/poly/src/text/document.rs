//! What files of definitions and of systems share: the variables and the coefficient field.

use std::collections::BTreeMap;

use luroth_arith::{Budget, CharZero, ErrorKind, NumberField, Result};

use super::expand::{Expander, require_polynomial};
use super::lexer::{Kind, Place};
use super::limits::{Limits, within};
use super::parser::{Expression, Parser, Step};
use crate::internal::methods::*;
use crate::{MonomialOrder, Ring};

/// Names that mean something else in other systems. Undeclared, they would silently become variables.
const RESERVED: [&str; 19] = [
    "pi", "π", "inf", "infinity", "nan", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "exp", "log",
    "ln", "abs", "atan", "asin", "acos",
];

/// The header lines of a file.
#[derive(Default)]
pub(super) struct Header {
    pub(super) variables: Option<Vec<(String, Place)>>,
    minimal_polynomial: Option<Expression>,
}

impl Header {
    /// Reads statements to the end of the text: header lines here, and the others with `statement`.
    pub(super) fn read(
        parser: &mut Parser,
        mut statement: impl FnMut(&mut Parser) -> Result<()>,
    ) -> Result<Self> {
        let mut header = Self::default();
        parser.skip_separators();
        while *parser.peek(0) != Kind::End {
            if !header.read_line(parser)? {
                statement(parser)?;
            }
            if !parser.skip_separators() && *parser.peek(0) != Kind::End {
                return Err(parser.expected("the end of the line"));
            }
        }
        Ok(header)
    }

    fn read_line(&mut self, parser: &mut Parser) -> Result<bool> {
        let (Kind::Name(keyword), Kind::Colon) = (parser.peek(0), parser.peek(1)) else { return Ok(false) };
        let (keyword, place) = (keyword.to_lowercase(), parser.place());
        parser.take_name();
        parser.take(&Kind::Colon);
        let is_repeated = match keyword.as_str() {
            "params" | "parameters" | "vars" | "variables" => {
                self.variables.replace(read_names(parser)).is_some()
            }
            "field" => {
                let polynomial = parser.expression(false)?;
                if parser.take(&Kind::Equals) && !parser.take(&Kind::Number(Box::default())) {
                    return Err(parser.expected("0"));
                }
                self.minimal_polynomial.replace(polynomial).is_some()
            }
            _ => {
                return Err(place.error(
                    ErrorKind::Syntax,
                    format!("`{keyword}:` is none of `params:`, `vars:` and `field:`"),
                ));
            }
        };
        if is_repeated {
            Err(place.error(ErrorKind::Syntax, format!("a second `{keyword}:` line")))
        } else {
            Ok(true)
        }
    }

    /// Finds the ring of `expressions` and calls `expand` with it. Each square root that turns out to
    /// be missing enlarges the field and starts `expand` again.
    pub(super) fn expand<'a, K: CharZero, T>(
        &self,
        expressions: impl Iterator<Item = &'a Expression>,
        limits: &Limits,
        budget: &Budget,
        expand: impl Fn(&Ring<K>, &mut Expander<'_, K>) -> Result<T>,
    ) -> Result<T> {
        let (mut numbers, field_place) = self.named_field(limits, budget)?;
        let variables = match &self.variables {
            Some(declared) => declared.clone(),
            None => bare_names(expressions, numbers.generator_name())?,
        };
        let last_place = variables.last().map_or(Place::START, |(_, place)| *place);
        within("variables", variables.len() as f64, limits.variables)
            .map_err(|error| last_place.mark(error))?;

        let mut radicands = Vec::new();
        let mut failure = field_place
            .error(ErrorKind::NotInField, "this text has a `field:` line: read it over a `NumberField`");
        loop {
            let Some(field) = K::from_number_field(numbers.clone()) else { return Err(failure) };
            let ring = Ring::new(field, variables.iter().map(|(name, _)| name), MonomialOrder::Grevlex)
                .map_err(|error| last_place.mark(error))?;
            let mut expander = Expander::new(&ring, limits, budget);
            failure = match expand(&ring, &mut expander) {
                Ok(result) => return Ok(result),
                Err(error) => error,
            };
            let Some(radicand) = expander.missing_root.filter(|_| self.minimal_polynomial.is_none()) else {
                return Err(failure);
            };
            radicands.push(radicand);
            let mark = |error: luroth_arith::Error| {
                failure.position().iter().fold(error, |error, at| error.at(at.line, at.column))
            };
            numbers = NumberField::with_square_roots(&radicands).map_err(mark)?;
        }
    }

    fn named_field(&self, limits: &Limits, budget: &Budget) -> Result<(NumberField, Place)> {
        let Some(expression) = &self.minimal_polynomial else {
            return Ok((NumberField::default(), Place::START));
        };
        let names = expression.steps.iter().find_map(|(step, _)| {
            if let Step::Name { name, .. } = step { Some(name.to_string()) } else { None }
        });
        let field = || {
            require_polynomial(Expander::new(&Ring::rational(names)?, limits, budget).expand(expression)?)?
                .root_field(budget)
        };
        Ok((field().map_err(|error| expression.start.mark(error))?, expression.start))
    }
}

/// Names with commas or spaces between them, up to the end of the line or the first definition.
pub(super) fn read_names(parser: &mut Parser) -> Vec<(String, Place)> {
    let mut names = Vec::new();
    let starts_statement = |parser: &Parser, at: usize| {
        matches!(parser.peek(at + 1), Kind::Equals | Kind::Open(_) | Kind::Colon)
    };
    while let Some(name) = parser.take_name() {
        names.push(name);
        if matches!(parser.peek(1), Kind::Name(_)) && !starts_statement(parser, 1) {
            parser.take_comma();
        }
    }
    names
}

/// The names that stand somewhere without a parenthesis behind them, in natural order: `t2` before `t10`.
fn bare_names<'a>(
    expressions: impl Iterator<Item = &'a Expression>,
    generator: Option<&str>,
) -> Result<Vec<(String, Place)>> {
    let mut names = BTreeMap::new();
    for (step, place) in expressions.flat_map(|expression| &expression.steps) {
        if let Step::Name { name, called: false } = step
            && Some(&**name) != generator
        {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            names.entry((stem, name.len(), &**name)).or_insert(*place);
        }
    }
    let letters: Vec<&str> =
        names.keys().map(|(_, _, name)| *name).filter(|name| name.chars().count() == 1).collect();
    let checked = |((_, _, name), place): ((&str, usize, &str), Place)| {
        if name == "I" || RESERVED.iter().any(|reserved| reserved.eq_ignore_ascii_case(name)) {
            let hint = if name == "I" { "the imaginary unit is `sqrt(-1)`" } else { "it is not rational" };
            return Err(place.error(ErrorKind::NotRational, format!("`{name}` is not read as a constant or function: {hint}. Declare it to use it as a variable")));
        }
        if name.chars().count() > 1 && name.chars().all(|c| letters.contains(&&*c.encode_utf8(&mut [0; 4]))) {
            return Err(place.error(
                ErrorKind::BadName,
                format!("`{name}` looks like a product: write `*`, or declare it to use it as a variable"),
            ));
        }
        Ok((name.to_owned(), place))
    };
    names.into_iter().map(checked).collect()
}
