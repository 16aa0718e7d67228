"""Spaces, their errors and their pickles."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest

from ecspline import Exact, InputError, Space, Spline
from support import circle, cubics, example


def test_arguments_mean_what_the_keys_of_a_file_do():
    space = Space(knots=np.array([0, 1, 3, 4]), sections=["1, t, t^2", ["1", "t", "t^2"], "1, t"],
                  smoothness=(2, -1), parameters={"b": 0.5},
                  connections={"default": np.diag([1, 2]), 1: [[1], [0, "b"]]})
    assert space == Space.from_text("""
        knots = [0, 1, 3, 4]
        sections = ["1, t, t^2", "1, t, t^2", "1, t"]
        smoothness = [2, -1]
        [parameters]
        b = 0.5
        [connections]
        default = [[1], [0, 2]]
        R1 = [[1], [0, "b"]]""")
    assert (space.dimension, space.section_dimension, space.interval_count) == (5, 3, 3)
    assert space.knots == [0, 1, 3, 4] and space.smoothness == [-1, 2, -1, -1]
    assert space.points is None and not space.closed
    assert Space(knot_vector=[0, 0, 0, 0, 1, 2, 4, 4, 4, 4], degree=3) == cubics()


def test_a_list_of_generators_is_one_section():
    assert Space([0, 1, 2], ["1", "x", "pow(x, 2)"]).sections == ["1, x, x^2"]
    assert Space([0, 1, 2], ["1", 1], smoothness=-1).dimension == 2


def test_an_error_has_the_message_and_the_place(tmp_path):
    path = tmp_path / "späce.toml"
    path.write_text('knots = [0, 1]\nsections = "1, x, coss(x)"\n')
    with pytest.raises(ValueError, match="späce.toml:2: sections: .*did you mean 'cos'") as caught:
        Space.from_file(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.key) == (str(path), 2, "sections")
    assert type(error) is InputError and str(error).endswith(error.cause)


@pytest.mark.parametrize("keys, message", [
    ({"knots": [0, 1, "2 +"]}, r"knots\[2\]"),
    ({"knots": np.array([0, np.nan])}, r"knots\[1\]: NaN"),
    ({"knots": np.array([False, True])}, "knots: expected real numbers, not bool"),
    ({"knots": "012"}, "knots: expected a list"),
    ({"knots": {0, 1}}, "knots"),
    ({"multiplicities": 1.0}, "multiplicities: expected an integer"),
    ({"multiplicities": 2**32 + 1}, "multiplicities: .*out of range"),
    ({"closed": "false"}, "closed: expected True or False"),
    ({"points": [[0, 1], [2]]}, "points: the rows differ"),
    ({"points": [1, 2, 3]}, "points"),
    ({"parameters": {"b": "1 +"}}, "parameters.b"),
    ({"connections": {1: [[1]], "R1": [[1]]}}, "twice"),
    ({"connections": {"S1": [[1]]}}, "unknown key"),
    ({"connections": {-1: [[1]]}}, "negative"),
    ({"sections": "1, x"}, "degree"),
])
def test_bad_arguments_are_named(keys, message):
    with pytest.raises(InputError, match=message):
        Space(**{"knots": [0, 1, 2], "degree": 1} | keys)


@pytest.mark.parametrize("path", ["missing.toml", b"\xff.toml", "a\0b", 3])
def test_a_bad_path_is_bad_input(path):
    with pytest.raises(InputError):
        Space.from_file(path)


def test_set_reaches_nothing_that_was_made_before():
    space = example("beta-cubic")
    twin, spline = copy.copy(space), Spline(space, [0, 1, 0, 0])
    space.set("beta", "7/2")
    assert space.parameters == {"beta": Fraction(7, 2)}
    assert twin.parameters == spline.space.parameters == {"beta": 0}
    assert spline(0.5) == Spline(twin, [0, 1, 0, 0])(0.5) != Spline(space, [0, 1, 0, 0])(0.5)
    with pytest.raises(TypeError):
        space.parameters["beta"] = 1
    with pytest.raises(InputError, match="did you mean 'beta'"):
        space.set("bta", 1)


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_spaces_pickle(protocol):
    for space in (circle(), example("beta-spline").with_parameters(b2="-pi/7"),
                  Space(knot_vector=range(8), degree=2)):
        assert pickle.loads(pickle.dumps(space, protocol)) == space != cubics()


def test_repr_tells_the_space_and_stays_short():
    assert repr(circle()) == ("<Space of dimension 4 on [0, 2*pi], 4 intervals, "
                              "sections {1, cos(x), sin(x)}, closed>")
    assert len(repr(cubics(range(1000)))) < 100


def test_restriction_and_insertion():
    assert circle().restricted(1, "pi").knots == [1, Exact("pi/2"), Exact("pi")]
    line = Space([0, 1], degree=1, points=[[0], [1]]).insert_knots("1/3")
    assert line.points.tolist() == [[0], [Fraction(1, 3)], [1]]
