"""The result of a check."""

import enum
from dataclasses import dataclass
from typing import Any, NoReturn

from ._exact import Enclosure, optional_enclosure

MAX_BITS = 16384


def refuse_truth_value() -> NoReturn:
    raise TypeError('a verdict has no truth value, since it may be "undecided": '
                    'write check(space).verdict == "suitable"')


class Verdict(enum.StrEnum):
    """Equal to its name as a string, and without a truth value. All but "undecided" are proved."""

    suitable = "suitable"
    not_suitable = "not_suitable"
    undecided = "undecided"
    #: Only in a Region or a Tiling: the values of the parameters do not give a valid space.
    invalid = "invalid"

    def __bool__(self) -> NoReturn:
        refuse_truth_value()

    def __repr__(self) -> str:
        return repr(str(self))


@dataclass(frozen=True)
class Reason:
    """Why a space is not suitable, or undecided. What does not apply is None.

    The fields are the keys of `reason` in `ecspline check --json`; `value` has the bounds.
    """

    kind: str
    message: str
    quantity: str | None
    value: Enclosure | None
    interval: int | None
    level: int | None
    row: int | None
    column: int | None
    function: int | None

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class CheckResult:
    """A verdict, and how it was reached. Like the verdict, it has no truth value."""

    verdict: Verdict
    #: "double", "multiprecision" or "exact".
    arithmetic: str
    #: The precision that decided, and 0 for exact arithmetic.
    bits: int
    method: str
    #: None exactly when the space is suitable.
    reason: Reason | None

    def __bool__(self) -> NoReturn:
        refuse_truth_value()

    def __str__(self) -> str:
        return str(self.verdict) if self.reason is None else f"{self.verdict}: {self.reason}"

    def __repr__(self) -> str:
        return f"<CheckResult {self}>"


@dataclass(frozen=True)
class SurfaceCheck:
    """A surface is suitable if both of its spaces are, and not suitable if one is not."""

    verdict: Verdict
    u: CheckResult
    v: CheckResult

    def __bool__(self) -> NoReturn:
        refuse_truth_value()


def check_result(fields: dict[str, Any]) -> CheckResult:
    reason = fields["reason"]
    if reason is not None:
        reason = Reason(**reason | {"quantity": reason["quantity"] or None,
                                    "value": optional_enclosure(reason["value"])})
    return CheckResult(**fields | {"verdict": Verdict(fields["verdict"]), "reason": reason})
