//! A hierarchy of boxes whose leaves are nearly affine cells of the spans.
//!
//! A model's tree is *rough*: its leaves only seem so, which is cheap to tell and enough to cull by. Point location
//! needs leaves that are proved regular, and gets a tree of those for each rough leaf that it comes near.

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
/// The same for a rough tree, and the distortion that its leaves seem to stay below.
const DEEPEST_ROUGH_LEAF: usize = 8;
const ROUGH: f64 = 0.6;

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
    /// The halvings that led to it.
    depth: usize,
    /// Whether it needed no more of them.
    pub(crate) is_smooth: bool,
    /// As in its [`Linearization`]. Only a regular tree knows them.
    pub(crate) distortion: f64,
    pub(crate) convex_radius: f64,
    /// Unit vectors: one across each pair of opposite edges, and the normal.
    frame: [Vector; 3],
    /// The cell in that frame.
    slabs: Bounds,
    /// Each is made for the first query that needs it.
    tile: OnceLock<Tile>,
    regular_tree: OnceLock<Box<Tree>>,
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

/// How far spans are halved.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Grain {
    Whole,
    Rough,
    Regular,
}

struct Builder<'a> {
    tree: Tree,
    spans: &'a [Span],
    grain: Grain,
    memory: Reservation,
    budget: &'a Budget,
}

impl Tree {
    /// For many queries.
    pub(crate) fn new(spans: &[Span], budget: &Budget) -> Result<Self> {
        Self::build(spans, Grain::Rough, budget)
    }

    /// For one query, which halving all spans would not pay for.
    pub(crate) fn coarse(spans: &[Span], budget: &Budget) -> Result<Self> {
        Self::build(spans, Grain::Whole, budget)
    }

    fn build(spans: &[Span], grain: Grain, budget: &Budget) -> Result<Self> {
        let mut builder = Builder {
            tree: Self::default(),
            spans,
            grain,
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
            return self.refine(span, spans[span].tile(cell), 0);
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

    /// Halves a tile of span `index` as far as the grain asks, and makes its parts leaves.
    fn refine(&mut self, index: usize, tile: Tile, depth: usize) -> Result<Bounds> {
        let (span, net) = (&self.spans[index], &tile.net);
        let mut leaf = Leaf {
            span: index,
            cell: tile.cell,
            depth,
            is_smooth: false,
            distortion: f64::INFINITY,
            convex_radius: 0.0,
            frame: [[0.0; 3]; 3],
            slabs: Bounds::cube([0.0; 3], 1.0),
            tile: OnceLock::new(),
            regular_tree: OnceLock::new(),
        };
        if self.grain == Grain::Whole {
            let bounds = span.bounds_of(&tile);
            return self.leaf(Leaf { tile: tile.into(), ..leaf }, bounds);
        }
        let is_regular = self.grain == Grain::Regular;
        self.budget.spend(if is_regular { net.product_work() } else { net.pass_work() })?;
        let linearize = if is_regular { Linearization::new } else { Linearization::estimate };
        let Linearization { chords, distortion, bends, convex_radius, .. } =
            linearize(net, span.kind.axes(), span.noise);
        let (limit, deepest) = if is_regular { (REGULAR, DEEPEST_LEAF) } else { (ROUGH, DEEPEST_ROUGH_LEAF) };
        let axis = usize::from(bends[1] > bends[0]);
        // Halving does not help a cell that is flat and still not regular.
        if distortion > limit && depth < deepest && bends[axis] > limit / 64.0 {
            let [low, high] = tile.halves(axis);
            return self.node(|builder| {
                Ok(builder.refine(index, low, depth + 1)?.union(builder.refine(index, high, depth + 1)?))
            });
        }
        if is_regular {
            (leaf.distortion, leaf.convex_radius) = (distortion, convex_radius);
        }
        (leaf.is_smooth, leaf.frame) = (distortion <= limit, frame(chords, net));
        leaf.slabs = Bounds::around(net.hull().map(|point| leaf.framed(point)))
            .moved([0.0; 3], span.noise + span.margin(&tile));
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

    /// Leaves that cover this one, and are regular unless the shape is not.
    #[inline]
    pub(crate) fn regular_tree(&self, spans: &[Span], budget: &Budget) -> Result<&Tree> {
        if let Some(tree) = self.regular_tree.get() {
            return Ok(tree);
        }
        let mut builder = Builder {
            tree: Tree::default(),
            spans,
            grain: Grain::Regular,
            memory: budget.reserve::<u8>(0)?,
            budget,
        };
        builder.refine(self.span, spans[self.span].tile(self.cell), self.depth)?;
        Ok(self.regular_tree.get_or_init(|| Box::new(builder.tree)))
    }

    /// The same leaf over a part of its cell, where all its bounds still hold.
    pub(crate) fn over(&self, cell: Cell) -> Self {
        Self { cell, tile: OnceLock::new(), regular_tree: OnceLock::new(), ..*self }
    }

    /// A point less the span's origin, in the frame of the slabs.
    pub(crate) fn framed(&self, point: Vector) -> Vector {
        [dot(self.frame[0], point), dot(self.frame[1], point), dot(self.frame[2], point)]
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
        let rough = Tree::new(&spans, &budget).unwrap();
        let trees: Vec<_> = rough
            .leaves
            .iter()
            .map(|leaf| leaf.regular_tree(&spans, &budget).unwrap())
            .chain([&rough])
            .collect();
        assert!(trees.len() > 10);
        for (tree, leaf) in
            trees.into_iter().flat_map(|tree| tree.leaves.iter().map(move |leaf| (tree, leaf)))
        {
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
        assert_eq!(rough.near([0.5, 0.5, 2.0], 1.0).count(), 0);
    }
}
