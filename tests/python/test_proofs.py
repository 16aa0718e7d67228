"""Verdicts, ranges, regions, sweeps and certified values, against the shared cases."""

import pickle
from fractions import Fraction

import pytest

import ecspline
from ecspline import Basis, Exact, InputError, Space, Spline, SuitabilityWarning
from support import cases, circle, example, holds


def test_verdicts():
    for case in cases("verdicts")[:25]:
        result = ecspline.check(Space.from_text(case["space"]))
        assert result.verdict == str(result.verdict) == case["verdict"]
        if "level" in case:
            assert result.reason.level == case["level"]
            assert result.reason.interval == case["interval"]


def test_a_reason_has_bounds():
    result = ecspline.check(example("mixed-unsuitable"), method="both")
    assert (result.method, result.reason.kind, result.reason.row) == ("both", "coefficient", 1)
    assert holds(result.reason.value, "-0.0125154035260347817457461711378")
    assert repr(result) == f"<CheckResult not_suitable: {result.reason.message}>"
    assert pickle.loads(pickle.dumps(result)) == result


def test_no_verdict_has_a_truth_value():
    for result in (*ecspline.Verdict, ecspline.check(example("mixed-suitable"))):
        with pytest.raises(TypeError, match="no truth value"):
            bool(result)


def test_a_range_has_fractions():
    found = ecspline.find_range(example("beta-cycloidal"), "beta", digits=50)
    threshold = Fraction("-3.66097544342490383853603887793763324751621589603226800873283")
    assert type(found.min.lower) is Fraction and found.min.kind == "threshold"
    assert found.min.lower < threshold < found.min.upper < found.min.lower + Fraction(4, 10**50)
    assert (found.max.kind, found.max.lower, found.interior) == ("unbounded", None, "proved")
    assert "threshold in [-3.66097544342490383853603887793763" in repr(found)
    assert pickle.loads(pickle.dumps(found)) == found


def test_the_bounds_of_a_search():
    space = example("beta-cubic")
    found = ecspline.find_range(space, "beta", upper=Fraction(7, 3))
    assert (found.min.exact, found.max.exact, found.max.kind) == (-4, Fraction(7, 3), "limit")
    assert ecspline.find_range(space, "beta", lower=-9, upper=-5) is None
    with pytest.raises(InputError, match="effort"):
        ecspline.find_range(space, "beta", effort=0)


def test_critical_lengths():
    lengths = ecspline.critical_lengths("1, cos x, sin x", digits=30)
    pi = Exact("pi").enclose(60)
    assert lengths.design.lower < pi.lower and pi.upper < lengths.design.upper
    assert lengths.ec.lower < 2 * pi.lower and 2 * pi.upper < lengths.ec.upper
    assert ecspline.critical_lengths(["cos x", "sin x"]).design is None


def test_a_region():
    region = ecspline.map_region(example("beta-spline"), ("b1", 0, 2), ("b2", -15, 1), grid=5)
    assert region.x == (0, 0.5, 1, 1.5, 2)
    assert region.verdicts.tolist() == [
        ["invalid" if b1 == 0 else "suitable" if b2 > -2 * b1 * (1 + b1) else "not_suitable"
         for b1 in region.x] for b2 in region.y]
    assert (region.verdicts == "invalid").sum() == 5 and "5 invalid" in repr(region)
    with pytest.raises(TypeError, match="no truth value"):
        region.verdicts.all()
    assert pickle.loads(pickle.dumps(region))._repr_svg_() == region.plot().text


def test_a_sweep():
    space = example("beta-cubic").with_parameters(beta="-4 + 10^-25")
    result = ecspline.sweep(space, "beta", bits=[24, 256])
    assert result.certified.verdict == "suitable" and result.range.min.exact == -4
    assert [row.intervals for row in result.rows] == ["undecided", "suitable"]
    assert result.rows[1].agrees and result.rows[1].min.width.upper < Fraction(1, 10**40)
    assert "<svg" in result.plot().text
    assert pickle.loads(pickle.dumps(result, 0)) == result


def test_certified_and_fast_values():
    for case in cases("values")[:6]:
        space, nu = Space.from_text(case["space"]), case["derivative"]
        values = Basis(space).values(case["x"], nu, digits=40)
        fast = ecspline.design_matrix(space, [float(case["x"])], nu).toarray()[0]
        for value, double, expected in zip(values, fast, case["basis"], strict=True):
            scale = max(1, abs(Fraction(expected)))
            assert holds(value, expected, scale / Fraction(10**48))
            assert value.upper - value.lower <= scale / Fraction(10**40)
            assert double == pytest.approx(float(expected), rel=1e-12, abs=1e-12)


def test_weights_of_an_unsuitable_space_come_with_a_warning():
    with pytest.warns(SuitabilityWarning, match="is not suitable for design") as caught:
        basis = Basis(example("mixed-unsuitable"))
    assert caught[0].filename == __file__
    assert holds(basis.values(6, what="weights")[1], "-0.0889997788205", "1e-13")


def test_the_circle():
    curve, basis = Spline(circle()), Basis(circle())
    assert holds(curve.length(digits=30), Exact("2*pi").enclose(60).lower)
    assert holds(curve.length(1, 3), 2) and holds(curve.curvature("1/3", digits=30), 1)
    assert holds(curve.at("pi/3", digits=30)[1], "1/2")
    assert list(basis.nonzero(6)) == [3, 0, 1]
    assert holds(basis.integrals(0, "2*pi")[2], Exact("pi/2").enclose(60).lower)
