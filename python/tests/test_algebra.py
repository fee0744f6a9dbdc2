from fractions import Fraction

import pytest

import luroth
from luroth import Parametrization, errors

CIRCLE = "x = (1 - t^2)/(1 + t^2), y = 2t/(1 + t^2)"


@pytest.mark.parametrize("method", ["auto", "groebner", "charset", "mu-basis"])
def test_each_method_finds_the_ideal(method):
    ideal = Parametrization(CIRCLE).implicit_ideal(method=method)
    assert (str(ideal), ideal.dimension, ideal.degree, len(ideal)) == ("(x^2 + y^2 - 1)", 1, 2, 1)
    assert ideal[0].terms() == {(2, 0): 1, (0, 2): 1, (0, 0): -1}
    assert "x^3 + x*y^2 - x" in ideal and "x" not in ideal
    assert ideal.contains_point([0.6, Fraction(4, 5)]) and not ideal.contains_point([1, 1])


def test_numbers_of_any_length_stay_exact():
    large = -(7**20_000)
    line = Parametrization([large, "t"])
    assert line(Fraction(1, large)) == (large, Fraction(1, large))
    assert line.implicit_ideal()[0].terms() == {(1, 0): 1, (0, 0): -large}
    assert type(line(2)[1]) is int


def test_a_float_is_its_decimal():
    assert Parametrization([0.1, 1e-30, "e"])(-2.5e20) == (Fraction(1, 10), Fraction(1, 10**30), -25 * 10**19)


def test_the_inverse_tells_why_a_point_has_no_parameters():
    inverse = Parametrization("x = t^2 - 1, y = t^3 - t").inversion_map()
    assert repr(inverse) == "InversionMap(t = y/x)" and list(inverse.relations) == ["t"]
    assert inverse(3, 6) == luroth.Preimage((2,), "one")
    assert [inverse(0, 0).kind, inverse(1, 1).kind] == ["several", "not on variety"]
    assert Parametrization(CIRCLE).inversion_map()(-1, 0) == luroth.Preimage(None, "missed")


def test_an_improper_curve():
    curve = Parametrization("x = t^4 - 1, y = t^6 - t^2")
    assert (curve.analyze().map_degree, curve.analyze().is_proper, curve.inversion_map().formulas) == (2, False, None)
    found = curve.proper_reparam()
    assert found.parametrization(found.substitution["s"](3)) == curve(3)
    assert curve.fibre([15, 60]).points == ((-2,), (2,))
    assert curve.support().improper_index == 2


def test_dependent_parameters():
    curve = Parametrization("x = u + v, y = (u + v)^2")
    assert (curve.analyze().is_independent, curve.analyze().map_degree) == (False, None)
    assert len(curve.independent_parameters().parameters) == 1


def test_a_mu_basis_follows_its_curve():
    curve = Parametrization("x = t^3 + 2, y = t^2/(t - 5)")
    basis = curve.mu_basis()
    assert sum(basis.degrees) == 4
    assert all(sum(f(7) * c for f, c in zip(line, [*curve(7), 1])) == 0 for line in basis.elements)


def test_the_image_misses_a_point():
    image = Parametrization(CIRCLE).image()
    assert image.contains_point([1, 0]) and not image.contains_point([-1, 0])
    assert [piece.contains_point([-1, 0]) for piece in image.missing] == [True]


def test_a_family_has_conditions_and_members():
    family = Parametrization("x = a*t^2, y = t^3", "t", constants="a")
    assert [str(f) for f in family.implicit_ideal().condition()] == ["a"]
    for result in (family.analyze(), family.inversion_map(), family.reparam()):
        assert any(f(0) == 0 for f in result.condition())
    assert family.specialize({"a": 2}) == Parametrization("x = 2t^2, y = t^3")


def test_number_fields():
    curve = Parametrization(["a*t", "t^2"], field="a^3 - 2")
    assert str(curve(1)[0]) == "a" and curve("a^2")[0] == 2
    ideal = curve.implicit_ideal()
    assert ideal.contains_point(curve(5))
    assert luroth.groebner(ideal, prove=True) == ideal.basis


def test_operations_on_bases():
    basis = luroth.groebner(["x^2 + y^2 = 5", "x*y = 2"], "x, y", prove=True)
    assert (basis.dimension, basis.degree(), basis.is_proved) == (0, 4, True)
    eliminant = basis.eliminate("x")
    assert eliminant == luroth.groebner("x^2 + y^2 = 5; x*y = 2", "x y", eliminate="x", prove=True)
    assert {str(f) for f, _ in eliminant[0].factor()[1]} == {"y - 1", "y + 1", "y - 2", "y + 2"}
    assert str(basis.to_order("lex")[0]) == str(basis.to_order(("block", [1, 1]))[0]) == "y^4 - 5*y^2 + 4"
    assert str(basis.normal_form("x*y")) == "2"
    assert basis.saturate("y - 1").intersect(luroth.groebner("x = 2; y = 1", "x y", prove=True)) == basis


