"""Ranges of a parameter, and critical lengths."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _arguments, _core
from ._described import parameter_texts
from ._errors import bad_type
from ._exact import Enclosure, Exact, Number, effort_of, enclosures, exact, fraction, shown
from ._space import Section, Space, section_text
from ._surface import Surface
from ._text import number_text, optional_text


@dataclass(frozen=True)
class RangeEnd:
    """One end of a stretch of suitable values. It lies from `lower` to `upper`.

    A "threshold" is proved suitable on its inner side and not suitable on its outer. Past an
    "unbounded" end every value is proved suitable. Past a "limit" nothing is claimed.
    """

    kind: str
    #: Both are None for an unbounded end.
    lower: Fraction | None
    upper: Fraction | None
    #: The end itself, where it is proved rational.
    exact: Fraction | None
    #: Why the stretch ends here.
    message: str
    #: A threshold that is not `exact`, such as "12*sqrt(3)", where a small effort finds it.
    closed_form: str | None = None

    def __str__(self) -> str:
        if self.exact is not None:
            return f"{self.kind} at {shown(self.exact)}"
        if self.lower is None:
            return self.kind
        return f"{self.kind} in [{shown(self.lower)}, {shown(self.upper)}]"

    def __repr__(self) -> str:
        return f"<RangeEnd {self}>"


@dataclass(frozen=True)
class Range:
    """A stretch of suitable values of a parameter."""

    min: RangeEnd
    max: RangeEnd
    #: "proved" if every value in between is proved suitable, or else "sampled".
    interior: str
    #: The part of the length between the ends that is only sampled, and those stretches.
    sampled_fraction: float
    sampled: tuple[Enclosure, ...]
    #: The suitable value that the search started from.
    start: Fraction | Exact

    def __repr__(self) -> str:
        return f"<Range min: {self.min}, max: {self.max}, interior: {self.interior}>"


@dataclass(frozen=True)
class AllRanges:
    """Every stretch of suitable values between two bounds.

    A value that is in none of these, nor in the bracket of an end, is proved invalid or not
    suitable.
    """

    #: From left to right.
    ranges: tuple[Range, ...]
    #: What could not be decided.
    unknown: tuple[Enclosure, ...]


@dataclass(frozen=True)
class CriticalLengths:
    """The suprema of the lengths of an interval on which a section has a property."""

    #: Suitable for design. None if no generator is constant.
    design: RangeEnd | None
    #: An extended Chebyshev space.
    ec: RangeEnd


def find_range(space: Space | Surface, parameter: str, *, digits: int = 20,
               lower: Number | None = None, upper: Number | None = None,
               effort: float = 1) -> Range | None:
    """The stretch of suitable values of a parameter, around its value in the space.

    If that value is not suitable, another is sought. None means that none was found, which proves
    nothing.

    digits: a bracket is at most 10^-digits * max(1, |end|) wide.
    lower, upper: bounds of the search.
    effort: the budget of work, as a multiple of the usual one.
    """
    return optional_range(_core.find_range(
        _handle(space), _arguments.text("parameter", parameter), optional_text("lower", lower),
        optional_text("upper", upper), _arguments.integer("digits", digits),
        effort_of(effort)))


def find_all_ranges(space: Space | Surface, parameter: str, *, lower: Number, upper: Number,
                    digits: int = 20, effort: float = 1) -> AllRanges:
    """Every stretch of suitable values of a parameter from `lower` to `upper`.

    The other arguments are those of `find_range`.
    """
    ranges, unknown = _core.find_all_ranges(
        _handle(space), _arguments.text("parameter", parameter), number_text("lower", lower),
        number_text("upper", upper), _arguments.integer("digits", digits), effort_of(effort))
    return AllRanges(tuple(map(_range, ranges)), tuple(enclosures(unknown)))


def critical_lengths(section: Section, *, start: Number = 0, digits: int = 20, effort: float = 1,
                     parameters: Mapping[str, Number] | None = None) -> CriticalLengths:
    """How long an interval that begins at `start` may be for a section.

    parameters: values for the names in the section. Unless it is one of them, h is the length.
    """
    fields = _core.critical_lengths(
        section_text("section", section), number_text("start", start),
        _arguments.integer("digits", digits), effort_of(effort), parameter_texts(parameters))
    design = fields["design"]
    return CriticalLengths(None if design is None else _range_end(design), _range_end(fields["ec"]))


def optional_range(fields: dict[str, Any] | None) -> Range | None:
    return None if fields is None else _range(fields)


def _handle(space: object) -> "_core.Space | _core.Surface":
    if not isinstance(space, (Space, Surface)):
        raise bad_type("space", "a Space or a Surface", space)
    return space._handle


def _range(fields: dict[str, Any]) -> Range:
    fields.update(min=_range_end(fields["min"]), max=_range_end(fields["max"]),
                  start=exact(fields["start"]), sampled=tuple(enclosures(fields["sampled"])))
    return Range(**fields)


def _range_end(fields: dict[str, Any]) -> RangeEnd:
    for name in ("lower", "upper", "exact"):
        fields[name] = fraction(fields[name]) if fields[name] else None
    return RangeEnd(**fields)
