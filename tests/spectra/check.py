"""Checks the command against real spectrum files, which belong to others and are not shipped.

Usage: python3 tests/spectra/check.py BARYO [FOLDER]

FOLDER holds slha/, with the real MSSM, and spectra/, with complex phases and the NMSSM.
"""

import cmath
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

PHASES = {"mu": "phi_mu", "M1": "phi_M1", "M2": "phi_M2", "A_t": "phi_At", "A_tau": "phi_Atau"}


def from_charged(mass):
    return math.sqrt(mass**2 - 80.38**2)


def doublet_mass(product, tan_beta):
    """From the coefficient of H_u·H_d in the potential."""
    return math.sqrt(product * (tan_beta + 1 / tan_beta))


CPSUPERH = {"mu": 150, "M1": 100, "A_t": 1000j, "A_tau": 1000j, "m_A": from_charged(250)}
NMSSMTOOLS = {"mu": 200, "M1": 190, "A_t": 500, "lambda": 0.3, "A_lambda": 200, "A_kappa": -100}
SMALL_KAPPA = {"mu": 290, "M1": 130, "kappa": 0.056, "A_lambda": 1000, "A_kappa": -150}

# Each file's own numbers, to seven digits. A name in PHASES is compared with its phase.
COMPLEX_OR_SINGLET = {
    "cpsuperh_lanhep.slha": CPSUPERH,
    "cpsuperh_nngg.slha": CPSUPERH,
    "lanhep_cpv.slha": CPSUPERH,
    "flexiblesusy_mssmcpv.in": {
        **dict.fromkeys(["mu", "M1", "M2"], 2000 + 100j),
        "A_t": 400,
        "m_A": 2000,
        "phi_vev": 0.01,
    },
    "gen_cpsuperh_phiM1.slha": {"mu": 200, "M1": 173.2051 + 100j, "m_A": from_charged(300)},
    "gen_cpsuperh_phimu135_light.slha": {"mu": -141.4214 + 141.4214j, "m_A": from_charged(130)},
    "gen_spheno_sugra_phimu.spc": {"mu": 452.2282 + 339.1712j, "A_tau": -533.8376 - 0.4531527j},
    "madgraph_no_b_mass.dat": {"mu": 357.681, "A_t": -444.7525 / 0.8928445, "A_b": 0},
    "n_gen_nmssmtools_imAt.dat": {**NMSSMTOOLS, "A_t": 500 + 500j, "phi_singlino": 0},
    "n_gen_nmssmtools_imM1.dat": {**NMSSMTOOLS, "M1": 190 + 60j, "phi_singlino": 0},
    "n_gen_nmssmtools_imlambda.dat": {
        **NMSSMTOOLS,
        "mu": 200 / 0.3 * (0.3 + 0.05j),
        "lambda": 0.3041381,
        "phi_singlino": -0.1651487,
    },
    "n_nmssmtools5_spectrCPV1.dat": {
        "mu": 373.538,
        "kappa": 0,
        "A_lambda": 2596.11,
        "m_A": 2594.34,
    },
    "n_nmssmtools5_spectrCPV2.dat": SMALL_KAPPA,
    "n_nmssmtools5_spectrZ3.dat": {**SMALL_KAPPA, "m_A": 1017942**0.5},
    "n_softsusy_noz3_out.slha": {
        "mu": 296.6308 + 205.3695,
        "A_lambda": -172.6603,
        "kappa_S": 0.09758046 * 205.3695 / 0.1026848,
    },
    "n_softsusy_z3_out.slha": {
        "mu": 444.1178,
        "m_A": doublet_mass(444.1178 * (-174.0313 + 0.06116828 * 444.1178 / 0.1031264), 9.822159),
    },
    "n_spheno_sarah_cnmssm.slha": {
        "mu": 1368.9 / 2**0.5,
        "A_lambda": -947.8585,
        "A_kappa": -0.2175005 / 0.11,
        "A_t": -1211.118 / 0.8572509,
    },
}


def check_complex_or_singlet(baryo, path):
    model = "nmssm" if path.name.startswith("n_") else "mssm"

    def run(command):
        line = [baryo, command, model, "--slha", str(path), "--json"]
        result = subprocess.run(line, capture_output=True, text=True, check=False)
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    params, y_b = run("params")["params"], run("solve")["Y_B"]
    expected = COMPLEX_OR_SINGLET.get(path.name)
    if expected is None:
        return "read, but there are no values here to compare with"
    for name, value in expected.items():
        found = cmath.rect(params[name], params[PHASES[name]] if name in PHASES else 0)
        assert cmath.isclose(found, value, rel_tol=2e-6), (path.name, name, found)
    assert (y_b != 0) == any(isinstance(value, complex) for value in expected.values())
    return f"read correctly, and Y_B = {y_b:.3g}"


def check_real(baryo, path):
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
    shared = Path(sys.argv[2]) if len(sys.argv) > 2 else ROOT.parent / "shared"
    for name, check in [("slha", check_real), ("spectra", check_complex_or_singlet)]:
        folder = shared / name
        if not folder.is_dir():
            print(f"skipped the real spectrum files: {folder} is absent")
            continue
        paths = sorted(path for path in folder.iterdir() if path.suffix != ".txt")
        assert paths, f"{folder} has no spectrum"
        for path in paths:
            print(f"{path.name}: {check(sys.argv[1], path)}")


if __name__ == "__main__":
    main()
