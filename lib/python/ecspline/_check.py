"""The verdict on a space or a surface."""

from typing import Any, Literal, overload

from . import _arguments, _core
from ._errors import bad_type
from ._exact import effort_of
from ._space import Space
from ._surface import Surface
from ._verdict import MAX_BITS, CheckResult, SurfaceCheck, Verdict, check_result

Method = Literal["auto", "levels", "crossings", "both"]


@overload
def check(space: Space, *, method: Method = ..., max_bits: int = ...,
          effort: float = ...) -> CheckResult: ...


@overload
def check(space: Surface, *, method: Method = ..., max_bits: int = ...,
          effort: float = ...) -> SurfaceCheck: ...


def check(space: Space | Surface, *, method: Method = "auto",
          max_bits: int = MAX_BITS, effort: float = 1) -> CheckResult | SurfaceCheck:
    """Decides whether a space or a surface is suitable for design.

    Any verdict but "undecided" is proved.

    method: "auto" is the cheapest proof, and "both" proves the verdict twice.
    max_bits: the highest precision of the interval arithmetic.
    effort: the limits on work, as a multiple of the usual ones. More may decide more.
    """
    options = (_arguments.choice("method", method, "auto", "levels", "crossings", "both"),
               _arguments.integer("max_bits", max_bits), effort_of(effort))
    if isinstance(space, Space):
        return _remembered(space, _core.check(space._handle, *options))
    if not isinstance(space, Surface):
        raise bad_type("space", "a Space or a Surface", space)
    verdict, u, v = _core.check_surface(space._handle, *options)
    return SurfaceCheck(Verdict(verdict), *map(_remembered, space._spaces, (u, v)))


def _remembered(space: Space, fields: dict[str, Any]) -> CheckResult:
    """A proof that took more than the usual work spares later calls their warning."""
    result = check_result(fields)
    space._functions.is_proved |= result.verdict == "suitable"
    return result
