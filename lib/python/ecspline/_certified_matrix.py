"""Sparse matrices of enclosures."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

import numpy as np

from . import _arguments, _core
from ._arrays import index_type
from ._exact import Enclosure

if TYPE_CHECKING:
    from scipy.sparse import csr_array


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
        """A Matrix Market file with all the digits."""
        return self._handle.to_matrix_market(self._digits)

    def __getitem__(self, place: tuple[int, int]) -> Enclosure:
        row, column = _arguments.pair("place", place)
        return Enclosure(*self._handle.at(_arguments.count("row", row),
                                          _arguments.count("column", column)))

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Matrix does not pickle, but to_scipy() and to_matrix_market() do")

    def __repr__(self) -> str:
        return f"<Matrix of shape {self.shape} with {self._digits} digits>"
