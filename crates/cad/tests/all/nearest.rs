//! At wide tolerances each place has one hit, at its nearest point. The reference is a dense grid of samples.

use luroth_cad::Conversion::Exact;
use luroth_cad::{BezierCurve, BezierPatch, ControlPoints, Hit, Knots, Locator, NurbsCurve, NurbsSurface};
use proptest::prelude::*;
use proptest::sample::select;

use crate::shapes::*;

const STEPS: usize = 96;

/// A tensor patch over the unit square, evaluated from the definition. A curve has degree 0 in v.
struct Reference {
    degrees: [usize; 2],
    points: Vec<(Vec<f64>, f64)>,
    target: [f64; 3],
}

impl Reference {
    fn distance(&self, at: [f64; 2]) -> f64 {
        let bernstein = |n: usize, k: usize, t: f64| {
            (0..k)
                .fold((1.0 - t).powi((n - k) as i32), |value, i| value * t * (n - i) as f64 / (i + 1) as f64)
        };
        let ([m, n], mut sum, mut total) = (self.degrees, [0.0; 3], 0.0);
        for (index, (point, weight)) in self.points.iter().enumerate() {
            let share = weight * bernstein(m, index / (n + 1), at[0]) * bernstein(n, index % (n + 1), at[1]);
            (0..3).for_each(|k| sum[k] += share * (point[k] - self.target[k]));
            total += share;
        }
        sum.iter().map(|x| x * x).sum::<f64>().sqrt() / total
    }

    /// The least distance around a sample, by ever finer grids.
    fn refined(&self, mut at: [f64; 2]) -> f64 {
        for round in 0..24 {
            let step = 0.5f64.powi(round) / STEPS as f64;
            let moved = |k: i32| {
                [0, 1]
                    .map(|axis| (at[axis] + step * f64::from([k / 5, k % 5][axis] - 2) / 2.0).clamp(0.0, 1.0))
            };
            at = (0..25)
                .map(moved)
                .map(|at| (self.distance(at), at))
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap()
                .1;
        }
        self.distance(at)
    }
}

/// The distances at the nodes of a grid.
struct Samples {
    columns: usize,
    distances: Vec<f64>,
}

impl Samples {
    fn new(reference: &Reference) -> Self {
        let columns = if reference.degrees[1] == 0 { 1 } else { STEPS + 1 };
        let empty = Self { columns, distances: Vec::new() };
        Self {
            columns,
            distances: (0..(STEPS + 1) * columns).map(|node| reference.distance(empty.at(node))).collect(),
        }
    }

    fn at(&self, node: usize) -> [f64; 2] {
        [node / self.columns, node % self.columns].map(|step| step as f64 / STEPS as f64)
    }

    fn node(&self, hit: &Hit) -> usize {
        hit.parameters()
            .iter()
            .zip([self.columns, 1])
            .map(|(x, stride)| (x * STEPS as f64).round() as usize * stride)
            .sum()
    }

    fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        let (columns, column) = (self.columns, node % self.columns);
        let sideways = [(column > 0).then(|| node - 1), (column + 1 < columns).then_some(node + 1)];
        let along =
            [node.checked_sub(columns), Some(node + columns).filter(|&next| next < self.distances.len())];
        sideways.into_iter().chain(along).flatten()
    }

    /// About the most by which the distance changes between a node and a point beside it.
    fn variation(&self) -> f64 {
        let steps =
            |node: usize| self.neighbours(node).map(move |next| self.distances[next] - self.distances[node]);
        (0..self.distances.len()).flat_map(steps).fold(0.0, f64::max)
    }

    /// The connected sets of nodes within a distance, each with its nearest node first.
    fn components(&self, level: f64) -> Vec<Vec<usize>> {
        let mut open: Vec<_> = self.distances.iter().map(|&distance| distance <= level).collect();
        let mut components = Vec::new();
        for start in 0..open.len() {
            let (mut nodes, mut pending) = (Vec::new(), vec![start]);
            while let Some(node) = pending.pop() {
                if std::mem::take(&mut open[node]) {
                    nodes.push(node);
                    pending.extend(self.neighbours(node));
                }
            }
            nodes.sort_by(|&a, &b| self.distances[a].total_cmp(&self.distances[b]));
            components.extend((!nodes.is_empty()).then_some(nodes));
        }
        components
    }
}

