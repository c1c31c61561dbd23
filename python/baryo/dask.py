"""Scans on a Dask cluster. Install `baryo[dask]` to use them."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ._arguments import Method, Names, flatten
from ._band import Sampling
from ._errors import InputError
from ._model import Model
from ._results import Scan
from ._scanning import Studies, gather
from ._search import Search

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
    find: Search | None = None,
    band: Sampling | bool | None = None,
    columns: Names | None = None,
) -> Scan:
    """What `model.scan(points)` gives, computed in single-threaded tasks of `chunk` points.

    Each task carries its own inputs, so Dask can repeat those of a worker that dies.
    """
    if chunk < 1:
        raise InputError(f"`chunk` must be at least 1, not {chunk}")
    (flat, shape), studies = flatten({**points}), Studies.of(find, band, columns)
    solve = model._varying(flat, studies)._batch
    size = len(next(iter(flat.values())))
    chunks = [
        {name: values[start : start + chunk] for name, values in flat.items()}
        for start in range(0, max(size, 1), chunk)
    ]
    # Dask would rebuild a dataclass among a task's arguments, so they travel within the function.
    task = partial(solve, threads=1, solver=(tol, method), studies=studies)
    return gather(client.gather(client.map(task, chunks, pure=False)), shape, model, flat, studies)
