"""Sparse matrices of a basis, in doubles."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _arguments, _core
from ._arrays import Points, index_type
from ._basis import Basis
from ._errors import bad_value
from ._exact import Numbers, effort_of
from ._floats import default_floats
from ._places import Rows
from ._sampling import Samples
from ._space import Space, snapshot

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# As many as a double shows.
_DIGITS = 17


@default_floats
def design_matrix(space: Space, x: Numbers, nu: int = 0, *, side: _arguments.Side = None,
                  effort: float = 1) -> csr_array:
    """Entry (k, j) is derivative `nu` of basis function j at x[k], in doubles.

    A point outside the domain raises InputError, or wraps around in a closed space.
    """
    from scipy.sparse import csr_array
    space, points = snapshot(space), Points("x", x)
    if len(points.shape) > 1:
        raise bad_value("x", f"expected a list of points, not the shape {points.shape}")
    functions, effort = space._functions, effort_of(effort)
    nu, chosen = _arguments.count("nu", nu), _arguments.side(side)
    functions.warn_unless_suitable(effort=effort)
    samples = Samples(functions, functions.evaluator(nu, effort), points, nu, chosen, None)
    missing = samples.inside()[1]
    if missing.any():
        raise bad_value("x", f"point {missing.argmax()} is not a finite number")
    rows = samples.rows()
    count, width = rows.values.shape
    if samples.exact:
        exact = _core.parse_numbers(list(samples.exact.values()), "x", 1)
        rows.put(list(samples.exact), Rows.at(functions.basis, exact, nu, chosen, width))
    kind = index_type(space.dimension, count * width)
    matrix = csr_array((rows.values.ravel(), rows.columns(space.dimension).astype(kind).ravel(),
                        np.arange(count + 1, dtype=kind) * width), shape=(count, space.dimension))
    matrix.sort_indices()
    return matrix


def gram_matrix(space: Space, nu: tuple[int, int] = (0, 0), *, effort: float = 1) -> csr_array:
    """Entry (i, j) is the integral of derivative nu[0] of basis function i times nu[1] of j.

    (0, 0) gives the mass matrix and (1, 1) the stiffness matrix. Basis.gram gives more digits.
    """
    return Basis(space, effort=effort).gram(nu, digits=_DIGITS, effort=effort).to_scipy()


def extraction_matrix(space: Space, *, effort: float = 1) -> csr_array:
    """Row i writes basis function i in the Bernstein bases of interval 0, 1 and so on."""
    return Basis(space, effort=effort).extraction(digits=_DIGITS, effort=effort).to_scipy()
