//! Bézier clipping with a tolerance (Sederberg and Nishita, "Curve intersection using Bézier clipping").
//!
//! Along any direction one net lies in a slab. The other can come near it only at parameters where the convex hull of
//! its own heights reaches that slab.

use crate::float::net::Net;
use crate::float::vector::{Vector, add_scaled, cross, direction, dot, largest, perpendicular};
use crate::shape::MAX_DEGREE;
use crate::shape::bernstein::{line_starts, stride};

/// For a curve and another net, both of positive weights: the shares of each parameter's range outside which no two
/// points are within `distance`. `None` if no two are at all.
pub(super) fn clip([curve, other]: &[Net; 2], distance: f64) -> Option<[[f64; 2]; 3]> {
    let hulls = [curve, other].map(|net| net.hull().collect::<Vec<_>>());
    let ([along, _], [u, v]) = (curve.chords(), other.chords());
    // Directions only decide how much is cut off. A shape that lacks some is given others.
    let first = [if largest(u) >= largest(v) { u } else { v }, along, [1.0, 0.0, 0.0]].map(direction);
    let first = first.into_iter().find(|&unit| unit != [0.0; 3]).unwrap_or_default();
    let normal = direction(cross(u, v));
    let (u, v, normal) = if normal == [0.0; 3] {
        let offset = add_scaled(hulls[0][0], -1.0, hulls[1][0]);
        let across = [cross(first, along), cross(first, offset), perpendicular(first)].map(direction);
        let across = across.into_iter().find(|&unit| unit != [0.0; 3]).unwrap_or_default();
        (first, across, cross(first, across))
    } else {
        (u, v, normal)
    };
    let duals = [cross(v, normal), cross(normal, u)];

    let mut ranges = [[0.0, 1.0]; 3];
    let mut narrow = |parameter: usize, towards: Vector| {
        let (net, axis, slab_of) =
            if parameter == 0 { (curve, 0, &hulls[1]) } else { (other, parameter - 1, &hulls[0]) };
        let unit = direction(towards);
        let heights = slab_of.iter().map(|&point| dot(unit, point));
        let [low, high] = heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], height| {
            [low.min(height), high.max(height)]
        });
        for (sign, level) in [(1.0, low - distance), (-1.0, high + distance)] {
            let [start, end] =
                reaching(net, axis, |&[x, y, z, w]| sign * (dot(unit, [x, y, z]) - level * w))?;
            ranges[parameter] = [start.max(ranges[parameter][0]), end.min(ranges[parameter][1])];
        }
        (ranges[parameter][0] <= ranges[parameter][1] + 4.0 * f64::EPSILON).then_some(())
    };
    [normal, duals[0], duals[1]].into_iter().try_for_each(|towards| narrow(0, towards))?;
    // Across the curve and the other parameter, a crossing pins one parameter down by itself.
    [cross(along, v), duals[0]].into_iter().try_for_each(|towards| narrow(1, towards))?;
    if other.degrees[1] > 0 {
        [cross(along, u), duals[1]].into_iter().try_for_each(|towards| narrow(2, towards))?;
    }
    Some(ranges)
}

/// A range of one parameter outside which a polynomial with these coefficients is negative; `None` if it is everywhere.
fn reaching(net: &Net, axis: usize, coefficient: impl Fn(&[f64; 4]) -> f64) -> Option<[f64; 2]> {
    let (degree, stride, mut highest) = (net.degrees[axis], stride(net.degrees, axis), [0.0; MAX_DEGREE + 1]);
    for (i, highest) in highest[..=degree].iter_mut().enumerate() {
        let values = line_starts(net.degrees, axis).map(|start| coefficient(&net.points[start + i * stride]));
        *highest = values.fold(f64::NEG_INFINITY, f64::max);
    }
    let (highest, mut range) = (&highest[..=degree], [f64::INFINITY, f64::NEG_INFINITY]);
    if highest[0] >= 0.0 && highest[degree] >= 0.0 {
        return Some([0.0, 1.0]);
    }
    for (i, &above) in highest.iter().enumerate().filter(|&(_, &value)| value >= 0.0) {
        let below = highest.iter().enumerate().filter(|&(_, &value)| value < 0.0);
        let zeros = below.map(|(j, &below)| i as f64 + (j as f64 - i as f64) * above / (above - below));
        range = zeros.chain([i as f64]).fold(range, |[low, high], zero| [low.min(zero), high.max(zero)]);
    }
    (range[0] <= range[1]).then(|| range.map(|end| end / degree as f64))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::float::vector::distance;

    #[test]
    fn no_near_pair_is_cut_off() {
        let (mut near, mut cut) = (0, 0);
        for seed in 0..300 {
            let degrees = [[3, 0], [2, 3], [1, 1]][seed as usize % 3];
            let nets = [
                Net::rough([3, 0], [1.0, 2.0], seed).moved([0.2, -0.3, -0.2]),
                Net::rough(degrees, [0.2, 1.0], seed + 1000),
            ];
            let ranges = clip(&nets, 0.1);
            cut += usize::from(ranges != Some([[0.0, 1.0]; 3]));
            for at in (0..1331).map(|n| [n / 121, n / 11 % 11, n % 11].map(|k| f64::from(k) / 10.0)) {
                if distance(nets[0].jet([at[0], 0.0]).point, nets[1].jet([at[1], at[2]]).point) <= 0.1 {
                    near += 1;
                    assert!(
                        ranges.is_some_and(
                            |ranges| (0..3).all(|k| (ranges[k][0]..=ranges[k][1]).contains(&at[k]))
                        ),
                        "{seed}"
                    );
                }
            }
        }
        assert!(near > 300 && cut > 200, "{near} {cut}");
    }
}
