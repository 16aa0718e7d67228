"""`effort` reaches the proofs of every call that takes it."""

import pytest

import ecspline
from ecspline import Basis, InputError, Space, Spline, SuitabilityWarning, Surface, UndecidedError

WAVY = "1, x + sin(60*x)/61"
LINE = Space([0, 1], degree=1)


def wavy():
    """A new one each time, since a space keeps its proofs."""
    return Space([0, 1], WAVY)


VERDICTS = {
    "check": lambda effort: ecspline.check(wavy(), effort=effort).verdict,
    "surface": lambda effort: ecspline.check(Surface(wavy(), LINE), effort=effort).verdict,
    "sweep": lambda effort: ecspline.sweep(wavy(), bits=[53], effort=effort).certified.verdict,
    "region": lambda effort: ecspline.map_region(
        Space([0, 1], "1, a*x + sin(60*x)/b", parameters={"a": 1, "b": 61}), ("a", 1, 2),
        ("b", 61, 62), grid=2, effort=effort).verdicts[0, 0],
}

WARNING_CALLS = {
    "Basis": lambda effort: Basis(wavy(), effort=effort),
    "design_matrix": lambda effort: ecspline.design_matrix(wavy(), [0], effort=effort),
    "extraction_matrix": lambda effort: ecspline.extraction_matrix(wavy(), effort=effort),
    "fit_data": lambda effort: ecspline.fit_data(wavy(), [0, 1], [1, 2], effort=effort),
    "interpolate": lambda effort: ecspline.interpolate([0, 1], [1, 2], sections=WAVY,
                                                       effort=effort),
    "Surface": lambda effort: Surface(wavy(), LINE, [[0, 1], [1, 0]])(0, 0, effort=effort),
}

RAISING_CALLS = {
    "fit_data": lambda effort: ecspline.fit_data(LINE, [0.5, "0.5 + 1e-100"], [1, 2],
                                                 effort=effort),
    "Spline": lambda effort: Spline(Space([0, 1], "1, x + sin(200*x)/300"), [0, 1])(
        0, effort=effort),
}


@pytest.mark.parametrize("name", VERDICTS)
def test_too_little_leaves_a_verdict_undecided(name):
    assert (VERDICTS[name](0.001), VERDICTS[name](1)) == ("undecided", "suitable")


@pytest.mark.parametrize("name", WARNING_CALLS)
def test_too_little_warns(name):
    WARNING_CALLS[name](1)
    with pytest.raises(SuitabilityWarning, match="not proved"):
        WARNING_CALLS[name](0.001)


@pytest.mark.parametrize("name", RAISING_CALLS)
def test_too_little_raises(name):
    RAISING_CALLS[name](1)
    with pytest.raises(UndecidedError):
        RAISING_CALLS[name](0.001)


def test_more_is_tried_on_a_space_that_less_left_undecided():
    space = wavy()
    with pytest.warns(SuitabilityWarning):
        Basis(space, effort=0.001)
    Basis(space)


@pytest.mark.parametrize("call", [
    lambda effort: ecspline.gram_matrix(LINE, effort=effort),
    lambda effort: Basis(LINE).integrals(0, 1, effort=effort),
    lambda effort: Spline(LINE, [0, 1]).integrate(0, 1, effort=effort),
    lambda effort: Spline(LINE, [0, 1]).length(effort=effort),
    lambda effort: ecspline.fit_function(LINE, "x", effort=effort),
    lambda effort: ecspline.fit_curve(LINE, Spline(LINE, [0, 1]), effort=effort),
    lambda effort: ecspline.fit_function(Surface(LINE, LINE), "u", effort=effort)], ids=range(7))
def test_one_out_of_range_reaches_the_library_and_is_refused(call):
    call(2)
    for bad in (0, 1e7, float("nan"), None):
        with pytest.raises(InputError, match="effort"):
            call(bad)
