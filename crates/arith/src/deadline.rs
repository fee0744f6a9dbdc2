//! The moment at which work must stop, on targets with a clock and without.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Without one, [`Instant::now`] panics.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// About what a unit of work takes in WebAssembly.
const NANOSECONDS_PER_UNIT: u128 = 4;

/// All the work of this program so far, which is counted only where it stands in for the clock.
static WORK_DONE: AtomicU64 = AtomicU64::new(0);

#[derive(Clone)]
pub(crate) enum Deadline {
    At(Instant),
    /// When [`WORK_DONE`] reaches this.
    AtWork(u64),
    /// When the host says so.
    When(Arc<dyn Fn() -> bool + Send + Sync>),
}

impl Deadline {
    /// `None` if that is too far away to ever come.
    pub(crate) fn after(duration: Duration) -> Option<Self> {
        if HAS_CLOCK {
            return Instant::now().checked_add(duration).map(Self::At);
        }
        let work = u64::try_from(duration.as_nanos() / NANOSECONDS_PER_UNIT).ok()?;
        WORK_DONE.load(Relaxed).checked_add(work).map(Self::AtWork)
    }

    pub(crate) fn has_passed(&self) -> bool {
        match self {
            Self::At(moment) => Instant::now() >= *moment,
            Self::AtWork(work) => WORK_DONE.load(Relaxed) >= *work,
            Self::When(is_late) => is_late(),
        }
    }
}

#[inline]
pub(crate) fn note_work(work: u64) {
    if !HAS_CLOCK {
        WORK_DONE.fetch_add(work, Relaxed);
    }
}

impl fmt::Debug for Deadline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(moment) => moment.fmt(f),
            Self::AtWork(work) => write!(f, "after {work} units of work"),
            Self::When(_) => f.write_str("by the host's clock"),
        }
    }
}
