//! Status codes and messages, and the guard that keeps panics on this side and the host's floating-point
//! state on the other.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use luroth::{Error, ErrorKind};
use luroth_arith::internal::with_standard_floats;

/// How a call ended. Later versions may add values.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LurothStatus {
    /// It succeeded.
    Ok = 0,
    /// A null pointer, a wrong count or index, a NaN, falling knots, or a zero denominator.
    InvalidArgument = 1,
    /// Text that cannot be read. The message has the line and the column.
    BadText = 2,
    /// The input is past a size limit.
    TooLarge = 3,
    /// The operation does not apply to this input.
    NotApplicable = 4,
    /// The budget was cancelled.
    Cancelled = 5,
    /// The budget's time ran out.
    TimedOut = 6,
    /// The budget's memory ran out.
    OutOfMemory = 7,
    /// A bug in Luroth. No result was given, and the handles are still good.
    Internal = 8,
}

pub(crate) struct Failure(LurothStatus, String);

pub(crate) type Outcome<T> = Result<T, Failure>;

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

impl Failure {
    pub(crate) fn invalid(message: &str) -> Self {
        Self(LurothStatus::InvalidArgument, message.to_owned())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::TooLarge | ErrorKind::ExponentOverflow => LurothStatus::TooLarge,
            ErrorKind::NotApplicable => LurothStatus::NotApplicable,
            ErrorKind::Cancelled => LurothStatus::Cancelled,
            ErrorKind::TimedOut => LurothStatus::TimedOut,
            ErrorKind::OutOfMemory => LurothStatus::OutOfMemory,
            ErrorKind::Internal => LurothStatus::Internal,
            _ if error.position().is_some() => LurothStatus::BadText,
            _ => LurothStatus::InvalidArgument,
        };
        Self(status, error.to_string())
    }
}

pub(crate) fn c_string(text: String) -> CString {
    CString::new(text)
        .unwrap_or_else(|error| c_string(String::from_utf8_lossy(&error.into_vec()).replace('\0', " ")))
}

/// Runs the body of a function. Handles only ever gain finished results, so a panic leaves none half done.
///
/// Functions that only count or free do no float arithmetic, and need no guard.
pub(crate) fn guarded(body: impl FnOnce() -> Outcome<()>) -> LurothStatus {
    let panicked = |_| Err(Failure(LurothStatus::Internal, "a bug in Luroth stopped the work".to_owned()));
    let outcome = with_standard_floats(|| catch_unwind(AssertUnwindSafe(body)));
    let Err(Failure(status, message)) = outcome.unwrap_or_else(panicked) else {
        return LurothStatus::Ok;
    };
    // A thread that is ending has no place for a message.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_string(message)));
    status
}

/// Why the last call that failed on this thread did. The text is good until the next one fails.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
