//! Polynomials in the coordinates of a net, as functions of its parameters, with proved error bounds.
//!
//! A function of *order* k is a quotient N/Wᵏ, where W is the net's weight. In the Bernstein basis without
//! its binomials a product is a convolution, and as W has positive coefficients, the function's values lie
//! among the quotients of the coefficients of N and Wᵏ. A rounding error in a coefficient of N is a small
//! multiple of that of Wᵏ, so one number bounds them all, whatever the weights.

use std::array::from_fn;

use luroth_arith::internal::methods::*;
use luroth_arith::{Budget, Error, ErrorKind, Result};

use super::interval::{Interval, IntervalVector};
use super::net::{Net, binomials};
use super::power_of_two_above;
use crate::shape::bernstein::{line_starts, stride};

/// Covers the rounding of an error bound itself, and the terms of second order.
const SLACK: f64 = 1.0 + 1e-6;
/// More than all that underflow can lose.
const UNDERFLOW: f64 = 1e-200;
/// Binomials of up to this degree, in both parameters together, leave room below overflow.
const HIGHEST_DEGREE: usize = 600;

/// The relative error of so many roundings in a row.
pub(crate) fn roundings(count: usize) -> f64 {
    count as f64 * (f64::EPSILON / 2.0) * SLACK
}

/// Coefficients in the basis uⁱ(1−u)ᵐ⁻ⁱ vʲ(1−v)ⁿ⁻ʲ.
#[derive(Clone, Debug)]
pub(crate) struct Scaled {
    pub(crate) degrees: [usize; 2],
    pub(crate) values: Vec<f64>,
}

/// A function on the unit square.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    order: usize,
    numerator: Scaled,
    /// Holds the quotients of the coefficients.
    quotients: Interval,
    /// The function that is meant is nowhere farther from the quotient.
    error: f64,
}

/// The functions on one net of positive weights, up to some order.
pub(crate) struct Functions<'a> {
    coordinates: [Function; 3],
    /// Wᵏ for each order.
    powers: Vec<Power>,
    budget: &'a Budget,
}

struct Power {
    coefficients: Scaled,
    reciprocals: Vec<f64>,
    /// Of each coefficient and reciprocal, relative to its size.
    error: f64,
}

impl Scaled {
    /// The homogeneous coordinates of a net, with the heaviest weight near 1. They give its points up to
    /// [`Self::displacement`].
    pub(crate) fn of(net: &Net) -> [Self; 4] {
        let [along, across] = net.degrees.map(binomials);
        let unit = 1.0 / power_of_two_above(net.weight_range()[1]);
        let factors = || along.iter().flat_map(|a| across.iter().map(move |b| a * b * unit));
        from_fn(|k| Self {
            degrees: net.degrees,
            values: net.points.iter().zip(factors()).map(|(point, factor)| point[k] * factor).collect(),
        })
    }

    /// By how much that moves a point, relative to the largest control point.
    pub(crate) fn displacement([m, n]: [usize; 2]) -> f64 {
        2.0 * roundings(2 * (m + n) + 2)
    }

    /// Each coefficient is a sum of at most as many products as the shorter factor has terms.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let degrees = from_fn(|axis| self.degrees[axis] + other.degrees[axis]);
        let (own_columns, other_columns, columns) =
            (self.degrees[1] + 1, other.degrees[1] + 1, degrees[1] + 1);
        // With its rows padded to the product's, the second factor is added in one long run.
        let mut padded = vec![0.0; other.degrees[0] * columns + other_columns];
        for (target, row) in padded.chunks_mut(columns).zip(other.values.chunks(other_columns)) {
            target[..other_columns].copy_from_slice(row);
        }
        let mut values = vec![0.0; (degrees[0] + 1) * columns];
        for (i, row) in self.values.chunks(own_columns).enumerate() {
            for (j, &factor) in row.iter().enumerate() {
                values[i * columns + j..]
                    .iter_mut()
                    .zip(&padded)
                    .for_each(|(sum, value)| *sum += factor * value);
            }
        }
        Self { degrees, values }
    }
}

impl Function {
    /// Holds all its values.
    pub(crate) fn range(&self) -> Interval {
        self.quotients.widened(self.error)
    }

    fn size(&self) -> f64 {
        self.quotients.magnitude()
    }
}

