//! The count of work, which stands in for the clock wherever a choice depends on effort.
//!
//! A unit is about one word operation. Each thread counts for itself. What another thread does for
//! it is [recorded](Recorded) apart and charged in a fixed order, so a count depends on the input
//! alone, and not on the speed of the machine or the number of threads.

use std::cell::{Cell, RefCell};

use crate::internal::methods::*;
use crate::{Error, ErrorKind, Result};

/// Units between two looks at the deadline: some tens of microseconds.
const WORK_BETWEEN_CHECKS: u64 = 1 << 15;

/// What a piece of work may spend, and whether its primes are listed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub(crate) work: u64,
    pub(crate) lists_primes: bool,
}

struct Meter {
    done: Cell<u64>,
    /// The count from which `add` asks for a check. It is never past `limit + 1`.
    next_check: Cell<u64>,
    limit: Cell<u64>,
    lists_primes: Cell<bool>,
}

thread_local! {
    static METER: Meter = const {
        Meter {
            done: Cell::new(0),
            next_check: Cell::new(WORK_BETWEEN_CHECKS),
            limit: Cell::new(u64::MAX),
            lists_primes: Cell::new(false),
        }
    };
    // Apart from the meter, since a destructor makes each access slower.
    static PRIMES: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

impl Meter {
    fn check_again_after(&self, work: u64) {
        self.next_check.set(self.done.get().saturating_add(work).min(self.limit.get().saturating_add(1)));
    }

    /// Changes the count and the limit, and keeps the distance to the next check.
    fn reset(&self, done: u64, limit: u64) {
        let until_check = self.next_check.get().saturating_sub(self.done.get());
        self.done.set(done);
        self.limit.set(limit);
        self.check_again_after(until_check);
    }
}

/// Counts `work`, and says whether a check is due.
#[inline]
pub(crate) fn add(work: u64) -> bool {
    METER.with(|meter| {
        meter.done.set(meter.done.get().saturating_add(work));
        meter.done.get() >= meter.next_check.get()
    })
}

/// Fails once the allowance is used up, and otherwise puts off the next check.
pub(crate) fn check() -> Result<()> {
    METER.with(|meter| meter.check_again_after(WORK_BETWEEN_CHECKS));
    require_allowance()
}

fn require_allowance() -> Result<()> {
    if METER.with(|meter| meter.done.get() <= meter.limit.get()) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::TimedOut, "a route used up its turn"))
}

/// Lists primes for the report of the route that is running, if anybody reads it.
pub(crate) fn note_primes(primes: impl IntoIterator<Item = u64>) {
    if METER.with(|meter| meter.lists_primes.get()) {
        // A thread that is ending has no list.
        let _ = PRIMES.try_with(|list| list.borrow_mut().extend(primes));
    }
}

impl Allowance {
    pub(crate) const UNLIMITED: Self = Self { work: u64::MAX, lists_primes: false };

    /// What is left to this thread.
    pub(crate) fn remaining() -> Self {
        METER.with(|meter| Self {
            work: meter.limit.get().saturating_sub(meter.done.get()),
            lists_primes: meter.lists_primes.get(),
        })
    }
}

/// What some work took. That is not counted until it is [charged](Self::charge).
#[derive(Debug)]
pub(crate) struct Cost {
    pub(crate) work: u64,
    pub(crate) primes: Vec<u64>,
}

/// A value, with what it cost.
#[derive(Debug)]
pub(crate) struct Recorded<T> {
    pub(crate) value: T,
    pub(crate) cost: Cost,
}

/// The count that a recording interrupts. It comes back even if that panics.
pub(crate) struct Interrupted {
    done: u64,
    limit: u64,
    lists_primes: bool,
    primes: Vec<u64>,
}

impl Interrupted {
    pub(crate) fn by(allowance: Allowance) -> Self {
        METER.with(|meter| {
            let (done, limit) = (meter.done.get(), meter.limit.get());
            meter.reset(0, allowance.work);
            let lists_primes = meter.lists_primes.replace(allowance.lists_primes);
            Self { done, limit, lists_primes, primes: replace_primes(Vec::new()) }
        })
    }

    /// Resumes the count, and gives what was spent in between.
    pub(crate) fn resume(self) -> Cost {
        Cost { work: METER.with(|meter| meter.done.get()), primes: replace_primes(Vec::new()) }
    }
}

impl Drop for Interrupted {
    fn drop(&mut self) {
        METER.with(|meter| {
            meter.reset(self.done, self.limit);
            meter.lists_primes.set(self.lists_primes);
        });
        replace_primes(std::mem::take(&mut self.primes));
    }
}

fn replace_primes(primes: Vec<u64>) -> Vec<u64> {
    PRIMES.try_with(|list| list.replace(primes)).unwrap_or_default()
}

impl Cost {
    /// Counts it on this thread, as if the work had been done here and now.
    pub(crate) fn charge(self) -> Result<()> {
        note_primes(self.primes);
        add(self.work);
        require_allowance()
    }
}

impl<T> Recorded<T> {
    /// Runs `task` on a count of its own.
    pub(crate) fn new(allowance: Allowance, task: impl FnOnce() -> T) -> Self {
        let interrupted = Interrupted::by(allowance);
        Self { value: task(), cost: interrupted.resume() }
    }

    pub(crate) fn charge(self) -> Result<T> {
        self.cost.charge()?;
        Ok(self.value)
    }
}
