//! Zippel's sparse interpolation of a gcd over a finite field, one variable at a time.

use luroth_arith::internal::Random;
use luroth_arith::{Arithmetic, Budget, Result};

use super::proof::image_gcd;
use crate::internal::methods::*;
use crate::interpolation::{Lagrange, Sparse, monomial_at};
use crate::reduced::Reduced;

/// A value for each term of each of the three inputs.
type TermValues<A> = [Vec<<A as Arithmetic>::Element>; 3];

/// The coefficient of one power of the main variable, at one sample after the other.
type Sequence<A> = Vec<<A as Arithmetic>::Element>;

/// The gcd of `f` and `g` as polynomials in `main`, scaled to the leading coefficient `leading`, for the
/// `inputs` `[f, g, leading]`. It has the degree in `main` of a gcd of their images, and the degrees `bounds`
/// at most in the others. Bad points give `None`, or rarely a wrong result.
pub(super) fn interpolate_gcd<A: Arithmetic>(
    field: &A,
    inputs: &[Reduced<'_, A>; 3],
    main: usize,
    bounds: &[u32],
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<Sparse<A>>> {
    let anchor = bounds.iter().map(|_| field.random(random)).collect();
    let mut zippel = Zippel { field, inputs, main, anchor, finished: Vec::new(), budget };
    let at_anchor = zippel.unfinished().map(|v| (v, &zippel.anchor[v]));
    let Some(image) = zippel.gcd_of_images(&zippel.terms_at(at_anchor)?)? else { return Ok(None) };
    let image_length = image.len();
    let nonzero_terms = image.into_iter().enumerate().filter(|(_, c)| !field.is_zero(c));
    let mut known = Sparse::<A>::univariate(bounds.len(), main, nonzero_terms);

    for variable in (0..bounds.len()).filter(|&variable| variable != main && bounds[variable] > 0) {
        let (skeleton, node_count) = (known.skeleton(main), bounds[variable] as usize + 1);
        let sample_values = 2 * image_length * skeleton.len();
        let _memory = budget.reserve::<A::Element>(node_count.saturating_mul(node_count + sample_values))?;
        let base = bounds.iter().map(|_| field.random(random)).collect();
        let nodes = (0..node_count).map(|_| field.random(random)).collect();
        let stage = Stage { variable, skeleton, base, nodes, image_length };
        let Some(sequences) = zippel.sample(&stage)? else { return Ok(None) };
        let Some(extended) = zippel.interpolate(&stage, &sequences)? else { return Ok(None) };
        known = extended;
        zippel.finished.push(variable);
    }
    let keeps_degree = known.monomials.iter().any(|monomial| monomial[main] as usize + 1 == image_length);
    Ok(keeps_degree.then_some(known))
}

struct Zippel<'a, A: Arithmetic> {
    field: &'a A,
    inputs: &'a [Reduced<'a, A>; 3],
    main: usize,
    /// The values of the variables until their turn comes.
    anchor: Vec<A::Element>,
    /// The variables beside `main` in which the gcd is known.
    finished: Vec<usize>,
    budget: &'a Budget,
}

/// The points at which the gcd is sampled to find it in one more variable.
struct Stage<A: Arithmetic> {
    variable: usize,
    /// The monomials in the finished variables. Each node takes a sample for each.
    skeleton: Vec<Vec<u32>>,
    /// The finished variables run through the powers of this point.
    base: Vec<A::Element>,
    /// The values of `variable`.
    nodes: Vec<A::Element>,
    /// The number of coefficients that the gcd has in the main variable.
    image_length: usize,
}

