"""Prints seeded random Lagrangians as lines of JSON, each with the coefficients that lagrangian.py derives.

    python random_lagrangians.py 0 30 > ../lagrangian/random.jsonl
"""

import json
import sys
from functools import cache
from math import prod
from random import Random
from typing import Any

import sympy as sp
from lagrangian import COUPLING, Field, Poly, Theory, add, invariant

GROUPS = {1: ("Y", "U(1)", "bino"), 2: ("weak", "SU(2)", "wino"), 3: ("colour", "SU(3)", "gluino")}
MOST_PRODUCTS = 81  # The reference finds a singlet as the null space of a matrix of this size.

# A model needs a density, and a sphaleron that acts on it.
FRAME = """model!(random); charges!(X); param!(T = 100, g1 = 0.3, g2 = 0.6, g3 = 1.2);
wall!(velocity = 0.05, width = 1); species!(idle : k = 1, D = 1);
sphaleron!(idle : 1e-4, washout = 1, entropy = 1);"""


def random_field(rng: Random, kind: Any) -> Field:
    colour, weak = rng.choice([1, 1, 1, 1, 3, -3, 3, 8]), rng.choice([1, 1, 2, 2, 3])
    if kind == "real":
        return Field(kind, 8 if colour == 8 else 1, 3 if weak == 3 and colour != 8 else 1)
    return Field(kind, colour, 1 if colour == 8 else weak, sp.Rational(rng.choice([0, 0, 1, -1]), 2))


@cache
def has_one_singlet(n: int, reps: tuple[tuple[int, bool], ...]) -> bool:
    if sum((-rep if bar else rep) // n for rep, bar in reps if abs(rep) == n) % n:
        return False
    try:
        return bool(invariant(n, reps))
    except ValueError:
        return False


def is_invariant(t: Theory, bracket: str) -> bool:
    legs = [(t.fields[name.rstrip("*")], name.endswith("*")) for name in bracket.split()]
    return (
        sum(-f.hypercharge if bar else f.hypercharge for f, bar in legs) == 0
        and has_one_singlet(3, tuple(sorted((f.colour, bar) for f, bar in legs if f.colour != 1)) or ((1, False),))
        and has_one_singlet(2, tuple(sorted((f.weak, bar) for f, bar in legs if f.weak != 1)) or ((1, False),))
    )


def random_terms(rng: Random, t: Theory, fermions: int, may_conjugate: bool) -> list[str]:
    """Up to three invariant products of so many fermions and of scalars."""
    weyl = [n for n, f in t.fields.items() if f.kind == "weyl"]
    scalars = [n for n in t.fields if n not in weyl]
    found: list[str] = []
    for _ in range(400):
        count = 1 if fermions else rng.choice([3, 3, 4, 4] if may_conjugate else [3])
        legs = [rng.choice(weyl) for _ in range(fermions)]
        for name in rng.choices(scalars, k=count):
            legs.append(name + "*" * (may_conjugate and t.fields[name].kind != "real" and rng.random() < 0.5))
        if len(found) == 3 or prod(t.fields[n.rstrip("*")].size for n in legs) > MOST_PRODUCTS:
            continue
        text = " ".join(legs) if len(legs) < 4 or rng.random() < 0.3 else "{} {} | {} {}".format(*legs)
        if not all(is_invariant(t, bracket) for bracket in text.split("|")):
            continue
        try:
            t.term(sp.S.One, text)
        except ValueError:  # It vanishes by antisymmetry.
            continue
        if sorted(text.split()) not in [sorted(old.split()) for old in found]:
            found.append(text)
    return found


def polynomial(x: sp.Expr) -> dict[str, str]:
    terms = sp.expand(x.replace(sp.conjugate, sp.Function("conj"))).as_coefficients_dict()
    return {str(k).replace("**", "^").replace("I", "complex(0, 1)"): str(c) for k, c in terms.items() if c}


def case(seed: int) -> dict[str, Any]:
    rng, lines = Random(seed), [FRAME]
    is_susy = seed % 3 == 0
    kinds = ["complex"] * 5 if is_susy else ["weyl"] * 4 + ["complex"] * 3 + ["real"]
    t = Theory({f"{'s' * (kind != 'weyl')}f{i}": random_field(rng, kind) for i, kind in enumerate(kinds)})
    for n, (name, group, gaugino) in GROUPS.items():
        lines.append(f"gauge!({name} : {group}, g = g{n}{f', gaugino = {gaugino}, mass = T' * is_susy});")
    for name, f in t.fields.items():
        keyword = "chiral" if is_susy else "weyl" if f.kind == "weyl" else "scalar"
        options = f"{'real, ' * (f.kind == 'real')}colour = {f.colour}, weak = {f.weak}, Y = {f.hypercharge}"
        lines.append(f"{keyword}!({name[is_susy:]} : {options});")

    def stated(keyword: str, texts: list[str]) -> Poly:
        terms = []
        for text in texts:
            name, is_real = f"c{len(lines)}", rng.random() < 0.5
            brackets = " * ".join(f"({bracket.strip()})" for bracket in text.split("|"))
            value = "0.1" if is_real else "complex(0.1, 0.2)"
            lines.append(f"param!({name} = {value}); {keyword}!({name} * {brackets}{' + hc' * (keyword == 'potential')});")
            terms.append(t.term(sp.Symbol(name, real=is_real or None), text))
        return add(terms)

    potential = stated("potential", random_terms(rng, t, 0, True))
    t.potential = add([potential, t.conjugate(potential)])
    if is_susy:
        w = stated("superpotential", random_terms(rng, t, 0, False))
        t.add_susy({n: n[1:] for n in list(t.fields)}, w, {n: (g[2], sp.Symbol("T")) for n, g in GROUPS.items()})
    else:
        t.yukawa = stated("yukawa", random_terms(rng, t, 2, True))
    light = [name for name in t.fields if rng.random() < 0.8]
    lines += [f"heavy!({name});" for name in t.fields if name not in light]
    return {
        "text": "\n".join(lines),
        "thermal_mass2": {a if a == b else f"{a} {b}": polynomial(x) for (a, b), x in t.thermal_masses(light).items()},
        "debye_mass2": {str(n): polynomial(t.debye_mass(n, light)) for n in COUPLING},
        "weights": {" ".join(legs): polynomial(w) for legs, w in t.three_body().items()},
    }


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]), int(sys.argv[2]))
    for seed in seeds:
        print(json.dumps(case(seed)), flush=True)
