"""Write three_body.csv and insertions.csv: the defining integrals in mpmath, at T = 1.

Run `python tables.py` from anywhere. It takes a few minutes.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise, product
from pathlib import Path
from typing import Any

from mpmath import mp  # type: ignore[import-untyped]

Number = Any
FERMION, BOSON = 1, -1


def occupation(energy: Number, sign: int) -> Number:
    return 1 / (mp.expm1(energy) + (1 + sign))


def quad(f: Callable[[Number], Number], points: Sequence[Number]) -> Number:
    """The integral to 1e-13. mpmath's tolerance is absolute, so f is scaled to about 1."""
    middles = [((a + b) / 2, b - a) for a, b in pairwise(points)]
    scale = sum(abs(f(x)) * width for x, width in middles)
    with mp.workdps(15):
        value, error = mp.quad(mp.workdps(50)(lambda x: f(x) / scale), points, error=True)
    if error > 1e-13:
        raise ArithmeticError(f"the quadrature stopped at an error of {error}")
    return value * scale


def phase_space(masses: Sequence[float], signs: Sequence[int]) -> Number:
    """The double integral for the decay of the first leg into the other two."""
    a, b, c = map(mp.mpf, masses)
    kallen = mp.sqrt((a * a - (b + c) ** 2) * (a * a - (b - c) ** 2))

    def at_momentum(p: Number) -> Number:
        w = mp.hypot(p, a)
        centre, half = w * (a * a + b * b - c * c) / (2 * a * a), p * kallen / (2 * a * a)

        def blocking(cosine: Number) -> Number:
            wb = centre + half * cosine
            return (1 - signs[1] * occupation(wb, signs[1])) * (
                1 - signs[2] * occupation(w - wb, signs[2])
            )

        with mp.workdps(13):
            inner = mp.quad(mp.workdps(30)(blocking), [-1, 1])
        return p / w * occupation(w, signs[0]) * half * inner

    top = mp.sqrt(40 * (40 + 2 * a))
    return quad(at_momentum, [0, top / 8, top]) / (16 * mp.pi**3)


def three_body(a: float, b: float, c: float) -> list[Number]:
    """I_F(b, a, c), I_F(a, b, c) and I_B(a, b, c), where a decays."""
    a2, b2, c2 = (mp.mpf(m) ** 2 for m in (a, b, c))
    return [
        (a2 - b2 - c2) * phase_space((a, b, c), (BOSON, FERMION, FERMION)),
        (a2 + c2 - b2) * phase_space((a, b, c), (FERMION, BOSON, FERMION)),
        phase_space((a, b, c), (BOSON, BOSON, BOSON)),
    ]


def insertions(m1: float, gamma1: float, m2: float, gamma2: float) -> list[Number]:
    """The four fermion functions and the two scalar ones, in the order of the catalog."""
    lighter = min(m1, m2)

    @cache
    def integrands(k: Number) -> list[Number]:
        w1, w2 = mp.hypot(k, m1), mp.hypot(k, m2)
        e1, e2 = mp.mpc(w1, -gamma1), mp.mpc(w2, -gamma2)
        difference, total = e1 - mp.conj(e2), e1 + e2

        def channels(sign: int, resonant: Number, creating: Number) -> tuple[Number, Number]:
            n1, n2 = occupation(e1, sign), occupation(e2, sign)
            h1, h2 = n1 * (1 - sign * n1), n2 * (1 - sign * n2)
            relax = (h1 + mp.conj(h2)) * resonant / difference + (h1 + h2) * creating / total
            source = (n1 - mp.conj(n2)) * resonant / difference**2 + (n1 + n2) * creating / total**2
            return 3 * relax, source

        relax, source = channels(FERMION, e1 * mp.conj(e2) - k * k, e1 * e2 + k * k)
        relax_flip, source_flip = channels(FERMION, 1, -1)
        values = [relax, relax_flip, source, source_flip, *channels(BOSON, 0.5, -0.5)]
        return [k * k / (w1 * w2 * mp.pi**2) * value.imag for value in values]

    top = mp.sqrt(50 * (50 + 2 * lighter))
    points = [0, *(top / 20**power for power in range(5 if lighter < 0.1 else 2, -1, -1))]

    def integral(index: int) -> Number:
        return quad(lambda k: integrands(k)[index], points)

    return [integral(index) for index in range(6)]


def write(
    name: str, header: str, function: Callable[..., list[Number]], cases: Iterable[Sequence[float]]
) -> None:
    rows = [[*map(repr, case), *(mp.nstr(x, 13) for x in function(*case))] for case in cases]
    lines = [header, *map(",".join, rows)]
    Path(__file__).with_name(name).write_text("\n".join(lines) + "\n")


def main() -> None:
    mp.dps = 50
    masses = [(0, 0), (0, 0.003), (0, 2), (0.01, 0.011), (0.63, 0.66), (2, 2), (2, 2.001)]
    masses += [(2, 5.5), (0.74, 20), (20, 20.1), (0.66, 1000), (600, 601)]
    widths = [(1e-4, 1e-4), (0.025, 0.003), (1e-4, 1), (1, 0.5)]
    pairs = [(m1, g1, m2, g2) for (m1, m2), (g1, g2) in product(masses, widths)]
    pairs.append((0.1, 3, 0.2, 3))
    names = "relax_fermion,relax_fermion_flip,source_fermion,source_fermion_flip"
    write(
        "insertions.csv",
        f"m1,gamma1,m2,gamma2,{names},relax_scalar,source_scalar",
        insertions,
        pairs,
    )
    massless = [(0.05, 0, 0), (2, 0, 0), (2, 0, 1), (2, 1, 0), (2, 1e-5, 1), (600, 0, 0)]
    near_threshold = [(2.000000000001, 1.25, 0.75), (2.000000001, 0, 2), (20.00001, 19, 1)]
    write(
        "three_body.csv", "a,b,c,I_F(b;a;c),I_F(a;b;c),I_B", three_body, massless + near_threshold
    )


if __name__ == "__main__":
    main()
