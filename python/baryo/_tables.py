"""Scans and profiles for pandas and xarray."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _labels
from ._layout import axes_of
from ._optional import require

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

    from ._model import Model
    from ._results import Profiles, Scan

# A scan's inputs, by the name of each column: the parameter, and its values.
_Inputs = dict[str, tuple[str, Any]]


def _columns(scan: Scan) -> tuple[_Inputs, dict[str, Any]]:
    """The inputs and the results, with the names and in the order of the command's CSV file."""
    results = {"Y_B": scan.Y_B, "error": scan.error, "status": scan.status}
    results |= {name: each for name, each in scan.columns.items() if name not in scan.points}
    inputs = {}
    for name, values in [*scan.points.items(), *scan.found.items()]:
        is_taken = name in results and name not in scan.found or name in ("Y_B", "error", "status")
        inputs[f"input_{name}" if is_taken else name] = (name, values)
    return inputs, {name: each for name, each in results.items() if name not in inputs}


def scan_to_pandas(scan: Scan) -> pd.DataFrame:
    inputs, results = _columns(scan)
    columns = {column: values for column, (_, values) in inputs.items()} | results
    return _frame(columns)


def scan_to_xarray(scan: Scan) -> xr.Dataset:
    xarray, (inputs, results) = require("xarray", "to_xarray"), _columns(scan)
    spans = {
        column: axes_of(values) for column, (name, values) in inputs.items() if name in scan.points
    }
    dims = []
    for axis in range(scan.Y_B.ndim):
        along = [column for column, axes in spans.items() if axes == [axis]]
        is_alone = len(along) == 1
        dims.append(along[0] if is_alone else "point" if scan.Y_B.ndim == 1 else f"point_{axis}")
    coords, variables = {}, {}
    for column, (name, values) in inputs.items():
        if column in spans:
            place = tuple(slice(None) if axis in spans[column] else 0 for axis in range(len(dims)))
            along = [dims[axis] for axis in spans[column]]
            coords[column] = (along, values[place], _attributes(scan.model, name))
        else:
            variables[column] = (dims, values, _attributes(scan.model, name))
    for name, values in results.items():
        variables[name] = (dims, values, _attributes(scan.model, name))
    dataset: xr.Dataset = xarray.Dataset(variables, coords, _origin(scan.model))
    return dataset


def profiles_to_pandas(profiles: Profiles) -> pd.DataFrame:
    columns = {"z": profiles.z, "n_left": profiles.n_left}
    for quantity in ("n", "u" if profiles.mu is None else "mu", "flux"):
        by_species = getattr(profiles, quantity) or {}
        columns |= {f"{quantity}({name})": values for name, values in by_species.items()}
    return _frame(columns)


def profiles_to_xarray(profiles: Profiles) -> xr.Dataset:
    xarray = require("xarray", "to_xarray")
    variables: dict[str, Any] = {
        "n_left": ("z", profiles.n_left.ravel(), _attributes(None, "n_left"))
    }
    for quantity in ("n", "u", "mu", "flux"):
        if by_species := getattr(profiles, quantity):
            values = np.array([each.ravel() for each in by_species.values()])
            variables[quantity] = (("species", "z"), values, _attributes(None, quantity))
    coords = {"species": list(profiles.n), "z": ("z", profiles.z.ravel(), _attributes(None, "z"))}
    dataset: xr.Dataset = xarray.Dataset(variables, coords, _origin(profiles.model))
    return dataset


def _frame(columns: dict[str, Any]) -> pd.DataFrame:
    flat = {name: values.ravel() for name, values in columns.items()}
    frame: pd.DataFrame = require("pandas", "to_pandas").DataFrame(flat)
    return frame


def _attributes(model: Model | None, name: str) -> dict[str, str]:
    """xarray labels its plots with these."""
    label = _labels.of(model, name)
    return {"long_name": label.symbol} | ({"units": label.unit} if label.unit else {})


def _origin(model: Model | None) -> dict[str, str]:
    return {"model": model.name} if model else {}
