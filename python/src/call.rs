//! Running the library without the GIL, within a time limit, and until a signal comes.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use luroth::{Budget, CancelToken, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;
use pyo3::prelude::*;

/// Most calls end within this, and starting a thread would take longer than they do.
const BRIEF: Duration = Duration::from_micros(500);
const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(20);

/// In bytes, or 0 for the library's own.
static MEMORY_LIMIT: AtomicUsize = AtomicUsize::new(0);

/// In seconds.
pub(crate) type Timeout = Option<f64>;

#[pyfunction]
pub(crate) fn set_memory_limit(size: usize) {
    MEMORY_LIMIT.store(size, Relaxed);
}

/// Runs `work`, and again on another thread if it is not brief.
pub(crate) fn call<T: Send>(
    py: Python<'_>,
    timeout: Timeout,
    work: impl Fn(&Budget) -> Result<T> + Sync,
) -> PyResult<T> {
    if timeout.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
        return Err(raise(py, invalid("timeout must be a number of seconds, 0 or more")));
    }
    let time = timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).unwrap_or(Duration::MAX);
    let budget = match MEMORY_LIMIT.load(Relaxed) {
        0 => Budget::default().timeout(time),
        bytes => Budget::default().timeout(time).memory(bytes),
    };
    let outcome = py.detach(|| match work(&budget.clone().timeout(time.min(BRIEF))) {
        Err(error) if error.kind() == ErrorKind::TimedOut && time > BRIEF => until_a_signal(budget, &work),
        outcome => Ok(outcome),
    });
    outcome?.map_err(|error| raise(py, error))
}

/// Only Python's main thread sees signals, so the caller's must wait here and not inside the library.
fn until_a_signal<T: Send>(budget: Budget, work: &(dyn Fn(&Budget) -> T + Sync)) -> PyResult<T> {
    let (token, (running, ended)) = (CancelToken::new(), mpsc::channel::<()>());
    let budget = budget.cancelled_by(&token);
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, move || {
            let _running = running;
            work(&budget)
        })?;
        while ended.recv_timeout(BETWEEN_SIGNAL_CHECKS) == Err(RecvTimeoutError::Timeout) {
            Python::attach(|py| py.check_signals()).inspect_err(|_| token.cancel())?;
        }
        Ok(worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}

pub(crate) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message.into())
}

/// The exception of `luroth.errors` for this kind.
pub(crate) fn raise(py: Python<'_>, error: Error) -> PyErr {
    let position = error.position().map(|position| (position.line, position.column));
    let arguments = (format!("{:?}", error.kind()), error.to_string(), position);
    match py.import("luroth.errors").and_then(|errors| errors.call_method1("_of_kind", arguments)) {
        Ok(exception) => PyErr::from_value(exception),
        Err(other) => other,
    }
}
