"""Splines: fast in doubles, and certified."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core, _scipy
from ._arrays import Doubles, Points, contiguous, exact_rows, moved_axis, read_only, real_array
from ._errors import bad_value
from ._exact import DIGITS_FOR_DOUBLES, Enclosure, Number, Numbers, effort_of, enclosures, midpoints
from ._floats import default_floats
from ._lazy import lazy
from ._places import Places
from ._sampling import Extrapolate, Samples, extrapolation
from ._space import Space, snapshot
from ._text import number_text

if TYPE_CHECKING:
    from scipy.interpolate import BSpline


class Spline:
    """The sum of coefficients times the basis functions of a space. Call it as SciPy's BSpline.

    c: one number, point or array for each basis function. By default the control points of the
        space, which are numbers if they have one coordinate.
    extrapolate: for points outside the domain. None raises InputError, but wraps around in a closed
        space; False gives NaN; "periodic" wraps around.
    axis: the axis of `c` that runs over the basis functions.

    It warns if the space is not proved suitable for design.
    """

    #: Of a fit: a proved upper bound of the error in any coordinate. Otherwise None.
    max_error: Fraction | float | None = None
    #: Of a fit: the floats that it was given as x.
    _sites: Doubles | None = None

    @default_floats
    def __init__(self, space: Space, c: Numbers = None, *, extrapolate: Extrapolate = None,
                 axis: int = 0) -> None:
        # Its control points are those of the spline only if there is no `_given`.
        self._space = snapshot(space)
        self._extrapolate = extrapolation(extrapolate)
        self._given: NDArray[Any] | None = None
        if c is None:
            columns = self._space._handle.coordinate_count()
            if columns == 0:
                raise bad_value("c", "give coefficients, since the space has no control points")
            self._shape: tuple[int, ...] = () if columns == 1 else (columns,)
            self._axis = moved_axis("c", np.empty((0, *self._shape)), axis)[1]
        else:
            given, self._axis = moved_axis("c", real_array("c", c), axis)
            self._take_coefficients(given)
        self._space._functions.warn_unless_suitable()

    def _take_coefficients(self, given: NDArray[Any]) -> None:
        if len(given) != self._space.dimension or given.size == 0:
            raise bad_value("c", f"expected {self._space.dimension} numbers or points, one for "
                                 f"each basis function, not the shape {given.shape}")
        self._shape = given.shape[1:]
        self._given = given.copy()
        if given.dtype != np.float64 or not np.isfinite(given).all():
            # The library names a bad number, and puts in the values of the parameters.
            self._space, self._given = self._with_points, None

    @staticmethod
    def _of(space: Space, shape: tuple[int, ...], axis: int = 0,
            extrapolate: Extrapolate = None) -> Spline:
        """With the control points of the space, each in that shape. It does not warn."""
        spline = Spline.__new__(Spline)
        spline.__dict__.update(_space=space, _given=None, _shape=shape, _axis=axis,
                               _extrapolate=extrapolate)
        return spline

    @staticmethod
    @default_floats
    def from_scipy(spline: BSpline) -> Spline:
        """The same function as a scipy.interpolate.BSpline, on its base interval."""
        space, c, extrapolate, axis = _scipy.parts_of(spline)
        return Spline(space, np.moveaxis(c, 0, axis), extrapolate=extrapolate, axis=axis)

    @default_floats
    def to_scipy(self) -> BSpline:
        """The scipy.interpolate.BSpline of a polynomial spline of one degree."""
        return _scipy.bspline(self._space, self._rows, self._extrapolate, self._axis)

    @property
    def space(self) -> Space:
        """The space, with the exact coefficients as its control points."""
        return snapshot(self._with_points)

    @property
    def c(self) -> Doubles:
        """The coefficients, rounded to doubles. As in SciPy, axis 0 runs over the functions."""
        return self._rows.view()

    @default_floats
    def __call__(self, x: Numbers, nu: int = 0, extrapolate: Extrapolate = None, *,
                 side: _arguments.Side = None, effort: float = 1) -> Doubles:
        """Derivative `nu` at each point, in doubles. The shape is that of `x`, then of a point.

        NaN gives NaN. `side` is "left" or "right" of a knot; None is right, but left at the last.
        The first call, and the first with a higher `nu`, prepares the space.

        A float that is nearest to a knot, or that a fit was given as an x, stands for that place.
        """
        points, rule = Points("x", x), extrapolation(extrapolate)
        nu, chosen = _arguments.count("nu", nu), _arguments.side(side)
        evaluator = self._space._functions.evaluator(nu, effort_of(effort))
        values = self._sampled(evaluator, Samples(
            self._space._functions, evaluator, points, nu, chosen,
            self._extrapolate if rule is None else rule,
            self._places if side is None else self._sided_places))
        values = values.reshape(points.shape + self._shape)
        if self._axis == 0:
            return values
        moved = range(len(points.shape), len(points.shape) + self._axis)
        return np.moveaxis(values, moved, range(self._axis))

    def at(self, x: Number, nu: int = 0, *, level: int = 0, side: _arguments.Side = None,
           digits: int = 15) -> list[Enclosure]:
        """The certified coordinates at one exact point.

        With `level` j, it is derivative `nu` of the generalized derivative L_j.
        """
        return enclosures(self._curve.at(
            number_text("x", x), _arguments.count("nu", nu), _arguments.count("level", level),
            _arguments.side(side), _arguments.integer("digits", digits)))

    def curvature(self, x: Number, *, side: _arguments.Side = None, digits: int = 15) -> Enclosure:
        """The certified curvature. It is not negative, and not `bounded` where the speed is 0."""
        return Enclosure(*self._curve.curvature(number_text("x", x), _arguments.side(side),
                                                _arguments.integer("digits", digits)))

    def length(self, start: Number | None = None, stop: Number | None = None, *,
               digits: int = 15, effort: float = 1) -> Enclosure:
        """The certified arc length, by default of the whole curve."""
        first, last = self._space.domain
        return Enclosure(*self._curve.length(
            number_text("start", first if start is None else start),
            number_text("stop", last if stop is None else stop),
            _arguments.integer("digits", digits), effort_of(effort)))

    @default_floats
    def integrate(self, a: Number, b: Number, *, effort: float = 1) -> Doubles:
        """The integral from `a` to `b`, which lie in the domain, in doubles."""
        integrals = self._space._functions.basis.integrals(number_text("a", a), number_text("b", b),
                                                           DIGITS_FOR_DOUBLES, effort_of(effort))
        return np.tensordot(midpoints(integrals), self._rows, 1)

    def insert_knots(self, places: Numbers, *, digits: int = 40) -> Spline:
        """The same function, in the space with one more knot at each place."""
        refined = Spline._of(self._with_points.insert_knots(places, digits=digits), self._shape,
                             self._axis, self._extrapolate)
        refined._sites = self._sites
        return refined

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_given": self._given, "max_error": self.max_error, "_sites": self._sites}
        return Spline._of, (self._space, self._shape, self._axis, self._extrapolate), state

    def __repr__(self) -> str:
        values = f"values of shape {self._shape}" if self._shape else "scalar values"
        return f"<Spline with {values} in a space {self._space._summary()}>"

    @lazy
    def _with_points(self) -> Space:
        if self._given is None:
            return self._space
        return Space._of(self._space._handle.with_points(*exact_rows("c", self._given)),
                         self._space._functions)

    @lazy
    @default_floats
    def _rows(self) -> Doubles:
        rows = self._given
        if rows is None:
            rows = np.frombuffer(self._space._handle.point_doubles()).reshape(-1, *self._shape)
            if not np.isfinite(rows).all():
                raise bad_value("c", "a coefficient is beyond the range of a double")
        return read_only(rows)

    @lazy
    def _places(self) -> Places:
        knots = self._space._functions.places
        return knots if self._sites is None else knots.with_sites(self._sites)

    @lazy
    def _sided_places(self) -> Places:
        """To ask for a side is to mean the knot."""
        knots = self._space._functions.places
        return knots if self._sites is None else knots.with_sites(self._sites, keep_knots=True)

    @lazy
    def _curve(self) -> _core.Curve:
        return _core.Curve(self._space._functions.basis, self._with_points._handle)

    def _sampled(self, evaluator: _core.Evaluator, x: Samples) -> Doubles:
        """A row for each point."""
        coefficients, columns = contiguous(self._rows), math.prod(self._shape)
        values = np.empty((len(x.doubles), columns))
        if evaluator.sample_spline(coefficients, columns, x.doubles, values, x.nu, x.side):
            x.refuse_outside()
        if len(x.at_places):
            values[x.at_places] = x.rows(x.at_places).times(coefficients.reshape(-1, columns))
        certified = {text: midpoints(self._curve.at(text, x.nu, 0, x.side, DIGITS_FOR_DOUBLES))
                     for text in set(x.exact.values())}
        for index, text in x.exact.items():
            values[index] = certified[text]
        return values
