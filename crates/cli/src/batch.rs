//! Many answers, found in parallel and printed in order. One that fails does not cost the others.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use luroth::{Budget, ErrorKind};
use rayon::prelude::*;
use serde_json::json;

use crate::failure::Failure;
use crate::input::Tag;
use crate::session::Session;

type Outcome = Result<String, Failure>;

/// Questions about a file, which are known by their numbers.
pub(crate) struct Batch<'a> {
    pub(crate) file: &'a Path,
    pub(crate) count: usize,
    /// So many are one task, and are printed together. More than one suits those that take microseconds.
    pub(crate) run_length: usize,
    pub(crate) tag: &'a (dyn Fn(usize) -> Tag + Sync),
    /// What follows the message if time runs out.
    pub(crate) advice: &'a str,
}

#[derive(Default)]
struct Queue {
    /// Answers that wait for those before them.
    waiting: BTreeMap<usize, Outcome>,
    written: usize,
    /// The questions that ran out of memory beside others.
    crowded_out: Vec<usize>,
    /// The first that the deadline ended, and the number of all such.
    late: Option<(Failure, usize)>,
    /// The first, which gives the exit status.
    failure: Option<Failure>,
}

impl Batch<'_> {
    pub(crate) fn run(
        &self,
        session: &Session,
        answer: &(dyn Fn(usize, &Budget) -> Outcome + Sync),
    ) -> Result<(), Failure> {
        session.bar.set_total(self.count);
        let queue = Mutex::new(Queue::default());
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let answer = |index: usize| {
            let labelled = session.verbose.then(|| session.budget_for((self.tag)(index).label.as_deref()));
            (index, answer(index, labelled.as_ref().unwrap_or(&session.budget)))
        };
        let finish = |outcomes: Vec<(usize, Outcome)>| {
            outcomes.iter().for_each(|_| session.bar.advance());
            let mut queue = lock();
            queue.waiting.extend(outcomes);
            self.write_ready(session, &mut queue);
        };
        if self.count > 1 {
            let starts =
                (0..self.count).step_by(self.run_length).take_while(|_| !session.unread.is_cancelled());
            starts.par_bridge().for_each(|start| {
                let outcomes = (start..self.count.min(start + self.run_length)).map(answer);
                let lacks_memory = |(_, outcome): &(_, Outcome)| {
                    outcome.as_ref().is_err_and(|failure| failure.kind == Some(ErrorKind::OutOfMemory))
                };
                let (crowded_out, outcomes): (Vec<_>, _) = outcomes.partition(lacks_memory);
                lock().crowded_out.extend(crowded_out.iter().map(|(index, _)| index));
                finish(outcomes);
            });
        }
        // Questions share the memory, so whether one fits is decided when it runs alone.
        let mut alone = if self.count == 1 { vec![0] } else { std::mem::take(&mut lock().crowded_out) };
        alone.sort_unstable();
        alone.into_iter().for_each(|index| finish(vec![answer(index)]));

        let Queue { late, failure, .. } = queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some((first, count)) = late {
            let others = if count > 1 {
                format!(", as for {} more of the {}", count - 1, self.count)
            } else {
                String::new()
            };
            session.bar.aside(|| first.followed_by(&others).followed_by(self.advice).report());
        }
        failure.map_or(Ok(()), Err)
    }

    fn write_ready(&self, session: &Session, queue: &mut Queue) {
        let mut text = String::new();
        while let Some(outcome) =
            queue.waiting.remove(&queue.written).filter(|_| !session.unread.is_cancelled())
        {
            let next = outcome.unwrap_or_else(|failure| self.record(failure, session, queue));
            // One answer may be huge, and is not copied.
            text = if text.is_empty() { next } else { text + &next };
            queue.written += 1;
            if (self.run_length == 1 || !queue.waiting.contains_key(&queue.written))
                && let Err(failure) = session.print(&std::mem::take(&mut text))
            {
                session.unread.cancel();
                queue.failure = Some(failure);
            }
        }
    }

    /// Reports the failure of the next question, and gives what stands for its answer.
    fn record(&self, failure: Failure, session: &Session, queue: &mut Queue) -> String {
        let tag = (self.tag)(queue.written);
        let line = tag.before(json!({ "error": failure.message }));
        let failure = tag.label.iter().fold(failure, Failure::about).about(self.file.display());
        queue.failure.get_or_insert_with(|| failure.clone().silenced());
        if failure.kind == Some(ErrorKind::TimedOut) {
            queue.late.get_or_insert((failure, 0)).1 += 1;
        } else {
            session.bar.aside(|| failure.report());
        }
        if session.json && self.count > 1 { format!("{line}\n") } else { String::new() }
    }
}
