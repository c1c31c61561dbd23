"""baryo's own figures, and those on a matplotlib axis."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

import baryo

pytestmark = pytest.mark.filterwarnings(r"ignore:\d+ of \d+ points:baryo.ModelWarning")
OBSERVED = 8.8e-11


@pytest.fixture
def ax():
    """An axis that must also render, since only then does matplotlib read the symbols."""
    figure = Figure(figsize=(3, 2), dpi=30)
    yield figure.add_subplot()
    figure.draw_without_rendering()


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize(
    ("draw", "line", "name"),
    [
        (lambda m: m.profiles().figure(), "solve top.net", "a.png"),
        (
            lambda m: m.scan(T=[50, 100], phi=[[0.5], [1]]).figure(),
            "scan top.net --vary T=50:100:2 --vary phi=0.5:1:2",
            "a.svg",
        ),
        (
            lambda m: m.scan(T=[10, 1000], band=baryo.Sampling(16)).figure(ratio=True, log="T"),
            "scan top.net --vary T=10:1000:2:log --band --draws 16 --plot-ratio",
            "a.pdf",
        ),
        (
            lambda m: m.scan(T=[50, 100], find=baryo.Search("phi", 0, 1, steps=4)).figure(),
            "scan top.net --vary T=50:100:2 --find phi=0:1 --find-steps 4",
            "a.svg",
        ),
    ],
)
def test_a_figure_is_the_commands(top, command, draw, line, name):
    figure = draw(top)
    figure.save(name)
    command(line, "--plot", f"their_{name}")
    assert Path(name).read_bytes() == Path(f"their_{name}").read_bytes()
    assert figure._repr_svg_().startswith("<svg")


def test_a_curve_has_its_band_its_symbols_and_the_observed_value(top, ax):
    scan = top.scan(L_w=[1, 0.1, 10**-0.5], band=baryo.Sampling(16), tol=1e-2)
    assert scan.plot(ax, ratio=True, label="top", color="red") is ax
    curve, observed = ax.lines
    np.testing.assert_array_equal(curve.get_ydata(), scan.Y_B[[1, 2, 0]] / OBSERVED)
    assert observed.get_ydata() == [1, 1] and curve.get_color() == "red"
    for band, suffix in zip(ax.collections, ["", "_95"], strict=True):
        edges = [scan.columns[f"Y_B_{edge}{suffix}"] / OBSERVED for edge in ("low", "high")]
        assert set(band.get_paths()[0].vertices[:, 1]) == set(np.ravel(edges))
    assert (ax.get_xlabel(), ax.get_xscale()) == ("$L_{w}$ [GeV$^{-1}$]", "log")
    assert ax.get_ylabel() == r"$Y_B/Y_B^{\mathrm{obs}}$"
    scan.plot(ax, ratio=True)
    assert legend(ax) == ["top", "68%", "95%", "observed"]


def test_a_grid_is_a_map_whose_contour_is_the_observed_value(top, ax):
    amplitudes, factors = np.linspace(-1e-3, 1e-3, 4), [[2], [1]]
    scan = top.scan({"S0": amplitudes, "scale(S_H)": factors})
    scan.plot(ax)
    cells, positive, negative = ax.collections
    np.testing.assert_array_equal(np.reshape(cells.get_array(), (2, 4)), scan.Y_B[::-1])
    for contour, sign in [(positive, 1), (negative, -1)]:
        for s0, factor in contour.get_paths()[0].vertices[[0, -1]]:
            assert top.solve(S0=s0 * factor).Y_B / OBSERVED == pytest.approx(sign)
    assert ax.get_ylabel() == "factor on $S_{H}$"
    assert ax.figure.axes[1].get_ylabel() == "$Y_B$ [$10^{-10}$]"


def test_a_grid_is_also_a_family_of_curves(top, ax):
    scan = top.scan(phi=[0.1, 0.2, 0.3], m_H=[[60], [2e-5]], columns="k(H)")
    scan.plot(ax, x="phi", show="k(H)")
    assert legend(ax) == [r"$m_{H}$ = $2\times 10^{-5}$ GeV", "$m_{H}$ = $60$ GeV"]
    assert ax.lines[0].get_ydata() == pytest.approx([4] * 3) and ax.get_ylabel() == "$k_{H}$"


def test_parameters_that_move_together_make_a_curve_and_others_dots(top, ax):
    top.scan(T=[90, 100, 110], phi=[3, 2, 1], columns="Gamma_M").plot(ax, x="T", show="Gamma_M")
    top.scan(T=[90, 100, 110], phi=[3, 1, 2], columns="Gamma_M").plot(ax, x="T", show="Gamma_M")
    assert [line.get_linestyle() for line in ax.lines] == ["-", "None"]
    assert ax.get_ylabel() == r"$\Gamma_{M}$ [GeV]"


def test_samples_are_discs_and_failed_ones_crosses(top, ax):
    top.scan(v_w=[0.1, 0.2, -0.1, 0.05, 0.3], phi=[0.1, 0.5, 0.3, 1, 0.01]).plot(ax)
    assert [len(each.get_offsets()) for each in ax.collections[:2]] == [4, 1]
    assert legend(ax) == ["observed", "no value"]


def test_a_point_between_failures_is_still_shown(top, ax):
    top.scan(v_w=[-0.1, 0.1, 2]).plot(ax, ls="--")
    assert ax.lines[0].get_markevery().tolist() == [False, True, False]


def test_profiles_have_the_symbols_of_their_species(top, ax):
    profiles = top.profiles()
    profiles.plot(ax, species=["t_R"], show="mu")
    np.testing.assert_array_equal(ax.lines[0].get_ydata(), profiles.mu["t_R"])
    assert legend(ax) == [r"$\tilde{t}_{R}$"] and ax.get_ylabel() == r"$\mu$ [GeV]"
    assert len(profiles.plot(ax).lines) == 1 + 4


def test_shares_are_bars(top, ax):
    band = top.band(16, tol=1e-2)
    band.plot(ax, most=2)
    shares = [100 * each.share for each in band.shares.values()]
    assert [bar.get_width() for bar in ax.patches] == shares[:2]


@pytest.mark.parametrize("name", ["mssm", "singlet_top", "two_higgs"])
def test_matplotlib_reads_every_label(name):
    model, parser = baryo.load(name), MathTextParser("path")
    labels = [model.label(each) for each in [*model.params(), *model.species]]
    assert parser.parse(" ".join(labels)).width > 0


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda m, ax: m.scan(v_w=[0.1]).plot(ax), "not 0"),
        (lambda m, ax: m.scan(v_w=[0.1]).figure(), "not 0"),
        (lambda m, ax: m.scan(v_w=[-1, -2]).plot(ax), "nothing to plot"),
        (lambda m, ax: m.scan(phi=[0, 1]).plot(ax, log="phi"), "not always positive"),
        (lambda m, ax: m.scan(phi=[0, 1]).plot(ax, log="T"), "`phi`"),
        (lambda m, ax: m.scan(phi=[0, 1]).plot(ax, show="T"), "no numbers `T`"),
        (lambda m, ax: m.scan(phi=[0, 1]).plot(ax, show="error", ratio=True), "`ratio`"),
        (lambda m, ax: m.scan(phi=[0, 1]).figure().save("a.jpg"), r"\.pdf"),
        (lambda m, ax: m.profiles(0).plot(ax, species="h"), "`H`"),
        (lambda m, ax: m.profiles(0).plot(ax, show="flux"), "`mu`"),
    ],
)
def test_what_cannot_be_drawn_is_named(top, ax, ask, message):
    with pytest.raises(baryo.InputError, match=message):
        ask(top, ax)
