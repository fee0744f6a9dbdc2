"""Nested lists and NumPy arrays, as the native module takes them."""

import numbers
import operator
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._text import fraction
from ..errors import InvalidArgumentError

# Anything that NumPy makes an array of, `Fraction`s included.
ArrayLike: TypeAlias = Any
Floats: TypeAlias = NDArray[np.float64]
Number: TypeAlias = float | Fraction
Conversion: TypeAlias = Literal["exact", "decimal"] | float


def number(value: Any) -> Number:
    """Rationals stay exact, and all else is rounded."""
    if isinstance(value, str):
        raise TypeError("expected a number, and not text")
    if isinstance(value, numbers.Rational):
        return fraction(value)
    return Fraction(value) if isinstance(value, Decimal) and value.is_finite() else float(value)


def flat(values: Iterable[Any]) -> list[Number]:
    return [value if type(value) is float else number(value) for value in values]


def axis(degree: int, knots: ArrayLike) -> tuple[int, list[Number]]:
    """A parameter's degree, and its knots or its domain."""
    if operator.index(degree) < 0:
        raise InvalidArgumentError("a degree cannot be negative")
    return degree, flat(knots)


def net(
    points: ArrayLike, weights: ArrayLike | None, axes: int
) -> tuple[tuple[int, ...], list[list[Number]], list[Number] | None]:
    """How many control points there are along each axis, and all of them with their weights."""
    array = np.asarray(points, dtype=object)
    if array.ndim != axes + 1 or array.size == 0 or array.shape[-1] not in (2, 3):
        expected = "(n, 2 or 3)" if axes == 1 else "(m, n, 2 or 3)"
        raise InvalidArgumentError(f"expected points of the shape {expected}, and not {array.shape}")
    counts = array.shape[:-1]
    control = [flat(point) for point in array.reshape(-1, array.shape[-1]).tolist()]
    if weights is None:
        return counts, control, None
    factors = np.asarray(weights, dtype=object)
    if factors.shape != counts:
        raise InvalidArgumentError(f"expected weights of the shape {counts}, and not {factors.shape}")
    return counts, control, flat(factors.ravel().tolist())


def rows(vectors: ArrayLike, width: int, what: str) -> tuple[Floats, tuple[int, ...]]:
    """One row for each vector, and the shape of the batch."""
    array = np.asarray(vectors, dtype=np.float64)
    if array.shape == (0,):
        array = array.reshape(0, width)
    if array.shape[-1:] != (width,):
        raise InvalidArgumentError(f"expected {what} of the shape (..., {width}), and not {array.shape}")
    return np.require(array.reshape(-1, width), requirements="A"), array.shape[:-1]


def columns(answers: Floats, batch: tuple[int, ...]) -> Floats:
    """The answers in the shape of their batch."""
    return answers.reshape(*batch, answers.shape[1])
