//! Greatest common divisors.
//!
//! Images in one variable bound the degrees of the gcd, which settles the usual case of coprime
//! polynomials. Otherwise a multiple of the gcd is interpolated from such images, and exact division
//! proves it.

mod kronecker;
mod proof;
mod zippel;

use easy_ext::ext;
use luroth_arith::internal::{Guarantee, Image, Lanes, Lift, Random, seed_of};
use luroth_arith::{Budget, Field, Result, precompiled};

use self::kronecker::kronecker_gcd;
use self::proof::{degree_bounds, proved_primitive_gcd};
use self::zippel::interpolate_gcd;
use crate::internal::methods::*;
use crate::interpolation::{Sparse, assembled};
use crate::reduced::Reduced;
use crate::sum::Terms;
use crate::{Polynomial, Ring};

/// Z/p has too few points to interpolate at below this, or after this many attempts.
const SMALLEST_SAMPLED_PRIME: u64 = 1 << 14;
const PRIME_FIELD_ATTEMPTS: u64 = 4;

impl<F: Field> Polynomial<F> {
    /// The [normalized](Self::normalized) greatest common divisor; that of two zeros is zero.
    ///
    /// # Errors
    /// `RingMismatch`, and those of the budget.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self> {
        precompiled!(F, Polynomial::<F>::common_divisor as fn(&_, &_, &_) -> _)(self, other, budget)
    }

    fn common_divisor(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        if self.is_zero() || other.is_zero() || self == other {
            return Ok(if self.is_zero() { other } else { self }.clone().normalized());
        }
        if self.is_constant() || other.is_constant() {
            return Ok(self.ring().one());
        }
        let ((f, a), (g, b)) = (self.without_monomial(), other.without_monomial());
        let mut common = gcd_without_monomials(&f, &g, budget)?;
        for (variable, (a, b)) in a.into_iter().zip(b).enumerate().filter(|(_, (a, b))| *a > 0 && *b > 0) {
            common = common.shifted(variable, a.min(b))?;
        }
        Ok(common.normalized())
    }

    /// The [normalized](Self::normalized) least common multiple.
    ///
    /// # Errors
    /// `RingMismatch`, `ExponentOverflow`, and those of the budget.
    pub fn lcm(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let common = self.gcd(other, budget)?;
        if common.is_zero() {
            return Ok(common);
        }
        Ok(self.divide_exactly(&common, budget)?.times(other, budget)?.normalized())
    }
}

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialGcdInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// The gcd of the coefficients of the powers of one variable.
    pub fn content_in(&self, variable: usize, budget: &Budget) -> Result<Self> {
        gcd_of(self.ring(), self.coefficients_in(variable).values(), budget)
    }

    /// The normalized quotient by the content in one variable; zero for zero.
    pub fn primitive_in(&self, variable: usize, budget: &Budget) -> Result<Self> {
        let content = self.content_in(variable, budget)?;
        Ok(if content.is_constant() { self.clone() } else { self.divide_exactly(&content, budget)? }
            .normalized())
    }

    /// The quotient by the greatest monomial that divides it, and that monomial.
    pub fn without_monomial(&self) -> (Self, Vec<u32>) {
        let least = |variable: usize| self.monomials().map(|m| m[variable]).min().unwrap_or(0);
        let least: Vec<u32> = (0..self.ring().variables().len()).map(least).collect();
        let exponents = self.monomials().flat_map(|m| m.iter().zip(&least).map(|(e, l)| e - l)).collect();
        (Self::from_sorted(self.ring(), exponents, self.coefficients().to_vec()), least)
    }
}

/// The normalized gcd of any number of polynomials of `ring`.
///
/// # Errors
/// As for [`Polynomial::gcd`].
pub fn gcd_of<'a, F: Field>(
    ring: &Ring<F>,
    all: impl IntoIterator<Item = &'a Polynomial<F>>,
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let mut all: Vec<_> = all.into_iter().collect();
    all.arrange_by_key(|f| f.term_count());
    all.into_iter().try_fold(ring.zero(), |common, f| common.gcd(f, budget))
}

