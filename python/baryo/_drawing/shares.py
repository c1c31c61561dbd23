"""Each input's share of a band."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from matplotlib.axes import Axes

from .. import _labels
from .._errors import InputError
from . import axes

if TYPE_CHECKING:
    from .._band import Band


def draw(band: Band, ax: Axes | None, most: int, style: dict[str, Any]) -> Axes:
    if not band.shares:
        raise InputError("this band was drawn without its shares, so there is nothing to plot")
    ax, shares = axes.given_or_new(ax), list(band.shares.items())[:most]
    places = [-rank for rank in range(len(shares))]
    widths = [100 * each.share for _, each in shares]
    errors = [100 * each.error for _, each in shares]
    style = {"xerr": errors, "error_kw": {"linewidth": 0.8}} | style
    ax.barh(places, widths, **style)
    ax.set_yticks(places, [_labels.of(band.model, name).symbol for name, _ in shares])
    ax.tick_params(axis="y", length=0)
    ax.set_xlim(left=0)
    ax.set_xlabel(axes.escaped(ax, "share of the variance [%]"), loc="right")
    return axes.finish(ax)
