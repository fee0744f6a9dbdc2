//! From a start to the model that is nearest to some points.

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use super::model::{Family, Model, Step};
use crate::float::linear::{LeastSquares, Solution};
use crate::float::vector::Vector;

/// A fit that keeps the points within this share of the tolerance leaves the proof enough room.
pub(super) const GOAL: f64 = 0.8;
/// One that cannot do so is still tried if it keeps them within this share.
const LIMIT: f64 = 0.98;

const MOST_STEPS: usize = 60;
const MOST_REWEIGHTINGS: usize = 30;
/// The least and the most that Levenberg and Marquardt's damping gets, beside the lengths of the columns.
const DAMPING: [f64; 2] = [1e-9, 1e2];
/// Residuals of this size are rounding.
const NOISE: f64 = 4.0 * f64::EPSILON;

/// A model of the start's family that has all `points` within `tolerance`, if one is found.
pub(super) fn within(
    start: Model,
    points: &[Vector],
    tolerance: f64,
    budget: &Budget,
) -> Result<Option<Model>> {
    let mut fit = Fit {
        model: start,
        points,
        weights: vec![1.0 / points.len() as f64; points.len()],
        tolerance,
        budget,
    };
    let mut mean = fit.least_squares(MOST_STEPS)?;
    if mean <= tolerance && fit.needs_closing() {
        fit.close_conic();
        mean = fit.least_squares(MOST_STEPS)?;
    }
    // Lawson: weights that grow with the distances lead to the least maximum, and the weighted mean stays below that.
    let (mut best, mut least_maximum) = (None, LIMIT * tolerance);
    for _ in 0..MOST_REWEIGHTINGS {
        if mean.is_nan() || mean > least_maximum {
            break;
        }
        let distances = fit.distances();
        let maximum = distances.iter().copied().fold(0.0, f64::max);
        if maximum <= least_maximum {
            (best, least_maximum) = (Some(fit.model), maximum);
        }
        if maximum <= (GOAL * tolerance).max(1.02 * mean) {
            break;
        }
        fit.weights
            .iter_mut()
            .zip(distances)
            .for_each(|(weight, distance)| *weight *= distance + 1e-3 * maximum);
        let total: f64 = fit.weights.iter().sum();
        fit.weights.iter_mut().for_each(|weight| *weight /= total);
        mean = fit.least_squares(2)?;
    }
    Ok(best)
}

struct Fit<'a> {
    model: Model,
    points: &'a [Vector],
    /// Of the squared distances. Their sum is 1.
    weights: Vec<f64>,
    tolerance: f64,
    budget: &'a Budget,
}

impl Fit<'_> {
    /// Takes damped Gauss–Newton steps, and gives the root of the weighted mean square that is left.
    fn least_squares(&mut self, most_steps: usize) -> Result<f64> {
        let (mut mean, mut damping) = (self.mean(&self.model), DAMPING[0]);
        let roots: Vec<f64> = self.weights.iter().map(|weight| weight.sqrt()).collect();
        for count in 0..most_steps {
            self.budget.spend(256 * self.points.len())?;
            let (step, predicted) = self.step(&roots, damping);
            let is_undamped = damping == DAMPING[0];
            // Far from the tolerance, a step that promises little shows that this is the wrong valley.
            let is_hopeless = count > 0 && predicted > 3.0 * self.tolerance && predicted > 0.5 * mean;
            if mean.is_nan() || mean <= NOISE || is_undamped && (predicted > 0.995 * mean || is_hopeless) {
                break;
            }
            let next = self.model.stepped(&step);
            let next_mean = self.mean(&next);
            if next_mean < mean {
                let is_stalled = next_mean > 0.999 * mean;
                (self.model, mean, damping) = (next, next_mean, (damping / 30.0).max(DAMPING[0]));
                if is_stalled {
                    break;
                }
            } else if damping < DAMPING[1] && mean > 64.0 * NOISE {
                damping = (damping * 30.0).max(1e-5);
            } else {
                break;
            }
        }
        Ok(mean)
    }

    /// The step that is best to first order, and the mean that it would leave.
    fn step(&self, roots: &[f64], damping: f64) -> (Step, f64) {
        let freedoms = self.model.family.freedoms();
        let mut problem = LeastSquares::new(freedoms.len(), 2 * self.points.len());
        self.model.for_each_residual(self.points, |index, residual| {
            problem.push(roots[index], freedoms.iter().map(|&entry| residual.slopes[entry]), -residual.value);
        });
        let Solution { unknowns, residual } = problem.damped(|_, length| damping * (length + NOISE)).solve();
        let mut step = Step::default();
        freedoms.iter().zip(unknowns).for_each(|(&entry, change)| step[entry] = change);
        (step, residual.sqrt())
    }

    fn mean(&self, model: &Model) -> f64 {
        let mut sum = 0.0;
        model.for_each_residual(self.points, |index, residual| {
            sum += self.weights[index] * residual.value * residual.value
        });
        sum.sqrt()
    }

    fn distances(&self) -> Vec<f64> {
        let mut squares = vec![0.0; self.points.len()];
        self.model.for_each_residual(self.points, |index, residual| {
            squares[index] += residual.value * residual.value
        });
        squares.into_iter().map(f64::sqrt).collect()
    }

    /// The value of a conic's last coefficient that moves the points by a small part of the tolerance.
    fn slight_closing(&self) -> f64 {
        let depth = self
            .points
            .iter()
            .map(|&point| self.model.in_frame(point)[2].abs())
            .fold(self.tolerance, f64::max);
        (0.25 * self.tolerance / (depth * depth))
            .min(self.model.curvatures[0].abs())
            .copysign(self.model.curvatures[0])
    }

    /// Whether it is a hyperbola, or so near a parabola that its centre is lost to rounding.
    fn needs_closing(&self) -> bool {
        self.model.family == Family::Ellipse && self.model.curvatures[2] / self.slight_closing() < 1.0
    }

    fn close_conic(&mut self) {
        (self.model.family, self.model.curvatures[2]) = (Family::LongEllipse, self.slight_closing());
    }
}
