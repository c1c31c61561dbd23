"""What a model returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError, warn

Floats: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = tuple[int, ...]

NEAR_ZERO = "Y_B is almost zero, so only its absolute error meets the tolerance"


@dataclass(frozen=True)
class Solution:
    """The baryon asymmetry n_B/s, with its estimated relative and absolute error.

    `error` is within the tolerance unless `near_zero`. `warnings` are the model's at this point.
    """

    Y_B: float
    error: float
    absolute_error: float
    near_zero: bool
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class Scan:
    """Arrays in the shape of the points.

    `status` is "ok" or the reason why the point's numbers are NaN. `warnings` has each of the
    model's warnings that occurred, with a mask of its points.
    """

    Y_B: Floats
    error: Floats
    absolute_error: Floats
    near_zero: NDArray[np.bool_]
    status: NDArray[np.object_]
    warnings: dict[str, NDArray[np.bool_]]

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Which points have a Y_B."""
        return ~np.isnan(self.Y_B)


@dataclass(frozen=True, eq=False)
class Profiles:
    """Densities `n` in GeV³ and chemical potentials `mu` in GeV, by species, at `z` in 1/GeV.

    `mu` is None for a model without a parameter `T`.
    """

    z: Floats
    n_left: Floats
    n: dict[str, Floats]
    mu: dict[str, Floats] | None


def real_array(values: ArrayLike, what: str) -> Floats:
    """Refuses what NumPy would quietly cut down to real numbers. A masked value is NaN."""
    try:
        array = np.asanyarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"it holds {array.dtype}")
        return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be real numbers: {error}") from None


def flatten(points: Mapping[str, ArrayLike]) -> tuple[dict[str, Floats], Shape]:
    """The arrays, broadcast against each other and made flat, and their common shape."""
    if not points:
        raise InputError("a scan needs the values of at least one parameter")
    arrays = {name: real_array(values, f"`{name}`") for name, values in points.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"`{name}` {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes do not broadcast: {shapes}") from None
    return {name: np.broadcast_to(array, shape).ravel() for name, array in arrays.items()}, shape


def gather(batches: Sequence[dict[str, Any]], shape: Shape) -> Scan:
    """Joins consecutive native batches, and warns once of each kind of trouble."""
    names = ["Y_B", "error", "absolute_error", "near_zero"]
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
    return Scan(
        **{name: array.reshape(shape) for name, array in arrays.items()},
        status=status.reshape(shape),
        warnings={text: masks[text].reshape(shape) for text in sorted(masks)},
    )
