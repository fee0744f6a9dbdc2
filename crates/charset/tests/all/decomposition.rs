use std::sync::{Arc, Mutex};

use luroth_arith::internal::Random;
use luroth_arith::{CancelToken, ErrorKind, NumberField};
use luroth_charset::{AscendingChain, Decomposition, IrreducibleChain, QuasiVariety};
use luroth_groebner::{GroebnerBasis, Options};
use proptest::prelude::*;

use crate::{budget, config, parsed, space, sparse};

const CYCLIC_5: &str =
    "vars: a, b, c, d, e \n a+b+c+d+e \n a*b+b*c+c*d+d*e+e*a \n a*b*c+b*c*d+c*d*e+d*e*a+e*a*b
    a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c \n a*b*c*d*e = 1";

/// The decomposition, once Gröbner bases have confirmed all that it promises but primality.
fn checked(zeros: &QuasiVariety) -> Decomposition {
    let (ring, options, decomposition) =
        (zeros.ring(), Options::default(), zeros.decompose(&budget()).unwrap());
    let ideal = GroebnerBasis::new(ring, zeros.equations()).unwrap();
    let mut rest =
        vec![zeros.inequations().iter().fold(ideal, |ideal, f| ideal.saturate(f, &options).unwrap())];
    for component in decomposition.components() {
        let (chain, basis) = (component.as_chain(), component.basis(&budget()).unwrap());
        let reduces = |f| chain.remainder(f, &budget()).unwrap().is_zero();
        assert!(zeros.equations().iter().chain(basis.polynomials()).all(reduces));
        assert!(!zeros.inequations().iter().any(reduces));
        assert!(chain.polynomials().iter().all(|f| basis.contains(f, &budget()).unwrap()));
        assert_eq!(basis.dimension(), Some(component.dimension()));
        assert_eq!(&IrreducibleChain::new(chain, &budget()).unwrap(), component);
        let leading = (0..ring.variables().len()).filter(|v| !chain.parameters().contains(v));
        assert!(leading.into_iter().all(|v| chain.initials().iter().all(|f| f.degree_in(v) == 0)));
        let lies_in = |other: &&IrreducibleChain| {
            other
                .basis(&budget())
                .unwrap()
                .polynomials()
                .iter()
                .all(|f| basis.contains(f, &budget()).unwrap())
        };
        assert_eq!(decomposition.components().iter().filter(lies_in).count(), 1);
        rest = rest
            .iter()
            .flat_map(|ideal| basis.polynomials().iter().map(|f| ideal.saturate(f, &options).unwrap()))
            .collect();
        rest.retain(|ideal| !ideal.is_unit());
        rest.dedup();
    }
    assert!(rest.iter().all(GroebnerBasis::is_unit), "{zeros} has zeros outside {decomposition}");
    decomposition
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn random_systems_decompose(seed: u64) {
        let (ring, mut random) = (space(), Random::new(seed));
        let equations = (0..2 + seed % 2).map(|_| sparse(&ring, 3, &mut random)).collect();
        let inequations = (0..seed % 3 / 2).map(|_| sparse(&ring, 1, &mut random)).collect();
        checked(&QuasiVariety::new(&ring, equations, inequations).unwrap());
    }
}

proptest! {
    #![proptest_config(config(24))]

    /// Squares and products make zeros repeat, and leave no variable that tells them apart.
    #[test]
    fn finitely_many_zeros_are_those_of_ritt_and_wu(picks in prop::array::uniform3(0..4usize), c in 1..4) {
        let equations = [
            [format!("x^2 - {c}"), "x^3 + y^2 - z".into(), format!("x^2*(x + {c})"), format!("x^2 + y*z + {c}*x - y - 7")],
            [format!("y^2 - {c}*x^2"), "y^2 + z^2".into(), "(y^2 - 2)^2 + z^3".into(), "y^2 - x*z + 3*y - z + 1".into()],
            ["z^2 - 2".into(), "z^2".into(), format!("z^2 + x*y - {c}"), "z^2 + 2*x*y - x + z - 5".into()],
        ];
        let text = format!("vars: z, y, x\n{}\n{}\n{}\nx != {c} - 1", equations[0][picks[0]], equations[1][picks[1]], equations[2][picks[2]]);
        let zeros: QuasiVariety = text.parse().unwrap();
        prop_assert_eq!(checked(&zeros), zeros.decompose_by_ritt_wu(&budget()).unwrap());
    }

    #[test]
    fn planted_unions_come_back(a in 1..6, b in 1..6, first in 0..5usize, step in 1..5usize) {
        let ring = space();
        let chains = [
            vec![format!("y^2 - x^3 - {a}"), format!("x*z - y - {b}")],
            vec![format!("x^2 + {a}"), format!("y - {b}*x - 9"), "z^3 - 2".to_owned()],
            vec![format!("z^2 + y^2 + x^2 + {a}1")],
            vec![format!("x - {a}"), format!("z^2 - {b}*y")],
            vec![format!("y - {a}*x^2"), format!("z - x^3 + {b}")],
        ];
        let planted = [first, (first + step) % 5].map(|i| {
            let polynomials = parsed(&ring, &chains[i].iter().map(String::as_str).collect::<Vec<_>>());
            IrreducibleChain::new(&AscendingChain::new(&ring, polynomials).unwrap(), &budget()).unwrap()
        });
        let [left, right] = planted.each_ref().map(|chain| chain.basis(&budget()).unwrap());
        let union = left.intersect(right, &Options::default()).unwrap().polynomials().to_vec();
        let found = QuasiVariety::new(&ring, union, Vec::new()).unwrap().decompose(&budget()).unwrap();
        prop_assert_eq!(found.components().len(), 2);
        prop_assert!(planted.iter().all(|chain| found.components().contains(chain)));
    }
}

