//! Implicit equations, as text and as coefficients.

use luroth::{ErrorKind, ImplicitIdeal, NumberField, Rational, cad};
use luroth_poly::internal::methods::*;

use crate::budget::LurothBudget;
use crate::map::{LurothParametrization, Over, either, wrapped};
use crate::pointers::{In, Out};
use crate::status::{Failure, LurothStatus, guarded};
use crate::texts::LurothTexts;

/// All polynomials that vanish on a parametrization. A hypersurface has one generator, its equation.
#[derive(Debug)]
pub struct LurothIdeal(Over<ImplicitIdeal, ImplicitIdeal<NumberField>>);

/// The implicit ideal, which is always proved.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_implicitize(
    map: In<LurothParametrization>,
    budget: In<LurothBudget>,
    ideal: Out<*mut LurothIdeal>,
) -> LurothStatus {
    guarded(|| {
        ideal.require()?;
        ideal.give(LurothIdeal(wrapped!(&map.get()?.0, |map| map.implicit_ideal_with(&budget.options())?)));
        Ok(())
    })
}

/// The dimension of the variety.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_ideal_dimension(ideal: In<LurothIdeal>) -> usize {
    ideal.optional().map_or(0, |ideal| either!(&ideal.0, |ideal| ideal.dimension()))
}

/// The degree of the variety.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_ideal_degree(ideal: In<LurothIdeal>) -> u64 {
    ideal.optional().map_or(0, |ideal| either!(&ideal.0, |ideal| ideal.degree()))
}

/// The number of generators.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_ideal_generator_count(ideal: In<LurothIdeal>) -> usize {
    ideal.optional().map_or(0, |ideal| either!(&ideal.0, |ideal| ideal.generators().len()))
}

/// The generators as text, such as `x^2 + y^2 - 1`.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_ideal_generators(
    ideal: In<LurothIdeal>,
    generators: Out<*mut LurothTexts>,
) -> LurothStatus {
    guarded(|| {
        generators.require()?;
        generators.give(either!(&ideal.get()?.0, |ideal| ideal.generators().iter().collect()));
        Ok(())
    })
}

/// The number of terms of a generator; 0 if there is no such generator.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_ideal_term_count(ideal: In<LurothIdeal>, generator: usize) -> usize {
    ideal
        .optional()
        .and_then(|ideal| {
            either!(&ideal.0, |ideal| ideal.generators().get(generator).map(|f| f.term_count()))
        })
        .unwrap_or(0)
}

/// The terms of a generator over Q. Each of the three results may be null.
///
/// `exponents` gets one for each coordinate, term after term. `integers` gets the exact coefficients in
/// decimal. `scaled` gets them divided by the largest and rounded, as they may be beyond any double.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_ideal_terms(
    ideal: In<LurothIdeal>,
    generator: usize,
    exponents: Out<u32>,
    integers: Out<*mut LurothTexts>,
    scaled: Out<f64>,
) -> LurothStatus {
    guarded(|| {
        let Over::Rationals(ideal) = &ideal.get()?.0 else {
            return Err(luroth::Error::new(
                ErrorKind::NotApplicable,
                "coefficients in a number field come only as text",
            )
            .into());
        };
        let f = ideal
            .generators()
            .get(generator)
            .ok_or_else(|| Failure::invalid("there is no generator with this index"))?;
        let coefficients = || f.terms().map(|(_, c)| c);
        exponents.fill(f.terms().flat_map(|(monomial, _)| monomial).copied());
        if integers.require().is_ok() {
            integers.give(coefficients().collect());
        }
        if let (Ok(()), Some(largest)) = (scaled.require(), coefficients().map(Rational::numerator_ref).max())
        {
            scaled.fill(coefficients().map(|c| cad::to_f64(&(c / Rational::from(largest)))));
        }
        Ok(())
    })
}

/// Frees an ideal.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_ideal_free(ideal: Out<LurothIdeal>) {
    ideal.free();
}
