"""Threads, Ctrl-C, and what the interpreter must survive."""

import concurrent.futures
import inspect
import os
import signal
import subprocess
import sys
import threading
import tomllib

import numpy as np
import pytest

import ecspline
from support import ROOT, circle, cubics

# Each would run for minutes.
LONG_CALLS = {
    "region": lambda: ecspline.map_region(
        ecspline.Space(range(3000), degree=3, multiplicities=1, parameters={"a": 1, "b": 0},
                       connections={"default": [[1], [0, "a"], [0, "b", 1]]}),
        ("a", 1, 2), ("b", 0, 1), grid=2000, threads=2),
    "range": lambda: ecspline.find_range(
        ecspline.Space(range(300), "1, t, t^2, cos(w*t), sin(w*t)", multiplicities=1,
                       parameters={"w": 1}), "w", digits=10000),
    "prepare": lambda: ecspline.design_matrix(
        ecspline.Space(np.arange(5000)**1.5, "1, t, 1/(1+t)", multiplicities=1), [0], 20),
}


@pytest.mark.parametrize("name", LONG_CALLS)
def test_a_long_call_lets_other_threads_run_and_stops_on_ctrl_c(name):
    # The timer needs the GIL to send its signal.
    timer = threading.Timer(0.4, os.kill, (os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            LONG_CALLS[name]()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert ecspline.check(cubics()).verdict == "suitable"


def test_threads_share_a_spline():
    curve, x = ecspline.Spline(circle()), np.linspace(0, 6, 5000)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda nu: curve(x, nu % 3)[:, 1], range(12)))
    for nu, values in enumerate(results):
        np.testing.assert_allclose(values, np.cos(x + nu % 3 * np.pi / 2), atol=1e-13)


def test_python_exits_while_a_daemon_thread_computes_and_needs_no_other_package(tmp_path):
    script = """if True:
        import sys, threading, time
        sys.modules.update(mpmath=None, sympy=None, scipy=None)
        import ecspline
        space = ecspline.Space([0, 1, ecspline.Exact(2)], degree=2, multiplicities=1)
        print(ecspline.Spline(space, [1, 1, 1, 1])("1/3"))
        def work():
            while True:
                ecspline.check(space)
        threading.Thread(target=work, daemon=True).start()
        time.sleep(0.05)"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=tmp_path)
    assert (result.returncode, result.stdout, result.stderr) == (0, b"1.0\n", b"")


def test_everything_public_has_a_docstring():
    for name in ecspline.__all__:
        item = getattr(ecspline, name)
        assert item.__doc__, name
        for member in (*vars(item), *vars(item.__base__)) if inspect.isclass(item) else ():
            value = getattr(item, member, None)
            if member[0] != "_" and (inspect.isroutine(value) or isinstance(value, property)):
                assert value.__doc__, f"{name}.{member}"


def test_the_stub_has_the_names_of_the_extension():
    imported = ("Any", "Callable", "NDArray", "TypeAlias", "annotations")

    def names(scope):
        return {name: names(dict.fromkeys(dir(value))) if inspect.isclass(value) else None
                for name, value in scope.items()
                if name[0] != "_" and name not in imported}

    stub = {}
    text = (ROOT / "lib" / "python" / "ecspline" / "_core.pyi").read_text()
    exec(text, stub)
    constants = dict.fromkeys(["version", "decides_exact_ties", "point_verdicts"])
    assert names(stub) | constants == names(vars(ecspline._core))


def test_the_version_is_that_of_the_library():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["version"] == ecspline.__version__
