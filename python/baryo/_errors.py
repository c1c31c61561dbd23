"""Exceptions and warnings."""

import inspect
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnostic:
    """One error in a model's text. Lines and columns count from 1."""

    message: str
    help: str | None
    file: str | None
    line: int | None
    column: int | None


class Error(Exception):
    """The base of baryo's exceptions. The message names the place and the cause."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)


class ModelError(Error):
    """A model or an expression does not compile. `diagnostics` has each error."""


class InputError(Error, ValueError):
    """A name is unknown, or an argument or a file is not valid."""


class UnphysicalError(Error):
    """The point is outside the physics: it has a negative mass squared or rate, say."""


class ConvergenceError(Error):
    """The tolerance cannot be reached."""


class RootError(Error):
    """A search found no value that gives its target, or more than one.

    `roots` has the values. `jumps` are where Y_B passes the target without taking its value, and
    each of the `gaps` has the two ends of a range without a Y_B, and the cause.
    """

    roots: Sequence[float] = ()
    jumps: Sequence[float] = ()
    gaps: Sequence[tuple[float, float, str]] = ()

    @property
    def status(self) -> str:
        """Either "no root" or "several roots"."""
        return "several roots" if self.roots else "no root"


class ModelWarning(UserWarning):
    """Something is legal but doubtful, such as a point that leaves the model's assumptions."""


def warn(messages: Iterable[str]) -> None:
    """Warns at the line that called into this package."""
    for message in messages:
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(message, ModelWarning, stacklevel=level)
