//! The steps that all fields share: contents, repeated factors, and the way from one variable to many.
//!
//! A polynomial that is primitive in its main variable is irreducible if an image of the same degree
//! is. So factors that multiply to the input and have irreducible images are proved.

use luroth_arith::internal::{Guarantee, Image, Lanes, Lift, Random, seed_of};
use luroth_arith::{Budget, Field, Integer, NumberField, PrimeField, Rationals, Result};
use malachite::base::num::arithmetic::traits::Gcd;

use super::sparse::Lifting;
use super::{Powers, algebraic, finite, integer, kronecker, plane};
use crate::gcd::Reduced;
use crate::sum::Terms;
use crate::{Polynomial, Ring};

/// Points that are tried before Z/p counts as having too few.
const PRIME_FIELD_ATTEMPTS: u32 = 48;
const SMALL_FIELD: u64 = 1 << 14;

/// What differs from field to field.
pub(super) trait Factoring: Field {
    /// The irreducible factors of a square-free `f` in which only `variable` occurs.
    fn factor_univariate(
        f: &Polynomial<Self>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Self>>>;

    /// The irreducible factors of the anchored polynomial, or `None` if the anchor is bad.
    fn lift(anchored: &Anchored<'_, Self>, _: &mut Random) -> Result<Option<Vec<Polynomial<Self>>>> {
        anchored.lift_modulo_primes()
    }

    /// After so many bad anchors, a factorization found in another way, into two parts if possible.
    fn give_up(
        _: &Polynomial<Self>,
        _main: usize,
        _attempts: u32,
        _: &Budget,
    ) -> Result<Option<Vec<Polynomial<Self>>>> {
        Ok(None)
    }
}

/// A polynomial that is primitive in `main`, and the factors of its square-free image at a point.
pub(super) struct Anchored<'a, F: Field> {
    f: &'a Polynomial<F>,
    main: usize,
    anchor: Vec<F::Element>,
    starts: Vec<Vec<F::Element>>,
    budget: &'a Budget,
}

enum Split<F: Field> {
    Irreducible(Vec<Polynomial<F>>),
    /// Proper factors that may split further.
    Partial(Powers<F>),
}

fn once_each<F: Field>(parts: impl IntoIterator<Item = Polynomial<F>>) -> Split<F> {
    Split::Partial(parts.into_iter().map(|part| (part, 1)).collect())
}

/// The normalized irreducible factors of a nonzero `f`, some perhaps more than once.
pub(super) fn irreducible_factors<F: Factoring>(f: Polynomial<F>, budget: &Budget) -> Result<Powers<F>> {
    let ((rest, monomial), mut factors) = (f.without_monomial(), Vec::new());
    for (variable, exponent) in monomial.into_iter().enumerate().filter(|(_, e)| *e > 0) {
        factors.push((f.ring().variable(variable)?, exponent));
    }
    let mut pending = vec![(rest, 1)];
    while let Some((g, multiplicity)) = pending.pop() {
        match split(g.normalized(), budget)? {
            Split::Irreducible(found) => {
                factors.extend(found.into_iter().map(|h| (h.normalized(), multiplicity)))
            }
            Split::Partial(parts) => pending.extend(parts.into_iter().map(|(h, m)| (h, m * multiplicity))),
        }
    }
    Ok(factors)
}

