//! The stretches of a curve that lie in a patch.
//!
//! As t moves, each preimage of the curve's point moves along the pullback. It can enter or leave the
//! region, or meet another and vanish, only at the roots of one polynomial in t. So one exact point between
//! each two of those roots decides the whole stretch.

use luroth_arith::{Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{
    Root, critical_columns, eliminant, isolated_zeros, plane, roots, separators, swapped,
};

use super::pair::{Pair, T, joint_ring, of_patch};
use super::special::SpecialParameters;
use crate::exact::equations::passing_through;

/// The greatest ranges of t over which the curve lies in the patch, rising.
pub(super) fn overlaps(
    pair: &Pair<'_>,
    pullback: &Polynomial,
    special: &SpecialParameters,
) -> Result<Vec<[Root; 2]>> {
    let breakpoints = roots(&events(pair, pullback)?.times(&special.product, pair.budget)?, pair.budget)?;
    let (mut overlaps, mut was_inside) = (Vec::<[Root; 2]>::new(), false);
    for (ends, sample) in breakpoints.windows(2).zip(separators(&breakpoints)) {
        let is_inside = is_on_patch(pair, pullback, sample)?;
        match overlaps.last_mut() {
            Some([_, end]) if is_inside && was_inside => *end = ends[1].clone(),
            _ if is_inside => overlaps.push([ends[0].clone(), ends[1].clone()]),
            _ => {}
        }
        was_inside = is_inside;
    }
    Ok(overlaps)
}

/// Whether the pullback has a point in the region that maps to the curve's point at `t`.
fn is_on_patch(pair: &Pair<'_>, pullback: &Polynomial, t: Rational) -> Result<bool> {
    let (at, budget) = ([t, Rational::from(0)], pair.budget);
    let weight = pair.curve.weight.evaluate(&at, budget)?;
    let point = pair.curve.numerators.iter().map(|x| Ok(x.evaluate(&at, budget)? / &weight));
    let mut system = passing_through(&pair.patch, &point.try_vec()?, budget)?;
    system.push(pullback.clone());
    Ok(!isolated_zeros(&system, pair.region, budget)?.is_empty())
}

/// A polynomial that vanishes at each t where a preimage leaves the region, turns back or branches.
fn events(pair: &Pair<'_>, pullback: &Polynomial) -> Result<Polynomial> {
    let budget = pair.budget;
    // One coordinate is enough: what it lets in beside the true preimages only adds roots.
    let agreement = pair.agreements()?.swap_remove(0).primitive_in(T, budget)?;
    // A preimage is followed by its u, but on lines of constant u by its v.
    let lines = pullback.content_in(1, budget)?;
    let by_u = events_along(pair, &pullback.divide_exactly(&lines, budget)?, &agreement)?;
    let transposed = agreement.relabelled(joint_ring(), &[Some(1), Some(0), None, None, None, Some(T)]);
    by_u.lcm(&events_along(pair, &swapped(&lines), &transposed)?, budget)
}

/// The same for a part of the pullback with no factor in u alone.
fn events_along(pair: &Pair<'_>, part: &Polynomial, agreement: &Polynomial) -> Result<Polynomial> {
    if part.is_constant() {
        return Ok(plane().one());
    }
    let budget = pair.budget;
    // How t and u go together: a plane curve, with t as its first variable.
    let relation = agreement.resultant(&of_patch(part), 1, budget)?.relabelled(plane(), &[Some(T), Some(0)]);
    let relation = relation.primitive_in(0, budget)?.square_free_part(budget)?;

    let critical_u = swapped(&critical_columns(part, pair.region, budget)?);
    let passes_critical_u = eliminant(&relation, &critical_u, budget)?;
    passes_critical_u.lcm(&eliminant(&relation, &relation.derivative(1), budget)?, budget)
}
