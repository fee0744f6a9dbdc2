//! Lifting factors over a finite field to one more variable at a time.
//!
//! As in Zippel's interpolation, the monomials in the finished variables are taken to stay the same.
//! Their coefficients come from as many lifts in two variables as there are such monomials, so the
//! work follows the size of the factors and not that of a dense polynomial.

use luroth_arith::internal::{Random, Univariate};
use luroth_arith::{Arithmetic, Budget, Result};

use super::series::{Dense, PowerSeries, Series};
use crate::internal::methods::*;
use crate::interpolation::{Lagrange, Sparse, monomial_at};
use crate::reduced::Reduced;

/// A polynomial, and the point at which its factors in the variable `main` are known.
pub(super) struct SparseHensel<'a, A: Arithmetic> {
    pub(super) field: &'a A,
    pub(super) f: Reduced<'a, A>,
    pub(super) main: usize,
    pub(super) anchor: &'a [A::Element],
    pub(super) budget: &'a Budget,
}

/// The step from the factors in the `finished` variables to those that also have `variable`.
struct Stage<'a, A: Arithmetic> {
    finished: &'a [usize],
    variable: usize,
    /// These stay at the anchor.
    later: &'a [usize],
    /// The finished variables run through the powers of this point.
    base: Dense<A>,
}

/// The values of some terms at the powers of a point, where each moves on by a fixed ratio.
struct Progression<A: Arithmetic> {
    values: Dense<A>,
    ratios: Dense<A>,
}

impl<A: Arithmetic> Progression<A> {
    fn advance(&mut self, field: &A) -> &[A::Element] {
        self.values.iter_mut().zip(&self.ratios).for_each(|(value, ratio)| *value = field.mul(value, ratio));
        &self.values
    }
}

