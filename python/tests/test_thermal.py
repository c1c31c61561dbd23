"""The thermal functions, against integrals and against the same names in a model."""

import numpy as np
import pytest

import baryo
from baryo import thermal

THREE_BODY, INSERTION = (70, 350, 120), (190, 3, 210, 7)
ARGUMENTS = {"k_fermion": (80,), "k_scalar": (80,)}
ARGUMENTS |= dict.fromkeys(["I_F", "I_F_tilde", "I_B"], THREE_BODY)
ARGUMENTS |= {name: INSERTION for name in thermal.__all__ if name.startswith(("relax", "source"))}


def test_k_is_its_integral_over_an_array():
    m, temperature = np.array([[50], [200], [900]]), np.array([100, 150])
    step = 0.01
    p = np.arange(0, 80, step)[:, None, None]
    energy = np.hypot(p, m / temperature)
    for function, sign in [(thermal.k_fermion, 1), (thermal.k_scalar, -1)]:
        integrand = p**2 * np.exp(energy) / (np.exp(energy) + sign) ** 2
        expected = 6 / np.pi**2 * step * integrand.sum(axis=0)
        np.testing.assert_allclose(function(m, temperature), expected, rtol=1e-9)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_each_is_the_function_of_that_name_in_a_model(top, name):
    call = f"{name}({', '.join(map(str, ARGUMENTS[name]))})"
    expected = baryo.parse(f'model!(m); extends!("top.net"); param!(x = {call});').params()["x"]
    value = getattr(thermal, name)(*ARGUMENTS[name], T=100)
    assert isinstance(value, float) and value == expected != 0


def test_the_two_estimates():
    # arXiv:0908.2187 has 0.09 and 0.35.
    assert thermal.soft_mode_fraction([100, 200], 70, 100) == pytest.approx([0.09, 0.35], abs=5e-3)
    # Without a thermal mass the particle is free, and there is no hole.
    rate = thermal.I_F_quasiparticle(0.1, [400, 600], 200, 100)
    np.testing.assert_allclose(rate.particle, rate.free, rtol=1e-3)
    assert (rate.hole < 1e-3 * rate.free).all()


def test_nan_passes_through_and_a_bad_argument_is_named():
    np.testing.assert_allclose(thermal.k_fermion([0, np.nan], 100), [1, np.nan])
    assert thermal.I_B([], 1, 2, 100).shape == (0,)
    with pytest.raises(baryo.InputError, match="m = 5, T = -1: T must be positive"):
        thermal.k_scalar(5, [100, -1])
    with pytest.raises(baryo.InputError, match="gamma1 = 0.*width"):
        thermal.relax_scalar(100, 0, 100, 1, 100)
