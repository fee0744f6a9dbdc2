//! The settings that all subcommands share, and the loop over the shapes of a file.

use std::collections::BTreeMap;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use clap::Args;
use luroth::{Budget, CancelToken, CharZero, Limits, NumberField, Parametrization, Rationals, Ring, System};
use luroth_poly::internal::Over;
use luroth_poly::internal::methods::*;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::input::{Input, Map, Shape, read_text};
use crate::output::plain;
use crate::progress::Bar;

#[derive(Args)]
pub(crate) struct Settings {
    /// Print one JSON object a line
    #[arg(long, global = true)]
    json: bool,
    /// Tell on standard error which routes were tried, with their work and their primes
    #[arg(long, global = true)]
    verbose: bool,
    /// Give up after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "COUNT")]
    threads: Option<NonZeroUsize>,
    /// Give up when the work needs more memory than this [default: 4096]
    #[arg(long, global = true, value_name = "MIB")]
    memory: Option<usize>,
    /// The highest degree in an expression
    #[arg(long, global = true, help_heading = "Limits", value_name = "N", default_value_t = Limits::default().degree)]
    max_degree: u32,
    /// The most digits in a number
    #[arg(long, global = true, help_heading = "Limits", value_name = "N", default_value_t = Limits::default().digits)]
    max_digits: usize,
    /// The deepest nesting of parentheses
    #[arg(long, global = true, help_heading = "Limits", value_name = "N", default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// The most bytes that products and powers may expand to
    #[arg(long, global = true, help_heading = "Limits", value_name = "N", default_value_t = Limits::default().expanded_size)]
    max_expanded_size: usize,
    /// The most variables or coordinates
    #[arg(long, global = true, help_heading = "Limits", value_name = "N", default_value_t = Limits::default().variables)]
    max_variables: usize,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|value| Duration::try_from_secs_f64(value).ok())
        .ok_or("expected a number of seconds, such as 0.5")
}

/// A subcommand that answers for each shape of a file.
pub(crate) trait ShapeCommand: Sync {
    fn input(&self) -> &Input;
    fn answer<K: CharZero>(&self, map: &Parametrization<K>, budget: &Budget) -> Result<Value, Failure>;
    /// The answer for a person, with its last line end.
    fn text(answer: &Value) -> String;
}

/// A subcommand that answers for a system of equations.
pub(crate) trait SystemCommand {
    fn file(&self) -> &Path;
    fn answer<K: CharZero>(&self, system: &System<K>, budget: &Budget) -> Result<Value, Failure>;
    /// The answer for a person, with its last line end.
    fn text(answer: &Value) -> String;
}

pub(crate) struct Session {
    pub(crate) json: bool,
    pub(crate) limits: Limits,
    pub(crate) budget: Budget,
    pub(crate) bar: Bar,
    /// Cancelled when nobody reads the output any more.
    unread: CancelToken,
    verbose: bool,
}

/// Answers that wait for those before them, and the first failure.
#[derive(Default)]
struct Queue {
    waiting: BTreeMap<usize, Result<String, Failure>>,
    written: usize,
    /// The shapes that ran out of memory beside others.
    crowded_out: Vec<usize>,
    failure: Option<Failure>,
}

impl Session {
    pub(crate) fn start(settings: Settings) -> Result<Self, Failure> {
        // As a member of the pool, this thread works instead of waiting, and the others start while it reads.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(settings.threads.map_or(0, NonZeroUsize::get));
        pool.use_current_thread().build_global().map_err(Failure::other)?;
        let mut limits = Limits::default();
        limits.degree = settings.max_degree;
        limits.digits = settings.max_digits;
        limits.nesting = settings.max_nesting;
        limits.expanded_size = settings.max_expanded_size;
        limits.variables = settings.max_variables;

        let (bar, unread) = (Bar::new(), CancelToken::new());
        let observer = bar.clone();
        let mut budget =
            Budget::default().cancelled_by(&unread).on_progress(move |progress| observer.show(progress));
        budget = settings.timeout.into_iter().fold(budget, Budget::timeout);
        budget = settings
            .memory
            .into_iter()
            .fold(budget, |budget, mebibytes| budget.memory(mebibytes.saturating_mul(1 << 20)));
        Ok(Self { json: settings.json, limits, budget, bar, unread, verbose: settings.verbose })
    }

    /// Writes to standard output.
    pub(crate) fn print(&self, text: &str) -> Result<(), Failure> {
        Ok(self.bar.aside(|| std::io::stdout().lock().write_all(text.as_bytes()))?)
    }

