"""Opens the meshes of the examples with meshio, an independent reader, and checks their shape."""

import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from pathlib import Path

import meshio
import numpy as np

COMMAND, EXAMPLES = sys.argv[1:3]


def read_mesh(example, extension):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"mesh.{extension}")
        subprocess.run([COMMAND, "mesh", Path(EXAMPLES, f"{example}.toml"), "--samples", "41,21",
                        "-o", path], check=True)
        return meshio.read(path)


class Meshes(unittest.TestCase):
    def check(self, example, euler, volume, radius, centres_of):
        """The surface is at the distance `radius` from the centre that belongs to each point."""
        obj, vtu = read_mesh(example, "obj"), read_mesh(example, "vtu")
        points, normals = vtu.points, vtu.point_data["Normals"]
        self.assertEqual(list(vtu.cells_dict), ["triangle"])
        triangles = vtu.cells_dict["triangle"]
        np.testing.assert_array_equal(obj.points, points)
        np.testing.assert_array_equal(obj.point_data["obj:vn"], normals)
        np.testing.assert_array_equal(obj.cells_dict["triangle"], triangles)

        # Watertight and oriented: each edge is passed once in each direction.
        edges = Counter(edge for a, b, c in triangles.tolist() for edge in ((a, b), (b, c), (c, a)))
        self.assertEqual(set(edges.values()), {1})
        self.assertEqual(set(edges), {(b, a) for a, b in edges})
        self.assertEqual(len(points) - len(edges) // 2 + len(triangles), euler)

        a, b, c = (points[triangles[:, k]] for k in range(3))
        self.assertGreater(np.linalg.norm(np.cross(b - a, c - a), axis=1).min(), 1e-4)
        self.assertAlmostEqual(np.sum(a * np.cross(b, c)) / 6 / volume, 1, delta=0.03)
        np.testing.assert_allclose(np.linalg.norm(normals, axis=1), 1, rtol=0, atol=1e-15)
        np.testing.assert_allclose(points - centres_of(points), radius * normals, rtol=0,
                                   atol=1e-14)

    def test_sphere(self):
        self.check("sphere", 2, 4 * np.pi / 3, 1, np.zeros_like)

    def test_torus(self):
        def on_core(points):
            flat = points * [1, 1, 0]
            return 2 * flat / np.linalg.norm(flat, axis=1, keepdims=True)

        self.check("torus", 0, 2 * np.pi**2 * 2 * 0.75**2, 0.75, on_core)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
