//! Symbolic constants: the general member's answers against each member's own.

use luroth_arith::{Budget, ErrorKind, Rational, Result};
use luroth_groebner::GroebnerBasis;
use luroth_param::{Method, Options, Parametrization, Reparam};
use luroth_poly::{Polynomial, RationalFunction, Ring};
use proptest::prelude::*;

use crate::planting::{by, compose, config, map, point};

const BILINEAR: &str = "r(u, v) = (a0*(1-u)*(1-v) + a1*u*(1-v) + a2*(1-u)*v + a3*u*v, b0*(1-u)*(1-v) + b1*u*(1-v) + b2*(1-u)*v + b3*u*v)";

/// `f` with `values` for its last variables.
fn put(f: &Polynomial, ring: &Ring, values: &[Rational]) -> Polynomial {
    let variables = (0..ring.variables().len()).map(|index| ring.variable(index).unwrap());
    let all: Vec<_> =
        variables.chain(values.iter().map(|value| ring.constant(value.clone()).unwrap())).collect();
    f.substitute(&all, &Budget::default()).unwrap()
}

/// Holds each answer against those of the members on a grid, and gives how many of those met all conditions.
fn survey(family: &Parametrization) -> Result<usize> {
    let (options, budget) = (&Options::default(), &Budget::default());
    let (ideal, analysis, reparam) = (family.implicit_ideal()?, family.analyze()?, family.reparam()?);
    let inverse = analysis.is_independent().then(|| family.inversion_map()).transpose()?;
    let conditions =
        [ideal.condition(options)?, family.analysis_condition(options)?, reparam.condition(options)?];
    assert!(analysis.is_proved() && analysis.dimension() == ideal.dimension());
    assert!(ideal.dimension() > 1 || matches!(reparam, Reparam::Proper(_)));
    assert_eq!(family.implicit_ideal_with(&by(Method::Groebner))?, ideal);
    let mut count = 0;
    for values in (0..16).map(|index| point([index % 4 - 1, index / 4 - 1])) {
        let holds = conditions.each_ref().map(|condition| condition.holds_at(&values, budget).unwrap());
        let Ok(member) = family.specialize(&values, budget) else {
            assert_eq!(holds, [false; 3], "{family}\nat {values:?}");
            continue;
        };
        let (own, degree) = (member.implicit_ideal()?, member.analyze()?.map_degree());
        assert_eq!(ideal.specialize(&values, options)?, own);
        if holds[0] {
            let generators: Vec<_> = ideal.generators().iter().map(|f| put(f, own.ring(), &values)).collect();
            assert_eq!(&GroebnerBasis::new(own.ring(), &generators)?, own.basis(), "{family}\nat {values:?}");
            assert_eq!((own.dimension(), own.degree()), (ideal.dimension(), ideal.degree()));
        }
        assert!(
            !holds[1] || (own.dimension(), degree) == (analysis.dimension(), analysis.map_degree()),
            "{family}\nat {values:?}"
        );
        if let Some(inverse) = inverse.as_ref().filter(|_| degree.is_some()) {
            let found = inverse.specialize(&values, options)?;
            assert_eq!(Some(found.map_degree()), degree);
            for (general, own) in inverse.relations().iter().zip(found.relations()).filter(|_| holds[1]) {
                assert_eq!(
                    &put(general.polynomial(), own.polynomial().ring(), &values).normalized(),
                    own.polynomial()
                );
            }
        }
        let found = reparam.specialize(&values, options)?;
        assert_eq!(found.parametrization().implicit_ideal()?, own);
        if let (true, Reparam::Proper(general)) = (holds[2], &reparam) {
            assert_eq!(found.parametrization(), &general.parametrization().specialize(&values, budget)?);
            let inner: &[RationalFunction] = found.substitution().unwrap();
            assert!(
                inner.is_empty() || compose(found.parametrization(), inner).functions() == member.functions()
            );
        }
        count += usize::from(holds == [true; 3]);
    }
    Ok(count)
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn curves_are_right_where_their_conditions_hold(picks in prop::array::uniform5(0..8usize)) {
        let [x, y, z, w, _] = picks.map(|i| ["1", "T", "a*T + 1", "T^2 - b", "a*T^2 + b*T", "T - a", "b*T^3 + T", "a + b"][i]);
        let third = if picks[4] < 3 { format!("z = {z}") } else { String::new() };
        let inner = ["t", "(a*t^2 + t)", "t", "(t + b/t)"][picks[4] % 4];
        survey(&map(&format!("params: t\nconstants: a, b\nx = ({x})/({w}), y = {y}, {third}").replace('T', inner))).unwrap();
    }

    #[test]
    fn surfaces_are_too(picks in prop::array::uniform4(0..8usize)) {
        let [x, y, z, w] = picks.map(|i| ["1", "u + a*v", "v", "b*u*v + u", "u^2 - a*v", "u + v - b", "a*u^2", "v^2"][i]);
        survey(&map(&format!("params: u, v\nconstants: a, b\nx = ({x})/({w}), y = {y}, z = {z}"))).unwrap();
    }
}

