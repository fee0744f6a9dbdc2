//! The cells of a pair of spans that come within the tolerance, cut so finely that each does so in one connected set.

use std::array::from_fn;

use luroth_arith::internal::methods::*;
use luroth_arith::{Error, ErrorKind, Result};

use super::clip::clip;
use super::pair::{Approach, Pair, face, middle};
use super::tube::{Tube, follow};
use crate::float::bounds::Bounds;
use crate::float::net::Net;
use crate::float::roots::PairCell;
use crate::float::vector::{add_scaled, direction, distance, dot, norm, sub};
use crate::shape::bernstein::{Side, edge, line_starts, stride};

const MOST_CELLS: usize = 1 << 19;
/// Clipping leaves this many tolerances on each side, so that no net is as thin as its rounding.
const PADDING: f64 = 16.0;

/// A cell whose pairs of points within the tolerance are connected by paths within the reach.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) pair: &'a Pair<'a>,
    pub(super) cell: PairCell,
    /// Within the reach.
    pub(super) near: Approach,
    /// Whether the distance is all but convex in it, so that no pair is nearer by more than the slack.
    pub(super) is_convex: bool,
}

impl Piece<'_> {
    /// Whether a face of it has a pair of points within the reach.
    pub(super) fn reaches(&self, face: PairCell) -> Result<bool> {
        Ok(self.pair.closest(face, self.near.at)?.distance <= self.pair.reach())
    }
}

/// Adds the pieces in cells where the weights are positive.
pub(super) fn cover<'a>(
    pair: &'a Pair<'a>,
    mut pending: Vec<PairCell>,
    pieces: &mut Vec<Piece<'a>>,
) -> Result<()> {
    // Two nets that are this close to affine leave the distance convex, but for the room between the limits.
    let flatness = (pair.reach() - pair.far()) / 4.0;
    for _ in 0..MOST_CELLS + pending.len() {
        let Some(cell) = pending.pop() else { return Ok(()) };
        pair.budget.spend(8 * pair.work())?;
        let nets = pair.nets(cell);
        let [own, others] = nets.each_ref().map(|net| Bounds::around(net.hull()));
        let Some(shares) =
            own.moved([0.0; 3], pair.far()).meets(&others).then(|| clip(&nets, pair.far())).flatten()
        else {
            continue;
        };
        let lengths = [nets[0].length(0), nets[1].length(0), nets[1].length(1)];
        let clipped = padded_part(cell, shares, lengths.map(|length| PADDING * pair.tolerance / length));
        let is_flat = nets.each_ref().map(|net| departure_from_affine(net) <= flatness);

        if is_flat == [true; 2] {
            let near = pair.closest(clipped, middle(clipped))?;
            pieces.extend((near.distance <= pair.reach()).then_some(Piece {
                pair,
                cell: clipped,
                near,
                is_convex: true,
            }));
            continue;
        } else if is_flat[0]
            && let Some(near) = beside_segment(pair, cell, &nets, flatness)?
        {
            pieces.push(Piece { pair, cell, near, is_convex: false });
            continue;
        } else if (0..3).any(|k| clipped[k][1] - clipped[k][0] < 0.5 * (cell[k][1] - cell[k][0])) {
            pending.push(clipped);
            continue;
        }
        let longer = 1 + usize::from(lengths[2] > lengths[1]);
        let cuts_curve =
            |is_worthwhile: bool| is_flat[1] || (is_worthwhile && 2.0 * lengths[0] >= lengths[longer]);
        let (axis, level) = match follow(pair, cell, nets)? {
            Tube::Within(near) => {
                pieces.push(Piece { pair, cell, near, is_convex: false });
                continue;
            }
            Tube::Beyond => continue,
            Tube::Leaves(level) => (0, Some(level)),
            Tube::Unknown => (if cuts_curve(true) { 0 } else { longer }, None),
            Tube::Steep | Tube::Curled => (if cuts_curve(!is_flat[0]) { 0 } else { longer }, None),
        };
        pending.extend(cut(cell, axis, level.unwrap_or(middle(cell)[axis])));
    }
    let shape = pair.spans[1].shape;
    Err(Error::new(
        ErrorKind::TooLarge,
        format!("shape {shape} is degenerate near the curve; use a larger tolerance"),
    ))
}

/// The same for a span against itself, with the first parameter the lesser. A stretch that is shorter than the
/// tolerance, or that leads steadily away from each of its points, has nothing to tell.
pub(super) fn cover_loops<'a>(pair: &'a Pair<'a>, pieces: &mut Vec<Piece<'a>>) -> Result<()> {
    let mut stretches: Vec<_> = pair.spans[0].parts.iter().map(|&[range, _]| range).collect();
    let later =
        |&a: &[f64; 2]| stretches.iter().filter(move |b| a[1] <= b[0]).map(move |&b| [a, b, [0.0; 2]]);
    let _memory = pair.budget.reserve::<PairCell>(stretches.len().saturating_pow(2))?;
    let mut cells: Vec<_> = stretches.iter().flat_map(later).collect();
    while let Some(range @ [low, high]) = stretches.pop() {
        pair.budget.spend(pair.work())?;
        let [net, _] = pair.nets([range, range, [0.0; 2]]);
        let (ahead, level) = (direction(net.chords()[0]), low.midpoint(high));
        let leads_away = (0..net.degrees[0])
            .map(|k| sub(net.point(k + 1), net.point(k)))
            .all(|side| dot(ahead, side) >= 0.75 * norm(side));
        if !leads_away && net.length(0) > pair.tolerance && low < level && level < high {
            stretches.extend([[low, level], [level, high]]);
            cells.push([[low, level], [level, high], [0.0; 2]]);
        }
    }
    cover(pair, cells, pieces)
}

