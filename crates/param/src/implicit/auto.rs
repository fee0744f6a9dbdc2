//! The choice of a route to the implicit ideal. Each route either proves its answer or declines, and
//! elimination, which comes last, never declines.

use luroth_arith::internal::Route;
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use super::graded::Quotient;
use super::{plane_curve, schedule};
use crate::Parametrization;
use crate::methods::Elimination;
use crate::modular::jacobian::{Jacobian, uses_other_parameters};
use crate::proof::vanishing::all_vanish;
use crate::routes::kernel::Kernel;
use crate::routes::luroth;
use crate::turns::take_turns;

/// The reduced basis of an implicit ideal.
type Basis<K> = Vec<Polynomial<K>>;

/// The first turns for a family: of each way to eliminate, and of the routes for any map.
const FAMILY: [(Option<Elimination>, u64); 3] = [
    (Some(Elimination::CharacteristicSet), 2_000_000),
    (Some(Elimination::Groebner), 8_000_000),
    (None, 8_000_000),
];

/// For the total map of a family. Its many coordinates make linear algebra dear, while elimination passes over the constants.
pub(super) fn of_family<K: CharZero>(total: &Parametrization<K>, budget: &Budget) -> Result<Basis<K>> {
    take_turns(&FAMILY, |contender, work| match contender {
        Some(elimination) => Route::new("elimination", budget)
            .turn(work, || elimination.implicit_basis(total, budget).map(Some)),
        None => Route::new("constants as coordinates", budget)
            .turn(work, || implicit_basis(total, budget).map(Some)),
    })
}

pub(super) fn implicit_basis<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Basis<K>> {
    let jacobian = Jacobian::new(map.functions(), budget)?;
    let codimension = map.functions().len() - jacobian.rank();
    let basis = if codimension == 0 {
        Some(Vec::new())
    } else if codimension == 1 && jacobian.circuit.len() < map.functions().len() {
        of_cylinder(map, &jacobian, budget)?
    } else if jacobian.rank() < map.parameter_count() {
        with_spare_parameters_fixed(map, &jacobian, budget)?
    } else {
        with_independent_parameters(map, budget)?
    };
    basis.map_or_else(|| Elimination::Groebner.implicit_basis(map, budget), Ok)
}

/// The rank shows that the ideal is principal, so its generator is the relation among the coordinates
/// of the circuit, if they have one.
fn of_cylinder<K: CharZero>(
    map: &Parametrization<K>,
    jacobian: &Jacobian,
    budget: &Budget,
) -> Result<Option<Basis<K>>> {
    let relations = implicit_basis(&map.projected(&jacobian.circuit)?, budget)?;
    let basis = relations.iter().map(|f| f.to_ring(map.coordinate_ring())).collect::<Result<Basis<K>>>()?;
    Ok(Some(basis).filter(|basis| !basis.is_empty()))
}

/// Fixing parameters can only enlarge the ideal, so it is the same if it still vanishes.
fn with_spare_parameters_fixed<K: CharZero>(
    map: &Parametrization<K>,
    jacobian: &Jacobian,
    budget: &Budget,
) -> Result<Option<Basis<K>>> {
    let basis = implicit_basis(&jacobian.restrict(map, budget)?, budget)?;
    let is_same =
        !uses_other_parameters(map, &jacobian.parameters) || all_vanish(&basis, map.functions(), budget)?;
    Ok(is_same.then_some(basis))
}

fn with_independent_parameters<K: CharZero>(
    map: &Parametrization<K>,
    budget: &Budget,
) -> Result<Option<Basis<K>>> {
    let dimension = map.parameter_count();
    if dimension == 0 {
        return of_point(map).map(Some);
    }
    let is_hypersurface = map.functions().len() == dimension + 1;
    if is_hypersurface && let Some(basis) = by_grading(map, budget)? {
        return Ok(Some(basis));
    }
    if dimension == 1 {
        return of_curve(map, budget);
    }
    // Over linear coordinates the image is a graph, which elimination finds by substituting.
    let is_linear =
        |f: &&RationalFunction<K>| f.numerator().total_degree() <= 1 && f.denominator().is_constant();
    if !is_hypersurface || map.functions().iter().filter(is_linear).count() >= dimension {
        return Ok(None);
    }
    schedule::hypersurface(map, implicit_basis, budget).map(Some)
}

fn of_point<K: CharZero>(map: &Parametrization<K>) -> Result<Basis<K>> {
    let ring = map.coordinate_ring();
    let equation = |(i, value)| Ok(ring.variable(i)?.minus(&ring.scalar(value)).normalized());
    map.evaluate(&[])?.into_iter().enumerate().rev().map(equation).collect()
}

fn by_grading<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Option<Basis<K>>> {
    Route::new("quotient by a grading", budget).attempt(|| {
        let Some(quotient) = Quotient::new(map, budget)? else { return Ok(None) };
        // The quotient is a hypersurface, so any hypersurface within it is all of it.
        let section = Jacobian::new(quotient.map.functions(), budget)?.restrict(&quotient.map, budget)?;
        let [equation] = &implicit_basis(&section, budget)?[..] else { return Ok(None) };
        Ok(Some(vec![quotient.pull_back(equation, map.coordinate_ring())?]))
    })
}

fn of_curve<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Option<Basis<K>>> {
    let is_planar = map.functions().len() == 2;
    let name = if is_planar { "resultant of a proper form" } else { "linear algebra on a proper form" };
    Route::new(name, budget).attempt(|| {
        let outer =
            luroth::decompose(map.functions(), 0, budget)?.map(|found| map.with_functions(found.outer));
        let outer = outer.transpose()?;
        let proper = outer.as_ref().unwrap_or(map);
        if is_planar {
            return Ok(Some(vec![plane_curve::equation(proper, budget)?]));
        }
        Kernel { forms: &proper.homogeneous(budget)?, ring: map.coordinate_ring(), budget }.curve_basis()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::map;

    /// As an unlucky point would give it: of rank 1, for a map of rank 2.
    fn too_low() -> Jacobian {
        Jacobian { coordinates: vec![0], parameters: vec![0], circuit: vec![0, 1] }
    }

    #[test]
    fn an_ideal_that_rests_on_too_low_a_rank_is_refused() {
        let (saddle, budget) = (map("x = u, y = u^2 + v, z = u*v"), Budget::default());
        assert_eq!(of_cylinder(&saddle, &too_low(), &budget), Ok(None));
        assert_eq!(with_spare_parameters_fixed(&saddle, &too_low(), &budget), Ok(None));
        let parabola = map("x = u + v, y = (u + v)^2");
        assert!(with_spare_parameters_fixed(&parabola, &too_low(), &budget).unwrap().is_some());
    }
}
