//! What a connected set of pieces is: an overlap, or a crossing and its contact.

use luroth_arith::Result;
use luroth_poly::internal::methods::*;

use super::cover::Piece;
use super::pair::{Approach, Pair, face};
use super::stretch::{joint, stretch};
use crate::exact::Contact;
use crate::float::vector::{
    Vector, across, add_scaled, completed, cross, direction, dot, dual_basis, norm, scale,
};
use crate::query::intersect::meetings::MeetingPoint;

/// The steps along a piece at which its distance is sampled.
const SAMPLES: usize = 8;
/// Each takes a golden share off the range in which the nearest point of a stretch lies.
const SECTIONS: usize = 64;

pub(super) enum Answer {
    Crossing(MeetingPoint),
    Overlap([MeetingPoint; 2]),
    /// It is within the reach but not the tolerance, or is a curve's neighbourhood of itself.
    Nothing,
}

/// A pair of points on some pair of spans.
#[derive(Clone, Copy)]
pub(super) struct Spot<'a> {
    pub(super) pair: &'a Pair<'a>,
    pub(super) near: Approach,
}

/// For at least one piece.
pub(super) fn answer(set: &[Piece<'_>], dimension: usize, is_one_curve: bool) -> Result<Answer> {
    let spots = set.iter().map(|piece| Spot { pair: piece.pair, near: piece.near });
    let mut best = spots.fold(Spot { pair: set[0].pair, near: set[0].near }, Spot::nearer);
    let joints: Vec<_> = set.iter().filter(|_| is_one_curve).filter_map(joint).collect();
    let ends = stretch(set, &joints, best)?;
    if ends.is_none() && !joints.is_empty() {
        return Ok(Answer::Nothing);
    }
    let tolerance = best.pair.tolerance;
    if ends.is_none() || best.near.distance > tolerance {
        best = nearest(set, best)?;
    }
    Ok(match ends {
        _ if best.near.distance > tolerance => Answer::Nothing,
        Some(ends) => Answer::Overlap(ends.map(|end| end.meeting(dimension, Contact::Tangent))),
        None => Answer::Crossing(best.meeting(dimension, best.contact())),
    })
}

/// The nearest pair of a set, where `known` is the nearest of those that its pieces came with. Where the shapes run side
/// by side, the steps of a descent say little about the way along them, so samples are taken.
fn nearest<'a>(set: &[Piece<'a>], known: Spot<'a>) -> Result<Spot<'a>> {
    if known.near.distance <= known.pair.noise / 64.0 {
        return Ok(known);
    }
    let is_level = known.contact() != Contact::Transversal;
    let mut sampled: Vec<_> = set
        .iter()
        .filter(|piece| !piece.is_convex || (is_level && piece.near.at == known.near.at))
        .copied()
        .collect();
    for Piece { pair, cell, near, .. } in &mut sampled {
        for k in 0..=SAMPLES {
            let t = (cell[0][0] + (cell[0][1] - cell[0][0]) * k as f64 / SAMPLES as f64).min(cell[0][1]);
            let sample = pair.closest(face(*cell, 0, t), near.at)?;
            *near = if sample.distance < near.distance { sample } else { *near };
        }
    }
    sampled.arrange_by(|a, b| a.near.distance.total_cmp(&b.near.distance));
    // The best sample may be on a face that several pieces share.
    sampled.iter().take(4).try_fold(known, |best, piece| Ok(best.nearer(between_samples(piece)?)))
}

/// A golden section about the best sample of a piece.
fn between_samples<'a>(&Piece { pair, cell, near: mut best, .. }: &Piece<'a>) -> Result<Spot<'a>> {
    let ([start, end], foot) =
        (cell[0], |t: f64, beside: &Approach| pair.closest(face(cell, 0, t), beside.at));
    let step = (end - start) / SAMPLES as f64;
    let mut range = [(best.at[0] - step).max(start), (best.at[0] + step).min(end)];
    for _ in 0..SECTIONS {
        let wider = usize::from(range[1] - best.at[0] > best.at[0] - range[0]);
        let sample = foot(best.at[0] + 0.382 * (range[wider] - best.at[0]), &best)?;
        if sample.distance < best.distance {
            (range[1 - wider], best) = (best.at[0], sample);
        } else {
            range[wider] = sample.at[0];
        }
    }
    Ok(Spot { pair, near: best })
}