fn gcd_without_monomials<F: Field>(
    f: &Polynomial<F>,
    g: &Polynomial<F>,
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let (ring, field) = (f.ring(), f.field());
    if f.is_constant() || g.is_constant() {
        return Ok(ring.one());
    } else if is_homogeneous(f) && is_homogeneous(g) {
        return gcd_of_forms(f, g, budget);
    }
    let bounds = if field.characteristic() == 0 {
        let lanes = Lanes::for_bounds(field, budget)?;
        let [f, g] = [f, g].map(|h| Reduced::modulo(&lanes, h));
        degree_bounds(&lanes, &f, &g, budget)?
    } else {
        degree_bounds(field, &Reduced::of(f), &Reduced::of(g), budget)?
    };
    let cost_of_leading =
        |&variable: &usize| f.leading_term_count(variable).min(g.leading_term_count(variable));
    let Some(main) = (0..bounds.len()).filter(|&variable| bounds[variable] > 0).min_by_key(cost_of_leading)
    else {
        return Ok(ring.one());
    };
    for (multiple, divisor) in [(f, g), (g, f)] {
        if bounds == divisor.degrees() && multiple.divide(divisor, budget)?.is_some() {
            return Ok(divisor.clone());
        }
    }
    // A variable that the gcd lacks only makes the images larger.
    if let Some(absent) =
        (0..bounds.len()).find(|&v| bounds[v] == 0 && f.degree_in(v).max(g.degree_in(v)) > 0)
    {
        return gcd_of(
            ring,
            f.coefficients_in(absent).values().chain(g.coefficients_in(absent).values()),
            budget,
        );
    }
    let content =
        gcd_of(ring, f.coefficients_in(main).values().chain(g.coefficients_in(main).values()), budget)?;
    content.times(&primitive_gcd(f, g, main, &bounds, budget)?, budget)
}

fn is_homogeneous<F: Field>(f: &Polynomial<F>) -> bool {
    let degree = |monomial: &[u32]| monomial.iter().sum::<u32>();
    f.monomials().all(|monomial| degree(monomial) == degree(f.monomial(0)))
}

/// Homogeneous polynomials that no variable divides have homogeneous factors, which keep their degrees when a variable is set to 1.
fn gcd_of_forms<F: Field>(f: &Polynomial<F>, g: &Polynomial<F>, budget: &Budget) -> Result<Polynomial<F>> {
    let (ring, degrees) = (f.ring(), [f.degrees(), g.degrees()]);
    let spare = (0..ring.variables().len())
        .max_by_key(|&v| (degrees[0][v].min(degrees[1][v]), degrees[0][v]))
        .unwrap_or(0);
    let with_exponent = |h: &Polynomial<F>, exponent: &dyn Fn(&[u32]) -> u32| {
        let mut terms = Terms::new(ring);
        for (monomial, c) in h.terms() {
            let own = exponent(monomial);
            terms
                .push(monomial.iter().enumerate().map(|(v, &e)| if v == spare { own } else { e }), c.clone());
        }
        terms.finish()
    };
    let common = with_exponent(f, &|_| 0).gcd(&with_exponent(g, &|_| 0), budget)?;
    let degree = common.total_degree();
    Ok(with_exponent(&common, &|monomial| degree - monomial.iter().sum::<u32>()).normalized())
}

