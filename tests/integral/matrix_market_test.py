"""SciPy opens what `ecspline matrix` writes, and its own B-splines give the same entries."""

import io
import subprocess
import sys
import unittest

import numpy as np
from scipy.interpolate import BSpline
from scipy.io import mmread

COMMAND = sys.argv.pop(1)
# Not clamped, with a double knot and a jump.
KNOTS = [-2, -1, 0, 0.5, 1, 1, 2, 2, 2, 3, 4.5, 5, 7]
BREAKS = [0, 0.5, 1, 2, 3, 4.5]
SPLINES = BSpline(KNOTS, np.eye(len(KNOTS) - 3), 2)


def matrix(*options, space=f"knot_vector = {KNOTS}\ndegree = 2\n"):
    run = subprocess.run([COMMAND, "matrix", "-", *options], input=space.encode(),
                         capture_output=True, check=False)
    return mmread(io.BytesIO(run.stdout)).toarray()


class MatrixMarket(unittest.TestCase):
    def test_gram(self):
        nodes, weights = np.polynomial.legendre.leggauss(3)
        for r, s in [(0, 0), (1, 1), (2, 1), (3, 0)]:
            expected = 0
            for a, b in zip(BREAKS, BREAKS[1:]):
                x = (a + b + (b - a) * nodes) / 2
                expected += (b - a) / 2 * SPLINES(x, r).T * weights @ SPLINES(x, s)
            np.testing.assert_allclose(matrix("--derivatives", f"{r},{s}"), expected, atol=1e-13)

    def test_collocation(self):
        found = matrix("--what", "collocation", "--samples", "10", "--derivative", "1")
        np.testing.assert_allclose(found, SPLINES(np.linspace(0, 4.5, 10), 1), atol=1e-13)

    def test_extraction(self):
        blocks = matrix("--what", "extraction")
        for i, (a, b) in enumerate(zip(BREAKS, BREAKS[1:])):
            np.testing.assert_allclose(blocks[:, 3 * i:3 * i + 3] @ [9 / 16, 6 / 16, 1 / 16],
                                       SPLINES((3 * a + b) / 4), atol=1e-13)

    def test_missing_values(self):
        space = "knots = [0, '2*pi']\nsections = '1, cos x, sin x'\n"
        self.assertTrue(np.isnan(matrix("--digits", "2", space=space)).any())


if __name__ == "__main__":
    unittest.main()
