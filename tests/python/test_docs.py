"""The examples of the docs."""

import doctest
import re
import shutil
from fractions import Fraction

import ecspline
from support import ROOT


def python_blocks(name, language):
    text = (ROOT / name).read_text(encoding="utf-8")
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL))


def test_the_page(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    session = python_blocks("docs/python.md", "pycon") + "\n" + ecspline.__doc__
    test = doctest.DocTestParser().get_doctest(session, {}, "python.md", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted > 0 and result.failed == 0


def test_the_readme(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(python_blocks("README.md", "python"), {})
    verdict, bound, _ = capsys.readouterr().out.splitlines()
    assert verdict == "suitable" and round(Fraction(bound), 9) == Fraction("-3.660975443")
