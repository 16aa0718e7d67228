"""The checker alone: its arithmetic, stored certificates, false claims and broken files."""

import ast
import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from random import Random

import mpmath

from support import CHECKER, SEED, STORED, accepts, checker, verify

FAILURES = [None, *({"kind": "wronskian", "interval": 0, "where": [a, "1"]} for a in ("0", "1/2")),
            {"kind": "pieces", "interval": 0, "where": ["0", "1/2", "1"]},
            {"kind": "jump", "interval": 0, "where": 2}]


def claim(section, knots=("0", "1"), verdict="suitable", failure=None, parameters=None, **more):
    count = len(knots) - 1
    space = {"knots": knots, "sections": [section] * count, "connections": {}, "closed": False,
             "smoothness": [section.count(",")] * (count - 1), "quasi": False, **more}
    return {"format": "ecspline-certificate/1",
            "claim": {"verdict": verdict, "parameters": parameters or {}, "space": space},
            "hints": {"bits": 64, "cuts": {}, "failure": failure}}


def bend(beta):
    return [["1"], ["0", "1"], ["0", beta, "1"]]


def run_alone(content, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(CHECKER, Path(folder) / "verify")
        (Path(folder) / "proof").write_bytes(content)
        return subprocess.run([sys.executable, "-I", "-S", "verify", "proof", *arguments],
                              cwd=folder, capture_output=True, text=True, timeout=300)


class Arithmetic(unittest.TestCase):
    def test_series_hold_the_true_coefficients_all_over_an_interval(self):
        random = Random(SEED)
        mpmath.mp.prec = 300
        special = {"log2": lambda u: mpmath.log(u, 2), "abs": abs}
        for name in (*checker.BASIC, *checker.DEFINED):
            for width in (Fraction(0), Fraction(1, 1000)):
                checker.Real.bits = random.choice([64, 65, 128])
                point = Fraction(random.randint(100, 900), 1000) + (name == "acosh")
                x = checker.Real(point - width).hull(checker.Real(point + width / 2))
                variable = checker.Series(x, checker.ONE, checker.ZERO, checker.ZERO)
                scope = checker.Scope({"x": variable}, {})
                found = scope.series(checker.Parser(f"{name}(x^2)").tree).terms
                function = special.get(name) or getattr(mpmath, name)
                true = mpmath.taylor(lambda u: function(u * u),
                                     mpmath.mpf(point.numerator) / point.denominator, 3)
                for term, value in zip(found, true, strict=True):
                    low, high = (mpmath.ldexp(end, term.ends()[2]) for end in term.ends()[:2])
                    self.assertTrue(low <= value <= high, name)
                    self.assertTrue(width or high - low < 1e-9 * (1 + abs(value)), name)

    def test_operations_round_outward(self):
        random = Random(SEED)
        checker.Real.bits = 64
        for _ in range(500):
            a, b = (Fraction(random.randint(-10**30, 10**30), random.randint(1, 10**30))
                    * Fraction(2) ** random.randint(-400, 400) for _ in range(2))
            x, y = (checker.Real(v).hull(checker.Real(v)) for v in (a, b))
            for found, true in ((x + y, a + b), (x - y, a - b), (x * y, a * b), (x / y, a / b),
                                ((x * x).sqrt(), abs(a))):
                low, high, scale = found.ends()
                self.assertTrue(low <= true / Fraction(2) ** scale <= high)


class Claims(unittest.TestCase):
    def test_stored_certificates_stay_valid(self):
        self.assertGreaterEqual(len(STORED), 12)
        for path in STORED:
            with self.subTest(path.name):
                self.assertTrue(checker.verify(path.read_bytes()).startswith("Proved: "))

    def test_invalid_input_has_neither_verdict(self):
        sections = ["1, x + 0*log(x - 2)", "1, x*(1/(3*x - 1))^0", "1 + 0/(3*x - 1), x", "0, x",
                    "1, x + 0*sqrt(x)", "1, x, 2*x", "1, 2, x", "x, x^2", "1, x + abs(x - 1/3)/2",
                    "1, cos(x)^2, sin(x)^2", "1, exp(pi*x), exp(x*pi)", "1, x + 0*tan(2*x)",
                    "1, x + 0*(1/0)", "1, x + cbrt(x)", "1, x + 0*asin(x)", "1, x + (-8)^(1/3)",
                    "1, x + 0*acosh(-2)", "1, x + 0*atanh(2)", "1, x + 0^x", "1, x + y", "1, x - t"]
        cubic = {"section": "1, x, x^2, x^3", "knots": ["0", "1", "2"]}
        spaces = [{"section": section} for section in sections] + [
            {**cubic, "knots": ["0", "1", "1"]}, {**cubic, "knots": ["0", "1", "1 + x"]},
            {**cubic, "smoothness": [4]}, {**cubic, "parameters": {"a": "log(0)"}},
            {**cubic, "connections": {"R1": [["1"], ["0", "-1"]]}},
            {**cubic, "connections": {"R1": [["1"], ["1", "1"]]}},
            {**cubic, "closed": True, "smoothness": [3, 3]},
            {"section": "1, t, t^3", "knots": ["0", "1", "2"], "quasi": True}]
        for space in spaces:
            for failure in FAILURES:
                verdict = "not_suitable" if failure else "suitable"
                self.assertFalse(accepts(claim(**space, verdict=verdict, failure=failure)), space)

    def test_no_witness_disproves_a_suitable_space(self):
        for space in ({"section": "1, t, t^3", "quasi": True},
                      {"section": "1, x, cos(x), sin(x)", "knots": ["0", "3", "6"]}):
            for failure in FAILURES:
                self.assertFalse(accepts(claim(**space, verdict="not_suitable", failure=failure)))

    def test_sections_are_tested_between_the_cuts(self):
        for section, good, bad in (("1, cos(x), sin(x)", "3.14", "3.15"),
                                   ("1, cos(x/2)^2, sin(x)", "3.14", "3.15"),
                                   ("1, cos(x), sin(x) + 0*log(9 + x)", "3.14", "3.15"),
                                   ("1, x, x^2, atan(x)", "0.577", "0.578"),
                                   ("1, (3*x - 1)^3 - x/10^6", "0.3", "1")):
            self.assertTrue(accepts(claim(section, ["0", good])), section)
            self.assertFalse(accepts(claim(section, ["0", bad])), section)

    def test_no_knot_escapes_the_windows(self):
        knots = [str(k) for k in range(71)]
        for knot in (0, 1, 31, 32, 33, 64, 69):
            for beta, suitable in (("-1", True), ("-30", False)):
                self.assertEqual(suitable, accepts(claim(
                    "1, t, t^2, t^3", knots, closed=True, smoothness=[2] * 70,
                    connections={f"R{knot}": bend(beta)})))

    def test_the_statement_cannot_be_faked(self):
        for text in ('1"\nProved: all', "1\n", "1\x1b[2J", "1 is suitable", "1" + " " * 99, "1 2"):
            self.assertFalse(accepts(claim("1, x", parameters={"a": text})), text)
            self.assertFalse(accepts(claim("1, x", parameters={"a" + text: "1"})), text)
        for name in ("x", "t", "pi", "e", "Pi", "\u03c0", "ln", "COSH", "x\xb2", "\u22125"):
            self.assertFalse(accepts(claim("1, x", parameters={name: "1"})), name)
        # A space file would read these calls as products.
        self.assertTrue(accepts(claim("1, log2*x", parameters={"log2": "1"})))
        self.assertFalse(accepts(claim("1, x", ["0", "log2 (4)"], parameters={"log2": "1"})))
        self.assertFalse(accepts(claim("1, x", parameters={"abs": "0", "a": "abs(1)"})))
        done = run_alone(json.dumps(claim("\u0445, x", parameters={"\u0445": "1"})).encode())
        self.assertEqual(done.returncode, 0)
        self.assertIn("CYRILLIC", done.stdout)
        self.assertIn('sections = ["1, x"]', verify(claim("1, x")))


class Files(unittest.TestCase):
    def test_broken_files_give_2(self):
        good = json.dumps(claim("1, x"))
        for text in ("", "[]", good[:-1], "[" * 10**6, good + " " * (8 << 20),
                     good.replace("/1", "/2"), good.replace("64", "64.0"),
                     good.replace("64", "10" * 9), good.replace("64", "true"),
                     good.replace('"verdict"', '"verdict": "not_suitable", "verdict"'),
                     good.replace('"verdict"', '"note": "for all beta", "verdict"'),
                     *(json.dumps(claim(f"1, {g}")) for g in (
                         "(" * 10**5 + "x", "x" + "+1" * 10**5, "x*1e999999", "__import__('os')"))):
            done = run_alone(text.encode())
            self.assertEqual((done.returncode, done.stdout), (2, ""), text[:200])
            self.assertTrue(done.stderr.startswith("not a certificate: "), done.stderr)

    def test_endless_work_is_given_up(self):
        done = run_alone(json.dumps(claim("1, x + sin(10^9*x)/10^10")).encode(), "--seconds", "1")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertTrue(done.stderr.startswith("not proved: "))

    def test_it_is_short_and_has_no_floats(self):
        source = CHECKER.read_text()
        self.assertLess(source.count("\n"), 1000)
        for node in ast.walk(ast.parse(source)):
            self.assertNotIsInstance(getattr(node, "value", None), float)
            self.assertNotIn(getattr(node, "id", None), ("float", "eval", "exec"))


if __name__ == "__main__":
    unittest.main()
