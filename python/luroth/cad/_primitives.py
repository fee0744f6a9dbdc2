"""Whole lines, conics and elementary surfaces. Directions have length 1."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

Vector: TypeAlias = tuple[float, ...]


@dataclass(frozen=True)
class Primitive:
    """The base of all kinds, which suit a `match` statement."""

    origin: Vector

    @property
    def kind(self) -> str:
        """One word in lower case, such as "cylinder"."""
        return type(self).__name__.lower()


@dataclass(frozen=True)
class Line(Primitive):
    """Through `origin`, along `axis`."""

    axis: Vector


@dataclass(frozen=True)
class Circle(Primitive):
    """About `origin`, in the plane whose normal is `axis`."""

    axis: Vector
    radius: float


@dataclass(frozen=True)
class Ellipse(Primitive):
    """About `origin`, in the plane whose normal is `axis`, with its `radius` along `major_axis`."""

    axis: Vector
    major_axis: Vector
    radius: float
    minor_radius: float


@dataclass(frozen=True)
class Plane(Primitive):
    """Through `origin`, with the normal `axis`."""

    axis: Vector


@dataclass(frozen=True)
class Sphere(Primitive):
    """About `origin`."""

    radius: float


@dataclass(frozen=True)
class Cylinder(Primitive):
    """About the line through `origin` along `axis`."""

    axis: Vector
    radius: float


@dataclass(frozen=True)
class Cone(Primitive):
    """One nappe, which opens from its apex `origin` along `axis`. The angle is in radians."""

    axis: Vector
    half_angle: float


@dataclass(frozen=True)
class Torus(Primitive):
    """About `origin` and `axis`. The centre of its tube is `radius` away."""

    axis: Vector
    radius: float
    minor_radius: float


@dataclass(frozen=True)
class Recognition:
    """A primitive, and a proved bound on the distance to it from every point of the shapes."""

    primitive: Primitive
    deviation: float


KINDS: dict[str, Callable[..., Primitive]] = {
    kind.__name__.lower(): kind for kind in (Line, Circle, Ellipse, Plane, Sphere, Cylinder, Cone, Torus)
}


def recognition(kind: str, vectors: list[list[float]], numbers: list[float], deviation: float) -> Recognition:
    return Recognition(KINDS[kind](*map(tuple, vectors), *numbers), deviation)
