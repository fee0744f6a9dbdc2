//! The files that the command reads.

mod bpt;
mod decode;
mod points;
mod selection;
mod step;

use std::path::PathBuf;

use clap::Args;
pub(crate) use decode::read_text;
use luroth::{Budget, Error, ErrorKind, Limits, NumberField, Parametrization, Rational};
use luroth_cad::{BezierPatch, Conversion, NurbsSurface};
use luroth_poly::internal::Over;
use luroth_poly::internal::methods::*;
pub(crate) use points::read_points;
use rayon::prelude::*;
use serde_json::{Map as Object, Value, json};

use self::selection::Selection;
use crate::failure::Failure;

/// A file, and which of its shapes to take.
#[derive(Args)]
pub(crate) struct Model {
    /// A parametrization (.param, or - for standard input), Bézier patches (.bpt), or STEP (.step, .stp)
    pub(crate) file: PathBuf,
    /// Take only these shapes, numbered from 0 in the order of the file, as in 0,3-5
    #[arg(long, visible_alias = "shapes", value_name = "LIST")]
    shape: Option<Selection>,
    /// Take each number of a STEP file for the simplest fraction within this distance [default: its decimal]
    #[arg(long, value_name = "DISTANCE", value_parser = distance)]
    snap: Option<f64>,
}

/// The same, for a subcommand that works span by span.
#[derive(Args)]
pub(crate) struct Input {
    #[command(flatten)]
    model: Model,
    /// Take only these spans of each STEP surface, numbered from 0 by u and then by v
    #[arg(long, visible_alias = "spans", value_name = "LIST")]
    span: Option<Selection>,
}

pub(crate) type Map = Over<Parametrization, Parametrization<NumberField>>;

/// A patch or a surface of a file.
pub(crate) struct Surface {
    pub(crate) index: usize,
    /// Its number in a STEP file.
    entity: Option<u64>,
    pub(crate) geometry: luroth::Result<Geometry>,
}

pub(crate) enum Geometry {
    Patch(Box<BezierPatch>),
    Nurbs(NurbsSurface),
}

/// One thing to answer for.
pub(crate) struct Shape {
    /// How people tell it from the file's other shapes.
    pub(crate) label: Option<String>,
    /// How programs do.
    tags: Object<String, Value>,
    source: luroth::Result<Source>,
}

enum Source {
    Text(Map),
    Patch(Box<BezierPatch>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Text,
    Patches,
    Step,
}

pub(crate) fn distance(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .ok_or("expected a distance, such as 1e-7")
}

impl Model {
    fn format(&self) -> Format {
        match self
            .file
            .extension()
            .and_then(|extension| extension.to_str())
            .map(str::to_ascii_lowercase)
            .as_deref()
        {
            Some("bpt") => Format::Patches,
            Some("step" | "stp" | "p21") => Format::Step,
            _ => Format::Text,
        }
    }

    fn refuse(&self, error: Error) -> Failure {
        Failure::from(error).about(self.file.display())
    }

    fn require_step(&self, is_given: bool, flag: &str) -> Result<(), Failure> {
        if is_given && self.format() != Format::Step {
            return Err(
                Failure::refusal(format!("{flag} applies only to STEP files")).about(self.file.display())
            );
        }
        Ok(())
    }

    /// The chosen surfaces. One that is bad holds its error, and does not cost the others.
    pub(crate) fn surfaces(&self, limits: &Limits, budget: &Budget) -> Result<Vec<Surface>, Failure> {
        self.require_step(self.snap.is_some(), "--snap")?;
        let (text, chosen) = (read_text(&self.file, budget)?, self.shape.clone().unwrap_or_default());
        let patch = |(index, patch): (usize, bpt::Patch)| Surface {
            index,
            entity: None,
            geometry: patch.into_bezier().map(Box::new).map(Geometry::Patch),
        };
        let conversion = self.snap.map_or(Conversion::ShortestDecimal, Conversion::SimplestWithin);
        let surfaces = match self.format() {
            Format::Step => step::read(&text, &chosen, conversion, budget),
            Format::Patches => bpt::read(&text, limits)
                .and_then(|patches| chosen.pick(patches, "shape"))
                .map(|patches| patches.into_iter().map(patch).collect()),
            Format::Text => Err(Error::new(
                ErrorKind::NotApplicable,
                "a parametrization has no domain; this needs Bézier patches (.bpt) or STEP (.step, .stp)",
            )),
        };
        surfaces.map_err(|error| self.refuse(error))
    }
}

impl std::ops::Deref for Input {
    type Target = Model;

