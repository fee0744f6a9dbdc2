//! The one error type of the workspace.

use std::borrow::Cow;
use std::fmt;

use easy_ext::ext;

/// A result whose error is Luroth's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no answer: a [kind](Error::kind) for programs, a message for people, and
/// for text the [position](Error::position) of the fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}", .0.position.map_or(String::new(), |at| format!("{at}: ")), .0.message)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: Cow<'static, str>,
    position: Option<Position>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text does not follow its format.
    Syntax,
    /// An expression is no rational function: `sin(t)`, `t^(1/2)`.
    NotRational,
    /// A name is undeclared, repeated or not usable as a name.
    BadName,
    /// A constant lies outside the coefficient field, such as `sqrt(2)` over Q.
    NotInField,
    /// A denominator or divisor is zero.
    DivisionByZero,
    /// An exponent or a total degree does not fit in 32 bits.
    ExponentOverflow,
    /// The input is past a documented size limit.
    TooLarge,
    /// The operands belong to different rings.
    RingMismatch,
    /// An argument breaks a documented condition, such as a wrong count or a NaN.
    InvalidArgument,
    /// The input is well formed, but the operation or the chosen method does not apply to it.
    NotApplicable,
    /// The budget's token was cancelled.
    Cancelled,
    /// The budget's deadline passed.
    TimedOut,
    /// The work would need more memory than the budget allows.
    OutOfMemory,
    /// One of Luroth's own checks failed, so the result was withheld. This is a bug in Luroth.
    Internal,
}

/// A place in a text. Both numbers start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The explanation, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the fault lies, if the input was text.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// Whether the [`Budget`](crate::Budget) ended the work, so that a larger one may succeed.
    pub fn is_budget(&self) -> bool {
        matches!(self.kind(), ErrorKind::Cancelled | ErrorKind::TimedOut | ErrorKind::OutOfMemory)
    }
}

/// Methods of [`Error`] for Luroth's own crates.
#[ext(ErrorInternals)]
#[doc(hidden)]
impl Error
where
    Self: Sized,
{
    pub fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), position: None }))
    }

    /// Adds a position, unless a more precise one is there already.
    pub fn at(mut self, line: usize, column: usize) -> Self {
        if !self.is_budget() {
            self.0.position.get_or_insert(Position { line, column });
        }
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
