//! Sharing independent tasks among the threads of the caller's rayon pool. All of the library's
//! parallel work goes through here.
//!
//! The outcome is always that of running the tasks in order on one thread. The pool only runs
//! [ahead](Ahead): its results are then taken in order, with their work, and a task that it skipped,
//! or that lacked memory beside the others, runs again alone.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::internal::methods::*;
use crate::lanes::with_standard_floats;
use crate::work::{Allowance, Recorded};
use crate::{Error, ErrorKind, Result};

/// The tasks into which many small ones are gathered.
const CHUNKS: usize = 64;

/// The threads that can share work now.
pub fn thread_count() -> usize {
    if rayon::current_thread_index().is_some() || is_global_pool_alive() {
        rayon::current_num_threads()
    } else {
        1
    }
}

/// A forked child inherits the global pool without its threads, and would wait on it for ever. So a
/// process uses that pool only once it has run a job of that same process.
fn is_global_pool_alive() -> bool {
    static ASKING_PROCESS: AtomicU32 = AtomicU32::new(0);
    static HAS_ANSWERED: AtomicBool = AtomicBool::new(false);
    if !cfg!(unix) {
        return true;
    }
    let process = std::process::id();
    match ASKING_PROCESS.compare_exchange(0, process, Relaxed, Relaxed) {
        Ok(_) => {
            rayon::spawn(|| HAS_ANSWERED.store(true, Relaxed));
            false
        }
        Err(asking) => asking == process && HAS_ANSWERED.load(Relaxed),
    }
}

/// The result of `task` for each index below `count`, in order. Unless `is_worth_threads`, the pool
/// is not woken.
///
/// # Errors
/// That of the first task that fails.
pub fn map_tasks<T: Send>(
    count: usize,
    is_worth_threads: bool,
    task: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let slots = empty_slots(count);
    run_tasks(count, is_worth_threads, &|index| task(index).map(|value| *lock(&slots[index]) = Some(value)))?;
    Ok(contents(slots))
}

fn empty_slots<T>(count: usize) -> Vec<Mutex<Option<T>>> {
    (0..count).map(|_| Mutex::new(None)).collect()
}

fn contents<T>(slots: Vec<Mutex<Option<T>>>) -> Vec<T> {
    slots.iter().filter_map(|slot| lock(slot).take()).collect()
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Not generic, so that it is compiled once.
fn run_tasks(
    count: usize,
    is_worth_threads: bool,
    task: &(dyn Fn(usize) -> Result<()> + Sync),
) -> Result<()> {
    if !is_worth_threads || count <= 1 || thread_count() == 1 {
        return (0..count).try_for_each(task);
    }
    let ahead = Ahead::run(count, |_| true, task);
    ahead.into_iter().enumerate().try_for_each(|(index, ahead)| ahead.or_run(|| task(index)))
}

/// As [`map_tasks`], for tasks that are too small to hand out one by one.
///
/// # Errors
/// That of the first task that fails.
pub fn map_small_tasks<T: Send>(
    count: usize,
    is_worth_threads: bool,
    task: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    if !is_worth_threads || thread_count() == 1 {
        return (0..count).map(task).collect();
    }
    let size = count.div_ceil(CHUNKS).max(1);
    let chunk =
        |chunk: usize| (chunk * size..count.min((chunk + 1) * size)).map(&task).collect::<Result<Vec<T>>>();
    let mut all = Vec::with_capacity(count);
    map_tasks(count.div_ceil(size), true, chunk)?.into_iter().for_each(|chunk| all.extend(chunk));
    Ok(all)
}

/// Runs `task` on each of `parts`, which it may change. No task can run again, so none may reserve memory.
///
/// # Errors
/// That of the first task that fails.
pub fn for_each_part<P: Send>(
    parts: impl Iterator<Item = P>,
    is_worth_threads: bool,
    task: impl Fn(P) -> Result<()> + Sync,
) -> Result<()> {
    if !is_worth_threads {
        return parts.into_iter().try_for_each(task);
    }
    let parts: Vec<Mutex<Option<P>>> = parts.map(|part| Mutex::new(Some(part))).collect();
    let run = |index: usize| {
        let part = lock(&parts[index]).take();
        task(part.ok_or_else(|| Error::new(ErrorKind::Internal, "a task that runs once lacked memory"))?)
    };
    run_tasks(parts.len(), true, &run)
}

/// Runs `task` on a thread of the pool, from where handing out work is much cheaper.
///
/// # Errors
/// Those of the task.
pub fn within_pool<T: Send>(task: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if rayon::current_thread_index().is_some() || thread_count() == 1 {
        return task();
    }
    let allowance = Allowance::remaining();
    rayon::scope(|_| with_standard_floats(|| Recorded::new(allowance, task))).charge()?
}

/// What the pool made of one task before its result was needed.
#[derive(Debug)]
pub(crate) struct Ahead<T>(Option<Recorded<Result<T>>>);

impl<T: Send> Ahead<T> {
    /// A task that has not run.
    pub(crate) const SKIPPED: Self = Self(None);

    /// Runs the tasks on the pool until one fails or the allowance is spent. A task is skipped unless
    /// it `is_wanted` when a thread gets to it.
    pub(crate) fn run(
        count: usize,
        is_wanted: impl Fn(usize) -> bool + Sync,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Vec<Self> {
        let allowance = Allowance::remaining();
        let (spent, has_failed) = (AtomicU64::new(0), AtomicBool::new(false));
        let slots: Vec<Mutex<Self>> = (0..count).map(|_| Mutex::new(Self::SKIPPED)).collect();
        share(count, &|index| {
            if !has_failed.load(Relaxed) && spent.load(Relaxed) <= allowance.work && is_wanted(index) {
                let recorded = Recorded::new(allowance, || task(index));
                spent.fetch_add(recorded.cost.work, Relaxed);
                has_failed.fetch_or(recorded.value.is_err(), Relaxed);
                *lock(&slots[index]) = Self(Some(recorded));
            }
        });
        slots.into_iter().map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner)).collect()
    }

    /// Whether the pool got to this task.
    pub(crate) fn has_run(&self) -> bool {
        self.0.is_some()
    }

    /// The task's result, from the pool if that is what it would give here.
    pub(crate) fn or_run(self, task: impl FnOnce() -> Result<T>) -> Result<T> {
        let lacked_memory =
            |result: &Result<T>| result.as_ref().is_err_and(|error| error.kind() == ErrorKind::OutOfMemory);
        match self.0 {
            Some(recorded) if !lacked_memory(&recorded.value) => recorded.charge()?,
            _ => task(),
        }
    }
}

fn share(count: usize, task: &(dyn Fn(usize) + Sync)) {
    // A worker has the floating-point state of whichever thread started it.
    let on_worker = |index| with_standard_floats(|| task(index));
    // While it waits, this thread may run jobs of other calls, which must not count on its meter.
    Recorded::new(Allowance::UNLIMITED, || (0..count).into_par_iter().with_max_len(1).for_each(on_worker));
}
