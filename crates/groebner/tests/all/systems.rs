//! Systems whose answers are known.

use luroth_arith::{Budget, NumberField, Rational};
use luroth_groebner::{GroebnerBasis, Options};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, System};

use crate::{basis_of, cyclic, grevlex, header, katsura, proving};

/// All coefficients are small combinations of 1 and one long number, so a false denominator makes them all short.
#[test]
fn coefficients_that_depend_on_few_numbers_are_lifted_in_full() {
    let terms = (1..300).map(|k| format!("({k}*3^2000 + {})*x^{k}", k * k % 17));
    let text = format!("vars: x, y \n {} + 1 \n y", terms.collect::<Vec<_>>().join(" + "));
    let system: luroth_poly::System = text.parse().unwrap();
    assert!(grevlex(&text).polynomials()[1] == system.equations()[0]);
}

#[test]
fn classical_systems_have_their_known_counts_of_solutions() {
    for (text, elements, solutions) in [(cyclic(5), 20, 70), (cyclic(6), 45, 156), (katsura(6), 41, 64)] {
        let basis = grevlex(&text);
        assert_eq!(
            (basis.polynomials().len(), basis.dimension(), basis.degree()),
            (elements, Some(0), Ok(solutions))
        );
        assert!(!basis.is_proved());
        let proved = basis_of(&text, MonomialOrder::Grevlex, &proving());
        assert!(proved.is_proved() && proved == basis);
    }
    assert_eq!(grevlex(&cyclic(4)).dimension(), Some(1));
}

#[test]
fn lex_bases_of_finite_sets_are_triangular() {
    let basis = basis_of(&katsura(5), MonomialOrder::Lex, &Options::default());
    assert_eq!(basis.polynomials().len(), 6);
    assert_eq!(basis.polynomials()[0].degrees(), [0, 0, 0, 0, 0, 32]);
    let graded = grevlex(&katsura(5));
    for g in basis.polynomials() {
        assert!(graded.contains(&g.to_ring(graded.ring()).unwrap(), &Budget::default()).unwrap());
    }
    assert_eq!(graded.to_order(MonomialOrder::Lex, &Options::default()).unwrap(), basis);
    assert_eq!(basis.to_order(MonomialOrder::Grevlex, &Options::default()).unwrap(), graded);
    let basis = basis_of(&cyclic(5), MonomialOrder::Lex, &proving());
    assert_eq!(basis.polynomials()[0].to_string(), "x4^15 + 122*x4^10 - 122*x4^5 - 1");
    assert_eq!((basis.polynomials().len(), basis.degree()), (11, Ok(70)));
}

#[test]
fn the_result_is_the_same_on_any_pool_and_on_small_stacks() {
    let on_pool = |threads| {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(256 << 10).build().unwrap();
        pool.install(|| grevlex(&katsura(7)))
    };
    let basis = on_pool(1);
    assert_eq!(basis.degree(), Ok(128));
    assert_eq!(basis, on_pool(3));
}

#[test]
fn binomials_of_high_degree() {
    let curve = grevlex("vars: t, x, y; x - t^1000; y - t^1001").eliminate(&[0], &proving()).unwrap();
    assert_eq!(curve.to_string(), "x^1001 - y^1000");
    let curve =
        grevlex("vars: t, x, y, z; x - t^31; y - t^37; z - t^41").eliminate(&[0], &proving()).unwrap();
    assert_eq!((curve.dimension(), curve.degree()), (Some(1), Ok(41)));
    let basis = grevlex("vars: x, y; x^2000000000*y - 1; x^2000000000 - y");
    assert_eq!(basis.to_string(), "y^2 - 1\nx^2000000000 - y");
    assert_eq!(basis.degree(), Ok(4_000_000_000));
}

#[test]
fn many_variables() {
    let chain: String = (1..80).map(|i| format!("; x{} - x{i}", i - 1)).collect();
    let basis = grevlex(&format!("{}{chain}; x0*x1*x2 - 2", header(80)));
    assert_eq!(basis.polynomials().last().unwrap().to_string(), "x79^3 - 2");
    assert_eq!(basis.degree(), Ok(3));
}

#[test]
fn coefficients_that_many_primes_divide() {
    let product: Rational = (2..300u32).map(Rational::from).product();
    let text = format!("{}\n", katsura(4)).replace("- 1\n", &format!("- {product}"));
    assert_eq!(grevlex(&text), basis_of(&text, MonomialOrder::Grevlex, &proving()));
}

#[test]
fn lifting_over_a_number_field_agrees_with_the_proof() {
    let text = format!("{} + sqrt(2) - sqrt(-3)", katsura(4));
    let system: System<NumberField> = text.parse().unwrap();
    let basis = GroebnerBasis::new(system.ring(), system.equations()).unwrap();
    assert!(!basis.is_proved());
    assert_eq!(basis.degree(), Ok(16));
    assert_eq!(basis, GroebnerBasis::new_with(system.ring(), system.equations(), &proving()).unwrap());
}
