#!/usr/bin/env python3
"""Times a job in Luroth and in Open CASCADE, on one thread, on files in the JSON format of NURBS-Python.

    pip install cadquery-ocp-novtk
    open_cascade.py recognize FILE TOLERANCE
    open_cascade.py intersect CURVES SHAPES [--pairwise] [--tolerance T]
    open_cascade.py project SURFACES POINTS

Luroth is timed as a whole process, and for its library calls on a prepared model. Open CASCADE is timed for its calls
alone, and is spared the shapes that their boxes rule out. Each time is the fastest of some runs.
"""

import argparse
import json
import subprocess
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from math import dist, inf
from pathlib import Path
from typing import Any

from OCP import collections
from OCP.Geom import (
    Geom_BSplineCurve,
    Geom_BSplineSurface,
    Geom_Line,
    Geom_TrimmedCurve,
)
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.Geom2dAPI import Geom2dAPI_InterCurveCurve
from OCP.GeomAPI import GeomAPI_IntCS, GeomAPI_ProjectPointOnSurf
from OCP.GeomConvert import GeomConvert_SurfToAnaSurf
from OCP.gp import gp_Dir, gp_Pnt, gp_Pnt2d

ROOT = Path(__file__).resolve().parents[3]
PROCESS_RUNS, PEER_RUNS = 15, 3
# How many times faster than Open CASCADE the process should be at least, and what the calls aim at.
TARGETS = {"faces": (1, 5), "pairs": (2, 10), "lines": (30, 200), "curves": (10, 50), "points": (10, 100)}

Shape = dict[str, Any]
Point = Sequence[float]


@dataclass
class Job:
    unit: str
    count: int
    process_words: list[str]
    call_words: list[str]
    # It gives the number of things that it found.
    peer: Callable[[], int]


def filled(kind: Any, values: Sequence[Any]) -> Any:
    array = kind(1, len(values))
    for index, value in enumerate(values, 1):
        array.SetValue(index, value)
    return array


def knots_and_repeats(values: list[float]) -> tuple[Any, Any]:
    counts = Counter(values)
    return filled(collections.Array1_double, list(counts)), filled(collections.Array1_int, list(counts.values()))


def points_of(shape: Shape) -> list[Point]:
    return list(shape["control_points"]["points"])


def peer_shape(shape: Shape) -> Any:
    points = points_of(shape)
    weights = shape["control_points"].get("weights", [1.0] * len(points))
    if "degree_u" in shape:
        rows, columns = shape["size_u"], shape["size_v"]
        poles, table = collections.Array2_gp_Pnt(1, rows, 1, columns), collections.Array2_double(1, rows, 1, columns)
        for (row, column), point, weight in zip(product(range(rows), range(columns)), points, weights, strict=True):
            poles.SetValue(row + 1, column + 1, gp_Pnt(*point))
            table.SetValue(row + 1, column + 1, weight)
        (u, u_repeats), (v, v_repeats) = (knots_and_repeats(shape[f"knotvector_{name}"]) for name in "uv")
        return Geom_BSplineSurface(poles, table, u, v, u_repeats, v_repeats, shape["degree_u"], shape["degree_v"])
    rest = filled(collections.Array1_double, weights), *knots_and_repeats(shape["knotvector"]), shape["degree"]
    if len(points[0]) == 2:
        return Geom2d_BSplineCurve(filled(collections.Array1_gp_Pnt2d, [gp_Pnt2d(*p) for p in points]), *rest)
    if len(points) == 2:
        # Open CASCADE is faster on a line than on the same B-spline.
        heading = gp_Dir(*(end - start for start, end in zip(*points, strict=True)))
        return Geom_TrimmedCurve(Geom_Line(gp_Pnt(*points[0]), heading), 0, dist(*points))
    return Geom_BSplineCurve(filled(collections.Array1_gp_Pnt, [gp_Pnt(*p) for p in points]), *rest)


def box_of(shape: Shape) -> list[tuple[float, float]]:
    return [(min(values), max(values)) for values in zip(*points_of(shape), strict=True)]


def enters(curve: Shape, box: list[tuple[float, float]]) -> bool:
    """Whether a segment, or the box of any other curve, meets a box."""
    if any(own[1] < low or high < own[0] for own, (low, high) in zip(box_of(curve), box, strict=True)):
        return False
    if len(points_of(curve)) > 2:
        return True
    sides = zip(*points_of(curve), box, strict=True)
    passages = [sorted((wall - start) / (end - start) for wall in walls) for start, end, walls in sides if start != end]
    return bool(max(near for near, _ in passages) <= min(far for _, far in passages))


def read_shapes(path: str) -> list[Shape]:
    return list(json.loads(Path(path).read_text())["shape"]["data"])


