//! Library calls, without reading or printing. `docs/performance.md` has the targets.
#![allow(missing_docs, reason = "criterion's macros make public items")]

use criterion::{Criterion, criterion_group, criterion_main};
use luroth::groebner::GroebnerBasis;
use luroth::{Method, MonomialOrder, Options, Parametrization, PrimeField, Ring, System};
use luroth_benches::{parametrizations, systems};

fn named(inputs: Vec<(&str, String)>, name: &str) -> String {
    inputs.into_iter().find(|(own, _)| *own == name).expect("an input has this name").1
}

fn map(name: &str) -> Parametrization {
    named(parametrizations(), name).parse().unwrap()
}

fn implicitize(c: &mut Criterion) {
    for (name, _) in parametrizations() {
        let map = map(name);
        c.bench_function(&format!("implicitize/{name}"), |b| b.iter(|| map.implicit_ideal().unwrap()));
    }
}

/// To be read against `implicitize/bicubic`: at most 1, 5 and 2 times that.
fn beyond_the_equation(c: &mut Criterion) {
    let (patch, curve) = (map("bicubic"), map("improper-curve-60"));
    c.bench_function("analyze/bicubic", |b| b.iter(|| patch.analyze().unwrap()));
    c.bench_function("invert/bicubic", |b| b.iter(|| patch.inversion_map().unwrap()));
    c.bench_function("reparam/improper-curve-60", |b| b.iter(|| curve.proper_reparam().unwrap()));

    // Example 6 of Pérez-Díaz and Shen, who report 71.7 s.
    let text = "x = (u^2 + v u + 2v^2 - 2v^2 u)/W, y = (u^2 + 2v u + v u^2 + 2v^2 - v^2 u + 2v^2 u^2)/W, \
                z = (-u^2 + v u + 2v u^2 + 2v^2 - v^2 u - 2v^2 u^2)/W";
    let quartic: Parametrization = text.replace('W', "(2v u - 2v u^2 - 2v^2 u - v^2 u^2)").parse().unwrap();
    let options = Options::default().method(Method::MuBasis);
    c.bench_function("by-mu-basis/example-6", |b| b.iter(|| quartic.implicit_ideal_with(&options).unwrap()));
}

fn groebner(c: &mut Criterion) {
    for (name, text) in systems() {
        let system: System = text.parse().unwrap();
        c.bench_function(&format!("groebner/{name}"), |b| {
            b.iter(|| GroebnerBasis::new(system.ring(), system.equations()).unwrap())
        });
    }
}

/// With a single prime there are no primes to share. Two threads should be 1.6 times as fast as one.
fn one_prime(c: &mut Criterion) {
    let system: System = named(systems(), "katsura-9").parse().unwrap();
    let ring = Ring::new(
        PrimeField::new((1 << 48) - 59).unwrap(),
        system.ring().variables(),
        MonomialOrder::Grevlex,
    )
    .unwrap();
    let equations: Vec<_> = system.equations().iter().map(|f| ring.parse(&f.to_string()).unwrap()).collect();
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let run = || pool.install(|| GroebnerBasis::new(&ring, &equations).unwrap());
        c.bench_function(&format!("one-prime/katsura-9/{threads}-threads"), |b| b.iter(run));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = implicitize, beyond_the_equation, groebner, one_prime
}
criterion_main!(benches);
