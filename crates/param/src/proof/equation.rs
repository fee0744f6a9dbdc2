//! That a polynomial is the equation of a hypersurface.

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::{Polynomial, RationalFunction};

use super::irreducibility::is_irreducible;
use super::vanishing::all_vanish;
use crate::modular::jacobian::Jacobian;

/// Whether `f` generates the implicit ideal of `functions`. If their image is a hypersurface, that ideal
/// has one generator, which divides whatever vanishes there.
pub(crate) fn is_equation<K: CharZero>(
    f: &Polynomial<K>,
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<bool> {
    Ok(all_vanish(std::slice::from_ref(f), functions, budget)?
        && Jacobian::new(functions, budget)?.rank() + 1 == functions.len()
        && is_irreducible(f, budget)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{equation, map};

    #[test]
    fn only_the_equation_is_accepted() {
        let accepts = |text: &str, f: &str| {
            let map = map(text);
            is_equation(&equation(&map, f), map.functions(), &Budget::default()).unwrap()
        };
        let (sphere, f) = (
            "x = 2*u/(1+u^2+v^2), y = 2*v/(1+u^2+v^2), z = (u^2+v^2-1)/(1+u^2+v^2)",
            "(x^2 + y^2 + z^2 - 1)",
        );
        assert!(accepts(sphere, f));
        for wrong in [format!("{f} - 1"), format!("{f}^2"), format!("{f}*(x + 2)"), "0".to_owned()] {
            assert!(!accepts(sphere, &wrong), "{wrong}");
        }
        assert!(!accepts("x = t, y = t^2, z = t^3", "x^2 - y"));
    }
}
