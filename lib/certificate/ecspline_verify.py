#!/usr/bin/env python3
"""Checks a certificate of ecspline, and prints the statement that it has proved.

This file stands alone. Read it from top to bottom, beside docs/proofs.md, whose theorems it cites.
Its parts are 1. numbers, 2. expressions, 3. elimination, 4. sections, 5. spaces and 6. the file.

The claim says what is to be proved. The hints only say where to cut, where to look and how many
bits to use. A bad hint can make a step fail, and can never make one pass.
"""

from __future__ import annotations

import argparse
import contextlib
import functools
import json
import math
import os
import re
import sys
import threading
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, Optional

FORMAT = "ecspline-certificate/1"
MAX_BYTES, MAX_MEMORY, MAX_SECONDS = 8 << 20, 1 << 30, 60
MAX_BITS, MAX_DIGITS, MAX_GENERATORS = 1 << 16, 200_000, 64
MAX_DOUBLINGS, MAX_HALVINGS = 4, 16  # of the precision and of the pieces that the hints give


class Malformed(Exception):
    """The file is no certificate."""


class Failed(Exception):
    """A step of the proof fails."""


class Open(Failed):
    """A step fails, but might pass with more bits or on a shorter piece."""


def require(condition: object, error: type[Exception], otherwise: str) -> None:
    if not condition:
        raise error(otherwise)


@contextlib.contextmanager
def step(name: str) -> Iterator[None]:
    try:
        yield
    except Failed as failure:
        raise type(failure)(f"{name}: {failure}") from None


# 1. Numbers ---------------------------------------------------------------------------------------

