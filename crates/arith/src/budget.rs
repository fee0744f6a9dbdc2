//! Deadlines, cancellation, memory limits and progress reports.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use easy_ext::ext;

use crate::deadline::{self, Deadline};
use crate::internal::methods::*;
use crate::{Error, ErrorKind, Result, RouteReport, work};

/// The work that a call of [`Budget::check`] counts for, so that a turn ends in any loop that has one.
const WORK_OF_A_CHECK: u64 = 256;

type RouteObserver = dyn Fn(&RouteReport<'_>) + Send + Sync;

/// What a computation may spend. When it runs out, the call returns an [`Error`] and leaves its
/// arguments as they were.
///
/// The default has no deadline and allows 4 GiB. Clones share one memory allowance.
///
/// ```
/// use luroth::{Budget, CancelToken, ErrorKind};
/// use std::time::Duration;
///
/// let token = CancelToken::new();
/// let budget = Budget::default().timeout(Duration::from_secs(60)).cancelled_by(&token);
/// token.cancel();
/// assert_eq!(budget.check().unwrap_err().kind(), ErrorKind::Cancelled);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Budget {
    deadline: Option<Deadline>,
    tokens: Vec<CancelToken>,
    memory_limit: usize,
    memory_in_use: Arc<AtomicUsize>,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    route_observer: Option<Arc<RouteObserver>>,
}

/// Stops, from any thread, the computations whose [`Budget`] holds it. Clones are the same token.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

/// A report from a running computation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being counted, in words for a person.
    pub stage: &'static str,
    /// The steps of this stage that are done.
    pub done: u64,
    /// The steps that it has, where that is known.
    pub total: Option<u64>,
}

/// Memory counted against a budget until this is dropped.
#[derive(Debug)]
#[must_use]
pub struct Reservation {
    bytes: usize,
    limit: usize,
    in_use: Arc<AtomicUsize>,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            deadline: None,
            tokens: Vec::new(),
            memory_limit: usize::try_from(4u64 << 30).unwrap_or(1 << 30),
            memory_in_use: Arc::default(),
            observer: None,
            route_observer: None,
        }
    }
}

impl Budget {
    /// Sets the deadline to this long from now.
    ///
    /// Bare WebAssembly has no clock, so there it limits the work to about what takes that long. For real time, use
    /// [`expires_when`](Self::expires_when).
    pub fn timeout(mut self, duration: Duration) -> Self {
        self.deadline = Deadline::after(duration);
        self
    }

    /// Sets the moment after which work stops.
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(Deadline::At(deadline));
        self
    }

    /// Takes the deadline from the host's own clock. `is_late` is asked many times a millisecond, from any of the threads that
    /// work, and must stay true once it is.
    ///
    /// ```
    /// use luroth::{Budget, ErrorKind};
    ///
    /// # fn performance_now() -> f64 { 0.0 }
    /// let end = performance_now() + 16.0;
    /// assert!(Budget::default().expires_when(move || performance_now() > end).check().is_ok());
    /// assert_eq!(Budget::default().expires_when(|| true).check().unwrap_err().kind(), ErrorKind::TimedOut);
    /// ```
    pub fn expires_when(mut self, is_late: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.deadline = Some(Deadline::When(Arc::new(is_late)));
        self
    }

    /// Stops the work when `token` is cancelled. Tokens that were added before still count.
    pub fn cancelled_by(mut self, token: &CancelToken) -> Self {
        self.tokens.push(token.clone());
        self
    }

    /// Limits the bytes held in matrices, grids and other tables that grow with the problem.
    /// Small allocations are not counted, so the process can use somewhat more.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Calls `observer` as the work advances, from any of the threads that do it.
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Tells `observer` of each algorithm that a call on a parametrization tries, when it ends: how
    /// it ended, its work and its primes.
    ///
    /// ```
    /// use luroth::{Budget, Options, Parametrization};
    ///
    /// let budget = Budget::default().on_route(|route| eprintln!("{route}"));
    /// let cusp: Parametrization = "x = t^2, y = t^3 + t".parse()?;
    /// cusp.implicit_ideal_with(&Options::default().budget(budget))?;
    /// # Ok::<(), luroth::Error>(())
    /// ```
    pub fn on_route(mut self, observer: impl Fn(&RouteReport<'_>) + Send + Sync + 'static) -> Self {
        self.route_observer = Some(Arc::new(observer));
        self
    }

    pub(crate) fn route_observer(&self) -> Option<&RouteObserver> {
        self.route_observer.as_deref()
    }

    /// Whether work may go on.
    ///
    /// # Errors
    /// [`ErrorKind::Cancelled`] or [`ErrorKind::TimedOut`].
    pub fn check(&self) -> Result<()> {
        deadline::note_work(WORK_OF_A_CHECK);
        work::add(WORK_OF_A_CHECK);
        self.check_now()
    }

    fn check_now(&self) -> Result<()> {
        if self.tokens.iter().any(CancelToken::is_cancelled) {
            return Err(Error::new(ErrorKind::Cancelled, "the work was cancelled"));
        }
        if self.deadline.as_ref().is_some_and(Deadline::has_passed) {
            return Err(Error::new(ErrorKind::TimedOut, "the time limit was reached"));
        }
        work::check()
    }
}

/// Methods of [`Budget`] for Luroth's own crates.
#[ext(BudgetInternals)]
#[doc(hidden)]
impl Budget
where
    Self: Sized,
{
    /// Notes about `work` word operations, and checks once enough have added up. Cheap enough
    /// for inner loops.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<()> {
        deadline::note_work(work as u64);
        if work::add(work as u64) { self.check_now() } else { Ok(()) }
    }

    /// Counts `count` values of type `T` against the limit. Call it before allocating them.
    pub fn reserve<T>(&self, count: usize) -> Result<Reservation> {
        let mut held = Reservation { bytes: 0, limit: self.memory_limit, in_use: self.memory_in_use.clone() };
        held.grow::<T>(count)?;
        Ok(held)
    }

    pub fn report(&self, stage: &'static str, done: u64, total: Option<u64>) {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, done, total });
        }
    }
}

impl Reservation {
    /// Adds `count` values of type `T`.
    ///
    /// # Errors
    /// [`ErrorKind::OutOfMemory`], which leaves the reservation as it was.
    pub fn grow<T>(&mut self, count: usize) -> Result<()> {
        let bytes = count.saturating_mul(size_of::<T>());
        let limit = self.limit.min(isize::MAX as usize);
        let fits = |used: usize| used.checked_add(bytes).filter(|&total| total <= limit);
        self.in_use.fetch_update(Relaxed, Relaxed, fits).map_err(|used| {
            let needed = used.saturating_add(bytes);
            let message = format!("the work needs at least {needed} bytes, and the memory limit is {limit}");
            Error::new(ErrorKind::OutOfMemory, message)
        })?;
        self.bytes += bytes;
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.in_use.fetch_sub(self.bytes, Relaxed);
    }
}

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Cancels, for good.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called on this token or a clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("deadline", &self.deadline)
            .field("tokens", &self.tokens)
            .field("memory", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
