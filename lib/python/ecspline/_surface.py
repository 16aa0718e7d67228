"""Tensor products of two spaces."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arrays import Doubles, Points, exact_array, exact_numbers, real_array
from ._described import Described
from ._errors import bad_value
from ._exact import (DIGITS_FOR_DOUBLES, Enclosure, Exact, Number, Numbers, effort_of, enclosures,
                     midpoints, nearest_float)
from ._figure import WIDTH, Figure, figure_keys
from ._floats import default_floats
from ._mesh import Mesh
from ._sampling import Extrapolate, Samples, extrapolation
from ._space import Space, place_numbers, snapshot
from ._text import number_text

Sides = tuple[_arguments.Side, _arguments.Side]

# Ctrl-C is noticed between blocks of this many points. A quasi section may be slow at each.
_BLOCK = 1 << 18
_QUASI_BLOCK = 1 << 10


class Surface(Described):
    """The tensor product of two spaces, which share their parameters.

    points: points[i][j] is the control point, or the number, for function i in u and j in v.

    A surface with one coordinate has numbers as its values. Its calls warn unless both spaces are
    proved suitable for design.
    """

    _kind = _core.Surface
    _handle: _core.Surface
    _spaces: tuple[Space, Space]
    _prepared: tuple[int, _core.SurfaceEvaluator] | None
    _net: Doubles | None

    #: Of a fit: a proved upper bound of the error in any coordinate. Otherwise None.
    max_error: Fraction | float | None

    def __init__(self, u: Space, v: Space, points: Numbers = None) -> None:
        u, v = snapshot(u, "u"), snapshot(v, "v")
        net = real_array("points", np.empty((0, 0, 1)) if points is None else points)
        if points is not None and (net.shape[:2] != (u.dimension, v.dimension) or net.ndim > 3
                                   or net.size == 0):
            raise bad_value("points", f"expected {u.dimension} rows of {v.dimension} points, not "
                                      f"the shape {net.shape}")
        self._take(_core.Surface(u._handle, v._handle, exact_numbers("points", net),
                                 net.shape[2] if net.ndim == 3 else 1))

    def _take(self, handle: _core.Surface) -> None:
        self.__dict__.update(_handle=handle, _prepared=None, _net=None, max_error=None,
                             _spaces=(Space._of(handle.space("u")), Space._of(handle.space("v"))))

    @property
    def u(self) -> Space:
        """A copy of the space in the first direction."""
        return snapshot(self._spaces[0])

    @property
    def v(self) -> Space:
        """A copy of the space in the second direction."""
        return snapshot(self._spaces[1])

    @property
    def parameters(self) -> Mapping[str, Fraction | Exact]:
        """The values by name. `set` changes one."""
        return self._spaces[0].parameters

    @property
    def points(self) -> NDArray[np.object_] | None:
        """The exact control points, by row, column and coordinate. None if there are none."""
        net = self._handle.points()
        return exact_array(net) if net else None

    @default_floats
    def __call__(self, u: Numbers, v: Numbers, nu: tuple[int, int] = (0, 0),
                 extrapolate: Extrapolate = None, *, grid: bool = False,
                 side: Sides = (None, None), effort: float = 1) -> Doubles:
        """The partial derivative of orders `nu`, in doubles, with the rules of a Spline.

        `u` and `v` are broadcast against each other. With `grid`, which is faster, each `u` meets
        each `v`, and the shape is that of `u`, then of `v`, then of a point.
        """
        grid = _arguments.flag("grid", grid)
        orders, sides = _arguments.counts("nu", nu), _sides(side)
        first, second = real_array("u", u), real_array("v", v)
        if not grid:
            try:
                first, second = np.broadcast_arrays(first, second)
            except ValueError:
                raise bad_value("v", f"the shape {second.shape} does not go with that of u, "
                                     f"{first.shape}") from None
        evaluator = self._evaluator(max(orders), effort_of(effort))
        rule = extrapolation(extrapolate)
        across, along = (
            Samples(space._functions, evaluator.evaluator(key), Points(key, x), order, chosen, rule)
            for space, key, x, order, chosen
            in zip(self._spaces, "uv", (first, second), orders, sides))
        values = self._sampled(evaluator, across, along, grid)
        columns = values.shape[-1]
        return values.reshape(first.shape + (second.shape if grid else ())
                              + ((columns,) if columns > 1 else ()))

    def at(self, u: Number, v: Number, nu: tuple[int, int] = (0, 0), *, side: Sides = (None, None),
           digits: int = 15) -> list[Enclosure]:
        """The certified coordinates at one exact point."""
        self._warn_unless_suitable()
        return enclosures(self._handle.at(
            number_text("u", u), number_text("v", v), *_arguments.counts("nu", nu), *_sides(side),
            _arguments.integer("digits", digits)))

    def insert_knots(self, direction: Literal["u", "v"], places: Numbers, *,
                     digits: int = 40) -> Surface:
        """The same surface, with one more knot at each place in one direction."""
        refined = Surface._of(self._handle.insert_knots(
            _arguments.choice("direction", direction, "u", "v"), place_numbers(places),
            _arguments.integer("digits", digits)))
        refined._warn_unless_suitable()
        return refined

    def mesh(self, samples: int | tuple[int, int] = 0, *, weld: bool = False) -> Mesh:
        """Triangles with normals.

        samples: the least number of grid lines in each direction; 0 suits the space.
        weld: gives both sides of a crease one vertex.
        """
        self._warn_unless_suitable()
        points, normals, uv, triangles, intervals = self._handle.mesh(
            *_sample_counts(samples), _arguments.flag("weld", weld))
        return Mesh(np.frombuffer(points).reshape(-1, 3), np.frombuffer(normals).reshape(-1, 3),
                    np.frombuffer(uv).reshape(-1, 2),
                    np.frombuffer(triangles, np.intp).reshape(-1, 3),
                    np.frombuffer(intervals, np.intp).reshape(-1, 2))

    def plot(self, *, net: bool = False, view: tuple[Number, Number] | None = None,
             samples: int | tuple[int, int] = 0, title: str = "", width: int = WIDTH,
             panel_height: int = 0) -> Figure:
        """Draws the shaded surface, with the lines of its knots.

        net: draws the control net too.
        view: the azimuth and the elevation of the viewer, in degrees.
        """
        self._warn_unless_suitable()
        angles = [] if view is None else [nearest_float("view", angle)
                                          for angle in _arguments.pair("view", view)]
        return Figure(_core.plot_surface(self._handle, _arguments.flag("net", net), angles,
                                         *_sample_counts(samples),
                                         figure_keys(title, width, panel_height)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Surface.from_text, (self.to_text(),), {"max_error": self.max_error}

    def __repr__(self) -> str:
        count = self._handle.coordinate_count()
        points = f"{count} coordinate{'s' * (count > 1)}" if count else "no control points"
        return f"<Surface with {points}, u: {self._spaces[0]!r}, v: {self._spaces[1]!r}>"

    def _warn_unless_suitable(self, effort: float = 1) -> None:
        for name, space in zip("uv", self._spaces):
            space._functions.warn_unless_suitable(f"the space in {name}", effort)

    def _evaluator(self, order: int, effort: float) -> _core.SurfaceEvaluator:
        self._warn_unless_suitable(effort)
        prepared = self._prepared
        if prepared is None or prepared[0] < order:
            prepared = self._prepared = order, _core.SurfaceEvaluator(self._handle, order, effort)
        return prepared[1]

    def _sampled(self, evaluator: _core.SurfaceEvaluator, across: Samples, along: Samples,
                 grid: bool) -> Doubles:
        """A row for each u, with an entry for each v of a grid or for its own v."""
        (u, missing_u), (v, missing_v) = across.inside(), along.inside()
        width = len(v) if grid else 1
        options = across.nu, along.nu, across.side, along.side
        values = np.empty((len(u), width, self._handle.coordinate_count()))
        step = max(_BLOCK // max(width, 1), 1)
        if any(space.quasi for space in self._spaces):
            step = min(step, _QUASI_BLOCK)
        for start in range(0, len(u) if width else 0, step):
            rows = slice(start, start + step)
            evaluator.sample(u[rows], v if grid else v[rows], values[rows], grid, *options)
        if len(across.at_places) or len(along.at_places):
            self._evaluate_at_places(values, across, along, grid)
        if grid:
            exact = {(i, j) for i in across.exact for j in range(len(v))}
            exact |= {(i, j) for j in along.exact for i in range(len(u))}
        else:
            exact = {(i, i) for i in across.exact.keys() | along.exact.keys()}
        for i, j in exact:
            if not (missing_u[i] or missing_v[j]):
                values[i, j if grid else 0] = midpoints(self._handle.at(
                    across.text(i), along.text(j), *options, DIGITS_FOR_DOUBLES))
        values[missing_u] = np.nan
        values[(slice(None), missing_v) if grid else missing_v] = np.nan
        return values

    def _evaluate_at_places(self, values: Doubles, across: Samples, along: Samples,
                            grid: bool) -> None:
        if self._net is None:
            self._net = np.frombuffer(self._handle.point_doubles())
        net = self._net.reshape(self._spaces[0].dimension, self._spaces[1].dimension, -1)
        if grid:
            _evaluate_lines(values, across, along, net)
            _evaluate_lines(values.swapaxes(0, 1), along, across, net.swapaxes(0, 1))
        else:
            pairs = np.union1d(across.at_places, along.at_places)
            u, v = across.rows(pairs), along.rows(pairs)
            nearby = net[u.columns(net.shape[0])[:, :, None], v.columns(net.shape[1])[:, None]]
            values[pairs, 0] = np.einsum("ki,kj,kijc->kc", u.values, v.values, nearby)


def _evaluate_lines(values: Doubles, across: Samples, along: Samples, net: Doubles) -> None:
    """Overwrites the rows of a grid that lie at exact places."""
    if len(across.at_places):
        curves = across.rows(across.at_places).times(net).swapaxes(0, 1)
        values[across.at_places] = along.rows().times(curves).swapaxes(0, 1)


def _sample_counts(samples: object) -> tuple[int, int]:
    both = samples if _arguments.is_sequence(samples) else (samples, samples)
    return _arguments.counts("samples", both)


def _sides(side: object) -> tuple[str, str]:
    u, v = _arguments.pair("side", side)
    return _arguments.side(u), _arguments.side(v)
