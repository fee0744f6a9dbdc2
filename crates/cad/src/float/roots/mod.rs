//! The points at which a curve's tile meets another tile, each proved to be the only one near it.
//!
//! "The points are equal" is a polynomial system F = X₁W₂ − X₂W₁ in two or three parameters. Its Bernstein
//! coefficients are multiplied by the inverse Y of its mean Jacobian, which makes G = YF nearly the identity. A
//! cell is then *empty* if a component of F or G keeps its sign, and *regular* if x − G(x) is a contraction.
//! In a regular cell, Newton's method and Krawczyk's test find the one root or show that there is none. Any other
//! cell is halved (Mourrain and Pavone, "Subdivision methods for solving polynomial equations").

mod krawczyk;
mod system;

use std::array::from_fn;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

pub(crate) use self::krawczyk::SimpleRoot;
use self::krawczyk::{Contraction, Found};
use self::system::{Basis, Layout, System};
use super::function::roundings;
use super::span::Span;
use super::tile::Tile;
use super::vector::{Vector, completed, dual_basis, largest, sub};

/// The ranges of a curve's parameter and of the other shape's two. On a curve the last is [0, 0].
pub(crate) type PairCell = [[f64; 2]; 3];

/// No cell is halved below this share of its span.
const NARROWEST: f64 = 1.0 / (1u64 << 36) as f64;
/// No row of Y may be longer, so that nothing overflows.
const STEEPEST: f64 = 1e200;

/// The roots that have been found for two spans.
#[derive(Clone, Debug)]
pub(crate) enum Roots {
    /// They are distinct, and each may be just outside the spans.
    Simple(Vec<SimpleRoot>),
    /// Floats cannot tell: there may be a tangency or an overlap, or two curves meet in space.
    Undecided,
}

/// A search in `E` coordinates, with room that it keeps from one pair of tiles to the next.
#[derive(Default)]
pub(crate) struct Isolator<const E: usize> {
    /// The coefficients of F in each pending cell.
    stack: Vec<[f64; E]>,
    pending: Vec<Pending>,
    /// Those of G in the cell at hand.
    preconditioned: Vec<[f64; E]>,
    basis: Basis,
}

#[derive(Clone, Copy)]
struct Pending {
    cell: PairCell,
    /// Of each coefficient.
    error: f64,
}

enum Verdict {
    Empty,
    Root(SimpleRoot),
    Halve { magnitude: f64 },
    Undecided,
}

impl Roots {
    pub(crate) const NONE: Self = Self::Simple(Vec::new());

    /// Neighbouring cells may both find a root that is near their border.
    fn add(&mut self, root: SimpleRoot) {
        let Self::Simple(roots) = self else { return };
        match roots.iter().find(|other| !other.is_apart_from(&root)) {
            None => roots.push(root),
            Some(other) if other.is_in_territory_of(&root) || root.is_in_territory_of(other) => {}
            Some(_) => *self = Self::Undecided,
        }
    }
}

impl<const E: usize> Isolator<E> {
    /// Adds the roots in two tiles. The shapes must agree everywhere in any coordinate but these `axes`.
    pub(crate) fn isolate(
        &mut self,
        tiles: [(&Span, &Tile); 2],
        axes: [usize; E],
        roots: &mut Roots,
        budget: &Budget,
    ) -> Result<()> {
        let [(_, first), (second_span, second)] = tiles;
        let (degrees, unknowns) = (
            [first.net.degrees[0], second.net.degrees[0], second.net.degrees[1]],
            1 + second_span.kind.axes(),
        );
        let size = Layout::new(degrees).size();
        let _memory = (size > 1 << 10).then(|| budget.reserve::<[f64; E]>(size << 7)).transpose()?;
        self.start(tiles, axes);
        // Constant degrees let the compiler unroll the commonest cases.
        match (E, degrees) {
            (2, [3, 3, 0]) => self.search(Layout::new([3, 3, 0]), 2, roots, budget),
            (3, [1, 3, 3]) => self.search(Layout::new([1, 3, 3]), 3, roots, budget),
            (3, [3, 3, 3]) => self.search(Layout::new([3, 3, 3]), 3, roots, budget),
            _ => self.search(Layout::new(degrees), unknowns, roots, budget),
        }
    }

