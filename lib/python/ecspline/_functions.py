"""What is solved and prepared for the functions of one space, and shared by all that use them."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Doubles
from ._errors import InputError, warn_unsuitable
from ._lazy import lazy
from ._text import binary_text
from ._verdict import MAX_BITS, CheckResult, check_result

_LOW_BITS = np.uint64(0xFFFF)

#: The doubles to move, where each goes, and which values of their low bits occur.
_Moves: TypeAlias = tuple[Doubles, Doubles, NDArray[np.bool_]]


def warn_of_verdict(result: CheckResult, subject: str) -> None:
    if result.reason is not None:
        proved = "proved " if result.verdict == "undecided" else ""
        warn_unsuitable(f"{subject} is not {proved}suitable for design: {result.reason}")


class Functions:
    """Threads may share it: at worst two of them prepare the same thing."""

    def __init__(self, space: _core.Space) -> None:
        self._space = space
        self._prepared: tuple[int, _core.Evaluator] | None = None
        #: Set where the space comes with a proof that it is suitable.
        self.is_proved = False
        outline = space.outline()
        self.closed: bool = outline["closed"]
        self._quasi: bool = outline["quasi"]
        self._last_knot: int = outline["interval_count"]

    @lazy
    def basis(self) -> _core.Basis:
        return _core.Basis(self._space)

    @lazy
    def verdict(self) -> CheckResult:
        return check_result(_core.check(self._space, "auto", MAX_BITS))

    def warn_unless_suitable(self, subject: str = "the space") -> None:
        if not self.is_proved:
            warn_of_verdict(self.verdict, subject)

    def evaluator(self, nu: int) -> _core.Evaluator:
        """One that has the derivatives up to order `nu`."""
        prepared = self._prepared
        if prepared is None or prepared[0] < nu:
            prepared = self._prepared = nu, _core.Evaluator(self.basis, nu)
        return prepared[1]

    def contains(self, x: str) -> bool:
        """A closed space contains every point."""
        try:
            self.basis.locate(x)
        except InputError:
            return False
        return True

    def is_continuous(self, nu: int) -> bool:
        """Whether derivative `nu` is known to be the same on both sides of every knot."""
        return nu <= self._lowest_smoothness

    def beside_knots(self, x: Doubles, side: str) -> Doubles:
        """Moves each point that is the nearest double of a knot to the asked side of that knot.

        The knot 0.3 is 3/10, and the point 0.3 lies below that. Without the move, a derivative
        that jumps there would come from the wrong side.
        """
        nearest, moved, patterns = self._left_moves if side == "left" else self._right_moves
        if len(nearest) == 0:
            return x
        # The low bits rule out most points, much faster than a search.
        suspects = np.flatnonzero(patterns[(x.view(np.uint64) & _LOW_BITS).view(np.int64)])
        knots = np.minimum(np.searchsorted(nearest, x[suspects]), len(nearest) - 1)
        hits = nearest[knots] == x[suspects]
        if hits.any():
            x = x.copy()
            x[suspects[hits]] = moved[knots[hits]]
        return x

    def singular_points(self, x: Doubles, nu: int) -> dict[int, str]:
        """The knots among `x` where a derivative may be infinite, by their index in `x`.

        Infinite terms of both signs have no sum in doubles, so these need the certified value.
        """
        if not self._quasi or nu == 0:
            return {}
        at_knots = np.flatnonzero(np.isin(x, self._knots[:, 1]))
        return {int(index): self.text_of(x[index]) for index in at_knots}

    def text_of(self, x: float) -> str:
        """The exact point that a double in the domain stands for."""
        nearest = self._knots[:, 1]
        knot = min(int(np.searchsorted(nearest, x)), self._last_knot)
        return self._space.knot(knot) if nearest[knot] == x else binary_text("x", x)

    @lazy
    def _lowest_smoothness(self) -> int:
        return self._space.lowest_smoothness()

    @lazy
    def _knots(self) -> Doubles:
        """A row for each knot: the double below or at it, the nearest, and that above or at it."""
        return np.frombuffer(self._space.knot_doubles()).reshape(-1, 3)

    @lazy
    def _left_moves(self) -> _Moves:
        return self._moves(0)

    @lazy
    def _right_moves(self) -> _Moves:
        return self._moves(2)

    def _moves(self, column: int) -> _Moves:
        inner = self._knots[1:-1]
        moved = np.clip(inner[:, column], self._knots[0, 1], self._knots[-1, 1])
        needed = moved != inner[:, 1]
        nearest = inner[needed, 1]
        patterns = np.zeros(int(_LOW_BITS) + 1, np.bool_)
        patterns[nearest.view(np.uint64) & _LOW_BITS] = True
        return nearest, moved[needed], patterns
