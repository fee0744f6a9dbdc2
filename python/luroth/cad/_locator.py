"""Many points, rays and curves against one model."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .. import _native
from ..errors import InvalidArgumentError
from ._arrays import ArrayLike, Floats, columns, rows
from ._meetings import Meetings, meetings
from ._shape import Shape, native


@dataclass(frozen=True)
class Hit:
    """The nearest point of a place that is within the tolerance. At a pole or a collapsed edge, `range` has the least and the
    greatest value of each parameter."""

    shape: int
    parameters: tuple[float, ...]
    distance: float
    range: tuple[tuple[float, ...], ...] | None


@dataclass(frozen=True, eq=False)
class Projections:
    """The nearest points, in arrays that start with the shape of the batch. No point is nearer than `lower_bound`, which is the
    `distance` but for rounding where that `is_proved`. On a curve the second of the `parameters` is NaN."""

    shape: NDArray[np.intp]
    parameters: Floats
    point: Floats
    distance: Floats
    lower_bound: Floats
    is_proved: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class RayHits:
    """The first points of rays, in arrays that start with the shape of the batch. Each `point` is origin + t·direction. A ray
    that misses has the `shape` −1, and NaN elsewhere."""

    shape: NDArray[np.intp]
    parameters: Floats
    point: Floats
    t: Floats

    @property
    def is_hit(self) -> NDArray[np.bool_]:
        """Which rays hit."""
        return self.shape >= 0


class Locator:
    """Shapes that are prepared once, and numbered from 0. Large batches are shared among all cores."""

    def __init__(self, shapes: Iterable[Shape], *, timeout: float | None = None) -> None:
        self._shapes = tuple(shapes)
        if not self._shapes:
            raise InvalidArgumentError("there are no shapes")
        self._native = _native.Locator.prepare([native(shape) for shape in self._shapes], timeout)
        self._dimension = self._shapes[0].dimension

    @property
    def shapes(self) -> tuple[Shape, ...]:
        """Those that it was made from."""
        return self._shapes

    @property
    def resolution(self) -> float:
        """The distance that rounding leaves open on these shapes. A smaller tolerance may be raised to it."""
        return self._native.resolution()

    def locate(self, point: ArrayLike, tolerance: float, *, timeout: float | None = None) -> list[Hit]:
        """Every place within `tolerance` of one point. A point on a seam has two."""
        return self.locate_all([point], tolerance, timeout=timeout)[0]

    def locate_all(self, points: ArrayLike, tolerance: float, *, timeout: float | None = None) -> list[list[Hit]]:
        """The same for each of a list of points."""
        questions, batch = rows(points, self._dimension, "points")
        if len(batch) != 1:
            raise InvalidArgumentError("`locate` takes one point, and `locate_all` a list of them")
        return [
            [
                Hit(shape, tuple(at), distance, tuple(map(tuple, ranges)) if ranges else None)
                for shape, at, distance, ranges in hits
            ]
            for hits in self._native.locate(questions, tolerance, timeout)
        ]

    def nearest(self, points: ArrayLike, *, timeout: float | None = None) -> Projections:
        """The nearest point of all the shapes to one point, or to each of an array of them."""
        questions, batch = rows(points, self._dimension, "points")
        found = columns(self._native.nearest(questions, timeout), batch)
        return Projections(*self._places(found), found[..., 6], found[..., 7], found[..., 8] == 1)

    def first_hit(
        self, origins: ArrayLike, directions: ArrayLike, tolerance: float = 0.0, *, timeout: float | None = None
    ) -> RayHits:
        """The first point of each ray that is on a shape. Origins and directions are broadcast against each other."""
        starts, batch = rows(origins, self._dimension, "origins")
        steps, other_batch = rows(directions, self._dimension, "directions")
        rays = np.concatenate(np.broadcast_arrays(columns(starts, batch), columns(steps, other_batch)), axis=-1)
        questions, batch = rows(rays, 2 * self._dimension, "rays")
        found = columns(self._native.first_hit(questions, tolerance, timeout), batch)
        return RayHits(*self._places(found), found[..., 6])

    def intersect(self, curve: Shape, tolerance: float = 0.0, *, timeout: float | None = None) -> Meetings:
        """Where a curve meets the shapes, exactly or within a tolerance."""
        return meetings(self._native.intersect(native(curve), tolerance, timeout))

    def intersect_line(
        self,
        origin: ArrayLike,
        direction: ArrayLike,
        tolerance: float = 0.0,
        *,
        range: tuple[float, float] = (-math.inf, math.inf),
        timeout: float | None = None,
    ) -> Meetings:
        """The same for the points origin + t·direction with t in `range`."""
        line = [[float(value) for value in vector] for vector in (origin, direction)]
        return meetings(self._native.intersect_line(line, range, tolerance, timeout))

    def _places(self, found: Floats) -> tuple[NDArray[np.intp], Floats, Floats]:
        return found[..., 0].astype(np.intp), found[..., 1:3], found[..., 3 : 3 + self._dimension]

    def __reduce__(self) -> tuple[type[Locator], tuple[tuple[Shape, ...]]]:
        return type(self), (self._shapes,)

    def __repr__(self) -> str:
        return f"<Locator of {len(self._shapes)} shapes>"
