//! That a map is the composition of two others.

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::RationalFunction;
use luroth_poly::internal::methods::*;

use crate::Parametrization;

/// Whether putting `inner` for the variables of `outer` gives `map`, by exact arithmetic.
pub(crate) fn is_composition<K: CharZero>(
    map: &Parametrization<K>,
    outer: &[RationalFunction<K>],
    inner: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<bool> {
    debug_assert_eq!(outer.len(), map.functions().len());
    for (composite, f) in map.functions().iter().zip(outer) {
        let [top, bottom] = if inner.is_empty() {
            [f.numerator().to_ring(map.parameter_ring())?, f.denominator().to_ring(map.parameter_ring())?]
        } else {
            f.substitute_unreduced(inner, budget)?
        };
        // Equal parts spare two large products.
        let is_equal = RationalFunction::from_coprime(top.clone(), bottom.clone())? == *composite
            || top.times(composite.denominator(), budget)? == bottom.times(composite.numerator(), budget)?;
        if !is_equal {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::map;

    #[test]
    fn a_composition_with_one_wrong_part_is_refused() {
        let composes = |whole: &str, outer: &str, inner: &str| {
            is_composition(&map(whole), map(outer).functions(), map(inner).functions(), &Budget::default())
                .unwrap()
        };
        let whole = "x = u^2/v^2, y = (u^2 + 1)/v^2, z = u^2/(u^2 + 1)";
        // The third coordinate composes to a fraction that is not in lowest terms.
        assert!(composes(whole, "x = a, y = b, z = a/b", "a = u^2/v^2, b = (u^2 + 1)/v^2"));
        assert!(!composes(whole, "x = a, y = b, z = b/a", "a = u^2/v^2, b = (u^2 + 1)/v^2"));
        assert!(!composes(whole, "x = a, y = b, z = a/b", "a = u^2/v^2, b = (u^2 + 2)/v^2"));
        let point = |text: &str| map(&format!("params: \n {text}"));
        let is_point = |text| {
            is_composition(&map("params: t \n x = 2"), point(text).functions(), &[], &Budget::default())
        };
        assert_eq!([is_point("x = 2"), is_point("x = 3")], [Ok(true), Ok(false)]);
    }
}
