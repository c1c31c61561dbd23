"""What callers pass, checked and brought into one form."""

import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = tuple[int, ...]
Method: TypeAlias = Literal["spectral", "relaxation"]
FileName: TypeAlias = str | os.PathLike[str]
# One name stands for a list of one.
Names: TypeAlias = str | Iterable[str]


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
    """Flat copies of the arrays, broadcast against each other, and their common shape."""
    if not points:
        raise InputError("a scan needs the values of at least one parameter")
    arrays = {name: real_array(values, f"`{name}`") for name, values in points.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"`{name}` {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes do not broadcast: {shapes}") from None
    return {name: np.broadcast_to(array, shape).flatten() for name, array in arrays.items()}, shape


def number(name: str, value: Any, *, finite: bool = True) -> float:
    if not isinstance(value, float):
        array = real_array(value, f"`{name}`")
        if array.ndim or value is None:
            hint = "; `scan` takes arrays" if finite and array.ndim else ""
            raise InputError(f"`{name}` must be one number, not {value!r}{hint}")
        value = array
    if finite and not np.isfinite(value):
        raise InputError(f"`{name}` must be a finite number, not {value}")
    return float(value)


def count(name: str, value: Any) -> int:
    """A whole number that Rust can hold."""
    try:
        if 0 <= operator.index(value) < 2**64:
            return operator.index(value)
    except TypeError:
        pass
    raise InputError(f"`{name}` must be an integer from 0 to 2**64 - 1, not {value!r}")


def name_list(argument: str, names: Any) -> list[str]:
    listed = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not all(isinstance(name, str) for name in listed):
        raise InputError(f"`{argument}` must be a name or a list of names, not {names!r}")
    return listed


def check_threads(threads: int | None) -> None:
    if threads is not None and threads < 1:
        raise InputError(f"`threads` must be at least 1, not {threads}")
