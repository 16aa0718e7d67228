"""Fitting and interpolation."""

import inspect
from collections.abc import Iterable, Mapping
from typing import Any, Literal, overload

import numpy as np

from . import _arguments, _core
from ._arrays import (Doubles, exact_numbers, exact_rows, exact_vector, inexact_doubles, moved_axis,
                      real_array, vector)
from ._described import parameter_texts
from ._errors import bad_type, bad_value
from ._exact import Enclosure, Number, Numbers, effort_of
from ._floats import default_floats
from ._functions import warn_of_verdict
from ._space import Section, Space, section_text, snapshot
from ._spline import Spline
from ._surface import Surface
from ._verdict import check_result

# As many as a double shows. The library is much faster with these than with its own 40.
DIGITS = 17

_RULES = ("chord", "centripetal", "uniform")


class Data:
    """Rows to fit. `x` has their places, or names the rule by which bare points get them."""

    @default_floats
    def __init__(self, x: Numbers, y: Numbers, weights: Numbers = None,
                 derivatives: Iterable[int] | None = None, axis: int = 0) -> None:
        self.rule = _arguments.choice("x", x, *_RULES) if isinstance(x, str) else None
        places = vector("x", x if self.rule is None else ())
        values, self.axis = moved_axis("y", real_array("y", y), axis)
        self.shape = values.shape[1:]
        if self.rule is None and len(places) != len(values):
            raise bad_value("y", f"expected {len(places)} rows, one for each x, not {len(values)}")
        self.handle = _core.Data(exact_numbers("x", places), *exact_rows("y", values),
                                 exact_vector("weights", weights), _orders(derivatives))
        self.sites = inexact_doubles(places)

    def on(self, space: Space, digits: int = DIGITS) -> _core.Data:
        """With an x for each row."""
        if self.rule is None:
            return self.handle
        return self.handle.parametrized(self.rule, space._handle, digits)


def interpolate(x: Numbers, y: Numbers, degree: int | None = None, *,
                sections: Section | None = None,
                ends: Literal["not-a-knot", "natural", "closed"] = "not-a-knot",
                parameters: Mapping[str, Number] | None = None, quasi: bool = False,
                derivatives: Iterable[int] | None = None, axis: int = 0,
                digits: int = DIGITS, effort: float = 1) -> Spline:
    """The spline through the data, on knots that it chooses. By default a cubic.

    x: the places, in any order. Or "chord", "centripetal" or "uniform", which spaces the points
        from 0 to 1.
    y: a number, point or array for each x, along `axis`.
    degree, sections: polynomials, or the generators of every interval, with their `parameters`.
    ends: "closed" makes it periodic, and then the last row repeats the first.
    derivatives: for each row, the order of the derivative that it prescribes.
    digits: the proved digits of the coefficients. Each datum keeps as many, however small.
    effort: the limits on work, as a multiple of the usual ones.

    It warns if the spacing of the data makes the space unsuitable.
    """
    if degree is not None and sections is not None:
        raise bad_value("degree", "give either sections or a degree, not both")
    generators = "" if sections is None else section_text("sections", sections)
    if sections is not None and not generators:
        raise bad_value("sections", 'it needs generators, such as "1, t, cos(t), sin(t)"')
    data, doubts = Data(x, y, None, derivatives, axis), []

    def warn(fields: dict[str, Any]) -> None:
        doubts.append(fields)
        warn_of_verdict(check_result(fields), "the space")

    handle, error = _core.interpolate(data.handle, {
        "sections": generators,
        "degree": 3 if degree is None else _arguments.count("degree", degree),
        "ends": _arguments.choice("ends", ends, "not-a-knot", "natural", "closed"),
        "parameters": parameter_texts(parameters), "quasi": _arguments.flag("quasi", quasi),
        "rule": data.rule, "digits": _arguments.integer("digits", digits),
        "effort": effort_of(effort)}, warn)
    space = Space._of(handle)
    space._functions.is_proved = not doubts
    return _fitted(space, error, data.shape, data.axis, data.sites)