    fn deref(&self) -> &Model {
        &self.model
    }
}

impl Input {
    pub(crate) fn shapes(&self, limits: &Limits, budget: &Budget) -> Result<Vec<Shape>, Failure> {
        self.require_step(self.span.is_some(), "--span")?;
        if self.format() != Format::Text {
            let (surfaces, chosen) = (self.surfaces(limits, budget)?, self.span.clone().unwrap_or_default());
            let shapes = |surface: Surface| surface.into_shapes(&chosen, budget);
            return Ok(match self.format() {
                Format::Step => surfaces.into_par_iter().flat_map_iter(shapes).collect(),
                _ => surfaces.into_iter().flat_map(shapes).collect(),
            });
        }
        self.require_step(self.snap.is_some(), "--snap")?;
        let maps = read_map(&read_text(&self.file, budget)?, limits, budget)
            .and_then(|map| self.shape.clone().unwrap_or_default().pick(vec![map], "shape"));
        let shape = |(_, map)| Shape { label: None, tags: Object::new(), source: Ok(Source::Text(map)) };
        Ok(maps.map_err(|error| self.refuse(error))?.into_iter().map(shape).collect())
    }
}

fn read_map(text: &str, limits: &Limits, budget: &Budget) -> luroth::Result<Map> {
    Over::least_field(Parametrization::parse_with(text, limits, budget), || {
        Parametrization::parse_with(text, limits, budget)
    })
}

impl Surface {
    pub(crate) fn label(&self) -> String {
        format!("shape {}{}", self.index, self.entity.map_or(String::new(), |id| format!(" (#{id})")))
    }

    /// One shape for a patch or a bad surface, and otherwise one for each chosen span.
    fn into_shapes(self, chosen: &Selection, budget: &Budget) -> Vec<Shape> {
        let (label, mut tags) = (self.label(), Object::from_iter([("shape".to_owned(), self.index.into())]));
        tags.extend(self.entity.map(|id| ("entity".to_owned(), id.into())));
        let whole = |source| vec![Shape { label: Some(label.clone()), tags: tags.clone(), source }];
        let spans = match self.geometry {
            Ok(Geometry::Patch(patch)) => return whole(Ok(Source::Patch(patch))),
            Ok(Geometry::Nurbs(surface)) => {
                surface.spans(budget).and_then(|spans| chosen.pick(spans, "span"))
            }
            Err(error) => Err(error),
        };
        let span = |(index, patch): (usize, BezierPatch)| {
            let domain @ [[u0, u1], [v0, v1]] =
                patch.domain().each_ref().map(|range| range.each_ref().map(luroth_cad::to_f64));
            let mut tags = tags.clone();
            tags.extend([("span".to_owned(), index.into()), ("domain".to_owned(), json!(domain))]);
            // Over the unit square the coefficients are far smaller than in the knots' own parameters.
            let source = patch
                .with_domain([[0, 1]; 2].map(|range| range.map(Rational::from)))
                .map(Box::new)
                .map(Source::Patch);
            Shape {
                label: Some(format!("{label}, span {index}, over [{u0}, {u1}] × [{v0}, {v1}]")),
                tags,
                source,
            }
        };
        spans.map_or_else(|error| whole(Err(error)), |spans| spans.into_iter().map(span).collect())
    }
}

impl Shape {
    /// Its parametrization, which is made only now so that this work is shared among threads too.
    pub(crate) fn map(&self, budget: &Budget) -> Result<Map, Failure> {
        Ok(match self.source.as_ref().map_err(Error::clone)? {
            Source::Text(map) => map.clone(),
            Source::Patch(patch) => Map::Rationals(patch.parametrization(budget)?),
        })
    }

    /// `answer` behind the fields that say which shape it is for.
    pub(crate) fn tagged(&self, answer: Value) -> Value {
        let Value::Object(fields) = answer else { return answer };
        self.tags.clone().into_iter().chain(fields).collect()
    }
}
