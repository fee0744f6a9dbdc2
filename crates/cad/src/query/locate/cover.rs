//! The cells of one leaf that come within the tolerance, cut so finely that each does so in one connected set.

use luroth_arith::{Budget, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

use super::descent::{Foot, Target};
use crate::float::bounds::Bounds;
use crate::float::cell::{Cell, centre, clamped, halved, width};
use crate::float::distance::SquaredDistance;
use crate::float::linearization::{Linearization, REGULAR};
use crate::float::net::Net;
use crate::float::tree::Leaf;
use crate::float::vector::norm;
use crate::shape::bernstein::Side;

/// With more cells of one size than this, a whole curve of points is about equally near. Halving would
/// only multiply them, so they are decided as soon as can be.
const CROWD: usize = 48;
const MOST_CELLS: usize = 1 << 16;
/// The share of the tolerance by which a distance may be taken to be on its other side.
const MARGIN: f64 = 1e-3;

/// A cell that comes within the tolerance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'a> {
    pub(super) target: Target<'a>,
    pub(super) cell: Cell,
    /// A point within the tolerance.
    pub(super) foot: Foot,
    pub(super) valley: Valley,
    pub(super) is_in_regular_leaf: bool,
}

/// What is known of the part of a cell that is within the tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Valley {
    /// The squared distance is convex on it, so the foot is the nearest point.
    Convex,
    /// It is connected, and may have several local minima.
    Connected,
    /// The shape has collapsed, or the cell is as small as floats allow. It is taken to be connected, and the
    /// foot to be as near as any.
    Unresolved,
}

/// A cell that is not decided yet.
struct Candidate {
    net: Net,
    cell: Cell,
    start: [f64; 2],
}

enum Verdict {
    Piece(Foot, Valley),
    Outside,
    Halve { axis: usize, foot: Foot },
}

pub(super) fn add_pieces<'a>(
    leaf: &Leaf,
    target: Target<'a>,
    pieces: &mut Vec<Piece<'a>>,
    budget: &Budget,
) -> Result<()> {
    let Some(mut start) = leaf.guess(target.point, target.tolerance) else { return Ok(()) };
    budget.spend(target.span.net.pass_work())?;
    if leaf.distortion <= REGULAR {
        let foot = target.gauss_newton(leaf.cell, start, leaf.distortion);
        if foot.distance <= target.tolerance && target.tolerance <= leaf.convex_radius {
            pieces.push(Piece {
                target,
                cell: leaf.cell,
                foot,
                valley: Valley::Convex,
                is_in_regular_leaf: true,
            });
            return Ok(());
        } else if foot.lower_bound > target.tolerance {
            return Ok(());
        }
        start = foot.at;
    }
    subdivide(leaf, target, start, pieces, budget)
}

/// Halves a leaf, level by level, until each cell is decided.
#[cold]
fn subdivide<'a>(
    leaf: &Leaf,
    target: Target<'a>,
    start: [f64; 2],
    pieces: &mut Vec<Piece<'a>>,
    budget: &Budget,
) -> Result<()> {
    let (span, is_in_regular_leaf) = (target.span, leaf.distortion <= REGULAR);
    let mut level = vec![Candidate { net: span.net.restricted(leaf.cell), cell: leaf.cell, start }];
    while !level.is_empty() {
        if level.len() > MOST_CELLS {
            let message =
                format!("shape {} is degenerate near the point; use a larger tolerance", span.shape);
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        let _memory = budget.reserve::<[f64; 4]>((2 * level.len()).saturating_mul(span.net.points.len()))?;
        let is_crowded = level.len() > CROWD;
        for candidate in std::mem::take(&mut level) {
            budget.spend(target.descent_work() + 2 * span.net.product_work())?;
            match candidate.verdict(&target, is_crowded) {
                Verdict::Piece(foot, valley) => {
                    pieces.push(Piece { target, cell: candidate.cell, foot, valley, is_in_regular_leaf });
                }
                Verdict::Outside => {}
                Verdict::Halve { axis, foot } => level.extend(candidate.near_halves(&target, axis, foot)),
            }
        }
    }
    Ok(())
}

impl Candidate {
    fn verdict(&self, target: &Target<'_>, is_crowded: bool) -> Verdict {
        let Target { span, tolerance, .. } = *target;
        let linear = Linearization::new(&self.net, span.kind.axes(), span.noise);
        let mut foot = target.gauss_newton(self.cell, self.start, linear.distortion);
        foot.lower_bound = foot.lower_bound.max(self.net.distance_bound(target.point, foot.jet.point));
        // Halving the longer side leaves a collapsed edge whole.
        let axis = usize::from(linear.speeds[1] > linear.speeds[0]);
        let size = norm(Bounds::around(self.net.hull()).diagonal());
        let is_smallest = size <= span.noise || width(self.cell, axis) <= f64::EPSILON;

        if foot.distance > tolerance {
            let is_near_miss = is_crowded && foot.lower_bound > (1.0 - MARGIN) * foot.distance;
            if foot.lower_bound > tolerance || is_near_miss || is_smallest {
                return Verdict::Outside;
            }
        } else if tolerance <= linear.convex_radius {
            return Verdict::Piece(foot, Valley::Convex);
        } else if linear.distortion <= REGULAR || size <= tolerance {
            if self.is_connected(target) {
                return Verdict::Piece(foot, Valley::Connected);
            } else if is_smallest {
                return Verdict::Piece(foot, Valley::Unresolved);
            }
        } else if is_crowded || is_smallest {
            return Verdict::Piece(foot, Valley::Unresolved);
        }
        Verdict::Halve { axis, foot }
    }

    /// Whether its points within the tolerance are connected, if need be by paths within the margin.
    fn is_connected(&self, target: &Target<'_>) -> bool {
        let widened = (1.0 + MARGIN) * target.tolerance + target.span.noise;
        if self.net.farthest_from(target.point) <= widened {
            return true;
        }
        let squared = SquaredDistance::new(&self.net, target.point);
        squared.is_within(widened) || squared.is_connected_within(target.tolerance)
    }

    /// Those of its halves whose boxes come within the tolerance.
    fn near_halves(self, target: &Target<'_>, axis: usize, foot: Foot) -> impl Iterator<Item = Self> {
        let probe = Bounds::cube(target.point, target.tolerance + target.span.noise);
        let (whole, is_within) = (self.cell, foot.distance <= target.tolerance);
        let halves = self.net.halves(axis).into_iter().zip(Side::BOTH);
        halves.filter(move |(net, _)| Bounds::around(net.hull()).meets(&probe)).map(move |(net, side)| {
            let cell = halved(whole, axis, side);
            // A point within the tolerance is handed down, so that it cannot be lost.
            let start = if is_within && clamped(foot.at, cell) == foot.at { foot.at } else { centre(cell) };
            Self { net, cell, start }
        })
    }
}