def fit_data(space: Space, x: Numbers, y: Numbers, *, weights: Numbers = None,
             derivatives: Iterable[int] | None = None, axis: int = 0,
             digits: int = DIGITS, effort: float = 1) -> Spline:
    """Least squares, which interpolates if there is one row for each basis function.

    The arguments are those of `interpolate`; a rule in place of `x` spaces the points over the
    domain. Each weight multiplies the square of its row's error, so it is the square of SciPy's w.
    """
    space, data = snapshot(space), Data(x, y, weights, derivatives, axis)
    digits, effort = _arguments.integer("digits", digits), effort_of(effort)
    space._functions.warn_unless_suitable(effort=effort)
    handle, error = _core.fit_data(space._handle, data.on(space, digits), digits, effort)
    return _fitted(Space._of(handle, space._functions), error, data.shape, data.axis, data.sites)


@overload
def fit_function(space: Space, functions: Section, *, digits: int = ...,
                 effort: float = ...) -> Spline: ...


@overload
def fit_function(space: Surface, functions: Section, *, digits: int = ...,
                 effort: float = ...) -> Surface: ...


def fit_function(space: Space | Surface, functions: Section, *,
                 digits: int = DIGITS, effort: float = 1) -> Spline | Surface:
    """The L2 projection of a formula in x onto a space, or of one in u and v onto a surface.

    functions: a string or a SymPy expression for each coordinate, in a list or separated by commas.
        They may name parameters.

    `max_error` of the result holds on the whole domain.
    """
    if inspect.isroutine(functions) or isinstance(functions, np.ufunc):
        raise bad_type("functions", 'a formula such as "sin(x)", which a proof can read', functions)
    text, digits = section_text("functions", functions), _arguments.integer("digits", digits)
    effort = effort_of(effort)
    if isinstance(space, Surface):
        space._warn_unless_suitable(effort)
        net, error = _core.fit_surface(space._handle, text, digits, effort)
        surface = Surface._of(net)
        surface.max_error = Enclosure(*error).upper
        return surface
    space = snapshot(space)
    space._functions.warn_unless_suitable(effort=effort)
    handle, error = _core.fit_function(space._handle, text, digits, effort)
    columns = handle.coordinate_count()
    shape = (columns,) if columns > 1 or _arguments.is_sequence(functions) else ()
    return _fitted(Space._of(handle, space._functions), error, shape)


def fit_curve(space: Space, spline: Spline, *, digits: int = DIGITS, effort: float = 1) -> Spline:
    """The L2 projection of a spline, whose domain must hold that of the space."""
    space, spline = snapshot(space), _arguments.instance("spline", spline, Spline)
    effort = effort_of(effort)
    space._functions.warn_unless_suitable(effort=effort)
    handle, error = _core.fit_curve(space._handle, spline._curve,
                                    _arguments.integer("digits", digits), effort)
    return _fitted(Space._of(handle, space._functions), error, spline._shape, spline._axis)


def _fitted(space: Space, error: tuple[str, str, float], shape: tuple[int, ...],
            axis: int = 0, sites: Doubles | None = None) -> Spline:
    spline = Spline._of(space, shape, axis)
    spline.max_error, spline._sites = Enclosure(*error).upper, sites
    return spline


def _orders(derivatives: object) -> list[int]:
    """A column of a table has them as floats or Fractions."""
    orders = vector("derivatives", () if derivatives is None else derivatives)
    if orders.dtype == np.float64:
        with np.errstate(invalid="ignore"):
            whole = orders.astype(np.int32)
        if (whole == orders).all():
            return list(whole.tolist())
    elif all(getattr(order, "denominator", 0) == 1 and not isinstance(order, bool)
             for order in orders):
        return [_arguments.count("derivatives", int(order)) for order in orders]
    raise bad_value("derivatives", "the orders must be whole numbers")
