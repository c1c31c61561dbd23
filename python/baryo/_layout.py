"""How the points of a scan lie: what varies, along which axis, and in what steps."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ._arguments import Floats, Names, name_list
from ._errors import InputError

# Random values whose ends differ by this factor may have been drawn in their logarithm.
WIDE = 30


def varied(points: Mapping[str, Floats]) -> list[str]:
    """The parameters that take more than one value."""
    finite = {name: values[np.isfinite(values)] for name, values in points.items()}
    return [name for name, values in finite.items() if (values != values[:1]).any()]


def axes_of(values: Floats) -> list[int]:
    """The axes along which an array changes."""

    def changes(axis: int) -> bool:
        first = np.broadcast_to(values.take([0], axis), values.shape)
        return not np.array_equal(values, first, equal_nan=True)

    return [axis for axis in range(values.ndim) if not values.size or changes(axis)]


def is_path(columns: list[Floats]) -> bool:
    """Whether parameters move together, each always in one direction."""
    steps = [np.diff(column) for column in columns]
    return bool(steps) and all((step > 0).all() or (step < 0).all() for step in steps)


def is_logarithmic(values: Floats) -> bool:
    """Whether the values are spread evenly in their logarithm, rather than in themselves."""
    distinct = np.unique(values[np.isfinite(values)])
    if distinct.size < 3 or distinct[0] <= 0:
        return False
    low, middle, high = distinct[0], np.median(distinct), distinct[-1]
    ratios = distinct[1:] / distinct[:-1]
    if high > 2 * low and np.allclose(ratios, ratios[0], rtol=1e-6, atol=0):
        return True
    return bool(high > WIDE * low and middle < (np.sqrt(low * high) + (low + high) / 2) / 2)


def log_axes(log: Names | None, axes: Mapping[str, Floats], shown: str | None = None) -> set[str]:
    """The names in `log`, or else those of the `axes` whose values suggest it."""
    if log is None:
        return {name for name, values in axes.items() if is_logarithmic(values)}
    names = name_list("log", log)
    for name in names:
        if name not in axes and name != shown:
            raise InputError(f"`log` names `{name}`, but the figure's axes are {listed(axes)}")
        if name in axes and (axes[name] <= 0).any():
            raise InputError(f"`{name}` is not always positive, so its axis cannot be logarithmic")
    return set(names)


def grid(x: Floats, y: Floats) -> tuple[Floats, Floats, NDArray[np.intp]] | None:
    """If the flat points fill a grid: its rising x and y, and the point at each [y, x]."""
    (columns, column), (rows, row) = (np.unique(each, return_inverse=True) for each in (x, y))
    if columns.size * rows.size != x.size:
        return None
    index = np.full((rows.size, columns.size), -1)
    index[row, column] = np.arange(x.size)
    return (columns, rows, index) if (index >= 0).all() else None


def listed(names: Names) -> str:
    return ", ".join(f"`{name}`" for name in names) or "none"
