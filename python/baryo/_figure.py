"""baryo's own figures, which need no other package."""

from . import _native
from ._arguments import FileName


class Figure:
    """The figure that the command's `--plot` draws. A notebook shows it."""

    def __init__(self, figure: _native.Figure) -> None:
        self._figure = figure

    def save(self, path: FileName) -> None:
        """Writes a file in the format that its extension names: .pdf, .png or .svg."""
        _native.write(path, self._figure.encode(path))

    def _repr_svg_(self) -> str:
        return self._figure.encode("figure.svg").decode()
