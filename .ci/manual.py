"""Run the examples and the snippets of every page of the manual, and follow its links.

usage: manual.py FOLDER [TREE], where the folder holds the built `baryo` and `examples/`, and the
tree the pages and the examples' sources, if they are not those of the checkout.

A `net` block is saved and solved, and an `sh` block is run. An `output` block holds lines that the
block before it must print. Rust and Python blocks, and their output, are left to the tests of
those languages, so a page under `docs/` that has one must be listed there; see `RUNNERS`.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from pages import BLOCK, ROOT, pages, save_model, scratch_checkout

BUILT = Path(sys.argv[1]).resolve()
TREE = Path(sys.argv[2]).resolve() if len(sys.argv) > 2 else ROOT

# The other steps of CI build and test, so here `cargo run` only stands for the built command.
CARGO = 'cargo() { if [ "${*:1:3}" = "run --release --" ]; then shift 3; baryo "$@"; fi; }\n'
# The files that list the pages whose blocks of these languages are run.
RUNNERS = {"rust": ["src/manual.rs"], "python": ["python/tests/test_manual.py", "python/check"]}


def run(script: str, folder: Path, origin: Path) -> str:
    environment = os.environ | {"PATH": f"{BUILT}{os.pathsep}{os.environ['PATH']}"}
    command = ["bash", "-euo", "pipefail", "-c", CARGO + script]
    result = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        sys.exit(f"{origin.relative_to(ROOT)} fails at:\n{script}\n{result.stderr}")
    return result.stdout + result.stderr


def run_page(page: Path, text: str, folder: Path) -> int:
    count = 0
    printed: str | None = None
    for language, code in BLOCK.findall(text):
        if language == "net":
            printed = run(f"baryo solve {save_model(code, folder)}", folder, page)
        elif language == "sh":
            printed = run(code, folder, page)
        elif language == "output" and printed is not None:
            if lost := [line for line in code.splitlines() if line.strip() not in printed]:
                sys.exit(f"{page.relative_to(ROOT)} shows\n{lost[0]}\nbut it prints\n{printed}")
        else:
            printed = None
            continue
        count += 1
    return count


def prose(page: Path) -> str:
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page: Path) -> set[str]:
    """Those that GitHub gives the page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def faults(page: Path) -> list[str]:
    found = []
    for link in re.findall(r"\]\(([^):]*)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            found.append(f"the link {link} is dead")
    name, text = page.relative_to(ROOT).as_posix(), page.read_text("utf-8")
    for language, runners in RUNNERS.items():
        is_listed = any(name in (ROOT / runner).read_text("utf-8") for runner in runners)
        if name.startswith("docs/") and f"```{language}\n" in text and not is_listed:
            found.append(f"nothing runs its {language} blocks; list it in {runners[0]}")
    return [f"{name}: {fault}" for fault in found]


def main() -> None:
    count = 0
    for page in pages(TREE):
        # A release's snippets stand in one file, each page's under its name.
        for text in re.split(r"^## \S+\.md$", page.read_text("utf-8"), flags=re.MULTILINE):
            with scratch_checkout(TREE) as folder:
                count += run_page(page, text, folder)
    for example in sorted([*TREE.glob("examples/*.rs"), *TREE.glob("examples/*.net")]):
        is_model = example.suffix == ".net"
        script = f"baryo solve '{example}'" if is_model else f"'{BUILT}/examples/{example.stem}'"
        with scratch_checkout(TREE) as folder:
            run(script, folder, example)
        count += 1
    if TREE == ROOT and (found := [fault for page in pages() for fault in faults(page)]):
        sys.exit("\n".join(found))
    print(f"{count} passed, 0 failed")


if __name__ == "__main__":
    main()
