//! From the tokens of LaTeX to those of plain text.
//!
//! A text with a command, a `&` or a `$` is LaTeX. All its brackets group alike, and `uv` is a product.

use std::collections::BTreeSet;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};

use super::document::RESERVED;
use super::functions::{Function, hides_a_function};
use super::lexer::{Kind, NO_RANGES, Token};
use crate::name::{is_greek, is_root};

/// An open bracket, by what its end brings about.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    Plain,
    Numerator,
    Denominator,
}

struct Rewriter<'a> {
    /// Its last token is `End`, until that is taken.
    rest: &'a [Token],
    plain: Vec<Token>,
    groups: Vec<Group>,
    /// The names in header lines, which are never products.
    declared: BTreeSet<&'a str>,
    is_in_matrix: bool,
    /// There too a new row is a new item.
    is_in_array: bool,
}

pub(super) fn without_latex(tokens: Vec<Token>, budget: &Budget) -> Result<Vec<Token>> {
    let is_full_stop = |token: &Token| matches!(&token.kind, Kind::Command(word) if &**word == ".");
    if !tokens.iter().any(|token| matches!(token.kind, Kind::Command(_)) && !is_full_stop(token)) {
        let ends_line = |index: usize| matches!(tokens[index + 1].kind, Kind::LineEnd | Kind::End);
        let is_kept: Vec<_> =
            (0..tokens.len()).map(|i| !(is_full_stop(&tokens[i]) && ends_line(i))).collect();
        return Ok(tokens
            .into_iter()
            .zip(is_kept)
            .filter_map(|(token, is_kept)| is_kept.then_some(token))
            .collect());
    }
    let length = |token: &Token| if let Kind::Name(name) = &token.kind { name.len() } else { 4 };
    let _memory = budget.reserve::<[Token; 3]>(tokens.iter().map(length).sum())?;
    let declared = declared_names(&tokens);
    let mut rewriter = Rewriter {
        rest: &tokens,
        plain: Vec::new(),
        groups: Vec::new(),
        declared,
        is_in_matrix: false,
        is_in_array: false,
    };
    while !rewriter.rest.is_empty() {
        budget.spend(64)?;
        rewriter.step()?;
    }
    let lacks_index = |token: &&Token| matches!(&token.kind, Kind::Name(name) if name.ends_with('_') && !rewriter.declared.contains(&**name));
    match rewriter.plain.iter().find(lacks_index) {
        Some(token) => Err(token.place.error(ErrorKind::Syntax, "an index must be a number or a word")),
        None => Ok(rewriter.plain),
    }
}

fn declared_names(tokens: &[Token]) -> BTreeSet<&str> {
    let lists = tokens.split(|token| token.kind == Kind::Colon).skip(1);
    let listed = lists.flat_map(|list| {
        list.iter().take_while(|token| matches!(token.kind, Kind::Name(_) | Kind::Separator))
    });
    listed.filter_map(|token| if let Kind::Name(name) = &token.kind { Some(&**name) } else { None }).collect()
}

/// Whether a word is no product.
fn is_whole(word: &str) -> bool {
    is_greek(word) || RESERVED.contains(&word) || word.starts_with("arc") && hides_a_function(word)
}

/// The length of the first factor of a word: a function, or a letter with its index.
fn first_factor(word: &str) -> usize {
    let is_known = |name: &str| Function::named(name).is_some() || is_root(name) || name == "pi";
    if let Some(length) = (2..=6).rev().find(|&length| word.get(..length).is_some_and(is_known)) {
        return length;
    }
    let letter = word.chars().next().map_or(0, char::len_utf8);
    letter + index_length(&word[letter..])
}

/// The length of a `12`, `_12` or `_i` at the start.
fn index_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let Some(index) = text.strip_prefix('_') else { return digits(text) };
    1 + digits(index).max(index.chars().next().map_or(0, char::len_utf8))
}

