//! The vector kernels against plain integer arithmetic, on every instruction set.

use luroth_arith::internal::methods::*;
use luroth_arith::internal::{
    Echelon, Factors, Fraction, InstructionSet, LANES, Lanes, Layout, MatrixPolynomial, Packed, Random,
    Univariate,
};
use luroth_arith::{Arithmetic, Budget, Field, PrimeField};
use proptest::prelude::*;

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(64)
    }
}

/// The same primes on each instruction set, among them the largest and the smallest allowed.
fn all_lanes(seed: u64) -> Vec<Lanes> {
    let mut random = Random::new(seed);
    let mut places: [_; LANES] = std::array::from_fn(|_| (PrimeField::draw(&mut random, 48), 0));
    places[0].0 = PrimeField::new((1 << 48) - 59).unwrap();
    places[1].0 = PrimeField::new((1 << 47) + 5).unwrap();
    InstructionSet::available().into_iter().map(|(_, set)| Lanes::new(places, set)).collect()
}

/// Random residues, half of them near p/2, where the sums are largest.
fn vector(lanes: &Lanes, random: &mut Random, length: usize) -> Vec<Packed> {
    let extreme = random.below(2) == 0;
    let mut residue = |lane: usize| {
        let prime = lanes.field(lane).characteristic();
        if extreme { prime / 2 - random.below(1 << 20) } else { random.below(prime) }
    };
    (0..length).map(|_| lanes.pack(&mut residue)).collect()
}

fn lane_of(lanes: &Lanes, values: &[Packed], lane: usize) -> Vec<u64> {
    values.iter().map(|value| lanes.unpack(value, lane)).collect()
}

fn naive_determinant(field: &PrimeField, rows: &[Vec<u64>]) -> u64 {
    let Some((first, rest)) = rows.split_first() else { return 1 };
    first.iter().enumerate().rev().fold(0, |sum, (j, entry)| {
        let minor: Vec<Vec<u64>> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        field.sub(&field.mul(entry, &naive_determinant(field, &minor)), &sum)
    })
}

fn determinant(lanes: &Lanes, coefficients: &[Packed], size: usize) -> Fraction {
    let matrix = MatrixPolynomial { size, layout: Layout::Full, coefficients };
    lanes.determinant(matrix, &Packed::ZERO, &mut Factors::default())
}

