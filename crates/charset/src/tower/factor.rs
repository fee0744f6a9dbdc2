//! Factorization over a tower, by Trager's norms.

use luroth_arith::internal::{Random, seed_of};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::{Terms, pseudo_divide, sparse_pseudo_remainder};

use super::{Link, Tower};

/// Shifts that may fail by chance before repeated factors are looked for.
const PATIENCE: u32 = 2;

impl<K: CharZero> Tower<K> {
    /// The distinct irreducible factors in `variable`, reduced, of an `f` whose initial does not vanish.
    pub(crate) fn distinct_factors(
        &self,
        f: &Polynomial<K>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<K>>> {
        let mut parts = self.reduce(f.clone(), budget)?.factor(budget)?.into_distinct();
        parts.retain(|g| g.degree_in(variable) > 0);
        // Reduced polynomials are free of the variables of linear links.
        let algebraic =
            Self::new(&self.ring, self.links.iter().filter(|link| link.degree() > 1).cloned().collect());
        if algebraic.links.is_empty() {
            return Ok(parts);
        }
        let mut factors = Vec::new();
        for g in parts {
            factors.extend(algebraic.split(&g, variable, budget)?);
        }
        if factors.len() > 1 {
            factors = factors
                .into_iter()
                .map(|g| algebraic.standard(g, variable, budget))
                .collect::<Result<_>>()?;
            factors.sort_by(Polynomial::canonical_cmp);
            factors.dedup();
        }
        Ok(factors)
    }

    /// The distinct irreducible factors of a reduced `f`, over a tower without linear links.
    fn split(&self, f: &Polynomial<K>, variable: usize, budget: &Budget) -> Result<Vec<Polynomial<K>>> {
        let degree = f.degree_in(variable);
        if degree == 1 {
            return Ok(vec![f.clone()]);
        }
        let full_degree =
            self.links.iter().fold(degree, |product, link| product.saturating_mul(link.degree()));
        let (field, mut random) = (self.ring.field(), Random::new(seed_of(f)));
        let mut attempts = 0;
        // With numbers for the parameters, a norm is cheap. If it is square-free or irreducible, so is
        // the norm with parameters.
        let offset = loop {
            budget.check()?;
            attempts += 1;
            if attempts == PATIENCE + 1 {
                let common = self.gcd(f.clone(), f.derivative(variable), variable, budget)?;
                if common.degree_in(variable) > 0 {
                    return self.split(
                        &self.quotient(f.clone(), &common, variable, budget)?,
                        variable,
                        budget,
                    );
                }
            }
            let mut offset = self.ring.zero();
            for link in &self.links {
                let multiple = field.integer(1 + random.below((attempts * attempts).into()) as i64);
                offset = offset.plus(self.ring.variable(link.variable)?.scaled(&multiple));
            }
            let Some((special, g)) = self.specialized(f, variable, 50 * attempts, &mut random, budget)?
            else {
                continue;
            };
            let norm = special.full_norm(special.translated(g, variable, &offset, budget)?, budget)?;
            if norm.degree_in(variable) < full_degree
                || !norm.gcd(&norm.derivative(variable), budget)?.is_constant()
            {
                continue;
            }
            if norm.factor(budget)?.is_irreducible() {
                return Ok(vec![f.clone()]);
            }
            break offset;
        };

        let norm = self.full_norm(self.translated(f.clone(), variable, &offset, budget)?, budget)?;
        let mut norms = norm.primitive_in(variable, budget)?.factor(budget)?.into_distinct();
        norms.pop();
        let (mut factors, mut rest) = (Vec::new(), f.clone());
        for norm in norms {
            let factor = self.gcd(
                self.translated(norm, variable, &-&offset, budget)?,
                rest.clone(),
                variable,
                budget,
            )?;
            rest = self.quotient(rest, &factor, variable, budget)?;
            factors.push(factor);
        }
        factors.push(rest);
        Ok(factors)
    }

    /// The tower and `f` with random integers for the parameters, unless an initial then has no inverse.
    fn specialized(
        &self,
        f: &Polynomial<K>,
        variable: usize,
        size: u32,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Option<(Self, Polynomial<K>)>> {
        let value = |v: usize| match v == variable || self.links.iter().any(|link| link.variable == v) {
            true => self.ring.variable(v),
            false => Ok(self.ring.scalar(self.ring.field().integer(random.signed(size)))),
        };
        let values = (0..self.ring.variables().len()).map(value).collect::<Result<Vec<_>>>()?;
        let mut special = Self::new(&self.ring, Vec::new());
        for link in &self.links {
            if special.full_norm(link.initial().substitute(&values, budget)?, budget)?.is_zero() {
                return Ok(None);
            }
            special = special.with(Link::new(link.variable, link.polynomial.substitute(&values, budget)?));
        }
        Ok(Some((special, f.substitute(&values, budget)?)))
    }

    /// A reduced multiple of `f` with `variable − offset` for the variable. It is Horner's rule in place,
    /// so that each reduction scales the finished part and the rest alike.
    fn translated(
        &self,
        mut f: Polynomial<K>,
        variable: usize,
        offset: &Polynomial<K>,
        budget: &Budget,
    ) -> Result<Polynomial<K>> {
        for power in (1..=f.degree_in(variable)).rev() {
            let mut finished = Terms::new(&self.ring);
            for (monomial, c) in f.terms().filter(|(monomial, _)| monomial[variable] >= power) {
                let lowered = monomial.iter().enumerate().map(|(v, &e)| e - u32::from(v == variable));
                finished.push(lowered, c.clone());
            }
            f = self.reduce(f.minus(&finished.finish().times(offset, budget)?), budget)?;
        }
        Ok(f)
    }

    /// The product of all conjugates of `f`, up to a factor in the parameters.
    fn full_norm(&self, mut f: Polynomial<K>, budget: &Budget) -> Result<Polynomial<K>> {
        for link in self.links.iter().rev() {
            f = self.reduce(f, budget)?;
            f = match f.degree_in(link.variable) {
                0 => f.pow(link.degree(), budget)?,
                _ => super::norm(std::slice::from_ref(link), f, budget)?,
            };
        }
        Ok(f)
    }

    /// A greatest common divisor in `variable`, for a reduced nonzero `g`.
    fn gcd(
        &self,
        mut f: Polynomial<K>,
        mut g: Polynomial<K>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Polynomial<K>> {
        while g.degree_in(variable) > 0 {
            g = self.standard(g, variable, budget)?;
            let remainder = self.reduce(sparse_pseudo_remainder(f, &g, variable, budget)?, budget)?;
            if remainder.is_zero() {
                return Ok(g);
            }
            f = std::mem::replace(&mut g, remainder);
        }
        Ok(self.ring.one())
    }

    /// A reduced multiple of `f / divisor`, where that division is exact over this field.
    pub(crate) fn quotient(
        &self,
        f: Polynomial<K>,
        divisor: &Polynomial<K>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Polynomial<K>> {
        self.reduce(pseudo_divide(f, divisor, variable, budget)?.quotient, budget)?
            .primitive_in(variable, budget)
    }
}
