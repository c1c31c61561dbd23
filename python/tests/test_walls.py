"""Walls from tables, and complex parameters."""

import pickle

import numpy as np
import pytest

import baryo

Z = np.linspace(-1.5, 1.5, 601)
V = 62.5 * (1 - np.tanh(3 * Z / 0.4))


def test_arrays_and_files_give_the_formula_and_survive_a_pickle(tmp_path):
    mssm, file = baryo.load("mssm"), tmp_path / "wall.txt"
    np.savetxt(file, np.c_[Z + 4, V * 2**0.5], header="R Phi")
    models = [mssm.with_wall({"z": Z, "v": V}), mssm.with_wall(file, v="Phi / sqrt(2)")]
    file.unlink()
    for model in models:
        assert model.solve().Y_B == pytest.approx(mssm.solve(L_w=0.4).Y_B, rel=1e-5, abs=0)
        assert pickle.loads(pickle.dumps(model)).solve() == model.solve()
        assert "mirrored" in model.wall_summary() and model.table_error() < 1e-4
    assert mssm.wall_summary() is None and mssm.table_error() is None


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"z": Z, "v": V[1:]}, "601 values"),
        ({"z": Z, "v": [V, V]}, "one-dimensional"),
        ({"z": Z, "v": np.where(Z > 1, np.nan, V)}, "not a finite number in row"),
        ({}, "no column"),
        ("missing.txt", "cannot read"),
    ],
)
def test_a_bad_table_is_named(table, message):
    with pytest.raises(baryo.InputError, match=message):
        baryo.load("mssm").with_wall(table)


def test_a_complex_parameter_takes_a_complex_number():
    model = baryo.parse("model!(m); extends!(sm_yukawa); param!(c = complex(0, 0.05));")
    model = model.set(c_im_tau="im(c)")
    assert model.solve(c=0.1j).Y_B == pytest.approx(model.solve(c_im_tau=0.1).Y_B, abs=0)
