"""Time the reference solvers on the frozen MSSM, and print JSON for the benchmark.

usage: baselines.py banded|solve_bvp
"""

import json
import os
import sys
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
TESTS = Path(__file__).resolve().parent.parent / "tests"
sys.path.insert(0, str(TESTS / "reference"))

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


def main() -> None:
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
