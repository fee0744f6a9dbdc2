//! `luroth intersect`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use clap::Args;
use luroth::Budget;
use luroth_cad::{MeetingPoint, MeetingRange, Meetings};
use serde::Serialize;

use super::prepared::{Prepared, dimension, named_parameters};
use crate::batch::Batch;
use crate::failure::Failure;
use crate::input::{Entry, Model, Selection, positive_distance};
use crate::session::Session;

#[derive(Args)]
pub(crate) struct Intersect {
    #[command(flatten)]
    model: Model,
    /// The file of curves or surfaces that the curves are held against [default: each curve against itself]
    second: Option<PathBuf>,
    /// Take only these shapes of the second file
    #[arg(long, value_name = "LIST", requires = "second")]
    second_shape: Option<Selection>,
    /// Take the B-spline curves of the second file, if that is STEP, and not its surfaces
    #[arg(long, requires = "second")]
    second_curves: bool,
    /// Hold the first against the first, the second against the second and so on, and not all pairs
    #[arg(long, requires = "second")]
    pairwise: bool,
    /// The distance within which points count as the same, in the files' units [default: exact]
    #[arg(long, value_name = "DISTANCE", value_parser = positive_distance, allow_hyphen_values = true)]
    tolerance: Option<f64>,
}

/// What each curve is held against.
enum Partners {
    Itself,
    OneEach(Vec<Entry>),
    All(Box<Prepared>),
}

/// The line for a pair that meets.
#[derive(Default, Serialize)]
struct PairLine<'a> {
    shapes: [usize; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    basis_of_offset: Option<&'a serde_json::Value>,
    crossings: Vec<CrossingFields<'a>>,
    overlaps: Vec<OverlapFields<'a>>,
}

#[derive(Serialize)]
struct CrossingFields<'a> {
    first: [f64; 1],
    second: &'a [f64],
    point: &'a [f64],
    contact: String,
    distance: f64,
}

#[derive(Serialize)]
struct OverlapFields<'a> {
    first: [f64; 2],
    /// At each end.
    second: [&'a [f64]; 2],
}

impl Intersect {
    pub(crate) fn run(&self, session: &Session) -> Result<(), Failure> {
        let curves = session.entries(&self.model.of_curves())?;
        let (partners, exact_pairs) = (self.partners(&curves, session)?, AtomicUsize::new(0));
        let answer = |index: usize, budget: &Budget| {
            let (curve, tolerance) = (curves[index].shape()?, self.tolerance.unwrap_or(0.0));
            let (found, others) = match &partners {
                Partners::Itself => (curve.self_intersections(tolerance, budget)?, &curves[index..]),
                Partners::OneEach(others) => {
                    let other =
                        others[index].shape().map_err(|error| Failure::from(error).about("its partner"))?;
                    (curve.intersect(other, tolerance, budget)?, &others[index..])
                }
                Partners::All(prepared) => {
                    (prepared.locator.intersect(curve, tolerance, budget)?, &prepared.entries[..])
                }
            };
            exact_pairs.fetch_add(found.exact_pairs(), Relaxed);
            Ok(pair_lines(&curves[index], others, &found)
                .map(|line| if session.json { line.json() } else { line.text() })
                .collect())
        };
        let advice = if self.tolerance.is_none() {
            "; with --tolerance, shapes that touch or overlap need no exact arithmetic"
        } else {
            ""
        };
        let outcome = Batch {
            file: &self.model.file,
            count: curves.len(),
            run_length: (curves.len() / 16).clamp(1, 64),
            tag: &|index| curves[index].tag.clone(),
            advice,
        }
        .run(session, &answer);
        if session.verbose {
            session.note(
                &self.model.file,
                &format!("pairs of spans that took exact arithmetic: {}", exact_pairs.into_inner()),
            );
        }
        outcome.and(if let Partners::All(prepared) = partners { prepared.outcome } else { Ok(()) })
    }

    fn partners(&self, curves: &[Entry], session: &Session) -> Result<Partners, Failure> {
        if !curves.iter().any(|entry| entry.geometry.as_ref().map_or(true, |geometry| geometry.is_curve())) {
            return Err(Failure::refusal("it holds surfaces, and the first file must hold curves")
                .about(self.model.file.display()));
        }
        let Some(file) = &self.second else { return Ok(Partners::Itself) };
        let others = session.entries(&self.model.beside(
            file.clone(),
            self.second_shape.clone(),
            self.second_curves,
        ))?;
        if self.pairwise {
            require_pairs(curves, &others)?;
            return Ok(Partners::OneEach(others));
        }
        let prepared = Prepared::new(file, others, session)?;
        let wanted = dimension(&prepared.entries);
        if curves.iter().all(|entry| {
            entry.geometry.as_ref().is_ok_and(|geometry| geometry.points().dimension() != wanted)
        }) {
            let [own, others] = if wanted == 3 { ["the plane", "space"] } else { ["space", "the plane"] };
            return Err(Failure::refusal(format!(
                "the curves are in {own}, and the shapes of {} in {others}",
                file.display()
            )));
        }
        Ok(Partners::All(Box::new(prepared)))
    }
}

pub(super) fn require_pairs(first: &[Entry], second: &[Entry]) -> Result<(), Failure> {
    if first.len() == second.len() {
        return Ok(());
    }
    Err(Failure::refusal(format!(
        "--pairwise needs equally many shapes, and has {} and {}",
        first.len(),
        second.len()
    )))
}

/// `others` has the entry of each shape that was met.
fn pair_lines<'a>(
    curve: &Entry,
    others: &'a [Entry],
    found: &'a Meetings,
) -> impl Iterator<Item = PairLine<'a>> {
    let mut lines = BTreeMap::<usize, PairLine<'_>>::new();
    for crossing in found.crossings() {
        lines.entry(crossing.shape()).or_default().crossings.push(crossing.into());
    }
    for overlap in found.overlaps() {
        lines.entry(overlap.shape()).or_default().overlaps.push(overlap.into());
    }
    lines.into_iter().map(|(shape, line)| PairLine {
        shapes: [curve.index, others[shape].index],
        basis_of_offset: others[shape].tag.field("basis_of_offset"),
        ..line
    })
}

impl<'a> From<&'a MeetingPoint> for CrossingFields<'a> {
    fn from(crossing: &'a MeetingPoint) -> Self {
        let (first, contact) = ([crossing.first()], crossing.contact().to_string());
        Self {
            first,
            second: crossing.second(),
            point: crossing.point(),
            contact,
            distance: crossing.distance(),
        }
    }
}

impl<'a> From<&'a MeetingRange> for OverlapFields<'a> {
    fn from(overlap: &'a MeetingRange) -> Self {
        Self { first: overlap.first(), second: overlap.ends().each_ref().map(MeetingPoint::second) }
    }
}

impl PairLine<'_> {
    fn json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }

    fn text(&self) -> String {
        let mark =
            self.basis_of_offset.map(|id| format!(" (the basis of the offset #{id})")).unwrap_or_default();
        let mut text = format!("# shapes {} and {}{mark}\n", self.shapes[0], self.shapes[1]);
        // Writing to a string cannot fail.
        for CrossingFields { first: [t], second, point, contact, .. } in &self.crossings {
            let _ = writeln!(
                text,
                "{contact} at {point:?}: t = {t} on the first, {} on the second",
                named_parameters(second)
            );
        }
        for OverlapFields { first: [start, end], second } in &self.overlaps {
            let [from, to] = second.map(named_parameters);
            let _ =
                writeln!(text, "overlap: t = {start} to {end} on the first, {from} to {to} on the second");
        }
        text
    }
}
