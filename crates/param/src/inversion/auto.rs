//! The choice of a route to the relations between the parameters and the coordinates.
//!
//! Linear algebra gives the relations of least degree in the coordinates, so it comes first, for as long as no other route
//! costs far less. Where no estimate tells, it takes turns with the two ways to eliminate.

use luroth_arith::internal::{Route, Turn};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, RationalFunction};

use self::Contender::{Basis, Chain, LinearAlgebra};
use crate::Parametrization;
use crate::cost::is_sparse;
use crate::methods::Elimination;
use crate::modular::fibre::random_fibre;
use crate::options::proving;
use crate::proof::inverse::{Known, are_relations, unproved_relations};
use crate::relation::{Relation, degree_product, solve_linear};
use crate::routes::determinantal::Cramer;
use crate::routes::kernel::{Kernel, SearchLimits};
use crate::routes::{lowering, luroth};
use crate::turns::take_turns;

/// Lane operations that linear algebra always gets, and the share of what Cramer's rule would take
/// that it gets beyond them.
const LEAST_SEARCH_WORK: f64 = 2e5;
const SEARCH_SHARE: f64 = 0.1;

/// Lane operations that it gets for an improper map before a reparametrization is tried.
const IMPROPER_SEARCH_WORK: f64 = 5e7;

/// Lane operations beyond which Cramer's rule waits for its turn, on a map that is sparse or more than a surface.
const QUICK_CRAMER_WORK: f64 = 4e6;

#[derive(Clone, Copy)]
enum Contender {
    LinearAlgebra,
    Chain,
    Basis,
    Cramer,
}

/// The routes in the order of their turns, each with its first turn in millions of work units.
type Schedule = [(Contender, u64); 4];

const SPARSE: Schedule = [(LinearAlgebra, 1), (Chain, 1), (Basis, 2), (Contender::Cramer, 4)];

/// A dense map's inverse has a low degree if it is proper, and else only with earlier parameters in its initials.
const PROPER: Schedule = [(LinearAlgebra, 64), (Chain, 1), (Basis, 4), (Contender::Cramer, 512)];
const IMPROPER: Schedule = [(LinearAlgebra, 8), (Chain, 16), (Basis, 4), (Contender::Cramer, 0)];

/// With no more coordinates than parameters, a characteristic set is a chain of resultants with no factor to find.
const ONTO: Schedule = [(Chain, 64), (LinearAlgebra, 1), (Basis, 2), (Contender::Cramer, 0)];

/// The relations, and what their route proves of them.
type Found<K> = (Vec<Relation<K>>, Known);

/// What the relations are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Degree,
    /// Those of a proper map are to be solved, which for a chain can cost far more than finding it.
    Formulas,
}

pub(super) fn relations<K: CharZero>(
    map: &Parametrization<K>,
    goal: Goal,
    budget: &Budget,
) -> Result<Found<K>> {
    let search = Search {
        map,
        forms: map.homogeneous(budget)?,
        degrees: relation_degrees(map, budget)?,
        goal,
        budget,
    };
    search.run()
}

/// The degree of each parameter's relation if the last parameter comes first, almost surely.
fn relation_degrees<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Vec<u32>> {
    if map.parameter_count() == 1 {
        return Ok(vec![luroth::map_degree(map.functions(), budget)?]);
    }
    let fibre = random_fibre(map.functions(), budget)?.to_order(MonomialOrder::Lex, &proving(budget))?;
    let degree =
        |parameter: usize| fibre.polynomials().iter().map(|g| g.monomial(0)[parameter]).max().unwrap_or(0);
    Ok((0..map.parameter_count()).map(degree).collect())
}

struct Search<'a, K: CharZero> {
    map: &'a Parametrization<K>,
    forms: Vec<Polynomial<K>>,
    degrees: Vec<u32>,
    goal: Goal,
    budget: &'a Budget,
}

