//! The statements of a STEP file, by the rules of ISO 10303-21 for strings, comments and control directives.

use luroth::{Error, Result};
use luroth_poly::internal::methods::*;

use crate::input::syntax;

pub(super) const OPENING: &str = "ISO-10303-21";

/// What a backslash in a string means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Backslash {
    /// As the standard says: `\S\'` is the sign §, and does not end the string.
    StartsDirective,
    /// As some exporters write the path `'C:\S\'`.
    IsPlain,
}

/// A place in the text. Line ends are no part of a STEP file, and may split any token.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    rest: &'a str,
    pub(super) line: usize,
    backslash: Backslash,
}

/// Whether the first token is that of a STEP file.
pub(in crate::input) fn is_step(text: &str) -> bool {
    let mut lexer = Lexer::new(text, Backslash::IsPlain);
    lexer.skip_separators();
    OPENING.chars().all(|expected| lexer.next().is_some_and(|found| found.eq_ignore_ascii_case(&expected)))
}

impl Iterator for Lexer<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        loop {
            let mut characters = self.rest.chars();
            let next = characters.next()?;
            self.rest = characters.as_str();
            match next {
                '\r' if self.rest.starts_with('\n') => {}
                '\r' | '\n' => self.line += 1,
                _ => return Some(next),
            }
        }
    }
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, backslash: Backslash) -> Self {
        Self { rest: text, line: 1, backslash }
    }

    /// Appends the next statement to `text`: in upper case, without its comments, its semicolon and the contents
    /// of strings and addresses. Gives its first line, or `None` if the text ends before it does.
    pub(super) fn statement(&mut self, text: &mut String, has_addresses: bool) -> Result<Option<usize>> {
        self.skip_separators();
        let mut ahead = *self;
        ahead.next();
        loop {
            // Most of a file needs none of the rules below.
            let is_plain = |byte: &u8| {
                byte.is_ascii_uppercase() || byte.is_ascii_digit() || b"#=(),._-+$".contains(byte)
            };
            let (plain, rest) = self.rest.split_at(self.rest.bytes().take_while(is_plain).count());
            text.push_str(plain);
            self.rest = rest;
            if self.skip_separators() {
                text.push(' ');
            }
            match self.next() {
                None => return Ok(None),
                Some(';') => return Ok(Some(ahead.line)),
                Some('\'') => self.skip_string().map(|()| text.push_str("''"))?,
                Some('<') if has_addresses => {
                    text.push_str(self.find(|&next| next == '>').map_or("<", |_| "<>"))
                }
                Some(next) => text.push(next.to_ascii_uppercase()),
            }
        }
    }

    /// Whether another file starts here.
    pub(super) fn is_at_opening(&self) -> bool {
        is_step(self.rest)
    }

    /// Moves past `token`, if that comes next.
    fn takes(&mut self, token: &str) -> bool {
        let mut ahead = *self;
        let is_next = token.chars().all(|expected| ahead.next() == Some(expected));
        *self = if is_next { ahead } else { *self };
        is_next
    }

    /// Moves past spaces, comments and directives for printers, and tells whether there were any.
    fn skip_separators(&mut self) -> bool {
        for count in 0usize.. {
            let mut ahead = *self;
            match ahead.next() {
                Some(next) if next.is_whitespace() => {}
                Some('/') if ahead.takes("*") => while ahead.any(|next| next == '*') && !ahead.takes("/") {},
                Some('\\') if ahead.takes("N\\") || ahead.takes("F\\") => {}
                _ => return count > 0,
            }
            *self = ahead;
        }
        true
    }

    /// Moves past a string whose opening apostrophe has been taken.
    fn skip_string(&mut self) -> Result<()> {
        let first_line = self.line;
        while let Some(next) = self.next() {
            match next {
                '\'' if !self.takes("'") => break,
                '\\' if self.backslash == Backslash::StartsDirective => self.skip_directive(),
                _ => {}
            }
        }
        // Otherwise strings and code have changed places, and instances would be lost in what seems a string.
        let mut ahead = *self;
        ahead.skip_separators();
        match ahead.next() {
            None | Some(',' | ')' | ';' | '{' | '}') => Ok(()),
            Some(next) => Err(stray_after_string(next).at(first_line, 1)),
        }
    }

    /// Moves past a directive whose first backslash has been taken, so that its last one starts no other.
    fn skip_directive(&mut self) {
        let mut ahead = *self;
        if self.takes("S\\") {
            self.next();
        } else if ahead.takes("P")
            && ahead.next().is_some_and(|page| page.is_ascii_uppercase())
            && ahead.takes("\\")
        {
            *self = ahead;
        } else {
            ["\\", "X\\", "X0\\", "X2\\", "X4\\", "N\\", "F\\"].into_iter().find(|rest| self.takes(rest));
        }
    }
}

fn stray_after_string(found: char) -> Error {
    syntax(format!("a string is followed by `{found}`; an apostrophe inside one must be doubled"))
}
