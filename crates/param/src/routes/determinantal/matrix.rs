//! Square matrices of polynomials modulo primes, and their determinants at many points.

use luroth_arith::internal::{
    Factors, Fraction, Lanes, Layout, MatrixPolynomial, Packed, Random, Reservation,
};
use luroth_arith::{Arithmetic, Budget, Result};
use luroth_poly::internal::methods::*;

use super::symmetry::symmetric_form;
use crate::modular::chart::Chart;
use crate::modular::grid::Grid;
use crate::modular::interpolation::{Axis, interpolate};

pub(super) struct Matrix<'a> {
    lanes: &'a Lanes,
    size: usize,
    layout: Layout,
    /// A bound for the total degree of the determinant.
    pub(super) degree: u32,
    /// The monomials in all variables, in all but the first, and so on down to the last alone.
    monomials: Vec<Grid>,
    /// A matrix for each monomial, and one that takes the entries of columns that are left out.
    coefficients: Vec<Packed>,
    _memory: Reservation,
}

/// A matrix with values for its first variables, and the room to go on from there.
pub(super) struct Evaluator<'a> {
    matrix: &'a Matrix<'a>,
    values: Vec<Packed>,
    /// The coefficients after each of those has its value.
    stages: Vec<Vec<Packed>>,
    factors: Factors,
}

impl<'a> Matrix<'a> {
    /// The zero matrix, with room for entries of degree `entry_degree`.
    pub(super) fn new(
        lanes: &'a Lanes,
        size: usize,
        variables: usize,
        entry_degree: u32,
        degree: u32,
        budget: &Budget,
    ) -> Result<Self> {
        let count = Grid::simplex_size(variables, entry_degree).round() as usize;
        let memory = budget.reserve::<Packed>(count.saturating_mul(3 * size * size))?;
        let grid =
            |width| Grid::new(&vec![entry_degree; width], entry_degree, usize::MAX, budget).transpose();
        let monomials = (1..=variables).rev().filter_map(grid).try_vec()?;
        Ok(Self {
            lanes,
            size,
            layout: Layout::Full,
            degree,
            monomials,
            coefficients: vec![Packed::ZERO; (count + 1) * size * size],
            _memory: memory,
        })
    }

    /// Where the entry (0, `column`) has its coefficient of `monomial`. Each row adds the size.
    pub(super) fn offset(&self, column: Option<usize>, monomial: &[u32]) -> u32 {
        let block =
            if column.is_some() { self.monomials[0].index(monomial) } else { self.monomials[0].len() };
        (block * self.size * self.size + column.unwrap_or(0)) as u32
    }

    /// Adds `factor · values[i]` to one row, at `offsets[i]`.
    pub(super) fn add_to_row(&mut self, row: usize, offsets: &[u32], factor: &Packed, values: &[Packed]) {
        self.lanes.add_scaled_at(&mut self.coefficients[row * self.size..], offsets, factor, values);
    }

    /// Makes the matrix symmetric, if constant factors can. That scales its determinant by a constant.
    pub(super) fn try_to_symmetrize(&mut self, random: &mut Random, budget: &Budget) -> Result<()> {
        let matrices = &self.coefficients[..self.monomials[0].len() * self.area()];
        if let Some(symmetric) = symmetric_form(self.lanes, matrices, self.size, random, budget)? {
            (self.layout, self.coefficients) = (Layout::Symmetric, symmetric);
        }
        Ok(())
    }

    fn area(&self) -> usize {
        self.layout.area(self.size)
    }

    /// About the lane operations of one determinant.
    pub(super) fn work(&self) -> usize {
        self.area() * (self.size / 3 + 3)
    }

    /// The coefficients of the determinant, whose degree must be the chart's.
    pub(super) fn determinant(
        &self,
        chart: &Chart,
        axes: &[Axis<'_>],
        budget: &Budget,
    ) -> Result<Option<Vec<Packed>>> {
        let values = chart.over_lines(|lines| {
            let (mut evaluator, mut found) = (self.evaluator(), Vec::new());
            for line in lines {
                evaluator.move_to(&chart.line(line, axes));
                evaluator.determinants(
                    &axes[axes.len() - 1].nodes[..chart.points_on(line)],
                    &mut found,
                    budget,
                )?;
            }
            Ok(self.lanes.divide_all(&found))
        })?;
        let Some(mut values) = values else { return Ok(None) };
        interpolate(&chart.grid, axes, &mut values, budget)?;
        Ok(Some(values))
    }

    pub(super) fn evaluator(&self) -> Evaluator<'_> {
        let stages =
            self.monomials[1..].iter().map(|grid| vec![Packed::ZERO; grid.len() * self.area()]).collect();
        Evaluator { matrix: self, values: Vec::new(), stages, factors: Factors::default() }
    }
}

