"""Scans random points on a Dask cluster, here two local processes.

For a batch system, put a cluster of dask-jobqueue in the place of `LocalCluster`.
"""

import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

import baryo
import baryo.dask


def sample(client: Client, count: int) -> tuple[NDArray[np.float64], baryo.Scan]:
    random = np.random.default_rng(1)
    tan_beta, v_w = random.uniform(2, 30, count), random.uniform(0.01, 0.2, count)
    points = {"tan_beta": tan_beta, "v_w": v_w}
    return tan_beta, baryo.dask.scan(client, baryo.load("mssm_paper"), points, chunk=1000)


if __name__ == "__main__":
    with LocalCluster(n_workers=2, threads_per_worker=1) as cluster, Client(cluster) as client:
        tan_beta, scan = sample(client, 10_000)
    best = np.nanargmax(abs(scan.Y_B))
    print(f"The largest |Y_B| is {abs(scan.Y_B[best]):.3e}, at tan β = {tan_beta[best]:.2f}")
