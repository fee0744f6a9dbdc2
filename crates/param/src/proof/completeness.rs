//! That no generator of a curve's ideal is missing.
//!
//! The generators so far leave at least as many standard monomials in each degree as the whole ideal
//! does. A plane section bounds the latter from below. Where the two meet, nothing is missing.

use luroth_arith::internal::{Echelon, Univariate};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use crate::modular::supports::ProductSupports;
use crate::modular::syzygies::{GradedModule, Term};

/// Whether the syzygies of `module`, whose one generator is 1, are a Gröbner basis of the curve's ideal.
pub(crate) fn generates_curve_ideal<K: CharZero>(
    module: &GradedModule<'_>,
    supports: &ProductSupports,
    forms: &[Polynomial<K>],
    budget: &Budget,
) -> Result<bool> {
    // No section has more points than this, which spares most of them.
    let degree = forms.iter().map(Polynomial::total_degree).max().unwrap_or(0) as usize;
    Ok(grows_at_most_by(module, degree, budget)?
        && grows_at_most_by(module, least_growth(module, supports, forms, budget)?, budget)?)
}

/// A lower bound for how much a curve's Hilbert function grows at each later degree: the number of
/// conditions that the points of a plane section put on the forms of this degree.
fn least_growth<K: CharZero>(
    module: &GradedModule<'_>,
    supports: &ProductSupports,
    forms: &[Polynomial<K>],
    budget: &Budget,
) -> Result<usize> {
    let (lanes, mut random) = (module.lanes, module.lanes.sampler());
    let polynomials = Univariate::new(lanes, budget);
    let dense = forms
        .iter()
        .map(|form| Ok(polynomials.trimmed(lanes.reduce_all(form.field(), &form.to_dense(0, budget)?))));
    let dense = dense.try_vec()?;
    let section = dense
        .iter()
        .fold(Vec::new(), |sum, form| polynomials.add_scaled(sum, &lanes.random(&mut random), form));
    let Some(inverse) = section.last().and_then(|leading| lanes.inverse(leading)) else { return Ok(0) };
    // Multiplying by a denominator that is a unit on the section keeps the conditions independent.
    if polynomials.gcd(section.clone(), dense[dense.len() - 1].clone())?.len() > 1 {
        return Ok(0);
    }
    let mut conditions = Echelon::new(lanes, budget)?;
    for value in &module.values {
        if conditions.rank() + 1 < section.len() {
            conditions
                .insert(polynomials.divide_with(supports.to_univariate(value), &section, &inverse)?.1)?;
        }
    }
    Ok(conditions.rank())
}

/// Whether each later degree has at most `bound` affine monomials that no leading term divides.
fn grows_at_most_by(module: &GradedModule<'_>, bound: usize, budget: &Budget) -> Result<bool> {
    let affine = module.forms.len() - 1;
    let highest = |coordinate: usize| {
        module.leading_terms().map(|term| term.exponents[coordinate] as usize).max().unwrap_or(0)
    };
    // Past this degree the count is a polynomial, and one that is not constant is past the bound.
    let settled = (0..affine).map(highest).sum::<usize>().max(bound) + 1;
    let last = module.layers.last().map_or(&[][..], |layer| &layer.standard);
    let mut standard: Vec<Term> = last.iter().filter(|term| term.exponents[affine] == 0).cloned().collect();
    for _ in 0..settled {
        budget.spend(standard.len().saturating_mul(affine).saturating_mul(module.leading_terms().count()))?;
        standard = standard
            .iter()
            .flat_map(|term| module.free_multiples(term, affine))
            .map(|(product, _)| product)
            .collect();
        if standard.len() > bound {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rationals;
    use luroth_arith::internal::Lanes;

    use super::*;
    use crate::testing::map;

    /// For each degree from 1 on: the number of generators so far, the section's bound, and the verdict.
    fn by_degree(text: &str, degrees: usize) -> Vec<(usize, usize, bool)> {
        with_base_points(text, "1", degrees)
    }

    /// The same, where the section is taken of the forms times `factor`.
    fn with_base_points(text: &str, factor: &str, degrees: usize) -> Vec<(usize, usize, bool)> {
        let (curve, budget) = (map(text), Budget::default());
        let (forms, one) = (curve.homogeneous(&budget).unwrap(), [curve.parameter_ring().one()]);
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let mut supports = ProductSupports::with_generators(&forms, &one, &budget).unwrap().unwrap();
        let mut module = GradedModule::new(&lanes, supports.reduce(&lanes, &forms), &[], &budget).unwrap();
        module.seed(supports.reduce_generators(&lanes, &one));
        let factor = curve.parameter_ring().parse(factor).unwrap();
        let forms: Vec<_> = forms.iter().map(|form| (form * &factor).unwrap()).collect();
        let examine = |degree: usize| {
            assert!(supports.extend(None, &budget).unwrap());
            module.advance(&supports.levels()[degree]).unwrap();
            let growth = least_growth(&module, &supports, &forms, &budget).unwrap();
            (
                module.leading_terms().count(),
                growth,
                generates_curve_ideal(&module, &supports, &forms, &budget).unwrap(),
            )
        };
        (1..=degrees).map(examine).collect()
    }

    /// A rational quintic. Its cubics also vanish on a line that meets it four times.
    const QUINTIC: &str = "x = (t^5 + 2*t^2 - 1)/(t^5 - t + 3), y = (t^4 + 3*t^3 + t)/(t^5 - t + 3), z = (t^3 - t^2 + 7)/(t^5 - t + 3)";

    #[test]
    fn the_cubics_of_a_quintic_are_not_its_ideal() {
        assert_eq!(by_degree(QUINTIC, 4), [(0, 3, false), (0, 5, false), (4, 5, false), (5, 5, true)]);
    }

    /// The degree of the forms is then too high a bound, and only the section refuses.
    #[test]
    fn nor_are_they_where_it_is_traced_twice() {
        let verdicts: Vec<bool> =
            by_degree(&QUINTIC.replace('t', "(t^2 + t)"), 4).iter().map(|&(.., verdict)| verdict).collect();
        assert_eq!(verdicts, [false, false, false, true]);
    }

    /// Without a bound from the section, not even the ideal's own generators pass.
    #[test]
    fn a_section_through_a_pole_gives_no_bound() {
        let twisted_cubic = with_base_points("x = t, y = t^2, z = t^3", "t + 1", 2);
        assert_eq!(twisted_cubic, [(0, 0, false), (3, 0, false)]);
    }

    #[test]
    fn a_twisted_cubic_is_complete_with_its_quadrics() {
        assert_eq!(by_degree("x = t, y = t^2, z = t^3", 2), [(0, 3, false), (3, 3, true)]);
    }
}
