//! The distance from a net to the zeros of a polynomial, and that its gradient does not vanish nearby.
//!
//! Take one unit vector n for the whole net. If |f| ≤ v and n·∇f ≥ g on the net, and the Hessian is at most
//! H around it, then along n the slope stays above g − Ht. That gives both the zero and the gradient.

use std::array::from_fn;

use luroth_arith::{Budget, Result};
use luroth_poly::internal::methods::*;

use super::{Bound, Target, axis_to_halve, distance_to_zero};
use crate::fit::equation::{Exponents, FloatEquation, Polynomial};
use crate::float::enclosure::Frame;
use crate::float::function::{Function, Functions};
use crate::float::interval::{self, Interval, IntervalVector};
use crate::float::net::Net;
use crate::float::vector::{Vector, add_scaled};

/// The gradient is proved not to vanish this many tolerances from the nets. The excess covers their own error,
/// which may be at most a quarter of the tolerance.
pub(in crate::fit) const NEIGHBOURHOOD: f64 = 1.25;

/// On the nets the gradient is proved to be longer than this, where 1 is typical. An equation that is all but singular
/// would tell the sides apart only within the tolerance itself.
pub(in crate::fit) const LEAST_SLOPE: f64 = 1.0 / 1024.0;

/// An equation in the frame of a shape.
pub(in crate::fit) struct EquationTarget<'a> {
    polynomial: &'a Polynomial,
    /// The equation's variables are `zoom`·point + `shift`.
    zoom: Interval,
    shift: IntervalVector,
    /// In the equation's variables.
    neighbourhood: f64,
    least_slope: f64,
    /// In the frame.
    greatest_error: f64,
    /// The entries of the Hessian on and above its diagonal, each with how often it occurs.
    hessian: Vec<(f64, Vec<(Exponents, Interval)>)>,
}

impl<'a> EquationTarget<'a> {
    pub(in crate::fit) fn new(equation: &'a FloatEquation, frame: Frame, tolerance: f64) -> Self {
        let (zoom, polynomial) = (Interval::from(frame.unit) / equation.scale().into(), &equation.polynomial);
        let terms: Vec<_> = polynomial.terms.iter().map(|&(exponents, c)| (exponents, c.into())).collect();
        let pairs = (0..3).flat_map(|i| (i..3).map(move |j| (i, j)));
        Self {
            polynomial,
            zoom,
            shift: frame.enclose(equation.centre).map(|origin| -origin * zoom),
            neighbourhood: (zoom * tolerance.into() * NEIGHBOURHOOD.into()).high,
            least_slope: LEAST_SLOPE * equation.scale(),
            greatest_error: tolerance / 4.0,
            hessian: pairs
                .map(|(i, j)| (if i == j { 1.0 } else { 2.0 }, derivative(&derivative(&terms, i), j)))
                .collect(),
        }
    }

    fn variables_at(&self, point: Vector) -> Vector {
        add_scaled(self.shift.map(Interval::middle), self.zoom.middle(), point)
    }

    /// The Frobenius norm of the Hessian over a box, which is no less than any second derivative along a line.
    fn greatest_bend(&self, bounds: IntervalVector) -> f64 {
        let powers: [Vec<Interval>; 3] = bounds.map(|range| {
            let mut powers = vec![Interval::ONE, range];
            for k in 2..self.polynomial.degree().saturating_sub(1) {
                powers.push(if k % 2 == 0 { powers[k / 2].square() } else { powers[k - 1] * range });
            }
            powers
        });
        let term = |&(exponents, c): &(Exponents, Interval)| {
            (0..3)
                .filter(|&k| exponents[k] > 0)
                .fold(c, |product, k| product * powers[k][exponents[k] as usize])
        };
        let square = |(count, entry): &(f64, Vec<_>)| {
            entry.iter().map(term).fold(Interval::ZERO, |sum, term| sum + term).square() * (*count).into()
        };
        self.hessian.iter().map(square).fold(Interval::ZERO, |sum, square| sum + square).sqrt().high
    }
}

