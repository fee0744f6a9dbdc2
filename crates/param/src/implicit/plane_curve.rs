//! The equation of a proper plane curve: the resultant of q₁x − p₁ and q₂y − p₂.
//!
//! With both fractions in lowest terms, that resultant is the equation to the power of the map's
//! degree, and has no other factor.

use luroth_arith::internal::{Image, Lanes, Lift, Packed, Route, Turn, map_tasks, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use crate::Parametrization;
use crate::composition::degree_in;
use crate::modular::grid::Grid;
use crate::modular::interpolation::{Axis, interpolate};
use crate::parametrization::homogeneous;
use crate::proof::heights::{of_resultant, vanishing_on};

/// Over a number field exact arithmetic beats sampling up to this degree. It may for fewer terms than one in this many.
const SMALL_DEGREE: u32 = 3;
const SPARSE_RATIO: usize = 4;

/// Lane operations from which primes, and from which the points of one batch, are shared among threads.
const PARALLEL_PRIMES: usize = 100_000;
const PARALLEL_POINTS: usize = 4_000_000;

pub(super) fn equation<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Polynomial<K>> {
    let fractions = map.functions().chunks(1).map(|f| homogeneous(f, budget)).try_vec()?;
    let degrees = [0, 1].map(|i| degree_in(&map.functions()[i], 0));
    let terms: usize = fractions.iter().flatten().map(Polynomial::term_count).sum();
    let size = (degrees[0] as usize + 1).saturating_mul(degrees[1] as usize + 1);
    if degrees.contains(&1) || map.field().degree() > 1 && degrees[0].max(degrees[1]) <= SMALL_DEGREE {
        return exact_resultant(map, &fractions, budget);
    }
    // A sparse curve's resultant may be sparse or not, so exact arithmetic gets a part of sampling's work.
    let turn = (size as u64).saturating_pow(2) / 8;
    if terms * SPARSE_RATIO < degrees[0].max(degrees[1]) as usize
        && let Turn::Answered(equation) = Route::new("exact resultant", budget)
            .turn(turn, || exact_resultant(map, &fractions, budget).map(Some))?
    {
        return Ok(equation);
    }

    modular_resultant(map, &fractions, budget)
}

/// Over Q the primes outweigh the resultant. Otherwise each image vanishes on the curve, and so does what is lifted from them.
fn modular_resultant<K: CharZero>(
    map: &Parametrization<K>,
    fractions: &[Vec<Polynomial<K>>],
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let (forms, degrees) = (map.homogeneous(budget)?, [0, 1].map(|i| degree_in(&map.functions()[i], 0)));
    let size = (degrees[0] as usize + 1).saturating_mul(degrees[1] as usize + 1);
    let degree = forms.iter().map(Polynomial::total_degree).max().unwrap_or(0);

    let _memory = budget.reserve::<[u32; 4]>(size)?;
    let Some(grid) = Grid::new(&[degrees[1], degrees[0]], degree, size, budget)? else {
        return exact_resultant(map, fractions, budget);
    };
    let dense = |fraction: &Vec<Polynomial<K>>| {
        Ok([fraction[0].to_dense(0, budget)?, fraction[1].to_dense(0, budget)?])
    };
    let dense = fractions.iter().map(dense).try_vec()?;

    let mut lift = Lift::new(map.field(), seed_of(map), budget)?;
    lift.start_with_fixed_primes();
    lift.set_parallel(grid.len().saturating_mul(size) >= PARALLEL_PRIMES);
    let image = |lanes: &Lanes| {
        let reduced = [0, 1].map(|i| dense[i].each_ref().map(|part| lanes.reduce_all(map.field(), part)));
        Ok(sampled_resultant(lanes, &reduced, &grid, budget)?
            .map(|values| Image { shape: (), lists: vec![values] }))
    };
    let guarantee = of_resultant(map.field(), &dense).unwrap_or_else(|| vanishing_on(&forms, degree));
    lift.run(guarantee, image, |mut found| {
        Ok(Some(grid.polynomial(map.coordinate_ring(), found.lists.swap_remove(0).numerators).normalized())
            .filter(|f| !f.is_zero()))
    })
}

fn exact_resultant<K: CharZero>(
    map: &Parametrization<K>,
    fractions: &[Vec<Polynomial<K>>],
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let ring = map.graph_ring()?;
    let pencil = |i: usize| {
        let [top, bottom] = [0, 1].map(|part| fractions[i][part].relabelled(&ring, &[Some(0), None, None]));
        bottom.shifted(1 + i, 1).map(|scaled| scaled.minus(&top))
    };
    Ok(pencil(0)?
        .resultant(&pencil(1)?, 0, budget)?
        .relabelled(map.coordinate_ring(), &[Some(1), Some(2)])
        .normalized())
}

fn sampled_resultant(
    lanes: &Lanes,
    fractions: &[[Vec<Packed>; 2]; 2],
    grid: &Grid,
    budget: &Budget,
) -> Result<Option<Vec<Packed>>> {
    let lengths = fractions.each_ref().map(|[top, bottom]| top.len().max(bottom.len()));
    let area = lengths[0].saturating_mul(lengths[1]);
    // The grid lies within that area.
    let _memory = budget.reserve::<[Packed; 7]>(area)?;
    let mut random = lanes.sampler();
    let axes =
        [1, 0].map(|other| Axis::new(lanes, lanes.random(&mut random), lengths[other] as u32 - 1, budget));
    let axes = axes.into_iter().try_vec()?;
    let pencils = [0, 1].map(|i| {
        let member = |node: &Packed| {
            let mut member = fractions[i][0].clone();
            member.resize(lengths[i], Packed::ZERO);
            lanes.add_scaled(&mut member, &lanes.neg(node), &fractions[i][1]);
            lanes.require_nonzero(&member[lengths[i] - 1]);
            member
        };
        axes[i].nodes.iter().map(member).collect::<Vec<_>>()
    });

    let on_line = |x: usize| {
        let (mut f, mut g, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for point in (grid.index(&[x as u32])..grid.len())
            .map(|index| grid.point(index))
            .take_while(|point| point[0] as usize == x)
        {
            budget.spend(8 * area)?;
            f.clone_from(&pencils[0][x]);
            g.clone_from(&pencils[1][point[1] as usize]);
            values.push(lanes.resultant_and_gcd(&mut f, &mut g).0);
        }
        Ok(values)
    };
    let values = map_tasks(lengths[1], grid.len().saturating_mul(area) >= PARALLEL_POINTS, on_line)?;
    let Some(mut values) = lanes.divide_all(&values.concat()) else { return Ok(None) };
    interpolate(grid, &axes, &mut values, budget)?;
    Ok(Some(values))
}
