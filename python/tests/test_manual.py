import re

import pytest


@pytest.mark.filterwarnings("ignore::baryo.ModelWarning")
def test_the_snippets_of_the_manual_run(root, monkeypatch):
    monkeypatch.chdir(root)
    snippets = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    assert snippets
    exec("\n".join(snippets), {})  # noqa: S102
