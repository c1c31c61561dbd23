"""Factors, searches, bands and columns, for one point and in scans."""

import _thread
import io
import math
import pickle
import threading

import numpy as np
import pandas as pd
import pytest

import baryo
from baryo import Sampling, Search

pytestmark = pytest.mark.filterwarnings(r"ignore:\d+ of \d+ points:baryo.ModelWarning")


def test_a_factor_is_a_parameter(top):
    y_b = top.solve().Y_B
    assert top.scan({"scale(S_H)": [0.5, 3]}).Y_B / y_b == pytest.approx([0.5, 3])
    assert top.solve({"scale(yukawa)": 2}) == top.scale("yukawa", 2).solve()
    assert top.find("scale(S_H)", 0, 5, target=2 * y_b, steps=4).value == pytest.approx(2)


def test_a_root_is_the_arcsine_and_the_commands(top, command):
    expected = math.asin(baryo.OBSERVED_Y_B / top.solve(phi=math.pi / 2).Y_B)
    root = top.find("phi", 0, 1.5, steps=4)
    assert root.value == pytest.approx(expected) and root.Y_B == pytest.approx(8.8e-11, abs=1e-16)
    theirs = command.json("solve top.net --find phi=0:1.5 --find-steps 4")
    assert (theirs["found"], theirs["found_error"]) == ({"phi": root.value}, {"phi": root.error})
    assert top.find("phi", -1.5, 0, either_sign=True, steps=4).value == pytest.approx(-expected)

    with pytest.raises(baryo.RootError, match="several roots") as several:
        top.find("phi", 0, 3.14, steps=4)
    error = pickle.loads(pickle.dumps(several.value))
    assert error.status == "several roots"
    assert error.roots == pytest.approx([expected, math.pi - expected])
    with pytest.raises(baryo.RootError, match="no root") as none:
        top.find("v_w", -0.2, 0.2, target=1, steps=4, tol=1e-2)
    assert (none.value.status, none.value.roots) == ("no root", [])
    assert none.value.gaps[0][0] == -0.2


def test_a_scan_has_a_status_for_no_root_and_for_several(top):
    peak = top.solve(phi=math.pi / 2).Y_B
    scan = top.scan(S0=[1e-3, 1e-4, 5.1e-4], find=Search("phi", 0, 2, target=peak / 2, steps=4))
    assert [status.split(":")[0] for status in scan.status] == ["ok", "no root", "several roots"]
    np.testing.assert_allclose(scan.found["phi"], [math.pi / 6, np.nan, np.nan], rtol=1e-5)


def test_the_band_of_two_log_normal_factors(top):
    band = top.band(400, seed=3, fixed="D_q", tol=1e-2)
    variances = {"S0": math.log(2) ** 2, "scale(S_H)": math.log(1.5) ** 2}
    width = math.exp(math.sqrt(sum(variances.values())))
    edges = zip(band.interval_68, band.interval_68_error, [1 / width, width], strict=True)
    for edge, error, factor in edges:
        assert abs(edge - band.Y_B * factor) < 3 * error < 0.3 * edge
    for name, variance in variances.items():
        share = band.shares[name]
        assert abs(share.share - variance / sum(variances.values())) < 3 * share.error < 0.2
    assert band.shares["S0"].Y_B_if_high / band.Y_B == pytest.approx(2)
    assert band.to_pandas().loc["S0", "reason"] == "It is a guess."
    assert band.to_xarray().sizes == {"draw": 400, "input": 2}


def test_a_band_is_the_commands(top, command):
    band, theirs = top.band(16, seed=7), command.json("band top.net --draws 16 --seed 7")
    keys = ["Y_B", "Y_B_median", "Y_B_low", "Y_B_high", "Y_B_low_95", "Y_B_high_95"]
    assert [band.Y_B, band.median, *band.interval_68, *band.interval_95] == [
        theirs[k] for k in keys
    ]
    assert [band.median_error, *band.interval_68_error] == list(theirs["sampling_error"].values())
    assert [
        [name, s.value, s.spread, s.reason, s.share, s.error, [s.Y_B_if_low, s.Y_B_if_high], 0]
        for name, s in band.shares.items()
    ] == [list(each.values()) for each in theirs["inputs"]]
    assert f"median  {band.median:.2e}" in str(pickle.loads(pickle.dumps(band)))


