//! Parts of a plane curve that may run through infinity, and what a window shows of them.

use luroth::{Budget, Integer, Polynomial, Rational, RationalFunction, Result};
use luroth_cad::{BezierCurve, ControlPoints, Conversion, to_f64};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{
    AlgebraicPoint, cleared_denominators, cross_difference, plane, roots, scaled_bernstein, substitute_linear,
};

use super::window::Window;

/// The curve (X/W, Y/W) for s in [0, 1]. The three have no common root and equally many coefficients, the constant first.
#[derive(Clone)]
pub(super) struct Stretch([Vec<Integer>; 3]);

impl Stretch {
    pub(super) fn new(forms: &[Vec<Rational>; 3]) -> Self {
        let mut integers = cleared_denominators(forms.iter().flatten()).into_iter();
        Self(forms.each_ref().map(|form| integers.by_ref().take(form.len()).collect()))
    }

    /// The same formulas from `start` to 1, and then on through infinity. From −1 that is all real values, and from 0 the positive ones.
    pub(super) fn continued(&self, start: i32, budget: &Budget) -> Result<Vec<Self>> {
        let inverted = Self(self.0.clone().map(|form| form.into_iter().rev().collect()));
        [self, &inverted].into_iter().map(|half| half.over([&start.into(), &1.into()], budget)).collect()
    }

    fn over(&self, [start, end]: [&Rational; 2], budget: &Budget) -> Result<Self> {
        let line = cleared_denominators([start, &(end - start), &1.into()].into_iter());
        let mut forms = self.0.clone();
        for form in &mut forms {
            *form = substitute_linear(form, [&line[0], &line[1], &line[2]], budget)?;
        }
        Ok(Self(forms))
    }

    /// `None` at a pole.
    fn at(&self, s: &Rational) -> Option<[f64; 2]> {
        let [x, y, w] = self
            .0
            .each_ref()
            .map(|form| form.iter().rev().fold(Rational::from(0), |sum, c| sum * s + Rational::from(c)));
        (w != 0).then(|| [x, y].map(|top| to_f64(&(top / &w))))
    }

    pub(super) fn samples(&self, steps: u32) -> impl Iterator<Item = [f64; 2]> {
        (0..=steps).filter_map(move |step| self.at(&Rational::from_unsigneds(step, steps)))
    }

    fn polynomial(&self, index: usize) -> Polynomial {
        Polynomial::from_dense(plane(), 0, self.0[index].iter().map(Rational::from))
    }

    pub(super) fn is_bounded(&self, budget: &Budget) -> Result<bool> {
        Ok(roots(&self.polynomial(2), budget)?.is_empty())
    }

    /// Its points at which a·x + b·y stands still, for each [a, b] of the `normals`.
    pub(super) fn turning_points(&self, normals: [[i32; 2]; 2], budget: &Budget) -> Result<Vec<[f64; 2]>> {
        let (mut points, [x, y, w]) = (Vec::new(), [0, 1, 2].map(|index| self.polynomial(index)));
        for top in normals.map(|[a, b]| x.scaled(&a.into()).plus(y.scaled(&b.into()))) {
            let slope = cross_difference([&top.derivative(0), &w], [&top, &w.derivative(0)], budget)?;
            // In lowest terms it does not vanish at a multiple pole.
            let slope = RationalFunction::new(slope, w.times(&w, budget)?, budget)?;
            points.extend(close_to_roots(slope.numerator(), budget)?.iter().filter_map(|s| self.at(s)));
        }
        Ok(points)
    }

    /// Its parts in the window, which are cut exactly, so that no pole is among them.
    pub(super) fn clipped(&self, window: Window, budget: &Budget) -> Result<Vec<BezierCurve>> {
        let mut cuts = vec![Rational::from(0), Rational::from(1)];
        for (axis, side) in
            window.ranges().into_iter().enumerate().flat_map(|(axis, range)| range.map(|side| (axis, side)))
        {
            let to_side =
                self.polynomial(axis).minus(&self.polynomial(2).scaled(&Conversion::Exact.apply(side)?));
            cuts.extend(close_to_roots(&to_side, budget)?);
        }
        cuts.sort_unstable();
        cuts.dedup();
        let is_inside = |ends: &&[Rational]| {
            self.at(&((&ends[0] + &ends[1]) >> 1u32)).is_some_and(|point| window.contains(point))
        };
        cuts.windows(2)
            .filter(is_inside)
            .map(|ends| self.over([&ends[0], &ends[1]], budget)?.bezier(budget))
            .collect()
    }

    fn bezier(self, budget: &Budget) -> Result<BezierCurve> {
        let forms = self.0.into_iter().map(|form| scaled_bernstein(form, budget)).try_vec()?;
        let (degree, mut binomial) = (forms[0].len() - 1, Rational::from(1));
        let mut points: Vec<Vec<Rational>> = Vec::new();
        for k in 0..=degree {
            points.push(forms.iter().map(|form| Rational::from(&form[k]) / &binomial).collect());
            binomial *= Rational::from_unsigneds(degree - k, k + 1);
        }
        // Only the ratios count, and floats must hold the weights.
        let first_weight = points[0][2].clone();
        if first_weight != 0 {
            points.iter_mut().flatten().for_each(|value| *value /= &first_weight);
        }
        BezierCurve::new(ControlPoints::from_rationals(points)?)
    }
}

/// Within 2⁻⁸⁰ of each root in [0, 1]. The zero polynomial counts as having none.
fn close_to_roots(f: &Polynomial, budget: &Budget) -> Result<Vec<Rational>> {
    let refined =
        |root| AlgebraicPoint::on_line(0, root, &0.into()).coordinates(budget).map(|[[low, _], _]| low);
    if f.is_zero() { Ok(Vec::new()) } else { roots(f, budget)?.into_iter().map(refined).collect() }
}
