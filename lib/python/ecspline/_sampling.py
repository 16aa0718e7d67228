"""The rules for the points of a fast evaluation, which splines, surfaces and matrices share."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments
from ._arrays import Doubles, Points
from ._errors import bad_value
from ._functions import Functions

Extrapolate: TypeAlias = Literal[False, "periodic"] | None


def extrapolation(value: object) -> Extrapolate:
    if value is None:
        return None
    if isinstance(value, str):
        _arguments.choice("extrapolate", value, "periodic")
        return "periodic"
    if _arguments.flag("extrapolate", value):
        raise bad_value("extrapolate", "a spline is not continued past its domain; False gives "
                                       "NaN there, and 'periodic' repeats it")
    return False


class Samples:
    """Points as an evaluator, whose domain has those `ends`, needs them.

    For a continuous derivative in an open space, an array of doubles is not even read.
    """

    def __init__(self, functions: Functions, ends: tuple[float, float], points: Points, nu: int,
                 side: str, rule: Extrapolate) -> None:
        self.nu, self.side = nu, side
        self._functions, self._key, self._ends = functions, points.key, ends
        self._rule = "periodic" if rule is None and functions.closed else rule
        x = self._wrapped(points.doubles) if self._rule == "periodic" else points.doubles
        #: These may be NaN, or lie outside the domain.
        self.doubles = x if functions.is_continuous(nu) else self._on_their_side(x)
        #: The points that need a certified evaluation, by their index. All are in the domain.
        self.exact = functions.singular_points(x, nu)
        for index, text in points.exact.items():
            if functions.contains(text) and (rule is not False or not self._outside(x[index])):
                self.exact[index] = text
            elif rule == "periodic":
                raise bad_value(self._key, "only doubles wrap around an open space")

    def refuse_outside(self) -> None:
        """Raises InputError for a point outside the domain, unless the rule gives it NaN."""
        outside = self._outside(self.doubles)
        if self._rule is None and outside.any():
            raise bad_value(self._key, f"the point {float(self.doubles[outside][0])} is outside "
                                       f"the domain [{self._ends[0]}, {self._ends[1]}]")

    def inside(self) -> tuple[Doubles, NDArray[np.bool_]]:
        """The points, with the first knot in place of those that have no value, and their mask."""
        self.refuse_outside()
        missing = self._outside(self.doubles) | np.isnan(self.doubles)
        missing[list(self.exact)] = False
        usable = (self.doubles >= self._ends[0]) & (self.doubles <= self._ends[1])
        return np.where(usable, self.doubles, self._ends[0]), missing

    def text(self, index: int) -> str:
        """The exact point, for one that has a value."""
        return self.exact.get(index) or self._functions.text_of(self.doubles[index])

    def _outside(self, x: Doubles) -> NDArray[np.bool_]:
        return (x < self._ends[0]) | (x > self._ends[1])

    def _on_their_side(self, x: Doubles) -> Doubles:
        if self._functions.closed and self.side != "automatic":
            wrong, asked = self._ends if self.side == "left" else self._ends[::-1]
            x = np.where(x == wrong, asked, x)
        return self._functions.beside_knots(x, self.side)

    def _wrapped(self, x: Doubles) -> Doubles:
        lower, upper = self._ends
        outside = self._outside(x)
        if outside.any():
            x = x.copy()
            with np.errstate(all="ignore"):
                x[outside] = np.minimum(lower + np.mod(x[outside] - lower, upper - lower), upper)
        return x
