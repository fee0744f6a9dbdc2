"""What all curves and surfaces can be asked."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from .. import _native
from .._handle import Handle
from ._arrays import ArrayLike, Floats, columns, rows
from ._meetings import Meetings, meetings
from ._primitives import Recognition, recognition


@dataclass(frozen=True, eq=False)
class Derivatives:
    """Arrays that start with the shape of the batch. `first` holds ∂t, or ∂u and ∂v. `second` holds ∂tt, or ∂uu, ∂uv and ∂vv.
    The unit `normal` is along ∂u × ∂v or to the right of a plane curve, and is NaN where there is none."""

    point: Floats
    first: Floats
    second: Floats
    normal: Floats


@dataclass(frozen=True)
class ImplicitPiece:
    """The part of a shape over a `domain`, which is proved to be within `deviation` of the zeros of a polynomial.

    That has its `terms` in (point − origin)/scale.
    """

    domain: tuple[tuple[float, ...], ...]
    deviation: float
    origin: tuple[float, ...]
    scale: float
    terms: dict[tuple[int, ...], float] = field(hash=False)

    @property
    def degree(self) -> int:
        """That of the polynomial."""
        return max(map(sum, self.terms), default=0)


@dataclass(frozen=True)
class Proximity:
    """True with a proved bound on the `deviation`, or false with a point that is too far and its parameters."""

    deviation: float | None
    far_point: tuple[float, ...] | None
    far_parameters: tuple[float, ...] | None

    def __bool__(self) -> bool:
        return self.deviation is not None


class Shape(Handle[_native.Shape]):
    """A curve or surface, whose denominator has no zero in its domain.

    Control points are not multiplied by their weights. An `int`, a `Fraction` or a `Decimal` is taken as it is, and any other
    number, such as a square root, is rounded to a float. The `conversion`
    says which number a float stands for: its "exact" binary value, the "decimal" that it prints as, or the simplest fraction
    within some distance.
    """

    _native_class = _native.Shape

    @property
    def dimension(self) -> int:
        """2 in the plane, 3 in space."""
        return self._native.dimension()

    @property
    def degrees(self) -> tuple[int, ...]:
        """One for each parameter."""
        return tuple(degree for degree, _ in self._native.axes())

    @property
    def domain(self) -> tuple[tuple[float, ...], ...]:
        """The first and the last value of each parameter, rounded."""
        return tuple(map(tuple, self._native.domain()))

    def _net_shape(self) -> tuple[int, ...]:
        return (-1,)

    @property
    def points(self) -> Floats:
        """The control points, rounded."""
        return np.array([point for point, _ in self._native.points()]).reshape(*self._net_shape(), self.dimension)

    @property
    def weights(self) -> Floats:
        """Their weights, rounded."""
        return np.array([weight for _, weight in self._native.points()]).reshape(self._net_shape())

    def evaluate(self, parameters: ArrayLike) -> Floats:
        """The points at any array of t, or of pairs (u, v), in floating point."""
        return self.derivatives(parameters).point.copy()

    def derivatives(self, parameters: ArrayLike) -> Derivatives:
        """The same with derivatives and normals. At a knot they are those of the next span."""
        count = len(self.degrees)
        questions, batch = rows(np.expand_dims(parameters, -1) if count == 1 else parameters, count, "parameters")
        vectors = columns(self._native.evaluate(questions), batch).reshape(*batch, 7, 3)[..., : self.dimension]
        first, second = (vectors[..., 1, :], vectors[..., 3, :]) if count == 1 else (vectors[..., 1:3, :], vectors[..., 3:6, :])
        return Derivatives(vectors[..., 0, :], first, second, vectors[..., 6, :])

    def recognize(self, tolerance: float, *, timeout: float | None = None) -> Recognition | None:
        """The simplest primitive that is found within `tolerance` of every point."""
        return recognize_together([self], tolerance, timeout=timeout)

    def approximate_implicit(
        self, tolerance: float, *, degree: int = 4, pieces: int = 10_000, timeout: float | None = None
    ) -> list[ImplicitPiece]:
        """At most so many `pieces` that cover a surface or a plane curve, each with an equation of at most this `degree`."""
        found = self._native.approximate_implicit(tolerance, degree, pieces, timeout)
        return [
            ImplicitPiece(tuple(map(tuple, domain)), deviation, tuple(origin), scale, {tuple(key): c for key, c in terms})
            for domain, deviation, origin, scale, terms in found
        ]

    def lies_on(self, other: Shape, tolerance: float, *, timeout: float | None = None) -> Proximity:
        """Whether every point is within `tolerance` of `other`, however the two are parametrized."""
        deviation, *far = self._native.lies_on(native(other), tolerance, timeout)
        return Proximity(deviation, *(None if vector is None else tuple(vector) for vector in far))

    def intersect(self, other: Shape, tolerance: float = 0.0, *, timeout: float | None = None) -> Meetings:
        """Where this curve meets a curve or a surface. With no tolerance the answer is exact, and only its numbers are rounded."""
        return meetings(self._native.intersect(native(other), tolerance, timeout))

    def self_intersections(self, tolerance: float = 0.0, *, timeout: float | None = None) -> Meetings:
        """Where this curve meets itself, with the lesser parameter first."""
        return meetings(self._native.intersect(None, tolerance, timeout))

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of degrees {self.degrees} over {self.domain}>"


def native(shape: Shape) -> _native.Shape:
    if not isinstance(shape, Shape):
        raise TypeError(f"expected a shape, and not {type(shape).__name__}")
    return shape._native


def recognize_together(shapes: Iterable[Shape], tolerance: float, *, timeout: float | None = None) -> Recognition | None:
    """One primitive within `tolerance` of every point of all the shapes. That none is found does not prove that none fits."""
    found = _native.recognize([native(shape) for shape in shapes], tolerance, timeout)
    return None if found is None else recognition(*found)