/// The part of the gcd whose factors all hold the variable `main`.
fn primitive_gcd<F: Field>(
    f: &Polynomial<F>,
    g: &Polynomial<F>,
    main: usize,
    bounds: &[u32],
    budget: &Budget,
) -> Result<Polynomial<F>> {
    // The gcd's leading coefficient divides this, so images scaled to it are those of one polynomial.
    let leading = f.leading_in(main).gcd(&g.leading_in(main), budget)?;
    let bounds = bounds.iter().zip(leading.degrees()).map(|(a, b)| a.saturating_add(b)).collect();
    let problem = PrimitiveGcd { f, g, main, leading, bounds, budget };
    if f.field().characteristic() == 0 {
        return problem.by_lifting();
    }
    if let Some(common) = problem.by_interpolation()? {
        return Ok(common);
    }
    match kronecker_gcd(f, g, budget)? {
        Some(common) => common.primitive_in(main, budget),
        None => problem.by_subresultants(),
    }
}

struct PrimitiveGcd<'a, F: Field> {
    f: &'a Polynomial<F>,
    g: &'a Polynomial<F>,
    main: usize,
    /// A multiple of the gcd's leading coefficient in `main`.
    leading: Polynomial<F>,
    /// Bounds for the degrees of the gcd's multiple that has this leading coefficient.
    bounds: Vec<u32>,
    budget: &'a Budget,
}

impl<F: Field> PrimitiveGcd<'_, F> {
    /// In characteristic 0: interpolates modulo primes until the lifted result is proved.
    fn by_lifting(&self) -> Result<Polynomial<F>> {
        let &Self { f, g, main, ref leading, ref bounds, budget } = self;
        let image = |lanes: &Lanes| {
            let reduced = [f, g, leading].map(|h| Reduced::modulo(lanes, h));
            let found = interpolate_gcd(lanes, &reduced, main, bounds, &mut lanes.sampler(), budget)?;
            Ok(found.map(|gcd| Image { shape: gcd.monomials, lists: vec![gcd.coefficients] }))
        };
        let lift = Lift::<F, Vec<Vec<u32>>>::new(f.field(), seed_of(&(f, g)), budget)?;
        lift.run(Guarantee::Probable, image, |mut found| {
            self.proved(found.shape, found.lists.swap_remove(0).numerators)
        })
    }

    /// Over Z/p, if it has enough points.
    fn by_interpolation(&self) -> Result<Option<Polynomial<F>>> {
        let &Self { f, g, main, ref leading, ref bounds, budget } = self;
        if f.field().characteristic() < SMALLEST_SAMPLED_PRIME {
            return Ok(None);
        }
        let reduced = [f, g, leading].map(Reduced::of);
        for attempt in 0..PRIME_FIELD_ATTEMPTS {
            let mut random = Random::new(seed_of(&(f, g, attempt)));
            if let Some(Sparse { monomials, coefficients }) =
                interpolate_gcd(f.field(), &reduced, main, bounds, &mut random, budget)?
                && let Some(common) = self.proved(&monomials, coefficients)?
            {
                return Ok(Some(common));
            }
        }
        Ok(None)
    }

    /// The last resort, which is exact over any field.
    fn by_subresultants(&self) -> Result<Polynomial<F>> {
        let &Self { f, g, main, ref leading, budget, .. } = self;
        let (f, g) = if f.degree_in(main) < g.degree_in(main) { (g, f) } else { (f, g) };
        let subresultants = f.subresultants(g, main, budget)?;
        let last = subresultants.last().unwrap_or(g);
        // With the known leading coefficient in place of its own, little content is left to find.
        last.times(leading, budget)?
            .divide_exactly(&last.leading_in(main), budget)?
            .primitive_in(main, budget)
    }

    /// The gcd, if it is the primitive part of an interpolated polynomial.
    fn proved(&self, monomials: &[Vec<u32>], coefficients: Vec<F::Element>) -> Result<Option<Polynomial<F>>> {
        let image_degree = monomials.iter().fold(0, |degree, monomial| monomial[self.main].max(degree));
        let multiple = assembled(self.f.ring(), monomials, coefficients);
        proved_primitive_gcd(&multiple, [self.f, self.g], self.main, image_degree, self.budget)
    }
}
