//! Circular and hyperbolic functions among the tokens.
//!
//! Their names are not reserved. One that stands anywhere without an argument is a variable throughout the text.

use std::collections::BTreeSet;
use std::fmt;

use luroth_arith::{ErrorKind, Result};

use super::angles::not_linear;
use super::lexer::{Kind, Token};
use crate::name::is_greek;

/// A quotient of sides of a right triangle, or what corresponds to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ratio {
    Sine,
    Cosine,
    Tangent,
    Cotangent,
    Secant,
    Cosecant,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    Circular(Ratio),
    Hyperbolic(Ratio),
    Exponential,
}

const RATIOS: [(&str, Ratio); 7] = [
    ("sin", Ratio::Sine),
    ("cos", Ratio::Cosine),
    ("tan", Ratio::Tangent),
    ("cot", Ratio::Cotangent),
    ("sec", Ratio::Secant),
    ("csc", Ratio::Cosecant),
    ("cosec", Ratio::Cosecant),
];

impl Function {
    pub(super) fn named(name: &str) -> Option<Self> {
        let ratio =
            |name: &str| RATIOS.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|entry| entry.1);
        let hyperbolic = || name.strip_suffix(['h', 'H']).and_then(ratio).map(Self::Hyperbolic);
        let exponential = || name.eq_ignore_ascii_case("exp").then_some(Self::Exponential);
        ratio(name).map(Self::Circular).or_else(hyperbolic).or_else(exponential)
    }

    pub(super) fn is_circular(self) -> bool {
        matches!(self, Self::Circular(_))
    }

    /// Whether it has half the period of the sine, and so is rational in the functions of twice its argument.
    pub(super) fn has_half_period(self) -> bool {
        matches!(self, Self::Circular(ratio) | Self::Hyperbolic(ratio) if matches!(ratio, Ratio::Tangent | Ratio::Cotangent))
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Circular(ratio) | Self::Hyperbolic(ratio)) = self else { return f.write_str("exp") };
        let name = RATIOS.iter().find(|(_, own)| own == ratio).map_or("", |entry| entry.0);
        write!(f, "{name}{}", if self.is_circular() { "" } else { "h" })
    }
}

/// Whether a name looks like a function run together with something else, as `cos2t`, `rsin` and `arctan` do.
pub fn hides_a_function(name: &str) -> bool {
    let is_call = |(before, after): (&str, &str)| {
        let letters = after.trim_start_matches(|c: char| c.is_ascii_digit());
        (before.chars().count() <= 1 || before == "arc")
            && (letters.chars().count() <= 1 || is_greek(letters))
    };
    ["sin", "cos", "tan", "sinh", "cosh", "tanh"]
        .iter()
        .any(|function| name.split_once(function).is_some_and(is_call) && name != *function)
}

pub(super) fn is_pi(name: &str) -> bool {
    name == "π" || name.eq_ignore_ascii_case("pi")
}

/// The tokens with each function as one, and its argument in brackets.
pub(super) fn with_functions(tokens: Vec<Token>) -> Result<Vec<Token>> {
    let variables = used_as_variables(&tokens);
    let function = |token: &Token| match &token.kind {
        Kind::Name(name) if !variables.contains(name) => Function::named(name),
        _ => None,
    };
    if tokens.iter().all(|token| function(token).is_none()) {
        return Ok(tokens);
    }
    let tokens: Vec<_> = tokens.into_iter().flat_map(|token| without_leading_pi(token, &variables)).collect();
    let (mut rewritten, mut rest) = (Vec::with_capacity(tokens.len()), &tokens[..]);
    while let Some((token, after)) = rest.split_first() {
        rest = after;
        let Some(found) = function(token) else {
            rewritten.push(token.clone());
            continue;
        };
        let ambiguous = |message: String| token.place.error(ErrorKind::Syntax, message);
        let (exponent, argument) = rest.split_at(exponent_length(rest));
        let power = power(exponent).ok_or_else(|| {
            ambiguous(format!(
                "this power of `{found}` is ambiguous: a reciprocal is `1/{found}(t)`, and inverse functions are not read"
            ))
        })?;
        rewritten.push(token.with(Kind::Function(found, power)));
        rest = argument;
        if !rest.iter().take(1 + usize::from(rest[0].is_unseen)).any(is_seen_bracket) {
            let length = bare_argument_length(rest, &|token| function(token).is_some()).ok_or_else(|| {
                ambiguous(format!(
                    "it is not clear where the argument of `{found}` ends: put it in parentheses"
                ))
            })?;
            rewritten.push(rest[0].with(Kind::Open('(')));
            if rest[..length].iter().any(|token| function(token).is_some()) {
                return Err(not_linear(found, token.place));
            }
            rewritten.extend_from_slice(&rest[..length]);
            rewritten.push(rest[0].with(Kind::Close('(')));
            rest = &rest[length..];
        }
    }
    require_no_equation_numbers(&rewritten)?;
    Ok(rewritten)
}

