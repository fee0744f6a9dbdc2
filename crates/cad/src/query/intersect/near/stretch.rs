//! The ends of an overlap: the first and the last *passage* of an end, a border, a knot or a turn in a connected set.

use luroth_arith::Result;
use luroth_arith::internal::methods::*;

use super::answer::Spot;
use super::cover::Piece;
use super::pair::{Approach, face, middle};
use crate::float::roots::PairCell;
use crate::float::vector::{Vector, across, direction, distance, dot, norm, sub};

/// An overlap is longer than this many tolerances.
const SHORTEST_OVERLAP: f64 = 10.0;
/// The halvings that find where a curve turns back.
const HALVINGS: usize = 52;

/// The nearest points of a line on which one parameter is at an end of its span.
#[derive(Clone, Copy)]
struct Passage<'a> {
    spot: Spot<'a>,
    axis: usize,
}

/// For a curve against itself: the corner of a piece at which the two parameters are equal.
pub(super) fn joint<'a>(&Piece { pair, cell, .. }: &Piece<'a>) -> Option<Spot<'a>> {
    let [own, other, _] = pair.positions();
    let meets = if own == other {
        cell[0][1] == cell[1][0]
    } else {
        other == own + 1.0 && cell[0][1] == 1.0 && cell[1][0] == 0.0
    };
    meets
        .then(|| Spot { pair, near: pair.approach([cell[0][1], cell[1][0], 0.0]) })
        .filter(|spot| spot.near.distance <= pair.reach())
}

/// The first and the last passage, the `joints` among them, if they are far enough apart.
pub(super) fn stretch<'a>(
    set: &[Piece<'a>],
    joints: &[Spot<'a>],
    inner: Spot<'a>,
) -> Result<Option<[Spot<'a>; 2]>> {
    let shortest = SHORTEST_OVERLAP * inner.pair.tolerance;
    let (mut spots, mut grazing, mut radius) = (joints.to_vec(), Vec::new(), None);
    for piece in set {
        spots.extend(turns(piece)?);
        for passage in passages(piece)? {
            let farthest =
                || points(set).map(|(_, point)| distance(point, inner.point())).fold(0.0, f64::max);
            if passage.sine().is_none_or(|sine| sine * *radius.get_or_insert_with(farthest) > shortest) {
                spots.push(passage.spot);
            } else {
                grazing.push(passage);
            }
        }
    }
    spots.extend(entries(set, grazing, &spots)?);

    let order = |a: &&Spot<'_>, b: &&Spot<'_>| a.along(0).total_cmp(&b.along(0));
    let (Some(&start), Some(&end)) = (spots.iter().min_by(order), spots.iter().max_by(order)) else {
        return Ok(None);
    };
    // A curve runs beside itself all along. Only where it turns back does it overlap itself.
    if !joints.is_empty() && start.along(1) <= end.along(1) && !returns(&spots, joints, shortest)? {
        return Ok(None);
    }
    // A closed stretch is long by way of its inner points.
    let inside = points(set).filter(|(along, _)| (start.along(0)..end.along(0)).contains(along));
    let mut by_way = inside.map(|(_, point)| point).chain([start.point()]);
    Ok(by_way
        .any(|point| distance(start.point(), point) + distance(point, end.point()) > shortest)
        .then_some([start, end]))
}

fn samples(cell: PairCell) -> [f64; 3] {
    [cell[0][0], middle(cell)[0], cell[0][1]]
}

/// Some of the curve's points in a set, each after its place along the curve.
fn points(set: &[Piece<'_>]) -> impl Iterator<Item = (f64, Vector)> {
    set.iter().flat_map(|&Piece { pair, cell, .. }| {
        samples(cell).map(|t| (pair.positions()[0] + t, pair.spans[0].point([t, 0.0])))
    })
}

fn passages<'a>(&Piece { pair, cell, near, .. }: &Piece<'a>) -> Result<Vec<Passage<'a>>> {
    let mut passages = Vec::new();
    let lines = (0..pair.axes()).flat_map(|axis| [(axis, 0.0), (axis, 1.0)]);
    for (axis, level) in lines.filter(|&(axis, level)| cell[axis].contains(&level)) {
        let mut near = pair.closest(face(cell, axis, level), near.at)?;
        if near.distance > pair.reach() {
            continue;
        }
        // The piece may end just short of the nearest points.
        if !is_inner(&near, cell, axis) {
            let [u, v] = pair.spans[1].kind.whole();
            near = pair.closest(face([[0.0, 1.0], u, v], axis, level), near.at)?;
        }
        passages.push(Passage { spot: Spot { pair, near }, axis });
    }
    Ok(passages)
}

/// Whether a point of a face is on no other wall of the cell.
fn is_inner(near: &Approach, cell: PairCell, axis: usize) -> bool {
    (0..3).all(|k| k == axis || cell[k][0] == cell[k][1] || !cell[k].contains(&near.at[k]))
}

