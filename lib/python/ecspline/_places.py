"""Floats that stand for exact places, and the basis at those places.

A float that defines something means its shortest decimal, and one at which to evaluate means the
number that it holds. The two differ by up to half a unit in the last place, which matters on a
short interval or at a steep end. So a float that is nearest to a knot, or was given as an x of a
fit, is evaluated at that knot or that x.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Doubles, Indices


class Rows(NamedTuple):
    """The basis at some points. Row k has the functions from first[k] on, which may wrap around."""

    first: Indices
    values: Doubles

    def columns(self, dimension: int) -> Indices:
        return (self.first[:, None] + np.arange(self.values.shape[1])) % dimension

    def times(self, coefficients: Doubles) -> Doubles:
        """The spline at those points. Axis 0 of the coefficients runs over the functions."""
        nearby = coefficients[self.columns(len(coefficients))]
        return np.asarray(np.einsum("kj,kj...->k...", self.values, nearby))

    def put(self, indices: Indices | list[int], rows: Rows) -> None:
        self.first[indices], self.values[indices] = rows

    @staticmethod
    def empty(count: int, width: int) -> Rows:
        return Rows(np.empty(count, np.intp), np.empty((count, width)))

    @staticmethod
    def at(basis: _core.Basis, x: _core.Numbers, nu: int, side: str, width: int) -> Rows:
        first, values = basis.rows(x, nu, side)
        return Rows(np.frombuffer(first, np.intp), np.frombuffer(values).reshape(-1, width))


class Places:
    """Each of `floats` stands for the knot with the index beside it, or for -1 its own decimal.

    Of equal floats the first counts. Threads may share it: at worst two compute the same row.
    """

    def __init__(self, space: _core.Space, basis: _core.Basis, floats: Doubles,
                 knots: Indices) -> None:
        self._space, self._basis = space, basis
        self._floats, firsts = np.unique(floats, return_index=True)
        self._knots = knots[firsts]
        self._set = _core.FloatSet(self._floats)
        self._known: dict[tuple[int, str], tuple[NDArray[np.bool_], Rows]] = {}

    def with_sites(self, sites: Doubles, keep_knots: bool = False) -> Places:
        """With the x of a fit, which go before the knots unless those are kept."""
        if keep_knots:
            sites = np.setdiff1d(sites, self._floats)
        return Places(self._space, self._basis, np.r_[sites, self._floats],
                      np.r_[np.full(len(sites), -1, np.intp), self._knots])

    def find(self, x: Doubles) -> tuple[Indices, Indices]:
        """The indices of the points that stand for a place, and the numbers of their places."""
        found: NDArray[Any] = np.frombuffer(self._set.find(x), np.intp)
        return found[::2], found[1::2]

    def rows(self, places: Indices, nu: int, side: str, width: int) -> Rows:
        if (nu, side) not in self._known:
            count = len(self._floats)
            self._known[nu, side] = np.zeros(count, np.bool_), Rows.empty(count, width)
        is_known, rows = self._known[nu, side]
        new = places[~is_known[places]]
        if len(new):
            new = np.unique(new)
            exact = self._space.places(self._knots[new], self._floats[new])
            rows.put(new, Rows.at(self._basis, exact, nu, side, width))
            is_known[new] = True
        return Rows(rows.first[places], rows.values[places])