    fn render(&self, answer: &Value, text: impl FnOnce(&Value) -> String) -> String {
        if self.json {
            return serde_json::to_string(answer).unwrap_or_default() + "\n";
        }
        answer.get("field").map_or(String::new(), |field| format!("field: {}\n", plain(field)))
            + &text(answer)
    }

    pub(crate) fn answer_system<C: SystemCommand>(&self, command: &C) -> Result<(), Failure> {
        let (text, budget) = (read_text(command.file(), &self.budget)?, &self.budget_for(None));
        let rational = System::<Rationals>::parse_with(&text, &self.limits, budget);
        let answer = match Over::least_field(rational, || {
            System::<NumberField>::parse_with(&text, &self.limits, budget)
        }) {
            Ok(Over::Rationals(system)) => command.answer(&system, budget),
            Ok(Over::NumberField(system)) => {
                command.answer(&system, budget).map(|answer| with_field(answer, system.ring()))
            }
            Err(error) => Err(error.into()),
        };
        self.print(&self.render(&answer.map_err(|failure| failure.about(command.file().display()))?, C::text))
    }

    /// Answers in parallel and prints in order. A shape that fails does not cost the others.
    pub(crate) fn answer_shapes<C: ShapeCommand>(&self, command: &C) -> Result<(), Failure> {
        let shapes = command.input().shapes(&self.limits, &self.budget)?;
        self.bar.set_total(shapes.len());
        let queue = Mutex::new(Queue::default());
        let lock = || queue.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let finish = |index: usize, answer| {
            self.bar.advance();
            let mut queue = lock();
            queue.waiting.insert(index, answer);
            self.write_ready(&mut queue, &shapes, command.input());
        };
        if shapes.len() > 1 {
            shapes.iter().enumerate().par_bridge().for_each(|(index, shape)| {
                match self.answer_shape(command, shape) {
                    Err(failure) if failure.lacks_memory => lock().crowded_out.push(index),
                    answer => finish(index, answer),
                }
            });
        }
        // Shapes share the memory, so whether one fits is decided when it runs alone.
        let mut alone = if shapes.len() == 1 { vec![0] } else { std::mem::take(&mut lock().crowded_out) };
        alone.sort_unstable();
        alone.into_iter().for_each(|index| finish(index, self.answer_shape(command, &shapes[index])));
        queue.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner).failure.map_or(Ok(()), Err)
    }

    /// The budget, which with `--verbose` tells of each route under this label.
    fn budget_for(&self, label: Option<&str>) -> Budget {
        if !self.verbose {
            return self.budget.clone();
        }
        let (bar, prefix) = (self.bar.clone(), label.map_or(String::new(), |label| format!("{label}: ")));
        self.budget.clone().on_route(move |route| {
            // Nobody can be told that standard error is closed.
            let _ = bar.aside(|| writeln!(std::io::stderr().lock(), "{prefix}{route}"));
        })
    }

    fn answer_shape<C: ShapeCommand>(&self, command: &C, shape: &Shape) -> Result<String, Failure> {
        let budget = &self.budget_for(shape.label.as_deref());
        let answer = match shape.map(budget)? {
            Map::Rationals(map) => command.answer(&map, budget)?,
            Map::NumberField(map) => with_field(command.answer(&map, budget)?, map.coordinate_ring()),
        };
        let heading =
            shape.label.as_ref().filter(|_| !self.json).map_or(String::new(), |label| format!("# {label}\n"));
        let rendered = self.render(&shape.tagged(answer), C::text);
        Ok(if heading.is_empty() { rendered } else { heading + &rendered })
    }

    fn write_ready(&self, queue: &mut Queue, shapes: &[Shape], input: &Input) {
        while let Some(answer) = queue.waiting.remove(&queue.written).filter(|_| !self.unread.is_cancelled())
        {
            let shape = &shapes[queue.written];
            queue.written += 1;
            let text = answer.unwrap_or_else(|failure| {
                let line = shape.tagged(json!({ "error": failure.message }));
                let failure = shape.label.iter().fold(failure, Failure::about).about(input.file.display());
                self.bar.aside(|| failure.clone().report());
                queue.failure.get_or_insert(failure.silenced());
                if self.json && shapes.len() > 1 { format!("{line}\n") } else { String::new() }
            });
            if let Err(failure) = self.print(&text) {
                self.unread.cancel();
                queue.failure = Some(failure);
            }
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.bar.clear();
    }
}

/// Adds the minimal polynomial of a named generator, without which the answer could not be read.
fn with_field<K: CharZero>(mut answer: Value, ring: &Ring<K>) -> Value {
    if let Some(polynomial) = ring.field_line().strip_prefix("field: ") {
        answer["field"] = polynomial.trim_end().into();
    }
    answer
}