#[test]
fn known_decompositions() {
    for (text, expected) in [
        ("vars: y, x", "[]"),
        ("vars: y, x \n 0 \n x != 0", "[]"),
        ("vars: y, x \n 0 != 0", "empty"),
        ("vars: y, x \n 7", "empty"),
        ("vars: y, x \n x*y \n x*(y - 1) \n x != 0", "empty"),
        ("vars: y, x \n x^2 - 2 \n y^2 - 2 \n x - y != 0 \n x + y != 0", "empty"),
        ("vars: y, x \n x^2*(y^2 - x) \n x*y*(y^2 - x)^2", "[x]\n[y^2 - x]"),
        (
            "vars: z, y, x \n x^2 - 2 \n y^2 - 3 \n z^2 - 6",
            "[x^2 - 2, y^2 - 3, y*x - z]\n[x^2 - 2, y^2 - 3, y*x + z]",
        ),
    ] {
        assert_eq!(checked(&text.parse().unwrap()).to_string(), expected);
    }
}

#[test]
fn a_root_splits_over_five_others() {
    let zeros: QuasiVariety =
        "vars: f, e, d, c, b, a \n a^2 = 2 \n b^2 = 3 \n c^2 = 5 \n d^2 = 7 \n e^2 = 11 \n f^2 = 30"
            .parse()
            .unwrap();
    let decomposition = zeros.decompose(&budget()).unwrap();
    let tops: Vec<_> =
        decomposition.components().iter().map(|chain| chain.polynomials()[5].clone()).collect();
    assert_eq!(tops, parsed(zeros.ring(), &["a*b*c - f", "a*b*c + f"]));
}

#[test]
fn components_are_irreducible_over_the_given_field() {
    let lines: QuasiVariety<NumberField> =
        "vars: z, y, x \n y^2 = 2*x^2 \n z^2 = sqrt(2)*x*y".parse().unwrap();
    let components = lines.decompose(&budget()).unwrap();
    let degrees: Vec<u32> =
        components.components().iter().map(|chain| chain.polynomials()[1].degree_in(0)).collect();
    assert_eq!((degrees.len(), degrees.iter().sum::<u32>()), (3, 4));
}

#[test]
fn the_seventy_cyclic_roots_are_the_same_on_any_pool() {
    let zeros: QuasiVariety = CYCLIC_5.parse().unwrap();
    let on = |threads| {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(256 << 10).build().unwrap();
        pool.install(|| zeros.decompose(&budget()).unwrap())
    };
    let decomposition = on(1);
    let degree = |chain: &IrreducibleChain| {
        chain.polynomials().iter().map(|f| luroth_charset::rank(f).degree()).product::<u32>()
    };
    assert_eq!(decomposition.components().iter().map(degree).sum::<u32>(), 70);
    assert_eq!(decomposition, on(3));
}

#[test]
fn budgets_end_the_work() {
    let (zeros, token): (QuasiVariety, _) = (CYCLIC_5.parse().unwrap(), CancelToken::new());
    assert_eq!(zeros.decompose(&budget().memory(256)).unwrap_err().kind(), ErrorKind::OutOfMemory);
    let cancelling = budget().cancelled_by(&token).on_progress(move |_| token.cancel());
    assert_eq!(zeros.decompose(&cancelling).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn dense_systems_take_the_route_of_a_basis() {
    let (ring, mut random) = (space(), Random::new(7));
    let mut dense = |degree: u32| {
        let monomials = (0..64u32)
            .map(|k| [k % 4, k / 4 % 4, k / 16])
            .filter(|powers| powers.iter().sum::<u32>() <= degree);
        ring.polynomial(Vec::from_iter(monomials.map(|powers| (powers, (2 * random.signed(4) + 1).into()))))
            .unwrap()
    };
    let [f, g, h, k] = [3, 3, 2, 2].map(&mut dense);
    // The second has two components that no factor of an equation shows.
    let product = (&(&h * &k).unwrap() + &f).unwrap();
    for (equations, count) in [(vec![f.clone(), g.clone(), h], 1), (vec![f, g, product], 2)] {
        let (zeros, routes) =
            (QuasiVariety::new(&ring, equations, Vec::new()).unwrap(), Arc::new(Mutex::new(Vec::new())));
        let seen = routes.clone();
        let found =
            zeros.decompose(&budget().on_route(move |route| seen.lock().unwrap().push(route.name))).unwrap();
        assert_eq!(
            (found.components().len(), routes.lock().unwrap().pop()),
            (count, Some("points of a lex basis"))
        );
        for basis in found.components().iter().map(|component| component.basis(&budget()).unwrap()) {
            assert!(basis.is_proved() && basis.degree() == Ok(18));
            assert!(zeros.equations().iter().all(|f| basis.contains(f, &budget()).unwrap()));
        }
    }
}