impl<K: CharZero> Search<'_, K> {
    fn run(&self) -> Result<Found<K>> {
        let Self { map, budget, .. } = *self;
        let within = |work: f64| self.by_linear_algebra(SearchLimits { work, ..SearchLimits::NONE });
        if let Some(found) = within(LEAST_SEARCH_WORK)? {
            return Ok(found);
        }
        let (codimension, mut waiting) = (map.functions().len() - map.parameter_count(), None);
        if self.is_proper() && codimension == 1 {
            waiting =
                Route::new("plan for Cramer's rule", budget).attempt(|| Cramer::new(&self.forms, budget))?;
            let has_no_rival = map.parameter_count() <= 2 && !is_sparse(map.functions());
            if let Some(cramer) = waiting.take_if(|cramer| has_no_rival || cramer.work <= QUICK_CRAMER_WORK)
                && let Some(found) = self.by_cramers_rule_unless_lower(cramer)?
            {
                return Ok(found);
            }
        } else if !self.is_proper() && codimension > 0 {
            if let Some(found) = within(IMPROPER_SEARCH_WORK)? {
                return Ok(found);
            }
            if let Some(relations) =
                Route::new("inverse of a proper form", budget).attempt(|| self.by_composition())?
            {
                return Ok((relations, Known::Everything));
            }
        }
        let schedule = self.schedule().map(|(contender, millions)| (contender, millions * 1_000_000));
        take_turns(&schedule, |contender, work| self.turn(contender, work, &mut waiting))
    }

    fn schedule(&self) -> Schedule {
        if is_sparse(self.map.functions()) {
            SPARSE
        } else if self.map.parameter_count() == 1 || self.is_proper() {
            PROPER
        } else if self.map.functions().len() == self.map.parameter_count() {
            ONTO
        } else {
            IMPROPER
        }
    }

    fn turn(
        &self,
        contender: Contender,
        work: u64,
        planned: &mut Option<Cramer<'_, K>>,
    ) -> Result<Turn<Found<K>>> {
        let Self { map, budget, .. } = *self;
        // Its turn includes its proof, which costs the more the larger its relations are.
        let eliminate = |elimination: Elimination| {
            Route::new("elimination", budget).turn(work, || {
                let relations = elimination.relations(map, budget)?;
                if self.goal == Goal::Formulas && degree_product(&relations) == 1 {
                    solve_linear(map, &relations, budget)?;
                }
                Ok(are_relations(map, &relations, Known::Nothing, budget)?
                    .then_some((relations, Known::Everything)))
            })
        };
        match contender {
            Chain => eliminate(Elimination::CharacteristicSet),
            Basis => eliminate(Elimination::Groebner),
            // Its turn limits the search modulo one prime. What that finds is lifted whatever it costs.
            LinearAlgebra => {
                let limits = SearchLimits { work: work as f64, ..SearchLimits::NONE };
                match Route::new("linear algebra", budget).turn(u64::MAX, || self.least_relations(limits))? {
                    Turn::Declined if work < u64::MAX => Ok(Turn::Unfinished),
                    turn => turn.and_then(|relations| Ok(Turn::Answered((relations, Known::Vanishing)))),
                }
            }
            Contender::Cramer => Ok(match planned.take_if(|cramer| cramer.work <= work as f64) {
                Some(cramer) => {
                    self.by_cramers_rule_unless_lower(cramer)?.map_or(Turn::Declined, Turn::Answered)
                }
                None if planned.is_some() && work < u64::MAX => Turn::Unfinished,
                None => Turn::Declined,
            }),
        }
    }

    fn is_proper(&self) -> bool {
        self.degrees.iter().all(|&degree| degree == 1)
    }

    fn by_linear_algebra(&self, limits: SearchLimits) -> Result<Option<Found<K>>> {
        let relations = Route::new("linear algebra", self.budget).attempt(|| self.least_relations(limits))?;
        Ok(relations.map(|relations| (relations, Known::Vanishing)))
    }

    /// For each parameter, how its power depends on the lower monomials over the coordinates.
    fn least_relations(&self, limits: SearchLimits) -> Result<Option<Vec<Relation<K>>>> {
        let Self { map, degrees, budget, .. } = self;
        let map_degree: f64 = degrees.iter().map(|&degree| f64::from(degree)).product();
        if map_degree.powi(3) > 2.0 * limits.work {
            return Ok(None);
        }
        let _memory = budget.reserve::<[u64; 32]>((map_degree * degrees.len() as f64) as usize)?;
        let kernel = Kernel { forms: &self.forms, ring: map.coordinate_ring(), budget };
        let one = map.parameter_ring().one();
        let (mut relations, mut lower) = (Vec::new(), vec![one.clone()]);
        for (parameter, &degree) in degrees.iter().enumerate().rev() {
            let raised = (0..degree).flat_map(|exponent| {
                lower.iter().map(move |monomial| monomial.clone().shifted(parameter, exponent))
            });
            lower = raised.try_vec()?;
            let monomials = [&lower[..], &[one.clone().shifted(parameter, degree)?]].concat();
            let Some(coefficients) = kernel.dependence(&monomials, limits)? else { return Ok(None) };
            relations.push(Relation::from_terms(map, parameter, &monomials, &coefficients, budget)?);
        }
        Ok(Some(relations))
    }

    /// Cramer's rule, once a short search has found no formulas of lower degree.
    fn by_cramers_rule_unless_lower(&self, cramer: Cramer<'_, K>) -> Result<Option<Found<K>>> {
        let limits = SearchLimits {
            work: SEARCH_SHARE * cramer.work,
            level: cramer.degree as usize,
            ..SearchLimits::NONE
        };
        if limits.work > 2.0 * LEAST_SEARCH_WORK
            && let Some(found) = self.by_linear_algebra(limits)?
        {
            return Ok(Some(found));
        }
        let Self { map, budget, .. } = *self;
        let formulas =
            Route::new("Cramer's rule", budget).attempt(|| cramer.formulas(map.coordinate_ring()))?;
        let Some(formulas) = formulas else { return Ok(None) };
        let relation = |(parameter, f): (usize, &RationalFunction<K>)| {
            let monomials = [map.parameter_ring().one(), map.parameter_ring().variable(parameter)?];
            Relation::from_terms(
                map,
                parameter,
                &monomials,
                &[-f.numerator(), f.denominator().clone()],
                budget,
            )
        };
        Ok(Some((formulas.iter().enumerate().rev().map(relation).try_vec()?, Known::Vanishing)))
    }

    /// With P = Q∘R and Q proper, the relations are those of R with the inverse of Q put in.
    fn by_composition(&self) -> Result<Option<Vec<Relation<K>>>> {
        let Self { map, budget, .. } = *self;
        let Some(lowered) = lowering::proved_factor(map, budget)?.filter(|lowered| lowered.degree == 1)
        else {
            return Ok(None);
        };
        let outer = map.with_functions(lowered.composition.outer)?;
        let outer_relations = proved_relations(&outer, Goal::Formulas, budget)?;
        if degree_product(&outer_relations) > 1 {
            return Ok(None);
        }
        let ring = map.graph_ring()?;
        let values = [map.parameters()?, solve_linear(&outer, &outer_relations, budget)?].concat();
        let values = values.iter().map(|f| f.to_ring(&ring)).try_vec()?;
        let composed = |relation: &Relation<K>| {
            let [numerator, _] = RationalFunction::from(relation.polynomial().clone())
                .substitute_unreduced(&values, budget)?;
            Ok(Relation::new(relation.parameter(), numerator))
        };
        let names = &map.coordinate_ring().variables()[..map.parameter_count()];
        let inner = Parametrization::new(names, lowered.composition.inner)?;
        proved_relations(&inner, Goal::Degree, budget)?.iter().map(composed).try_vec().map(Some)
    }
}

pub(super) fn proved_relations<K: CharZero>(
    map: &Parametrization<K>,
    goal: Goal,
    budget: &Budget,
) -> Result<Vec<Relation<K>>> {
    let (relations, known) = relations(map, goal, budget)?;
    are_relations(map, &relations, known, budget)?.then_some(relations).ok_or_else(unproved_relations)
}
