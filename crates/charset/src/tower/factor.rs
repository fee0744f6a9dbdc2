//! Factorization over a tower, by Trager's norms.

use luroth_arith::internal::{Random, seed_of};
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::{Terms, pseudo_divide, sparse_pseudo_remainder};

use super::{Link, Tower};

/// Translations that may fail by chance before repeated factors are looked for.
const ATTEMPTS_BEFORE_GCD: u32 = 2;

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
            factors = factors.into_iter().map(|g| algebraic.standard(g, variable, budget)).try_vec()?;
            factors.arrange_by(Polynomial::canonical_cmp);
            factors.dedup();
        }
        Ok(factors)
    }

    /// The distinct irreducible factors of a reduced `f`, over a tower without linear links.
    fn split(&self, f: &Polynomial<K>, variable: usize, budget: &Budget) -> Result<Vec<Polynomial<K>>> {
        if f.degree_in(variable) == 1 {
            return Ok(vec![f.clone()]);
        }
        let (mut random, mut attempt) = (Random::new(seed_of(f)), 0);
        loop {
            budget.check()?;
            attempt += 1;
            if attempt == ATTEMPTS_BEFORE_GCD + 1
                && let Some(part) = self.without_repeated_factors(f, variable, budget)?
            {
                return self.split(&part, variable, budget);
            }
            let offset = self.random_offset(attempt * attempt, &mut random)?;
            let values = self.random_parameters(variable, 50 * attempt, &mut random)?;
            let Some(norm) = self.square_free_norm_at(&values, f, variable, &offset, budget)? else {
                continue;
            };
            if norm.factor(budget)?.is_irreducible() {
                return Ok(vec![f.clone()]);
            }
            return self.split_by_norm(f, variable, &offset, budget);
        }
    }

    /// The square-free part of `f`, unless that is all of it.
    fn without_repeated_factors(
        &self,
        f: &Polynomial<K>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Option<Polynomial<K>>> {
        let common = self.gcd(f.clone(), f.derivative(variable), variable, budget)?;
        (common.degree_in(variable) > 0)
            .then(|| self.quotient(f.clone(), &common, variable, budget))
            .transpose()
    }

    /// A sum of the links' variables with weights up to `size`. A translation by it should part the
    /// conjugates.
    fn random_offset(&self, size: u32, random: &mut Random) -> Result<Polynomial<K>> {
        self.links.iter().try_fold(self.ring.zero(), |offset, link| {
            let weight = self.ring.field().integer(1 + random.below(size.into()) as i64);
            Ok(offset.plus(self.ring.variable(link.variable)?.scaled(&weight)))
        })
    }

    /// Integers up to `size` for the parameters, while `variable` and those of the links stay themselves.
    fn random_parameters(
        &self,
        variable: usize,
        size: u32,
        random: &mut Random,
    ) -> Result<Vec<Polynomial<K>>> {
        let value = |v: usize| match v == variable || self.links.iter().any(|link| link.variable == v) {
            true => self.ring.variable(v),
            false => Ok(self.ring.scalar(self.ring.field().integer(random.signed(size)))),
        };
        (0..self.ring.variables().len()).map(value).collect()
    }

    /// The norm of the translated `f` with `values` for the parameters, if it has its full degree and is
    /// square-free. It is cheap, and then the norm with parameters is square-free too, and has no more
    /// factors.
    fn square_free_norm_at(
        &self,
        values: &[Polynomial<K>],
        f: &Polynomial<K>,
        variable: usize,
        offset: &Polynomial<K>,
        budget: &Budget,
    ) -> Result<Option<Polynomial<K>>> {
        let Some(special) = self.specialized(values, budget)? else { return Ok(None) };
        let translated = special.translated(f.substitute(values, budget)?, variable, offset, budget)?;
        let norm = special.full_norm(translated, budget)?;
        let full_degree =
            self.links.iter().map(Link::degree).fold(f.degree_in(variable), u32::saturating_mul);
        let is_faithful = norm.degree_in(variable) >= full_degree
            && norm.gcd(&norm.derivative(variable), budget)?.is_constant();
        Ok(is_faithful.then_some(norm))
    }

    /// The factors of an `f` whose norm is square-free after a translation by `offset`: one for each of the
    /// norm.
    fn split_by_norm(
        &self,
        f: &Polynomial<K>,
        variable: usize,
        offset: &Polynomial<K>,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<K>>> {
        let norm = self.full_norm(self.translated(f.clone(), variable, offset, budget)?, budget)?;
        let mut norms = norm.primitive_in(variable, budget)?.factor(budget)?.into_distinct();
        // The last factor is what the others leave.
        norms.pop();
        let (mut factors, mut rest) = (Vec::new(), f.clone());
        for norm in norms {
            let multiple = self.translated(norm, variable, &-offset, budget)?;
            let factor = self.gcd(multiple, rest.clone(), variable, budget)?;
            rest = self.quotient(rest, &factor, variable, budget)?;
            factors.push(factor);
        }
        factors.push(rest);
        if factors.iter().any(|factor| factor.degree_in(variable) == 0) {
            return Err(Error::new(ErrorKind::Internal, "a factor of a norm is the norm of no factor"));
        }
        Ok(factors)
    }

    /// The tower with `values` for the parameters, unless an initial then has no inverse.
    fn specialized(&self, values: &[Polynomial<K>], budget: &Budget) -> Result<Option<Self>> {
        let mut special = Self::new(&self.ring, Vec::new());
        for link in &self.links {
            if special.full_norm(link.initial().substitute(values, budget)?, budget)?.is_zero() {
                return Ok(None);
            }
            special = special.with(Link::new(link.variable, link.polynomial.substitute(values, budget)?));
        }
        Ok(Some(special))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parse, ring};

    #[test]
    fn parameters_and_offsets_that_hide_factors_are_refused() {
        let tower = Tower::new(&ring(), vec![Link::new(1, parse("(x - 1)*y^2 + y - 3"))]);
        let is_faithful = |f: &str, x: &str, offset: &str| {
            let values = ["z", "y", x].map(parse);
            tower
                .square_free_norm_at(&values, &parse(f), 0, &parse(offset), &Budget::default())
                .unwrap()
                .is_some()
        };
        let product = "((x - 2)*z + 1)*(z - y)";
        assert!(is_faithful(product, "5", "y"));
        assert!(!is_faithful(product, "2", "y"), "a factor becomes constant");
        assert!(!is_faithful(product, "5", "0"), "a factor is its own conjugate");
        let specialized = |x| tower.specialized(&["z", "y", x].map(parse), &Budget::default()).unwrap();
        assert!(specialized("5").is_some() && specialized("1").is_none());
    }

    #[test]
    fn factors_are_found_that_the_parameters_alone_do_not_give() {
        let tower = Tower::new(&ring(), vec![Link::new(1, parse("y^2 - x"))]);
        let count = |f| tower.distinct_factors(&parse(f), 0, &Budget::default()).unwrap().len();
        assert_eq!(["z^2 - x", "z^2 + x", "z^4 - x^2", "z^2 - 2*y*z + x"].map(count), [2, 1, 3, 1]);
    }
}
