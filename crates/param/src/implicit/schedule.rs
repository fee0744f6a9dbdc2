//! The schedule for the equation of a hypersurface.
//!
//! Nothing tells in advance which route is the cheapest. So they take turns. All give the same equation.

use luroth_arith::internal::{Route, Turn};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;

use crate::Parametrization;
use crate::cost::{is_sparse, term_count};
use crate::lattice::shrunk;
use crate::methods::Elimination;
use crate::routes::determinantal::Determinantal;
use crate::routes::kernel::{Kernel, SearchLimits, may_have_relation};
use crate::routes::lowering;
use crate::routes::weighted::Weighted;
use crate::turns::{GROWTH, take_turns};

#[derive(Clone, Copy)]
enum Contender {
    /// A map of lower degree onto the same variety, which spares computing a power of the equation.
    LowerDegree,
    Determinants,
    Elimination,
    LinearAlgebra,
    /// The same on the monomials of one weight, for a map that has weights.
    OneWeight,
}

/// The routes in the order of their turns, each with its first turn in millions of work units.
type Schedule = [(Contender, u64); 5];

/// Elimination rarely wins on a dense map.
const DENSE: Schedule = [
    (Contender::LowerDegree, 512),
    (Contender::Determinants, 1024),
    (Contender::Elimination, 32),
    (Contender::LinearAlgebra, 256),
    (Contender::OneWeight, 2048),
];

const SPARSE: Schedule = [
    (Contender::LowerDegree, 8),
    (Contender::Determinants, 32),
    (Contender::Elimination, 48),
    (Contender::LinearAlgebra, 16),
    (Contender::OneWeight, 2048),
];

/// Where determinants are planned, a rival may gamble their cost divided by this on being far cheaper.
const ELIMINATION_ODDS: u64 = 8;
const LINEAR_ALGEBRA_ODDS: u64 = 32;

/// Monomials among which an equation is sought before any turn: those of a quadric surface, or of a quartic one for a map
/// with so many terms that this costs next to nothing.
const FEW_MONOMIALS: [usize; 2] = [10, 35];
const MANY_TERMS: usize = 40;

/// A map with no more terms than a rational bicubic patch is mostly done before a lower degree could pay.
const SMALL_TERMS: usize = 64;

/// The implicit ideal of another map.
type Implicitize<K> = fn(&Parametrization<K>, &Budget) -> Result<Vec<Polynomial<K>>>;

/// The basis of the ideal of a hypersurface with independent parameters.
pub(super) fn hypersurface<K: CharZero>(
    map: &Parametrization<K>,
    implicitize: Implicitize<K>,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let forms = shrunk(map.homogeneous(budget)?, budget)?;
    let mut contest = Contest { map, forms: &forms, implicitize, planned: None, weighted: None, budget };
    let monomials = FEW_MONOMIALS[usize::from(term_count(&forms) > MANY_TERMS)];
    let few = SearchLimits { terms: monomials.max(forms.len()), ..SearchLimits::NONE };
    let among_few = || {
        if may_have_relation(&forms, few.terms, budget)? { contest.by_linear_algebra(few) } else { Ok(None) }
    };
    if let Some(basis) = Route::new("linear algebra on few monomials", budget).attempt(among_few)? {
        return Ok(basis);
    }

    contest.weighted = Weighted::new(map, budget)?;
    let schedule = if is_sparse(map.functions()) { SPARSE } else { DENSE };
    let mut sits_out = term_count(&forms) <= SMALL_TERMS;
    take_turns(&schedule.map(|(contender, millions)| (contender, millions * 1_000_000)), |contender, work| {
        match contender {
            Contender::LowerDegree if std::mem::take(&mut sits_out) => Ok(Turn::Unfinished),
            _ => contest.turn(contender, work),
        }
    })
}

struct Contest<'a, K: CharZero> {
    map: &'a Parametrization<K>,
    forms: &'a [Polynomial<K>],
    implicitize: Implicitize<K>,
    /// Determinants that wait for a turn as long as they need.
    planned: Option<Determinantal<'a, K>>,
    weighted: Option<Weighted<'a, K>>,
    budget: &'a Budget,
}

impl<K: CharZero> Contest<'_, K> {
    fn turn(&mut self, contender: Contender, work: u64) -> Result<Turn<Vec<Polynomial<K>>>> {
        let Self { map, budget, .. } = *self;
        let route = |name| Route::new(name, budget);
        let capped =
            |odds: u64| self.planned.as_ref().map_or(work, |planned| work.min(planned.work() / odds));
        match contender {
            Contender::LowerDegree => route("search for a lower degree")
                .turn(work, || lowering::proved_factor(map, budget))?
                .and_then(|lowered| {
                    let outer = map.with_functions(lowered.composition.outer)?;
                    route("map of lower degree")
                        .turn(u64::MAX, || (self.implicitize)(&outer, budget).map(Some))
                }),
            Contender::OneWeight => self.weighted.as_mut().map_or(Ok(Turn::Declined), |weighted| {
                route("linear algebra on one weight")
                    .turn(work, || Ok(weighted.equation()?.map(|equation| vec![equation])))
            }),
            Contender::Determinants => self.by_determinants(work),
            Contender::Elimination => route("elimination").turn(capped(ELIMINATION_ODDS), || {
                Elimination::Groebner.implicit_basis(map, budget).map(Some)
            }),
            Contender::LinearAlgebra => route("linear algebra")
                .turn(capped(LINEAR_ALGEBRA_ODDS), || self.by_linear_algebra(SearchLimits::NONE)),
        }
    }

    /// The plan tells what the determinants cost. Once the rivals have had their share of that, in the round
    /// before, they run to their end.
    fn by_determinants(&mut self, work: u64) -> Result<Turn<Vec<Polynomial<K>>>> {
        let Self { map, forms, budget, .. } = *self;
        let plan = match self.planned.take() {
            Some(planned) => Turn::Answered(planned),
            None => Route::new("plan for determinants", budget)
                .turn(work, || Determinantal::new(forms, budget))?,
        };
        plan.and_then(|planned| {
            if planned.work() / ELIMINATION_ODDS > work / GROWTH {
                self.planned = Some(planned);
                return Ok(Turn::Unfinished);
            }
            let basis = || Ok(planned.equation(map.coordinate_ring())?.map(|equation| vec![equation]));
            Route::new("determinants", budget).turn(u64::MAX, basis)
        })
    }

    fn by_linear_algebra(&self, limits: SearchLimits) -> Result<Option<Vec<Polynomial<K>>>> {
        let kernel = Kernel { forms: self.forms, ring: self.map.coordinate_ring(), budget: self.budget };
        Ok(kernel.equation(limits)?.map(|equation| vec![equation]))
    }
}
