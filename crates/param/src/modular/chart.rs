//! The equation of a hypersurface from its values or from its restrictions to lines, modulo primes.
//!
//! The work is done in homogeneous coordinates whose origin is a random point, the centre, and in the
//! chart where the first of them is 1. Lines along the last variable, the denominator, then pass
//! through the centre, so the equation has its full degree on each and the same leading coefficient.

use std::ops::Range;

use luroth_arith::internal::{Guarantee, Image, Lanes, Lift, Packed, Random, Reservation, map_tasks};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

use super::grid::Grid;
use super::interpolation::{Axis, interpolate, translate};

/// An equation with more monomials than this, or an image with more work, is sparse or too large to sample.
const MOST_MONOMIALS: f64 = 2e7;
const MOST_WORK: f64 = 2e12;

/// Lane operations in one image from which primes are shared among threads, and in one task where its lines are.
const PARALLEL_WORK: f64 = 1e5;
const TASK_WORK: f64 = 1e5;

pub(crate) struct Chart {
    degree: u32,
    /// About the lane operations of one image.
    work: f64,
    /// The monomials of the equation.
    pub(crate) grid: Grid,
    /// The monomials in all variables but the last, which name the lines.
    lines: Grid,
    /// Where each monomial of the chart goes when the denominator is 1 instead of the first coordinate.
    rechart: Vec<usize>,
    _memory: Reservation,
}

/// Moves the origin of a map, whose denominator is last, to a random point, and gives that point.
pub(crate) fn recentre(lanes: &Lanes, forms: &mut [Vec<Packed>], random: &mut Random) -> Vec<Packed> {
    let Some((denominator, numerators)) = forms.split_last_mut() else { return Vec::new() };
    let shift = |numerator: &mut Vec<Packed>| {
        let coordinate = lanes.random(random);
        lanes.add_scaled(numerator, &lanes.neg(&coordinate), denominator);
        coordinate
    };
    numerators.iter_mut().map(shift).collect()
}

impl Chart {
    /// For polynomials of this degree, or `None` if they are too large to sample.
    pub(crate) fn new(variables: usize, degree: u32, work: f64, budget: &Budget) -> Result<Option<Self>> {
        let count = Grid::simplex_size(variables, degree);
        if count > MOST_MONOMIALS || work > MOST_WORK {
            return Ok(None);
        }
        let memory = budget.reserve::<u64>((count as usize).saturating_mul(variables + 2))?;
        let simplex = |width| Grid::new(&vec![degree; width], degree, usize::MAX, budget);
        let (Some(grid), Some(lines)) = (simplex(variables)?, simplex(variables - 1)?) else {
            return Ok(None);
        };
        // Monomials with one exponent of the first coordinate keep their order, which is that of the lines.
        let mut next: Vec<usize> = (0..=degree).map(|first| grid.index(&[first])).collect();
        let place = |point: &[u32]| {
            let slot = &mut next[(degree - point.iter().sum::<u32>()) as usize];
            *slot += 1;
            *slot - 1
        };
        let rechart = grid.points().map(place).collect();
        Ok(Some(Self { degree, work, grid, lines, rechart, _memory: memory }))
    }

