//! Ascending chains and Wu's characteristic sets.

use std::fmt;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Rationals, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::{PseudoDivision, pseudo_divide};
use luroth_poly::{Polynomial, Ring};

use crate::rank::{class, initial, pseudo_remainder, rank};

/// Polynomials of rising class, each of lower degree in the class of an earlier one than that one is.
/// A single nonzero constant is the contradictory chain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AscendingChain<K: CharZero = Rationals> {
    ring: Ring<K>,
    polynomials: Vec<Polynomial<K>>,
}

/// The identity J·G = B₁A₁ + … + BₚAₚ + R for a polynomial G and a chain A₁, …, Aₚ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RemainderFormula<K: CharZero = Rationals> {
    multiplier: Polynomial<K>,
    cofactors: Vec<Polynomial<K>>,
    remainder: Polynomial<K>,
}

impl<K: CharZero> AscendingChain<K> {
    /// The chain of these polynomials, the lowest first. There may be none.
    ///
    /// ```
    /// use luroth::charset::AscendingChain;
    ///
    /// let ring = luroth::Ring::rational(["y", "x"])?;
    /// let error = AscendingChain::new(&ring, vec![ring.parse("x^2 - 2")?, ring.parse("y - x^3")?]).unwrap_err();
    /// assert!(error.message().contains("is not reduced"));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `RingMismatch`, or `InvalidArgument` with the reason why they are no ascending chain.
    pub fn new(ring: &Ring<K>, polynomials: Vec<Polynomial<K>>) -> Result<Self> {
        polynomials.iter().try_for_each(|f| ring.require_same(f.ring()))?;
        for (i, f) in polynomials.iter().enumerate() {
            let fault = match polynomials[..i].iter().find(|earlier| !can_follow(earlier, f)) {
                _ if f.is_zero() => "is zero".to_owned(),
                _ if f.is_constant() && polynomials.len() > 1 => {
                    "is a constant, which must stand alone".to_owned()
                }
                Some(earlier) if class(f) >= class(earlier) => {
                    format!("is of no higher class than {earlier}")
                }
                Some(earlier) => format!("is not reduced with respect to {earlier}"),
                None => continue,
            };
            let message = format!("no ascending chain: polynomial {} of the list, {f}, {fault}", i + 1);
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        Ok(Self { ring: ring.clone(), polynomials })
    }

    /// Wu's characteristic set: a chain in the ideal of `polynomials` by which each of them has the
    /// remainder zero. Where no initial vanishes, it has the same zeros as they.
    ///
    /// ```
    /// use luroth::charset::AscendingChain;
    ///
    /// let system: luroth::System = "vars: y, x \n x^2 + y^2 = 4 \n x*y = 1".parse()?;
    /// let chain = AscendingChain::characteristic_set(system.ring(), system.equations(), &Default::default())?;
    /// assert_eq!(chain.to_string(), "[x^4 - 4*x^2 + 1, y*x - 1]");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `RingMismatch`, `ExponentOverflow`, and those of the budget.
    pub fn characteristic_set(
        ring: &Ring<K>,
        polynomials: &[Polynomial<K>],
        budget: &Budget,
    ) -> Result<Self> {
        polynomials.iter().try_for_each(|f| ring.require_same(f.ring()))?;
        let given: Vec<_> =
            polynomials.iter().filter(|f| !f.is_zero()).map(|f| f.clone().normalized()).collect();
        let mut current = given.clone();
        loop {
            budget.check()?;
            let chain = Self::basic_set(ring, &mut current);
            let mut remainders = chain.remainders(&current, budget)?;
            // The input waits until the remainders have settled, since it is slow to reduce again and again.
            if remainders.is_empty() {
                remainders = chain.remainders(&given, budget)?;
            }
            if remainders.is_empty() {
                return Ok(chain);
            }
            current = [chain.polynomials, remainders].concat();
        }
    }

    /// A chain of the lowest rank among nonzero `polynomials`.
    fn basic_set(ring: &Ring<K>, polynomials: &mut [Polynomial<K>]) -> Self {
        polynomials.sort_by_cached_key(|f| (rank(f), f.total_degree(), f.term_count()));
        let mut chain: Vec<Polynomial<K>> = Vec::new();
        for f in polynomials {
            if chain.iter().all(|earlier| can_follow(earlier, f)) {
                chain.push(f.clone());
            }
        }
        Self { ring: ring.clone(), polynomials: chain }
    }

    fn remainders(&self, polynomials: &[Polynomial<K>], budget: &Budget) -> Result<Vec<Polynomial<K>>> {
        let mut remainders = Vec::new();
        for f in polynomials {
            let remainder = self.remainder(f, budget)?.normalized();
            if !remainder.is_zero() && !remainders.contains(&remainder) {
                remainders.push(remainder);
            }
        }
        Ok(remainders)
    }

    /// The ring of its polynomials.
    pub fn ring(&self) -> &Ring<K> {
        &self.ring
    }

    /// Its polynomials, the lowest first.
    pub fn polynomials(&self) -> &[Polynomial<K>] {
        &self.polynomials
    }

    /// The initial of each polynomial.
    pub fn initials(&self) -> Vec<Polynomial<K>> {
        self.polynomials.iter().map(initial).collect()
    }

    /// The indices of the variables that are the class of none of its polynomials.
    pub fn parameters(&self) -> Vec<usize> {
        let classes: Vec<usize> = self.polynomials.iter().filter_map(class).collect();
        (0..self.ring.variables().len()).filter(|variable| !classes.contains(variable)).collect()
    }

    /// Whether it is a nonzero constant, and so has no zeros.
    pub fn is_contradictory(&self) -> bool {
        self.polynomials.first().is_some_and(Polynomial::is_constant)
    }

    /// The [`pseudo_remainder`] by each polynomial in turn, from the highest down.
    ///
    /// # Errors
    /// `RingMismatch`, `ExponentOverflow`, and those of the budget.
    pub fn remainder(&self, f: &Polynomial<K>, budget: &Budget) -> Result<Polynomial<K>> {
        self.ring.require_same(f.ring())?;
        self.polynomials
            .iter()
            .rev()
            .try_fold(f.clone(), |rest, divisor| pseudo_remainder(&rest, divisor, budget))
    }

    /// The [`remainder`](Self::remainder), with the identity that certifies it.
    ///
    /// ```
    /// let ring = luroth::Ring::rational(["y", "x"])?;
    /// let chain = luroth::charset::AscendingChain::new(&ring, vec![ring.parse("x*y - 1")?])?;
    /// let formula = chain.remainder_formula(&ring.parse("y^2")?, &Default::default())?;
    /// assert_eq!(formula.to_string(), "(x^2)*G = (y*x + 1)*A1 + (1)");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`remainder`](Self::remainder).
    pub fn remainder_formula(&self, f: &Polynomial<K>, budget: &Budget) -> Result<RemainderFormula<K>> {
        self.ring.require_same(f.ring())?;
        let mut formula =
            RemainderFormula { multiplier: self.ring.one(), cofactors: Vec::new(), remainder: f.clone() };
        for divisor in self.polynomials.iter().rev() {
            let step = match class(divisor) {
                Some(variable) => pseudo_divide(formula.remainder, divisor, variable, budget)?,
                None => PseudoDivision {
                    multiplier: divisor.clone(),
                    quotient: formula.remainder,
                    remainder: self.ring.zero(),
                },
            };
            for scaled in formula.cofactors.iter_mut().chain([&mut formula.multiplier]) {
                *scaled = scaled.times(&step.multiplier, budget)?;
            }
            formula.cofactors.insert(0, step.quotient);
            formula.remainder = step.remainder;
        }
        Ok(formula)
    }
}

/// Whether `later` is of higher class than `earlier`, and reduced with respect to it.
fn can_follow<K: CharZero>(earlier: &Polynomial<K>, later: &Polynomial<K>) -> bool {
    let (Some(low), Some(high)) = (class(earlier), class(later)) else { return false };
    high < low && later.degree_in(low) < earlier.degree_in(low)
}

impl<K: CharZero> RemainderFormula<K> {
    /// J, a product of powers of the initials.
    pub fn multiplier(&self) -> &Polynomial<K> {
        &self.multiplier
    }

