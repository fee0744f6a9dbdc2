//! Planted answers and identities, over each kind of field.

use luroth_arith::internal::Random;
use luroth_arith::{Arithmetic, Budget, ErrorKind, Field, NumberField, PrimeField, Rational, Rationals};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, RationalFunction, Ring};
use proptest::prelude::*;

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(24)
    }
}

struct Source<F: Field> {
    ring: Ring<F>,
    random: Random,
}

impl<F: Field> Source<F> {
    fn new(field: F, variables: usize, seed: u64) -> Self {
        let order = match seed % 4 {
            0 => MonomialOrder::Grevlex,
            1 => MonomialOrder::Lex,
            2 => MonomialOrder::Weighted((1..=variables as u32).collect()),
            _ => MonomialOrder::Block(vec![(1, MonomialOrder::Lex), (variables - 1, MonomialOrder::Grevlex)]),
        };
        Self {
            ring: Ring::new(field, (0..variables).map(|i| format!("x{i}")), order).unwrap(),
            random: Random::new(seed),
        }
    }

    fn element(&mut self) -> F::Element {
        let denominator =
            if self.ring.field().characteristic() == 0 { 1 + self.random.below(3) as i64 } else { 1 };
        self.ring.field().with_coordinates(std::iter::repeat_with(|| {
            Rational::from_signeds(self.random.signed(99), denominator)
        }))
    }

    fn polynomial(&mut self, terms: usize, degree: u64) -> Polynomial<F> {
        let width = self.ring.variables().len();
        let mut term = |_| {
            ((0..width).map(|_| self.random.below(degree + 1) as u32).collect::<Vec<_>>(), self.element())
        };
        let terms: Vec<_> = (0..terms).map(&mut term).collect();
        Some(self.ring.polynomial(terms).unwrap()).filter(|f| !f.is_zero()).unwrap_or_else(|| self.ring.one())
    }
}

fn check_identities<F: Field>(mut source: Source<F>) {
    let (budget, field) = (&Budget::default(), source.ring.field().clone());
    let [a, b, c] = [4, 3, 4].map(|terms| source.polynomial(terms, 2));
    let (ac, bc) = ((&a * &c).unwrap(), (&b * &c).unwrap());
    assert_eq!((&(&a - &b).unwrap() * &c).unwrap(), (&ac - &bc).unwrap());
    assert_eq!(source.ring.parse(&ac.to_string()).unwrap(), ac);
    assert_eq!(ac.divide(&c, budget).unwrap().as_ref(), Some(&a));
    assert_eq!((&ac + &source.ring.one()).unwrap().divide(&c, budget).unwrap().is_some(), c.is_constant());

    let common = ac.gcd(&bc, budget).unwrap();
    assert_eq!(common, (&a.gcd(&b, budget).unwrap() * &c).unwrap().normalized());
    assert_eq!(
        (&common * &ac.lcm(&bc, budget).unwrap()).unwrap().normalized(),
        (&ac * &bc).unwrap().normalized()
    );

    let power = (&a * &c.pow(3, budget).unwrap()).unwrap();
    let rebuilt = power
        .square_free_factors(budget)
        .unwrap()
        .iter()
        .fold(source.ring.one(), |product, (f, n)| (&product * &f.pow(*n, budget).unwrap()).unwrap());
    assert_eq!(rebuilt.normalized(), power.clone().normalized());
    assert_eq!(power.square_free_part(budget).unwrap(), ac.square_free_part(budget).unwrap());

    let width = source.ring.variables().len();
    let (point, values): (Vec<_>, Vec<_>) =
        (0..width).map(|_| (source.element(), source.polynomial(2, 1))).unzip();
    let inner: Vec<_> = values.iter().map(|value| value.evaluate(&point, budget).unwrap()).collect();
    let naive = a.terms().fold(field.zero(), |sum, (monomial, c)| {
        field.add(
            &sum,
            &monomial.iter().zip(&inner).fold(c.clone(), |p, (&e, x)| field.mul(&p, &field.pow(x, e.into()))),
        )
    });
    assert_eq!(a.substitute(&values, budget).unwrap().evaluate(&point, budget).unwrap(), naive);

    let (f, g) =
        (RationalFunction::new(a, bc, budget).unwrap(), RationalFunction::new(b, ac, budget).unwrap());
    assert_eq!((&(&f + &g).unwrap() - &g).unwrap(), f);
    assert_eq!((&(&f * &g).unwrap() / &g).unwrap(), f);
    assert_eq!(source.ring.parse_fraction(&f.to_string()).unwrap(), f);
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn identities_over_q(seed: u64, variables in 1..6usize) {
        check_identities(Source::new(Rationals, variables, seed));
    }

    #[test]
    fn identities_over_prime_fields(seed: u64, variables in 1..3usize, prime in prop::sample::select(vec![2, 3, 101, 32003, (1 << 61) - 1])) {
        check_identities(Source::new(PrimeField::new(prime).unwrap(), variables, seed));
    }

    #[test]
    fn identities_over_number_fields(seed: u64, variables in 1..3usize, named: bool) {
        let cubic = Ring::rational(["a"]).unwrap().parse("2*a^3 - a - 5").unwrap().root_field(&Budget::default()).unwrap();
        let roots = NumberField::with_square_roots(&[Rational::from(-2), Rational::from(3)]).unwrap();
        check_identities(Source::new(if named { cubic } else { roots }, variables, seed));
    }

    #[test]
    fn dense_products_match_term_by_term(seed: u64) {
        let mut source = Source::new(Rationals, 2, seed);
        let (f, g) = (source.polynomial(200, 8), source.polynomial(200, 8));
        let by_term = |sum, (m, c): (&[u32], &Rational)| (&sum + &(&source.ring.polynomial([(m, c.clone())]).unwrap() * &g).unwrap()).unwrap();
        prop_assert_eq!((&f * &g).unwrap(), f.terms().fold(source.ring.zero(), by_term));
    }

    #[test]
    fn a_resultant_is_the_product_over_the_roots(seed: u64, roots in 0..5usize) {
        let (mut source, budget) = (Source::new(Rationals, 2, seed), Budget::default());
        let (x, y) = (source.ring.variable(0).unwrap(), source.ring.variable(1).unwrap());
        let (g, leading) = (source.polynomial(3, 5), source.polynomial(2, 2).leading_in(0));
        let (mut f, mut expected) = (leading.clone(), leading.pow(g.degree_in(0), &budget).unwrap());
        for _ in 0..roots {
            let root = source.polynomial(1, 1).coefficient_in(0, 0);
            f = (&f * &(&x - &root).unwrap()).unwrap();
            expected = (&expected * &g.substitute(&[root, y.clone()], &budget).unwrap()).unwrap();
        }
        prop_assert_eq!(f.resultant(&g, 0, &budget).unwrap(), expected);
    }
}

