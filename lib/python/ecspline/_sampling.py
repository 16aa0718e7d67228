"""The rules for the points of a fast evaluation, which splines, surfaces and matrices share."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arrays import Doubles, Indices, Points
from ._errors import bad_value
from ._functions import Functions
from ._places import Places, Rows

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
    """Points as an evaluator needs them. `places` are by default the knots."""

    def __init__(self, functions: Functions, evaluator: _core.Evaluator, points: Points, nu: int,
                 side: str, rule: Extrapolate, places: Places | None = None) -> None:
        self.nu, self.side = nu, side
        self._functions, self._evaluator, self._key = functions, evaluator, points.key
        self._ends, self._places = evaluator.ends(), places or functions.places
        self._rule = "periodic" if rule is None and functions.closed else rule
        #: These may be NaN, or lie outside the domain.
        self.doubles = x = self._wrapped(points.doubles)
        # An x of a fit on a closed space may lie in another period.
        self._named = x if x is points.doubles else x.copy()
        if x is not points.doubles:
            given = self._places.find(points.doubles)[0]
            self._named[given] = points.doubles[given]
        #: The indices of the points that stand for an exact place, at which `rows` has the basis.
        self.at_places = self._places.find(self._named)[0]
        if rule is False:
            self.at_places = self.at_places[~self._outside(x[self.at_places])]
        #: The points that need a certified evaluation, by their index. All are in the domain.
        self.exact = functions.singular_points(x, nu)
        if own := {index: text for index, text in points.texts_unless_floats(self.at_places).items()
                   if functions.contains(text)}:
            self.exact.update(own)
            self.at_places = np.setdiff1d(self.at_places, list(own))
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
        return self._usable(self.doubles), missing

    def rows(self, indices: Indices | slice = slice(None)) -> Rows:
        """The basis at those doubles, or at the places that they stand for."""
        width = self._evaluator.size()
        found, places = self._places.find(self._named[indices])
        x = self._usable(self.doubles[indices])
        if len(found) == len(x):
            return self._places.rows(places, self.nu, self.side, width)
        rows = Rows.empty(len(x), width)
        self._evaluator.sample_basis(x, *rows, self.nu, self.side)
        if len(found):
            rows.put(found, self._places.rows(places, self.nu, self.side, width))
        return rows

    def text(self, index: int) -> str:
        """The exact point, for one that has a value."""
        return self.exact.get(index) or self._functions.text_of(self.doubles[index])

    def _outside(self, x: Doubles) -> NDArray[np.bool_]:
        return (x < self._ends[0]) | (x > self._ends[1])

    def _usable(self, x: Doubles) -> Doubles:
        return np.where((x >= self._ends[0]) & (x <= self._ends[1]), x, self._ends[0])

    def _wrapped(self, x: Doubles) -> Doubles:
        if self._rule == "periodic" and (outside := self._outside(x)).any():
            lower, upper = self._ends
            x = x.copy()
            with np.errstate(all="ignore"):
                x[outside] = np.minimum(lower + np.mod(x[outside] - lower, upper - lower), upper)
        return x
