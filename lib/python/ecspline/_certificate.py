"""Certificates, which the program ecspline-verify checks."""

import os
from collections.abc import Iterable

from . import _arguments, _core
from ._errors import bad_type
from ._exact import effort_of
from ._files import write_text
from ._space import Space, handle_of
from ._surface import Surface
from ._text import number_text
from ._threshold import Range, RangeEnd


def certify(space: Space | Surface, path: str | os.PathLike[str] | None = None, *,
            effort: float = 1) -> str:
    """The text of a certificate of the verdict of check(). With a path, it is also written there.

    Where none can be made, this raises UndecidedError with the cause, and writes no file.
    """
    if isinstance(space, Space):
        return _saved(_core.certify(space._handle, effort_of(effort)), path)
    if not isinstance(space, Surface):
        raise bad_type("space", "a Space or a Surface", space)
    return _saved(_core.certify_surface(space._handle, effort_of(effort)), path)


def certify_ranges(space: Space, parameter: str, ranges: Range | Iterable[Range],
                   path: str | os.PathLike[str] | None = None, *, digits: int = 20,
                   effort: float = 1) -> str:
    """As certify(), for the verdicts on both sides of each threshold of one range or several.

    digits: how close to an exact threshold the suitable value is taken.
    """
    found = list(ranges) if isinstance(ranges, Iterable) else [ranges]
    if not all(isinstance(one, Range) for one in found):
        raise bad_type("ranges", "a Range or a list of them", ranges)
    ends = [(_bracket(one.min), _bracket(one.max), number_text("start", one.start))
            for one in found]
    return _saved(_core.certify_ranges(
        handle_of(space), _arguments.text("parameter", parameter), ends,
        _arguments.integer("digits", digits), effort_of(effort)), path)


def _bracket(end: RangeEnd) -> tuple[str, str, str | None] | None:
    if end.kind != "threshold":
        return None
    return (number_text("lower", end.lower), number_text("upper", end.upper),
            None if end.exact is None else number_text("exact", end.exact))


def _saved(text: str, path: object) -> str:
    if path is not None:
        write_text(path, text, "json")
    return text
