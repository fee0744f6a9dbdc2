//! Inversion maps.

mod angles;
mod auto;

use std::fmt;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Rationals, Result, precompiled};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use self::auto::Goal;
use crate::family::specialized;
use crate::fibre::Fibre;
use crate::methods::{Elimination, mu_basis};
use crate::modular::jacobian::Jacobian;
use crate::proof::inverse::{Known, are_relations, unproved_relations};
use crate::proof::specialization;
use crate::relation::{self, Relation};
use crate::{Condition, Method, Options, Parametrization};

/// The parameters of a [`Parametrization`] in terms of its coordinates: rational
/// [formulas](Self::formulas) if the map is proper, and in any case triangular
/// [relations](Self::relations). It is proved, and so is the map's degree.
#[derive(Clone, Debug)]
pub struct InversionMap<K: CharZero = Rationals> {
    map: Parametrization<K>,
    relations: Vec<Relation<K>>,
    formulas: Option<Vec<RationalFunction<K>>>,
    cosines_and_sines: Vec<[RationalFunction<K>; 2]>,
}

/// What an [`InversionMap`] says about a point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Preimage<K: CharZero = Rationals> {
    /// These parameter values give the point, and no others do.
    Parameters(Vec<K::Element>),
    /// Several or infinitely many give it.
    Several(Fibre<K>),
    /// It lies on the variety, but no finite parameter values give it.
    Missed,
    /// It does not lie on the variety.
    NotOnVariety,
}

impl<K: CharZero> Parametrization<K> {
    /// The parameters in terms of the coordinates.
    ///
    /// ```
    /// use luroth::{Parametrization, Preimage, Rational};
    ///
    /// let cusp: Parametrization = "x = t^2, y = t^3".parse()?;
    /// let inverse = cusp.inversion_map()?;
    /// assert_eq!(inverse.to_string(), "t = y/x");
    /// assert_eq!(inverse.apply(&[4, -8].map(Rational::from))?, Preimage::Parameters(vec![Rational::from(-2)]));
    /// assert_eq!(inverse.apply(&[4, 7].map(Rational::from))?, Preimage::NotOnVariety);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`inversion_map_with`](Self::inversion_map_with).
    pub fn inversion_map(&self) -> Result<InversionMap<K>> {
        self.inversion_map_with(&Options::default())
    }

    /// As [`inversion_map`](Self::inversion_map), with a method and a budget. Methods may give
    /// different formulas, which agree on the variety.
    ///
    /// # Errors
    /// `NotApplicable` if the parameters are dependent or the method does not cover this kind of map,
    /// and those of the budget.
    pub fn inversion_map_with(&self, options: &Options) -> Result<InversionMap<K>> {
        precompiled!(K, Parametrization::<K>::find_inversion_map as fn(&_, &_) -> _)(self, options)
    }

    /// The degree of a map with no constants, and with parameters that are independent and not none.
    pub(crate) fn proved_degree(&self, options: &Options) -> Result<u64> {
        if options.method != Method::Auto {
            return Ok(self.inversion_map_with(options)?.map_degree());
        }
        Ok(relation::degree_product(&auto::proved_relations(self, Goal::Degree, &options.budget)?))
    }

    fn find_inversion_map(&self, options: &Options) -> Result<InversionMap<K>> {
        let (budget, total) = (&options.budget, self.total()?);
        budget.check()?;
        let dimension =
            Jacobian::new(total.functions(), budget)?.rank().saturating_sub(self.constants().len());
        if dimension < self.parameter_count() {
            let message = format!(
                "the {} parameters are dependent, as the image has dimension {dimension}: reparametrize first (`reparam` or `independent_parameters`)",
                self.parameter_count()
            );
            return Err(Error::new(ErrorKind::NotApplicable, message));
        }
        let (relations, known) = match options.method {
            Method::MuBasis => (mu_basis::relations(&total, budget)?, Known::Nothing),
            _ if total.parameter_count() == 0 => (Vec::new(), Known::Everything),
            Method::Auto => auto::relations(&total, Goal::Formulas, budget)?,
            Method::Groebner => (Elimination::Groebner.relations(&total, budget)?, Known::Nothing),
            Method::CharacteristicSet => {
                (Elimination::CharacteristicSet.relations(&total, budget)?, Known::Nothing)
            }
        };
        InversionMap::if_true_of_total(self, relations, known, budget)?.ok_or_else(unproved_relations)
    }
}

