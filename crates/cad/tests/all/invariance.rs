//! No answer depends on how a shape is written: degree elevation, a factor common to its numerators and
//! weight, reversal and swapping u with v change only what they must.

use luroth_arith::{ErrorKind, Rational, Result};
use luroth_cad::Conversion::Exact;
use luroth_cad::{
    BezierCurve, BezierPatch, ControlPoints, CurveIntersections, Parameter, PatchIntersections, Place, Shape,
};
use proptest::prelude::*;

use crate::shapes::*;

#[derive(Clone, Copy)]
enum Layout {
    Tensor([usize; 2]),
    Triangle(usize),
}

impl Layout {
    fn indices(self) -> Vec<[usize; 2]> {
        let rows = |m: usize, last: &dyn Fn(usize) -> usize| {
            (0..=m).flat_map(|i| (0..=last(i)).map(move |j| [i, j])).collect()
        };
        match self {
            Self::Tensor([m, n]) => rows(m, &|_| n),
            Self::Triangle(n) => rows(n, &|i| n - i),
        }
    }

    /// The number in front of a Bernstein polynomial.
    fn multinomial(self, [i, j]: [usize; 2]) -> Rational {
        let choose = |n: usize, k: usize| {
            (0..k).map(|step| q((n - step) as i64, step as i64 + 1)).product::<Rational>()
        };
        match self {
            Self::Tensor([m, n]) => choose(m, i) * choose(n, j),
            Self::Triangle(n) => choose(n, i) * choose(n - i, j),
        }
    }
}

/// The points of `layout` times a polynomial with the Bernstein coefficients `factor` in the layout `by`.
fn times(points: &ControlPoints, [layout, by, product]: [Layout; 3], factor: &[i64]) -> ControlPoints {
    let point = |index: [usize; 2]| {
        let mut sum = vec![q(0, 1); points.dimension() + 1];
        for (a, point) in layout.indices().into_iter().zip(points.iter()) {
            for (b, &value) in by.indices().into_iter().zip(factor) {
                if [a[0] + b[0], a[1] + b[1]] == index {
                    let share =
                        layout.multinomial(a) * by.multinomial(b) * q(value, 1) / product.multinomial(index);
                    sum.iter_mut().zip(point).for_each(|(sum, x)| *sum += x * &share);
                }
            }
        }
        sum
    };
    ControlPoints::from_rationals(product.indices().into_iter().map(point).collect()).unwrap()
}

fn curve_times(curve: &BezierCurve, factor: &[i64]) -> BezierCurve {
    let (n, k) = (curve.degree(), factor.len() - 1);
    BezierCurve::new(times(curve.points(), [n, k, n + k].map(|degree| Layout::Tensor([degree, 0])), factor))
        .unwrap()
}

/// By a bilinear factor, or on a triangle by the linear one with the first three coefficients.
fn patch_times(patch: &BezierPatch, factor: [i64; 4]) -> BezierPatch {
    let [m, n] = patch.degrees();
    if patch.is_triangular() {
        BezierPatch::triangular(
            n + 1,
            times(patch.points(), [n, 1, n + 1].map(Layout::Triangle), &factor[..3]),
        )
    } else {
        let layouts = [[m, n], [1, 1], [m + 1, n + 1]].map(Layout::Tensor);
        BezierPatch::tensor([m + 1, n + 1], times(patch.points(), layouts, &factor))
    }
    .unwrap()
}

/// The patch whose point (i, j) is the point `source(i, j)` of the given one.
fn rearranged(
    patch: &BezierPatch,
    degrees: [usize; 2],
    source: impl Fn([usize; 2]) -> [usize; 2],
) -> BezierPatch {
    let layout = |degrees: [usize; 2]| {
        if patch.is_triangular() { Layout::Triangle(degrees[0]) } else { Layout::Tensor(degrees) }
    };
    let old: Vec<_> = layout(patch.degrees()).indices().into_iter().zip(patch.points().iter()).collect();
    let point = |index| old.iter().find(|(at, _)| *at == source(index)).unwrap().1.to_vec();
    let points =
        ControlPoints::from_rationals(layout(degrees).indices().into_iter().map(point).collect()).unwrap();
    if patch.is_triangular() {
        BezierPatch::triangular(degrees[0], points)
    } else {
        BezierPatch::tensor(degrees, points)
    }
    .unwrap()
}

/// What takes the parameters of a variant back to those of the original.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Change {
    None,
    Reversed,
    Swapped,
}

