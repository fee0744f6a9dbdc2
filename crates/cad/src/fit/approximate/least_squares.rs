//! A polynomial that nearly vanishes on sample points, and has a gradient there.
//!
//! Least squares on the values alone would favour a polynomial whose gradient vanishes too. So the slope along
//! each normal is also pulled toward 1, and the higher coefficients toward 0, each so gently that it costs only
//! a part of the tolerance. That is a linear problem. It keeps false sheets away as Taubin's normalization does,
//! and it settles the sign.

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Result};

use crate::fit::bound::equation::{LEAST_SLOPE, NEIGHBOURHOOD};
use crate::fit::equation::{Exponents, FloatEquation, Polynomial, Powers};
use crate::fit::samples::Sample;
use crate::float::bounds::Bounds;
use crate::float::enclosure::Enclosure;
use crate::float::linear::{LeastSquares, centred_axes};
use crate::float::power_of_two_above;
use crate::float::vector::{Vector, dot, norm, scale, sub};

/// A fit that keeps the samples within this share of the tolerance leaves the proof enough room.
const GOAL: f64 = 0.85;
/// What a slope that is off by 1 weighs, in tolerances.
const SLOPE_WEIGHT: f64 = 0.15;
/// A fit whose mean distance is past this many tolerances is not worth reweighting.
const HOPELESS: f64 = 1.0;
const MOST_REWEIGHTINGS: usize = 10;

/// Samples of a piece in its own variables, in which it has a size near 1.
pub(super) struct Cloud {
    /// The origin and the scale of the variables in the world.
    origin: Vector,
    scale: f64,
    /// The same in the shape's frame.
    local_origin: Vector,
    local_scale: f64,
    dimension: usize,
    tolerance: f64,
    /// Their directions are normals.
    samples: Vec<Sample>,
}

impl Cloud {
    /// The samples and the tolerance are in the frame of `enclosure`.
    pub(super) fn new(samples: Vec<Sample>, enclosure: &Enclosure, tolerance: f64) -> Self {
        let (frame, dimension) = (enclosure.frame, enclosure.kind.axes() + 1);
        let bounds = Bounds::around(samples.iter().map(|sample| sample.point));
        let origin = frame.to_world(std::array::from_fn(|k| bounds.low[k].midpoint(bounds.high[k])));
        let local_scale = power_of_two_above((0.5 * norm(bounds.diagonal())).max(tolerance.min(1.0)));
        let mut cloud = Self {
            origin,
            scale: local_scale * frame.unit,
            local_origin: frame.to_local(origin),
            local_scale,
            dimension,
            tolerance: tolerance / local_scale,
            samples: Vec::with_capacity(samples.len()),
        };
        cloud.extend(samples.into_iter());
        cloud
    }

    pub(super) fn extend(&mut self, samples: impl Iterator<Item = Sample>) {
        self.samples.extend(samples.map(|Sample { point, direction: direction @ [x, y, _] }| Sample {
            point: scale(sub(point, self.local_origin), 1.0 / self.local_scale),
            direction: if self.dimension == 2 { [y, -x, 0.0] } else { direction },
        }));
    }

    /// An equation of this degree that seems to be within the tolerance of the samples.
    pub(super) fn equation(&self, degree: usize, budget: &Budget) -> Result<Option<FloatEquation>> {
        let (problem, count) = (Problem::new(self, degree), self.samples.len());
        let (mut emphases, mut slopes) = (vec![1.0; count], vec![1.0; count]);
        for _ in 0..MOST_REWEIGHTINGS {
            let mut polynomial = problem.solve(
                emphases.iter().zip(&slopes).map(|(emphasis, slope): (&f64, _)| emphasis.sqrt() / slope),
                budget,
            )?;
            let values: Vec<_> =
                self.samples.iter().map(|sample| polynomial.value_and_gradient(sample.point)).collect();
            let mean_slope = values.iter().map(|&(_, gradient)| norm(gradient)).sum::<f64>() / count as f64;
            slopes = values.iter().map(|&(_, gradient)| (norm(gradient) / mean_slope).max(0.02)).collect();
            let distances: Vec<f64> = values
                .iter()
                .map(|&(value, gradient)| value.abs() / norm(gradient) / self.tolerance)
                .collect();

            let is_near = |sample: &Sample| {
                polynomial.distance_estimate(
                    sample.point,
                    NEIGHBOURHOOD * self.tolerance,
                    LEAST_SLOPE * mean_slope,
                ) <= self.tolerance
            };
            if distances.iter().all(|&distance| distance <= GOAL) && self.samples.iter().all(is_near) {
                polynomial.terms.iter_mut().for_each(|(_, c)| *c *= self.scale / mean_slope);
                polynomial.terms.retain(|&(_, c)| c != 0.0);
                return Ok(Some(FloatEquation::new(self.origin, self.scale, polynomial)));
            }
            let squares = values.iter().zip(&emphases).map(|((value, _), emphasis)| emphasis * value * value);
            let mean = (squares.sum::<f64>() / count as f64).sqrt() / mean_slope / self.tolerance;
            if mean.is_nan() || mean > HOPELESS {
                break;
            }
            // Lawson: weights that grow with the distances lead to the least maximum.
            emphases
                .iter_mut()
                .zip(distances)
                .for_each(|(emphasis, distance)| *emphasis *= distance.clamp(0.1, 4.0));
            let share = count as f64 / emphases.iter().sum::<f64>();
            emphases.iter_mut().for_each(|emphasis| *emphasis *= share);
        }
        Ok(None)
    }

