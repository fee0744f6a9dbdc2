//! The irreducible decomposition of a quasi-variety.

use std::cmp::Ordering;
use std::fmt;

use luroth_arith::internal::{Route, Turn};
use luroth_arith::{Budget, CharZero, Rationals, Result, precompiled};
use luroth_poly::Ring;
use luroth_poly::internal::methods::*;

use crate::finite;
use crate::prime::{Prime, components};
use crate::quasi_variety::write_lines;
use crate::{IrreducibleChain, QuasiVariety};

/// The first turn of a Gröbner basis in work units, and how much longer each next one is.
const FIRST_TURN: u64 = 8_000_000;
const GROWTH: u64 = 4;

/// Ritt and Wu's method gets that turn divided by this.
const RITT_WU_ODDS: u64 = 4;

const RITT_WU: &str = "Ritt–Wu decomposition";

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
    /// Finitely many zeros are mostly found far sooner from a Gröbner basis, so that takes turns with Ritt and Wu's method.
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

    /// The same by Ritt and Wu's method alone.
    ///
    /// # Errors
    /// As for [`decompose`](Self::decompose).
    pub fn decompose_by_ritt_wu(&self, budget: &Budget) -> Result<Decomposition<K>> {
        Route::new(RITT_WU, budget)
            .run(|| precompiled!(K, QuasiVariety::<K>::by_ritt_wu as fn(&_, &_) -> _)(self, budget))
    }

    fn find_components(&self, budget: &Budget) -> Result<Decomposition<K>> {
        budget.check()?;
        let mut work = FIRST_TURN;
        // With fewer equations than variables no zero is isolated.
        while self.equations().len() >= self.ring().variables().len().max(2) {
            let found = Route::new("Gröbner bases of the factors", budget)
                .turn(work, || finite::ideals(self, budget))?;
            let points = |ideals: Vec<_>| {
                Route::new("points of a lex basis", budget).turn(u64::MAX, || {
                    let primes = ideals.iter().map(|ideal| finite::points(self, ideal, budget)).try_vec()?;
                    self.of_primes(primes.concat(), budget).map(Some)
                })
            };
            match found.and_then(points)? {
                Turn::Answered(found) => return Ok(found),
                Turn::Unfinished => {}
                Turn::Declined | Turn::Failed(_) => break,
            }
            if let Turn::Answered(found) =
                Route::new(RITT_WU, budget).turn(work / RITT_WU_ODDS, || self.by_ritt_wu(budget).map(Some))?
            {
                return Ok(found);
            }
            work = work.saturating_mul(GROWTH);
        }
        self.decompose_by_ritt_wu(budget)
    }

    fn by_ritt_wu(&self, budget: &Budget) -> Result<Decomposition<K>> {
        budget.check()?;
        self.of_primes(
            components(self.ring(), self.equations(), self.inequations(), usize::MAX, budget)?,
            budget,
        )
    }

    fn of_primes(&self, primes: Vec<Prime<K>>, budget: &Budget) -> Result<Decomposition<K>> {
        let mut chains = primes.into_iter().map(|prime| IrreducibleChain::of(prime, budget)).try_vec()?;
        chains.arrange_by(canonical_order);
        chains.dedup();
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
