//! Whole shapes within a tolerance: the connected sets of pairs of parameters whose points are that near.
//!
//! `cover` cuts a pair of spans into *pieces*, cells in each of which that set is connected, and leaves out only what
//! is proved to be farther. `clip` shrinks its cells, and `tube` decides long stretches on which the shapes run side
//! by side. Pieces are joined here where a point of their common face is near, and `answer` tells what each set is.

mod answer;
mod clip;
mod cover;
mod pair;
mod stretch;
mod tube;

use std::array::from_fn;
use std::collections::BTreeMap;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use self::answer::{Answer, answer};
use self::cover::{Piece, cover, cover_loops};
use self::pair::Pair;
use super::candidates::{Candidate, candidates};
use super::exactly::Wanted;
use super::meetings::{MeetingRange, Meetings};
use super::probe::Probe;
use crate::float::cell::{intersection, width};
use crate::float::roots::PairCell;
use crate::float::rounded::LARGEST;
use crate::float::span::Span;
use crate::query::model::Model;
use crate::query::union_find::UnionFind;

/// With more pieces than this, it pays to choose the parameter of the sweep.
const CROWD: usize = 64;

pub(super) fn meetings(
    probe: &Probe<'_>,
    model: &Model<'_>,
    tolerance: f64,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Meetings> {
    let (tolerance, is_one_curve) = (tolerance.min(LARGEST * LARGEST), wanted == Wanted::Loops);
    let (mut pairs, mut memory) = (Vec::new(), budget.reserve::<u8>(0)?);
    for (index, span) in probe.spans.iter().enumerate() {
        for (number, cell) in cells_by_span(span, model, tolerance, budget)? {
            let (other, is_diagonal) = (&model.spans[number], is_one_curve && number == index);
            if !is_one_curve || number >= index {
                memory.grow::<[Pair<'_>; 2]>(1)?;
                pairs.push((Pair::new([span, other], tolerance, budget)?, (!is_diagonal).then_some(cell)));
            }
        }
    }
    let mut pieces = Vec::new();
    for (pair, cell) in &pairs {
        let count = pieces.len();
        match cell {
            Some(cell) => cover(pair, positive_parts(pair, *cell), &mut pieces)?,
            None => cover_loops(pair, &mut pieces)?,
        }
        memory.grow::<[Piece<'_>; 3]>(pieces.len() - count)?;
    }
    let (mut crossings, mut overlaps) = (Vec::new(), Vec::<MeetingRange>::new());
    for set in connected_sets(pieces, budget)? {
        match answer(&set, probe.dimension, is_one_curve)? {
            Answer::Crossing(crossing) => crossings.push(crossing),
            Answer::Overlap(ends) => overlaps.push(MeetingRange { ends }),
            Answer::Nothing => {}
        }
    }
    Meetings::ordered(crossings, overlaps, budget)
}

/// For each span of the model that comes near `span`, a cell that holds all such pairs of points.
fn cells_by_span(
    span: &Span,
    model: &Model<'_>,
    tolerance: f64,
    budget: &Budget,
) -> Result<BTreeMap<usize, PairCell>> {
    let mut cells = BTreeMap::new();
    for Candidate { range, leaf } in candidates(span, model, tolerance, budget)? {
        let own = [range, leaf.cell[0], leaf.cell[1]];
        let cell: &mut PairCell = cells.entry(leaf.span).or_insert(own);
        *cell = from_fn(|axis| [cell[axis][0].min(own[axis][0]), cell[axis][1].max(own[axis][1])]);
    }
    Ok(cells)
}

/// Cells that cover `cell`, in which both spans have positive weights.
fn positive_parts(pair: &Pair<'_>, [range, u, v]: PairCell) -> Vec<PairCell> {
    let within = |span: &Span, cell| {
        let parts = span.parts.iter().filter_map(|&part| intersection(part, cell));
        parts.filter(|&part| (0..span.kind.axes()).all(|axis| width(part, axis) > 0.0)).collect::<Vec<_>>()
    };
    let (own, others) = (within(pair.spans[0], [range, [0.0; 2]]), within(pair.spans[1], [u, v]));
    own.iter().flat_map(|&[range, _]| others.iter().map(move |&[u, v]| [range, u, v])).collect()
}

/// A sweep along one parameter meets each piece's neighbours soon after it.
fn connected_sets<'a>(mut pieces: Vec<Piece<'a>>, budget: &Budget) -> Result<Vec<Vec<Piece<'a>>>> {
    let axis = if pieces.len() > CROWD {
        (0..3).min_by_key(|&axis| sweep(&mut pieces, axis).sum::<usize>()).unwrap_or(0)
    } else {
        0
    };
    let counts: Vec<_> = sweep(&mut pieces, axis).collect();
    let mut sets = UnionFind::new(pieces.len());
    for ((first, a), count) in pieces.iter().enumerate().zip(counts) {
        for (second, b) in pieces.iter().enumerate().skip(first + 1).take(count) {
            budget.spend(16)?;
            if let Some(faces) = common_face(a, b)
                && sets.are_apart(first, second)
                // Both sides are asked, since a knot of full multiplicity may tear a shape.
                && a.reaches(faces[0])?
                && (std::ptr::eq(a.pair, b.pair) || b.reaches(faces[1])?)
            {
                sets.join(first, second);
            }
        }
    }
    Ok(sets.sets(pieces))
}

/// Sorts the pieces by their start along one parameter, and tells for each how many of the next start within it.
fn sweep(pieces: &mut [Piece<'_>], axis: usize) -> impl Iterator<Item = usize> {
    let key = move |piece: &Piece<'_>, end: usize| {
        (piece.pair.spans[1].shape, piece.pair.positions()[axis] + piece.cell[axis][end])
    };
    pieces.arrange_by(|a, b| key(a, 0).0.cmp(&key(b, 0).0).then(key(a, 0).1.total_cmp(&key(b, 0).1)));
    (0..pieces.len())
        .map(move |index| pieces[index + 1..].partition_point(|next| key(next, 0) <= key(&pieces[index], 1)))
}

/// What two pieces share, in the parameters of each.
fn common_face(a: &Piece<'_>, b: &Piece<'_>) -> Option<[PairCell; 2]> {
    let (mut faces, positions) = ([a.cell, b.cell], [a, b].map(|piece| piece.pair.positions()));
    for axis in 0..3 {
        let ([a_low, a_high], [b_low, b_high]) = (a.cell[axis], b.cell[axis]);
        [faces[0][axis], faces[1][axis]] = match (positions[1][axis] - positions[0][axis]) as isize {
            0 if a_low <= b_high && b_low <= a_high => [[a_low.max(b_low), a_high.min(b_high)]; 2],
            1 if a_high == 1.0 && b_low == 0.0 => [[1.0; 2], [0.0; 2]],
            -1 if a_low == 0.0 && b_high == 1.0 => [[0.0; 2], [1.0; 2]],
            _ => return None,
        };
    }
    Some(faces)
}