impl Evaluator<'_> {
    /// Gives all variables but the last these values, redoing only what depends on those that changed.
    pub(super) fn move_to(&mut self, values: &[Packed]) {
        let (lanes, area) = (self.matrix.lanes, self.matrix.area());
        for (variable, &value) in values.iter().enumerate() {
            if self.values.get(variable).is_some_and(|old| lanes.is_zero(&lanes.sub(old, &value))) {
                continue;
            }
            self.values.truncate(variable);
            self.values.push(value);
            let (earlier, later) = self.stages.split_at_mut(variable);
            let (source, target) = (earlier.last().unwrap_or(&self.matrix.coefficients), &mut later[0]);
            let (from, to) = (&self.matrix.monomials[variable], &self.matrix.monomials[variable + 1]);
            // In lex order the monomials without this variable come first, and are those of the next stage.
            let free = target.len();
            target.copy_from_slice(&source[..free]);
            for (monomial, block) in from.points().zip(source.chunks(area)).skip(to.len()) {
                lanes.add_scaled(
                    &mut target[to.index(&monomial[1..]) * area..],
                    &lanes.pow(&value, monomial[0].into()),
                    block,
                );
            }
        }
    }

    /// The determinant at these values of the last variable.
    pub(super) fn determinants(
        &mut self,
        nodes: &[Packed],
        found: &mut Vec<Fraction>,
        budget: &Budget,
    ) -> Result<()> {
        let Matrix { lanes, size, layout, ref monomials, ref coefficients, .. } = *self.matrix;
        let line =
            self.stages.last().map_or(&coefficients[..monomials[0].len() * layout.area(size)], Vec::as_slice);
        for node in nodes {
            budget.spend(4 * self.matrix.work())?;
            found.push(lanes.determinant(
                MatrixPolynomial { size, layout, coefficients: line },
                node,
                &mut self.factors,
            ));
        }
        Ok(())
    }

    /// The determinant as a polynomial in the last variable, without leading zeros.
    pub(super) fn on_line(&mut self, axis: &Axis<'_>, budget: &Budget) -> Result<Vec<Packed>> {
        let (lanes, mut values) = (self.matrix.lanes, Vec::new());
        self.determinants(&axis.nodes[..=self.matrix.degree as usize], &mut values, budget)?;
        let Some(mut line) = lanes.divide_all(&values) else { return Ok(Vec::new()) };
        axis.interpolate(&mut line);
        line.truncate(line.iter().rposition(|c| !lanes.is_zero(c)).map_or(0, |top| top + 1));
        Ok(line)
    }
}

/// The gcd of the determinants on the line where the first variables have `values`, up to a factor.
///
/// The first determinant must keep its degree, so that each of its factors does.
pub(super) fn common_factor(
    evaluators: &mut [Evaluator<'_>],
    values: &[Packed],
    axis: &Axis<'_>,
    budget: &Budget,
) -> Result<Option<Vec<Packed>>> {
    let mut common: Vec<Packed> = Vec::new();
    for evaluator in evaluators {
        let lanes = evaluator.matrix.lanes;
        evaluator.move_to(values);
        let mut line = evaluator.on_line(axis, budget)?;
        let is_short = common.is_empty() && line.len() <= evaluator.matrix.degree as usize;
        if is_short || line.last().is_none_or(|leading| !lanes.require_nonzero(leading)) {
            return Ok(None);
        }
        if !common.is_empty() {
            let (steps, gcd) = lanes.resultant_and_gcd(&mut line, &mut common);
            if !lanes.require_nonzero(&steps.denominator) {
                return Ok(None);
            }
            line = gcd.to_vec();
        }
        common = line;
    }
    Ok(Some(common))
}