impl<K: CharZero> InversionMap<K> {
    /// The inverse of `map`, if these are its relations.
    pub(crate) fn if_true(
        map: &Parametrization<K>,
        relations: &[Relation<K>],
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let Some(relations) = map.relations_of_total(relations)? else { return Ok(None) };
        Self::if_true_of_total(map, relations, Known::Nothing, budget)
    }

    fn if_true_of_total(
        map: &Parametrization<K>,
        relations: Vec<Relation<K>>,
        known: Known,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let total = map.total()?;
        if !are_relations(&total, &relations, known, budget)? {
            return Ok(None);
        }
        let relations = map.relations_from_total(relations, budget)?;
        let is_proper = relation::degree_product(&relations) == 1;
        let formulas = is_proper.then(|| relation::solve_linear(map, &relations, budget)).transpose()?;
        let cosines_and_sines =
            angles::cosines_and_sines(map, formulas.as_deref().unwrap_or_default(), budget)?;
        Ok(Some(Self { map: map.clone(), relations, formulas, cosines_and_sines }))
    }

    /// The map that it inverts.
    pub fn parametrization(&self) -> &Parametrization<K> {
        &self.map
    }

    /// How many parameter values give a general point: the product of the relations' degrees.
    pub fn map_degree(&self) -> u64 {
        relation::degree_product(&self.relations)
    }

    /// For a proper map, each parameter as a function of the coordinates. The formulas hold at
    /// every point of the image where their denominators do not vanish.
    pub fn formulas(&self) -> Option<&[RationalFunction<K>]> {
        self.formulas.as_deref()
    }

    /// For a proper map, the cosine and the sine of each [angle](Parametrization::angles) of a parameter, or their hyperbolic
    /// likes. Unlike the tangent of the half angle, they need not fail at a half turn.
    pub fn cosines_and_sines(&self) -> &[[RationalFunction<K>; 2]] {
        &self.cosines_and_sines
    }

