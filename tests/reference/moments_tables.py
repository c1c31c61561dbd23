"""Write the tables that the tests of the moment equations compare with, from moments.py.

usage: moments_tables.py averages > network-core/math/tests/math/thermal_support/averages.csv
       moments_tables.py networks COUNT > tests/moments/random.json
"""

import json
import math
import random
import sys
from typing import Any

import moments

BASES = ("spin", "helicity", "helicity_plasma")
RISE = "(1 + tanh(z/L_w))/2"
RATE_SHAPES = ("1", "1", "1", f"({RISE})^2", f"(1.2 - {RISE})", "exp(-(z/L_w - 0.5)^2)")


def averages() -> None:
    """Rows of: boson, basis, v, m/T, l, and the six averages. Rbar stands in every row."""
    draw = random.Random(0)
    for v in (1e-3, 0.05, 0.4, 0.8, 0.99):
        for x in (1e-8, 1e-3, 0.2, 1.5, 12.0, 200.0):
            for boson, basis in [(True, "spin")] + [(False, basis) for basis in BASES]:
                table = moments.averages(x, v, boson, 30, basis)
                for order in (2, draw.choice((1, 1, 3, 6, 10, 30))):
                    values = ",".join(f"{value:.11e}" for value in table[:, order])
                    print(f"{int(boson)},{basis},{v},{x},{order},{values}")


def logarithmic(draw: random.Random, low: float, high: float) -> float:
    return float(f"{math.exp(draw.uniform(math.log(low), math.log(high))):.3g}")


def random_species(draw: random.Random, is_first: bool, published: bool) -> dict[str, Any]:
    """A species as cases.json has them. Its mass may rise, fall, stay or be zero."""
    boson = not is_first and draw.random() < 0.35
    ahead, behind = (logarithmic(draw, 3, 400) for _ in range(2))
    masses = [f"({behind}*{RISE})^2", f"{ahead}^2 + ({behind}^2 - {ahead}^2)*{RISE}"]
    mass2 = draw.choice(masses if is_first else [*masses, "0", f"{ahead}^2"])
    species: dict[str, Any] = {"boson": boson, "states": draw.choice((1, 2, 3, 6))}
    species["profiles"] = {"mass2": mass2}
    if not boson and (is_first or draw.random() < 0.4):
        species["helicity"] = draw.choice((-1, 1))
        species["profiles"]["theta"] = f"{draw.uniform(0.1, 1):.2f}*tanh(z/L_w + {draw.random():.2f})"
    if draw.random() < 0.25:
        species["profiles"]["gamma_tot"] = f"{logarithmic(draw, 0.5, 10)}*(1 + {RISE})"
    else:
        species["D"] = logarithmic(draw, 0.03, 2)
    if published:
        species["kappa"] = round(draw.uniform(0.6, 1.1), 2)
    return species


def random_case(seed: int) -> tuple[dict[str, Any], dict[str, Any]]:
    draw = random.Random(seed)
    published = seed % 4 == 3
    names = [f"x{i}" for i in range(draw.randint(2, 5))]
    species = {name: random_species(draw, name == "x0", published) for name in names}
    reactions = []
    for i in range(len(names) + draw.randrange(2)):
        legs = names[i : i + 2] if i + 1 < len(names) else draw.sample(names, min(len(names), 3))
        nu = {name: draw.choice((1, 2)) if j == 0 else -1 for j, name in enumerate(legs)}
        rate = f"{logarithmic(draw, 1e-3, 100)}*{draw.choice(RATE_SHAPES)}"
        reactions.append({"nu": nu, "rate": rate})
    params = {
        "T": 100,
        "v_w": draw.choice((logarithmic(draw, 0.003, 0.5), round(draw.uniform(0.3, 0.99), 2))),
        "L_w": logarithmic(draw, 0.02, 0.5),
        "entropy": 5e7,
        "Gamma_ws": f"{logarithmic(draw, 1e-4, 0.1)}*min(1, exp(12 - 40*{RISE}))",
        "z_kink": "L_w*atanh(-0.4)",
    }
    left = {name: a["states"] * (2 if a["boson"] else 1) for name, a in species.items()}
    network = {
        "mode": "published" if published else "conserving",
        "params": params,
        "species": species,
        "reactions": reactions,
        "left": {name: left[name] for name in draw.sample(names, 2)},
    }
    options = {"moments": draw.choice((2, 2, 2, 6, 10)), "basis": draw.choice(BASES)}
    if seed % 5 == 4:
        options["closure"] = 0.0
    return network, {"params": {}, "options": options}


def net_text(network: dict[str, Any], options: dict[str, Any]) -> list[str]:
    """The same network in the language."""
    settings = ", ".join(f"{key} = {value}" for key, value in options.items())
    params = {name: value for name, value in network["params"].items() if name != "z_kink"}
    lines = [
        "model!(random);",
        f"transport!({settings}, collisions = {network['mode']});",
        f"param!({', '.join(f'{name} = {value}' for name, value in params.items())});",
    ]
    keys = {"mass2": "mass2", "theta": "phase", "gamma_tot": "total_rate"}
    for name, a in network["species"].items():
        parts = [f"{'scalars' if a['boson'] else 'fermions'} = {a['states']}"]
        parts += [f"{keys[key]} = {formula}" for key, formula in a["profiles"].items()]
        parts += [f"{key} = {a[key]}" for key in ("D", "kappa") if key in a]
        if "helicity" in a:
            parts.append(f"helicity = {'left' if a['helicity'] < 0 else 'right'}")
        lines.append(f"species!({name} : {', '.join(parts)});")
    for i, reaction in enumerate(network["reactions"]):
        sides = [
            " + ".join(f"{abs(n)} {name}" for name, n in reaction["nu"].items() if n * sign > 0)
            for sign in (1, -1)
        ]
        lines.append(f"reaction!({' <=> '.join(sides)} : {reaction['rate']}, name = r{i});")
    constants = "of = potentials, prefactor = 3/2, washout = 15/4, entropy = entropy"
    lines.append("wall!(velocity = v_w, width = L_w);")
    lines.append(f"sphaleron!({' + '.join(network['left'])} : Gamma_ws, {constants});")
    return lines


def networks(count: int) -> None:
    """One line for each seed, with Y_B and its error, or with the reference's refusal."""
    rows = []
    for seed in range(count):
        network, case = random_case(seed)
        row: dict[str, Any] = {"seed": seed}
        try:
            row["Y_B"], row["error"] = moments.solve(moments.load(network, case), 1e-8)
        except (ValueError, ArithmeticError) as refusal:
            row["refusal"] = str(refusal)
        rows.append(json.dumps(row | {"net": net_text(network, case["options"])}))
    print("[\n" + ",\n".join(rows) + "\n]")


if __name__ == "__main__":
    moments.STEP = 0.5 if sys.argv[1] == "averages" else 0.8
    if sys.argv[1] == "averages":
        averages()
    else:
        networks(int(sys.argv[2]))
