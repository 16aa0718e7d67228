"""What a space and a surface share: a file that describes them, and parameters."""

from __future__ import annotations

from typing import Any, ClassVar, Self

from . import _arguments, _core
from ._errors import InputError, bad_value
from ._exact import Number
from ._text import number_text


class Described:
    #: The class of the extension, and the object of it that this one shows.
    _kind: ClassVar[type[_core._Described]]
    _handle: _core._Described

    def _take(self, handle: Any) -> None:
        raise NotImplementedError

    @classmethod
    def _of(cls, handle: _core._Described, *shared: Any) -> Self:
        described = cls.__new__(cls)
        described._take(handle, *shared)
        return described

    @classmethod
    def from_file(cls, path: _arguments.Path) -> Self:
        """Reads a file."""
        return cls._of(cls._kind.read(_arguments.path(path), None))

    @classmethod
    def from_text(cls, text: str | bytes) -> Self:
        """Reads the contents of a file."""
        return cls._of(cls._kind.read(
            b"", text if isinstance(text, bytes) else _arguments.text("text", text)))

    def to_text(self) -> str:
        """A file that reads back as this."""
        return self._handle.to_text()

    def set(self, name: str, value: Number) -> None:
        """Changes a parameter. A Spline or Basis that was made before keeps the old value."""
        self._take(self._handle.with_parameter(_arguments.text("name", name),
                                               number_text("value", value)))

    def with_parameters(self, /, **values: Number) -> Self:
        """A copy with other values of some parameters."""
        handle = self._handle
        for name, value in parameter_texts(values).items():
            handle = handle.with_parameter(name, value)
        return self._of(handle)

    def __eq__(self, other: object) -> bool:
        """Two are equal if they are written alike."""
        if not isinstance(other, Described) or other._kind is not self._kind:
            return NotImplemented
        return self.to_text() == other.to_text()


def parameter_texts(parameters: object) -> dict[str, str]:
    texts = {}
    for name, value in _arguments.mapping("parameters", parameters).items():
        key = "parameters." + _arguments.text("parameters", name)
        texts[name] = _in_place(key, number_text(key, value))
    return texts


def _in_place(key: str, text: str) -> str:
    """Gives a fault of the text its place."""
    try:
        _core.canonical_text(text)
    except InputError as error:
        raise bad_value(key, error.cause) from None
    return text