impl<A: Arithmetic> SparseHensel<'_, A> {
    /// The factors that are multiples of `image_factors` at the anchor, each scaled to the leading
    /// coefficient of the whole in `main`. `None` if there are none or a point was bad; rarely, a wrong
    /// result.
    pub(super) fn run(
        &self,
        image_factors: &[Dense<A>],
        random: &mut Random,
    ) -> Result<Option<Vec<Sparse<A>>>> {
        let width = self.f.degrees.len();
        let in_main = |g: &Dense<A>| Sparse::univariate(width, self.main, g.iter().cloned().enumerate());
        let mut factors: Vec<Sparse<A>> = image_factors.iter().map(in_main).collect();
        let others: Vec<usize> = (0..width).filter(|&v| v != self.main && self.f.degrees[v] > 0).collect();
        for (index, &variable) in others.iter().enumerate() {
            let base = (0..width).map(|_| self.field.random(random)).collect();
            let stage = Stage { finished: &others[..index], variable, later: &others[index + 1..], base };
            let Some(lifted) = self.extend(&factors, &stage)? else { return Ok(None) };
            factors = lifted;
        }
        Ok(Some(factors))
    }

    fn extend(&self, factors: &[Sparse<A>], stage: &Stage<'_, A>) -> Result<Option<Vec<Sparse<A>>>> {
        let skeletons: Vec<_> = factors.iter().map(|factor| factor.skeleton(self.main)).collect();
        let longest = skeletons.iter().map(Vec::len).max().unwrap_or(0);
        let [rows, columns] = [stage.variable, self.main].map(|v| self.f.degrees[v] as usize + 1);
        let _memory = self
            .budget
            .reserve::<A::Element>(rows.saturating_mul(columns).saturating_mul(2 * longest + 2))?;
        // One more sample tests the skeletons, once there are any to doubt.
        let count = longest + usize::from(!stage.finished.is_empty());
        let Some(samples) = self.sample(factors, stage, count)? else { return Ok(None) };

        let mut extended = Vec::new();
        for (i, skeleton) in skeletons.iter().enumerate() {
            let samples: Vec<&Series<A>> = samples.iter().map(|sample| &sample[i]).collect();
            let ratios = self.ratios(skeleton, stage)?;
            let Some(factor) = self.interpolate(skeleton, &ratios, &samples, stage.variable)? else {
                return Ok(None);
            };
            extended.push(factor);
        }
        Ok(Some(extended))
    }

    /// The values of `monomials` at the base.
    fn ratios(&self, monomials: &[Vec<u32>], stage: &Stage<'_, A>) -> Result<Dense<A>> {
        let ratio = |monomial: &Vec<u32>| {
            self.budget.spend(64 * stage.finished.len())?;
            Ok(monomial_at(self.field, monomial, stage.finished, &stage.base))
        };
        monomials.iter().map(ratio).collect()
    }

    /// At each of the first `count` powers of the base, the factors in the main variable and the new one.
    fn sample(
        &self,
        factors: &[Sparse<A>],
        stage: &Stage<'_, A>,
        count: usize,
    ) -> Result<Option<Vec<Vec<Series<A>>>>> {
        let (field, f) = (self.field, &self.f);
        let mut whole =
            Progression::<A> { values: f.coefficients.clone(), ratios: vec![field.one(); f.monomials.len()] };
        stage.later.iter().for_each(|&v| f.apply(field, &mut whole.values, v, &self.anchor[v]));
        stage.finished.iter().for_each(|&v| f.apply(field, &mut whole.ratios, v, &stage.base[v]));
        let progression = |g: &Sparse<A>| {
            Ok(Progression { values: g.coefficients.clone(), ratios: self.ratios(&g.monomials, stage)? })
        };
        let mut parts: Vec<Progression<A>> = factors.iter().map(progression).try_vec()?;

        let mut samples = Vec::new();
        for _ in 0..count {
            self.budget.spend(16 * f.monomials.len())?;
            let image = self.bivariate(whole.advance(field), stage.variable);
            let at_anchor = factors
                .iter()
                .zip(&mut parts)
                .map(|(g, part)| self.univariate(&g.monomials, part.advance(field)));
            let Some(lifted) = self.lift_bivariate(image, &at_anchor.collect::<Vec<_>>(), stage.variable)?
            else {
                return Ok(None);
            };
            samples.push(lifted);
        }
        Ok(Some(samples))
    }

    /// Sums the `values` of the terms of `f` by their powers of `variable` and of the main one.
    fn bivariate(&self, values: &[A::Element], variable: usize) -> Series<A> {
        let [rows, columns] = [variable, self.main].map(|v| self.f.degrees[v] as usize + 1);
        let mut image = vec![vec![self.field.zero(); columns]; rows];
        for (value, monomial) in values.iter().zip(&self.f.monomials) {
            let sum = &mut image[monomial[variable] as usize][monomial[self.main] as usize];
            *sum = self.field.add(sum, value);
        }
        image.into_iter().map(|row| Univariate::new(self.field, self.budget).trimmed(row)).collect()
    }

    /// Sums the `values` of the terms of a factor by their powers of the main variable.
    fn univariate(&self, monomials: &[Vec<u32>], values: &[A::Element]) -> Dense<A> {
        let mut image = vec![self.field.zero(); self.f.degrees[self.main] as usize + 1];
        for (value, monomial) in values.iter().zip(monomials) {
            let sum = &mut image[monomial[self.main] as usize];
            *sum = self.field.add(sum, value);
        }
        Univariate::new(self.field, self.budget).trimmed(image)
    }

    /// The factors of `image` that are multiples of `at_anchor` where `variable` is at the anchor.
    fn lift_bivariate(
        &self,
        mut image: Series<A>,
        at_anchor: &[Dense<A>],
        variable: usize,
    ) -> Result<Option<Vec<Series<A>>>> {
        let series = PowerSeries::new(self.field, self.budget);
        series.translate(&mut image, &self.anchor[variable])?;
        // The series of a true factor has ended before the one extra coefficient.
        let Some(mut lifted) = series.lift(&image, at_anchor, image.len() + 1)? else { return Ok(None) };
        for factor in &mut lifted {
            factor.truncate(factor.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1));
            if factor.len() > image.len() {
                return Ok(None);
            }
            series.translate(factor, &self.field.neg(&self.anchor[variable]))?;
        }
        Ok(Some(lifted))
    }

    /// Solves the transposed Vandermonde system for each power of `variable` and of the main one.
    fn interpolate(
        &self,
        skeleton: &[Vec<u32>],
        ratios: &[A::Element],
        samples: &[&Series<A>],
        variable: usize,
    ) -> Result<Option<Sparse<A>>> {
        let field = self.field;
        let Some(lagrange) = Lagrange::new(field, ratios, self.budget)? else { return Ok(None) };
        // A further sample fits only if the skeleton lacks no monomial.
        let degree = samples.iter().map(|sample| sample.len()).max().unwrap_or(0);
        for k in (0..degree).filter(|_| samples.len() > ratios.len()) {
            if !self.combine(lagrange.vanishing(), samples, k)?.iter().all(|c| field.is_zero(c)) {
                return Ok(None);
            }
        }
        let mut factor = Sparse::new();
        for (index, monomial) in skeleton.iter().enumerate() {
            let Some(weights) = lagrange.sample_weights(index)? else { return Ok(None) };
            for k in 0..degree {
                let sum = self.combine(&weights, samples, k)?;
                for (j, coefficient) in sum.into_iter().enumerate().filter(|(_, c)| !field.is_zero(c)) {
                    let mut monomial = monomial.clone();
                    (monomial[self.main], monomial[variable]) = (j as u32, k as u32);
                    factor.push(monomial, coefficient);
                }
            }
        }
        Ok(Some(factor))
    }

    /// The weighted sum of the coefficients that the first samples have at the power `k`.
    fn combine(&self, weights: &[A::Element], samples: &[&Series<A>], k: usize) -> Result<Dense<A>> {
        let mut sum = Vec::new();
        for (weight, row) in weights.iter().zip(samples).filter_map(|(w, s)| Some((w, s.get(k)?))) {
            self.budget.spend(8 * row.len() + 1)?;
            sum.resize(sum.len().max(row.len()), self.field.zero());
            self.field.add_scaled(&mut sum, weight, row);
        }
        Ok(sum)
    }
}
