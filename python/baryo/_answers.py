"""Results that are dictionaries to a program, and text to a reader."""

from __future__ import annotations

import html
import json
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from ._arguments import FileName, Floats
from ._errors import InputError

if TYPE_CHECKING:
    from ._model import Model

_Kind = TypeVar("_Kind", bound="Answer")


class Answer(dict[str, Any]):
    """A dictionary with the keys of a command's `--json`. `print` shows the command's text."""

    # Code that copies a dictionary by calling its type gets one without the text.
    _text: str | None = None

    @classmethod
    def _of(cls: type[_Kind], keys: str, text: str, **attributes: Any) -> _Kind:  # noqa: PYI019
        answer = cls(json.loads(keys))
        vars(answer).update(attributes, _text=text.rstrip())
        return answer

    def __str__(self) -> str:
        return repr(self) if self._text is None else self._text

    def _repr_html_(self) -> str:
        # The classes keep a notebook from taking a user's dollars for a formula.
        return f'<pre class="tex2jax_ignore mathjax_ignore">{html.escape(str(self))}</pre>'


class Verdict(Answer):
    """An answer that is true if a proof holds, or if a diff has found a change."""

    def __bool__(self) -> bool:
        return bool(self.get("forced") or self.get("changes"))


class Audit(Answer):
    """The answer of `Model.audit`. A notebook shows its findings, network and tables."""

    _origin: tuple[Model, float] | None = None

    def _repr_html_(self) -> str:
        text = super()._repr_html_()
        if self._origin is None:
            return text
        model, tol = self._origin
        page = _native.audit_html(model._point, (tol, "spectral"))
        return f"{page}<details><summary>The whole audit as text</summary>{text}</details>"


class Analytic(Answer):
    """The answer of `Model.analytic`. `profiles` has the columns of `baryo analytic --profiles`."""

    profiles: dict[str, Floats]


def expand(name_or_path: FileName | None = None, *, text: str | None = None) -> Answer:
    """What follows from the Lagrangian of a shipped model, of a .net file or of such a `text`.

    `str` of the result is a .net file of ordinary statements, which gives the same model. Its keys
    are the exact thermal masses and weights; a model without a Lagrangian has none.
    """
    if (name_or_path is None) == (text is None):
        raise InputError("`expand` takes either a model's name or path, or `text`")
    return Answer._of(*_native.expand(name_or_path, text or ""))
