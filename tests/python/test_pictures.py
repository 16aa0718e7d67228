"""Figures and pages."""

from xml.etree import ElementTree

import pytest

import ecspline
from ecspline import InputError, Spline, SuitabilityWarning
from support import cubics, example


def test_a_figure_shows_in_jupyter_and_saves(tmp_path):
    figure = ecspline.plot(cubics(), title="<b>β & co", width=400)
    root = ElementTree.fromstring(figure._repr_svg_())
    assert root.get("width") == "400" and "<b>β & co" in root.itertext()
    figure.save(tmp_path / "basis.svg")
    assert (tmp_path / "basis.svg").read_bytes() == figure.text.encode()


def test_a_spline_is_drawn_with_its_own_coefficients():
    points = [[0, 0], [1, 2], [2, 0], [3, 1], [4, 0], [5, 5]]
    assert ecspline.plot(Spline(cubics(), points)) == ecspline.plot(cubics(points=points), "curve")


def test_an_overlay_warns_of_each_unsuitable_value():
    space = example("beta-cubic")
    with pytest.warns(SuitabilityWarning, match="beta = -4.5 is not suitable") as caught:
        ecspline.plot(space, "weights", overlay={"beta": [-4.5, 1]})
    assert len(caught) == 1 and space.parameters["beta"] == 0
    with pytest.raises(InputError, match="what"):
        ecspline.plot(space, "bases")


def test_a_page_stays_inside_its_frame():
    page = ecspline.explore(example("beta-cubic"), "beta", lower=0, upper=1, steps=10, title='"</')
    assert ElementTree.fromstring(page._repr_html_()).get("srcdoc").split() == page.text.split()
