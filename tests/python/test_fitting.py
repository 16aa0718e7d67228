"""Fits and matrices, against SciPy and the shared cases."""

import io
import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy
from numpy.testing import assert_allclose
from scipy.interpolate import make_interp_spline, make_lsq_spline

import ecspline
from ecspline import Basis, InputError, Space, SuitabilityWarning, fit_data, interpolate
from support import cases, circle, cubics, holds

RANDOM = np.random.default_rng(2)
X = np.r_[0, np.sort(RANDOM.uniform(0, 4, 10)), 4]
Y = RANDOM.normal(size=(12, 2))
Y[-1] = Y[0]
AT = np.linspace(0, 4, 41)


@pytest.mark.parametrize("degree, ends, bc_type", [
    (1, "not-a-knot", None), (3, "not-a-knot", None), (5, "not-a-knot", None),
    (3, "natural", "natural"), (3, "closed", "periodic")])
def test_interpolation_agrees_with_scipy(degree, ends, bc_type):
    ours = interpolate(X, Y, degree, ends=ends)
    assert_allclose(ours(AT), make_interp_spline(X, Y, degree, bc_type=bc_type)(AT), atol=1e-9)
    assert isinstance(ours.max_error, Fraction) and ours.max_error < 1e-15


def test_the_shape_of_the_values_is_kept():
    for y, axis in [(Y[:, 0], 0), (Y[:, :1], 0), (Y.T, -1), (np.array([Y, -Y]), 1)]:
        ours = pickle.loads(pickle.dumps(interpolate(X, y, axis=axis)))
        expected = make_interp_spline(X, y, axis=axis)(AT)
        assert ours(AT).shape == expected.shape and ours.max_error is not None
        assert_allclose(ours(AT), expected, atol=1e-9)


def test_slopes_give_a_clamped_spline():
    ours = interpolate(np.r_[X, 0, 4], np.r_[Y[:, 0], 0, 0], derivatives=[0] * 12 + [1, 1])
    assert_allclose(ours(AT), make_interp_spline(X, Y[:, 0], bc_type="clamped")(AT), atol=1e-9)


def test_sections_reproduce_their_functions():
    ours = interpolate(X, np.cosh(2 * X), sections="1, t, cosh(k t), sinh(k t)",
                       parameters={"k": 2})
    assert_allclose(ours(AT, 1), 2 * np.sinh(2 * AT), atol=1e-8)


def test_bare_points():
    corners = [[0, 0], [3, 0], [3, 1]]
    assert interpolate("chord", corners, 1).space.knots == [0, 0.75, 1]
    assert_allclose(fit_data(Space([0, 2], degree=2), "uniform", corners)([0, 1, 2]), corners,
                    atol=1e-15)


def test_spacing_that_makes_the_space_unsuitable_warns():
    with pytest.warns(SuitabilityWarning, match="not suitable") as caught:
        spline = interpolate([0, 1, 2, 9, 10], [0, 1, 0, 1, 0], sections="1, t, cos(t), sin(t)")
    assert caught[0].filename == __file__
    assert_allclose(spline(9), 1)
    with pytest.raises(SuitabilityWarning):
        interpolate([0, 1, 2, 9, 10], [0, 1, 0, 1, 0], sections="1, t, cos(t), sin(t)")


@pytest.mark.parametrize("keys, message", [
    ({"y": Y[1:]}, "y: expected 12 rows"), ({"y": Y * np.nan}, r"y\[0\]: NaN"),
    ({"y": Y * 1j}, "complex"), ({"x": X[:, None]}, "x: expected a list"), ({"x": "cord"}, "chord"),
    ({"x": X.round()}, "row"), ({"degree": 3, "sections": "1, t"}, "not both"),
    ({"sections": ""}, "generators"), ({"ends": "periodic"}, "closed"),
    ({"derivatives": [0.5] * 12}, "whole"), ({"derivatives": [0]}, "derivative")])
def test_bad_data(keys, message):
    with pytest.raises(InputError, match=message):
        interpolate(**{"x": X, "y": Y} | keys)


