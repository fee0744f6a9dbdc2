#!/usr/bin/env python3
"""Looks for cliffs: climbs a ladder of generated inputs for each subcommand.

Each rung times whole processes: the automatic choice, Luroth's named methods and, where it is
installed, Singular. A contender that runs out of time leaves its ladder. A rung is marked where the
automatic choice is more than three times slower than the best of the others.
"""

import argparse
import itertools
import random
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORST_RATIO = 3.0
# Differences below this many seconds are those of starting a process.
NOISE = 0.01
ELIMINATIONS = ("groebner", "charset")


@dataclass(frozen=True)
class Map:
    """Numerators over one denominator."""

    parameters: Sequence[str]
    numerators: Sequence[str]
    denominator: str = "1"

    def text(self) -> str:
        lines = [
            f"x{i} = ({top})/({self.denominator})"
            for i, top in enumerate(self.numerators)
        ]
        return "\n".join([f"params: {', '.join(self.parameters)}", *lines])

    def singular(self) -> str:
        """The elimination of the parameters from the graph."""
        gone = ["w", *self.parameters]
        kept = [f"x{i}" for i in range(len(self.numerators))]
        graph = [
            f"({self.denominator})*{x}-({top})" for x, top in zip(kept, self.numerators)
        ]
        graph.append(f"w*({self.denominator})-1")
        ring = f"ring r=0,({','.join(gone + kept)}),dp;"
        return f"{ring} ideal j=eliminate(ideal({','.join(graph)}),{'*'.join(gone)});"


@dataclass(frozen=True)
class System:
    variables: Sequence[str]
    equations: Sequence[str]

    def text(self) -> str:
        return "\n".join([f"vars: {', '.join(self.variables)}", *self.equations])

    def singular(self, job: str) -> str:
        ring = f"ring r=0,({','.join(self.variables)}),dp;"
        ideal = f"ideal({','.join(self.equations)})"
        return f'LIB "primdec.lib"; {ring} def j={job}({ideal});'


Input = Map | System | str


@dataclass(frozen=True)
class Ladder:
    command: str
    name: str
    sizes: Sequence[int]
    rung: Callable[[int], Input]
    methods: Sequence[str] = ()


def dense(variables: Sequence[str], degree: int, *, tensor: bool = False) -> str:
    powers = itertools.product(range(degree + 1), repeat=len(variables))
    terms = (
        [f"({random.choice((-1, 1)) * random.randint(1, 9)})"]
        + [f"({name})^{power}" for name, power in zip(variables, monomial) if power]
        for monomial in powers
        if tensor or sum(monomial) <= degree
    )
    return "+".join("*".join(term) for term in terms)


def rational(names: str, count: int, degree: int, *, tensor: bool = False) -> Map:
    *tops, bottom = (dense(names, degree, tensor=tensor) for _ in range(count + 1))
    return Map(list(names), tops, bottom)


def polynomial_patch(degree: int) -> Map:
    return Map(["u", "v"], [dense("uv", degree, tensor=True) for _ in range(3)])


def composed(names: str, outer: int, inner: int) -> Map:
    """A hypersurface of degree `outer` in polynomials of degree `inner`."""
    values = [dense(names, inner) for _ in names]
    *tops, bottom = (dense(values, outer) for _ in range(len(names) + 2))
    return Map(list(names), tops, bottom)


def triangular(count: int) -> Map:
    names = [f"t{i}" for i in range(count)]
    rest = [f"{b}+{a}^3" for a, b in itertools.pairwise(names)]
    return Map(names, [names[0], *rest])


def minors(columns: int) -> Map:
    names = [f"{row}{i}" for row in "ab" for i in range(columns)]
    pairs = itertools.combinations(range(columns), 2)
    return Map(names, [f"a{i}*b{j}-a{j}*b{i}" for i, j in pairs])


def lissajous(frequency: int) -> str:
    return f"(cos({frequency}*t), sin({frequency + 1}*t))"


def symbolic_curve(degree: int) -> str:
    x, y = ("+".join(f"{c}{i}*t^{i}" for i in range(degree + 1)) for c in "ab")
    return f"r(t) = ({x}, {y})"


def system(variables: int, equations: int, degree: int) -> System:
    names = [f"x{i}" for i in range(variables)]
    return System(names, [dense(names, degree) for _ in range(equations)])


def products(degree: int) -> System:
    """Finitely many zeros in eight components."""
    factors = ((dense("xyz", degree), dense("xyz", 1)) for _ in range(3))
    return System(list("xyz"), [f"({f})*({g})" for f, g in factors])