impl Change {
    /// Parameters of the original, rounded so that equal numbers compare equal.
    fn undo<'a>(self, parameters: impl IntoIterator<Item = &'a Parameter>) -> Vec<i64> {
        let mut values: Vec<_> = parameters.into_iter().map(Parameter::to_f64).collect();
        match self {
            Self::None => {}
            Self::Reversed => values[0] = 1.0 - values[0],
            Self::Swapped => values.reverse(),
        }
        values.iter().map(|value| (value * f64::from(1 << 30)).round() as i64).collect()
    }
}

fn curve_variants(curve: &BezierCurve) -> Vec<(BezierCurve, Change)> {
    // The first only raises the degree. The others have the roots −1 and 2, and none that is real.
    let factors: [&[i64]; 4] = [&[1, 1], &[1, 2], &[-2, -1], &[2, -1, 2]];
    let multiples = factors.map(|factor| (curve_times(curve, factor), Change::None));
    multiples.into_iter().chain([(curve.reversed(), Change::Reversed)]).collect()
}

fn patch_variants(patch: &BezierPatch) -> Vec<(BezierPatch, Change)> {
    let ([m, n], factors) = (patch.degrees(), [[1; 4], [1, 1, 2, 2], [-1, -2, -3, -1]]);
    let mut variants = factors.map(|factor| (patch_times(patch, factor), Change::None)).to_vec();
    variants.push((rearranged(patch, [n, m], |[i, j]| [j, i]), Change::Swapped));
    if !patch.is_triangular() {
        variants.push((rearranged(patch, [m, n], |[i, j]| [m - i, j]), Change::Reversed));
    }
    variants
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items
}

fn place(place: &Place, change: Change) -> Vec<Vec<i64>> {
    match place {
        Place::Point(parameters) => vec![change.undo(parameters)],
        Place::Arc(ranges) => sorted([0, 1].map(|end| change.undo([&ranges[0][end], &ranges[1][end]]))),
        _ => Vec::new(),
    }
}

fn places(found: Result<Vec<Place>>, change: Change) -> Vec<Vec<Vec<i64>>> {
    sorted(found.unwrap().iter().map(|found| place(found, change)))
}

/// `pair` gives the original's two parameters for those of the variants.
fn curve_answer(
    found: Result<CurveIntersections>,
    pair: impl Fn([&Parameter; 2]) -> Vec<Vec<i64>>,
) -> Vec<String> {
    let found = found.unwrap();
    let crossings =
        found.crossings().iter().map(|x| format!("{} {:?}", x.contact(), pair(x.parameters().each_ref())));
    let overlaps = found.overlaps().iter().map(|x| {
        let ends = [0, 1].map(|end| pair([&x.first()[end], &x.second()[end]]));
        format!("overlap {:?}", sorted(ends))
    });
    sorted(crossings.chain(overlaps))
}

fn patch_answer(found: Result<PatchIntersections>, on_patch: Change, on_curve: Change) -> Vec<String> {
    let found = match found {
        Err(error) if error.kind() == ErrorKind::NotApplicable => return vec![error.to_string()],
        found => found.unwrap(),
    };
    let crossings = found.crossings().iter().map(|x| {
        format!("{} {:?} {:?}", x.contact(), on_curve.undo([x.parameter()]), place(x.on_patch(), on_patch))
    });
    let overlaps = found
        .overlaps()
        .iter()
        .map(|ends| format!("overlap {:?}", sorted(ends.iter().map(|end| on_curve.undo([end])))));
    sorted(crossings.chain(overlaps))
}

/// The offset keeps simple numbers away from where the rounding jumps.
fn rounded_distance(distance: f64) -> i64 {
    (distance * 1e9 + 0.123).round() as i64
}

/// The distance of each place, and whether it is more than a point.
fn located<'a>(shape: impl Into<Shape<'a>>, point: &[f64], tolerance: f64) -> Vec<(i64, bool)> {
    let hits = prepared(shape).locate(point, tolerance).unwrap();
    sorted(hits.iter().map(|hit| (rounded_distance(hit.distance()), hit.range().is_some())))
}

/// Points of a tiny grid, of which the last `flat` coordinates are zero, with weights half of the time.
fn degenerate_points(source: &mut Source, count: usize, dimension: usize, flat: usize) -> ControlPoints {
    let is_rational = source.below(2) == 0;
    let mut value = |axis: usize| if axis + flat < dimension { source.below(3) as f64 } else { 0.0 };
    let points: Vec<Vec<f64>> = (0..count).map(|_| (0..dimension).map(&mut value).collect()).collect();
    let weights: Vec<_> =
        (0..count).map(|_| if is_rational { 1.0 + source.below(2) as f64 } else { 1.0 }).collect();
    ControlPoints::weighted(points, &weights, Exact).unwrap()
}

