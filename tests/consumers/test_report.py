"""The report in headless Chromium."""

import html
import json
import os
import re
import shutil

import pytest
from support import ask, baryo, run, structure

# The page forbids scripts, so this runs in a copy that allows them. One in a name would run too.
PROBE = """<script>
const all = selector => [...document.querySelectorAll(selector)];
const box = element => element.getBoundingClientRect();
const apart = (a, b) => a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
const species = all(".network .species rect").map(box);
const fractions = all("#equations > .scroll mfrac").map(f => [...f.children].map(box));
const look = element => ["stroke", "strokeDasharray"].map(key => getComputedStyle(element)[key]);
addEventListener("load", () => document.body.textContent = JSON.stringify({
  title: document.title,
  requests: performance.getEntriesByType("resource").length,
  foreign: all("script, img, iframe, link").length - 1,
  overflow: document.documentElement.scrollWidth > innerWidth,
  headings: all("h2").map(heading => heading.textContent),
  yield: all("#yield")[0].textContent,
  names: all("#rates code").map(cell => cell.textContent),
  species: species.length,
  overlaps: species.some((a, i) => species.slice(0, i).some(b => !apart(a, b))),
  looks: Object.fromEntries(all(".network .link path").map(p => [p.parentNode.classList[1], look(p)])),
  stacked: fractions.length > 0 && fractions.every(([above, below]) => above.bottom <= below.top),
  plot: box(all("#profiles svg")[0]).height,
}));
</script>"""


def chromium(page, *arguments):
    browser = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    assert browser, "put chromium on PATH, or name it in CHROMIUM"
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += [f"--user-data-dir={page.parent / 'profile'}", "--window-size=1100,1400"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    return run(browser, *flags, *arguments, page.as_uri()).stdout


@pytest.mark.parametrize("model", ["mssm_paper", "awkward"])
def test_the_page_renders(model, tmp_path):
    page = tmp_path / "<b>report.html"
    baryo("report", model, "--out", page)
    text, count = re.subn(
        r'<meta http-equiv="Content-Security-Policy".*>', "", page.read_text("utf-8")
    )
    assert count == 1
    page.write_text(text + PROBE, "utf-8")
    found = json.loads(
        html.unescape(re.search("<body>(.*)</body>", chromium(page, "--dump-dom"))[1])
    )

    parts = structure(model)
    assert found["title"] == f"{parts['model']}: baryo report"
    assert (found["requests"], found["foreign"], found["overflow"]) == (0, 0, False)
    assert found["headings"][0] == "Findings"
    assert f"{abs(ask('solve', model)['Y_B']):.3e}"[:4] in found["yield"]
    assert {r["name"] for r in parts["reactions"] if r["name"].isprintable()} <= set(found["names"])
    assert (found["species"], found["overlaps"]) == (len(parts["species"]), False)
    assert len({tuple(look) for look in found["looks"].values()}) == len(found["looks"]) >= 2
    assert found["stacked"]
    assert found["plot"] > 200


def test_the_page_as_written_prints_its_findings(tmp_path):
    page = tmp_path / "report.html"
    baryo("report", "mssm_paper", "--off", "supergauge", "--out", page)
    chromium(page, f"--print-to-pdf={tmp_path / 'report.pdf'}")
    printed = run("pdftotext", "-raw", "-l", "1", tmp_path / "report.pdf", "-").stdout
    findings = json.loads(baryo("audit", "mssm_paper", "--off", "supergauge", "--json"))["findings"]
    assert "".join(findings[0].split()) in "".join(printed.split())
