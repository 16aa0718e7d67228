"""The Python module against SciPy, in the same run. A ratio above 1 means that ecspline is faster.

Run it with `./dev bench python`, or with any Python in which ecspline is installed.
"""

import argparse
import statistics
import time
from collections.abc import Callable

import numpy as np
import scipy
from scipy.interpolate import BSpline, make_interp_spline

import ecspline

INTERVALS = 1000


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(name: str, ours: Callable[[], object], theirs: Callable[[], object],
            rounds: int) -> None:
    """Times both sides in turn, so that a drift of the machine's speed hits both."""
    times = [(seconds(ours), seconds(theirs)) for _ in range(rounds)]
    our_time, their_time = map(statistics.median, zip(*times))
    ratio = statistics.median(their / our for our, their in times)
    print(f"{name:<50}{our_time * 1e3:12.3f}{their_time * 1e3:12.3f}{ratio:10.3g}", flush=True)


def evaluation(random: np.random.Generator, points: int, shape: tuple[int, ...],
               rounds: int) -> None:
    knots = np.cumsum(random.uniform(0.1, 1, INTERVALS + 1))
    t = np.r_[[knots[0]] * 3, knots, [knots[-1]] * 3]
    c = random.normal(size=(INTERVALS + 3, *shape))
    unsorted = random.uniform(knots[0], knots[-1], points)

    def prepare() -> ecspline.Spline:
        spline = ecspline.Spline(ecspline.Space(knot_vector=t, degree=3), c)
        spline(knots[0])
        return spline

    ours, theirs = prepare(), BSpline(t, c, 3)
    name = f"cubic, {shape[0]} coordinates" if shape else "cubic, scalar"
    for order, x in (("sorted", np.sort(unsorted)), ("unsorted", unsorted)):
        np.testing.assert_allclose(ours(x), theirs(x), rtol=0, atol=1e-10)
        compare(f"{name}: {points} {order} points", lambda: ours(x), lambda: theirs(x), rounds)
    compare(f"{name}: preparing", prepare, lambda: BSpline(t, c, 3)(knots[0]), rounds)


def interpolation(random: np.random.Generator, points: int, rounds: int) -> None:
    x = np.cumsum(random.uniform(0.1, 1, points))
    y = random.normal(size=points)
    middles = (x[1:] + x[:-1]) / 2
    # The two read x as decimals and as doubles, which is up to 4e-12 apart.
    np.testing.assert_allclose(ecspline.interpolate(x, y)(middles),
                               make_interp_spline(x, y)(middles), rtol=0, atol=1e-7)
    compare(f"interpolating {points} points", lambda: ecspline.interpolate(x, y),
            lambda: make_interp_spline(x, y), rounds)
    compare("the same, with one value", lambda: ecspline.interpolate(x, y)(x[0]),
            lambda: make_interp_spline(x, y)(x[0]), rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7, help="times to repeat each comparison")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the numbers of points")
    arguments = parser.parse_args()
    random = np.random.default_rng(1)
    print(f"SciPy {scipy.__version__}, NumPy {np.__version__}, {INTERVALS} unequal intervals")
    print(f"{'':<50}{'ours, ms':>12}{'SciPy, ms':>12}{'ratio':>10}")
    for shape in ((), (2,), (3,)):
        evaluation(random, round(1_000_000 * arguments.scale), shape, arguments.rounds)
    for points in (10_000, 100_000):
        interpolation(random, round(points * arguments.scale), arguments.rounds)


if __name__ == "__main__":
    main()
