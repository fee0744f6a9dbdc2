//! The parameters at which a curve is at an algebraic point of its variety.

use std::cmp::Ordering;

use luroth_arith::{Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::real::{ACCURACY, Interval, small_fraction, variable};

use super::pair::{T, XYZ, joint_ring, of_curve};
use super::point::{FIRST_BITS, VarietyPoint};
use super::sturm::{SturmSequence, gcd};
use crate::exact::equations::coincidence;
use crate::shape::Homogeneous;
use crate::shape::domain::unit;

/// One parameter of a point: the only root of a polynomial with low < t ≤ high, or else low = t = high.
pub(super) struct CurveParameter {
    sequence: SturmSequence,
    pub(super) bounds: [Rational; 2],
}

/// The parameters in [0, 1] at which the curve is at the point, rising.
pub(super) fn fibre(point: &mut VarietyPoint<'_>) -> Result<Vec<CurveParameter>> {
    let numerators = XYZ.map(|axis| variable(joint_ring(), axis)).collect();
    let (here, mut common) = (Homogeneous { numerators, weight: joint_ring().one() }, joint_ring().zero());
    for equation in coincidence(&point.pair.curve.map(of_curve), &here, point.pair.budget)? {
        common = gcd(point, common, equation)?;
    }
    let sequence = SturmSequence::new(point, common)?;
    let mut parameters = Vec::new();
    for bounds in isolate(point, &sequence)? {
        let mut parameter = CurveParameter { sequence: sequence.clone(), bounds };
        parameter.refine(point, ACCURACY)?;
        parameter.recognize_fraction(point)?;
        parameters.push(parameter);
    }
    Ok(parameters)
}

/// Bounds for each root in [0, 1], by bisection.
fn isolate(point: &mut VarietyPoint<'_>, sequence: &SturmSequence) -> Result<Vec<[Rational; 2]>> {
    let (mut found, mut pending, zero) = (Vec::new(), vec![unit()], Rational::from(0));
    if point.sign_with(sequence.polynomial(), &zero)?.is_eq() {
        found.push([zero.clone(), zero]);
    }
    while let Some(bounds) = pending.pop() {
        match sequence.count(point, &bounds)? {
            0 => {}
            1 => found.push(bounds),
            _ => {
                let (middle, [low, high]) = ((&bounds[0] + &bounds[1]) >> 1u32, bounds);
                pending.extend([[middle.clone(), high], [low, middle]]);
            }
        }
    }
    Ok(found)
}

impl CurveParameter {
    /// The sign of a polynomial of the joint ring, at the point and this parameter.
    pub(super) fn sign(&mut self, point: &mut VarietyPoint<'_>, f: &Polynomial) -> Result<Ordering> {
        let mut bits = FIRST_BITS;
        while self.bounds[0] != self.bounds[1] {
            let mut sides = point.enclose(bits)?;
            sides.push(Interval::new(self.bounds.each_ref(), bits));
            if let Some(sign) = Interval::evaluate(f, &sides, point.pair.budget)?.sign() {
                return Ok(sign);
            }
            // No interval shows a zero. Once that is ruled out, a fine enough one shows the sign.
            if bits == FIRST_BITS && self.is_root_of(point, f)? {
                return Ok(Ordering::Equal);
            }
            bits *= 2;
            self.refine(point, bits - 8)?;
        }
        point.sign_with(f, &self.bounds[0])
    }

    fn is_root_of(&self, point: &mut VarietyPoint<'_>, f: &Polynomial) -> Result<bool> {
        let common = gcd(point, self.sequence.polynomial().clone(), f.clone())?;
        Ok(SturmSequence::new(point, common)?.count(point, &self.bounds)? > 0)
    }

    fn recognize_fraction(&mut self, point: &mut VarietyPoint<'_>) -> Result<()> {
        // The lower bound is left out: it may be another root.
        let [low, high] = &self.bounds;
        if let Some(guess) = small_fraction(&self.bounds).filter(|guess| guess != low)
            && point.sign_with(self.sequence.polynomial(), &guess)?.is_eq()
        {
            debug_assert!(guess <= *high);
            self.bounds = [guess.clone(), guess];
        }
        Ok(())
    }

    /// Brings the bounds within 2^−`bits` of each other.
    fn refine(&mut self, point: &mut VarietyPoint<'_>, bits: u64) -> Result<()> {
        if self.sequence.polynomial().degree_in(T) == 1 {
            self.solve_linear(point, bits)?;
        }
        let width = Rational::from(1) >> bits;
        if &self.bounds[1] - &self.bounds[0] <= width {
            return Ok(());
        }
        let changes_below = self.sequence.sign_changes(point, &self.bounds[0])?;
        while &self.bounds[1] - &self.bounds[0] > width {
            let middle = (&self.bounds[0] + &self.bounds[1]) >> 1u32;
            let is_past = self.sequence.sign_changes(point, &middle)? < changes_below;
            self.bounds[usize::from(is_past)] = middle;
        }
        Ok(())
    }

    /// Narrows the bounds by one interval division, which spares most points the bisection.
    fn solve_linear(&mut self, point: &mut VarietyPoint<'_>, bits: u64) -> Result<()> {
        let (f, sides) = (self.sequence.polynomial(), point.enclose(bits + 64)?);
        let coefficient = |power| Interval::evaluate(&f.coefficient_in(T, power), &sides, point.pair.budget);
        if let Some(negated) = coefficient(0)?.over(&coefficient(1)?) {
            let ([low, high], [start, end]) = (negated.rounded(bits + 4).bounds(), self.bounds.clone());
            // The lower bound has to stay strictly below the root.
            self.bounds = [start.max(-high - (Rational::from(1) >> (bits + 4))), end.min(-low)];
            debug_assert!(self.bounds[0] <= self.bounds[1]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::Budget;
    use luroth_poly::internal::real::{AlgebraicPoint, plane, roots};

    use super::*;
    use crate::conversion::Conversion::Exact;
    use crate::exact::curve_patch::pair::Pair;
    use crate::shape::{BezierCurve, BezierPatch, ControlPoints};

    /// Calls `check` on the fibre of (x, 0, 0) on a curve along the x axis, for the root x of `equation`.
    fn with_fibre(
        xs: &[f64],
        equation: &str,
        check: impl FnOnce(&mut VarietyPoint<'_>, Vec<CurveParameter>),
    ) {
        // With weights of −1, so that a sign which clearing them flips would show.
        let corners = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]];
        let square =
            BezierPatch::tensor([1, 1], ControlPoints::weighted(corners, &[-1.0; 4], Exact).unwrap());
        let curve = BezierCurve::new(ControlPoints::new(xs.iter().map(|&x| [x, 0.0, 0.0]), Exact).unwrap());
        let (square, curve, budget) = (square.unwrap(), curve.unwrap(), Budget::default());
        let pair = Pair::new(&square, &curve, &budget).unwrap();
        let x = roots(&plane().parse(equation).unwrap(), &budget).unwrap().remove(0);
        let mut point = VarietyPoint::new(AlgebraicPoint::on_line(0, x, &Rational::from(0)), &pair);
        let found = fibre(&mut point).unwrap();
        check(&mut point, found);
    }

    #[test]
    fn parameters_that_are_nearly_real_are_refused() {
        // x = 3t(1 − t) turns back at 3/4.
        for (equation, count) in [("4*s - 3 - 1/2^300", 0), ("4*s - 3", 1), ("4*s - 3 + 1/2^301", 2)] {
            with_fibre(&[0.0, 1.5, 0.0], equation, |_, found| assert_eq!(found.len(), count, "{equation}"));
        }
    }

    /// Their remainders skip a degree, where a pseudo-division can flip the sign.
    #[test]
    fn sturm_sequences_keep_their_signs() {
        with_fibre(&[0.0, 1.0], "2*s^2 - 1", |point, _| {
            for (text, count) in
                [("t^4 + t - x", 2), ("t^4 - t - x", 2), ("t^4 + t + x", 0), ("x - t^4 - t", 2)]
            {
                let sequence = SturmSequence::new(point, joint_ring().parse(text).unwrap()).unwrap();
                assert_eq!(sequence.count(point, &[-9, 9].map(Rational::from)).unwrap(), count, "{text}");
            }
        });
    }

    #[test]
    fn a_small_fraction_beside_the_parameter_is_refused() {
        for (equation, is_exact) in [("3*s - 1", true), ("3*s - 1 - 1/2^200", false)] {
            with_fibre(&[0.0, 1.0], equation, |_, found| {
                assert_eq!(found[0].bounds[0] == found[0].bounds[1], is_exact);
            });
        }
    }

    #[test]
    fn a_lower_bound_that_is_another_root_is_refused() {
        with_fibre(&[0.0, 1.0], "2*s - 1", |point, _| {
            let f = joint_ring().parse("(t - 1/2)*(t - 1/2 - 1/2^100)").unwrap();
            let low = Rational::from_signeds(1, 2);
            let bounds = [low.clone(), &low + (Rational::from(1) >> 99u32)];
            let mut upper = CurveParameter { sequence: SturmSequence::new(point, f).unwrap(), bounds };
            upper.recognize_fraction(point).unwrap();
            assert!(upper.bounds[1] > low);
        });
    }

    #[test]
    fn a_tiny_value_or_a_zero_at_another_parameter_is_not_taken_for_zero() {
        // x = 4t(1 − t) is 1/√2 where (2t − 1)² = 1 − x.
        with_fibre(&[0.0, 2.0, 0.0], "2*s^2 - 1", |point, mut found| {
            let mut sign = |text: &str| found[0].sign(point, &joint_ring().parse(text).unwrap()).unwrap();
            assert_eq!(sign("(2*t - 1)^2 - 1 + x"), Ordering::Equal);
            assert_eq!(sign("(2*t - 1)^2 - 1 + x + 1/2^200"), Ordering::Greater);
            assert_eq!(point.sign(&joint_ring().parse("x - u - 1/2^300").unwrap()).unwrap(), Ordering::Less);
        });
        // This polynomial is tiny at the root 1/3, and zero at the root 2/3.
        with_fibre(&[0.0, 1.0], "2*s - 1", |point, _| {
            let parse = |text: &str| joint_ring().parse(text).unwrap();
            let sequence = SturmSequence::new(point, parse("(3*t - 1)*(3*t - 2)")).unwrap();
            let mut first =
                CurveParameter { sequence, bounds: [Rational::from(0), Rational::from_signeds(1, 2)] };
            assert_eq!(first.sign(point, &parse("(3*t - 2)*(3*t - 1 + 1/2^200)")).unwrap(), Ordering::Less);
        });
    }
}
