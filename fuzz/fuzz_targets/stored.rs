//! Loading stored results. What loads must be what computing gives.
#![no_main]

use luroth::{
    ImplicitIdeal, InversionMap, Loader, NumberField, Options, Parametrization, Polynomial, PrimeField,
    ProperReparam,
};
use luroth_fuzz::{budget, unless_refused};
use serde::de::DeserializeSeed;

macro_rules! load {
    ($type:ty, $text:expr) => {
        Loader::<$type>::new(&budget()).deserialize(&mut serde_json::Deserializer::from_str($text)).ok()
    };
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let options = || Options::default().budget(budget());
    load!(luroth::cad::BezierCurve, text);
    load!(luroth::cad::BezierPatch, text);
    load!(luroth::cad::NurbsCurve, text);
    load!(luroth::cad::NurbsSurface, text);
    load!(Polynomial, text);
    load!(Polynomial<PrimeField>, text);
    load!(Parametrization<NumberField>, text);
    if let Some(ideal) = load!(ImplicitIdeal, text) {
        assert!(
            unless_refused(ideal.parametrization().implicit_ideal_with(&options()))
                .is_none_or(|again| again == ideal)
        );
    }
    if let Some(inverse) = load!(InversionMap, text) {
        let analysis = unless_refused(inverse.parametrization().analyze_with(&options()));
        assert!(analysis.is_none_or(|analysis| analysis.map_degree() == Some(inverse.map_degree())));
    }
    if let Some(proper) = load!(ProperReparam, text) {
        let ideals = [proper.original(), proper.parametrization()]
            .map(|map| unless_refused(map.implicit_ideal_with(&options())));
        assert!(ideals.contains(&None) || ideals[0] == ideals[1]);
    }
});
