//! The good shapes of a file in one locator. A bad one is reported, and does not cost the others.

use std::path::Path;

use luroth::{Error, ErrorKind, Result};
use luroth_cad::Locator;
use luroth_poly::internal::methods::*;
use serde_json::Value;

use crate::failure::Failure;
use crate::input::{Entry, read_points, read_text};
use crate::session::Session;

/// Answers are printed after this many points, so that a long file needs little memory for them.
const POINTS_PER_BATCH: usize = 1 << 14;

pub(crate) struct Prepared {
    pub(super) locator: Locator,
    /// The entry of each of the locator's shapes.
    pub(crate) entries: Vec<Entry>,
    /// That of the first bad shape, which has been reported.
    pub(crate) outcome: Result<(), Failure>,
}

/// The points of a file, and the line of each.
pub(super) struct Points {
    points: Vec<[f64; 3]>,
    lines: Vec<usize>,
    dimension: usize,
}

/// That of the shapes in space, if there are any.
pub(super) fn dimension(entries: &[Entry]) -> usize {
    let geometries = entries.iter().filter_map(|entry| entry.geometry.as_ref().ok());
    geometries.map(|geometry| geometry.points().dimension()).max().unwrap_or(3)
}

/// The parameters of a shape, for people.
pub(super) fn named_parameters(parameters: &[f64]) -> String {
    match *parameters {
        [u, v] => format!("u = {u}, v = {v}"),
        ref only => format!("t = {}", only[0]),
    }
}

impl Points {
    pub(super) fn read(file: &Path, dimension: usize, session: &Session) -> Result<Self, Failure> {
        let name =
            if file == Path::new("-") { "standard input".to_owned() } else { file.display().to_string() };
        let read = read_points(&read_text(file, &session.budget)?, dimension, &session.budget);
        read.map(|(points, lines)| Self { points, lines, dimension })
            .map_err(|error| Failure::from(error).about(name))
    }

    pub(super) fn batches(&self) -> impl Iterator<Item = (Vec<&[f64]>, &[usize])> {
        let batches = self
            .points
            .chunks(POINTS_PER_BATCH)
            .map(|batch| batch.iter().map(|point| &point[..self.dimension]).collect());
        batches.zip(self.lines.chunks(POINTS_PER_BATCH))
    }
}

impl Prepared {
    /// It fails if no shape is left, since finding nothing would then read as an answer.
    pub(crate) fn new(file: &Path, mut all: Vec<Entry>, session: &Session) -> Result<Self, Failure> {
        let locator = prepare(&mut all, session)?;
        let (mut entries, mut outcome) = (Vec::new(), Ok(()));
        for entry in all {
            let Err(error) = &entry.geometry else {
                entries.push(entry);
                continue;
            };
            let failure =
                entry.tag.label.iter().fold(error.clone().into(), Failure::about).about(file.display());
            session.bar.aside(|| failure.clone().report());
            outcome = outcome.and(Err(failure.silenced()));
        }
        match outcome {
            Err(failure) if entries.is_empty() => Err(failure),
            outcome => Ok(Self { locator, entries, outcome }),
        }
    }

    /// `fields`, and a mark if the shape is only the basis of an offset.
    pub(super) fn marked(&self, shape: usize, mut fields: Value) -> Value {
        if let Some(offset) = self.entries[shape].tag.field("basis_of_offset") {
            fields["basis_of_offset"] = offset.clone();
        }
        fields
    }

    /// The same for people, with the shape's number in its file.
    pub(super) fn name(&self, shape: usize) -> String {
        let entry = &self.entries[shape];
        let mark = entry.tag.field("basis_of_offset").map(|id| format!(" (the basis of the offset #{id})"));
        format!("shape {}{}", entry.index, mark.unwrap_or_default())
    }
}

/// Prepares the good shapes. One that floating point cannot hold, or that has another dimension, becomes a bad one.
fn prepare(entries: &mut [Entry], session: &Session) -> Result<Locator> {
    let dimension = dimension(entries);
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
