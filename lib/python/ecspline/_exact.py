"""Numbers as they come out: fractions, exact expressions and enclosures."""

import math
import re
import sys
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, TypeAlias

from . import _arguments, _core
from ._sympy import sympy_expression
from ._text import Textual, binary_text, number_text

#: An int, float, Fraction, Decimal, str or Exact, or a real number of NumPy, mpmath or SymPy.
Number: TypeAlias = SupportsFloat | str
#: An array of those, or lists of them.
Numbers: TypeAlias = Any

_RATIONAL = re.compile(r"-?\d+(/\d+|(\.\d+)?(e-?\d+)?)")
# An enclosure can reach 10^-300000000, which no Fraction could hold.
_MOST_EXPONENT = 1_000_000
#: Enough that the midpoint of an enclosure rounds to the nearest double.
DIGITS_FOR_DOUBLES = 40


class Enclosure:
    """A closed interval that is proved to hold a real number. `float()` gives its midpoint."""

    __slots__ = ("_lower", "_upper", "_middle")

    def __init__(self, lower: str, upper: str, middle: float) -> None:
        self._lower, self._upper, self._middle = lower, upper, middle

    @property
    def bounded(self) -> bool:
        """False where nothing is known, or the value does not exist or is infinite."""
        return "inf" not in self._lower + self._upper

    @property
    def infinite(self) -> bool:
        """Whether it is a limit that is proved infinite. Both bounds are then that infinity."""
        return not self.bounded and self._lower == self._upper

    @property
    def lower(self) -> Fraction | float:
        """A Fraction, or an infinite float."""
        return _bound(self._lower, -1)

    @property
    def upper(self) -> Fraction | float:
        """A Fraction, or an infinite float."""
        return _bound(self._upper, 1)

    def __float__(self) -> float:
        return self._middle

    def _sympy_(self) -> Any:
        """The midpoint with all its digits. Without this, SymPy would take `float(self)`."""
        sympy = sys.modules["sympy"]
        if not self.bounded:
            return sympy.Float(self._middle)
        return sympy.Float(self._midpoint(), max(len(self._lower), len(self._upper), 15))

    def _midpoint(self) -> str:
        digits = len(self._lower) + len(self._upper)
        context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
        return str(context.divide(context.add(Decimal(self._lower), Decimal(self._upper)), 2))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Enclosure):
            return NotImplemented
        return (self._lower, self._upper) == (other._lower, other._upper)

    def __hash__(self) -> int:
        return hash((self._lower, self._upper))

    def __reduce__(self) -> tuple[Any, ...]:
        return Enclosure, (self._lower, self._upper, self._middle)

    def __repr__(self) -> str:
        return f"Enclosure[{self._lower}, {self._upper}]"


class Exact(Textual):
    """An exact number, such as `Exact("pi/2")`. Two are equal if they are written alike.

    Results have one in place of a Fraction where a number is not plainly rational.
    """

    def __init__(self, value: Number) -> None:
        self.text = _core.canonical_text(number_text("value", value))

    @staticmethod
    def from_binary(value: float) -> "Exact":
        """The value that a float holds: for 0.1 that is not 1/10, but 3602879701896397/2^55."""
        return Exact(binary_text("value", value))

    def enclose(self, digits: int = 17) -> Enclosure:
        """An enclosure with that many correct digits, or a narrow one around zero."""
        return Enclosure(*_core.enclose(self.text, _arguments.integer("digits", digits)))

    def __float__(self) -> float:
        return float(self.enclose(DIGITS_FOR_DOUBLES))

    def _sympy_(self) -> Any:
        return sympy_expression(self.text)

    def _mpmath_(self, bits: int, rounding: str) -> Any:
        """At the working precision."""
        mpmath = sys.modules["mpmath"]
        return mpmath.mpf(self.enclose(bits // 3 + 10)._midpoint(), prec=bits, rounding=rounding)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Exact):
            return NotImplemented
        return self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Exact({self.text!r})"


def fraction(text: str) -> Fraction:
    """Of a decimal or a quotient. Fraction's own parser refuses more than 4300 digits."""
    numerator, _, denominator = text.partition("/")
    value = Fraction(Decimal(numerator))
    return value / int(Decimal(denominator)) if denominator else value


def exact(text: str) -> Fraction | Exact:
    """Of a text that the library wrote."""
    return fraction(text) if _RATIONAL.fullmatch(text) else Exact(text)


def nearest_float(key: str, value: object) -> float:
    return _core.enclose(number_text(key, value), DIGITS_FOR_DOUBLES)[2]


def effort_of(effort: object) -> float:
    """The library checks its range."""
    return 1.0 if type(effort) is int and effort == 1 else nearest_float("effort", effort)


def shown(value: object) -> str:
    """A number in the library's spelling, which has 0.1 for 1/10."""
    return _core.canonical_text(number_text("value", value))


def enclosures(raw: list[tuple[str, str, float]]) -> list[Enclosure]:
    return [Enclosure(*item) for item in raw]


def midpoints(raw: list[tuple[str, str, float]]) -> list[float]:
    return [middle for _, _, middle in raw]


def optional_enclosure(raw: tuple[str, str, float] | None) -> Enclosure | None:
    return None if raw is None else Enclosure(*raw)


def _bound(text: str, outward: int) -> Fraction | float:
    value = Decimal(text)
    if value.is_infinite():
        return float(text)
    if abs(value.adjusted()) <= _MOST_EXPONENT:
        return Fraction(value)
    sign = -1 if value.is_signed() else 1
    if value.adjusted() > 0:
        return sign * math.inf if sign == outward else Fraction(sign * 10**_MOST_EXPONENT)
    return Fraction(sign, 10**_MOST_EXPONENT) if sign == outward else Fraction(0)
