//! The irreducible decomposition of a quasi-variety.

use std::cmp::Ordering;
use std::fmt;

use luroth_arith::{Budget, CharZero, Rationals, Result, precompiled};
use luroth_poly::Ring;
use luroth_poly::internal::methods::*;

use crate::prime::components;
use crate::quasi_variety::write_lines;
use crate::{IrreducibleChain, QuasiVariety};

/// Irreducible chains ASCᵢ with Zero(PS/DS) = ⋃ Zero(PD(ASCᵢ)/DS). No variety holds another, and no
/// member of DS vanishes on a whole one. It prints one chain a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decomposition<K: CharZero = Rationals> {
    ring: Ring<K>,
    components: Vec<IrreducibleChain<K>>,
}

impl<K: CharZero> QuasiVariety<K> {
    /// Its components that are irreducible over the coefficient field. An empty set has none, and the
    /// whole space has the empty chain.
    ///
    /// ```
    /// let zeros: luroth::charset::QuasiVariety = "vars: z, y, x \n x*z \n y*z".parse()?;
    /// assert_eq!(zeros.decompose(&Default::default())?.to_string(), "[z]\n[x, y]");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `ExponentOverflow`, and those of the budget.
    pub fn decompose(&self, budget: &Budget) -> Result<Decomposition<K>> {
        precompiled!(K, QuasiVariety::<K>::find_components as fn(&_, &_) -> _)(self, budget)
    }

    fn find_components(&self, budget: &Budget) -> Result<Decomposition<K>> {
        budget.check()?;
        let primes = components(self.ring(), self.equations(), self.inequations(), usize::MAX, budget)?;
        let mut chains = primes
            .into_iter()
            .map(|prime| IrreducibleChain::of(prime, budget))
            .collect::<Result<Vec<_>>>()?;
        chains.sort_by(canonical_order);
        Ok(Decomposition { ring: self.ring().clone(), components: chains })
    }
}

/// By falling dimension, and then by the first polynomials that differ.
fn canonical_order<K: CharZero>(a: &IrreducibleChain<K>, b: &IrreducibleChain<K>) -> Ordering {
    let pairs = a.polynomials().iter().zip(b.polynomials());
    pairs
        .fold(b.dimension().cmp(&a.dimension()), |ordering, (f, g)| ordering.then_with(|| f.canonical_cmp(g)))
}

impl<K: CharZero> Decomposition<K> {
    /// The ring of the chains.
    pub fn ring(&self) -> &Ring<K> {
        &self.ring
    }

    /// The chains, by falling dimension. Their order depends only on the set of zeros.
    pub fn components(&self) -> &[IrreducibleChain<K>] {
        &self.components
    }

    /// Whether there are no zeros.
    pub fn is_empty(&self) -> bool {
        self.components.is_empty()
    }

    /// The highest dimension of a component, or `None` if there are no zeros.
    pub fn dimension(&self) -> Option<usize> {
        self.components.first().map(IrreducibleChain::dimension)
    }
}

impl<K: CharZero> fmt::Display for Decomposition<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_lines(f, &self.components)
    }
}
