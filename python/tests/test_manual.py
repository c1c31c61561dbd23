import re

import pytest


@pytest.mark.filterwarnings("ignore::baryo.ModelWarning")
@pytest.mark.parametrize(
    "page", ["README.md", "docs/reference/python.md", "tests/released/programs/manual.md"]
)
def test_the_snippets_of_the_manual_run(root, monkeypatch, page):
    monkeypatch.chdir(root)
    snippets = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)
    assert snippets
    exec("\n".join(snippets), {})  # noqa: S102
