//! Ideals made from ideals.

use luroth_arith::{Budget, ErrorKind};
use luroth_groebner::internal::{Check, eliminate_checked};
use luroth_groebner::{GroebnerBasis, Options};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, RationalFunction, Ring};

use crate::{basis_of, grevlex, katsura, proving};

#[test]
fn elimination_keeps_the_order_of_the_other_variables() {
    let text = "vars: x, t, y, z; x - t; y - t^2; z - t^3";
    let blocks = |first| MonomialOrder::Block(vec![(first, MonomialOrder::Lex), (2, MonomialOrder::Grevlex)]);
    for (order, rest) in [
        (MonomialOrder::Grevlex, MonomialOrder::Grevlex),
        (MonomialOrder::Lex, MonomialOrder::Lex),
        (MonomialOrder::Weighted(vec![1, 2, 3, 4]), MonomialOrder::Weighted(vec![1, 3, 4])),
        (blocks(2), blocks(1)),
    ] {
        let curve = basis_of(text, order, &proving()).eliminate(&[1, 1], &proving()).unwrap();
        assert_eq!(curve, basis_of("vars: x, y, z; y - x^2; z - x^3", rest, &proving()));
        assert_eq!((curve.dimension(), curve.degree(), curve.is_proved()), (Some(1), Ok(3), true));
    }
    let options = Options::default();
    assert_eq!(grevlex(text).eliminate(&[], &options).unwrap(), grevlex(text));
    assert_eq!(grevlex(text).eliminate(&[0, 1, 2, 3], &options).unwrap().dimension(), Some(0));
    assert!(grevlex("vars: x; x; x - 1").eliminate(&[0], &options).unwrap().is_unit());
    assert_eq!(grevlex(text).eliminate(&[4], &options).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn saturation_undoes_intersection() {
    let curve = grevlex("vars: x, y, z; x^2 + y^2 + z^2 - 4; x*y - z + 1");
    let fat_line = grevlex("vars: x, y, z; (x - 2*y)^2; z - 3*x + 5");
    let both = curve.intersect(&fat_line, &proving()).unwrap();
    assert_eq!(both.degree(), Ok(6));
    let saturated = |text| both.saturate(&both.ring().parse(text).unwrap(), &proving()).unwrap();
    assert_eq!(saturated("x - 2*y"), curve);
    assert_eq!(saturated("x*y - z + 1"), fat_line);
    assert_eq!(saturated("7"), both);
    assert!(saturated("0").is_unit());
    assert_eq!(curve.intersect(&grevlex("vars: x, y, z; 1"), &proving()).unwrap(), curve);
    assert_eq!(curve.intersect(&grevlex("vars: x, y, z; 0"), &proving()).unwrap().to_string(), "0");
}

#[test]
fn what_rests_on_an_unproved_basis_is_unproved() {
    assert!(!grevlex(&katsura(4)).to_order(MonomialOrder::Lex, &proving()).unwrap().is_proved());
}

#[test]
fn a_prime_ideal_is_triangular_over_its_parameters() {
    let graph = basis_of("vars: t, z, y, x; x - t^3; y - t^4; z - t^5", MonomialOrder::Lex, &proving());
    assert_eq!(graph.independent_variables(), [3]);
    let least_led_by = |variable| {
        let leads = |g: &&Polynomial| g.monomial(0).iter().position(|&e| e > 0) == Some(variable);
        graph.polynomials().iter().find(leads).unwrap().clone()
    };
    assert_eq!(graph.over_parameters(&[3], &proving()).unwrap(), [2, 1, 0].map(least_led_by));
    let dependent = graph.over_parameters(&[0, 3], &proving()).unwrap();
    assert_eq!(dependent, [graph.ring().parse("t^3 - x").unwrap()]);
}

#[test]
fn checked_elimination_asks_until_it_is_accepted() {
    let order = MonomialOrder::Block(vec![(2, MonomialOrder::Grevlex), (3, MonomialOrder::Grevlex)]);
    let ring = Ring::rational(["w", "t", "x", "y", "z"]).unwrap().with_order(order).unwrap();
    let (target, budget) = (Ring::rational(["x", "y", "z"]).unwrap(), Budget::default());
    let weight = "t^7 + 3*t^2 - 5";
    let tops = ["t^7 - 4*t^5 + t", "2*t^6 + t^3 - 7", "t^5 + 9*t^4 - t^2 + 2"];
    let equations = target.variables().iter().zip(tops).map(|(x, top)| format!("({weight})*{x} - ({top})"));
    let generators: Vec<_> =
        equations.chain([format!("({weight})*w - 1")]).map(|text| ring.parse(&text).unwrap()).collect();

    let mut calls = 0;
    let mut refuse_once = |_: &[Polynomial]| {
        calls += 1;
        Ok(calls > 1)
    };
    let found =
        eliminate_checked(&generators, &ring, &target, &budget, Check::Verdict(&mut refuse_once)).unwrap();
    assert_eq!(calls, 2);
    let fraction =
        |top| RationalFunction::new(ring.parse(top).unwrap(), ring.parse(weight).unwrap(), &budget);
    let point = tops.map(|top| fraction(top).unwrap());
    for g in &found {
        let g = RationalFunction::new(g.clone(), target.one(), &budget).unwrap();
        assert!(g.substitute(&point, &budget).unwrap().numerator().is_zero());
    }
    let proved = GroebnerBasis::eliminating(&ring, &generators, &[0, 1], &proving()).unwrap();
    assert_eq!((proved.polynomials(), proved.degree()), (&found[..], Ok(7)));
    let refused = eliminate_checked(&generators, &ring, &target, &budget, Check::Verdict(&mut |_| Ok(false)));
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Internal);
}

#[test]
fn an_order_of_any_depth_serves_like_its_flat_form() {
    let flat = || MonomialOrder::Block(vec![(1, MonomialOrder::Lex), (2, MonomialOrder::Grevlex)]);
    let ideal = grevlex("vars: x, y, z; x^2 - y*z; y^2 - x*z + 1");
    let in_order = |order| {
        let basis = ideal.to_order(order, &proving()).unwrap();
        let saturated = basis.saturate(&basis.ring().parse("z").unwrap(), &proving()).unwrap();
        [saturated.to_string(), basis.eliminate(&[1], &proving()).unwrap().to_string()]
    };
    for depth in [39, 200_000] {
        let nested = (0..depth).fold(flat(), |inner, _| MonomialOrder::Block(vec![(3, inner)]));
        assert_eq!(in_order(nested), in_order(flat()));
    }
}
