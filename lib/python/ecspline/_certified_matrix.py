"""Sparse matrices of enclosures."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

import numpy as np

from . import _arguments, _core
from ._arrays import index_type
from ._errors import warn
from ._exact import Enclosure

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# Of Matrix Market, with the newline.
_LONGEST_LINE = 1024


class Matrix:
    """A certified sparse matrix, from a Basis. matrix[row, column] is an Enclosure.

    An entry is right to the digits that were asked for, however small it is.
    """

    def __init__(self, handle: _core.Matrix, digits: int) -> None:
        self._handle, self._digits = _arguments.instance("handle", handle, _core.Matrix), digits

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._handle.shape()

    def to_scipy(self) -> csr_array:
        """The matrix in doubles, without the entries that may be zero."""
        from scipy.sparse import csr_array
        rows, columns, values = self._handle.doubles()
        entries = np.frombuffer(values)
        places = np.frombuffer(rows + columns, np.intp).reshape(2, len(entries))
        return csr_array((entries, tuple(places.astype(index_type(*self.shape, len(entries))))),
                         shape=self.shape)

    def to_matrix_market(self) -> str:
        """A Matrix Market file with all the digits. It warns if they make a line too long."""
        text = self._handle.to_matrix_market(self._digits)
        if max(map(len, text.splitlines(keepends=True))) > _LONGEST_LINE:
            warn(f"with {self._digits} digits a line passes the {_LONGEST_LINE} characters that "
                 "Matrix Market allows, and some readers, such as Eigen's, then lose entries; "
                 "950 digits fit", UserWarning)
        return text

    def __getitem__(self, place: tuple[int, int]) -> Enclosure:
        row, column = _arguments.pair("place", place)
        return Enclosure(*self._handle.at(_arguments.count("row", row),
                                          _arguments.count("column", column)))

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Matrix does not pickle, but to_scipy() and to_matrix_market() do")

    def __repr__(self) -> str:
        return f"<Matrix of shape {self.shape} with {self._digits} digits>"
