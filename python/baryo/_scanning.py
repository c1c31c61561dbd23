"""From the arguments of a scan to native batches, and from those to a `Scan`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _band
from ._arguments import Floats, Shape, name_list
from ._band import Sampling
from ._errors import InputError, warn
from ._results import NEAR_ZERO, Scan
from ._search import Search

if TYPE_CHECKING:
    from ._model import Model


@dataclass(frozen=True)
class Studies:
    """What is done at each point beside solving it."""

    find: Search | None
    band: Sampling | None
    columns: list[str]

    @classmethod
    def of(cls, find: Any, band: Any, columns: Any) -> Studies:
        if not isinstance(find, Search | None):
            raise InputError(f"`find` must be a baryo.Search(name, low, high), not {find!r}")
        if not isinstance(band, Sampling | bool | None):
            raise InputError(f"`band` must be True or a baryo.Sampling(draws), not {band!r}")
        sampling = Sampling() if band is True else band or None
        return cls(find, sampling, [] if columns is None else name_list("columns", columns))

    def native(self) -> tuple[Search | None, Sampling | None, list[str]]:
        return self.find, self.band, self.columns


def sort_keywords(model: Model, **keywords: Any) -> tuple[Studies, dict[str, Any]]:
    """The studies, and the values of any parameter that has the name of one of their keywords.

    Those keywords are newer than some models, so numbers still mean the model's own parameter.
    """

    def is_parameter(name: str, value: Any) -> bool:
        if isinstance(value, Search | Sampling | None) or name not in model.params():
            return False
        return np.asarray(value).dtype.kind not in "US"

    own = {name: value for name, value in keywords.items() if is_parameter(name, value)}
    return Studies.of(**(keywords | dict.fromkeys(own))), own


def gather(
    batches: Sequence[dict[str, Any]],
    shape: Shape,
    model: Model,
    points: Mapping[str, Floats],
    studies: Studies,
) -> Scan:
    """Joins consecutive native batches, and warns once of each kind of trouble."""
    names = ["Y_B", "error", "absolute_error", "near_zero", "numbers"]
    arrays = {name: np.concatenate([batch[name] for batch in batches]) for name in names}
    size = arrays["Y_B"].size
    status = np.empty(size, dtype=object)
    status.fill("ok")
    masks: dict[str, NDArray[np.bool_]] = {}
    start = 0
    for batch in batches:
        for reason, indices in batch["failures"].items():
            status[start:][indices] = reason
        for text, indices in batch["warnings"].items():
            if text not in masks:
                masks[text] = np.zeros(size, dtype=bool)
            masks[text][start:][indices] = True
        start += batch["Y_B"].size

    troubles = {NEAR_ZERO: arrays["near_zero"], "no Y_B; `status` says why": status != "ok"}
    counts = {text: np.count_nonzero(mask) for text, mask in (masks | troubles).items()}
    warn(f"{count} of {size} points: {text}" for text, count in counts.items() if count)

    sought = [studies.find.name] if studies.find else []
    added = [*(_band.COLUMNS if studies.band else ()), *studies.columns]
    numbers = list(arrays.pop("numbers").reshape(size, len(sought) + len(added)).T)
    columns = dict(zip(added, numbers[len(sought) :], strict=True))
    if "warnings" in columns and "warnings" not in model.params():
        columns["warnings"] = _joined({NEAR_ZERO: arrays["near_zero"]} | masks, size)

    def shaped(flat: Mapping[str, NDArray[Any]]) -> dict[str, Any]:
        return {name: array.reshape(shape) for name, array in flat.items()}

    return Scan(
        **shaped(arrays),
        status=status.reshape(shape),
        warnings=shaped(dict(sorted(masks.items()))),
        points=shaped(points),
        found=shaped(dict(zip(sought, numbers, strict=False))),
        columns=shaped(columns),
        model=model,
    )


def _joined(masks: Mapping[str, NDArray[np.bool_]], size: int) -> NDArray[np.object_]:
    """Each point's warnings as one text."""
    texts = ("; ".join(text for text, mask in masks.items() if mask[i]) for i in range(size))
    return np.array(list(texts), dtype=object)
