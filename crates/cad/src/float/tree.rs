//! A hierarchy of boxes whose leaves are nearly affine cells of the spans.

use std::array::from_fn;
use std::sync::OnceLock;

use luroth_arith::internal::Reservation;
use luroth_arith::{Budget, Result};
use luroth_poly::internal::methods::*;

use super::bounds::Bounds;
use super::cell::Cell;
use super::linearization::{Linearization, REGULAR};
use super::net::Net;
use super::span::Span;
use super::tile::Tile;
use super::vector::{Vector, add_scaled, cross, direction, dot, sub};

/// A cell that is not regular after this many halvings is left for the queries that come near it.
const DEEPEST_LEAF: usize = 11;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// Each node comes before its descendants, so a search needs no stack.
    nodes: Vec<Node>,
    pub(crate) leaves: Vec<Leaf>,
}

#[derive(Clone, Debug)]
struct Node {
    bounds: Bounds,
    /// The first node that is no descendant.
    next: usize,
    /// Its leaf, if it has no descendants.
    leaf: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    pub(crate) span: usize,
    pub(crate) cell: Cell,
    /// As in its [`Linearization`].
    pub(crate) distortion: f64,
    pub(crate) convex_radius: f64,
    /// Unit vectors: one across each pair of opposite edges, and the normal.
    frame: [Vector; 3],
    /// The cell in that frame.
    slabs: Bounds,
    /// Made for the first query that needs it.
    tile: OnceLock<Tile>,
}

pub(crate) enum Contents<'a> {
    Leaf(&'a Leaf),
    Children([usize; 2]),
}

/// A cell of a span in which the weights are positive.
#[derive(Clone, Copy)]
struct Part {
    span: usize,
    cell: Cell,
}

struct Builder<'a> {
    tree: Tree,
    spans: &'a [Span],
    /// Whether spans are halved until they are regular.
    refines: bool,
    memory: Reservation,
    budget: &'a Budget,
}

impl Tree {
    /// For many queries.
    pub(crate) fn new(spans: &[Span], budget: &Budget) -> Result<Self> {
        Self::build(spans, true, budget)
    }

    /// For one query, which halving all spans would not pay for. No leaf is known to be regular.
    pub(crate) fn coarse(spans: &[Span], budget: &Budget) -> Result<Self> {
        Self::build(spans, false, budget)
    }

    fn build(spans: &[Span], refines: bool, budget: &Budget) -> Result<Self> {
        let mut builder = Builder {
            tree: Self::default(),
            spans,
            refines,
            memory: budget.reserve::<Span>(spans.len())?,
            budget,
        };
        let parts_of = |span: usize| spans[span].parts.iter().map(move |&cell| Part { span, cell });
        let mut parts: Vec<_> = (0..spans.len()).flat_map(parts_of).collect();
        if !parts.is_empty() {
            builder.group(&mut parts)?;
        }
        Ok(builder.tree)
    }

    /// The leaves whose boxes come within `tolerance` of `point`.
    pub(crate) fn near(&self, point: Vector, tolerance: f64) -> impl Iterator<Item = &Leaf> {
        let probe = Bounds::cube(point, tolerance);
        self.leaves_where(move |bounds| bounds.meets(&probe)).map(|(leaf, _)| leaf)
    }

    /// The leaves whose boxes pass a test that any larger box passes too, and those boxes.
    pub(crate) fn leaves_where(
        &self,
        test: impl Fn(&Bounds) -> bool,
    ) -> impl Iterator<Item = (&Leaf, &Bounds)> {
        let mut index = 0;
        std::iter::from_fn(move || {
            while let Some(node) = self.nodes.get(index) {
                let meets = test(&node.bounds);
                index = if meets { index + 1 } else { node.next };
                if meets && node.next == index {
                    return Some((&self.leaves[node.leaf], &node.bounds));
                }
            }
            None
        })
    }

    /// The node at the top, unless there are no shapes.
    pub(crate) fn root(&self) -> Option<usize> {
        (!self.nodes.is_empty()).then_some(0)
    }