    /// Random nodes for each variable, the last with enough for `last_degree`.
    pub(crate) fn axes<'a>(
        &self,
        lanes: &'a Lanes,
        last_degree: u32,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Vec<Axis<'a>>> {
        let degrees = (1..self.grid.width()).map(|_| self.degree).chain([last_degree]);
        degrees.map(|degree| Axis::new(lanes, lanes.random(random), degree, budget)).collect()
    }

    /// The values of all variables but the last on a line.
    pub(crate) fn line(&self, line: usize, axes: &[Axis<'_>]) -> Vec<Packed> {
        self.lines.point(line).iter().zip(axes).map(|(&node, axis)| axis.nodes[node as usize]).collect()
    }

    /// The number of the grid's points on a line.
    pub(crate) fn points_on(&self, line: usize) -> usize {
        (self.degree - self.lines.point(line).iter().sum::<u32>()) as usize + 1
    }

    /// Runs `task` on ranges of lines, in parallel if the work is worth it, and joins the results.
    pub(crate) fn over_lines(
        &self,
        task: impl Fn(Range<usize>) -> Result<Option<Vec<Packed>>> + Sync,
    ) -> Result<Option<Vec<Packed>>> {
        let count = self.lines.len();
        let step = count.div_ceil((self.work / TASK_WORK).max(1.0) as usize).max(4);
        let parts =
            map_tasks(count.div_ceil(step), true, |part| task(part * step..count.min((part + 1) * step)))?;
        Ok(parts.into_iter().collect::<Option<Vec<_>>>().map(|parts| parts.concat()))
    }

    /// The polynomial whose restriction to each line, to this power, is a multiple of what `on_line` gives.
    ///
    /// If each of those is a multiple of the equation and the power is 1, so is the result: it has no more
    /// than the chart's degree, so its remainder vanishes on too many lines to be anything but zero.
    pub(crate) fn line_by_line<S>(
        &self,
        lanes: &Lanes,
        axes: &[Axis<'_>],
        power: u32,
        state: impl Fn() -> S + Sync,
        on_line: impl Fn(&mut S, &[Packed]) -> Result<Option<Vec<Packed>>> + Sync,
        budget: &Budget,
    ) -> Result<Option<Vec<Packed>>> {
        let (degree, power) = (self.degree as usize, power as usize);
        let _memory = budget.reserve::<Packed>((3 * self.lines.len()).saturating_mul(degree + 1))?;
        let mut divisors: Vec<Packed> = (1..=degree).map(|k| lanes.integer((k * power) as i64)).collect();
        lanes.invert_all(&mut divisors);
        let on_lines = self.over_lines(|lines| {
            let (mut state, mut found) = (state(), Vec::new());
            for line in lines {
                let restriction = on_line(&mut state, &self.line(line, axes))?;
                let Some(mut series) = restriction.filter(|f| f.len() == degree * power + 1) else {
                    return Ok(None);
                };
                series.reverse();
                let Some(inverse) = lanes.inverse(&series[0]) else { return Ok(None) };
                lanes.scale(&mut series, &inverse);
                found.extend(if power == 1 { series } else { series_root(lanes, &series, power, &divisors) });
            }
            Ok(Some(found))
        })?;
        on_lines.map_or(Ok(None), |on_lines| self.across_lines(lanes, axes, &on_lines, budget))
    }

    /// The polynomial that has these coefficients on each line, the highest first. `None` if it would
    /// exceed the chart's degree.
    fn across_lines(
        &self,
        lanes: &Lanes,
        axes: &[Axis<'_>],
        on_lines: &[Packed],
        budget: &Budget,
    ) -> Result<Option<Vec<Packed>>> {
        let (degree, total_degree) =
            (self.degree as usize, |point: &[u32]| point.iter().sum::<u32>() as usize);
        let mut by_exponent = Vec::new();
        for exponent in 0..=degree {
            let room = degree - exponent;
            let mut values: Vec<Packed> = on_lines.iter().skip(room).step_by(degree + 1).copied().collect();
            interpolate(&self.lines, &axes[..axes.len() - 1], &mut values, budget)?;
            if self
                .lines
                .points()
                .zip(&values)
                .any(|(point, c)| total_degree(point) > room && !lanes.is_zero(c))
            {
                return Ok(None);
            }
            by_exponent.push(values);
        }
        let column = |(line, point): (usize, &[u32])| {
            by_exponent[..=degree - total_degree(point)].iter().map(move |values| values[line])
        };
        Ok(Some(self.lines.points().enumerate().flat_map(column).collect()))
    }

    /// The value at the centre, from the coefficients in the chart.
    pub(crate) fn at_centre(&self, in_chart: &[Packed]) -> Packed {
        in_chart[self.degree as usize]
    }

    /// The coefficients in the original coordinates. An empty `centre` is their origin.
    pub(crate) fn to_affine(
        &self,
        lanes: &Lanes,
        in_chart: Vec<Packed>,
        centre: &[Packed],
        budget: &Budget,
    ) -> Result<Vec<Packed>> {
        let mut values = vec![Packed::ZERO; in_chart.len()];
        self.rechart.iter().zip(in_chart).for_each(|(&index, value)| values[index] = value);
        let back: Vec<Packed> = centre.iter().map(|coordinate| lanes.neg(coordinate)).collect();
        translate(lanes, &self.grid, &back, self.degree, &mut values, budget)?;
        Ok(values)
    }

    /// Lifts `count` polynomials whose coefficients `image` gives, one after the other. Unless they are guaranteed to be
    /// integers, they may have any common factor.
    pub(crate) fn lift_all<K: CharZero>(
        &self,
        mut lift: Lift<'_, K, usize>,
        ring: &Ring<K>,
        count: usize,
        guarantee: Guarantee,
        image: impl Fn(&Lanes) -> Result<Option<Vec<Packed>>> + Sync,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<K>>> {
        let scaled = |lanes: &Lanes| {
            let _memory = budget.reserve::<Packed>((4 + count).saturating_mul(self.grid.len()))?;
            Ok(image(lanes)?.and_then(|mut values| {
                if matches!(guarantee, Guarantee::Integers { .. }) {
                    return Some(Image { shape: 0, lists: vec![values] });
                }
                let last = values.iter().rposition(|value| !lanes.is_zero(value))?;
                let inverse = lanes.inverse(&values[last])?;
                lanes.scale(&mut values, &inverse);
                Some(Image { shape: last, lists: vec![values] })
            }))
        };
        lift.set_parallel(self.work >= PARALLEL_WORK);
        lift.run(guarantee, scaled, |mut found| {
            let mut coefficients = found.lists.swap_remove(0).numerators.into_iter();
            Ok(Some((0..count).map(|_| self.grid.polynomial(ring, coefficients.by_ref())).collect()))
        })
    }
}

/// The first terms of the root of a power series that starts with 1, from k·h′·g = g′·h.
/// `divisors` holds the inverses of k, 2k, ….
fn series_root(lanes: &Lanes, g: &[Packed], k: usize, divisors: &[Packed]) -> Vec<Packed> {
    let mut root = vec![Packed::ONE];
    for (divisor, n) in divisors.iter().zip(1..) {
        let mut terms: Vec<Packed> = (0..n).map(|i| lanes.integer((n - i) as i64 - (k * i) as i64)).collect();
        lanes.multiply_each(&mut terms, &root);
        terms.reverse();
        root.push(lanes.mul(&lanes.dot(&terms, &g[1..]), divisor));
    }
    root
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rationals;

    use super::*;

    /// The argument of `line_by_line` needs the degree, and a leading coefficient on each line.
    #[test]
    fn restrictions_that_fit_no_polynomial_of_the_degree_are_refused() {
        let budget = Budget::default();
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let chart = Chart::new(2, 2, 0.0, &budget).unwrap().unwrap();
        let axes = chart.axes(&lanes, 2, &mut lanes.sampler(), &budget).unwrap();
        let fits = |exponents: &[u64]| {
            let on_line = |(): &mut (), x: &[Packed]| {
                Ok(Some(exponents.iter().map(|&e| lanes.pow(&x[0], e)).collect()))
            };
            chart.line_by_line(&lanes, &axes, 1, || (), on_line, &budget).unwrap().is_some()
        };
        // x² + xy + y², then x² + x²y + y², then x + y.
        assert_eq!([fits(&[2, 1, 0]), fits(&[2, 2, 0]), fits(&[1, 0])], [true, false, false]);
    }
}
