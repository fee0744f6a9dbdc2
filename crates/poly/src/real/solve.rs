//! The common real zeros of polynomials in two variables.
//!
//! After a shear that leaves one solution over each root of the resultant, a subresultant gives that
//! solution as a function of the root (González-Vega and El Kahoui, "An improved upper complexity bound
//! for the topology computation of a real algebraic plane curve").

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};

use super::isolate::roots;
use super::plane::{Region, cross_difference, plane, variable};
use super::point::{AlgebraicPoint, Quotient};
use super::root::Root;
use super::subresultant::Subresultants;
use crate::Polynomial;
use crate::gcd::gcd_of;
use crate::internal::methods::*;

/// The zeros of a system. A caller that has no use for the curve takes [`isolated_zeros`].
#[derive(Debug)]
pub struct Zeros {
    /// Square-free. It is constant if there is no curve, and zero if every equation is.
    pub curve: Polynomial,
    /// The zeros in the region that are not on the curve.
    pub points: Vec<AlgebraicPoint>,
}

/// The zeros of any system.
pub fn zeros(equations: &[Polynomial], region: Region, budget: &Budget) -> Result<Zeros> {
    let common = gcd_of(plane(), equations, budget)?;
    let cofactor = |f: &Polynomial| Ok(f.divide_exactly(&common, budget)?.normalized());
    let mut cofactors = equations.iter().filter(|f| !f.is_zero()).map(cofactor).try_vec()?;
    let mut zeros = Zeros { curve: common.square_free_part(budget)?, points: Vec::new() };
    if common.is_zero() || cofactors.iter().any(Polynomial::is_constant) {
        return Ok(zeros);
    }
    cofactors.arrange_by_key(Polynomial::total_degree);
    let first = cofactors.remove(0);
    let second = coprime_combination(&first, &cofactors, budget)?;
    for mut point in solve_pair(&first, &second, budget)? {
        // The first of the cofactors vanishes where the others and their combination do.
        if is_inside(&mut point, region, budget)?
            && point.satisfies(&cofactors[1..], budget)?
            && point.sign(&zeros.curve, budget)?.is_ne()
        {
            zeros.points.push(point);
        }
    }
    Ok(zeros)
}

/// The zeros in the region of a system that is known to have no common factor. One is an internal error.
pub fn isolated_zeros(
    equations: &[Polynomial],
    region: Region,
    budget: &Budget,
) -> Result<Vec<AlgebraicPoint>> {
    let Zeros { curve, points } = zeros(equations, region, budget)?;
    if curve.is_zero() || !curve.is_constant() {
        return Err(Error::new(ErrorKind::Internal, "a system of finitely many zeros has a curve of them"));
    }
    Ok(points)
}

/// The first of `others` plus multiples of the rest, with no factor in common with `f`. No factor divides
/// `f` and all the others, so few combinations fail.
fn coprime_combination(f: &Polynomial, others: &[Polynomial], budget: &Budget) -> Result<Polynomial> {
    let (mut combination, mut weight) = (others[0].clone(), Rational::from(0));
    while !f.gcd(&combination, budget)?.is_constant() {
        budget.check()?;
        weight += Rational::from(1);
        combination = others.iter().rev().fold(plane().zero(), |sum, g| sum.scaled(&weight).plus(g.clone()));
    }
    Ok(combination)
}

