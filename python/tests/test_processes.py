"""Pickles, threads, signals and limits."""

import copy
import doctest
import importlib
import multiprocessing
import pickle
import pkgutil
import signal
import threading
from pathlib import Path

import numpy as np
import pytest

import luroth
from luroth import Parametrization, cad, errors

# Cyclic-11, which no machine finishes.
ENDLESS = [" + ".join("*".join(f"x{(i + j) % 11}" for j in range(k)) for i in range(11)) for k in range(1, 11)]
ENDLESS.append("*".join(f"x{i}" for i in range(11)) + " - 1")


def values():
    """One of each kind. The stored pickle holds these, so new ones go to the end."""
    curve, root = Parametrization("x = t^4, y = 1/(t^2 + 1)"), Parametrization("x = sqrt(2)*t, y = t^2")
    arch = cad.BezierCurve([[0, 0], [0.1, 1], [1, 0]], [1, 2, 1], domain=[1, 3])
    sheet = cad.NurbsSurface((1, 1), ([0, 0, 1, 1], [0, 0, 2, 2]), [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 0]]])
    return [
        *(curve, curve.implicit_ideal(), curve.inversion_map(), curve.analyze(), curve.reparam(), curve.mu_basis()),
        *(curve.image(), curve.fibre([1, 0.5]), curve.support(), curve.functions["y"], curve.implicit_ideal()[0]),
        *(root, root.implicit_ideal(), root.inversion_map(), root(1), Parametrization("r(t) = (a cos t, sin t)")),
        *(luroth.groebner("vars: x, y; 0"), luroth.groebner("x^2 - y; y^2 - sqrt(3)", order="lex"), luroth.decompose("x*y")),
        *(arch, sheet, sheet.spans(), cad.BezierTriangle(1, np.eye(3)), cad.NurbsCurve(1, [0, 0, 1, 1], np.eye(2))),
    ]


def test_pickles_come_back_equal():
    for value in values():
        for back in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
            assert (type(back), back, repr(back)) == (type(value), value, repr(value))
    assert len({Parametrization("x = t"), Parametrization(["t"]), Parametrization("x = 2t")}) == 2


def test_the_pickles_of_the_first_version_open():
    stored = pickle.loads((Path(__file__).parent / "version-1.pickle").read_bytes())
    assert len(stored) == 24 and stored == values()[:24]


def test_a_forged_ideal_is_refused():
    stored = pickle.dumps(Parametrization("x = t, y = 12345*t").implicit_ideal())
    with pytest.raises(errors.InvalidArgumentError):
        pickle.loads(stored.replace(b"12345", b"12346", 1))


def distances(model):
    return model.nearest(np.tile([0.5, 0.5, 2], (2000, 1))).distance.tolist()


@pytest.mark.parametrize("start", multiprocessing.get_all_start_methods())
def test_other_processes_answer_after_this_one_has_used_its_threads(start):
    model = cad.Locator([values()[20]])
    assert distances(model) == distances(model) == [2] * 2000
    with multiprocessing.get_context(start).Pool(1) as pool:
        assert pool.apply_async(distances, [model]).get(120) == [2] * 2000
        assert pool.apply_async(Parametrization.implicit_ideal, [values()[0]]).get(120) == values()[1]
        with pytest.raises(errors.ParseError) as caught:
            pool.apply_async(Parametrization, ["x = )"]).get(120)
        assert caught.value.position == (1, 5)


def test_a_timeout_ends_the_work():
    for seconds in (0, 0.05):
        with pytest.raises(TimeoutError):
            luroth.groebner(ENDLESS, timeout=seconds)


def test_ctrl_c_ends_the_work():
    """The timer's thread needs the GIL to send the signal."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        luroth.groebner(ENDLESS, timeout=100)
    signal.signal(signal.SIGINT, previous)
    assert caught.value.__context__ is None
    # A signal that had waited for the timeout would be raised while that error is made.
    assert caught.traceback[-1].name == "groebner"


def test_the_memory_limit():
    luroth.set_memory_limit(100_000)
    try:
        with pytest.raises(MemoryError):
            luroth.groebner(ENDLESS, timeout=100)
    finally:
        luroth.set_memory_limit(None)


def test_the_examples_in_the_docstrings_and_the_manual():
    modules = [luroth, *(importlib.import_module(module.name) for module in pkgutil.walk_packages(luroth.__path__, "luroth."))]
    results = [doctest.testmod(module, extraglobs=vars(luroth)) for module in modules]
    results.append(doctest.testfile(str(Path(__file__).parents[2] / "docs/python.md"), module_relative=False))
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) >= 20
