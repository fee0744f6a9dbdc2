//! Two spans in one frame, and descents to their nearest points.

use std::array::from_fn;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use crate::check::invalid;
use crate::float::function::roundings;
use crate::float::net::{Jet, Net};
use crate::float::roots::PairCell;
use crate::float::span::Span;
use crate::float::tile::Tile;
use crate::float::vector::{Vector, add_scaled, dot, norm, scale, sub};

/// The share of the tolerance by which a path that joins two sets may pass it.
const SLACK: f64 = 1.0 / 128.0;
const MOST_STEPS: usize = 24;
const MOST_HALVINGS: usize = 8;

pub(super) struct Pair<'a> {
    pub(super) spans: [&'a Span; 2],
    /// The first span's net, less the origin of the second.
    curve: Net,
    pub(super) tolerance: f64,
    /// No distance that is found from the nets is off by more.
    pub(super) noise: f64,
    pub(super) budget: &'a Budget,
}

/// A pair of points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Approach {
    pub(super) at: [f64; 3],
    pub(super) jets: [Jet; 2],
    pub(super) distance: f64,
}

impl<'a> Pair<'a> {
    pub(super) fn new(
        spans @ [first, second]: [&'a Span; 2],
        tolerance: f64,
        budget: &'a Budget,
    ) -> Result<Self> {
        let shift = sub(first.origin, second.origin);
        // For cutting a net, and putting a cubic into one.
        let more = roundings(16 * (first.net.degrees[0] + second.net.degrees[0] + second.net.degrees[1] + 1));
        let margin = |span: &Span| {
            let of_part = |&part| {
                let tile = span.tile(part);
                span.margin(&Tile { rounding: tile.rounding + more, ..tile })
            };
            span.parts.iter().map(of_part).fold(0.0, f64::max)
        };
        budget.spend(spans.iter().map(|span| span.parts.len() * span.net.pass_work()).sum())?;
        let noise = margin(first) + margin(second) + more * norm(shift);
        if tolerance < noise {
            return Err(invalid(format!(
                "the tolerance is {tolerance:e}, and floating point resolves only {noise:.1e} on these shapes; with 0 the answer is exact"
            )));
        }
        Ok(Self { spans, curve: first.net.clone().moved(shift), tolerance, noise, budget })
    }

    /// What is surely farther than this is left out.
    pub(super) fn far(&self) -> f64 {
        self.tolerance + self.noise
    }

    /// What is within this may be taken in. The room between the two lets every cell be decided.
    pub(super) fn reach(&self) -> f64 {
        (1.0 + SLACK) * self.tolerance + 2.0 * self.noise
    }

    /// The places of the spans in their shapes, along each parameter.
    pub(super) fn positions(&self) -> [f64; 3] {
        [self.spans[0].position[0], self.spans[1].position[0], self.spans[1].position[1]]
    }

    /// The number of parameters.
    pub(super) fn axes(&self) -> usize {
        1 + self.spans[1].kind.axes()
    }

    pub(super) fn whole_nets(&self) -> [&Net; 2] {
        [&self.curve, &self.spans[1].net]
    }

    pub(super) fn nets(&self, [range, u, v]: PairCell) -> [Net; 2] {
        [self.curve.restricted([range, [0.0, 1.0]]), self.spans[1].net.restricted([u, v])]
    }

    /// The work in a pass over both nets.
    pub(super) fn work(&self) -> usize {
        self.curve.pass_work() + self.spans[1].net.pass_work()
    }

    pub(super) fn approach(&self, at @ [t, u, v]: [f64; 3]) -> Approach {
        let jets = [self.curve.jet([t, 0.0]), self.spans[1].net.jet([u, v])];
        Approach { at, jets, distance: norm(sub(jets[0].point, jets[1].point)) }
    }

    /// Gauss–Newton steps from the point of `cell` that is nearest to `start`, each halved until it comes nearer.
    pub(super) fn closest(&self, cell: PairCell, start: [f64; 3]) -> Result<Approach> {
        let inside = |at: [f64; 3]| from_fn(|k| at[k].clamp(cell[k][0], cell[k][1]));
        let mut best = self.approach(inside(start));
        for _ in 0..MOST_STEPS {
            self.budget.spend(2 * self.work())?;
            let [own, other] = best.jets;
            let columns = [own.tangents[0], scale(other.tangents[0], -1.0), scale(other.tangents[1], -1.0)];
            let room = from_fn(|k| cell[k].map(|end| end - best.at[k]));
            let (mut step, rest) = shortest(columns, sub(own.point, other.point), room);
            if best.distance - rest <= 1e-14 * best.distance + self.noise / 4096.0 {
                break;
            }
            let nearer = (0..MOST_HALVINGS).find_map(|_| {
                // A step to a wall must end on it exactly.
                let moved = |k: usize| {
                    (0..2)
                        .find(|&end| step[k] == room[k][end])
                        .map_or(best.at[k] + step[k], |end| cell[k][end])
                };
                let next = self.approach(inside(from_fn(moved)));
                step = step.map(|part| part / 2.0);
                (next.distance < best.distance).then_some(next)
            });
            let Some(nearer) = nearer else { break };
            best = nearer;
        }
        Ok(best)
    }
}

pub(super) fn middle(cell: PairCell) -> [f64; 3] {
    cell.map(|[low, high]| low.midpoint(high))
}

/// The face of a cell on which one parameter has this value.
pub(super) fn face(mut cell: PairCell, axis: usize, level: f64) -> PairCell {
    cell[axis] = [level; 2];
    cell
}

/// The x in `room` that makes gap + Σ xᵢ·columnᵢ shortest, and that length.
///
/// If the best of all x is outside, the best inside is on a wall that parts the two. Gram and Schmidt's method keeps
/// angles that normal equations would lose.
fn shortest(columns: [Vector; 3], gap: Vector, room: PairCell) -> ([f64; 3], f64) {
    let mut x: [f64; 3] = from_fn(|k| 0f64.clamp(room[k][0], room[k][1]));
    let mut rest = (0..3).fold(gap, |sum, k| add_scaled(sum, x[k], columns[k]));
    let (mut bases, mut shares, mut steps) = (columns, [[0.0; 3]; 3], [0.0; 3]);
    for k in (0..3).filter(|&k| room[k][0] < room[k][1]) {
        let square = dot(bases[k], bases[k]);
        if square <= 1e-30 * dot(columns[k], columns[k]) {
            continue;
        }
        steps[k] = -dot(rest, bases[k]) / square;
        rest = add_scaled(rest, steps[k], bases[k]);
        for later in k + 1..3 {
            shares[k][later] = dot(bases[later], bases[k]) / square;
            bases[later] = add_scaled(bases[later], -shares[k][later], bases[k]);
        }
    }
    for k in (0..3).rev() {
        steps[k] -= (k + 1..3).map(|later| shares[k][later] * steps[later]).sum::<f64>();
        x[k] += steps[k];
    }
    let walls = (0..3).filter(|&k| x[k] < room[k][0] || x[k] > room[k][1]);
    let on_walls = walls.map(|k| shortest(columns, gap, face(room, k, x[k].clamp(room[k][0], room[k][1]))));
    on_walls.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((x, norm(rest)))
}

#[cfg(test)]
mod tests {
    use luroth_arith::internal::Random;

    use super::*;

    /// Small integers make many columns dependent.
    #[test]
    fn no_point_of_the_box_gives_a_shorter_vector() {
        let mut random = Random::new(1);
        for _ in 0..2000 {
            let [a, b, c, gap] = [(); 4].map(|()| [(); 3].map(|()| random.signed(2) as f64));
            let room = [[-0.5, 1.0], [-1.0, 0.25], [0.0, random.below(2) as f64]];
            let length =
                |x: [f64; 3]| norm(add_scaled(add_scaled(add_scaled(gap, x[0], a), x[1], b), x[2], c));
            let (best, least) = shortest([a, b, c], gap, room);
            assert!(
                (0..3).all(|k| (room[k][0]..=room[k][1]).contains(&best[k]))
                    && (length(best) - least).abs() < 1e-13
            );
            let grid = (0..125).map(|n| {
                from_fn(|k| room[k][0] + (room[k][1] - room[k][0]) * f64::from(n / [1, 5, 25][k] % 5) / 4.0)
            });
            assert!(grid.into_iter().all(|x| least <= length(x) + 1e-13), "{a:?} {b:?} {c:?} {gap:?}");
        }
    }
}
