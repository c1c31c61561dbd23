"""Count the instructions, floating-point operations and allocations of one `mssm_paper` point.

usage: operations.py BARYO, for a release build on x86-64. Needs valgrind and objdump.
Two scans run under callgrind, and their difference leaves out the start-up. valgrind has no
AVX-512, so the instructions are those of a processor with AVX2.
"""

import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

ARITHMETIC = re.compile(r"\s*(\w+):\s+v?(fn?m)?(?:add|sub|mul|div|sqrt)\d*([sp])d\s+(.*)")
FEW, MANY = 100, 300


def lanes(kind: str, operands: str) -> int:
    return 1 if kind == "s" else 4 if "ymm" in operands else 2


def operations_by_address(binary: Path) -> dict[int, int]:
    command = ["objdump", "--disassemble", "--no-show-raw-insn", str(binary)]
    listing = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    matches = filter(None, map(ARITHMETIC.match, listing.splitlines()))
    return {int(m[1], 16): lanes(m[3], m[4]) * (2 if m[2] else 1) for m in matches}


def count(binary: Path, points: int, operations: dict[int, int]) -> Counter[str]:
    with tempfile.NamedTemporaryFile("r") as profile:
        options = [
            "--dump-instr=yes",
            "--dump-line=no",
            "--compress-pos=no",
            "--compress-strings=no",
        ]
        valgrind = ["valgrind", "-q", "--tool=callgrind", f"--callgrind-out-file={profile.name}"]
        scan = ["scan", "mssm_paper", "--vary", f"T=90:110:{points}", "--threads", "1"]
        subprocess.run([*valgrind, *options, binary, *scan], capture_output=True, check=True)
        lines = iter(profile.read().splitlines())
    totals: Counter[str] = Counter()
    is_ours, callee = False, ""
    for line in lines:
        key, _, value = line.partition("=")
        if key == "ob":
            is_ours = value == str(binary)
        elif key == "cfn":
            callee = value
        elif key == "calls":
            next(lines)  # The cost of the whole call, which its own lines count again.
            if callee in ("malloc", "calloc", "realloc", "posix_memalign"):
                totals["allocations"] += int(value.split()[0])
        elif line.startswith("0x"):
            address, times = line.split()
            totals["instructions"] += int(times)
            totals["operations"] += int(times) * is_ours * operations.get(int(address, 16), 0)
    return totals


def main() -> None:
    binary = Path(sys.argv[1]).resolve()
    operations = operations_by_address(binary)
    few, many = (count(binary, points, operations) for points in (FEW, MANY))
    for what in ("instructions", "operations", "allocations"):
        print(f"{what} a point: {(many[what] - few[what]) / (MANY - FEW):,.2f}")


if __name__ == "__main__":
    main()
