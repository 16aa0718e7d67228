"""Writing files, in the way of the command."""

from typing import Literal

from . import _arguments, _core


def write_text(path: object, text: str,
               kind: Literal["svg", "html", "obj", "vtu", "json"]) -> None:
    """Replaces the file whole, or raises OSError and leaves it as it was.

    A name that ends as those of another known format do raises InputError.
    """
    _core.write_file(_arguments.path(path), text.encode(), "." + kind)
