"""Surfaces and their meshes."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import bisplev

import ecspline
from ecspline import InputError, Space, SuitabilityWarning, Surface
from support import circle, cubics, example, holds

HEIGHTS = np.random.default_rng(1).normal(size=(6, 3))
GRAPH = Surface(cubics(), Space([0, 1], degree=2), HEIGHTS)
TCK = [np.r_[0.0, 0, 0, 0, 1, 2, 4, 4, 4, 4], np.r_[0.0, 0, 0, 1, 1, 1], HEIGHTS.ravel(), 3, 2]
CYLINDER = Surface(circle(), Space([0, 2], degree=1),
                   [[[x, y, 0], [x, y, 2]] for x, y in circle().points])


@pytest.mark.parametrize("nu", [(0, 0), (2, 1)], ids=str)
def test_values_agree_with_scipy(nu):
    u, v = np.linspace(0, 4, 7), np.linspace(0, 1, 5)
    expected = bisplev(u, v, TCK, *nu)
    assert_allclose(GRAPH(u, v, nu, grid=True), expected, atol=1e-12)
    assert_allclose(GRAPH(u[:, None], v, nu), expected, atol=1e-12)
    thirds = [Fraction(2 * k, 3) for k in range(7)]
    assert_allclose(GRAPH(thirds, v, nu, grid=True), expected, atol=1e-12)
    assert_allclose(GRAPH(thirds, v[1], nu), expected[:, 1], atol=1e-12)


def test_points_follow_the_rules_of_a_spline():
    assert_allclose(CYLINDER(-7, 1), [math.sin(7), math.cos(7), 1], atol=1e-14)
    assert np.isnan(GRAPH([1, 5], [0, math.nan], extrapolate=False, grid=True)).tolist() == [
        [False, True], [True, True]]
    assert CYLINDER([], []).shape == (0, 3) and GRAPH([1], [], grid=True).shape == (1, 0)
    with pytest.raises(InputError, match="v: the point 3.0 is outside"):
        CYLINDER(0, 3)
    with pytest.raises(InputError, match="shape"):
        GRAPH([0, 1], [0, 0, 1])
    with pytest.raises(InputError, match="6 rows of 3 points"):
        Surface(GRAPH.u, GRAPH.v, HEIGHTS.T)


def test_certified_values_insertion_and_pickles():
    refined = pickle.loads(pickle.dumps(CYLINDER.insert_knots("v", [1])))
    assert refined.points.shape == (4, 3, 3) and refined != CYLINDER
    assert holds(refined.at("pi/3", "1/7", digits=30)[1], "1/2")
    assert holds(refined.at(0, 0, (0, 1))[2], 1)


def test_the_verdict_names_the_direction():
    surface = Surface(cubics(), example("beta-cubic"), np.ones((6, 4)))
    assert ecspline.check(surface).verdict == "suitable"
    surface.set("beta", -5)
    result = ecspline.check(surface)
    assert [result.verdict, result.u.verdict] == ["not_suitable", "suitable"]
    with pytest.raises(TypeError, match="no truth value"):
        bool(result)
    with pytest.warns(SuitabilityWarning, match="the space in v"):
        assert_allclose(surface(1, 1), 1)


def test_a_picture():
    assert "<svg" in GRAPH.plot(samples=3)._repr_svg_()
    assert GRAPH.plot(samples=3, view=(-60, 30)) == GRAPH.plot(samples=3)
    assert GRAPH.plot(samples=3, view=(30, 60)) != GRAPH.plot(samples=3)


def test_a_mesh(tmp_path):
    mesh = CYLINDER.mesh((9, 2))
    assert_allclose(np.hypot(*mesh.points[:, :2].T), 1)
    assert_allclose(mesh.normals, mesh.points * [1, 1, 0], atol=1e-14)
    assert mesh.triangles.shape == (16, 3) and mesh.triangles.max() == len(mesh.points) - 1
    mesh.save(tmp_path / "a.obj")
    lines = [line.split() for line in (tmp_path / "a.obj").read_text().splitlines()]
    assert [list(map(float, line[1:])) for line in lines if line[0] == "v"] == mesh.points.tolist()
    assert "<VTKFile" in mesh.to_vtu()
    with pytest.raises(InputError, match="obj"):
        mesh.save(tmp_path / "a.stl")
