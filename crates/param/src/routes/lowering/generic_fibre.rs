//! The reduced basis of the generic fibre, interpolated from fibres through integer points.
//!
//! Its coefficients are functions of the point that generate the field of the coordinates. Nothing
//! here is proved; callers check what they build from it.

use std::iter::repeat_n;

use luroth_arith::internal::{Dependencies, Guarantee, Image, Lanes, Lift, Random, dependencies, seed_of};
use luroth_arith::{Budget, CharZero, ErrorKind, Result};
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, RationalFunction, Ring};

use crate::Parametrization;
use crate::equations::{fibre_equations, solve_off_poles};
use crate::modular::grid::Grid;

/// Points beyond those that determine a function, which confirm it.
const SPARE_POINTS: usize = 4;

/// Monomials in a numerator beyond which exact interpolation is too slow to be of use.
const MOST_MONOMIALS: usize = 120;

/// Special points in a row after which the fibres are taken to have no common shape.
const MOST_REJECTS: usize = 64;

/// The fibres through random integer points, gathered as they are needed.
pub(super) struct Fibres<'a, K: CharZero> {
    map: &'a Parametrization<K>,
    /// The parameters, with the order of the bases.
    ring: Ring<K>,
    poles: Polynomial<K>,
    /// The number of points in a general fibre.
    degree: u64,
    samples: Vec<Sample<K>>,
    random: Random,
    budget: &'a Budget,
}

/// Values of the parameters, and all those that give the same point.
struct Sample<K: CharZero> {
    parameters: Vec<K::Element>,
    fibre: GroebnerBasis<K>,
}

impl<'a, K: CharZero> Fibres<'a, K> {
    pub(super) fn new(
        map: &'a Parametrization<K>,
        degree: u64,
        order: MonomialOrder,
        budget: &'a Budget,
    ) -> Result<Self> {
        let (ring, poles) = (map.parameter_ring().with_order(order)?, map.poles(budget)?);
        Ok(Self { map, ring, poles, degree, samples: Vec::new(), random: Random::new(0), budget })
    }

    /// Gathers `count` fibres of the general shape, and says whether it could.
    fn gather(&mut self, count: usize) -> Result<bool> {
        let leading = |basis: &GroebnerBasis<K>| {
            basis.polynomials().iter().map(|g| g.monomial(0).to_vec()).collect::<Vec<_>>()
        };
        let mut rejects = 0;
        while self.samples.len() < count && rejects < MOST_REJECTS {
            rejects += 1;
            let parameters: Vec<_> = (0..self.map.parameter_count())
                .map(|_| self.map.field().integer(self.random.signed(999)))
                .collect();
            let point = match self.map.evaluate_within(&parameters, self.budget) {
                Err(error) if error.kind() == ErrorKind::DivisionByZero => continue,
                point => point?,
            };
            let options = luroth_groebner::Options::default().budget(self.budget.clone());
            let basis = solve_off_poles(
                &self.ring,
                &fibre_equations(self.map.functions(), &point),
                &self.poles,
                &options,
            )?;
            if basis.dimension() != Some(0) || basis.degree_with(&options)? != self.degree {
                continue;
            }
            if self.samples.first().is_none_or(|first| leading(&first.fibre) == leading(&basis)) {
                self.samples.push(Sample { parameters, fibre: basis });
                rejects = 0;
            } else if self.samples.len() == 1 {
                // Either may be the special one.
                self.samples.clear();
            }
        }
        Ok(self.samples.len() >= count)
    }

    /// The monomials up to this degree, the lower degrees first, unless they are too many.
    fn monomials(&self, degree: u32) -> Result<Option<Vec<Polynomial<K>>>> {
        let ring = self.map.parameter_ring();
        let Some(grid) =
            Grid::new(&vec![degree; ring.variables().len()], degree, MOST_MONOMIALS, self.budget)?
        else {
            return Ok(None);
        };
        let mut exponents: Vec<&[u32]> = grid.points().collect();
        exponents.arrange_by(|a, b| ring.order().compare(a, b));
        exponents
            .into_iter()
            .map(|monomial| ring.polynomial([(monomial, ring.field().one())]))
            .try_vec()
            .map(Some)
    }

    /// The coefficients of each element of the basis; none for an element that has one of too high a degree.
    pub(super) fn coefficients(&mut self) -> Result<Vec<Vec<RationalFunction<K>>>> {
        if !self.gather(SPARE_POINTS)? {
            return Ok(Vec::new());
        }
        let mut elements = Vec::new();
        for index in 0..self.samples[0].fibre.polynomials().len() {
            let monomials =
                self.samples.iter().flat_map(|sample| sample.fibre.polynomials()[index].monomials());
            let mut support = Vec::from_iter(monomials.map(<[u32]>::to_vec));
            support.arrange_by(|a, b| self.ring.order().compare(b, a));
            support.dedup();
            let coefficients = support.iter().map(|monomial| self.coefficient(index, monomial));
            elements.push(coefficients.collect::<Result<Option<_>>>()?.unwrap_or_default());
        }
        Ok(elements)
    }

