import _thread
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import baryo


def test_arrays_broadcast_and_match_single_solves(toy):
    v_w, gamma = np.linspace(0.1, 0.5, 10)[::2], np.array([[1], [2], [3]])
    expected = [[toy.solve(v_w=v, Gamma=g).Y_B for v in v_w] for (g,) in gamma]
    for threads in [1, 3]:
        scan = toy.scan(v_w=v_w, Gamma=gamma, threads=threads)
        assert scan.Y_B.tolist() == expected and (scan.status == "ok").all()
    assert toy.scan(edge=[2.0]).Y_B[0] == toy.solve(edge=2).Y_B
    unaligned = np.frombuffer(b"x" + v_w.tobytes(), offset=1)
    assert toy.scan(v_w=unaligned).Y_B.tolist() == expected[2]
    assert toy.scan(v_w=[]).Y_B.shape == (0,)


def test_bad_points_get_a_status_and_warnings_a_mask(toy):
    d_h = np.ma.array([0.5, -1, np.nan, 0.5, 0.5], mask=[0, 0, 0, 1, 0])
    with pytest.warns(baryo.ModelWarning) as caught:
        scan = toy.scan(D_H=d_h, L_w=[0.5, 0.5, 0.5, 0.5, 0.1])
    assert [str(warning.message)[:6] for warning in caught] == ["1 of 5", "3 of 5"]
    assert scan.ok.tolist() == [True, False, False, False, True]
    assert "`H`" in scan.status[1] and "finite" in scan.status[2]
    assert scan.warnings["the wall is thin"].tolist() == [False] * 4 + [True]


@pytest.mark.parametrize(
    "points", [{}, {"nope": [1]}, {"S0": [1j]}, {"S0": ["1"]}, {"S0": [1, 2], "v_w": [1, 2, 3]}]
)
def test_bad_arrays_are_refused(toy, points):
    with pytest.raises(baryo.InputError):
        toy.scan(points)


def test_threads_share_a_model(toy):
    values = np.linspace(1, 2, 40)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda gamma: toy.solve(Gamma=gamma).Y_B, values))
    assert results == toy.scan(Gamma=values).Y_B.tolist()


def test_another_thread_runs_during_a_scan_and_can_interrupt_it():
    # Without the interruption this would take hours.
    model, values = baryo.load("mssm_paper"), np.linspace(2, 20, 1_000_000)
    threading.Timer(0.5, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        model.scan(tan_beta=values, method="relaxation", threads=1)
