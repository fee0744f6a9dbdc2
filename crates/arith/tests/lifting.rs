//! Number fields, budgets, and planted numbers that the multi-modular driver must find again.

use luroth_arith::internal::methods::*;
use luroth_arith::internal::{Guarantee, Image, Lanes, Lift, Random};
use luroth_arith::{Arithmetic, Budget, CharZero, ErrorKind, Field, NumberField, Rational, Rationals};

fn roots(radicands: &[i32]) -> NumberField {
    NumberField::with_square_roots(&radicands.iter().map(|&n| Rational::from(n)).collect::<Vec<_>>()).unwrap()
}

fn lift_planted<K: CharZero>(field: &K, words: usize, seed: u64) {
    let mut random = Random::new(seed);
    let mut long =
        |words| (0..words).map(|_| Rational::from(random.signed(u32::MAX) | 1)).product::<Rational>();
    let mut list = |length, denominator_words| {
        let denominator = long(denominator_words);
        let mut value = |i| {
            field.with_coordinates(std::iter::repeat_with(|| long(words) / &denominator / Rational::from(i)))
        };
        (1..=length).map(&mut value).chain([field.zero(), field.one()]).collect::<Vec<_>>()
    };
    let planted = [list(if field.degree() == 1 { 250 } else { 5 }, words), list(3, 0), Vec::new()];

    // Batches are known by their primes, since threads may start them in any order.
    let budget = Budget::default();
    let name = |lanes: &Lanes| (lanes.field(0).characteristic(), lanes.root(0));
    let mut twin = Lift::<_, ()>::new(field, seed, &budget).unwrap();
    let [first, _, third] = [(); 3].map(|()| name(&twin.next_lanes().unwrap()));
    let image = |lanes: &Lanes| {
        let lists = planted.iter().map(|list| lanes.reduce_all(field, list)).collect();
        if name(lanes) == first {
            lanes.kill(seed as usize % 8);
        }
        // One batch is unlucky, and must be outvoted.
        Ok(Some(if name(lanes) == third {
            Image { shape: "unlucky", lists: vec![vec![lanes.random(&mut lanes.sampler())]] }
        } else {
            Image { shape: "lucky", lists }
        }))
    };
    let mut lift = Lift::new(field, seed, &budget).unwrap();
    lift.set_parallel(seed.is_multiple_of(2));
    let found = lift.run(Guarantee::LinearForms { height: 100 }, image, |found| {
        Ok(Some(found.lists.iter().map(|list| list.quotients(field)).collect::<Vec<_>>()))
    });
    assert_eq!(found.unwrap(), planted);
}

#[test]
fn rationals_come_back() {
    (0..20).for_each(|seed| lift_planted(&Rationals, 1 + 5 * seed as usize, seed));
}

#[test]
fn algebraic_numbers_come_back_from_split_primes() {
    let cubic = NumberField::from_irreducible("a", [-1, -1, 0, 3].map(Rational::from).to_vec()).unwrap();
    for (seed, field) in [roots(&[]), roots(&[2]), roots(&[-1, 2, 3, 5]), cubic].iter().enumerate() {
        lift_planted(field, 4, seed as u64);
    }
}

#[test]
fn algebraic_numbers_come_back_where_no_prime_splits() {
    // The Galois group of x⁹ − x − 1 has 362,880 elements.
    let field =
        NumberField::from_irreducible("a", [-1, -1, 0, 0, 0, 0, 0, 0, 0, 1].map(Rational::from).to_vec())
            .unwrap();
    lift_planted(&field, 1, 3);
}

#[test]
fn dependent_roots_add_nothing_to_the_field() {
    let field = roots(&[6, 2, 8, 4, 3, 0]);
    let root = |n: i32| field.square_root(&Rational::from(n)).unwrap();
    assert_eq!(field.degree(), 4);
    assert_eq!(field.mul(&root(2), &root(3)), root(6));
    assert_eq!(field.display(&field.sub(&root(4), &root(8))).to_string(), "2 - 2*sqrt(2)");
    assert_eq!(
        field.display(&field.inverse(&field.add(&root(2), &root(3))).unwrap()).to_string(),
        "-sqrt(2) + sqrt(3)"
    );
    assert_eq!(field.square_root(&Rational::from(5)), None);
}

#[test]
fn imaginary_roots_are_principal() {
    let field = roots(&[-2, -3, 6]);
    let root = |n: i32| field.square_root(&Rational::from(n)).unwrap();
    assert_eq!(field.degree(), 4);
    assert_eq!(field.mul(&root(-2), &root(-3)), field.neg(&root(6)));
    assert_eq!(field.mul(&root(-2), &root(6)), root(-12));
}

#[test]
fn memory_is_given_back() {
    let budget = Budget::default().memory(1000);
    let held = budget.reserve::<u64>(100).unwrap();
    assert_eq!(budget.reserve::<u64>(26).unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert_eq!(budget.reserve::<u64>(usize::MAX).unwrap_err().kind(), ErrorKind::OutOfMemory);
    drop(held);
    assert!(budget.reserve::<u64>(125).is_ok());
}

#[test]
fn a_deadline_ends_a_lifting_that_is_never_accepted() {
    let budget = Budget::default().timeout(std::time::Duration::from_millis(5));
    let image = |lanes: &Lanes| Ok(Some(Image { shape: (), lists: vec![vec![lanes.one()]] }));
    let outcome =
        Lift::new(&Rationals, 0, &budget).unwrap().run(Guarantee::Probable, image, |_| Ok(None::<()>));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::TimedOut);
}

#[test]
fn elements_of_a_large_field_invert() {
    let minimal =
        (0..=24).map(|k| Rational::from([-2, 0, 3][usize::from(k > 0) + usize::from(k == 24)])).collect();
    let field = NumberField::from_irreducible("a", minimal).unwrap();
    let a = field.pow(&field.add(&field.generator(), &field.rational(Rational::from_signeds(5, 7))), 30);
    assert_eq!(field.mul(&a, &field.inverse(&a).unwrap()), field.one());
}
