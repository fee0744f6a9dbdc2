//! Circular and hyperbolic functions among the tokens.
//!
//! Their names are not reserved. One that stands anywhere without an argument is a variable throughout the text.

use std::collections::BTreeSet;
use std::fmt;

use luroth_arith::{ErrorKind, Result};

use super::lexer::{Kind, Token};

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

pub(super) fn is_pi(name: &str) -> bool {
    name == "π" || name.eq_ignore_ascii_case("pi")
}

/// The tokens with each function as one, and its argument in brackets.
pub(super) fn with_functions(tokens: Vec<Token>) -> Result<Vec<Token>> {
    if !tokens.iter().any(|token| matches!(&token.kind, Kind::Name(name) if Function::named(name).is_some()))
    {
        return Ok(tokens);
    }
    let tokens: Vec<_> = tokens.into_iter().flat_map(without_leading_pi).collect();
    let variables = used_as_variables(&tokens);
    let function = |token: &Token| match &token.kind {
        Kind::Name(name) if !variables.contains(&**name) => Function::named(name),
        _ => None,
    };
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
        if !matches!(rest[0].kind, Kind::Open(_)) {
            let is_variable =
                |token: &Token| matches!(token.kind, Kind::Name(_)) && function(token).is_none();
            let length = bare_argument_length(rest, is_variable).ok_or_else(|| {
                ambiguous(format!(
                    "it is not clear where the argument of `{found}` ends: put it in parentheses"
                ))
            })?;
            rewritten.push(rest[0].with(Kind::Open('(')));
            rewritten.extend_from_slice(&rest[..length]);
            rewritten.push(rest[0].with(Kind::Close('(')));
            rest = &rest[length..];
        }
    }
    Ok(rewritten)
}

/// `πt` is a product, though π is a letter.
fn without_leading_pi(token: Token) -> impl Iterator<Item = Token> {
    let rest = match &token.kind {
        Kind::Name(name) => name.strip_prefix('π').filter(|rest| rest.starts_with(char::is_alphabetic)),
        _ => None,
    };
    let factor = rest.map(|rest| token.with(Kind::Name(rest.into())));
    let first = if factor.is_some() { token.with(Kind::Name("π".into())) } else { token };
    std::iter::once(first).chain(factor)
}

/// The names of functions that are declared, are defined, or stand without an argument.
fn used_as_variables(tokens: &[Token]) -> BTreeSet<&str> {
    let (mut variables, mut is_in_header) = (BTreeSet::new(), false);
    for (index, token) in tokens.iter().enumerate() {
        is_in_header = match token.kind {
            Kind::Colon => true,
            Kind::Name(_) | Kind::Separator => is_in_header,
            _ => false,
        };
        if let Kind::Name(name) = &token.kind
            && Function::named(name).is_some()
        {
            let rest = &tokens[index + 1..];
            let has_argument =
                matches!(rest[exponent_length(rest)].kind, Kind::Open(_) | Kind::Name(_) | Kind::Number(_));
            if is_in_header || !has_argument || is_left_side(rest) {
                variables.insert(&**name);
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

/// The number of tokens in an argument such as `t`, `2t` or `2πt`, if nothing follows that might belong to it.
fn bare_argument_length(rest: &[Token], is_variable: impl Fn(&Token) -> bool) -> Option<usize> {
    let mut length = usize::from(matches!(rest[0].kind, Kind::Number(_)));
    if matches!(&rest[length].kind, Kind::Name(name) if is_pi(name)) && is_variable(&rest[length + 1]) {
        length += 1;
    }
    let [last, next, after @ ..] = &rest[length..] else { return None };
    let is_divided = next.kind == Kind::Over && matches!(after[0].kind, Kind::Number(_));
    (is_variable(last) && !is_variable(next) && !is_divided && next.kind != Kind::Power).then_some(length + 1)
}
