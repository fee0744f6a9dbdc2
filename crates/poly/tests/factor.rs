//! Planted products factor back, over each kind of field.

use luroth_arith::internal::Random;
use luroth_arith::{Budget, CancelToken, ErrorKind, Field, NumberField, PrimeField, Rational, Rationals};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};
use proptest::prelude::*;

fn ring<F: Field>(field: F, variables: usize) -> Ring<F> {
    Ring::new(field, ["x", "y", "z", "w", "v"].into_iter().take(variables), MonomialOrder::Grevlex).unwrap()
}

/// The total degrees of the factors, with repetition, once their product is checked.
fn degrees<F: Field>(f: &Polynomial<F>) -> Vec<u32> {
    let factorization = f.factor(&Budget::default()).unwrap();
    assert_eq!(f.ring().parse(&factorization.to_string()).unwrap(), *f);
    factorization.factors().iter().flat_map(|(g, times)| vec![g.total_degree(); *times as usize]).collect()
}

/// Irreducible by Eisenstein's criterion: at the prime y, or in one variable at 7.
fn eisenstein<F: Field>(ring: &Ring<F>, random: &mut Random) -> Polynomial<F> {
    let (width, degree) = (ring.variables().len(), 1 + random.below(3) as u32);
    let mut below = |degree: u32| {
        let term = |_| {
            let bound = |v| if v == 0 { degree.into() } else { 2 };
            let exponents: Vec<u32> = (0..width).map(|v| random.below(bound(v)) as u32).collect();
            let coordinates = std::iter::repeat_with(|| Rational::from(random.signed(50)));
            (exponents, ring.field().with_coordinates(coordinates))
        };
        ring.polynomial((0..3).map(term)).unwrap()
    };
    let (a, b, c, p) = (below(1), below(degree), below(degree), if width == 1 { "7" } else { "y" });
    let f = ring.parse(&format!("(1 + {p}*({a}))*x^{degree} + {p}*(1 + {p}*({b}))")).unwrap();
    let middle = ring.parse(&format!("{p}*x*({c})")).unwrap();
    (&f + &middle).unwrap().primitive_in(0, &Budget::default()).unwrap()
}

fn planted<F: Field>(field: F, variables: usize, seed: u64) {
    let (ring, mut random) = (ring(field, variables), Random::new(seed));
    let mut planted: Vec<_> = (0..2 + seed % 2).map(|_| eisenstein(&ring, &mut random)).collect();
    if seed.is_multiple_of(5) {
        planted.push(planted[0].clone());
    }
    let product = planted.iter().fold(ring.parse("-1").unwrap(), |f, g| (&f * g).unwrap());
    let factorization = product.factor(&Budget::default()).unwrap();
    for (factor, times) in factorization.factors() {
        assert_eq!(planted.iter().filter(|g| *g == factor).count(), *times as usize, "{factor} in {product}");
    }
    assert_eq!(degrees(&product).len(), planted.len());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(32)
    })]

    #[test]
    fn over_the_rationals(seed: u64, variables in 1..6usize) {
        planted(Rationals, variables, seed);
    }

    #[test]
    fn over_a_number_field(seed: u64, variables in 1..4usize) {
        planted(NumberField::with_square_roots(&[2.into(), (-3).into()]).unwrap(), variables, seed);
    }

    #[test]
    fn over_large_prime_fields(seed: u64, variables in 2..5usize, prime in prop::sample::select(vec![32003, (1 << 61) - 1])) {
        planted(PrimeField::new(prime).unwrap(), variables, seed);
    }

    #[test]
    fn over_small_prime_fields(seed: u64, variables in 2..4usize, prime in prop::sample::select(vec![2, 3, 5, 101])) {
        planted(PrimeField::new(prime).unwrap(), variables, seed);
    }
}

#[test]
fn finite_fields_have_the_known_numbers_of_irreducibles() {
    for (prime, power, counts) in [(2, 64, vec![2, 1, 2, 0, 0, 9]), (3, 81, vec![3, 3, 0, 18])] {
        let found =
            degrees(&ring(PrimeField::new(prime).unwrap(), 1).parse(&format!("x^{power} - x")).unwrap());
        let count = |degree| found.iter().filter(|&&d| d == degree).count();
        assert_eq!((1..=counts.len() as u32).map(count).collect::<Vec<_>>(), counts);
    }
    let ring = ring(PrimeField::new(3).unwrap(), 2);
    assert_eq!(degrees(&ring.parse("(x^3 - y)*(y^3 - x)*(x + y + 1)^3").unwrap()), [1, 1, 1, 3, 3]);
}

