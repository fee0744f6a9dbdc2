//! What files of definitions and of systems share: the variables and the coefficient field.

use std::collections::{BTreeMap, BTreeSet};

use luroth_arith::{Budget, CharZero, ErrorKind, NumberField, Result};

use super::expand::{Expander, require_polynomial};
use super::functions::is_pi;
use super::lexer::{Kind, Place};
use super::limits::{Limits, within};
use super::parser::{Expression, Parser};
use crate::internal::methods::*;
use crate::{MonomialOrder, Ring};

/// Names that mean something else in other systems. Undeclared, they would silently become variables.
pub(super) const RESERVED: [&str; 19] = [
    "pi", "π", "inf", "infinity", "nan", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "exp", "log",
    "ln", "abs", "atan", "asin", "acos",
];

/// Names, each with a place where it stands.
pub(super) type Names = Vec<(String, Place)>;

/// The header lines of a file.
#[derive(Default)]
pub(super) struct Header {
    pub(super) variables: Option<Names>,
    pub(super) constants: Option<Names>,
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
            "constants" | "constant" | "consts" => self.constants.replace(read_names(parser)).is_some(),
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
                    format!("`{keyword}:` is none of `params:`, `vars:`, `constants:` and `field:`"),
                ));
            }
        };
        if is_repeated {
            Err(place.error(ErrorKind::Syntax, format!("a second `{keyword}:` line")))
        } else {
            Ok(true)
        }
    }

    /// The name that the `field:` line gives a root of its polynomial.
    pub(super) fn generator(&self) -> Option<&str> {
        self.minimal_polynomial.as_ref()?.outer_names().next().map(|(name, ..)| name)
    }

    /// Finds the ring of `variables` and calls `expand` with it. Each square root that turns out to
    /// be missing enlarges the field and starts `expand` again.
    pub(super) fn expand<K: CharZero, T>(
        &self,
        variables: &Names,
        limits: &Limits,
        budget: &Budget,
        expand: impl Fn(&Ring<K>, &mut Expander<'_, K>) -> Result<T>,
    ) -> Result<T> {
        let (mut numbers, field_place) = self.named_field(limits, budget)?;
        let last_place = require_few(variables, limits)?;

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
        let field = || {
            require_polynomial(
                Expander::new(&Ring::rational(self.generator())?, limits, budget).expand(expression)?,
            )?
            .root_field(budget)
        };
        Ok((field().map_err(|error| expression.start.mark(error))?, expression.start))
    }
}

/// Gives the place of the last one.
pub(super) fn require_few(variables: &Names, limits: &Limits) -> Result<Place> {
    let place = variables.last().map_or(Place::START, |(_, place)| *place);
    within("variables", variables.len() as f64, limits.variables).map_err(|error| place.mark(error))?;
    Ok(place)
}

/// Names with commas or spaces between them, up to the end of the line or the first definition.
pub(super) fn read_names(parser: &mut Parser) -> Names {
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

/// The names that are not declared and stand somewhere without a parenthesis behind them, in natural order: `t2` before `t10`.
pub(super) fn bare_names<'a>(
    expressions: impl Iterator<Item = &'a Expression>,
    is_declared: impl Fn(&str) -> bool,
) -> Result<Names> {
    let (mut names, mut letters) = (BTreeMap::new(), BTreeSet::new());
    for expression in expressions {
        let inner = expression.inner_names().filter(|(name, ..)| !is_pi(name));
        for (name, _, place) in expression.outer_names().chain(inner).filter(|(_, called, _)| !called) {
            if !is_declared(name) {
                letters.extend(name.parse::<char>().ok());
                let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
                names.entry((stem, name.len(), name)).or_insert(place);
            }
        }
    }
    let checked = |((_, _, name), place): ((&str, usize, &str), Place)| {
        if name == "I" || RESERVED.iter().any(|reserved| reserved.eq_ignore_ascii_case(name)) {
            let hint = if name == "I" { "the imaginary unit is `sqrt(-1)`" } else { "it is not rational" };
            return Err(place.error(ErrorKind::NotRational, format!("`{name}` is not read as a constant or function: {hint}. Declare it to use it as a variable")));
        }
        if name.chars().count() > 1 && name.chars().all(|c| letters.contains(&c)) {
            return Err(place.error(
                ErrorKind::BadName,
                format!("`{name}` looks like a product: write `*`, or declare it to use it as a variable"),
            ));
        }
        Ok((name.to_owned(), place))
    };
    names.into_iter().map(checked).collect()
}
