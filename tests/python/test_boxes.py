"""check_over and prove_region."""

import pickle
from fractions import Fraction

import pytest

from ecspline import Exact, InputError, Space, Surface, check_over, map_region, prove_region


def cubics(entry):
    """Suitable exactly where the entry is above -4."""
    return Space.from_text(f"""knots = [0, 1, 2, 3, 4]
sections = "1, t, t^2, t^3"
multiplicities = 1
parameters = {{a = 0, b = 0}}
connections = {{default = [[1], [0, 1], [0, "{entry}", 1]]}}""")


def test_a_touching_point_is_an_exact_counterexample():
    space = cubics("(a - 1/3)^2 + (b - 2/7)^2 - 4")
    result = check_over(space, {"a": (0, 1), "b": (0, 1)})
    assert result.counterexample == {"a": Fraction(1, 3), "b": Fraction(2, 7)}
    assert str(result) == "not_suitable at a = 1/3, b = 2/7"
    assert pickle.loads(pickle.dumps(result)) == result
    assert check_over(space, {"a": (0.34, 1), "b": (0, 1)}).verdict == "suitable"
    with pytest.raises(TypeError):
        bool(result)


def test_what_is_left_is_named():
    result = check_over(cubics("(a^3 - 2)^2 - 4"), {"a": (1, 2)}, effort=0.1)
    lower, upper = result.remaining["a"]
    assert result.verdict == "undecided" and lower**3 < 2 < upper**3 and upper - lower < 1e-9


@pytest.mark.parametrize("value, verdict", [
    ("-4 + pi*1e-40", "suitable"), ("-4 - pi*1e-40", "not_suitable"), ("-3.5", "suitable")])
def test_an_enclosure_is_a_side(value, verdict):
    assert check_over(cubics("a"), {"a": Exact(value).enclose(60)}).verdict == verdict


@pytest.mark.parametrize("box", [
    {}, {"a": (1, 1)}, {"a": (2, 1)}, {"c": (1, 2)}, {"a": (1, 2, 3)}, {"a": 1}, [("a", 1, 2)],
    {"a": (-1, 1)}, {"a": (1, float("inf"))}])
def test_bad_boxes(box):
    with pytest.raises(InputError):
        check_over(cubics("1/a"), box)


def test_tiles_follow_the_formula():
    surface = Surface(cubics("a"), cubics("a + b"))
    tiling = prove_region(surface, ("a", -8, 8), ("b", -8, 8), grid=30)
    for tile in tiling.tiles:
        if tile.verdict == "suitable":
            assert min(tile.x_lower, tile.x_lower + tile.y_lower) > -4
        elif tile.verdict == "not_suitable":
            assert min(tile.x_upper, tile.x_upper + tile.y_upper) <= -4
        else:
            assert max(tile.x_upper - tile.x_lower, tile.y_upper - tile.y_lower) <= 16 / 29
    assert sum((t.x_upper - t.x_lower) * (t.y_upper - t.y_lower) for t in tiling.tiles) == 256
    assert 0 < tiling.shares["undecided"] < 0.15
    assert 'class="suitable"' in tiling.plot().text
    assert map_region(surface, ("a", -8, 0), ("b", -8, 0), grid=2).verdicts[1, 1] == "suitable"