    #[inline(always)]
    fn search(&mut self, layout: Layout, unknowns: usize, roots: &mut Roots, budget: &Budget) -> Result<()> {
        let size = layout.size();
        self.preconditioned.resize(size, [0.0; E]);
        // The exact path grows more costly with the size, so more cells are worth a try.
        for _ in 0..(8 * size).saturating_mul(size).clamp(1 << 10, 1 << 18) {
            let Some(Pending { cell, error }) = self.pending.pop() else { return Ok(()) };
            budget.spend(size << 4)?;
            let top = self.stack.len() - size;
            let system = System { layout, values: &self.stack[top..][..size] };
            match examine(
                &system,
                Pending { cell, error },
                unknowns,
                &mut self.preconditioned[..size],
                &mut self.basis,
            ) {
                Verdict::Empty => {}
                Verdict::Root(root) => roots.add(root),
                Verdict::Halve { magnitude } => {
                    let axis = system.longest_axis();
                    if cell[axis][1] - cell[axis][0] <= NARROWEST {
                        break;
                    }
                    match axis {
                        0 => layout.halve(&mut self.stack, 0),
                        1 => layout.halve(&mut self.stack, 1),
                        _ => layout.halve(&mut self.stack, 2),
                    }
                    let (middle, error) = (
                        cell[axis][0].midpoint(cell[axis][1]),
                        error + roundings(layout.degrees[axis]) * magnitude,
                    );
                    for end in [0, 1] {
                        let mut half = cell;
                        half[axis][end] = middle;
                        self.pending.push(Pending { cell: half, error });
                    }
                    continue;
                }
                Verdict::Undecided => break,
            }
            self.stack.truncate(top);
        }
        *roots = Roots::Undecided;
        Ok(())
    }

    /// Puts F for the whole tiles on the stack.
    fn start(&mut self, [(first_span, first), (second_span, second)]: [(&Span, &Tile); 2], axes: [usize; E]) {
        let shift = sub(first_span.origin, second_span.origin);
        self.stack.clear();
        self.stack.reserve(first.net.points.len() * second.net.points.len() * 8);
        for a in &first.net.points {
            let moved: [f64; E] = axes.map(|k| a[k] + shift[k] * a[3]);
            self.stack
                .extend(second.net.points.iter().map(|b| from_fn(|i| moved[i] * b[3] - b[axes[i]] * a[3])));
        }
        let extent = first_span.extent.homogeneous + largest(shift) + second_span.extent.homogeneous;
        let error = (first.rounding + second.rounding + roundings(6)) * extent;
        self.pending.clear();
        self.pending.reserve(8);
        self.pending.push(Pending { cell: [first.cell[0], second.cell[0], second.cell[1]], error });
    }
}

