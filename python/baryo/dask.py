"""Scans on a Dask cluster. Install `baryo[dask]` to use them."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ._errors import InputError
from ._model import Method, Model
from ._results import Scan, flatten, gather

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["scan"]


def scan(
    client: "Client",
    model: Model,
    points: Mapping[str, ArrayLike],
    *,
    chunk: int = 5000,
    tol: float = 1e-6,
    method: Method = "spectral",
) -> Scan:
    """What `model.scan(points)` gives, computed in single-threaded tasks of `chunk` points.

    Each task carries its own inputs, so Dask can repeat those of a worker that dies.
    """
    if chunk < 1:
        raise InputError(f"`chunk` must be at least 1, not {chunk}")
    columns, shape = flatten({**points})
    solve = model._varying(columns)._batch
    size = len(next(iter(columns.values())))
    chunks = [
        {name: values[start : start + chunk] for name, values in columns.items()}
        for start in range(0, max(size, 1), chunk)
    ]
    futures = client.map(solve, chunks, threads=1, tol=tol, method=method, pure=False)
    return gather(client.gather(futures), shape)
