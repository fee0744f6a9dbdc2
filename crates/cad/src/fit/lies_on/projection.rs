//! Points of a shape near a given one, or a proof that there are none.

use std::array::from_fn;
use std::collections::VecDeque;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use crate::fit::Prepared;
use crate::fit::bound::separation::least_distance;
use crate::float::bounds::Bounds;
use crate::float::cell::{Cell, centre, clamped};
use crate::float::enclosure::{Enclosure, Part};
use crate::float::net::Jet;
use crate::float::vector::{Vector, distance, dot, sub};

const MOST_STEPS: usize = 24;
/// The most halvings in the search around one point.
const MOST_HALVINGS: usize = 1 << 12;

pub(super) struct Projector<'a> {
    shape: &'a Prepared,
    /// For each part, a box that holds the shape there.
    boxes: Vec<Bounds>,
}

pub(super) enum Nearness {
    /// These parameters give a point that is near enough, or are the best where that is too close to tell.
    Near([f64; 2]),
    /// Every point is proved to be too far.
    Beyond,
}

/// Where a descent ends.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub(super) parameters: [f64; 2],
    point: Vector,
    distance: f64,
}

impl<'a> Projector<'a> {
    pub(super) fn new(shape: &'a Prepared) -> Self {
        let around =
            |part: &Part| Bounds::around(part.net.hull()).moved([0.0; 3], 2.0 * shape.enclosure.error(part));
        Self { shape, boxes: shape.parts.iter().map(around).collect() }
    }

    /// Whether the shape comes within `radius` of `point`.
    pub(super) fn nearness(
        &self,
        point: Vector,
        radius: f64,
        guess: Option<[f64; 2]>,
        budget: &Budget,
    ) -> Result<Nearness> {
        if let Some(foot) = guess.map(|guess| self.descend(point, guess, budget)).transpose()?
            && foot.distance <= radius
        {
            return Ok(Nearness::Near(foot.parameters));
        }
        budget.spend(8 * self.boxes.len())?;
        let (enclosure, ball) = (&self.shape.enclosure, Bounds::cube(point, radius));
        let near = self.shape.parts.iter().zip(&self.boxes).filter(|(_, bounds)| bounds.meets(&ball));
        let mut pending: VecDeque<_> = near.map(|(part, _)| part.clone()).collect();
        let mut halvings = 0;
        while let Some(part) = pending.pop_front() {
            let foot = descend_within(enclosure, point, centre(part.cell), part.cell, budget)?;
            let guesses = [foot.point, part.net.jet([0.5; 2]).point];
            if guesses.iter().any(|&guess| {
                least_distance(&part.net, point, guess) - 1.001 * enclosure.error(&part) > 1.000_001 * radius
            }) {
                continue;
            }
            halvings += 1;
            if foot.distance <= 1.000_002 * radius + 2.0 * enclosure.error(&part) || halvings > MOST_HALVINGS
            {
                return Ok(Nearness::Near(self.descend(point, foot.parameters, budget)?.parameters));
            }
            let axis = part.net.longer_axis();
            pending.extend(part.halves(axis));
        }
        Ok(Nearness::Beyond)
    }

    /// A nearest point in the valley of `start`.
    pub(super) fn descend(&self, point: Vector, start: [f64; 2], budget: &Budget) -> Result<Foot> {
        descend_within(&self.shape.enclosure, point, start, self.shape.enclosure.domain(), budget)
    }
}

/// Gauss–Newton steps that stay in `cell`, each halved until it comes nearer.
fn descend_within(
    enclosure: &Enclosure,
    target: Vector,
    start: [f64; 2],
    cell: Cell,
    budget: &Budget,
) -> Result<Foot> {
    budget.spend(8 * enclosure.span([0, 0]).net.pass_work())?;
    let (mut at, mut jet) = (start, enclosure.jet(start));
    let (mut least, mut share) = (distance(jet.point, target), 1.0);
    for _ in 0..MOST_STEPS {
        let step = gauss_newton_step(&jet, target, at, cell);
        let next = clamped(from_fn(|axis| at[axis] + share * step[axis]), cell);
        let next_jet = enclosure.jet(next);
        let next_distance = distance(next_jet.point, target);
        if distance(next_jet.point, jet.point) <= 4.0 * f64::EPSILON + 1e-4 * least {
            return Ok(Foot { parameters: next, point: next_jet.point, distance: next_distance });
        }
        if next_distance <= least {
            (at, jet, least, share) = (next, next_jet, next_distance, 1.0);
        } else {
            share *= 0.5;
        }
    }
    Ok(Foot { parameters: at, point: jet.point, distance: least })
}

/// The best linear step. Where that leaves the cell across a border, it goes along that border.
fn gauss_newton_step(jet: &Jet, target: Vector, at: [f64; 2], cell: Cell) -> [f64; 2] {
    let ([u, v], gap) = (jet.tangents, sub(target, jet.point));
    let (squares, mixed, pulls) = ([dot(u, u), dot(v, v)], dot(u, v), [dot(u, gap), dot(v, gap)]);
    let alone =
        |axis: usize| from_fn(|k| if k == axis && squares[k] > 0.0 { pulls[k] / squares[k] } else { 0.0 });
    let determinant = squares[0] * squares[1] - mixed * mixed;
    if determinant <= 1e-14 * squares[0] * squares[1] {
        return alone(usize::from(squares[1] > squares[0]));
    }
    let step: [f64; 2] = from_fn(|k| (pulls[k] * squares[1 - k] - pulls[1 - k] * mixed) / determinant);
    let leaves = |axis: &usize| at[*axis] == cell[*axis][usize::from(step[*axis] > 0.0)];
    (0..2).find(leaves).map_or(step, |axis| alone(1 - axis))
}