    pub(crate) fn bounds(&self, node: usize) -> &Bounds {
        &self.nodes[node].bounds
    }

    pub(crate) fn contents(&self, node: usize) -> Contents<'_> {
        if self.nodes[node].next == node + 1 {
            Contents::Leaf(&self.leaves[self.nodes[node].leaf])
        } else {
            Contents::Children([node + 1, self.nodes[node + 1].next])
        }
    }
}

impl Builder<'_> {
    /// Adds a node whose descendants `fill` adds.
    fn node(&mut self, fill: impl FnOnce(&mut Self) -> Result<Bounds>) -> Result<Bounds> {
        let (index, leaf) = (self.tree.nodes.len(), self.tree.leaves.len());
        self.tree.nodes.push(Node { bounds: Bounds::EMPTY, next: 0, leaf });
        let bounds = fill(self)?;
        self.tree.nodes[index] = Node { bounds, next: self.tree.nodes.len(), leaf };
        Ok(bounds)
    }

    /// Splits parts of spans at their median along the axis on which they are spread widest.
    fn group(&mut self, parts: &mut [Part]) -> Result<Bounds> {
        let spans = self.spans;
        if let [Part { span, cell }] = *parts {
            let tile = spans[span].tile(cell);
            if self.refines {
                return self.refine(span, tile, 0);
            }
            let (bounds, frame, slabs) =
                (spans[span].bounds_of(&tile), [[0.0; 3]; 3], Bounds::cube([0.0; 3], 1.0));
            return self.leaf(
                Leaf {
                    span,
                    cell,
                    distortion: f64::INFINITY,
                    convex_radius: 0.0,
                    frame,
                    slabs,
                    tile: tile.into(),
                },
                bounds,
            );
        }
        self.budget.spend(parts.len() << 4)?;
        let middle =
            |&Part { span, .. }: &Part| add_scaled(spans[span].bounds.low, 1.0, spans[span].bounds.high);
        let spread = Bounds::around(parts.iter().map(middle)).diagonal();
        let axis = (1..3).fold(0, |widest, axis| if spread[axis] >= spread[widest] { axis } else { widest });
        let half = parts.len() / 2;
        parts.select_nth_unstable_by(half, |a, b| middle(a)[axis].total_cmp(&middle(b)[axis]));
        let (low, high) = parts.split_at_mut(half);
        self.node(|builder| Ok(builder.group(low)?.union(builder.group(high)?)))
    }

    /// Halves a cell of span `index` until its parts are regular, and makes those leaves.
    fn refine(&mut self, index: usize, tile: Tile, depth: usize) -> Result<Bounds> {
        let span = &self.spans[index];
        self.budget.spend(tile.net.product_work())?;
        // Halving does not help a cell that is flat and still not regular.
        let is_bent = |&Linearization { distortion, bends, .. }: &Linearization| {
            distortion > REGULAR && depth < DEEPEST_LEAF && bends[0].max(bends[1]) > REGULAR / 64.0
        };
        let ([lightest, heaviest], mut linear) =
            (tile.net.weight_range(), Linearization::estimate(&tile.net, span.kind.axes(), span.noise));
        // Weights that differ little do not make a bent cell regular.
        if lightest < heaviest
            && !(is_bent(&linear) && heaviest < 1.25 * lightest && linear.distortion > 1.25 * REGULAR)
        {
            linear = Linearization::new(&tile.net, span.kind.axes(), span.noise);
        }
        let Linearization { chords, distortion, bends, convex_radius, .. } = linear;
        if is_bent(&linear) {
            let [low, high] = tile.halves(usize::from(bends[1] > bends[0]));
            return self.node(|builder| {
                Ok(builder.refine(index, low, depth + 1)?.union(builder.refine(index, high, depth + 1)?))
            });
        }
        let frame = frame(chords, &tile.net);
        let slabs = Bounds::around(tile.net.hull().map(|point| frame.map(|axis| dot(axis, point))));
        let slabs = slabs.moved([0.0; 3], span.noise + span.margin(&tile));
        let leaf = Leaf {
            span: index,
            cell: tile.cell,
            distortion,
            convex_radius,
            frame,
            slabs,
            tile: OnceLock::new(),
        };
        self.leaf(leaf, span.bounds_of(&tile).moved([0.0; 3], span.noise))
    }

    fn leaf(&mut self, leaf: Leaf, bounds: Bounds) -> Result<Bounds> {
        self.memory.grow::<(Leaf, [Node; 2])>(1)?;
        self.node(|builder| {
            builder.tree.leaves.push(leaf);
            Ok(bounds)
        })
    }
}