impl<'a> Functions<'a> {
    pub(crate) fn new(net: &Net, highest_order: usize, budget: &'a Budget) -> Result<Self> {
        debug_assert!(net.has_positive_weights() && highest_order > 0);
        if highest_order * (net.degrees[0] + net.degrees[1]) > HIGHEST_DEGREE {
            return Err(Error::new(
                ErrorKind::TooLarge,
                "the degrees are too high for a bound in floating point",
            ));
        }
        let [x, y, z, weight] = Scaled::of(net);
        let mut powers = vec![Power::new(Scaled { degrees: [0; 2], values: vec![1.0] }, 0)];
        for order in 1..=highest_order {
            let lower = &powers[order - 1].coefficients;
            budget.spend(lower.values.len() * weight.values.len())?;
            powers.push(Power::new(weight.times(lower), (order - 1) * weight.values.len()));
        }
        let coordinates = [x, y, z].map(|numerator| {
            let mut coordinate = powers[1].over(1, numerator, 0.0);
            coordinate.error += Scaled::displacement(net.degrees) * coordinate.size();
            coordinate
        });
        Ok(Self { coordinates, powers, budget })
    }

    /// The constant 1, with this order.
    pub(crate) fn one(&self, order: usize) -> Function {
        self.combination(order, [], Interval::ONE)
    }

    /// `slope`·point + `constant`, which has order 1.
    pub(crate) fn affine(&self, slope: IntervalVector, constant: Interval) -> Function {
        self.combination(1, slope.into_iter().zip(&self.coordinates), constant)
    }

    /// One coordinate times `factor`, plus `constant`.
    pub(crate) fn coordinate(&self, axis: usize, factor: Interval, constant: Interval) -> Function {
        self.combination(1, [(factor, &self.coordinates[axis])], constant)
    }

    /// A constant plus multiples of functions, which all have this order.
    pub(crate) fn combination<'f>(
        &self,
        order: usize,
        terms: impl IntoIterator<Item = (Interval, &'f Function)>,
        constant: Interval,
    ) -> Function {
        let power = &self.powers[order];
        let mut sum = power.coefficients.clone();
        sum.values.iter_mut().for_each(|value| *value *= constant.middle());
        let (mut size, mut error, mut count) =
            (constant.magnitude(), constant.radius() + constant.magnitude() * power.error, 1);
        for (factor, term) in terms {
            debug_assert_eq!(term.order, order);
            let middle = factor.middle();
            sum.values.iter_mut().zip(&term.numerator.values).for_each(|(sum, value)| *sum += middle * value);
            size += factor.magnitude() * term.size();
            error += factor.magnitude() * term.error + factor.radius() * term.size();
            count += 1;
        }
        power.over(order, sum, error + roundings(count) * size)
    }

    /// The sum of functions of one order, and a constant.
    pub(crate) fn sum(&self, terms: &[Function], constant: Interval) -> Function {
        self.combination(terms[0].order, terms.iter().map(|term| (Interval::ONE, term)), constant)
    }

    /// Its order is the sum of theirs.
    pub(crate) fn product(&self, a: &Function, b: &Function) -> Result<Function> {
        let (short, long) =
            if a.order <= b.order { (&a.numerator, &b.numerator) } else { (&b.numerator, &a.numerator) };
        self.budget.spend(short.values.len() * long.values.len() + 256)?;
        let rounding = roundings(short.values.len()) * a.size() * b.size();
        let error = a.size() * b.error + a.error * (b.size() + b.error) + rounding;
        Ok(self.powers[a.order + b.order].over(a.order + b.order, short.times(long), error))
    }

    pub(crate) fn square(&self, a: &Function) -> Result<Function> {
        self.product(a, a)
    }

    /// The quotients of the coefficients of `f`. They are its Bézier coefficients if W is 1, and
    /// otherwise go with the weights of Wᵏ.
    pub(crate) fn control_values(&self, f: &Function) -> ControlValues {
        let power = &self.powers[f.order];
        ControlValues {
            degrees: f.numerator.degrees,
            values: f
                .numerator
                .values
                .iter()
                .zip(&power.reciprocals)
                .map(|(value, reciprocal)| value * reciprocal)
                .collect(),
            error: (f.error + (power.error + roundings(1)) * f.size()) * SLACK,
        }
    }
}

impl Power {
    fn new(coefficients: Scaled, earlier_roundings: usize) -> Self {
        let reciprocals = coefficients.values.iter().map(|value| 1.0 / value).collect();
        Self { coefficients, reciprocals, error: roundings(earlier_roundings + 1) }
    }

