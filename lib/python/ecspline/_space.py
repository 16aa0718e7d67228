"""Spaces."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arrays import exact_array, exact_rows, exact_vector, real_array
from ._described import Described, parameter_texts
from ._errors import InputError, bad_value
from ._exact import Exact, Number, Numbers, exact
from ._functions import Functions
from ._text import number_text

#: Generators separated by commas, or a list of them: strings, numbers or SymPy expressions.
Section: TypeAlias = str | Iterable[Any]

_POW = re.compile(r"pow(er)?\s*[(\[{]", re.IGNORECASE)


class Space(Described):
    """A piecewise Chebyshevian spline space, with values for its parameters.

    Each argument means what the key of that name does in a space file.

    knots: the knots, each once. Or `knot_vector`: with their repeats, as SciPy takes them.
    sections: one section for all intervals, or a list with one for each. Or `degree`.
    multiplicities, smoothness: one integer for all knots, or a list with one for each.
    closed: joins the last knot to the first.
    quasi: lets sections degenerate at the ends of their intervals.
    parameters: values by name.
    connections: matrices by the number of their knot, by "R1" and the like, or by "default".
    points: control points, one for each basis function.
    """

    _kind = _core.Space
    _handle: _core.Space
    _functions: Functions
    _outline: dict[str, Any]

    def __init__(self, knots: Numbers = None, sections: Section | None = None, *,
                 multiplicities: int | Iterable[int] | None = None,
                 smoothness: int | Iterable[int] | None = None,
                 knot_vector: Numbers = None, degree: int | Iterable[int] | None = None,
                 closed: bool = False, quasi: bool = False,
                 parameters: Mapping[str, Number] | None = None,
                 connections: Mapping[int | str, Numbers] | None = None,
                 points: Numbers = None) -> None:
        matrices = _connection_matrices(connections)
        default = matrices.pop("default", [])
        numbers, columns = _point_rows("points", () if points is None else points)
        self._take(_core.make_space({
            "knots": exact_vector("knots", knots),
            "knot_vector": exact_vector("knot_vector", knot_vector),
            "sections": _section_texts(sections),
            "degree": _arguments.integers("degree", degree),
            "multiplicities": _arguments.integers("multiplicities", multiplicities),
            "smoothness": _arguments.integers("smoothness", smoothness),
            "closed": _arguments.flag("closed", closed),
            "quasi": _arguments.flag("quasi", quasi),
            "parameters": parameter_texts(parameters),
            "connections": matrices, "default_connection": default,
            "points": numbers, "columns": columns}))

    def _take(self, handle: _core.Space, functions: Functions | None = None) -> None:
        self.__dict__.update(_handle=handle, _functions=functions or Functions(handle),
                             _outline=handle.outline())

    def restricted(self, start: Number, stop: Number) -> Space:
        """The open space that this is on [start, stop], without control points."""
        return Space._of(self._handle.restricted(number_text("start", start),
                                                 number_text("stop", stop)))

    def insert_knots(self, places: Numbers, *, digits: int = 40) -> Space:
        """The space with one more knot at each place, and the control points of the same curve.

        At an old knot, or a repeated place, the multiplicity rises.
        """
        refined = Space._of(self._handle.insert_knots(place_numbers(places),
                                                      _arguments.integer("digits", digits)))
        refined._functions.warn_unless_suitable("the refined space")
        return refined

    @property
    def dimension(self) -> int:
        """The number of basis functions."""
        return int(self._outline["dimension"])

    @property
    def section_dimension(self) -> int:
        """The number of generators in a section; the largest, if they differ."""
        return int(self._outline["section_dimension"])

    @property
    def interval_count(self) -> int:
        """The number of intervals in the domain."""
        return int(self._outline["interval_count"])

    @property
    def closed(self) -> bool:
        """Whether the last knot is joined to the first."""
        return bool(self._outline["closed"])

    @property
    def quasi(self) -> bool:
        """Whether sections may degenerate at the ends of their intervals."""
        return bool(self._outline["quasi"])

    @property
    def parameters(self) -> Mapping[str, Fraction | Exact]:
        """The values by name. `set` changes one."""
        texts = self._outline["parameters"]
        return MappingProxyType({name: exact(value) for name, value in texts.items()})

    @property
    def domain(self) -> tuple[Fraction | Exact, Fraction | Exact]:
        """The first knot and the last."""
        return exact(self._handle.knot(0)), exact(self._handle.knot(self.interval_count))

    @property
    def knots(self) -> list[Fraction | Exact]:
        """The knots of the domain, each once, with the values of the parameters put in."""
        return [exact(knot) for knot in self._handle.details()["knots"]]

    @property
    def multiplicities(self) -> list[int]:
        """One for each of `knots`, the ends included."""
        return list(self._handle.details()["multiplicities"])

    @property
    def smoothness(self) -> list[int]:
        """The highest derivative that is tied at each of `knots`. Jumps and open ends have -1."""
        return list(self._handle.details()["smoothness"])

    @property
    def sections(self) -> list[str]:
        """The generators: one entry if all intervals have the same, or else one for each."""
        return self._handle.sections()

    @property
    def points(self) -> NDArray[np.object_] | None:
        """The exact control points, a row for each. None without a curve."""
        rows = self._handle.points()
        return exact_array(rows) if rows else None

    def __copy__(self) -> Space:
        return Space._of(self._handle, self._functions)

    def __reduce__(self) -> tuple[Any, ...]:
        return Space.from_text, (self.to_text(),)

    def __repr__(self) -> str:
        return f"<Space {self._summary()}>"

    def _summary(self) -> str:
        count = self.interval_count
        try:
            ends = f" on [{self._handle.knot(0)}, {self._handle.knot(count)}]"
        except InputError:
            ends = ""
        sections = self._handle.sections()
        parts = [f"of dimension {self.dimension}{ends}",
                 f"{count} interval{'s' * (count > 1)}",
                 f"sections {{{sections[0]}}}" + " and others" * (len(sections) > 1)]
        parts += ["closed"] * self.closed + ["quasi"] * self.quasi
        parts += [f"{name} = {value}" for name, value in self._outline["parameters"].items()]
        return ", ".join(parts)


def handle_of(space: object) -> _core.Space:
    return _arguments.instance("space", space, Space)._handle


def snapshot(space: object, key: str = "space") -> Space:
    """A copy that a later `set` does not reach."""
    return _arguments.instance(key, space, Space).__copy__()


def place_numbers(places: object) -> _core.Numbers:
    """One number, or a list of them."""
    return exact_vector("places", np.atleast_1d(real_array("places", places)))


def section_text(key: str, section: object) -> str:
    if not _arguments.is_sequence(section):
        return number_text(key, section)
    return ", ".join(number_text(key, item) for item in _arguments.items(key, section))


def _point_rows(key: str, points: object) -> tuple[_core.Numbers, int]:
    array = real_array(key, points)
    if array.ndim > 2:
        raise bad_value(key, f"expected a list of points, not the shape {array.shape}")
    return exact_rows(key, array)


def _is_constant(text: str) -> bool:
    try:
        _core.enclose(text, 1)
    except InputError:
        return False
    return True


def _section_texts(sections: object) -> list[str]:
    """As in a file, a list of single generators is one section, unless all are constants."""
    if sections is None:
        return []
    if not _arguments.is_sequence(sections):
        return [section_text("sections", sections)]
    items = _arguments.items("sections", sections)
    texts = [section_text("sections", item) for item in items]
    if (any(map(_arguments.is_sequence, items)) or all(map(_is_constant, texts))
            or any(text.count(",") > len(_POW.findall(text)) for text in texts)):
        return texts
    return [", ".join(texts)]


def _connection_matrices(connections: object) -> dict[int | str, list[_core.Numbers]]:
    matrices: dict[int | str, list[_core.Numbers]] = {}
    for name, rows in _arguments.mapping("connections", connections).items():
        if not isinstance(name, str):
            knot: int | str = _arguments.count("connections", name)
        elif re.fullmatch("R[0-9]{1,9}", name):
            knot = int(name[1:])
        elif name == "default":
            knot = name
        else:
            raise bad_value("connections", f"unknown key {name!r}: expected 1, 'R1' or 'default'")
        key = "connections." + (knot if isinstance(knot, str) else f"R{knot}")
        if knot in matrices:
            raise bad_value(key, "it is given twice")
        matrices[knot] = [exact_vector(f"{key}[{index}]", _arguments.items(key, row))
                          for index, row in enumerate(_arguments.items(key, rows))]
    return matrices
