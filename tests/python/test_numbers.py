"""Numbers cross exactly, or are refused."""

import decimal
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import ecspline
from ecspline import Exact, InputError, Space
from support import example, holds

with mpmath.workprec(300):
    LONG_MPF = 1 + mpmath.mpf(2)**-299

NUMBERS = {
    "int": (2**70 + 1, 2**70 + 1),
    "long int": (10**5000 + 1, 10**5000 + 1),
    "Fraction": (Fraction(-1, 3), Fraction(-1, 3)),
    "long Fraction": (Fraction(1, 3**10000), Fraction(1, 3**10000)),
    "Decimal": (Decimal("0.1234567890123456789012345678901234567890123"),
                Fraction(1234567890123456789012345678901234567890123, 10**43)),
    "Decimal exponent": (Decimal("-1.5E+30"), -15 * 10**29),
    "str": ("1/3 + 10^-30", Fraction(1, 3) + Fraction(1, 10**30)),
    "float": (0.1, Fraction(1, 10)),
    "large float": (1e23, 10**23),
    "tiny float": (5e-324, Fraction(5, 10**324)),
    "float64": (np.float64(0.3), Fraction(3, 10)),
    "float32": (np.float32(0.1), Fraction("0.10000000149011612")),
    "longdouble": (np.longdouble("0.1"), Fraction(1, 10)),
    "int64": (np.int64(2**53 + 1), 2**53 + 1),
    "uint64": (np.uint64(2**64 - 1), 2**64 - 1),
    "round int64": (np.int64(2**62), 2**62),
    "int8": (np.int8(-128), -128),
    "mpf": (mpmath.mpf(0.1), Fraction(0.1)),
    "long mpf": (LONG_MPF, 1 + Fraction(1, 2**299)),
    "negative mpf": (mpmath.mpf(-12), -12),
    "Rational": (sympy.Rational(-2, 7), Fraction(-2, 7)),
    "Float": (sympy.Float(0.1), Fraction(0.1)),
    "binary": (Exact.from_binary(0.1), Fraction(0.1)),
}


@pytest.mark.parametrize("name", NUMBERS)
def test_a_number_is_the_same_alone_in_a_list_and_in_an_array(name):
    given, meant = NUMBERS[name]
    with decimal.localcontext() as context:
        context.prec = 3
        assert example("beta-cubic").with_parameters(beta=given).parameters["beta"] == meant
        for points in ([given, 0.5], [[given], [0.5]], np.array([given, given])):
            assert Space([0, 1], degree=1, points=points).points[0, 0] == meant


@pytest.mark.parametrize("given", [
    True, np.True_, 1j, np.complex128(1), math.nan, math.inf, Decimal("NaN"), Decimal("-Infinity"),
    np.longdouble("inf"), mpmath.inf, mpmath.nan, mpmath.mpc(1, 0), mpmath.iv.mpf([1, 2]),
    mpmath.euler, mpmath.mpf(2)**10**12, Decimal("1e999999999"), sympy.I, sympy.oo, sympy.nan,
    sympy.EulerGamma, sympy.Symbol("e"), sympy.Symbol("1+1"), sympy.Function("sin")(1), sympy.true,
    None, b"1", "", "1 +", "\ud800", np.timedelta64(1, "s"), np.ma.masked, object()],
    ids=lambda given: type(given).__name__)
def test_what_is_no_exact_real_number_is_refused(given):
    with pytest.raises(InputError):
        Exact(given)
    with pytest.raises(InputError, match="knots"):
        Space([-1, given], degree=1)


def test_expressions_stay_exact():
    assert Exact(mpmath.pi) == Exact(sympy.pi) == Exact("pi")
    assert Exact(mpmath.e) == Exact(sympy.E) == Exact("e")
    for value in (sympy.pi / 3 - sympy.sqrt(2), -sympy.exp(-2) * sympy.cot(1)**-3,
                  sympy.GoldenRatio, 2**(-sympy.pi), sympy.log(3, 2), sympy.asinh(2)):
        assert holds(Exact(value).enclose(50), str(value.evalf(70)), "1e-68")


