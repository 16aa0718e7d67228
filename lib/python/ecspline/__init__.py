"""Piecewise Chebyshevian splines: proofs that a space is suitable for design, and fast values.

>>> import ecspline
>>> space = ecspline.Space(knots=[0, 1, "pi/2"], sections="1, x, cos(x), sin(x)", multiplicities=1)
>>> ecspline.check(space).verdict == "suitable"
True

Numbers go in exactly, and a float means its shortest decimal. Bounds come out as Fractions.
"""

from . import _core
from ._basis import Basis
from ._box import BoxCheck, Tile, Tiling, check_over, prove_region
from ._certified_matrix import Matrix
from ._certificate import certify, certify_ranges
from ._check import check
from ._errors import Error, InputError, InputTypeError, SuitabilityWarning, UndecidedError
from ._exact import Enclosure, Exact
from ._figure import Figure, Page
from ._fit import fit_curve, fit_data, fit_function, interpolate
from ._formulas import Conditions, Formulas, IntervalFormulas, conditions, formulas
from ._matrix import design_matrix, extraction_matrix, gram_matrix
from ._mesh import Mesh
from ._plot import explore, plot
from ._region import Region, map_region
from ._space import Space
from ._spline import Spline
from ._surface import Surface
from ._sweep import Sweep, SweepRow, SweepThreshold, sweep
from ._table import Table, read_table
from ._threshold import (AllRanges, CriticalLengths, Range, RangeEnd, critical_lengths,
                         find_all_ranges, find_range)
from ._verdict import CheckResult, Reason, SurfaceCheck, Verdict

__all__ = [
    "Conditions", "Formulas", "IntervalFormulas", "conditions", "formulas",
    "Basis", "CheckResult", "CriticalLengths", "Enclosure", "Error", "Exact", "Figure",
    "InputError", "InputTypeError", "Matrix", "Mesh", "Page", "Range", "RangeEnd", "Reason",
    "Region", "Space", "Spline", "SuitabilityWarning", "Surface", "SurfaceCheck", "Sweep",
    "SweepRow", "SweepThreshold", "Table", "UndecidedError", "Verdict", "check", "critical_lengths",
    "decides_exact_ties", "design_matrix", "explore", "extraction_matrix", "find_range",
    "fit_curve", "fit_data", "fit_function", "gram_matrix", "interpolate", "map_region", "plot",
    "read_table", "sweep",
    "certify", "certify_ranges",
    "BoxCheck", "Tile", "Tiling", "check_over", "prove_region",
    "AllRanges", "find_all_ranges",
]

__version__: str = _core.version

#: Whether this build has Calcium, and so can decide ties between irrational numbers.
decides_exact_ties: bool = _core.decides_exact_ties

# Tracebacks and pickles then have the public names, which stay when the files change.
for _name in __all__:
    if callable(globals()[_name]):
        globals()[_name].__module__ = __name__
