"""The verdict on a space or a surface."""

from typing import Literal, overload

from . import _arguments, _core
from ._errors import bad_type
from ._space import Space
from ._surface import Surface
from ._verdict import MAX_BITS, CheckResult, SurfaceCheck, Verdict, check_result

Method = Literal["auto", "levels", "crossings", "both"]


@overload
def check(space: Space, *, method: Method = ..., max_bits: int = ...) -> CheckResult: ...
@overload
def check(space: Surface, *, method: Method = ..., max_bits: int = ...) -> SurfaceCheck: ...


def check(space: Space | Surface, *, method: Method = "auto",
          max_bits: int = MAX_BITS) -> CheckResult | SurfaceCheck:
    """Decides whether a space or a surface is suitable for design.

    Any verdict but "undecided" is proved.

    method: "auto" is the cheapest proof, and "both" proves the verdict twice.
    max_bits: the highest precision of the interval arithmetic.
    """
    options = (_arguments.choice("method", method, "auto", "levels", "crossings", "both"),
               _arguments.integer("max_bits", max_bits))
    if isinstance(space, Space):
        return check_result(_core.check(space._handle, *options))
    if not isinstance(space, Surface):
        raise bad_type("space", "a Space or a Surface", space)
    verdict, u, v = _core.check_surface(space._handle, *options)
    return SurfaceCheck(Verdict(verdict), check_result(u), check_result(v))