/// Where a curve turns back within a piece.
fn turns<'a>(&Piece { pair, cell, near, .. }: &Piece<'a>) -> Result<Vec<Spot<'a>>> {
    let mut turns = Vec::new();
    for axis in 0..if pair.axes() == 2 { 2 } else { 1 } {
        let velocity = |t: f64| pair.whole_nets()[axis].jet([t, 0.0]).tangents[0];
        let [mut before, mut after] = cell[axis];
        let ahead = velocity(before);
        let is_back = |t: f64| dot(ahead, velocity(t)) <= 0.0;
        if ahead == [0.0; 3] || !is_back(after) {
            continue;
        }
        pair.budget.spend(HALVINGS * pair.work())?;
        for _ in 0..HALVINGS {
            let level = before.midpoint(after);
            *(if is_back(level) { &mut after } else { &mut before }) = level;
        }
        let near = pair.closest(face(cell, axis, after), near.at)?;
        // A wide bend is no turn.
        let is_at_rest = norm(velocity(after)) * (cell[axis][1] - cell[axis][0]) <= pair.tolerance;
        turns.extend((is_at_rest && near.distance <= pair.reach()).then_some(Spot { pair, near }));
    }
    Ok(turns)
}

/// Of passages at too small an angle to count by themselves, the first and the last, if the curve enters or leaves the
/// patch there. A line along which the curve runs, or which it only touches, is not passed.
fn entries<'a>(
    set: &[Piece<'a>],
    mut grazing: Vec<Passage<'a>>,
    others: &[Spot<'a>],
) -> Result<Vec<Spot<'a>>> {
    if grazing.is_empty() {
        return Ok(Vec::new());
    }
    let mut feet = others.to_vec();
    for &Piece { pair, cell, near, .. } in set {
        for t in samples(cell) {
            feet.push(Spot { pair, near: pair.closest(face(cell, 0, t), near.at)? });
        }
    }
    grazing.arrange_by(|a, b| a.spot.along(0).total_cmp(&b.spot.along(0)));
    let ends = [(grazing[0], -1.0), (grazing[grazing.len() - 1], 1.0)];
    let places =
        || others.iter().chain(grazing.iter().map(|passage| &passage.spot)).map(|spot| spot.along(0));
    let stretch = places().fold(f64::INFINITY, f64::min)..=places().fold(0.0, f64::max);
    let is_entry = |&(passage, outward): &(Passage<'_>, f64)| {
        let tolerance = passage.spot.pair.tolerance;
        let (outside, inside): (Vec<&Spot<'_>>, Vec<_>) =
            feet.iter().partition(|foot| outward * (foot.along(0) - passage.spot.along(0)) > 0.0);
        // Beyond a border the feet stay on it, while the curve draws away.
        outside.iter().all(|foot| passage.sideways(foot) <= tolerance / 8.0)
            && outside.iter().any(|foot| foot.near.distance > tolerance / 2.0)
            && inside
                .iter()
                .any(|foot| stretch.contains(&foot.along(0)) && passage.sideways(foot) > tolerance)
    };
    Ok(ends.into_iter().filter(is_entry).map(|(passage, _)| passage.spot).collect())
}

/// Whether a curve is far from the two points of some spot between their parameters.
fn returns(spots: &[Spot<'_>], joints: &[Spot<'_>], shortest: f64) -> Result<bool> {
    let mut joints = joints.to_vec();
    joints.arrange_by(|a, b| a.along(0).total_cmp(&b.along(0)));
    for spot in spots {
        let [first, last] =
            [0, 1].map(|axis| joints.partition_point(|joint| joint.along(0) < spot.along(axis)));
        let between = joints.get(first..last).unwrap_or_default();
        spot.pair.budget.spend(8 * between.len())?;
        if between.iter().any(|joint| distance(joint.point(), spot.point()) > shortest) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Passage<'_> {
    /// Of the angle between the curve and a line on a patch; `None` for a point.
    fn sine(&self) -> Option<f64> {
        let [own, other] = self.spot.near.jets;
        let side =
            (self.axis > 0 && self.spot.pair.axes() == 3).then(|| direction(other.tangents[2 - self.axis]));
        side.filter(|&side| side != [0.0; 3]).map(|side| norm(across(direction(own.tangents[0]), side)))
    }

    /// About how far a point of the surface is from this line on it.
    fn sideways(&self, Spot { pair, near }: &Spot<'_>) -> f64 {
        let mut at = near.at;
        at[self.axis] = self.spot.along(self.axis) - pair.positions()[self.axis];
        if !(0.0..=1.0).contains(&at[self.axis]) {
            return f64::INFINITY;
        }
        let on_line = pair.approach(at).jets[1];
        norm(across(sub(near.jets[1].point, on_line.point), direction(on_line.tangents[2 - self.axis])))
    }
}
