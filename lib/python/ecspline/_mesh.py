"""Triangles on a surface."""

import os
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arrays import Doubles, contiguous
from ._errors import bad_value
from ._files import write_text


@dataclass(frozen=True, eq=False, repr=False)
class Mesh:
    """Triangles on a surface, in doubles."""

    #: A row for each vertex: its place, its unit normal, and its (u, v).
    points: Doubles
    normals: Doubles
    uv: Doubles
    #: A row for each triangle: its vertices, counter-clockwise, and its interval in u and in v.
    triangles: NDArray[np.intp]
    intervals: NDArray[np.intp]

    def to_obj(self) -> str:
        """A Wavefront OBJ file."""
        return self._text(obj=True)

    def to_vtu(self) -> str:
        """A VTK unstructured grid in XML."""
        return self._text(obj=False)

    def save(self, path: _arguments.Path) -> None:
        """Writes a file whose name ends in .obj or .vtu."""
        ending = os.path.splitext(_arguments.path(path))[1].lower()
        if ending not in (b".obj", b".vtu"):
            raise bad_value("path", "the name must end in .obj or .vtu")
        obj = ending == b".obj"
        write_text(path, self._text(obj=obj), "obj" if obj else "vtu")

    def _text(self, *, obj: bool) -> str:
        return _core.mesh_text(
            obj, contiguous(self.points), contiguous(self.normals), contiguous(self.uv),
            np.array(self.triangles, np.intp, order="C"),
            np.array(self.intervals, np.intp, order="C"))

    def __repr__(self) -> str:
        return f"<Mesh of {len(self.points)} vertices and {len(self.triangles)} triangles>"
