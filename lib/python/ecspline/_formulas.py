"""Conditions and bases in closed form."""

import importlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from . import _arguments, _core
from ._errors import bad_type
from ._exact import effort_of
from ._space import Space, handle_of
from ._surface import Surface
from ._sympy import sympy_expression


@dataclass(frozen=True, repr=False)
class _Statement:
    #: The parameters that stay names.
    free: tuple[str, ...]
    #: Expressions that are assumed positive.
    assuming: tuple[str, ...]
    #: What the command prints, without and with --latex.
    text: str = field(compare=False)
    latex: str = field(compare=False)

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_latex_(self) -> str:
        return self.latex.replace("\\begin{align*}", "$$\\begin{aligned}").replace(
            "\\end{align*}", "\\end{aligned}$$").rstrip()


@dataclass(frozen=True, repr=False)
class Conditions(_Statement):
    """If all of `assuming` are positive, the space is suitable exactly when all `conditions` are.

    Each is text that a space file reads. A space that is never suitable has the condition "-1".
    """

    #: "proved" if the assumptions make each section suitable on its own, or else "assumed".
    sections: str
    conditions: tuple[str, ...]
    #: Whether one parameter is free, and its suitable values are those between `min` and `max`.
    solved: bool
    #: None for an unbounded end, and unless `solved`.
    min: str | None
    max: str | None

    def to_sympy(self) -> Any:
        """The assumptions and the conditions, as one conjunction of inequalities."""
        sympy = importlib.import_module("sympy")
        return sympy.And(*(sympy_expression(text) > 0 for text in self.assuming + self.conditions))


@dataclass(frozen=True)
class IntervalFormulas:
    """The basis functions that are not zero from `start` to `end`, with t = x - start."""

    start: str
    end: str
    #: functions[k] is number first + k, from 0. In a closed space the numbers wrap around.
    first: int
    functions: tuple[str, ...]

    def to_sympy(self) -> list[Any]:
        """The functions, in the symbol t."""
        importlib.import_module("sympy")
        return [sympy_expression(text) for text in self.functions]


@dataclass(frozen=True, repr=False)
class Formulas(_Statement):
    """The basis of a space, interval by interval."""

    intervals: tuple[IntervalFormulas, ...]
    #: The number of basis functions.
    dimension: int

    def to_sympy(self) -> list[list[Any]]:
        """For each interval its functions, in the symbol t."""
        return [interval.to_sympy() for interval in self.intervals]


def conditions(space: Space | Surface, free: str | Iterable[str] | None = None, *,
               effort: float = 1) -> Conditions:
    """The formulas that say exactly when a space, or both directions of a surface, are suitable.

    free: the parameters that stay names; all by default. The others keep their values.
    effort: the limit on the size of formulas, as a multiple of the usual one. Past it, and in a
        build without FLINT, this raises UndecidedError.
    """
    if isinstance(space, Surface):
        fields = _core.surface_conditions(space._handle, _names(free), effort_of(effort))
    else:
        fields = _core.conditions(handle_of(space), _names(free), effort_of(effort))
    fields.update({key: tuple(fields[key]) for key in ("free", "assuming", "conditions")})
    return Conditions(**fields)


def formulas(space: Space, free: str | Iterable[str] | None = None, *,
             effort: float = 1) -> Formulas:
    """The basis functions on each interval. The arguments are those of `conditions`."""
    fields = _core.formulas(handle_of(space), _names(free), effort_of(effort))
    if not fields["free"]:
        space._functions.warn_unless_suitable(effort=effort_of(effort))
    fields.update(free=tuple(fields["free"]), assuming=tuple(fields["assuming"]), intervals=tuple(
        IntervalFormulas(start, end, first, tuple(functions))
        for start, end, first, functions in fields["intervals"]))
    return Formulas(**fields)


def _names(free: object) -> list[str] | None:
    if free is None:
        return None
    if isinstance(free, str):
        free = [name.strip() for name in free.split(",")] if free else []
    if not isinstance(free, Iterable):
        raise bad_type("free", "names of parameters", free)
    # A symbol of SymPy stands for its name.
    return [_arguments.text("free", getattr(name, "name", name)) for name in free]
