//! Maps with symbolic constants.
//!
//! The *total map* of a family sends (t, a) to (x, a). It has no constants, and its ideal, its fibres and its degree are
//! those of the general member.

use std::borrow::Cow;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction, Ring};

use crate::Parametrization;
use crate::parametrization::relabelled;
use crate::relation::Relation;

impl<K: CharZero> Parametrization<K> {
    /// The member of a family that has these values for its [constants](Self::constants).
    ///
    /// ```
    /// let family: luroth::Parametrization = "x(t) = a*t, y(t) = t^2/(t + a - 2)".parse()?;
    /// assert_eq!(family.specialize(&[2.into()], &Default::default())?, "x = 2*t, y = t".parse()?);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` or `NotInField` unless there is one field element for each constant, `DivisionByZero` if a
    /// denominator becomes zero, and those of the budget.
    pub fn specialize(&self, values: &[K::Element], budget: &Budget) -> Result<Self> {
        self.constant_ring()?.require_point(values)?;
        let ring = self.parameter_ring().with_variables(self.parameter_names())?;
        Ok(self
            .with_functions(specialized_functions(self.functions(), &ring, values, budget)?)?
            .with_angles_of(self))
    }

    pub(crate) fn is_family(&self) -> bool {
        !self.constants().is_empty()
    }

    pub(crate) fn constant_ring(&self) -> Result<Ring<K>> {
        self.coordinate_ring().with_variables(self.constants())
    }

    /// Refuses a family for what only a member has.
    pub(crate) fn require_member(&self, what: &str) -> Result<()> {
        if !self.is_family() {
            return Ok(());
        }
        let message =
            format!("{what} needs numbers for {}: specialize the map first", self.constants().join(", "));
        Err(Error::new(ErrorKind::NotApplicable, message))
    }

    /// Its coordinate ring is this map's. Its last parameters are the constants under other names.
    pub(crate) fn total(&self) -> Result<Cow<'_, Self>> {
        if !self.is_family() {
            return Ok(Cow::Borrowed(self));
        }
        let (graph, mut names) = (self.graph_ring()?, self.parameter_names().to_vec());
        for constant in self.constants() {
            names.push(graph.fresh_name(constant, &names));
        }
        let ring = graph.with_variables(names)?;
        let mut functions = renamed(self.functions(), &ring)?;
        for constant in self.parameter_count()..ring.variables().len() {
            functions.push(ring.variable(constant)?.into());
        }
        Self::new(self.coordinate_ring().variables(), functions).map(Cow::Owned)
    }

    /// The map with these coordinates and constants that has `total` for its total map, and these names for its parameters.
    pub(crate) fn with_total(&self, total: &Self, parameters: &[String]) -> Result<Self> {
        if !self.is_family() && total.parameter_names() == parameters {
            return Ok(total.clone().with_angles_of(self));
        }
        let ring = self.parameter_ring().with_variables(parameters.iter().chain(self.constants()))?;
        let functions = renamed(&total.functions()[..self.functions().len()], &ring)?;
        Ok(Self::with_constants(self.coordinate_names(), functions, self.constants().len())?
            .with_angles_of(self))
    }

    /// With the angles of those variables that have the same names in `other`.
    fn with_angles_of(self, other: &Self) -> Self {
        let index =
            |variable: usize| self.parameter_ring().index_of(&other.parameter_ring().variables()[variable]);
        let angles =
            other.angles().iter().filter_map(|angle| Some(angle.at(index(angle.variable())?))).collect();
        self.with_angles(angles)
    }

    /// Relations of the total map, without those that only say that a constant is itself.
    pub(crate) fn relations_from_total(
        &self,
        relations: Vec<Relation<K>>,
        budget: &Budget,
    ) -> Result<Vec<Relation<K>>> {
        if !self.is_family() {
            return Ok(relations);
        }
        let (ring, count) = (self.graph_ring()?, self.parameter_count());
        let (constants, end) = (count + self.functions().len(), ring.variables().len());
        let values =
            (0..count).chain(constants..end).chain(count..end).map(|variable| ring.variable(variable));
        let values = values.try_vec()?;
        let own = relations.iter().filter(|relation| relation.parameter() < count);
        own.map(|relation| {
            Ok(Relation::new(relation.parameter(), relation.polynomial().substitute(&values, budget)?))
        })
        .collect()
    }

    /// The reverse of that. `None` if one is for no parameter.
    pub(crate) fn relations_of_total(&self, relations: &[Relation<K>]) -> Result<Option<Vec<Relation<K>>>> {
        let (ring, count) = (self.total()?.graph_ring()?, self.parameter_count());
        let distance = self.coordinate_ring().variables().len();
        let trivial =
            |own: usize| Ok(Relation::new(own, ring.variable(own)?.minus(&ring.variable(own + distance)?)));
        let moved = |relation: &Relation<K>| {
            Ok(Relation::new(relation.parameter(), relation.polynomial().to_ring(&ring)?))
        };
        let all = (count..count + self.constants().len()).map(trivial).chain(relations.iter().map(moved));
        relations.iter().all(|relation| relation.parameter() < count).then(|| all.collect()).transpose()
    }
}

/// The functions in a ring that has as many variables.
pub(crate) fn renamed<K: CharZero>(
    functions: &[RationalFunction<K>],
    ring: &Ring<K>,
) -> Result<Vec<RationalFunction<K>>> {
    relabelled(functions, ring, &(0..ring.variables().len()).map(Some).collect::<Vec<_>>())
}

/// `f` with `values` for its last variables, in the ring of the others.
pub(crate) fn specialized<K: CharZero>(
    f: &Polynomial<K>,
    ring: &Ring<K>,
    values: &[K::Element],
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let variables = (0..ring.variables().len()).map(|variable| ring.variable(variable));
    let all = variables.chain(values.iter().map(|value| Ok(ring.scalar(value.clone()))));
    f.substitute_into(ring, &all.try_vec()?, budget)
}

/// The same for functions, which are brought to lowest terms.
pub(crate) fn specialized_functions<K: CharZero>(
    functions: &[RationalFunction<K>],
    ring: &Ring<K>,
    values: &[K::Element],
    budget: &Budget,
) -> Result<Vec<RationalFunction<K>>> {
    let part = |f| specialized(f, ring, values, budget);
    functions
        .iter()
        .map(|f| RationalFunction::new(part(f.numerator())?, part(f.denominator())?, budget))
        .collect()
}