#[track_caller]
fn assert_agrees(locator: &Locator, reference: &Reference) {
    let samples = Samples::new(reference);
    let (least, most) = samples.distances.iter().fold((f64::MAX, 0.0f64), |(l, m), &d| (l.min(d), m.max(d)));
    let margin = samples.variation();
    for share in [0.02, 0.15, 0.4, 0.7, 2.0] {
        let tolerance = least + share * (most - least);
        let hits = locator.locate(&reference.target, tolerance).unwrap();
        let context = format!("{:?} within {tolerance}: {hits:?}", reference.target);
        for hit in &hits {
            let at = [hit.parameters()[0], hit.parameters().get(1).copied().unwrap_or(0.0)];
            assert!((reference.distance(at) - hit.distance()).abs() < 1e-12, "{context}");
            assert!(hit.distance() <= tolerance && hit.range().is_none(), "{context}");
            // No point just beside it is nearer, which also holds its parameters to about 1e-6.
            for step in [[1e-5, 0.0], [-1e-5, 0.0], [0.0, 1e-5], [0.0, -1e-5]] {
                let beside = [0, 1].map(|axis| (at[axis] + step[axis]).clamp(0.0, 1.0));
                assert!(reference.distance(beside) > hit.distance() - 1e-13, "{context}");
            }
        }
        let hits_in = |nodes: &[usize]| {
            hits.iter().filter(|hit| nodes.contains(&samples.node(hit))).copied().collect::<Vec<_>>()
        };
        // These sets are apart, so each has hits of its own, and one is at its nearest point.
        for nodes in samples.components(1.001 * tolerance + margin) {
            let nearest = reference.refined(samples.at(nodes[0]));
            let is_found = hits_in(&nodes).iter().any(|hit| hit.distance() <= nearest + 1e-11);
            assert!(is_found || nearest > 0.999 * tolerance, "{nearest} is missed: {context}");
        }
        // Each of these lies in one place, so a hit in it is the only one, and no node is nearer.
        for nodes in samples.components(tolerance - margin) {
            let inside = hits_in(&nodes);
            assert!(inside.len() <= 1, "{context}");
            assert!(
                inside.iter().all(|hit| hit.distance() <= samples.distances[nodes[0]] + 1e-11),
                "{context}"
            );
        }
    }
}

/// A regular sheet over about the unit square.
fn sheet(source: &mut Source, [m, n]: [usize; 2], height: f64) -> ControlPoints {
    let is_rational = source.below(2) == 0;
    let mut point = |k: usize| {
        let [x, y] = [(k / (n + 1), m), (k % (n + 1), n)]
            .map(|(i, degree)| (i as f64 + 0.3 * source.unit()) / degree.max(1) as f64);
        ([x, y, height * source.unit()], if is_rational { 0.7 + source.unit() } else { 1.0 })
    };
    let (points, weights): (Vec<_>, Vec<_>) = (0..(m + 1) * (n + 1)).map(&mut point).unzip();
    ControlPoints::weighted(points, &weights, Exact).unwrap()
}

