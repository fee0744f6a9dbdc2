//! Proper reparametrization from a μ-basis (section 4).

use luroth_arith::internal::Route;
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use super::inversion::probable_degree;
use super::{basis, require_curve_or_surface};
use crate::Parametrization;
use crate::composition::{Composition, Lowered, Lowering, PartialComposition, Pencil};
use crate::proof::outer_product::{Row, dot};

/// Algorithm 2: algorithm 1 for the curves along each parameter in turn, each time with a basis of the
/// outer map so far. The degree falls by that of each inner function (theorem 6).
pub(crate) fn lowered<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Lowered<K>> {
    require_curve_or_surface(map, budget)?;
    let step = |map: &Parametrization<K>| {
        let rows = basis(map, budget)?;
        let decompose = |parameter| {
            Route::new("μ-basis: algorithm 1", budget)
                .run_or_decline(|| decompose(map, &rows, parameter, budget))
        };
        Ok(match Composition::along_a_parameter(map, decompose, budget)? {
            Some(composition) => Lowering::Step(composition),
            // Step 4: the gcd is linear, which proves it.
            None if map.parameter_count() == 1 => Lowering::End { degree: 1, is_proved: true },
            None => Lowering::End { degree: probable_degree(map, &rows, budget)?, is_proved: false },
        })
    };
    Lowered::by_steps(map, step, budget)
}

/// Algorithm 1, for the curves along one parameter. `None` if they are proper.
fn decompose<K: CharZero>(
    map: &Parametrization<K>,
    rows: &[Row<K>],
    parameter: usize,
    budget: &Budget,
) -> Result<Option<PartialComposition<K>>> {
    let coefficients = gcd_coefficients(map, rows, parameter, budget)?;
    if coefficients.is_empty() {
        return Ok(None);
    }
    // Step 5: the inner function is the quotient of two coefficients that are not associated.
    let pencils =
        coefficients[1..].iter().map(|other| Pencil::new([&coefficients[0], other], parameter, budget));
    let pencil = pencils.filter_map(Result::transpose).next().transpose()?;
    let Pencil { top, bottom } =
        pencil.ok_or_else(|| Error::new(ErrorKind::Internal, "the μ-basis gave no inner function"))?;
    let inner = RationalFunction::new(top, bottom, budget)?;
    let outer = map.functions().iter().map(|f| outer_function(f, &inner, parameter, budget)).try_vec()?;
    Ok(Some(PartialComposition { outer, inner }))
}

/// Steps 2 and 3: G(t, s), the gcd of the hyperplanes of t at the point of s. It is in the pair ring,
/// where s is the copy of `parameter`.
fn gcd_of_planes<K: CharZero>(
    map: &Parametrization<K>,
    rows: &[Row<K>],
    parameter: usize,
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let (ring, count) = (map.pair_ring()?, map.parameter_count());
    let at_t: Vec<_> = (0..2 * count).map(|v| (v < count).then_some(v)).collect();
    let mut at_s = at_t.clone();
    at_s.swap(parameter, count + parameter);
    let point: Vec<_> = map.homogeneous(budget)?.iter().map(|form| form.relabelled(&ring, &at_s)).collect();
    let plane = |row: &Row<K>| {
        dot(&row.iter().map(|entry| entry.relabelled(&ring, &at_t)).collect::<Vec<_>>(), &point, budget)
    };
    gcd_of(&ring, &rows.iter().map(plane).try_vec()?, budget)?.primitive_in(count + parameter, budget)
}

/// The nonzero coefficients of G in s, the highest first; none if its degree is at most 1 (step 4).
fn gcd_coefficients<K: CharZero>(
    map: &Parametrization<K>,
    rows: &[Row<K>],
    parameter: usize,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let (gcd, s) = (gcd_of_planes(map, rows, parameter, budget)?, map.parameter_count() + parameter);
    if gcd.degree_in(s) <= 1 {
        return Ok(Vec::new());
    }
    let coefficients = gcd.coefficients_in(s).into_values().rev();
    coefficients.map(|c| c.to_ring(map.parameter_ring())?.primitive_in(parameter, budget)).collect()
}

