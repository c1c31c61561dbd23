"""The command, the models, and the exports that compute, each built once."""

import functools
import importlib.util
import json
import os
import shutil
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

HERE = Path(__file__).parent
SCRATCH = tempfile.TemporaryDirectory()
# As in the drivers.
Z = np.array([-1e3, -0.11, 0.0, 0.23, 1e3])


def run(*command, **options):
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=100,
        check=False,
        **options,
    )
    if done.returncode:
        raise ValueError(f"{command} failed:\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
    return done


def baryo(command, model, *arguments, overrides=None):
    fixture = HERE.parent / "export" / "models" / f"{model}.net"
    sets = [f"--set={name}={value}" for name, value in (overrides or {}).items()]
    return run(
        os.environ["BARYO"], command, fixture if fixture.exists() else model, *arguments, *sets
    ).stdout


def ask(command, model, overrides=None):
    return answer(command, model, tuple((overrides or {}).items()))


@functools.cache
def answer(command, model, overrides):
    return json.loads(baryo(command, model, "--json", overrides=dict(overrides)))


@functools.cache
def export(model, to):
    return baryo("export", model, "--to", to)


def structure(model):
    return json.loads(export(model, "json"))


SHIPPED = [
    entry["name"]
    for entry in json.loads(run(os.environ["BARYO"], "models", "--json").stdout)["models"]
    # The drivers know the diffusion equations alone. Two Lagrangians stand for all.
    if not entry["name"].startswith(("singlet_top", "two_higgs_moments", "nmssm_lag", "sm_lag"))
]
MODELS = [*SHIPPED, "small", "bare", "awkward", "functions", "tabulated"]


@functools.cache
def python_module(model):
    path = Path(SCRATCH.name) / f"{model}.py"
    path.write_text(export(model, "python"), encoding="utf-8")
    spec = importlib.util.spec_from_file_location(model, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@functools.cache
def program(model, language):
    folder = Path(tempfile.mkdtemp(dir=SCRATCH.name))
    suffix = {"c": "c", "rust": "rs"}[language]
    (folder / f"model.{suffix}").write_text(export(model, language), encoding="utf-8")
    shutil.copy(HERE / f"driver.{suffix}", folder)
    if language == "rust":
        run("rustc", "--edition=2021", "-Dwarnings", "driver.rs", cwd=folder)
    else:
        strict = ["-Wall", "-Wextra", "-Werror"]
        run("gcc", "-std=c99", "-pedantic", *strict, "-c", "model.c", cwd=folder)
        name = f"-DMODEL={structure(model)['model']}"
        run("gcc", *strict, name, "driver.c", "-o", "driver", "-lm", cwd=folder)
    return folder / "driver"


def numbers(model, language, overrides):
    """What the drivers print, by key. A ValueError or TypeError if the export refuses."""
    if language == "python":
        point = python_module(model).point(**overrides)
        return {f"param:{name}": [value] for name, value in point.params.items()} | {
            "k": point.k,
            "D": point.D,
            "wall": [point.velocity, point.width],
            "sphaleron": [point.sphaleron_rate, point.washout, point.entropy, point.prefactor],
            "L": point.matrix(Z).ravel(),
            "S": point.source(Z).ravel(),
        }
    words = [str(word) for pair in overrides.items() for word in pair]
    found = defaultdict(list)
    for line in run(program(model, language), *words).stdout.splitlines():
        key, value = line.split()
        found[key].append(float(value))
    return dict(found)


def assert_close(found, expected, what, tolerance=1e-8):
    expected = np.array(expected, dtype=float)
    np.testing.assert_allclose(found, expected, rtol=tolerance, atol=1e-290, err_msg=what)


def thermal_cases(count):
    """Parameters of the model `functions`: every channel, thresholds, and then random ones."""
    yield from (
        {"m1": m1, "m2": m2, "m3": m3}
        for m1, m2, m3 in [
            (70, 300, 150),
            (300, 70, -150),
            (70, 150, 300),
            (0, 200, 0),
            (200, 0, 60),
            (0, 0, 0),
            (100, 250, 150),
            (100, 250.001, 150),
            (120, 120, 120),
            (1e5, 2000, 60),
            (4e4, 5e4, 1e3),
        ]
    )
    random = np.random.default_rng(1)
    for _ in range(count):
        masses, widths = 10 ** random.uniform(-1, 4, 3), 10 ** random.uniform(-2, 2.3, 2)
        values = [*masses, *widths, random.uniform(70, 200)]
        yield dict(
            zip(["m1", "m2", "m3", "gamma1", "gamma2", "T"], map(float, values), strict=True)
        )