/// A `(2)` at the end of a line would be a factor.
fn require_no_equation_numbers(tokens: &[Token]) -> Result<()> {
    for line in tokens.split(|token| matches!(token.kind, Kind::LineEnd | Kind::End)) {
        if let [.., before, open, number, close] = line
            && matches!(before.kind, Kind::Name(_) | Kind::Number(_) | Kind::Close(_))
            && matches!([&number.kind, &close.kind], [Kind::Number(_), Kind::Close(_)])
            && is_seen_bracket(open)
            && open.follows_space
        {
            return Err(open
                .place
                .error(ErrorKind::Syntax, "leave out an equation's number, or write `*` before a factor"));
        }
    }
    Ok(())
}

fn is_seen_bracket(token: &Token) -> bool {
    matches!(token.kind, Kind::Open(_)) && !token.is_unseen
}

/// `πt` is a product, though π is a letter.
fn without_leading_pi(token: Token, variables: &BTreeSet<Box<str>>) -> impl Iterator<Item = Token> + use<> {
    let rest = match &token.kind {
        Kind::Name(name) if !variables.contains(name) => {
            name.strip_prefix('π').filter(|rest| rest.starts_with(char::is_alphabetic))
        }
        _ => None,
    };
    let factor = rest.map(|rest| token.with(Kind::Name(rest.into())));
    let first = if factor.is_some() { token.with(Kind::Name("π".into())) } else { token };
    std::iter::once(first).chain(factor)
}

/// The declared names, and those of functions that are defined or stand without an argument.
fn used_as_variables(tokens: &[Token]) -> BTreeSet<Box<str>> {
    let (mut variables, mut is_in_header) = (BTreeSet::new(), false);
    for (index, token) in tokens.iter().enumerate() {
        is_in_header = match token.kind {
            Kind::Colon => true,
            Kind::Name(_) | Kind::Separator => is_in_header,
            _ => false,
        };
        if let Kind::Name(name) = &token.kind
            && (is_in_header || Function::named(name).is_some())
        {
            let rest = &tokens[index + 1..];
            let has_argument =
                matches!(rest[exponent_length(rest)].kind, Kind::Open(_) | Kind::Name(_) | Kind::Number(_));
            if is_in_header || !has_argument || is_left_side(rest) {
                variables.insert(name.clone());
            }
        }
    }
    variables
}

/// Whether `(u, v) =` comes next.
fn is_left_side(rest: &[Token]) -> bool {
    let names =
        rest.iter().skip(1).take_while(|token| matches!(token.kind, Kind::Name(_) | Kind::Separator)).count();
    matches!(rest[0].kind, Kind::Open(_))
        && rest.get(names + 2).is_some_and(|token| token.kind == Kind::Equals)
}

/// The number of tokens in a `^2`, `^-1` or `^{2}` that comes next.
fn exponent_length(rest: &[Token]) -> usize {
    match rest.iter().take(5).map(|token| &token.kind).collect::<Vec<_>>()[..] {
        [Kind::Power, Kind::Number(_), ..] => 2,
        [Kind::Power, Kind::Minus, Kind::Number(_), ..] => 3,
        [Kind::Power, Kind::Open(_), Kind::Number(_), Kind::Close(_), ..] => 4,
        [Kind::Power, Kind::Open(_), Kind::Minus, Kind::Number(_), Kind::Close(_)] => 5,
        _ => 0,
    }
}

/// `None` unless it is a natural number, since `cos^-1` mostly means the inverse function.
fn power(exponent: &[Token]) -> Option<u32> {
    exponent.iter().try_fold(1, |power, token| match &token.kind {
        Kind::Number(number) => u32::try_from(&**number).ok(),
        Kind::Minus => None,
        _ => Some(power),
    })
}

/// The number of tokens in an argument such as `t`, `2πt` or `\frac{t}{2}`, if nothing follows that might belong to it.
fn bare_argument_length(rest: &[Token], is_function: &dyn Fn(&Token) -> bool) -> Option<usize> {
    let is_variable =
        |token: &Token| matches!(&token.kind, Kind::Name(name) if !is_pi(name)) && !is_function(token);
    let (mut length, mut has_variable) = (0, false);
    while !has_variable {
        let factor = match &rest[length].kind {
            Kind::Open(_) if rest[length].is_unseen => &rest[length..length + group(&rest[length..]).count()],
            Kind::Number(_) | Kind::Name(_) if !is_function(&rest[length]) => &rest[length..=length],
            _ => break,
        };
        (length, has_variable) = (length + factor.len(), factor.iter().any(is_variable));
    }
    let after = &rest[length + usize::from(rest[length].kind == Kind::Times)..];
    let goes_on = match after[0].kind {
        Kind::Name(_) => !is_function(&after[0]),
        Kind::Open(_) => !has_variable || !group(after).any(is_function),
        Kind::Over => matches!(after[1].kind, Kind::Number(_)),
        Kind::Power => true,
        _ => false,
    };
    (length > 0 && !goes_on).then_some(length)
}

/// The tokens from an opening bracket to the one that closes it, or to the end of the text.
fn group(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    let mut depth = None;
    tokens.iter().take_while(move |token| {
        let change =
            i32::from(matches!(token.kind, Kind::Open(_))) - i32::from(matches!(token.kind, Kind::Close(_)));
        depth.replace(depth.unwrap_or(0) + change) != Some(0) && token.kind != Kind::End
    })
}
