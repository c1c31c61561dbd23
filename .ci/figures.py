"""Check each number of the manual that a model gives against that model.

usage: figures.py BARYO

Such a number is followed by a comment that says how to get it, such as
`<!-- Y_B: mssm mu=300 off:yukawa_b -->`, and must agree with that to its last digit. Before the colon
stands a parameter, `mass(SPECIES)`, `rate(REACTION)`, `Y_B`, `Y_B(SOURCE)`, `ratio` (Y_B over that
of the model without flags), `change` (the same less 1, in percent), `observed` (Y_B over the
observed value), `analytic(KEY)`, `found(NAME)` (with `find:NAME=LO:HI`), `band(KEY)`, or
`share(INPUT)` (in percent). A file is compared with the model that it extends. It may be one of the
page's own `net` blocks, as `NAME.net`.
"""

import json
import os
import re
import subprocess
import sys
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from pages import BLOCK, ROOT, pages, save_model, scratch_checkout

BARYO = Path(sys.argv[1]).resolve()
OBSERVED_Y_B = 8.8e-11
PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
FIGURE = re.compile(
    r"(?:(?P<digits>[−+]?\d+(?:\.\d+)?)(?: × 10(?P<power>[⁻⁰¹²³⁴-⁹]+))?%?)?"
    r"<!-- (?P<what>[^:]+): (?P<point>.*?) -->"
)


def flag(change: str) -> str:
    if change.startswith("--"):
        return change
    return f"--{change.replace(':', '=', 1)}" if ":" in change else f"--set={change}"


@cache
def run(command: str, point: str) -> Any:
    model, *changes = point.split()
    words = [str(BARYO), *command.split(), model, *map(flag, changes), "--json"]
    result = subprocess.run(words, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"`baryo {command} {point}` fails:\n{result.stderr}")
    return json.loads(result.stdout)


def base_of(point: str) -> str:
    model = point.split()[0]
    if model.endswith(".net"):
        return str(re.findall(r'extends!\("?([\w./]+)"?\)', Path(model).read_text("utf-8"))[0])
    return model


def entry(entries: list[dict[str, Any]], name: str, key: str) -> float:
    return float(next(each for each in entries if each["name"] == name)[key])


def compute(what: str, point: str) -> float:
    kind, _, name = what.removesuffix(")").partition("(")
    match kind, name:
        case "Y_B", "":
            return float(run("solve", point)["Y_B"])
        case "observed", "":
            return compute("Y_B", point) / OBSERVED_Y_B
        case "ratio", "":
            return compute("Y_B", point) / compute("Y_B", base_of(point))
        case "change", "":
            return 100 * (compute("ratio", point) - 1)
        case "Y_B", _:
            return entry(run("audit", point)["sources"], name, "Y_B")
        case "mass", _:
            return entry(run("rates", point)["species"], name, "mass")
        case "rate", _:
            return entry(run("rates", point)["reactions"], name, "symmetric")
        case "analytic", _:
            return float(run("analytic", point)[name])
        case "found", _:
            return float(run("solve", point)["found"][name])
        case "band", _:
            return float(run("band --no-shares", point)[name])
        case "share", _:
            return 100 * entry(run("band", point)["inputs"], name, "share")
    return float(run("params", point)["params"][what])


def fault(figure: re.Match[str]) -> str | None:
    if figure["digits"] is None:
        return "no number stands before this comment"
    shown = Decimal(f"{figure['digits']}e{figure['power'] or 0}".translate(PLAIN))
    found = compute(figure["what"], figure["point"])
    last_digit = 10.0 ** int(shown.as_tuple().exponent)
    return None if abs(found - float(shown)) <= 0.501 * last_digit else f"it is {found:.6g}"


def check(page: Path, folder: Path) -> list[bool]:
    """Whether each of the page's numbers is right."""
    text = page.read_text("utf-8")
    for language, code in BLOCK.findall(text):
        if language == "net":
            save_model(code, folder)
    results = []
    for number, line in enumerate(text.splitlines(), 1):
        for figure in FIGURE.finditer(line):
            if problem := fault(figure):
                print(f"{page.relative_to(ROOT)}:{number}: {figure[0]}: {problem}")
            results.append(problem is None)
    return results


def main() -> None:
    results = []
    for page in pages():
        # Two pages may each have a model of the same name.
        run.cache_clear()
        with scratch_checkout() as folder:
            os.chdir(folder)
            results += check(page, folder)
            os.chdir(ROOT)
    print(f"{sum(results)} passed, {results.count(False)} failed")
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
