//! Steps that lower the degree of a map with independent parameters, the cheapest ones first.

mod generators;
mod generic_fibre;

use luroth_arith::internal::Route;
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use super::kernel::{Kernel, SearchLimits};
use super::luroth;
use crate::Parametrization;
use crate::composition::{Composition, Lowered, Lowering};
use crate::lattice::Lattice;
use crate::modular::fibre::probable_degree;
use crate::modular::jacobian::Jacobian;
use crate::proof::composition::is_composition;

/// A search for a composition, which may find none.
type Step<'a, K> = &'a dyn Fn() -> Result<Option<Composition<K>>>;

/// The map as a composition whose outer part has as low a degree as these steps find.
pub(crate) fn lowered<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Lowered<K>> {
    Lowered::by_steps(map, |map| step(map, budget), budget)
}

/// The same for the total map of a family, whose last `constants` parameters stay as they are.
pub(crate) fn keeping<K: CharZero>(
    map: &Parametrization<K>,
    constants: usize,
    budget: &Budget,
) -> Result<Lowered<K>> {
    if constants == 0 {
        return lowered(map, budget);
    }
    let count = map.parameter_count() - constants;
    let lower = |map: &Parametrization<K>| {
        let along =
            |own: usize| if own < count { luroth::decompose(map.functions(), own, budget) } else { Ok(None) };
        let by_luroth = || Composition::along_a_parameter(map, along, budget);
        if let Some(found) =
            Route::new("Lüroth generator over the constants", budget).run_or_decline(by_luroth)?
        {
            return Ok(Lowering::Step(found));
        } else if count <= 1 {
            return Ok(Lowering::End { degree: 1, is_proved: true });
        }
        let Lowering::Step(found) = step(map, budget)? else { return end(map, budget) };
        generators::beside_constants(map, &found.inner, count, budget)?
            .map_or_else(|| end(map, budget), |found| Ok(Lowering::Step(found)))
    };
    Lowered::by_steps(map, lower, budget)
}

fn end<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Lowering<K>> {
    Ok(Lowering::End { degree: finite_degree(map.functions(), budget)?, is_proved: false })
}

fn finite_degree<K: CharZero>(functions: &[RationalFunction<K>], budget: &Budget) -> Result<u64> {
    probable_degree(functions, budget)?
        .ok_or_else(|| Error::new(ErrorKind::Internal, "a random fibre is infinite"))
}

/// As [`lowered`], if the degree fell and the composition is proved. The outer map then has the same variety.
pub(crate) fn proved_factor<K: CharZero>(
    map: &Parametrization<K>,
    budget: &Budget,
) -> Result<Option<Lowered<K>>> {
    let lowered = lowered(map, budget)?;
    let Composition { outer, inner } = &lowered.composition;
    Ok((outer != map.functions() && is_composition(map, outer, inner, budget)?).then_some(lowered))
}

fn step<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Lowering<K>> {
    let by_luroth = || {
        Composition::along_a_parameter(
            map,
            |parameter| luroth::decompose(map.functions(), parameter, budget),
            budget,
        )
    };
    if map.parameter_count() <= 1 {
        let found = Route::new("Lüroth generator", budget).run(by_luroth)?;
        return Ok(found.map_or(Lowering::End { degree: 1, is_proved: true }, Lowering::Step));
    }
    let degree = finite_degree(map.functions(), budget)?;
    let steps: [(&'static str, Step<'_, K>); 5] = [
        ("shrinking the support", &|| by_support(map, budget)),
        ("Lüroth generator along a parameter", &by_luroth),
        ("coordinates of a linear space", &|| onto_linear_space(map, budget)),
        ("generators of least degree", &|| generators::of_least_degree(map, degree, budget)),
        ("generators from a triangular basis", &|| generators::from_triangular_basis(map, degree, budget)),
    ];
    for (name, step) in steps.into_iter().filter(|_| degree > 1) {
        // A step that fails must not pass for one that declines: the answer would depend on the budget.
        if let Some(found) = Route::new(name, budget).run_or_decline(step)? {
            return Ok(Lowering::Step(found));
        }
    }
    Ok(Lowering::End { degree, is_proved: false })
}

/// The shrinking transformation of Chionh, Gao and Shen.
fn by_support<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Option<Composition<K>>> {
    let (forms, ring) = (map.homogeneous(budget)?, map.parameter_ring());
    let lattice =
        Lattice::of_differences(map.parameter_count(), forms.iter().flat_map(Polynomial::monomials), budget)?;
    if lattice.index().is_none_or(|index| index == 1) {
        return Ok(None);
    }
    let mut numerators = lattice.shrink(&forms, ring)?;
    let denominator = numerators.swap_remove(forms.len() - 1);
    let outer = numerators.into_iter().map(|top| RationalFunction::new(top, denominator.clone(), budget));
    let monomial = |exponents| ring.polynomial([(exponents, ring.field().one())]).map(Polynomial::into);
    let inner = lattice.monomials()?.into_iter().map(monomial);
    Ok(Some(Composition { outer: outer.try_vec()?, inner: inner.try_vec()? }))
}

/// Where the image is dense in a linear space, independent coordinates are the parameters.
fn onto_linear_space<K: CharZero>(
    map: &Parametrization<K>,
    budget: &Budget,
) -> Result<Option<Composition<K>>> {
    let inner = map.projected(&Jacobian::new(map.functions(), budget)?.coordinates)?;
    let kernel = Kernel { forms: &inner.homogeneous(budget)?, ring: map.parameter_ring(), budget };
    let linear =
        map.functions().iter().map(|f| kernel.express(f, SearchLimits { level: 1, ..SearchLimits::NONE }));
    Ok(linear
        .collect::<Result<Option<_>>>()?
        .map(|outer| Composition { outer, inner: inner.functions().to_vec() }))
}