def test_an_exact_goes_to_sympy_and_mpmath_without_loss():
    pi, third, beta = sympy.pi, sympy.Rational(1, 3), sympy.Symbol("beta")
    for text, expected in [
            ("pi/2", pi / 2), ("0.1 - 1e-30*e", sympy.Rational(1, 10) - sympy.E / 10**30),
            ("-pi^2^(1/3)", -pi**2**third), ("2*beta + 1/3", 2 * beta + third),
            ("cbrt(-8) + log2(8)*log10(100)/abs(-pi)", 6 / pi - 2),
            ("10^5000*pi", 10**5000 * pi)]:
        assert sympy.sympify(Exact(text)) - expected == 0
    for name in ("sqrt exp log sin cos tan cot sinh cosh tanh coth atan asin acos asinh atanh sec "
                 "csc sech csch acosh").split():
        number = Exact(f"{name}({1.5 if name == 'acosh' else 0.3})")
        assert holds(number.enclose(50), str(sympy.N(number, 70)), "1e-68")
    assert pi + Exact("pi/2") == 3 * pi / 2
    assert abs(sympy.sympify(Exact("pi").enclose(60)) - pi).evalf(80) < 1e-60
    with mpmath.workdps(60):
        assert mpmath.mpf(Exact("pi/2")) == mpmath.pi / 2 and mpmath.cos(Exact("pi")) == -1
    for rounding_type in (Fraction, Decimal, sympy.Rational):
        with pytest.raises(TypeError):
            rounding_type(Exact("pi/2"))


def test_sympy_gives_generators_and_matrices():
    x, t, w, beta = sympy.symbols("x t w beta")
    space = Space([0, 1, sympy.pi / 2], [1, t, sympy.cos(w * x), sympy.sin(w * x)],
                  connections={1: sympy.Matrix([[1, 0, 0], [0, 1, 0], [0, beta, 1]])},
                  parameters={"w": sympy.Rational(1, 2), "beta": 0})
    assert space == Space([0, 1, "pi/2"], "1, t, cos(w*x), sin(w*x)",
                          connections={"R1": [[1], [0, 1], [0, "beta", 1]]},
                          parameters={"w": 0.5, "beta": 0})


def test_the_last_digit_decides_a_verdict():
    space = example("beta-cubic")
    with mpmath.workprec(400):
        above = -4 + mpmath.mpf(2)**-390
    for value in (above, Fraction(-4) + Fraction(1, 10**100), Decimal("-3." + "9" * 100)):
        assert ecspline.check(space.with_parameters(beta=value)).verdict == "suitable"
    assert ecspline.check(space.with_parameters(beta=-4.0)).verdict == "not_suitable"


def test_enclosures_have_fractions():
    third = Exact("1/3").enclose(5000)
    assert isinstance(third.lower, Fraction) and isinstance(third.upper, Fraction)
    assert 0 < Fraction(1, 3) - third.lower < Fraction(1, 10**5000)
    assert 0 < third.upper - Fraction(1, 3) < Fraction(1, 10**5000)
    assert float(third) == 1 / 3 and float(Exact("pi")) == math.pi
    assert pickle.loads(pickle.dumps(third)) == third


def test_bounds_that_no_fraction_holds_move_outward():
    huge, tiny = Exact("-exp(10^8)").enclose(), Exact("exp(-10^8)").enclose()
    assert huge.lower == -math.inf and huge.upper.numerator < -10**1000
    assert tiny.lower == 0 and tiny.upper.numerator == 1


def test_a_table_is_read_exactly(tmp_path):
    path = tmp_path / "data.csv"
    path.write_text("x;y\n0,1;1/3\n2;pi\n", encoding="utf-16")
    names, rows = ecspline.read_table(path)
    assert names == ["x", "y"]
    assert rows.tolist() == [[Fraction(1, 10), Fraction(1, 3)], [2, Exact("pi")]]
