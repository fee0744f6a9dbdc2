//! The steps that all fields share: contents, repeated factors, and the search for a point at which the
//! factors in one variable lift to all.

use luroth_arith::internal::{Random, seed_of};
use luroth_arith::{Budget, Field, Result};

use super::anchored::Anchored;
use super::factorization::Powers;
use super::fields::{Factoring, PRIME_FIELD_ANCHORS};
use super::proof::{UnivariateImage, is_primitive_binomial};
use crate::Polynomial;
use crate::internal::methods::*;

/// Below this characteristic many images have repeated factors by chance, and gcds are slow.
const SMALL_FIELD: u64 = 1 << 14;

enum Split<F: Field> {
    Irreducible(Vec<Polynomial<F>>),
    /// Proper factors that may split further.
    Partial(Powers<F>),
}

fn once_each<F: Field>(parts: impl IntoIterator<Item = Polynomial<F>>) -> Split<F> {
    Split::Partial(parts.into_iter().map(|part| (part, 1)).collect())
}

/// The normalized irreducible factors of a nonzero `f`, some perhaps more than once.
pub(super) fn irreducible_factors<F: Factoring>(f: Polynomial<F>, budget: &Budget) -> Result<Powers<F>> {
    let ((rest, monomial), mut factors) = (f.without_monomial(), Vec::new());
    for (variable, exponent) in monomial.into_iter().enumerate().filter(|(_, e)| *e > 0) {
        factors.push((f.ring().variable(variable)?, exponent));
    }
    let mut pending = vec![(rest, 1)];
    while let Some((g, multiplicity)) = pending.pop() {
        match split(g.normalized(), budget)? {
            Split::Irreducible(found) => {
                factors.extend(found.into_iter().map(|h| (h.normalized(), multiplicity)))
            }
            Split::Partial(parts) => pending.extend(parts.into_iter().map(|(h, m)| (h, m * multiplicity))),
        }
    }
    Ok(factors)
}

/// One step on a normalized `f` that no variable divides.
fn split<F: Factoring>(f: Polynomial<F>, budget: &Budget) -> Result<Split<F>> {
    if f.is_constant() {
        return Ok(Split::Irreducible(Vec::new()));
    }
    if f.total_degree() == 1 || is_primitive_binomial(&f) {
        return Ok(Split::Irreducible(vec![f]));
    }
    let degrees = f.degrees();
    let Some(main) = main_variable(&f, &degrees) else {
        // All derivatives vanish, so it is a p-th power.
        return Ok(Split::Partial(f.square_free_factors(budget)?));
    };
    if degrees.iter().filter(|&&degree| degree > 0).count() == 1 {
        return split_univariate(&f, main, budget);
    }
    let content = f.content_in(main, budget)?;
    if !content.is_constant() {
        return Ok(once_each([f.divide_exactly(&content, budget)?, content]));
    }
    if degrees[main] == 1 {
        return Ok(Split::Irreducible(vec![f]));
    }
    split_primitive(f, main, budget)
}

fn split_univariate<F: Factoring>(f: &Polynomial<F>, variable: usize, budget: &Budget) -> Result<Split<F>> {
    let parts = f.square_free_factors(budget)?;
    Ok(match parts[..] {
        [(_, 1)] => Split::Irreducible(F::factor_univariate(f, variable, budget)?),
        _ => Split::Partial(parts),
    })
}

/// Tries one anchor after the other on an `f` that is primitive in `main`.
fn split_primitive<F: Factoring>(f: Polynomial<F>, main: usize, budget: &Budget) -> Result<Split<F>> {
    let mut random = Random::new(seed_of(&f));
    let is_small_field = (1..SMALL_FIELD).contains(&f.field().characteristic());
    let attempts_before_gcd = if is_small_field { PRIME_FIELD_ANCHORS / 2 } else { 1 };
    let (mut attempts, mut is_separable) = (0, false);
    loop {
        budget.check()?;
        if let Some(parts) = F::last_resort(&f, main, attempts, budget)? {
            return Ok(if parts.len() == 1 { Split::Irreducible(parts) } else { once_each(parts) });
        }
        let anchor = random_anchor(&f, attempts, &mut random);
        attempts += 1;
        match UnivariateImage::new(&f, main, &anchor, budget)? {
            UnivariateImage::SquareFree(image) => {
                is_separable = true;
                if let Some(factors) = lift_image(&f, main, anchor, image, &mut random, budget)? {
                    return Ok(Split::Irreducible(factors));
                }
            }
            UnivariateImage::RepeatedFactor if !is_separable && attempts >= attempts_before_gcd => {
                if let Some(parts) = inseparable_parts(&f, main, budget)? {
                    return Ok(parts);
                }
                is_separable = true;
            }
            // The anchor is at fault.
            UnivariateImage::RepeatedFactor | UnivariateImage::LostDegree => {}
        }
    }
}

/// By Hilbert's theorem, ever fewer points in ever larger boxes give false factors.
fn random_anchor<F: Field>(f: &Polynomial<F>, attempts: u32, random: &mut Random) -> Vec<F::Element> {
    let size = if f.field().characteristic() == 0 { 64 << (3 * attempts).min(50) } else { 1 << 62 };
    f.ring().variables().iter().map(|_| f.field().integer(2 + random.below(size) as i64)).collect()
}

/// The irreducible factors of `f` from those of its square-free `image`, unless the anchor is bad.
fn lift_image<F: Factoring>(
    f: &Polynomial<F>,
    main: usize,
    anchor: Vec<F::Element>,
    image: Polynomial<F>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<Vec<Polynomial<F>>>> {
    let factors = F::factor_univariate(&image.normalized(), main, budget)?;
    if factors.len() == 1 {
        return Ok(Some(vec![f.clone()]));
    }
    let image_factors = factors.iter().map(|g| g.to_dense(main, budget)).try_vec()?;
    F::lift(Anchored { f, main, anchor, image_factors, budget }, random)
}

/// The variable that is cheapest to factor in, of those with a nonzero derivative. All factors get
/// the whole leading coefficient, so it should be short.
fn main_variable<F: Field>(f: &Polynomial<F>, degrees: &[u32]) -> Option<usize> {
    let prime = f.field().characteristic();
    let is_usable = |&v: &usize| f.monomials().any(|m| !u64::from(m[v]).is_multiple_of(prime));
    let cost = |&v: &usize| (degrees[v] > 1, f.leading_term_count(v) as u64 * u64::from(degrees[v]));
    (0..degrees.len()).filter(is_usable).min_by_key(cost)
}

/// Proper factors of an `f` that shares one with its derivative in `main`.
fn inseparable_parts<F: Field>(f: &Polynomial<F>, main: usize, budget: &Budget) -> Result<Option<Split<F>>> {
    let common = f.gcd(&f.derivative(main), budget)?;
    if common.is_constant() {
        return Ok(None);
    }
    let parts = f.square_free_factors(budget)?;
    Ok(Some(match parts[..] {
        [(_, 1)] => once_each([f.divide_exactly(&common, budget)?, common]),
        _ => Split::Partial(parts),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ring;

    #[test]
    fn a_factor_without_the_main_variable_is_not_missed() {
        let ring = Ring::rational(["x", "y"]).unwrap();
        // Each has irreducible images in x.
        for text in ["(y^5 + 2)*(x + y)", "(y^5 + 2)*(x^2 + y)"] {
            let factors = irreducible_factors(ring.parse(text).unwrap(), &Budget::default()).unwrap();
            assert!(factors.len() == 2 && factors.contains(&(ring.parse("y^5 + 2").unwrap(), 1)), "{text}");
        }
    }
}
