"""Checks of the arguments that are not exact numbers. Each takes the argument's name as `key`."""

import os
from collections.abc import Iterable, Mapping, Set
from typing import Any, Literal, TypeVar

import numpy as np

from ._errors import bad_type, bad_value

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Side = Literal["left", "right"] | None

T = TypeVar("T")

_LARGEST_INT = 2**31 - 1


def instance(key: str, value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise bad_type(key, f"a {kind.__name__}", value)
    return value


def integer(key: str, value: object, lowest: int = -_LARGEST_INT) -> int:
    """Narrower limits are the library's to check."""
    if isinstance(value, (bool, np.timedelta64)) or not isinstance(value, (int, np.integer)):
        raise bad_type(key, "an integer", value)
    if not lowest <= int(value) <= _LARGEST_INT:
        raise bad_value(key, "it must not be negative" if lowest == 0 and value < 0
                        else "the integer is out of range")
    return int(value)


def count(key: str, value: object) -> int:
    return integer(key, value, 0)


def flag(key: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise bad_type(key, "True or False", value)
    return bool(value)


def text(key: str, value: object) -> str:
    if not isinstance(value, str):
        raise bad_type(key, "a string", value)
    try:
        return value.encode().decode()
    except UnicodeError:
        raise bad_value(key, "the text is not valid Unicode") from None


def choice(key: str, value: object, *choices: str) -> str:
    if not (isinstance(value, str) and value in choices):
        raise bad_value(key, "expected one of " + ", ".join(map(repr, choices)))
    return text(key, value)


def side(value: object, key: str = "side") -> str:
    return "automatic" if value is None else choice(key, value, "left", "right")


def path(value: object) -> bytes:
    if not isinstance(value, (str, bytes, os.PathLike)):
        raise bad_type("path", "a path", value)
    try:
        name = os.fsencode(value)
    except UnicodeError:
        raise bad_value("path", "the name is not valid Unicode") from None
    if b"\0" in name:
        raise bad_value("path", "the name has a null character in it")
    return name


def is_sequence(value: object) -> bool:
    """Whether it has items in an order. Text does not count."""
    return is_symbolic_matrix(value) or (
        isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0
        and not isinstance(value, (str, bytes, bytearray, Mapping, Set, type)))


def is_symbolic_matrix(value: object) -> bool:
    """One of SymPy or mpmath, which iterates over its entries and not its rows."""
    return hasattr(value, "cols") and hasattr(type(value), "tolist")


def items(key: str, value: Any) -> list[Any]:
    if not is_sequence(value):
        raise bad_type(key, "a list", value)
    if isinstance(value, np.matrix):
        return list(np.asarray(value))
    return list(value.tolist() if is_symbolic_matrix(value) else value)


def integers(key: str, value: object) -> list[int]:
    """From None, one integer, or several."""
    if value is None:
        return []
    return [integer(key, item) for item in (items(key, value) if is_sequence(value) else [value])]


def pair(key: str, value: object) -> tuple[Any, Any]:
    both = items(key, value)
    if len(both) != 2:
        raise bad_value(key, f"expected 2 items, not {len(both)}")
    return both[0], both[1]


def counts(key: str, value: object) -> tuple[int, int]:
    first, second = pair(key, value)
    return count(key, first), count(key, second)


def mapping(key: str, value: object) -> Mapping[Any, Any]:
    if value is not None and not isinstance(value, Mapping):
        raise bad_type(key, "a dict", value)
    return value or {}
