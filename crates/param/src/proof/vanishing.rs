//! That polynomials vanish on a parametrization.
//!
//! There are two complete proofs: multiplying out, and values on a grid modulo enough primes.

use luroth_arith::internal::{LANES, Lanes, Lift, Route, Turn, height_bits, map_tasks, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use super::heights::substitution_bits;
use crate::cost::VanishingCost;
use crate::modular::grid::Grid;
use crate::modular::sampling::{Points, Reduced};
use crate::parametrization::homogeneous;

/// Each prime adds more bits than this to the modulus.
const BITS_PER_PRIME: u64 = 47;

/// Batches of primes that are tested at once after the first, which nearly always shows a failure.
const BATCHES_PER_ROUND: u64 = 16;

/// Whether each of `polynomials` becomes zero when `functions` are put for its variables.
pub(crate) fn all_vanish<K: CharZero>(
    polynomials: &[Polynomial<K>],
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<bool> {
    if polynomials.is_empty() {
        return Ok(true);
    }
    let forms = homogeneous(functions, budget)?;
    let cost = VanishingCost::new(polynomials, functions, &forms);
    let (by_products, multiply) = (Route::new("proof of vanishing by multiplying out", budget), || {
        multiply_out(polynomials, functions, budget)
    });
    let Some(grid) = unisolvent_grid(polynomials, &forms, cost.most_points, budget)? else {
        return by_products.run(multiply);
    };
    if let Some(work) = cost.turn_to_multiply_out(grid.len())
        && let Turn::Answered(verdict) = by_products.turn(work, || multiply().map(Some))?
    {
        return Ok(verdict);
    }
    let is_worth_threads = cost.is_worth_threads(grid.len());
    Route::new("proof of vanishing on a grid", budget)
        .run(|| vanish_on_grid(polynomials, &forms, &grid, is_worth_threads, budget))
}

fn multiply_out<K: CharZero>(
    polynomials: &[Polynomial<K>],
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<bool> {
    for f in polynomials {
        let [numerator, _] = RationalFunction::from(f.clone()).substitute_unreduced(functions, budget)?;
        if !numerator.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Integer points on which only 0 vanishes among the polynomials with the degrees of the composites.
/// `None` if they are more than `most_points`, or there is no parameter.
fn unisolvent_grid<K: CharZero>(
    polynomials: &[Polynomial<K>],
    forms: &[Polynomial<K>],
    most_points: usize,
    budget: &Budget,
) -> Result<Option<Grid>> {
    let degree = polynomials.iter().map(Polynomial::total_degree).max().unwrap_or(0);
    let composite_degree = |measure: &dyn Fn(&Polynomial<K>) -> u32| {
        forms.iter().map(measure).max().unwrap_or(0).saturating_mul(degree)
    };
    let caps: Vec<u32> =
        (0..forms[0].ring().variables().len()).map(|v| composite_degree(&|f| f.degree_in(v))).collect();
    if caps.is_empty() {
        return Ok(None);
    }
    Grid::new(&caps, composite_degree(&Polynomial::total_degree), most_points, budget)
}

/// A composite is zero modulo a prime if it vanishes on the grid, and zero if that holds for primes
/// whose product exceeds its height.
fn vanish_on_grid<K: CharZero>(
    polynomials: &[Polynomial<K>],
    forms: &[Polynomial<K>],
    grid: &Grid,
    is_worth_threads: bool,
    budget: &Budget,
) -> Result<bool> {
    let ring = polynomials[0].ring();
    let projective =
        ring.with_variables(ring.variables().iter().cloned().chain([ring.fresh_name("w", &[])]))?;
    let homogenized: Vec<_> =
        polynomials.iter().map(|f| f.homogenized(&projective, f.total_degree()).normalized()).collect();

    let mut primes = Lift::<K, ()>::new(ring.field(), seed_of(forms), budget)?;
    let (mut missing, mut round) = (primes_needed(&homogenized, forms), 1);
    while missing > 0 {
        let batches = (0..missing.div_ceil(LANES as u64).min(round)).map(|_| primes.next_lanes());
        let batches = batches.try_vec()?;
        let holds = |index: usize| vanish_modulo(&batches[index], &homogenized, forms, grid, budget);
        if map_tasks(batches.len(), is_worth_threads, holds)?.contains(&false) {
            return Ok(false);
        }
        missing = missing.saturating_sub(batches.iter().flat_map(Lanes::live).count() as u64);
        round = BATCHES_PER_ROUND;
    }
    Ok(true)
}

/// So many residue fields have a product that exceeds the norm of any coefficient of a composite.
fn primes_needed<K: CharZero>(homogenized: &[Polynomial<K>], forms: &[Polynomial<K>]) -> u64 {
    let field = forms[0].field();
    let height =
        |f: &Polynomial<K>| height_bits(field, f.coefficients()) + substitution_bits(forms, f.total_degree());
    (homogenized.iter().map(height).max().unwrap_or(0) * field.degree() as u64).div_ceil(BITS_PER_PRIME)
}

fn vanish_modulo<K: CharZero>(
    lanes: &Lanes,
    homogenized: &[Polynomial<K>],
    forms: &[Polynomial<K>],
    grid: &Grid,
    budget: &Budget,
) -> Result<bool> {
    let _memory = grid.reserve_values(forms.len(), budget)?;
    let coordinate = |v: usize| grid.points().map(|point| lanes.integer(point[v].into())).collect();
    let parameters: Points = (0..grid.width()).map(coordinate).collect();
    let image =
        forms.iter().map(|f| Reduced::new(lanes, f).at(&parameters, budget)).collect::<Result<Points>>()?;
    for f in homogenized {
        if !Reduced::new(lanes, f).at(&image, budget)?.iter().all(|value| lanes.is_zero(value)) {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Field, NumberField, Rational, RouteOutcome};

    use super::*;
    use crate::Parametrization;
    use crate::testing::{equation, map, routes_of};

    const ON_A_GRID: &str = "proof of vanishing on a grid";
    const BY_PRODUCTS: &str = "proof of vanishing by multiplying out";

    /// The verdict, and the route that gave it.
    fn verdict<K: CharZero>(map: &Parametrization<K>, polynomials: &[Polynomial<K>]) -> (bool, &'static str) {
        let mut vanishes = false;
        let routes = routes_of(Budget::default(), |budget| {
            vanishes = all_vanish(polynomials, map.functions(), budget).unwrap()
        });
        let (name, outcome) = routes[routes.len() - 1];
        assert_eq!(outcome, RouteOutcome::Answered);
        (vanishes, name)
    }

    #[test]
    fn both_proofs_refuse_any_one_wrong_polynomial() {
        for (text, route, [right, wrong]) in [
            ("x = t^2, y = t^3", BY_PRODUCTS, ["x^3 - y^2", "x^3 + y^2"]),
            ("params: \n x = 2, y = 3/5", BY_PRODUCTS, ["3*x - 10*y", "x - y"]),
            (
                "x = (1+t)/(t^2+t+2), y = (1+t)^2/(t^2+t+2)",
                ON_A_GRID,
                ["2*x^2 - x*y + y^2 - y", "2*x^2 - x*y + y^2 - x"],
            ),
            (
                "x = u^9 + v + 1, y = u - v^9, z = (u^9 + v + 1)^2",
                BY_PRODUCTS,
                ["y^40*(x^2 - z)", "y^40*(x^2 + z)"],
            ),
        ] {
            let map = map(text);
            let [right, wrong] = [right, wrong].map(|text| equation(&map, text));
            assert_eq!(verdict(&map, std::slice::from_ref(&right)), (true, route), "{text}");
            assert_eq!(verdict(&map, &[right, wrong]), (false, route), "{text}");
            assert!(all_vanish(&[], map.functions(), &Budget::default()).unwrap());
        }
    }

    #[test]
    fn a_polynomial_that_vanishes_at_all_points_but_one_is_refused() {
        let plane = map("x = u + v + 1, y = u - v + 2");
        // These are multiples of u(u − 1)(u − 2), of v(v − 1)(v − 2), and of uv(u − 1).
        for text in ["(x+y-3)*(x+y-5)*(x+y-7)", "(x-y+1)*(x-y-1)*(x-y-3)", "(x+y-3)*(x+y-5)*(x-y+1)"] {
            assert_eq!(verdict(&plane, &[equation(&plane, text)]), (false, ON_A_GRID));
        }
    }

    /// The product of the primes of the first batches that the proof takes for `map`.
    fn first_primes<K: CharZero>(map: &Parametrization<K>, batches: usize) -> Rational {
        let budget = Budget::default();
        let mut primes =
            Lift::<K, ()>::new(map.field(), seed_of(&map.homogeneous(&budget).unwrap()), &budget).unwrap();
        let mut all: Vec<u64> = Vec::new();
        for lanes in (0..batches).map(|_| primes.next_lanes().unwrap()) {
            all.extend((0..LANES).map(|lane| lanes.field(lane).characteristic()));
        }
        all.dedup();
        all.into_iter().map(Rational::from).product()
    }

    fn assert_hidden_errors_are_found<K: CharZero>(text: &str, right: &str) {
        let map: Parametrization<K> = text.parse().unwrap();
        let ring = map.coordinate_ring();
        for batches in [1, 2, 17, 40] {
            let wrong = ring
                .parse(right)
                .unwrap()
                .plus(ring.scalar(ring.field().rational(first_primes(&map, batches))));
            assert_eq!(verdict(&map, &[wrong]), (false, ON_A_GRID));
        }
    }

    #[test]
    fn an_error_that_the_first_primes_divide_is_refused() {
        assert_hidden_errors_are_found::<luroth_arith::Rationals>(
            "x = t^2 + t + 1, y = t + 2",
            "y^2 - 3*y + 3 - x",
        );
        assert_hidden_errors_are_found::<NumberField>(
            "x = t^2 + t + 1, y = t + sqrt(2)",
            "(y - sqrt(2))^2 + y - sqrt(2) + 1 - x",
        );
    }

    #[test]
    fn the_primes_outweigh_the_composite() {
        let curve: Parametrization<NumberField> = "x = 2^400*t + sqrt(2), y = t".parse().unwrap();
        let forms = curve.homogeneous(&Budget::default()).unwrap();
        // The composite has a coefficient of 1,700 bits, whose norm has 3,400.
        let needed = primes_needed(&[curve.coordinate_ring().parse("2^500*x^3 + y").unwrap()], &forms);
        assert!((3400..3550).contains(&(needed * BITS_PER_PRIME)), "{needed}");
    }
}
