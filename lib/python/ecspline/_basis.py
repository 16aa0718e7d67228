"""Certified values of the functions of a space."""

from typing import Any, Literal

from . import _arguments, _core
from ._arrays import exact_numbers, vector
from ._certified_matrix import Matrix
from ._exact import Enclosure, Number, Numbers, effort_of, enclosures
from ._space import Space, snapshot
from ._text import number_text

Family = Literal["basis", "transition", "weights", "canonical"]
FAMILIES = ("basis", "transition", "weights", "canonical")


class Basis:
    """The functions of a space, certified to any number of digits.

    An enclosure is at most 10^-digits * max(1, |value|) wide. That of a value that does not exist
    is not `bounded`. `side` is "left" or "right" of a knot; None is right, but left at the last.
    """

    def __init__(self, space: Space, *, effort: float = 1) -> None:
        self._space = snapshot(space)
        self._handle = self._space._functions.basis
        self._space._functions.warn_unless_suitable(effort=effort_of(effort))

    @property
    def space(self) -> Space:
        """The space, with the values that its parameters had when the Basis was made."""
        return snapshot(self._space)

    def values(self, x: Number, nu: int = 0, *, what: Family = "basis", level: int = 0,
               side: _arguments.Side = None, digits: int = 15) -> list[Enclosure]:
        """Derivative `nu` of every function of a family, at one exact point."""
        return enclosures(self._handle.values(
            _arguments.choice("what", what, *FAMILIES), number_text("x", x),
            _arguments.count("nu", nu), _arguments.count("level", level), _arguments.side(side),
            _arguments.integer("digits", digits)))

    def nonzero(self, x: Number, nu: int = 0, *, side: _arguments.Side = None,
                digits: int = 15) -> dict[int, Enclosure]:
        """The basis functions that are not zero around `x`, by their index from 0."""
        first, values = self._handle.nonzero(number_text("x", x), _arguments.count("nu", nu),
                                             _arguments.side(side),
                                             _arguments.integer("digits", digits))
        return {index % self._space.dimension: value
                for index, value in enumerate(enclosures(values), first)}

    def integrals(self, start: Number, stop: Number, *, digits: int = 15,
                  effort: float = 1) -> list[Enclosure]:
        """The integral of every basis function."""
        return enclosures(self._handle.integrals(
            number_text("start", start), number_text("stop", stop),
            _arguments.integer("digits", digits), effort_of(effort)))

    def gram(self, nu: tuple[int, int] = (0, 0), *, digits: int = 15, effort: float = 1) -> Matrix:
        """Entry (i, j) is the integral of derivative nu[0] of function i times nu[1] of j."""
        digits = _arguments.integer("digits", digits)
        return Matrix(_core.gram_matrix(self._handle, *_arguments.counts("nu", nu), digits,
                                        effort_of(effort)), digits)

    def extraction(self, *, digits: int = 15, effort: float = 1) -> Matrix:
        """Row i writes function i in the Bernstein bases of interval 0, 1 and so on."""
        digits = _arguments.integer("digits", digits)
        return Matrix(_core.extraction_matrix(self._handle, digits, effort_of(effort)), digits)

    def collocation(self, x: Numbers, nu: int = 0, *, side: _arguments.Side = None,
                    digits: int = 15) -> Matrix:
        """Entry (k, j) is derivative `nu` of function j at the exact point x[k]."""
        digits = _arguments.integer("digits", digits)
        return Matrix(_core.collocation_matrix(
            self._handle, exact_numbers("x", vector("x", x)), _arguments.count("nu", nu),
            _arguments.side(side), digits), digits)

    def __reduce__(self) -> tuple[Any, ...]:
        return Basis, (self._space,)

    def __repr__(self) -> str:
        return f"<Basis {self._space._summary()}>"
