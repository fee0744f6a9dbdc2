//! Routes: the named algorithms that a call tries, the turns that limit them, and the reports on them.

use std::fmt;

use crate::work::{Allowance, Cost, Interrupted, Recorded};
use crate::{Budget, Error, ErrorKind, Result};

/// What one algorithm did for a call, as [`Budget::on_route`] is told when it ends.
///
/// Routes run other routes, which are reported first, and whose work and primes count for both. The
/// same input and memory limit give the same reports. Names and counts may change between versions.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RouteReport<'a> {
    /// The algorithm, in words for a person.
    pub name: &'static str,
    /// How it ended.
    pub outcome: RouteOutcome,
    /// Its effort, in units of about one word operation.
    pub work: u64,
    /// The primes that its multi-modular steps took, in rising order.
    pub primes: &'a [u64],
}

/// How a route ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RouteOutcome {
    /// It gave what it was asked for.
    Answered,
    /// It does not suit this input.
    Declined,
    /// It used up its turn, and may get a longer one.
    Unfinished,
    /// It ended with an error.
    Failed(ErrorKind),
}

impl fmt::Display for RouteReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.name)?;
        match self.outcome {
            RouteOutcome::Answered => write!(f, "answered")?,
            RouteOutcome::Declined => write!(f, "declined")?,
            RouteOutcome::Unfinished => write!(f, "unfinished")?,
            RouteOutcome::Failed(kind) => write!(f, "failed ({kind:?})")?,
        }
        write!(f, ", work {}", self.work)?;
        if let [least, .., greatest] = self.primes {
            write!(f, ", {} primes from {least} to {greatest}", self.primes.len())?;
        } else if let [prime] = self.primes {
            write!(f, ", the prime {prime}")?;
        }
        Ok(())
    }
}

/// An algorithm that is about to run.
#[derive(Clone, Copy, Debug)]
pub struct Route<'a> {
    name: &'static str,
    budget: &'a Budget,
}

/// How a route's turn ended, where the call can go on.
#[derive(Debug)]
pub enum Turn<T> {
    /// With the answer.
    Answered(T),
    /// The route does not suit the input.
    Declined,
    /// A longer turn may do.
    Unfinished,
    /// No turn would do for this route, though another route may succeed.
    Failed(Error),
}

impl<T> Turn<T> {
    /// The answer, if there is one.
    pub fn answer(self) -> Option<T> {
        if let Self::Answered(answer) = self { Some(answer) } else { None }
    }

    /// Goes on from the answer, if there is one.
    ///
    /// # Errors
    /// Those of `next`.
    pub fn and_then<U>(self, next: impl FnOnce(T) -> Result<Turn<U>>) -> Result<Turn<U>> {
        match self {
            Self::Answered(answer) => next(answer),
            Self::Declined => Ok(Turn::Declined),
            Self::Unfinished => Ok(Turn::Unfinished),
            Self::Failed(error) => Ok(Turn::Failed(error)),
        }
    }
}

impl<'a> Route<'a> {
    /// The route of this name.
    pub fn new(name: &'static str, budget: &'a Budget) -> Self {
        Self { name, budget }
    }

    /// Runs a route that has no other behind it.
    ///
    /// # Errors
    /// Those of `algorithm`.
    pub fn run<T>(self, algorithm: impl FnOnce() -> Result<T>) -> Result<T> {
        let (interrupted, result) = (self.start(u64::MAX), algorithm());
        self.report(interrupted.resume(), outcome_of(result.as_ref().and(Ok(true))))?;
        result
    }

    /// As [`run`](Self::run), for a route that declines with `None`.
    ///
    /// # Errors
    /// Those of `algorithm`.
    pub fn run_or_decline<T>(self, algorithm: impl FnOnce() -> Result<Option<T>>) -> Result<Option<T>> {
        let (interrupted, result) = (self.start(u64::MAX), algorithm());
        self.report(interrupted.resume(), outcome_of(result.as_ref().map(Option::is_some)))?;
        result
    }

    /// Runs a route that has another behind it. `None` if it declines or fails.
    ///
    /// # Errors
    /// As for [`turn`](Self::turn).
    pub fn attempt<T>(self, algorithm: impl FnOnce() -> Result<Option<T>>) -> Result<Option<T>> {
        self.turn(u64::MAX, algorithm).map(Turn::answer)
    }

    /// Lets a route, which declines with `None`, do at most this much work.
    ///
    /// # Errors
    /// Those of `algorithm` that would end any other route too.
    pub fn turn<T>(self, work: u64, algorithm: impl FnOnce() -> Result<Option<T>>) -> Result<Turn<T>> {
        let interrupted = self.start(work);
        self.judge(interrupted, work, algorithm())
    }

    fn judge<T>(self, interrupted: Interrupted, work: u64, result: Result<Option<T>>) -> Result<Turn<T>> {
        if !self.end_turn(interrupted.resume(), work, outcome_of(result.as_ref().map(Option::is_some)))? {
            return Ok(Turn::Unfinished);
        }
        match result {
            Ok(Some(answer)) => Ok(Turn::Answered(answer)),
            Ok(None) => Ok(Turn::Declined),
            Err(error) if is_peculiar_to_a_route(&error) => Ok(Turn::Failed(error)),
            Err(error) => Err(error),
        }
    }

    fn start(self, work: u64) -> Interrupted {
        let remaining = Allowance::remaining();
        let lists_primes = remaining.lists_primes || self.budget.route_observer().is_some();
        Interrupted::by(Allowance { work: work.min(remaining.work), lists_primes })
    }

    /// Says whether the route kept within its turn of so much `work`.
    fn end_turn(self, cost: Cost, work: u64, outcome: RouteOutcome) -> Result<bool> {
        if cost.work <= work {
            return self.report(cost, outcome).map(|()| true);
        }
        // By how much it overran depends on the threads, so that is not counted.
        self.report(Cost { work, ..cost }, RouteOutcome::Unfinished)?;
        self.budget.check().map(|()| false)
    }

    /// Charges the work, and tells the observer unless that ends the turn of a route around this one.
    fn report(self, mut cost: Cost, outcome: RouteOutcome) -> Result<()> {
        if let Some(observer) = self.budget.route_observer()
            && cost.work <= Allowance::remaining().work
        {
            cost.primes.sort_unstable();
            cost.primes.dedup();
            let report = RouteReport { name: self.name, outcome, work: cost.work, primes: &cost.primes };
            // What the observer computes is none of this call's work.
            Recorded::new(Allowance::UNLIMITED, || observer(&report));
        }
        cost.charge()
    }
}

fn outcome_of(has_answer: std::result::Result<bool, &Error>) -> RouteOutcome {
    match has_answer {
        Ok(true) => RouteOutcome::Answered,
        Ok(false) => RouteOutcome::Declined,
        Err(error) => RouteOutcome::Failed(error.kind()),
    }
}

fn is_peculiar_to_a_route(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::OutOfMemory | ErrorKind::ExponentOverflow | ErrorKind::TooLarge)
}
