//! The leaves of a model that a span of a curve may come near, each with the stretch that may do so.

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use crate::float::bounds::Bounds;
use crate::float::span::Span;
use crate::float::tile::Tile;
use crate::float::tree::{Contents, Leaf};
use crate::float::vector::{add_scaled, largest, sub};
use crate::query::model::Model;

/// No arc is halved more often, however small the leaves near it.
const DEEPEST_ARC: usize = 12;

pub(super) struct Candidate<'a> {
    /// Of the span's parameter. The weights are positive there.
    pub(super) range: [f64; 2],
    pub(super) leaf: &'a Leaf,
}

/// A part of the span.
struct Arc {
    tile: Tile,
    /// Widened by the reach.
    bounds: Bounds,
    size: f64,
    depth: usize,
    /// The place of its first half in the list of arcs, once that was needed.
    halves: Option<usize>,
}

/// They hold every pair of points within `reach` of each other, and rise by their start.
pub(super) fn candidates<'a>(
    span: &Span,
    model: &'a Model<'_>,
    reach: f64,
    budget: &Budget,
) -> Result<Vec<Candidate<'a>>> {
    if let ([_], [leaf], 0.0) = (&span.parts[..], &model.tree.leaves[..], reach) {
        // One pair of spans has nothing to cull, and the filter halves it better.
        return Ok(vec![Candidate { range: [0.0, 1.0], leaf }]);
    }
    let is_segment = matches!(span.net.points[..], [start, end] if start[3] == end[3]);
    let mut found = if is_segment {
        along_segment(span, model, reach, budget)?
    } else {
        along_arcs(span, model, reach, budget)?
    };
    found.sort_by(|a, b| a.range[0].total_cmp(&b.range[0]));
    Ok(found)
}

fn along_segment<'a>(
    span: &Span,
    model: &'a Model<'_>,
    reach: f64,
    budget: &Budget,
) -> Result<Vec<Candidate<'a>>> {
    let (start, direction) = (span.net.point(0), span.net.chords()[0]);
    let (world_start, reciprocals) = (add_scaled(span.origin, 1.0, start), direction.map(f64::recip));
    let rounding =
        16.0 * f64::EPSILON * (largest(span.origin) + span.extent.homogeneous / span.net.points[0][3]);
    let margin = reach + span.margin(&span.tile(span.kind.whole())) + rounding;
    let in_box = |bounds: &Bounds| bounds.clip(world_start, reciprocals, margin, [0.0, 1.0]);
    let mut found = Vec::with_capacity(16);
    for (leaf, bounds) in model.tree.leaves_where(|bounds| in_box(bounds).is_some()) {
        budget.spend(256)?;
        let offset = sub(span.origin, model.spans[leaf.span].origin);
        let (start, reciprocals) =
            (leaf.framed(add_scaled(offset, 1.0, start)), leaf.framed(direction).map(f64::recip));
        let margin = 2.0 * margin + 16.0 * f64::EPSILON * largest(offset);
        let Some([low, high]) =
            in_box(bounds).and_then(|range| leaf.slabs().clip(start, reciprocals, margin, range))
        else {
            continue;
        };
        // A stretch that is far shorter than the leaf would make an ill-scaled system.
        let pad = (0.125 * largest(bounds.diagonal()) / largest(direction)).max(1e-9);
        found.push(Candidate { range: [(low - pad).max(0.0), (high + pad).min(1.0)], leaf });
    }
    Ok(found)
}

/// Descends the tree and halves the span, whichever is larger.
fn along_arcs<'a>(
    span: &Span,
    model: &'a Model<'_>,
    reach: f64,
    budget: &Budget,
) -> Result<Vec<Candidate<'a>>> {
    let new_arc = |tile: Tile, depth: usize| {
        let bounds = span.bounds_of(&tile);
        Arc {
            size: largest(bounds.diagonal()),
            bounds: bounds.moved([0.0; 3], reach),
            tile,
            depth,
            halves: None,
        }
    };
    let (mut found, mut arcs): (_, Vec<_>) =
        (Vec::new(), span.parts.iter().map(|&part| new_arc(span.tile(part), 0)).collect());
    let mut pending: Vec<_> = (0..arcs.len()).filter_map(|arc| Some((arc, model.tree.root()?))).collect();
    while let Some((index, node)) = pending.pop() {
        budget.spend(span.net.pass_work())?;
        let (arc, bounds) = (&arcs[index], model.tree.bounds(node));
        if !arc.bounds.meets(bounds) {
            continue;
        }
        let is_larger = arc.size > largest(bounds.diagonal()).max(reach) && arc.depth < DEEPEST_ARC;
        match model.tree.contents(node) {
            Contents::Leaf(leaf) if misses_slabs(span, &arc.tile, leaf, model, reach) => {}
            _ if is_larger => {
                let first = arc.halves.unwrap_or(arcs.len());
                if arc.halves.is_none() {
                    let halves = arc.tile.clone().halves(0).map(|half| new_arc(half, arc.depth + 1));
                    arcs.extend(halves);
                    arcs[index].halves = Some(first);
                }
                pending.extend([(first + 1, node), (first, node)]);
            }
            Contents::Leaf(leaf) => found.push(Candidate { range: arc.tile.cell[0], leaf }),
            Contents::Children(children) => pending.extend(children.map(|child| (index, child))),
        }
    }
    Ok(found)
}

fn misses_slabs(span: &Span, tile: &Tile, leaf: &Leaf, model: &Model<'_>, reach: f64) -> bool {
    let offset = sub(span.origin, model.spans[leaf.span].origin);
    let margin = 1.001 * reach + 2.0 * span.margin(tile) + 16.0 * f64::EPSILON * largest(offset);
    !Bounds::around(tile.net.hull().map(|point| leaf.framed(point)))
        .moved(leaf.framed(offset), margin)
        .meets(leaf.slabs())
}
