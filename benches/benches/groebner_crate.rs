//! Gröbner bases over Q, beside the `groebner` crate: `cargo bench -p luroth-benches --features peers --bench groebner_crate`.
#![allow(missing_docs, reason = "criterion's macros make public items")]

use criterion::{Criterion, criterion_group, criterion_main};
use groebner::{MonomialOrder, PolynomialRing, groebner_basis_f4};
use luroth::System;
use luroth::groebner::GroebnerBasis;
use num_rational::BigRational;

fn bases(c: &mut Criterion) {
    for (name, text) in luroth_benches::systems() {
        let system: System = text.parse().unwrap();
        let ring =
            PolynomialRing::<BigRational>::new(system.ring().variables(), MonomialOrder::GRevLex).unwrap();
        let equations: Vec<_> =
            system.equations().iter().map(|f| ring.parse(&f.to_string()).unwrap()).collect();
        let ours = || GroebnerBasis::new(system.ring(), system.equations()).unwrap();
        let theirs = || groebner_basis_f4(equations.clone(), true).unwrap();
        assert_eq!(ours().polynomials().len(), theirs().len());
        c.bench_function(&format!("{name}/luroth"), |b| b.iter(ours));
        c.bench_function(&format!("{name}/groebner"), |b| b.iter(theirs));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = bases
}
criterion_main!(benches);
