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
        let answer = |index: usize| answer(index, &session.budget_for((self.tag)(index).label.as_deref()));
        let finish = |index: usize, outcome| {
            session.bar.advance();
            let mut queue = lock();
            queue.waiting.insert(index, outcome);
            self.write_ready(session, &mut queue);
        };
        if self.count > 1 {
            let numbers = (0..self.count).take_while(|_| !session.unread.is_cancelled());
            numbers.par_bridge().for_each(|index| match answer(index) {
                Err(failure) if failure.kind == Some(ErrorKind::OutOfMemory) => {
                    lock().crowded_out.push(index)
                }
                outcome => finish(index, outcome),
            });
        }
        // Questions share the memory, so whether one fits is decided when it runs alone.
        let mut alone = if self.count == 1 { vec![0] } else { std::mem::take(&mut lock().crowded_out) };
        alone.sort_unstable();
        alone.into_iter().for_each(|index| finish(index, answer(index)));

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
        while let Some(outcome) =
            queue.waiting.remove(&queue.written).filter(|_| !session.unread.is_cancelled())
        {
            let text = outcome.unwrap_or_else(|failure| self.record(failure, session, queue));
            queue.written += 1;
            if let Err(failure) = session.print(&text) {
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