impl Target for EquationTarget<'_> {
    fn bound(&self, net: &Net, budget: &Budget) -> Result<Bound> {
        let degree = self.polynomial.degree();
        let functions = Functions::new(net, degree, budget)?;
        let variables = from_fn(|k| functions.coordinate(k, self.zoom, self.shift[k]));
        let monomials = Monomials::new(&functions, &variables, self.polynomial.dimension, degree - 1)?;

        let (_, gradient) = self.polynomial.value_and_gradient(self.variables_at(net.jet([0.5; 2]).point));
        let normal = interval::direction(gradient.map(Interval::from));
        let slope_terms = self.polynomial.terms.iter().flat_map(|&(exponents, c)| {
            (0..3).filter_map(move |k| {
                Some((lowered(exponents, k)?, normal[k] * c.into() * f64::from(exponents[k]).into()))
            })
        });
        let slope = monomials.combination(slope_terms);
        let value = monomials.substitute(self.polynomial, &variables)?;

        let bend = self.greatest_bend(variables.each_ref().map(|x| x.range().widened(self.neighbourhood)));
        let keeps_gradient = (Interval::from(bend) * self.neighbourhood.into() + self.least_slope.into())
            .high
            < slope.range().low;
        let to_zero = Interval::from(distance_to_zero(value.range().magnitude(), slope.range().low, bend));
        let distance = if keeps_gradient { (to_zero / self.zoom).high } else { f64::INFINITY };
        // The box of the Hessian shrinks only with the net's longer side.
        let axis = if keeps_gradient {
            axis_to_halve(&[functions.control_values(&value)], Some(&functions.control_values(&slope)))
        } else {
            net.longer_axis()
        };
        Ok(Bound { distance, axis })
    }

    fn estimate(&self, point: Vector) -> f64 {
        self.polynomial.distance_estimate(self.variables_at(point), self.neighbourhood, self.least_slope)
            / self.zoom.middle()
    }

    fn greatest_error(&self) -> f64 {
        self.greatest_error
    }
}

/// With one exponent lower, unless it is 0.
fn lowered(mut exponents: Exponents, variable: usize) -> Option<Exponents> {
    exponents[variable] = exponents[variable].checked_sub(1)?;
    Some(exponents)
}

fn derivative(terms: &[(Exponents, Interval)], variable: usize) -> Vec<(Exponents, Interval)> {
    let term = |&(exponents, c): &(Exponents, Interval)| {
        Some((lowered(exponents, variable)?, c * f64::from(exponents[variable]).into()))
    };
    terms.iter().filter_map(term).collect()
}

/// The monomials of at most some degree as functions on a net, all with that degree as their order.
struct Monomials<'a> {
    functions: &'a Functions<'a>,
    degree: usize,
    all: Vec<(Exponents, Function)>,
}

impl<'a> Monomials<'a> {
    fn new(
        functions: &'a Functions<'a>,
        variables: &[Function; 3],
        dimension: usize,
        degree: usize,
    ) -> Result<Self> {
        let (mut all, one) = (vec![([0; 3], functions.one(0))], functions.one(1));
        for order in 0..degree {
            let mut next = Vec::new();
            for (exponents, lower) in &all {
                next.push((*exponents, functions.product(lower, &one)?));
                // Raising none behind the first variable that occurs makes each new monomial once.
                let first = exponents.iter().position(|&exponent| exponent > 0).unwrap_or(dimension - 1);
                for variable in (0..=first).filter(|_| exponents.iter().sum::<u32>() as usize == order) {
                    let raised = from_fn(|k| exponents[k] + u32::from(k == variable));
                    next.push((raised, functions.product(lower, &variables[variable])?));
                }
            }
            all = next;
        }
        all.arrange_by_key(|(exponents, _)| *exponents);
        Ok(Self { functions, degree, all })
    }

    fn combination(&self, terms: impl Iterator<Item = (Exponents, Interval)>) -> Function {
        let mut factors = vec![None; self.all.len()];
        for (exponents, factor) in terms {
            let index = self.all.partition_point(|(other, _)| *other < exponents);
            debug_assert_eq!(self.all[index].0, exponents);
            factors[index] = Some(factors[index].map_or(factor, |sum| sum + factor));
        }
        let terms = factors
            .into_iter()
            .zip(&self.all)
            .filter_map(|(factor, (_, monomial))| Some((factor?, monomial)));
        self.functions.combination(self.degree, terms, Interval::ZERO)
    }

