"""Run the examples, and check each `net` block and run each `sh` block of the manual.

usage: manual.py FOLDER [TREE], where the folder holds the built `baryo` and `examples/`, and the
tree the pages and the examples' sources, if they are not those of the checkout.
Rust blocks are doctests, and Python blocks are tests of the Python package.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILT = Path(sys.argv[1]).resolve()
TREE = Path(sys.argv[2]).resolve() if len(sys.argv) > 2 else ROOT

# The other steps of CI build and test, so here `cargo run` only stands for the built command.
CARGO = 'cargo() { if [ "${*:1:3}" = "run --release --" ]; then shift 3; baryo "$@"; fi; }\n'


@contextmanager
def scratch_checkout() -> Iterator[Path]:
    """A folder that reads like the checkout, and takes what a snippet writes."""
    with tempfile.TemporaryDirectory() as name:
        for folder in (TREE / "examples", ROOT / "models", ROOT / "tests"):
            (Path(name) / folder.name).symlink_to(folder)
        yield Path(name)


def run(script: str, folder: Path, origin: Path) -> None:
    environment = os.environ | {"PATH": f"{BUILT}{os.pathsep}{os.environ['PATH']}"}
    command = ["bash", "-euo", "pipefail", "-c", CARGO + script]
    result = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        sys.exit(f"{origin.relative_to(ROOT)} fails at:\n{script}\n{result.stderr}")


def run_page(page: Path, text: str, folder: Path) -> int:
    blocks = re.findall(r"^```(sh|net)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    for language, block in blocks:
        if language == "net":
            name = re.findall(r"model!\((\w+)\)", block)[0]
            (folder / f"{name}.net").write_text(block, "utf-8")
            block = f"baryo solve {name}.net"
        run(block, folder, page)
    return len(blocks)


def main() -> None:
    count = 0
    for page in sorted([*TREE.glob("*.md"), *TREE.glob("docs/**/*.md")]):
        # A release's snippets stand in one file, each page's under its name.
        for text in re.split(r"^## \S+\.md$", page.read_text("utf-8"), flags=re.MULTILINE):
            with scratch_checkout() as folder:
                count += run_page(page, text, folder)
    for example in sorted([*TREE.glob("examples/*.rs"), *TREE.glob("examples/*.net")]):
        is_model = example.suffix == ".net"
        script = f"baryo solve '{example}'" if is_model else f"'{BUILT}/examples/{example.stem}'"
        with scratch_checkout() as folder:
            run(script, folder, example)
        count += 1
    print(f"{count} passed, 0 failed")


if __name__ == "__main__":
    main()
