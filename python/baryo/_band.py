"""The band of Y_B that follows from a model's `uncertain!` statements."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import Floats, Names, count, name_list
from ._errors import warn
from ._optional import require

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr
    from matplotlib.axes import Axes

    from ._model import Model

# What a band adds to a scan, by the names of the command.
QUANTILES = ("Y_B_median", "Y_B_low", "Y_B_high", "Y_B_low_95", "Y_B_high_95")
COLUMNS = (*QUANTILES, "failed_draws")


@dataclass(frozen=True)
class Sampling:
    """How `Model.scan(band=…)` draws the band of each point. `Model.band` explains the fields."""

    draws: int = 1000
    seed: int = 0
    fixed: Names = ()

    def __post_init__(self) -> None:
        count("draws", self.draws)
        count("seed", self.seed)
        object.__setattr__(self, "fixed", tuple(name_list("fixed", self.fixed)))


@dataclass(frozen=True)
class Share:
    """What one uncertain input does to a band.

    `share` is its part of the variance, from 0 to 1, with the sampling error `error`. `Y_B_if_low`
    and `Y_B_if_high` hold when it alone is at an edge of its own 68% interval, and are None if that
    point fails. `spread` and `reason` are those of its `uncertain!`.
    """

    share: float
    error: float
    value: float | None
    spread: dict[str, float]
    Y_B_if_low: float | None
    Y_B_if_high: float | None
    reason: str


@dataclass(frozen=True, eq=False)
class Band:
    """The distribution of Y_B over random draws of a model's uncertain inputs.

    `Y_B` has every input at its value. `values` has the Y_B of each draw that was solved, in rising
    order, and `failures` counts the others by cause. `shares` has the largest first.
    """

    Y_B: float
    median: float
    interval_68: tuple[float, float]
    interval_95: tuple[float, float]
    median_error: float
    interval_68_error: tuple[float, float]
    values: Floats = field(repr=False)
    failures: dict[str, int]
    shares: dict[str, Share] = field(repr=False)
    model: Model = field(repr=False)

    def to_pandas(self) -> pd.DataFrame:
        """The shares, with a row for each input."""
        rows = [asdict(share) for share in self.shares.values()]
        pandas = require("pandas", "to_pandas")
        index = pandas.Index(list(self.shares), name="input")
        table: pd.DataFrame = pandas.DataFrame(rows, index, [each.name for each in fields(Share)])
        return table

    def to_xarray(self) -> xr.Dataset:
        """Y_B along `draw`, and the shares along `input`."""
        variables: dict[str, Any] = {"Y_B": ("draw", self.values)}
        for name in ("share", "error", "value", "Y_B_if_low", "Y_B_if_high"):
            numbers = [getattr(share, name) for share in self.shares.values()]
            variables[name] = ("input", np.array(numbers, dtype=float))
        dataset: xr.Dataset = require("xarray", "to_xarray").Dataset(
            variables, {"input": list(self.shares)}, {"model": self.model.name}
        )
        return dataset

    def plot(self, ax: Axes | None = None, *, most: int = 10, **style: Any) -> Axes:
        """Draws the `most` largest shares as bars, on a new matplotlib axis or on `ax`."""
        require("matplotlib", "plot")
        from ._drawing import shares

        return shares.draw(self, ax, count("most", most), style)

    def __str__(self) -> str:
        failed = sum(self.failures.values())
        lines = [
            f"Y_B = {self.Y_B:.2e} with every input at its value",
            f"{self.values.size + failed} draws, of which {failed} failed:",
            f"  median  {self.median:.2e}",
            "  68%     {:.2e} to {:.2e}".format(*self.interval_68),
            "  95%     {:.2e} to {:.2e}".format(*self.interval_95),
            *["Shares of the variance:"] * bool(self.shares),
        ]
        width = max(map(len, self.shares), default=0)
        for name, each in self.shares.items():
            lines.append(f"  {name:{width}}  {each.share:6.1%} ± {100 * each.error:.1f}")
        return "\n".join(lines)


def from_native(drawn: dict[str, Any], central: float, model: Model) -> Band:
    """Also warns of the draws that failed."""
    inputs, failures = drawn["inputs"], dict(drawn["failures"])
    draws = len(drawn["values"]) + sum(failures.values())
    warn(
        f"{failed} of {draws} draws have no Y_B, and the band is that of the others: {example}"
        for example, failed in failures.items()
    )
    if failed := sum(each["failed_pairs"] for each in inputs):
        pairs = failed + sum(each["pairs"] for each in inputs)
        warn([f"the shares lack {failed} of {pairs} pairs of draws, of which one has no Y_B"])
    median, low, high, lower, higher = drawn["quantiles"]
    median_error, low_error, high_error = drawn["errors"]
    return Band(
        Y_B=central,
        median=median,
        interval_68=(low, high),
        interval_95=(lower, higher),
        median_error=median_error,
        interval_68_error=(low_error, high_error),
        values=np.array(drawn["values"]),
        failures=failures,
        shares={each["name"]: _share(each) for each in inputs},
        model=model,
    )


def _share(each: dict[str, Any]) -> Share:
    (low, high), spread = each["alone"], dict(each["spread"])
    return Share(each["share"], each["error"], each["value"], spread, low, high, each["reason"])