/// Over the sheet or beside it, at about this distance.
fn target(source: &mut Source, distance: f64) -> [f64; 3] {
    let side = if source.below(2) == 0 { 1.0 } else { -1.0 };
    [1.6 * source.unit() - 0.3, 1.6 * source.unit() - 0.3, 0.3 + side * distance]
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn hits_on_patches_are_nearest(seed: u64, distance in select(vec![0.1, 1.0, 1.0, 10.0])) {
        let mut source = Source::new(seed);
        let degrees = if source.below(2) == 0 { [3, 3] } else { [1 + source.below(4), 1 + source.below(4)] };
        let points = sheet(&mut source, degrees, 0.8);
        let reference = Reference { degrees, points: points.to_f64(), target: target(&mut source, distance) };
        assert_agrees(&prepared(&BezierPatch::tensor(degrees, points).unwrap()), &reference);
    }

    /// These fold over and pass through themselves.
    #[test]
    fn hits_on_crumpled_patches_are_nearest(seed: u64, distance in select(vec![0.2, 2.0])) {
        let mut source = Source::new(seed);
        let (degrees, points) = ([3, 2], source.points(12, 3, 0));
        let reference = Reference { degrees, points: points.to_f64(), target: target(&mut source, distance) };
        assert_agrees(&prepared(&BezierPatch::tensor(degrees, points).unwrap()), &reference);
    }

    #[test]
    fn hits_on_curves_are_nearest(seed: u64, degree in 2..9usize, distance in select(vec![0.1, 1.0, 30.0])) {
        let mut source = Source::new(seed);
        let points = source.points(degree + 1, 3, 0);
        let target = target(&mut source, distance);
        let reference = Reference { degrees: [degree, 0], points: points.to_f64(), target };
        assert_agrees(&prepared(&BezierCurve::new(points).unwrap()), &reference);
    }

    /// The whole shape is one place, across its knots or up to the corners of its triangle.
    #[test]
    fn one_hit_is_as_near_as_any_span(seed: u64) {
        let mut source = Source::new(seed);
        let (surface, point) = (source.nurbs_surface(0), target(&mut source, 1.0));
        let least = |span: &BezierPatch| {
            let (degrees, points) = (span.degrees(), span.points().to_f64());
            let reference = Reference { degrees, points, target: point };
            let nodes = (0..17 * 17).map(|k| [k / 17, k % 17].map(|step| f64::from(step) / 16.0));
            nodes.map(|at| reference.distance(at)).fold(f64::MAX, f64::min)
        };
        let nearest = surface.spans(&budget()).unwrap().iter().map(least).fold(f64::MAX, f64::min);
        let hits = prepared(&surface).locate(&point, 5.0).unwrap();
        assert!(hits.len() == 1 && hits[0].range().is_none(), "{hits:?}");
        assert!(hits[0].distance() <= nearest + 1e-11, "{nearest} {hits:?}");

        let triangle = BezierPatch::triangular(2, source.points(6, 3, 0)).unwrap();
        let hits = prepared(&triangle).locate(&point, 5.0).unwrap();
        assert!(hits.len() == 1 && hits[0].range().is_none(), "{hits:?}");
        for at in (0..=12).flat_map(|i| (0..=12 - i).map(move |j| [q(i, 12), q(j, 12)])) {
            let sample = rounded(&triangle.evaluate(&at).unwrap());
            let squared: f64 = sample.iter().zip(point).map(|(a, b)| (a - b) * (a - b)).sum();
            assert!(hits[0].distance() <= squared.sqrt() + 1e-11, "{hits:?}");
        }
    }
}

#[test]
fn the_ends_of_an_arch_are_nearer_than_its_top() {
    let points = ControlPoints::new([[-1.0, 0.0], [0.0, 0.28], [1.0, 0.0]], Exact).unwrap();
    let arch = prepared(&BezierCurve::new(points).unwrap());
    let found = |point: [f64; 2], tolerance| {
        let hits = arch.locate(&point, tolerance).unwrap();
        assert!(hits.iter().all(|hit| hit.range().is_none()));
        hits.iter().map(|hit| hit.parameters()[0]).collect::<Vec<_>>()
    };
    let hit = arch.locate(&[0.0, -10.0], 10.2).unwrap();
    assert!(hit.len() == 1 && (hit[0].distance() - 101f64.sqrt()).abs() < 1e-13, "{hit:?}");
    assert_eq!([found([1e-6, -10.0], 10.2), found([-1e-6, -10.0], 1e300)], [[1.0], [0.0]]);
    // The top is at 10.14, so below that the ends are two places.
    assert_eq!([found([0.0, -10.0], 10.1), found([0.1, -10.0], 10.1)], [[0.0, 1.0]; 2]);
    assert!(found([0.0, -10.0], 10.04).is_empty());
    assert!((found([0.0, 10.0], 10.2)[0] - 0.5).abs() < 1e-14);
}

#[test]
fn the_two_sides_of_a_tear_are_two_places() {
    let knots = Knots::new(1, &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], Exact).unwrap();
    let torn = NurbsCurve::new(knots, net(&[[0, 0, 0], [1, 0, 0], [0, 0, 0], [1, 0, 0]])).unwrap();
    for (x, expected) in [(0.0, [0.0, 1.0]), (1.0, [1.0, 2.0])] {
        let hits = prepared(&torn).locate(&[x, 0.0, 0.0], 0.1).unwrap();
        assert!(
            hits.len() == 2
                && hits.iter().zip(expected).all(|(hit, t)| (hit.parameters()[0] - t).abs() < 1e-12)
        );
    }
}