fn is_inside(point: &mut AlgebraicPoint, region: Region, budget: &Budget) -> Result<bool> {
    for edge in region.edges() {
        if point.sign(&edge, budget)?.is_lt() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Real zeros of two polynomials with no common factor, among them all in the unit square.
fn solve_pair(f: &Polynomial, g: &Polynomial, budget: &Budget) -> Result<Vec<AlgebraicPoint>> {
    if f.degree_in(1) == 0 && g.degree_in(1) == 0 {
        return Ok(Vec::new());
    }
    // Only finitely many shears fail. Symmetric systems make 1 one of them.
    let mut shear = Rational::from(0);
    loop {
        if let Some(points) = solve_sheared(f, g, &shear, budget)? {
            return Ok(points);
        }
        shear = (shear << 1u32) + Rational::from(3);
    }
}

/// The real zeros with α = (s + shear·t) / (1 + shear) in [0, 1], unless α fails to tell zeros apart.
fn solve_sheared(
    f: &Polynomial,
    g: &Polynomial,
    shear: &Rational,
    budget: &Budget,
) -> Result<Option<Vec<AlgebraicPoint>>> {
    let [alpha, t] = [0, 1].map(|axis| variable(plane(), axis));
    let first = alpha.scaled(&(shear + Rational::from(1))).minus(&t.scaled(shear));
    let sheared = |f: &Polynomial| f.substitute(&[first.clone(), t.clone()], budget);
    let chain = Subresultants::new(&sheared(f)?, &sheared(g)?, budget)?;
    let mut points = Vec::new();
    for mut root in roots(&chain.eliminant(), budget)? {
        let Some(second) = only_common_root(&chain, &mut root, budget)? else { return Ok(None) };
        points.push(AlgebraicPoint::new(root, first.clone(), second));
    }
    Ok(Some(points))
}

/// The common root in t over `root`, if there is just one.
fn only_common_root(chain: &Subresultants, root: &mut Root, budget: &Budget) -> Result<Option<Quotient>> {
    // The gcd is the lowest member that keeps its degree. Where both inputs lose theirs, none does.
    for (member, degree) in chain.degrees().enumerate().rev().filter(|&(_, degree)| degree > 0) {
        let coefficient = |power| chain.coefficient(member, power);
        if root.is_root_of(&coefficient(degree), budget)? {
            continue;
        }
        let numerator = -&coefficient(degree - 1);
        let denominator = coefficient(degree).scaled(&Rational::from(degree));
        // In a power of t − numerator/denominator, each coefficient follows from the next.
        for power in 0..degree - 1 {
            let low = coefficient(power).scaled(&Rational::from(degree - power));
            let high = coefficient(power + 1).scaled(&-Rational::from(power + 1));
            let defect = cross_difference([&low, &denominator], [&high, &numerator], budget)?;
            if !root.is_root_of(&defect, budget)? {
                return Ok(None);
            }
        }
        return Ok(Some(Quotient { numerator, denominator }));
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::real::plane::parsed;

    fn system(texts: &[&str]) -> Vec<Polynomial> {
        texts.iter().map(|text| parsed(text)).collect()
    }

    fn count(texts: &[&str], region: Region) -> usize {
        zeros(&system(texts), region, &Budget::default()).unwrap().points.len()
    }

    fn unsheared_count(f: &str, g: &str) -> Option<usize> {
        let found = solve_sheared(&parsed(f), &parsed(g), &Rational::from(0), &Budget::default());
        found.unwrap().map(|points| points.len())
    }

    #[test]
    fn a_projection_that_merges_two_zeros_is_refused() {
        let [two, one] = ["(3*t - 1)^2 - 1/2^300", "(3*t - 1)^2"];
        assert_eq!(unsheared_count(two, "2*s^2 - 1"), None);
        assert_eq!(unsheared_count(one, "2*s^2 - 1"), Some(1));
        assert_eq!(count(&[two, "2*s^2 - 1"], Region::Square), 2);
    }

    #[test]
    fn a_root_of_the_resultant_with_its_zero_at_infinity_is_refused() {
        let [f, g] = ["(2*s - 1)*t - 1", "(2*s - 1)*t - 2"];
        assert_eq!((unsheared_count(f, g), count(&[f, g], Region::Square)), (None, 0));
    }

    #[test]
    fn a_zero_of_only_some_equations_is_refused() {
        let with = |third| count(&["s - t", "2*s*t - 1", third], Region::Square);
        assert_eq!([with("4*s^2*t^2 - 1"), with("4*s^2*t^2 - 1 + 1/2^300")], [1, 0]);
        // Each two of these have a common factor.
        let pairs = ["(2*s - 1)*(2*t - 1)", "(2*s - 1)*(s - t)", "(2*t - 1)*(s - t)"];
        assert_eq!(count(&pairs, Region::Square), 1);
    }

    #[test]
    fn a_zero_just_outside_the_region_or_on_the_curve_is_refused() {
        for (edge, outside, region) in [
            ("t", "t + 1/2^300", Region::Square),
            ("t - 1", "t - 1 - 1/2^300", Region::Square),
            ("s + t - 1", "s + t - 1 - 1/2^300", Region::Triangle),
        ] {
            assert_eq!([edge, outside].map(|line| count(&["2*s^2 - 1", line], region)), [1, 0]);
        }
        assert_eq!(count(&["(s - t)*(2*s - 1)", "(s - t)*(2*t - 1)"], Region::Square), 0);
        assert_eq!(count(&["(s - t)*(2*s - 1)", "(s - t)*(3*t - 1)"], Region::Square), 1);
    }

    #[test]
    fn a_curve_of_zeros_is_not_taken_for_no_zeros() {
        for texts in [["s*(s - t)", "t*(s - t)"], ["s - t", "0"], ["0", "0"]] {
            let found = isolated_zeros(&system(&texts), Region::Square, &Budget::default());
            assert_eq!(found.unwrap_err().kind(), ErrorKind::Internal);
        }
    }
}
