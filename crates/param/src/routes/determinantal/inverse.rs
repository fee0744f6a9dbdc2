//! The inverse of a proper map onto a hypersurface, by Cramer's rule.
//!
//! On the hypersurface, the generators solve the syzygies. If one syzygy fewer than there are
//! generators is independent there, the generators are proportional to its maximal minors, whatever
//! the base points. Each parameter is a quotient of two generators.

use luroth_arith::internal::{Lanes, Lift, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction, Ring};

use super::generators::Generators;
use super::presentation::Presentation;
use crate::modular::chart::Chart;
use crate::modular::grid::Grid;
use crate::modular::sampling::random_image;
use crate::modular::supports::ProductSupports;
use crate::modular::syzygies::GradedModule;
use crate::proof::heights::vanishing_on;

/// Cramer's rule once it is planned, so that its cost is known.
pub(crate) struct Cramer<'a, K: CharZero> {
    forms: &'a [Polynomial<K>],
    lift: Lift<'a, K, usize>,
    supports: ProductSupports,
    /// The generators whose minors are needed, and for each parameter the two whose quotient it is.
    needed: Vec<usize>,
    quotients: Vec<[usize; 2]>,
    /// The degree of the formulas, and about the lane operations of one image.
    pub(crate) degree: u32,
    pub(crate) work: f64,
    budget: &'a Budget,
}

impl<'a, K: CharZero> Cramer<'a, K> {
    /// `None` if the polytope is too thin or too large.
    pub(crate) fn new(forms: &'a [Polynomial<K>], budget: &'a Budget) -> Result<Option<Self>> {
        let (Some(generators), Some(mut supports)) =
            (Generators::new(forms, budget)?, ProductSupports::new(forms, budget)?)
        else {
            return Ok(None);
        };
        let generators = if neighbours(&generators.first, forms.len() - 2).is_some() {
            Some(generators)
        } else {
            generators.unmoved(budget)?
        };
        let Some(generators) = generators else { return Ok(None) };
        let Some(quotients) = neighbours(&generators.first, forms.len() - 2) else { return Ok(None) };
        let mut needed = quotients.concat();
        needed.sort_unstable();
        needed.dedup();

        let mut lift = Lift::new(forms[0].field(), seed_of(forms), budget)?;
        let lanes = lift.next_lanes()?;
        let (mut module, point) = (
            GradedModule::new(&lanes, supports.reduce(&lanes, forms), &[], budget)?,
            random_image(&lanes, forms),
        );
        while generators.extend(&mut supports, generators.peak(), budget)?.is_some() {
            module.advance(&supports.levels()[module.layers.len()])?;
            let size = module.generators.len() - 1;
            if let Some(presentation) = Presentation::independent_at(&module, &point, size, budget)? {
                let degree = presentation.minor_degree();
                let work = Grid::simplex_size(forms.len() - 1, degree)
                    * (needed.len() * size * size * (size / 2 + 3)) as f64;
                return Ok(Some(Self { forms, lift, supports, needed, quotients, degree, work, budget }));
            }
        }
        Ok(None)
    }

    /// The formula for each parameter. It holds wherever its denominator does not vanish on the map.
    pub(crate) fn formulas(self, ring: &Ring<K>) -> Result<Option<Vec<RationalFunction<K>>>> {
        let Self { forms, lift, supports, needed, quotients, degree, work, budget } = self;
        let Some(chart) = Chart::new(forms.len() - 1, degree, work, budget)? else { return Ok(None) };
        let image = |lanes: &Lanes| {
            let (module, mut random) = (
                GradedModule::new(lanes, supports.reduce(lanes, forms), supports.levels(), budget)?,
                lanes.sampler(),
            );
            let found = Presentation::independent_at(
                &module,
                &random_image(lanes, forms),
                module.generators.len() - 1,
                budget,
            )?;
            let Some(presentation) = found.filter(|found| found.minor_degree() == degree) else {
                return Ok(None);
            };
            let (axes, mut all) = (chart.axes(lanes, degree, &mut random, budget)?, Vec::new());
            for &generator in &needed {
                let matrix = presentation.matrix(&[], Some(generator), &mut random, budget)?;
                let Some(mut minor) = matrix.determinant(&chart, &axes, budget)? else { return Ok(None) };
                lanes.scale(&mut minor, &lanes.integer(if generator % 2 == 0 { 1 } else { -1 }));
                all.extend(chart.to_affine(lanes, minor, &[], budget)?);
            }
            Ok(Some(all))
        };
        let minors = chart.lift_all(lift, ring, needed.len(), vanishing_on(forms, degree), image, budget)?;
        let minor = |generator: usize| minors[needed.partition_point(|&other| other < generator)].clone();
        quotients
            .iter()
            .map(|&[top, bottom]| RationalFunction::new(minor(top), minor(bottom), budget))
            .try_vec()
            .map(Some)
    }
}

/// For each parameter, the indices of two of the sorted `monomials` whose quotient it is.
fn neighbours(monomials: &[Vec<u32>], parameters: usize) -> Option<Vec<[usize; 2]>> {
    let step = |low: usize, parameter: usize| {
        let mut next = monomials[low].clone();
        next[parameter] += 1;
        Some([monomials.binary_search(&next).ok()?, low])
    };
    (0..parameters).map(|parameter| (0..monomials.len()).find_map(|low| step(low, parameter))).collect()
}
