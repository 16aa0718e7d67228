"""Tables of exact numbers."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arrays import exact_array


class Table(NamedTuple):
    """The names of the columns, which are empty without a header, and the exact numbers."""

    names: list[str]
    rows: NDArray[np.object_]


def read_table(path: _arguments.Path) -> Table:
    """Reads CSV or text as the command does, and rounds nothing."""
    names, rows = _core.read_table(_arguments.path(path))
    return Table(names, exact_array(rows))
