//! Convex hulls of lattice points in any dimension.

use luroth_arith::{Budget, Result};
use luroth_poly::internal::methods::*;
use malachite::base::num::arithmetic::traits::Gcd;

/// Beyond these, a hull or the search through its box costs more than it can save.
const MOST_FACETS: usize = 400;
const MOST_LINES: usize = 2_000_000;

/// The points x with `normal · x + offset ≥ 0` for each facet.
pub(crate) struct Polytope {
    /// The normal, and last the offset.
    facets: Vec<Vec<i64>>,
    extents: Vec<u32>,
}

/// An inequality that holds for the points so far, and those of them for which it is tight.
struct Ray {
    form: Vec<i64>,
    tight: Vec<usize>,
}

fn value(form: &[i64], point: &[u32], scale: i64) -> i128 {
    let entries = point.iter().map(|&x| i64::from(x)).chain([scale]);
    form.iter().zip(entries).map(|(&a, x)| i128::from(a) * i128::from(x)).sum()
}

/// The primitive form along `a·f − b·g`.
fn combined(a: i128, f: &[i64], b: i128, g: &[i64]) -> Option<Vec<i64>> {
    let entry = |(&x, &y): (&i64, &i64)| a.checked_mul(x.into())?.checked_sub(b.checked_mul(y.into())?);
    let wide: Vec<i128> = f.iter().zip(g).map(entry).collect::<Option<_>>()?;
    let content = wide.iter().fold(0u128, |content, x| content.gcd(x.unsigned_abs())).max(1);
    wide.iter().map(|x| i32::try_from(x / content as i128).ok().map(i64::from)).collect()
}

impl Polytope {
    /// The hull of points that span their space, by Motzkin's double description; `None` if it is too intricate.
    pub(crate) fn hull(points: &[&[u32]], budget: &Budget) -> Result<Option<Self>> {
        let width = points[0].len();
        let mut free: Vec<Vec<i64>> =
            (0..=width).map(|i| (0..=width).map(|j| i64::from(i == j)).collect()).collect();
        let mut rays: Vec<Ray> = Vec::new();
        for index in 0..points.len() {
            budget.check()?;
            match add_point(rays, &mut free, points, index) {
                Some(next) if next.len() <= MOST_FACETS => rays = next,
                _ => return Ok(None),
            }
        }
        let extents =
            (0..width).map(|axis| points.iter().map(|point| point[axis]).max().unwrap_or(0)).collect();
        Ok(free.is_empty().then(|| Self { facets: rays.into_iter().map(|ray| ray.form).collect(), extents }))
    }

    /// The lattice points of `scale` times the polytope after a tiny step along `direction`, if any, which
    /// loses those on the facets that it leaves; `None` if there are more than `most`.
    pub(crate) fn points(
        &self,
        scale: u32,
        direction: &[i64],
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Vec<u32>>>> {
        let last = self.extents.len() - 1;
        let Some(limits) =
            self.extents.iter().map(|extent| extent.checked_mul(scale)).collect::<Option<Vec<u32>>>()
        else {
            return Ok(None);
        };
        if limits[..last].iter().map(|&limit| f64::from(limit) + 1.0).product::<f64>() > MOST_LINES as f64 {
            return Ok(None);
        }
        let is_left = |facet: &Vec<i64>| {
            let along: i128 = facet.iter().zip(direction).map(|(&a, &d)| i128::from(a) * i128::from(d)).sum();
            if along == 0 { facet.iter().find(|&&a| a != 0).is_some_and(|&a| a > 0) } else { along > 0 }
        };
        let margins: Vec<i128> =
            self.facets.iter().map(|facet| i128::from(!direction.is_empty() && is_left(facet))).collect();
        let (mut found, mut point) = (Vec::new(), vec![0; last + 1]);
        loop {
            budget.spend(self.facets.len() * (last + 8))?;
            let (mut low, mut high) = (0, i128::from(limits[last]));
            for (facet, margin) in self.facets.iter().zip(&margins) {
                let (slack, slope) = (value(facet, &point, scale.into()) - margin, i128::from(facet[last]));
                match slope {
                    0 if slack < 0 => high = -1,
                    0 => {}
                    1.. => low = low.max(-slack.div_euclid(slope)),
                    _ => high = high.min(slack.div_euclid(-slope)),
                }
            }
            if found.len() as i128 + high - low >= most as i128 {
                return Ok(None);
            }
            found.extend((low..=high).map(|x| point[..last].iter().copied().chain([x as u32]).collect()));
            let Some(axis) = (0..last).rfind(|&axis| point[axis] < limits[axis]) else {
                return Ok(Some(found));
            };
            point[axis] += 1;
            point[axis + 1..].fill(0);
        }
    }
}

/// The extreme inequalities once one more point must satisfy them. `free` spans the forms that
/// vanish on all points so far.
fn add_point(
    mut rays: Vec<Ray>,
    free: &mut Vec<Vec<i64>>,
    points: &[&[u32]],
    index: usize,
) -> Option<Vec<Ray>> {
    let at = |form: &[i64]| value(form, points[index], 1);
    if let Some(position) = free.iter().position(|form| at(form) != 0) {
        let mut pivot = free.swap_remove(position);
        if at(&pivot) < 0 {
            pivot.iter_mut().for_each(|a| *a = -*a);
        }
        for form in free.iter_mut().chain(rays.iter_mut().map(|ray| &mut ray.form)) {
            *form = combined(at(&pivot), form, at(form), &pivot)?;
        }
        rays.iter_mut().for_each(|ray| ray.tight.push(index));
        rays.push(Ray { form: pivot, tight: (0..index).collect() });
        return Some(rays);
    }
    let mut new = Vec::new();
    for outside in rays.iter().filter(|ray| at(&ray.form) < 0) {
        for inside in rays.iter().filter(|ray| at(&ray.form) > 0) {
            let mut tight: Vec<usize> =
                outside.tight.iter().copied().filter(|i| inside.tight.binary_search(i).is_ok()).collect();
            let has_rank = tight.len() + free.len() + 1 >= points[0].len();
            if has_rank
                && rays.iter().filter(|ray| tight.iter().all(|i| ray.tight.binary_search(i).is_ok())).count()
                    == 2
            {
                tight.push(index);
                new.push(Ray {
                    form: combined(at(&inside.form), &outside.form, at(&outside.form), &inside.form)?,
                    tight,
                });
            }
        }
    }
    rays.retain(|ray| at(&ray.form) >= 0);
    rays.iter_mut().filter(|ray| at(&ray.form) == 0).for_each(|ray| ray.tight.push(index));
    rays.extend(new);
    Some(rays)
}
