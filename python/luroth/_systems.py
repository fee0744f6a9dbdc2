"""Systems of polynomial equations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

from . import _native, _text
from ._functions import Polynomial, RationalFunction, polynomials
from ._handle import Handle, Native
from ._text import Expression, Name
from .errors import RingMismatchError

Order: TypeAlias = Literal["grevlex", "lex"] | tuple[Literal["weighted", "block"], Sequence[int]]


class Generators(Handle[Native]):
    """An ideal that is a sequence of its generators."""

    def _generators(self) -> tuple[Polynomial, ...]:
        raise NotImplementedError

    def __iter__(self) -> Iterator[Polynomial]:
        return iter(self._generators())

    def __len__(self) -> int:
        return len(self._generators())

    def __getitem__(self, index: int) -> Polynomial:
        return self._generators()[index]

    def to_sympy(self, *symbols: Any) -> list[Any]:
        """The generators as SymPy expressions. Any `symbols` replace the plain ones of their names."""
        return [generator.to_sympy(*symbols) for generator in self]

    def __str__(self) -> str:
        return f"({', '.join(map(str, self))})"

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self}"

    def _repr_latex_(self) -> str | None:
        return _text.latex(*(f"{generator} = 0" for generator in self))


class GroebnerBasis(Generators[_native.Basis]):
    """An ideal, held as its reduced Gröbner basis. It is a sequence of polynomials, and `f in basis` tests membership.

    What is found from a proved basis is proved too.
    """

    _native_class = _native.Basis

    @cached_property
    def polynomials(self) -> tuple[Polynomial, ...]:
        """The elements, by rising leading monomial."""
        return polynomials(self._native.polynomials())

    def _generators(self) -> tuple[Polynomial, ...]:
        return self.polynomials

    @property
    def variables(self) -> tuple[str, ...]:
        """Their names, the greatest first."""
        return tuple(self._native.variables())

    @property
    def is_proved(self) -> bool:
        """Whether this is certainly the basis that was asked for, and not just very probably."""
        return self._native.is_proved()

    @property
    def dimension(self) -> int | None:
        """That of its complex zeros, or `None` if there are none."""
        return self._native.dimension()

    def degree(self, *, timeout: float | None = None) -> int:
        """The degree of its zeros. For finitely many that is their number, with multiplicities."""
        return self._native.degree(timeout)

    def normal_form(self, polynomial: Expression, *, timeout: float | None = None) -> Polynomial:
        """The remainder of a polynomial, which is 0 for the members of the ideal."""
        return Polynomial._wrap(self._native.normal_form(_text.over(self._native.field(), polynomial), timeout))

    def __contains__(self, polynomial: Expression) -> bool:
        return not self.normal_form(polynomial)

    def to_order(self, order: Order, *, timeout: float | None = None) -> GroebnerBasis:
        """The same ideal in another monomial order."""
        return self._wrap(self._native.to_order(_order(order), self.is_proved, timeout))

    def eliminate(self, variables: Name | Iterable[Name], *, timeout: float | None = None) -> GroebnerBasis:
        """The members of the ideal that are free of these variables."""
        return self._wrap(self._native.eliminate(_text.names(variables), self.is_proved, timeout))

    def saturate(self, polynomial: Expression, *, timeout: float | None = None) -> GroebnerBasis:
        """The ideal without those of its components on which the polynomial vanishes."""
        return self._wrap(self._native.saturate(_text.over(self._native.field(), polynomial), self.is_proved, timeout))

    def intersect(self, other: GroebnerBasis, *, timeout: float | None = None) -> GroebnerBasis:
        """The polynomials of both ideals, whose zeros are those of either."""
        if not isinstance(other, GroebnerBasis):
            raise TypeError(f"expected a GroebnerBasis, and not {type(other).__name__}")
        return self._wrap(self._native.intersect(other._native, self.is_proved and other.is_proved, timeout))

    def __repr__(self) -> str:
        return super().__repr__() + ("" if self.is_proved else "  # very probable")

    def _repr_latex_(self) -> str | None:
        latex = super()._repr_latex_()
        return latex if self.is_proved or latex is None else f"{latex} (very probable)"


@dataclass(frozen=True)
class Component:
    """An irreducible variety, with an irreducible ascending `chain` and the proved `basis` of its prime ideal."""

    dimension: int
    chain: tuple[Polynomial, ...]
    basis: GroebnerBasis

    def _repr_latex_(self) -> str | None:
        return self.basis._repr_latex_()


def groebner(
    equations: str | Iterable[Expression],
    variables: Name | Iterable[Name] = (),
    *,
    order: Order = "grevlex",
    eliminate: Name | Iterable[Name] = (),
    prove: bool = False,
    field: Expression | None = None,
    timeout: float | None = None,
) -> GroebnerBasis:
    """The reduced Gröbner basis of a system, which is only very probable unless you ask to `prove` it.

    An equation is `p`, `p = q` or SymPy's `Eq`, and `p != q` or `Ne` saturates. The `variables` come greatest first. The
    `order` is that of those left after `eliminate`: "grevlex", "lex", ("weighted", weights) or ("block", lengths). A `field`
    such as "a^3 - 2" names a root of that polynomial.

    >>> groebner(["x^2 + y^2 = 1", "x = y"], "x, y", order="lex", prove=True)
    GroebnerBasis(2*y^2 - 1, x - y)
    """
    text = _system(equations, variables, field)
    return GroebnerBasis._wrap(_native.Basis.of_system(text, _order(order), _text.names(eliminate), prove, timeout))


def decompose(
    equations: str | Iterable[Expression],
    variables: Name | Iterable[Name] = (),
    *,
    method: Literal["auto", "charset"] = "auto",
    field: Expression | None = None,
    timeout: float | None = None,
) -> list[Component]:
    """The irreducible components of the solutions of a system, by falling dimension. It is written as for `groebner`.

    >>> [component.basis for component in decompose(["x*z", "y*z"], "x, y, z")]
    [GroebnerBasis(z), GroebnerBasis(y, x)]
    """
    found = _native.decompose(_system(equations, variables, field), method, timeout)
    return [Component(dimension, polynomials(chain), GroebnerBasis._wrap(basis)) for dimension, chain, basis in found]


def field_of(expressions: Iterable[Expression], field: Expression | None) -> list[str]:
    """The `field:` line that is given, or that Luroth's own polynomials among the expressions need."""
    if field is not None:
        return [_text.formula(field)]
    fields = {f.field for f in expressions if isinstance(f, RationalFunction) and f.field}
    if len(fields) > 1:
        raise RingMismatchError("the polynomials are over different fields")
    return list(fields)


def _order(order: Order) -> tuple[str, list[int]]:
    return (order, []) if isinstance(order, str) else (order[0], list(order[1]))


def _system(equations: str | Iterable[Expression], variables: Name | Iterable[Name], field: Expression | None) -> str:
    is_one = isinstance(equations, str | RationalFunction) or _text.is_sympy(equations)
    lines: list[Expression] = [equations] if is_one else list(equations)
    _text.symbols_of(lines)
    names = _text.names(variables)
    if not names and all(isinstance(line, RationalFunction) for line in lines):
        names = list(dict.fromkeys(name for line in lines for name in line.variables))
    return "\n;".join(map(_text.formula, lines)) + _text.declarations(field=field_of(lines, field), vars=names)
