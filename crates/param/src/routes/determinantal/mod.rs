//! The equation of a hypersurface as a determinant of moving planes, quadrics and higher forms.
//!
//! Take as generators the lattice points of the Newton polytope, moved a little. A square matrix of
//! syzygies among them is singular on the hypersurface, so the equation divides its determinant.
//! Without base points the determinant is the equation: for a tensor patch this is Sederberg and
//! Chen's method of moving quadrics. Base points can leave other factors, and an improper map a
//! power. Those are removed line by line, by a gcd with a second determinant and by a root.
//!
//! The proof has two halves. Every image vanishes on the map by construction, and so does the lifted
//! polynomial, as the primes outweigh its height or that of [Dixon's resultant](Dixon). And the planning prime shows that no polynomial of
//! lower degree does. Where a root was taken neither argument holds, and both are checked on the result.

mod generators;
mod inverse;
mod matrix;
mod plan;
mod presentation;
mod symmetry;

use luroth_arith::internal::{Guarantee, Lanes, Lift, Packed, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction, Ring};

pub(crate) use self::inverse::Cramer;
use self::matrix::{Matrix, common_factor};
use self::plan::Plan;
use self::presentation::Presentation;
use crate::modular::chart::{Chart, recentre};
use crate::modular::jacobian::Jacobian;
use crate::modular::syzygies::GradedModule;
use crate::proof::dixon::Dixon;
use crate::proof::equation::is_equation;
use crate::proof::heights::vanishing_on;

/// Determinants that are planned, so that their cost is known.
pub(crate) struct Determinantal<'a, K: CharZero> {
    forms: &'a [Polynomial<K>],
    /// The map's fractions, which need not be in lowest terms for the Jacobian or for vanishing.
    functions: Vec<RationalFunction<K>>,
    lift: Lift<'a, K, usize>,
    plan: Plan,
    budget: &'a Budget,
}

impl<'a, K: CharZero> Determinantal<'a, K> {
    /// For a map with independent parameters, unless it is too large.
    pub(crate) fn new(forms: &'a [Polynomial<K>], budget: &'a Budget) -> Result<Option<Self>> {
        let (numerators, denominator) = forms.split_at(forms.len() - 1);
        let functions =
            numerators.iter().map(|top| RationalFunction::from_coprime(top.clone(), denominator[0].clone()));
        let functions = functions.try_vec()?;
        let mut lift = Lift::new(forms[0].field(), seed_of(forms), budget)?;
        let lanes = lift.next_lanes()?;
        if Jacobian::modulo(&lanes, &functions, budget)?.rank() + 1 != functions.len() {
            return Ok(None);
        }
        Ok(Plan::find(&lanes, forms, budget)?.map(|plan| Self { forms, functions, lift, plan, budget }))
    }

    /// About the work of one image, in the units of a turn.
    pub(crate) fn work(&self) -> u64 {
        (4.0 * self.plan.work) as u64
    }

    /// The equation, unless it is too large.
    pub(crate) fn equation(self, ring: &Ring<K>) -> Result<Option<Polynomial<K>>> {
        let Self { forms, functions, lift, plan, budget } = self;
        let Some(chart) = Chart::new(functions.len(), plan.degree, plan.work, budget)? else {
            return Ok(None);
        };
        let is_root = plan.power > 1;
        let vanishing = if is_root { Guarantee::Probable } else { vanishing_on(forms, plan.degree) };
        let dixon =
            if vanishing.may_take_one_batch() { None } else { Dixon::new(forms, plan.degree, budget)? };
        let guarantee = dixon.as_ref().map_or(vanishing, Dixon::guarantee);
        let image = |lanes: &Lanes| {
            image(lanes, &plan, &chart, plan.supports.reduce(lanes, forms), dixon.as_ref(), budget)
        };
        let equation = chart.lift_all(lift, ring, 1, guarantee, image, budget)?.swap_remove(0).normalized();
        Ok((!is_root || is_equation(&equation, &functions, budget)?).then_some(equation))
    }
}

