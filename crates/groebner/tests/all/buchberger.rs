//! Buchberger's algorithm as in a textbook: the reference that the engine is held against.

use luroth_arith::{Budget, Field};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(x, y)| x <= y)
}

fn lcm<F: Field>(f: &Polynomial<F>, g: &Polynomial<F>) -> Vec<u32> {
    f.monomial(0).iter().zip(g.monomial(0)).map(|(a, b)| *a.max(b)).collect()
}

/// The multiple of `g` that has this leading term.
fn multiple<F: Field>(g: &Polynomial<F>, monomial: &[u32], coefficient: &F::Element) -> Polynomial<F> {
    let shift: Vec<u32> = monomial.iter().zip(g.monomial(0)).map(|(a, b)| a - b).collect();
    let factor = g.field().div(coefficient, &g.coefficients()[0]).unwrap();
    g.times(&g.ring().polynomial([(shift, factor)]).unwrap(), &Budget::default()).unwrap()
}

pub(crate) fn remainder<F: Field>(mut f: Polynomial<F>, basis: &[Polynomial<F>]) -> Polynomial<F> {
    let mut settled = 0;
    while settled < f.term_count() {
        match basis.iter().find(|g| divides(g.monomial(0), f.monomial(settled))) {
            Some(g) => f = (&f - &multiple(g, f.monomial(settled), &f.coefficients()[settled])).unwrap(),
            None => settled += 1,
        }
    }
    f
}

pub(crate) fn reduced_basis<F: Field>(generators: &[Polynomial<F>]) -> Vec<Polynomial<F>> {
    let mut basis: Vec<_> = generators.iter().filter(|g| !g.is_zero()).cloned().collect();
    let Some(ring) = basis.first().map(|g| g.ring().clone()) else { return basis };
    let mut pairs: Vec<_> = (0..basis.len()).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
    loop {
        pairs.sort_by(|a, b| {
            ring.order().compare(&lcm(&basis[b.0], &basis[b.1]), &lcm(&basis[a.0], &basis[a.1]))
        });
        let Some((i, j)) = pairs.pop() else { break };
        let [f, g] = [i, j].map(|k| multiple(&basis[k], &lcm(&basis[i], &basis[j]), &ring.field().one()));
        let new = remainder(f.minus(&g), &basis);
        if !new.is_zero() {
            pairs.extend((0..basis.len()).map(|i| (i, basis.len())));
            basis.push(new.normalized());
        }
    }
    basis.sort_by(|f, g| ring.order().compare(f.monomial(0), g.monomial(0)));
    let mut reduced: Vec<Polynomial<F>> = Vec::new();
    for g in basis {
        if !reduced.iter().any(|kept| divides(kept.monomial(0), g.monomial(0))) {
            reduced.push(remainder(g, &reduced).normalized());
        }
    }
    reduced
}
