//! An implicit equation in a form that floating point can evaluate.

use std::cmp::Ordering;
use std::fmt;

use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Budget, Error, ErrorKind, Integer, Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{cleared_denominators, scaled_bernstein, substitute_linear};
use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::logic::traits::SignificantBits;

use crate::check::{invalid, require_dimension, require_point};
use crate::conversion::{Conversion, to_f64};
use crate::shape::bernstein::binomial;
use crate::text::joined;

/// The highest degree in one coordinate, which keeps binomials and what underflow loses in range.
const HIGHEST_DEGREE: usize = 200;
/// More than all that underflow can lose, beside the size of the basis: 2⁻⁷⁰⁰ or so.
const UNDERFLOW: f64 = 1e-210;

/// A polynomial in 2 or 3 coordinates in the tensor Bernstein basis of a box, scaled by a positive number
/// so that its largest coefficient is near 1.
///
/// The coefficients are found exactly and rounded once. The basis is positive in the box, so rounding
/// errors do not grow as they do in the power basis, and each value comes with a proved bound on them.
///
/// ```
/// use luroth::cad::BernsteinForm;
/// use std::cmp::Ordering;
///
/// let circle = luroth::Ring::rational(["x", "y"])?.parse("x^2 + y^2 - 25")?;
/// let form = BernsteinForm::new(&circle, &[[0.0, 5.0], [0.0, 5.0]], &Default::default())?;
/// assert_eq!(form.side(&[3.0, 4.0])?, Ordering::Equal);
/// assert_eq!(form.side(&[3.0, 4.0f64.next_up()])?, Ordering::Greater);
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BernsteinForm {
    equation: Polynomial,
    scale: Rational,
    bounds: Vec<[f64; 2]>,
    degrees: Vec<usize>,
    binomials: Vec<Vec<f64>>,
    coefficients: Vec<f64>,
}

/// A computed value, and a proved bound on its distance from the true one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The computed value.
    pub value: f64,
    /// The bound, which is infinite if the computation overflowed.
    pub error: f64,
}

impl BernsteinForm {
    /// The form of `equation` over a box, which has a least and a greatest value for each variable.
    ///
    /// # Errors
    /// `InvalidArgument` if the equation is zero or has not 2 or 3 variables, or unless each has a finite
    /// range that rises. `TooLarge` past degree 200 in a variable. Those of the budget.
    pub fn new(equation: &Polynomial, bounds: &[[f64; 2]], budget: &Budget) -> Result<Self> {
        with_standard_floats(|| {
            let degrees: Vec<usize> = equation.degrees().into_iter().map(|degree| degree as usize).collect();
            require_form(equation, &degrees, bounds)?;
            let count: usize = degrees.iter().map(|degree| degree + 1).product();
            let _memory = budget.reserve::<u64>(
                count.saturating_mul(equation.weight() + 2 * degrees.iter().sum::<usize>()),
            )?;

            let (mut table, integers) =
                (vec![Integer::from(0); count], cleared_denominators(equation.coefficients().iter()));
            let mut scale = Rational::from(&integers[0]) / &equation.coefficients()[0];
            for (monomial, value) in equation.monomials().zip(integers) {
                let index = monomial
                    .iter()
                    .zip(&degrees)
                    .fold(0, |index, (&e, degree)| index * (degree + 1) + e as usize);
                table[index] = value;
            }
            let mut stride = count;
            for (&degree, range) in degrees.iter().zip(bounds) {
                stride /= degree + 1;
                scale *= change_basis(&mut table, degree, stride, *range, budget)?;
            }
            let bits = table.iter().map(SignificantBits::significant_bits).fold(0, u64::max);
            let rounded =
                |value: Integer| budget.spend(1 << 8).map(|()| to_f64(&(Rational::from(value) >> bits)));
            let row = |&degree: &usize| (0..=degree).map(|k| to_f64(&binomial(degree, k).into())).collect();
            Ok(Self {
                equation: equation.clone(),
                scale: scale >> bits,
                bounds: bounds.to_vec(),
                binomials: degrees.iter().map(row).collect(),
                coefficients: table.into_iter().map(rounded).try_vec()?,
                degrees,
            })
        })
    }

    /// The exact equation.
    pub fn equation(&self) -> &Polynomial {
        &self.equation
    }

    /// The positive number by which the equation was multiplied.
    pub fn scale(&self) -> &Rational {
        &self.scale
    }

    /// The box.
    pub fn bounds(&self) -> &[[f64; 2]] {
        &self.bounds
    }

    /// The degree in each coordinate.
    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// The Bernstein coefficients, with the index for the last coordinate running fastest.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The scaled equation at `point`. The bound holds outside the box too, where it grows quickly.
    ///
    /// # Errors
    /// `InvalidArgument` unless the point has one finite coordinate for each variable.
    pub fn evaluate(&self, point: &[f64]) -> Result<Estimate> {
        with_standard_floats(|| {
            require_point(point, self.degrees.len())?;
            let bases: Vec<_> = point.iter().enumerate().map(|(axis, &x)| self.basis(axis, x)).collect();
            let [value, size] = contract(&self.coefficients, &bases);
            // For degree n a term gathers 4n + 3 roundings from its basis value and n + 2 from its sum.
            let roundings = self.degrees.iter().map(|degree| 5 * degree + 5).sum::<usize>() + 4;
            let span: f64 = bases.iter().map(|basis| basis.iter().map(|b| b.abs()).sum::<f64>()).product();
            let error = 1.001 * roundings as f64 * (f64::EPSILON / 2.0) * size + UNDERFLOW * span;
            Ok(if error.is_finite() {
                Estimate { value, error }
            } else {
                Estimate { value: 0.0, error: f64::INFINITY }
            })
        })
    }

