"""What a float stands for, and that the host's settings change no result."""

import ctypes
import ctypes.util
import pickle
import platform
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ecspline import Space, Spline, Surface, design_matrix, fit_data, interpolate
from support import ROOT

# These are up to 1e-7 from their decimals, which are 1e-3 apart.
LATE = 1.7e9 + np.arange(50) / 1000
Y = np.random.default_rng(1).normal(size=50)
STEEP = Space([0.1, 1], sections="1, t^(1/10), t", quasi=True)


def certified(enclosures):
    return [float(value) for value in enclosures]


def test_the_float_of_a_knot_is_that_knot():
    spline = Spline(STEEP, [0, 1, 2])
    assert spline(0.1) == spline(np.longdouble("0.1")) == 0
    assert design_matrix(STEEP, [0.1]).toarray().tolist() == [[1, 0, 0]]
    # The next float is itself, 2e-17 past the knot.
    assert 0.02 < spline(np.nextafter(0.1, 1)) < 0.03
    mirrored = Space([0, 0.3], sections="1, (h-t)^(1/10), t", quasi=True)
    assert Spline(mirrored, [2, 1, 0])(0.3) == 0
    surface = Surface(STEEP, mirrored, np.outer([1, 2, 3], [3, 2, 1]))
    assert_allclose(surface([0.1, 1], [0, 0.3], grid=True), [[3, 1], [9, 3]], rtol=1e-14)
    assert_allclose(surface([0.1, 1, 0.1], [0, 0.3, 0.3]), [3, 3, 1], rtol=1e-14)


@pytest.mark.parametrize("keys", [
    {"degree": 3, "multiplicities": 1}, {"degree": 2, "smoothness": -1},
    {"degree": [1, 3, 2, 3, 1], "smoothness": 0},
    {"degree": 5, "multiplicities": [0, 1, 0, 1, 0], "closed": True},
    {"sections": "1, t, cos(900*t), sin(900*t)", "multiplicities": 2, "closed": True}], ids=str)
def test_splines_and_surfaces_at_knots_agree_with_certified_values(keys):
    knots = LATE[1:7]
    space = Space(knots, **keys)
    spline = Spline(space, Y[:space.dimension])
    for nu, side in [(0, None), (0, "left"), (1, "left"), (1, "right"), (6, None)]:
        expected = np.array([certified(spline.at(x, nu, side=side))[0] for x in knots])
        slack = 1e-12 * max(abs(expected).max(), 1000.0**nu)
        for found in (spline(knots, nu, side=side),
                      design_matrix(space, knots, nu, side=side) @ spline.c):
            assert_allclose(found, expected, rtol=0, atol=slack)
    surface = Surface(space, Space([0, 1], degree=1), np.c_[spline.c, 3 * spline.c])
    x = np.r_[knots, np.nan, 1.7e9 + 2**-9]
    assert_allclose(surface(x, [0, 0.5], grid=True), np.outer(spline(x), [1, 2]), atol=1e-13)
    assert_allclose(surface(x, 0.5), 2 * spline(x), atol=1e-13)


@pytest.mark.parametrize("keys", [{}, {"degree": 2}, {"ends": "natural"},
                                  {"sections": "1, t, cosh(500t), sinh(500t)"}], ids=str)
def test_an_interpolant_keeps_its_bound_at_the_floats_that_it_was_given(keys):
    spline = interpolate(LATE, Y, **keys)
    assert spline.max_error < 1e-16
    for twin in (spline, pickle.loads(pickle.dumps(spline)), spline.insert_knots("1700000000.02")):
        assert_allclose(twin(LATE[::-1]), Y[::-1], rtol=0, atol=1e-13)
    assert_allclose(certified(spline.at(LATE[1])), Y[1], rtol=1e-15)


@pytest.mark.parametrize("x", [LATE, [Fraction("1700000000"), *LATE[1:]],
                               LATE.astype(np.longdouble),
                               1700000000 + np.arange(50, dtype=np.longdouble) / 1000],
                         ids=["floats", "mixed", "widened", "long"])
def test_least_squares_keep_their_bound_too(x):
    space, y = Space([1.7e9, "1700000000.05"], degree=3), np.arange(50) / 50
    fit = fit_data(space, x, y)
    assert abs(fit(x) - y).max() <= fit.max_error + 1e-14


