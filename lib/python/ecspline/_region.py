"""Maps of the verdict over two parameters."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arrays import exact_vector, read_only
from ._errors import bad_type, bad_value
from ._exact import Exact, Number, effort_of, exact
from ._figure import WIDTH, Figure, figure_keys
from ._lazy import lazy
from ._space import Space, handle_of
from ._surface import Surface
from ._text import number_text
from ._verdict import MAX_BITS, Verdict


@dataclass(frozen=True, repr=False)
class Region:
    """Verdicts on a grid of two parameters. It shows as a picture in Jupyter."""

    x_parameter: str
    y_parameter: str
    #: The exact values that were checked.
    x: tuple[Fraction | Exact, ...]
    y: tuple[Fraction | Exact, ...]
    _codes: bytes

    @lazy
    def verdicts(self) -> NDArray[np.object_]:
        """The Verdict at (x[column], y[row]) is verdicts[row, column]."""
        kinds = np.empty(len(_core.point_verdicts), dtype=object)
        for code, name in enumerate(_core.point_verdicts):
            kinds[code] = Verdict(name)
        return read_only(kinds[np.frombuffer(self._codes, np.uint8)].reshape(len(self.y), -1))

    def plot(self, *, title: str = "", width: int = WIDTH, panel_height: int = 0) -> Figure:
        """Draws the map."""
        return Figure(_core.plot_region(
            self.x_parameter, self.y_parameter, exact_vector("x", self.x),
            exact_vector("y", self.y), self._codes, figure_keys(title, width, panel_height)))

    def _repr_svg_(self) -> str:
        return self.plot().text

    def __repr__(self) -> str:
        counts = ((self._codes.count(code), name) for code, name in enumerate(_core.point_verdicts))
        return (f"<Region of {self.x_parameter} and {self.y_parameter}: "
                + ", ".join(f"{count} {name}" for count, name in counts if count) + ">")


def map_region(space: Space | Surface, x: tuple[str, Number, Number],
               y: tuple[str, Number, Number], *, grid: int = 101, threads: int = 0,
               max_bits: int = MAX_BITS, effort: float = 1) -> Region:
    """Checks a space on a grid. Each axis is a parameter with its lowest and highest value.

    grid: the points on each axis, both ends included.
    threads: 0 for one on each core.
    """
    across, up = region_axis("x", x), region_axis("y", y)
    options = (_arguments.count("grid", grid), _arguments.count("threads", threads),
               _arguments.integer("max_bits", max_bits), effort_of(effort))
    x_values, y_values, codes = (
        _core.map_surface_region(space._handle, across, up, *options) if isinstance(space, Surface)
        else _core.map_region(handle_of(space), *(across + up + options)))
    return Region(across[0], up[0], tuple(map(exact, x_values)), tuple(map(exact, y_values)),
                  bytes(codes))


def subject_handle(space: object) -> _core.Space | _core.Surface:
    if not isinstance(space, (Space, Surface)):
        raise bad_type("space", "a Space or a Surface", space)
    return space._handle


def region_axis(key: str, axis: object) -> tuple[str, str, str]:
    parts = _arguments.items(key, axis)
    if len(parts) != 3:
        raise bad_value(key, "expected (parameter, lowest, highest)")
    return _arguments.text(key, parts[0]), number_text(key, parts[1]), number_text(key, parts[2])
