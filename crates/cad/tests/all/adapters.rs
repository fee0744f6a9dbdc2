//! Each adapter against the other crate's own evaluation.

#[cfg(any(feature = "curvo", feature = "kurbo", feature = "truck-geometry"))]
#[track_caller]
fn assert_found<'a>(shape: impl Into<luroth_cad::Shape<'a>>, point: &[f64], at: &[f64]) {
    let hits = luroth_cad::Locator::new([shape], &Default::default()).unwrap().locate(point, 1e-10).unwrap();
    assert!(
        hits.len() == 1 && hits[0].parameters().iter().zip(at).all(|(a, b)| (a - b).abs() < 1e-9),
        "{hits:?}"
    );
}

#[cfg(any(feature = "curvo", feature = "truck-geometry"))]
mod sample {
    pub(super) const KNOTS: [f64; 7] = [1.0, 1.0, 1.0, 1.7, 3.0, 3.0, 3.0];

    /// Four rows of two homogeneous points.
    pub(super) fn rows<T: From<[f64; 4]>>() -> Vec<Vec<T>> {
        let point = |i: f64, j: f64| {
            [i, j + 0.1 * i, (i * i) % 3.0 - j, 1.0].map(|x| x * (1.0 + 0.3 * i + 0.2 * j)).into()
        };
        (0..4).map(|i| (0..2).map(|j| point(i.into(), j.into())).collect()).collect()
    }

    pub(super) fn column<T: From<[f64; 4]>>() -> Vec<T> {
        rows().into_iter().map(|mut row| row.remove(1)).collect()
    }
}

/// Curves that other crates do not take as they are, and exact points to hold an export against.
#[cfg(any(feature = "curvo", feature = "truck-geometry"))]
mod awkward {
    use luroth_arith::{ErrorKind, Rational, Result};
    use luroth_cad::{ControlPoints, Knots, NurbsCurve, to_f64};

    use crate::shapes::*;

    /// `export` gives the ends of the other crate's domain, and its points at parameters.
    pub(super) fn assert_exported(export: impl Fn(&NurbsCurve, &[f64]) -> Result<([f64; 2], Vec<[f64; 3]>)>) {
        let mut source = Source::new(3);
        let listed =
            |degree, knots: &[i64]| Knots::from_rationals(degree, knots.iter().map(|&k| q(k, 3)).collect());
        // The first knot interval of the last is lost in rounding.
        let lost = [q(0, 1), q(1, 1), q(1, 1) + (q(1, 1) >> 70u32), q(2, 1), q(3, 1)];
        let special = [
            listed(3, &[0, 1, 2, 3, 4, 5, 6, 7, 8]),
            listed(2, &[0, 0, 0, 0, 1, 2, 2, 2, 2]),
            listed(2, &[0, 1, 2, 2, 3, 4, 4, 5, 6]),
            listed(2, &[0, 1, 1, 2, 3, 3, 4]),
            Knots::from_rationals(1, lost.to_vec()),
        ];
        let random: Vec<_> = (0..30).map(|_| source.knots(5)).collect();
        for knots in special.map(Result::unwrap).into_iter().chain(random) {
            let points = source.points(knots.point_count(), 3, 0);
            let curve = NurbsCurve::new(knots, points).unwrap();
            let mut spans = curve.spans(&budget()).unwrap();
            spans.retain(|span| to_f64(&span.domain()[0]) < to_f64(&span.domain()[1]));
            for span in spans {
                let at = [0, 1, 3].map(|step| within(span.domain(), q(step, 3)));
                let (domain, points) = export(&curve, &rounded(&at)).unwrap();
                assert_eq!(domain, curve.knots().domain().map(to_f64));
                for (t, point) in at.iter().zip(points) {
                    let expected = rounded(&span.evaluate(t).unwrap());
                    assert!(
                        expected.iter().zip(point).all(|(a, b)| (a - b).abs() < 1e-12),
                        "{curve} at {t}: {point:?}"
                    );
                }
            }
        }
        let segment = |x: Rational, weight: Rational| {
            let points = vec![vec![q(0, 1), q(0, 1), q(0, 1), q(1, 1)], vec![x, q(0, 1), q(0, 1), weight]];
            let curve = NurbsCurve::new(
                listed(1, &[0, 0, 3, 3]).unwrap(),
                ControlPoints::from_rationals(points).unwrap(),
            );
            export(&curve.unwrap(), &[]).unwrap_err().kind()
        };
        assert_eq!(segment(q(1, 1) << 2000u32, q(1, 1)), ErrorKind::InvalidArgument);
        assert_eq!(segment(q(0, 1), q(1, 1) >> 2000u32), ErrorKind::DivisionByZero);
    }
}

