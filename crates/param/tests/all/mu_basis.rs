//! μ-bases.

use luroth_arith::{Budget, ErrorKind};
use luroth_param::{Method, MuBasis};
use luroth_poly::{Polynomial, RationalFunction};
use proptest::prelude::*;

use crate::planting::*;

fn determinant(rows: &[Vec<Polynomial>]) -> Polynomial {
    let [first, rest @ ..] = rows else { unreachable!("a basis has elements") };
    first.iter().enumerate().rev().fold(first[0].ring().zero(), |sum, (j, entry)| {
        let minor: Vec<Vec<Polynomial>> =
            rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        (&if rest.is_empty() { entry.clone() } else { (entry * &determinant(&minor)).unwrap() } - &sum)
            .unwrap()
    })
}

/// The definition: the maximal minors have no common factor, and their quotients are the map.
pub(crate) fn assert_mu_basis(basis: &MuBasis) {
    let (count, budget) = (basis.elements().len(), &Budget::default());
    let minor = |j: usize| {
        determinant(
            &basis.elements().iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect::<Vec<_>>(),
        )
    };
    let minors: Vec<_> =
        (0..=count).map(|j| if (count - j) % 2 == 0 { minor(j) } else { -&minor(j) }).collect();
    assert!(
        minors.iter().fold(minors[0].ring().zero(), |common, f| common.gcd(f, budget).unwrap()).is_constant()
    );
    let quotients: Vec<_> = minors[..count]
        .iter()
        .map(|f| RationalFunction::new(f.clone(), minors[count].clone(), budget).unwrap())
        .collect();
    assert_eq!(quotients, basis.parametrization().functions());
}

#[test]
fn only_curves_and_surfaces_have_one() {
    assert_eq!(map("x = u, y = v, z = w").mu_basis().unwrap_err().kind(), ErrorKind::NotApplicable);
    assert_eq!(
        map("x = t, y = t^2, z = t^3").implicit_ideal_with(&by(Method::MuBasis)).unwrap_err().kind(),
        ErrorKind::NotApplicable
    );
}

#[test]
fn a_basis_is_carried_both_ways() {
    let (outer, budget) = (map("x = u v, y = u + v^2, z = 1/(u - v)"), &Budget::default());
    for inner in ["a = u^2, b = v^2 + u", "a = 1/u^2, b = v/u"].map(map) {
        let pulled = outer.mu_basis().unwrap().pull_back(inner.functions(), budget).unwrap();
        assert_eq!(*pulled.parametrization(), compose(&outer, inner.functions()));
        assert_mu_basis(&pulled);
        let proper = pulled.parametrization().proper_reparam().unwrap();
        let pushed = pulled.push_forward(&proper, budget).unwrap();
        assert_eq!(pushed.parametrization(), proper.parametrization());
        assert_mu_basis(&pushed);
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn a_general_curve_has_balanced_degrees(seed: u64, coordinates in 1..5u32, degree in 1..12u32) {
        let basis = Planter::new(seed).map(coordinates as usize, &segment(degree)).mu_basis().unwrap();
        assert_mu_basis(&basis);
        prop_assert_eq!(basis.degrees(), (0..coordinates).map(|i| (degree + i) / coordinates).collect::<Vec<_>>());
    }

    #[test]
    fn surfaces_have_one(seed: u64, coordinates in 2..5usize) {
        let mut planter = Planter::new(seed);
        for map in [planter.map(3, &rectangle(2, 2)), planter.map(coordinates, &triangle(2)), planter.sparse_map(3, &triangle(3))] {
            if map.parameter_ring().variables().len() == 2 {
                assert_mu_basis(&map.mu_basis().unwrap());
            }
        }
    }

    #[test]
    fn resultants_give_the_equation(seed: u64) {
        let mut planter = Planter::new(seed);
        for map in [planter.map(2, &segment(4)), planter.map(3, &triangle(2)), planter.sparse_map(3, &triangle(2))] {
            if map.analyze().unwrap().is_independent() {
                prop_assert_eq!(map.implicit_ideal_with(&by(Method::MuBasis)).unwrap(), map.implicit_ideal().unwrap(), "{}", map);
            }
        }
    }
}

#[test]
fn a_bicubic_has_a_short_basis() {
    let patch = crate::planting::Planter::new(1).map(3, &crate::planting::rectangle(3, 3));
    assert_eq!(patch.mu_basis().unwrap().degrees(), [8, 8, 8]);
}