fn degenerate_curve(source: &mut Source, highest: usize, dimension: usize, flat: usize) -> BezierCurve {
    let count = 2 + source.below(highest);
    BezierCurve::new(degenerate_points(source, count, dimension, flat)).unwrap()
}

fn degenerate_patch(source: &mut Source, flat: usize) -> BezierPatch {
    match source.below(5) {
        0 => BezierPatch::triangular(1, degenerate_points(source, 3, 3, flat)),
        1 => BezierPatch::triangular(2, degenerate_points(source, 6, 3, flat)),
        2 => BezierPatch::tensor([2, 1], degenerate_points(source, 6, 3, flat)),
        _ => BezierPatch::tensor([1, 1], degenerate_points(source, 4, 3, flat)),
    }
    .unwrap()
}

/// All that can be asked of one curve, with `point` for the questions that need one.
fn curve_facts(curve: &BezierCurve, change: Change, point: &[Rational]) -> String {
    let cusps = curve.cusps(&budget()).unwrap();
    let cusps = sorted(cusps.iter().map(|cusp| (change.undo([cusp.parameter()]), cusp.reverses())));
    let own =
        curve_answer(curve.self_intersections(&budget()), |pair| sorted(pair.map(|t| change.undo([t]))));
    let preimages = places(curve.parameters_of(point, &budget()), change);
    let degree =
        curve.reduce(&budget()).map(|reduced| reduced.curve().degree()).map_err(|error| error.kind());
    let equation =
        curve.implicit_form(&budget()).map(|form| form.equation().to_string()).map_err(|error| error.kind());
    let hits = [located(curve, &rounded(point), 1e-7), located(curve, &[0.4142, -0.7321], 9.0)];
    format!("{cusps:?} {own:?} {preimages:?} {degree:?} {equation:?} {hits:?}")
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn curves_answer_alike(seed: u64, flat in 0..2usize) {
        let mut source = Source::new(seed);
        let [a, b] = [(); 2].map(|()| degenerate_curve(&mut source, 3, 2, flat));
        let point = a.evaluate(&q(source.below(3) as i64, 2)).unwrap();
        let meet = |a: &BezierCurve, b: &BezierCurve, [s, t]: [Change; 2]| {
            curve_answer(a.intersect(b, &budget()), |pair| vec![s.undo([pair[0]]), t.undo([pair[1]])])
        };
        let (facts, meeting) = (curve_facts(&a, Change::None, &point), meet(&a, &b, [Change::None; 2]));
        for (variant, change) in curve_variants(&a) {
            assert!(a.same_variety(&variant, &budget()).unwrap());
            let [before, after] = [&a, &variant].map(|curve| curve.same_variety(&b, &budget()).unwrap());
            assert_eq!(before, after);
            // Which ends of two single points go together means nothing.
            let is_point = a.parameters_of(&point, &budget()).unwrap() == [Place::Everywhere];
            if change == Change::Reversed && is_point {
                continue;
            }
            assert_eq!(curve_facts(&variant, change, &point), facts, "{a} as {variant}");
            assert_eq!(meet(&variant, &b, [change, Change::None]), meeting, "{a} as {variant}, and {b}");
        }
        for (variant, change) in curve_variants(&b).into_iter().filter(|(_, change)| *change == Change::None) {
            assert_eq!(meet(&a, &variant, [Change::None, change]), meeting, "{a}, and {b} as {variant}");
        }
    }

    #[test]
    fn patches_answer_alike(seed: u64, flat in 0..3usize) {
        let mut source = Source::new(seed);
        let patch = degenerate_patch(&mut source, flat);
        let point = patch.evaluate(&[(); 2].map(|()| q(source.below(3) as i64, 4))).unwrap();
        let origin = std::array::from_fn(|axis| point[axis].clone());
        let direction = [q(1, 1), q(source.below(2) as i64, 1), q(source.below(2) as i64, 1)];
        let facts = |variant: &BezierPatch, change| {
            let line = variant.intersect_line(&origin, &direction, &budget());
            let line = patch_answer(line, change, Change::None);
            let hits = prepared(variant).locate(&[0.4142, -0.7321, 0.5], 9.0).unwrap();
            let nearest = sorted(hits.iter().map(|hit| rounded_distance(hit.distance())));
            (places(variant.parameters_of(&point, &budget()), change), line, nearest)
        };
        let expected = facts(&patch, Change::None);
        for (variant, change) in patch_variants(&patch) {
            assert_eq!(facts(&variant, change), expected, "{patch} as {variant}");
            assert!(patch.same_variety(&variant, &budget()).unwrap());
        }
    }

    /// Flat patches and straight curves share their planes and lines, so they touch and overlap often.
    #[test]
    fn a_curve_meets_a_patch_alike(seed: u64) {
        let mut source = Source::new(seed);
        let flat = [[0, 0], [1, 1], [1, 2], [1, 2], [2, 2]][source.below(5)];
        let patch = degenerate_patch(&mut source, flat[0]);
        let curve = degenerate_curve(&mut source, 2 + flat[1] / 2, 3, flat[1]);
        if let Err(error) = assert_meet_alike(&patch, &curve) {
            assert_eq!(error.kind(), ErrorKind::NotApplicable);
        }
    }
}