fn determinant_by_elimination(field: &PrimeField, mut rows: Vec<Vec<u64>>) -> u64 {
    let mut product = 1;
    for k in 0..rows.len() {
        let Some(pivot) = (k..rows.len()).find(|&i| rows[i][k] != 0) else { return 0 };
        rows.swap(k, pivot);
        let row = rows[k].clone();
        product = field.mul(&product, &if pivot == k { row[k] } else { field.neg(&row[k]) });
        for other in &mut rows[k + 1..] {
            let factor = field.neg(&field.div(&other[k], &row[k]).unwrap());
            field.add_scaled(other, &factor, &row);
        }
    }
    product
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn slice_kernels_match_wide_integers(seed: u64, length in 1..70usize) {
        let mut outputs = Vec::new();
        for lanes in all_lanes(seed) {
            let mut random = Random::new(seed);
            let (a, b) = (vector(&lanes, &mut random, length), vector(&lanes, &mut random, length));
            let (mut updated, mut value) = (a.clone(), [Packed::ZERO]);
            lanes.add_scaled(&mut updated, &b[0], &b);
            lanes.scale(&mut updated, &a[0]);
            lanes.evaluate_all(&mut value, &a, &b[0]);
            let single = [lanes.dot(&a, &b), lanes.add(&a[0], &b[0]), lanes.sub(&a[0], &b[0]), value[0], lanes.div(&a[0], &a[0]).unwrap()];
            for lane in 0..LANES {
                let p = u128::from(lanes.field(lane).characteristic());
                let wide = |values| lane_of(&lanes, values, lane).into_iter().map(u128::from).collect::<Vec<_>>();
                let (x, y) = (wide(&a), wide(&b));
                let dot = x.iter().zip(&y).map(|(x, y)| x * y).sum::<u128>() % p;
                let horner = x.iter().rev().fold(0, |value, c| (value * y[0] + c) % p);
                prop_assert_eq!(wide(&single), [dot, (x[0] + y[0]) % p, (x[0] + p - y[0]) % p, horner, 1]);
                prop_assert_eq!(wide(&updated), x.iter().zip(&y).map(|(t, s)| (t + y[0] * s) % p * x[0] % p).collect::<Vec<_>>());
            }
            outputs.push(format!("{updated:?}{single:?}"));
        }
        prop_assert!(outputs.iter().all(|output| *output == outputs[0]), "the bits differ from the portable kernel's");
    }

    #[test]
    fn determinants_match_laplace_expansion(seed: u64, size in 1..6usize, zeros: u32) {
        for lanes in all_lanes(seed) {
            let mut matrix = vector(&lanes, &mut Random::new(seed), size * size);
            (0..size * size).filter(|i| zeros >> i & 1 == 1).for_each(|i| matrix[i] = Packed::ZERO);
            let found = lanes.divide_all(&[determinant(&lanes, &matrix, size)]).unwrap()[0];
            for lane in 0..LANES {
                let rows: Vec<_> = matrix.chunks(size).map(|row| lane_of(&lanes, row, lane)).collect();
                prop_assert_eq!(lanes.unpack(&found, lane), naive_determinant(&lanes.field(lane), &rows));
            }
        }
    }

    #[test]
    fn determinants_of_polynomials_match_elimination(seed: u64, size in 1..36usize, terms in 1..4usize, is_symmetric: bool, zeros in 0..4usize) {
        let layout = if is_symmetric { Layout::Symmetric } else { Layout::Full };
        let (area, mut factors) = (layout.area(size), Factors::default());
        for lanes in all_lanes(seed) {
            let mut random = Random::new(seed);
            let (mut coefficients, x) = (vector(&lanes, &mut random, terms * area), lanes.random(&mut random));
            coefficients.chunks_mut(area).for_each(|layer| layer[..zeros.min(area)].fill(Packed::ZERO));
            let found = lanes.determinant(MatrixPolynomial { size, layout, coefficients: &coefficients }, &x, &mut factors);
            let (found, mut values) = (lanes.divide_all(&[found]).unwrap()[0], vec![Packed::ZERO; area]);
            lanes.evaluate_all(&mut values, &coefficients, &x);
            let index = |i: usize, j: usize| if is_symmetric { layout.area(i.max(j)) + i.min(j) } else { i * size + j };
            for lane in [0, 1, LANES - 1] {
                let rows = (0..size).map(|i| (0..size).map(|j| lanes.unpack(&values[index(i, j)], lane)).collect()).collect();
                prop_assert_eq!(lanes.unpack(&found, lane), determinant_by_elimination(&lanes.field(lane), rows));
            }
        }
    }

    #[test]
    fn resultants_match_sylvester(seed: u64, m in 1..8usize, n in 0..8usize, zeros: u16) {
        for lanes in all_lanes(seed) {
            let mut random = Random::new(seed);
            let (mut f, mut g) = (vector(&lanes, &mut random, m + 1), vector(&lanes, &mut random, n + 1));
            (0..m).filter(|i| zeros >> i & 1 == 1).for_each(|i| f[i] = Packed::ZERO);
            (0..n).filter(|i| zeros >> (8 + i) & 1 == 1).for_each(|i| g[i] = Packed::ZERO);
            let mut sylvester = vec![Packed::ZERO; (m + n) * (m + n)];
            for (row, (source, shift)) in (0..n).map(|i| (&f, i)).chain((0..m).map(|i| (&g, i))).enumerate() {
                source.iter().rev().enumerate().for_each(|(j, c)| sylvester[row * (m + n) + shift + j] = *c);
            }
            let both = [determinant(&lanes, &sylvester, m + n), lanes.resultant_and_gcd(&mut f, &mut g).0];
            let both = lanes.divide_all(&both).unwrap();
            prop_assert!(lanes.is_zero(&lanes.sub(&both[0], &both[1])));
            prop_assert_eq!(lanes.live().count(), LANES);
        }
    }

    #[test]
    fn scalar_kernels_match_wide_integers(seed: u64, bits in 3..64u32) {
        let mut random = Random::new(seed);
        let field = PrimeField::draw(&mut random, bits);
        let p = u128::from(field.characteristic());
        let [mut a, b] = [0; 2].map(|_| (0..40).map(|_| field.random(&mut random)).collect::<Vec<_>>());
        let product = |x: &u64, y: &u64| u128::from(*x) * u128::from(*y) % p;
        prop_assert_eq!(u128::from(field.dot(&a, &b)), a.iter().zip(&b).map(|(x, y)| product(x, y)).sum::<u128>() % p);
        let expected: Vec<u64> = a.iter().zip(&b).map(|(x, y)| ((u128::from(*x) + product(&b[0], y)) % p) as u64).collect();
        field.add_scaled(&mut a, &b[0], &b);
        prop_assert_eq!(a, expected);
    }

    #[test]
    fn a_planted_combination_comes_back(seed: u64, rank in 1..12usize) {
        let (lanes, budget, mut random) = (&all_lanes(seed)[0], Budget::default(), Random::new(seed));
        let (mut echelon, mut sum) = (Echelon::new(lanes, &budget).unwrap(), vec![Packed::ZERO; 16]);
        let planted = vector(lanes, &mut random, rank);
        for (i, weight) in planted.iter().enumerate() {
            let row = vector(lanes, &mut random, 16 - i % 3);
            lanes.add_scaled(&mut sum, weight, &row);
            prop_assert!(echelon.insert(row).unwrap());
        }
        let found = echelon.insert_or_express(sum).unwrap().unwrap();
        prop_assert_eq!(lane_of(lanes, &found, 3), lane_of(lanes, &planted, 3));
    }

    #[test]
    fn planted_roots_come_back(seed: u64, roots in proptest::collection::btree_set(0..1000u64, 0..6)) {
        let (field, budget) = (PrimeField::new(1019).unwrap(), Budget::default());
        let polynomials = Univariate::new(&field, &budget);
        // 1019 is 3 modulo 4, so x² + 1 has no root.
        let f = roots.iter().fold(vec![1, 0, 1], |f, root| polynomials.mul(&f, &[field.neg(root), 1]).unwrap());
        let mut found = polynomials.roots(&f, &mut Random::new(seed)).unwrap();
        found.sort_unstable();
        prop_assert_eq!(found, Vec::from_iter(roots));
        prop_assert_eq!(polynomials.distinct_degree_parts(&f).unwrap().pop(), Some((2, vec![1, 0, 1])));
    }
}

#[test]
fn inverting_kills_only_the_lanes_with_a_zero() {
    let lanes = &all_lanes(7)[0];
    let a = lanes.pack(|lane| if lane == 2 { 0 } else { 5 });
    let inverse = lanes.inverse(&a).unwrap();
    assert_eq!(lanes.live().collect::<Vec<_>>(), [0, 1, 3, 4, 5, 6, 7]);
    assert!(lanes.is_zero(&lanes.sub(&lanes.mul(&a, &inverse), &Packed::ONE)));
}
