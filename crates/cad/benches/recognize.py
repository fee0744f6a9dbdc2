#!/usr/bin/env python3
"""Times recognition in Luroth and in Open CASCADE on the surfaces of a NURBS-Python file, on one thread.

    pip install cadquery-ocp-novtk
    cargo build --release -p luroth-cli
    crates/cad/benches/recognize.py FILE.json TOLERANCE

Luroth is timed as a whole process: on the file, and on many copies of its surfaces, which leaves out the start
but not reading and printing. Open CASCADE is timed for its calls alone. Each time is the fastest of some runs.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from OCP import collections
from OCP.Geom import Geom_BSplineSurface
from OCP.GeomConvert import GeomConvert_SurfToAnaSurf
from OCP.gp import gp_Pnt

LUROTH = Path(__file__).resolve().parents[3] / "target/release/luroth"
RUNS, COPIES = 9, 50
# How many times faster than Open CASCADE each should be.
PROCESS_TARGET, CALL_TARGET = 1, 5


def peer_surface(shape: dict[str, Any]) -> Any:
    rows, columns, net = shape["size_u"], shape["size_v"], shape["control_points"]
    poles = collections.Array2_gp_Pnt(1, rows, 1, columns)
    weights = collections.Array2_double(1, rows, 1, columns)
    for index, point in enumerate(net["points"]):
        place = index // columns + 1, index % columns + 1
        poles.SetValue(*place, gp_Pnt(*point))
        weights.SetValue(*place, net["weights"][index] if "weights" in net else 1.0)
    knots, repeats = [], []
    for counts in (Counter(shape["knotvector_u"]), Counter(shape["knotvector_v"])):
        knots.append(collections.Array1_double(1, len(counts)))
        repeats.append(collections.Array1_int(1, len(counts)))
        for index, (knot, count) in enumerate(counts.items(), 1):
            knots[-1].SetValue(index, knot)
            repeats[-1].SetValue(index, count)
    return Geom_BSplineSurface(poles, weights, *knots, *repeats, shape["degree_u"], shape["degree_v"])


def fastest(count_found: Callable[[], int]) -> tuple[float, int]:
    """The least time of a call, and its result."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        found = count_found()
        times.append(time.perf_counter() - start)
    return min(times), found


def found_by_luroth(path: Path, tolerance: float) -> int:
    words = [str(LUROTH), "recognize", str(path), f"--tolerance={tolerance}", "--threads=1", "--json"]
    return subprocess.run(words, capture_output=True, check=True).stdout.count(b'"deviation"')


def found_by_peer(surfaces: list[Any], tolerance: float) -> int:
    return sum(GeomConvert_SurfToAnaSurf(surface).ConvertToAnalytical(tolerance) is not None for surface in surfaces)


def main(path: Path, tolerance: float) -> None:
    shapes = json.loads(path.read_text())["shape"]["data"]
    surfaces = [peer_surface(shape) for shape in shapes]
    peer, peer_found = fastest(lambda: found_by_peer(surfaces, tolerance))
    process, found = fastest(lambda: found_by_luroth(path, tolerance))
    with tempfile.TemporaryDirectory() as folder:
        copies = Path(folder) / "copies.json"
        copies.write_text(json.dumps({"shape": {"data": shapes * COPIES}}))
        call = fastest(lambda: found_by_luroth(copies, tolerance))[0] / COPIES

    print(f"Open CASCADE: {peer / len(shapes) * 1e6:.0f} µs a face, {peer_found} of {len(shapes)} found")
    for name, seconds, target in [("whole process", process, PROCESS_TARGET), ("without its start", call, CALL_TARGET)]:
        verdict = "met" if peer >= target * seconds else "missed"
        print(
            f"Luroth, {name}: {seconds / len(shapes) * 1e6:.0f} µs a face, {found} found, "
            f"{peer / seconds:.1f} times as fast; the target of {target} is {verdict}"
        )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), float(sys.argv[2]))
