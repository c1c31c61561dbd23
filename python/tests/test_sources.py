"""A table or a callable must give what the same source gives when it is written in the model."""

import math

import numpy as np
import pytest

import baryo


def assert_same(model, expected, tolerance=2e-8):
    found = model.solve(tol=1e-8).Y_B
    assert found == pytest.approx(expected.solve(tol=1e-8).Y_B, rel=tolerance, abs=0)


@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("exp(-z^2)", lambda z: math.exp(-(z**2))),
        ("1 / cosh(6 * z)^2", lambda z: 1 / math.cosh(6 * z) ** 2),
        ("step(z) * exp(-abs(z))", lambda z: math.exp(-z) if z > 0 else 0),
        ("step(z + 0.3) * step(0.71 - z)", lambda z: -0.3 < z < 0.71),
        ("exp(-abs(z - 0.37) / 0.1)", lambda z: math.exp(-abs(z - 0.37) / 0.1)),
        ("exp(-(z + 20)^2 / 9)", lambda z: math.exp(-((z + 20) ** 2) / 9)),
        ("sin(9 * z + 1) * exp(-z^2)", lambda z: math.sin(9 * z + 1) * math.exp(-(z**2))),
        ("0", lambda z: 0),
    ],
)
def test_a_callable_equals_its_formula(toy, formula, function):
    assert_same(toy.without_sources().with_source({"H": 2}, function), toy.set(shape=formula))


def test_a_table_converges_as_the_fourth_power_of_its_spacing(toy):
    exact = toy.solve(shape="step(z) * step(2 - z) * exp(-abs(z))", S0=1, tol=1e-10).Y_B
    tables = [(z, np.exp(-z)) for z in (np.linspace(0, 2, n + 1) for n in (20, 40, 400))]
    results = [toy.without_sources().with_source("H", table).solve(tol=1e-10) for table in tables]
    coarse, fine, finest = (abs(result.Y_B / exact - 1) for result in results)
    assert coarse < 1e-5 and fine < coarse / 10 and finest < 1e-9


@pytest.mark.parametrize(
    ("z", "formula"),
    [
        ([-1, 0.5], "2 + z"),
        ([-1, 0.2, 0.5], "2 + z - z^2"),
        ([-1, -0.9, 0.2, 0.5], "2 - z^2 + z^3"),
        ([-1, -0.9, -0.3, 0.1, 0.2, 0.5], "2 - z^2 + z^3"),
        ([-10.2, -10.1], "11 + z"),
    ],
)
def test_a_table_of_a_polynomial_is_exact(toy, z, formula):
    values = eval(formula.replace("^", "**"), {"z": np.array(z)})
    written = toy.set(S0=1, shape=f"step(z - ({z[0]})) * step({z[-1]} - z) * ({formula})")
    model = toy.without_sources().with_source("H", (z, values))
    assert model.solve().Y_B != 0
    assert_same(model, written)


def test_a_repeated_z_is_a_jump(toy):
    model = toy.without_sources().with_source("H", ([-1, 0.3, 0.3, 1], [2, 2, 6, 6]))
    assert_same(model, toy.set(shape="step(z + 1) * step(1 - z) * (1 + 2 * step(z - 0.3))"))


def test_sources_add_up_and_outlast_definitions(toy):
    model = toy.with_source("H", lambda z: math.exp(-(z**2)))
    model = model.with_source("H", lambda z: math.exp(-(z**2)), name="again")
    with pytest.warns(baryo.ModelWarning, match="does not follow `v_w`"):
        model = model.set(v_w="L_w / 2")
    assert_same(model, toy.set(v_w=0.25, shape="step(z) * exp(-abs(z) / L_w) + exp(-z^2)"))
    assert model.scan(Gamma=[1, 3], threads=2).Y_B[1] == model.solve().Y_B


def test_a_change_that_the_source_does_not_follow_gets_a_warning(toy, tmp_path):
    table = ([-1, 1], [1, 1])
    added, replaced = toy.with_source("H", table), toy.without_sources().with_source("H", table)
    spectrum = tmp_path / "point.slha"
    spectrum.write_text("Block MINE\n 1 5\n 2 3\n")
    for name, change in [
        ("v_w", lambda: added.scan(v_w=[0.1, 0.2])),
        ("L_w", lambda: added.solve(L_w=0.3)),
        ("shape", lambda: added.set(shape="exp(-z^2)")),
        ("S0", lambda: replaced.solve(S0=1)),
        ("S0", lambda: replaced.with_slha(spectrum)),
    ]:
        with pytest.warns(baryo.ModelWarning, match=f"does not follow `{name}`"):
            change()
    # Any other warning is an error in these tests.
    assert added.solve(v_w=0.1) == added.solve()
    assert added.scan(S0=[1, 2], Gamma=1).ok.all()
    assert added.off("own").solve(v_w=0.2) == toy.solve(v_w=0.2)


def test_the_mssm_with_its_own_source_as_a_table():
    model = baryo.load("mssm_paper")
    z = np.linspace(-2, 2, 1001)
    v, beta_prime = 62.5 * (1 + np.tanh(12 * z)), 0.0075 * 12 / np.cosh(12 * z) ** 2
    own = model.without_sources().with_source("Hino", (z, -9.4 * 0.05 * beta_prime * v**2))
    assert own.solve().Y_B == pytest.approx(model.solve().Y_B, rel=2e-6, abs=0)
    assert own.audit()["classes"] == model.audit()["classes"]
    assert "source(own)" in own.export() and "own" in own._repr_latex_()
    assert baryo.parse(own.export("net")).solve().Y_B == own.solve().Y_B


def test_an_error_in_the_callable_surfaces(toy):
    with pytest.raises(ZeroDivisionError):
        toy.with_source("H", lambda z: 1 / 0)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (lambda z: math.nan, "is NaN at z"),
        (lambda z: None, "one number"),
        (lambda z: 1j, "real"),
        (lambda z: 1, "has not died away"),
        (([0, 1], [1]), "as many values"),
        (([0, 2, 1], [1, 1, 1]), "index 2"),
        (([0, 0, 1], [1, 1, 1]), "repeated z"),
        (([0, 1], [1, math.inf]), "index 1"),
        (np.zeros((5, 2)), "two one-dimensional"),
    ],
)
def test_a_bad_source_is_refused(toy, source, message):
    with pytest.raises(baryo.InputError, match=message):
        toy.with_source("H", source)
