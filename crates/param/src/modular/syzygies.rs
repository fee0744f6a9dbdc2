//! The syzygies among products of a map's forms with monomials in the parameters, modulo primes.
//!
//! Some monomials, the generators, span a module over the polynomials in the homogeneous coordinates.
//! Its syzygies of degree 1 and 2 are the moving planes and quadrics that follow the map, and if the
//! only generator is 1 they are the implicit ideal. They are found level by level as Buchberger and
//! Möller do: terms are visited in rising order, and one that depends on those before it leads a syzygy.

use luroth_arith::internal::{ECHELON_BLOCK, Echelon, Lanes, Packed, Reservation};
use luroth_arith::{Arithmetic, Budget, Result};
use luroth_poly::internal::methods::*;
use smallvec::{SmallVec, smallvec};

use super::sampling::monomial_at;
use super::supports::Level;

/// A syzygy, by its level and its index there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SyzygyIndex {
    pub(crate) level: usize,
    pub(crate) index: usize,
}

/// A monomial in the homogeneous coordinates, times a generator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub(crate) exponents: SmallVec<[u32; 6]>,
    pub(crate) generator: usize,
}

/// `leading = Σ coefficients[i] · standard[i]`, with the standard terms of its level.
pub(crate) struct Syzygy {
    pub(crate) leading: Term,
    pub(crate) coefficients: Vec<Packed>,
}

/// A term of the next level: a standard term of the last one, times a coordinate.
pub(crate) struct Candidate {
    term: Term,
    /// The index of the standard term.
    parent: usize,
    coordinate: usize,
}

/// The module at one level.
pub(crate) struct Layer {
    /// A basis of the module at this level.
    pub(crate) standard: Vec<Term>,
    pub(crate) syzygies: Vec<Syzygy>,
}

/// The span of the generators over the polynomials in the homogeneous coordinates, up to some level.
pub(crate) struct GradedModule<'a> {
    pub(crate) lanes: &'a Lanes,
    budget: &'a Budget,
    pub(crate) forms: Vec<Vec<Packed>>,
    /// The level of each generator.
    pub(crate) generators: Vec<usize>,
    pub(crate) layers: Vec<Layer>,
    /// The polynomial in the parameters of each standard term of the last layer.
    pub(crate) values: Vec<Vec<Packed>>,
    memory: Reservation,
}

impl Term {
    fn divides(&self, other: &Self) -> bool {
        self.generator == other.generator && self.exponents.iter().zip(&other.exponents).all(|(a, b)| a <= b)
    }
}

impl<'a> GradedModule<'a> {
    /// The module up to the last of `levels`.
    pub(crate) fn new(
        lanes: &'a Lanes,
        forms: Vec<Vec<Packed>>,
        levels: &[Level],
        budget: &'a Budget,
    ) -> Result<Self> {
        let memory = budget.reserve::<u8>(0)?;
        let mut module = Self {
            lanes,
            budget,
            forms,
            generators: Vec::new(),
            layers: Vec::new(),
            values: Vec::new(),
            memory,
        };
        module.finish(levels, 0)?;
        Ok(module)
    }

    /// Makes polynomials in the parameters the generators of a module that has no level yet.
    pub(crate) fn seed(&mut self, generators: Vec<Vec<Packed>>) {
        let unit = |generator| Term { exponents: smallvec![0; self.forms.len()], generator };
        self.layers.push(Layer { standard: (0..generators.len()).map(unit).collect(), syzygies: Vec::new() });
        self.generators = vec![0; generators.len()];
        self.values = generators;
    }

    /// Each syzygy with its index, the lowest first.
    pub(crate) fn syzygies(&self) -> impl Iterator<Item = (SyzygyIndex, &Syzygy)> {
        let layers = self.layers.iter().enumerate();
        layers.flat_map(|(level, layer)| {
            layer
                .syzygies
                .iter()
                .enumerate()
                .map(move |(index, syzygy)| (SyzygyIndex { level, index }, syzygy))
        })
    }

