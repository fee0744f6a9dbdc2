"""The implicit ideal of a parametrization."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from . import _native
from ._functions import Polynomial, polynomials
from ._systems import Generators, GroebnerBasis
from ._text import Expression
from .errors import InvalidArgumentError


class ImplicitIdeal(Generators[_native.Ideal]):
    """All polynomials that vanish on a parametrization, always proved. It is a sequence of its generators, and `f in ideal`
    tests membership."""

    _native_class = _native.Ideal

    @cached_property
    def basis(self) -> GroebnerBasis:
        """The generators as a Gröbner basis in grevlex order, for normal forms and elimination."""
        return GroebnerBasis._wrap(self._native.basis())

    @property
    def generators(self) -> tuple[Polynomial, ...]:
        """Polynomials in the coordinates, and then in any constants. A hypersurface has one."""
        return self.basis.polynomials

    def _generators(self) -> tuple[Polynomial, ...]:
        return self.generators

    @property
    def dimension(self) -> int:
        """That of the variety."""
        return self._native.dimension_and_degree()[0]

    @property
    def degree(self) -> int:
        """That of the variety."""
        return self._native.dimension_and_degree()[1]

    def contains_point(self, point: Iterable[Expression]) -> bool:
        """Whether a point is exactly on the variety, which may hold points that the map misses."""
        coordinates, count = list(point), len(self.basis.variables)
        if len(coordinates) != count:
            raise InvalidArgumentError(f"expected {count} coordinates, and not {len(coordinates)}")
        return all(generator(*coordinates) == 0 for generator in self)

    def __contains__(self, polynomial: Expression) -> bool:
        return polynomial in self.basis

    def condition(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Polynomials in the constants. Where none vanishes, these generators are those of that member of the family."""
        return polynomials(self._native.condition(timeout))
