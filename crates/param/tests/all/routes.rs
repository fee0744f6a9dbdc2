//! Which routes a call takes, as its budget's observer sees them.

use std::sync::{Arc, Mutex};

use luroth_arith::{Budget, ErrorKind, RouteOutcome};
use luroth_param::{Method, Options, Parametrization};

use crate::planting::*;
use crate::reparam::assert_proper;

#[derive(Clone, Debug, PartialEq)]
struct Seen {
    name: &'static str,
    outcome: RouteOutcome,
    work: u64,
    primes: Vec<u64>,
}

fn routes<T>(method: Method, budget: Budget, call: impl FnOnce(&Options) -> T) -> (T, Vec<Seen>) {
    let routes = Arc::new(Mutex::new(Vec::new()));
    let list = routes.clone();
    let budget = budget.on_route(move |route| {
        let seen = Seen {
            name: route.name,
            outcome: route.outcome,
            work: route.work,
            primes: route.primes.to_vec(),
        };
        list.lock().unwrap().push(seen);
    });
    let answer = call(&by(method).budget(budget));
    (answer, routes.lock().unwrap().clone())
}

/// The names of the routes that ran, without the proofs, each once.
fn steps<T>(method: Method, call: impl FnOnce(&Options) -> luroth_arith::Result<T>) -> Vec<&'static str> {
    let (answer, routes) = routes(method, Budget::default(), call);
    answer.unwrap();
    let mut names: Vec<_> =
        routes.iter().map(|route| route.name).filter(|name| !name.starts_with("proof")).collect();
    names.sort_unstable();
    names.dedup();
    names
}

const CURVE: &str = "x = (t^2 + t)^2, y = 1/((t^2 + t)^3 + t^2 + t + 1)";
const SURFACE: &str = "x = u^2 + v, y = u^2*v, z = v^2 - u^2";
const DEPENDENT: &str = "x = (u + v)^2, y = (u + v)^3 + u + v";

#[test]
fn gao_and_chous_methods_take_only_their_own_steps() {
    let free = "free parameters by theorem 14 or 3.7";
    for (method, ideal, relations) in [
        (Method::Groebner, "Gröbner basis: ideal by theorem 4", "Gröbner basis: relations by lemma 10"),
        (
            Method::CharacteristicSet,
            "characteristic set: ideal by theorem 3.6",
            "characteristic set: relations of chain 3.4",
        ),
    ] {
        for map in [CURVE, SURFACE].map(map) {
            assert_eq!(steps(method, |options| map.implicit_ideal_with(options)), [ideal]);
            assert_eq!(steps(method, |options| map.analyze_with(options)), [relations]);
            assert_eq!(steps(method, |options| map.inversion_map_with(options)), [relations]);
            assert_eq!(steps(method, |options| map.proper_reparam_with(options)), [ideal, relations]);
        }
        assert_eq!(steps(method, |options| map(DEPENDENT).analyze_with(options)), [relations]);
        assert_eq!(
            steps(method, |options| map(DEPENDENT).independent_parameters_with(options)),
            [relations, free]
        );
        assert_eq!(steps(method, |options| map(DEPENDENT).proper_reparam_with(options)), [relations, free]);
    }
}

#[test]
fn the_mu_basis_method_takes_only_its_own_steps() {
    let (curve, surface, method) = (map(CURVE), map(SURFACE), Method::MuBasis);
    let [basis, algorithm, degree, inverse] =
        ["μ-basis", "μ-basis: algorithm 1", "μ-basis: degree by theorem 4", "μ-basis: inverse by theorem 3"];
    assert_eq!(
        steps(method, |options| curve.implicit_ideal_with(options)),
        [basis, "μ-basis: resultant of the moving lines"]
    );
    assert_eq!(
        steps(method, |options| surface.implicit_ideal_with(options)),
        [basis, "μ-basis: equation by theorem 7"]
    );
    for map in [&curve, &surface] {
        assert_eq!(steps(method, |options| map.analyze_with(options)), [basis, inverse]);
        assert_eq!(steps(method, |options| map.inversion_map_with(options)), [basis, inverse]);
    }
    assert_eq!(steps(method, |options| curve.proper_reparam_with(options)), [basis, algorithm]);
    assert_eq!(
        steps(method, |options| surface.proper_reparam_with(options)),
        [basis, algorithm, degree, inverse]
    );
}

#[test]
fn the_mu_basis_method_says_where_it_does_not_apply() {
    let options = by(Method::MuBasis);
    for map in [DEPENDENT, "x = a, y = b, z = c, w = a*b*c", "params: t \n x = 1, y = 2", "params: \n x = 1"]
        .map(map)
    {
        let errors = [
            map.implicit_ideal_with(&options).err(),
            map.analyze_with(&options).err(),
            map.independent_parameters_with(&options).err(),
            map.inversion_map_with(&options).err(),
            map.reparam_with(&options).err(),
        ];
        assert_eq!(
            errors.map(|error| error.map(|error| error.kind())),
            [Some(ErrorKind::NotApplicable); 5],
            "{map}"
        );
    }
}

