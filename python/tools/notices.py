"""Print the licences of the crates that are compiled into the wheel.

usage: python python/tools/notices.py > python/LICENSE-CRATES
"""

import json
import subprocess
from pathlib import Path
from typing import Any

TARGET = "x86_64-unknown-linux-gnu"
HEAD = """\
baryo's wheel holds compiled code of the Rust crates below. Where a crate offers a choice, it is used
under the MIT licence. The text of the Apache License 2.0 is in LICENSE-APACHE."""


def cargo(*words: str) -> str:
    return subprocess.check_output(["cargo", *words], cwd=Path(__file__).parents[1], text=True)


def linked() -> list[dict[str, Any]]:
    """The crates of others, without those that run only in the compiler."""
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", f"--target={TARGET}")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={TARGET}"))
    others = (crate for crate in metadata["packages"] if crate["source"])
    return [crate for crate in others if (crate["name"], f"v{crate['version']}") in used]


def notice(crate: dict[str, Any]) -> str:
    folder = Path(crate["manifest_path"]).parent
    prefixes = ("LICENSE", "LICENCE", "COPYING", "NOTICE")
    files = sorted(file for file in folder.iterdir() if file.name.upper().startswith(prefixes))
    chosen = [
        file for file in files if "MIT" in file.name.upper() and " AND " not in crate["license"]
    ]
    texts = [file.read_text("utf-8").strip() for file in chosen or files if file.is_file()]
    texts = [text for text in texts if not text.startswith("Apache License")]
    return "\n\n".join(texts) or f"Licence: {crate['license']}"


def main() -> None:
    names: dict[str, set[str]] = {}
    for crate in sorted(linked(), key=lambda crate: crate["name"]):
        names.setdefault(notice(crate), set()).add(crate["name"])
    print(HEAD)
    for text, crates in names.items():
        print(f"\n======== {', '.join(sorted(crates))}\n\n{text}")


if __name__ == "__main__":
    main()