    /// B₁, …, Bₚ.
    pub fn cofactors(&self) -> &[Polynomial<K>] {
        &self.cofactors
    }

    /// R, which is reduced with respect to the chain.
    pub fn remainder(&self) -> &Polynomial<K> {
        &self.remainder
    }
}

impl<K: CharZero> fmt::Display for AscendingChain<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]", self.polynomials.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
    }
}

impl<K: CharZero> fmt::Display for RemainderFormula<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})*G = ", self.multiplier)?;
        self.cofactors.iter().zip(1..).try_for_each(|(cofactor, i)| write!(f, "({cofactor})*A{i} + "))?;
        write!(f, "({})", self.remainder)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parse, ring};

    #[test]
    fn only_a_constant_is_contradictory() {
        let chain = |texts: &[&str]| {
            let polynomials: Vec<_> = texts.iter().map(|text| parse(text)).collect();
            AscendingChain::characteristic_set(&ring(), &polynomials, &Budget::default()).unwrap()
        };
        let contradictory = chain(&["x*y - 1", "x^2 - 2", "y^2 - 2"]);
        assert!(contradictory.is_contradictory() && chain(&["3"]).is_contradictory());
        assert!(contradictory.remainder(&parse("z + 1"), &Budget::default()).unwrap().is_zero());
        assert!(
            [&[][..], &["0"], &["x*y - 1", "x^2 - 2"]].iter().all(|texts| !chain(texts).is_contradictory())
        );
    }
}
