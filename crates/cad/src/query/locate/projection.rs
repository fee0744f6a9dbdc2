//! The nearest point of all shapes, by branch and bound.
//!
//! Boxes of the tree, leaves and their parts wait in one queue, by a lower bound on their distance. Newton's method
//! proposes a point in each cell that may hold a nearer one. The search ends when no bound is below the best.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::fmt;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use super::descent::{Foot, Target};
use crate::check::internal;
use crate::float::bounds::Bounds;
use crate::float::cell::{Cell, centre, clamped, local, width};
use crate::float::distance::SquaredDistance;
use crate::float::net::Net;
use crate::float::span::Span;
use crate::float::tree::{Contents, Leaf, Tree};
use crate::float::vector::{Vector, add_scaled, dot, largest, norm, sub};
use crate::shape::bernstein::Side;
use crate::text::joined;

/// The most cells that are cut, in smooth leaves and in others. No number is enough where a slanted curve of
/// points is equally near, as on a collapsed patch.
const MOST_CUTS: [usize; 2] = [1 << 14, 1 << 8];

/// The point of some shapes that is nearest to a given one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    shape: usize,
    /// How many of the parameters the shape has.
    count: usize,
    pub(in crate::query) parameters: [f64; 2],
    dimension: usize,
    point: Vector,
    distance: f64,
    lower_bound: f64,
    is_proved: bool,
}

impl Projection {
    /// The number of the shape.
    pub fn shape(&self) -> usize {
        self.shape
    }

    /// `[t]` on a curve, `[u, v]` on a surface.
    pub fn parameters(&self) -> &[f64] {
        &self.parameters[..self.count]
    }

    /// The shape's point there.
    pub fn point(&self) -> &[f64] {
        &self.point[..self.dimension]
    }

    /// The distance from there to the given point.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// No point of any shape is nearer than this.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the lower bound is the distance, but for 10⁻¹² of it and the locator's resolution. It may not be where
    /// a whole curve of points that is no parameter line is equally near.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }
}

struct Waiting<'a> {
    lower_bound: f64,
    region: Region<'a>,
}

enum Region<'a> {
    Node(usize),
    /// A part of a leaf, and a guess at its nearest point.
    Part(&'a Leaf, Cell, [f64; 2]),
}

struct Search<'a> {
    spans: &'a [Span],
    point: Vector,
    queue: BinaryHeap<Waiting<'a>>,
    best: Option<(Target<'a>, Foot)>,
    /// Only what may be nearer than this is searched: the best distance, less its slack.
    ceiling: f64,
    cuts_left: [usize; 2],
    /// The least bound of a cell that was given up.
    abandoned: f64,
    budget: &'a Budget,
}

/// For at least one span.
pub(in crate::query) fn project(
    spans: &[Span],
    tree: &Tree,
    point: Vector,
    dimension: usize,
    budget: &Budget,
) -> Result<Projection> {
    let (ceiling, abandoned, queue) = (f64::INFINITY, f64::INFINITY, BinaryHeap::with_capacity(32));
    let mut search =
        Search { spans, point, queue, best: None, ceiling, cuts_left: MOST_CUTS, abandoned, budget };
    search.queue.extend(tree.root().map(|root| Waiting { lower_bound: 0.0, region: Region::Node(root) }));
    while let Some(Waiting { lower_bound, region }) =
        search.queue.pop().filter(|next| next.lower_bound < search.ceiling)
    {
        match region {
            Region::Node(node) => search.open(tree, node)?,
            Region::Part(leaf, cell, start) => {
                search.examine(leaf, &spans[leaf.span].net.restricted(cell), cell, start, lower_bound)?
            }
        }
    }
    let (Target { span, .. }, foot) =
        search.best.ok_or_else(|| internal("no point of a shape is nearest"))?;
    Ok(Projection {
        shape: span.shape,
        count: span.kind.axes(),
        parameters: span.parameters(foot.at),
        dimension,
        point: add_scaled(span.origin, 1.0, foot.jet.point),
        distance: foot.distance,
        lower_bound: search.ceiling.min(search.abandoned).max(0.0),
        is_proved: search.abandoned >= search.ceiling,
    })
}

