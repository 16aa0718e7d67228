"""A certificate that was tampered with is rejected, or its claim is still true."""

import json
import unittest
from collections import Counter
from random import Random

from support import ROUNDS, SEED, STORED, accepts, checker, run, space_file

# A mutant that stays open would otherwise be tried at five precisions.
checker.MAX_DOUBLINGS = 1

OTHER = {"suitable": "not_suitable", "not_suitable": "suitable"}


def leaves(data, path=()):
    """Each container and key, with the keys that lead there."""
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key, (*path, key)
        if isinstance(data[key], (dict, list)):
            yield from leaves(data[key], (*path, key))


def changed(random, value, path):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return random.choice([value + 1, value - 1, 0, 2, 64])
    if isinstance(value, list):
        return random.choice([value[1:], value[:-1], value[::-1], value + value[-1:]])
    if not isinstance(value, str):
        return random.choice([None, {}, {"0": ["1/3"]}, {"kind": "jump", "interval": 0, "where": 2},
                              {"kind": "wronskian", "interval": 0, "where": ["0", "1"]},
                              {"kind": "pieces", "interval": 0, "where": ["0", "1/2", "1"]}])
    if "hints" in path:
        return random.choice(["0", "1", "1/7", "9/10", "3/2", "jump", "pieces", "wronskian"])
    if "sections" in path:
        return value + random.choice([" + 0*log(t - 1/2)", "*(1/(3*t - 1))^0", "*t", "*0", ", t^7",
                                      " + sin(9*t)", "/(2 + t)", " + abs(t - 1/3)"])
    return OTHER.get(value) or random.choice(
        [f"-({value})", f"2*({value})", f"{value} - 1", f"{value} + 3", f"{value} - 1e-30",
         f"{value} + 1e-30", "0", "-4"])


def is_true(claim):
    if "values" in claim:
        return all(is_true({"verdict": entry["verdict"], "space": claim["space"], "parameters":
                            {**claim["parameters"], claim["parameter"]: entry["value"]}})
                   for entry in claim["values"])
    spaces = claim["surface"].values() if "surface" in claim else [claim["space"]]
    codes = {run(space_file(space, claim["parameters"]), "check", "-").returncode
             for space in spaces}
    return codes == {0} if claim["verdict"] == "suitable" else codes in ({1}, {0, 1})


class Mutations(unittest.TestCase):
    def test_each_is_rejected_or_true(self):
        random, counts = Random(SEED), Counter()
        for path in STORED:
            original = json.loads(path.read_bytes())["claim"]
            for _ in range(14 * ROUNDS):
                certificate = json.loads(path.read_bytes())
                for _ in range(random.randint(1, 2)):
                    part = random.choice(["verdict", "parameters", "values", "knots", "hints",
                                          "hints", "sections", "smoothness", "claim"])
                    found = [leaf for leaf in leaves(certificate) if part in leaf[2]]
                    container, key, keys = random.choice(found or list(leaves(certificate)))
                    container[key] = changed(random, container[key], keys)
                accepted = accepts(certificate)
                counts[accepted] += 1
                if accepted and certificate["claim"] != original:
                    self.assertTrue(is_true(certificate["claim"]), json.dumps(certificate))
        self.assertGreater(min(counts[True], counts[False]), len(STORED))


if __name__ == "__main__":
    unittest.main()
