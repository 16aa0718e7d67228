"""Whatever the command writes, the checker accepts: two programs agree on each verdict."""

import json
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from random import Random

from support import ROOT, ROUNDS, SEED, accepts, certify, run, verify
from random_spaces import random_space

CUBIC = (ROOT / "docs/examples/beta-cubic.toml").read_text()
FUNCTIONS = ("sqrt exp log sin cos tan cot sinh cosh tanh coth atan asin acos asinh atanh sec csc "
             "sech csch log10 log2 cbrt").split()


def one(section, knots="0, 1", more=""):
    return f'knots = [{knots}]\nsections = "{section}"\n{more}\n'


def bent(beta):
    return f'connections.default = [[1], [0, 1], [0, "{beta}", 1]]'


def random_generator(random):
    inner = random.choice(["t", "x", "t/h", "t^2", "-t"])
    line = f"{random.randint(1, 9)}/10 + {inner}/{random.randint(1, 6)}"
    return random.choice(["", "", "t*", "t + "]) + f"{random.choice(FUNCTIONS)}({line})"


class Writer(unittest.TestCase):
    def expect(self, space, code=None, kind=None):
        with self.subTest(space):
            done = certify(space)
            self.assertIn(done.code, (0, 1) if code is None else (code,), done.err)
            claim = done.certificate["claim"]
            self.assertEqual(claim["verdict"], ("suitable", "not_suitable")[done.code])
            self.assertIn(f" is {'not ' * done.code}suitable", verify(done.certificate))
            if kind:
                self.assertEqual(done.certificate["hints"]["failure"]["kind"], kind)
            claim["verdict"] = ("not_suitable", "suitable")[done.code]
            self.assertFalse(accepts(done.certificate))

    def test_examples(self):
        for path in sorted(ROOT.glob("docs/examples/*.toml")):
            if "quasi = true" not in path.read_text():
                self.expect(path.read_text())

    def test_independent_answers(self):
        for name in ("verdicts", "dimensions", "peers"):
            lines = (ROOT / f"tests/cases/{name}.jsonl").read_text().splitlines()
            for case in map(json.loads, lines[::max(12 // ROUNDS, 1)]):
                self.expect(case["space"], int(case.get("verdict") == "not_suitable"))

    def test_random_spaces(self):
        random = Random(SEED)
        for _ in range(25 * ROUNDS):
            self.expect(random_space(random, random.randint(2, 6), True).text)

    def test_random_sections(self):
        random, codes = Random(SEED), []
        for _ in range(20 * ROUNDS):
            section = ["1", "t"][:random.randint(1, 2)]
            section += [random_generator(random) for _ in range(random.randint(1, 2))]
            more = bent(random.randint(-12, 4)) if len(section) > 2 else ""
            space = one(", ".join(section), "0, 0.3, 0.7", more)
            done = run(space, "check", "-", "--json")
            # Only a tie takes exact arithmetic, and that of these functions is irrational.
            if done.returncode in (0, 1) and json.loads(done.stdout)["arithmetic"] != "exact":
                codes.append(done.returncode)
                self.expect(space, done.returncode)
        self.assertLessEqual({0, 1}, set(codes))

    def test_every_function(self):
        for function in FUNCTIONS:
            self.expect(one(f"1, {function}(x)", "0.25, 0.75"), 0)
        for section in ("1, acosh(2 + x)", "1, cbrt(x - 2)", "1, 2^x, x^2 + x", "1, (1 + x)^x",
                        "1, abs(x), abs(x - 1)^3", "1, e^x, e^(pi*x)", "x, x^0", "x, 1 + 0*tan(x)"):
            self.expect(one(section))

    def test_failing_sections(self):
        self.expect(one("1, cos(x), sin(x)", "0, 3.2"), 1, "pieces")
        self.expect(one("1, x, cos(x), sin(x)", '0, "4*pi"'), 1, "pieces")
        self.expect(one("1, cos(x), sin(x)", "0, 1e9"), 1, "pieces")
        self.expect(one("1, x, x^2, atan(x)"), 1, "wronskian")

    def test_rational_ties(self):
        self.expect(CUBIC.replace("beta = 0", "beta = -4"), 1, "jump")
        self.expect(one("1, x^2, x^3"), 1, "wronskian")
        self.expect(one("1, (3*x - 1)^3"), 1, "wronskian")
        self.expect('knots = [0, 1, 2, "pi"]\nsmoothness = [3, 1]\nsections = ["1, t, t^2, t^3", '
                    '"1, t, t^2, t^3", "1, cos(t), sin(t)"]\n'
                    'connections.R1 = [[1], [0, 1], [0, -4, 1]]', 1, "jump")

    def test_near_ties_and_scales(self):
        for sign, code in (("+", 0), ("-", 1)):
            self.expect(one("1, x, cos(x), sin(x)", "0, 1, 2",
                            bent(f"-2*cot(1/2) {sign} 1e-200")), code)
        self.expect(one("1, t, cosh(300*t), sinh(300*t)", "0, 1, 2", bent(1)), 0)
        self.expect(one("1, x, asinh(x)", "-1e6, -1"), 0)
        self.expect(one("1, x, cos(x), sin(x)", "0, 1e-40, 2e-40", bent(1)), 0)
        self.expect(one("1, x, cosh(x), sinh(x)", "1e6, 1000001, 1000002", bent(1)), 0)

    def test_long_and_closed_spaces(self):
        knots = ", ".join(str(k / 100) for k in range(151))
        self.expect(one("1, x, cos(x), sin(x)", knots), 0)
        self.expect(one("1, x, cos(x), sin(x)", knots, "multiplicities = 1\n" + bent(-1)), 0)
        for beta, code in ((-3, 0), (-5, 1)):
            self.expect(one("1, t, t^2, t^3", "0, 1", "closed = true\nmultiplicities = 1\n"
                            + bent(beta)), code)

    def test_names_and_knot_vectors(self):
        self.expect(one("1, t, exp(β₁*t/h)", '0, "h", 3', '[parameters]\n"β₁" = "pi"\nh = 2'), 0)
        self.expect("knot_vector = [0, 1, 2, 3, 4, 5, 6, 7]\ndegree = 3\n" + bent(-5), 1)
        self.expect(one("1, t, cos(t), sin(t)", more="quasi = true"), 0)

    def test_a_surface_that_fails(self):
        good = "knots = [0, 1]\ndegree = 1\n"
        bad = one("1, t, t^2, t^3", "0, 1, 2", bent(-5))
        for u, v in ((good, bad), (bad, good)):
            self.expect(f"[u]\n{u}[v]\n{v}", 1)

    def test_no_certificate(self):
        for space, cause in ((one("1, cos(x), sin(x)", '0, "pi"'), "no certificate can be made"),
                             (one("1, sqrt(t), t", more="quasi = true"), "degenerates"),
                             (one("1, t, t^3", more="quasi = true"), "degenerates")):
            done = certify(space)
            self.assertEqual((done.code, done.certificate), (3, None))
            self.assertEqual(done.out, run(space, "check", "-").stdout)
            self.assertIn(cause, done.err)

    def test_nothing_is_written_that_the_checker_would_reject(self):
        for entry in ("cbrt(sin(pi))", "sqrt(1 - sin(pi/2))", "sqrt(log2(8) - 3)", "-cbrt(64)"):
            done = certify(one("1, t, t^2, t^3", "0, 1, 2", bent(entry)))
            self.assertTrue(accepts(done.certificate) if done.certificate else done.code > 1, entry)

    def test_ranges(self):
        for name, threshold in (("cubic", "-4"), ("cycloidal", "-3.660975443424903838536038877")):
            space = (ROOT / f"docs/examples/beta-{name}.toml").read_text()
            done = certify(space, "range", "--param", "beta")
            self.assertIn("inside of the range", verify(done.certificate))
            outer, inner = done.certificate["claim"]["values"]
            self.assertEqual((outer["verdict"], inner["verdict"]), ("not_suitable", "suitable"))
            low, high = Fraction(outer["value"]), Fraction(inner["value"])
            self.assertTrue(low <= Fraction(threshold) < high < low + Fraction(4, 10**20))

    def test_all_ranges(self):
        space = one("1, t, t^2, t^3", '0, "k", 1', "parameters.k = 0.05\n"
                    "connections.R1 = [[1], [0, 1], [0, -10, 1]]")
        done = certify(space, "range", "--param", "k", "--all", "--from", "0.01", "--to", "0.99")
        self.assertEqual(verify(done.certificate).count("it is not suitable"), 2)

    def test_no_input_or_result_is_replaced(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "space"
            path.write_text(CUBIC)
            for more in ([path], [f"{path}.json", "-o", f"{path}.json", "--json"], ["-"],
                         [f"{path}.svg"], [f"{folder}/absent/proof.json"],
                         [f"{path}.json", "--over", "beta=0:1"]):
                done = run("", "check", path, "--certificate", *more)
                self.assertEqual((done.returncode, done.stdout), (2, ""), more)
            self.assertEqual([p.read_text() for p in Path(folder).iterdir()], [CUBIC])


if __name__ == "__main__":
    unittest.main()
