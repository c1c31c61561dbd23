"""The Mathematica export. No kernel is at hand: SymPy parses it, and wolfram.py evaluates that."""

import functools

import numpy as np
import pytest
from support import MODELS, ask, assert_close, export, python_module, structure, thermal_cases
from wolfram import Package, mp


@functools.cache
def package(model):
    return Package(export(model, "mathematica"))


@pytest.mark.parametrize("model", MODELS)
def test_equations_match_the_python_export(model):
    wolfram, module, z = package(model), python_module(model), -0.11
    assert export(model, "mathematica").isascii()
    point = module.point()
    symbols = [density[0] for density in wolfram.values["densities"][1:]]
    assert all(symbol[0].islower() for symbol in [*symbols, *wolfram.rules]), "it may be built in"
    n, slope, curvature = np.random.default_rng(2).uniform(1, 2, (3, len(symbols))) * point.k
    known = {"z": mp.mpf(z)} | dict(
        zip(symbols, zip(n, slope, curvature, strict=True), strict=True)
    )

    def value(tree):
        return float(wolfram.evaluate(tree, known))

    heads, left, right = zip(*wolfram.values["equations"][1:], strict=True)
    assert set(heads) == {"Equal"}
    assert_close([*map(value, left)], point.velocity * slope - point.D * curvature, "left sides")
    assert_close(
        [*map(value, right)], point.source(z) - point.matrix(z) @ (n / point.k), "right sides"
    )
    rate = point.sphaleron_rate / point.velocity
    weight = -point.prefactor * rate / point.entropy * np.exp(point.washout * rate * z)
    assert_close(value("yieldIntegrand"), weight * point.left @ n, "Y_B")


def test_functions_match_baryo():
    wolfram = package("functions")
    symbols = [rule[1] for rule in wolfram.values["parameters"][1:]]
    params = dict(zip(symbols, structure("functions")["params"], strict=True))
    for overrides in thermal_cases(4):
        expected = ask("params", "functions", overrides)["params"]
        known = {
            s: mp.mpf(overrides[p["name"]]) for s, p in params.items() if p["name"] in overrides
        }
        for symbol, param in params.items():
            if not param["profile"]:
                found = float(wolfram.evaluate(symbol, known))
                assert_close(found, expected[param["name"]], f"{symbol} at {overrides}")