/// One step on a normalized `f` that no variable divides.
fn split<F: Factoring>(f: Polynomial<F>, budget: &Budget) -> Result<Split<F>> {
    if f.is_constant() {
        return Ok(Split::Irreducible(Vec::new()));
    }
    if f.total_degree() == 1 || is_primitive_binomial(&f) {
        return Ok(Split::Irreducible(vec![f]));
    }
    let degrees = f.degrees();
    let (Some(main), 2..) = (main_variable(&f, &degrees), degrees.iter().filter(|&&d| d > 0).count()) else {
        let parts = f.square_free_factors(budget)?;
        return Ok(match (&parts[..], degrees.iter().position(|&d| d > 0)) {
            ([(_, 1)], Some(variable)) => Split::Irreducible(F::factor_univariate(&f, variable, budget)?),
            _ => Split::Partial(parts),
        });
    };
    let content = f.content_in(main, budget)?;
    if !content.is_constant() {
        return Ok(once_each([f.divide_exactly(&content, budget)?, content]));
    }
    if degrees[main] == 1 {
        return Ok(Split::Irreducible(vec![f]));
    }

    let (field, mut random) = (f.field(), Random::new(seed_of(&f)));
    // Over a small field many images have repeated factors by chance, and gcds are slow.
    let patience =
        if (1..SMALL_FIELD).contains(&field.characteristic()) { PRIME_FIELD_ATTEMPTS / 2 } else { 1 };
    let (mut attempts, mut is_separable) = (0, false);
    loop {
        budget.check()?;
        if let Some(parts) = F::give_up(&f, main, attempts, budget)? {
            return Ok(if parts.len() == 1 { Split::Irreducible(parts) } else { once_each(parts) });
        }
        // By Hilbert's theorem, ever fewer points in ever larger boxes give false factors.
        let size = if field.characteristic() == 0 { 64 << (3 * attempts).min(50) } else { 1 << 62 };
        let anchor: Vec<_> = degrees.iter().map(|_| field.integer(2 + random.below(size) as i64)).collect();
        attempts += 1;
        let image = image_at(&f, main, &anchor, budget)?;
        if image.degree_in(main) < degrees[main] {
            continue;
        }
        if !image.gcd(&image.derivative(main), budget)?.is_constant() {
            if attempts >= patience
                && !std::mem::replace(&mut is_separable, true)
                && let Some(parts) = inseparable_parts(&f, main, budget)?
            {
                return Ok(parts);
            }
            continue;
        }
        is_separable = true;
        let starts = F::factor_univariate(&image.normalized(), main, budget)?;
        if starts.len() == 1 {
            return Ok(Split::Irreducible(vec![f]));
        }
        let starts = starts.iter().map(|g| g.to_dense(main, budget)).collect::<Result<_>>()?;
        if let Some(factors) = F::lift(&Anchored { f: &f, main, anchor, starts, budget }, &mut random)? {
            return Ok(Split::Irreducible(factors));
        }
    }
}

/// Whether its Newton polytope is a segment without inner lattice points, and so no Minkowski sum.
fn is_primitive_binomial<F: Field>(f: &Polynomial<F>) -> bool {
    f.term_count() == 2 && f.monomials().flatten().fold(0, |gcd: u32, &e| gcd.gcd(e)) == 1
}

/// The variable that is cheapest to factor in, of those with a nonzero derivative. All factors get
/// the whole leading coefficient, so it should be short.
fn main_variable<F: Field>(f: &Polynomial<F>, degrees: &[u32]) -> Option<usize> {
    let prime = f.field().characteristic();
    let is_usable = |&v: &usize| f.monomials().any(|m| !u64::from(m[v]).is_multiple_of(prime));
    let leading_terms = |v: usize| f.monomials().filter(|m| m[v] == degrees[v]).count() as u64;
    let cost = |&v: &usize| (degrees[v] > 1, leading_terms(v) * u64::from(degrees[v]));
    (0..degrees.len()).filter(is_usable).min_by_key(cost)
}

/// Proper factors of an `f` that shares one with its derivative in `main`.
fn inseparable_parts<F: Field>(f: &Polynomial<F>, main: usize, budget: &Budget) -> Result<Option<Split<F>>> {
    let common = f.gcd(&f.derivative(main), budget)?;
    if common.is_constant() {
        return Ok(None);
    }
    let parts = f.square_free_factors(budget)?;
    Ok(Some(match parts[..] {
        [(_, 1)] => once_each([f.divide_exactly(&common, budget)?, common]),
        _ => Split::Partial(parts),
    }))
}

/// `f` with the values of `point` for all variables but `main`.
fn image_at<F: Field>(
    f: &Polynomial<F>,
    main: usize,
    point: &[F::Element],
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let (field, degrees) = (f.field(), f.degrees());
    // In characteristic 0 the powers grow by a few bits each.
    let longest = degrees.iter().copied().max().unwrap_or(0) as usize + 1;
    let _memory = budget.reserve::<u64>(longest.saturating_mul(longest / 4 + 8))?;
    let mut powers = Vec::new();
    for (variable, value) in point.iter().enumerate() {
        let mut row = vec![field.one()];
        for k in 0..if variable == main { 0 } else { degrees[variable] as usize } {
            budget.spend(field.weight(&row[k]))?;
            row.push(field.mul(&row[k], value));
        }
        powers.push(row);
    }
    let mut dense = vec![field.zero(); degrees[main] as usize + 1];
    for (monomial, coefficient) in f.terms() {
        let occurring = (0..point.len()).filter(|&v| v != main && monomial[v] > 0);
        let mut factors = occurring.map(|v| &powers[v][monomial[v] as usize]);
        let first = factors.next().unwrap_or(&powers[main][0]);
        let value = factors.fold(coefficient.clone(), |value, power| field.mul(&value, power));
        budget.spend(field.weight(&value) * field.weight(first))?;
        field.add_product(&mut dense[monomial[main] as usize], &value, first);
    }
    Ok(Polynomial::from_dense(f.ring(), main, dense))
}

