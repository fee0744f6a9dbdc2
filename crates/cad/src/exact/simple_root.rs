//! A root that floats have isolated, to any accuracy and on the right side of each border.
//!
//! Newton's method runs on exact values. Its steps are rounded, which costs only speed: the bounds come from the
//! exact gap between the two points, and from the [sensitivities](SimpleRoot::sensitivities) that were proved
//! with the root.

use std::array::from_fn;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Integer, Rational, Result};
use luroth_poly::internal::real::{ACCURACY, cleared_denominators, small_fraction};

use super::{curve_curve, preimage};
use crate::conversion::to_f64;
use crate::float::roots::SimpleRoot;
use crate::float::twofold::quotient;
use crate::float::vector::{Vector, dot, largest};
use crate::shape::bernstein::binomial;
use crate::shape::domain::unit;
use crate::shape::{BezierCurve, BezierPatch, ControlPoints};

/// A small fraction that is still within the bounds at this many bits is worth an exact test.
const CLOSE_LOOK: u64 = 160;
const MOST_STEPS: usize = 24;
/// More than a gap that underflows.
const LEAST_GAP: f64 = 1e-290;

/// Bounds on the share of the way through its domain, for each parameter of both shapes.
pub(crate) type Ratios = Vec<[Rational; 2]>;

#[derive(Debug)]
pub(crate) enum Settled {
    /// A ratio that is a small fraction, such as 0 or 1, is exact.
    Inside(Ratios),
    Outside,
    /// It is left for the resultants.
    Unknown,
}

/// A curve and another shape.
pub(crate) struct Refiner<'a> {
    curve: &'a BezierCurve,
    patch: Option<&'a BezierPatch>,
    nets: [IntegerNet; 2],
    budget: &'a Budget,
}

/// Homogeneous Bézier points, all times one number.
struct IntegerNet {
    degrees: [usize; 2],
    values: Vec<Integer>,
}

/// Parameters on their way to a root.
struct Iterate<'a> {
    root: &'a SimpleRoot,
    /// The rows of the inverse of the gap's Jacobian.
    inverse: [Vector; 3],
    at: Vec<Rational>,
}

impl<'a> Refiner<'a> {
    pub(crate) fn for_curves(curve: &'a BezierCurve, other: &BezierCurve, budget: &'a Budget) -> Self {
        Self {
            curve,
            patch: None,
            nets: [curve, other].map(|curve| IntegerNet::new([curve.degree(), 0], curve.points())),
            budget,
        }
    }

    pub(crate) fn for_patch(
        curve: &'a BezierCurve,
        patch: &'a BezierPatch,
        budget: &'a Budget,
    ) -> Result<Self> {
        let square =
            patch.is_triangular().then(|| ControlPoints::from_rationals(patch.grid().points)).transpose()?;
        let nets = [
            IntegerNet::new([curve.degree(), 0], curve.points()),
            IntegerNet::new(patch.degrees(), square.as_ref().unwrap_or(patch.points())),
        ];
        Ok(Self { curve, patch: Some(patch), nets, budget })
    }

    /// `inverse` has the rows of about the inverse of the Jacobian of the first point less the second.
    pub(crate) fn settle(&self, root: &SimpleRoot, inverse: [Vector; 3]) -> Result<Settled> {
        let at = root.at[..2 + usize::from(self.patch.is_some())].iter().map(|&value| exact(value)).collect();
        let mut iterate = Iterate { root, inverse, at };
        for bits in [ACCURACY + 2, CLOSE_LOOK] {
            let Some(ratios) = self.refine(&mut iterate, bits)? else { break };
            let guesses: Vec<_> = ratios.iter().map(small_fraction).collect();
            if is_outside(&ratios) || ratios[0][0] == ratios[0][1] || guesses.iter().all(Option::is_none) {
                return Ok(self.placed(ratios));
            } else if let Some(all) = guesses.iter().cloned().collect::<Option<Vec<_>>>()
                && self.gap(&all)?.is_none()
            {
                return Ok(self.placed(all.into_iter().map(|ratio| [ratio.clone(), ratio]).collect()));
            } else if bits == CLOSE_LOOK {
                return Ok(self.on_a_line(&guesses, root)?.map_or(Settled::Unknown, Settled::Inside));
            }
        }
        Ok(Settled::Unknown)
    }

