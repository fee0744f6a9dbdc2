//! `luroth locate`.

use std::path::PathBuf;

use clap::Args;
use luroth::Result;
use luroth_cad::{Hit, Locator};
use serde_json::{Value, json};

use super::prepared::{Points, Prepared, dimension, named_parameters};
use crate::failure::Failure;
use crate::input::{Entry, Model, distance};
use crate::session::Session;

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
        let entries = session.entries(&self.model)?;
        let points = Points::read(&self.points, dimension(&entries), session)?;
        let prepared = Prepared::new(&self.model.file, entries, session)?;
        if self.tolerance < prepared.locator.resolution() {
            self.note_raised_tolerance(&prepared.entries, session)?;
        }
        for (batch, lines) in points.batches() {
            let answers = prepared.locator.locate_all(&batch, self.tolerance, &session.budget)?;
            let render = if session.json { json_line } else { text_lines };
            session.print(
                &answers
                    .iter()
                    .zip(lines)
                    .map(|(hits, &line)| render(line, hits, &prepared))
                    .collect::<String>(),
            )?;
        }
        prepared.outcome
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

fn json_line(line: usize, hits: &[Hit], prepared: &Prepared) -> String {
    let describe = |hit: &Hit| {
        let fields = json!({ "shape": prepared.entries[hit.shape()].index, "parameters": hit.parameters(), "distance": hit.distance() });
        let mut fields = prepared.marked(hit.shape(), fields);
        if let Some(range) = hit.range() {
            fields["range"] = json!(range);
        }
        fields
    };
    json!({ "line": line, "hits": hits.iter().map(describe).collect::<Value>() }).to_string() + "\n"
}

fn text_lines(line: usize, hits: &[Hit], prepared: &Prepared) -> String {
    if hits.is_empty() {
        return format!("line {line}: no surface within the tolerance\n");
    }
    let describe = |hit: &Hit| {
        let (shape, at, distance) =
            (prepared.name(hit.shape()), named_parameters(hit.parameters()), hit.distance());
        let range = hit.range().map_or(String::new(), |range| {
            format!(
                ", and all along {}",
                range.iter().map(|ends| format!("{ends:?}")).collect::<Vec<_>>().join(" × ")
            )
        });
        format!("line {line}: {shape} at {at}, distance {distance:.1e}{range}\n")
    };
    hits.iter().map(describe).collect()
}