fn cut(cell: PairCell, axis: usize, level: f64) -> [PairCell; 2] {
    let mut parts = [cell; 2];
    (parts[0][axis][0], parts[1][axis][1]) = (level, level);
    parts
}

/// The part of a cell with these shares of its ranges, each widened by a share.
fn padded_part(cell: PairCell, shares: PairCell, pads: [f64; 3]) -> PairCell {
    from_fn(|k| {
        let ([low, high], [start, end]) = (cell[k], shares[k]);
        let pad = pads[k] * (high - low) + 4.0 * f64::EPSILON;
        // An axis of no length has no pad, which is NaN and leaves its range whole.
        [(low + start * (high - low) - pad).max(low), (low + end * (high - low) + pad).min(high)]
    })
}

/// No point of a net with positive weights is farther than this from one affine map.
fn departure_from_affine(net: &Net) -> f64 {
    let ([m, n], [u, v], [lightest, heaviest]) = (net.degrees, net.chords(), net.weight_range());
    let node = |index: usize| {
        [(index / (n + 1)) as f64 / m.max(1) as f64, (index % (n + 1)) as f64 / n.max(1) as f64]
    };
    let offsets = net
        .hull()
        .enumerate()
        .map(|(index, point)| add_scaled(add_scaled(point, -node(index)[0], u), -node(index)[1], v));
    // Weights whose ratio is r move the mean of the nodes by at most (r − 1)/4.
    0.5 * norm(Bounds::around(offsets).diagonal()) + 0.25 * (heaviest / lightest - 1.0) * (norm(u) + norm(v))
}

/// No point of a net with positive weights is farther than this from one whose lines along `axis` are affine.
fn departure_from_ruled(net: &Net, axis: usize) -> f64 {
    let (degree, stride) = (net.degrees[axis], stride(net.degrees, axis));
    let (mut bend, mut ratios) = (0.0f64, [1.0f64; 2]);
    for (start, i) in line_starts(net.degrees, axis).flat_map(|start| (1..=degree).map(move |i| (start, i))) {
        let (first, index) = (net.point(start), start + i * stride);
        let straight =
            add_scaled(first, i as f64 / degree as f64, sub(net.point(start + degree * stride), first));
        let ratio = net.points[index][3] / net.points[start][3];
        (bend, ratios) =
            (bend.max(distance(net.point(index), straight)), [ratios[0].min(ratio), ratios[1].max(ratio)]);
    }
    bend + 0.25 * (ratios[1] / ratios[0] - 1.0) * norm(Bounds::around(net.hull()).diagonal())
}

/// For a flat curve, along which the distance is convex: a near pair, if all others are known to lead to it. They do if
/// all of the net is near. They also do if it is a fan whose hub is near, as at a pole, since the distance is then
/// convex along each spoke too.
fn beside_segment(
    pair: &Pair<'_>,
    cell: PairCell,
    [curve, net]: &[Net; 2],
    flatness: f64,
) -> Result<Option<Approach>> {
    let (start, chord) = (curve.point(0), curve.chords()[0]);
    let foot = |point| {
        add_scaled(
            start,
            (dot(sub(point, start), direction(chord)) / norm(chord).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0),
            chord,
        )
    };
    if net.hull().all(|point| distance(point, foot(point)) <= pair.far()) {
        return pair.closest(cell, middle(cell)).map(Some);
    }
    for (axis, side) in
        (0..2).filter(|_| pair.axes() == 3).flat_map(|axis| Side::BOTH.map(|side| (axis, side)))
    {
        let hub =
            Net { degrees: [net.degrees[1 - axis], 0], points: edge(&net.points, net.degrees, axis, side) };
        if hub.farthest_from(hub.point(0)) <= pair.far() && departure_from_ruled(net, axis) <= flatness {
            let near = pair.closest(
                face(cell, axis + 1, cell[axis + 1][usize::from(side == Side::High)]),
                middle(cell),
            )?;
            if hub.farthest_from(near.jets[0].point) <= pair.far() {
                return Ok(Some(near));
            }
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bend_or_uneven_weights_are_refused_as_affine() {
        let curve = |points: &[[f64; 4]]| {
            departure_from_affine(&Net { degrees: [points.len() - 1, 0], points: points.to_vec() })
        };
        assert_eq!(curve(&[[0.0, 0.0, 0.0, 2.0], [2.0, 2.0, 0.0, 2.0], [4.0, 4.0, 0.0, 2.0]]), 0.0);
        assert!(curve(&[[0.0, 0.0, 0.0, 1.0], [1.0, 0.1, 0.0, 1.0], [2.0, 0.0, 0.0, 1.0]]) >= 0.025);
        // At the parameter 1/2 it is at 2/3.
        assert!(curve(&[[0.0, 0.0, 0.0, 1.0], [2.0, 0.0, 0.0, 2.0]]) >= 1.0 / 6.0);
    }

    #[test]
    fn a_fan_is_refused_as_ruled_if_a_spoke_bends_or_is_weighted_apart() {
        let fan = |bend: f64, weight: f64| {
            let rows = [
                [[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 0.0, 3.0]],
                [[1.0, 0.0, bend, 1.0], [0.0, weight, 0.0, weight]],
                [[2.0, 0.0, 0.0, 1.0], [0.0, 6.0, 0.0, 3.0]],
            ];
            departure_from_ruled(&Net { degrees: [2, 1], points: rows.concat() }, 0)
        };
        assert!(fan(0.0, 3.0) == 0.0 && fan(0.1, 3.0) >= 0.05 && fan(0.0, 6.0) >= 0.1);
    }
}
