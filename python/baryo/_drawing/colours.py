"""A value over two parameters, in colour."""

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize, SymLogNorm
from matplotlib.ticker import FuncFormatter
from matplotlib.tri import Triangulation

from .. import _layout
from .._arguments import Floats
from .._labels import Label

# From zero to the largest size, as in baryo's own figures: colour-blind readers tell them apart.
NEGATIVE = ["#f7f7f4", "#b2d5ea", "#5aa5d2", "#1469af"]
POSITIVE = ["#f7f7f4", "#fdd896", "#f39c3c", "#c8550a"]
FAILED = "#b0b0b0"
# A peak this far above the typical size would leave the rest of a linear map blank.
CONTRAST = 15


def draw(
    ax: Axes,
    x: Floats,
    y: Floats,
    values: Floats,
    title: Label,
    levels: list[tuple[float, str, str]],
    is_log: bool | None,
    style: dict[str, Any],
) -> None:
    """Cells for a grid and discs for scattered points, with a contour at each of the `levels`."""
    is_placed = np.isfinite(x) & np.isfinite(y)
    x, y, values = x[is_placed], y[is_placed], values[is_placed]
    is_solved = np.isfinite(values)
    paint = _paint(values[is_solved], is_log)
    if {"vmin", "vmax"} & style.keys():
        del paint["norm"]
    paint |= style
    grid = _layout.grid(x, y)
    if grid:
        columns, rows, index = grid
        edges = _edges(columns, ax.xaxis), _edges(rows, ax.yaxis)
        # As vectors, the cells would show seams in most PDF viewers.
        paint.setdefault("rasterized", True)
        image: Any = ax.pcolormesh(*edges, values[index], **paint)
    else:
        size = float(np.clip(6000 / x.size, 2, 25))
        paint = {"s": size, "edgecolors": "0.5", "linewidths": 0.2 * (size > 2), **paint}
        image = ax.scatter(x[is_solved], y[is_solved], c=values[is_solved], **paint)
        ax.scatter(x[~is_solved], y[~is_solved], s=size, marker="x", color=FAILED, linewidths=0.6)
    bar = ax.figure.colorbar(image, ax=ax)
    _name(bar, title)

    for level, label, dashes in levels:
        if not values[is_solved].min() < level < values[is_solved].max():
            continue
        pen: dict[str, Any] = {"colors": "black", "linewidths": 1, "linestyles": dashes}
        if grid:
            ax.contour(columns, rows, values[index], [level], **pen)
        elif mesh := _triangles(ax, x[is_solved], y[is_solved]):
            ax.tricontour(mesh, values[is_solved], [level], **pen)
        ax.plot([], [], color="black", linewidth=1, linestyle=dashes, label=label)
        bar.ax.axhline(level, color="black", linewidth=1, linestyle=dashes)
    if not is_solved.all():
        ax.plot([], [], "s" if grid else "x", color=FAILED, label="no value")


def _name(bar: Colorbar, title: Label) -> None:
    """A common power of ten goes beside the unit, since above the bar it would crowd the legend."""
    size = max(abs(end) for end in bar.ax.get_ylim())
    if bar.ax.get_yscale() == "linear" and size > 0 and not 1e-2 <= size < 1e4:
        power = int(np.floor(np.log10(size)))
        bar.formatter = FuncFormatter(lambda value, _: f"${value / 10.0**power:g}$")
        title = Label(title.symbol, f"$10^{{{power}}}$ {title.unit}".rstrip())
    bar.set_label(str(title))


def _paint(values: Floats, is_log: bool | None) -> dict[str, Any]:
    """The colour map and its scale."""
    low, high = values.min(), values.max()
    sizes = np.abs(values[values != 0])
    if is_log is None:
        is_log = bool(sizes.size and sizes.max() > CONTRAST * np.quantile(sizes, 1 / 3))
    if low < 0 < high:
        stops, low, high = NEGATIVE[::-1] + POSITIVE[1:], -sizes.max(), sizes.max()
    else:
        stops = NEGATIVE[::-1] if low < 0 else POSITIVE
    norm = Normalize(low, high)
    if is_log and low > 0:
        norm = LogNorm(low, high)
    elif is_log:
        knee = max(float(np.quantile(sizes, 0.1)), 1e-3 * sizes.max())
        norm = SymLogNorm(10 ** np.floor(np.log10(knee)), vmin=low, vmax=high)
    cmap = LinearSegmentedColormap.from_list("baryo", stops).with_extremes(bad=FAILED)
    return {"cmap": cmap, "norm": norm}


def _edges(nodes: Floats, axis: Any) -> Floats:
    """Halfway between the nodes as the axis shows them, and at the outermost ones."""
    scale = axis.get_transform()
    shown = scale.transform(nodes)
    middles = scale.inverted().transform((shown[1:] + shown[:-1]) / 2)
    return np.concatenate([nodes[:1], middles, nodes[-1:]])


def _triangles(ax: Axes, x: Floats, y: Floats) -> Triangulation | None:
    """Triangles that join neighbours as the axes show them; none for points on one line."""
    shown = [ax.xaxis.get_transform().transform(x), ax.yaxis.get_transform().transform(y)]
    across, up = ((each - each.min()) / (np.ptp(each) or 1) for each in shown)
    with suppress(ValueError, RuntimeError):
        return Triangulation(x, y, Triangulation(across, up).triangles)
    return None
