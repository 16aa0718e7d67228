"""Arrays of numbers on their way in. None changes its value unnoticed."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._errors import InputTypeError, bad_type, bad_value
from ._exact import exact, nearest_float
from ._floats import default_floats
from ._text import number_text

Doubles: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]

# Every integer below this is a double, and is that double's shortest decimal.
_WHOLE_DOUBLES = 2**53
_FLOATS = {float, np.float64, np.float32, np.float16}
_PLAIN = _FLOATS | {int, np.int64, np.int32}


@default_floats
def real_array(key: str, value: Any) -> NDArray[Any]:
    """An array of float64 where that changes no number. Otherwise one that holds them as given."""
    if isinstance(value, (np.ndarray, np.generic, float)):
        array = _unmasked(key, value)
    else:
        array = _from_items(key, value)
    kind = array.dtype.kind
    if kind not in "fiuOUT":
        cause = f"expected real numbers, not {array.dtype}"
        raise InputTypeError(f"{key}: {cause}", cause, key=key)
    if (kind == "f" and array.itemsize <= 8) or array.size == 0 or _is_whole_doubles(array):
        return array.astype(np.float64, copy=False)
    return array


def contiguous(array: NDArray[Any]) -> Doubles:
    """Flat, and as the extension reads it. An array that is so already is not copied."""
    flat = np.ascontiguousarray(array, np.float64).reshape(-1)
    return flat if flat.flags.aligned else flat.copy()


def exact_numbers(key: str, array: NDArray[Any]) -> _core.Numbers:
    """Of a real_array, row by row."""
    columns = math.prod(array.shape[1:])
    if array.dtype == np.float64:
        return _core.read_doubles(contiguous(array), key, columns)
    texts = [number_text(f"{key}[{index // columns}]", item)
             for index, item in enumerate(array.reshape(-1))]
    return _core.parse_numbers(texts, key, columns)


def vector(key: str, value: object) -> NDArray[Any]:
    """A real_array with one axis."""
    array = real_array(key, value)
    if array.ndim != 1:
        raise bad_value(key, f"expected a list of numbers, not the shape {array.shape}")
    return array


def exact_vector(key: str, value: object) -> _core.Numbers:
    """None has no numbers."""
    return exact_numbers(key, vector(key, () if value is None else value))


def exact_rows(key: str, array: NDArray[Any]) -> tuple[_core.Numbers, int]:
    """Of a real_array with a point or a number in each row, and the count of its columns."""
    if array.ndim == 0 or (len(array) > 0 and array.size == 0):
        raise bad_value(key, f"expected a list of numbers or points, not the shape {array.shape}")
    return exact_numbers(key, array), math.prod(array.shape[1:])


def exact_array(rows: list[Any]) -> NDArray[np.object_]:
    """Fractions and Exacts, from lists of the library's texts."""
    texts = np.array(rows, dtype=object)
    return np.array([exact(text) for text in texts.flat], dtype=object).reshape(texts.shape)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


def moved_axis(key: str, array: NDArray[Any], axis: object) -> tuple[NDArray[Any], int]:
    """The array with that axis first, and the number of the axis from 0."""
    number = _arguments.integer("axis", axis)
    if not -array.ndim <= number < array.ndim:
        raise bad_value(key, f"the shape {array.shape} has no axis {number}")
    return np.moveaxis(array, number, 0), number % array.ndim


class Points:
    """Places at which to evaluate. Here a number that a double holds is that very double."""

    def __init__(self, key: str, value: object) -> None:
        array = real_array(key, value)
        self.key, self.shape = key, array.shape
        #: The text of each point that no double holds, by its index.
        self.exact: dict[int, str] = {}
        self._given = value
        if array.dtype == np.float64:
            self.doubles = contiguous(array)
        elif array.dtype.kind == "f":
            self._round_long_doubles(array.reshape(-1))
        else:
            self.doubles = np.array([self._rounded(key, index, item)
                                     for index, item in enumerate(array.reshape(-1))])

    def texts_unless_floats(self, indices: Indices) -> dict[int, str]:
        """Of those that were given as another type, and so stand for no place but themselves."""
        kind = getattr(self._given, "dtype", None)
        if len(indices) == 0 or (kind is not None and kind.type in _FLOATS):
            return {}
        items = np.asarray(self._given, None if kind is not None else object).reshape(-1)
        return {int(index): number_text(self.key, items[index]) for index in indices
                if type(items[index]) not in _FLOATS}

    def _round_long_doubles(self, points: NDArray[Any]) -> None:
        with np.errstate(all="ignore"):
            self.doubles = contiguous(points)
        for index in np.flatnonzero((self.doubles != points) & np.isfinite(points)):
            self.exact[int(index)] = number_text(self.key, points[index])

    def _rounded(self, key: str, index: int, item: Any) -> float:
        if _is_double(item):
            return float(item)
        text = _core.canonical_text(number_text(key, item))
        nearest = nearest_float(key, text)
        if exact(text) != nearest:
            self.exact[index] = text
        return nearest


def inexact_doubles(array: NDArray[Any]) -> Doubles:
    """The floats in a real_array that may differ from the decimals which they are read as."""
    if array.dtype != np.float64:
        array = np.array([item for item in array if _is_double(item)], np.float64)
    return np.extract((array != np.rint(array)) | (np.abs(array) >= _WHOLE_DOUBLES), array)


def index_type(*counts: int) -> type:
    """That of a sparse matrix of SciPy with these numbers of rows, columns and entries."""
    return np.int32 if max(counts) <= np.iinfo(np.int32).max else np.int64


def _is_double(item: object) -> bool:
    return type(item) in _FLOATS or (isinstance(item, np.longdouble)
                                     and (item == float(item) or bool(np.isnan(item))))


def _unmasked(key: str, value: Any) -> NDArray[Any]:
    if type(value) is not np.ndarray and np.any(getattr(value, "mask", False)):
        raise bad_value(key, "some of the numbers are masked")
    return np.asarray(value)


def _from_items(key: str, value: Any) -> NDArray[Any]:
    if _arguments.is_symbolic_matrix(value):
        value = value.tolist()
    elif hasattr(type(value), "__array__"):
        return np.asarray(value)
    elif isinstance(value, (bytes, bytearray)):
        raise bad_type(key, "real numbers", value)
    # Left to itself, NumPy would round large integers beside floats, and count True as 1.
    try:
        array = np.array(value, dtype=object)
    except ValueError:
        raise bad_value(key, "the rows differ in length") from None
    kinds = set(map(type, array.reshape(-1)))
    if kinds & {list, tuple}:
        raise bad_value(key, "the rows differ in length")
    if kinds <= _FLOATS or (kinds <= _PLAIN and all(
            type(item) in _FLOATS or abs(int(item)) < _WHOLE_DOUBLES for item in array.ravel())):
        return array.astype(np.float64)
    return array


def _is_whole_doubles(array: NDArray[Any]) -> bool:
    return (array.dtype.kind in "iu"
            and -_WHOLE_DOUBLES < int(array.min()) and int(array.max()) < _WHOLE_DOUBLES)