#[test]
fn the_conditions_leave_most_members() {
    let count = |text| survey(&map(text)).unwrap();
    assert_eq!(count("r(t) = (t + a, t^2 + b)"), 16);
    assert_eq!(count("r(t) = (a*(1 - t^2)/(1 + t^2), 2*b*t/(1 + t^2))"), 9);
    assert_eq!(count("r(u, v) = (a*u^2, b*u*v, v^2)"), 9);
    assert_eq!(count("params:\nconstants: a, b\nx = a/b, y = a^2"), 12);
}

#[test]
fn bilinear_interpolation_is_inverted_for_any_corners() {
    let (inverse, options) = (map(BILINEAR).inversion_map().unwrap(), Options::default());
    let condition = inverse.condition(&options).unwrap();
    assert_eq!((inverse.map_degree(), condition.nonzero().len()), (2, 3));
    for (corners, degree) in [([0, 3, 1, 5, 0, 1, 2, 7], 2), ([0, 1, 0, 1, 0, 0, 1, 1], 1)] {
        assert_eq!(condition.holds_at(&point(corners), &Budget::default()), Ok(degree == 2));
        assert_eq!(inverse.specialize(&point(corners), &options).unwrap().map_degree(), degree);
    }
}

#[test]
fn a_torus_has_one_equation_for_all_radii() {
    let torus = map("r(u, v) = ((R + r cos v) cos u, (R + r cos v) sin u, r sin v)");
    let ideal = torus.implicit_ideal().unwrap();
    let expected = ideal.ring().parse("(x^2 + y^2 + z^2 + R^2 - r^2)^2 - 4*R^2*(x^2 + y^2)").unwrap();
    assert_eq!((ideal.generators(), ideal.dimension(), ideal.degree()), (&[expected][..], 2, 4));
    assert_eq!(
        ideal.specialize(&point([0, 1]), &Options::default()).unwrap().to_string(),
        "(x^2 + y^2 + z^2 - 1)"
    );
    assert_eq!(torus.analysis_condition(&Options::default()).unwrap().to_string(), "r != 0, R != 0");
    assert_eq!(
        torus.specialize(&point([3, 1]), &Budget::default()),
        Ok(map("((3 + cos v) cos u, (3 + cos v) sin u, sin v)"))
    );
}

#[test]
fn what_only_a_member_has_is_refused() {
    let family = map("r(t) = (a*t, t^2)");
    let inverse = family.inversion_map().unwrap();
    for error in [
        family.image().err(),
        family.mu_basis().err(),
        family.fibre(&point([1, 1, 1])).err(),
        family.reparam_with(&by(Method::Groebner)).err(),
        inverse.apply(&point([1, 1, 1])).err(),
        inverse.generic_fibre(&Budget::default()).err(),
    ] {
        assert_eq!(error.map(|error| error.kind()), Some(ErrorKind::NotApplicable));
    }
    assert_eq!(family.specialize(&[], &Budget::default()).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(
        Parametrization::with_constants(["x", "y"], family.functions().to_vec(), 3).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
}
