"""The results of a parametrization that are plain data."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from . import _text
from ._functions import Number, Polynomial, RationalFunction, polynomials
from ._systems import GroebnerBasis
from ._text import Expression
from .errors import InvalidArgumentError

if TYPE_CHECKING:
    from ._parametrization import Parametrization


@dataclass(frozen=True)
class Analysis:
    """The `dimension` of the image, and the `map_degree`: how many parameter values give a general point, or `None` if the
    parameters are dependent. The `support_index` divides that degree."""

    dimension: int
    is_independent: bool
    map_degree: int | None
    support_index: int | None
    is_proved: bool
    _map: Parametrization = field(repr=False)

    @property
    def is_proper(self) -> bool:
        """Whether a general point comes from exactly one set of parameter values."""
        return self.map_degree == 1

    def condition(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Polynomials in the constants. Where none vanishes, that member of the family has this dimension and degree."""
        return polynomials(self._map._native.analysis_condition(timeout))


@dataclass(frozen=True)
class Reparam:
    """A `parametrization` of the same variety, with independent parameters and the `map_degree` that is left. The
    `substitution` gives each new parameter in the old ones, and is `None` where dependent parameters were fixed."""

    parametrization: Parametrization
    substitution: dict[str, RationalFunction] | None = field(hash=False)
    map_degree: int
    is_proved: bool
    _map: Parametrization = field(repr=False)
    _method: str = field(repr=False, compare=False)

    @property
    def is_proper(self) -> bool:
        """Whether the new parametrization is proper, as a curve's always is."""
        return self.map_degree == 1

    def condition(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Polynomials in the constants. Where none vanishes, this reparametrizes that member of the family."""
        return polynomials(self._map._native.reparam_condition(self._method, timeout))

    def _repr_latex_(self) -> str | None:
        lines = [*self.parametrization.functions.items(), *(self.substitution or {}).items()]
        return _text.latex(*(f"{name} = {f}" for name, f in lines))


@dataclass(frozen=True)
class MuBasis:
    """Moving lines or planes that generate all that follow a map. Each of the `elements` has a polynomial in the parameters
    for each coordinate, and last its constant term."""

    elements: tuple[tuple[Polynomial, ...], ...]
    degrees: tuple[int, ...]

    def _repr_latex_(self) -> str | None:
        return _text.latex(*(f"({', '.join(map(str, element))})" for element in self.elements))


@dataclass(frozen=True)
class QuasiVariety:
    """The complex points at which all `equations` vanish, and none of the `inequations`."""

    equations: tuple[Polynomial, ...]
    inequations: tuple[Polynomial, ...]

    def contains_point(self, point: Iterable[Expression]) -> bool:
        """Whether it holds a point."""
        coordinates = list(point)
        return all(f(*coordinates) == 0 for f in self.equations) and all(f(*coordinates) != 0 for f in self.inequations)

    def __str__(self) -> str:
        return ", ".join([*(f"{f} = 0" for f in self.equations), *(f"{f} != 0" for f in self.inequations)])

    def _repr_latex_(self) -> str | None:
        return _text.latex(str(self)) if str(self) else None


@dataclass(frozen=True)
class Image:
    """The points that a map reaches with complex parameters, and those of its variety that it misses. Each is a union."""

    reached: tuple[QuasiVariety, ...]
    missing: tuple[QuasiVariety, ...]
    coordinates: tuple[str, ...] = field(repr=False)

    def contains_point(self, point: Iterable[Expression]) -> bool:
        """Whether the map reaches a point."""
        values = list(point)
        if len(values) != len(self.coordinates):
            raise InvalidArgumentError(f"expected {len(self.coordinates)} coordinates, and not {len(values)}")
        return any(piece.contains_point(values) for piece in self.reached)

    def _repr_latex_(self) -> str | None:
        return _text.latex(*map(str, self.reached)) if all(map(str, self.reached)) else None


@dataclass(frozen=True)
class Fibre:
    """All complex parameter values that give one point. The `dimension` is `None` if there are none, and the `count` if there
    are infinitely many. `points` has those of finitely many that lie in the coefficient field, and `basis` their equations."""

    dimension: int | None
    count: int | None
    points: tuple[tuple[Number, ...], ...]
    basis: GroebnerBasis


@dataclass(frozen=True)
class Support:
    """The exponents that occur in a map. Their `improper_index` divides its degree. The `newton_polygon` of a surface lists
    the corners of their hull."""

    points: tuple[tuple[int, ...], ...]
    improper_index: int | None
    newton_polygon: tuple[tuple[int, ...], ...] | None
