//! Polynomials modulo primes, evaluated at many points at once.

use std::hash::Hash;

use luroth_arith::internal::{Lanes, Lift, Packed, Random, Univariate, seed_of};
use luroth_arith::{Arithmetic, Budget, Field, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

/// Points per pass, so that the tables of powers stay in the cache.
const BLOCK: usize = 32;

/// Points, as one list of values for each variable.
pub(crate) type Points = Vec<Vec<Packed>>;

/// A polynomial modulo the primes, with its terms in lex order.
pub(crate) struct Reduced<'a> {
    lanes: &'a Lanes,
    terms: Vec<Term<'a>>,
}

struct Term<'a> {
    monomial: &'a [u32],
    coefficient: Packed,
}

impl<'a> Reduced<'a> {
    pub(crate) fn new<K: Field>(lanes: &'a Lanes, f: &'a Polynomial<K>) -> Self {
        let mut terms: Vec<_> = f
            .terms()
            .map(|(monomial, c)| Term { monomial, coefficient: lanes.reduce(f.field(), c) })
            .collect();
        terms.sort_unstable_by_key(|term| term.monomial);
        Self { lanes, terms }
    }

    /// The value at one point, and each variable times the derivative by it.
    pub(crate) fn with_gradient(&self, point: &[Packed]) -> (Packed, Vec<Packed>) {
        let lanes = self.lanes;
        let (mut value, mut gradient) = (Packed::ZERO, vec![Packed::ZERO; point.len()]);
        for Term { monomial, coefficient } in &self.terms {
            let term = lanes.mul(coefficient, &monomial_at(lanes, monomial, point));
            value = lanes.add(&value, &term);
            for (slope, &exponent) in gradient.iter_mut().zip(*monomial).filter(|(_, e)| **e > 0) {
                lanes.add_product(slope, &term, &lanes.integer(exponent.into()));
            }
        }
        (value, gradient)
    }

    /// The values at `points`, which must have at least one variable.
    pub(crate) fn at(&self, points: &[Vec<Packed>], budget: &Budget) -> Result<Vec<Packed>> {
        let (lanes, last) = (self.lanes, points.len() - 1);
        let mut tables: Vec<Powers> = (0..=last)
            .map(|v| Powers::new(self.terms.iter().map(|term| term.monomial[v]).collect()))
            .collect();
        let mut values = vec![Packed::ZERO; points[0].len()];
        for (block, values) in values.chunks_mut(BLOCK).enumerate() {
            for (table, variable) in tables.iter_mut().zip(points) {
                table.fill(lanes, &variable[block * BLOCK..][..values.len()]);
            }
            for run in self.terms.chunk_by(|a, b| a.monomial[..last] == b.monomial[..last]) {
                budget.spend(2 * BLOCK * (run.len() + last))?;
                let mut sum = [Packed::ZERO; BLOCK];
                run.iter().for_each(|term| {
                    lanes.add_scaled(&mut sum, &term.coefficient, tables[last].get(term.monomial[last]))
                });
                for (table, exponent) in tables.iter().zip(&run[0].monomial[..last]).filter(|(_, e)| **e > 0)
                {
                    lanes.multiply_each(&mut sum, table.get(*exponent));
                }
                lanes.add_scaled(values, &Packed::ONE, &sum);
            }
        }
        Ok(values)
    }
}

pub(crate) fn monomial_at(lanes: &Lanes, monomial: &[u32], point: &[Packed]) -> Packed {
    let powers = point.iter().zip(monomial).filter(|(_, e)| **e > 0).map(|(x, &e)| lanes.pow(x, e.into()));
    powers.reduce(|product, power| lanes.mul(&product, &power)).unwrap_or(Packed::ONE)
}

/// The values of a monomial at `points`.
pub(crate) fn monomial_at_all(
    lanes: &Lanes,
    monomial: &[u32],
    points: &Points,
    budget: &Budget,
) -> Result<Vec<Packed>> {
    let mut values = vec![Packed::ONE; points[0].len()];
    for bit in (0..=monomial.iter().fold(1, |all, e| all | e).ilog2()).rev() {
        budget.spend(8 * values.len() * monomial.len())?;
        let factors = values.clone();
        lanes.multiply_each(&mut values, &factors);
        for (_, factors) in monomial.iter().zip(points).filter(|(e, _)| *e >> bit & 1 == 1) {
            lanes.multiply_each(&mut values, factors);
        }
    }
    Ok(values)
}