impl Spot<'_> {
    fn nearer(self, other: Self) -> Self {
        if other.near.distance < self.near.distance { other } else { self }
    }

    /// One parameter, where the spans of its shape are unit intervals side by side.
    pub(super) fn along(&self, axis: usize) -> f64 {
        self.pair.positions()[axis] + self.near.at[axis]
    }

    /// The curve's, in the world.
    pub(super) fn point(&self) -> Vector {
        add_scaled(self.pair.spans[1].origin, 1.0, self.near.jets[0].point)
    }

    fn meeting(&self, dimension: usize, contact: Contact) -> MeetingPoint {
        // Steps toward an end may stop a rounding short of it.
        let [t, s, r] = self.near.at.map(|ratio| {
            if (ratio - ratio.round()).abs() <= 2.0 * f64::EPSILON { ratio.round() } else { ratio }
        });
        let [u, v] = self.pair.spans[1].ratios([s, r]);
        let mut meeting = MeetingPoint::new(self.pair.spans, [t, u, v], dimension, contact);
        meeting.distance = self.near.distance;
        meeting
    }

    /// At an angle θ and a relative curvature κ, the gap between the shapes turns within θ²/2κ. They are tangent if that
    /// is within the tolerance, or if they would stay within it over their whole length.
    fn contact(&self) -> Contact {
        let (Self { pair, near: Approach { at: [t, u, v], jets, .. } }, nets) =
            (self, self.pair.whole_nets());
        let [own, other] =
            [nets[0].second_derivatives([*t, 0.0], &jets[0]), nets[1].second_derivatives([*u, *v], &jets[1])];
        let lengths = nets.map(|net| net.length(0).max(net.length(1)));
        // Where a curve stands still, its tangent is the limit of those nearby.
        let heading = |k: usize, bend: Vector| {
            let velocity = jets[k].tangents[0];
            if dot(velocity, velocity) > 2.0 * pair.noise * norm(bend) {
                (velocity, bend)
            } else {
                (bend, [0.0; 3])
            }
        };
        let (velocity, bend) = heading(0, own[0][0]);
        let along = direction(velocity);
        let (sine, curvature) = if pair.axes() == 2 {
            let (other_velocity, other_bend) = heading(1, other[0][0]);
            let per_square = |bend: Vector, velocity: Vector| scale(bend, 1.0 / dot(velocity, velocity));
            let relative =
                add_scaled(per_square(bend, velocity), -1.0, per_square(other_bend, other_velocity));
            (norm(cross(along, direction(other_velocity))), norm(across(relative, along)))
        } else {
            let [by_u, by_v] = jets[1].tangents;
            if norm(cross(by_u, by_v)) <= pair.tolerance * norm(by_u).max(norm(by_v)) {
                return Contact::Singular;
            }
            let frame = completed(by_u, by_v);
            let [a, b, _] = dual_basis(frame).map(|row| dot(row, along));
            let height = |vector: Vector| dot(vector, frame[2]);
            let others =
                a * a * height(other[0][0]) + 2.0 * a * b * height(other[0][1]) + b * b * height(other[1][1]);
            (height(along).abs(), (height(bend) / dot(velocity, velocity) - others).abs())
        };
        if lengths.iter().any(|&length| length <= pair.tolerance) {
            Contact::Singular
        } else if sine * sine > 2.0 * pair.tolerance * curvature
            && sine * lengths[0].max(lengths[1]) > pair.tolerance
        {
            Contact::Transversal
        } else {
            Contact::Tangent
        }
    }
}
