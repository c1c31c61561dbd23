import json
import pickle

import numpy as np
import pytest

import baryo


def test_every_case_matches_the_reference(root):
    for case in json.loads((root / "tests/cases/expected.json").read_text()):
        solution = baryo.load(root / "tests/cases" / case["file"]).solve(case["set"])
        assert solution.Y_B == pytest.approx(case["Y_B"], rel=1e-6, abs=0)
        assert solution.error <= 1e-6


def test_a_model_never_changes(toy):
    before = toy.solve().Y_B
    assert toy.solve(S0=4).Y_B == toy.set(S0="4 * Gamma / 3").solve().Y_B == 2 * before
    assert toy.solve(edge=1).Y_B != before
    assert toy.solve(method="relaxation").Y_B == pytest.approx(before, rel=2e-6, abs=0)
    assert toy.off("damping").solve().Y_B == toy.solve(Gamma=0).Y_B
    assert toy.solve().Y_B == before


def test_params_rates_and_profiles(toy):
    assert (toy.params()["Gamma"], toy.params()["edge"]) == (3, None)
    damping = toy.rates()["reactions"][0]
    assert (damping["stoichiometry"], damping["symmetric"], damping["broken"]) == ({"H": 1}, 0, 3)
    # Ahead of the wall nothing reacts, so n falls as exp(v_w z / D).
    profiles = toy.profiles([-10, -5])
    assert profiles.n["H"][1] / profiles.n["H"][0] == pytest.approx(np.e)
    assert profiles.mu is None and toy.profiles().n_left.shape == (801,)


def test_the_mssm_is_audited_exported_and_typeset():
    model = baryo.load("mssm_paper")
    assert model.name in baryo.models() and len(model.species) == 25
    assert len(model.audit()["conserved"]["symmetric"]) == 8
    assert model.off("supergauge").audit()["bottlenecks"][0]["name"] == "sq"
    assert all(model.export(format) for format in baryo.formats())
    assert "tan_beta = 7\n" in model.set(tan_beta=7).export()
    assert model._repr_latex_().count("= {} &") == 25
    profiles = model.profiles(0.0)
    k = model.rates()["species"][0]["k"]
    assert profiles.n["q"] == pytest.approx(k * profiles.mu["q"] * 100**2 / 6)


def test_exceptions_carry_their_diagnostics_also_through_a_pickle():
    with pytest.raises(baryo.ModelError) as caught:
        baryo.parse("model!(x);\nextends!(mssm);\nparam!(a = tan_bta);")
    error = pickle.loads(pickle.dumps(caught.value))
    (diagnostic,) = error.diagnostics
    assert (diagnostic.line, diagnostic.column) == (3, 12)
    assert "tan_beta" in diagnostic.help and "tan_bta" in str(error)


@pytest.mark.parametrize(
    ("values", "kind", "message"),
    [
        ({"Gama": 1}, baryo.InputError, "did you mean `Gamma`"),
        ({"S0": np.nan}, baryo.InputError, "finite"),
        ({"S0": np.complex128(1j)}, baryo.InputError, "real"),
        ({"S0": [1, 2]}, baryo.InputError, "`scan` takes arrays"),
        ({"S0": "1 +"}, baryo.ModelError, "expected"),
        ({"method": "spectrl"}, baryo.InputError, "did you mean `spectral`"),
        ({"D_H": -1}, baryo.UnphysicalError, "`H`"),
        ({"tol": 1e-22}, baryo.ConvergenceError, "cannot be reached"),
    ],
)
def test_bad_input_raises(toy, values, kind, message):
    with pytest.raises(kind, match=message):
        toy.solve(**values)


def test_warnings_point_at_the_caller(toy):
    with pytest.warns(baryo.ModelWarning, match="thin") as caught:
        assert toy.solve(L_w="0.2 / 2").warnings == ["the wall is thin"]
    assert caught[0].filename == __file__
    with pytest.warns(baryo.ModelWarning, match="`spare`"):
        toy.set(spare=2)


def test_set_wins_over_a_spectrum(toy, tmp_path):
    path = tmp_path / "a.slha"
    path.write_text("Block MINE\n 1 5.0\n")
    with pytest.raises(baryo.InputError, match="`Gamma`: missing"):
        toy.with_slha(path)
    model = toy.set(Gamma=1).with_slha(path)
    assert model.solve() == toy.solve(S0=5, Gamma=1)
    assert (model.origins()["S0"], model.origins()["Gamma"]) == ("MINE(1) on line 2", "set")


def test_a_pickle_keeps_every_setting_and_needs_no_file(toy, tmp_path):
    path = tmp_path / "toy.net"
    path.write_text(toy.export("net"))
    own = baryo.load(path).with_source("H", lambda z: np.exp(-(z**2))).scale("damping", 2)
    path.unlink()
    shipped = baryo.load("mssm_paper").set(tan_beta=4).fast("supergauge").off("Gamma_ss")
    for model in [own.set(Gamma="L_w / 3"), shipped]:
        assert pickle.loads(pickle.dumps(model)).solve() == model.solve()


def test_scale_multiplies_and_leaves_off_and_fast_alone(toy):
    twice = toy.scale("damping", 2).scale("damping", 2)
    assert twice.solve().Y_B == toy.solve(Gamma=12).Y_B
    assert pickle.loads(pickle.dumps(twice)).solve() == twice.solve()
    assert toy.off("damping").scale("damping", 1.1).solve() == toy.off("damping").solve()
    fast = baryo.load("mssm_paper").fast("supergauge")
    assert fast.scale("supergauge", 2).solve() == fast.solve()
    assert fast.scale("supergauge", 0).solve() == fast.off("supergauge").solve()


def test_a_model_with_moment_equations():
    model = baryo.load("singlet_top_bsmpt")
    assert model.solve().Y_B == pytest.approx(-1.49728086e-10, rel=1e-6, abs=0)
    assert pickle.loads(pickle.dumps(model)).solve(v_w=0.5) == model.solve(v_w=0.5)
    assert model.rates()["species"][0]["k"] == pytest.approx(3)
    assert [leak["charge"] for leak in model.audit()["leaks"]] == ["Y", "B"]