impl<'a> Rewriter<'a> {
    fn next(&mut self) -> &'a Token {
        let token = &self.rest[0];
        self.rest = &self.rest[1..];
        token
    }

    fn emit(&mut self, source: &Token, kind: Kind) {
        let is_repeated = self.plain.last().is_some_and(|last| last.kind == Kind::Separator);
        if kind != Kind::Separator || !is_repeated {
            self.plain.push(source.with(kind));
        }
    }

    fn step(&mut self) -> Result<()> {
        let token = self.next();
        match &token.kind {
            Kind::Command(word) => self.command(token, word)?,
            Kind::Open(_) => self.open(token, Group::Plain),
            Kind::Number(number) if **number >= 10u32 && self.takes_one_digit() => {
                return Err(needs_braces(token));
            }
            Kind::Close(_) => self.close(token)?,
            Kind::Name(word)
                if is_whole(word) || self.declared.contains(&**word) || self.rest[0].kind == Kind::Colon =>
            {
                self.plain.push(token.clone());
            }
            Kind::Name(word) => self.factors(token, word),
            _ => self.plain.push(token.clone()),
        }
        Ok(())
    }

    fn command(&mut self, token: &Token, word: &str) -> Result<()> {
        let refused = |message: String| Err(token.place.error(ErrorKind::Syntax, message));
        match word {
            "frac" | "dfrac" | "tfrac" | "cfrac" => self.fraction(token)?,
            "sqrt" if self.rest[0].kind == Kind::Open('[') => {
                return refused("only square roots are read; name other numbers in a `field:` line".into());
            }
            "sqrt" => self.emit(token, Kind::Root),
            "cdot" | "times" => self.emit(token, Kind::Times),
            "div" => self.emit(token, Kind::Over),
            "mapsto" | "to" => self.emit(token, Kind::Arrow),
            "{" | "lbrace" | "langle" | "lbrack" => self.open(token, Group::Plain),
            "}" | "rbrace" | "rangle" | "rbrack" => self.close(token)?,
            "\\" | "cr" => self.end_row(token),
            "quad" | "qquad" => self.emit(token, Kind::LineEnd),
            "tag" => self.skip_to(&Kind::Close('{')),
            "&" if self.is_in_matrix => self.emit(token, Kind::Separator),
            "begin" | "end" => self.environment(token, word == "begin")?,
            "text" | "mathrm" | "operatorname" | "mathbf" | "boldsymbol" | "vec" => {
                match self.braced_word() {
                    Some(word) if word == "and" => self.emit(token, Kind::Separator),
                    Some(inner) if self.awaits_index() || Function::named(&inner).is_some() => {
                        self.name(token, &inner)
                    }
                    Some(inner) if word != "text" && inner.chars().count() == 1 => self.name(token, &inner),
                    None if word != "text" => {}
                    _ => return refused("words are not read: leave them out".into()),
                }
            }
            "&" | "$" | "~" | "[" | "]" | "(" | ")" | "," | ";" | ":" | "!" | " " | "left" | "right"
            | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "displaystyle" | "nonumber" => {}
            "." if matches!(self.rest[0].kind, Kind::Command(_) | Kind::LineEnd | Kind::End) => {}
            "in" | "le" | "leq" | "ge" | "geq" | "lt" | "gt" => {
                return refused(NO_RANGES.into());
            }
            _ if is_greek(word) || Function::named(word).is_some() => self.name(token, word),
            _ => return refused(format!("`\\{word}` is not read")),
        }
        Ok(())
    }

    fn open(&mut self, token: &Token, group: Group) {
        self.groups.push(group);
        self.plain.push(Token { is_unseen: token.kind == Kind::Open('{'), ..token.with(Kind::Open('(')) });
    }

    /// Outside a matrix a sum may go on in the next row.
    fn end_row(&mut self, token: &Token) {
        let kinds: Vec<_> = self.rest.iter().take(4).map(|token| &token.kind).collect();
        if matches!(kinds[..], [Kind::Open('['), Kind::Number(_), Kind::Name(unit), Kind::Close(_)] if matches!(&**unit, "pt" | "mm" | "em" | "ex"))
        {
            self.skip_to(&Kind::Close('['));
        }
        self.emit(token, if self.is_in_matrix || self.is_in_array { Kind::Separator } else { Kind::LineEnd });
    }

    fn skip_to(&mut self, last: &Kind) {
        while self.rest.len() > 1 && self.next().kind != *last {}
    }

    /// Behind `\sqrt` or `\sin^`, of which LaTeX gives `23` only the 2.
    fn takes_one_digit(&self) -> bool {
        match &self.plain[..] {
            [.., Token { kind: Kind::Name(name), .. }, Token { kind: Kind::Power, .. }] => {
                Function::named(name).is_some()
            }
            plain => plain.last().is_some_and(|last| last.kind == Kind::Root),
        }
    }

    fn close(&mut self, token: &Token) -> Result<()> {
        self.emit(token, Kind::Close('('));
        match self.groups.pop() {
            Some(Group::Numerator) => self.denominator(token)?,
            Some(Group::Denominator) => self.emit(token, Kind::Close('(')),
            _ => {}
        }
        Ok(())
    }

    fn fraction(&mut self, token: &Token) -> Result<()> {
        self.plain.push(Token { is_unseen: true, ..token.with(Kind::Open('(')) });
        if let Kind::Number(number) = &self.rest[0].kind
            && let Ok(digits @ 10..=99) = u8::try_from(&**number)
        {
            let [top, bottom] =
                [digits / 10, digits % 10].map(|digit| Kind::Number(Box::new(Rational::from(digit))));
            self.next();
            [top, Kind::Over, bottom, Kind::Close('(')].into_iter().for_each(|kind| self.emit(token, kind));
        } else if self.is_whole_argument(Group::Numerator)? {
            self.denominator(token)?;
        }
        Ok(())
    }

    fn denominator(&mut self, token: &Token) -> Result<()> {
        self.emit(token, Kind::Over);
        if self.is_whole_argument(Group::Denominator)? {
            self.emit(token, Kind::Close('('));
        }
        Ok(())
    }

    /// Reads an argument that is one character, or else the brace that opens it.
    fn is_whole_argument(&mut self, group: Group) -> Result<bool> {
        let token = self.next();
        match &token.kind {
            Kind::Open('{') => self.open(token, group),
            Kind::Number(number) if u8::try_from(&**number).is_ok_and(|digit| digit < 10) => {
                self.plain.push(token.clone())
            }
            Kind::Name(name) if name.chars().count() == 1 => self.plain.push(token.clone()),
            Kind::Command(name) if is_greek(name) => self.emit(token, Kind::Name(name.clone())),
            _ => return Err(needs_braces(token)),
        }
        Ok(token.kind != Kind::Open('{'))
    }

    /// A matrix is a tuple, and other environments only arrange lines.
    fn environment(&mut self, token: &Token, begins: bool) -> Result<()> {
        let name = self.braced_word().ok_or_else(|| needs_braces(&self.rest[0]))?;
        if name == "array" {
            self.is_in_array = begins;
            begins.then(|| self.braced_word());
        } else if name == "pmatrix" || name == "bmatrix" {
            self.is_in_matrix = begins;
            if begins { self.open(token, Group::Plain) } else { self.close(token)? }
        }
        Ok(())
    }

    /// Takes a `{word}`, `{word*}` or `{12}`.
    fn braced_word(&mut self) -> Option<String> {
        let kinds: Vec<_> = self.rest.iter().take(4).map(|token| &token.kind).collect();
        let (word, length) = match kinds[..] {
            [Kind::Open('{'), Kind::Name(word), Kind::Close('{'), ..] => (word.to_string(), 3),
            [Kind::Open('{'), Kind::Name(word), Kind::Times, Kind::Close('{')] => (word.to_string(), 4),
            [Kind::Open('{'), Kind::Number(index), Kind::Close('{'), ..] if self.awaits_index() => {
                (index.to_string(), 3)
            }
            _ => return None,
        };
        self.rest = &self.rest[length..];
        Some(word)
    }

    fn awaits_index(&self) -> bool {
        matches!(self.plain.last(), Some(Token { kind: Kind::Name(name), .. }) if name.ends_with('_'))
    }

    fn name(&mut self, token: &Token, name: &str) {
        if self.awaits_index() { self.extend_name(name) } else { self.emit(token, Kind::Name(name.into())) }
    }

    fn extend_name(&mut self, index: &str) {
        if let Some(Token { kind: Kind::Name(name), .. }) = self.plain.last_mut() {
            *name = format!("{name}{index}").into();
        }
    }

    /// The factors of a word, which may start with the index of the name before it, and end in one that has braces.
    fn factors(&mut self, token: &Token, mut word: &str) {
        if word.starts_with('_') && matches!(self.plain.last(), Some(Token { kind: Kind::Name(_), .. })) {
            let index;
            (index, word) = word.split_at(index_length(word));
            self.extend_name(index);
        }
        while !word.is_empty() {
            let factor;
            (factor, word) = word.split_at(first_factor(word));
            self.emit(token, if is_root(factor) { Kind::Root } else { Kind::Name(factor.into()) });
        }
        if self.awaits_index()
            && let Some(index) = self.braced_word()
        {
            self.extend_name(&index);
        }
    }
}

fn needs_braces(token: &Token) -> Error {
    token.place.error(ErrorKind::Syntax, "expected an argument in braces, as in `\\frac{t}{2}`")
}
