//! Lüroth's theorem: functions of one variable generate the field of a single function.
//!
//! Other variables may be present, and then count as constants.

use luroth_arith::internal::{Random, seed_of};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use crate::composition::{PartialComposition, Pencil, degree_in};
use crate::proof::degree::degree_bound;

/// The degree of the map of a curve, proved.
pub(crate) fn map_degree<K: CharZero>(functions: &[RationalFunction<K>], budget: &Budget) -> Result<u32> {
    Ok(decompose(functions, 0, budget)?.map_or(1, |found| degree_in(&found.inner, 0)))
}

/// The functions as a composition whose outer part is one-to-one in `variable`, or `None` if they
/// are so already or do not depend on it.
///
/// Two fibres give the numerator and the denominator of the inner function. All but finitely many
/// integers have a fibre that serves, and they are tried in a fixed order.
pub(crate) fn decompose<K: CharZero>(
    functions: &[RationalFunction<K>],
    variable: usize,
    budget: &Budget,
) -> Result<Option<PartialComposition<K>>> {
    let mut seeds = Random::new(seed_of(functions));
    let mut degree = degree_bound(functions, variable, seeds.word(), budget)?;
    let mut fibres: Vec<Polynomial<K>> = Vec::new();
    for value in (0..).map(|k: i64| if k % 2 == 0 { -k / 2 } else { k / 2 + 1 }) {
        if degree <= 1 {
            break;
        }
        budget.check()?;
        let fibre = fibre_at(functions, variable, value, budget)?;
        if fibre.degree_in(variable) > degree || fibre.is_constant() || fibres.contains(&fibre) {
            continue;
        }
        for other in
            fibres.iter().filter(|other| other.degree_in(variable).max(fibre.degree_in(variable)) == degree)
        {
            if let Some(composition) = through(functions, variable, [other, &fibre], budget)? {
                return Ok(Some(composition));
            }
        }
        if !fibres.is_empty() {
            degree = degree.min(degree_bound(functions, variable, seeds.word(), budget)?);
        }
        fibres.push(fibre);
    }
    Ok(None)
}

/// The polynomial whose roots give the functions the values that they have at `value`.
fn fibre_at<K: CharZero>(
    functions: &[RationalFunction<K>],
    variable: usize,
    value: i64,
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let ring = functions[0].ring();
    let at_value = |f: &Polynomial<K>| f.specialized(variable, &ring.field().integer(value), budget);
    let equation = |f: &RationalFunction<K>| {
        let (top, bottom) = (f.numerator(), f.denominator());
        Ok(top.times(&at_value(bottom)?, budget)?.minus(&bottom.times(&at_value(top)?, budget)?))
    };
    gcd_of(ring, &functions.iter().map(equation).try_vec()?, budget)?.primitive_in(variable, budget)
}

/// The functions in terms of a quotient of two combinations of `pencil`, if they are functions of it.
fn through<K: CharZero>(
    functions: &[RationalFunction<K>],
    variable: usize,
    pencil: [&Polynomial<K>; 2],
    budget: &Budget,
) -> Result<Option<PartialComposition<K>>> {
    let Some(Pencil { top, bottom }) = Pencil::new(pencil, variable, budget)? else { return Ok(None) };
    // With the denominator of lower degree, the products of powers all differ in degree.
    let degree = top.degree_in(variable);
    let (mut outer, mut products) = (Vec::new(), Vec::new());
    for f in functions {
        if !degree_in(f, variable).is_multiple_of(degree) {
            return Ok(None);
        }
        let outer_degree = (degree_in(f, variable) / degree) as usize;
        if products.len() != outer_degree + 1 {
            products = binary_forms(&top, &bottom, outer_degree, budget)?;
        }
        let parts = (
            expand_in(f.numerator(), &products, variable, budget)?,
            expand_in(f.denominator(), &products, variable, budget)?,
        );
        let (Some((numerator, a)), Some((denominator, b))) = parts else { return Ok(None) };
        let (numerator, denominator) = (numerator.times(&b, budget)?, denominator.times(&a, budget)?);
        let is_curve = f.ring().variables().len() == 1;
        outer.push(if is_curve {
            RationalFunction::from_coprime(numerator, denominator)
        } else {
            RationalFunction::new(numerator, denominator, budget)
        }?);
    }
    Ok(Some(PartialComposition { outer, inner: RationalFunction::new(top, bottom, budget)? }))
}

/// topʲ · bottom^(degree − j) for each j.
fn binary_forms<K: CharZero>(
    top: &Polynomial<K>,
    bottom: &Polynomial<K>,
    degree: usize,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let mut forms = vec![top.ring().one()];
    for j in 0..degree {
        forms.push(forms[j].times(top, budget)?);
    }
    let mut power = top.ring().one();
    for form in forms.iter_mut().rev().skip(1) {
        power = power.times(bottom, budget)?;
        *form = form.times(&power, budget)?;
    }
    Ok(forms)
}

/// Σ cⱼ·variableʲ and a scale free of `variable` such that scale·f = Σ cⱼ·products[j].
fn expand_in<K: CharZero>(
    f: &Polynomial<K>,
    products: &[Polynomial<K>],
    variable: usize,
    budget: &Budget,
) -> Result<Option<(Polynomial<K>, Polynomial<K>)>> {
    let (mut rest, mut expansion, mut scale) = (f.clone(), f.ring().zero(), f.ring().one());
    for (j, product) in products.iter().enumerate().rev() {
        let ratio = RationalFunction::new(
            rest.coefficient_in(variable, product.degree_in(variable)),
            product.leading_in(variable),
            budget,
        )?;
        if !ratio.denominator().is_constant() {
            for part in [&mut rest, &mut expansion, &mut scale] {
                *part = part.times(ratio.denominator(), budget)?;
            }
        }
        rest = rest.plus(product.times(&-ratio.numerator(), budget)?);
        expansion = expansion.plus(ratio.numerator().clone().shifted(variable, j as u32)?);
    }
    Ok(rest.is_zero().then_some((expansion, scale)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::map;

    #[test]
    fn an_inner_function_that_the_map_does_not_factor_through_is_refused() {
        let factors_through = |text: &str, inner: &str| {
            let curve = map(text);
            let ring = curve.parameter_ring();
            through(curve.functions(), 0, [&ring.parse(inner).unwrap(), &ring.one()], &Budget::default())
                .unwrap()
                .is_some()
        };
        assert!(factors_through("x = t^4 + t^2, y = 1/(t^2 + 1)", "t^2"));
        assert!(!factors_through("x = t^4 + t, y = 1/(t^2 + 1)", "t^2"));
        assert!(!factors_through("x = t^4 + t^2, y = 1/(t^2 + t)", "t^2"));
        assert!(!factors_through("x = t^3, y = t^2", "t^2"));
    }
}
