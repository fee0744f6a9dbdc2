"""Single spans, and the exact queries on them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .. import _native
from .._functions import RationalFunction
from .._parametrization import Parametrization
from ._arrays import ArrayLike, Conversion, axis, flat, net
from ._shape import Shape, native

if TYPE_CHECKING:
    from typing_extensions import Self

UNIT_SQUARE = ((0, 1), (0, 1))


@dataclass(frozen=True)
class Parameter:
    """A real algebraic number between proved bounds, which are equal if it was found to be rational."""

    low: int | Fraction
    high: int | Fraction

    def __float__(self) -> float:
        return float(Fraction(self.low + self.high, 2))


@dataclass(frozen=True)
class Place:
    """The parameters of a point, or of the two ends of an arc that maps to one. Both are `None` for the whole domain."""

    start: tuple[Parameter, ...] | None
    end: tuple[Parameter, ...] | None


@dataclass(frozen=True)
class Cusp:
    """A parameter at which a curve stands still, and whether it leaves in the direction from which it came."""

    parameter: Parameter
    reverses: bool


@dataclass(frozen=True)
class ReducedCurve:
    """A `curve` of the least degree, whose parameter is a `substitution` in the old one and covers a `range`."""

    curve: BezierCurve
    substitution: RationalFunction
    range: tuple[Parameter, ...]


class Span(Shape):
    """A shape with one formula. Here a float is always its exact binary value."""

    def parametrization(self, *, timeout: float | None = None) -> Parametrization:
        """The coordinates as exact functions of t, or of u and v."""
        return Parametrization._wrap(self._native.parametrization(timeout))

    def exact_point(self, *parameters: Any) -> tuple[int | Fraction, ...]:
        """The point at t, or at u and v."""
        return tuple(self._native.exact_point(flat(parameters)))

    def segment(self, *ranges: ArrayLike) -> Self:
        """The exact part over one range for each parameter."""
        return self._wrap(self._native.segment([flat(ends) for ends in ranges]))

    def parameters_of(self, point: ArrayLike, *, timeout: float | None = None) -> list[Place]:
        """Where the shape is exactly at a point. For a computed point, ask a `Locator`."""
        return [
            Place(None, None) if ends is None else Place(*(tuple(Parameter(*bounds) for bounds in end) for end in ends))
            for ends in self._native.parameters_of(flat(point), timeout)
        ]

    def same_variety(self, other: Span, *, timeout: float | None = None) -> bool:
        """Whether both lie exactly on one algebraic curve or surface, even if they have no point in common."""
        return self._native.same_variety(native(other), timeout)


class BezierCurve(Span):
    """A rational Bézier curve, from points of the shape (degree + 1, 2 or 3). See `Shape` for the numbers."""

    def __init__(
        self, points: ArrayLike, weights: ArrayLike | None = None, *, domain: ArrayLike = (0, 1), conversion: Conversion = "exact"
    ) -> None:
        (count,), control, factors = net(points, weights, 1)
        self._native = _native.Shape.build("BezierCurve", (control, factors, [axis(count - 1, domain)], conversion), None)

    def cusps(self, *, timeout: float | None = None) -> list[Cusp]:
        """Where its derivative is zero."""
        return [Cusp(Parameter(*bounds), reverses) for bounds, reverses in self._native.cusps(timeout)]

    def reduce(self, *, timeout: float | None = None) -> ReducedCurve:
        """The same points as a curve of the least degree, which passes through them once."""
        curve, substitution, ends = self._native.reduce(timeout)
        return ReducedCurve(self._wrap(curve), RationalFunction._wrap(substitution), tuple(Parameter(*end) for end in ends))


class BezierPatch(Span):
    """A rational tensor patch, from points of the shape (m + 1, n + 1, 3) with u along the first axis. See `Shape` for the numbers."""

    def __init__(
        self,
        points: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        domain: ArrayLike = UNIT_SQUARE,
        conversion: Conversion = "exact",
    ) -> None:
        counts, control, factors = net(points, weights, 2)
        axes = [axis(count - 1, ends) for count, ends in zip(counts, domain, strict=True)]
        self._native = _native.Shape.build("BezierPatch", (control, factors, axes, conversion), None)

    def _net_shape(self) -> tuple[int, ...]:
        return tuple(degree + 1 for degree in self.degrees)


class BezierTriangle(Span):
    """A rational triangular patch over u, v ≥ 0 and u + v ≤ 1. Its points are one list, by the power of u and then that of v."""

    def __init__(
        self, degree: int, points: ArrayLike, weights: ArrayLike | None = None, *, conversion: Conversion = "exact"
    ) -> None:
        _, control, factors = net(points, weights, 1)
        axes = [axis(degree, ends) for ends in UNIT_SQUARE]
        self._native = _native.Shape.build("BezierTriangle", (control, factors, axes, conversion), None)
