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
