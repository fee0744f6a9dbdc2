//! Irreducibility of a hypersurface, from how it meets lines modulo a prime.
//!
//! A factor of degree k meets every line in k points, so k is a sum of the degrees of irreducible
//! factors on each line. The points of an irreducible hypersurface on a general line are permuted by
//! the full symmetric group, so a few random lines leave no such k.

use luroth_arith::internal::{Lanes, Packed, Univariate};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::FactorDegrees;
use luroth_poly::internal::methods::*;

use crate::modular::interpolation::Axis;
use crate::modular::sampling::{Points, Reduced, lanes_for};

/// An irreducible hypersurface outlasts this many lines in about one case of a thousand.
pub(crate) const LINES: usize = 16;

/// Whether the lines prove that a polynomial of this degree is irreducible. `next_line` gives its
/// restrictions, and those of another degree or with a repeated root are passed over.
pub(crate) fn is_shown_by_lines(
    lanes: &Lanes,
    degree: usize,
    lines: usize,
    mut next_line: impl FnMut() -> Result<Option<Vec<Packed>>>,
    budget: &Budget,
) -> Result<bool> {
    let Some(lane) = lanes.live().next() else { return Ok(false) };
    let field = lanes.field(lane);
    let polynomials = Univariate::new(&field, budget);
    let mut degrees = FactorDegrees::new(degree);
    for _ in 0..lines {
        if degrees.proves_irreducible() {
            break;
        }
        let Some(line) = next_line()?.filter(|line| line.len() == degree + 1) else { continue };
        let f =
            polynomials.monic(polynomials.trimmed(line.iter().map(|c| lanes.unpack(c, lane)).collect()))?;
        if f.len() <= degree || polynomials.gcd(f.clone(), polynomials.derivative(&f))?.len() > 1 {
            continue;
        }
        degrees.restrict(&polynomials.distinct_degree_parts(&f)?);
    }
    Ok(degrees.proves_irreducible() && lanes.live().next() == Some(lane))
}

/// Whether `f` is proved to be irreducible. An irreducible one fails less than once in 10¹² times.
pub(crate) fn is_irreducible<K: CharZero>(f: &Polynomial<K>, budget: &Budget) -> Result<bool> {
    let lanes = lanes_for(f.field(), f, budget)?;
    let (sampled, mut random) = (Reduced::new(&lanes, f), lanes.sampler());
    let axis = Axis::new(&lanes, Packed::ZERO, f.total_degree(), budget)?;
    let next_line = || {
        let mut coordinate = |_| {
            let mut values = vec![lanes.random(&mut random); axis.nodes.len()];
            lanes.add_scaled(&mut values, &lanes.random(&mut random), &axis.nodes);
            values
        };
        let mut line =
            sampled.at(&f.ring().variables().iter().map(&mut coordinate).collect::<Points>(), budget)?;
        axis.interpolate(&mut line);
        Ok(Some(line))
    };
    is_shown_by_lines(&lanes, f.total_degree() as usize, 4 * LINES, next_line, budget)
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Arithmetic, Field, Rationals};
    use luroth_poly::Ring;

    use super::*;

    #[test]
    fn products_and_powers_are_refused() {
        let ring = Ring::rational(["x", "y", "z"]).unwrap();
        let verdict = |text: &str| is_irreducible(&ring.parse(text).unwrap(), &Budget::default()).unwrap();
        let [plane, cubic, sextic] = ["(x + 2*y - 1)", "(x^3 + y^2*z - z + 5)", "(x^6 + y^5*z - x*z^3 + 2)"];
        assert!([plane, cubic, sextic].into_iter().all(verdict));
        for (f, g) in [(plane, plane), (plane, cubic), (plane, sextic), (cubic, sextic), (sextic, sextic)] {
            assert!(!verdict(&format!("{f}*{g}")) && !verdict(&format!("{f}*({g} + 1)")));
        }
        assert!(!verdict("7"));
    }

    /// On such a line a factor loses points, so the degrees there prove nothing.
    #[test]
    fn lines_with_too_few_points_are_passed_over() {
        let budget = Budget::default();
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let field = lanes.field(0);
        let non_square =
            (2..).find(|&n| field.pow(&n, (field.characteristic() - 1) / 2) != 1).unwrap() as i64;
        let shows = |degree: usize, line: &[i64]| {
            let line = || Ok(Some(line.iter().map(|&c| lanes.integer(c)).collect()));
            is_shown_by_lines(&lanes, degree, 1, line, &budget).unwrap()
        };
        assert!(shows(2, &[-non_square, 0, 1]));
        assert!(!shows(3, &[-non_square, 0, 1]));
        assert!(!shows(3, &[-non_square, 0, 1, 0]));
        assert!(!shows(2, &[1, 2, 1]));

        // Two quadrics allow the degrees 2 + 2. A fourfold root must not pass for 1 + 3.
        let mut lines =
            [[4 * non_square * non_square, 0, -5 * non_square, 0, 1], [1, 4, 6, 4, 1]].into_iter();
        let line = || Ok(lines.next().map(|line| line.map(|c| lanes.integer(c)).to_vec()));
        assert!(!is_shown_by_lines(&lanes, 4, 2, line, &budget).unwrap());
    }

    #[test]
    fn a_prime_that_proves_unlucky_shows_nothing() {
        let budget = Budget::default();
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let mut random = lanes.sampler();
        let line = || {
            lanes.kill(0);
            Ok(Some((0..3).map(|_| lanes.random(&mut random)).collect()))
        };
        assert!(!is_shown_by_lines(&lanes, 2, LINES, line, &budget).unwrap());
    }
}