    /// Bounds that are within 2^−`bits` of their middle, and that meet only if the root is known exactly.
    fn refine(&self, iterate: &mut Iterate<'_>, bits: u64) -> Result<Option<Ratios>> {
        let Iterate { root, inverse, at } = iterate;
        for _ in 0..MOST_STEPS {
            if !is_in_territory(at.iter(), root) {
                break;
            }
            let gap = self.gap(at)?;
            let size = gap.map_or(0.0, |gap| 1.001 * largest(gap) + LEAST_GAP);
            let radii = root
                .sensitivities
                .map(|sensitivity| if size > 0.0 { (sensitivity * size).max(LEAST_GAP) } else { 0.0 });
            if radii.iter().all(|radius| radius * 2f64.powi(bits as i32) <= 1.0) {
                // Powers of two keep the bounds short.
                let radii = radii
                    .map(|radius| if radius > 0.0 { Rational::from(1) >> bits } else { Rational::from(0) });
                return Ok(Some(at.iter().zip(radii).map(|(x, radius)| [x - &radius, x + radius]).collect()));
            }
            at.iter_mut().zip(&*inverse).for_each(|(x, &row)| *x -= exact(dot(row, gap.unwrap_or_default())));
        }
        Ok(None)
    }

    /// The first point less the second, each coordinate within a few roundings; `None` if they are equal.
    fn gap(&self, at: &[Rational]) -> Result<Option<Vector>> {
        let zero = Rational::from(0);
        let a = self.nets[0].point([&at[0], &zero], self.budget)?;
        let b = self.nets[1].point([&at[1], at.get(2).unwrap_or(&zero)], self.budget)?;
        let last = a.len() - 1;
        let weight = &a[last] * &b[last];
        let differences: [Integer; 3] =
            from_fn(|k| if k < last { &a[k] * &b[last] - &b[k] * &a[last] } else { Integer::from(0) });
        let rounded = |difference: &Integer| {
            let [size, _] = quotient(difference.unsigned_abs_ref(), weight.unsigned_abs_ref());
            if (*difference < 0) == (weight < 0) { size } else { -size }
        };
        // Just outside the domain a weight may vanish, and then no bound follows.
        let gap = if weight == 0 { [f64::INFINITY; 3] } else { differences.each_ref().map(rounded) };
        Ok((weight == 0 || differences.iter().any(|difference| *difference != 0)).then_some(gap))
    }

    /// For bounds that hold no small fraction but as their exact value. A triangle's are those of its square.
    fn placed(&self, mut ratios: Ratios) -> Settled {
        if is_outside(&ratios) {
            return Settled::Outside;
        } else if self.patch.is_some_and(BezierPatch::is_triangular) {
            ratios[2] = from_fn(|end| (Rational::from(1) - &ratios[1][1 - end]) * &ratios[2][end]);
            if ratios[2][0] != ratios[2][1] && small_fraction(&ratios[2]).is_some() {
                return Settled::Unknown;
            }
        }
        Settled::Inside(ratios)
    }

    /// The root, if one of its parameters has the value that is guessed. That leaves a far smaller exact problem.
    fn on_a_line(&self, guesses: &[Option<Rational>], root: &SimpleRoot) -> Result<Option<Ratios>> {
        let known = guesses.iter().enumerate().find_map(|(axis, guess)| Some((axis, guess.as_ref()?)));
        let (Some(patch), Some((axis, level))) = (self.patch.filter(|patch| !patch.is_triangular()), known)
        else {
            return Ok(None);
        };
        let curve = self.curve.clone().with_domain(unit())?;
        let others: Vec<_> = if axis == 0 {
            let places = preimage::on_patch(
                &patch.clone().with_domain([unit(), unit()])?,
                &curve.evaluate(level)?,
                self.budget,
            )?;
            places.iter().filter_map(|place| place.as_point().map(<[_]>::to_vec)).collect()
        } else {
            let found = curve_curve::intersect(&curve, &patch.isocurve(axis - 1, level)?, self.budget)?;
            found.crossings().iter().map(|crossing| crossing.parameters().to_vec()).collect()
        };
        let mut solutions = others.into_iter().map(|parameters| {
            let mut ratios: Ratios = parameters.iter().map(|parameter| parameter.bounds().clone()).collect();
            ratios.insert(axis, [level.clone(), level.clone()]);
            ratios
        });
        Ok(solutions.find(|ratios| is_in_territory(ratios.iter().map(|[low, _]| low), root)))
    }
}

