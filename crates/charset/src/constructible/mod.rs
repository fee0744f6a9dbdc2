//! Finite unions of quasi-varieties, closed under the set operations and under projection.

mod projection;
mod strata;

use std::fmt;

use luroth_arith::{Budget, CharZero, Rationals, Result};
use luroth_poly::Ring;
use luroth_poly::internal::methods::*;

use self::projection::Projection;
use self::strata::{Membership, Oracle, Side, stratify};
use crate::QuasiVariety;
use crate::prime::Prime;
use crate::quasi_variety::write_lines;

/// A finite union of quasi-varieties, over an algebraically closed field. It prints one a line.
///
/// Each piece is not empty, has the reduced basis of a prime ideal as its equations, and has inequations
/// only if the set lacks points of that variety. Pieces may overlap.
///
/// ```
/// use luroth::charset::QuasiVariety;
///
/// let budget = Default::default();
/// // When has a*x + b a root?
/// let roots: QuasiVariety = "vars: x, a, b \n a*x + b".parse()?;
/// let solvable = roots.project(&[0], &budget)?;
/// assert_eq!(solvable.to_string(), "a != 0\nb = 0, a = 0");
/// assert_eq!(solvable.complement(&budget)?.to_string(), "a = 0, b != 0");
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ConstructibleSet<K: CharZero = Rationals> {
    ring: Ring<K>,
    pieces: Vec<QuasiVariety<K>>,
    dimension: Option<usize>,
}

/// The set of pieces that are known to be as a [`ConstructibleSet`] promises.
pub fn from_pieces<K: CharZero>(
    ring: &Ring<K>,
    pieces: Vec<QuasiVariety<K>>,
    dimension: Option<usize>,
) -> ConstructibleSet<K> {
    ConstructibleSet { ring: ring.clone(), pieces, dimension }
}

impl<K: CharZero> ConstructibleSet<K> {
    /// The union of `pieces`, of which there may be none.
    ///
    /// # Errors
    /// Here and in all operations: `RingMismatch`, `ExponentOverflow`, and those of the budget.
    pub fn new(ring: &Ring<K>, pieces: &[QuasiVariety<K>], budget: &Budget) -> Result<Self> {
        pieces.iter().try_for_each(|piece| ring.require_same(piece.ring()))?;
        describe(ring, &mut |prime| membership(pieces, prime, budget), budget)
    }

    /// The ring of its polynomials.
    pub fn ring(&self) -> &Ring<K> {
        &self.ring
    }

    /// The quasi-varieties whose union it is, by falling dimension.
    pub fn pieces(&self) -> &[QuasiVariety<K>] {
        &self.pieces
    }

    /// Whether it has no point.
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The dimension of its closure, or `None` if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// Whether it holds `point`.
    ///
    /// # Errors
    /// As for [`QuasiVariety::contains`].
    pub fn contains(&self, point: &[K::Element], budget: &Budget) -> Result<bool> {
        self.ring.require_point(point)?;
        self.pieces.iter().try_fold(false, |found, piece| Ok(found || piece.contains(point, budget)?))
    }