    /// The members of a family that have this degree and these relations, with their numbers put in.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn condition(&self, options: &Options) -> Result<Condition<K>> {
        precompiled!(K, InversionMap::<K>::find_condition as fn(&_, &_) -> _)(self, &options.budget)
    }

    fn find_condition(&self, budget: &Budget) -> Result<Condition<K>> {
        let formulas = self.formulas.iter().flatten().chain(self.cosines_and_sines.iter().flatten());
        let denominators: Vec<_> = formulas.map(RationalFunction::denominator).collect();
        specialization::of_relations(&self.map, &self.relations, &denominators, budget)
    }

    /// The inverse of [one member](Parametrization::specialize) of a family. It is found anew where the family's does not serve.
    ///
    /// # Errors
    /// As for [`Parametrization::specialize`] and [`Parametrization::inversion_map_with`].
    pub fn specialize(&self, values: &[K::Element], options: &Options) -> Result<Self> {
        precompiled!(K, InversionMap::<K>::of_member as fn(&_, &_, &_) -> _)(self, values, options)
    }

    fn of_member(&self, values: &[K::Element], options: &Options) -> Result<Self> {
        let (member, budget) = (self.map.specialize(values, &options.budget)?, &options.budget);
        let ring = member.graph_ring()?;
        let own = |relation: &Relation<K>| {
            Ok(Relation::new(
                relation.parameter(),
                specialized(relation.polynomial(), &ring, values, budget)?,
            ))
        };
        let relations = self.relations.iter().map(own).try_vec()?;
        Self::if_true(&member, &relations, budget)?.map_or_else(|| member.inversion_map_with(options), Ok)
    }

    /// One relation for each parameter, to be solved in this order.
    pub fn relations(&self) -> &[Relation<K>] {
        &self.relations
    }

    /// The equations, in the order of the relations, of all parameter values that give the same point
    /// as general ones do. Their ring has the parameters and then the general values, named like the
    /// parameters with an underscore.
    ///
    /// # Errors
    /// `NotApplicable` for a family, and those of the budget.
    pub fn generic_fibre(&self, budget: &Budget) -> Result<Vec<Polynomial<K>>> {
        self.map.require_member("the generic fibre")?;
        precompiled!(K, relation::generic_fibre::<K> as fn(&_, &_, &_) -> _)(
            &self.map,
            self.relations(),
            budget,
        )
    }

    /// The parameter values that give `point`, or why there are none. Where the formulas become 0/0
    /// it finds the [fibre](Parametrization::fibre), so the answer is right at every point.
    ///
    /// # Errors
    /// As for [`apply_with`](Self::apply_with).
    pub fn apply(&self, point: &[K::Element]) -> Result<Preimage<K>> {
        self.apply_with(point, &Options::default())
    }

    /// As [`apply`](Self::apply), with a budget.
    ///
    /// # Errors
    /// As for [`Parametrization::fibre_with`].
    pub fn apply_with(&self, point: &[K::Element], options: &Options) -> Result<Preimage<K>> {
        self.map.require_member("the preimage of a point")?;
        self.map.coordinate_ring().require_point(point)?;
        let values = |functions: &[RationalFunction<K>], at: &[K::Element]| {
            functions.iter().map(|f| f.evaluate(at, &options.budget)).try_vec()
        };
        if let Some(formulas) = &self.formulas {
            match values(formulas, point)
                .and_then(|parameters| Ok((values(self.map.functions(), &parameters)?, parameters)))
            {
                Ok((_, parameters))
                    if self.map.first_chart()?.has_gap_at(&parameters, &options.budget)? => {}
                Ok((image, parameters)) => {
                    return Ok(if image == point {
                        Preimage::Parameters(parameters)
                    } else {
                        Preimage::NotOnVariety
                    });
                }
                Err(error) if error.kind() != ErrorKind::DivisionByZero => return Err(error),
                Err(_) => {}
            }
        }
        let fibre = self.map.fibre_with(point, options)?;
        Ok(match (fibre.count(), fibre.points()) {
            (Some(0), _)
                if self.map.implicit_ideal_with(options)?.contains_within(point, &options.budget)? =>
            {
                Preimage::Missed
            }
            (Some(0), _) => Preimage::NotOnVariety,
            (Some(1), [parameters]) => Preimage::Parameters(parameters.clone()),
            _ => Preimage::Several(fibre),
        })
    }
}

/// The formulas of a proper map as a person wants them: each parameter's, or for an angle its cosine's and its sine's.
pub fn solved_lines<K: CharZero>(inverse: &InversionMap<K>) -> Vec<(String, &RationalFunction<K>)> {
    let (mut angles, mut lines) =
        (inverse.map.angles().iter().zip(&inverse.cosines_and_sines).peekable(), Vec::new());
    for (index, formula) in inverse.formulas.iter().flatten().enumerate() {
        match angles.next_if(|(angle, _)| angle.variable() == index) {
            Some((angle, pair)) => {
                let names = if angle.is_hyperbolic() { ["cosh", "sinh"] } else { ["cos", "sin"] };
                lines.extend(names.map(|name| format!("{name}({})", angle.argument())).into_iter().zip(pair));
            }
            None => lines.push((inverse.map.parameter_names()[index].clone(), formula)),
        }
    }
    lines
}

impl<K: CharZero> fmt::Display for InversionMap<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = match self.formulas {
            Some(_) => solved_lines(self).iter().map(|(name, value)| format!("{name} = {value}")).collect(),
            None => self.relations.iter().map(Relation::to_string).collect(),
        };
        f.write_str(&lines.join("\n"))
    }
}
