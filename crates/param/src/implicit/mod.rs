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
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::family::specialized;
use crate::methods::{Elimination, mu_basis};
use crate::options::proving;
use crate::proof::equation::is_equation;
use crate::proof::specialization;
use crate::proof::vanishing::all_vanish;
use crate::{Condition, Method, Options, Parametrization};

/// All polynomials that vanish on a [`Parametrization`]: a prime ideal, whose zeros are the smallest
/// variety that holds the image. It is always proved.
///
/// For a family it is the ideal of all members together, in the coordinates and the constants. Its dimension and its degree are
/// those of the general member.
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
        let (budget, total) = (&options.budget, self.total()?);
        budget.check()?;
        let generators = match options.method {
            Method::Auto if self.is_family() => auto::of_family(&total, budget)?,
            Method::Auto => auto::implicit_basis(&total, budget)?,
            Method::Groebner => Elimination::Groebner.implicit_basis(&total, budget)?,
            Method::CharacteristicSet => Elimination::CharacteristicSet.implicit_basis(&total, budget)?,
            Method::MuBasis => vec![mu_basis::equation(&total, budget)?],
        };
        ImplicitIdeal::new(self, generators, budget)
    }
}

impl<K: CharZero> ImplicitIdeal<K> {
    fn new(map: &Parametrization<K>, generators: Vec<Polynomial<K>>, budget: &Budget) -> Result<Self> {
        let basis = from_reduced(map.coordinate_ring(), generators, true);
        let (count, options) = (map.functions().len(), proving(budget));
        let (dimension, degree) = match basis.polynomials() {
            [equation] => {
                let degrees = equation.monomials().map(|monomial| monomial[..count].iter().sum::<u32>());
                (count - 1, degrees.max().unwrap_or(0).into())
            }
            _ if map.is_family() => {
                let leading = general_leading_monomials(&basis, map, budget)?;
                (leading.dimension().unwrap_or(0), leading.degree_with(&options)?)
            }
            _ => (basis.dimension().unwrap_or(0), basis.degree_with(&options)?),
        };
        Ok(Self { map: map.clone(), basis, dimension, degree })
    }

    /// The ideal of `map`, if these are its generators.
    pub(crate) fn if_true(
        map: &Parametrization<K>,
        generators: Vec<Polynomial<K>>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        // Beyond this an equation is sparse, and finding it again is cheaper.
        const HIGHEST_DEGREE_FOR_LINES: u32 = 200;
        let total = map.total()?;
        let is_true = match &generators[..] {
            [f] if f.total_degree() <= HIGHEST_DEGREE_FOR_LINES
                && is_equation(f, total.functions(), budget)? =>
            {
                *f == f.clone().normalized()
            }
            _ => {
                all_vanish(&generators, total.functions(), budget)?
                    && map.implicit_ideal_with(&Options::default().budget(budget.clone()))?.generators()
                        == generators
            }
        };
        is_true.then(|| Self::new(map, generators, budget)).transpose()
    }

    /// The map that it is the ideal of.
    pub fn parametrization(&self) -> &Parametrization<K> {
        &self.map
    }

    /// The members of a family whose ideal is generated by these generators, with their numbers put in.
    ///
    /// # Errors
    /// Those of the budget. It takes a Gröbner basis of the graph, which can cost more than the ideal did.
    pub fn condition(&self, options: &Options) -> Result<Condition<K>> {
        precompiled!(K, specialization::of_ideal::<K> as fn(&_, &_) -> _)(&self.map, &options.budget)
    }

    /// The ideal of [one member](Parametrization::specialize) of a family. It is found anew where the family's does not serve.
    ///
    /// # Errors
    /// As for [`Parametrization::specialize`] and [`Parametrization::implicit_ideal_with`].
    pub fn specialize(&self, values: &[K::Element], options: &Options) -> Result<Self> {
        precompiled!(K, ImplicitIdeal::<K>::of_member as fn(&_, &_, &_) -> _)(self, values, options)
    }

    fn of_member(&self, values: &[K::Element], options: &Options) -> Result<Self> {
        let (member, budget) = (self.map.specialize(values, &options.budget)?, &options.budget);
        if let [equation] = self.generators() {
            let equation = specialized(equation, member.coordinate_ring(), values, budget)?.normalized();
            if !equation.is_constant()
                && let Some(ideal) = Self::if_true(&member, vec![equation], budget)?
            {
                return Ok(ideal);
            }
        }
        member.implicit_ideal_with(options)
    }

    /// The ring of the coordinates, and then of any constants.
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

/// The leading monomials of a family's ideal over the field of its constants.
fn general_leading_monomials<K: CharZero>(
    basis: &GroebnerBasis<K>,
    map: &Parametrization<K>,
    budget: &Budget,
) -> Result<GroebnerBasis<K>> {
    let (count, options) = (map.functions().len(), proving(budget));
    let blocks = [count, map.constants().len()].map(|length| (length, MonomialOrder::Grevlex));
    let (ordered, ring) = (
        basis.to_order(MonomialOrder::Block(blocks.into()), &options)?,
        basis.ring().with_variables(map.coordinate_names())?,
    );
    let leading = |g: &Polynomial<K>| ring.polynomial([(&g.monomial(0)[..count], ring.field().one())]);
    GroebnerBasis::new_with(&ring, &ordered.polynomials().iter().map(leading).try_vec()?, &options)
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
