use luroth_arith::ErrorKind;
use luroth_arith::internal::Random;
use luroth_charset::{AscendingChain, IrreducibleChain, pseudo_remainder};
use luroth_groebner::GroebnerBasis;
use luroth_poly::Ring;
use proptest::prelude::*;

use crate::{budget, config, parsed, space, sparse};

fn irreducible(texts: &[&str]) -> luroth_arith::Result<IrreducibleChain> {
    IrreducibleChain::new(&AscendingChain::new(&space(), parsed(&space(), texts))?, &budget())
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn characteristic_sets_lie_in_the_ideal_and_reduce_it(seed: u64) {
        let (ring, mut random) = (space(), Random::new(seed));
        let given: Vec<_> = (0..2 + seed % 2).map(|_| sparse(&ring, 2, &mut random)).collect();
        let chain = AscendingChain::characteristic_set(&ring, &given, &budget()).unwrap();
        prop_assert_eq!(&AscendingChain::new(&ring, chain.polynomials().to_vec()).unwrap(), &chain);
        prop_assert!(given.iter().all(|f| chain.remainder(f, &budget()).unwrap().is_zero()));
        let ideal = GroebnerBasis::new(&ring, &given).unwrap();
        prop_assert!(chain.polynomials().iter().all(|f| ideal.contains(f, &budget()).unwrap()));

        let g = sparse(&ring, 5, &mut random);
        let formula = chain.remainder_formula(&g, &budget()).unwrap();
        let products = formula.cofactors().iter().zip(chain.polynomials()).map(|(b, a)| (b * a).unwrap());
        let sum = products.fold(formula.remainder().clone(), |sum, product| (&sum + &product).unwrap());
        prop_assert_eq!((formula.multiplier() * &g).unwrap(), sum);
        prop_assert_eq!(formula.remainder(), &chain.remainder(&g, &budget()).unwrap());
    }

    #[test]
    fn planted_products_factor_over_a_tower(a in -4..5, b in 1..5, c in -4..5) {
        let (ring, curve) = (space(), irreducible(&["x*y^2 - x^2 - 1"]).unwrap());
        // The quadratic has no root, since the norm of y + c is no square.
        let [linear, quadratic] = [format!("(y + {b})*z + ({a})*x + y"), format!("z^2 - y - ({c})")];
        let product = ring.parse(&format!("({linear})^2*({quadratic})*(x + y)")).unwrap();
        let factors = curve.factor(&curve.as_chain().remainder(&product, &budget()).unwrap(), 0, &budget()).unwrap();
        let standard = |text: &str| irreducible(&["x*y^2 - x^2 - 1", text]).unwrap().polynomials()[1].clone();
        prop_assert_eq!(factors.len(), 2);
        prop_assert!(factors.contains(&(standard(&linear), 2)) && factors.contains(&(standard(&quadratic), 1)));
    }

    #[test]
    fn eliminants_are_in_the_parameters_and_in_the_ideal(seed: u64) {
        let (ring, chain) = (space(), irreducible(&["y^2 - x^3 - 1", "x*z^2 - y"]).unwrap());
        let f = sparse(&ring, 3, &mut Random::new(seed));
        let eliminant = chain.eliminant(&f, &budget()).unwrap();
        prop_assert_eq!(eliminant.is_none(), chain.contains(&f, &budget()).unwrap());
        if let Some(eliminant) = eliminant {
            prop_assert_eq!((eliminant.degree_in(0), eliminant.degree_in(1)), (0, 0));
            let ideal = GroebnerBasis::new(&ring, &[chain.polynomials(), &[f]].concat()).unwrap();
            prop_assert!(ideal.contains(&eliminant, &budget()).unwrap());
        }
    }
}

#[test]
fn lists_are_refused_with_the_reason() {
    for (texts, reason) in [
        (&["x", "0"][..], "is zero"),
        (&["1", "y"], "must stand alone"),
        (&["y", "x"], "no higher class"),
        (&["y^2 - x", "y - 1"], "no higher class"),
        (&["x^2 - 2", "y - x^2"], "not reduced"),
        (&["3"], "is a constant"),
        (&["x^2 - 2", "y^2 - 8"], "has the factor y - 2*x"),
        (&["x^2 - 2", "y^2 - 2*x*y + 2"], "has the factor y - x"),
    ] {
        let error = irreducible(texts).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidArgument && error.message().contains(reason), "{error}");
    }
}

#[test]
fn bad_arguments_are_refused() {
    let (ring, chain) = (space(), irreducible(&["y^2 - x"]).unwrap());
    let kind =
        |f: &str, variable| chain.factor(&ring.parse(f).unwrap(), variable, &budget()).unwrap_err().kind();
    assert_eq!([kind("z", 1), kind("z", 3), kind("z*(y^2 - x)", 0)], [ErrorKind::InvalidArgument; 3]);
    let foreign = Ring::rational(["t"]).unwrap().one();
    assert_eq!(chain.contains(&foreign, &budget()).unwrap_err().kind(), ErrorKind::RingMismatch);
    assert_eq!(
        pseudo_remainder(&ring.one(), &ring.zero(), &budget()).unwrap_err().kind(),
        ErrorKind::DivisionByZero
    );
}
