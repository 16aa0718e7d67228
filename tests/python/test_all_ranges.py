"""Every stretch of a parameter, ranges of surfaces, and critical lengths with parameters."""

from fractions import Fraction

import pytest

import ecspline
from support import example


def test_all_ranges():
    space = example("moving-knot")
    space.set("b", Fraction(-27, 4))
    found = ecspline.find_all_ranges(space, "k", lower=0, upper=1)
    assert [part.max.exact for part in found.ranges] == [Fraction(1, 3), Fraction(2, 3), 1]
    assert found.unknown == ()
    with pytest.raises(ecspline.InputError):
        ecspline.find_all_ranges(space, "k", lower=1, upper=0)


def test_ranges_of_a_surface():
    surface = ecspline.Surface(example("beta-cubic"), example("beta-cycloidal"))
    assert -3.67 < ecspline.find_range(surface, "beta").min.lower < -3.66
    assert ecspline.find_all_ranges(surface, "beta", lower=-9, upper=-3.7).ranges == ()


def test_critical_lengths_with_parameters():
    design = ecspline.critical_lengths("1, cos(w*x), sin(w*x)", parameters={"w": 2}).design
    assert 1.57 < design.lower < 1.571
    assert ecspline.critical_lengths("1, cos(t/h), sin(t/h)").design.kind == "unbounded"
