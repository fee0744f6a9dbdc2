import runpy
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from luroth import cad, errors

RIMS = np.array([[[2, 0, 0], [2, 0, 3]], [[2, 2, 0], [2, 2, 3]], [[0, 2, 0], [0, 2, 3]]], dtype=float)
WEIGHTS = np.array([[1, 1], [0.5**0.5] * 2, [1, 1]])
KNOTS = ([0, 0, 0, 1, 1, 1], [0, 0, 3, 3])
PIPE = cad.NurbsSurface((2, 1), KNOTS, RIMS, WEIGHTS)
ARCH = cad.BezierCurve([[-1, 0], [0, 2], [1, 0]])


def test_a_surface_keeps_its_data():
    assert (PIPE.degrees, PIPE.domain, PIPE.dimension) == ((2, 1), ((0, 1), (0, 3)), 3)
    assert np.array_equal(PIPE.points, RIMS) and np.array_equal(PIPE.weights, WEIGHTS) and PIPE.knots[1].tolist() == KNOTS[1]
    assert PIPE.spans() == [cad.BezierPatch(np.asfortranarray(RIMS), WEIGHTS, domain=PIPE.domain)]


def test_numbers_stay_exact_and_floats_follow_the_conversion():
    large = 2**80 + 1
    assert cad.BezierCurve([[large, Fraction(1, 3)], [0.5, np.int64(2)]]).exact_point(0) == (large, Fraction(1, 3))
    for conversion, tenth in [("exact", Fraction(0.1)), ("decimal", Fraction(1, 10)), (0.02, Fraction(1, 9))]:
        for one in (1, 1.0):
            assert cad.BezierCurve([[0.1, one], [one, one]], conversion=conversion).exact_point(0)[0] == tenth
    assert cad.BezierCurve([[0, 0], [1000, 1000]], conversion=1.0).weights.tolist() == [1, 1]
    arc = cad.BezierCurve([[1, 0], [1, 1], [0, 1]], [1, 1, 2])
    assert str(arc.parametrization().implicit_ideal()) == "(x^2 + y^2 - 1)"


def test_evaluation_keeps_the_shape_of_its_batch():
    at = PIPE.derivatives(np.random.default_rng(0).random((30, 20, 2)))
    assert (at.point.shape, at.first.shape, at.second.shape) == ((30, 20, 3), (30, 20, 2, 3), (30, 20, 3, 3))
    assert np.allclose(at.normal * 2, at.point * [1, 1, 0]) and np.allclose(at.first[..., 1, :], [0, 0, 1])
    assert ARCH.evaluate(0.5).tolist() == [0, 1] and ARCH.evaluate([]).shape == (0, 2)
    assert ARCH.derivatives([0.5]).second.tolist() == [[0, -8]]


def test_primitives_have_their_numbers():
    found = PIPE.recognize(1e-9)
    assert found.deviation <= 1e-9 and found.primitive.radius == pytest.approx(2)
    assert np.allclose(np.abs(found.primitive.axis), [0, 0, 1])
    cone = cad.BezierPatch(RIMS * [[1, 1, 1], [2.5, 2.5, 1]], WEIGHTS)
    assert cone.recognize(1e-9).primitive.half_angle == pytest.approx(np.pi / 4)
    ellipse = cad.BezierCurve([[3, 0], [3, 1], [0, 1]], WEIGHTS[:, 0]).recognize(1e-9).primitive
    assert (ellipse.radius, ellipse.minor_radius, abs(ellipse.major_axis[0])) == pytest.approx((3, 1, 1))
    assert cad.recognize_together([PIPE, cone], 1e-3) is None


def test_approximate_equations_vanish():
    (piece,) = PIPE.approximate_implicit(1e-6)
    scaled = (PIPE.evaluate([0.3, 1.0]) - piece.origin) / piece.scale
    assert piece.degree == 2 and abs(sum(c * np.prod(scaled**monomial) for monomial, c in piece.terms.items())) < 1e-9


def test_lying_on_a_surface():
    assert cad.BezierCurve(RIMS[:, 1], WEIGHTS[:, 1]).lies_on(PIPE, 1e-9)
    chord = cad.BezierCurve(RIMS[::2, 1]).lies_on(PIPE, 0.1)
    assert not chord and np.hypot(*chord.far_point[:2]) < 1.9


