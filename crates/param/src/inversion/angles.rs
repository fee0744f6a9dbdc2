//! The cosine and the sine of each angle, in the coordinates.

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Angle, RationalFunction};

use crate::Parametrization;
use crate::routes::kernel::{Kernel, SearchLimits};

/// Lane operations that the search for formulas of least degree gets. Those from the half angle have twice its degree.
const SEARCH_WORK: f64 = 5e7;

/// For the angles of those parameters that have `formulas`.
pub(super) fn cosines_and_sines<K: CharZero>(
    map: &Parametrization<K>,
    formulas: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<Vec<[RationalFunction<K>; 2]>> {
    let pair = |angle: &Angle| {
        let (total, index) = (map.total()?, angle.variable());
        let kernel = Kernel { forms: &total.homogeneous(budget)?, ring: map.coordinate_ring(), budget };
        let variable = total.parameter_ring().variable(index)?.into();
        let least = |part: usize| {
            let limits = SearchLimits { work: SEARCH_WORK, ..SearchLimits::NONE };
            let found = kernel.express(&cosine_or_sine(angle, &variable, part, budget)?, limits)?;
            found.map_or_else(|| cosine_or_sine(angle, &formulas[index], part, budget), Ok)
        };
        Ok([least(0)?, least(1)?])
    };
    map.angles().iter().filter(|angle| angle.variable() < formulas.len()).map(pair).collect()
}

/// Part 0 or 1 of the pair, where the angle's variable has this `value`.
fn cosine_or_sine<K: CharZero>(
    angle: &Angle,
    value: &RationalFunction<K>,
    part: usize,
    budget: &Budget,
) -> Result<RationalFunction<K>> {
    let (top, bottom) = (value.numerator(), value.denominator());
    let (above, below) = (top.pow(2, budget)?, bottom.pow(2, budget)?);
    let (sum, mixed) =
        (above.clone().plus(below.clone()), top.times(bottom, budget)?.scaled(&top.field().integer(2)));
    let (pair, radius) = if angle.is_hyperbolic() {
        ([sum, above.minus(&below)], mixed)
    } else {
        ([below.minus(&above), mixed], sum)
    };
    RationalFunction::new(pair[part].clone(), radius, budget)
}
