//! Whether a curve and a patch lie in one plane, and whether the patch folds over in it.

use std::array::from_fn;
use std::cmp::Ordering;

use luroth_arith::{Budget, Integer, Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{cleared_denominators, plane, scaled_bernstein, variable};
use malachite::base::num::arithmetic::traits::{Abs, Sign};

use super::equations::normal;
use crate::shape::{BezierCurve, BezierPatch};

/// The most halvings that may be needed to show the sign of a Jacobian.
const DEEPEST: usize = 8;

/// Where the normal of a flat patch that does not fold is other than zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Regular {
    /// The patch is an open map inside, and a side may have collapsed.
    Inside,
    Everywhere,
}

/// An axis of space that is not along the plane of both shapes, if they lie in exactly one.
pub(crate) fn axis_across_plane(
    patch: &BezierPatch,
    curve: &BezierCurve,
    budget: &Budget,
) -> Result<Option<usize>> {
    // The equations of the planes through the points so far.
    let mut planes: Vec<[Rational; 4]> =
        (0..4).map(|i| from_fn(|k| Rational::from(u8::from(i == k)))).collect();
    for point in patch.points().iter().chain(curve.points().iter()) {
        budget.spend(1 << 12)?;
        let value = |plane: &[Rational; 4]| plane.iter().zip(point).map(|(a, x)| a * x).sum::<Rational>();
        if let Some(index) = planes.iter().position(|plane| value(plane) != 0u32) {
            let missing = planes.swap_remove(index);
            for plane in &mut planes {
                let share = value(plane) / value(&missing);
                plane.iter_mut().zip(&missing).for_each(|(a, b)| *a -= b * &share);
            }
        }
    }
    Ok(if let [plane] = &planes[..] { (0..3).max_by_key(|&axis| (&plane[axis]).abs()) } else { None })
}

/// For a tensor patch in a plane that `axis` is not along. `None` if it may fold.
pub(crate) fn regularity(patch: &BezierPatch, axis: usize, budget: &Budget) -> Result<Option<Regular>> {
    let jacobian = normal(&patch.homogeneous(budget)?, budget)?.swap_remove(axis);
    let middle = jacobian.evaluate(&[(); 2].map(|()| Rational::from_signeds(1, 2)), budget)?;
    if middle == 0u32 {
        return Ok(None);
    }
    positivity(&if middle > 0u32 { jacobian } else { -&jacobian }, 0, budget)
}

/// Whether a patch that is regular inside is surely so at a point of its border, which has these bounds. Its Jacobian has
/// no negative coefficient, so between the corners of a side it vanishes everywhere or nowhere.
pub(crate) fn is_regular_on_border(
    patch: &BezierPatch,
    axis: usize,
    bounds: &[[Rational; 2]; 2],
    budget: &Budget,
) -> Result<bool> {
    let jacobian = normal(&patch.homogeneous(budget)?, budget)?.swap_remove(axis);
    Ok(bounds.iter().all(|[low, high]| low == high || (*low > 0u32 && *high < 1u32))
        && jacobian.evaluate(&bounds.clone().map(|[low, _]| low), budget)? != 0u32)
}

/// With no negative coefficient, a polynomial other than zero is positive inside its cell. Only the whole square may
/// have zeros on its border.
fn positivity(f: &Polynomial, depth: usize, budget: &Budget) -> Result<Option<Regular>> {
    match least_bernstein_sign(f, budget)? {
        Ordering::Greater => return Ok(Some(Regular::Everywhere)),
        Ordering::Equal if depth == 0 => return Ok(Some(Regular::Inside)),
        _ if depth == DEEPEST => return Ok(None),
        _ => {}
    }
    for start in [0, 1] {
        let mut half: Vec<_> = (0..2).map(|axis| variable(plane(), axis)).collect();
        half[depth % 2] = half[depth % 2]
            .clone()
            .plus(plane().scalar(Rational::from(start)))
            .scaled(&Rational::from_signeds(1, 2));
        if positivity(&f.substitute(&half, budget)?, depth + 1, budget)?.is_none() {
            return Ok(None);
        }
    }
    Ok(Some(Regular::Everywhere))
}

fn least_bernstein_sign(f: &Polynomial, budget: &Budget) -> Result<Ordering> {
    let [rows, columns] = [0, 1].map(|axis| f.degree_in(axis) as usize + 1);
    let mut table = vec![vec![Integer::from(0); columns]; rows];
    for (powers, value) in f.monomials().zip(cleared_denominators(f.coefficients().iter())) {
        table[powers[0] as usize][powers[1] as usize] = value;
    }
    let table = table.into_iter().map(|row| scaled_bernstein(row, budget)).try_vec()?;
    (0..columns).try_fold(Ordering::Greater, |least, column| {
        let line = scaled_bernstein(table.iter().map(|row| row[column].clone()).collect(), budget)?;
        Ok(line.iter().map(Sign::sign).fold(least, Ordering::min))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ControlPoints, Conversion};

    fn flat(corners: [[f64; 2]; 4]) -> BezierPatch {
        BezierPatch::tensor(
            [1, 1],
            ControlPoints::new(corners.map(|[x, y]| [x, x, y]), Conversion::Exact).unwrap(),
        )
        .unwrap()
    }

    #[test]
    fn a_fold_is_refused_however_small() {
        let with_corner = |x: f64| {
            regularity(&flat([[0.0, 0.0], [0.0, 2.0], [2.0, 0.0], [x, 1.0]]), 0, &Budget::default()).unwrap()
        };
        assert_eq!(
            [1f64.next_up(), 1.0, 1f64.next_down()].map(with_corner),
            [Some(Regular::Everywhere), Some(Regular::Inside), None]
        );
        let dips = |text: &str| positivity(&plane().parse(text).unwrap(), 0, &Budget::default()).unwrap();
        assert_eq!(
            ["(3*s - 1)^2 + 1/9", "(3*s - 1)^2", "(2*s - 1)^2"].map(dips),
            [Some(Regular::Everywhere), None, None]
        );
    }

    #[test]
    fn a_singular_corner_is_refused_and_so_are_bounds_that_hold_it() {
        let patch = flat([[0.0, 0.0], [0.0, 2.0], [2.0, 0.0], [1.0, 1.0]]);
        let is_regular = |quarters: [i32; 2]| {
            let bounds = [[4, 4], quarters].map(|range| range.map(|end| Rational::from_signeds(end, 4)));
            is_regular_on_border(&patch, 0, &bounds, &Budget::default()).unwrap()
        };
        assert_eq!([[0, 0], [1, 3], [3, 4], [4, 4]].map(is_regular), [true, true, false, false]);
    }

    #[test]
    fn a_curve_one_bit_off_the_plane_is_refused() {
        let axis = |y: f64| {
            let curve =
                BezierCurve::new(ControlPoints::new([[0.0; 3], [1.0, y, 5.0]], Conversion::Exact).unwrap())
                    .unwrap();
            axis_across_plane(
                &flat([[0.0, 0.0], [0.0, 2.0], [2.0, 0.0], [2.0, 2.0]]),
                &curve,
                &Budget::default(),
            )
            .unwrap()
        };
        assert!(axis(1.0).is_some_and(|axis| axis < 2) && axis(1f64.next_up()).is_none());
    }
}
