"""Shapes of several spans."""

from __future__ import annotations

import numpy as np

from .. import _native
from ..errors import InvalidArgumentError
from ._arrays import ArrayLike, Conversion, Floats, axis, net
from ._bezier import BezierCurve, BezierPatch
from ._shape import Shape


class NurbsCurve(Shape):
    """From points of the shape (n, 2 or 3), and n + degree + 1 knots with their repeats. See `Shape` for the numbers."""

    def __init__(
        self,
        degree: int,
        knots: ArrayLike,
        points: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        conversion: Conversion = "exact",
        timeout: float | None = None,
    ) -> None:
        _, control, factors = net(points, weights, 1)
        self._native = _native.Shape.build("NurbsCurve", (control, factors, [axis(degree, knots)], conversion), timeout)

    @property
    def knots(self) -> Floats:
        """All of them, rounded."""
        return np.array(self._native.axes()[0][1])

    def spans(self, *, timeout: float | None = None) -> list[BezierCurve]:
        """Its exact pieces in order, each with its knot interval as its domain."""
        return [BezierCurve._wrap(span) for span in self._native.spans(timeout)]


class NurbsSurface(Shape):
    """From the degrees and the knots in u and in v, and points of the shape (m, n, 3). See `Shape` for the numbers."""

    def __init__(
        self,
        degrees: tuple[int, int],
        knots: tuple[ArrayLike, ArrayLike],
        points: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        conversion: Conversion = "exact",
        timeout: float | None = None,
    ) -> None:
        counts, control, factors = net(points, weights, 2)
        axes = [axis(degree, values) for degree, values in zip(degrees, knots, strict=True)]
        # The library sees one list of points, and could not tell a transposed net.
        expected = tuple(len(values) - degree - 1 for degree, values in axes)
        if counts != expected:
            raise InvalidArgumentError(f"these degrees and knots need {expected} points, and not {counts}")
        self._native = _native.Shape.build("NurbsSurface", (control, factors, axes, conversion), timeout)

    @property
    def knots(self) -> tuple[Floats, ...]:
        """Those in u and those in v, rounded."""
        return tuple(np.array(values) for _, values in self._native.axes())

    def _net_shape(self) -> tuple[int, ...]:
        return tuple(len(values) - degree - 1 for degree, values in self._native.axes())

    def spans(self, *, timeout: float | None = None) -> list[BezierPatch]:
        """Its exact pieces by u and then by v, each with its knot intervals as its domain."""
        return [BezierPatch._wrap(span) for span in self._native.spans(timeout)]