    /// The exact sign of the equation at the binary value of `point`. Floating point decides it unless the
    /// point is within rounding of the surface.
    ///
    /// # Errors
    /// As for [`evaluate`](Self::evaluate).
    pub fn side(&self, point: &[f64]) -> Result<Ordering> {
        self.side_with(point, &Budget::default())
    }

    /// [`side`](Self::side) within a budget.
    ///
    /// # Errors
    /// Those of `side` and of the budget.
    pub fn side_with(&self, point: &[f64], budget: &Budget) -> Result<Ordering> {
        with_standard_floats(|| {
            let Estimate { value, error } = self.evaluate(point)?;
            if value.abs() > error {
                return Ok(value.total_cmp(&0.0));
            }
            let exact = point.iter().map(|&x| Conversion::Exact.apply(x)).try_vec()?;
            Ok(self.equation.evaluate(&exact, budget)?.sign())
        })
    }

    /// Each value is a product of numbers with small relative errors.
    fn basis(&self, axis: usize, x: f64) -> Vec<f64> {
        let [low, high] = self.bounds[axis];
        let (rise, fall) = ((x - low) / (high - low), (high - x) / (high - low));
        let mut basis = self.binomials[axis].clone();
        let raise = |power: f64, value: &mut f64, factor: f64| {
            *value *= power;
            power * factor
        };
        basis.iter_mut().fold(1.0, |power, value| raise(power, value, rise));
        basis.iter_mut().rev().fold(1.0, |power, value| raise(power, value, fall));
        basis
    }
}

fn require_form(equation: &Polynomial, degrees: &[usize], bounds: &[[f64; 2]]) -> Result<()> {
    if equation.is_zero() || !(2..=3).contains(&degrees.len()) {
        return Err(invalid("a Bernstein form needs a nonzero polynomial in 2 or 3 variables"));
    }
    require_dimension(bounds.len(), degrees.len(), "the box")?;
    if let Some([low, high]) = bounds.iter().find(|[low, high]| !(high - low).is_normal() || low > high) {
        return Err(invalid(format!(
            "the box has a side from {low} to {high}, which is not a finite, rising range"
        )));
    }
    if let Some(degree) = degrees.iter().find(|&&degree| degree > HIGHEST_DEGREE) {
        let message =
            format!("the degree is {degree}, and the limit for a Bernstein form is {HIGHEST_DEGREE}");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(())
}

/// The sum of the coefficients times their basis values, and the sum of the sizes of those terms.
fn contract(coefficients: &[f64], bases: &[Vec<f64>]) -> [f64; 2] {
    let add = |[value, size]: [f64; 2], ([part, part_size], b): ([f64; 2], &f64)| {
        [value + part * b, size + part_size * b.abs()]
    };
    if let [basis] = bases {
        return coefficients.iter().map(|&c| [c, c.abs()]).zip(basis).fold([0.0; 2], add);
    }
    let blocks = coefficients.chunks(coefficients.len() / bases[0].len());
    blocks.map(|block| contract(block, &bases[1..])).zip(&bases[0]).fold([0.0; 2], add)
}

/// Takes each line of the table from powers to the Bernstein basis of a range, times the factor returned.
fn change_basis(
    table: &mut [Integer],
    degree: usize,
    stride: usize,
    range: [f64; 2],
    budget: &Budget,
) -> Result<Rational> {
    let (low, high) = (Conversion::Exact.apply(range[0])?, Conversion::Exact.apply(range[1])?);
    let line_map = cleared_denominators([&low, &(high - &low), &Rational::from(1)].into_iter());
    let inverses: Vec<_> =
        (0..=degree).map(|k| Rational::from_naturals(1u32.into(), binomial(degree, k))).collect();
    let shares = cleared_denominators(inverses.iter());
    for block in table.chunks_mut(stride * (degree + 1)) {
        for start in 0..stride {
            let line: Vec<_> = block[start..].iter_mut().step_by(stride).map(std::mem::take).collect();
            if line.iter().all(|value| *value == 0) {
                continue;
            }
            let line = substitute_linear(&line, [&line_map[0], &line_map[1], &line_map[2]], budget)?;
            let values = scaled_bernstein(line, budget)?.into_iter().zip(&shares);
            block[start..]
                .iter_mut()
                .step_by(stride)
                .zip(values)
                .for_each(|(slot, (value, share))| *slot = value * share);
        }
    }
    Ok((0..degree).fold(Rational::from(&shares[0]), |factor, _| factor * Rational::from(&line_map[2])))
}

impl fmt::Display for BernsteinForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sides = joined(self.bounds.iter().map(|[low, high]| format!("[{low}, {high}]")), " × ");
        write!(f, "Bernstein form of degrees {:?} over {sides}", self.degrees)
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:e} ± {:.1e}", self.value, self.error)
    }
}