/// The values of `forms` at so many random points.
pub(crate) fn random_images<K: Field>(
    lanes: &Lanes,
    forms: &[Polynomial<K>],
    count: usize,
    budget: &Budget,
) -> Result<Points> {
    let (mut random, variables) = (lanes.sampler(), forms[0].ring().variables());
    let _memory = budget.reserve::<Packed>(count.saturating_mul(variables.len() + forms.len()))?;
    let arguments: Points =
        variables.iter().map(|_| (0..count).map(|_| lanes.random(&mut random)).collect()).collect();
    forms.iter().map(|form| Reduced::new(lanes, form).at(&arguments, budget)).try_vec()
}

/// The coordinates but the last over the last, unless that is zero at one of the points.
pub(crate) fn affine_points(lanes: &Lanes, mut points: Points) -> Option<Points> {
    let mut scales = points.pop()?;
    lanes.invert_all(&mut scales)?;
    points.iter_mut().for_each(|values| lanes.multiply_each(values, &scales));
    Some(points)
}

/// Some powers of a list of values.
struct Powers {
    exponents: Vec<u32>,
    powers: Vec<Vec<Packed>>,
}

impl Powers {
    fn new(mut exponents: Vec<u32>) -> Self {
        exponents.sort_unstable();
        exponents.dedup();
        Self { powers: vec![Vec::new(); exponents.len()], exponents }
    }

    fn get(&self, exponent: u32) -> &[Packed] {
        &self.powers[self.exponents.partition_point(|&other| other < exponent)]
    }

    fn fill(&mut self, lanes: &Lanes, values: &[Packed]) {
        let (mut power, mut reached) = (vec![Packed::ONE; values.len()], 0);
        for (&exponent, slot) in self.exponents.iter().zip(&mut self.powers) {
            match exponent - reached {
                0 => {}
                1 => lanes.multiply_each(&mut power, values),
                gap => lanes.multiply_each(
                    &mut power,
                    &values.iter().map(|x| lanes.pow(x, gap.into())).collect::<Vec<_>>(),
                ),
            }
            slot.clone_from(&power);
            reached = exponent;
        }
    }
}

/// Random values of some variables, and the values that polynomials have there.
pub(crate) struct Sample {
    pub(crate) arguments: Vec<Packed>,
    pub(crate) values: Vec<Packed>,
}

impl Sample {
    pub(crate) fn new<K: Field>(lanes: &Lanes, polynomials: &[Polynomial<K>], random: &mut Random) -> Self {
        let arguments: Vec<Packed> =
            polynomials[0].ring().variables().iter().map(|_| lanes.random(random)).collect();
        Self { values: polynomials.iter().map(|f| value_at(lanes, f, &arguments)).collect(), arguments }
    }

    /// The values but the last over the last, unless that is zero.
    pub(crate) fn affine_point(&self, lanes: &Lanes) -> Option<Vec<Packed>> {
        let (denominator, numerators) = self.values.split_last()?;
        let scale = lanes.inverse(denominator)?;
        Some(numerators.iter().map(|numerator| lanes.mul(numerator, &scale)).collect())
    }
}

/// A random point of the image of `forms`, in homogeneous coordinates.
pub(crate) fn random_image<K: Field>(lanes: &Lanes, forms: &[Polynomial<K>]) -> Vec<Packed> {
    Sample::new(lanes, forms, &mut lanes.sampler()).values
}

pub(crate) fn value_at<K: Field>(lanes: &Lanes, f: &Polynomial<K>, point: &[Packed]) -> Packed {
    let mut value = Packed::ZERO;
    f.terms().for_each(|(monomial, c)| {
        lanes.add_product(&mut value, &lanes.reduce(f.field(), c), &monomial_at(lanes, monomial, point))
    });
    value
}

/// Primes for a computation at one random point, drawn from `input`.
pub(crate) fn lanes_for<K: Field>(field: &K, input: &(impl Hash + ?Sized), budget: &Budget) -> Result<Lanes> {
    Lift::<K, ()>::new(field, seed_of(input), budget)?.next_lanes()
}

/// The product of the distinct factors of a polynomial in one variable, whose degree is below the primes.
pub(crate) fn radical(polynomials: &Univariate<'_, Lanes>, f: Vec<Packed>) -> Result<Vec<Packed>> {
    Ok(polynomials.divide(f.clone(), &polynomials.gcd(polynomials.derivative(&f), f)?)?.0)
}

/// The monic [`radical`] of `f`, without the roots of `excluded`.
pub(crate) fn radical_without(
    polynomials: &Univariate<'_, Lanes>,
    f: Vec<Packed>,
    excluded: &[Packed],
) -> Result<Vec<Packed>> {
    let roots = radical(polynomials, polynomials.monic(f)?)?;
    let common = polynomials.gcd(roots.clone(), excluded.to_vec())?;
    Ok(polynomials.divide(roots, &common)?.0)
}