def test_data_in_another_period_and_ends_given_as_floats():
    ring = Space([0, 0.001, 0.002, 0.003], degree=1, multiplicities=1, closed=True)
    fit = fit_data(ring, LATE[1:4], Y[:3])
    assert_allclose(fit(LATE[1:4]), Y[:3], rtol=1e-14)
    assert np.isnan(fit(LATE[1], extrapolate=False))
    line = interpolate([0.1, 0.3], [1, 2], 1)
    assert certified(line.at("0.1") + line.at("0.3")) == line([0.1, 0.3]).tolist() == [1, 2]
    assert line.space.knots == [Fraction(1, 10), Fraction(3, 10)]


def test_small_data_keep_their_digits():
    y = [1, 4.248e-18, 8.757e-27]
    assert interpolate([0, 1, 2], y, 1).c.tolist() == y


def results():
    """As bytes. Their input is made by no arithmetic that the host's settings could change."""
    x = np.r_[np.arange(-8, 40) / 8, np.nan, np.inf]
    space = Space([0, 1, 3], degree=3, multiplicities=1)
    found = []
    for scale in (float.fromhex("1p-1070"), 1, float.fromhex("1p1020")):
        spline = Spline(space, np.array([3, -7, 11, 5, -13]) * scale)
        found += [spline(x, 2, "periodic"), spline(x, 0, False), spline.integrate(0, 1)]
    surface = Surface(space, space, np.arange(25).reshape(5, 5)**2)
    found += [surface(x, x, (1, 0), "periodic"), surface(x, x, extrapolate=False, grid=True),
              design_matrix(space, x[8:33]).data, interpolate(LATE[:5], Y[:5])(LATE[:5])]
    return [np.asarray(item).tobytes() for item in found]


def check_under_each_setting():
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    expected = results()
    for downward_upward_or_toward_zero in (0x400, 0x800, 0xC00):
        libm.fesetround(downward_upward_or_toward_zero)
        assert results() == expected
        assert libm.fegetround() == downward_upward_or_toward_zero
    libm.fesetround(0)
    invalid_division_and_overflow = 0xD
    libm.feclearexcept(0x3D)
    libm.feenableexcept(invalid_division_and_overflow)
    assert results() == expected
    assert libm.fegetexcept() == invalid_division_and_overflow


@pytest.mark.skipif((sys.platform, platform.machine()) != ("linux", "x86_64"),
                    reason="it has the constants of fenv.h for that platform")
def test_rounding_modes_and_traps_change_nothing():
    script = "import test_floats; test_floats.check_under_each_setting()"
    run = subprocess.run([sys.executable, "-B", "-c", f"import sys; sys.path += sys.argv; {script}",
                          ROOT / "tests" / "python"], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_a_point_that_is_no_float_stands_for_itself():
    stamps = [1_700_000_000_000_000_000 + k for k in (0, 900, 1024, 1100, 1500, 2000)]
    y = [0, 1, 4, 9, 16, 25]
    for x in (stamps, np.array(stamps)):
        assert_allclose(interpolate(x, y, degree=2)(x), y, atol=1e-13)
    steep = Space([0, "1-1e-20", 2], sections="1, t^(1/10)", quasi=True, multiplicities=1)
    assert_allclose([Spline(steep, [0, 0, 1])(x) for x in ("1", 1, 1.0)], [0.01, 0.01, 0])


def test_a_fit_meets_long_doubles_that_doubles_hold():
    x = LATE[:12].astype(np.longdouble)
    assert_allclose(interpolate(x, Y[:12], degree=2)(x), Y[:12], atol=1e-13)


def test_a_float_keeps_its_knot():
    hat = fit_data(Space([0, "1/3", 1], degree=1, multiplicities=1), [0, 1 / 3, 1], [0, 1, 0])
    assert_allclose([hat(1 / 3, 1, side=side) for side in ("left", "right")], [3, -1.5])
    assert Spline(Space([0, "0.1-1e-20", 0.1], degree=1, multiplicities=1), [0, 1, 2])(0.1) == 2


@pytest.mark.parametrize("scale, nu, unit", [(1e160, 2, 4.2), (1e110, 3, -6)])
def test_a_derivative_survives_a_basis_out_of_range(scale, nu, unit):
    spline = Spline(Space([0, scale], degree=3), [scale, 0, 0, 0])
    assert_allclose(spline(0.3 * scale, nu), unit / scale ** (nu - 1), rtol=1e-14)
