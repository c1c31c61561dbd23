"""A scan as a curve, a family of curves, scattered points or a map."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

from .. import _labels, _layout
from .._arguments import Floats, Names
from .._errors import InputError
from .._native import OBSERVED_Y_B
from . import axes, colours

if TYPE_CHECKING:
    from .._results import Scan

# More curves than this have neither colours nor room in a legend of their own.
MOST_CURVES = 10


def draw(
    scan: Scan,
    ax: Axes | None,
    x: str | None,
    shown: str,
    ratio: bool,
    log: Names | None,
    style: dict[str, Any],
) -> Axes:
    varied = _layout.varied(scan.points)
    if x is None and len(varied) not in (1, 2):
        raise InputError(
            f"a plot shows one or two varied parameters, not {len(varied)}; "
            "name the parameter or column to draw against with `x`"
        )
    places = {name: scan._values(name) for name in ([x] if x else varied)}
    divisor = OBSERVED_Y_B if ratio else 1.0
    values = scan._values(shown) / divisor
    if not np.isfinite(values).any():
        raise InputError(f"no point has a value of `{shown}`, so there is nothing to plot")
    logarithmic = _layout.log_axes(log, places, shown)
    if shown in logarithmic and not np.any(values > 0):
        raise InputError(f"`{shown}` is never positive, so its axis cannot be logarithmic")
    title = _labels.RATIO if ratio else _labels.of(scan.model, shown)
    levels = axes.observed_levels(values, divisor) if shown == "Y_B" else []

    ax = axes.given_or_new(ax)
    first, second = [*places, shown][:2]
    ax.set_xlabel(str(_labels.of(scan.model, first)))
    ax.set_ylabel(str(_labels.of(scan.model, second) if len(places) == 2 else title))
    if first in logarithmic:
        ax.set_xscale("log")
    if second in logarithmic:
        ax.set_yscale("log")
    if len(places) == 2:
        is_log = shown in logarithmic if log is not None else None
        colours.draw(ax, places[first], places[second], values, title, levels, is_log, style)
    else:
        bands = scan._bands() if shown == "Y_B" else []
        edges = [(label, low / divisor, high / divisor) for label, low, high in bands]
        _against(ax, scan, first, varied, values, edges, style)
        for level, label, dashes in levels:
            if all(line.get_label() != label for line in ax.lines):
                ax.axhline(level, color="black", linewidth=0.8, linestyle=dashes, label=label)
    return axes.finish(ax, is_filled=len(varied) > 1)


def _against(
    ax: Axes,
    scan: Scan,
    name: str,
    varied: list[str],
    values: Floats,
    bands: list[tuple[str, Floats, Floats]],
    style: dict[str, Any],
) -> None:
    """A curve where the points form one, several for a grid, and otherwise a dot for each."""
    x, others = scan._values(name), [other for other in varied if other != name]
    grid = None
    if len(varied) == 2 and len(others) == 1:
        grid = _layout.grid(x, scan._values(others[0]))
    if len(varied) == 1 or _layout.is_path([scan._values(each) for each in varied]):
        along = scan._values(varied[0])
        order = np.argsort(along)[: np.count_nonzero(~np.isnan(along))]
        _curve(
            ax, x[order], values[order], [(b[0], b[1][order], b[2][order]) for b in bands], style
        )
    elif grid and grid[1].size <= MOST_CURVES:
        key = _labels.of(scan.model, others[0])
        for value, order in zip(grid[1], grid[2], strict=True):
            label = ", ".join(filter(None, [style.get("label"), key.at(value)]))
            # The 95% bands of several curves would hide each other.
            inner = [(label, low[order], high[order]) for label, low, high in bands[1:]]
            _curve(ax, x[order], values[order], inner, style | {"label": label})
    else:
        ax.plot(x, values, **_over({"linestyle": "none", "marker": ".", "markersize": 3}, style))


def _curve(
    ax: Axes,
    x: Floats,
    y: Floats,
    bands: list[tuple[str, Floats, Floats]],
    style: dict[str, Any],
) -> None:
    is_solved = np.pad(np.isfinite(y), 1)
    # A line would not show a point between two that failed.
    is_alone = is_solved[1:-1] & ~is_solved[:-2] & ~is_solved[2:]
    dots = (
        {"marker": ".", "markevery": is_alone} if is_alone.any() and "marker" not in style else {}
    )
    (line,) = ax.plot(x, y, **(dots | style))
    known = ax.get_legend_handles_labels()[1]
    for text, low, high in reversed(bands):
        label = axes.escaped(ax, text)
        ax.fill_between(
            x,
            low,
            high,
            color=line.get_color(),
            alpha=0.3 if text == "68%" else 0.15,
            linewidth=0,
            label=None if label in known else label,
        )
    ax.set_xmargin(0.02 if dots else 0)


def _over(defaults: dict[str, Any], style: dict[str, Any]) -> dict[str, Any]:
    """The user's style wins, also where it uses matplotlib's short names."""
    return defaults | normalize_kwargs(style, Line2D)
