//! Lüroth's theorem for its own sake.

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result, precompiled};
use luroth_poly::RationalFunction;
use luroth_poly::internal::methods::*;

use crate::composition::mobius::tidied;
use crate::routes::luroth;

/// One function g with K(g) = K(g₁, …, gᵣ), for functions of a single variable (Lüroth's theorem).
///
/// ```
/// let ring = luroth::Ring::rational(["t"])?;
/// let functions = [ring.parse_fraction("t^4")?, ring.parse_fraction("1/(t^6 + 1)")?];
/// assert_eq!(luroth::luroth_generator(&functions, &Default::default())?.to_string(), "t^2");
/// # Ok::<(), luroth::Error>(())
/// ```
///
/// # Errors
/// `InvalidArgument` unless there are functions and their ring has one variable, `RingMismatch`, and
/// those of the budget.
pub fn luroth_generator<K: CharZero>(
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<RationalFunction<K>> {
    precompiled!(K, find_generator::<K> as fn(&_, &_) -> _)(functions, budget)
}

fn find_generator<K: CharZero>(
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<RationalFunction<K>> {
    let Some(ring) = functions.first().map(RationalFunction::ring).filter(|ring| ring.variables().len() == 1)
    else {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            "Lüroth's theorem is about functions of one variable",
        ));
    };
    functions.iter().try_for_each(|f| ring.require_same(f.ring()))?;
    match luroth::decompose(functions, 0, budget)? {
        Some(found) => Ok(tidied(found, budget)?.inner),
        None if functions.iter().all(RationalFunction::is_constant) => Ok(ring.one().into()),
        None => Ok(ring.variable(0)?.into()),
    }
}
