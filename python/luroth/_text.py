"""Python's and SymPy's values as text for the library's parser, and the library's text as LaTeX."""

import numbers
import re
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._handle import Handle
from .errors import BadNameError, InvalidArgumentError, NotRationalError

# Text, a number, a SymPy expression, or one of Luroth's polynomials or rational functions.
Expression = Any
# Text or a SymPy symbol.
Name = Any

# A notebook takes seconds to typeset more characters than this.
LONGEST_LATEX = 20_000


def is_sympy(value: object) -> bool:
    """SymPy is never imported on the way in: a program that has not done so has no such value."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def name(symbol: Name) -> str:
    text = str(symbol)
    if not text.isidentifier():
        raise BadNameError(f"`{text}` is no name: use letters, digits and `_`")
    return text


def names(symbols: Name | Iterable[Name]) -> list[str]:
    """From a list, from one symbol, or from text such as "u, v"."""
    if isinstance(symbols, str):
        symbols = symbols.replace(",", " ").split()
    return [name(symbol) for symbol in (symbols if isinstance(symbols, Iterable) else [symbols])]


def words(texts: Iterable[str]) -> set[str]:
    return {word for text in texts for word in re.findall(r"\w+", text)}


def fraction(value: numbers.Rational) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def formula(value: Expression) -> str:
    """A float stands for the decimal that it prints as, as it does in text."""
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Rational):
        # Unlike an int, a Decimal prints at any length.
        return f"{Decimal(int(value.numerator))}/{Decimal(int(value.denominator))}"
    if isinstance(value, numbers.Real | Decimal):
        return _decimal(value)
    if is_sympy(value):
        return _sympy_formula(value)
    if isinstance(value, Handle) and isinstance(value._native, _native.Function):
        return str(value)
    raise TypeError(f"expected text, a number or a SymPy expression, and not {type(value).__name__}")


def element(value: Expression) -> str | Fraction:
    """A number of a coefficient field, as the native module takes it."""
    return fraction(value) if isinstance(value, numbers.Rational) else formula(value)


def elements(values: Iterable[Expression]) -> list[str | Fraction]:
    return [element(value) for value in values]


def _decimal(value: object) -> str:
    number = Decimal(str(value))
    if not number.is_finite():
        raise InvalidArgumentError(f"{value} is no finite number")
    # An exponent could be misread beside a variable called e.
    return f"{number:f}"


def _sympy_formula(value: Any) -> str:
    sympy = sys.modules["sympy"]
    if value.is_Symbol:
        if str(value) == "pi":
            raise BadNameError("a symbol called `pi` could not be told from the number")
        return name(value)
    if value.is_Poly:
        return formula(value.as_expr())
    constants = {sympy.I: "sqrt(-1)", sympy.pi: "pi"}
    if value in constants:
        return constants[value]
    operator = {sympy.Add: " + ", sympy.Mul: "*", sympy.Pow: "^", sympy.Eq: " = ", sympy.Ne: " != "}.get(type(value))
    if operator:
        return operator.join(f"({formula(part)})" for part in value.args)
    if isinstance(value, sympy.Function) and not isinstance(value, sympy.core.function.AppliedUndef):
        return f"{type(value).__name__}({', '.join(map(formula, value.args))})"
    raise NotRationalError(f"`{value}` is no rational function")


def header(**lists: Iterable[str]) -> str:
    """The lines, such as `params: u, v`, of those lists that are not empty."""
    lines = ((label, ", ".join(items)) for label, items in lists.items())
    return "".join(f"{label}: {items};\n" for label, items in lines if items)


def latex(*formulas: str) -> str | None:
    """One below the other, unless they are too long."""
    if not formulas or sum(map(len, formulas)) > LONGEST_LATEX:
        return None
    if len(formulas) == 1:
        return f"${_native.latex(formulas[0])}$"
    rows = " \\\\ ".join(f"&{_native.latex(formula)}" for formula in formulas)
    return f"$\\begin{{aligned}}{rows}\\end{{aligned}}$"