#[cfg(feature = "truck-geometry")]
#[test]
fn truck_gets_the_same_points_up_to_the_ends() {
    use truck_geometry::prelude::*;

    awkward::assert_exported(|ours, at| {
        let curve = NurbsCurve::<Vector4>::try_from(ours)?;
        Ok((curve.range_tuple().into(), at.iter().map(|&t| curve.subs(t).into()).collect()))
    });
}

#[cfg(feature = "curvo")]
#[test]
fn curvo_gets_the_same_points_up_to_the_ends() {
    awkward::assert_exported(|ours, at| {
        let curve = curvo::prelude::NurbsCurve3D::<f64>::try_from(ours)?;
        Ok((curve.knots_domain().into(), at.iter().map(|&t| curve.point_at(t).into()).collect()))
    });
}

#[cfg(all(feature = "curvo", feature = "truck-geometry"))]
#[test]
fn unclamped_surfaces_keep_their_parameters() {
    use luroth_cad::{Conversion::Exact, Import};
    use truck_geometry::prelude::*;

    let (along, across) = (vec![0.0, 1.0, 2.0, 3.5, 4.0, 5.0, 6.0], vec![-1.0, 0.0, 1.0, 3.0]);
    let knots = (KnotVec::from(along.clone()), KnotVec::from(across.clone()));
    let of_truck = NurbsSurface::<Vector4>::new(BSplineSurface::new(knots, sample::rows()));
    let of_curvo = curvo::prelude::NurbsSurface3D::<f64>::new(2, 1, along, across, sample::rows());
    let ours = of_truck.import(Exact).unwrap();
    assert_eq!(ours, of_curvo.import(Exact).unwrap());
    for [u, v] in [[2.0, 0.0], [3.7, 0.4], [4.0, 1.0]] {
        let point: [f64; 3] = of_truck.subs(u, v).into();
        assert_found(&ours, &point, &[u, v]);
        assert_found(&ours, of_curvo.point_at(u, v).coords.as_slice(), &[u, v]);
    }
}

#[cfg(feature = "kurbo")]
#[test]
fn kurbo_gets_no_infinite_point() {
    let points = luroth_cad::ControlPoints::homogeneous(
        [[0.0, 0.0, 1e-300], [1e300, 0.0, 1e-300]],
        Default::default(),
    );
    let refused = kurbo::PathSeg::try_from(&luroth_cad::BezierCurve::new(points.unwrap()).unwrap());
    assert_eq!(refused.unwrap_err().kind(), luroth_arith::ErrorKind::InvalidArgument);
}

