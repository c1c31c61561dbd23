"""What a model returns. Stored pickles name these classes, and lack their later fields."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _layout, _native, _tables
from ._arguments import Floats, Method, Names
from ._errors import InputError
from ._figure import Figure
from ._optional import require

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr
    from matplotlib.axes import Axes

    from ._model import Model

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
    model's warnings that occurred, with a mask of its points. By name, `points` has the parameters
    that were given, `found` the one that `find` sought, and `columns` the band and the `columns`.
    """

    Y_B: Floats
    error: Floats
    absolute_error: Floats
    near_zero: NDArray[np.bool_]
    status: NDArray[np.object_]
    warnings: dict[str, NDArray[np.bool_]]
    _: KW_ONLY
    points: dict[str, Floats] = field(default_factory=dict)
    found: dict[str, Floats] = field(default_factory=dict)
    columns: dict[str, NDArray[Any]] = field(default_factory=dict)
    model: Model | None = field(default=None, repr=False)

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Which points have a Y_B."""
        return ~np.isnan(self.Y_B)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each point, with the columns that `baryo scan` writes."""
        return _tables.scan_to_pandas(self)

    def to_xarray(self) -> xr.Dataset:
        """The same in the shape of the points. An axis of a grid is named after its parameter."""
        return _tables.scan_to_xarray(self)

    def plot(
        self,
        ax: Axes | None = None,
        *,
        x: str | None = None,
        show: str | None = None,
        ratio: bool = False,
        log: Names | None = None,
        **style: Any,
    ) -> Axes:
        """Draws on a new matplotlib axis or on `ax`: a curve for one parameter, a map for two.

        It shows Y_B with any band, or else what was found, or else the column `show`. With `ratio`
        Y_B is divided by the observed value. `x` names the parameter or column to draw against,
        and makes a grid a family of curves. `log` names the logarithmic axes; by default those are
        the ones whose values are spaced so. Other keywords, such as `label`, go to matplotlib.
        """
        require("matplotlib", "plot")
        from ._drawing import scan

        return scan.draw(self, ax, x, self._shown(show, ratio), ratio, log, style)

    def figure(self, *, ratio: bool = False, log: Names | None = None) -> Figure:
        """The figure of `baryo scan --plot`, with `ratio` and `log` as in `plot`."""
        shown, point = self._shown(None, ratio), _point(self.model)
        axes = {name: self.points[name].ravel() for name in _layout.varied(self.points)}
        if len(axes) not in (1, 2):
            raise InputError(f"a figure shows one or two varied parameters, not {len(axes)}")
        logarithmic = _layout.log_axes(log, axes)
        rows = np.column_stack([*axes.values(), self._values(shown)])
        bands = [
            (label, list(zip(rows[:, 0], low, high, strict=True)))
            for label, low, high in (self._bands() if shown == "Y_B" and len(axes) == 1 else [])
        ]
        spacings = [(name, name in logarithmic) for name in axes]
        other = None if shown == "Y_B" else shown
        return Figure(_native.Figure.of_scan(point, spacings, rows, bands, other, ratio))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"points": {}, "found": {}, "columns": {}} | state)

    def _shown(self, show: str | None, ratio: bool) -> str:
        shown = show or next(iter(self.found), "Y_B")
        if ratio and shown != "Y_B":
            raise InputError(f"`ratio` divides Y_B by the observed value, but `{shown}` is shown")
        return shown

    def _values(self, name: str) -> Floats:
        """A column of numbers, made flat."""
        arrays = {"error": self.error, **self.columns, **self.points, **self.found, "Y_B": self.Y_B}
        numeric = {key: array for key, array in arrays.items() if array.dtype != object}
        if name not in numeric:
            raise InputError(f"the scan has no numbers `{name}`; it has {_layout.listed(numeric)}")
        return numeric[name].ravel()

    def _bands(self) -> list[tuple[str, Floats, Floats]]:
        """The label and the flat edges of each band, the wider first."""
        return [
            (label, self._values(f"Y_B_low{suffix}"), self._values(f"Y_B_high{suffix}"))
            for label, suffix in [("95%", "_95"), ("68%", "")]
            if "Y_B_low_95" in self.columns
        ]


@dataclass(frozen=True, eq=False)
class Profiles:
    """Densities `n` in GeV³ and chemical potentials `mu` in GeV, by species, at `z` in 1/GeV.

    `mu` is None for a model without a parameter `T`; `u` = n/k serves then. `flux`, in GeV³, is
    None unless the model solves the moment equations.
    """

    z: Floats
    n_left: Floats
    n: dict[str, Floats]
    mu: dict[str, Floats] | None
    _: KW_ONLY
    u: dict[str, Floats] | None = field(default=None, repr=False)
    flux: dict[str, Floats] | None = field(default=None, repr=False)
    model: Model | None = field(default=None, repr=False)
    _solver: tuple[float, Method] = field(default=(1e-6, "spectral"), repr=False)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each z, with the columns that `baryo solve --profiles` writes, and any fluxes."""
        return _tables.profiles_to_pandas(self)

    def to_xarray(self) -> xr.Dataset:
        """Each quantity along `species` and `z`."""
        return _tables.profiles_to_xarray(self)

    def plot(
        self,
        ax: Axes | None = None,
        *,
        species: Names | None = None,
        show: Literal["n", "mu", "u", "flux"] = "n",
        **style: Any,
    ) -> Axes:
        """Draws a quantity against z, on a new matplotlib axis or on `ax`.

        `species` may include "n_left", and defaults to that and the five largest. Other keywords
        go to matplotlib.
        """
        require("matplotlib", "plot")
        from ._drawing import profiles

        return profiles.draw(self, ax, species, show, style)

    def figure(self) -> Figure:
        """The figure of `baryo solve --plot`, which chooses its own values of z."""
        return Figure(_native.Figure.of_profiles(_point(self.model), self._solver))


def _point(model: Model | None) -> _native.Point:
    if model is None:
        raise InputError("this result was stored without its model, which a figure needs")
    return model._point
