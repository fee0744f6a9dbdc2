//! Degenerate pairs, moved by a few units in the last place, on which the filtered queries must agree with exact
//! arithmetic alone. The fuzz target `filter` runs this too.

use luroth_arith::{Budget, Rational, Result};
use luroth_cad::{
    BezierCurve, BezierPatch, Contact, ControlPoints, CurveIntersections, Meetings, Parameter, PatchCrossing,
    Shape, internal,
};

/// It gives a number below its argument.
pub(crate) type Draw<'a> = &'a mut dyn FnMut(usize) -> usize;

type Point = Vec<Rational>;

fn integer(draw: Draw<'_>, size: usize) -> Rational {
    Rational::from(draw(2 * size + 1)) - Rational::from(size)
}

/// Homogeneous points. They are in the plane z = 0 if `is_flat`.
fn random_points(draw: Draw<'_>, count: usize, dimension: usize, is_flat: bool) -> Vec<Point> {
    let heaviest = [1, 1, 3][draw(3)];
    let point = |_| {
        let weight = Rational::from(1 + draw(heaviest));
        let coordinates: Point =
            (0..dimension).map(|k| integer(draw, if is_flat && k == 2 { 0 } else { 6 }) * &weight).collect();
        [coordinates, vec![weight]].concat()
    };
    (0..count).map(point).collect()
}

fn cartesian(points: &ControlPoints, index: usize) -> Point {
    let (weight, point) = points.iter().nth(index).unwrap().split_last().unwrap();
    point.iter().map(|value| value / weight).collect()
}

fn ratio(draw: Draw<'_>) -> [Rational; 2] {
    [Rational::from_unsigneds([0u32, 0, 3, 4, 6][draw(5)], 12), Rational::from(1)]
}

/// A curve that meets a shape where `part` of it starts: across it, along it, or as its first row. The `tangents` lead
/// to the control points with these numbers.
fn degenerate_curve(
    draw: Draw<'_>,
    part: &ControlPoints,
    row_length: usize,
    tangents: &[usize],
    is_flat: bool,
) -> Result<BezierCurve> {
    let (start, dimension, degree) =
        (cartesian(part, 0), part.dimension(), 1 + draw(if is_flat { 2 } else { 3 }));
    let mut points = random_points(draw, degree + 1, dimension, is_flat);
    match draw(4) {
        0 => points = part.iter().take(row_length).map(<[_]>::to_vec).collect(),
        1 => {
            // The parabola start + s·along + s²·bend, for s from 0 or −1 to 1.
            let legs: Vec<_> =
                tangents.iter().map(|&index| (cartesian(part, index), integer(draw, 2))).collect();
            let (bend, from) = (points.swap_remove(0), -Rational::from(draw(2)));
            let blossom = |a: &Rational, b: &Rational| {
                let along = |k: usize| {
                    legs.iter().map(|(end, share)| (&end[k] - &start[k]) * share).sum::<Rational>()
                };
                (0..dimension)
                    .map(|k| &start[k] + ((a + b) >> 1u32) * along(k) + a * b * &bend[k])
                    .chain([Rational::from(1)])
                    .collect()
            };
            let one = Rational::from(1);
            points = vec![blossom(&from, &from), blossom(&from, &one), blossom(&one, &one)];
        }
        _ => {
            let own = BezierCurve::new(ControlPoints::from_rationals(points.clone())?)?
                .evaluate(&ratio(draw)[0])?;
            for point in &mut points {
                (0..dimension).for_each(|k| point[k] = &point[k] + (&start[k] - &own[k]) * &point[dimension]);
            }
        }
    }
    let most = [0, 1, 8, 128][draw(4)];
    for point in &mut points {
        (0..if is_flat { 2 } else { dimension }).for_each(|k| point[k] += integer(draw, most) >> 50u32);
    }
    let curve = BezierCurve::new(ControlPoints::from_rationals(points)?)?;
    Ok(if draw(2) == 0 { curve } else { curve.reversed() })
}

fn assert_same(filtered: &Parameter, exact: &Parameter) {
    let ([low, high], [start, end]) = (filtered.bounds(), exact.bounds());
    assert!(
        low <= end && start <= high && high - low <= Rational::from(1) >> 79u32,
        "{filtered:?} {exact:?}"
    );
    let is_small = |value: &&Rational| *value.denominator_ref() <= u32::MAX;
    assert_eq!(filtered.as_rational().filter(is_small), exact.as_rational().filter(is_small));
}

/// The whole-shape call has the same crossings, where none are joined.
fn assert_rounded(whole: &Meetings, exact: &[(Vec<f64>, Contact)], overlaps: usize) {
    if exact.iter().any(|(_, contact)| *contact == Contact::Singular) {
        return;
    }
    assert_eq!(whole.overlaps().is_empty(), overlaps == 0, "{whole}");
    let is_on_border = |(at, _): &&(Vec<f64>, Contact)| at.iter().any(|value| [0.0, 1.0].contains(value));
    assert!(
        overlaps > 0
            || exact.iter().filter(is_on_border).count() > 1
            || whole.crossings().len() == exact.len(),
        "{whole} {exact:?}"
    );
    for crossing in whole.crossings() {
        let own = [&[crossing.first()], crossing.second()].concat();
        let is_same = |(at, contact): &(Vec<f64>, Contact)| {
            *contact == crossing.contact() && at.iter().zip(&own).all(|(a, b)| (a - b).abs() < 1e-10)
        };
        assert!(exact.iter().any(is_same), "{whole} {exact:?}");
    }
}

