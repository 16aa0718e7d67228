"""Conditions and bases in closed form."""

import doctest
import pickle

import pytest
import sympy

import ecspline
from support import ROOT, example

pytestmark = pytest.mark.skipif(not ecspline.decides_exact_ties, reason="needs FLINT")
b1, b2, t = sympy.symbols("b1 b2 t")


def test_conditions_as_text_mathematics_and_sympy():
    theorem = ecspline.conditions(example("beta-spline"))
    assert (theorem.free, theorem.assuming, theorem.sections) == (("b1", "b2"), ("b1",), "proved")
    assert theorem.to_sympy() == sympy.And(b1 > 0, 2 * b1**2 + 2 * b1 + b2 > 0)
    assert not theorem.solved and pickle.loads(pickle.dumps(theorem)) == theorem
    shown = theorem._repr_latex_()
    assert shown.startswith("$$") and shown.endswith("$$") and "b_{2} > 0" in shown


def test_one_free_parameter():
    space = example("beta-spline").with_parameters(b1=2)
    for free in ("b2", ["b2"], [b2]):
        theorem = ecspline.conditions(space, free)
        assert (theorem.solved, theorem.min, theorem.max) == (True, "-12", None)
    assert repr(theorem) == "suitable exactly when b2 > -12"
    assert ecspline.conditions(space, []).to_sympy() == sympy.true


def test_sympy_reads_the_text_exactly():
    for name in ("beta-cycloidal", "beta-involute"):
        space = example(name)
        end = sympy.sympify(ecspline.conditions(space).min)
        bracket = ecspline.find_range(space, "beta", digits=40).min
        assert not end.atoms(sympy.Float)
        assert sympy.Rational(bracket.lower) < end.evalf(60) < sympy.Rational(bracket.upper)


def test_a_range_has_closed_forms():
    found = ecspline.find_range(example("beta-cycloidal"), "beta")
    assert (found.min.closed_form, found.max.closed_form) == ("-2*cot(1/2)", None)


def test_the_basis_sums_to_one_and_joins():
    basis = ecspline.formulas(example("beta-spline"))
    assert (basis.dimension, basis.intervals[2].start, basis.intervals[2].first) == (9, "2", 2)
    left, right = basis.to_sympy()[2:4]
    assert sympy.cancel(sum(left)) == 1
    for before, after in zip(left[1:], right):
        bend = b1**2 * before.diff(t, 2) + b2 * before.diff(t)
        assert sympy.cancel(after.diff(t, 2).subs(t, 0) - bend.subs(t, 1)) == 0
    assert basis._repr_latex_().count("$$") == 12


def test_a_surface():
    surface = ecspline.Surface(example("beta-cubic"), example("beta-cycloidal"))
    assert ecspline.conditions(surface).min == "-2*cot(1/2)"


@pytest.mark.parametrize("call", [ecspline.conditions, ecspline.formulas])
def test_bad_input(call):
    space = example("beta-spline")
    with pytest.raises(ecspline.InputError, match="b3"):
        call(space, "b3")
    for arguments in ((space, 3), (space, [3]), ("beta-spline.toml",)):
        with pytest.raises(ecspline.InputTypeError):
            call(*arguments)
    with pytest.raises(ecspline.InputError, match="effort"):
        call(space, effort=0)


def test_the_page(monkeypatch):
    monkeypatch.chdir(ROOT)
    result = doctest.testfile("docs/formulas.md", module_relative=False, encoding="utf-8")
    assert result.attempted > 0 and result.failed == 0
