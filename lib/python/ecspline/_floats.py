"""Arithmetic that does not depend on the caller's floating-point settings."""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from . import _core

P = ParamSpec("P")
T = TypeVar("T")


def default_floats(function: Callable[P, T]) -> Callable[P, T]:
    """Runs it with rounding to nearest, subnormal numbers, and no traps."""
    @functools.wraps(function)
    def guarded(*arguments: P.args, **keys: P.kwargs) -> T:
        with _core.DefaultFloats():
            return function(*arguments, **keys)
    return guarded