/// Step 6: L(s, x), the resultant of x·Q − P and s·Cⱼ − Cᵢ. Its ring has the parameters, then s and x.
fn coordinate_resultant<K: CharZero>(
    f: &RationalFunction<K>,
    inner: &RationalFunction<K>,
    parameter: usize,
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let (own, count) = (f.ring(), f.ring().variables().len());
    let ring = own.with_variables(
        own.variables().iter().cloned().chain(["s", "x"].map(|name| own.fresh_name(name, &[]))),
    )?;
    let graph = |f: &RationalFunction<K>, value: usize| {
        Ok::<_, Error>(
            f.denominator().to_ring(&ring)?.shifted(value, 1)?.minus(&f.numerator().to_ring(&ring)?),
        )
    };
    graph(f, count + 1)?.resultant(&graph(inner, count)?, parameter, budget)
}

/// Step 7: L is a power (q₂x − q₁)ᵏ, so its first two coefficients give q₁/q₂.
fn outer_function<K: CharZero>(
    f: &RationalFunction<K>,
    inner: &RationalFunction<K>,
    parameter: usize,
    budget: &Budget,
) -> Result<RationalFunction<K>> {
    let (ring, power) = (f.ring(), coordinate_resultant(f, inner, parameter, budget)?);
    let (s, x) = (ring.variables().len(), ring.variables().len() + 1);
    let sources: Vec<_> = (0..s).map(|v| Some(if v == parameter { s } else { v })).collect();
    let k = power.degree_in(x);
    debug_assert_eq!(k, crate::composition::degree_in(inner, parameter));
    let [leading, next] =
        [k, k - 1].map(|exponent| power.coefficient_in(x, exponent).relabelled(ring, &sources));
    RationalFunction::new(-&next, leading.scaled(&ring.field().integer(k.into())), budget)
}

#[cfg(test)]
mod tests {
    use super::super::examples::{Example, quintic, third};
    use super::*;
    use crate::testing::function;

    fn assert_is(found: Result<Polynomial>, expected: &str) {
        let found = found.unwrap();
        assert_eq!(found.ring().parse(expected).unwrap().normalized(), found.normalized());
    }

    #[test]
    fn example_3_has_the_printed_gcd_resultants_and_outer_map() {
        let (Example { map, rows }, budget) = (third(), Budget::default());
        assert_is(gcd_of_planes(&map, &rows, 0, &budget), "-10*t^2 - 10*t^2*t_ + (10 + 10*t)*t_^2");
        let inner = function(&map, "(-1 - t)/t^2");
        let resultant = |i: usize| coordinate_resultant(&map.functions()[i], &inner, 0, &budget);
        assert_is(resultant(0), "(1 + s + 2*x - s^2 - 3*s*x + 2*s^2*x)^2");
        assert_is(resultant(1), "(3*s + 2*x - 3*s*x + 2*s^2*x - 2*s^2)^2");
        for (f, printed) in
            map.functions().iter().zip(["(t^2 - 1 - t)/(2 - 3*t + 2*t^2)", "t*(2*t - 3)/(2 - 3*t + 2*t^2)"])
        {
            assert_eq!(outer_function(f, &inner, 0, &budget), Ok(function(&map, printed)));
        }
    }

    #[test]
    fn example_4_has_the_printed_gcd_and_intermediate_map() {
        let (Example { map, rows }, budget) = (quintic(2, 2), Budget::default());
        assert_is(gcd_of_planes(&map, &rows, 0, &budget), "u_^2 - u^2");
        let printed = ["(-v^4 - u)*u", "v^2*(v^4 - 1 + u^2)", "(1 - v^2 - v^4 - u)*u"];
        for (f, printed) in map.functions().iter().zip(printed) {
            let printed = function(&map, &format!("{printed}/(u*(1 - v^4 + u))"));
            assert_eq!(outer_function(f, &function(&map, "-u^2"), 0, &budget), Ok(printed));
        }
    }
}
