"""The test at several precisions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from . import _arguments, _core
from ._errors import Error
from ._exact import Enclosure, effort_of, optional_enclosure
from ._figure import WIDTH, Figure, figure_keys
from ._space import Space, handle_of
from ._threshold import Range, optional_range
from ._verdict import MAX_BITS, CheckResult, Verdict, check_result


@dataclass(frozen=True)
class SweepThreshold:
    """What one precision makes of one certified threshold."""

    #: Where the plain test's verdict changes, and how far that is from the threshold.
    plain: Enclosure | None
    error: Enclosure | None
    #: The narrowest bracket whose ends intervals of this precision decide, and its width.
    bracket: Enclosure | None
    width: Enclosure | None


@dataclass(frozen=True)
class SweepRow:
    """What one precision buys."""

    bits: int
    #: The verdict of uncertified floating point, which proves nothing, and whether it is right.
    plain: Verdict
    agrees: bool | None
    #: The verdict of intervals of this precision alone.
    intervals: Verdict
    #: The least of the tested entries, and the most bits that any of them lost.
    smallest_entry: Enclosure | None
    bits_lost: int | None
    min: SweepThreshold | None
    max: SweepThreshold | None
    plain_seconds: float
    interval_seconds: float
    seconds: float


@dataclass(frozen=True)
class Sweep:
    """A row for each precision, beside the certified verdict and range."""

    certified: CheckResult
    range: Range | None
    rows: tuple[SweepRow, ...]
    _handle: _core.Sweep | None = field(default=None, repr=False, compare=False)

    def plot(self, *, title: str = "", width: int = WIDTH, panel_height: int = 0) -> Figure:
        """Draws error against precision."""
        if self._handle is None:
            raise Error("only the result of sweep() can be drawn, and not a copy from a pickle")
        return Figure(_core.plot_sweep(self._handle, figure_keys(title, width, panel_height)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Sweep, (self.certified, self.range, self.rows)


def sweep(space: Space, parameter: str | None = None, *,
          bits: Iterable[int] = (24, 53, 64, 113, 256, 512, 1024),
          max_bits: int = MAX_BITS, effort: float = 1) -> Sweep:
    """Repeats the test at each precision, which also locates the thresholds of `parameter`."""
    handle = _core.sweep(handle_of(space), _arguments.integers("bits", bits),
                         None if parameter is None else _arguments.text("parameter", parameter),
                         _arguments.integer("max_bits", max_bits), effort_of(effort))
    fields = handle.fields()
    return Sweep(check_result(fields["certified"]), optional_range(fields["range"]),
                 tuple(map(_row, fields["rows"])), handle)


def _threshold(fields: dict[str, Any] | None) -> SweepThreshold | None:
    if fields is None:
        return None
    return SweepThreshold(**{name: optional_enclosure(raw) for name, raw in fields.items()})


def _row(fields: dict[str, Any]) -> SweepRow:
    fields.update(plain=Verdict(fields["plain"]), intervals=Verdict(fields["intervals"]),
                  smallest_entry=optional_enclosure(fields["smallest_entry"]),
                  min=_threshold(fields["min"]), max=_threshold(fields["max"]))
    return SweepRow(**fields)
