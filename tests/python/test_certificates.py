"""Certificates from Python, and the checker that lies beside the package."""

import json

import pytest

import ecspline
import ecspline_verify
from support import ROOT

EXAMPLES = ROOT / "docs" / "examples"


def test_a_verdict(tmp_path):
    space = ecspline.Space.from_file(EXAMPLES / "mixed-unsuitable.toml")
    text = ecspline.certify(space, tmp_path / "proof.json")
    assert (tmp_path / "proof.json").read_text() == text
    assert "is not suitable" in ecspline_verify.verify(text.encode())


def test_a_surface():
    text = ecspline.certify(ecspline.Surface.from_file(EXAMPLES / "sphere.toml"))
    assert "two spaces is suitable" in ecspline_verify.verify(text.encode())


@pytest.mark.parametrize("name, digits", [("cubic", "-4 it is not"), ("cycloidal", "-3.66097544")])
def test_a_range(name, digits):
    space = ecspline.Space.from_file(EXAMPLES / f"beta-{name}.toml")
    text = ecspline.certify_ranges(space, "beta", ecspline.find_range(space, "beta"))
    assert [entry["verdict"] for entry in json.loads(text)["claim"]["values"]] == [
        "not_suitable", "suitable"]
    assert f"At beta = {digits}" in ecspline_verify.verify(text.encode())


def test_a_range_of_another_space_is_refused():
    cubic, other = (ecspline.Space.from_file(EXAMPLES / f"beta-{name}.toml")
                    for name in ("cubic", "involute"))
    with pytest.raises(ecspline.UndecidedError, match="does not change"):
        ecspline.certify_ranges(other, "beta", ecspline.find_range(cubic, "beta"))
    with pytest.raises(TypeError):
        ecspline.certify_ranges(cubic, "beta", None)


def test_no_file_without_a_certificate(tmp_path):
    space = ecspline.Space(knots=[0, "pi"], sections="1, cos(x), sin(x)")
    with pytest.raises(ecspline.UndecidedError, match="no certificate"):
        ecspline.certify(space, tmp_path / "proof.json")
    assert not list(tmp_path.iterdir())
