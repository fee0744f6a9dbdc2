//! The floating-point filter: simple roots of two spans, or the word that floats cannot decide.

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use crate::check::internal;
use crate::exact::simple_root::{Ratios, Refiner, Settled};
use crate::float::roots::{Isolator, Roots, SimpleRoot};
use crate::float::rounded::Kind;
use crate::float::span::Span;
use crate::float::tile::Tile;
use crate::float::vector::{Vector, add_scaled, completed, direction, dot, dual_basis, scale, sub};
use crate::query::model::Levels;
use crate::shape::{BezierCurve, Shape};

/// A curve that still turns back after this many halvings has a cusp, or nearly one.
const DEEPEST_TURN: usize = 30;

pub(super) struct Filter<'a> {
    dimension: usize,
    in_plane: Isolator<2>,
    in_space: Isolator<3>,
    budget: &'a Budget,
}

/// An axis along which two curves in space are at one and the same level.
pub(super) fn shared_level(first: &Levels, second: &Levels) -> Option<usize> {
    (0..3).rev().find(|&axis| first[axis].is_some() && first[axis] == second[axis])
}

impl<'a> Filter<'a> {
    pub(super) fn new(dimension: usize, budget: &'a Budget) -> Self {
        Self { dimension, in_plane: Isolator::default(), in_space: Isolator::default(), budget }
    }

    /// Adds the roots in a curve's tile and another. `level` is their [`shared_level`].
    pub(super) fn isolate(
        &mut self,
        tiles: [(&Span, &Tile); 2],
        level: Option<usize>,
        roots: &mut Roots,
    ) -> Result<()> {
        match level.or((self.dimension == 2).then_some(2)) {
            _ if matches!(roots, Roots::Undecided) => Ok(()),
            Some(axis) => self.in_plane.isolate(tiles, [(axis + 1) % 3, (axis + 2) % 3], roots, self.budget),
            None => self.in_space.isolate(tiles, [0, 1, 2], roots, self.budget),
        }
    }

    /// Where a span of a curve meets itself, the lesser parameter first.
    pub(super) fn loops_within(&mut self, span: &Span, level: Option<usize>) -> Result<Roots> {
        let (mut roots, mut pending) = (Roots::NONE, vec![(span.tile(span.kind.whole()), 0)]);
        while let (Some((tile, depth)), Roots::Simple(_)) = (pending.pop(), &roots) {
            self.budget.spend(tile.net.pass_work())?;
            if depth == DEEPEST_TURN {
                return Ok(Roots::Undecided);
            } else if !is_monotone(&[(span, &tile)]) {
                let [low, high] = tile.halves(0);
                self.loops_across([(span, low.clone()), (span, high.clone())], level, &mut roots)?;
                pending.extend([(low, depth + 1), (high, depth + 1)]);
            }
        }
        Ok(roots)
    }

    /// Adds the roots of a tile and the one that continues it, but for the point that joins them.
    pub(super) fn loops_across(
        &mut self,
        tiles: [(&Span, Tile); 2],
        level: Option<usize>,
        roots: &mut Roots,
    ) -> Result<()> {
        let [(first, mut before), (second, mut after)] = tiles;
        for _ in 0..DEEPEST_TURN {
            if is_monotone(&[(first, &before), (second, &after)]) {
                return Ok(());
            }
            let [start, rest] = before.halves(0);
            self.isolate([(first, &start), (second, &after)], level, roots)?;
            let [next, end] = after.halves(0);
            self.isolate([(first, &rest), (second, &end)], level, roots)?;
            (before, after) = (rest, next);
        }
        *roots = Roots::Undecided;
        Ok(())
    }
}

/// Whether consecutive tiles of a curve advance in one direction throughout. Their control polygons show that,
/// since no plane is crossed more often by a curve than by its polygon.
fn is_monotone(tiles: &[(&Span, &Tile)]) -> bool {
    if !tiles.iter().all(|(_, tile)| tile.net.has_positive_weights()) {
        return false;
    }
    let ahead = direction(
        tiles.iter().fold([0.0; 3], |sum, (_, tile)| add_scaled(sum, 1.0, direction(tile.net.chords()[0]))),
    );
    tiles.iter().all(|(span, tile)| {
        let (net, margin) = (&tile.net, span.margin(tile));
        (0..net.degrees[0].max(1))
            .all(|k| dot(ahead, sub(net.point((k + 1).min(net.degrees[0])), net.point(k))) > 2.0 * margin)
    })
}

/// The roots that are in the domains of a curve and a Bézier shape, in order and with exact bounds; `None` if that
/// takes the resultants.
pub(super) fn settled(
    roots: &Roots,
    spans: [&Span; 2],
    curve: &BezierCurve,
    other: Shape<'_>,
    budget: &Budget,
) -> Result<Option<Vec<Ratios>>> {
    let Roots::Simple(roots) = roots else { return Ok(None) };
    let (mut inside, mut refiner) = (Vec::new(), None);
    for root in roots.iter().filter(|root| !is_outside(root)) {
        let refiner = match (&mut refiner, other) {
            (Some(refiner), _) => refiner,
            (none, Shape::BezierCurve(other)) => none.insert(Refiner::for_curves(curve, other, budget)),
            (none, Shape::BezierPatch(patch)) => none.insert(Refiner::for_patch(curve, patch, budget)?),
            _ => return Err(internal("a root is refined on a shape of several spans")),
        };
        match refiner.settle(root, inverse_jacobian(root, spans))? {
            Settled::Inside(ratios) => inside.push(ratios),
            Settled::Outside => {}
            Settled::Unknown => return Ok(None),
        }
    }
    inside.sort();
    Ok(Some(inside))
}

pub(super) fn is_outside(root: &SimpleRoot) -> bool {
    root.bounds().iter().any(|&[low, high]| high < 0.0 || low > 1.0)
}

fn inverse_jacobian(root: &SimpleRoot, [first, second]: [&Span; 2]) -> [Vector; 3] {
    let [along, _] = first.net.jet([root.at[0], 0.0]).tangents;
    let [u, v] = second.net.jet([root.at[1], root.at[2]]).tangents.map(|tangent| scale(tangent, -1.0));
    dual_basis(if second.kind == Kind::Curve { completed(along, u) } else { [along, u, v] })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::float::span::spans_of;
    use crate::{ControlPoints, Conversion};

    #[test]
    fn a_polygon_that_halts_or_turns_back_is_refused_as_monotone() {
        let advances = |xs: &[f64], weights: &[f64]| {
            let points =
                ControlPoints::weighted(xs.iter().map(|&x| [x, 0.0]), weights, Conversion::Exact).unwrap();
            let span = spans_of((&BezierCurve::new(points).unwrap()).into(), 0, &Budget::default())
                .unwrap()
                .remove(0);
            is_monotone(&[(&span, &span.tile(span.kind.whole()))])
        };
        assert!(advances(&[0.0, 1.0, 1.001], &[1.0; 3]));
        assert!(
            !advances(&[0.0, 1.0, 1f64.next_up()], &[1.0; 3]) && !advances(&[0.0, 1.0, 0.999], &[1.0; 3])
        );
        assert!(!advances(&[0.0, 1.0, 2.0], &[1.0, -0.5, 1.0]) && !advances(&[0.0], &[1.0]));
    }
}