#[inline(always)]
fn examine<const E: usize>(
    system: &System<'_, E>,
    Pending { cell, error }: Pending,
    unknowns: usize,
    room: &mut [[f64; E]],
    basis: &mut Basis,
) -> Verdict {
    let range = system.range();
    let magnitude = range.magnitudes().into_iter().fold(0.0, f64::max);
    if range.excludes_zero([error; E]) {
        return Verdict::Empty;
    } else if magnitude <= 4.0 * error {
        return Verdict::Undecided;
    }
    let [a, b, c] = system.mean_jacobian();
    let columns = match (E, unknowns) {
        (2, _) => [a, b, [0.0, 0.0, 1.0]],
        (_, 2) => completed(a, b),
        _ => [a, b, c],
    };
    let rows = dual_basis(columns);
    let lengths: [f64; E] = from_fn(|i| rows[i][..E].iter().map(|value| value.abs()).sum());
    if !lengths.iter().all(|&length| length < STEEPEST) {
        return Verdict::Halve { magnitude };
    }
    let errors = lengths.map(|length| length * (error + roundings(E + 1) * magnitude) + f64::MIN_POSITIVE);
    let product =
        |row: &Vector, value: &[f64; E]| (1..E).fold(row[0] * value[0], |sum, k| sum + row[k] * value[k]);
    for (mixed, value) in room.iter_mut().zip(system.values) {
        (0..E).for_each(|i| mixed[i] = product(&rows[i], value));
    }
    let preconditioned = System { layout: system.layout, values: room };
    let range = preconditioned.range();
    if range.excludes_zero(errors) {
        return Verdict::Empty;
    }
    // With more equations than unknowns, only exact arithmetic can show a root.
    let contraction = if unknowns == E { Contraction::new(preconditioned, errors, &range) } else { None };
    let Some(contraction) = contraction else { return Verdict::Halve { magnitude } };
    match contraction.search(cell, lengths, basis) {
        Found::Nothing => Verdict::Empty,
        Found::Root(root) => Verdict::Root(root),
        Found::Unsure => Verdict::Halve { magnitude },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::float::span::spans_of;
    use crate::{BezierCurve, ControlPoints, Conversion};

    /// The first parameter of each root, unless they are undecided.
    fn roots(first: &[[f64; 2]], second: &[[f64; 2]]) -> Option<Vec<f64>> {
        let (budget, mut roots) = (Budget::default(), Roots::NONE);
        let [a, b] = [first, second].map(|points| {
            let curve = BezierCurve::new(ControlPoints::new(points, Conversion::Exact).unwrap()).unwrap();
            spans_of((&curve).into(), 0, &budget).unwrap().remove(0)
        });
        let [own, other] = [&a, &b].map(|span| span.tile(span.kind.whole()));
        Isolator::default().isolate([(&a, &own), (&b, &other)], [0, 1], &mut roots, &budget).unwrap();
        let Roots::Simple(roots) = roots else { return None };
        Some(roots.iter().map(|root| root.at[0]).collect())
    }

    #[test]
    fn a_tangency_and_what_rounding_cannot_tell_from_one_are_refused() {
        let under_roof =
            |height: f64| roots(&[[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]], &[[0.0, height], [3.0, height]]);
        for height in [1.0, 1f64.next_up(), 1f64.next_down()] {
            assert_eq!(under_roof(height), None);
        }
        assert_eq!([1.0 + 1e-12, 1.0 - 1e-12].map(|height| under_roof(height).unwrap().len()), [0, 2]);
    }

    #[test]
    fn a_root_on_the_border_of_two_cells_comes_once() {
        let wave = [[0.0, -1.0], [1.0, 9.0], [2.0, -9.0], [3.0, 1.0]];
        let found = roots(&wave, &[[-1.0, 0.0], [4.0, 0.0]]).unwrap();
        assert!(found.len() == 3 && (found[1] - 0.5).abs() < 1e-15, "{found:?}");
        assert_eq!(roots(&wave, &wave), None);
    }

    #[test]
    fn roots_that_may_be_one_or_two_are_refused() {
        let root = |at: f64, territory| SimpleRoot {
            at: [at; 3],
            radii: [0.1; 3],
            territory: [territory; 3],
            sensitivities: [1.0; 3],
        };
        let count = |second| {
            let mut roots = Roots::Simple(vec![root(0.4, [0.0, 0.52])]);
            roots.add(second);
            if let Roots::Simple(roots) = roots { Some(roots.len()) } else { None }
        };
        assert_eq!(
            [root(0.7, [0.5, 1.0]), root(0.5, [0.2, 1.0]), root(0.5, [0.38, 1.0])].map(count),
            [Some(2), Some(1), None]
        );
    }
}