#[test]
fn a_centre_of_curvature_has_one_hit() {
    for (point, nearest) in
        [([0.0; 3], 1.0), ([1e-9, 0.0, 0.0], 1.0 - 1e-9), ([0.0, 3e-6, -4e-6], 1.0 - 5e-6)]
    {
        let hits = prepared(&sphere()).locate(&point, 1.5).unwrap();
        assert!(hits.len() == 1 && (hits[0].distance() - nearest).abs() < 1e-11, "{hits:?}");
    }
    let (points, weights): (Vec<_>, Vec<_>) =
        circle_points().iter().flat_map(|&([x, y], w)| [([x, y, 0.0], w), ([x, y, 3.0], w)]).unzip();
    let knots = [arc_knots(4), Knots::new(1, &[0.0, 0.0, 1.0, 1.0], Exact).unwrap()];
    let cylinder =
        NurbsSurface::new(knots, ControlPoints::weighted(points, &weights, Exact).unwrap()).unwrap();
    for tolerance in [1.0 + 1e-7, 1.2, 9.0] {
        let hits = prepared(&cylinder).locate(&[0.0, 0.0, 1.0], tolerance).unwrap();
        assert!(hits.len() == 1 && hits[0].range().is_none(), "{hits:?}");
        assert!(
            (hits[0].distance() - 1.0).abs() < 1e-13 && (hits[0].parameters()[1] - 1.0 / 3.0).abs() < 1e-7
        );
    }
}

#[test]
fn only_what_has_collapsed_has_a_range() {
    let ranges = |corners: [[f64; 3]; 4], point: [f64; 3], tolerance| {
        let patch = BezierPatch::tensor([1, 1], ControlPoints::new(corners, Exact).unwrap()).unwrap();
        let hits = prepared(&patch).locate(&point, tolerance).unwrap();
        assert_eq!(hits.len(), 1, "{hits:?}");
        hits[0].range().map(<[_]>::to_vec)
    };
    let flat = |corners: [[f64; 2]; 4]| corners.map(|[x, y]| [x, y, 0.0]);
    for tolerance in [1e-3, 0.5, 1e3] {
        // A square, a speck, a thin strip, a sharp parallelogram and a wedge.
        for corners in [
            [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]],
            [[0.0, 0.0], [0.0, 1e-9], [1e-9, 0.0], [1e-9, 1e-9]],
            [[0.0, 0.0], [0.0, 1e-7], [1.0, 0.0], [1.0, 2e-7]],
            [[0.0, 0.0], [1.0, 1e-3], [1.0, 0.0], [2.0, 2e-3]],
            [[0.0, 0.0], [0.0, 1e-3], [1.0, 0.0], [1.0, 1.0]],
        ] {
            for point in [[0.0, 0.0, 1e-4], [corners[2][0], 0.0, 1e-4]] {
                assert_eq!(ranges(flat(corners), point, tolerance), None, "{corners:?} {tolerance}");
            }
        }
        let rounded_pole = flat([[0.0, 0.0], [0.0, 1e-6], [1.0, 0.0], [1.0, 1.0]]);
        assert_eq!(ranges(rounded_pole, [0.0, 0.0, 1e-4], tolerance), Some(vec![[0.0, 0.0], [0.0, 1.0]]));
        let segment = flat([[0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [2.0, 0.0]]);
        let range = ranges(segment, [0.7, 0.0, 1e-4], tolerance).unwrap();
        assert!(range.iter().all(|[low, high]| *low == 0.0 && (high - 0.7).abs() < 1e-5), "{range:?}");
    }
    // Between two knots that all but coincide, a regular curve hardly moves.
    let knots = Knots::new(2, &[0.0, 0.0, 0.0, 0.5, 0.5f64.next_up(), 1.0, 1.0, 1.0], Exact).unwrap();
    let spline =
        NurbsCurve::new(knots, net(&[[0, 0, 0], [1, 1, 0], [2, 1, 0], [3, 1, 0], [4, 0, 0]])).unwrap();
    for tolerance in [1e-7, 9.0] {
        let hits = prepared(&spline).locate(&[2.0, 1.0, 0.0], tolerance).unwrap();
        assert!(hits.len() == 1 && hits[0].range().is_none(), "{hits:?}");
    }
}
