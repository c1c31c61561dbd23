"""What the checks of the manual share: its pages, and a folder in which to try them."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(?P<language>\w*)\n(?P<code>.*?)^```", re.DOTALL | re.MULTILINE)


def pages(tree: Path = ROOT) -> list[Path]:
    return sorted([*tree.glob("*.md"), *tree.glob("docs/**/*.md")])


@contextmanager
def scratch_checkout(tree: Path = ROOT) -> Iterator[Path]:
    """A folder that reads like the checkout, and takes what a snippet writes."""
    with tempfile.TemporaryDirectory() as name:
        for folder in (tree / "examples", ROOT / "models", ROOT / "tests"):
            (Path(name) / folder.name).symlink_to(folder)
        yield Path(name)


def save_model(text: str, folder: Path) -> str:
    """Saves a `net` block under its model's name, as the reader is asked to, and gives that."""
    found = re.search(r"model!\((\w+)\)", text)
    if found is None:
        raise SystemExit(f"a `net` block must be a whole model; mark this one `text`:\n{text}")
    (folder / f"{found[1]}.net").write_text(text, "utf-8")
    return f"{found[1]}.net"