#[test]
fn the_mu_basis_method_inverts_high_powers_and_special_surfaces() {
    for (text, degree) in [
        ("x = u^15, y = v", 15),
        ("x = u^40, y = v^30", 1200),
        ("x = u, y = v + u^20", 1),
        ("x = u^2 - v^2, y = 2*u*v, z = u^2 + v^2", 2),
        ("x = u + v, y = u*v, z = 1 - u - v", 2),
        ("x = u^2/v, y = v^2/u, z = 7, w = u*v", 3),
        ("x = (u^2 + v^2)/u, y = (u^2 + v^2)/v, z = u/v", 1),
        ("x = t^17", 17),
    ] {
        assert_eq!(
            map(text).inversion_map_with(&by(Method::MuBasis)).unwrap().map_degree(),
            degree,
            "{text}"
        );
    }
}

#[test]
fn named_methods_reparametrize_dependent_parameters_of_any_number() {
    for text in [
        "x = a + b*c, y = (a + b*c)^2, z = c^2",
        "params: t \n x = 1, y = 2",
        "params: \n x = 3",
        "x = u/v, y = v/(u + v)",
    ] {
        for method in [Method::Groebner, Method::CharacteristicSet] {
            let (map, options) = (map(text), by(method));
            assert_eq!(
                map.analyze_with(&options),
                map.analyze_with(&Options::default().prove(true)),
                "{text}"
            );
            assert_eq!(
                map.independent_parameters_with(&options).unwrap().implicit_ideal(),
                map.implicit_ideal()
            );
            assert!(matches!(map.reparam_with(&options), Ok(luroth_param::Reparam::Proper(_))), "{text}");
        }
    }
    assert_proper(&map(DEPENDENT), &by(Method::CharacteristicSet));
}

/// A sextic surface, traced 36 times.
fn many_sheets() -> Parametrization {
    compose(
        &Planter::new(1).map(3, &[&triangle(2)[..], &[vec![2, 1]]].concat()),
        map("a = u^6 + 2*u*v + v + 1, b = v^6 + v + 3").functions(),
    )
}

#[test]
fn the_routes_their_work_and_their_primes_do_not_depend_on_the_threads() {
    let sparse = map("x = u^7 + v^3 + 1, y = v^6 + u*v, z = u^5*v^2 + u");
    let (bicubic, curve) = (Planter::new(1).map(3, &rectangle(3, 3)), Planter::new(2).map(3, &segment(9)));
    for map in [sparse, bicubic, curve, many_sheets()] {
        let on_threads = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                routes(Method::Auto, Budget::default(), |options| map.implicit_ideal_with(options).unwrap()).1
            })
        };
        let alone = on_threads(1);
        assert!(
            alone.iter().any(|route| route.outcome == RouteOutcome::Answered && !route.primes.is_empty())
        );
        assert_eq!(on_threads(3), alone);
    }
}

#[test]
fn a_route_that_lacks_memory_does_not_end_the_others() {
    let sparse = map("x = u + v^20, y = v + 1, z = u^3 + v");
    for (map, mebibytes, degree, has_failure) in [(&sparse, 2, 60, true), (&many_sheets(), 4, 6, false)] {
        let budget = Budget::default().memory(mebibytes << 20);
        let (ideal, routes) = routes(Method::Auto, budget, |options| map.implicit_ideal_with(options));
        assert_eq!(ideal.unwrap().degree(), degree);
        let failed = routes.iter().any(|route| route.outcome == RouteOutcome::Failed(ErrorKind::OutOfMemory));
        assert_eq!(failed, has_failure);
    }
}

/// A huge change of parameters leaves the equation small, so its size alone would stop after few primes.
#[test]
fn an_equation_that_vanishes_by_construction_takes_the_primes_of_its_bound() {
    let moved = |small: Parametrization, inner: &str| compose(&small, map(inner).functions());
    let (curve, patch) = ("a = (2^400*u + 1)/(u + 3)", "a = 2^400*u + 1, b = v");
    for (map, route, degrees) in [
        (moved(Planter::new(1).map(2, &segment(5)), curve), "resultant of a proper form", 5 * 5),
        (moved(Planter::new(2).map(3, &segment(3)), curve), "linear algebra on a proper form", 3 * 2),
        (moved(Planter::new(3).map(3, &rectangle(1, 2)), patch), "determinants", 4),
        (moved(Planter::new(4).map(4, &triangle(2)), patch), "Gröbner basis: ideal by theorem 4", 2 * 3),
    ] {
        let (_, routes) =
            routes(Method::Auto, Budget::default(), |options| map.implicit_ideal_with(options).unwrap());
        let last = routes.last().unwrap();
        assert_eq!((last.name, last.outcome), (route, RouteOutcome::Answered));
        assert!(last.primes.len() * 48 > 400 * degrees, "{route}");
    }
}
