//! The implicit ideal.

mod auto;
mod graded;
mod plane_curve;
mod schedule;

use std::fmt;

use luroth_arith::{Budget, CharZero, Rationals, Result, precompiled};
use luroth_groebner::GroebnerBasis;
use luroth_groebner::internal::from_reduced;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

use crate::methods::{Elimination, mu_basis};
use crate::options::proving;
use crate::{Method, Options, Parametrization};

/// All polynomials that vanish on a [`Parametrization`]: a prime ideal, whose zeros are the smallest
/// variety that holds the image. It is always proved.
///
/// Two are equal if they have the same coordinates and the same variety.
#[derive(Clone, Debug)]
pub struct ImplicitIdeal<K: CharZero = Rationals> {
    map: Parametrization<K>,
    basis: GroebnerBasis<K>,
    dimension: usize,
    degree: u64,
}

impl<K: CharZero> Parametrization<K> {
    /// The ideal of all polynomials that vanish on the image.
    ///
    /// ```
    /// let cubic: luroth::Parametrization = "x = t, y = t^2, z = t^3".parse()?;
    /// let ideal = cubic.implicit_ideal()?;
    /// assert_eq!(ideal.to_string(), "(y^2 - x*z, x*y - z, x^2 - y)");
    /// assert_eq!((ideal.dimension(), ideal.degree()), (1, 3));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `OutOfMemory` past the default budget, and `ExponentOverflow`.
    pub fn implicit_ideal(&self) -> Result<ImplicitIdeal<K>> {
        self.implicit_ideal_with(&Options::default())
    }

    /// As [`implicit_ideal`](Self::implicit_ideal), with a method and a budget.
    ///
    /// # Errors
    /// Those of the budget, `ExponentOverflow`, and `NotApplicable` if the method does not cover this
    /// kind of map.
    pub fn implicit_ideal_with(&self, options: &Options) -> Result<ImplicitIdeal<K>> {
        precompiled!(K, Parametrization::<K>::find_implicit_ideal as fn(&_, &_) -> _)(self, options)
    }

    fn find_implicit_ideal(&self, options: &Options) -> Result<ImplicitIdeal<K>> {
        let budget = &options.budget;
        budget.check()?;
        let generators = match options.method {
            Method::Auto => auto::implicit_basis(self, budget)?,
            Method::Groebner => Elimination::Groebner.implicit_basis(self, budget)?,
            Method::CharacteristicSet => Elimination::CharacteristicSet.implicit_basis(self, budget)?,
            Method::MuBasis => vec![mu_basis::equation(self, budget)?],
        };
        ImplicitIdeal::new(self, generators, budget)
    }
}

impl<K: CharZero> ImplicitIdeal<K> {
    fn new(map: &Parametrization<K>, generators: Vec<Polynomial<K>>, budget: &Budget) -> Result<Self> {
        let basis = from_reduced(map.coordinate_ring(), generators, true);
        let (dimension, degree) = match basis.polynomials() {
            [equation] => (map.functions().len() - 1, equation.total_degree().into()),
            _ => (basis.dimension().unwrap_or(0), basis.degree_with(&proving(budget))?),
        };
        Ok(Self { map: map.clone(), basis, dimension, degree })
    }

    /// The ideal of `map`, if these are its generators.
    #[cfg(feature = "serde")]
    pub(crate) fn if_true(
        map: &Parametrization<K>,
        generators: Vec<Polynomial<K>>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        use crate::proof::{equation::is_equation, vanishing::all_vanish};

        // Beyond this an equation is sparse, and finding it again is cheaper.
        const HIGHEST_DEGREE_FOR_LINES: u32 = 200;
        let is_true = match &generators[..] {
            [f] if f.total_degree() <= HIGHEST_DEGREE_FOR_LINES
                && is_equation(f, map.functions(), budget)? =>
            {
                *f == f.clone().normalized()
            }
            _ => {
                all_vanish(&generators, map.functions(), budget)?
                    && auto::implicit_basis(map, budget)? == generators
            }
        };
        is_true.then(|| Self::new(map, generators, budget)).transpose()
    }

    /// The map that it is the ideal of.
    pub fn parametrization(&self) -> &Parametrization<K> {
        &self.map
    }

    /// The ring of the coordinates.
    pub fn ring(&self) -> &Ring<K> {
        self.basis.ring()
    }

    /// The reduced Gröbner basis in grevlex order, [normalized](Polynomial::normalized) and by rising
    /// leading monomial. A hypersurface has one generator, its irreducible equation; a dense image has none.
    pub fn generators(&self) -> &[Polynomial<K>] {
        self.basis.polynomials()
    }

    /// The generators as a Gröbner basis, for normal forms, elimination and other ideal operations.
    pub fn basis(&self) -> &GroebnerBasis<K> {
        &self.basis
    }

    /// The dimension of the variety.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The degree of the variety.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// Whether `point` lies on the variety, which may hold points that the image misses.
    ///
    /// # Errors
    /// `InvalidArgument` or `NotInField` unless there is one field element for each coordinate.
    pub fn contains(&self, point: &[K::Element]) -> Result<bool> {
        self.contains_within(point, &Budget::default())
    }

    pub(crate) fn contains_within(&self, point: &[K::Element], budget: &Budget) -> Result<bool> {
        self.ring().require_point(point)?;
        for generator in self.generators() {
            if !self.ring().field().is_zero(&generator.evaluate(point, budget)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `polynomial` vanishes on the variety.
    ///
    /// # Errors
    /// `RingMismatch`, and those of the budget.
    pub fn contains_polynomial(&self, polynomial: &Polynomial<K>, budget: &Budget) -> Result<bool> {
        self.basis.contains(polynomial, budget)
    }

    /// The ideal of the projective closure, with one more variable called `name` at the end.
    ///
    /// # Errors
    /// `BadName` if the name is unusable or taken.
    pub fn homogenized(&self, name: &str) -> Result<GroebnerBasis<K>> {
        let ring =
            self.ring().with_variables(self.ring().variables().iter().map(String::as_str).chain([name]))?;
        Ok(from_reduced(
            &ring,
            self.generators().iter().map(|f| f.homogenized(&ring, f.total_degree())).collect(),
            true,
        ))
    }
}

impl<K: CharZero> PartialEq for ImplicitIdeal<K> {
    fn eq(&self, other: &Self) -> bool {
        self.basis == other.basis
    }
}

impl<K: CharZero> Eq for ImplicitIdeal<K> {}

impl<K: CharZero> fmt::Display for ImplicitIdeal<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.generators().split_first() else { return write!(f, "(0)") };
        write!(f, "({first}")?;
        rest.iter().try_for_each(|generator| write!(f, ", {generator}"))?;
        write!(f, ")")
    }
}
