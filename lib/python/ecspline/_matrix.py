"""Sparse matrices of a basis, in doubles."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _arguments
from ._arrays import Points
from ._basis import Basis
from ._errors import bad_value
from ._exact import DIGITS_FOR_DOUBLES, Numbers, midpoints
from ._sampling import Samples
from ._space import Space, snapshot

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# As many as a double shows.
_DIGITS = 17


def design_matrix(space: Space, x: Numbers, nu: int = 0, *,
                  side: _arguments.Side = None) -> csr_array:
    """Entry (k, j) is derivative `nu` of basis function j at x[k], in doubles.

    A point outside the domain raises InputError, or wraps around in a closed space.
    """
    from scipy.sparse import csr_array
    space, points = snapshot(space), Points("x", x)
    if len(points.shape) > 1:
        raise bad_value("x", f"expected a list of points, not the shape {points.shape}")
    functions = space._functions
    nu, chosen = _arguments.count("nu", nu), _arguments.side(side)
    functions.warn_unless_suitable()
    evaluator = functions.evaluator(nu)
    samples = Samples(functions, evaluator.ends(), points, nu, chosen, None)
    doubles, missing = samples.inside()
    if missing.any():
        raise bad_value("x", f"point {missing.argmax()} is not a finite number")
    size, count = evaluator.size(), len(doubles)
    first, values = np.empty(count, np.intp), np.empty((count, size))
    evaluator.sample_basis(doubles, first, values, nu, chosen)
    for index, text in samples.exact.items():
        start, row = functions.basis.nonzero(text, nu, chosen, DIGITS_FOR_DOUBLES)
        first[index] = start if space.closed else min(start, space.dimension - size)
        values[index] = 0
        values[index, start - first[index]:][:len(row)] = midpoints(row)
    columns = first[:, None] + np.arange(size)
    if space.closed:
        columns %= space.dimension
    matrix = csr_array((values.ravel(), columns.ravel(), np.arange(count + 1) * size),
                       shape=(count, space.dimension))
    matrix.sort_indices()
    return matrix


def gram_matrix(space: Space, nu: tuple[int, int] = (0, 0)) -> csr_array:
    """Entry (i, j) is the integral of derivative nu[0] of basis function i times nu[1] of j.

    (0, 0) gives the mass matrix and (1, 1) the stiffness matrix. Basis.gram gives more digits.
    """
    return Basis(space).gram(nu, digits=_DIGITS).to_scipy()


def extraction_matrix(space: Space) -> csr_array:
    """Row i writes basis function i in the Bernstein bases of interval 0, 1 and so on."""
    return Basis(space).extraction(digits=_DIGITS).to_scipy()