def ladders() -> Iterator[Ladder]:
    every = (*ELIMINATIONS, "mu-basis")
    maps: list[tuple[str, Sequence[int], Callable[[int], Input], Sequence[str]]] = [
        ("plane curve", (3, 6, 12, 24, 48), lambda n: rational("t", 2, n), every),
        ("space curve", (3, 6, 12, 24), lambda n: rational("t", 3, n), ELIMINATIONS),
        ("triangle", (2, 3, 4, 5), lambda n: rational("uv", 3, n), every),
        ("patch", (1, 2, 3, 4), lambda n: rational("uv", 3, n, tensor=True), every),
        ("surface in 4-space", (2, 3, 4), lambda n: rational("uv", 4, n), ELIMINATIONS),
        (
            "plane onto plane",
            (2, 3, 4, 5),
            lambda n: rational("uv", 2, n),
            ELIMINATIONS,
        ),
        ("composed curve", (2, 4, 8), lambda n: composed("t", n, n), every),
        ("composed surface", (2, 3, 4), lambda n: composed("uv", 2, n), every),
        ("triangular", (3, 4, 5, 6), triangular, ELIMINATIONS),
        ("2 x n minors", (4, 5, 6, 7), minors, ELIMINATIONS),
        ("Lissajous", (2, 8, 16, 32), lissajous, ELIMINATIONS),
        ("symbolic curve", (2, 3, 4), symbolic_curve, ELIMINATIONS),
    ]
    for command in ("implicitize", "analyze --prove", "invert", "reparam"):
        for name, sizes, rung, methods in maps:
            if (command, name) != ("invert", "2 x n minors"):
                yield Ladder(command, name, sizes, rung, methods)
    for command in ("image", "mu-basis"):
        for name, sizes, rung, _ in [*maps[:7], maps[10]]:
            yield Ladder(command, name, sizes, rung)
        yield Ladder(command, "polynomial patch", (2, 3, 4), polynomial_patch)
    for command, methods in (("decompose", ["charset"]), ("groebner", [])):
        systems: list[tuple[str, Sequence[int], Callable[[int], Input]]] = [
            ("two curves", (3, 5, 7, 9, 12), lambda n: system(2, 2, n)),
            ("three surfaces", (2, 3, 4, 5), lambda n: system(3, 3, n)),
            ("quadrics", (3, 4, 5, 6, 7), lambda n: system(n, n, 2)),
            ("two surfaces", (2, 3, 4, 5), lambda n: system(3, 2, n)),
            ("products", (1, 2, 3, 4), products),
        ]
        for name, sizes, rung in systems:
            yield Ladder(command, name, sizes, rung, methods)


def seconds_of(arguments: Sequence[str], limit: float) -> float | None:
    """The least of a few runs; None if it fails or runs out of time."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 0.3:
        start = time.perf_counter()
        try:
            subprocess.run(
                arguments,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=limit,
                check=True,
            )
        except subprocess.SubprocessError:
            return None
        times.append(time.perf_counter() - start)
    return min(times)


def contenders(
    ladder: Ladder, rung: Input, luroth: str, folder: Path
) -> dict[str, list[str]]:
    file = folder / "input"
    file.write_text(rung if isinstance(rung, str) else rung.text())
    command = [luroth, *ladder.command.split(), str(file)]
    found = {"auto": command}
    found |= {method: [*command, "--method", method] for method in ladder.methods}
    if isinstance(rung, System):
        script = rung.singular("std" if ladder.command == "groebner" else "minAssGTZ")
    elif isinstance(rung, Map) and ladder.command == "implicitize":
        script = rung.singular()
    else:
        return found
    if shutil.which("Singular"):
        (folder / "peer").write_text(f"{script} quit;")
        found["Singular"] = ["Singular", "-q", str(folder / "peer")]
    return found


def climb(ladder: Ladder, luroth: str, limit: float, folder: Path) -> int:
    """Prints a line for each rung, and gives the number of cliffs."""
    out: set[str] = set()
    cliffs = 0
    for size in ladder.sizes:
        random.seed(size)
        running = contenders(ladder, ladder.rung(size), luroth, folder).items()
        times = {
            name: seconds_of(run, limit) for name, run in running if name not in out
        }
        out |= {name for name, seconds in times.items() if seconds is None}
        best = min((seconds for seconds in times.values() if seconds), default=limit)
        is_cliff = (times["auto"] or limit) > WORST_RATIO * best + NOISE
        cliffs += is_cliff
        columns = (
            f"{name} {'-' if seconds is None else f'{1000 * seconds:.0f}'}"
            for name, seconds in times.items()
        )
        mark = "  CLIFF" if is_cliff else ""
        print(f"{ladder.command}, {ladder.name} {size}: {', '.join(columns)}{mark}")
        if "auto" in out:
            break
    return cliffs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="climb only ladders with all these")
    parser.add_argument("--luroth", default=str(ROOT / "target/release/luroth"))
    parser.add_argument("--seconds", type=float, default=2.0, help="limit of each run")
    arguments = parser.parse_args()
    print("Times are in milliseconds; - is no answer within the limit, or a refusal.")
    with tempfile.TemporaryDirectory() as folder:
        cliffs = sum(
            climb(ladder, arguments.luroth, arguments.seconds, Path(folder))
            for ladder in ladders()
            if all(
                word in f"{ladder.command} {ladder.name}" for word in arguments.words
            )
        )
    print(f"{cliffs} cliffs")


if __name__ == "__main__":
    main()
