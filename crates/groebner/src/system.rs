//! The basis of a system of equations and inequations.

use luroth_arith::{CharZero, Result};
use luroth_poly::{MonomialOrder, System};

use crate::{GroebnerBasis, Options};

/// The ideal of the equations, saturated by the inequations and without the `eliminated` variables, in an `order` of those left.
///
/// # Errors
/// Those of each step.
pub fn basis_of_system<K: CharZero>(
    system: &System<K>,
    eliminated: &[usize],
    order: MonomialOrder,
    options: &Options,
) -> Result<GroebnerBasis<K>> {
    let ring = system.ring();
    let mut basis = if system.inequations().is_empty() && !eliminated.is_empty() {
        GroebnerBasis::eliminating(ring, system.equations(), eliminated, options)?
    } else {
        let basis = GroebnerBasis::new_with(ring, system.equations(), options)?;
        system.inequations().iter().try_fold(basis, |basis, f| basis.saturate(f, options))?
    };
    if !eliminated.is_empty() && basis.ring() == ring {
        basis = basis.eliminate(eliminated, options)?;
    }
    if *basis.ring().order() == order { Ok(basis) } else { basis.to_order(order, options) }
}