    fn coefficient(&mut self, index: usize, monomial: &[u32]) -> Result<Option<RationalFunction<K>>> {
        let (ring, budget) = (self.map.parameter_ring(), self.budget);
        let field = ring.field();
        for degree in 0.. {
            let Some(monomials) = self.monomials(degree)? else { break };
            let count = 2 * monomials.len() + SPARE_POINTS;
            if !self.gather(count)? {
                break;
            }
            let value = |sample: &Sample<K>| {
                let element = &sample.fibre.polynomials()[index];
                let term = element.terms().find(|(own, _)| *own == monomial);
                term.and_then(|(_, c)| field.div(c, &element.coefficients()[0]))
                    .unwrap_or_else(|| field.zero())
            };
            let values: Vec<K::Element> = self.samples[..count].iter().map(value).collect();
            let column = |m: &Polynomial<K>| {
                let factors = || {
                    m.monomial(0).iter().enumerate().flat_map(|(i, &exponent)| repeat_n(i, exponent as usize))
                };
                let at = |sample: &Sample<K>| {
                    factors().fold(field.one(), |product, i| field.mul(&product, &sample.parameters[i]))
                };
                self.samples[..count].iter().map(at).collect::<Vec<_>>()
            };
            budget.spend((16 * count).saturating_mul(monomials.len()).saturating_mul(degree as usize))?;
            let plain: Vec<_> = monomials.iter().map(column).collect();
            let weighted =
                plain.iter().map(|column| column.iter().zip(&values).map(|(a, b)| field.mul(a, b)).collect());
            let columns: Vec<Vec<K::Element>> = plain.iter().cloned().chain(weighted).collect();
            if let Some(relation) = kernel(field, &columns, budget)?.first() {
                let (top, bottom) = relation.split_at(monomials.len());
                return RationalFunction::new(
                    -&combination(ring, &monomials, top),
                    combination(ring, &monomials, bottom),
                    budget,
                )
                .map(Some);
            }
        }
        Ok(None)
    }

    /// Fractions over `denominator` that span those with a numerator of at most this degree that are
    /// constant on every fibre.
    pub(super) fn invariants(
        &mut self,
        denominator: &Polynomial<K>,
        degree: u32,
    ) -> Result<Vec<RationalFunction<K>>> {
        let (ring, budget) = (self.map.parameter_ring(), self.budget);
        let Some(monomials) = self.monomials(degree)? else { return Ok(Vec::new()) };
        let (field, count) = (ring.field(), monomials.len() + SPARE_POINTS);
        if !self.gather(count)? {
            return Ok(Vec::new());
        }
        let mut columns = vec![Vec::new(); monomials.len()];
        for Sample { parameters: point, fibre: basis } in &self.samples[..count] {
            let reduced = |f: &Polynomial<K>| basis.normal_form(&f.to_ring(basis.ring())?, budget);
            let (bottom, bottom_value) = (reduced(denominator)?, denominator.evaluate(point, budget)?);
            let defect = |m: &Polynomial<K>| {
                Ok(reduced(m)?.scaled(&bottom_value).minus(&bottom.scaled(&m.evaluate(point, budget)?)))
            };
            let defects = monomials.iter().map(defect).try_vec()?;
            let mut standard: Vec<&[u32]> = defects.iter().flat_map(Polynomial::monomials).collect();
            standard.sort_unstable();
            standard.dedup();
            for (column, defect) in columns.iter_mut().zip(&defects) {
                let start = column.len();
                column.resize(start + standard.len(), field.zero());
                for (monomial, c) in defect.terms() {
                    column[start + standard.partition_point(|&other| other < monomial)] = c.clone();
                }
            }
        }
        let fraction = |relation: &Vec<K::Element>| {
            RationalFunction::new(combination(ring, &monomials, relation), denominator.clone(), budget)
        };
        kernel(field, &columns, budget)?.iter().map(fraction).collect()
    }
}

fn combination<K: CharZero>(
    ring: &Ring<K>,
    monomials: &[Polynomial<K>],
    weights: &[K::Element],
) -> Polynomial<K> {
    monomials
        .iter()
        .zip(weights)
        .fold(ring.zero(), |sum, (monomial, weight)| sum.plus(monomial.scaled(weight)))
}

/// For each column that depends on earlier ones, the combination of all columns that shows it.
fn kernel<K: CharZero>(
    field: &K,
    columns: &[Vec<K::Element>],
    budget: &Budget,
) -> Result<Vec<Vec<K::Element>>> {
    let lift = Lift::new(field, seed_of(columns), budget)?;
    let image = |lanes: &Lanes| {
        let reduced = columns.iter().map(|column| lanes.reduce_all(field, column));
        let Dependencies { independent, relations } = dependencies(lanes, reduced, budget)?;
        Ok(Some(Image { shape: independent, lists: relations }))
    };
    lift.run(Guarantee::Probable, image, |found| {
        Ok(Some(found.lists.into_iter().map(|list| list.numerators).collect()))
    })
}
