"""Splines and design matrices, against SciPy."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import BSpline, make_interp_spline, splrep

from ecspline import InputError, Space, Spline, SuitabilityWarning, design_matrix
from support import cases, circle, cubics, example

T = np.array([0, 0, 0, 0, 1, 2, 4, 4, 4, 4.0])
C = np.array([1, -2, 0.5, 3, 0, 7])
OURS, THEIRS = Spline(cubics(), C), BSpline(T, C, 3)


def assert_close(actual, expected):
    assert actual.shape == np.shape(expected) and actual.dtype == np.float64
    scale = np.nanmax(np.abs(expected), initial=1)
    assert_allclose(actual, expected, rtol=0, atol=1e-12 * scale)


@pytest.mark.parametrize("seed", range(12))
def test_random_splines_agree_with_scipy_also_at_decimal_knots(seed):
    random = np.random.default_rng(seed)
    k = seed % 6
    knots = np.round(np.cumsum(random.uniform(0.2, 1, 2 * k + 5)), 1)
    repeats = random.integers(1, k + 2, len(knots))
    repeats[[0, -1]] = k + 1 if seed % 2 else 1
    t = np.repeat(knots, repeats)
    c = random.normal(size=(len(t) - k - 1, *[(), (1,), (2,), (3,), (2, 3)][seed % 5]))
    lower, upper = t[k], t[-k - 1]
    x = np.concatenate([random.uniform(lower, upper, 600), t[(t >= lower) & (t < upper)]])
    space, theirs = Space(knot_vector=t, degree=k), BSpline(t, c, k)
    ours = Spline(space, c)
    for nu in range(k, -1, -1):
        assert_close(ours(x, nu), theirs(x, nu))
        assert_close(np.tensordot(design_matrix(space, x, nu).toarray(), c, 1), theirs(x, nu))
    assert_close(Spline.from_scipy(theirs)(x, k), theirs(x, k))
    assert_array_equal(ours.to_scipy().t, t)
    assert_array_equal(ours.to_scipy().c, c)


def test_shared_knot_vectors():
    for case in cases("knot-vectors")[:5]:
        assert_close(Spline(Space.from_text(case["space"]))(case["x"]), case["curve"])


def test_shared_spaces_of_different_dimensions():
    for case in [case for case in cases("dimensions") if "basis" in case][:6]:
        space, expected = Space.from_text(case["space"]), np.array(case["basis"], float)
        for x in (case["x"], float(Fraction(case["x"]))):
            assert_close(design_matrix(space, [x], case["derivative"]).toarray()[0], expected)


GRID = np.linspace(0, 4, 24).reshape(2, 3, 4)


@pytest.mark.parametrize("x", [
    GRID, GRID.T, GRID[::-1, :, ::2], np.broadcast_to(1.5, (2, 2)), GRID.astype(">f8"),
    np.frombuffer(b"\0" + GRID.tobytes(), offset=1), GRID.astype(np.float32),
    GRID.astype(np.float16), GRID.astype(np.longdouble), GRID.astype(np.uint8), GRID.astype(int),
    GRID.astype(object), GRID.tolist(), np.ma.array(GRID), range(5), 4, 0.5, np.float32(0.1),
    np.array(2.5), [], np.empty((0, 3), int), np.arange(4, dtype=np.longdouble) / 3,
    [Fraction(1, 3), 2]], ids=lambda x: f"{type(x).__name__}-{getattr(x, 'dtype', '')}")
def test_any_shape_stride_and_real_type(x):
    assert_close(OURS(x, nu=1), THEIRS(np.array(x, float), nu=1))


@pytest.mark.parametrize("x", [
    True, [0.5, True], np.array([True]), 1j, np.zeros(2, complex), None, [[1], [1, 2]], b"\1",
    np.ma.array([1.0, 2], mask=[0, 1]), np.array([1], "datetime64[s]"), np.array([1], "m8[s]")],
    ids=lambda x: type(x).__name__)
def test_other_points_are_refused(x):
    with pytest.raises(InputError, match="^x: "):
        OURS(x)


def test_points_that_no_double_holds_are_not_rounded():
    start = 2**60
    line = Spline(Space([start, start + 1024], degree=1), [0, 1024])
    assert line(np.array([start + 1, start + 3])).tolist() == [1, 3]
    assert line([float(start), start + 1]).tolist() == [0, 1]
    assert design_matrix(line.space, [start + 1]).toarray().tolist() == [[1023 / 1024, 1 / 1024]]
    if np.finfo(np.longdouble).nmant > 60:
        assert line(np.longdouble(start) + 5) == 5
    assert_close(Spline(circle())(["pi/2 + 10^30 * pi"]), [[-1, 0]])


def test_outside_the_domain():
    x = np.r_[np.linspace(0, 4, 600), -0.5, math.nan, 4.5, 4, np.linspace(0, 4, 600)]
    with pytest.raises(InputError, match=r"point -0.5 is outside the domain \[0.0, 4.0\]"):
        OURS(x)
    assert_close(OURS(x, extrapolate=False), THEIRS(x, extrapolate=False))
    assert_close(Spline(cubics(), C, extrapolate="periodic")([-0.5, 9]), THEIRS([3.5, 1]))
    assert np.isnan(OURS(math.nan)) and np.isnan(OURS(["pi^2", math.inf], 0, False)).all()
    for bad in (math.inf, "pi^2", 10**400):
        with pytest.raises(InputError, match="outside"):
            OURS(bad)
    with pytest.raises(InputError, match="not continued"):
        OURS(1, extrapolate=True)
    for bad in (5, math.nan):
        with pytest.raises(InputError, match="^x: "):
            design_matrix(cubics(), [1, bad])


def test_sides_of_knots_that_no_double_holds():
    steps = Spline(Space([0.1, 0.3, 0.4, "pi/2"], degree=0, smoothness=-1), [1, 2, 3])
    x = [0.1, 0.3, 0.4, math.pi / 2]
    assert steps(x).tolist() == steps(x, side="right").tolist() == [1, 2, 3, 3]
    assert steps(x, side="left").tolist() == [1, 1, 2, 3]
    ring = Spline(Space([0.1, 1, "pi"], degree=0, smoothness=-1, closed=True), [1, 2])
    assert ring([0.1, math.pi], side="left").tolist() == [2, 2]
    assert ring([0.1, math.pi], side="right").tolist() == [1, 1]


def test_a_closed_space_wraps_around():
    curve, x = Spline(circle()), np.linspace(-20, 20, 101)
    assert_close(curve(x), np.c_[-np.sin(x), np.cos(x)])
    assert_close(design_matrix(circle(), x, 1) @ curve.c, curve(x, 1))
    assert np.isnan(curve([math.inf, math.nan])).all() and np.isnan(curve(7, 0, False)).all()


def test_the_design_matrix_is_that_of_scipy():
    x = np.linspace(0, 4, 20000)
    matrix = design_matrix(cubics(), x)
    assert scipy.sparse.issparse(matrix) and matrix.format == "csr"
    assert abs(matrix - BSpline.design_matrix(x, T, 3)).max() < 1e-14
    assert design_matrix(cubics(), []).shape == (0, 6)
    assert design_matrix(Space(["sin(pi)", 1], degree=1), 0).toarray().tolist() == [[1, 0]]


@pytest.mark.parametrize("multiplicities", [1, [0, 2, 1], [3, 0, 1], [1, 0, 0]], ids=str)
def test_closed_splines_go_to_scipy(multiplicities):
    space = Space([0, 1, 2.5, 3], degree=3, multiplicities=multiplicities, closed=True)
    ours, x = Spline(space, np.arange(space.dimension)**2 + 1), np.linspace(-4, 7, 50)
    assert_close(ours.to_scipy()(x), ours(x))


def test_splines_come_from_scipy_and_go_back():
    x, y = np.linspace(0, 1, 8), np.cos(2 * np.pi * np.linspace(0, 1, 8))
    late = 1.7e9 + x / 1000
    for theirs, at in [
            (make_interp_spline(x, y, bc_type="periodic"), x * 3 - 1.1),
            (BSpline(*splrep(x, y)), x), (make_interp_spline(late, y), late),
            (make_interp_spline(x, np.array([[y, -y]] * 3), axis=2), x.reshape(2, 4)),
            (BSpline([0, 0, 0, 1, 1, 1, 2, 2], np.arange(6.0), 1, extrapolate=False), x * 3)]:
        ours = Spline.from_scipy(theirs)
        assert_close(ours(at), theirs(at))
        assert_close(ours.to_scipy()(at), theirs(at))


def test_only_polynomial_splines_go_to_scipy():
    for space, key in [(circle(), "sections"), (Space([1, 2], "1, x^2"), "sections"),
                       (Space([0, 1, 2], degree=[1, 2], smoothness=0), "sections"),
                       (example("beta-cubic"), "connections")]:
        with pytest.raises(InputError, match=key):
            Spline(space, np.ones(space.dimension)).to_scipy()
    with pytest.raises(InputError, match="complex"):
        Spline.from_scipy(BSpline(T, C * 1j, 3))


@pytest.mark.parametrize("c", [None, C[1:], C * math.nan, C > 0, C * 1j, 1, np.empty((6, 0))],
                         ids=range(7))
def test_bad_coefficients(c):
    with pytest.raises(InputError, match="^c"):
        Spline(cubics(), c)


def test_coefficients_are_copied_and_stay_exact():
    given = C.copy()
    spline = Spline(cubics(), given)
    given[:] = 0
    assert_array_equal(spline.c, C)
    with pytest.raises(ValueError, match="read-only"):
        spline.c[0] = 0
    exact = Spline(Space([0, 1], degree=1), [Fraction(1, 3), 2**53 + 1])
    assert exact.space.points.tolist() == [[Fraction(1, 3)], [2**53 + 1]]
    assert exact(0) == 1 / 3


def test_unsuitable_spaces():
    space = example("beta-cubic")
    with pytest.warns(SuitabilityWarning, match="not suitable"):
        spline = Spline(space.with_parameters(beta=-5), np.ones(4))
    assert_close(spline([0.5]), [1])
    with pytest.warns(SuitabilityWarning), pytest.raises(InputError, match="not proved to exist"):
        design_matrix(space.with_parameters(beta=-4), [0.5])


def test_insertion_and_integrals():
    refined, x = OURS.insert_knots([0.5, "pi"]), np.linspace(0, 4, 9)
    assert refined.c.shape == (8,)
    assert_close(refined(x), THEIRS(x))
    assert_close(OURS.integrate(3, 0.5), THEIRS.integrate(3, 0.5))


def test_splines_pickle():
    for spline in (Spline(circle()), Spline(cubics(), [C, -C], axis=1, extrapolate=False)):
        spline(0)
        twin = pickle.loads(pickle.dumps(spline))
        assert_array_equal(twin([1, 5]), spline([1, 5]))
        assert twin.space == spline.space and repr(twin) == repr(spline)
