//! The real points of a plane curve in the region, as monotone arcs and isolated points.
//!
//! The curve has no turn, crossing or exit between two *columns*, the roots of one polynomial in s. Over
//! a column its points lie on *rows*, the roots of a polynomial in t. So each branch between two columns
//! runs from one node of this grid to another.

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};

use super::interval::Interval;
use super::isolate::{roots, separators};
use super::plane::{Region, linear_factor, plane, swapped, variable};
use super::point::AlgebraicPoint;
use super::root::Root;
use super::solve::{Zeros, isolated_zeros, zeros};
use super::subresultant::eliminant;
use crate::Polynomial;
use crate::internal::methods::*;

/// A piece of a curve along which neither coordinate turns back.
#[derive(Clone, Debug)]
pub struct MonotoneArc {
    /// Each coordinate at the start and at the end. The first does not fall.
    pub ranges: [[Root; 2]; 2],
    /// One of its points.
    pub sample: AlgebraicPoint,
}

/// Real zeros in the region.
#[derive(Debug, Default)]
pub struct Locus {
    /// Those of dimension one.
    pub arcs: Vec<MonotoneArc>,
    /// Those on no arc.
    pub points: Vec<AlgebraicPoint>,
}

impl Locus {
    /// Whether each coordinate of a point is within the range of it on some one arc.
    pub fn has_arc_spanning(&self, point: &mut AlgebraicPoint, budget: &Budget) -> Result<bool> {
        for arc in &self.arcs {
            if arc.spans(point, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl MonotoneArc {
    fn spans(&self, point: &mut AlgebraicPoint, budget: &Budget) -> Result<bool> {
        for (axis, [start, end]) in self.ranges.iter().enumerate() {
            let side = point.compare(axis, start, budget)?;
            if side.is_ne() && side == point.compare(axis, end, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn internal(message: &'static str) -> Error {
    Error::new(ErrorKind::Internal, message)
}

/// The real zeros of a system in the region, or `None` if every point is one.
pub fn system_locus(equations: &[Polynomial], region: Region, budget: &Budget) -> Result<Option<Locus>> {
    let Zeros { curve, points } = zeros(equations, region, budget)?;
    if curve.is_zero() {
        return Ok(None);
    }
    let mut locus = curve_locus(&curve, region, budget)?;
    locus.points.extend(points);
    Ok(Some(locus))
}

/// The real zeros in the region of a square-free polynomial. The zero polynomial is an internal error.
pub fn curve_locus(curve: &Polynomial, region: Region, budget: &Budget) -> Result<Locus> {
    if curve.is_zero() {
        return Err(internal("the equation of a curve is zero"));
    } else if curve.is_constant() {
        return Ok(Locus::default());
    }
    // The lines on which s is constant, and those on which t is.
    let lines = [curve.content_in(1, budget)?, curve.content_in(0, budget)?];
    let all_lines = lines[0].times(&lines[1], budget)?;
    let rest = curve.divide_exactly(&all_lines, budget)?;
    let mut locus =
        if rest.is_constant() { Locus::default() } else { sweep(&rest, &all_lines, region, budget)? };
    for axis in 0..2 {
        add_lines(&mut locus, &lines, axis, region, budget)?;
    }
    Ok(locus)
}

/// Adds the lines on which the coordinate `axis` is constant.
fn add_lines(
    locus: &mut Locus,
    lines: &[Polynomial; 2],
    axis: usize,
    region: Region,
    budget: &Budget,
) -> Result<()> {
    let [zero, one] = [0, 1].map(Rational::from);
    let equation = if axis == 0 { lines[0].clone() } else { swapped(&lines[1]) };
    let levels = roots(&equation, budget)?;
    // On a triangle a line ends at 1 minus its level, which falls as the level rises.
    let falling_ends = match region {
        Region::Square => vec![Root::Rational(one); levels.len()],
        Region::Triangle => {
            roots(&equation.substitute(&[region.ceiling(), plane().zero()], budget)?, budget)?
        }
    };
    debug_assert_eq!(levels.len(), falling_ends.len());
    for (level, end) in levels.into_iter().zip(falling_ends.into_iter().rev()) {
        let mut sample = AlgebraicPoint::on_line(axis, level.clone(), &zero);
        if end.exceeds(&zero, budget)? {
            let mut ranges = [[level.clone(), level], [Root::Rational(zero.clone()), end]];
            ranges.rotate_left(axis);
            locus.arcs.push(MonotoneArc { ranges, sample });
        } else if !locus.has_arc_spanning(&mut sample, budget)?
            && sample.sign(&lines[1 - axis], budget)?.is_ne()
        {
            // The line touches an acute corner of the triangle, which only arcs that end there span.
            locus.points.push(sample);
        }
    }
    Ok(())
}

/// A polynomial in s whose roots are the columns of a square-free curve with no factor in s alone.
pub fn critical_columns(curve: &Polynomial, region: Region, budget: &Budget) -> Result<Polynomial> {
    let s = variable(plane(), 0);
    let discriminant = eliminant(curve, &curve.derivative(1), budget)?;
    if discriminant.is_zero() {
        return Err(internal("a square-free curve has a repeated branch"));
    }
    let factors = [
        linear_factor(plane(), 0, &Rational::from(1)),
        curve.coefficient_in(1, 0),
        curve.substitute(&[s.clone(), region.ceiling()], budget)?,
        discriminant,
        eliminant(curve, &curve.derivative(0), budget)?,
    ];
    // A factor is zero if the curve holds an edge, which its other parts meet in singular points. The last,
    // for the turns of t, is zero if t is constant on a part, and only `sweep` needs it.
    let mut nonzero = factors.iter().filter(|factor| !factor.is_zero());
    nonzero.try_fold(s, |all, factor| all.lcm(&factor.square_free_part(budget)?, budget))
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    column: usize,
    row: usize,
}

/// An arc by its nodes.
struct Path {
    start: Node,
    end: Node,
    sample: AlgebraicPoint,
}

/// Where a branch passes a rational s beside a column.
struct BranchPoint {
    /// That of the node to which it runs.
    row: usize,
    height: Root,
}

/// The columns and rows of a curve with no factor in one variable.
struct Grid<'a> {
    curve: &'a Polynomial,
    region: Region,
    columns: Vec<Root>,
    rows: Vec<Root>,
    /// A number between each two neighbouring columns.
    gaps: Vec<Rational>,
    /// A number between each two neighbouring rows.
    levels: Vec<Rational>,
    budget: &'a Budget,
}

/// For a curve with no factor in one variable. Isolated points on `lines` are left out.
fn sweep(curve: &Polynomial, lines: &Polynomial, region: Region, budget: &Budget) -> Result<Locus> {
    let mut grid = Grid::new(curve, region, budget)?;
    let branches = grid.branches()?;
    let mut visited: Vec<_> = branches.iter().flat_map(|branch| [branch.start, branch.end]).collect();
    let mut points = Vec::new();
    for mut point in possibly_isolated(curve, region, budget)? {
        let node = grid.node_of(&mut point)?;
        if !visited.contains(&node) && point.sign(lines, budget)?.is_ne() {
            points.push(point);
        }
        visited.push(node);
    }
    let arc = |Path { start, end, sample }| {
        let columns = [start, end].map(|node| grid.columns[node.column].clone());
        MonotoneArc { ranges: [columns, [start, end].map(|node| grid.rows[node.row].clone())], sample }
    };
    Ok(Locus { arcs: joined(branches).into_iter().map(arc).collect(), points })
}

/// Joins each branch to a path that ends at its start, and that also rises or also falls.
fn joined(branches: Vec<Path>) -> Vec<Path> {
    let rises = |path: &Path| path.start.row < path.end.row;
    let mut paths = Vec::<Path>::new();
    for branch in branches {
        debug_assert_ne!(branch.start.row, branch.end.row);
        match paths.iter_mut().find(|path| path.end == branch.start && rises(path) == rises(&branch)) {
            Some(path) => path.end = branch.end,
            None => paths.push(branch),
        }
    }
    paths
}

impl<'a> Grid<'a> {
    fn new(curve: &'a Polynomial, region: Region, budget: &'a Budget) -> Result<Self> {
        let critical = critical_columns(curve, region, budget)?;
        let ends = variable(plane(), 0).times(&linear_factor(plane(), 0, &Rational::from(1)), budget)?;
        let heights = eliminant(&swapped(&critical), &swapped(curve), budget)?.times(&ends, budget)?;
        let (columns, rows) = (roots(&critical, budget)?, roots(&heights, budget)?);
        let (gaps, levels) = (separators(&columns), separators(&rows));
        Ok(Self { curve, region, columns, rows, gaps, levels, budget })
    }

    /// Every branch between two neighbouring columns, from left to right and from the lowest up.
    fn branches(&mut self) -> Result<Vec<Path>> {
        let on_level = |level| self.curve.specialized(1, level, self.budget);
        let on_levels = self.levels.iter().map(on_level).try_vec()?;
        let flanks = (0..self.columns.len()).map(|column| self.flanks(column, &on_levels));
        let flanks = flanks.try_vec()?;

        let mut branches = Vec::new();
        for (column, pair) in flanks.windows(2).enumerate() {
            let (left, right) = (&pair[0][1], &pair[1][0]);
            let (starts, ends) = (self.branch_points(left)?, self.branch_points(right)?);
            if starts.len() != ends.len() {
                return Err(internal("a branch of a curve ends between two critical points"));
            }
            branches.extend(starts.into_iter().zip(ends).map(|(start, end)| Path {
                start: Node { column, row: start.row },
                end: Node { column: column + 1, row: end.row },
                sample: AlgebraicPoint::on_line(1, start.height, left),
            }));
        }
        Ok(branches)
    }

    /// Numbers on both sides of a column, so near that no branch passes a level between them. `on_levels`
    /// has the curve's equation on each level.
    fn flanks(&mut self, column: usize, on_levels: &[Polynomial]) -> Result<[Rational; 2]> {
        let (before, after) = (self.gaps[..column].last(), self.gaps.get(column));
        let mut bits = 16;
        'narrower: loop {
            bits *= 2;
            let [low, high] = self.columns[column].enclose(bits, self.budget)?.bounds();
            let step = Rational::from(1) >> bits;
            let flanks = [low - &step, high + step];
            if before.is_some_and(|gap| flanks[0] < *gap) || after.is_some_and(|gap| flanks[1] > *gap) {
                continue;
            }
            let strip = [Interval::new(flanks.each_ref(), 2 * bits)];
            for equation in on_levels {
                if Interval::evaluate(equation, &strip, self.budget)?.sign().is_none() {
                    continue 'narrower;
                }
            }
            return Ok(flanks);
        }
    }

    /// The points of the curve in the region over `s`, from the lowest up.
    fn branch_points(&self, s: &Rational) -> Result<Vec<BranchPoint>> {
        let (budget, mut points) = (self.budget, Vec::new());
        for height in roots(&swapped(&self.curve.specialized(0, s, budget)?), budget)? {
            if self.region == Region::Square || !height.exceeds(&(Rational::from(1) - s), budget)? {
                let passed = self.levels.iter().map(|level| height.exceeds(level, budget).map(usize::from));
                points.push(BranchPoint { row: passed.sum::<Result<_>>()?, height });
            }
        }
        Ok(points)
    }

    /// For a point that is on a column and a row.
    fn node_of(&self, point: &mut AlgebraicPoint) -> Result<Node> {
        let mut passed = |axis: usize, separators: &[Rational]| {
            let side = |at| point.sign(&linear_factor(plane(), axis, at), self.budget);
            separators.iter().map(side).map(|side| Ok(usize::from(side?.is_gt()))).sum::<Result<usize>>()
        };
        Ok(Node { column: passed(0, &self.gaps)?, row: passed(1, &self.levels)? })
    }
}

/// The singular points of a square-free curve, and its points on the edges of the region.
fn possibly_isolated(curve: &Polynomial, region: Region, budget: &Budget) -> Result<Vec<AlgebraicPoint>> {
    let mut points =
        isolated_zeros(&[curve.clone(), curve.derivative(0), curve.derivative(1)], region, budget)?;
    for edge in region.edges() {
        // An edge that is part of the curve is an arc, and has no isolated point.
        if curve.divide(&edge, budget)?.is_none() {
            points.extend(isolated_zeros(&[curve.clone(), edge], region, budget)?);
        }
    }
    Ok(points)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::real::plane::parsed;

    fn locus(text: &str, region: Region) -> Locus {
        curve_locus(&parsed(text), region, &Budget::default()).unwrap()
    }

    fn counts(text: &str, region: Region) -> [usize; 2] {
        let Locus { arcs, points } = locus(text, region);
        [arcs.len(), points.len()]
    }

    /// Whether the only arc runs from the first row, t = 0, to the last, t = 1.
    fn rises_all_the_way(text: &str) -> bool {
        let arcs = locus(text, Region::Square).arcs;
        let [start, end] = arcs[0].ranges[1].each_ref().map(Root::bounds);
        arcs.len() == 1 && start[1] == 0u32 && end[0] == 1u32
    }

    #[test]
    fn flanks_that_a_steep_branch_outruns_are_refused() {
        // Each climbs from 0 to 1 in a sliver of s: the first between two columns, the second beside one.
        assert!(rises_all_the_way("t - 2^100*(3*s - 1)"));
        assert!(rises_all_the_way("t*(1 + 2^100*s) - (2^100 + 1)*s"));
    }

    #[test]
    fn flanks_that_reach_past_the_next_column_are_refused() {
        // One line leaves through the top just before, or just after, the other enters through the bottom.
        for sign in ["+", "-"] {
            let lines = format!("(t - s - 1/2 {sign} 1/2^100)*(t - s + 1/2)");
            assert_eq!(counts(&lines, Region::Square), [2, 0]);
        }
    }

    #[test]
    fn branches_above_the_triangle_are_refused() {
        let circle = "(4*s - 2)^2 + (4*t - 2)^2 - 1";
        assert_eq!([counts(circle, Region::Square), counts(circle, Region::Triangle)], [[4, 0], [3, 0]]);
    }

    #[test]
    fn only_points_on_no_arc_are_isolated() {
        let circle = "(2*s - 1)^2 + (2*t - 1)^2";
        for (text, expected) in [
            (circle.to_owned(), [0, 1]),
            (format!("{circle} + 1/2^200"), [0, 0]),
            (format!("{circle} - 1/2^200"), [4, 0]),
            (format!("({circle})*(s - t)"), [1, 0]),
            (format!("({circle})*(2*s - 1)"), [1, 0]),
            (format!("({circle})*(s - t - 1/2^100)"), [1, 1]),
            ("t + (2*s - 1)^2".to_owned(), [0, 1]),
            ("s + t".to_owned(), [0, 1]),
        ] {
            assert_eq!(counts(&text, Region::Square), expected, "{text}");
        }
        assert_eq!(counts("s - 1", Region::Triangle), [0, 1]);
        assert_eq!(counts("(s - 1)*t", Region::Triangle), [1, 0]);
        assert_eq!(counts("(s - 1)*(s + t - 1)", Region::Triangle), [1, 0]);
    }

    #[test]
    fn a_point_just_past_an_arc_is_not_spanned() {
        let (half, budget) = (locus("2*t - s", Region::Square), Budget::default());
        let spans = |t: Rational| {
            let mut point = AlgebraicPoint::on_line(0, Root::Rational(Rational::from(1)), &t);
            half.has_arc_spanning(&mut point, &budget).unwrap()
        };
        let top = Rational::from_signeds(1, 2);
        assert!(spans(top.clone()) && !spans(top + (Rational::from(1) >> 200u32)));
    }

    #[test]
    fn equations_that_are_zero_or_repeated_are_not_taken_for_empty_curves() {
        for text in ["0", "(s - t)^2"] {
            let found = curve_locus(&parsed(text), Region::Square, &Budget::default());
            assert_eq!(found.unwrap_err().kind(), ErrorKind::Internal);
        }
    }
}