def test_draws_that_fail_are_counted(top):
    model = top.set(D_q=0.002)
    with pytest.warns(baryo.ModelWarning, match="of 16 draws have no Y_B"):
        band = model.band(16, shares=False, tol=1e-2)
    assert 0 < sum(band.failures.values()) == 16 - band.values.size and not band.shares
    scan = model.scan(phi=[0.5], band=Sampling(16), tol=1e-2)
    assert scan.columns["failed_draws"] == [16 - band.values.size] and scan.warnings


def test_a_scan_with_everything_is_the_commands_table(top, command):
    columns = ["L_w", "k(H)", "mass(H)", "symmetric(Gamma_Y)", "Gamma_M", "absolute_error"]
    flags = "--vary T=100:200:2 --vary v_w=-0.1:0.1:2 --find phi=0:1.5 --find-steps 4 --tol 1e-3"
    text = command(
        f"scan top.net {flags} --band --draws 16 --seed 2 --fixed S0",
        *(f"--column={name}" for name in columns),
    )
    scan = top.scan(
        T=[[100], [200]],
        v_w=[-0.1, 0.1],
        find=Search("phi", 0, 1.5, steps=4),
        band=Sampling(16, 2, "S0"),
        columns=columns,
        tol=1e-3,
    )
    ours, theirs = scan.to_pandas(), pd.read_csv(io.StringIO(text))
    assert list(ours) == list(theirs) and scan.ok.tolist() == [[False, True]] * 2
    np.testing.assert_allclose(ours.pop("error"), theirs.pop("error"), rtol=1e-2)
    pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=1e-12, atol=0)


def test_a_failed_point_keeps_its_columns_and_warnings_are_one_too(toy):
    scan = toy.scan(L_w=[0.1, 0.5, 0.5], D_H=[1, -1, np.nan], columns=["Gamma", "warnings"])
    np.testing.assert_array_equal(scan.columns["Gamma"], [3, 3, np.nan])
    assert scan.columns["warnings"].tolist() == ["the wall is thin", "", ""]


def test_spectra_take_a_search_and_columns(toy, tmp_path):
    path = tmp_path / "all.slha"
    path.write_text("Block MINE\n 2 3\nENDOFPARAMETERPOINT\nBlock MINE\n 2 7\n")
    search = Search("S0", 0, 10, target=toy.solve().Y_B, steps=4)
    scan = toy.scan_slha(path, find=search, columns="Gamma")
    assert scan.columns["Gamma"].tolist() == [3, 7] and scan.found["S0"][0] == pytest.approx(2)


def test_a_parameter_may_have_the_name_of_a_newer_keyword(top):
    model = baryo.parse('model!(m); extends!("top.net"); param!(band = 1, find = 1, columns = 1);')
    model = model.set(S0="1e-3 * band * find * columns")
    assert model.scan(band=[2], find=3, columns=[5]).Y_B / top.solve().Y_B == pytest.approx([30])
    scan = model.scan({"band": [2]}, band=Sampling(16), columns=["S0"], tol=1e-2)
    assert scan.columns["S0"] == [2e-3] and "Y_B_low" in scan.columns


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda m: m.find("ph", 0, 1), "`phi`"),
        (lambda m: m.find("phi", 0, math.inf), "finite"),
        (lambda m: m.find("phi", 0, 1, steps=-1), "`steps`"),
        (lambda m: m.find("phi", 0, 1, log=True), "logarithmic"),
        (lambda m: m.find("v", 0, 1), "depends on z"),
        (lambda m: m.scan(phi=[1], find=Search("phi", 0, 1)), "both varied and found"),
        (lambda m: m.scan(T=[], find=Search("phi", 1, 1)), "two different"),
        (lambda m: m.scan(T=[1], find=("phi", 0, 1)), "baryo.Search"),
        (lambda m: m.scan(T=[1], band=100), "baryo.Sampling"),
        (lambda m: m.scan(T=[1], columns="k(h)"), "species"),
        (lambda m: m.band(3), "from 16"),
        (lambda m: m.band(1e3), "integer"),
        (lambda m: m.band(seed=-1), "`seed`"),
        (lambda m: m.band(fixed="T"), "uncertain parameter"),
    ],
)
def test_a_bad_request_is_named(top, ask, message):
    with pytest.raises(baryo.InputError, match=message):
        ask(top)


@pytest.mark.parametrize(
    "ask", [lambda m: m.band(10**7), lambda m: m.scan(T=[90, 100], band=Sampling(10**7))]
)
def test_ctrl_c_stops_a_band_that_would_take_hours(top, ask):
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        ask(top)
