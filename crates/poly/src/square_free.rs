//! Square-free parts and decompositions.

use luroth_arith::{Budget, Error, ErrorKind, Field, Result, precompiled};

use crate::Polynomial;
use crate::internal::methods::*;
use crate::sum::Terms;

impl<F: Field> Polynomial<F> {
    /// The [normalized](Self::normalized) product of its distinct irreducible factors; zero for zero.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn square_free_part(&self, budget: &Budget) -> Result<Self> {
        if self.is_zero() {
            return Ok(self.clone());
        }
        if self.field().characteristic() == 0 {
            return Ok(self.divide_exactly(&self.repeated_part(budget)?, budget)?.normalized());
        }
        self.square_free_factors(budget)?
            .iter()
            .try_fold(self.ring().one(), |product, (f, _)| product.times(f, budget))
    }

    /// For each multiplicity that occurs, in rising order, the [normalized](Self::normalized) product
    /// of the irreducible factors that have it (Musser's algorithm). A constant has none.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn square_free_factors(&self, budget: &Budget) -> Result<Vec<(Self, u32)>> {
        precompiled!(F, Polynomial::<F>::by_multiplicity as fn(&_, &_) -> _)(self, budget)
    }

    fn by_multiplicity(&self, budget: &Budget) -> Result<Vec<(Self, u32)>> {
        let (mut factors, mut rest, mut root_order) = (Vec::new(), self.clone(), 1);
        while !rest.is_constant() {
            let mut repeated = rest.repeated_part(budget)?;
            let mut distinct = rest.divide_exactly(&repeated, budget)?;
            let mut multiplicity = 0;
            while !distinct.is_constant() {
                budget.spend(256)?;
                multiplicity += root_order;
                let higher = distinct.gcd(&repeated, budget)?;
                let factor = distinct.divide_exactly(&higher, budget)?;
                if !factor.is_constant() {
                    factors.push((factor.normalized(), multiplicity));
                }
                (repeated, distinct) = (repeated.divide_exactly(&higher, budget)?, higher);
            }
            if repeated.is_constant() {
                break;
            }
            // What no derivative sees is a p-th power, so p is at most the degree.
            let prime = u32::try_from(self.field().characteristic()).ok().filter(|&prime| prime > 0);
            let prime =
                prime.ok_or_else(|| Error::new(ErrorKind::Internal, "a repeated factor was missed"))?;
            debug_assert!(repeated.monomials().flatten().all(|e| e % prime == 0));
            let mut root = Terms::new(self.ring());
            repeated
                .terms()
                .for_each(|(monomial, c)| root.push(monomial.iter().map(|e| e / prime), c.clone()));
            (rest, root_order) = (root.finish(), root_order * prime);
        }
        factors.arrange_by_key(|(_, multiplicity)| *multiplicity);
        Ok(factors)
    }

    /// The gcd with all partial derivatives.
    fn repeated_part(&self, budget: &Budget) -> Result<Self> {
        (0..self.ring().variables().len()).try_fold(self.clone(), |common, variable| {
            if common.degree_in(variable) == 0 {
                Ok(common)
            } else {
                common.gcd(&self.derivative(variable), budget)
            }
        })
    }
}
