"""Time the reference solvers on the frozen MSSM or the top network, and print JSON.

usage: baselines.py banded|solve_bvp|moments
"""

import json
import os
import sys
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
TESTS = Path(__file__).resolve().parent.parent / "tests"
sys.path.insert(0, str(TESTS / "reference"))

import moments
import numpy as np
import solve_net
import transport


def with_free_rates(network: transport.Network) -> transport.Network:
    """The network with no expression left to evaluate: each rate is a constant plus one times v²."""

    def frozen(rate: transport.Profile) -> transport.Profile:
        ahead, behind = rate(np.array([-1e3, 1e3]))
        if ahead == behind:
            return lambda z: ahead
        return lambda z: behind * (0.5 + 0.5 * np.tanh(3 * z / network.width)) ** 2

    network.reactions = [(legs, frozen(rate)) for legs, rate in network.reactions]
    return network


def time_moments() -> None:
    """One point to 1e-6, with the averages that a new wall speed needs."""
    data = json.loads((TESTS / "moments" / "cases.json").read_text(encoding="utf-8"))
    case = next(case for case in data["cases"] if case["name"] == "top_fiducial")
    times = []
    for _ in range(2):
        moments._table.cache_clear()
        start = time.perf_counter()
        y_b = moments.solve(moments.load(data["networks"][case["network"]], case), 1e-6)[0]
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "Y_B": y_b}))


def main() -> None:
    if sys.argv[1] == "moments":
        return time_moments()
    text = (TESTS / "cases" / "mssm_frozen.net").read_text(encoding="utf-8")
    network = with_free_rates(solve_net.read(text))
    banded = sys.argv[1] == "banded"
    times = []
    for _ in range(40 if banded else 4):
        start = time.perf_counter()
        if banded:
            y_b = transport.baryon_yield(network, 60)[0]
        else:
            y_b = transport.baryon_yield_solve_bvp(network)
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "Y_B": y_b}))


if __name__ == "__main__":
    main()
