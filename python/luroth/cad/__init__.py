"""Bézier and NURBS shapes as a CAD kernel holds them: primitives, equations, intersections, rays and nearest points.

>>> from luroth import cad
>>> rims = [[[1, 0, 0], [1, 0, 3]], [[1, 1, 0], [1, 1, 3]], [[0, 1, 0], [0, 1, 3]]]
>>> face = cad.BezierPatch(rims, weights=[[1, 1], [0.707107, 0.707107], [1, 1]])
>>> face.recognize(1e-6).primitive.kind
'cylinder'
"""

from ._bezier import BezierCurve, BezierPatch, BezierTriangle, Cusp, Parameter, Place, ReducedCurve
from ._locator import Hit, Locator, Projections, RayHits
from ._meetings import Crossing, Meetings, Overlap
from ._nurbs import NurbsCurve, NurbsSurface
from ._primitives import Circle, Cone, Cylinder, Ellipse, Line, Plane, Primitive, Recognition, Sphere, Torus
from ._shape import Derivatives, ImplicitPiece, Proximity, Shape, recognize_together

__all__ = [
    "BezierCurve",
    "BezierPatch",
    "BezierTriangle",
    "Circle",
    "Cone",
    "Crossing",
    "Cusp",
    "Cylinder",
    "Derivatives",
    "Ellipse",
    "Hit",
    "ImplicitPiece",
    "Line",
    "Locator",
    "Meetings",
    "NurbsCurve",
    "NurbsSurface",
    "Overlap",
    "Parameter",
    "Place",
    "Plane",
    "Primitive",
    "Projections",
    "Proximity",
    "RayHits",
    "Recognition",
    "ReducedCurve",
    "Shape",
    "Sphere",
    "Torus",
    "recognize_together",
]

# Pickles name a class by its module, so that must be a public one.
for _name in __all__:
    globals()[_name].__module__ = __name__
