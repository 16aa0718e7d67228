"""Documents that show in Jupyter."""

import html
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from . import _arguments
from ._files import write_text

WIDTH = 560


@dataclass(frozen=True, repr=False)
class Document:
    text: str
    _format: ClassVar[Literal["svg", "html"]]

    def save(self, path: _arguments.Path) -> None:
        """Writes the text to a file, in UTF-8. A name of another format, as a.pdf, is refused."""
        write_text(path, self.text, self._format)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self.text)} characters>"


class Figure(Document):
    """A picture. Its `text` is an SVG file."""

    _format = "svg"

    def _repr_svg_(self) -> str:
        return self.text


class Page(Document):
    """An interactive page. Its `text` is an HTML file that needs no other."""

    _format = "html"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's.
        return ('<iframe sandbox="allow-scripts allow-downloads" '
                f'style="width: 100%; height: 720px; border: 0" srcdoc="{html.escape(self.text)}">'
                "</iframe>")


def figure_keys(title: object, width: object, panel_height: object) -> dict[str, Any]:
    return {"title": _arguments.text("title", title), "width": _arguments.integer("width", width),
            "panel_height": _arguments.integer("panel_height", panel_height)}
