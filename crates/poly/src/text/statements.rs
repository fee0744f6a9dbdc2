//! The ways to write coordinates: `x = …`, `x(t) = …`, tuples, vector functions, and lists of definitions.

use luroth_arith::{Error, ErrorKind, Result};

use super::document::{Names, read_names};
use super::lexer::{Kind, NO_RANGES, Place};
use super::parser::{Expression, Parser};

/// The left side of a definition.
pub(super) struct Coordinate {
    pub(super) name: String,
    pub(super) place: Place,
    /// The `u, v` of `x(u, v) = …`.
    pub(super) arguments: Names,
    /// Whether a tuple gave it its name by its position.
    pub(super) is_unnamed: bool,
}

type Lines = Vec<(Coordinate, Expression)>;

const A_COORDINATE: &str = "a coordinate such as `x = t^2`, or a tuple such as `(t^2, t^3)`";

pub(super) fn read_statement(parser: &mut Parser) -> Result<Lines> {
    let starts_list = |parser: &Parser, at: usize| {
        let first = (at + 1..).find(|&ahead| *parser.peek(ahead) != Kind::LineEnd).unwrap_or(at);
        matches!(parser.peek(at), Kind::Open(_)) && equals_sign(parser, first).is_some()
    };
    // Maple's `label := x = …`.
    let is_labelled =
        || starts_list(parser, 2) || equals_sign(parser, 2).is_some_and(|at| !parser.token(at).is_assignment);
    if matches!(parser.peek(0), Kind::Name(_)) && parser.token(1).is_assignment && is_labelled() {
        parser.skip(2);
    }
    if starts_list(parser, 0) {
        return Ok(read_list(parser, read_definition)?.into_iter().flatten().collect());
    }
    read_definition(parser)
}

pub(super) fn expected_coordinate(parser: &Parser) -> Error {
    if matches!([parser.peek(0), parser.peek(1)], [Kind::Number(_), Kind::Open('<')]) {
        return parser.place().error(ErrorKind::Syntax, NO_RANGES);
    }
    parser.expected(A_COORDINATE)
}

/// Where the `=` of a `x =` or `x(u, v) =` is that starts this far ahead.
fn equals_sign(parser: &Parser, at: usize) -> Option<usize> {
    let end = if matches!(parser.peek(at + 1), Kind::Open(_)) { after_names(parser, at + 1) } else { at + 1 };
    (matches!(parser.peek(at), Kind::Name(_)) && *parser.peek(end) == Kind::Equals).then_some(end)
}

/// The place behind a list of names whose bracket opens this far ahead.
fn after_names(parser: &Parser, at: usize) -> usize {
    let end = (at + 1..)
        .find(|&ahead| !matches!(parser.peek(ahead), Kind::Name(_) | Kind::Separator))
        .unwrap_or(at);
    end + usize::from(matches!(parser.peek(end), Kind::Close(_)))
}

/// The place behind a tuple that starts here.
fn after_tuple(parser: &Parser) -> Option<usize> {
    let (mut depth, mut has_comma) = (0, false);
    for ahead in 0.. {
        match parser.peek(ahead) {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth -= 1,
            Kind::Separator => has_comma |= depth == 1,
            Kind::Equals | Kind::End => return None,
            _ => {}
        }
        if depth <= 0 {
            return has_comma.then_some(ahead + 1);
        }
    }
    None
}

