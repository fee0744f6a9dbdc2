//! The files that the command reads.

mod bpt;
mod decode;
mod entry;
mod json;
mod points;
mod selection;
mod shape;
mod step;

use std::path::{Path, PathBuf};

use clap::Args;
pub(crate) use decode::read_text;
pub(crate) use entry::{Entry, Tag};
use luroth::{Budget, Error, ErrorKind, Limits};
use luroth_cad::Conversion;
use luroth_poly::internal::methods::*;
pub(crate) use points::read_points;
use rayon::prelude::*;
pub(crate) use selection::Selection;
pub(crate) use shape::{Map, Shape};

use self::bpt::PointOrder;
use crate::failure::Failure;

/// A file, and which of its shapes to take.
#[derive(Args, Clone)]
pub(crate) struct Model {
    /// A parametrization (.param), Bézier patches (.bpt), STEP (.step, .stp) or NURBS-Python's JSON (.json);
    /// - is standard input
    pub(crate) file: PathBuf,
    /// Take only these shapes, numbered from 0 in the order of the file, as in 0,3-5
    #[arg(long, visible_alias = "shapes", value_name = "LIST")]
    shape: Option<Selection>,
    /// Take the B-spline curves of a STEP file, and not its surfaces
    #[arg(long)]
    curves: bool,
    /// Whether the subcommand needs curves, so that a STEP file gives its own without being asked.
    #[arg(skip)]
    needs_curves: bool,
    /// Take each number of a STEP or JSON file for the simplest fraction within this distance
    /// [default: its decimal in STEP, its double in JSON]
    #[arg(long, value_name = "DISTANCE", value_parser = distance)]
    snap: Option<f64>,
    /// The order of a patch's points in a .bpt file [default: v-fastest]
    #[arg(long, value_enum, value_name = "ORDER")]
    point_order: Option<PointOrder>,
}

/// The same, for a subcommand that works span by span.
#[derive(Args)]
pub(crate) struct Input {
    #[command(flatten)]
    pub(crate) model: Model,
    /// Take only these spans of each NURBS, numbered from 0 by u and then by v
    #[arg(long, visible_alias = "spans", value_name = "LIST")]
    span: Option<Selection>,
    /// Put numbers for all constants of a parametrization, as in R=3,r=1/2
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = setting)]
    set: Vec<(String, String)>,
    /// Find the condition on the constants, however long that takes
    #[arg(long)]
    pub(crate) condition: bool,
}

/// What was taken from a file, and what its user should be told about the rest.
pub(crate) struct Contents<T> {
    pub(crate) items: Vec<T>,
    pub(crate) notes: Vec<String>,
}

/// All of a file, whichever its format.
pub(crate) enum Whole {
    Map(Map),
    Entries(Vec<Entry>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Text,
    Patches,
    Step,
    Json,
}

pub(crate) fn distance(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .ok_or("expected a distance, such as 1e-7")
}

pub(crate) fn positive_distance(text: &str) -> Result<f64, &'static str> {
    distance(text).ok().filter(|&value| value > 0.0).ok_or("expected a distance above 0, such as 1e-7")
}

pub(crate) fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name and a number, such as r=1/2")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

fn syntax(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message.into())
}

impl Format {
    /// By the content where that is unmistakable, and otherwise by the extension.
    fn of(path: &Path, text: &str) -> Self {
        let extension =
            path.extension().and_then(|extension| extension.to_str()).map(str::to_ascii_lowercase);
        match extension.as_deref() {
            _ if step::is_step(text) => Self::Step,
            _ if json::is_json(text) => Self::Json,
            Some("bpt") => Self::Patches,
            Some("step" | "stp" | "p21") => Self::Step,
            Some("json") if !text.contains('=') => Self::Json,
            _ => Self::Text,
        }
    }

    fn has_nurbs(self) -> bool {
        matches!(self, Self::Step | Self::Json)
    }
}

impl Model {
    /// Another file, which is read as this one is. If it is STEP, its surfaces are taken unless `curves`.
    pub(crate) fn beside(&self, file: PathBuf, shape: Option<Selection>, curves: bool) -> Self {
        Self { file, shape, curves, ..self.clone() }
    }

    pub(crate) fn of_file(&self, file: &Path) -> Self {
        Self { file: file.to_owned(), ..self.clone() }
    }

    pub(crate) fn of_curves(&self) -> Self {
        Self { needs_curves: true, ..self.clone() }
    }

    fn refuse(&self, error: Error) -> Failure {
        Failure::from(error).about(self.file.display())
    }

    fn misplaced(&self, flag: &str, formats: &str) -> Failure {
        Failure::refusal(format!("{flag} applies only to {formats} files")).about(self.file.display())
    }

