"""Runs the command, whose path is in the variable ECSPLINE, and the checker.

ECSPLINE_ROUNDS multiplies the number of random cases, and ECSPLINE_SEED changes them.
"""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CHECKER = ROOT / "lib/certificate/ecspline_verify.py"
STORED = sorted([*ROOT.glob("tests/certificate/stored/*.json"),
                 *ROOT.glob("docs/certificates/*.json")])
ROUNDS = int(os.environ.get("ECSPLINE_ROUNDS", 1))
SEED = int(os.environ.get("ECSPLINE_SEED", 1))

sys.path += [str(CHECKER.parent), str(ROOT / "tests/reference")]
import ecspline_verify as checker  # noqa: E402


@dataclass
class Run:
    code: int
    out: str
    err: str
    certificate: dict | None


def run(space, *arguments):
    return subprocess.run([os.environ["ECSPLINE"], *arguments], input=space, text=True,
                          capture_output=True, timeout=600)


def certify(space, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "proof.json"
        done = run(space, *(arguments or ["check"]), "-", "--certificate", path)
        assert list(Path(folder).iterdir()) in ([], [path])
        return Run(done.returncode, done.stdout, done.stderr,
                   json.loads(path.read_bytes()) if path.exists() else None)


def verify(certificate):
    return checker.verify(json.dumps(certificate).encode())


def accepts(certificate):
    try:
        return bool(verify(certificate))
    except (checker.Failed, checker.Malformed):
        return False


def space_file(space, parameters):
    """The space of a claim."""
    lines = [f"{key} = {json.dumps(value)}" for key, value in space.items()
             if key != "connections"]
    for table, entries in (("connections", space["connections"]), ("parameters", parameters)):
        lines += [f"{table}.{json.dumps(key)} = {json.dumps(entries[key])}" for key in entries]
    return "\n".join(lines) + "\n"