    /// The function with this numerator.
    fn over(&self, order: usize, numerator: Scaled, error: f64) -> Function {
        debug_assert_eq!(numerator.degrees, self.coefficients.degrees);
        let (mut low, mut high, mut is_finite) = (f64::INFINITY, f64::NEG_INFINITY, true);
        for (value, reciprocal) in numerator.values.iter().zip(&self.reciprocals) {
            let quotient = value * reciprocal;
            low = if quotient < low { quotient } else { low };
            high = if quotient > high { quotient } else { high };
            is_finite &= quotient.is_finite();
        }
        let margin = if is_finite { (self.error + roundings(1)) * high.max(-low) } else { f64::NAN };
        Function {
            order,
            numerator,
            quotients: Interval { low, high }.widened(margin),
            error: error * SLACK + UNDERFLOW,
        }
    }
}

/// A grid of numbers whose hull holds a function up to `error`.
pub(crate) struct ControlValues {
    pub(crate) degrees: [usize; 2],
    pub(crate) values: Vec<f64>,
    pub(crate) error: f64,
}

impl ControlValues {
    fn lines(&self, axis: usize) -> impl Iterator<Item = impl Iterator<Item = f64> + Clone> {
        let (stride, count) = (stride(self.degrees, axis), self.degrees[axis] + 1);
        line_starts(self.degrees, axis)
            .map(move |start| self.values[start..].iter().step_by(stride).take(count).copied())
    }

    /// About how far the hull overshoots the function because of its bends along `axis`.
    pub(crate) fn overshoot(&self, axis: usize) -> f64 {
        let bends = self.lines(axis).flat_map(|line| {
            line.clone()
                .zip(line.clone().skip(1))
                .zip(line.skip(2))
                .map(|((a, b), c)| (a - 2.0 * b + c).abs())
        });
        bends.fold(0.0, f64::max) * self.degrees[axis] as f64 / 8.0
    }

    /// About how much the function changes along `axis`.
    pub(crate) fn variation(&self, axis: usize) -> f64 {
        let spreads = self
            .lines(axis)
            .map(|line| line.clone().fold(f64::MIN, f64::max) - line.fold(f64::MAX, f64::min));
        spreads.fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rational;
    use luroth_arith::internal::Random;

    use super::*;
    use crate::float::testing::{exact, exact_point};

    /// The identity (x + y)² − (x − y)² = 4xy leaves nothing but rounding, which the range must cover.
    #[test]
    fn a_range_holds_the_exact_values_even_where_all_cancels() {
        let (mut random, budget) = (Random::new(1), Budget::default());
        for case in 0..200 {
            let degrees = [1 + case % 4, case % 3];
            let mut point = |_| {
                let weight = 1.5f64.powi(random.signed(4) as i32);
                from_fn(|k| if k == 3 { weight } else { weight * (7.0 + random.signed(1000) as f64 / 3e9) })
            };
            let net =
                Net { degrees, points: (0..(degrees[0] + 1) * (degrees[1] + 1)).map(&mut point).collect() };
            let functions = Functions::new(&net, 4, &budget).unwrap();
            let affine = |x: f64, y: f64, c: f64| functions.affine([x, y, 0.0].map(Into::into), c.into());
            let squares = [1.0, -1.0].map(|sign| functions.square(&affine(1.0, sign, 0.0)).unwrap());
            let product = functions.product(&affine(1.0, 0.0, 0.0), &affine(0.0, 1.0, 0.0)).unwrap();
            let terms =
                [(1.0, &squares[0]), (-1.0, &squares[1]), (-4.0, &product)].map(|(c, f)| (c.into(), f));
            let zero = functions.combination(2, terms, Interval::ZERO).range();
            assert!(zero.low <= 0.0 && 0.0 <= zero.high && zero.magnitude() < 1e-11);

            let offset = functions.combination(2, [(0.1.into(), &product)], (-4.9).into());
            let range = functions.square(&offset).unwrap().range();
            for at in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [0.3, 0.6]] {
                let [x, y, _] = exact_point(&net, at);
                let value: Rational = exact(0.1) * x * y - exact(4.9);
                assert!(exact(range.low) <= &value * &value && &value * &value <= exact(range.high));
            }
        }
    }

    #[test]
    fn a_factor_that_is_not_known_spoils_the_range() {
        let (net, budget) = (
            Net { degrees: [1, 0], points: vec![[1.0, 0.0, 0.0, 1.0], [2.0, 0.0, 0.0, 1.0]] },
            Budget::default(),
        );
        let functions = Functions::new(&net, 2, &budget).unwrap();
        let vague =
            functions.coordinate(0, Interval { low: 1.0, high: 3.0 }, Interval { low: -1.0, high: 1.0 });
        assert!(vague.range().low <= 0.0 && vague.range().high >= 7.0);
        assert!(functions.square(&vague).unwrap().range().high >= 49.0);
        assert_eq!(functions.coordinate(0, f64::NAN.into(), Interval::ZERO).range().high, f64::INFINITY);
    }
}
