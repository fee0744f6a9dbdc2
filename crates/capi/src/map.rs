//! Parametrizations, their analysis and their reparametrization.

use std::ffi::c_char;

use luroth::{Limits, NumberField, Parametrization, Reparam};
pub(crate) use luroth_poly::internal::Over;

use crate::budget::LurothBudget;
use crate::pointers::{In, Out};
use crate::status::{LurothStatus, guarded};
use crate::texts::LurothTexts;

/// The same expression for either field.
macro_rules! either {
    ($over:expr, |$value:ident| $body:expr) => {
        match $over {
            $crate::map::Over::Rationals($value) => $body,
            $crate::map::Over::NumberField($value) => $body,
        }
    };
}

/// As `either`, with the value over the same field again.
macro_rules! wrapped {
    ($over:expr, |$value:ident| $body:expr) => {
        match $over {
            $crate::map::Over::Rationals($value) => $crate::map::Over::Rationals($body),
            $crate::map::Over::NumberField($value) => $crate::map::Over::NumberField($body),
        }
    };
}
pub(crate) use {either, wrapped};

/// Coordinates as rational functions of parameters, over Q or a number field.
#[derive(Debug)]
pub struct LurothParametrization(pub(crate) Over<Parametrization, Parametrization<NumberField>>);

/// The basic numbers of a parametrization.
#[repr(C)]
#[derive(Debug)]
pub struct LurothAnalysis {
    /// The dimension of the image.
    pub dimension: usize,
    /// How many parameter values give a general point: 1 if it is proper, 0 if they are dependent.
    pub map_degree: u64,
    /// The improper index of its monomials, or 0 if the parameters are dependent.
    pub support_index: u64,
    /// Whether these are proved, and not just very probable.
    pub proved: bool,
}

/// Reads text such as `x = t^2, y = t^3`.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_parametrization_parse(
    text: In<c_char>,
    budget: In<LurothBudget>,
    map: Out<*mut LurothParametrization>,
) -> LurothStatus {
    guarded(|| {
        map.require()?;
        let (text, limits, budget) = (text.text()?, Limits::default(), budget.start());
        let rational = Parametrization::parse_with(text, &limits, &budget);
        map.give(LurothParametrization(Over::least_field(rational, || {
            Parametrization::parse_with(text, &limits, &budget)
        })?));
        Ok(())
    })
}

/// The number of parameters.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_parametrization_parameter_count(map: In<LurothParametrization>) -> usize {
    map.optional().map_or(0, |map| either!(&map.0, |map| map.parameter_ring().variables().len()))
}

/// The number of coordinates.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_parametrization_coordinate_count(map: In<LurothParametrization>) -> usize {
    map.optional().map_or(0, |map| either!(&map.0, |map| map.functions().len()))
}

/// The lines of text that read back as this parametrization.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_parametrization_lines(
    map: In<LurothParametrization>,
    lines: Out<*mut LurothTexts>,
) -> LurothStatus {
    guarded(|| {
        lines.require()?;
        lines.give(either!(&map.get()?.0, |map| map.to_string()).lines().collect());
        Ok(())
    })
}

/// Frees a parametrization. Results made from it stay good.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_parametrization_free(map: Out<LurothParametrization>) {
    map.free();
}

/// The dimension and the degree of a map. With `prove` they are proved, which takes longer.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_analyze(
    map: In<LurothParametrization>,
    prove: bool,
    budget: In<LurothBudget>,
    analysis: Out<LurothAnalysis>,
) -> LurothStatus {
    guarded(|| {
        analysis.require()?;
        let found = either!(&map.get()?.0, |map| map.analyze_with(&budget.options().prove(prove))?);
        analysis.set(LurothAnalysis {
            dimension: found.dimension(),
            map_degree: found.map_degree().unwrap_or(0),
            support_index: found.support_index().unwrap_or(0),
            proved: found.is_proved(),
        });
        Ok(())
    })
}

/// A parametrization Q of the same variety with independent parameters and the lowest degree found.
///
/// `map_degree` is 1 if Q is proper, as a curve's always is. `substitution`, which may be null, gets R with
/// P = Q∘R: each new parameter in the old ones, or nothing if Q is improper and parameters were fixed.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_reparam(
    map: In<LurothParametrization>,
    budget: In<LurothBudget>,
    result: Out<*mut LurothParametrization>,
    substitution: Out<*mut LurothTexts>,
    map_degree: Out<u64>,
) -> LurothStatus {
    guarded(|| {
        result.require().and(map_degree.require())?;
        result.give(LurothParametrization(wrapped!(&map.get()?.0, |map| {
            let found = map.reparam_with(&budget.options().prove(true))?;
            substitution.give(found.substitution().unwrap_or_default().iter().collect());
            map_degree.set(if let Reparam::Improper(best) = &found { best.map_degree() } else { 1 });
            found.parametrization().clone()
        })));
        Ok(())
    })
}
