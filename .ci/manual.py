"""Run the examples, and check each `net` block and run each `sh` block of the manual.

usage: manual.py FOLDER, where the folder holds the built `baryo` and `examples/`.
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

# The other steps of CI build and test, so here `cargo run` only stands for the built command.
CARGO = 'cargo() { if [ "${*:1:3}" = "run --release --" ]; then shift 3; baryo "$@"; fi; }\n'


@contextmanager
def scratch_checkout() -> Iterator[Path]:
    """A folder that reads like the checkout, and takes what a snippet writes."""
    with tempfile.TemporaryDirectory() as name:
        for folder in ("examples", "models", "tests"):
            (Path(name) / folder).symlink_to(ROOT / folder)
        yield Path(name)


def run(script: str, folder: Path, origin: Path) -> None:
    environment = os.environ | {"PATH": f"{BUILT}{os.pathsep}{os.environ['PATH']}"}
    command = ["bash", "-euo", "pipefail", "-c", CARGO + script]
    result = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        sys.exit(f"{origin.relative_to(ROOT)} fails at:\n{script}\n{result.stderr}")


def run_page(page: Path, folder: Path) -> int:
    blocks = re.findall(
        r"^```(sh|net)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )
    for language, text in blocks:
        if language == "net":
            name = re.findall(r"model!\((\w+)\)", text)[0]
            (folder / f"{name}.net").write_text(text, "utf-8")
            text = f"baryo solve {name}.net"
        run(text, folder, page)
    return len(blocks)


def main() -> None:
    count = 0
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]:
        with scratch_checkout() as folder:
            count += run_page(page, folder)
    for example in sorted([*ROOT.glob("examples/*.rs"), *ROOT.glob("examples/*.net")]):
        is_model = example.suffix == ".net"
        script = f"baryo solve '{example}'" if is_model else f"'{BUILT}/examples/{example.stem}'"
        with scratch_checkout() as folder:
            run(script, folder, example)
        count += 1
    print(f"{count} passed, 0 failed")


if __name__ == "__main__":
    main()
