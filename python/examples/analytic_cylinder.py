"""Turns a B-spline face from Open CASCADE back into the analytic cylinder that it came from.

pip install cadquery-ocp-novtk
"""

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_NurbsConvert
from OCP.Geom import Geom_CylindricalSurface
from OCP.gp import gp_Ax3, gp_Dir, gp_Pnt
from OCP.TopoDS import TopoDS, TopoDS_Face

from luroth import cad

TOLERANCE = 1e-7


def spline_face() -> TopoDS_Face:
    """A slanted cylinder of radius 12.5, as an exporter that knows only B-splines would leave it."""
    cylinder = Geom_CylindricalSurface(gp_Ax3(gp_Pnt(100, 50, 0), gp_Dir(1, 2, 2)), 12.5)
    face = BRepBuilderAPI_MakeFace(cylinder, 0, 2 * np.pi, 0, 40, TOLERANCE).Face()
    return TopoDS.Face(BRepBuilderAPI_NurbsConvert(face).Shape())


def surface_of(face: TopoDS_Face) -> cad.NurbsSurface:
    """The B-spline surface of a face. In CadQuery and build123d, pass `face.wrapped`."""
    spline = BRep_Tool.Surface_s(face).Copy()
    # A periodic surface does not list the poles that wrap around.
    spline.SetUNotPeriodic()
    spline.SetVNotPeriodic()
    rows, columns = range(1, spline.NbUPoles() + 1), range(1, spline.NbVPoles() + 1)
    return cad.NurbsSurface(
        (spline.UDegree(), spline.VDegree()),
        (list(spline.UKnotSequence()), list(spline.VKnotSequence())),
        [[spline.Pole(i, j).Coord() for j in columns] for i in rows],
        [[spline.Weight(i, j) for j in columns] for i in rows],
    )


def analytic_cylinder(face: TopoDS_Face) -> Geom_CylindricalSurface | None:
    """The cylinder that every point of the face is proved to be within the tolerance of, if one is found."""
    match surface_of(face).recognize(TOLERANCE):
        case cad.Recognition(cad.Cylinder(origin, axis, radius)):
            return Geom_CylindricalSurface(gp_Ax3(gp_Pnt(*origin), gp_Dir(*axis)), radius)
    return None


if __name__ == "__main__":
    cylinder = analytic_cylinder(spline_face())
    if cylinder is not None:
        print(f"radius {cylinder.Radius():.9f} about {np.abs(cylinder.Axis().Direction().Coord()).round(9)}")
