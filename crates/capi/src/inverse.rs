//! Inversion.

use std::ffi::c_char;

use luroth::{Budget, CharZero, InversionMap, Limits, NumberField, Options, Preimage};
use luroth_poly::internal::methods::*;

use crate::budget::LurothBudget;
use crate::map::{LurothParametrization, Over, either, wrapped};
use crate::pointers::{In, Out};
use crate::status::{LurothStatus, Outcome, guarded};
use crate::texts::LurothTexts;

/// The parameters in terms of the coordinates.
#[derive(Debug)]
pub struct LurothInverse(Over<InversionMap, InversionMap<NumberField>>);

/// What an inverse says about a point.
#[repr(C)]
#[derive(Debug)]
pub enum LurothPreimage {
    /// One set of parameters gives it, and the texts are their values.
    Parameters = 0,
    /// Several or infinitely many do, and the texts are the polynomials that vanish on them.
    Several = 1,
    /// It is on the variety, but no finite parameters give it.
    Missed = 2,
    /// It is not on the variety.
    NotOnVariety = 3,
}

/// The inverse of a map with independent parameters.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_invert(
    map: In<LurothParametrization>,
    budget: In<LurothBudget>,
    inverse: Out<*mut LurothInverse>,
) -> LurothStatus {
    guarded(|| {
        inverse.require()?;
        inverse
            .give(LurothInverse(wrapped!(&map.get()?.0, |map| map.inversion_map_with(&budget.options())?)));
        Ok(())
    })
}

/// How many parameter values give a general point.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_inverse_map_degree(inverse: In<LurothInverse>) -> u64 {
    inverse.optional().map_or(0, |inverse| either!(&inverse.0, |inverse| inverse.map_degree()))
}

/// One equation for each parameter: `t = y/x` if the map is proper, otherwise `t^2 - x = 0`, to be solved in order.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_inverse_equations(
    inverse: In<LurothInverse>,
    equations: Out<*mut LurothTexts>,
) -> LurothStatus {
    guarded(|| {
        equations.require()?;
        equations.give(either!(&inverse.get()?.0, |inverse| inverse.to_string()).lines().collect());
        Ok(())
    })
}

fn apply<K: CharZero>(
    inverse: &InversionMap<K>,
    point: &[In<c_char>],
    budget: &Budget,
) -> Outcome<(LurothPreimage, LurothTexts)> {
    let constants = inverse.parametrization().coordinate_ring().with_variables([""; 0])?;
    let number = |text: &In<c_char>| {
        Ok(constants.parse_with(text.text()?, &Limits::default(), budget)?.evaluate(&[], budget)?)
    };
    let point = point.iter().map(number).collect::<Outcome<Vec<_>>>()?;
    let nothing = || [""; 0].into_iter().collect();
    Ok(match inverse.apply_with(&point, &Options::default().budget(budget.clone()))? {
        Preimage::Parameters(values) => {
            (LurothPreimage::Parameters, values.into_iter().map(|value| constants.scalar(value)).collect())
        }
        Preimage::Several(fibre) => (LurothPreimage::Several, fibre.basis().polynomials().iter().collect()),
        Preimage::Missed => (LurothPreimage::Missed, nothing()),
        Preimage::NotOnVariety => (LurothPreimage::NotOnVariety, nothing()),
    })
}

/// The parameters of an exact point, whose `count` coordinates are text such as `3/5` or `0.8`.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_inverse_apply(
    inverse: In<LurothInverse>,
    point: In<In<c_char>>,
    count: usize,
    budget: In<LurothBudget>,
    preimage: Out<LurothPreimage>,
    texts: Out<*mut LurothTexts>,
) -> LurothStatus {
    guarded(|| {
        preimage.require().and(texts.require())?;
        let (kind, found) =
            either!(&inverse.get()?.0, |inverse| apply(inverse, point.slice(count)?, &budget.start())?);
        preimage.set(kind);
        texts.give(found);
        Ok(())
    })
}

/// Frees an inverse.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_inverse_free(inverse: Out<LurothInverse>) {
    inverse.free();
}
