//! A curve and a patch, and the equations that relate them.

use std::sync::LazyLock;

use luroth_arith::{Budget, Rational, Result};
use luroth_param::Options;
use luroth_poly::internal::Terms;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{Region, cross_difference, plane, variable};
use luroth_poly::{Polynomial, Ring};

use crate::exact::equations::Hodograph;
use crate::shape::domain::unit;
use crate::shape::{BezierCurve, BezierPatch, Homogeneous};

/// The indices of variables in [`joint_ring`]. The patch's parameters are 0 and 1.
pub(super) const XYZ: std::ops::Range<usize> = 2..5;
pub(super) const T: usize = 5;

/// The patch's parameters, a point of space, and the curve's parameter.
pub(super) fn joint_ring() -> &'static Ring {
    static RING: LazyLock<Ring> =
        LazyLock::new(|| Ring::rational(["u", "v", "x", "y", "z", "t"]).expect("the names are valid"));
    &RING
}

/// A polynomial in the patch's parameters, in [`joint_ring`].
pub(super) fn of_patch(f: &Polynomial) -> Polynomial {
    f.relabelled(joint_ring(), &[Some(0), Some(1), None, None, None, None])
}

/// A polynomial in the curve's parameter, in [`joint_ring`].
pub(super) fn of_curve(f: &Polynomial) -> Polynomial {
    f.relabelled(joint_ring(), &[None, None, None, None, None, Some(0)])
}

/// A polynomial of [`joint_ring`] without t, with a shape put for the point and its weight cleared.
pub(super) fn pulled_back(f: &Polynomial, shape: &Homogeneous, budget: &Budget) -> Result<Polynomial> {
    debug_assert_eq!(f.degree_in(T), 0);
    let degree = |monomial: &[u32]| monomial[XYZ].iter().sum::<u32>();
    let highest = f.monomials().map(degree).fold(0, u32::max);
    // The place of t takes the weight.
    let mut terms = Terms::new(joint_ring());
    for (monomial, coefficient) in f.terms() {
        terms.push(monomial[..T].iter().copied().chain([highest - degree(monomial)]), coefficient.clone());
    }
    let values: Vec<_> = (0..2).map(|axis| variable(plane(), axis)).chain(shape.parts().cloned()).collect();
    terms.finish().substitute(&values, budget)
}

/// Both shapes in lowest terms, over their unit domains.
pub(super) struct Pair<'a> {
    pub(super) patch: Homogeneous,
    pub(super) curve: Homogeneous,
    pub(super) hodograph: Hodograph,
    pub(super) region: Region,
    pub(super) patch_domain: &'a [[Rational; 2]; 2],
    pub(super) curve_domain: &'a [Rational; 2],
    pub(super) budget: &'a Budget,
}

impl<'a> Pair<'a> {
    pub(super) fn new(patch: &'a BezierPatch, curve: &'a BezierCurve, budget: &'a Budget) -> Result<Self> {
        debug_assert!(!curve.is_point());
        let reduced = curve.homogeneous(budget)?.in_lowest_terms(budget)?;
        Ok(Self {
            patch: patch.homogeneous(budget)?.in_lowest_terms(budget)?,
            hodograph: Hodograph::new(&reduced, budget)?,
            curve: reduced,
            region: patch.region(),
            patch_domain: patch.domain(),
            curve_domain: curve.domain(),
            budget,
        })
    }

    /// The curve's implicit equations on the patch.
    pub(super) fn variety_on_patch(&self) -> Result<Vec<Polynomial>> {
        let map = self.curve.parametrization(&["t"], &[unit()], self.budget)?;
        let ideal = map.implicit_ideal_with(&Options::default().budget(self.budget.clone()))?;
        let on_patch = |f: &Polynomial| {
            let f = f.relabelled(joint_ring(), &[None, None, Some(0), Some(1), Some(2), None]);
            pulled_back(&f, &self.patch, self.budget)
        };
        ideal.generators().iter().map(on_patch).collect()
    }

    /// "The patch and the curve agree" in [`joint_ring`], for each coordinate that varies along the curve.
    ///
    /// The curve's coordinate is put in lowest terms by itself. At a root that its numerator shares with
    /// the weight, the equation would hold for every (u, v).
    pub(super) fn agreements(&self) -> Result<Vec<Polynomial>> {
        let (budget, mut equations) = (self.budget, Vec::new());
        for axis in (0..3).filter(|&axis| !self.hodograph.tangent[axis].is_zero()) {
            let common = self.curve.numerators[axis].gcd(&self.curve.weight, budget)?;
            let reduced = |f: &Polynomial| f.divide_exactly(&common, budget).map(|f| of_curve(&f));
            let (top, bottom) = (reduced(&self.curve.numerators[axis])?, reduced(&self.curve.weight)?);
            let [numerator, weight] = [&self.patch.numerators[axis], &self.patch.weight].map(of_patch);
            equations.push(cross_difference([&numerator, &bottom], [&top, &weight], budget)?);
        }
        debug_assert!(!equations.is_empty());
        Ok(equations)
    }

    /// Equations in (u, v) that hold where the patch is at the curve's point for a root of `f`. They leave
    /// each varying coordinate finitely many values, so they hold along no component of the pullback.
    pub(super) fn preimage_of_roots(&self, f: &Polynomial) -> Result<Vec<Polynomial>> {
        let f = of_curve(f);
        let eliminate = |equation: &Polynomial| {
            Ok(equation.resultant(&f, T, self.budget)?.relabelled(plane(), &[Some(0), Some(1)]))
        };
        self.agreements()?.iter().map(eliminate).collect()
    }
}
