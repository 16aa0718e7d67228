"""Between a polynomial spline and SciPy's BSpline."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Doubles, real_array
from ._errors import bad_type, bad_value
from ._exact import nearest_float
from ._sampling import Extrapolate
from ._space import Space
from ._text import binary_text

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

_POWER = re.compile(r"(?P<constant>-?[\d./]+)|[xt](\^(?P<exponent>\d\d?))?")


def parts_of(spline: object) -> tuple[Space, Doubles, Extrapolate, int]:
    """The space, the coefficients with their axis first, the rule for points outside, the axis."""
    from scipy.interpolate import BSpline
    if not isinstance(spline, BSpline):
        raise bad_type("spline", "a scipy.interpolate.BSpline", spline)
    t, k = np.asarray(spline.t), int(spline.k)
    # SciPy allows spare coefficients, and a knot that stands so often that a function is zero.
    count = len(t) - k - 1
    kept = np.flatnonzero(t[:count] < t[k + 1:])
    knots = np.concatenate([t[kept], t[count:]])
    # The very doubles, so that even the shortest interval keeps its length.
    space = Space(knot_vector=[binary_text("t", knot) for knot in knots], degree=k)
    rules: dict[object, Extrapolate] = {"periodic": "periodic", False: False}
    return space, real_array("c", spline.c)[kept], rules.get(spline.extrapolate), int(spline.axis)


def bspline(space: Space, rows: Doubles, rule: Extrapolate, axis: int) -> BSpline:
    from scipy.interpolate import BSpline
    details = space._handle.details()
    order = space.section_dimension
    _require_polynomial(space.sections, order, details)
    if details["unclamped_knots"]:
        t = _doubles(details["unclamped_knots"])
    elif space.closed:
        knots = _doubles(details["knots"])
        t = _periodic_knots(knots, details["multiplicities"], order)
        rows = rows[np.arange(len(t) - order) % len(rows)]
        rule = "periodic" if rule is None else rule
    else:
        t = np.repeat(_doubles(details["knots"]), details["multiplicities"])
    return BSpline(t, np.moveaxis(rows, 0, axis).copy(), order - 1,
                   extrapolate=True if rule is None else rule, axis=axis)


def _doubles(knots: list[str]) -> Doubles:
    doubles = np.array([nearest_float("knots", knot) for knot in knots])
    if not np.isfinite(doubles).all() or len(set(doubles)) != len(set(knots)):
        raise bad_value("knots", "doubles cannot hold them, or tell them apart")
    return doubles


def _periodic_knots(knots: Doubles, multiplicities: list[int], order: int) -> Doubles:
    """Function 0 is the first on interval 0, so `order` entries are at or before the seam."""
    period = np.repeat(knots[:-1], multiplicities[:-1])
    turns, index = np.divmod(np.arange(len(period) + 2 * order - 1) + multiplicities[0] - order,
                             len(period))
    shifted = period[index] + turns * (knots[-1] - knots[0])
    return np.where((turns == 1) & (index < multiplicities[0]), knots[-1], shifted)


def _exponent(generator: str) -> int:
    """-1 for anything but a plain power."""
    match = _POWER.fullmatch(generator)
    if match is None:
        return -1
    return 0 if match["constant"] else int(match["exponent"] or 1)


def _require_polynomial(sections: list[str], order: int, details: dict[str, Any]) -> None:
    for section in set(sections):
        if sorted(map(_exponent, section.split(", "))) != list(range(order)):
            raise bad_value("sections", "a BSpline needs the powers of x or t from 0 to "
                                        f"{order - 1} on every interval, not '{section}'")
    for matrix in (details["default_connection"], *details["connections"].values()):
        if any(entry != ("1" if i == j else "0")
               for i, row in enumerate(matrix) for j, entry in enumerate(row)):
            raise bad_value("connections", "a BSpline has no connection matrices")