#[test]
fn exponents_never_wrap() {
    let (ring, budget) = (Ring::rational(["x", "y"]).unwrap(), Budget::default());
    let high = ring.polynomial([([1 << 31, 0], Rationals.one())]).unwrap();
    let failures = [
        &high * &high,
        high.pow(2, &budget),
        high.substitute(&[high.clone(), high.clone()], &budget),
        ring.polynomial([([u32::MAX, 1], Rationals.one())]),
    ];
    assert!(failures.into_iter().all(|result| result.unwrap_err().kind() == ErrorKind::ExponentOverflow));
}

#[test]
fn rings_do_not_mix() {
    let (f, g) = (
        Ring::rational(["x", "y"]).unwrap().parse("x").unwrap(),
        Ring::rational(["y", "x"]).unwrap().parse("x").unwrap(),
    );
    assert_eq!((&f + &g).unwrap_err().kind(), ErrorKind::RingMismatch);
    assert_eq!(f.gcd(&g, &Budget::default()).unwrap_err().kind(), ErrorKind::RingMismatch);
    assert_eq!(g.to_ring(f.ring()).unwrap(), f);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, ..config() })]

    #[test]
    fn sort_keys_never_contradict_their_order(
        a in prop::collection::vec(prop_oneof![3 => 0..3u32, 1 => 252..258u32], 18),
        changes in prop::collection::vec((0..18usize, prop_oneof![0..3u32, 252..258u32]), 1..4),
        width in 3..=18usize,
    ) {
        let mut b = a.clone();
        changes.into_iter().for_each(|(index, exponent)| b[index % width] = exponent);
        let (a, b) = (&a[..width], &b[..width]);
        let weighted = |width: usize| MonomialOrder::Weighted((1..=width as u32).collect());
        let block = MonomialOrder::Block(vec![(1, MonomialOrder::Lex), (2, weighted(2)), (width - 3, MonomialOrder::Grevlex)]);
        for order in [MonomialOrder::Grevlex, MonomialOrder::Lex, weighted(width), block] {
            let by_key = order.sort_key(a).cmp(&order.sort_key(b));
            prop_assert!(by_key.is_eq() || by_key == order.compare(a, b), "{:?}", order);
        }
    }
}

#[test]
fn a_ring_takes_blocks_of_any_depth() {
    let weighted = || MonomialOrder::Weighted(vec![1, 3]);
    let nested = |depth| {
        let wrap = |inner, _| MonomialOrder::Block(vec![(0, MonomialOrder::Lex), (2, inner)]);
        MonomialOrder::Block(vec![(1, MonomialOrder::Lex), (2, (1..depth).fold(weighted(), wrap))])
    };
    let ring = |names: &[&str], depth| Ring::new(Rationals, names.to_vec(), nested(depth));
    assert_eq!(*ring(&["x", "y", "z"], 40).unwrap().order(), nested(40));
    for depth in [41, 300_000] {
        assert_eq!(ring(&["x", "y", "z"], depth), ring(&["x", "y", "z"], 1));
        assert_eq!(ring(&["x", "y"], depth).unwrap_err().kind(), ErrorKind::InvalidArgument);
        assert_eq!(ring(&["x", "y", "x"], depth).unwrap_err().kind(), ErrorKind::BadName);
    }
}
