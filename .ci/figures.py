"""Check each number of the manual that a model gives against that model.

usage: figures.py BARYO

Such a number is followed by a comment that says how to get it, such as
`<!-- Y_B: mssm mu=300 off:yukawa_b -->`, and must agree with that to its last digit. Before the colon
stands a parameter, `mass(SPECIES)`, `rate(REACTION)`, `Y_B`, `Y_B(SOURCE)`, `ratio` (Y_B over that
of the model without flags), `change` (the same less 1, in percent), `observed` (Y_B over the
observed value), or `analytic(KEY)`. A file in `tests/variants` is compared with the model that
it extends.
"""

import json
import re
import subprocess
import sys
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
OBSERVED_Y_B = 8.8e-11
PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
FIGURE = re.compile(
    r"(?:(?P<digits>[−+]?\d+(?:\.\d+)?)(?: × 10(?P<power>[⁻⁰¹²³⁴-⁹]+))?%?)?"
    r"<!-- (?P<what>[^:]+): (?P<point>.*?) -->"
)


@cache
def run(command: str, point: str) -> Any:
    model, *changes = point.split()
    flags = [f"--{c.replace(':', '=')}" if ":" in c else f"--set={c}" for c in changes]
    words = [sys.argv[1], command, model, *flags, "--json"]
    result = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"`baryo {command} {point}` fails:\n{result.stderr}")
    return json.loads(result.stdout)


def base_of(point: str) -> str:
    model = point.split()[0]
    if model.endswith(".net"):
        return str(re.findall(r"extends!\((\w+)\)", (ROOT / model).read_text("utf-8"))[0])
    return model


def entry(entries: list[dict[str, Any]], name: str, key: str) -> float:
    return float(next(each for each in entries if each["name"] == name)[key])


def compute(what: str, point: str) -> float:
    kind, _, name = what.rstrip(")").partition("(")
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
    return float(run("params", point)["params"][what])


def fault(figure: re.Match[str]) -> str | None:
    if figure["digits"] is None:
        return "no number stands before this comment"
    shown = Decimal(f"{figure['digits']}e{figure['power'] or 0}".translate(PLAIN))
    found = compute(figure["what"], figure["point"])
    last_digit = 10.0 ** int(shown.as_tuple().exponent)
    return None if abs(found - float(shown)) <= 0.501 * last_digit else f"it is {found:.6g}"


def main() -> None:
    passed = failed = 0
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]):
        for number, line in enumerate(page.read_text("utf-8").splitlines(), 1):
            for figure in FIGURE.finditer(line):
                if problem := fault(figure):
                    print(f"{page.relative_to(ROOT)}:{number}: {figure[0]}: {problem}")
                    failed += 1
                else:
                    passed += 1
    print(f"{passed} passed, {failed} failed")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