def test_a_basis_says_that_it_is_only_probable():
    basis = luroth.groebner([f"(x + {k}*y - 7z + w + {k**5})^2 * (w - {k}*z + 3) - x*y^{k % 3} + 11z^3 - x^3" for k in range(4)])
    assert not basis.is_proved and "very probable" in repr(basis)


@pytest.mark.parametrize("method", ["auto", "charset"])
def test_decomposition(method):
    found = luroth.decompose(["x*z", "y*z", "z != 1"], "x y z", method=method)
    assert [(component.dimension, str(component.basis)) for component in found] == [(2, "(z)"), (1, "(y, x)")]


def test_polynomials_are_compared_by_value():
    basis = luroth.groebner(["x^2 - 1", "y^3 - x"])
    assert basis.normal_form("x^2 - 1") == 0 and not basis.normal_form("x^2 - 1") and basis.normal_form("y")
    assert {basis.normal_form("x^2/2")} == {Fraction(1, 2)} and basis.normal_form("x") != 1
    assert len({luroth.groebner("x - y^2", order=order).normal_form("y + 1") for order in ("lex", "grevlex")}) == 1
    assert Parametrization("x = sqrt(2)*t")(1)[0] == Parametrization("x = sqrt(2)*t, y = sqrt(3)")(1)[0] != 2


def test_an_angle_is_not_taken_for_its_variable():
    circle = Parametrization(["x = cos t", "y = sin t"])
    circle.functions.clear()
    assert circle(t_tan=1) == (0, 1)
    with pytest.raises(errors.InvalidArgumentError, match=r"t_tan is tan\(t/2\)"):
        circle(1)


def test_latex():
    assert Parametrization(CIRCLE).implicit_ideal()._repr_latex_() == "$x^{2} + y^{2} - 1 = 0$"
    assert Parametrization("x = 1/alpha, y = sqrt(2)")._repr_latex_() == (
        r"$\begin{aligned}&x = \frac{1}{\alpha} \\ &y = \sqrt{2}\end{aligned}$"
    )
    assert Parametrization([7**30_000, "t"])._repr_latex_() is None


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: Parametrization("x = t +* 1"), errors.ParseError),
        (lambda: Parametrization("x = sqrt(t)"), errors.NotRationalError),
        (lambda: Parametrization({"x y": "t"}), errors.BadNameError),
        (lambda: Parametrization([float("nan")]), errors.InvalidArgumentError),
        (
            lambda: Parametrization("x = t", field="a^2 - 3")(*Parametrization("x = a", "t", field="a^3 - 2")(1)),
            errors.RingMismatchError,
        ),
        (luroth.Polynomial, TypeError),
        (lambda: Parametrization([None]), TypeError),
        (lambda: Parametrization([]), luroth.LurothError),
        (lambda: Parametrization("x = t^1000000"), errors.TooLargeError),
        (lambda: Parametrization("x = 1/t")(0), ZeroDivisionError),
        (lambda: Parametrization("x = t")(1, 2), errors.InvalidArgumentError),
        (lambda: Parametrization("x = t")("sqrt(2)"), errors.NotInFieldError),
        (lambda: Parametrization("x = t").implicit_ideal().contains_point([1, 2]), errors.InvalidArgumentError),
        (lambda: Parametrization("x = t").implicit_ideal(method="fast"), errors.InvalidArgumentError),
        (lambda: Parametrization("x = t").implicit_ideal(timeout=-1), errors.InvalidArgumentError),
        (lambda: Parametrization("x = u + v").inversion_map(), errors.NotApplicableError),
        (lambda: luroth.groebner("x").intersect(luroth.groebner("x - sqrt(2)")), errors.RingMismatchError),
        (lambda: luroth.groebner("x", eliminate="y"), errors.BadNameError),
        (lambda: luroth.groebner("x", order="deglex"), errors.InvalidArgumentError),
        (lambda: luroth.groebner("x").normal_form("1/x"), errors.InvalidArgumentError),
    ],
)
def test_bad_input_raises_its_kind(call, error):
    with pytest.raises(error):
        call()


def test_an_error_in_text_has_its_position():
    with pytest.raises(ValueError, match="line 2") as caught:
        Parametrization("x = t\ny = t + )", "t")
    assert caught.value.position == (2, 9)
