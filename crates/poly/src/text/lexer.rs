//! From characters to tokens.

use luroth_arith::{Budget, Error, ErrorKind, Natural, Rational, Result};
use malachite::base::num::arithmetic::traits::Pow;

use super::functions::Function;
use super::limits::{Limits, within};
use crate::internal::methods::*;
use crate::name::{is_root, starts_name};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Box<Rational>),
    Name(Box<str>),
    /// `sqrt`, `Sqrt` or `√`.
    Root,
    /// A function with the power that stood behind its name.
    Function(Function, u32),
    /// LaTeX: the word or the symbol behind a backslash, or one of `&`, `$` and a full stop.
    Command(Box<str>),
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Open(char),
    Close(char),
    Equals,
    Differs,
    /// `->` or `↦`.
    Arrow,
    Colon,
    /// A comma or a semicolon.
    Separator,
    LineEnd,
    End,
}

/// Where a token starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    line: usize,
    column: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) place: Place,
    pub(super) follows_space: bool,
    pub(super) is_semicolon: bool,
    /// Whether it is `:=`.
    pub(super) is_assignment: bool,
    /// Whether it is a bracket that LaTeX does not print.
    pub(super) is_unseen: bool,
    /// The `e` of a number such as `2e-1`.
    pub(super) exponent_letter: Option<char>,
}

impl Token {
    /// Another token that stands in its place.
    pub(super) fn with(&self, kind: Kind) -> Self {
        Self {
            kind,
            is_semicolon: false,
            is_assignment: false,
            is_unseen: false,
            exponent_letter: None,
            ..*self
        }
    }
}

impl Place {
    pub(super) const START: Self = Self { line: 1, column: 1 };

    pub(super) fn mark(self, error: Error) -> Error {
        error.at(self.line, self.column)
    }

    pub(super) fn error(self, kind: ErrorKind, message: impl Into<String>) -> Error {
        self.mark(Error::new(kind, message.into()))
    }
}

pub(super) const NO_RANGES: &str = "answers are for all values of the parameters: leave out their ranges";

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn superscript(c: char) -> Option<char> {
    SUPERSCRIPTS.iter().zip('0'..).find(|(s, _)| **s == c).map(|(_, digit)| digit)
}

fn subscript(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub(u32::from('₀'))?, 10)
}

/// A decimal such as `-1.5e-3`, exactly.
///
/// # Errors
/// `Syntax` or `TooLarge`, without a position.
pub fn read_number(text: &str, limits: &Limits) -> Result<Rational> {
    let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
    let malformed = || {
        Error::new(
            ErrorKind::Syntax,
            format!("`{}` is not a number", text.chars().take(40).collect::<String>()),
        )
    };
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (digits, exponent) = ([whole, fraction].concat(), exponent.replace('−', "-"));
    let all_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    if !all_digits(&digits) || !all_digits(exponent.strip_prefix(['+', '-']).unwrap_or(&exponent)) {
        return Err(malformed());
    }
    let exponent: f64 = exponent.parse().map_err(|_| malformed())?;
    within("digits", digits.len() as f64 + exponent.abs(), limits.digits)?;
    let mut value = Rational::from(digits.parse::<Natural>().map_err(|()| malformed())?);
    let shift = exponent as i64 - fraction.len() as i64;
    if shift != 0 {
        value *= Rational::from(10).pow(shift);
    }
    Ok(if text.starts_with(['-', '−']) { -value } else { value })
}

struct Lexer<'a> {
    rest: &'a str,
    place: Place,
}

impl<'a> Lexer<'a> {
    fn take_bytes(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.place.column += taken.chars().count();
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take_bytes(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, text: &str) -> bool {
        let is_there = self.rest.starts_with(text);
        self.take_bytes(if is_there { text.len() } else { 0 });
        is_there
    }

    fn take_line_end(&mut self) -> bool {
        let is_there =
            ["\r\n", "\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"].iter().any(|end| self.take(end));
        if is_there {
            self.place = Place { line: self.place.line + 1, column: 1 };
        }
        is_there
    }

    fn number(&mut self) -> &'a str {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let mut length = self.rest.bytes().take_while(|b| b.is_ascii_digit() || *b == b'.').count();
        if let Some(signed) = self.rest[length..].strip_prefix(['e', 'E']) {
            let unsigned = signed.strip_prefix(['+', '-', '−']).unwrap_or(signed);
            if digits(unsigned) > 0 {
                length = self.rest.len() - unsigned.len() + digits(unsigned);
            }
        }
        self.take_bytes(length)
    }

    /// What follows a backslash.
    fn command(&mut self) -> Option<Kind> {
        let word = match self.take_while(|c| c.is_ascii_alphabetic()) {
            "" => self.take_bytes(self.rest.chars().next()?.len_utf8()),
            "left" if self.take(".") => "lbrace",
            "right" if self.take(".") => "rbrace",
            word => word,
        };
        Some(Kind::Command(word.into()))
    }