/// The equation modulo one batch of primes, as the plan prescribes, and on the scale of `dixon`.
fn image(
    lanes: &Lanes,
    plan: &Plan,
    chart: &Chart,
    mut forms: Vec<Vec<Packed>>,
    dixon: Option<&Dixon>,
    budget: &Budget,
) -> Result<Option<Vec<Packed>>> {
    let mut random = lanes.sampler();
    let centre = recentre(lanes, &mut forms, &mut random);
    let mut module = GradedModule::new(lanes, forms, &[], budget)?;
    module.finish(plan.supports.levels(), plan.free_levels)?;
    let Some(presentation) = Presentation::square(&module, &mut random, budget)? else { return Ok(None) };
    let matrices = presentation.matrices(&plan.extra_levels, &mut random, budget)?;
    let axes = chart.axes(lanes, matrices[matrices.len() - 1].degree, &mut random, budget)?;
    let in_chart = match &matrices[..] {
        [matrix] if matrix.degree == plan.degree => matrix.determinant(chart, &axes, budget)?,
        _ => {
            let evaluators = || matrices.iter().map(Matrix::evaluator).collect::<Vec<_>>();
            let on_line = |evaluators: &mut Vec<_>, values: &[Packed]| {
                common_factor(evaluators, values, &axes[axes.len() - 1], budget)
            };
            chart.line_by_line(lanes, &axes, plan.power, evaluators, on_line, budget)?
        }
    };
    let Some(mut values) = in_chart else { return Ok(None) };
    if let Some(dixon) = dixon {
        let wanted = dixon.at(lanes, &centre, &mut random, budget)?;
        let Some((wanted, inverse)) = wanted.zip(lanes.inverse(&chart.at_centre(&values))) else {
            return Ok(None);
        };
        lanes.scale(&mut values, &lanes.mul(&wanted, &inverse));
    }
    chart.to_affine(lanes, values, &centre, budget).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::map;

    #[test]
    fn a_map_whose_image_is_no_hypersurface_is_declined() {
        let budget = Budget::default();
        let forms = map("x = u + v + 1, y = (u + v)^2, z = (u + v)^3").homogeneous(&budget).unwrap();
        assert!(Determinantal::new(&forms, &budget).unwrap().is_none());
    }

    #[test]
    fn long_coefficients_on_the_scale_of_the_resultant_give_the_equation() {
        let (w, budget) = ("(3^40*u^2*v + 5^30*u - v + 7^20)", Budget::default());
        let patch = map(&format!(
            "x = (u^2*v - 11^19*v + u)/{w}, y = (2^70*u^2 + u*v + 1)/{w}, z = (13^17*u*v - u^2 + v)/{w}"
        ));
        let forms = patch.homogeneous(&budget).unwrap();
        assert!(
            !vanishing_on(&forms, 4).may_take_one_batch()
                && Dixon::new(&forms, 4, &budget).unwrap().is_some()
        );
        let planned = Determinantal::new(&forms, &budget).unwrap().unwrap();
        let equation = planned.equation(patch.coordinate_ring()).unwrap().unwrap();
        assert!(equation.total_degree() == 4 && is_equation(&equation, patch.functions(), &budget).unwrap());
    }

    /// A root vanishes by no construction, so it is held against the map.
    #[test]
    fn a_root_that_does_not_vanish_is_refused() {
        let (s, t, budget) = ("(u^2 + v)", "(v^2 + u)", Budget::default());
        let improper = map(&format!("x = {s}^2 + {t}, y = {t}^2 - {s}, z = {s}*{t} + 2*{s}"));
        let forms = improper.homogeneous(&budget).unwrap();
        let planned = || Determinantal::new(&forms, &budget).unwrap().unwrap();
        assert_eq!(planned().plan.power, 4);
        assert!(planned().equation(improper.coordinate_ring()).unwrap().is_some());
        let mut mismatched = planned();
        mismatched.functions.swap(0, 2);
        assert_eq!(mismatched.equation(improper.coordinate_ring()), Ok(None));
    }
}
