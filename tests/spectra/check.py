"""Checks the command against real spectrum files, which belong to others and are not shipped.

Usage: python3 tests/spectra/check.py BARYO [FOLDER]
"""

import json
import math
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MODEL = "mssm"
NAMES = ["tan_beta", "mu", "m_A", "M1", "A_t", "m2_sq", "m2_st_R"]

# Each file's own numbers, in the order of NAMES; or the parameters that it lacks.
EXPECTED = {
    "feynhiggs.slha": [10, 500, 250**0.5, 300, 400, 398.749215**2, 589.079372**2],
    "flexiblesusy_negative_soft_mass.slha": [
        *[18.5909539, 669.322793, 551452.123**0.5, 81.5875929, 223.543827],
        *[481.419833**2, -(104.533462**2)],
    ],
    "isajet.slha": [
        *[10, 686.174194, 1539601.75**0.5, 211.899979, -1048.15356],
        *[1200.37781**2, 942.236206**2],
    ],
    "softsusy_cmssm.slha": [
        *[9.76659453, 631.569206, 536511.525**0.5, 210.025630, -869.702824],
        *[935.315337**2, 802.939040**2],
    ],
    "spheno.slha": {
        *["M1", "M2", "M3"],
        *(f"m2_{name}" for name in ["sl", "stau_R", "sq", "st_R", "sb_R"]),
        *(f"m2_{name}{i}" for name in ["sq", "su", "sd"] for i in [1, 2]),
    },
    "spheno_sarah_mssm.slha": [
        *[10, 1952.05005, 2633.54615, 672.842474, -2605.36088 / 0.811591646],
        *[7539939.23, 4773779.39],
    ],
    "suspect.slha": [19.5434257, 2054.27919, 2338952.22**0.5, 207.321685, -2900, 4e6, 4e6],
}


def check(baryo, path):
    command = [baryo, "params", MODEL, "--slha", str(path), "--json"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    expected = EXPECTED.get(path.name)
    if run.returncode != 0:
        lines = run.stderr.splitlines()
        missing = {line.split("`")[1] for line in lines if ": missing;" in line}
        assert run.returncode == 1 and missing and expected in (missing, None), run.stderr
        return f"refused, with {len(missing)} missing values named"
    if expected is None:
        return "read, but there are no values here to compare with"
    params = json.loads(run.stdout)["params"]
    for name, value in zip(NAMES, expected, strict=True):
        assert math.isclose(params[name], value, rel_tol=1e-12), (path.name, name, params[name])
    assert params["phi_mu"] == 0 and "`phi_mu`" in run.stderr
    return "read correctly"


def main():
    folder = Path(sys.argv[2]) if len(sys.argv) > 2 else ROOT.parent / "shared/slha"
    if not folder.is_dir():
        print(f"skipped the real spectrum files: {folder} is absent")
        return
    paths = sorted(folder.glob("*.slha"))
    assert paths, f"{folder} has no .slha file"
    for path in paths:
        print(f"{path.name}: {check(sys.argv[1], path)}")


if __name__ == "__main__":
    main()
