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
