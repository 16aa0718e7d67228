"""Sections that degenerate at an end."""

import math
import pickle
from fractions import Fraction

import numpy as np
from numpy.testing import assert_allclose

import ecspline
from ecspline import Space, Spline, Surface
from support import cases

# The last basis function is t^(3/2), and 3t has the coefficients 0, 1, 3.
ROOT = Space([0.3, 1.3], "1, t, t^(3/2)", quasi=True)


def test_shared_cases():
    for case in cases("quasi")[:3]:
        space = pickle.loads(pickle.dumps(Space.from_text(case["space"])))
        assert space.quasi and ecspline.check(space).verdict == case["verdict"]
        if "basis" in case:
            row = ecspline.design_matrix(space, float(Fraction(case["x"])), case["derivative"])
            assert_allclose(row.toarray()[0], np.array(case["basis"], float), 1e-11, 1e-11)


def test_infinite_derivatives_of_the_basis():
    row = ecspline.design_matrix(ROOT, [0.3], 2).toarray()[0]
    assert row.tolist() == [math.inf, -math.inf, math.inf]
    value = ecspline.Basis(ROOT).values(0.3, 2)[1]
    assert value.infinite and not value.bounded and value.upper == float(value) == -math.inf


def test_infinite_terms_of_a_spline_have_their_true_sum():
    power = Spline(ROOT, [0, 0, -1])
    assert_allclose(power([0.3, 0.55], 1), [0, -0.75], atol=1e-14)
    assert_allclose(power([0.3, 0.55, 0.3], 2), [-math.inf, -1.5, -math.inf])
    assert Spline(ROOT, [0, 1, 4])(0.3, 2) == math.inf == -Spline(ROOT, [0, 1, 2])(0.3, 2)
    surface = Surface(ROOT, Space([0, 1], degree=1), [[0, 0], [0, 0], [1, 1]])
    assert_allclose(surface([0.3, 0.55], [0.5], (1, 0), grid=True), [[0], [0.75]], atol=1e-14)
    assert not np.isfinite(surface(0.3, 0.5, (2, 0)))


def test_interpolation():
    x = np.arange(6)
    spline = ecspline.interpolate(x, x**2, sections="1, t, t^5, (h-t)^5", quasi=True)
    assert spline.space.quasi
    assert_allclose(spline(x), x**2, atol=1e-13)
