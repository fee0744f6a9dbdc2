//! A Bézier shape as polynomials in the power basis.

use luroth_arith::{Budget, Integer, Rational, Result};
use luroth_param::Parametrization;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{cleared_denominators, linear_factor, plane};
use luroth_poly::internal::{Terms, gcd_of};
use luroth_poly::{Polynomial, Ring};

use super::bernstein::binomial;
use super::control::{ControlPoints, Layout};

/// Coordinates over one denominator, in the parameters (s, t) of the unit domain. A curve has only s.
#[derive(Clone, Debug)]
pub(crate) struct Homogeneous {
    pub(crate) numerators: Vec<Polynomial>,
    /// It is positive in the domain.
    pub(crate) weight: Polynomial,
}

impl Homogeneous {
    /// With integer coefficients.
    pub(super) fn new(points: &ControlPoints, layout: Layout, budget: &Budget) -> Result<Self> {
        let dimension = points.dimension();
        let mut values = cleared_denominators(points.iter().flatten());
        if values[dimension] < 0 {
            values.iter_mut().for_each(|value| *value = -&*value);
        }
        let coordinate = |axis: usize| {
            power_form(values.iter().skip(axis).step_by(dimension + 1).cloned(), layout, budget)
        };
        Ok(Self { numerators: (0..dimension).map(coordinate).try_vec()?, weight: coordinate(dimension)? })
    }

    /// The same shape without a factor that all its polynomials share.
    pub(crate) fn in_lowest_terms(self, budget: &Budget) -> Result<Self> {
        if self.weight.is_constant() {
            return Ok(self);
        }
        let common = gcd_of(plane(), self.parts(), budget)?;
        if common.is_constant() {
            return Ok(self);
        }
        // It divides the weight, so it has one sign in the domain.
        let is_negative = common.evaluate(&[Rational::from(0), Rational::from(0)], budget)? < 0u32;
        let common = if is_negative { -&common } else { common };
        self.try_map(|part| part.divide_exactly(&common, budget))
    }

    /// The numerators, and then the weight.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Polynomial> {
        self.numerators.iter().chain([&self.weight])
    }

    pub(crate) fn map(&self, change: impl Fn(&Polynomial) -> Polynomial) -> Self {
        Self { numerators: self.numerators.iter().map(&change).collect(), weight: change(&self.weight) }
    }

    fn try_map(&self, change: impl Fn(&Polynomial) -> Result<Polynomial>) -> Result<Self> {
        let numerators = self.numerators.iter().map(&change).try_vec()?;
        Ok(Self { numerators, weight: change(&self.weight)? })
    }

    /// The map in parameters with these names, which run over `domain`.
    pub(crate) fn parametrization(
        &self,
        names: &[&str],
        domain: &[[Rational; 2]],
        budget: &Budget,
    ) -> Result<Parametrization> {
        let ring = Ring::rational(names.iter().copied())?;
        let mut to_unit = vec![ring.zero(); 2];
        for (axis, [start, end]) in domain.iter().enumerate() {
            to_unit[axis] = linear_factor(&ring, axis, start).scaled(&(Rational::from(1) / (end - start)));
        }
        let Self { numerators, weight } = self.try_map(|part| part.substitute(&to_unit, budget))?;
        Parametrization::from_homogeneous(
            ["x", "y", "z"].into_iter().take(numerators.len()),
            numerators,
            weight,
        )
    }
}

/// A coefficient in the power basis is a forward difference at the first corner, times a multinomial.
fn power_form(
    mut bernstein: impl Iterator<Item = Integer>,
    layout: Layout,
    budget: &Budget,
) -> Result<Polynomial> {
    let m = layout.degrees()[0];
    let mut rows: Vec<Vec<Integer>> =
        (0..=m).map(|i| bernstein.by_ref().take(layout.row_degree(i) + 1).collect()).collect();
    for round in 1..=m {
        budget.check()?;
        for i in (round..=m).rev() {
            let (before, after) = rows.split_at_mut(i);
            after[0].iter_mut().zip(&before[i - 1]).for_each(|(value, previous)| *value -= previous);
        }
    }
    let mut terms = Terms::new(plane());
    for (i, mut row) in rows.into_iter().enumerate() {
        budget.check()?;
        let n = row.len() - 1;
        for j in 0..=n {
            let coefficient = &row[0] * Integer::from(binomial(m, i) * binomial(n, j));
            terms.push([i as u32, j as u32], coefficient.into());
            row = row.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
        }
    }
    Ok(terms.finish())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_common_factor_goes_and_the_weight_stays_positive() {
        let parse = |text: &str| plane().parse(text).unwrap();
        let lowest =
            Homogeneous { numerators: vec![parse("s*t"), parse("1 + s")], weight: parse("(1 + s)*(1 + t)") };
        let multiple = lowest.try_map(|part| part.times(&parse("3 - s - t"), &Budget::default())).unwrap();
        assert!(multiple.in_lowest_terms(&Budget::default()).unwrap().parts().eq(lowest.parts()));
    }
}
