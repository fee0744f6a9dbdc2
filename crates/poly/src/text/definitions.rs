//! Files of `name = expression` lines.

use luroth_arith::{Budget, CharZero, ErrorKind, Result, precompiled};

use super::document::{Header, read_names};
use super::lexer::{Kind, Place};
use super::limits::{Limits, within};
use super::parser::{Expression, Parser, Step};
use crate::internal::methods::*;
use crate::{RationalFunction, Ring};

/// Named rational functions of common parameters: the text of a parametrization.
#[derive(Debug)]
pub struct Definitions<K: CharZero> {
    /// The ring of the parameters.
    pub ring: Ring<K>,
    /// The names on the left, in the text's order.
    pub names: Vec<String>,
    /// The functions on the right.
    pub values: Vec<RationalFunction<K>>,
}

struct Line {
    name: String,
    place: Place,
    /// The `u, v` of `x(u, v) = …`.
    arguments: Vec<(String, Place)>,
    value: Expression,
}

impl<K: CharZero> Definitions<K> {
    /// Reads at least one definition.
    ///
    /// # Errors
    /// As for [`Ring::parse_with`].
    pub fn read(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        precompiled!(K, Definitions::<K>::from_text as fn(&_, &_, &_) -> _)(text, limits, budget)
    }

    fn from_text(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        let (mut parser, mut lines) = (Parser::new(text, limits, budget)?, Vec::<Line>::new());
        let mut header = Header::read(&mut parser, |parser| {
            let line = read_line(parser)?;
            within("variables", lines.len() as f64 + 1.0, limits.variables)
                .map_err(|error| line.place.mark(error))?;
            if lines.iter().any(|earlier| earlier.name == line.name) {
                return Err(line
                    .place
                    .error(ErrorKind::BadName, format!("`{}` is defined twice", line.name)));
            }
            lines.push(line);
            Ok(())
        })?;
        if lines.is_empty() {
            return Err(parser.expected("a coordinate such as `x = t^2`"));
        }
        if header.variables.is_none() && lines.iter().all(|line| !line.arguments.is_empty()) {
            header.variables = Some(distinct_arguments(&lines, limits)?);
        }
        require_no_coordinate_on_the_right(&lines)?;

        header.expand(lines.iter().map(|line| &line.value), limits, budget, |ring, expander| {
            if let Some(line) = lines.iter().find(|line| ring.fresh_name(&line.name, &[]) != line.name) {
                return Err(line.place.error(
                    ErrorKind::BadName,
                    format!("`{}` is declared above, and cannot be a coordinate too", line.name),
                ));
            }
            let values = lines.iter().map(|line| expander.expand(&line.value)).collect::<Result<_>>()?;
            Ok(Self {
                ring: ring.clone(),
                names: lines.iter().map(|line| line.name.clone()).collect(),
                values,
            })
        })
    }
}

/// The names in the parentheses on the left sides, in the order in which they first stand there.
fn distinct_arguments(lines: &[Line], limits: &Limits) -> Result<Vec<(String, Place)>> {
    let mut arguments: Vec<(String, Place)> = Vec::new();
    for (name, place) in lines.iter().flat_map(|line| &line.arguments) {
        within("variables", arguments.len() as f64, limits.variables).map_err(|error| place.mark(error))?;
        if arguments.iter().all(|(known, _)| known != name) {
            arguments.push((name.clone(), *place));
        }
    }
    Ok(arguments)
}

fn require_no_coordinate_on_the_right(lines: &[Line]) -> Result<()> {
    for (step, place) in lines.iter().flat_map(|line| &line.value.steps) {
        if let Step::Name { name, .. } = step
            && lines.iter().any(|line| line.name == **name)
        {
            let message = format!("`{name}` is a coordinate, and cannot be a parameter too");
            return Err(place.error(ErrorKind::BadName, message));
        }
    }
    Ok(())
}

fn read_line(parser: &mut Parser) -> Result<Line> {
    let (name, place) =
        parser.take_name().ok_or_else(|| parser.expected("a coordinate such as `x = t^2`"))?;
    let mut arguments = Vec::new();
    if parser.take(&Kind::Open('(')) {
        arguments = read_names(parser);
        if !parser.take(&Kind::Close('(')) {
            return Err(parser.expected("a parameter or `)`"));
        }
    }
    if !parser.take(&Kind::Equals) {
        return Err(parser.expected(&format!("`=` after `{name}`")));
    }
    Ok(Line { name, place, arguments, value: parser.expression(true)? })
}
