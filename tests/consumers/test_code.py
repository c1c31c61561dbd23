"""The Python, C and Rust exports, built and run."""

import numpy as np
import pytest
from scipy.integrate import simpson, solve_bvp
from support import (
    MODELS,
    Z,
    ask,
    assert_close,
    export,
    numbers,
    python_module,
    run,
    structure,
    thermal_cases,
)

pytestmark = pytest.mark.filterwarnings("error")
LANGUAGES = ["python", "c", "rust"]
CHANGES = {"T": 93.0, "tan_beta": 7.0, "τ": 3.0, "lambda": 0.4, "self": 2.5, "粒子": 0.6}


def assert_params_match(found, model, overrides):
    expected = ask("params", model, overrides)["params"]
    for param in structure(model)["params"]:
        if not param["profile"]:
            name = param["name"]
            assert_close(found[f"param:{name}"], [expected[name]], f"{name} at {overrides}")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("model", MODELS)
def test_numbers_match_baryo(model, language):
    known = [param["name"] for param in structure(model)["params"]]
    for overrides in [{}, {name: value for name, value in CHANGES.items() if name in known}]:
        found, rates = numbers(model, language, overrides), ask("rates", model, overrides)
        assert_params_match(found, model, overrides)
        for key in ["k", "D"]:
            assert_close(found[key], [species[key] for species in rates["species"]], key)

        names = [species["name"] for species in rates["species"]]
        matrices = np.reshape(found["L"], (len(Z), len(names), len(names)))
        for side, matrix in [("symmetric", matrices[0]), ("broken", matrices[-1])]:
            expected = np.zeros_like(matrix)
            for reaction in rates["reactions"]:
                nu = [reaction["stoichiometry"].get(name, 0) for name in names]
                expected += reaction[side] * np.outer(nu, nu)
            assert_close(matrix, expected, f"L, {side}")

        # The command prints nothing inside the wall. `cargo test` holds the Rust export to the
        # library there, and the others must equal it.
        rust = numbers(model, "rust", overrides)
        for key in ["L", "S", "wall", "sphaleron"]:
            assert_close(found[key], rust[key], key, tolerance=1e-10)


@pytest.mark.parametrize("language", LANGUAGES)
def test_thermal_functions_match_baryo(language):
    for overrides in thermal_cases(60):
        assert_params_match(numbers("functions", language, overrides), "functions", overrides)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"tan_bta": 5}, "that can be set"),
        ({"v": 5}, "that can be set"),
        ({"m2_st_R": -1e6}, "mass squared"),
        ({"v_w": 2}, "velocity"),
        ({"c_H": -1}, "rate"),
    ],
)
def test_bad_points_are_refused(language, overrides, message):
    with pytest.raises((ValueError, TypeError), match=message):
        numbers("mssm_paper", language, overrides)


def baryon_yield(module, point):
    """Y_B by scipy's boundary-value solver, for y = (u, u')."""
    k, d, v, size = point.k, point.D, point.velocity, len(point.k)
    scale = point.width / 8
    end = np.arcsinh(30 * d.max() / v / scale)
    z = scale * np.sinh(np.linspace(-end, end, 301))
    unit = np.abs(point.source(z)).max()

    def jacobian(z, _):
        matrix = np.zeros((2 * size, 2 * size, len(z)))
        matrix[:size, size:] = np.eye(size)[..., None]
        matrix[size:, size:] = np.diag(v / d)[..., None]
        matrix[size:, :size] = np.moveaxis(point.matrix(z) / (d * k)[:, None], 0, -1)
        return matrix

    def slope(z, y):
        u, du = y[:size].T, y[size:].T
        force = np.einsum("zij,zj->zi", point.matrix(z), u) - point.source(z) / unit
        return np.hstack([du, v / d * du + force / (d * k)]).T

    def ends(ahead, behind):
        return np.concatenate([ahead[:size], behind[size:]])

    guess = np.zeros((2 * size, len(z)))
    solved = solve_bvp(slope, ends, z, guess, fun_jac=jacobian, tol=1e-4, max_nodes=5000)
    assert solved.success, solved.message
    ahead = scale * np.sinh(np.linspace(-end, 0, 4001))
    n_left = unit * (point.left * k) @ solved.sol(ahead)[:size]
    rate = point.sphaleron_rate / v
    integral = simpson(n_left * np.exp(point.washout * rate * ahead), x=ahead)
    return -point.prefactor * rate / point.entropy * integral


@pytest.mark.parametrize("model", ["small", "awkward", "mssm_paper", "mssm"])
def test_scipy_solves_the_python_export_to_the_same_yield(model):
    module, overrides = python_module(model), {"T": 105}
    expected = ask("solve", model, overrides)["Y_B"]
    assert_close(baryon_yield(module, module.point(**overrides)), expected, "Y_B", tolerance=2e-6)


def test_the_code_of_a_moment_model_builds_and_has_its_coefficients(tmp_path):
    point = python_module("singlet_top_bsmpt").point(Lambda=500)
    found = point.coefficients(np.array([0.0]))
    # At z = 0 both vevs are halfway: h = 50 and s = 100, with the slopes 1000 and -2000.
    assert_close(found["mass2(t_L)"], [2500 * 1.04], "mass2")
    assert_close(found["twist(t_L)"], [2500 * -2000 / 500], "twist")
    assert np.isnan(point.mass[0]) and point.mass[2] == 0

    (tmp_path / "model.c").write_text(export("singlet_top_bsmpt", "c"), "utf-8")
    (tmp_path / "model.rs").write_text(export("singlet_top_bsmpt", "rust"), "utf-8")
    run("gcc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-c", "model.c", cwd=tmp_path)
    run("rustc", "--crate-type=lib", "--emit=metadata", "-Dwarnings", "model.rs", cwd=tmp_path)