impl<A: Arithmetic> Zippel<'_, A> {
    fn unfinished(&self) -> impl Iterator<Item = usize> {
        (0..self.anchor.len()).filter(|v| *v != self.main && !self.finished.contains(v))
    }

    /// A sequence for each node and each power of the main variable, unless a sample has another degree.
    fn sample(&self, stage: &Stage<A>) -> Result<Option<Vec<Sequence<A>>>> {
        let ones = self.inputs.each_ref().map(|input| vec![self.field.one(); input.monomials.len()]);
        let ratios = self.times_monomials(ones, self.finished.iter().map(|&v| (v, &stage.base[v])))?;
        let mut sequences = vec![Vec::new(); stage.nodes.len() * stage.image_length];
        for (node, sequences) in stage.nodes.iter().zip(sequences.chunks_mut(stage.image_length)) {
            let value = |v| (v, if v == stage.variable { node } else { &self.anchor[v] });
            let mut terms = self.terms_at(self.unfinished().map(value))?;
            for _ in &stage.skeleton {
                let with_ratios = terms.iter_mut().flatten().zip(ratios.iter().flatten());
                with_ratios.for_each(|(term, ratio)| *term = self.field.mul(term, ratio));
                let image = self.gcd_of_images(&terms)?.filter(|image| image.len() == stage.image_length);
                let Some(image) = image else { return Ok(None) };
                sequences.iter_mut().zip(image).for_each(|(sequence, value)| sequence.push(value));
            }
        }
        Ok(Some(sequences))
    }

    /// Solves for each monomial of the skeleton at each node, and then interpolates through the nodes.
    fn interpolate(&self, stage: &Stage<A>, sequences: &[Sequence<A>]) -> Result<Option<Sparse<A>>> {
        let (field, budget, Stage { skeleton, nodes, .. }) = (self.field, self.budget, stage);
        let ratios: Vec<_> =
            skeleton.iter().map(|m| monomial_at(field, m, &self.finished, &stage.base)).collect();
        let (Some(by_monomial), Some(by_node)) =
            (Lagrange::new(field, &ratios, budget)?, Lagrange::new(field, nodes, budget)?)
        else {
            return Ok(None);
        };
        let node_bases = (0..nodes.len()).map(|j| by_node.basis(j)).try_vec()?;
        let mut gcd = Sparse::new();
        for (index, monomial) in skeleton.iter().enumerate() {
            let Some(weights) = by_monomial.sample_weights(index)? else { return Ok(None) };
            for power in 0..stage.image_length {
                budget.spend(nodes.len().saturating_mul(nodes.len() + weights.len()))?;
                let mut dense = vec![field.zero(); nodes.len()];
                for (basis, at_node) in node_bases.iter().zip(sequences.chunks(stage.image_length)) {
                    field.add_scaled(&mut dense, &field.dot(&weights, &at_node[power]), basis);
                }
                for (exponent, c) in dense.into_iter().enumerate().filter(|(_, c)| !field.is_zero(c)) {
                    let mut monomial = monomial.clone();
                    (monomial[self.main], monomial[stage.variable]) = (power as u32, exponent as u32);
                    gcd.push(monomial, c);
                }
            }
        }
        Ok(Some(gcd))
    }

    /// The value of each term where these variables have these values, and the others are 1.
    fn terms_at<'v>(&self, values: impl Iterator<Item = (usize, &'v A::Element)>) -> Result<TermValues<A>> {
        self.times_monomials(self.inputs.each_ref().map(|input| input.coefficients.clone()), values)
    }

    fn times_monomials<'v>(
        &self,
        mut all: TermValues<A>,
        values: impl Iterator<Item = (usize, &'v A::Element)>,
    ) -> Result<TermValues<A>> {
        for (variable, value) in values {
            for (input, terms) in self.inputs.iter().zip(&mut all) {
                self.budget.spend(8 * terms.len())?;
                input.apply(self.field, terms, variable, value);
            }
        }
        Ok(all)
    }

    /// The gcd in the main variable, with the leading coefficient that the third input has there.
    fn gcd_of_images(&self, terms: &TermValues<A>) -> Result<Option<Vec<A::Element>>> {
        self.budget.spend(16 * (terms[0].len() + terms[1].len()))?;
        let [f, g, leading] = [0, 1, 2].map(|i| self.inputs[i].collect(self.field, &terms[i], self.main));
        let mut common = image_gcd(self.field, f, g, self.budget)?;
        common.iter_mut().for_each(|common| self.field.scale(common, &leading[0]));
        Ok(common)
    }
}