impl<'a> Search<'a> {
    fn open(&mut self, tree: &'a Tree, node: usize) -> Result<()> {
        self.budget.spend(64)?;
        match tree.contents(node) {
            Contents::Children(children) => {
                for child in children {
                    self.wait(tree.bounds(child).distance_from(self.point), Region::Node(child));
                }
            }
            Contents::Leaf(leaf) => {
                let span = &self.spans[leaf.span];
                if let Some(start) = leaf.guess(sub(self.point, span.origin), self.ceiling) {
                    self.examine(leaf, &leaf.tile(span).net, leaf.cell, start, 0.0)?;
                }
            }
        }
        Ok(())
    }

    fn wait(&mut self, lower_bound: f64, region: Region<'a>) {
        if lower_bound < self.ceiling {
            self.queue.push(Waiting { lower_bound, region });
        }
    }

    /// Finds the nearest point of a cell, rules it out, or cuts it in two. Each test costs more than the one before.
    fn examine(
        &mut self,
        leaf: &'a Leaf,
        net: &Net,
        cell: Cell,
        start: [f64; 2],
        known_bound: f64,
    ) -> Result<()> {
        let target =
            Target { tolerance: f64::INFINITY, ..Target::new(&self.spans[leaf.span], self.point, 0.0) };
        self.budget.spend(target.descent_work() + net.product_work())?;
        if self.best.is_some()
            && net.distance_bound(target.point, target.span.net.jet(start).point) >= self.ceiling
        {
            return Ok(());
        }
        let squared = SquaredDistance::new(net, target.point);
        let lower_bound = squared.lower_bound().max(known_bound);
        if lower_bound >= self.ceiling {
            return Ok(());
        }
        let foot = target.newton(cell, start);
        if self.best.is_none_or(|(_, best)| foot.distance < best.distance) {
            (self.best, self.ceiling) = (Some((target, foot)), foot.distance - target.slack(foot.distance));
        }
        if net.distance_bound(target.point, foot.jet.point) >= self.ceiling
            || (target.is_stationary(&foot, cell) && squared.is_convex_at(foot.distance))
            || squared.is_beyond(self.ceiling, local(foot.at, cell))
            || largest(Bounds::around(net.hull()).diagonal()) <= target.span.noise
        {
            return Ok(());
        }
        let (axis, cuts_left) =
            (squared.axis_to_halve(self.ceiling), &mut self.cuts_left[usize::from(!leaf.is_smooth)]);
        if *cuts_left == 0 || width(cell, axis) <= f64::EPSILON {
            self.abandoned = self.abandoned.min(lower_bound);
            return Ok(());
        }
        *cuts_left -= 1;
        // A cut through a line of equally near points puts them on a border, where the coefficients are values.
        let is_inside = (0.02..0.98).contains(&local(foot.at, cell)[axis]);
        let level = if is_inside { foot.at[axis] } else { centre(cell)[axis] };
        for side in Side::BOTH {
            let mut part = cell;
            part[axis] = side.part(cell[axis], level);
            self.wait(lower_bound, Region::Part(leaf, part, clamped(foot.at, part)));
        }
        Ok(())
    }
}

impl Target<'_> {
    /// Whether no move within the cell leads nearer to first order, for a point that is within the slack of this one.
    fn is_stationary(&self, foot: &Foot, cell: Cell) -> bool {
        let (residual, slack) = (sub(foot.jet.point, self.point), self.slack(foot.distance) / 4.0);
        (0..self.span.kind.axes()).all(|axis| {
            let tangent = foot.jet.tangents[axis];
            let slope = dot(residual, tangent);
            slope.abs() <= slack * norm(tangent) || foot.at[axis] == cell[axis][usize::from(slope < 0.0)]
        })
    }
}

/// The least bound is first in a heap.
impl Ord for Waiting<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.lower_bound.total_cmp(&self.lower_bound)
    }
}

impl PartialOrd for Waiting<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting<'_> {}

impl fmt::Display for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "shape {} at ({}), distance {}",
            self.shape,
            joined(self.parameters(), ", "),
            self.distance
        )?;
        if self.is_proved { Ok(()) } else { write!(f, " (the least is at least {})", self.lower_bound) }
    }
}
