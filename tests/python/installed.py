"""Runs the module that is installed below the folder in the first argument."""

import pathlib
import sys

import ecspline
import ecspline_verify

folder = pathlib.Path(ecspline.__file__).resolve().parent
assert folder.is_relative_to(pathlib.Path(sys.argv[1]).resolve()), folder
assert (folder / "py.typed").is_file() and (folder / "_core.pyi").is_file()

space = ecspline.Space(knots=[0, 1, "pi/2"], sections="1, x, cos(x), sin(x)", multiplicities=1)
assert ecspline.check(space).verdict == "suitable"
assert "is suitable" in ecspline_verify.verify(ecspline.certify(space).encode())
assert abs(ecspline.design_matrix(space, [0.5]).sum() - 1) < 1e-14
print(f"ecspline {ecspline.__version__} works in {folder}")
