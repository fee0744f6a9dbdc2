//! `luroth locate`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use luroth::{Error, Result};
use luroth_cad::{Hit, Locator, Shape};
use luroth_poly::internal::methods::*;
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::input::{Geometry, Model, Surface, distance, read_points, read_text};
use crate::session::Session;

/// Answers are printed after this many points, so that a long file needs little memory for them.
const POINTS_PER_BATCH: usize = 1 << 14;

#[derive(Args)]
pub(crate) struct Locate {
    #[command(flatten)]
    model: Model,
    /// A file with x, y and z on each line, or - for standard input
    #[arg(long, value_name = "FILE")]
    points: PathBuf,
    /// Report every place within this distance of a point
    #[arg(long, value_name = "DISTANCE", default_value = "1e-7", value_parser = distance)]
    tolerance: f64,
}

impl Locate {
    pub(crate) fn run(&self, session: &Session) -> Result<(), Failure> {
        let budget = &session.budget;
        let mut surfaces = self.model.surfaces(&session.limits, budget)?;
        let in_points = |error| Failure::from(error).about(name(&self.points));
        let (points, lines) = read_points(&read_text(&self.points, budget)?, budget).map_err(in_points)?;
        let locator = prepare(&mut surfaces, session)?;

        let (mut good, mut outcome) = (Vec::new(), Ok(()));
        for surface in &surfaces {
            match &surface.geometry {
                Ok(_) => good.push(surface.index),
                Err(error) => {
                    let failure =
                        Failure::from(error.clone()).about(surface.label()).about(self.model.file.display());
                    session.bar.aside(|| failure.clone().report());
                    outcome = outcome.and(Err(failure.silenced()));
                }
            }
        }
        // With no surface left, "no hits" would read as an answer.
        if good.is_empty() && outcome.is_err() {
            return outcome;
        }
        if self.tolerance < locator.resolution() {
            self.note_raised_tolerance(&surfaces, session)?;
        }
        for (batch, lines) in points.chunks(POINTS_PER_BATCH).zip(lines.chunks(POINTS_PER_BATCH)) {
            let answers = locator.locate_all(batch, self.tolerance, budget)?;
            let render = if session.json { json_line } else { text_lines };
            session.print(
                &answers.iter().zip(lines).map(|(hits, &line)| render(line, hits, &good)).collect::<String>(),
            )?;
        }
        outcome
    }

    /// Says on standard error on which surfaces a hit may be farther than was asked for.
    fn note_raised_tolerance(&self, surfaces: &[Surface], session: &Session) -> Result<()> {
        let mut coarse = Vec::new();
        for surface in surfaces {
            let Ok(geometry) = &surface.geometry else { continue };
            let resolution = Locator::new([shape(geometry)], &session.budget)?.resolution();
            if resolution > self.tolerance {
                coarse.push((surface, resolution));
            }
        }
        let Some((worst, resolution)) = coarse.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return Ok(());
        };
        let others = match coarse.len() - 1 {
            0 => String::new(),
            count => format!(", and to no more than that on {count} more"),
        };
        let note = format!(
            "luroth: {}: note: the tolerance {:e} is raised to as much as {resolution:.1e} on {}{others}; floating \
             point resolves no less at such coordinates and weights",
            self.model.file.display(),
            self.tolerance,
            worst.label(),
        );
        // A closed standard error is no reason to withhold the answers.
        let _ = session.bar.aside(|| writeln!(std::io::stderr(), "{note}"));
        Ok(())
    }
}

fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

fn shape(geometry: &Geometry) -> Shape<'_> {
    match geometry {
        Geometry::Patch(patch) => Shape::BezierPatch(patch),
        Geometry::Nurbs(surface) => surface.into(),
    }
}

/// Prepares the good surfaces. One that floating point cannot hold becomes a bad one.
fn prepare(surfaces: &mut [Surface], session: &Session) -> Result<Locator> {
    let all = |surfaces: &[Surface]| {
        Locator::new(
            surfaces.iter().filter_map(|surface| surface.geometry.as_ref().ok()).map(shape),
            &session.budget,
        )
    };
    match all(surfaces) {
        Err(error) if !error.is_budget() => {}
        prepared => return prepared,
    }
    for surface in surfaces.iter_mut() {
        if let Err(error) = all(std::slice::from_ref(surface)) {
            let message = error.message().trim_start_matches("shape 0: ").to_owned();
            surface.geometry = Err(Error::new(error.kind(), message));
        }
    }
    all(surfaces)
}

/// `numbers` has the file's number for each prepared shape.
fn json_line(line: usize, hits: &[Hit], numbers: &[usize]) -> String {
    let entry = |hit: &Hit| {
        let mut entry = json!({ "shape": numbers[hit.shape()], "parameters": hit.parameters(), "distance": hit.distance() });
        if let Some(range) = hit.range() {
            entry["range"] = json!(range);
        }
        entry
    };
    json!({ "line": line, "hits": hits.iter().map(entry).collect::<Value>() }).to_string() + "\n"
}

fn text_lines(line: usize, hits: &[Hit], numbers: &[usize]) -> String {
    if hits.is_empty() {
        return format!("line {line}: no surface within the tolerance\n");
    }
    let entry = |hit: &Hit| {
        let (shape, at, distance) = (numbers[hit.shape()], hit.parameters(), hit.distance());
        let range = hit
            .range()
            .map_or(String::new(), |range| format!(", and all along {:?} × {:?}", range[0], range[1]));
        format!(
            "line {line}: shape {shape} at u = {}, v = {}, distance {distance:.1e}{range}\n",
            at[0], at[1]
        )
    };
    hits.iter().map(entry).collect()
}
