"""Audits, proofs, differences, reductions, expansions and pages, against the command's."""

import copy
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest

import baryo


@pytest.mark.parametrize(
    ("ask", "line"),
    [
        (lambda m: m.audit(), "audit top.net"),
        (
            lambda m: m.audit(derivatives="v_w", droppable=0.1),
            "audit top.net --derivatives v_w --droppable 0.1",
        ),
        (lambda m: m.structure(), "audit top.net --structure"),
        (lambda m: m.prove("t_R=q"), "audit top.net --prove t_R=q"),
        (lambda m: m.prove("H=0", among="broken"), "audit top.net --prove H=0 --among broken"),
        (
            lambda m: m.prove("t_R=q", using="Gamma_M"),
            "audit top.net --prove t_R=q --using Gamma_M",
        ),
        (lambda m: m.fast("yukawa").reduce(), "reduce top.net --fast yukawa"),
        (lambda m: m.analytic(), "analytic top.net"),
        (
            lambda m: m.diff(m.set(v_w=0.1).scale("yukawa", 2)),
            "diff top.net top.net --set v_w=0.1 --scale yukawa=2",
        ),
        (lambda m: baryo.expand("sm_lagrangian"), "expand sm_lagrangian"),
    ],
)
def test_an_answer_has_the_keys_and_the_text_of_the_command(top, command, ask, line):
    answer = ask(top)
    assert answer == command.json(line)
    assert str(answer) == command(line).rstrip()
    for twin in (pickle.loads(pickle.dumps(answer)), copy.deepcopy(answer), type(answer)(answer)):
        assert twin == answer and "</pre>" in twin._repr_html_()


def test_a_verdict_is_true_or_false(top):
    assert top.prove("t_R = q + H") and not top.prove("t_R = q")
    assert not top.prove("t_R = q + H", using=[])
    assert top.diff(top.off("yukawa")) and not top.diff(baryo.load("top.net"))


def test_derivatives_are_by_all_parameters_or_by_none(top):
    assert len(top.audit(derivatives=True)["derivatives"]) > 5
    assert "derivatives" not in top.audit(derivatives=[])


def test_the_analytic_profiles_are_the_commands(top, command):
    command("analytic top.net --profiles both.csv")
    expected = pd.read_csv("both.csv")
    pd.testing.assert_frame_equal(
        pd.DataFrame(top.analytic().profiles), expected, rtol=1e-12, atol=0
    )


def test_an_expansion_is_the_same_model():
    expansion = baryo.expand(text="model!(mine); extends!(sm_lagrangian);")
    # The Standard Model's Debye mass of SU(2).
    assert expansion["debye_mass2"]["weak"] == {"g2^2": "11/6"}
    assert baryo.parse(str(expansion)).solve() == baryo.load("sm_lagrangian").solve()
    assert baryo.expand("sm_yukawa") == {}


def test_the_report_is_the_commands_but_for_the_command(top, command):
    top.set(v_w=0.1).report("page.html", tol=1e-4)
    pages = [Path("page.html").read_text(), command("report top.net --set v_w=0.1 --tol 1e-4")]
    ours, theirs = (re.sub(r"<dl>.*</dl>", "", page, flags=re.DOTALL) for page in pages)
    assert ours == theirs and top.set(v_w=0.1).report(tol=1e-4) == pages[0]


def test_a_notebook_shows_the_network_and_keeps_text_as_text(top):
    model = baryo.parse('/// <b>Bold</b>\nmodel!(m); extends!("top.net");')
    for page in (model._repr_html_(), model.audit()._repr_html_()):
        assert page.count('class="species') >= 3 and "<b>Bold" not in page
    assert "&lt;b&gt;Bold" in model._repr_html_() and "<math" in model._repr_html_()
    assert "cannot be solved" in top.set(v_w=-1)._repr_html_()
    assert "t_R &lt;=&gt; q" in top.prove("t_R = q + H")._repr_html_()


def test_a_model_describes_and_checks_itself(top):
    assert (top.description, top.definitions()["L_w"]) == ("Three species.", "25 / T")
    top.check()
    with pytest.raises(baryo.UnphysicalError):
        top.set(D_q=-1).check()
    wrong = 'model!(m); extends!("top.net"); equation!(q : source(S_H));'
    with pytest.warns(baryo.ModelWarning, match="`equation!` of q differs"):
        baryo.parse(wrong).check()


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda m: m.prove("t_R = q", among="slow"), "slow"),
        (lambda m: m.prove("t_R = q", using="yukawa", among="fast"), "either"),
        (lambda m: m.prove("t_R = q", using=[1]), "list of names"),
        (lambda m: m.audit(droppable=2), "between 0 and 1"),
        (lambda m: m.audit(derivatives=["vw"]), "`v_w`"),
        (lambda m: m.reduce(), "fast"),
        (lambda m: m.diff(m.fast("yukawa")), "finite"),
        (lambda m: m.diff("mssm"), "baryo.load"),
        (lambda m: m.report("nowhere/page.html"), "cannot write nowhere"),
        (lambda m: m.label("vw"), "`v_w`"),
        (lambda m: baryo.expand(), "either"),
    ],
)
def test_a_bad_request_is_named(top, ask, message):
    with pytest.raises(baryo.InputError, match=message):
        ask(top)
