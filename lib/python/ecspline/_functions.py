"""What is solved and prepared for the functions of one space, and shared by all that use them."""

import numpy as np

from . import _core
from ._arrays import Doubles
from ._errors import InputError, warn
from ._lazy import lazy
from ._places import Places
from ._text import binary_text
from ._verdict import MAX_BITS, CheckResult, check_result

_ORDERS_OF_DOUBLES = 280


def warn_of_verdict(result: CheckResult, subject: str) -> None:
    if result.reason is not None:
        proved = "proved " if result.verdict == "undecided" else ""
        warn(f"{subject} is not {proved}suitable for design: {result.reason}")


class Functions:
    """Threads may share it: at worst two of them prepare the same thing."""

    def __init__(self, space: _core.Space) -> None:
        self._space = space
        self._prepared: tuple[int, _core.Evaluator] | None = None
        self._checked: tuple[float, CheckResult] | None = None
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
    def places(self) -> Places:
        """The knots that no double holds, unless the nearest is a knot itself."""
        nearest, gaps = self._knots.T
        knots = np.flatnonzero((gaps != 0) & ~np.isin(nearest, nearest[gaps == 0]))
        # Of knots that share a double, the one that was written as that float goes first.
        shared = knots[1:][np.diff(nearest[knots]) == 0]
        written = [knot for knot in shared
                   if self._space.knot(knot) == _core.canonical_text(repr(float(nearest[knot])))]
        knots = np.r_[np.array(written, np.intp), knots]
        return Places(self._space, self.basis, nearest[knots], knots)

    def warn_unless_suitable(self, subject: str = "the space", effort: float = 1) -> None:
        if self.is_proved:
            return
        checked = self._checked
        if checked is None or (checked[1].verdict == "undecided" and checked[0] < effort):
            result = check_result(_core.check(self._space, "auto", MAX_BITS, effort))
            checked = self._checked = effort, result
        warn_of_verdict(checked[1], subject)

    def evaluator(self, nu: int, effort: float) -> _core.Evaluator:
        """One that has the derivatives up to order `nu`."""
        prepared = self._prepared
        if prepared is None or prepared[0] < nu:
            prepared = self._prepared = nu, _core.Evaluator(self.basis, nu, effort)
        return prepared[1]

    def contains(self, x: str) -> bool:
        """A closed space contains every point."""
        try:
            self.basis.locate(x)
        except InputError:
            return False
        return True

    def singular_points(self, x: Doubles, nu: int) -> dict[int, str]:
        """The points at which the derivatives of the basis may leave the range of doubles.

        Such terms have no sum in doubles, so these need the certified value. They are the knots of
        a quasi space, and all of an interval whose length to the power `nu` is huge.
        """
        if nu == 0 or not (self._quasi or nu * self._most_orders > _ORDERS_OF_DOUBLES):
            return {}
        knots = self._knots[:, 0]
        interval = np.clip(np.searchsorted(knots, x, "right") - 1, 0, self._last_knot - 1)
        chosen = (knots[0] <= x) & (x <= knots[-1])
        chosen &= nu * self._orders[interval] > _ORDERS_OF_DOUBLES
        if self._quasi:
            chosen |= np.isin(x, knots)
        return {int(index): self.text_of(x[index]) for index in np.flatnonzero(chosen)}

    def text_of(self, x: float) -> str:
        """The exact point that a double in the domain stands for."""
        nearest = self._knots[:, 0]
        knot = min(int(np.searchsorted(nearest, x)), self._last_knot)
        return self._space.knot(knot) if nearest[knot] == x else binary_text("x", x)

    @lazy
    def _orders(self) -> Doubles:
        """By how many powers of ten the length of each interval exceeds 1."""
        with np.errstate(all="ignore"):
            lengths = np.diff(self._knots[:, 0])
            return np.asarray(np.log10(np.fmax(lengths, 1)))

    @lazy
    def _most_orders(self) -> float:
        return float(self._orders.max())

    @lazy
    def _knots(self) -> Doubles:
        """A row for each knot: the nearest double, and 0 if that is the knot."""
        return np.frombuffer(self._space.knot_doubles()).reshape(-1, 2)
