"""What all kinds of plot share."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, ScalarFormatter
from matplotlib.transforms import ScaledTranslation

from .._arguments import Floats
from .._native import OBSERVED_Y_B

# In inches: a journal's column of 8.6 cm, in which matplotlib's usual type has its true size.
SIZE = (3.4, 2.8)


def given_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    _, new = pyplot.subplots(figsize=SIZE, dpi=200, layout="constrained")
    new.tick_params(which="both", direction="in", top=True, right=True, pad=5)
    return new


def finish(ax: Axes, *, is_filled: bool = False) -> Axes:
    """Writes numbers as a paper does, and adds a legend: above the axis, if that has no room."""
    for axis in (ax.xaxis, ax.yaxis):
        typeset_numbers(axis)
    if ax.get_legend_handles_labels()[0]:
        look: dict[str, Any] = {"fontsize": "small", "handlelength": 1.6, "labelspacing": 0.3}
        if is_filled:
            look |= {"loc": "lower left", "bbox_to_anchor": (0, 1), "ncols": 2}
            look |= {"borderpad": 0.2, "columnspacing": 1, "borderaxespad": 0.1}
            if _has_power_above(ax):
                lift = ScaledTranslation(0, 0.16, ax.figure.dpi_scale_trans)
                look["bbox_transform"] = ax.transAxes + lift
        ax.legend(**look).get_frame().set_linewidth(0)
    return ax


def _has_power_above(ax: Axes) -> bool:
    formatter = ax.yaxis.get_major_formatter()
    formatter.set_locs(list(ax.yaxis.get_majorticklocs()))
    return bool(formatter.get_offset())


def typeset_numbers(axis: Axis) -> None:
    formatter = axis.get_major_formatter()
    if isinstance(formatter, ScalarFormatter):
        formatter.set_useMathText(True)
        formatter.set_powerlimits((-3, 4))
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() == "log" and 1e-3 <= low and 4 * low < high < min(200 * low, 1e4):
        # Over so few decades, plain numbers read better than one or two powers of ten.
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 30 * low else (1, 3)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())


def observed_levels(values: Floats, divisor: float) -> list[tuple[float, str, str]]:
    """The observed Y_B with each sign that the values have, with its label and its dashes."""
    level = OBSERVED_Y_B / divisor
    negative = [(-level, "$-$observed", "--")] if np.any(values < 0) else []
    positive = [(level, "observed", "-")] if np.any(values > 0) or not negative else []
    return positive + negative


def escaped(ax: Axes, text: str) -> str:
    """Text that stays as it is when LaTeX sets the figure's type."""
    return text.replace("%", r"\%") if ax.xaxis.label.get_usetex() else text
