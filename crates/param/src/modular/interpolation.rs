//! Interpolation on a [`Grid`], one axis at a time in Newton's basis.

use luroth_arith::internal::{Lanes, Packed, Reservation};
use luroth_arith::{Arithmetic, Budget, Result};
use luroth_poly::internal::methods::*;

use super::grid::Grid;

/// The products (x − x₀)…(x − xₖ₋₁).
struct NewtonBasis {
    /// Row i holds the coefficients of xⁱ in the products of degree i and up.
    rows: Vec<Vec<Packed>>,
    _memory: Reservation,
}

impl NewtonBasis {
    fn new(lanes: &Lanes, nodes: &[Packed], budget: &Budget) -> Result<Self> {
        let count = nodes.len();
        let memory = budget.reserve::<Packed>(count.saturating_mul(count) / 2)?;
        let mut rows: Vec<Vec<Packed>> = (0..count).map(|i| Vec::with_capacity(count - i)).collect();
        let (mut product, mut next) = (vec![Packed::ONE], Vec::with_capacity(count + 1));
        for node in nodes {
            budget.spend(16 * count)?;
            rows.iter_mut().zip(&product).for_each(|(row, c)| row.push(*c));
            next.clear();
            next.push(Packed::ZERO);
            next.extend_from_slice(&product);
            lanes.add_scaled(&mut next, &lanes.neg(node), &product);
            std::mem::swap(&mut product, &mut next);
        }
        Ok(Self { rows, _memory: memory })
    }

    /// From coefficients in this basis to those of the powers of x.
    fn expand(&self, lanes: &Lanes, line: &mut [Packed]) {
        for i in 0..line.len() - 1 {
            line[i] = lanes.dot(&line[i..], &self.rows[i]);
        }
    }
}

/// The nodes `start`, `start + 1`, … of one variable.
pub(crate) struct Axis<'a> {
    lanes: &'a Lanes,
    pub(crate) nodes: Vec<Packed>,
    /// 1/k!.
    weights: Vec<Packed>,
    /// (−1)ᵏ/k!, the highest k first.
    signed_weights: Vec<Packed>,
    newton: NewtonBasis,
}

impl<'a> Axis<'a> {
    pub(crate) fn new(lanes: &'a Lanes, start: Packed, degree: u32, budget: &Budget) -> Result<Self> {
        let count = degree as usize + 1;

        let nodes: Vec<Packed> = (0..count).map(|k| lanes.add(&start, &lanes.integer(k as i64))).collect();
        let factorial =
            (1..count).fold(Packed::ONE, |product, k| lanes.mul(&product, &lanes.integer(k as i64)));
        let mut weights = vec![lanes.inverse(&factorial).unwrap_or(Packed::ZERO); count];
        (1..count).rev().for_each(|k| weights[k - 1] = lanes.mul(&weights[k], &lanes.integer(k as i64)));
        let signed_weights = weights
            .iter()
            .enumerate()
            .rev()
            .map(|(k, w)| if k % 2 == 1 { lanes.neg(w) } else { *w })
            .collect();

        let newton = NewtonBasis::new(lanes, &nodes, budget)?;
        Ok(Self { lanes, nodes, weights, signed_weights, newton })
    }

    /// From values at the first nodes to divided differences.
    fn to_newton(&self, line: &mut [Packed]) {
        self.lanes.multiply_each(line, &self.weights);
        for k in (1..line.len()).rev() {
            line[k] = self.lanes.dot(&line[..=k], &self.signed_weights[self.nodes.len() - 1 - k..]);
        }
    }

    fn to_monomials(&self, line: &mut [Packed]) {
        self.newton.expand(self.lanes, line);
    }

    /// From values at the first nodes to coefficients.
    pub(crate) fn interpolate(&self, line: &mut [Packed]) {
        self.to_newton(line);
        self.to_monomials(line);
    }
}

/// From values at the nodes that the grid's points name to coefficients of the monomials that they name.
pub(crate) fn interpolate(
    grid: &Grid,
    axes: &[Axis<'_>],
    values: &mut [Packed],
    budget: &Budget,
) -> Result<()> {
    // A line's values fix only divided differences, so those come first on every axis.
    for step in [Axis::to_newton, Axis::to_monomials] {
        for (index, axis) in axes.iter().enumerate() {
            grid.along(index, values, budget, |line| step(axis, line))?;
        }
    }
    Ok(())
}

/// From the coefficients of f(x) to those of f(x + shift).
pub(crate) fn translate(
    lanes: &Lanes,
    grid: &Grid,
    shift: &[Packed],
    degree: u32,
    values: &mut [Packed],
    budget: &Budget,
) -> Result<()> {
    for (index, amount) in shift.iter().enumerate() {
        // With all nodes equal, Newton's polynomials are the powers of x + shift.
        let powers = NewtonBasis::new(lanes, &vec![lanes.neg(amount); degree as usize + 1], budget)?;
        grid.along(index, values, budget, |line| powers.expand(lanes, line))?;
    }
    Ok(())
}
