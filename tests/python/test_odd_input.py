"""Any argument, in any place, gives a result or an error of the package."""

import inspect
import math
import random
import warnings
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.interpolate
import sympy

import ecspline
from ecspline import Space, Spline, Surface

SPACE = Space([0, 1, 2], degree=2, parameters={"a": 1, "b": 0},
              connections={1: [[1], [0, "a"], [0, "b", 1]]})
SPLINE = Spline(SPACE, [[0, 0], [1, 1], [2, 0]])
SURFACE = Surface(SPACE, SPACE, np.arange(9).reshape(3, 3))
BASIS = ecspline.Basis(SPACE)

ODD = [
    None, True, False, 0, -1, 1, 2, 2**31, -2**63, 2**64, 10**400, 0.5, -0.0, 1e308, 5e-324,
    math.nan, math.inf, 1j, "", "a", "x", "1/0", "log(-1)", "(" * 500, "\0", "\udc80", "1e99999999",
    b"\xff", bytearray(2), [], [[]], [None], [1, [2]], [[1], [2, 3]], ["a", "b"], [0, 1], (2, 1),
    [0, 1, 2], [[0, 1], [1, 2], [3, 3]], [1e308, -1e308, 1e308], [math.nan] * 3, {}, {1: 2},
    {"a": []}, {"a": [1]}, {1: [[]]}, {0, 1}, range(3), object(), int, np.array(1), np.array([]),
    np.empty((3, 0)), np.empty((0, 3)), np.ones((3, 3, 1, 2)), np.array(["a"]), np.array([b"1"]),
    np.zeros(3, "i4,f8"), np.array([2**63, 1, 0], np.uint64), np.longdouble("1e4000"),
    np.array(None), np.ma.masked, np.float16(0.1), Decimal("sNaN"), Fraction(1, 3), mpmath.pi,
    mpmath.matrix(3, 3), sympy.eye(3), sympy.Symbol("a"), sympy.zoo, SPACE, SPLINE, SURFACE,
    Space([0, "1/a"], degree=1, parameters={"a": 0}), Space([0, "1e400"], degree=2),
    Space([0, 1], "1, x, 2x"),
]

# Each function with good arguments.
CALLS = [
    (Space, [0, 1, 2], "1, x"), (Space.from_text, SPACE.to_text()), (SPACE.restricted, 0, 1),
    (SPACE.insert_knots, [0.5]), (lambda name, value: SPACE.__copy__().set(name, value), "a", 2),
    (ecspline.check, SPACE), (ecspline.find_range, SPACE, "b"), (ecspline.critical_lengths, "1, x"),
    (lambda space, x, grid=2, threads=1: ecspline.map_region(
        space, x, ("b", 0, 1), grid=grid, threads=threads), SPACE, ("a", 1, 2)),
    (lambda space, parameter=None, bits=53: ecspline.sweep(space, parameter, bits=bits), SPACE),
    (ecspline.Exact, 1), (ecspline.Exact.from_binary, 0.1), (ecspline.Exact("pi").enclose,),
    (ecspline.Basis, SPACE), (BASIS.values, 1), (BASIS.nonzero, 1), (BASIS.integrals, 0, 1),
    (Spline, SPACE, [1, 2, 3]), (lambda space, c: Spline(space, c)([0, 1], 1), SPACE, [1, 2, 3]),
    (SPLINE, [0, 1]), (SPLINE.at, 1), (SPLINE.curvature, 1), (SPLINE.length, 0, 0.1),
    (SPLINE.integrate, 0, 1), (ecspline.design_matrix, SPACE, [0, 1]),
    (Spline.from_scipy, scipy.interpolate.BSpline([0, 0, 1, 1], [1, 2], 1)),
    (ecspline.plot, SPLINE), (ecspline.read_table, "missing.csv"),
    (Surface, SPACE, SPACE), (Surface.from_text, SURFACE.to_text()), (SURFACE, [0, 1], 1),
    (SURFACE.at, 0, 1), (SURFACE.insert_knots, "u", [0.5]), (SURFACE.mesh, 2),
    (lambda view=None, net=False: SURFACE.plot(view=view, net=net, samples=2),),
    (ecspline.interpolate, [0, 1, 2], [1, 0, 1], 2),
    (ecspline.fit_data, SPACE, [0, 1, 2], [1, 0, 1]),
    (ecspline.gram_matrix, SPACE), (ecspline.extraction_matrix, SPACE), (BASIS.collocation, [1]),
    (ecspline.fit_function, SPACE, "x"), (ecspline.fit_curve, SPACE, SPLINE),
    (BASIS.gram,), (BASIS.gram().__getitem__, (0, 0)),
]


@pytest.mark.parametrize("index", range(len(CALLS)))
def test_odd_arguments(index, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function, *good = CALLS[index]
    signature = inspect.signature(function)
    names, chance = list(signature.parameters), random.Random(index)
    trials = [(name, odd) for name in names for odd in ODD]
    refused = 0
    for name, odd in chance.sample(trials, min(len(trials), 70)):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ecspline.SuitabilityWarning)
            try:
                repr(function(**dict(zip(names, good)) | {name: odd}))
            except (ecspline.InputError, ecspline.UndecidedError):
                refused += 1
            except Exception as error:
                pytest.fail(f"{function} with {name} = {odd!r} raised {error!r}")
    assert refused > 0