/// A step that is not finite is not taken, and the iteration then fails.
fn exact(value: f64) -> Rational {
    Rational::try_from(value).unwrap_or_default()
}

fn is_outside(ratios: &Ratios) -> bool {
    ratios.iter().any(|[low, high]| *high < 0u32 || *low > 1u32)
}

fn is_in_territory<'a>(at: impl Iterator<Item = &'a Rational>, root: &SimpleRoot) -> bool {
    at.map(to_f64).zip(root.territory).all(|(value, [low, high])| low < value && value < high)
}

impl IntegerNet {
    fn new(degrees: [usize; 2], points: &ControlPoints) -> Self {
        Self { degrees, values: cleared_denominators(points.iter().flatten()) }
    }

    /// A multiple of the homogeneous point at any parameters.
    fn point(&self, at: [&Rational; 2], budget: &Budget) -> Result<Vec<Integer>> {
        budget.spend(16 * self.values.len() * (self.degrees[0] + self.degrees[1]))?;
        let row = combination(&self.values, &basis(self.degrees[0], at[0]));
        Ok(if self.degrees[1] == 0 { row } else { combination(&row, &basis(self.degrees[1], at[1])) })
    }
}

/// The sum of equally long runs of `values`, each times its share.
fn combination(values: &[Integer], shares: &[Integer]) -> Vec<Integer> {
    let length = values.len() / shares.len();
    (0..length)
        .map(|k| values[k..].iter().step_by(length).zip(shares).map(|(value, share)| value * share).sum())
        .collect()
}

/// The Bernstein polynomials at `t`, times a power of its denominator.
fn basis(degree: usize, t: &Rational) -> Vec<Integer> {
    let rise = Integer::from_sign_and_abs_ref(*t >= 0u32, t.numerator_ref());
    let fall = Integer::from(t.denominator_ref()) - &rise;
    let powers = |base: &Integer| {
        std::iter::successors(Some(Integer::from(1)), |power| Some(power * base))
            .take(degree + 1)
            .collect::<Vec<_>>()
    };
    let (rises, falls) = (powers(&rise), powers(&fall));
    (0..=degree).map(|k| &rises[k] * &falls[degree - k] * Integer::from(binomial(degree, k))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For the segments from (0, 0) to (3, 0) and from (x, −1) to (x, 2), which cross at x/3 and 1/3.
    fn settle(x: Rational, territory: [f64; 2]) -> Settled {
        let segment = |ends: [[Rational; 2]; 2]| {
            let rows = ends.into_iter().map(|[x, y]| vec![x, y, Rational::from(1)]).collect();
            BezierCurve::new(ControlPoints::from_rationals(rows).unwrap()).unwrap()
        };
        let (along, across) = (
            segment([[0, 0], [3, 0]].map(|end| end.map(Rational::from))),
            segment([-1, 2].map(|y| [x.clone(), Rational::from(y)])),
        );
        let root = SimpleRoot {
            at: [to_f64(&x) / 3.0, 1.0 / 3.0, 0.0],
            radii: [1e-15; 3],
            territory: [territory; 3],
            sensitivities: [0.34; 3],
        };
        let inverse = [[1.0 / 3.0, 0.0, 0.0], [0.0, -1.0 / 3.0, 0.0], [0.0; 3]];
        Refiner::for_curves(&along, &across, &Budget::default()).settle(&root, inverse).unwrap()
    }

    #[test]
    fn a_fraction_or_a_border_that_is_only_close_is_refused() {
        let beside = |whole: i32, sign: i32, bits: u32| {
            settle(Rational::from(whole) + (Rational::from(sign) >> bits), [-1.0, 2.0])
        };
        assert!(
            matches!(beside(3, 0, 0), Settled::Inside(ratios) if ratios[0][0] == 1u32 && ratios[1][0] == ratios[1][1])
        );
        assert!(matches!(beside(3, 1, 120), Settled::Outside));
        // Neither is a small fraction, but the second parameter is one, and two curves are left to the resultants.
        assert!(matches!(beside(3, -1, 120), Settled::Unknown));
        assert!(matches!(beside(1, 1, 400), Settled::Unknown));
    }

    #[test]
    fn a_point_outside_the_territory_is_refused() {
        assert!(matches!(settle(Rational::from(1), [0.4, 2.0]), Settled::Unknown));
    }
}
