"""The exact text of a number or a formula, from the types of Python, NumPy, mpmath and SymPy.

mpmath and SymPy are never imported: whoever has one of their objects has imported them already.
"""

import math
import numbers
import sys
from decimal import Decimal
from typing import Any

import numpy as np

from . import _arguments, _core
from ._errors import InputError, bad_type, bad_value
from ._floats import default_floats

# Far past the library's own limits. These only keep the conversion to text short.
_MOST_BITS = 400_000
_MOST_DEPTH = 200

_MPMATH_CONSTANTS = {"pi": "pi", "e = exp(1)": "e"}
_SYMPY_CONSTANTS = {"Pi": "pi", "Exp1": "e", "GoldenRatio": "((1 + sqrt(5))/2)"}
_SYMPY_FUNCTIONS = ("exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch atan asin acos "
                    "asinh acosh atanh Abs").split()


class Textual:
    """A number that has its text at hand."""

    text: str


def number_text(key: str, value: Any) -> str:
    """Text that the library reads as `value`. A float is its shortest decimal, as in C++."""
    if isinstance(value, str):
        return _arguments.text(key, value)
    if isinstance(value, Textual):
        return value.text
    if type(value) is np.ndarray and value.ndim == 0 and value.dtype != object:
        return number_text(key, value[()])
    if isinstance(value, (bool, np.timedelta64)):
        raise bad_type(key, "a real number", value)
    if isinstance(value, (float, np.floating)):
        return _float_text(key, value)
    if isinstance(value, Decimal):
        _require_finite(key, value.is_nan(), value.is_infinite())
        return str(value)
    if isinstance(value, getattr(sys.modules.get("sympy"), "Basic", ())):
        return _sympy_text(key, value, 0)
    if isinstance(value, numbers.Rational):
        return _fraction_text(key, int(value.numerator), int(value.denominator))
    if hasattr(type(value), "_mpf_") and not hasattr(value, "_mpi_"):
        return _mpmath_text(key, value)
    raise bad_type(key, "a real number", value)


def optional_text(key: str, value: object) -> str | None:
    return None if value is None else number_text(key, value)


@default_floats
def binary_text(key: str, value: object) -> str:
    """The value that a float holds, and not its shortest decimal."""
    if not isinstance(value, (float, np.floating)):
        raise bad_type(key, "a float", value)
    _require_finite(key, bool(np.isnan(value)), bool(np.isinf(value)))
    return _fraction_text(key, *value.as_integer_ratio())


def _require_finite(key: str, is_nan: bool, is_infinite: bool) -> None:
    if is_nan or is_infinite:
        raise bad_value(key, f"{'NaN' if is_nan else 'infinity'} is not a finite number")


@default_floats
def _float_text(key: str, value: Any) -> str:
    if isinstance(value, np.longdouble):
        _require_finite(key, bool(np.isnan(value)), bool(np.isinf(value)))
        return _core.long_double_text(np.array([value]))
    _require_finite(key, math.isnan(value), math.isinf(value))
    return repr(float(value))


def _require_moderate(key: str, *bits: int) -> None:
    if max(bits) > _MOST_BITS:
        raise bad_value(key, "the number has too many digits")


def _fraction_text(key: str, numerator: int, denominator: int) -> str:
    _require_moderate(key, numerator.bit_length(), denominator.bit_length())
    # str() refuses an int of more than 4300 digits, but not a Decimal.
    return str(Decimal(numerator)) + (f"/{Decimal(denominator)}" if denominator != 1 else "")


def _mpf_text(key: str, value: Any) -> str:
    negative, mantissa, exponent = (int(part) for part in value._mpf_[:3])
    if mantissa == 0 and exponent != 0:
        _require_finite(key, math.isnan(value), True)
    _require_moderate(key, abs(exponent))
    return _fraction_text(key, (-mantissa if negative else mantissa) << max(exponent, 0),
                          1 << max(-exponent, 0))


def _mpmath_text(key: str, value: Any) -> str:
    # A constant has no digits of its own, and is computed anew at each precision.
    if not callable(value):
        return _mpf_text(key, value)
    if value.name not in _MPMATH_CONSTANTS:
        raise bad_value(key, f"mpmath's constant '{value.name}' has no exact form here; "
                             "a plus sign before it rounds it")
    return _MPMATH_CONSTANTS[value.name]


def _symbol_text(key: str, name: str) -> str:
    """A symbol called e or 2*a must not be read as what that text means."""
    try:
        return name if name in ("x", "t") else _core.parameter_text(_arguments.text(key, name))
    except InputError as error:
        raise bad_value(key, error.cause) from None


def _sympy_text(key: str, node: Any, depth: int) -> str:
    """Walks the tree, since SymPy's own text rounds a Float and has other names."""
    sympy = sys.modules["sympy"]
    if depth > _MOST_DEPTH:
        raise bad_value(key, "the expression is nested too deeply")
    kind = type(node).__name__
    is_own = type(node).__module__ is not None and type(node).__module__.startswith("sympy.")
    if isinstance(node, sympy.Rational):
        return _fraction_text(key, int(node.p), int(node.q))
    if isinstance(node, sympy.Float):
        return _mpf_text(key, node)
    if type(node) is sympy.Symbol:
        return _symbol_text(key, node.name)
    if is_own and kind in _SYMPY_CONSTANTS:
        return _SYMPY_CONSTANTS[kind]
    if type(node) is sympy.Mul and node.args[0].is_Rational and node.args[0].q > 1:
        # SymPy keeps pi/2 as a product, which would be written back as 0.5*pi.
        factor, *others = node.args
        above = [] if factor.p == 1 else [sympy.Integer(factor.p)]
        product = "*".join(f"({_sympy_text(key, part, depth + 1)})" for part in above + others)
        return f"{product}/{_fraction_text(key, int(factor.q), 1)}"
    parts = (f"({_sympy_text(key, part, depth + 1)})" for part in node.args)
    for operation, sign in ((sympy.Add, " + "), (sympy.Mul, "*"), (sympy.Pow, "^")):
        if type(node) is operation:
            return sign.join(parts)
    if kind in _SYMPY_FUNCTIONS and type(node) is getattr(sympy, kind) and len(node.args) == 1:
        return kind.lower() + next(parts)
    raise bad_value(key, f"SymPy's {kind} has no counterpart here")
