"""Polynomials and rational functions, as results hold them. For arithmetic, hand them to SymPy."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from . import _native, _text
from ._handle import Handle
from ._text import Expression

# An irrational number is a polynomial in no variable.
Number: TypeAlias = "int | Fraction | Polynomial"


class RationalFunction(Handle[_native.Function]):
    """A quotient of polynomials in lowest terms. Call it with one number for each of its `variables`."""

    _native_class = _native.Function

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of its variables, of which some may not occur."""
        return tuple(self._native.variables())

    @property
    def field(self) -> str | None:
        """The minimal polynomial of the named number in its coefficients, if there is one."""
        return self._native.field()

    @property
    def numerator(self) -> Polynomial:
        """The numerator."""
        return Polynomial._wrap(self._native.parts()[0])

    @property
    def denominator(self) -> Polynomial:
        """The denominator, which is 1 for a polynomial."""
        return Polynomial._wrap(self._native.parts()[1])

    def __call__(self, *point: Expression, timeout: float | None = None) -> Number:
        """The exact value at a point."""
        return number(self._native.evaluate(_text.elements(point, self.field), timeout))

    def to_sympy(self, *symbols: Any) -> Any:
        """The SymPy expression. Any `symbols` replace the plain ones of their names, and so keep their assumptions."""
        return self.numerator.to_sympy(*symbols) / self.denominator.to_sympy(*symbols)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _value(self) -> Hashable:
        """What it is in any ring. A rational constant is that number."""

        def named(part: Polynomial) -> dict[frozenset[tuple[str, int]], Hashable]:
            return {
                frozenset(pair for pair in zip(names, monomial) if pair[1]): (str(c), c.field) if isinstance(c, Polynomial) else c
                for monomial, c in part.terms().items()
            }

        names, one = self.variables, frozenset[tuple[str, int]]()
        top, bottom = named(self.numerator), named(self.denominator)
        if set(top) <= {one} and set(bottom) == {one}:
            return top.get(one, 0)
        return frozenset(top.items()), frozenset(bottom.items())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RationalFunction):
            return self._native == other._native or self._value() == other._value()
        return self._value() == other if isinstance(other, int | float | Fraction) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value())

    def __bool__(self) -> bool:
        return not self._native.is_zero()

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return str(self)

    def _repr_latex_(self) -> str | None:
        return _text.latex(str(self))


class Polynomial(RationalFunction):
    """A polynomial over Q or a number field."""

    @property
    def degree(self) -> int:
        """The total degree, which is 0 for the zero polynomial."""
        return self._native.degree()

    def terms(self) -> dict[tuple[int, ...], Number]:
        """The coefficient of each monomial, which is one exponent for each variable. The greatest comes first."""
        return {tuple(monomial): number(value) for monomial, value in self._native.terms()}

    def factor(self, *, timeout: float | None = None) -> tuple[Number, list[tuple[Polynomial, int]]]:
        """A constant, and the irreducible factors over its field with their multiplicities."""
        constant, factors = self._native.factor(timeout)
        return number(constant), [(Polynomial._wrap(factor), power) for factor, power in factors]

    def to_sympy(self, *symbols: Any) -> Any:
        """The SymPy expression. Any `symbols` replace the plain ones of their names, and so keep their assumptions."""
        import sympy

        variables = [sympy_symbol(name, symbols) for name in self.variables]

        def term(monomial: tuple[int, ...], value: Number) -> Any:
            factor = sympy_of_text(str(value), symbols) if isinstance(value, Polynomial) else sympy.Rational(value)
            return sympy.Mul(factor, *(variable**power for variable, power in zip(variables, monomial, strict=True)))

        return sympy.Add(*(term(monomial, value) for monomial, value in self.terms().items()))


def number(value: int | Fraction | _native.Function) -> Number:
    return Polynomial._wrap(value) if isinstance(value, _native.Function) else value


def polynomials(natives: Iterable[_native.Function]) -> tuple[Polynomial, ...]:
    return tuple(map(Polynomial._wrap, natives))


def sympy_symbol(name: str, symbols: Sequence[Any]) -> Any:
    import sympy

    return next((symbol for symbol in symbols if str(symbol) == name), sympy.Symbol(name))


def sympy_of_text(text: str, symbols: Sequence[Any]) -> Any:
    """An algebraic number or an angle's function as the library prints it. Any name but π's that is not called is a symbol."""
    import sympy

    names = set(re.findall(r"\b[^\W\d]\w*\b(?!\()", text)) - {"pi"}
    # Names are replaced, since one may be a keyword of Python.
    aliases = {name: f"_{index}" for index, name in enumerate(names)}
    aliased = re.sub(r"\w+", lambda word: aliases.get(word[0], word[0]), text)
    return sympy.sympify(aliased, locals={alias: sympy_symbol(name, symbols) for name, alias in aliases.items()})
