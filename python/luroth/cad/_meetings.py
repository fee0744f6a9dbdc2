"""What a curve has in common with other shapes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from .._native import _Crossing, _Meetings


@dataclass(frozen=True)
class Crossing:
    """A `point` of a curve, with its parameter there as `first` and those on the other shape as `second`.

    `shape` is that one's number in a `Locator`. The `distance` between the two points is 0 with no tolerance.
    """

    shape: int
    first: float
    second: tuple[float, ...]
    point: tuple[float, ...]
    contact: Literal["transversal", "tangent", "singular"]
    distance: float


@dataclass(frozen=True)
class Overlap:
    """A stretch of a curve that lies on a shape."""

    start: Crossing
    end: Crossing


@dataclass(frozen=True)
class Meetings:
    """Both by rising parameter on the curve. A crossing within an overlap is not listed."""

    crossings: tuple[Crossing, ...]
    overlaps: tuple[Overlap, ...]


def meetings(native: _Meetings) -> Meetings:
    crossings, overlaps = native
    return Meetings(tuple(map(_crossing, crossings)), tuple(Overlap(*map(_crossing, ends)) for ends in overlaps))


def _crossing(native: _Crossing) -> Crossing:
    shape, first, second, point, contact, distance = native
    return Crossing(shape, first, tuple(second), tuple(point), contact, distance)
