//! `luroth locate`.

use std::path::{Path, PathBuf};

use clap::Args;
use luroth::{Error, ErrorKind, Result};
use luroth_cad::{Hit, Locator};
use luroth_poly::internal::methods::*;
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::input::{Entry, Model, distance, read_points, read_text};
use crate::session::Session;

/// Answers are printed after this many points, so that a long file needs little memory for them.
const POINTS_PER_BATCH: usize = 1 << 14;

#[derive(Args)]
pub(crate) struct Locate {
    #[command(flatten)]
    model: Model,
    /// A file with the coordinates of a point on each line, or - for standard input
    #[arg(long, value_name = "FILE")]
    points: PathBuf,
    /// Report every place within this distance of a point
    #[arg(long, value_name = "DISTANCE", default_value = "1e-7", value_parser = distance)]
    tolerance: f64,
}

impl Locate {
    pub(crate) fn run(&self, session: &Session) -> Result<(), Failure> {
        let budget = &session.budget;
        let mut entries = session.entries(&self.model)?;
        let geometries = entries.iter().filter_map(|entry| entry.geometry.as_ref().ok());
        let dimension = geometries.map(|geometry| geometry.points().dimension()).max().unwrap_or(3);
        let in_points = |error| Failure::from(error).about(name(&self.points));
        let (points, lines) =
            read_points(&read_text(&self.points, budget)?, dimension, budget).map_err(in_points)?;
        let locator = prepare(&mut entries, dimension, session)?;

        let (mut good, mut outcome) = (Vec::new(), Ok(()));
        for entry in &entries {
            match &entry.geometry {
                Ok(_) => good.push(entry),
                Err(error) => {
                    let failure = entry.tag.label.iter().fold(error.clone().into(), Failure::about);
                    let failure = failure.about(self.model.file.display());
                    session.bar.aside(|| failure.clone().report());
                    outcome = outcome.and(Err(failure.silenced()));
                }
            }
        }
        // With no shape left, "no hits" would read as an answer.
        if good.is_empty() && outcome.is_err() {
            return outcome;
        }
        if self.tolerance < locator.resolution() {
            self.note_raised_tolerance(&entries, session)?;
        }
        for (batch, lines) in points.chunks(POINTS_PER_BATCH).zip(lines.chunks(POINTS_PER_BATCH)) {
            let batch: Vec<_> = batch.iter().map(|point| &point[..dimension]).collect();
            let answers = locator.locate_all(&batch, self.tolerance, budget)?;
            let render = if session.json { json_line } else { text_lines };
            session.print(
                &answers.iter().zip(lines).map(|(hits, &line)| render(line, hits, &good)).collect::<String>(),
            )?;
        }
        outcome
    }

    /// Says on standard error on which shapes a hit may be farther than was asked for.
    fn note_raised_tolerance(&self, entries: &[Entry], session: &Session) -> Result<()> {
        let mut coarse = Vec::new();
        for entry in entries {
            let Ok(shape) = entry.shape() else { continue };
            let resolution = Locator::new([shape], &session.budget)?.resolution();
            if resolution > self.tolerance {
                coarse.push((entry, resolution));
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
            "the tolerance {:e} is raised to as much as {resolution:.1e} on {}{others}; floating point resolves no \
             less at such coordinates and weights",
            self.tolerance,
            worst.tag.label.as_deref().unwrap_or_default(),
        );
        session.note(&self.model.file, &note);
        Ok(())
    }
}

fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

/// Prepares the good shapes. One that floating point cannot hold, or that has another dimension, becomes a bad one.
fn prepare(entries: &mut [Entry], dimension: usize, session: &Session) -> Result<Locator> {
    for entry in entries.iter_mut() {
        if entry.geometry.as_ref().is_ok_and(|geometry| geometry.points().dimension() < dimension) {
            entry.geometry = Err(Error::new(
                ErrorKind::NotApplicable,
                "it is in the plane, and other shapes are in space",
            ));
        }
    }
    let all = |entries: &[Entry]| {
        Locator::new(entries.iter().filter_map(|entry| entry.shape().ok()), &session.budget)
    };
    match all(entries) {
        Err(error) if !error.is_budget() => {}
        prepared => return prepared,
    }
    for entry in entries.iter_mut() {
        if let Err(error) = all(std::slice::from_ref(entry)) {
            let message = error.message().trim_start_matches("shape 0: ").to_owned();
            entry.geometry = Err(Error::new(error.kind(), message));
        }
    }
    all(entries)
}

/// `prepared` has the entry of each of the locator's shapes.
fn json_line(line: usize, hits: &[Hit], prepared: &[&Entry]) -> String {
    let describe = |hit: &Hit| {
        let mut fields = json!({ "shape": prepared[hit.shape()].index, "parameters": hit.parameters(), "distance": hit.distance() });
        if let Some(offset) = prepared[hit.shape()].tag.field("basis_of_offset") {
            fields["basis_of_offset"] = offset.clone();
        }
        if let Some(range) = hit.range() {
            fields["range"] = json!(range);
        }
        fields
    };
    json!({ "line": line, "hits": hits.iter().map(describe).collect::<Value>() }).to_string() + "\n"
}

fn text_lines(line: usize, hits: &[Hit], prepared: &[&Entry]) -> String {
    if hits.is_empty() {
        return format!("line {line}: no surface within the tolerance\n");
    }
    let describe = |hit: &Hit| {
        let (shape, distance) = (prepared[hit.shape()], hit.distance());
        let at = match *hit.parameters() {
            [u, v] => format!("u = {u}, v = {v}"),
            ref only => format!("t = {}", only[0]),
        };
        let range = hit.range().map_or(String::new(), |range| {
            format!(
                ", and all along {}",
                range.iter().map(|ends| format!("{ends:?}")).collect::<Vec<_>>().join(" × ")
            )
        });
        let mark = shape
            .tag
            .field("basis_of_offset")
            .map_or(String::new(), |id| format!(" (the basis of the offset #{id})"));
        format!("line {line}: shape {}{mark} at {at}, distance {distance:.1e}{range}\n", shape.index)
    };
    hits.iter().map(describe).collect()
}
