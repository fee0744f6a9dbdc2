//! `luroth compare`.

use std::path::PathBuf;

use clap::Args;
use luroth::{Budget, Result};
use luroth_cad::{Proximity, Recognition, Shape, recognize_together};
use serde_json::{Value, json};

use super::intersect::require_pairs;
use crate::batch::Batch;
use crate::failure::Failure;
use crate::input::{Entry, Model, Selection, Tag, positive_distance};
use crate::output::Answer;
use crate::session::Session;

#[derive(Args)]
pub(crate) struct Compare {
    #[command(flatten)]
    model: Model,
    /// The file whose shapes they are held against [default: each other]
    second: Option<PathBuf>,
    /// Take only these shapes of the second file
    #[arg(long, value_name = "LIST", requires = "second")]
    second_shape: Option<Selection>,
    /// Take the B-spline curves of the second file, and not its surfaces
    #[arg(long, requires = "second")]
    second_curves: bool,
    /// Compare the first with the first, the second with the second and so on, and not all pairs
    #[arg(long, requires = "second")]
    pairwise: bool,
    /// The distance within which points count as the same, in the files' units
    #[arg(long, value_name = "DISTANCE", value_parser = positive_distance, allow_hyphen_values = true)]
    tolerance: f64,
}

struct Comparison {
    /// One that both are on.
    primitive: Option<Recognition>,
    first_on_second: Proximity,
    second_on_first: Proximity,
}

impl Compare {
    pub(crate) fn run(&self, session: &Session) -> Result<(), Failure> {
        let first = session.entries(&self.model)?;
        let second_model = |file| self.model.beside(file, self.second_shape.clone(), self.second_curves);
        let second = self.second.clone().map(|file| session.entries(&second_model(file))).transpose()?;
        let (first, second) = (&first[..], second.as_deref().unwrap_or(&first));
        if self.pairwise {
            require_pairs(first, second)?;
        } else if self.second.is_none() && first.len() < 2 {
            return Err(
                Failure::refusal("there are no two shapes to compare").about(self.model.file.display())
            );
        }

        // Each shape of the first file has a run of partners. The pairs are too many to list.
        let partners = |index: usize| match self.second {
            None => index + 1..second.len(),
            Some(_) if self.pairwise => index..index + 1,
            Some(_) => 0..second.len(),
        };
        let mut starts = vec![0];
        (0..first.len()).for_each(|index| starts.push(starts[index] + partners(index).len()));
        let pair = |number: usize| {
            let index = starts.partition_point(|&start| start <= number) - 1;
            [&first[index], &second[partners(index).start + number - starts[index]]]
        };
        let tag = |number: usize| {
            let [i, j] = pair(number).map(|entry| entry.index);
            Tag::default().with(&format!("shapes {i} and {j}"), "shapes", json!([i, j]))
        };
        let answer = |number: usize, budget: &Budget| {
            Ok(session.show(&tag(number), &self.comparison(pair(number), budget)?))
        };
        Batch { file: &self.model.file, count: starts[first.len()], run_length: 1, tag: &tag, advice: "" }
            .run(session, &answer)
    }

    fn comparison(&self, [first, second]: [&Entry; 2], budget: &Budget) -> Result<Comparison> {
        let shapes @ [first, second] = [first.shape()?, second.shape()?];
        let [is_first_curve, is_second_curve] = shapes.map(|shape| matches!(shape, Shape::NurbsCurve(_)));
        Ok(Comparison {
            first_on_second: first.lies_on(second, self.tolerance, budget)?,
            second_on_first: second.lies_on(first, self.tolerance, budget)?,
            primitive: if is_first_curve == is_second_curve {
                recognize_together(shapes, self.tolerance, budget)?
            } else {
                None
            },
        })
    }
}

impl Answer for Comparison {
    fn json(&self) -> Value {
        json!({
            "primitive": self.primitive.map(|_| self.primitive.json()),
            "first_on_second": self.first_on_second.json(),
            "second_on_first": self.second_on_first.json(),
        })
    }

    fn text(&self) -> String {
        let (first, second) = (self.first_on_second.text(), self.second_on_first.text());
        format!("first on second: {first}second on first: {second}both: {}", self.primitive.text())
    }
}