#[test]
fn swinnerton_dyer_polynomials_split_modulo_every_prime_but_not_over_q() {
    let field = NumberField::with_square_roots(&[2, 3, 5, 7, 11, 13].map(Rational::from)).unwrap();
    let ring = ring(Rationals, 1);
    let f = Polynomial::from_dense(&ring, 0, field.minimal_polynomial().iter().cloned());
    assert_eq!(degrees(&f), [64]);
    let shifted = f.substitute(&[ring.parse("x + 1").unwrap()], &Budget::default()).unwrap();
    assert_eq!(degrees(&(&f * &shifted).unwrap()), [64, 64]);
}

#[test]
fn known_factorizations() {
    let ring = ring(Rationals, 3);
    let of = |text: &str| degrees(&ring.parse(text).unwrap());
    assert_eq!(of("x^105 - 1"), [1, 2, 4, 6, 8, 12, 24, 48]);
    assert_eq!(of("x^12 - y^12*z^12"), [2, 2, 4, 4, 4, 8]);
    assert_eq!(of("x^1000 - y^1001"), [1001]);
    assert_eq!(of("(x^3 + y^3 + z^3 - 3*x*y*z)*(y - 1/2)^2*z"), [1, 1, 1, 1, 2]);
    assert_eq!(of("(10^200*x*y + z + 1)*(x^2*z - 3^300*y^2 + 1)"), [2, 3]);
    assert_eq!((of("0"), of("-2/3")), (vec![], vec![]));
}

#[test]
fn factors_depend_on_the_field() {
    let text = "x^4 - 2*(y + z)*x^2 + (y - z)^2";
    assert_eq!(degrees(&ring(PrimeField::new(32003).unwrap(), 3).parse(text).unwrap()), [4]);
    let ring = ring(NumberField::with_square_roots(&[2.into(), (-1).into()]).unwrap(), 2);
    assert_eq!(degrees(&ring.parse("x^4 + y^4").unwrap()), [1, 1, 1, 1]);
    assert_eq!(degrees(&ring.parse("x^4 - 2").unwrap()), [2, 2]);
}

#[test]
fn subresultants_end_in_the_resultant_or_the_gcd() {
    let (ring, budget) = (ring(Rationals, 2), Budget::default());
    // The degrees fall by more than one, and so take every branch.
    let f = ring.parse("y*x^8 + x^6 - 3*y*x^4 - 3*x^3 + 8*x^2 + 2*x - 5*y").unwrap();
    let g = ring.parse("(y + 2)*x^6 + 5*x^4 - 4*x^2 - 9*y*x + 21").unwrap();
    let (last, resultant) =
        (f.subresultants(&g, 0, &budget).unwrap().pop(), f.resultant(&g, 0, &budget).unwrap());
    assert!(last == Some(-&resultant) || last == Some(resultant));
    let common = ring.parse("y*x^2 + 1").unwrap();
    let [f, g] = [f, g].map(|h| (&h * &common).unwrap());
    assert_eq!(f.subresultants(&g, 0, &budget).unwrap().last().unwrap().primitive_in(0, &budget), Ok(common));
}

#[test]
fn a_minimal_polynomial_must_be_irreducible() {
    let field = |text: &str| ring(Rationals, 1).parse(text).unwrap().root_field(&Budget::default());
    assert_eq!(field("x^4 + 4").unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(field("x^4 + 1").unwrap().degree(), 4);
}

#[test]
fn budgets_end_the_work() {
    let (f, token) = (ring(Rationals, 1).parse("x^5000 + x + 1").unwrap(), CancelToken::new());
    assert_eq!(f.factor(&Budget::default().memory(1 << 20)).unwrap_err().kind(), ErrorKind::OutOfMemory);
    token.cancel();
    assert_eq!(f.factor(&Budget::default().cancelled_by(&token)).unwrap_err().kind(), ErrorKind::Cancelled);
}
