import json
import pickle

import pytest

import baryo


def test_a_stored_pickle_opens_whole(root):
    stored = root / "tests/released/stored"
    model = pickle.loads((stored / "model.pickle").read_bytes())
    expected = json.loads((stored / "expected.json").read_text())["Y_B"]["model.pickle"]
    assert model.solve().Y_B == pytest.approx(expected, rel=1e-6, abs=0)
    assert (model.params()["table"], model.origins()["table"]) == (0.5, "set")
    assert pickle.loads(pickle.dumps(model)).solve().Y_B == model.solve().Y_B


def test_a_stored_scale_still_replaces_the_one_before(toy):
    class Stored:
        """Pickles as the first release pickled `toy.off("damping").scale("damping", 2)`."""

        def __reduce__(self):
            steps = (
                ("parse", toy.export("net")),
                ("scale", "damping", 0.0),
                ("scale", "damping", 2),
            )
            return baryo._model._restore, (steps, {})

    assert pickle.loads(pickle.dumps(Stored())).solve().Y_B == toy.solve(Gamma=6).Y_B


def test_a_scan_and_profiles_with_only_the_first_releases_fields_open(toy):
    fields = {
        baryo.Scan: ["Y_B", "error", "absolute_error", "near_zero", "status", "warnings"],
        baryo.Profiles: ["z", "n_left", "n", "mu"],
    }
    for result, column in [(toy.scan(S0=[1, 2]), "Y_B"), (toy.profiles([0, 1]), "n_left")]:
        old = object.__new__(type(result))
        vars(old).update({name: getattr(result, name) for name in fields[type(result)]})
        opened = pickle.loads(pickle.dumps(old))
        assert opened.to_pandas()[column].tolist() == getattr(result, column).tolist()
        assert opened.to_xarray()[column].size == 2 and repr(opened)
        with pytest.raises(baryo.InputError, match="without its model"):
            opened.figure()
