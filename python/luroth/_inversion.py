"""The inverse of a parametrization."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from . import _native, _text
from ._functions import Number, Polynomial, RationalFunction, number, polynomials, sympy_of_text
from ._handle import Handle
from ._text import Expression


@dataclass(frozen=True)
class Preimage:
    """The `parameters` that alone give a point, or `None`. The `kind` says whether "one" set gives it or "several" do, or
    whether it is "missed" by the map or "not on variety"."""

    parameters: tuple[Number, ...] | None
    kind: Literal["one", "several", "missed", "not on variety"]


class InversionMap(Handle[_native.Inverse]):
    """The parameters in terms of the coordinates, always proved. Call it with the coordinates of a point."""

    _native_class = _native.Inverse

    @property
    def map_degree(self) -> int:
        """How many parameter values give a general point."""
        return self._native.map_degree()

    @property
    def formulas(self) -> dict[str, RationalFunction] | None:
        """Each parameter of a proper map by its name, or for an angle `cos(t)` and `sin(t)`. `None` if it is improper."""
        return {name: RationalFunction._wrap(f) for name, f in self._native.formulas()} if self.map_degree == 1 else None

    @property
    def relations(self) -> dict[str, Polynomial]:
        """For each parameter a polynomial in the parameters and the coordinates that vanishes, to be solved in this order."""
        names = self._native.map().names()[0]
        return {names[index]: Polynomial._wrap(f) for index, f in self._native.relations()}

    @cached_property
    def _field(self) -> str | None:
        return self._native.map().field()

    def __call__(self, *point: Expression, timeout: float | None = None) -> Preimage:
        """The parameters of a point. This is right where the formulas become 0/0 too. For an angle it gives its variable."""
        parameters, kind = self._native.apply(_text.elements(point, self._field), timeout)
        return Preimage(None if parameters is None else tuple(map(number, parameters)), kind)

    def condition(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Polynomials in the constants. Where none vanishes, this is the inverse of that member of the family."""
        return polynomials(self._native.condition(timeout))

    def to_sympy(self, *symbols: Any) -> list[Any]:
        """The formulas, or else the relations, as SymPy equations. Any `symbols` replace the plain ones of their names."""
        import sympy

        if self.formulas is None:
            return [sympy.Eq(relation.to_sympy(*symbols), 0) for relation in self.relations.values()]
        return [sympy.Eq(sympy_of_text(name, symbols), f.to_sympy(*symbols)) for name, f in self.formulas.items()]

    def _lines(self) -> list[str]:
        if self.formulas is None:
            return [f"{relation} = 0" for relation in self.relations.values()]
        return [f"{name} = {f}" for name, f in self.formulas.items()]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, InversionMap):
            return NotImplemented
        return self._native.map() == other._native.map() and self.relations == other.relations

    def __hash__(self) -> int:
        return hash(self._native.map().text())

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def __repr__(self) -> str:
        return f"InversionMap({', '.join(self._lines())})"

    def _repr_latex_(self) -> str | None:
        return _text.latex(*self._lines())
