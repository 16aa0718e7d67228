"""Exceptions and warnings."""

import inspect
import warnings


class Error(Exception):
    """The base of every exception that ecspline raises on its own account."""


class InputError(Error, ValueError):
    """The input is not valid. The message reads "file:line: key: cause".

    The attributes `cause`, `file`, `line` and `key` hold its parts, and are empty or 0 if unknown.
    """

    def __init__(self, message: str, cause: str = "", file: str = "", line: int = 0,
                 key: str = "") -> None:
        super().__init__(message)
        self.cause = cause or message
        self.file = file
        self.line = line
        self.key = key


class InputTypeError(InputError, TypeError):
    """An argument has a type that is not taken, or not without changing its value."""


class UndecidedError(Error, ArithmeticError):
    """A value that was asked for could not be proved within the limits."""


class SuitabilityWarning(UserWarning):
    """A result comes from a space that is not proved suitable for design."""


def bad_value(key: str, cause: str) -> InputError:
    return InputError(f"{key}: {cause}", cause, key=key)


def bad_type(key: str, expected: str, value: object) -> InputTypeError:
    cause = f"expected {expected}, not {type(value).__name__}"
    return InputTypeError(f"{key}: {cause}", cause, key=key)


def warn(message: str, kind: type[Warning] = SuitabilityWarning) -> None:
    """Warns at the line that called into the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, kind, stacklevel=level)