def test_intersections():
    (touch,) = ARCH.intersect(cad.BezierCurve([[-2, 1], [2, 1]])).crossings
    assert (touch.point, touch.contact) == ((0, 1), "tangent")
    (overlap,) = ARCH.intersect(ARCH.segment([0.25, 0.5])).overlaps
    assert (overlap.start.first, overlap.end.first) == (0.25, 0.5)
    loop = cad.NurbsCurve(1, [0, 0, 1, 2, 3, 3], [[0, 0], [2, 2], [2, 0], [0, 2]])
    assert [(crossing.first, crossing.second) for crossing in loop.self_intersections().crossings] == [(0.5, (2.5,))]


def test_exact_queries():
    (place,) = ARCH.parameters_of([0, 1])
    assert place.start == place.end == (cad.Parameter(Fraction(1, 2), Fraction(1, 2)),)
    (edge,) = cad.BezierPatch([[[0, 0, 1]] * 2, [[1, 0, 0], [0, 1, 0]]]).parameters_of([0, 0, 1])
    assert [[float(value) for value in end] for end in (edge.start, edge.end)] == [[0, 0], [0, 1]]
    (cusp,) = cad.BezierCurve([[0, 0], [1, 1], [0, 1], [1, 0]]).cusps()
    assert (float(cusp.parameter), cusp.reverses) == (0.5, True)
    assert cad.BezierCurve([[0, 0], [1, 1], [3, 3]]).reduce().curve.degrees == (1,)
    assert ARCH.same_variety(ARCH.segment([0, 0.125]))
    assert cad.BezierTriangle(1, [[0, 0, 0], [0, 1, 0], [1, 0, 5]]).exact_point(0.5, 0.25) == (0.5, 0.25, 2.5)


def test_batches_of_points_and_rays():
    model, angles = cad.Locator([cad.BezierPatch(RIMS * 2, WEIGHTS), PIPE]), np.linspace(0.1, 1.4, 1000)
    directions = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=-1)
    hits = model.first_hit([0, 0, 1], [directions, -directions])
    assert hits.is_hit.tolist() == [[True] * 1000, [False] * 1000] and np.isnan(hits.t[1]).all()
    assert (
        np.allclose(hits.t[0], 2) and (hits.shape[0] == 1).all() and np.allclose(PIPE.evaluate(hits.parameters[0]), hits.point[0])
    )
    nearest = model.nearest((3.5 * directions + [0, 0, 1])[::-10])
    assert np.allclose(nearest.distance, 0.5) and (nearest.shape == 0).all() and nearest.is_proved.all()
    assert [[hit.shape for hit in found] for found in model.locate_all([hits.point[0, 0], [9, 9, 9]], 1e-9)] == [[1], []]
    assert model.locate([2, 0, 1], 1e-9)[0].parameters == pytest.approx((0, 1))
    assert [crossing.shape for crossing in model.intersect_line([0, 0, 1], [1, 1, 0]).crossings] == [1, 0]
    assert len(model.intersect(cad.BezierCurve([[0, 0, 1], [2, 2, 1]])).crossings) == 1
    assert cad.Locator([ARCH]).nearest([0, 3]).point.tolist() == [0, 1]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cad.BezierCurve([[0, 0], [1]]), "shape"),
        (lambda: cad.BezierCurve([]), "shape"),
        (lambda: cad.BezierCurve([[0, 0], [1, np.nan]]), "NaN"),
        (lambda: cad.BezierCurve([[0, 0], [1, 1]], [1]), "weights"),
        (lambda: cad.BezierCurve([[0, 0], [1, 1]], [1, -1]), "denominator"),
        (lambda: cad.BezierCurve([[0, 0], [1, 1]], conversion="near"), "conversion"),
        (lambda: cad.NurbsSurface((2, 1), KNOTS, RIMS.swapaxes(0, 1)), r"\(3, 2\) points"),
        (lambda: cad.NurbsCurve(-1, [0, 1], [[0, 0]]), "negative"),
        (lambda: ARCH.evaluate([0.5, 2]), "row 1"),
        (lambda: cad.Locator([PIPE]).nearest([[0, 0]]), "shape"),
        (lambda: cad.Locator([PIPE]).first_hit([0, 0, 0], [0, 0, 0]), "direction"),
        (lambda: cad.Locator([]), "no shapes"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(errors.LurothError, match=words):
        call()


def test_the_example_recovers_its_cylinder(capsys):
    pytest.importorskip("OCP")
    runpy.run_path(str(Path(__file__).parents[1] / "examples/analytic_cylinder.py"), run_name="__main__")
    assert capsys.readouterr().out == "radius 12.500000000 about [0.33333333 0.66666667 0.66666667]\n"