    /// For each syzygy, the coefficient of each generator at a point in homogeneous coordinates.
    pub(crate) fn rows_at<'s>(
        &'s self,
        point: &'s [Packed],
    ) -> impl Iterator<Item = (SyzygyIndex, Vec<Packed>)> + 's {
        let lanes = self.lanes;
        self.layers.iter().enumerate().filter(|(_, layer)| !layer.syzygies.is_empty()).flat_map(
            move |(level, layer)| {
                let values: Vec<Packed> =
                    layer.standard.iter().map(|term| monomial_at(lanes, &term.exponents, point)).collect();
                let generators: Vec<u32> = layer.standard.iter().map(|term| term.generator as u32).collect();
                layer.syzygies.iter().enumerate().map(move |(index, Syzygy { leading, coefficients })| {
                    let (mut row, mut terms) =
                        (vec![Packed::ZERO; self.generators.len()], coefficients.clone());
                    row[leading.generator] = lanes.neg(&monomial_at(lanes, &leading.exponents, point));
                    lanes.multiply_each(&mut terms, &values);
                    lanes.add_scaled_at(&mut row, &generators[..terms.len()], &Packed::ONE, &terms);
                    (SyzygyIndex { level, index }, row)
                })
            },
        )
    }

    pub(crate) fn leading_terms(&self) -> impl Iterator<Item = &Term> + Clone {
        self.layers.iter().flat_map(|layer| &layer.syzygies).map(|syzygy| &syzygy.leading)
    }

    /// The products of `term` with one of the first `count` coordinates that no leading term divides.
    /// Raising none behind the first that occurs makes each product come from one term only.
    pub(crate) fn free_multiples(&self, term: &Term, count: usize) -> impl Iterator<Item = (Term, usize)> {
        let first = term.exponents.iter().position(|&e| e > 0).unwrap_or(count - 1);
        (0..=first).filter_map(move |coordinate| {
            let mut product = term.clone();
            product.exponents[coordinate] += 1;
            (!self.leading_terms().any(|leading| leading.divides(&product))).then_some((product, coordinate))
        })
    }

    /// The terms of the next level that no leading term divides, in rising grevlex order.
    pub(crate) fn candidates(&self) -> Result<Vec<Candidate>> {
        let (mut candidates, mut memory, width) =
            (Vec::new(), self.budget.reserve::<u8>(0)?, self.forms.len());
        let leading = self.leading_terms().count();
        for (parent, term) in self.layers.last().iter().flat_map(|layer| &layer.standard).enumerate() {
            for (product, coordinate) in self.free_multiples(term, width) {
                memory.grow::<u32>(width + 16)?;
                candidates.push(Candidate { term: product, parent, coordinate });
            }
            self.budget.spend(width * (width + leading))?;
        }
        candidates.sort_by(|Candidate { term: a, .. }, Candidate { term: b, .. }| {
            b.exponents.iter().rev().cmp(a.exponents.iter().rev()).then(a.generator.cmp(&b.generator))
        });
        Ok(candidates)
    }

    /// The number of levels before the first syzygy.
    pub(crate) fn free_levels(&self) -> usize {
        self.layers.iter().take_while(|layer| layer.syzygies.is_empty()).count()
    }

    /// Adds the rest of all `levels`, where other primes had so many [`free_levels`](Self::free_levels). No syzygy is sought in
    /// those, and the values of the very last level are not kept.
    pub(crate) fn finish(&mut self, levels: &[Level], free_levels: usize) -> Result<()> {
        for (index, level) in levels.iter().enumerate().skip(self.layers.len()) {
            if index < free_levels && !level.has_generators {
                self.add_free_level(level)?;
            } else {
                self.add_level(level, index + 1 < levels.len())?;
            }
        }
        Ok(())
    }

    pub(crate) fn advance(&mut self, level: &Level) -> Result<()> {
        self.add_level(level, true)
    }

    fn add_free_level(&mut self, level: &Level) -> Result<()> {
        let candidates = self.candidates()?;
        self.memory.grow::<Packed>(candidates.len().saturating_mul(level.len() + 1))?;
        self.values = candidates.iter().map(|candidate| self.value_of(candidate, level)).try_vec()?;
        let standard = candidates.into_iter().map(|candidate| candidate.term).collect();
        self.layers.push(Layer { standard, syzygies: Vec::new() });
        Ok(())
    }

    fn add_level(&mut self, level: &Level, keep_values: bool) -> Result<()> {
        let (lanes, candidates) = (self.lanes, self.candidates()?);
        self.memory.grow::<u32>(candidates.len().saturating_mul(self.forms.len()))?;
        self.memory.grow::<Packed>(
            level.len() * (candidates.len() + if level.has_generators { level.len() } else { 0 }),
        )?;
        let (mut span, mut values) = (Echelon::new(lanes, self.budget)?, Vec::new());
        let mut layer = Layer { standard: Vec::new(), syzygies: Vec::new() };
        for block in candidates.chunks(ECHELON_BLOCK) {
            let vectors = block.iter().map(|candidate| self.value_of(candidate, level)).try_vec()?;
            let mut kept = if keep_values { vectors.clone() } else { Vec::new() }.into_iter();
            for (Candidate { term, .. }, outcome) in block.iter().zip(span.insert_or_express_all(vectors)?) {
                let value = kept.next();
                match outcome {
                    Some(coefficients) => layer.syzygies.push(Syzygy { leading: term.clone(), coefficients }),
                    None => {
                        layer.standard.push(term.clone());
                        values.extend(value);
                    }
                }
            }
        }
        if level.has_generators {
            let mut is_spanned = vec![false; level.len()];
            span.pivots().for_each(|position| is_spanned[position] = true);
            for position in (0..level.len()).filter(|&position| !is_spanned[position]) {
                let generator = self.generators.len();
                layer.standard.push(Term { exponents: smallvec![0; self.forms.len()], generator });
                self.generators.push(self.layers.len());
                values.push(
                    (0..=position).map(|i| if i == position { Packed::ONE } else { Packed::ZERO }).collect(),
                );
            }
        }
        debug_assert!(!keep_values || values.len() == layer.standard.len());
        self.layers.push(layer);
        self.values = values;
        Ok(())
    }

    /// A candidate as a polynomial in the parameters, on the monomials of its level.
    fn value_of(&self, candidate: &Candidate, level: &Level) -> Result<Vec<Packed>> {
        let (lanes, parent) = (self.lanes, &self.values[candidate.parent]);
        let start = parent.iter().position(|c| !lanes.is_zero(c)).unwrap_or(0);
        let mut value = vec![Packed::ZERO; level.len()];
        let form = level.products.iter().zip(&self.forms[candidate.coordinate]);
        for (products, factor) in form.filter(|(_, factor)| !lanes.is_zero(factor)) {
            self.budget.spend(8 * parent.len())?;
            lanes.add_scaled_at(&mut value, &products[start..parent.len()], factor, &parent[start..]);
        }
        value.truncate(value.iter().rposition(|c| !lanes.is_zero(c)).map_or(0, |last| last + 1));
        Ok(value)
    }
}
