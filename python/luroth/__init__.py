"""The exact algebra of rational curves and surfaces.

>>> import luroth
>>> luroth.Parametrization("x = cos(t), y = sin(t)").implicit_ideal()
ImplicitIdeal(x^2 + y^2 - 1)

Start from `Parametrization` for a curve or surface given by formulas, from `groebner` or `decompose` for a system of
equations, and from `luroth.cad` for Bézier and NURBS shapes. A result is proved unless its `is_proved` says otherwise.
Long calls take a `timeout` in seconds, release the GIL, and stop at Ctrl-C.
"""

from . import _native, cad, errors
from ._functions import Polynomial, RationalFunction
from ._ideals import ImplicitIdeal
from ._inversion import InversionMap, Preimage
from ._parametrization import Parametrization
from ._results import Analysis, Fibre, Image, MuBasis, QuasiVariety, Reparam, Support
from ._systems import Component, GroebnerBasis, decompose, groebner
from .errors import LurothError

__version__ = _native.VERSION
__all__ = [
    "Analysis",
    "Component",
    "Fibre",
    "GroebnerBasis",
    "Image",
    "ImplicitIdeal",
    "InversionMap",
    "LurothError",
    "MuBasis",
    "Parametrization",
    "Polynomial",
    "Preimage",
    "QuasiVariety",
    "RationalFunction",
    "Reparam",
    "Support",
    "cad",
    "decompose",
    "errors",
    "groebner",
    "set_memory_limit",
]


def set_memory_limit(size: int | None) -> None:
    """Lets each later call hold so many bytes in large tables. `None` stands for the default, 4 GiB."""
    if size is not None and size <= 0:
        raise errors.InvalidArgumentError("the memory limit must be positive")
    _native.set_memory_limit(int(size or 0))


# Pickles name a class by its module, so that must be a public one.
for _name in __all__:
    if getattr(globals()[_name], "__module__", "").startswith("luroth._"):
        globals()[_name].__module__ = __name__
