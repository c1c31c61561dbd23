import json
import pickle

import pytest


def test_a_stored_pickle_opens_whole(root):
    stored = root / "tests/released/stored"
    model = pickle.loads((stored / "model.pickle").read_bytes())
    expected = json.loads((stored / "expected.json").read_text())["Y_B"]["model.pickle"]
    assert model.solve().Y_B == pytest.approx(expected, rel=1e-6, abs=0)
    assert (model.params()["table"], model.origins()["table"]) == (0.5, "set")
    assert pickle.loads(pickle.dumps(model)).solve().Y_B == model.solve().Y_B