    /// A polynomial of one degree more. Each term is taken as its first variable times a monomial.
    fn substitute(&self, polynomial: &Polynomial, variables: &[Function; 3]) -> Result<Function> {
        let first_variable = |exponents: &Exponents| exponents.iter().position(|&exponent| exponent > 0);
        let part = |variable: usize| {
            let terms =
                polynomial.terms.iter().filter(|(exponents, _)| first_variable(exponents) == Some(variable));
            let cofactor = self.combination(
                terms.filter_map(|&(exponents, c)| Some((lowered(exponents, variable)?, c.into()))),
            );
            self.functions.product(&variables[variable], &cofactor)
        };
        let parts = (0..polynomial.dimension).map(part).try_vec()?;
        let constant =
            polynomial.terms.iter().find(|(exponents, _)| *exponents == [0; 3]).map_or(0.0, |&(_, c)| c);
        Ok(self.functions.sum(&parts, constant.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fit::bound::{Verdict, verify};
    use crate::float::enclosure::Enclosure;
    use crate::{BezierCurve, ControlPoints, Conversion};

    /// The bound for the segment from (−1, height) to (1, height).
    fn bound(terms: &[(Exponents, f64)], height: f64, tolerance: f64) -> f64 {
        let (points, budget) = (
            ControlPoints::new([[-1.0, height], [1.0, height]], Conversion::Exact).unwrap(),
            Budget::default(),
        );
        let enclosure =
            Enclosure::of_all(&[(&BezierCurve::new(points).unwrap()).into()], &budget).unwrap().remove(0);
        let equation = FloatEquation::new([0.0; 3], 1.0, Polynomial { dimension: 2, terms: terms.to_vec() });
        let target = EquationTarget::new(&equation, enclosure.frame, tolerance / enclosure.frame.unit);
        target.bound(&enclosure.span([0, 0]).net, &budget).unwrap().distance * enclosure.frame.unit
    }

    #[test]
    fn a_net_whose_rounding_fills_the_margin_is_refused() {
        let (points, budget) = (
            ControlPoints::new([[1e9, 0.0], [1e9 + 1.0, 0.0]], Conversion::Exact).unwrap(),
            Budget::default(),
        );
        let enclosure =
            Enclosure::of_all(&[(&BezierCurve::new(points).unwrap()).into()], &budget).unwrap().remove(0);
        let x_axis = FloatEquation::new(
            [1e9, 0.0, 0.0],
            1.0,
            Polynomial { dimension: 2, terms: vec![([0, 1, 0], 1.0)] },
        );
        let parts = enclosure.parts(enclosure.domain(), &budget).unwrap();
        let is_proved = |errors: f64| {
            let tolerance = errors * enclosure.error(&parts[0]);
            let target = EquationTarget::new(&x_axis, enclosure.frame, tolerance);
            matches!(verify(&enclosure, &parts, &target, tolerance, &budget), Ok(Verdict::Within(_)))
        };
        assert_eq!([3.0, 5.0].map(is_proved), [false, true]);
    }

    #[test]
    fn a_small_value_without_a_zero_nearby_is_refused() {
        let with_constant = |c: f64| [([0, 2, 0], 1.0), ([0; 3], c)];
        // y² − 10⁻⁴ vanishes at y = 0.01, and y² + 10⁻⁴ nowhere.
        assert!((0.002..0.00201).contains(&bound(&with_constant(-1e-4), 0.012, 0.005)));
        assert_eq!(bound(&with_constant(1e-4), 0.009, 0.005), f64::INFINITY);
    }

    #[test]
    fn a_gradient_that_vanishes_within_the_tolerance_is_refused() {
        // y(y − 0.02) vanishes on the segment, and its gradient 0.01 away.
        let two_sheets = [([0, 2, 0], 1.0), ([0, 1, 0], -0.02)];
        assert!(bound(&two_sheets, 0.0, 0.007) < 1e-14);
        assert_eq!(bound(&two_sheets, 0.0, 0.0101), f64::INFINITY);
        assert_eq!(bound(&[([0, 1, 0], 0.9 * LEAST_SLOPE)], 0.0, 1e-6), f64::INFINITY);
        // xy vanishes on the segment too, and its gradient in the middle.
        assert_eq!(bound(&[([1, 1, 0], 1.0)], 0.0, 1e-6), f64::INFINITY);
        // y − 400·x²y³ has a gradient that vanishes at (1, 0.029) only by its terms of higher degree.
        assert!(bound(&[([0, 1, 0], 1.0), ([2, 3, 0], -400.0)], 0.0, 0.001) < 1e-13);
        assert_eq!(bound(&[([0, 1, 0], 1.0), ([2, 3, 0], -400.0)], 0.0, 0.03), f64::INFINITY);
    }
}
