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
from .errors import BadNameError, InvalidArgumentError, NotRationalError, RingMismatchError

# Text, a number, a SymPy expression, or one of Luroth's polynomials or rational functions.
Expression = Any
# Text or a SymPy symbol.
Name = Any

# A notebook takes seconds to typeset more characters than this.
LONGEST_LATEX = 20_000
FUNCTIONS = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch", "exp")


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
        return _native.digits(fraction(value))
    if isinstance(value, numbers.Real | Decimal):
        return _decimal(value)
    if is_sympy(value):
        return _sympy_formula(value)
    if isinstance(value, Handle) and isinstance(value._native, _native.Function):
        return str(value)
    raise TypeError(f"expected text, a number or a SymPy expression, and not {type(value).__name__}")


def symbols_of(values: Iterable[Expression]) -> set[str]:
    """The names of the symbols in SymPy's expressions. Text has only names, so each must stand for one thing."""
    symbols = {symbol for value in values if is_sympy(value) for symbol in value.free_symbols}
    found = [name(symbol) for symbol in symbols]
    for text in found:
        if found.count(text) > 1 or text in FUNCTIONS:
            raise BadNameError(f"`{text}` is the name of two different things")
    return set(found)


def over(field: str | None, value: Expression) -> str:
    """The text of a value for a ring with this named number, which must be its own if it has one."""
    if isinstance(value, Handle) and getattr(value, "field", None) not in (None, field):
        raise RingMismatchError(f"`{value}` is over another field")
    symbols_of([value])
    return formula(value)


def elements(values: Iterable[Expression], field: str | None) -> list[str | Fraction]:
    """Numbers of a coefficient field, as the native module takes them."""
    return [fraction(value) if isinstance(value, numbers.Rational) else over(field, value) for value in values]


def _decimal(value: Any) -> str:
    # SymPy prints only 15 digits of a double.
    number = Decimal(str(float(value) if is_sympy(value) and value._prec == 53 else value))
    if not number.is_finite():
        raise InvalidArgumentError(f"{value} is no finite number")
    # An exponent could be misread beside a variable called e.
    return f"{number:f}"


def _sympy_formula(value: Any) -> str:
    sympy = sys.modules["sympy"]
    if value.is_Symbol:
        if str(value) in ("pi", "π"):
            raise BadNameError("a symbol called `pi` could not be told from the number")
        return name(value)
    if value.is_Poly:
        return formula(value.as_expr())
    constants = {sympy.I: "sqrt(-1)", sympy.pi: "pi", sympy.true: "0", sympy.false: "1"}
    if value in constants:
        return constants[value]
    operator = {sympy.Add: " + ", sympy.Mul: "*", sympy.Pow: "^", sympy.Eq: " = ", sympy.Ne: " != "}.get(type(value))
    if operator:
        return operator.join(f"({formula(part)})" for part in value.args)
    if any(type(value) is getattr(sympy, function) for function in FUNCTIONS):
        return f"{type(value).__name__}({', '.join(map(formula, value.args))})"
    raise NotRationalError(f"`{value}` is no rational function")


def declarations(**lists: Iterable[str]) -> str:
    """Lines such as `params: u, v` for the lists that are not empty. They go last, to leave an error's position as it is."""
    lines = ((label, ", ".join(items)) for label, items in lists.items())
    return "".join(f"\n;{label}: {items}" for label, items in lines if items)


def latex(*formulas: str) -> str | None:
    """One below the other, unless they are too long."""
    if not formulas or sum(map(len, formulas)) > LONGEST_LATEX:
        return None
    if len(formulas) == 1:
        return f"${_native.latex(formulas[0])}$"
    rows = " \\\\ ".join(f"&{_native.latex(formula)}" for formula in formulas)
    return f"$\\begin{{aligned}}{rows}\\end{{aligned}}$"
