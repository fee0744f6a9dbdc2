//! `luroth recognize`.

use clap::Args;

use crate::failure::Failure;
use crate::input::{Model, positive_distance};
use crate::session::Session;

#[derive(Args)]
pub(crate) struct Recognize {
    #[command(flatten)]
    model: Model,
    /// How far a point of a shape may be from its primitive, in the file's units
    #[arg(long, value_name = "DISTANCE", value_parser = positive_distance, allow_hyphen_values = true)]
    tolerance: f64,
}

impl Recognize {
    pub(crate) fn run(&self, session: &Session) -> Result<(), Failure> {
        session.answer_entries(&self.model, |shape, budget| shape.recognize(self.tolerance, budget))
    }
}
