"""The exports that are read by people, through pdflatex and Graphviz."""

from xml.etree import ElementTree

import pytest
from support import MODELS, SHIPPED, baryo, export, run, structure

SVG = "{http://www.w3.org/2000/svg}"


@pytest.mark.parametrize("model", [*MODELS, "singlet_top_bsmpt"])
def test_pdflatex_sets_every_equation(model, tmp_path):
    (tmp_path / "model.tex").write_text(export(model, "latex"), encoding="utf-8")
    run(
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "model.tex",
        cwd=tmp_path,
    )
    text = run("pdftotext", "model.pdf", "-", cwd=tmp_path).stdout
    assert all(f"({number + 1})" in text for number in range(len(structure(model)["species"])))
    log = (tmp_path / "model.log").read_text(errors="replace")
    assert "Missing character" not in log
    if model in SHIPPED:
        assert "Overfull" not in log
    if model == "awkward":
        assert r"\end{document} \input{missing} $ % & #" in text


@pytest.mark.parametrize("model", MODELS)
def test_graphviz_draws_every_name_as_text(model):
    drawn = run("dot", "-Tsvg", input=export(model, "dot"))
    assert "Error" not in drawn.stderr
    groups = list(ElementTree.fromstring(drawn.stdout).iter(f"{SVG}g"))
    nodes = [group for group in groups if group.get("class") == "node"]
    labels = ["".join(text.text for text in node.iter(f"{SVG}text")) for node in nodes]
    parts = structure(model)
    names = [part["name"] for kind in ["species", "reactions", "sources"] for part in parts[kind]]
    assert len(labels) == len(names)
    assert {name for name in names if name.isprintable()} <= set(labels)
    legs = [r["stoichiometry"] for r in parts["reactions"]] + [
        s["coefficients"] for s in parts["sources"]
    ]
    assert sum(group.get("class") == "edge" for group in groups) == sum(map(len, legs))


@pytest.mark.parametrize("model", MODELS)
def test_plots_are_well_formed(model, tmp_path):
    baryo("solve", model, "--plot", tmp_path / "plot.svg")
    labels = [
        "".join(text.itertext()).strip()
        for text in ElementTree.parse(tmp_path / "plot.svg").iter(f"{SVG}text")
    ]
    assert labels.count("z  [GeV⁻¹]") == 2


@pytest.mark.parametrize("model", ["mssm", "awkward"])
def test_a_pdf_figure_holds_its_fonts_and_its_text(model, tmp_path):
    baryo("solve", model, "--plot", tmp_path / "plot.pdf")
    fonts = [line.split() for line in run("pdffonts", tmp_path / "plot.pdf").stdout.splitlines()]
    assert [font[1:3] + font[4:5] for font in fonts[2:]] == [["CID", "TrueType", "yes"]] * 2
    text = run("pdftotext", tmp_path / "plot.pdf", "-")
    assert "Chemical potentials" in text.stdout and not text.stderr
    assert not run("pdftoppm", "-r", "30", tmp_path / "plot.pdf", tmp_path / "page").stderr