/// Any vectors no longer than 1 give true slabs; these give thin ones.
fn frame(chords: [Vector; 2], net: &Net) -> [Vector; 3] {
    let [along, mut across] = chords.map(direction);
    if across == [0.0; 3] {
        // A curve is thinnest across the plane in which it bends.
        let bulge = sub(net.point(net.points.len() / 2), net.point(0));
        across = direction(cross(cross(along, bulge), along));
    }
    let normal = direction(cross(along, across));
    if normal == [0.0; 3] {
        return [along, across, normal];
    }
    [direction(cross(across, normal)), direction(cross(normal, along)), normal]
}

impl Leaf {
    pub(crate) fn tile(&self, span: &Span) -> &Tile {
        self.tile.get_or_init(|| span.tile(self.cell))
    }

    /// The same leaf over a part of its cell, where all its bounds still hold.
    pub(crate) fn over(&self, cell: Cell) -> Self {
        Self { cell, tile: OnceLock::new(), ..*self }
    }

    /// A point less the span's origin, in the frame of the slabs.
    pub(crate) fn framed(&self, point: Vector) -> Vector {
        self.frame.map(|axis| dot(axis, point))
    }

    pub(crate) fn slabs(&self) -> &Bounds {
        &self.slabs
    }

    /// A first guess at the parameters of `point`, unless it is further than `tolerance` from the slabs.
    pub(crate) fn guess(&self, point: Vector, tolerance: f64) -> Option<[f64; 2]> {
        let framed = self.framed(point);
        self.slabs.meets(&Bounds::cube(framed, tolerance)).then(|| {
            from_fn(|axis| {
                let (low, high, [start, end]) =
                    (self.slabs.low[axis], self.slabs.high[axis], self.cell[axis]);
                let ratio = if high > low { (framed[axis] - low) / (high - low) } else { 0.5 };
                (start + ratio.clamp(0.0, 1.0) * (end - start)).min(end)
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::conversion::Conversion::Exact;
    use crate::float::span::spans_of;
    use crate::shape::{BezierPatch, ControlPoints};

    #[test]
    fn boxes_and_slabs_refuse_far_points_and_no_point_of_their_cell() {
        let points = ControlPoints::homogeneous(Net::rough([3, 2], [0.6, 2.0], 1).points, Exact).unwrap();
        let (patch, budget) = (BezierPatch::tensor([3, 2], points).unwrap(), Budget::default());
        let spans = spans_of((&patch).into(), 0, &budget).unwrap();
        let tree = Tree::new(&spans, &budget).unwrap();
        assert!(tree.leaves.len() > 10);
        for leaf in &tree.leaves {
            let net = spans[0].net.restricted(leaf.cell);
            for at in (0..25).map(|k| [k / 5, k % 5].map(|i| f64::from(i) / 4.0)) {
                let on = net.jet(at).point;
                let off = add_scaled(on, 0.999, leaf.frame[2]);
                assert!(leaf.guess(on, 0.0).is_some() && leaf.guess(off, 1.0).is_some());
                assert!(leaf.guess(off, 0.5).is_none());
                let mut near = tree.near(add_scaled(on, 1.0, spans[0].origin), 0.0);
                assert!(near.any(|other| other.cell == leaf.cell));
            }
        }
        assert_eq!(tree.near([0.5, 0.5, 2.0], 1.0).count(), 0);
    }
}
