"""Results in pandas and xarray."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import baryo


def test_a_grid_has_its_parameters_as_dimensions(top):
    v_w, width = [0.05, 0.1, 0.2], [0.25, 0.5]
    full = dict(zip(["v_w", "L_w"], np.meshgrid(v_w, width), strict=True))
    for points in ({"v_w": v_w, "L_w": np.c_[width]}, full):
        dataset = top.scan(points, T=90).to_xarray()
        assert dataset.Y_B.dims == ("L_w", "v_w") and dataset["T"].item() == 90
        assert dataset.Y_B.sel(v_w=0.2, L_w=0.25) == top.solve(v_w=0.2, L_w=0.25, T=90).Y_B
        assert dataset.L_w.attrs == {"long_name": "$L_{w}$", "units": "GeV⁻¹"}


def test_a_table_of_points_comes_back_with_its_results(top):
    points = pd.DataFrame({"v_w": [0.1, 0.2], "phi": [0.3, 0.4]})
    scan = top.scan(points, columns=["v_w", "L_w"])
    assert list(scan.to_pandas()) == ["v_w", "phi", "Y_B", "error", "status", "L_w"]
    assert scan.to_pandas()[list(points)].equals(points)
    assert scan.to_xarray().Y_B.dims == scan.to_xarray().phi.dims == ("point",)
    assert top.scan(v_w=[]).to_pandas().empty and top.scan(v_w=[]).to_xarray().Y_B.size == 0
    assert top.scan(v_w=0.1).to_xarray().Y_B.dims == ()


def test_a_scan_keeps_its_own_copy_of_the_points(top):
    values = np.array([0.1, 0.2])
    scan = top.scan(v_w=values)
    values[:] = 0
    assert scan.points["v_w"].tolist() == [0.1, 0.2]


def test_a_parameter_with_the_name_of_a_result_is_not_lost(top):
    model = baryo.parse('model!(m); extends!("top.net"); param!(error = 1);').set(phi="error")
    scan = model.scan(error=[0.5, 1])
    assert scan.to_pandas()["input_error"].tolist() == [0.5, 1]
    assert scan.to_xarray()["error"].dims == ("input_error",)


@pytest.mark.parametrize("name", ["top.net", "toy.net"])
def test_the_profiles_are_the_commands_table(top, toy, command, tmp_path, name):
    (tmp_path / "toy.net").write_text(toy.export("net"))
    command(f"solve {name} --profiles profiles.csv")
    expected = pd.read_csv("profiles.csv")
    profiles = baryo.load(name).profiles()
    pd.testing.assert_frame_equal(profiles.to_pandas(), expected, rtol=1e-12, atol=0)
    np.testing.assert_allclose(
        profiles.to_xarray().n.sel(species="H"), expected["n(H)"], rtol=1e-12
    )


def test_only_the_moment_equations_have_fluxes(top):
    assert top.profiles(0).flux is None
    assert "flux(t_L)" in baryo.load("singlet_top_bsmpt").profiles([0]).to_pandas()


@pytest.mark.parametrize(
    ("package", "method"),
    [("pandas", "to_pandas"), ("xarray", "to_xarray"), ("matplotlib", "plot")],
)
def test_a_missing_package_is_named(top, monkeypatch, package, method):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ImportError, match=f"`{method}` needs {package}.*pip install {package}"):
        getattr(top.scan(v_w=[0.1, 0.2]), method)()


def test_importing_baryo_imports_none_of_them():
    code = "import baryo, sys; assert not {'pandas', 'xarray', 'matplotlib'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
