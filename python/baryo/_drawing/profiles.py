"""Densities or chemical potentials against z."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from .. import _labels, _layout
from .._arguments import Floats, Names, name_list
from .._errors import InputError
from . import axes

if TYPE_CHECKING:
    from .._results import Profiles

USUAL_COUNT = 5
# Beyond this many widths of the wall, a linear axis would not show the wall.
LINEAR_REACH = 30
# Neighbours in size often coincide, and differ in their dashes so that both show.
DASHES = ["-", "--"]


def draw(
    profiles: Profiles, ax: Axes | None, species: Names | None, shown: str, style: dict[str, Any]
) -> Axes:
    known = [name for name in ("n", "mu", "u", "flux") if getattr(profiles, name)]
    if shown not in known:
        raise InputError(f"these profiles have no `{shown}`; they have {_layout.listed(known)}")
    by_species: dict[str, Floats] = getattr(profiles, shown)
    curves = ({"n_left": profiles.n_left} if shown == "n" else {}) | by_species
    if species is None:
        ranked = sorted(by_species, key=lambda name: -np.abs(by_species[name]).max(initial=0))
        names = ranked[:USUAL_COUNT] + [name for name in curves if name not in by_species]
    else:
        names = name_list("species", species)
    for name in names:
        if name not in curves:
            raise InputError(f"there is no `{shown}` of `{name}`, only of {_layout.listed(curves)}")

    ax, order, model = axes.given_or_new(ax), np.argsort(profiles.z, axis=None), profiles.model
    z, style = profiles.z.ravel()[order], normalize_kwargs(style, Line2D)
    for index, name in enumerate(names):
        if name in by_species:
            symbol = model._point.species_symbol(name) if model else _labels.plain(name)
            pen = {"linestyle": DASHES[index % len(DASHES)]}
        else:
            symbol, pen = _labels.OWN[name].symbol, {"color": "black"}
        label = ", ".join(filter(None, [symbol, style.get("label")]))
        own: dict[str, Any] = pen | style | {"label": label}
        ax.plot(z, curves[name].ravel()[order], **own)
    if model and z.size:
        _show_wall(ax, model._point.wall_width(), float(np.abs(z).max()))
    ax.set(xlabel=str(_labels.OWN["z"]), ylabel=str(_labels.OWN[shown]), xmargin=0)
    return axes.finish(ax)


def _show_wall(ax: Axes, width: float, reach: float) -> None:
    """Shades it, on an axis that is linear within it and logarithmic in long tails."""
    ax.axvspan(-width / 2, width / 2, color="0.93", linewidth=0, zorder=0)
    if reach <= LINEAR_REACH * width:
        return
    ax.set_xscale("asinh", linear_width=width / 2)
    powers = 10.0 ** np.arange(np.ceil(np.log10(2 * width)), np.floor(np.log10(reach)) + 1)
    # Two numbers on each side fit a column.
    named = powers[:: -(-powers.size // 2)]
    ax.set_xticks([*-named[::-1], 0, *named])
    ax.xaxis.set_major_formatter(FuncFormatter(_tick))
    ax.set_xticks([*-powers[::-1], *powers], minor=True)


def _tick(value: float, _: int) -> str:
    if value == 0 or 0.1 <= abs(value) <= 100:
        return f"${value:g}$"
    return f"${'-' * int(value < 0)}10^{{{np.log10(abs(value)):.0f}}}$"
