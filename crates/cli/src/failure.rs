//! Why the command stops, and with which exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use luroth::{Error, ErrorKind};

pub(crate) const EXIT_STATUS_HELP: &str =
    "Exit status: 0 for an answer, 2 for refused input, 3 when time or memory ran out, 1 for anything else.";

#[derive(Clone, Debug)]
pub(crate) struct Failure {
    status: u8,
    pub(crate) message: String,
    /// That of the library's error, if it is one.
    pub(crate) kind: Option<ErrorKind>,
}

impl Failure {
    fn new(status: u8, message: impl Display) -> Self {
        Self { status, message: message.to_string(), kind: None }
    }

    /// Input that is malformed, too large or not fit for the command.
    pub(crate) fn refusal(message: impl Display) -> Self {
        Self::new(2, message)
    }

    pub(crate) fn other(message: impl Display) -> Self {
        Self::new(1, message)
    }

    /// Says which file or shape it is about.
    pub(crate) fn about(self, subject: impl Display) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }

    pub(crate) fn followed_by(self, words: &str) -> Self {
        Self { message: self.message + words, ..self }
    }

    /// Keeps the status of a failure whose message has been shown.
    pub(crate) fn silenced(self) -> Self {
        Self { message: String::new(), ..self }
    }

    pub(crate) fn report(self) -> ExitCode {
        if !self.message.is_empty() {
            // With standard error closed, the status is all that is left to tell.
            let _ = writeln!(io::stderr(), "luroth: {}", self.message);
        }
        ExitCode::from(self.status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let kind = Some(error.kind());
        let failure = match error.kind() {
            ErrorKind::Internal => Self::other(error),
            ErrorKind::TooLarge if error.message().contains("limit on") => {
                Self::refusal(format!("{error} (the --max-… flags raise the limits)"))
            }
            ErrorKind::OutOfMemory => Self::new(3, format!("{error} (--memory raises it)")),
            _ if error.is_budget() => Self::new(3, error),
            _ => Self::refusal(error),
        };
        Self { kind, ..failure }
    }
}

/// A failure to write. A reader that has seen enough, such as `head`, is none.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::new(0, ""),
            _ => Self::other(format!("cannot write the output: {error}")),
        }
    }
}