fn assembled<F: Field>(
    ring: &Ring<F>,
    monomials: &[Vec<u32>],
    coefficients: Vec<F::Element>,
) -> Polynomial<F> {
    let mut terms = Terms::new(ring);
    monomials.iter().zip(coefficients).for_each(|(monomial, c)| terms.push(monomial.iter().copied(), c));
    terms.finish()
}

impl<F: Field> Anchored<'_, F> {
    /// The primitive parts of `multiples`, if they have the starts as images and multiply to `f`.
    fn proved(
        &self,
        multiples: Vec<Polynomial<F>>,
        starts: &[Vec<F::Element>],
    ) -> Result<Option<Vec<Polynomial<F>>>> {
        let (mut factors, mut product) = (Vec::new(), self.f.ring().one());
        for (multiple, start) in multiples.iter().zip(starts) {
            let factor = multiple.primitive_in(self.main, self.budget)?;
            let image = image_at(&factor, self.main, &self.anchor, self.budget)?;
            if image.normalized()
                != Polynomial::from_dense(self.f.ring(), self.main, start.clone()).normalized()
            {
                return Ok(None);
            }
            product = product.times(&factor, self.budget)?;
            factors.push(factor);
        }
        Ok((product.normalized() == *self.f).then_some(factors))
    }

    fn lift_modulo_primes(&self) -> Result<Option<Vec<Polynomial<F>>>> {
        let (field, main, budget) = (self.f.field(), self.main, self.budget);
        let image = |lanes: &Lanes| {
            let starts: Vec<_> = self.starts.iter().map(|start| lanes.reduce_all(field, start)).collect();
            let anchor = &lanes.reduce_all(field, &self.anchor);
            let lifting = Lifting { field: lanes, f: Reduced::modulo(lanes, self.f), main, anchor, budget };
            Ok(lifting.run(&starts, &mut lanes.sampler())?.map(|factors| {
                let (shape, lists) = factors.into_iter().unzip();
                Image { shape, lists }
            }))
        };
        let mut lift = Lift::<F, Vec<Vec<Vec<u32>>>>::new(field, seed_of(&(self.f, &self.anchor)), budget)?;
        // If the first primes fail, the anchor is far more likely to be at fault than they are.
        let lanes = lift.next_lanes()?;
        let Some(first) = image(&lanes)?.filter(|_| lanes.live().next().is_some()) else { return Ok(None) };
        lift.record(&lanes, first)?;
        lift.run(Guarantee::Probable, image, |found| {
            let multiples = found.shape.iter().zip(found.lists);
            let multiples =
                multiples.map(|(monomials, list)| assembled(self.f.ring(), monomials, list.numerators));
            self.proved(multiples.collect(), &self.starts).map(Some)
        })
    }
}

impl Factoring for Rationals {
    fn factor_univariate(f: &Polynomial, variable: usize, budget: &Budget) -> Result<Vec<Polynomial>> {
        let dense =
            f.to_dense(variable, budget)?.into_iter().map(|c| Integer::try_from(c).unwrap_or_default());
        let factors = integer::factor(dense.collect(), budget)?.into_iter();
        Ok(factors
            .map(|g| Polynomial::from_dense(f.ring(), variable, g.into_iter().map(Into::into)))
            .collect())
    }
}

impl Factoring for NumberField {
    fn factor_univariate(
        f: &Polynomial<Self>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Self>>> {
        algebraic::factor(f, variable, budget)
    }
}

impl Factoring for PrimeField {
    fn factor_univariate(
        f: &Polynomial<Self>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Self>>> {
        let parts = finite::parts(f.field(), f.to_dense(variable, budget)?, budget)?.unwrap_or_default();
        let factors = finite::split(f.field(), parts, budget)?.into_iter();
        Ok(factors.map(|g| Polynomial::from_dense(f.ring(), variable, g)).collect())
    }

    fn lift(anchored: &Anchored<'_, Self>, random: &mut Random) -> Result<Option<Vec<Polynomial<Self>>>> {
        let &Anchored { f, main, ref anchor, budget, .. } = anchored;
        let starts = plane::recombine(f, main, anchor, anchored.starts.clone(), random, budget)?;
        if starts.len() == 1 {
            return Ok(Some(vec![f.clone()]));
        }
        let lifting = Lifting { field: f.field(), f: Reduced::of(f), main, anchor, budget };
        let Some(lifted) = lifting.run(&starts, random)? else { return Ok(None) };
        let multiples = lifted.into_iter().map(|(monomials, values)| assembled(f.ring(), &monomials, values));
        anchored.proved(multiples.collect(), &starts)
    }

    fn give_up(
        f: &Polynomial<Self>,
        main: usize,
        attempts: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<Polynomial<Self>>>> {
        (attempts == PRIME_FIELD_ATTEMPTS).then(|| kronecker::split(f, main, budget)).transpose()
    }
}
