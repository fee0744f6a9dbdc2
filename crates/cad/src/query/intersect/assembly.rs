//! From what pairs of spans found to one answer.
//!
//! A crossing that is exactly on a knot is found from each side. Two such that floats cannot tell apart are one.

use std::array::from_fn;
use std::cmp::Ordering;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use super::meetings::{MeetingPoint, MeetingRange, Meetings};
use crate::exact::Contact;
use crate::float::roots::PairCell;

#[derive(Default)]
pub(super) struct Assembly {
    crossings: Vec<MeetingPoint>,
    on_knots: Vec<Cluster>,
    overlaps: Vec<MeetingRange>,
    pub(super) exact_pairs: usize,
}

/// Connected parameters that have one point in space: a crossing, a pole, or spans at rest.
#[derive(Clone, Copy)]
struct Cluster {
    crossing: MeetingPoint,
    extent: PairCell,
}

impl Assembly {
    /// One that no other pair of spans finds.
    pub(super) fn add_inner(&mut self, crossing: MeetingPoint) {
        self.crossings.push(crossing);
    }

    /// From one corner of its parameters to the other.
    pub(super) fn add_on_knot(&mut self, corners: [MeetingPoint; 2]) {
        self.on_knots.push(Cluster { crossing: corners[0], extent: between(&corners) });
    }

    pub(super) fn add_overlap(&mut self, ends: [MeetingPoint; 2]) {
        self.overlaps.push(MeetingRange { ends });
    }

    /// For a curve against itself, the points that join its spans are left out.
    pub(super) fn finish(mut self, is_one_curve: bool, budget: &Budget) -> Result<Meetings> {
        let clusters = joined_clusters(self.on_knots, budget)?;
        let overlaps = joined_overlaps(self.overlaps, &clusters, budget)?;
        let is_joint = |cluster: &&Cluster| is_one_curve && cluster.extent[0][1] >= cluster.extent[1][0];
        self.crossings
            .extend(clusters.iter().filter(|cluster| !is_joint(cluster)).map(|cluster| cluster.crossing));
        Ok(Meetings { exact_pairs: self.exact_pairs, ..Meetings::ordered(self.crossings, overlaps, budget)? })
    }
}

impl Meetings {
    /// Without the crossings that are in an overlap.
    pub(super) fn ordered(
        mut crossings: Vec<MeetingPoint>,
        mut overlaps: Vec<MeetingRange>,
        budget: &Budget,
    ) -> Result<Self> {
        for overlap in &overlaps {
            budget.spend(crossings.len())?;
            // A surface may have the same stretch at other parameters too, as on a seam.
            let (extent, axes) =
                (between(&overlap.ends), if overlap.ends[0].second().len() == 1 { 2 } else { 1 });
            crossings.retain(|crossing| {
                crossing.shape != overlap.shape() || !touch(&extent[..axes], &between(&[*crossing; 2]))
            });
        }
        crossings.arrange_by(order);
        overlaps.arrange_by(|a, b| order(&a.ends[0], &b.ends[0]));
        Ok(Self { crossings, overlaps, exact_pairs: 0 })
    }
}

fn order(a: &MeetingPoint, b: &MeetingPoint) -> Ordering {
    let by = |axis: usize| a.parameters[axis].total_cmp(&b.parameters[axis]);
    by(0).then(a.shape.cmp(&b.shape)).then(by(1)).then(by(2))
}

fn between([a, b]: &[MeetingPoint; 2]) -> PairCell {
    from_fn(|axis| [a.parameters[axis].min(b.parameters[axis]), a.parameters[axis].max(b.parameters[axis])])
}

/// Whether `a` ≤ `b`, but for the rounding of either.
fn is_at_most(a: f64, b: f64) -> bool {
    a <= b + 2.0 * f64::EPSILON * (a.abs() + b.abs())
}

fn touch(a: &[[f64; 2]], b: &[[f64; 2]]) -> bool {
    a.iter().zip(b).all(|(a, b)| is_at_most(a[0], b[1]) && is_at_most(b[0], a[1]))
}

/// A sweep along the curve, in which the clusters that it has not passed stay open.
fn joined_clusters(mut clusters: Vec<Cluster>, budget: &Budget) -> Result<Vec<Cluster>> {
    clusters.arrange_by(|a, b| a.extent[0][0].total_cmp(&b.extent[0][0]));
    let (mut closed, mut open) = (Vec::new(), Vec::<Cluster>::new());
    for mut cluster in clusters {
        budget.spend(open.len())?;
        let Cluster { crossing: MeetingPoint { shape, .. }, extent } = cluster;
        closed.extend(open.extract_if(.., |other| !is_at_most(extent[0][0], other.extent[0][1])));
        for other in
            open.extract_if(.., |other| other.crossing.shape == shape && touch(&other.extent, &extent))
        {
            cluster = other.with(cluster);
        }
        open.push(cluster);
    }
    Ok([closed, open].concat())
}

impl Cluster {
    fn with(mut self, other: Self) -> Self {
        self.extent = from_fn(|axis| {
            [self.extent[axis][0].min(other.extent[axis][0]), self.extent[axis][1].max(other.extent[axis][1])]
        });
        if self.crossing.contact == Contact::Transversal || other.crossing.contact == Contact::Singular {
            self.crossing.contact = other.crossing.contact;
        }
        self
    }
}

/// Spans at rest between two overlaps are among the `clusters`.
fn joined_overlaps(
    mut overlaps: Vec<MeetingRange>,
    clusters: &[Cluster],
    budget: &Budget,
) -> Result<Vec<MeetingRange>> {
    overlaps.arrange_by(|a, b| order(&a.ends[0], &b.ends[0]));
    let rests: Vec<_> =
        clusters.iter().filter(|cluster| cluster.crossing.contact == Contact::Singular).collect();
    let mut joined: Vec<MeetingRange> = Vec::new();
    for next in overlaps {
        budget.spend(joined.len() * (rests.len() + 1))?;
        let continues = |before: &&mut MeetingRange| {
            let [end, start] = [before.ends[1], next.ends[0]].map(|point| between(&[point; 2]));
            let is_bridged = |axes: usize| {
                rests.iter().any(|rest| {
                    rest.crossing.shape == next.shape()
                        && [end, start].iter().all(|at| touch(&at[..axes], &rest.extent))
                })
            };
            let rises = |range: &MeetingRange| range.ends[0].parameters[1] < range.ends[1].parameters[1];
            before.shape() == next.shape()
                && match next.ends[0].second() {
                    [_] => rises(before) == rises(&next) && (touch(&end, &start) || is_bridged(2)),
                    _ => is_at_most(start[0][0], end[0][0]) || is_bridged(1),
                }
        };
        match joined.iter_mut().rev().find(continues) {
            Some(before) if before.ends[1].first() < next.ends[1].first() => before.ends[1] = next.ends[1],
            Some(_) => {}
            None => joined.push(next),
        }
    }
    Ok(joined)
}