    /// A guess at the pieces of this degree that a surface will take, from the order at which errors fall.
    pub(super) fn pieces_needed(&self, degree: usize, budget: &Budget) -> Result<f64> {
        let problem = Problem::new(self, degree);
        let polynomial = problem.solve(std::iter::repeat(1.0), budget)?;
        let distance = |sample: &Sample| {
            let (value, gradient) = polynomial.value_and_gradient(sample.point);
            (value.abs() / norm(gradient)).min(1.0)
        };
        let mean = self.samples.iter().map(distance).sum::<f64>() / self.samples.len() as f64;
        // A series in two parameters has k(k+1)/2 terms below the order k, and each takes one coefficient.
        let order = (2.0 * problem.monomials.len() as f64).sqrt() - 0.5;
        Ok((mean / self.tolerance).powf(2.0 / order))
    }

    /// The normal of the plane or line that is nearest to the samples, on the side of most of their normals.
    fn flat_normal(&self) -> Vector {
        let (_, [thinnest, _, [x, y, _]]) = centred_axes(self.samples.iter().map(|sample| sample.point));
        let normal =
            if self.dimension == 3 { thinnest } else { [y + f64::from(x == 0.0 && y == 0.0), -x, 0.0] };
        scale(normal, 1f64.copysign(self.samples.iter().map(|sample| dot(sample.direction, normal)).sum()))
    }
}

/// The rows of the fit of one degree.
struct Problem<'a> {
    cloud: &'a Cloud,
    monomials: Vec<Exponents>,
    /// For each sample, the values of the monomials.
    values: Vec<f64>,
    /// For some samples, their slopes along the normal.
    slopes: Vec<f64>,
}

impl<'a> Problem<'a> {
    fn new(cloud: &'a Cloud, degree: usize) -> Self {
        let (degree, highest_in_z) = (degree as u32, if cloud.dimension == 3 { degree as u32 } else { 0 });
        let of_degree = |total: u32| {
            (0..=total.min(highest_in_z))
                .flat_map(move |z| (0..=total - z).map(move |y| [total - z - y, y, z]))
        };
        let monomials: Vec<Exponents> = (0..=degree).rev().flat_map(of_degree).collect();

        // A fold has normals that cancel, and a shape that has collapsed has none.
        let flat_normal =
            (degree == 1 || !cloud.samples.iter().any(Sample::has_direction)).then(|| cloud.flat_normal());
        let (mut values, mut slopes) =
            (Vec::with_capacity(monomials.len() * cloud.samples.len()), Vec::new());
        for (index, sample) in cloud.samples.iter().enumerate() {
            let powers = Powers::new(sample.point);
            values.extend(monomials.iter().map(|&exponents| powers.monomial(exponents).0));
            if index % 2 == 0 && (flat_normal.is_some() || sample.has_direction()) {
                let normal = flat_normal.unwrap_or(sample.direction);
                slopes.extend(monomials.iter().map(|&exponents| dot(powers.monomial(exponents).1, normal)));
            }
        }
        Self { cloud, monomials, values, slopes }
    }

    /// With a weight for each sample's value.
    fn solve(&self, weights: impl Iterator<Item = f64>, budget: &Budget) -> Result<Polynomial> {
        let (count, tolerance) = (self.monomials.len(), self.cloud.tolerance.min(1.0));
        let (samples, slopes) = (self.values.len() / count, self.slopes.len() / count);
        budget.spend((samples + slopes).saturating_mul(count).saturating_mul(count))?;
        let mut problem = LeastSquares::new(count, samples + slopes);
        self.values
            .chunks(count)
            .zip(weights)
            .for_each(|(row, weight)| problem.push(weight, row.iter().copied(), 0.0));
        let slope_weight = SLOPE_WEIGHT * tolerance * (samples as f64).sqrt();
        let per_slope = slope_weight / (slopes as f64).sqrt();
        self.slopes.chunks(count).for_each(|row| problem.push(per_slope, row.iter().copied(), 1.0));
        // The gradient survives a tolerance away if the second derivatives are below one over the tolerance.
        let pull = |index: usize, _| {
            let degree = f64::from(self.monomials[index].iter().sum::<u32>());
            slope_weight * tolerance.max(1e-4) * degree * (degree - 1.0)
        };
        let unknowns = problem.damped(pull).solve().unknowns;
        let terms = self.monomials.iter().copied().zip(unknowns).collect();
        Ok(Polynomial { dimension: self.cloud.dimension, terms })
    }
}
