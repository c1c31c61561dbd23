import json
import subprocess
import sys
from pathlib import Path

import pytest

import baryo

TOY = """
model!(toy);
param!(v_w = 0.1, L_w = 0.5, D_H = 0.5, Gamma = 3, S0 = 2, edge = step(z), spare = 1);
param!(shape = step(z) * exp(-abs(z) / L_w));
species!(H : k = 4, D = D_H);
reaction!(H <=> 0 : Gamma * edge, name = damping);
source!(H : S0 * shape);
wall!(velocity = v_w, width = L_w);
sphaleron!(H : 5e-4, washout = 15/4, entropy = 4.7e7);
warn!(L_w < 0.2, "the wall is thin");
slha!(S0 = MINE(1), Gamma = MINE(2));
"""


@pytest.fixture
def toy():
    return baryo.parse(TOY)


@pytest.fixture
def root():
    return Path(__file__).parents[2]


# Y_B is proportional to S0, to sin(phi) and to the factor on the source.
TOP = """
/// Three species.
model!(top); charges!(Y);
param!(T = 100, v_w = 0.05, L_w = 25 / T, phi = 0.5, S0 = 1e-3, D_q = 6 / T, m_H = 60);
param!(v = 62.5 * (1 + tanh(3 * z / L_w)));
species!(q : k = 6, D = D_q, Y = 1/6);
species!(t_R : k = 3, D = D_q, Y = 2/3, latex = r"\\tilde t_R");
species!(H : scalars = 2, mass = m_H, D = 1.1, Y = 1/2);
reaction!(t_R, q, H : 2.3, name = Gamma_Y, group = yukawa);
reaction!(t_R <=> q : 6.2e-3 * v^2, breaks = Y, name = Gamma_M);
source!(H : S0 * sin(phi) * v_w * dz(v^2), name = S_H);
wall!(velocity = v_w, width = L_w);
sphaleron!(q : 4.4e-4, prefactor = 3/4, washout = 15/8, entropy = 4.7e7);
uncertain!(S0 : factor = 2, reason = "It is a guess.");
uncertain!(scale(S_H) : factor = 1.5);
uncertain!(D_q : sigma = 0.005);
"""


@pytest.fixture
def top(tmp_path, monkeypatch):
    """The model, with its file top.net in the working folder."""
    monkeypatch.chdir(tmp_path)
    Path("top.net").write_text(TOP)
    return baryo.load("top.net")


class Command:
    """Runs `python -m baryo` with the words of a line, and any more."""

    def __call__(self, line, *more, status=0):
        words = [sys.executable, "-m", "baryo", *line.split(), *more]
        result = subprocess.run(words, capture_output=True, text=True, check=False)
        assert result.returncode == status, result.stderr
        return result.stdout

    def json(self, line, *more, status=0):
        return json.loads(self(line, *more, "--json", status=status))


@pytest.fixture
def command():
    return Command()