class Real:
    """The fraction `exact`, or else a number in [low * 2^scale, high * 2^scale]. Each operation
    holds every result that its operands allow, or raises Failed."""

    bits = 64  # of low and high. A fraction of over four times as many becomes an interval.
    low = high = scale = 0

    def __init__(self, value: Fraction | int | None) -> None:
        self.exact = Fraction(value) if isinstance(value, int) else value
        if value is not None and (abs(value.numerator) | value.denominator) >> 4 * Real.bits:
            self.low, self.high, self.scale = self.ends()
            self.exact = None

    def ends(self) -> tuple[int, int, int]:
        if self.exact is None:
            return self.low, self.high, self.scale
        top, bottom = self.exact.as_integer_ratio()
        scale = top.bit_length() - bottom.bit_length() - Real.bits
        top, bottom = top << max(-scale, 0), bottom << max(scale, 0)
        return top // bottom, -(-top // bottom), scale

    def aligned(self, other: Real) -> tuple[int, int, int, int, int]:
        """The ends of both numbers at the coarser of their scales, and that scale."""
        (a, b, p), (c, d, q) = self.ends(), other.ends()
        if p >= q:
            return a, b, c >> (p - q), -(-d >> (p - q)), p
        return a >> (q - p), -(-b >> (q - p)), c, d, q

    def hull(self, other: Real) -> Real:
        a, b, c, d, scale = self.aligned(other)
        return between(min(a, c), max(b, d), scale)

    def is_zero(self) -> bool:
        return self.exact is not None and not self.exact

    def sign(self) -> int | None:
        """None if it is not known."""
        if self.exact is not None:
            return (self.exact.numerator > 0) - (self.exact.numerator < 0)
        return 1 if self.low > 0 else -1 if self.high < 0 else None

    def require_positive(self, what: str) -> None:
        require(self.sign() is not None, Open, f"{what} is not proved positive")
        require(self.sign() == 1, Failed, f"{what} is not positive")

    def size(self) -> int:
        """A k such that the number lies between -2^k and 2^k."""
        low, high, scale = self.ends()
        return max(-low, high).bit_length() + scale

    def __neg__(self) -> Real:
        if self.exact is not None:
            return Real(-self.exact)
        return between(-self.high, -self.low, self.scale)

    def __add__(self, other: Real) -> Real:
        if self.is_zero() or other.is_zero():
            return other if self.is_zero() else self
        if self.exact is not None and other.exact is not None:
            return Real(self.exact + other.exact)
        a, b, c, d, scale = self.aligned(other)
        return between(a + c, b + d, scale)

    def __sub__(self, other: Real) -> Real:
        return self if other.is_zero() else self + -other

    def __mul__(self, other: Real) -> Real:
        if self.is_zero() or other.is_zero():
            return ZERO
        if self.exact is not None and other.exact is not None:
            return Real(self.exact * other.exact)
        (a, b, scale), (c, d, other_scale) = self.ends(), other.ends()
        products = (a * c, a * d, b * c, b * d)
        low = max(min(products), 0) if self is other else min(products)  # A square is not negative.
        return between(low, max(products), scale + other_scale)

    def __truediv__(self, other: Real) -> Real:
        require(other.sign(), Open, "a divisor may be zero")
        if other.exact is not None:
            return self * Real(1 / other.exact)
        one = 1 << 2 * Real.bits
        return self * between(one // other.high, -(-one // other.low), -2 * Real.bits - other.scale)

    def sqrt(self) -> Real:
        """Of a positive number."""
        if self.exact is not None:
            root = Fraction(*map(math.isqrt, self.exact.as_integer_ratio()))
            if root * root == self.exact:
                return Real(root)
        low, high, scale = self.ends()
        more = Real.bits + (scale - Real.bits) % 2
        return between(math.isqrt(low << more), math.isqrt(high << more) + 1, (scale - more) // 2)

    def series_sum(self, ratio: Callable[[int], Fraction]) -> Real:
        """The sum of a_0 = 1 and all a_k = a_(k-1) * self * ratio(k), where |ratio(k)| <= 1."""
        require(self.size() < 0, Open, "the argument of a function is not known well enough")
        total, term, k = ONE, ONE, 0
        while term.size() > -Real.bits:
            k += 1
            term = term * self * Real(ratio(k))
            total = total + term
        return total + between(-1, 1, -Real.bits)  # Each later term is at most half the one before.

    def halvings(self) -> int:
        """How often to halve this number so that a series in it is short. Any count is sound."""
        require(self.size() <= MAX_BITS, Open, "the argument of a function is too large")
        return max(self.size() + math.isqrt(Real.bits) // 2 + 2, 0)


ZERO, ONE, TWO, HALF = Real(0), Real(1), Real(2), Real(Fraction(1, 2))


def between(low: int, high: int, scale: int) -> Real:
    """The interval [low, high] * 2^scale, rounded outward. The operator >> rounds down."""
    if low == high == 0:
        return ZERO
    result = Real(None)
    excess = max(-low, high).bit_length() - Real.bits
    result.low = low >> excess if excess > 0 else low << -excess
    result.high = -(-high >> excess) if excess > 0 else high << -excess
    result.scale = scale + excess
    return result


def rising(function: Callable[[Real], Real], x: Real) -> Real:
    """An increasing function takes its extremes at the ends of an interval."""
    low, high, scale = x.ends()
    return function(between(low, low, scale)).hull(function(between(high, high, scale)))


def exp_at(x: Real) -> Real:
    count = x.halvings()
    value = (x * between(1, 1, -count)).series_sum(lambda k: Fraction(1, k))
    for _ in range(count):
        value = value * value
    return value


def log_at(x: Real) -> Real:
    count = Real(abs(x.size()) + 1).halvings()
    for _ in range(count):
        x = x.sqrt()
    z = (x - ONE) / (x + ONE)  # The logarithm of x is 2 atanh z.
    return z * (z * z).series_sum(lambda k: Fraction(2 * k - 1, 2 * k + 1)) * Real(2 << count)


def atan_at(x: Real) -> Real:
    count = ONE.halvings()
    for _ in range(count):
        x = x / (ONE + (ONE + x * x).sqrt())  # This halves the angle.
    return x * (x * x).series_sum(lambda k: Fraction(1 - 2 * k, 2 * k + 1)) * Real(1 << count)


def asinh_at(x: Real) -> Real:
    if x.sign() == -1:
        return -asinh_at(-x)
    return x if x.is_zero() else log_at(x + (ONE + x * x).sqrt())


def cos_sin(x: Real) -> tuple[Real, Real]:
    """From the middle of x. Neither function changes faster than its argument."""
    (low, high, scale), count = x.ends(), x.halvings()
    small = between(low + high, low + high, scale - 1 - count)
    cos = (small * small).series_sum(lambda k: Fraction(-1, (2 * k - 1) * 2 * k))
    sin = (small * small).series_sum(lambda k: Fraction(-1, 2 * k * (2 * k + 1))) * small
    for _ in range(count):
        cos, sin = cos * cos - sin * sin, TWO * cos * sin
    error = between(low - high, high - low, scale - 1)
    return (ONE, ZERO) if x.is_zero() else (cos + error, sin + error)


@functools.cache
def pi(bits: int) -> Real:
    return Real(4) * atan_at(ONE)


def dot(a: list[Real], b: list[Real]) -> Real:
    return sum((x * y for x, y in zip(a, b)), ZERO)


# 2. Expressions -----------------------------------------------------------------------------------

# ("number", Fraction), ("name", str), ("neg", a), ("call", str, a), or (operator, a, b).
Tree = tuple[Any, ...]

NAME = (r"(?![0-9])[0-9A-Za-z_\xb5\xc0-\xd6\xd8-\xf6\xf8-\u024f\u0386-\u03bf\u03c1-\u052f"
        r"\u1e00-\u1fbc\u2080-\u2089\u2113\u3041-\u9fff\uac00-\ud7a3\U0001d6fc-\U0001d714]+")
TAKEN = r"[xte]|(?ai:pi|nan|inf(inity)?|sqrt|exp|log|ln|(a|arc)(sin|cos|tan)|(sin|cos|tan|cot)h?)"
TOKEN = re.compile(rf"[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]{{1,6}})?|{NAME}|[-+*/^()]")

BASIC = ("exp", "log", "sin", "cos", "atan", "asinh", "abs", "cbrt")
# The other functions. Each formula has exactly the domain of the function that it defines.
DEFINED = {
    "tan": "sin(u)/cos(u)", "cot": "cos(u)/sin(u)", "sec": "1/cos(u)", "csc": "1/sin(u)",
    "sinh": "(exp(u) - exp(-u))/2", "cosh": "(exp(u) + exp(-u))/2", "sech": "1/cosh(u)",
    "tanh": "1 - 2/(exp(2*u) + 1)", "coth": "1 + 2/(exp(2*u) - 1)", "csch": "1/sinh(u)",
    "asin": "2*atan(u/(1 + sqrt(1 - u^2)))", "acos": "4*atan(sqrt(1 - u)/(sqrt(2) + sqrt(1 + u)))",
    "acosh": "log(u + sqrt(u - 1)*sqrt(u + 1))", "atanh": "(log(1 + u) - log(1 - u))/2",
    "sqrt": "u^(1/2)", "log10": "log(u)/log(10)", "log2": "log(u)/log(2)"}


class Parser:
    """total = product {(+|-) product}     product = signed {(*|/) signed}
    signed = -signed | atom [^signed]      atom = number | name | function(total) | (total)
    """

    def __init__(self, text: Any) -> None:
        tokens: list[str] = TOKEN.findall(expect(text, str, "an expression"))
        self.fault = f"{text!a:.80} is not an expression"
        require("".join(tokens) == text.replace(" ", "") and "  " not in text,
                Malformed, self.fault)
        self.tokens = ["end of text"] + tokens[::-1]
        self.tree = self.total()
        require(len(self.tokens) == 1, Malformed, self.fault)

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def chain(self, operand: Callable[[], Tree], *operators: str) -> Tree:
        tree = operand()
        while operator := self.take(*operators):
            tree = (operator, tree, operand())
        return tree

    def total(self) -> Tree:
        return self.chain(lambda: self.chain(self.signed, "*", "/"), "+", "-")

    def signed(self) -> Tree:
        if self.take("-"):
            return ("neg", self.signed())
        base = self.atom()
        return ("^", base, self.signed()) if self.take("^") else base

    def atom(self) -> Tree:
        token = self.tokens.pop()
        if token == "(":
            inner = self.total()
            require(self.take(")"), Malformed, self.fault)
            return inner
        if token[0] in "0123456789":
            length = max(len(token), abs(int(token.partition("e")[2] or 0)))
            require(length <= MAX_DIGITS, Malformed, f"the number {token:.80} is too long")
            return ("number", Fraction(token))
        require(re.fullmatch(NAME, token), Malformed, self.fault)
        if self.tokens[-1] == "(" and (token in BASIC or token in DEFINED):
            return ("call", token, self.atom())
        return ("name", token)


def operands(tree: Tree) -> list[Tree]:
    return [part for part in tree[1:] if isinstance(part, tuple)]


def uses(tree: Tree, *names: str) -> bool:
    return tree[1] in names if tree[0] == "name" else any([uses(a, *names) for a in operands(tree)])


class Series:
    """The Taylor coefficients of a function at a point, or enclosures of them all over a piece.

    A constant has one. Whatever names x or t has two or more, so that it is proved smooth.
    """

    def __init__(self, *terms: Real) -> None:
        self.terms = list(terms)

    def padded(self, length: int) -> list[Real]:
        return self.terms + [ZERO] * (length - len(self.terms))

    def __neg__(self) -> Series:
        return Series(*(-term for term in self.terms))

    def __add__(self, other: Series) -> Series:
        pairs = zip(self.padded(len(other.terms)), other.padded(len(self.terms)))
        return Series(*(a + b for a, b in pairs))

    def __mul__(self, other: Series) -> Series:
        a, b = sorted((self.terms, other.terms), key=len)
        return Series(*(dot(a, b[k::-1]) for k in range(len(b))))

    def __truediv__(self, other: Series) -> Series:
        result: list[Real] = []
        for term in self.padded(len(other.terms)):
            result.append((term - dot(other.terms[1:], result[::-1])) / other.terms[0])
        return Series(*result)

    def slope(self, over: Series | None = None) -> list[Real]:
        """The coefficients of the derivative, or of its quotient by `over`."""
        slope = Series(*(Real(k) * term for k, term in enumerate(self.terms) if k > 0))
        return (slope / Series(*over.terms[:-1]) if over else slope).terms

    @staticmethod
    def growth(start: Real, rate: list[Real]) -> Series:
        """The y with y' = rate * y."""
        y = [start]
        for k in range(len(rate)):
            y.append(dot(rate, y[::-1]) / Real(k + 1))
        return Series(*y)

    def whole_power(self, n: int) -> Series:
        result = Series(*Series(ONE).padded(len(self.terms)))
        for digit in f"{abs(n):b}":
            result = result * result * self if digit == "1" else result * result
        return Series(ONE) / result if n < 0 else result

    def __pow__(self, exponent: Series) -> Series:
        base, p = self.terms[0], exponent.terms[0]
        if len(exponent.terms) > 1:
            return (exponent * self.call("log")).call("exp")
        if p.exact is not None and p.exact.denominator == 1:
            return self.whole_power(p.exact.numerator)
        if len(self.terms) == 1 and base.is_zero() and p.sign() == 1:
            return self
        base.require_positive("the base of a root or a power")
        if p.exact is not None and p.exact.denominator == 2:
            value = Series(base.sqrt()).whole_power(p.exact.numerator)
        else:
            value = (exponent * Series(base).call("log")).call("exp")
        return Series.growth(value.terms[0], [p * term for term in self.slope(self)])

    def call(self, function: str) -> Series:
        """Each function gets its coefficients from its differential equation."""
        u = self.terms[0]
        if function == "exp":
            return Series.growth(ONE if u.is_zero() else rising(exp_at, u), self.slope())
        if function == "cbrt":
            side = Series(Real(u.sign() or 1))
            return side * (side * self) ** Series(Real(Fraction(1, 3)))
        if function == "log":
            u.require_positive("the argument of a logarithm")
            value, rate = ZERO if u.exact == 1 else rising(log_at, u), self.slope(self)
        elif function == "atan":
            value, rate = rising(atan_at, u), self.slope(Series(ONE) + self * self)
        elif function == "asinh":
            root = (Series(ONE) + self * self) ** Series(HALF)
            value, rate = rising(asinh_at, u), self.slope(root)
        else:
            (cos, sin), rate = ([start] for start in cos_sin(u)), self.slope()
            for k in range(1, len(self.terms)):
                cos, sin = (cos + [-dot(rate, sin[::-1]) / Real(k)],
                            sin + [dot(rate, cos[::-1]) / Real(k)])
            return Series(*(cos if function == "cos" else sin))
        return Series(value, *(term / Real(k + 1) for k, term in enumerate(rate)))


class Scope:
    """The values of names. Every part of an expression is evaluated, even under 0* or ^0.

    The abs of a function g is read as g or -g, always the same one for one `sides`. What it was
    read as is kept in `folded`, and the caller must prove that this is not negative.
    """

    def __init__(self, values: dict[str, Series], sides: dict[Tree, int]) -> None:
        self.values, self.sides = values, sides
        self.folded: list[Series] = []

    def constant(self, tree: Tree) -> Real:
        return self.series(tree).terms[0]

    def series(self, tree: Tree) -> Series:
        kind = tree[0]
        if kind == "number":
            return Series(Real(tree[1]))
        if kind == "name" and tree[1] in ("pi", "e"):
            return Series(pi(Real.bits) if tree[1] == "pi" else exp_at(ONE))
        if kind == "name":
            require(tree[1] in self.values, Malformed, f"the name {tree[1]:.80} has no value")
            return self.values[tree[1]]
        if kind == "neg":
            return -self.series(tree[1])
        if kind == "call":
            return self.call(tree, self.series(tree[2]))
        a, b = self.series(tree[1]), self.series(tree[2])
        if kind in "+-":
            return a + b if kind == "+" else a + -b
        return a * b if kind == "*" else a / b if kind == "/" else a ** b

    def call(self, tree: Tree, u: Series) -> Series:
        if tree[1] in DEFINED:
            return Scope({"u": u}, {}).series(Parser(DEFINED[tree[1]]).tree)
        if tree[1] != "abs":
            return u.call(tree[1])
        value, side = u.terms[0], u.terms[0].sign()
        if len(u.terms) == 1:
            return Series(value.hull(-value) if side is None else Real(side) * value)
        self.folded.append(Series(Real(self.sides.setdefault(tree, side or 1))) * u)
        return self.folded[-1]

    def is_constant(self, tree: Tree) -> bool:
        """Whether it is plainly so, wherever it is defined."""
        zero = [not uses(a, "x", "t") and self.constant(a).is_zero() for a in operands(tree)]
        if (tree[0] == "*" and any(zero)) or (tree[0] == "^" and zero[1]):
            return True
        return all([self.is_constant(a) for a in operands(tree)]) if zero else not uses(tree, *"xt")


# 3. Elimination -----------------------------------------------------------------------------------

# A row holds numbers that depend linearly on one function, such as its derivatives at a point.
Rows = list[list[Real]]


def cleared(row: list[Real], pivot: list[Real], k: int) -> list[Real]:
    """The row, less the multiple of `pivot` that makes its entry k zero."""
    factor = row[k] / pivot[k]
    return [ZERO if j == k else a - factor * b for j, (a, b) in enumerate(zip(row, pivot))]


def to_identity(rows: Rows, may_be_singular: bool = False) -> tuple[int, Rows]:
    """Gauss-Jordan elimination on the first square block. Also gives its determinant's sign."""
    rows, sign = list(rows), 1
    for k in range(len(rows)):
        if may_be_singular and all(row[k].is_zero() for row in rows[k:]):
            return 0, []
        usable = [i for i in range(k, len(rows)) if rows[i][k].sign()]
        require(usable, Open, "a Wronskian may be zero")
        best = max(usable, key=lambda i: rows[i][k].size())
        rows[k], rows[best] = rows[best], rows[k]
        sign *= (1 if rows[k][k].sign() == 1 else -1) * (1 if best == k else -1)
        pivot = [ONE if j == k else a / rows[k][k] for j, a in enumerate(rows[k])]
        rows = [pivot if i == k else cleared(row, pivot, k) for i, row in enumerate(rows)]
    return sign, rows


def to_triangle(rows: Rows, offset: int = 0) -> Rows:
    """Adds later rows to earlier ones, so that the k-th from the last has k zeros from `offset`."""
    rows = list(rows)
    for k, last in enumerate(range(len(rows) - 1, 0, -1)):
        rows[:last] = [cleared(row, rows[last], offset + k) for row in rows[:last]]
    return rows


class Piece:
    """An EC space of dimension n on an interval, from the jets of a basis at its two ends."""

    def __init__(self, left: Rows, right: Rows) -> None:
        self.n = n = len(left)
        rows = to_identity([a + b for a, b in zip(left, right)])[1]
        # Entry k of the jet on the right is transfer[k] times the jet on the left.
        self.transfer = [[row[n + k] for row in rows] for k in range(n)]
        # Function h has the order h on the left, where it starts positive, and n - 1 - h on the
        # right. So these are the two jets of the Bernstein system (Lemma 1).
        self.bernstein = to_triangle(rows, n)


def wrong_jump(pieces: list[Piece], matrices: list[Rows]) -> tuple[int, int] | None:
    """Knot removal (Lemma 3, Theorem 7). Matrix i has a row for each condition after piece i.

    None if all jumps alternate. Otherwise i and the first condition at which they do not.
    """
    # The jets, at the next knot, of the B-splines that live on the last piece so far.
    jets = [row[pieces[0].n:] for row in pieces[0].bernstein]
    carried: Rows = []
    for i, (piece, matrix) in enumerate(zip(pieces[1:], matrices)):
        n, ties = piece.n, len(matrix)
        if carried:
            jets = to_triangle(carried)  # The same jets, with less rounding (Proposition 27).
        # Each function is now the list of its jumps, and then its jet at the end of the new piece.
        splines = [[-dot(row, jet) for row in matrix] + [ZERO] * n
                   for jet in jets[len(jets) - ties:]]
        splines += [row[:ties] + row[n:] for row in piece.bernstein]
        for r in range(ties):
            p = splines[ties - 1 - r:ties + 1]  # P_0 ... P_(r+1)
            signs = [(p[k][r] if (r + 1 - k) % 2 == 0 else -p[k][r]).sign() for k in range(r + 2)]
            if 0 in signs or -1 in signs:
                return i, r
            require(None not in signs, Open, "the sign of a jump is not known")
            splines[ties - 1 - r:ties + 1] = [cleared(p[k], p[k + 1], r) for k in range(r + 1)]
        is_full = ties == n == len(jets)
        crossed = [[dot(row, jet) for row in matrix] for jet in carried or jets if is_full]
        carried = [[dot(row, jet) for row in piece.transfer] for jet in crossed]
        jets = [spline[ties:] for spline in splines]
    return None


def identity(order: int) -> Rows:
    return [[ZERO] * k + [ONE] for k in range(order)]


# 4. Sections --------------------------------------------------------------------------------------

# A complex number, as a sum of fractions times units. A unit is (is it imaginary, g), and stands
# for the slope of the linear function g, or for 1 if g is None.
Root = frozenset[tuple[tuple[bool, Optional[Tree]], Fraction]]
ORIGIN: Root = frozenset()


class Spectrum(dict[Root, int]):
    """Says that a function is a combination of the t^k exp(root * t), k below the root's count.

    Equal roots that are written differently only make the list longer than it need be.
    """

    def __add__(self, other: dict[Root, int]) -> Spectrum:
        result = Spectrum({p: max(self.get(p, 0), other.get(p, 0)) for p in {**self, **other}})
        require(sum(result.values()) <= MAX_GENERATORS, Open, "too many roots")
        return result

    def __mul__(self, other: Spectrum) -> Spectrum:
        result = Spectrum()
        for p, q in ((p, q) for p in self for q in other):
            total = dict(p)
            total.update({unit: total.get(unit, 0) + factor for unit, factor in q})
            result += {frozenset(item for item in total.items() if item[1]): self[p] + other[q] - 1}
        return result

    @staticmethod
    def of(tree: Tree, scope: Scope) -> Spectrum:
        """Or raises Open. What has a spectrum is smooth everywhere if its constants are defined."""
        kind, result = tree[0], Spectrum({ORIGIN: 2 if uses(tree, "x", "t") else 1})
        if kind == "name" or result[ORIGIN] == 1:
            return result
        if kind == "^" and tree[1] == ("name", "e"):
            return Spectrum.of(("call", "exp", tree[2]), scope)
        parts = [Spectrum.of(part, scope) for part in operands(tree)]
        if kind in ("neg", "+", "-"):
            return sum(parts, Spectrum())
        if kind == "*" or (kind == "/" and not uses(tree[2], "x", "t")):
            return parts[0] * parts[1]
        if kind == "^" and not uses(tree[2], "x", "t"):
            times = scope.constant(tree[2]).exact
            require(times in range(MAX_GENERATORS), Open, "no spectrum")
            return functools.reduce(Spectrum.__mul__, parts[:1] * int(times or 0),
                                    Spectrum({ORIGIN: 1}))
        require(tree[1] in ("exp", "cos", "sin", "cosh", "sinh") and parts[0] == {ORIGIN: 2},
                Open, "no spectrum")
        rate = scope.series(tree[2]).terms[1].exact
        unit = (tree[1] in ("cos", "sin"), tree[2] if rate is None else None)
        factor = Fraction(1) if rate is None else rate
        factors = [factor] if tree[1] == "exp" else [factor, -factor]
        return Spectrum({frozenset({(unit, f)}) if f else ORIGIN: 1 for f in factors})


class Section:
    """A section U on its interval, whose places are fractions from 0 to 1. The tests work in DU."""

    def __init__(self, generators: list[Tree], values: dict[str, Series], left: Real,
                 length: Real) -> None:
        self.generators, self.left, self.length = generators, left, length
        self.values, self.n = {"h": Series(length), **values}, len(generators) - 1
        self.sides: dict[Tree, int] = {}
        self.wronskian_signs: set[int] = set()
        self.jets = functools.cache(lambda place: self.derivatives(Real(place), self.n))
        scope, middle = self.expand(HALF, 1)  # This also chooses the sides of abs.
        constants = [k for k, g in enumerate(generators) if scope.is_constant(g)]
        require(constants, Failed, "no generator is a constant")
        self.constant = constants[0]
        require(middle[self.constant].terms[0].sign(), Open, "the constant generator may be zero")
        # If the generators are independent, and as many as the roots, then U is the kernel of an
        # operator with constant coefficients. So is DU, with the root 0 once less.
        self.roots = Spectrum()
        with contextlib.suppress(Open):
            roots = sum((Spectrum.of(g, scope) for g in generators), Spectrum({ORIGIN: 1}))
            self.roots = roots if sum(roots.values()) == len(generators) else Spectrum()
        self.frequencies = [sum((Real(factor) * (scope.series(line).terms[1] if line else ONE)
                                 for (imaginary, line), factor in root if imaginary), ZERO)
                            for root in self.roots]
        # A kernel is the same on all intervals, and so is the independence of functions of x alone.
        in_x, in_t = (any(uses(g, name) for g in generators) for name in "xt")
        self.can_shift = not in_x or (bool(self.roots) and not in_t)
        self.left = ZERO if self.can_shift else left

    def expand(self, place: Real, order: int) -> tuple[Scope, list[Series]]:
        t, line = place * self.length, Series(ONE).padded(order)
        variables = {"x": Series(self.left + t, *line), "t": Series(t, *line)}
        scope = Scope({**self.values, **variables}, self.sides)
        return scope, [scope.series(generator) for generator in self.generators]

    def derivatives(self, place: Real, count: int) -> Rows:
        """Those of orders 0 ... count - 1, of a basis of DU."""
        rows = [series.padded(count + 1) for series in self.expand(place, count)[1]]
        del rows[self.constant]
        return [[row[k] * Real(math.factorial(k)) for k in range(1, count + 1)] for row in rows]

    def is_regular(self, place: Fraction) -> bool:
        with contextlib.suppress(Open):
            return to_identity(self.jets(place))[0] != 0
        return False

    def prove_smooth(self, a: Fraction, b: Fraction) -> None:
        """The series exist all over the piece, and no abs has a zero inside the interval."""
        whole = Real(a).hull(Real(b))
        for i, g in enumerate(self.expand(whole, 1)[0].folded):
            if g.terms[0].sign() != 1:
                require(a == 0 or b == 1, Open, "the argument of abs may be zero")
                # By Taylor's theorem, g has the sign of its first term that is not 0 at the end.
                at_end = self.expand(ZERO if a == 0 else ONE, 8)[0].folded[i].terms
                k = next((k for k, term in enumerate(at_end) if not term.is_zero()), 0)
                sign = self.expand(whole, k)[0].folded[i].terms[k].sign()
                require(sign == (1 if a == 0 else (-1) ** k), Open, "the argument of abs may be 0")

    def prove_short(self, a: Fraction, b: Fraction) -> None:
        """DU is EC on the piece, by Proposition 10."""
        length, n, terms = Real(b - a) * self.length, self.n, 8 + self.n // 2
        if self.roots:  # The frequencies come with both signs.
            signs = {(pi(Real.bits) - frequency * length).sign() for frequency in self.frequencies}
            return require(signs == {1}, Open, "a piece may be too long")
        # Take the basis whose jets in the middle are the identity, and enclose its jets all over
        # the piece by Taylor's theorem. Positive pivots show that its Wronskians have no zero.
        middle = self.derivatives(Real((a + b) / 2), n + terms - 1)
        whole = self.derivatives(Real(a).hull(Real(b)), n + terms)
        sign, rows = to_identity([p + q[terms:] for p, q in zip(middle, whole)])
        self.wronskian_signs.add(sign)
        require(len(self.wronskian_signs) == 1, Failed, "the Wronskian changes its sign")
        offset = Series(length.hull(-length) * HALF)
        powers = [offset.whole_power(k).terms[0] / Real(math.factorial(k))
                  for k in range(terms + 1)]
        rows = [[dot(row[i:i + terms] + [row[n + terms - 1 + i]], powers) for i in range(n)]
                for row in rows]
        for k in range(n):
            require(rows[k][k].sign() == 1, Open, "a piece is not proved to be an EC space")
            rows[k + 1:] = [cleared(row, rows[k], k) for row in rows[k + 1:]]

    @staticmethod
    def cover(cuts: list[Fraction], prove: Callable[[Fraction, Fraction], None],
              halvings: int = 0) -> Iterator[Fraction]:
        """Proves something between each two cuts, with more if needed. Yields all but the first."""
        for a, b in zip(cuts, cuts[1:]):
            try:
                prove(a, b)
                yield b
            except Open:
                if halvings == MAX_HALVINGS:
                    raise
                yield from Section.cover([a, (a + b) / 2, b], prove, halvings + 1)

    def prove_valid(self, cuts: list[Fraction], quasi: bool) -> None:
        if not self.roots:
            list(self.cover(cuts, self.prove_smooth))
        require(any(map(self.is_regular, cuts)), Open, "the generators may be dependent")
        require(not quasi or (self.is_regular(cuts[0]) and self.is_regular(cuts[-1])),
                Open, "the section may degenerate at an end")

    def is_ec(self, cuts: list[Fraction]) -> bool:
        """Whether DU is EC from the first cut to the last (Proposition 11)."""
        cuts = [cuts[0], *self.cover(cuts, self.prove_short)]
        if len(cuts) <= 2:
            return True
        pieces = [Piece(self.jets(a), self.jets(b)) for a, b in zip(cuts, cuts[1:])]
        return wrong_jump(pieces, [identity(self.n)] * (len(pieces) - 1)) is None


# 5. Spaces ----------------------------------------------------------------------------------------

class Space:
    """A space as the claim gives it. A closed one is unrolled: its intervals and knots repeat."""

    KEYS = ("knots", "sections", "smoothness", "closed", "quasi", "connections")

    def __init__(self, data: Any) -> None:
        knots, texts, smoothness, closed, quasi, connections = members(data, "a space", *self.KEYS)
        self.closed, self.quasi = expect(closed, bool, "closed"), expect(quasi, bool, "quasi")
        self.knots = [Parser(knot).tree for knot in expect(knots, list, "knots")]
        self.count = len(self.knots) - 1
        self.texts = [expect(text, str, "a section") for text in expect(texts, list, "sections")]
        require(len(texts) == self.count > 0, Malformed, "each interval needs one section")
        self.generators = {text: [Parser(g).tree for g in text.split(", ")] for text in set(texts)}
        integer(max(map(len, self.generators.values())), 1, MAX_GENERATORS, "a section's dimension")
        joints = range(0 if closed else 1, self.count)
        require(len(expect(smoothness, list, "smoothness")) == len(joints),
                Malformed, "each knot that joins two intervals needs a smoothness")
        self.smoothness = [-1] * joints.start + [
            integer(r, -1, min(self.n(i - 1), self.n(i)), "a smoothness")
            for i, r in zip(joints, smoothness)]
        require(sum(self.n(i) - r for i, r in enumerate(self.smoothness)) > 0,
                Malformed, "the space has dimension 0")
        self.connections: dict[int, list[list[Tree]]] = {}
        keys = {f"R{i}": i for i in joints}
        for key, rows in expect(connections, dict, "connections").items():
            require(key in keys and len(expect(rows, list, key)) <= self.ties(keys[key]) + 1,
                    Malformed, f"the matrix {key!a:.80} does not fit a knot")
            for k, row in enumerate(rows):
                require(len(expect(row, list, "a row")) == k + 1 and row[0] == ("0" if k else "1"),
                        Malformed, f"{key} is not a lower triangle with the first column 1, 0, ...")
            self.connections[keys[key]] = [[Parser(a).tree for a in row[1:]] for row in rows[1:]]
        # The statement gives it as in a space file. Each piece of this text has passed the grammar.
        shown = {key: data[key] for key in self.KEYS[:-1]}
        shown.update({f"connections.{key}": rows for key, rows in connections.items()})
        self.lines = [f"    {key} = {json.dumps(shown[key], ensure_ascii=False)}" for key in shown]

    def n(self, interval: int) -> int:
        """The dimension of the derived section."""
        return len(self.generators[self.texts[interval % self.count]]) - 1

    def ties(self, knot: int) -> int:
        """The number of conditions of the derived space."""
        return max(self.smoothness[knot % self.count], 0)

    def windows(self) -> Iterator[range]:
        """Each interval lies in one of these that reaches left for it (Propositions 13 and 14)."""
        end = 0
        while end < self.count:
            core, first, starts = end, end, self.n(end) - self.ties(end)
            while starts < self.n(core):
                first -= 1
                starts += self.n(first) - self.ties(first)
            end = min(core + max(32, core - first), self.count)
            while end < self.count and self.ties(end) == self.n(end):
                end += 1
            yield range(first, end)


class Instance:
    """A space at the values of its parameters. Making one proves that the input is valid."""

    def __init__(self, space: Space, parameters: dict[str, Tree], cuts: dict[str, Any]) -> None:
        self.space, self.cuts = space, cuts
        with step("the parameters and the knots"):
            scope = Scope({name: Scope({}, {}).series(a) for name, a in parameters.items()}, {})
            knots = [scope.constant(knot) for knot in space.knots]
        self.matrices = [identity(space.ties(i)) for i in range(space.count)]
        for i, rows in space.connections.items():
            with step(f"the matrix R{i}"):
                for k, row in enumerate(rows):
                    self.matrices[i][k] = [scope.constant(entry) for entry in row]
                    self.matrices[i][k][k].require_positive("a diagonal entry")
        self.sections: list[Section] = []
        self.good: dict[Section, Piece] = {}
        shared: dict[tuple[str, Fraction | None], Section] = {}
        for i, text in enumerate(space.texts):
            with step(f"interval {i}"):
                length = knots[i + 1] - knots[i]
                length.require_positive("the length")
                section = shared.get((text, length.exact))
                if section is None:
                    section = Section(space.generators[text], scope.values, knots[i], length)
                    section.prove_valid(self.cuts_of(i), space.quasi)
                    if section.can_shift and length.exact is not None:
                        shared[text, length.exact] = section
                self.sections.append(section)

    def cuts_of(self, interval: int) -> list[Fraction]:
        return places(["0", *expect(self.cuts.get(str(interval), []), list, "cuts"), "1"])

    def good_piece(self, i: int) -> Piece:
        section = self.sections[i]
        if section not in self.good:
            with step(f"interval {i}"):
                require(section.is_ec(self.cuts_of(i)), Failed, "the section is not good")
                self.good[section] = Piece(section.jets(Fraction(0)), section.jets(Fraction(1)))
        return self.good[section]

    def fault(self, window: range) -> str | None:
        """Proves the sections of the window good. Returns None if its jumps alternate."""
        numbers = [i % self.space.count for i in window]
        pieces, where = list(map(self.good_piece, numbers)), f"{window[0]} to {window[-1]}"
        with step(f"intervals {where}"):
            found = wrong_jump(pieces, [self.matrices[i] for i in numbers[1:]])
        return found and (f"on intervals {where} the sections are good, but the jumps of derivative"
                          f" {found[1] + 1} at knot {window[found[0] + 1]} do not alternate")

    def prove_suitable(self) -> str:
        spectra = [section.roots for section in self.sections]
        is_real = all(unit == (False, None) for root in spectra[0] for unit, _ in root)
        if all(spectra) and not self.space.connections:
            if all(len(s) == 1 for s in spectra) or (is_real and spectra[1:] == spectra[:-1]):
                return "it has no matrices, and classical sections (Proposition 16)"
        for fault in filter(None, map(self.fault, self.space.windows())):
            raise Failed(fault)
        return "each section is good, and all jumps alternate (Theorems 7 and 8)"

    def prove_not_suitable(self, failure: Any) -> str:
        require(failure is not None, Failed, "the hints name no reason why it is not suitable")
        kind, i, where = members(failure, "a failure", "kind", "interval", "where")
        section = self.sections[integer(i, 0, self.space.count - 1, "the interval of a failure")]
        if kind == "jump":
            most = self.space.count * (MAX_GENERATORS + 2 if self.space.closed else 1) - i
            fault = self.fault(range(i, i + integer(where, 2, most, "the size of a window")))
            require(fault, Failed, "the jumps that should be wrong alternate")
            return f"{fault} (Theorems 7 and 8, Proposition 12)"
        require(kind in ("wronskian", "pieces"), Malformed, "a failure is of no known kind")
        with step(f"interval {i}"):
            if kind == "pieces":
                require(not section.is_ec(places(where)), Failed, "the pieces show no fault")
            else:
                signs = {to_identity(section.jets(place), True)[0] for place in places(where)}
                require(0 in signs or len(signs) > 1, Failed, "the Wronskian shows no zero")
        return f"the section on interval {i} is not good for design (Propositions 10 and 11)"


def prove(space: Space, parameters: dict[str, Any], hints: Any, verdict: str | None) -> str:
    """Proves that the space is valid, and has this verdict if one is given. Returns the reason."""
    values = {name: Parser(value).tree for name, value in parameters.items()}
    called = set(re.findall(r"\b(\w+) ?\(", ",".join([*space.lines, *parameters.values()])))
    for name in parameters:  # A space file would read such a name as something else.
        require(re.fullmatch(NAME, name) and not re.fullmatch(TAKEN, name) and name not in called,
                Malformed, f"{name!a:.80} cannot be the name of a parameter")
    bits, cuts, failure = members(hints, "the hints", "bits", "cuts", "failure")
    Real.bits = integer(bits, 64, MAX_BITS, "the precision")
    while True:
        try:
            instance = Instance(space, values, expect(cuts, dict, "cuts"))
            if verdict is None:
                return "Here only the input is proved valid."
            reason = (instance.prove_suitable() if verdict == "suitable"
                      else instance.prove_not_suitable(failure))
            return f"Because the input is valid; {reason}."
        except Open:
            if Real.bits >= min(bits << MAX_DOUBLINGS, MAX_BITS):
                raise
            Real.bits = min(2 * Real.bits, MAX_BITS)


# 6. The file --------------------------------------------------------------------------------------

def expect(value: Any, kind: type, what: str) -> Any:
    require(type(value) is kind, Malformed, f"{what} must be of the type {kind.__name__}")
    return value


def integer(value: Any, low: int, high: int, what: str) -> int:
    require(low <= expect(value, int, what) <= high, Malformed, f"{what} must be {low} to {high}")
    return int(value)


def members(data: Any, what: str, *keys: str) -> list[Any]:
    """No other key is allowed: a reader might take it for a part of what was proved."""
    require(set(expect(data, dict, what)) == set(keys),
            Malformed, f"{what} must have exactly the keys {', '.join(keys)}")
    return [data[key] for key in keys]


def places(texts: Any) -> list[Fraction]:
    for text in expect(texts, list, "a list of places"):
        require(re.fullmatch(r"[0-9]{1,9999}(/[1-9][0-9]{0,9999})?", expect(text, str, "a place")),
                Malformed, f"the place {text!a:.80} is not a fraction")
    result = [Fraction(text) for text in texts]
    require(result and result[-1] <= 1 and all(a < b for a, b in zip(result, result[1:])),
            Failed, "the places in an interval must rise, from 0 or more to 1 or less")
    return result


def in_words(verdict: Any) -> str:
    require(verdict in ("suitable", "not_suitable"), Malformed, "a verdict is of no known kind")
    return f"{verdict.replace('_', ' ')} for design"


def statement(claim: dict[str, Any], hints: Any) -> Iterator[str]:
    """Proves a claim of each of the three kinds. No line counts until the last has come."""
    parameters = expect(claim.get("parameters"), dict, "parameters")
    settings = [f'    parameters.{name} = "{value}"' for name, value in parameters.items()]
    if "values" in claim:
        name, values, _, data = members(claim, "the claim", "parameter", "values", "parameters",
                                        "space")
        require(expect(name, str, "the parameter") not in parameters,
                Malformed, "the parameter that varies has a fixed value too")
        require(0 < len(expect(values, list, "values")) == len(expect(hints, list, "the hints")),
                Malformed, "a range needs values, and hints for each")
        space = Space(data)
        yield from ["Proved: the verdicts below, on this space.", *space.lines, *settings]
        for entry, hint in zip(values, hints):
            value, verdict = members(entry, "a value", "value", "verdict")
            yield f"At {name} = {value} it is {in_words(verdict)}."
            with step(f"{name} = {value}"):
                yield "    " + prove(space, {**parameters, name: value}, hint, verdict)
        yield (f"Not checked: any other value of {name}. That includes the inside of the range, "
               "and its ends that are unbounded or only limits.")
        return
    if "surface" in claim:  # It is suitable if the spaces of both its directions are.
        verdict, _, surface = members(claim, "the claim", "verdict", "parameters", "surface")
        yield f"Proved: the surface on these two spaces is {in_words(verdict)}."
        members(surface, "a surface", "u", "v")
        members(hints, "the hints", "u", "v")
        failing = "u" if expect(hints["u"], dict, "the hints").get("failure") else "v"
        for name in "uv":
            space, claimed = Space(surface[name]), verdict == "suitable" or name == failing
            yield from [f"In {name}:", *space.lines, *settings]
            with step(name):
                yield prove(space, parameters, hints[name], verdict if claimed else None)
    else:
        verdict, _, data = members(claim, "the claim", "verdict", "parameters", "space")
        space = Space(data)
        yield from [f"Proved: this space is {in_words(verdict)}.", *space.lines, *settings]
        yield prove(space, parameters, hints, verdict)
    yield "Not checked: any other value of a parameter, and any control points."


def verify(content: bytes) -> str:
    """Returns the statement that is proved, or raises Malformed or Failed."""
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), Malformed, "an object has the same key twice")
        return dict(pairs)

    def count(text: str) -> int:
        require(re.fullmatch("-?[0-9]{1,12}", text), Malformed, f"{text:.80} must be a string")
        return int(text)

    require(len(content) <= MAX_BYTES, Malformed, f"the file is larger than {MAX_BYTES >> 20} MiB")
    try:
        data = json.loads(content.decode("utf-8-sig"), object_pairs_hook=unique,
                          parse_int=count, parse_float=count, parse_constant=count)
    except ValueError as error:
        raise Malformed(f"the file is not JSON: {error}") from None
    version = expect(data, dict, "a certificate").get("format")
    require(version == FORMAT, Malformed, f"its format is {version!a:.80}, and not {FORMAT}")
    _, claim, hints = members(data, "a certificate", "format", "claim", "hints")
    return "\n".join(statement(expect(claim, dict, "the claim"), hints))


def finish(code: int, text: str) -> None:
    """Prints in ASCII, so that no letter can pass for another, as the Cyrillic x would."""
    with contextlib.suppress(BrokenPipeError), sys.stderr if code else sys.stdout as stream:
        print(text.encode("ascii", "namereplace").decode(), file=stream, flush=True)
    os._exit(code)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="ecspline-verify", description="Check a certificate, and print what it proves.",
        epilog="Exit code 0: proved. 1: a step fails. 2: the file is no certificate. The limits "
        f"are {MAX_BYTES >> 20} MiB of file and {MAX_MEMORY >> 30} GiB of memory.")
    parser.add_argument("certificate", help="a file from check or range --certificate")
    parser.add_argument("--seconds", type=int, default=MAX_SECONDS, metavar="N",
                        help=f"give up after this time (default {MAX_SECONDS})")
    arguments = parser.parse_args()
    late = f"not proved: the limit of {arguments.seconds} s is reached; --seconds raises it"
    timer = threading.Timer(min(arguments.seconds, 10**6), finish, (1, late))
    timer.daemon = True
    timer.start()
    with contextlib.suppress(ImportError, ValueError, OSError):  # Not every system has this limit.
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    with contextlib.suppress(AttributeError):
        sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(6000)
    try:
        with open(arguments.certificate, "rb") as file:
            result = 0, verify(file.read(MAX_BYTES + 1))
    except RecursionError:
        result = 2, "not a certificate: it is nested too deeply"
    except (Malformed, OSError) as error:
        result = 2, f"not a certificate: {error}"
    except Failed as error:
        result = 1, f"not proved: {error}"
    except (MemoryError, OverflowError):
        result = 1, "not proved: the limit on memory is reached"
    finish(*result)


if __name__ == "__main__":
    main()
