//! A family's answers must be those of each member that meets their conditions, and a surface's image the same by both routes.
#![no_main]

use luroth::{Method, Options, Parametrization, Rational};
use luroth_fuzz::{budget, unless_refused};

const TERMS: [&str; 16] = [
    "0",
    "1",
    "a",
    "-b",
    "U",
    "-V",
    "a*U",
    "b*V",
    "U*V",
    "-U^2",
    "V^2",
    "a*U*V",
    "b*U^2",
    "(a - b)*V^2",
    "W",
    "-a*W",
];

/// Three sums of three terms over a sum of two. The first byte says which parameters there are, and whether one is an angle.
fn family(bytes: &[u8]) -> Option<Parametrization> {
    let sum =
        |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|byte| TERMS[usize::from(byte % 16)])).join(" + ");
    let coordinates =
        bytes[3..].chunks(3).take(3).map(|top| format!("({})/({})", sum(top), sum(&bytes[1..3])));
    let [u, w] = [["u", "u^3"], ["cos(u)", "sin(u)"], ["sinh(u)", "exp(u)"]][usize::from(bytes[0] % 3)];
    let (names, v) = if bytes[0] < 128 { ("u", w) } else { ("u, v", "v") };
    let text = format!("params: {names}\nconstants: a, b\n({})", Vec::from_iter(coordinates).join(", "));
    text.replace('U', u).replace('V', v).replace('W', w).parse().ok()
}

fn check(family: &Parametrization, values: &[Rational]) -> Option<()> {
    let options = || Options::default().budget(budget());
    let member = unless_refused(family.specialize(values, &budget()))?;
    let (ideal, own) = (
        unless_refused(family.implicit_ideal_with(&options()))?,
        unless_refused(member.implicit_ideal_with(&options()))?,
    );
    assert_eq!(unless_refused(ideal.specialize(values, &options()))?, own, "{family}");
    if unless_refused(ideal.condition(&options()))?.holds_at(values, &budget()).ok()? {
        assert_eq!((ideal.dimension(), ideal.degree()), (own.dimension(), own.degree()), "{family}");
    }
    if unless_refused(family.analysis_condition(&options()))?.holds_at(values, &budget()).ok()? {
        let [general, own] = [family, &member].map(|map| unless_refused(map.analyze_with(&options())));
        assert_eq!(
            (general?.dimension(), general?.map_degree()),
            (own?.dimension(), own?.map_degree()),
            "{family}"
        );
    }
    let reparam =
        unless_refused(unless_refused(family.reparam_with(&options()))?.specialize(values, &options()))?;
    assert_eq!(unless_refused(reparam.parametrization().implicit_ideal_with(&options()))?, own, "{family}");

    let [first, second] = [Method::Auto, Method::Groebner]
        .map(|method| unless_refused(member.image_with(&options().method(method))));
    let (first, second) = (first?, second?);
    for [one, other] in [[&first, &second], [&second, &first]] {
        assert!(unless_refused(one.missing().difference(other.missing(), &budget()))?.is_empty(), "{member}");
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [a, b, rest @ ..] = bytes
        && rest.len() > 6
        && let Some(family) = family(rest)
    {
        check(&family, &[a, b].map(|byte| Rational::from(i32::from(byte % 4) - 1)));
    }
});