    fn symbol(&mut self, c: char) -> Option<Kind> {
        self.take_bytes(c.len_utf8());
        Some(match c {
            '\\' => return self.command(),
            // MATLAB's operators on arrays.
            '.' if self.rest.starts_with(['*', '/', '^']) => return self.symbol(self.rest.chars().next()?),
            '&' | '$' | '.' | '~' => Kind::Command(c.to_string().into()),
            '≤' | '≥' | '∈' => Kind::Command("in".into()),
            '-' if self.take(">") => Kind::Arrow,
            '→' | '↦' => Kind::Arrow,
            '+' => Kind::Plus,
            '-' | '−' | '–' | '‐' | '‑' => Kind::Minus,
            '*' if self.take("*") => Kind::Power,
            '*' | '·' | '⋅' | '×' | '∗' | '∙' => Kind::Times,
            '/' | '÷' | '∕' | '⁄' => Kind::Over,
            '^' | 'ˆ' => Kind::Power,
            '√' => Kind::Root,
            '(' | '[' | '{' => Kind::Open(c),
            ')' => Kind::Close('('),
            ']' => Kind::Close('['),
            '}' => Kind::Close('{'),
            '=' => {
                self.take("=");
                Kind::Equals
            }
            ':' if self.take("=") => Kind::Equals,
            ':' => Kind::Colon,
            '!' if self.take("=") => Kind::Differs,
            '<' if self.take(">") => Kind::Differs,
            '<' | '⟨' | '〈' => Kind::Open('<'),
            '>' | '⟩' | '〉' => Kind::Close('<'),
            '≠' => Kind::Differs,
            ',' | ';' => Kind::Separator,
            _ => return None,
        })
    }
}

fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The tokens of `text`, the last of which is `End`.
pub(super) fn tokens(text: &str, limits: &Limits, budget: &Budget) -> Result<Vec<Token>> {
    let mut lexer = Lexer { rest: text.trim_start_matches('\u{feff}'), place: Place::START };
    let (mut tokens, mut memory) = (Vec::new(), budget.reserve::<u8>(0)?);
    let (mut depth, mut unwritten_digits) = (0usize, 0usize);
    loop {
        budget.spend(64)?;
        memory.grow::<[Token; 3]>(1)?;
        // Zero-width characters and the old end-of-file mark come along unseen when text is pasted.
        let is_blank =
            |c: char| c.is_whitespace() && !ends_line(c) || matches!(c, '\u{200b}' | '\u{feff}' | '\u{1a}');
        let follows_space = !lexer.take_while(is_blank).is_empty();
        let place = lexer.place;
        let (is_semicolon, is_assignment) = (lexer.rest.starts_with(';'), lexer.rest.starts_with(":="));
        let token = |kind| Token {
            kind,
            place,
            follows_space,
            is_semicolon,
            is_assignment,
            is_unseen: false,
            exponent_letter: None,
        };
        let mut push = |kind| tokens.push(token(kind));
        let Some(c) = lexer.rest.chars().next() else {
            push(Kind::End);
            return Ok(tokens);
        };
        let is_full_stop = c == '.' && !lexer.rest[1..].starts_with(|c: char| c.is_ascii_digit() || c == '.');
        if c.is_ascii_digit() || c == '.' && !is_full_stop {
            let written = lexer.number();
            if written.contains("..") {
                return Err(place.error(ErrorKind::Syntax, NO_RANGES));
            }
            let value = read_number(written, limits).map_err(|error| place.mark(error))?;
            // An exponent has no decimals, so in a list the comma behind one is plain.
            let is_listed_exponent = depth > 0 && tokens.last().is_some_and(|last| last.kind == Kind::Power);
            let next_item = lexer.rest.strip_prefix(',').filter(|_| !is_listed_exponent);
            if next_item.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
                let message = "a comma between digits: write a decimal point and no thousands separators, or a space behind a comma of a list";
                return Err(lexer.place.error(ErrorKind::Syntax, message));
            }
            unwritten_digits += (8
                * (value.numerator_ref().limb_count() + value.denominator_ref().limb_count()) as usize)
                .saturating_sub(written.len() + 16);
            within("expanded size", unwritten_digits as f64, limits.expanded_size)
                .map_err(|error| place.mark(error))?;
            tokens.push(Token {
                exponent_letter: written.chars().find(char::is_ascii_alphabetic),
                ..token(Kind::Number(Box::new(value)))
            });
        } else if starts_name(c) {
            let written =
                lexer.take_while(|c| starts_name(c) || c.is_ascii_digit() || subscript(c).is_some());
            let name: Box<str> = written.chars().map(|c| subscript(c).unwrap_or(c)).collect();
            push(if is_root(&name) { Kind::Root } else { Kind::Name(name) });
        } else if c == '⁻' || superscript(c).is_some() {
            let sign = if lexer.take("⁻") { "-" } else { "" };
            let digits: String =
                lexer.take_while(|c| superscript(c).is_some()).chars().filter_map(superscript).collect();
            push(Kind::Power);
            push(Kind::Number(Box::new(
                read_number(&format!("{sign}{digits}"), limits).map_err(|error| place.mark(error))?,
            )));
        } else if c == '#' {
            lexer.take_while(|c| !ends_line(c));
        } else if ends_line(c) && lexer.take_line_end() {
            push(Kind::LineEnd);
        } else if lexer.rest.strip_prefix('\\').is_some_and(|rest| rest.starts_with(ends_line)) {
            lexer.take_bytes(1);
            lexer.take_line_end();
        } else {
            let kind = lexer
                .symbol(c)
                .ok_or_else(|| place.error(ErrorKind::Syntax, format!("unexpected character {c:?}")))?;
            depth = (depth + usize::from(matches!(kind, Kind::Open(_))))
                .saturating_sub(usize::from(matches!(kind, Kind::Close(_))));
            within("nesting", depth as f64, limits.nesting).map_err(|error| place.mark(error))?;
            push(kind);
        }
    }
}