fn read_definition(parser: &mut Parser) -> Result<Lines> {
    let mut arguments = read_arrow(parser)?;
    let mut whole = None;
    if after_tuple(parser).is_none() {
        let mut head = read_head(parser)?;
        if !parser.take(&Kind::Equals) {
            return Err(parser.expected(&format!("`=` after `{}`", head.name)));
        }
        if *parser.peek(0) == Kind::LineEnd && matches!(parser.peek(1), Kind::Open(_)) {
            parser.skip(1);
        }
        head.arguments.extend(read_arrow(parser)?);
        arguments.clone_from(&head.arguments);
        whole = Some(head);
    }
    let (end, place) = (after_tuple(parser), parser.place());
    let named = match (whole, end) {
        (Some(head), None) => return Ok(vec![(head, parser.expression(true)?)]),
        (_, Some(end)) if *parser.peek(end) == Kind::Equals => {
            let heads = read_list(parser, read_head)?;
            parser.skip(1);
            Some(heads)
        }
        _ => None,
    };
    let values = read_list(parser, |parser| parser.expression(true))?;
    if matches!(parser.peek(0), Kind::Times | Kind::Over | Kind::Plus | Kind::Minus | Kind::Power) {
        return Err(parser
            .place()
            .error(ErrorKind::Syntax, "tuples have no arithmetic: write each coordinate in full"));
    }
    let mut heads = named.unwrap_or_else(|| by_position(&values));
    if heads.len() != values.len() {
        return Err(
            place.error(ErrorKind::Syntax, format!("{} names for {} values", heads.len(), values.len()))
        );
    }
    // Once is enough, and a copy for each would be quadratic.
    heads[0].arguments.splice(0..0, arguments.iter().cloned());
    heads[1..].iter_mut().for_each(|head| head.arguments.extend(arguments.first().cloned()));
    Ok(heads.into_iter().zip(values).collect())
}

/// `x, y, z`, or `x1, x2, …` for more than three.
fn by_position(values: &[Expression]) -> Vec<Coordinate> {
    let coordinate = |(index, value): (usize, &Expression)| Coordinate {
        name: if values.len() <= 3 { ["x", "y", "z"][index].to_owned() } else { format!("x{}", index + 1) },
        place: value.start,
        arguments: Vec::new(),
        is_unnamed: true,
    };
    values.iter().enumerate().map(coordinate).collect()
}

/// `x`, `x(u, v)` or `x[u_, v_]`.
fn read_head(parser: &mut Parser) -> Result<Coordinate> {
    let (name, place) = parser.take_name().ok_or_else(|| expected_coordinate(parser))?;
    Ok(Coordinate { name, place, arguments: read_arguments(parser)?, is_unnamed: false })
}

fn read_arguments(parser: &mut Parser) -> Result<Names> {
    let &Kind::Open(bracket @ ('(' | '[')) = parser.peek(0) else { return Ok(Vec::new()) };
    parser.skip(1);
    let mut arguments = read_names(parser);
    if !parser.take(&Kind::Close(bracket)) {
        return Err(parser.expected("a parameter or `)`"));
    }
    for (name, _) in
        arguments.iter_mut().filter(|(name, _)| bracket == '[' && name.len() > 1 && name.ends_with('_'))
    {
        name.pop();
    }
    Ok(arguments)
}

/// The names of a `t ->` or `(u, v) ->`, if one comes next.
fn read_arrow(parser: &mut Parser) -> Result<Names> {
    let arguments = match parser.peek(0) {
        Kind::Name(_) if *parser.peek(1) == Kind::Arrow => parser.take_name().into_iter().collect(),
        Kind::Open('(') if *parser.peek(after_names(parser, 0)) == Kind::Arrow => read_arguments(parser)?,
        _ => return Ok(Vec::new()),
    };
    parser.skip(1);
    Ok(arguments)
}

/// At least one item between brackets, with commas or line ends between them.
fn read_list<T>(parser: &mut Parser, item: impl Fn(&mut Parser) -> Result<T>) -> Result<Vec<T>> {
    let (&Kind::Open(bracket), place) = (parser.peek(0), parser.place()) else {
        return Err(parser.expected("a tuple"));
    };
    parser.skip(1);
    let (was_in_list, mut items) = (std::mem::replace(&mut parser.is_in_list, true), Vec::new());
    let skip_line_ends =
        |parser: &mut Parser| std::iter::from_fn(|| parser.take(&Kind::LineEnd).then_some(())).count() > 0;
    skip_line_ends(parser);
    loop {
        items.push(item(parser)?);
        let is_parted =
            skip_line_ends(parser) && equals_sign(parser, 0).is_some() || parser.take(&Kind::Separator);
        skip_line_ends(parser);
        if parser.take(&Kind::Close(bracket)) {
            parser.is_in_list = was_in_list;
            return Ok(items);
        } else if *parser.peek(0) == Kind::End {
            return Err(place.error(ErrorKind::Syntax, format!("this `{bracket}` is never closed")));
        } else if !is_parted {
            return Err(parser.expected("a comma, or the bracket that ends the list"));
        }
    }
}
