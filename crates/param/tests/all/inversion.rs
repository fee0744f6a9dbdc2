//! Analysis, inversion maps and fibres.

use luroth_arith::{Budget, ErrorKind, NumberField, Rational};
use luroth_param::{Options, Parametrization, Preimage};
use proptest::prelude::*;

use crate::planting::*;

const SPHERE: &str = "x = 2u/(1+u^2+v^2), y = 2v/(1+u^2+v^2), z = (u^2+v^2-1)/(1+u^2+v^2)";

fn assert_inverts(map: &Parametrization, options: &Options) {
    let parameters: Vec<Rational> = (0..map.parameter_ring().variables().len() as i32)
        .map(|i| Rational::from_signeds(11 + 7 * i, 5))
        .collect();
    let (inverse, image) = (map.inversion_map_with(options).unwrap(), map.evaluate(&parameters).unwrap());
    let found: Vec<_> =
        inverse.formulas().unwrap().iter().map(|f| f.evaluate(&image, &Budget::default()).unwrap()).collect();
    assert_eq!(found, parameters, "{map}");
}

#[test]
fn special_points_get_their_true_preimage() {
    let apply = |text: &str, point: Vec<Rational>| map(text).inversion_map().unwrap().apply(&point).unwrap();
    assert_eq!(apply(SPHERE, point([1, 0, 0])), Preimage::Parameters(point([1, 0])));
    assert_eq!(apply(SPHERE, point([0, 0, 1])), Preimage::Missed);
    assert_eq!(apply(SPHERE, point([1, 1, 1])), Preimage::NotOnVariety);
    assert_eq!(apply(SPHERE, point([1, 1, 0])), Preimage::NotOnVariety);
    assert_eq!(apply("x = t^2, y = t^3", point([0, 0])), Preimage::Parameters(point([0])));

    let Preimage::Several(node) = apply("x = t^2 - 2, y = t^3 - 2t", point([0, 0])) else {
        panic!("a node has two parameters")
    };
    assert_eq!(
        (node.count(), node.points().len(), node.to_string()),
        (Some(2), 0, "{t^2 - 2 = 0}".to_owned())
    );
    let Preimage::Several(apex) = apply("x = v(1-u^2)/(1+u^2), y = 2u v/(1+u^2), z = v", point([0, 0, 0]))
    else {
        panic!("an apex has a curve")
    };
    assert_eq!((apex.dimension(), apex.count()), (Some(1), None));
}

#[test]
fn dependent_parameters_are_named_as_the_cause() {
    let dependent = map("x = u v (u - 1)(v - 1), y = (u v (u - 1)(v - 1))^2");
    let error = dependent.inversion_map().unwrap_err();
    assert!(error.kind() == ErrorKind::NotApplicable && error.message().contains("independent_parameters"));
    let analysis = dependent.analyze_with(&Options::default().prove(true)).unwrap();
    assert_eq!((analysis.dimension(), analysis.is_independent(), analysis.is_proved()), (1, false, true));
    assert_eq!(
        dependent.independent_parameters().unwrap().implicit_ideal().unwrap().to_string(),
        "(x^2 - y)"
    );
}

#[test]
fn maps_without_a_dimension() {
    let constant = map("x = 1, y = 2");
    assert!(constant.analyze().unwrap().is_proper());
    assert_eq!(
        constant.inversion_map().unwrap().apply(&point([1, 2])).unwrap(),
        Preimage::Parameters(Vec::new())
    );
    assert_eq!(constant.fibre(&point([1, 2])).unwrap().count(), Some(1));
    assert_eq!(*map("params: t \n x = 1, y = 2").proper_reparam().unwrap().parametrization(), constant);
}

#[test]
fn the_generic_fibre_lists_the_symmetries() {
    let fibre = map("x = u^2, y = v^3 + u^2, z = u^4")
        .inversion_map()
        .unwrap()
        .generic_fibre(&Budget::default())
        .unwrap();
    assert_eq!(format!("{fibre:?}"), "[v^3 - v_^3, u^2 - u_^2]");
}

#[test]
fn a_bicubic_patch_inverts() {
    assert_inverts(&Planter::new(3).map(3, &rectangle(3, 3)), &Options::default());
}

#[test]
fn a_large_improper_surface_inverts_through_its_reparametrization() {
    let folded = compose(&Planter::new(3).map(3, &triangle(3)), map("a = u + v, b = u v").functions());
    let (inverse, parameters) = (folded.inversion_map().unwrap(), point([2, 5]));
    let on_graph = [parameters.clone(), folded.evaluate(&parameters).unwrap()].concat();
    assert_eq!(inverse.map_degree(), 2);
    assert!(
        inverse.relations().iter().all(|relation| relation
            .polynomial()
            .evaluate(&on_graph, &Budget::default())
            .unwrap()
            == 0)
    );
}

#[test]
fn inversion_works_over_a_number_field() {
    let map: Parametrization<NumberField> =
        "x = u + sqrt(2) v^2, y = v/(u - sqrt(3)), z = u v".parse().unwrap();
    for method in METHODS {
        let formulas = map.inversion_map_with(&by(method)).unwrap().formulas().unwrap().to_vec();
        let back: Vec<String> = formulas
            .iter()
            .map(|f| f.substitute(map.functions(), &Budget::default()).unwrap().to_string())
            .collect();
        assert_eq!(back, ["u", "v"]);
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn generic_maps_invert(seed: u64, degree in 1..16u32) {
        let mut planter = Planter::new(seed);
        for map in [planter.map(2, &segment(degree)), planter.map(3, &segment(degree)), planter.map(3, &triangle(3)), planter.map(4, &rectangle(2, 2))] {
            assert_inverts(&map, &Options::default());
        }
    }

    #[test]
    fn the_methods_agree_on_a_planted_degree(seed: u64, times in 1..4u32) {
        let mut planter = Planter::new(seed);
        let curve = compose(&planter.map(2, &segment(2)), planter.map(1, &segment(times)).functions());
        let surface = compose(&planter.map(3, &rectangle(1, 1)), map(&format!("a = u^{times} + v, b = v + 1")).functions());
        for (map, method) in [&curve, &surface].into_iter().flat_map(|map| METHODS.map(|method| (map, method))) {
            prop_assert_eq!(map.analyze_with(&by(method)).unwrap().map_degree(), Some(times.into()));
            prop_assert_eq!(map.inversion_map_with(&by(method)).unwrap().map_degree(), u64::from(times));
        }
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn the_probable_analysis_is_the_proved_one(seed: u64, coordinates in 1..4usize) {
        let map = Planter::new(seed).sparse_map(coordinates, &triangle(2));
        let (probable, proved) = (map.analyze().unwrap(), map.analyze_with(&Options::default().prove(true)).unwrap());
        prop_assert_eq!((probable.dimension(), probable.map_degree(), true), (proved.dimension(), proved.map_degree(), proved.is_proved()));
        prop_assert_eq!(probable.dimension(), map.implicit_ideal().unwrap().dimension());
    }
}

#[test]
fn a_triangular_map_and_a_plane_onto_a_plane_are_inverted_in_little_memory() {
    let options = Options::default().budget(Budget::default().memory(32 << 20));
    let triangular = map("(a, b + a^5, c + b^5, d + c^5)").inversion_map_with(&options).unwrap();
    assert_eq!(triangular.formulas().unwrap()[3].numerator().total_degree(), 125);
    assert_eq!(Planter::new(1).map(2, &triangle(4)).inversion_map_with(&options).unwrap().map_degree(), 16);
}
