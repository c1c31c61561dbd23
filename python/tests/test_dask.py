import os
import runpy
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import baryo.dask


@pytest.fixture(scope="module")
def client():
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **loopback) as cluster,
        Client(cluster) as client,
    ):
        yield client


def finished(client):
    return sum(task.state == "memory" for task in list(client.cluster.scheduler.tasks.values()))


@pytest.mark.filterwarnings("ignore::baryo.ModelWarning")
def test_a_scan_that_loses_a_worker_equals_the_serial_one(client, toy):
    model = toy.with_source("H", lambda z: np.exp(-(z**2)))
    points = {"D_H": np.linspace(-0.1, 1, 20)[:, None], "L_w": np.linspace(0.1, 1, 10)}
    address, victim = next(iter(client.run(os.getpid).items()))
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(baryo.dask.scan, client, model, points, chunk=2)
        while finished(client) < 10:
            assert not running.done()
            time.sleep(0.002)
        os.kill(victim, signal.SIGKILL)
        assert not running.done()
        scan = running.result(timeout=120)
    assert address not in client.cluster.scheduler.workers

    serial = model.scan(points, threads=1)
    assert serial.ok.any() and not serial.ok.all()
    for field in ["Y_B", "error", "absolute_error", "near_zero", "status"]:
        np.testing.assert_array_equal(getattr(scan, field), getattr(serial, field), strict=True)
    np.testing.assert_equal(scan.warnings, serial.warnings)


def test_the_example(client, root):
    tan_beta, scan = runpy.run_path(root / "examples/dask_scan.py")["sample"](client, 6)
    assert scan.ok.all() and scan.Y_B.shape == tan_beta.shape == (6,)


def test_a_search_and_columns_travel_too(client, toy):
    search = baryo.Search("S0", 0, 10, target=toy.solve().Y_B, steps=4)
    arguments = {"find": search, "columns": ["k(H)"]}
    scan = baryo.dask.scan(client, toy, {"Gamma": [2, 3, 4]}, chunk=2, **arguments)
    assert scan.to_pandas().equals(toy.scan(Gamma=[2, 3, 4], **arguments).to_pandas())
