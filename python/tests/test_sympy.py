import subprocess
import sys

import pytest
import sympy
from sympy import Eq, I, Matrix, Ne, Rational, cos, cosh, pi, sin, sqrt

import luroth
from luroth import Parametrization, errors

t, u, v, x, y, a, b = sympy.symbols("t u v x y a b")


@pytest.mark.parametrize(
    "coordinates",
    [
        [t**2 / 3 - 1 / t, (t - Rational(1, 2)) ** -2],
        [sqrt(2) * t + I, (1 + sqrt(3)) * t**2],
        [2 * cos(t + pi / 3), sin(2 * t)],
        [cosh(t), sympy.exp(-t)],
        [u * v, u - v**2, 1 / (u + v)],
    ],
)
def test_expressions_come_back_and_their_equations_vanish(coordinates):
    shape = Parametrization(Matrix(coordinates))
    back, (equation,) = shape.to_sympy(), shape.implicit_ideal().to_sympy()
    at = {t: Rational(3, 7), u: 2, v: 5}
    assert all(abs((new - old).subs(at).n(40)) < 1e-30 for new, old in zip(back.values(), coordinates))
    assert equation.free_symbols and abs(equation.subs(dict(zip(back, coordinates))).subs(at).n(40)) < 1e-30


def test_other_symbols_are_constants_and_keep_their_assumptions():
    r = sympy.Symbol("lambda", positive=True)
    circles = Parametrization({x: r * cos(t), y: r * sin(t)}, t)
    assert circles.constants == ("lambda",)
    assert circles.implicit_ideal().to_sympy(r) == [x**2 + y**2 - r**2]
    assert circles.inversion_map().to_sympy(r)[0] == Eq(cos(t), x / r)


def test_a_named_number_is_a_symbol():
    curve = Parametrization([a * t, t**2 + b], t, field=a**3 - 2)
    assert curve.constants == ("b",) and curve.to_sympy() == {x: a * t, y: t**2 + b}


def test_floats_are_decimals_and_results_mix_with_sympy():
    (line,) = Parametrization([0.1 * t, sympy.Poly(t, t)]).implicit_ideal()
    assert Parametrization([Eq(y, (0.1 + 0.2) * t)]) == Parametrization("y = 0.30000000000000004*t")
    assert sympy.sympify(line) == 10 * x - y and y + line == 10 * x


def test_bases_are_sympys():
    system = [x**2 + y * t - 3, x * y - t**2, y**3 - x]
    ours = luroth.groebner(system, [x, y, t], order="lex").to_sympy()
    assert set(ours) == set(sympy.groebner(system, x, y, t, order="lex").exprs)
    assert luroth.groebner([Eq(x * y, x), Ne(x, 0)], [x, y]).to_sympy() == [y - 1]


@pytest.mark.parametrize(
    ("expression", "error"),
    [
        (sqrt(t), errors.NotRationalError),
        (sympy.log(t), errors.NotRationalError),
        (sympy.Function("u")(t) + u, errors.NotRationalError),
        (sympy.E * t, errors.NotRationalError),
        (sympy.oo * t, errors.NotRationalError),
        (pi * t, luroth.LurothError),
        (sympy.Symbol("t + 1"), errors.BadNameError),
        (sympy.Symbol("t", real=True) - t, errors.BadNameError),
        (sympy.Dummy("t") + sympy.Dummy("t") ** 2, errors.BadNameError),
        (sympy.Symbol("gamma") * sympy.gamma(t), errors.NotRationalError),
        (sympy.Symbol("cos") * cos(t), errors.BadNameError),
        (x**2, errors.BadNameError),
        (sympy.Symbol("pi"), errors.BadNameError),
    ],
)
def test_what_is_no_rational_function_is_refused(expression, error):
    with pytest.raises(error):
        Parametrization([expression])


def test_sympy_is_not_needed():
    program = "import sys; sys.modules['sympy'] = None; import luroth; print(luroth.Parametrization(['t', 0.5]).implicit_ideal())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "(2*y - 1)\n"