    fn open(&self, budget: &Budget) -> Result<(String, Format), Failure> {
        let text = read_text(&self.file, budget)?;
        match Format::of(&self.file, &text) {
            format if self.snap.is_some() && !format.has_nurbs() => {
                Err(self.misplaced("--snap", "STEP and JSON"))
            }
            format if self.curves && format != Format::Step => Err(self.misplaced("--curves", "STEP")),
            format if self.point_order.is_some() && format != Format::Patches => {
                Err(self.misplaced("--point-order", ".bpt"))
            }
            format => Ok((text, format)),
        }
    }

    /// The chosen curves or surfaces. One that is bad holds its error, and does not cost the others.
    pub(crate) fn entries(&self, limits: &Limits, budget: &Budget) -> Result<Contents<Entry>, Failure> {
        let (text, format) = self.open(budget)?;
        self.entries_in(&text, format, limits, budget)
    }

    /// With these `settings` for the constants of a parametrization. If they `are_shared` with other files, some may not be its
    /// own. The notes on the file come with it.
    pub(crate) fn whole(
        &self,
        settings: &[(String, String)],
        are_shared: bool,
        limits: &Limits,
        budget: &Budget,
    ) -> Result<(Whole, Vec<String>), Failure> {
        match self.open(budget)? {
            (text, Format::Text) => {
                let read = |settings| Shape::parse(&text, settings, limits, budget)?.map(budget);
                let family = read(&[]).map_err(|error| self.refuse(error))?;
                let constants = match &family {
                    Map::Rationals(map) => map.constants(),
                    Map::NumberField(map) => map.constants(),
                };
                let own: Vec<_> = settings
                    .iter()
                    .filter(|(name, _)| !are_shared || constants.contains(name))
                    .cloned()
                    .collect();
                let map =
                    if own.is_empty() { family } else { read(&own).map_err(|error| self.refuse(error))? };
                Ok((Whole::Map(map), Vec::new()))
            }
            _ if !settings.is_empty() && !are_shared => Err(self.misplaced("--set", ".param")),
            (text, format) => self
                .entries_in(&text, format, limits, budget)
                .map(|read| (Whole::Entries(read.items), read.notes)),
        }
    }

    fn entries_in(
        &self,
        text: &str,
        format: Format,
        limits: &Limits,
        budget: &Budget,
    ) -> Result<Contents<Entry>, Failure> {
        let chosen = self.shape.clone().unwrap_or_default();
        let conversion = |unless_snapped| self.snap.map_or(unless_snapped, Conversion::SimplestWithin);
        let family = if self.curves || self.needs_curves { &step::CURVES } else { &step::SURFACES };
        let entries = match format {
            Format::Step => {
                step::read(text, family, &chosen, conversion(Conversion::ShortestDecimal), budget)
            }
            Format::Json => json::read(text, &chosen, conversion(Conversion::Exact), budget),
            Format::Patches => bpt::read(text, &chosen, self.point_order, limits, budget),
            Format::Text => Err(Error::new(
                ErrorKind::NotApplicable,
                "a parametrization has no domain; this needs Bézier patches (.bpt), STEP (.step, .stp) or JSON (.json)",
            )),
        };
        entries.map_err(|error| self.refuse(error))
    }
}

impl Input {
    pub(crate) fn shapes(&self, limits: &Limits, budget: &Budget) -> Result<Contents<Shape>, Failure> {
        let (model, (text, format)) = (&self.model, self.model.open(budget)?);
        if self.span.is_some() && !format.has_nurbs() {
            return Err(model.misplaced("--span", "STEP and JSON"));
        } else if !self.set.is_empty() && format != Format::Text {
            return Err(model.misplaced("--set", ".param"));
        } else if format == Format::Text {
            let chosen = model.shape.clone().unwrap_or_default();
            let shapes = Shape::parse(&text, &self.set, limits, budget)
                .and_then(|shape| chosen.pick(vec![shape], "shape"));
            let items =
                shapes.map_err(|error| model.refuse(error))?.into_iter().map(|(_, shape)| shape).collect();
            return Ok(Contents { items, notes: Vec::new() });
        }
        let Contents { items, notes } = model.entries_in(&text, format, limits, budget)?;
        let chosen = self.span.clone().unwrap_or_default();
        let shapes = |entry: Entry| Shape::spans_of(entry, &chosen, budget);
        let items = if format.has_nurbs() {
            items.into_par_iter().flat_map_iter(shapes).collect()
        } else {
            items.into_iter().flat_map(shapes).collect()
        };
        Ok(Contents { items, notes })
    }
}
