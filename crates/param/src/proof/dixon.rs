//! Dixon's resultant as the scale of a tensor patch's equation.
//!
//! The resultant of X − xW, Y − yW and Z − zW is a determinant of linear forms with integer coefficients (Dixon, "The eliminant of
//! three quantics in two independent variables"). It is too large to sample, but Hadamard's inequality bounds it closely. Images that
//! are scaled to equal it need no more primes than its coefficients fill, which is a third fewer than to prove that they vanish.

use luroth_arith::internal::{
    Factors, Guarantee, Lanes, Layout, MatrixPolynomial, Packed, Random, Reservation, Univariate,
};
use luroth_arith::{Arithmetic, Budget, CharZero, Integer, Natural, Rational, Rationals, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::logic::traits::SignificantBits;

use crate::modular::interpolation::Axis;

/// In homogeneous coordinates, the last of which is the denominator.
type Point = [Integer; 4];
type Plane = [Integer; 4];
/// In Plücker coordinates, one for each of the [`PAIRS`].
type Line = [Integer; 6];

const PAIRS: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

pub(crate) struct Dixon {
    size: usize,
    /// The matrices of the coefficients of x, y, z and 1.
    matrices: [Vec<Rational>; 4],
    _memory: Reservation,
}

impl Dixon {
    /// For `forms` with integer coefficients and bidegree (m, n), if the `degree` of their surface is 2mn. That excludes base points.
    pub(crate) fn new<K: CharZero>(
        forms: &[Polynomial<K>],
        degree: u32,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let field = forms[0].field();
        if field.degree() > 1 || forms.len() != 4 || forms[0].ring().variables().len() != 2 {
            return Ok(None);
        }
        let [m, n] = [0, 1].map(|i| forms.iter().map(|form| form.degree_in(i)).max().unwrap_or(0) as usize);
        let size = degree as usize;
        if m.saturating_mul(n).saturating_mul(2) != size {
            return Ok(None);
        }
        let (mut net, mut words) = (vec![vec![Point::default(); n + 1]; m + 1], 1);
        for (axis, form) in forms.iter().enumerate() {
            for (exponents, coefficient) in form.terms() {
                let Ok(value) = Integer::try_from(&field.to_coordinates(coefficient)[0]) else {
                    return Ok(None);
                };
                words = words.max(value.significant_bits().div_ceil(64) as usize);
                net[exponents[0] as usize][exponents[1] as usize][axis] = value;
            }
        }
        let memory = budget.reserve::<u64>(size.saturating_mul(size).saturating_mul(4 * (3 * words + 24)))?;
        let mut matrices: [Vec<Rational>; 4] = Default::default();
        for plane in entries(&net, words, budget)? {
            matrices.iter_mut().zip(plane).for_each(|(matrix, value)| matrix.push(value.into()));
        }
        Ok(Some(Self { size, matrices, _memory: memory }))
    }

    /// Hadamard's bound where |x| = |y| = |z| = 1, which no coefficient exceeds.
    pub(crate) fn guarantee(&self) -> Guarantee {
        let entry =
            |index: usize| self.matrices.iter().map(|matrix| matrix[index].numerator_ref()).sum::<Natural>();
        let squared_row = |row: usize| {
            (0..self.size).map(|column| entry(row * self.size + column).square()).sum::<Natural>()
        };
        let squared_bound: Natural = (0..self.size).map(squared_row).product();
        Guarantee::Integers { bits: squared_bound.significant_bits().div_ceil(2).max(1) }
    }

    /// The resultant at `point`, modulo those primes for which it is the surface's equation and no power of it.
    ///
    /// Its zeros are the surface, so it is enough that it has its full degree and no multiple root on a line. Any polynomial
    /// of that degree that vanishes on the map is then a multiple of it.
    pub(crate) fn at(
        &self,
        lanes: &Lanes,
        point: &[Packed],
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Option<Packed>> {
        let (size, area) = (self.size, self.size * self.size);
        let mut pencil = lanes.reduce_all(&Rationals, &self.matrices[3]);
        pencil.resize(2 * area, Packed::ZERO);
        for (matrix, coordinate) in self.matrices.iter().zip(point) {
            budget.spend(64 * area)?;
            let matrix = lanes.reduce_all(&Rationals, matrix);
            lanes.add_scaled(&mut pencil[..area], coordinate, &matrix);
            lanes.add_scaled(&mut pencil[area..], &lanes.random(random), &matrix);
        }
        let (axis, mut factors) = (Axis::new(lanes, Packed::ZERO, size as u32, budget)?, Factors::default());
        let determinant = |node| {
            budget.spend(area.saturating_mul(size))?;
            Ok(lanes.determinant(
                MatrixPolynomial { size, layout: Layout::Full, coefficients: &pencil },
                node,
                &mut factors,
            ))
        };
        let Some(mut on_line) = lanes.divide_all(&axis.nodes.iter().map(determinant).try_vec()?) else {
            return Ok(None);
        };
        axis.interpolate(&mut on_line);
        let value = on_line[0];
        if !lanes.require_nonzero(&on_line[size]) {
            return Ok(None);
        }
        let mut derivative = Univariate::new(lanes, budget).derivative(&on_line);
        let discriminant = lanes.resultant_and_gcd(&mut on_line, &mut derivative).0;
        Ok(lanes
            .require_nonzero(&lanes.mul(&discriminant.numerator, &discriminant.denominator))
            .then_some(value))
    }
}

/// The plane through P(s, t), P(s, β) and P(α, β), over (s − α)(t − β), where P has the coefficients in `net`. A row of the
/// matrix is a monomial in s and t, and a column one in α and β.
fn entries(net: &[Vec<Point>], words: usize, budget: &Budget) -> Result<Vec<Plane>> {
    let (m, n) = (net.len() - 1, net[0].len() - 1);
    let (lines, size) = (bezoutian(net, words, budget)?, 2 * m * n);
    let index = |[s, t, alpha, beta]: [usize; 4]| (s * n + t) * size + alpha * 2 * n + beta;
    let mut planes = vec![Plane::default(); size * size];
    for s in (0..2 * m).rev() {
        for (t, alpha) in (0..n).flat_map(|t| (0..m).map(move |alpha| (t, alpha))) {
            budget.spend((48 * words).saturating_mul(words).saturating_mul(n).saturating_mul(n + 1))?;
            // Synthetic division by s − α.
            if alpha > 0 && s + 1 < 2 * m {
                for beta in 0..2 * n {
                    planes[index([s, t, alpha, beta])] = planes[index([s + 1, t, alpha - 1, beta])].clone();
                }
            }
            for (beta, line) in lines[s + 1][t].iter().enumerate() {
                for (more, point) in net[alpha].iter().enumerate() {
                    add_join(&mut planes[index([s, t, alpha, beta + more])], line, point);
                }
            }
        }
    }
    Ok(planes)
}

/// The line through P(s, t) and P(s, β), over t − β, by the exponents of s, t and β.
fn bezoutian(net: &[Vec<Point>], words: usize, budget: &Budget) -> Result<Vec<Vec<Vec<Line>>>> {
    let (m, n) = (net.len() - 1, net[0].len() - 1);
    let mut lines = vec![vec![vec![Line::default(); n]; n]; 2 * m + 1];
    for (high, low) in (0..=n).flat_map(|high| (0..high).map(move |low| (high, low))) {
        for (a, b) in (0..=m).flat_map(|a| (0..=m).map(move |b| (a, b))) {
            budget.spend((12 * words).saturating_mul(words + n))?;
            let (p, q) = (&net[a][high], &net[b][low]);
            let line = PAIRS.map(|(i, j)| &p[i] * &q[j] - &p[j] * &q[i]);
            for t in low..high {
                lines[a + b][t][low + high - 1 - t]
                    .iter_mut()
                    .zip(&line)
                    .for_each(|(sum, term)| *sum += term);
            }
        }
    }
    Ok(lines)
}

/// Adds the plane through a line and a point.
fn add_join(plane: &mut Plane, [xy, xz, xw, yz, yw, zw]: &Line, [x, y, z, w]: &Point) {
    plane[0] += yz * w - yw * z + zw * y;
    plane[1] -= xz * w - xw * z + zw * x;
    plane[2] += xy * w - xw * y + yw * x;
    plane[3] -= xy * z - xz * y + yz * x;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::map;

    fn dixon(text: &str, degree: u32) -> Option<Dixon> {
        let budget = Budget::default();
        Dixon::new(&map(text).homogeneous(&budget).unwrap(), degree, &budget).unwrap()
    }

    fn value(dixon: &Dixon, point: [i64; 3]) -> Option<bool> {
        let budget = Budget::default();
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let value =
            dixon.at(&lanes, &point.map(|c| lanes.integer(c)), &mut lanes.sampler(), &budget).unwrap();
        value.map(|value| lanes.is_zero(&value))
    }

    #[test]
    fn the_resultant_vanishes_on_the_surface_alone() {
        let text = "x = u^3*v^2 + 2u + v + 1, y = u^3 + 3v^2 - u*v, z = 5u^2*v^2 + u^3*v + v^2 - u^2 + 4";
        let patch = dixon(text, 12).unwrap();
        assert_eq!(
            [[2 + 1 + 9 + 3, 1 + 27 - 3, 45 + 3 + 9 - 1 + 4], [15, 25, 61]].map(|point| value(&patch, point)),
            [Some(true), Some(false)]
        );
        assert!(dixon(text, 11).is_none());
    }

    /// A prime may make a map improper, or give it a base point.
    #[test]
    fn a_resultant_that_is_a_power_or_zero_is_refused() {
        let improper = dixon("x = u^2*v + 1, y = u^2 + 2v, z = 3u^2 - v", 4).unwrap();
        let base_point = dixon("x = u*v/(u + 2v), y = u/(u + 2v), z = (u*v + v)/(u + 2v)", 2).unwrap();
        assert_eq!([value(&improper, [1, 2, 3]), value(&base_point, [1, 2, 3])], [None, None]);
    }

    /// The resultant is ±1000⁴·(xy − 1000z), and 1000⁵ has 50 bits.
    #[test]
    fn the_bound_is_sharp() {
        let saddle = dixon("x = 1000u, y = 1000v, z = 1000u*v", 2).unwrap();
        assert!(
            matches!(saddle.guarantee(), Guarantee::Integers { bits: 50..=51 }),
            "{:?}",
            saddle.guarantee()
        );
    }
}
