"""Verdicts that hold for whole sets of parameters."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, NoReturn

from . import _arguments, _core
from ._arrays import exact_vector
from ._errors import bad_value
from ._exact import Enclosure, Exact, Number, effort_of, exact
from ._figure import WIDTH, Figure, figure_keys
from ._lazy import lazy
from ._region import region_axis, subject_handle
from ._space import Space
from ._surface import Surface
from ._text import number_text
from ._verdict import MAX_BITS, Reason, Verdict, check_result, refuse_truth_value

_Value = Fraction | Exact


@dataclass(frozen=True, repr=False)
class BoxCheck:
    """The verdict on a box of parameters. Like a verdict, it has no truth value."""

    #: "suitable" holds at every point, and "not_suitable" at the counterexample.
    verdict: Verdict
    counterexample: dict[str, _Value] | None
    #: If undecided: a part of the box, outside which all is proved suitable.
    remaining: dict[str, tuple[_Value, _Value]] | None
    #: None exactly when the box is suitable.
    reason: Reason | None
    #: How many boxes were tried.
    boxes: int

    def __bool__(self) -> NoReturn:
        refuse_truth_value()

    def __str__(self) -> str:
        if self.counterexample:
            return f"{self.verdict} at " + ", ".join(
                f"{name} = {value}" for name, value in self.counterexample.items())
        if self.remaining:
            return f"{self.verdict} for " + ", ".join(
                f"{name} in [{lower}, {upper}]" for name, (lower, upper) in self.remaining.items())
        return str(self.verdict)

    def __repr__(self) -> str:
        return f"<BoxCheck {self}>"


def check_over(space: Space | Surface, box: Mapping[str, tuple[Number, Number] | Enclosure], *,
               max_bits: int = MAX_BITS, effort: float = 1) -> BoxCheck:
    """Decides whether a space or a surface is suitable all over a closed box of parameters.

    box: for each name, its lowest and highest value, or an Enclosure.
    effort: the limits on work, as a multiple of the usual ones. More may decide more.
    """
    ranges = [_range(name, values) for name, values in _arguments.mapping("box", box).items()]
    fields, point, remaining, boxes = _core.check_over(
        subject_handle(space), ranges, _arguments.integer("max_bits", max_bits), effort_of(effort))
    result = check_result(fields)
    left = {name: (exact(lower), exact(upper)) for name, lower, upper in remaining}
    return BoxCheck(result.verdict, {name: exact(value) for name, value in point} or None,
                    left or None, result.reason, boxes)


def _range(name: object, values: object) -> tuple[str, str, str, bool]:
    parameter = _arguments.text("box", name)
    key = f"box[{parameter!r}]"
    if isinstance(values, Enclosure):
        if not values.bounded:
            raise bad_value(key, "the enclosure is not bounded")
        return parameter, number_text(key, values.lower), number_text(key, values.upper), True
    ends = _arguments.items(key, values)
    if len(ends) != 2:
        raise bad_value(key, "expected (lowest, highest) or an Enclosure")
    return parameter, number_text(key, ends[0]), number_text(key, ends[1]), False


class Tile(NamedTuple):
    """A closed box. Its verdict holds at every point, unless it is "undecided"."""

    x_lower: _Value
    x_upper: _Value
    y_lower: _Value
    y_upper: _Value
    verdict: Verdict


@dataclass(frozen=True, repr=False)
class Tiling:
    """Proved boxes that cover a rectangle of two parameters. It shows as a picture in Jupyter."""

    x_parameter: str
    y_parameter: str
    #: The lines along which tiles meet.
    x: tuple[_Value, ...]
    y: tuple[_Value, ...]
    _tiles: tuple[tuple[int, int, int, int, int], ...]

    @lazy
    def tiles(self) -> tuple[Tile, ...]:
        """They overlap only in their edges."""
        return tuple(Tile(self.x[left], self.x[right], self.y[low], self.y[high],
                          Verdict(_core.point_verdicts[code]))
                     for left, right, low, high, code in self._tiles)

    @property
    def shares(self) -> dict[str, float]:
        """The part of the area that has each verdict, from 0 to 1."""
        cells = dict.fromkeys(_core.point_verdicts, 0)
        for left, right, low, high, code in self._tiles:
            cells[_core.point_verdicts[code]] += (right - left) * (high - low)
        return {name: count / sum(cells.values()) for name, count in cells.items()}

    def plot(self, *, title: str = "", width: int = WIDTH, panel_height: int = 0) -> Figure:
        """Draws the proved areas."""
        return Figure(_core.plot_tiling(
            self.x_parameter, self.y_parameter, exact_vector("x", self.x),
            exact_vector("y", self.y), self._tiles, figure_keys(title, width, panel_height)))

    def _repr_svg_(self) -> str:
        return self.plot().text

    def __repr__(self) -> str:
        return (f"<Tiling of {self.x_parameter} and {self.y_parameter}: " + ", ".join(
            f"{100 * share:.4g}% {name}" for name, share in self.shares.items() if share) + ">")


def prove_region(space: Space | Surface, x: tuple[str, Number, Number],
                 y: tuple[str, Number, Number], *, grid: int = 101, threads: int = 0,
                 max_bits: int = MAX_BITS, effort: float = 1) -> Tiling:
    """Tiles a rectangle with proved boxes. Each axis is a parameter with its two ends.

    grid: an undecided tile is no larger than 1 / (grid - 1) of each side.
    threads: 0 for one on each core. The result does not depend on it.
    """
    across, up = region_axis("x", x), region_axis("y", y)
    x_lines, y_lines, tiles = _core.prove_region(
        subject_handle(space), across, up, _arguments.count("grid", grid),
        _arguments.count("threads", threads), _arguments.integer("max_bits", max_bits),
        effort_of(effort))
    return Tiling(across[0], up[0], tuple(map(exact, x_lines)), tuple(map(exact, y_lines)),
                  tuple(tiles))