    /// The points of either set.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn union(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        Self::new(&self.ring, &[self.pieces(), other.pieces()].concat(), budget)
    }

    /// The points of both sets.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn intersection(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.filtered(other, Side::Inside, budget)
    }

    /// Its points that are not in `other`.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn difference(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.filtered(other, Side::Outside, budget)
    }

    /// Its points that lie on this `side` of `other`.
    fn filtered(&self, other: &Self, side: Side, budget: &Budget) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        let mut both = |prime: &Prime<K>| {
            let own = membership(&self.pieces, prime, budget)?;
            if own.generic == Side::Outside {
                return Ok(own);
            }
            let mut found = membership(&other.pieces, prime, budget)?;
            found.generic = if found.generic == side { Side::Inside } else { Side::Outside };
            if found.generic == Side::Inside {
                found.exceptions.extend(own.exceptions);
            }
            Ok(found)
        };
        describe(&self.ring, &mut both, budget)
    }

    /// The points that it lacks.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn complement(&self, budget: &Budget) -> Result<Self> {
        let everything = QuasiVariety::new(&self.ring, Vec::new(), Vec::new())?;
        from_pieces(&self.ring, vec![everything], Some(self.ring.variables().len())).difference(self, budget)
    }

    /// The smallest variety that holds it.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn closure(&self, budget: &Budget) -> Result<Self> {
        let closed =
            |piece: &QuasiVariety<K>| QuasiVariety::new(&self.ring, piece.equations().to_vec(), Vec::new());
        Self::new(&self.ring, &self.pieces.iter().map(closed).try_vec()?, budget)
    }

    /// The union of the [projections](QuasiVariety::project) of its pieces.
    ///
    /// # Errors
    /// As for [`QuasiVariety::project`].
    pub fn project(&self, variables: &[usize], budget: &Budget) -> Result<Self> {
        projected(&self.ring, &self.pieces, variables, budget)
    }
}

impl<K: CharZero> QuasiVariety<K> {
    /// The values of the other variables for which values of `variables` exist that complete a point:
    /// Wu's elimination of existential quantifiers. The result is in the grevlex ring of those others.
    ///
    /// ```
    /// let hyperbola: luroth::charset::QuasiVariety = "vars: y, x \n x*y = 1".parse()?;
    /// assert_eq!(hyperbola.project(&[0], &Default::default())?.to_string(), "x != 0");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` for an index that is no variable's, `ExponentOverflow`, and those of the budget.
    pub fn project(&self, variables: &[usize], budget: &Budget) -> Result<ConstructibleSet<K>> {
        projected(self.ring(), std::slice::from_ref(self), variables, budget)
    }
}

/// The set of which `oracle` tells how it meets each irreducible variety.
fn describe<K: CharZero>(
    ring: &Ring<K>,
    oracle: Oracle<'_, K>,
    budget: &Budget,
) -> Result<ConstructibleSet<K>> {
    let strata = stratify(ring, oracle, budget)?;
    Ok(from_pieces(ring, strata.pieces, strata.closures.first().map(Prime::dimension)))
}

/// The union of the projections of any quasi-varieties.
///
/// # Errors
/// As for [`QuasiVariety::project`].
pub fn projected<K: CharZero>(
    ring: &Ring<K>,
    pieces: &[QuasiVariety<K>],
    variables: &[usize],
    budget: &Budget,
) -> Result<ConstructibleSet<K>> {
    let mut projection = Projection::new(ring, pieces, variables, budget)?;
    describe(&projection.target.clone(), &mut |prime| projection.membership(prime), budget)
}

/// How the union of `pieces` meets the variety of `prime`.
fn membership<K: CharZero>(
    pieces: &[QuasiVariety<K>],
    prime: &Prime<K>,
    budget: &Budget,
) -> Result<Membership<K>> {
    let mut by_simplicity: Vec<_> = pieces.iter().collect();
    by_simplicity.arrange_by_key(|piece| piece.inequations().len());
    let mut exceptions = Vec::new();
    for piece in by_simplicity {
        if prime.satisfies(piece.equations(), piece.inequations(), budget)? {
            for f in piece.inequations() {
                exceptions.extend(prime.section(piece.ring(), std::slice::from_ref(f), &[], budget)?);
            }
            return Ok(Membership { generic: Side::Inside, exceptions });
        }
    }
    for piece in pieces {
        if prime.satisfies(&[], piece.inequations(), budget)? {
            exceptions.extend(prime.section(piece.ring(), piece.equations(), piece.inequations(), budget)?);
        }
    }
    Ok(Membership { generic: Side::Outside, exceptions })
}

impl<K: CharZero> fmt::Display for ConstructibleSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_lines(f, &self.pieces)
    }
}