def recognition(file: str, tolerance: str) -> Job:
    faces = [peer_shape(shape) for shape in read_shapes(file)]

    def peer() -> int:
        return sum(GeomConvert_SurfToAnaSurf(face).ConvertToAnalytical(float(tolerance)) is not None for face in faces)

    return Job("faces", len(faces), ["recognize", file, "--tolerance", tolerance], ["recognize", file, tolerance], peer)


def intersection(first: str, second: str, pairwise: bool, tolerance: str | None) -> Job:
    curves, others = read_shapes(first), read_shapes(second)
    built, boxes = [[peer_shape(shape) for shape in shapes] for shapes in (curves, others)], list(map(box_of, others))
    numbers = [(k, k) for k in range(len(curves))] if pairwise else product(range(len(curves)), range(len(others)))
    pairs = [(built[0][i], built[1][j]) for i, j in numbers if enters(curves[i], boxes[j])]
    tool = GeomAPI_IntCS if "degree_u" in others[0] else Geom2dAPI_InterCurveCurve
    return Job(
        "pairs" if pairwise else "lines" if len(points_of(curves[0])) == 2 else "curves",
        len(curves),
        ["intersect", first, second, *["--pairwise"] * pairwise, *(["--tolerance", tolerance] if tolerance else [])],
        ["intersect", first, second, tolerance or "0", *["pairwise"] * pairwise],
        lambda: sum(tool(*pair).NbPoints() for pair in pairs),
    )


def projection(file: str, points_file: str) -> Job:
    points = [[float(word) for word in line.split("#")[0].split()] for line in Path(points_file).read_text().splitlines()]
    shapes, tools = read_shapes(file), []
    for surface in map(peer_shape, shapes):
        tools.append(GeomAPI_ProjectPointOnSurf())
        tools[-1].Init(surface, *surface.Bounds())

    def gaps(point: Point) -> list[tuple[float, int]]:
        inside = ([min(max(x, low), high) for x, (low, high) in zip(point, box_of(s), strict=True)] for s in shapes)
        return sorted((dist(point, near), number) for number, near in enumerate(inside))

    def is_projected(point: Any, by_gap: list[tuple[float, int]]) -> bool:
        best = inf
        for gap, number in by_gap:
            if gap < best:
                tools[number].Perform(point)
                best = min(best, tools[number].LowerDistance() if tools[number].NbPoints() else inf)
        return best < inf

    queries = [(gp_Pnt(*point), gaps(point)) for point in points]
    words = ["project", file, "--points", points_file], ["project", file, points_file]
    return Job("points", len(points), *words, lambda: sum(is_projected(*query) for query in queries))


def fastest(runs: int, call: Callable[[], int]) -> tuple[float, int]:
    """The least time of a call, and its result."""
    timed = []
    for _ in range(runs):
        start = time.perf_counter()
        result = call()
        timed.append((time.perf_counter() - start, result))
    return min(timed)


def output(*words: str) -> str:
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout


def built_programs() -> list[str]:
    """The command and the timer of library calls."""
    build = ["cargo", "build", "--release", "--quiet", "--message-format=json", f"--manifest-path={ROOT}/Cargo.toml"]
    messages = map(json.loads, output(*build, "--workspace", "--bin=luroth", "--bench=calls").splitlines())
    programs = {message["target"]["name"]: message["executable"] for message in messages if message.get("executable")}
    return [programs["luroth"], programs["calls"]]


def compare(job: Job) -> None:
    command, timer = built_programs()
    peer, peer_found = fastest(PEER_RUNS, job.peer)
    process, _ = fastest(PROCESS_RUNS, lambda: len(output(command, *job.process_words, "--threads=1", "--json")))
    calls, preparation, found, exact_pairs = map(float, output(timer, *job.call_words).split())

    print(f"{job.count} {job.unit}; Open CASCADE takes {peer / job.count * 1e6:.0f} µs for each, and finds {peer_found}")
    print(f"Luroth prepares in {preparation * 1e3:.2f} ms and finds {found:.0f}, with {exact_pairs:.0f} exact pairs")
    for name, seconds, target in zip(["whole process", "library calls"], [process, calls], TARGETS[job.unit], strict=True):
        verdict = "met" if peer >= target * seconds else "missed"
        print(f"  {name}: {seconds / job.count * 1e6:.1f} µs each, {peer / seconds:.1f} times as fast; {target} is {verdict}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("job", choices=["recognize", "intersect", "project"])
    parser.add_argument("arguments", nargs=2)
    parser.add_argument("--pairwise", action="store_true")
    parser.add_argument("--tolerance")
    options = parser.parse_args()
    first, second = options.arguments
    if options.job == "intersect":
        compare(intersection(first, second, options.pairwise, options.tolerance))
    else:
        compare({"recognize": recognition, "project": projection}[options.job](first, second))


if __name__ == "__main__":
    main()
