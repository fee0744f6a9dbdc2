//! Prime ideals, held as towers in whichever order of the variables was cheapest.
#![allow(clippy::missing_errors_doc, reason = "all fail alike: by the budget, or by a degree past 32 bits")]

use std::sync::{Arc, OnceLock};

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_groebner::internal::from_reduced;
use luroth_groebner::{GroebnerBasis, Options};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::elimination::{self, Ranking};
use crate::rank::class;
use crate::shape::Shape;
use crate::tower::{Link, Tower};

/// A prime ideal, and its irreducible variety. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Prime<K: CharZero>(Arc<Parts<K>>);

#[derive(Debug)]
struct Parts<K: CharZero> {
    tower: Tower<K>,
    /// None, or the equations of which it is a component. They are often smaller than the links.
    members: Arc<[Polynomial<K>]>,
    basis: OnceLock<GroebnerBasis<K>>,
}

impl<K: CharZero> Prime<K> {
    /// The ideal of links, the lowest first, that are known to be an irreducible triangular set.
    pub fn from_links(ring: &Ring<K>, links: Vec<Link<K>>) -> Self {
        Self::new(Tower::new(ring, links), Arc::new([]))
    }

    /// The ideal of an irreducible tower, whose basis may be known.
    pub(crate) fn of_tower(tower: Tower<K>, basis: Option<GroebnerBasis<K>>) -> Self {
        Self(Arc::new(Parts {
            tower,
            members: Arc::new([]),
            basis: basis.map_or_else(OnceLock::new, OnceLock::from),
        }))
    }

    fn new(tower: Tower<K>, members: Arc<[Polynomial<K>]>) -> Self {
        Self(Arc::new(Parts { tower, members, basis: OnceLock::new() }))
    }

    pub(crate) fn tower(&self) -> &Tower<K> {
        &self.0.tower
    }

    pub(crate) fn codimension(&self) -> usize {
        self.tower().links().len()
    }

    /// The dimension of its variety.
    pub fn dimension(&self) -> usize {
        self.tower().ring.variables().len() - self.codimension()
    }

    pub(crate) fn contains(&self, f: &Polynomial<K>, budget: &Budget) -> Result<bool> {
        self.tower().contains(f, budget)
    }

    /// Whether its generic point satisfies these equations and inequations.
    pub(crate) fn satisfies(
        &self,
        equations: &[Polynomial<K>],
        inequations: &[Polynomial<K>],
        budget: &Budget,
    ) -> Result<bool> {
        // The witness refutes most systems before anything is divided.
        for f in equations {
            if !self.tower().may_contain(f, budget)? {
                return Ok(false);
            }
        }
        if self.tower().contains_any(inequations, budget)? {
            return Ok(false);
        }
        equations.iter().try_fold(true, |holds, f| Ok(holds && self.contains(f, budget)?))
    }

    /// Whether its variety is part of that of `other`.
    pub(crate) fn lies_in(&self, other: &Self, budget: &Budget) -> Result<bool> {
        let links = other.tower().links();
        let polynomials: Vec<_> = links.iter().map(|link| (*link.polynomial).clone()).collect();
        if self.codimension() < other.codimension() || !self.satisfies(&polynomials, &[], budget)? {
            return Ok(false);
        }
        // Where an initial vanishes, the links can have zeros outside their variety. The basis has none.
        Ok(self.satisfies(&[], &links.iter().map(Link::initial).collect::<Vec<_>>(), budget)?
            || self.satisfies(other.basis(budget)?.polynomials(), &[], budget)?)
    }