#[cfg(feature = "kurbo")]
#[test]
fn kurbo_segments() {
    use kurbo::{CubicBez, Line, ParamCurve, PathSeg, QuadBez};
    use luroth_cad::{Conversion::Exact, Import};

    let cubic = CubicBez::new((0.0, 0.1), (1.3, 4.0), (2.0, -3.0), (3.0, 1.0));
    let (quad, line) = (QuadBez::new((0.0, 0.0), (0.7, 2.0), (3.0, 0.5)), Line::new((-1.0, 0.4), (4.0, 0.6)));
    for segment in [PathSeg::from(cubic), quad.into(), line.into()] {
        let (curve, point) = (segment.import(Exact).unwrap(), segment.eval(0.3));
        assert_found(&curve, &[point.x, point.y], &[0.3]);
        assert_eq!(PathSeg::try_from(&curve).unwrap(), segment);
    }
    let ours =
        cubic.import(Exact).unwrap().intersect(&line.import(Exact).unwrap(), &Default::default()).unwrap();
    assert_eq!([ours.crossings().len(), PathSeg::from(cubic).intersect_line(line).len()], [3, 3]);
    assert!(Line::new((f64::NAN, 0.0), (1.0, 1.0)).import(Exact).is_err());
    assert!(PathSeg::try_from(&crate::shapes::weighted_curve(&[[0, 0], [1, 1]], &[1.0, 2.0])).is_err());
}

#[cfg(feature = "truck-geometry")]
#[test]
fn truck_shapes() {
    use luroth_cad::{Conversion::Exact, Import};
    use truck_geometry::prelude::*;

    let knots = || KnotVec::from(sample::KNOTS.to_vec());
    let surface =
        NurbsSurface::<Vector4>::new(BSplineSurface::new((knots(), KnotVec::bezier_knot(1)), sample::rows()));
    let point: [f64; 3] = surface.subs(2.2, 0.4).into();
    assert_found(&surface.import(Exact).unwrap(), &point, &[2.2, 0.4]);

    let curve = NurbsCurve::<Vector4>::new(BSplineCurve::new(knots(), sample::column()));
    let (ours, point): (_, [f64; 3]) = (curve.import(Exact).unwrap(), curve.subs(1.3).into());
    assert_found(&ours, &point, &[1.3]);
    assert_eq!(NurbsCurve::<Vector4>::try_from(&ours).unwrap(), curve);
    assert!(NurbsCurve::<Vector3>::try_from(&ours).is_err());

    let plane = BSplineCurve::new(
        knots(),
        [(0.0, 0.0), (1.0, 2.0), (3.0, 2.0), (4.0, 0.0)].map(Point2::from).to_vec(),
    );
    let point: [f64; 2] = plane.subs(2.5).into();
    assert_found(&plane.import(Exact).unwrap(), &point, &[2.5]);
    assert!(
        BSplineCurve::new_unchecked(KnotVec::bezier_knot(0), vec![Point2::new(0.0, 0.0); 5])
            .import(Exact)
            .is_err()
    );
}

#[cfg(feature = "curvo")]
#[test]
fn curvo_shapes() {
    use curvo::prelude::{NurbsCurve2D, NurbsCurve3D, NurbsSurface3D};
    use luroth_cad::{Conversion::Exact, Import};

    let surface =
        NurbsSurface3D::<f64>::new(2, 1, sample::KNOTS.to_vec(), vec![0.0, 0.0, 1.0, 1.0], sample::rows());
    assert_found(&surface.import(Exact).unwrap(), surface.point_at(2.2, 0.4).coords.as_slice(), &[2.2, 0.4]);

    let curve = NurbsCurve3D::<f64>::try_new(2, sample::column(), sample::KNOTS.to_vec()).unwrap();
    let ours = curve.import(Exact).unwrap();
    assert_found(&ours, curve.point_at(1.3).coords.as_slice(), &[1.3]);
    assert_eq!(NurbsCurve3D::try_from(&ours).unwrap().control_points(), curve.control_points());

    let arc = crate::shapes::weighted_curve(&[[1, 0], [1, 1], [0, 1]], &[1.0, 1.0, 2.0]).into();
    let plane = NurbsCurve2D::try_from(&arc).unwrap();
    assert_found(&plane.import(Exact).unwrap(), plane.point_at(0.6).coords.as_slice(), &[0.6]);
    assert!(NurbsCurve2D::try_from(&ours).is_err());
}
