"""Pictures of spaces and splines."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from . import _arguments, _core
from ._arrays import exact_numbers, vector
from ._basis import FAMILIES, Family
from ._errors import bad_type, bad_value
from ._exact import Number, Numbers, nearest_float, shown
from ._figure import WIDTH, Figure, Page, figure_keys
from ._fit import Data
from ._space import Space, snapshot
from ._spline import Spline
from ._text import optional_text


def plot(subject: Space | Spline, what: Family | Literal["curve"] | None = None, *, nu: int = 0,
         level: int | Iterable[int] | Literal["all"] = 0,
         overlay: Mapping[str, Numbers] | None = None, separate: bool = False,
         data: tuple[Numbers, Numbers] | None = None,
         start: Number | None = None, stop: Number | None = None,
         y_range: tuple[Number, Number] | None = None, title: str = "", width: int = WIDTH,
         panel_height: int = 0) -> Figure:
    """Draws a family of functions or the curve: by default a Space's basis, or a Spline's curve.

    nu: the order of the derivative.
    level: each level gets a panel.
    overlay: one parameter with its values, which are drawn over each other unless `separate`.
    data: x and y as in `fit_data`. They are drawn over the curve, with their residuals.
    start, stop: the part of the domain to draw.
    y_range: the ends of the vertical axis, for functions.
    """
    space = _space_of(subject)
    default = "curve" if isinstance(subject, Spline) or data is not None else "basis"
    chosen = _arguments.choice("what", default if what is None else what, *FAMILIES, "curve")
    if data is not None and chosen != "curve":
        raise bad_value("data", f"they are drawn over a curve, not over '{chosen}'")
    parameter, values = _overlay(overlay)
    y_min, y_max = (None, None) if y_range is None else (
        nearest_float("y_range", end) for end in _arguments.pair("y_range", y_range))
    figure = Figure(_core.plot_space(space._handle, chosen, {
        **figure_keys(title, width, panel_height),
        "levels": _levels(level, space), "derivative": _arguments.count("nu", nu),
        "parameter": parameter, "values": exact_numbers("overlay", values),
        "separate": _arguments.flag("separate", separate),
        "from": optional_text("start", start), "to": optional_text("stop", stop),
        "data": None if data is None else Data(*_arguments.pair("data", data)).on(space),
        "y_min": y_min, "y_max": y_max}))
    if len(values) == 0:
        space._functions.warn_unless_suitable()
    for value in values:
        space.set(parameter, value)
        space._functions.warn_unless_suitable(f"the space with {parameter} = {shown(value)}")
    return figure


def explore(subject: Space | Spline, parameter: str, *, lower: Number | None = None,
            upper: Number | None = None, steps: int = 0, title: str = "") -> Page:
    """A page with a slider for a parameter, and control points that can be dragged.

    lower, upper: the ends of the slider. By default it reaches past the thresholds.
    steps: about how many values it has; 0 suits the size of the space.
    """
    return Page(_core.explore_page(
        _space_of(subject)._handle, _arguments.text("parameter", parameter),
        _arguments.text("title", title), optional_text("lower", lower),
        optional_text("upper", upper), _arguments.integer("steps", steps)))


def _space_of(subject: object) -> Space:
    if isinstance(subject, Spline):
        return subject.space
    if not isinstance(subject, Space):
        raise bad_type("subject", "a Space or a Spline (a Surface has its own plot())", subject)
    return snapshot(subject)


def _levels(level: object, space: Space) -> list[int]:
    if isinstance(level, str) and level == "all":
        # The last level has only the constant.
        return list(range(max(space.section_dimension - 1, 1)))
    return _arguments.integers("level", level)


def _overlay(overlay: object) -> tuple[str, Any]:
    entries = list(_arguments.mapping("overlay", overlay).items()) or [("", ())]
    if len(entries) > 1:
        raise bad_value("overlay", "it takes one parameter")
    return _arguments.text("overlay", entries[0][0]), vector("overlay", entries[0][1])