fn assert_same_on_curves(filtered: &CurveIntersections, exact: &CurveIntersections, whole: Option<Meetings>) {
    assert_eq!(
        (filtered.crossings().len(), filtered.overlaps()),
        (exact.crossings().len(), exact.overlaps()),
        "{filtered} {exact}"
    );
    for (a, b) in filtered.crossings().iter().zip(exact.crossings()) {
        assert_eq!(a.contact(), b.contact());
        (0..2).for_each(|k| assert_same(&a.parameters()[k], &b.parameters()[k]));
    }
    let rounded = exact
        .crossings()
        .iter()
        .map(|crossing| (crossing.parameters().iter().map(Parameter::to_f64).collect(), crossing.contact()));
    whole.inspect(|whole| assert_rounded(whole, &rounded.collect::<Vec<_>>(), exact.overlaps().len()));
}

fn is_point(points: &ControlPoints) -> bool {
    (0..points.iter().len()).all(|index| cartesian(points, index) == cartesian(points, 0))
}

pub(crate) fn check_curves(draw: Draw<'_>, budget: &Budget) -> Result<()> {
    let (count, dimension, is_flat) = (2 + draw(3), [2, 2, 3][draw(3)], draw(2) == 0);
    let other =
        BezierCurve::new(ControlPoints::from_rationals(random_points(draw, count, dimension, is_flat))?)?;
    let part = other.segment(ratio(draw))?;
    let (curve, other) = (
        degenerate_curve(draw, part.points(), count, &[1], is_flat)?,
        if draw(2) == 0 { other } else { other.reversed() },
    );
    let moves = !is_point(curve.points()) && !is_point(other.points());
    let whole = moves.then(|| Shape::from(&curve).intersect(&other, 0.0, budget)).transpose()?;
    assert_same_on_curves(
        &curve.intersect(&other, budget)?,
        &internal::intersect_curves(&curve, &other, budget)?,
        whole,
    );
    assert_same_on_curves(
        &curve.self_intersections(budget)?,
        &internal::self_intersect(&curve, budget)?,
        None,
    );
    Ok(())
}

/// A pair that has collapsed may be refused.
pub(crate) fn check_patch(draw: Draw<'_>, budget: &Budget) -> Result<()> {
    // In one plane, exact arithmetic alone is slow past the lowest degrees.
    let (is_flat, is_triangular) = (draw(4) == 0, draw(5) == 0);
    let [m, n] = [[1, 1], [1, 2], [2, 1]][draw(if is_flat { 1 } else { 3 })];
    let mut points = random_points(draw, (m + 1) * (n + 1), 3, is_flat);
    // Most are spread over a grid, so that they do not fold.
    let spread = [0, 12, 30][draw(3)];
    for (index, point) in points.iter_mut().enumerate() {
        (0..2).for_each(|k| {
            point[k] = &point[k] + Rational::from(spread * [index / (n + 1), index % (n + 1)][k]) * &point[3]
        });
    }
    let mut patch = BezierPatch::tensor([m, n], ControlPoints::from_rationals(points.clone())?)?;
    let part = patch.segment([ratio(draw), ratio(draw)])?;
    let curve = degenerate_curve(draw, part.points(), n + 1, &[1, n + 1], is_flat)?;
    if is_triangular {
        points.truncate(if m + n == 2 { 3 } else { 6 });
        patch = BezierPatch::triangular(m + n - 1, ControlPoints::from_rationals(points)?)?;
    }
    let (filtered, exact) =
        (patch.intersect_curve(&curve, budget)?, internal::intersect_patch(&patch, &curve, budget)?);
    assert_eq!(
        [filtered.crossings().len(), filtered.overlaps().len()],
        [exact.crossings().len(), exact.overlaps().len()],
        "{filtered} {exact}"
    );
    filtered
        .overlaps()
        .iter()
        .flatten()
        .zip(exact.overlaps().iter().flatten())
        .for_each(|(a, b)| assert_same(a, b));
    let mut rounded = Vec::new();
    for (a, b) in filtered.crossings().iter().zip(exact.crossings()) {
        assert_same(a.parameter(), b.parameter());
        // Crossings at one parameter of the curve come in any order.
        let on_patch = |crossing: &PatchCrossing| {
            crossing
                .on_patch()
                .as_point()
                .unwrap_or_default()
                .iter()
                .map(Parameter::to_f64)
                .collect::<Vec<_>>()
        };
        let is_same = |b: &PatchCrossing| {
            b.contact() == a.contact()
                && on_patch(a).iter().zip(on_patch(b)).all(|(a, b)| (a - b).abs() < 1e-15)
        };
        assert!(exact.crossings().iter().any(is_same), "{filtered} {exact}");
        rounded.push(([vec![b.parameter().to_f64()], on_patch(b)].concat(), b.contact()));
    }
    assert_rounded(&Shape::from(&curve).intersect(&patch, 0.0, budget)?, &rounded, exact.overlaps().len());
    Ok(())
}
