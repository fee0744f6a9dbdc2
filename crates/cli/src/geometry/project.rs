//! `luroth project`.

use std::path::PathBuf;

use clap::Args;
use luroth_cad::Projection;
use rayon::prelude::*;
use serde_json::json;

use super::prepared::{Points, Prepared, dimension, named_parameters};
use crate::failure::Failure;
use crate::input::Model;
use crate::session::Session;

#[derive(Args)]
pub(crate) struct Project {
    #[command(flatten)]
    model: Model,
    /// A file with the coordinates of a point on each line, or - for standard input
    #[arg(long, value_name = "FILE")]
    points: PathBuf,
}

impl Project {
    pub(crate) fn run(&self, session: &Session) -> Result<(), Failure> {
        let entries = session.entries(&self.model)?;
        let points = Points::read(&self.points, dimension(&entries), session)?;
        let prepared = Prepared::new(&self.model.file, entries, session)?;
        let render = if session.json { json_line } else { text_line };
        let answer = |(point, &line): (&[f64], &usize)| match prepared.locator.nearest(point, &session.budget)
        {
            Ok(nearest) => Ok(render(line, &nearest, &prepared)),
            Err(error) => Err(Failure::from(error).about(format!("line {line}"))),
        };
        for (batch, lines) in points.batches() {
            let answers: Vec<_> = batch.into_par_iter().zip(lines).map(answer).collect();
            // The answers before a failure are kept.
            session.print(&answers.iter().map_while(|answer| answer.as_deref().ok()).collect::<String>())?;
            answers.into_iter().try_for_each(|answer| answer.map(drop))?;
        }
        prepared.outcome
    }
}

fn json_line(line: usize, nearest: &Projection, prepared: &Prepared) -> String {
    let mut fields = json!({
        "line": line,
        "shape": prepared.entries[nearest.shape()].index,
        "parameters": nearest.parameters(),
        "point": nearest.point(),
        "distance": nearest.distance(),
        "proved": nearest.is_proved(),
    });
    if !nearest.is_proved() {
        fields["lower_bound"] = nearest.lower_bound().into();
    }
    prepared.marked(nearest.shape(), fields).to_string() + "\n"
}

fn text_line(line: usize, nearest: &Projection, prepared: &Prepared) -> String {
    let (shape, at) = (prepared.name(nearest.shape()), named_parameters(nearest.parameters()));
    let caveat = (!nearest.is_proved())
        .then(|| format!(" (probably the least; none is below {})", nearest.lower_bound()));
    format!("line {line}: {shape} at {at}, distance {}{}\n", nearest.distance(), caveat.unwrap_or_default())
}