    /// Whether its variety is part of that of one of `others`.
    pub(crate) fn lies_in_any(&self, others: &[Self], budget: &Budget) -> Result<bool> {
        for other in others {
            if self.lies_in(other, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The proved, reduced Gröbner basis: the links, saturated by their initials.
    pub fn basis(&self, budget: &Budget) -> Result<&GroebnerBasis<K>> {
        if let Some(basis) = self.0.basis.get() {
            return Ok(basis);
        }
        let (ring, links) = (&self.tower().ring, self.tower().links());
        if let Some(lex) = self.as_lex_basis()? {
            let basis = converted(&lex, ring, budget)?;
            return Ok(self.0.basis.get_or_init(|| basis));
        }
        let primitive = |link: &Link<K>| link.polynomial.primitive_in(link.variable, budget);
        let mut generators = links.iter().map(primitive).try_vec()?;
        // The first link is irreducible, so its initial divides no zero.
        let (initials, options) =
            (distinct_factors(links.iter().skip(1).map(Link::initial), budget)?, proving(budget));
        let basis = match initials.split_last() {
            None if links.len() <= 1 => from_reduced(ring, generators, true),
            None if self.dimension() > 0 => GroebnerBasis::new_with(ring, &generators, &options)?,
            None => GroebnerBasis::new_with(ring, &[&generators, &self.0.members[..]].concat(), &options)?,
            Some((largest, rest)) => {
                generators.extend_from_slice(&self.0.members);
                let first = saturation(&generators, largest, &options)?;
                rest.iter().rev().try_fold(first, |basis, initial| basis.saturate(initial, &options))?
            }
        };
        Ok(self.0.basis.get_or_init(|| basis))
    }

    /// The links of finitely many points, if they are a reduced lex basis.
    fn as_lex_basis(&self) -> Result<Option<GroebnerBasis<K>>> {
        let links = self.tower().links();
        let is_standard = |(height, link): (usize, &Link<K>)| {
            link.variable + height + 1 == links.len()
                && link.initial().is_constant()
                && links[..height]
                    .iter()
                    .all(|below| link.polynomial.degree_in(below.variable) < below.degree())
        };
        if self.dimension() > 0 || !links.iter().enumerate().all(is_standard) {
            return Ok(None);
        }
        let ring = self.tower().ring.with_order(MonomialOrder::Lex)?;
        let polynomials = links.iter().map(|link| Ok(link.polynomial.to_ring(&ring)?.normalized()));
        Ok(Some(from_reduced(&ring, polynomials.try_vec()?, true)))
    }

    fn triangular(&self, ranking: Ranking<'_>, budget: &Budget) -> Result<Vec<Link<K>>> {
        elimination::triangular(self.tower(), &self.0.members, ranking, budget)
    }

    /// The tower that goes on from `base` with the factor of each of `links` that is in this ideal.
    fn tower_of(&self, base: Vec<Link<K>>, links: &[Link<K>], budget: &Budget) -> Result<Tower<K>> {
        let mut tower = Tower::new(&self.tower().ring, base);
        for link in links {
            let factors = tower.extensions(link, budget)?;
            let index = match factors.len() {
                1 => 0,
                _ => self.tower().vanishing_factor(factors.iter().map(|link| &*link.polynomial), budget)?,
            };
            tower = tower.with(factors[index].clone());
        }
        Ok(tower)
    }

    /// The standard chain in the ring's order of the variables.
    pub(crate) fn standard_tower(&self, budget: &Budget) -> Result<Tower<K>> {
        let mut links = self.tower().links().to_vec();
        if links.iter().all(|link| class(&link.polynomial) == Some(link.variable)) {
            links.arrange_by_key(|link| std::cmp::Reverse(link.variable));
        } else {
            links = self
                .tower_of(Vec::new(), &self.triangular(Ranking::Given, budget)?, budget)?
                .links()
                .to_vec();
        }
        let mut tower = Tower::new(&self.tower().ring, Vec::new());
        for Link { variable, polynomial } in links {
            tower = tower.with(Link::new(variable, tower.standard((*polynomial).clone(), variable, budget)?));
        }
        Ok(tower)
    }

    /// The ideal's part in `target`, the ring of all variables but `variables`. With it come the links
    /// that a triangular set has for those variables, which need not be irreducible.
    pub fn eliminate(
        &self,
        variables: &[usize],
        target: &Ring<K>,
        budget: &Budget,
    ) -> Result<(Self, Vec<Link<K>>)> {
        let links = self.triangular(Ranking::Above(variables), budget)?;
        let (upper, lower): (Vec<_>, Vec<_>) =
            links.into_iter().partition(|link| variables.contains(&link.variable));
        let moved = |link: &Link<K>| {
            let index = (0..link.variable).filter(|earlier| !variables.contains(earlier)).count();
            Ok(Link::new(index, link.polynomial.to_ring(target)?))
        };
        let links = self.tower_of(Vec::new(), &lower, budget)?.links().iter().map(moved).try_vec()?;
        Ok((Self::from_links(target, links), upper))
    }

    /// The `upper` links from [`eliminate`](Self::eliminate), made irreducible over the ideal `lower` that
    /// came with them, whose variables are `kept`.
    pub fn irreducible_above(
        &self,
        upper: &[Link<K>],
        lower: &Self,
        kept: &[usize],
        budget: &Budget,
    ) -> Result<Vec<Link<K>>> {
        let ring = &self.tower().ring;
        let moved = |link: &Link<K>| Ok(Link::new(kept[link.variable], link.polynomial.to_ring(ring)?));
        let base = lower.tower().links().iter().map(moved).try_vec()?;
        Ok(self.tower_of(base, upper, budget)?.links()[lower.codimension()..].to_vec())
    }

    /// The components of its variety's part in Zero(`equations` / `inequations`), in a ring that may
    /// have more variables.
    pub(crate) fn section(
        &self,
        ring: &Ring<K>,
        equations: &[Polynomial<K>],
        inequations: &[Polynomial<K>],
        budget: &Budget,
    ) -> Result<Vec<Self>> {
        let own = self.basis(budget)?.polynomials().iter().map(|f| f.to_ring(ring));
        let all = own.chain(equations.iter().cloned().map(Ok)).try_vec()?;
        components(ring, &all, inequations, self.codimension() + equations.len(), budget)
    }
}

pub(crate) fn proving(budget: &Budget) -> Options {
    Options::default().budget(budget.clone()).prove(true)
}

/// The proved basis in `ring` of the maximal ideal with this lex basis. Members that leave as many standard monomials as it has
/// points are one.
fn converted<K: CharZero>(
    lex: &GroebnerBasis<K>,
    ring: &Ring<K>,
    budget: &Budget,
) -> Result<GroebnerBasis<K>> {
    let likely = lex.to_order(ring.order().clone(), &Options::default().budget(budget.clone()))?;
    if likely.is_proved() {
        return Ok(likely);
    } else if let Some(shape) = Shape::new(lex, budget)?.filter(|_| likely.dimension() == Some(0))
        && shape.solves(likely.degree_with(&proving(budget))?, likely.polynomials(), budget)?
    {
        return Ok(from_reduced(ring, likely.polynomials().to_vec(), true));
    }
    lex.to_order(ring.order().clone(), &proving(budget))
}

/// The irreducible factors of the nonzero polynomials `all`, each once and the simplest first.
pub(crate) fn distinct_factors<K: CharZero>(
    all: impl IntoIterator<Item = Polynomial<K>>,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let mut factors = Vec::new();
    for f in all {
        if f.is_zero() {
            return Err(Error::new(
                ErrorKind::Internal,
                "an initial or an inequation vanishes on a whole variety",
            ));
        }
        factors.extend(f.factor(budget)?.into_distinct());
    }
    factors.arrange_by(Polynomial::canonical_cmp);
    factors.dedup();
    Ok(factors)
}

/// The basis of what the powers of `f` multiply into the ideal of `generators`, whose own basis can be
/// far larger.
fn saturation<K: CharZero>(
    generators: &[Polynomial<K>],
    f: &Polynomial<K>,
    options: &Options,
) -> Result<GroebnerBasis<K>> {
    let ring = f.ring();
    let names = std::iter::once(ring.fresh_name("w", &[])).chain(ring.variables().iter().cloned());
    let wide = ring.with_variables(names)?;
    let mut all = generators.iter().map(|g| g.to_ring(&wide)).try_vec()?;
    all.push(f.to_ring(&wide)?.shifted(0, 1)?.minus(&wide.one()));
    let basis = GroebnerBasis::eliminating(&wide, &all, &[0], options)?;
    if basis.ring() == ring { Ok(basis) } else { basis.to_order(ring.order().clone(), options) }
}

/// The components of the closure of Zero(`equations` / `inequations`), by falling dimension. None may
/// have a codimension above `max_codimension`.
pub(crate) fn components<K: CharZero>(
    ring: &Ring<K>,
    equations: &[Polynomial<K>],
    inequations: &[Polynomial<K>],
    max_codimension: usize,
    budget: &Budget,
) -> Result<Vec<Prime<K>>> {
    let towers = elimination::towers(ring, equations, inequations, max_codimension, budget)?;
    let members = Arc::<[_]>::from(equations);
    irredundant(towers.into_iter().map(|tower| Prime::new(tower, members.clone())).collect(), budget)
}

/// Those of some distinct varieties that lie in no other, by falling dimension.
fn irredundant<K: CharZero>(mut candidates: Vec<Prime<K>>, budget: &Budget) -> Result<Vec<Prime<K>>> {
    candidates.arrange_by_key(Prime::codimension);
    let mut primes = Vec::<Prime<K>>::new();
    for prime in candidates {
        let larger = primes.partition_point(|other| other.codimension() < prime.codimension());
        if !prime.lies_in_any(&primes[..larger], budget)? {
            primes.push(prime);
        }
    }
    Ok(primes)
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rationals;

    use super::*;
    use crate::testing::{parse, ring};

    fn prime(links: &[&str]) -> Prime<Rationals> {
        let link = |text: &&str| Link::new(class(&parse(text)).unwrap(), parse(text));
        Prime::from_links(&ring(), links.iter().map(link).collect())
    }

    /// The curve (t, t², t³). Both links also vanish on the line x = y = 0.
    fn twisted_cubic() -> Prime<Rationals> {
        prime(&["y - x^2", "x*z - y^2"])
    }

    #[test]
    fn a_zero_of_the_links_need_not_lie_on_the_variety() {
        let lies_on_it = |links: &[&str]| prime(links).lies_in(&twisted_cubic(), &Budget::default()).unwrap();
        assert!(lies_on_it(&["x - 2", "y - 4", "z - 8"]) && lies_on_it(&["x", "y", "z"]));
        assert!(!lies_on_it(&["x - 2", "y - 4", "z - 9"]) && !lies_on_it(&["y - x^2"]));
        assert!(!lies_on_it(&["x", "y", "z - 1"]) && !lies_on_it(&["x", "y"]));
    }

    #[test]
    fn only_varieties_inside_others_are_dropped() {
        let candidates = vec![prime(&["x", "y", "z"]), prime(&["x", "y", "z - 1"]), twisted_cubic()];
        let kept = irredundant(candidates, &Budget::default()).unwrap();
        let tops = kept.iter().map(|prime| prime.tower().links().last().unwrap().initial());
        assert_eq!(Vec::from_iter(tops), ["x", "1"].map(parse));
        assert_eq!(kept[1].contains(&parse("z - 1"), &Budget::default()), Ok(true));
    }

    #[test]
    fn the_basis_is_saturated_and_proved() {
        let (cubic, budget) = (twisted_cubic(), Budget::default());
        let basis = cubic.basis(&budget).unwrap();
        assert!(basis.contains(&parse("z - x^3"), &budget).unwrap());
        // This one is too large to be proved unasked.
        let curve = prime(&["y^3 - x^4 - x*y - 1", "(x^2 + y + 1)*z^2 - x*y^2 - z - 3"]);
        assert!(curve.basis(&budget).unwrap().is_proved());
    }

    #[test]
    fn a_generic_point_is_not_judged_by_its_witness() {
        let budget = Budget::default();
        // No witness is looked for at this degree, so every test falls to division.
        let curve = prime(&["y^300 - x"]);
        let (member, other) = ([parse("y^600 - x^2")], [parse("y^600 - x")]);
        assert_eq!(curve.satisfies(&member, &other, &budget), Ok(true));
        assert_eq!(curve.satisfies(&other, &[], &budget), Ok(false));
        assert_eq!(curve.satisfies(&[], &member, &budget), Ok(false));
    }
}
