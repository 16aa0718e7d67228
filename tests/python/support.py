import json
import pathlib
from fractions import Fraction

import ecspline

ROOT = pathlib.Path(__file__).resolve().parents[2]


def example(name):
    return ecspline.Space.from_file(ROOT / "docs" / "examples" / f"{name}.toml")


def cases(name):
    lines = (ROOT / "tests" / "cases" / f"{name}.jsonl").read_text().splitlines()
    assert lines
    return [json.loads(line) for line in lines]


def holds(enclosure, value, slack=0):
    """`slack` is for a value that is itself rounded."""
    return enclosure.lower - Fraction(slack) <= Fraction(value) <= enclosure.upper + Fraction(slack)


def circle():
    return ecspline.Space([0, "pi/2", "pi", "3*pi/2", "2*pi"], "1, cos x, sin x", multiplicities=1,
                          closed=True, points=[[1, 1], [-1, 1], [-1, -1], [1, -1]])


def cubics(knots=(0, 1, 2, 4), **keys):
    return ecspline.Space(knots, degree=3, multiplicities=1, **keys)
