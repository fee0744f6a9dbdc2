//! Square matrices of a module's syzygies.

use luroth_arith::internal::{Echelon, Lanes, Packed, Random};
use luroth_arith::{Arithmetic, Budget, Result};
use luroth_poly::internal::methods::*;

use super::matrix::Matrix;
use crate::modular::syzygies::{GradedModule, Layer, SyzygyIndex};

/// From this size on, a symmetric determinant repays the search for its form.
const SYMMETRIC_SIZE: usize = 8;

/// Independent syzygies of the lowest levels.
pub(super) struct Presentation<'a> {
    module: &'a GradedModule<'a>,
    pub(super) chosen: Vec<SyzygyIndex>,
}

impl<'a> Presentation<'a> {
    /// As many as there are generators, or `None` if the module has too few so far.
    pub(super) fn square(
        module: &'a GradedModule<'a>,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let point: Vec<Packed> = module.forms.iter().map(|_| module.lanes.random(random)).collect();
        Self::independent_at(module, &point, module.generators.len(), budget)
    }

    /// `count` syzygies that are independent at `point`.
    pub(super) fn independent_at(
        module: &'a GradedModule<'a>,
        point: &[Packed],
        count: usize,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        if module.leading_terms().count() < count {
            return Ok(None);
        }
        let (mut span, mut chosen) = (Echelon::new(module.lanes, budget)?, Vec::new());
        for (syzygy, row) in module.rows_at(point) {
            if span.insert(row)? {
                chosen.push(syzygy);
            }
            if chosen.len() == count {
                return Ok(Some(Self { module, chosen }));
            }
        }
        Ok(None)
    }

    /// The degree of the minors that leave out a generator of the first level.
    pub(super) fn minor_degree(&self) -> u32 {
        (self.chosen.iter().map(|syzygy| syzygy.level).sum::<usize>()
            - self.module.generators.iter().sum::<usize>()) as u32
    }

    /// Whether this level has a syzygy that was not chosen.
    pub(super) fn has_spare(&self, level: usize) -> bool {
        self.module.layers[level].syzygies.len()
            > self.chosen.iter().filter(|syzygy| syzygy.level == level).count()
    }

    /// The matrix of the chosen syzygies. For each level in `extra_levels`, a random syzygy of that level is
    /// added to all rows with random weights. With one syzygy too few, the generator `without` is left out.
    pub(super) fn matrix(
        &self,
        extra_levels: &[usize],
        without: Option<usize>,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Matrix<'a>> {
        let (module, lanes, size) = (self.module, self.module.lanes, self.chosen.len());
        // The determinant is a sum of minors of all these syzygies, and the highest ones bound it.
        let mut levels: Vec<usize> =
            self.chosen.iter().map(|syzygy| syzygy.level).chain(extra_levels.iter().copied()).collect();
        levels.arrange_by(|a, b| b.cmp(a));
        let degree = levels[..size].iter().sum::<usize>() - module.generators.iter().sum::<usize>();
        let entry_degree = levels[0] - module.generators[0];
        let mut matrix =
            Matrix::new(lanes, size, module.forms.len() - 1, entry_degree as u32, degree as u32, budget)?;

        let column = |generator: usize| match without {
            Some(left_out) if generator >= left_out => {
                generator.checked_sub(1).filter(|_| generator > left_out)
            }
            _ => Some(generator),
        };
        let minus_one = lanes.integer(-1);
        for (level, layer) in module.layers.iter().enumerate().filter(|(level, _)| levels.contains(level)) {
            let terms = layer.standard.iter().chain(layer.syzygies.iter().map(|syzygy| &syzygy.leading));
            let offsets: Vec<u32> =
                terms.map(|term| matrix.offset(column(term.generator), &term.exponents[1..])).collect();
            for (row, &SyzygyIndex { index, .. }) in
                self.chosen.iter().enumerate().filter(|(_, syzygy)| syzygy.level == level)
            {
                let coefficients = &layer.syzygies[index].coefficients;
                matrix.add_to_row(row, &offsets[..coefficients.len()], &Packed::ONE, coefficients);
                matrix.add_to_row(
                    row,
                    &offsets[layer.standard.len() + index..][..1],
                    &Packed::ONE,
                    &[minus_one],
                );
            }
            for _ in extra_levels.iter().filter(|&&extra| extra == level) {
                budget.spend((8 * offsets.len()).saturating_mul(size + layer.syzygies.len()))?;
                let extra = random_syzygy(lanes, layer, random);
                (0..size).for_each(|row| matrix.add_to_row(row, &offsets, &lanes.random(random), &extra));
            }
        }
        Ok(matrix)
    }

    /// The plain matrix, and if there are `extra_levels` the one with them. Each determinant is right up to a constant.
    pub(super) fn matrices(
        &self,
        extra_levels: &[usize],
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Vec<Matrix<'a>>> {
        let mut matrices = vec![self.matrix(&[], None, random, budget)?];
        if !extra_levels.is_empty() {
            matrices.push(self.matrix(extra_levels, None, random, budget)?);
        } else if self.chosen.len() >= SYMMETRIC_SIZE && self.has_entries_of_one_degree() {
            matrices[0].try_to_symmetrize(random, budget)?;
        }
        Ok(matrices)
    }

    fn has_entries_of_one_degree(&self) -> bool {
        self.chosen.iter().all(|syzygy| syzygy.level == self.chosen[0].level)
            && self.module.generators.iter().all(|&level| level == 0)
    }
}

/// A random combination of a layer's syzygies, on its standard terms and then its leading ones.
fn random_syzygy(lanes: &Lanes, layer: &Layer, random: &mut Random) -> Vec<Packed> {
    let mut sum = vec![Packed::ZERO; layer.standard.len()];
    for syzygy in &layer.syzygies {
        let weight = lanes.random(random);
        lanes.add_scaled(&mut sum, &weight, &syzygy.coefficients);
        sum.push(lanes.neg(&weight));
    }
    sum
}
