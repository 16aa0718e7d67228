"""`conditions` against SymPy doing the same job. A ratio above 1 means that ecspline is faster.

Run it with `./dev bench formulas`, or with any Python in which ecspline is installed.

The baseline is the same knot removal in SymPy's sparse rational functions, which are its fastest,
and it factors each jump. It proves no sign, drops no factor and is not compared with `check` while
it is timed, so it does less than ecspline does.
"""

import argparse
import random
import signal
import statistics
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

import sympy
from sympy.polys.fields import sfield
from sympy.polys.matrices import DomainMatrix

import ecspline

T = sympy.Symbol("t")


@dataclass
class Family:
    """Simple knots, with one section and one matrix. Each parameter is valid at 1."""

    name: str
    generators: str
    lengths: Sequence[int | str]
    rows: Sequence[Sequence[int | str]]

    def parameters(self) -> list[sympy.Symbol]:
        entries = [entry for row in self.rows for entry in row]
        parts = sympy.sympify([*self.generators.split(","), *self.lengths, *entries])
        return sorted(sympy.Tuple(*parts).free_symbols - {T}, key=str)

    def space(self) -> ecspline.Space:
        knots = ["+".join(map(str, [0, *self.lengths[:k]])) for k in range(len(self.lengths) + 1)]
        return ecspline.Space(knots, self.generators, multiplicities=1,
                              connections={"default": self.rows},
                              parameters={str(name): 1 for name in self.parameters()})


CUBICS = "1, t, t^2, t^3"
BETA = [[1], [0, "b1"], [0, "b2", "b1^2"]]
FRENET = [[1], [0, 1], [0, "a", 1], [0, "b", "c", 1]]
G3 = [[1], [0, "b1"], [0, "b2", "b1^2"], [0, "b3", "3*b1*b2", "b1^3"]]
G4 = G3 + [[0, "b4", "4*b1*b3 + 3*b2^2", "6*b1^2*b2", "b1^4"]]
FAMILIES = [
    Family("Beta-splines", CUBICS, [1] * 6, BETA),
    Family("the same, 4 free lengths", CUBICS, ["h1", "h2", "h3", "h4"], BETA),
    Family("the same, under tension", "1, t, cosh(w*t), sinh(w*t)", [1] * 6, BETA),
    Family("Frenet quartics", CUBICS + ", t^4", [1] * 6, FRENET),
    Family("G3 quartics", CUBICS + ", t^4", [1] * 6, G3),
    Family("the same, 2 free lengths", CUBICS + ", t^4", ["h1", "h2"] * 3, G3),
    Family("G3, hyperbolic", "1, t, t^2, cosh(w*t), sinh(w*t)", [1] * 6, G3),
    Family("G4 quintics", CUBICS + ", t^4, t^5", [1] * 6, G4),
]


def bernstein_jets(left: DomainMatrix, right: DomainMatrix) -> tuple[DomainMatrix, DomainMatrix]:
    """The jets at both ends of the functions that start as t^h/h! and end with order n - 1 - h."""
    n, domain = left.shape[0], left.domain
    transfer = right * left.inv()
    columns = []
    for h in range(n):
        rest = n - 1 - h
        tail = -transfer[:rest, h + 1:].lu_solve(transfer[:rest, h:h + 1]) if rest else None
        columns.append([domain.zero] * h + [domain.one] + [tail[k, 0].element for k in range(rest)])
    start = DomainMatrix(columns, (n, n), domain).transpose()
    return start, transfer * start


def signed_jumps(family: Family) -> Iterator[Any]:
    """All are positive exactly when the space is suitable."""
    derived = [each.rewrite(sympy.exp).diff(T) for each in sympy.sympify(family.generators)[1:]]
    n, ties = len(derived), len(derived) - 1
    wronskian = sympy.Matrix(n, n, lambda i, j: derived[j].diff(T, i))
    lengths = sympy.sympify(list(family.lengths))
    matrices = {length: wronskian.subs(T, length) for length in {0, *lengths}}
    matrices["link"] = sympy.Matrix(n, n, lambda i, j: sympy.sympify(
        family.rows[i + 1][j + 1] if j <= i < ties else 0))
    field, entries = sfield([entry for matrix in matrices.values() for entry in matrix])
    take = iter(entries)
    exact = {key: DomainMatrix([[next(take) for _ in range(n)] for _ in range(n)], (n, n),
                               field.to_domain()) for key in matrices}
    bases = {length: bernstein_jets(exact[0], exact[length]) for length in set(lengths)}
    # Function k has a zero of order k at the next knot. These are its weights in the local basis.
    units = [[field.one if h == n - 1 - k else field.zero for h in range(n)] for k in range(n)]
    functions = units[:ties]
    for before, after in zip(lengths, lengths[1:]):
        weights = DomainMatrix(functions, (ties, n), field.to_domain()).transpose()
        wanted = (bases[after][0].inv() * exact["link"] * bases[before][1] * weights).transpose()
        # What each function should be on the next interval, and then what it is so far.
        pairs = [[wanted[k, h].element for h in range(n)] + [field.zero] * n for k in range(ties)]
        for h in range(ties):
            jumps = [pair[h] - pair[n + h] for pair in pairs[:h + 1]]
            yield from ((-1) ** k * jump for k, jump in enumerate(jumps))
            for k in range(h, 0, -1):
                ratio = jumps[k] / jumps[k - 1]
                pairs[k] = [a - ratio * b for a, b in zip(pairs[k], pairs[k - 1])]
            pairs[0][n + h] += jumps[0]
        functions = [units[0]] + [pair[n:] for pair in pairs[:ties - 1]]


def sympy_conditions(family: Family) -> list[Any]:
    jumps = list(dict.fromkeys(signed_jumps(family)))
    for jump in jumps:
        jump.numer.factor_list()
    return jumps


def require_agreement(family: Family, jumps: list[Any]) -> None:
    draw = random.Random(1)
    for _ in range(4):
        at = {name: sympy.Rational(draw.randint(1, 400), 37) for name in family.parameters()}
        values = [0 < jump.as_expr().evalf(30, subs=at) for jump in jumps]
        space = family.space().with_parameters(**{str(name): at[name] for name in at})
        assert all(values) == (ecspline.check(space).verdict == "suitable"), family.name


def give_up(*_: object) -> NoReturn:
    raise TimeoutError


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=20, help="seconds that SymPy gets a family")
    limit = parser.parse_args().limit
    signal.signal(signal.SIGPROF, give_up)
    print(f"SymPy {sympy.__version__}; processor time")
    print(f"{'':<28}{'conditions':>11}{'ours, ms':>12}{'SymPy, ms':>12}{'ratio':>10}")
    for family in FAMILIES:
        space, times = family.space(), []
        for _ in range(3):
            start = time.process_time()
            theorem = ecspline.conditions(space)
            times.append(time.process_time() - start)
        ours, start = statistics.median(times), time.process_time()
        signal.setitimer(signal.ITIMER_PROF, limit)
        try:
            jumps = sympy_conditions(family)
        except TimeoutError:
            jumps = []
        signal.setitimer(signal.ITIMER_PROF, 0)
        theirs, mark = time.process_time() - start, "" if jumps else ">"
        if jumps:
            require_agreement(family, jumps)
        print(f"{family.name:<28}{len(theorem.conditions):>11}{ours * 1e3:12.1f}"
              f"{mark + f'{theirs * 1e3:.0f}':>12}{mark + f'{theirs / ours:.0f}':>10}", flush=True)


if __name__ == "__main__":
    main()
