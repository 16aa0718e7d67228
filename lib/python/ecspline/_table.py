"""Tables of exact numbers."""

import io
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._exact import exact


class Table(NamedTuple):
    """The names of the columns, which are empty without a header, and the exact numbers."""

    names: list[str]
    rows: NDArray[np.object_]


def read_table(path: _arguments.Path) -> Table:
    """Reads CSV or text as the command does, and rounds nothing."""
    names, cells = _core.read_table(_arguments.path(path))
    numbers = np.fromiter((exact(line[:-1].decode()) for line in io.BytesIO(cells)), object)
    return Table(names, numbers.reshape(-1, len(names)))