def test_least_squares_agrees_with_scipy():
    w = np.arange(1, 13)
    ours = fit_data(cubics(), X, Y, weights=w**2)
    theirs = make_lsq_spline(X, Y, [0, 0, 0, 0, 1, 2, 4, 4, 4, 4], w=w)
    assert_allclose(ours.c, theirs.c, atol=1e-9)
    assert float(ours.max_error) == pytest.approx(abs(theirs(X) - Y).max())
    assert "residual" in ecspline.plot(ours, data=(X, Y)).text.lower()


def test_projections():
    space, x = Space([0, 1], degree=1), sympy.Symbol("x")
    line = ecspline.fit_function(space, x**2)
    assert_allclose(line.c, [-1 / 6, 5 / 6])
    assert Fraction(1, 6) - Fraction(1, 10**16) <= line.max_error < 0.17
    assert ecspline.fit_function(space, [x]).c.shape == (2, 1)
    assert_allclose(ecspline.fit_function(space, "x, 1").c, [[0, 1], [1, 1]], atol=1e-16)
    parabola = ecspline.Spline(Space([0, 1], degree=2), [0, 0, 1])
    assert_allclose(ecspline.fit_curve(space, parabola).c, line.c)
    with pytest.raises(InputError, match="a formula"):
        ecspline.fit_function(space, np.sin)


def test_a_projection_onto_a_surface():
    line, (u, v) = Space([0, 1], degree=1), sympy.symbols("u v")
    saddle = pickle.loads(pickle.dumps(ecspline.fit_function(ecspline.Surface(line, line), u * v)))
    assert_allclose(saddle(0.5, 0.25), 0.125)
    assert saddle.max_error < 1e-15


def test_shared_fits(tmp_path):
    for case in cases("fits")[:3]:
        (tmp_path / "data.csv").write_text(case["data"])
        rows = ecspline.read_table(tmp_path / "data.csv").rows
        fit = fit_data(Space.from_text(case["space"]), rows[:, 0], rows[:, 1], digits=35)
        for found, expected in zip(fit.space.points[:, 0], case["points"], strict=True):
            assert abs(found - Fraction(expected)) <= abs(found) / 10**28


@pytest.mark.parametrize("nu", [(0, 0), (1, 1), (0, 2)], ids=str)
def test_gram_matrices_agree_with_quadrature(nu):
    nodes, weights = np.polynomial.legendre.leggauss(4)
    x = np.concatenate([0.5 + nodes / 2, 1.5 + nodes / 2, 3 + nodes])
    left, right = (ecspline.design_matrix(cubics(), x, order).toarray() for order in nu)
    gram = ecspline.gram_matrix(cubics(), nu)
    assert gram.format == "csr"
    assert_allclose(gram.toarray(), left.T * np.r_[weights / 2, weights / 2, weights] @ right,
                    atol=1e-13)


def test_indices_have_the_type_that_scipy_gives():
    theirs = scipy.sparse.csr_array(np.eye(3))
    for ours in (ecspline.design_matrix(cubics(), AT), ecspline.design_matrix(cubics(), []),
                 ecspline.gram_matrix(cubics()), ecspline.extraction_matrix(cubics())):
        assert ours.indices.dtype == ours.indptr.dtype == theirs.indices.dtype == np.int32


def test_a_line_that_is_too_long_for_matrix_market_warns():
    basis = Basis(Space([0, 1], degree=1))
    basis.gram(digits=950).to_matrix_market()
    with pytest.warns(UserWarning, match="1024 characters"):
        basis.gram(digits=1030).to_matrix_market()


def test_certified_matrices():
    basis = Basis(Space([0, 1, 2], degree=2, multiplicities=1))
    assert ecspline.extraction_matrix(basis.space).toarray().tolist() == [
        [1, 0, 0, 0, 0, 0], [0, 1, 0.5, 0.5, 0, 0], [0, 0, 0.5, 0.5, 1, 0], [0, 0, 0, 0, 0, 1]]
    mass = basis.gram(digits=40)
    assert holds(mass[0, 0], "1/5") and mass[0, 0].upper - mass[0, 0].lower < 1e-40
    read = scipy.io.mmread(io.BytesIO(mass.to_matrix_market().encode()))
    assert_allclose(read.toarray(), mass.to_scipy().toarray(), rtol=1e-15)
    values = Basis(circle()).collocation(["pi/3", 6], 1).to_scipy()
    assert abs(values - ecspline.design_matrix(circle(), [np.pi / 3, 6], 1)).max() < 1e-14
