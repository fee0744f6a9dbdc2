//! The settings that all subcommands share, and the ways in which they answer.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use clap::Args;
use luroth::{Budget, CancelToken, CharZero, Limits, NumberField, Parametrization, Rationals, Ring, System};
use luroth_poly::internal::Over;
use luroth_poly::internal::methods::*;
use serde_json::Value;

use crate::batch::Batch;
use crate::failure::Failure;
use crate::input::{Contents, Entry, Input, Map, Model, Tag, read_text};
use crate::json_line::json_line;
use crate::latex;
use crate::output::{Answer, plain};
use crate::progress::Bar;
use crate::symbols::{annotated, with_symbols};

const TOLERANCE_ADVICE: &str = "; exact answers describe the rounding of a file's numbers, and are large. `recognize` and \
                                `implicitize` with --tolerance answer quickly, within a proved bound";

#[derive(Args)]
pub(crate) struct Settings {
    /// Print one JSON object a line
    #[arg(long, global = true)]
    json: bool,
    /// Print exact answers as LaTeX
    #[arg(long, global = true, conflicts_with = "json")]
    latex: bool,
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
    latex: bool,
    pub(crate) limits: Limits,
    pub(crate) budget: Budget,
    pub(crate) bar: Bar,
    /// Cancelled when nobody reads the output any more.
    pub(crate) unread: CancelToken,
    pub(crate) verbose: bool,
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
        Ok(Self {
            json: settings.json,
            latex: settings.latex,
            limits,
            budget,
            bar,
            unread,
            verbose: settings.verbose,
        })
    }

    /// Writes to standard output.
    pub(crate) fn print(&self, text: &str) -> Result<(), Failure> {
        Ok(self.bar.aside(|| std::io::stdout().lock().write_all(text.as_bytes()))?)
    }

    fn render(&self, tag: &Tag, answer: Value, text: impl FnOnce(&Value) -> String) -> String {
        if self.json {
            return json_line(&tag.before(answer));
        }
        let heading = tag.label.as_ref().map_or(String::new(), |label| format!("# {label}\n"));
        let field = answer.get("field").map_or(String::new(), |field| format!("field: {}\n", plain(field)));
        let text = heading + &field + &annotated(&answer, text(&answer));
        if self.latex { latex::document(&text) } else { text }
    }

    /// The line or lines for an answer.
    pub(crate) fn show(&self, tag: &Tag, answer: &impl Answer) -> String {
        self.render(tag, if self.json { answer.json() } else { Value::Null }, |_| answer.text())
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
        let answer = answer.map_err(|failure| failure.about(command.file().display()))?;
        self.print(&self.render(&Tag::default(), answer, C::text))
    }

    pub(crate) fn answer_shapes<C: ShapeCommand>(&self, command: &C) -> Result<(), Failure> {
        let file = &command.input().model.file;
        let shapes = self.noted(file, command.input().shapes(&self.limits, &self.budget)?);
        let answer = |index: usize, budget: &Budget| {
            let answer = match shapes[index].map(budget)? {
                Map::Rationals(map) => {
                    with_symbols(command.answer(&map, budget)?, &map, shapes[index].assumed())
                }
                Map::NumberField(map) => {
                    let answer = with_symbols(command.answer(&map, budget)?, &map, shapes[index].assumed());
                    with_field(answer, map.coordinate_ring())
                }
            };
            Ok(self.render(&shapes[index].tag, answer, C::text))
        };
        let is_model = shapes.iter().any(|shape| shape.tag.label.is_some());
        let tag = |index: usize| shapes[index].tag.clone();
        Batch {
            file,
            count: shapes.len(),
            run_length: 1,
            tag: &tag,
            advice: if is_model { TOLERANCE_ADVICE } else { "" },
        }
        .run(self, &answer)
    }

    /// Answers for each whole curve or surface of a file.
    pub(crate) fn answer_entries<A: Answer>(
        &self,
        model: &Model,
        answer: impl Fn(luroth_cad::Shape<'_>, &Budget) -> luroth::Result<A> + Sync,
    ) -> Result<(), Failure> {
        let entries = self.entries(model)?;
        let answer = |index: usize, budget: &Budget| {
            Ok(self.show(&entries[index].tag, &answer(entries[index].shape()?, budget)?))
        };
        let tag = |index: usize| entries[index].tag.clone();
        Batch { file: &model.file, count: entries.len(), run_length: 1, tag: &tag, advice: "" }
            .run(self, &answer)
    }

    pub(crate) fn entries(&self, model: &Model) -> Result<Vec<Entry>, Failure> {
        if self.latex {
            return Err(Failure::refusal("--latex applies only to exact answers"));
        }
        Ok(self.noted(&model.file, model.entries(&self.limits, &self.budget)?))
    }

    fn noted<T>(&self, file: &Path, contents: Contents<T>) -> Vec<T> {
        contents.notes.iter().for_each(|note| self.note(file, note));
        contents.items
    }

    pub(crate) fn note(&self, file: &Path, note: &str) {
        // A closed standard error is no reason to withhold the answers.
        let _ = self.bar.aside(|| writeln!(std::io::stderr(), "luroth: {}: note: {note}", file.display()));
    }

    /// The budget, which with `--verbose` tells of each route under this label.
    pub(crate) fn budget_for(&self, label: Option<&str>) -> Budget {
        if !self.verbose {
            return self.budget.clone();
        }
        let (bar, prefix) = (self.bar.clone(), label.map_or(String::new(), |label| format!("{label}: ")));
        self.budget.clone().on_route(move |route| {
            // Nobody can be told that standard error is closed.
            let _ = bar.aside(|| writeln!(std::io::stderr().lock(), "{prefix}{route}"));
        })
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
