"""Follow a page of the manual as its reader would, in the working folder.

usage: run_page.py PAGE

A `net` block is saved under its model's name, and each line of an `sh` block is run. The `python`
blocks are one program. An `output` block must be what the block before it printed.
"""

import io
import re
import shlex
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any


def main() -> None:
    page = Path(sys.argv[1])
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    names: dict[str, Any] = {}
    printed = ""
    for language, block in blocks:
        if language == "net":
            name = re.findall(r"model!\((\w+)\)", block)[0]
            Path(f"{name}.net").write_text(block, "utf-8")
        elif language == "sh":
            lines = (shlex.split(line, comments=True) for line in block.splitlines())
            printed = "".join(subprocess.check_output(words, text=True) for words in lines if words)
        elif language == "python":
            with redirect_stdout(io.StringIO()) as stream:
                exec(block, names)  # noqa: S102
            printed = stream.getvalue()
        elif language == "output" and printed.split() != block.split():
            sys.exit(f"{page.name} shows\n{block}but the block before that prints\n{printed}")
    if not names:
        sys.exit(f"{page.name} has no Python")


if __name__ == "__main__":
    main()
