"""The SymPy expression for a text that the library wrote."""

import re
import sys
from decimal import Decimal
from typing import Any

_TOKEN = re.compile(r"(?P<number>\d[\d.]*(e-?\d+)?)|(?P<name>[^-+*/^() ]+)(?P<call>(?=\())?")


def sympy_expression(text: str) -> Any:
    """SymPy's own parser would round decimals, and take the parameter beta for a function."""
    sympy = sys.modules["sympy"]
    constants = {"pi": sympy.pi, "e": sympy.E}
    functions = {"abs": sympy.Abs, "log2": lambda x: sympy.log(x, 2),
                 "log10": lambda x: sympy.log(x, 10),
                 "cbrt": lambda x: sympy.sign(x) * sympy.cbrt(abs(x))}
    parts: list[Any] = []

    def replaced(token: re.Match[str]) -> str:
        name = token["name"]
        if name is None:
            parts.append(sympy.Rational(*Decimal(token["number"]).as_integer_ratio()))
        elif token["call"] is None:
            parts.append(constants[name] if name in constants else sympy.Symbol(name))
        else:
            parts.append(functions.get(name) or getattr(sympy, name))
        return f"parts[{len(parts) - 1}]"

    # Only brackets and operators are left of the text, and they bind as Python's do.
    return eval(_TOKEN.sub(replaced, text).replace("^", "**"), {"parts": parts})