/// Gives the answer, which is checked against the exact preimages of points of the curve.
#[track_caller]
fn assert_meet_alike(patch: &BezierPatch, curve: &BezierCurve) -> Result<PatchIntersections> {
    let found = patch.intersect_curve(curve, &budget());
    let expected = patch_answer(found.clone(), Change::None, Change::None);
    for (variant, change) in curve_variants(curve) {
        let answer = patch_answer(patch.intersect_curve(&variant, &budget()), Change::None, change);
        assert_eq!(answer, expected, "{patch}, and {curve} as {variant}");
    }
    for (variant, change) in patch_variants(patch) {
        let answer = patch_answer(variant.intersect_curve(curve, &budget()), change, Change::None);
        assert_eq!(answer, expected, "{patch} as {variant}, and {curve}");
    }
    let found = found?;
    for t in (0..=12).map(|step| q(step, 12)) {
        let crosses = found.crossings().iter().any(|crossing| crossing.parameter().as_rational() == Some(&t));
        let overlaps =
            found.overlaps().iter().any(|[start, end]| start.bounds()[0] <= t && t <= end.bounds()[1]);
        let is_on = !patch.parameters_of(&curve.evaluate(&t).unwrap(), &budget()).unwrap().is_empty();
        assert_eq!(is_on, crosses || overlaps, "{patch} and {curve} at {t}: {found}");
    }
    Ok(found)
}

fn flat_square(left: i32) -> BezierPatch {
    BezierPatch::tensor([1, 1], net(&[[left, -1, 0], [left, 1, 0], [left + 1, -1, 0], [left + 1, 1, 0]]))
        .unwrap()
}

#[test]
fn a_curve_that_turns_back_on_a_border_touches_it() {
    let there_and_back = curve(&[[0, 0, 0], [2, 0, 0], [0, 0, 0]]);
    assert_eq!(
        assert_meet_alike(&flat_square(1), &there_and_back).unwrap().to_string(),
        "tangent at 1/2 and (0, 1/2)"
    );
    assert_eq!(assert_meet_alike(&flat_square(-1), &there_and_back).unwrap().crossings().len(), 2);
}

/// x = r/(2 − r) and y = r/(2 + r) for r = 4t(1 − t), so no factor is common to all three polynomials.
#[test]
fn a_weight_may_share_a_factor_with_each_numerator() {
    let times_three = [[0, 0, 0, 12], [6, 6, 0, 12], [16, 0, 0, 4], [6, 6, 0, 12], [0, 0, 0, 12]];
    let points = ControlPoints::homogeneous(times_three.map(|point| point.map(f64::from)), Exact).unwrap();
    let found = assert_meet_alike(&flat_square(1), &BezierCurve::new(points).unwrap());
    assert_eq!(found.unwrap().to_string(), "tangent at 1/2 and (0, 2/3)");
}

#[test]
fn a_collapsed_patch_is_refused_just_if_the_curve_meets_it() {
    // Its points are x = 2 to 3, and its control points reach down to 1.
    let row = [[3, 0, 0], [1, 0, 0], [3, 0, 0]];
    let collapsed = BezierPatch::tensor([1, 2], net(&[row, row].concat())).unwrap();
    let meet = |xs: &[i32]| {
        let straight = curve(&xs.iter().map(|&x| [x, 0, 0]).collect::<Vec<_>>());
        assert_meet_alike(&collapsed, &straight).map(|found| found.to_string()).map_err(|error| error.kind())
    };
    for apart in [&[0, 1][..], &[0, 3, 0]] {
        assert_eq!(meet(apart), Ok("none".to_owned()));
    }
    for meeting in [&[0, 2][..], &[0, 4, 0], &[0, 9]] {
        assert_eq!(meet(meeting), Err(ErrorKind::NotApplicable));
    }
}
