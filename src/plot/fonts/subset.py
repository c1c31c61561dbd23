"""Cuts the two fonts of the figures from STIX General, which comes with matplotlib.

Their licence reserves the name STIX for the unchanged fonts, so the subsets have another. Each
becomes a .ttf file for PDFs to embed, and a .txt file, so that baryo needs no parser of fonts.
"""

from pathlib import Path

import matplotlib
from fontTools import subset
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.ttLib import TTFont

GREEK = [*range(0x391, 0x3AA), *range(0x3B1, 0x3CA), *map(ord, "ϑϕϱϵℓµ")]
LATIN = [*range(0x20, 0x7F), *range(0xA1, 0xAD), *range(0xAF, 0x100)]
SIGNS = [*map(ord, "–—‘’“”†…′−∓∗√∝∞∂∫∼≃≈≠≡≤≥≲≳≪≫⟨⟩←→↔⇌ħˆ˙˜\u20d7")]
SCRIPT = [*range(0x1D49C, 0x1D4B6), *map(ord, "ℬℰℱℋℐℒℳℛ")]
LETTERS = [*range(0x41, 0x5B), *range(0x61, 0x7B)]

FACES = {
    "Upright": ("STIXGeneral.ttf", LATIN + GREEK + SIGNS),
    "Italic": ("STIXGeneralItalic.ttf", LETTERS + GREEK + SCRIPT),
}


def cut(face: str, source: str, characters: list[int]) -> TTFont:
    font = TTFont(Path(matplotlib.get_data_path(), "fonts/ttf", source), recalcTimestamp=False)
    options = subset.Options(hinting=False, layout_features=[], name_IDs=[0])
    options.drop_tables += ["FFTM", "GDEF", "GPOS", "GSUB"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=characters)
    subsetter.subset(font)
    name, licence = f"BaryoFigure-{face}", "SIL Open Font License, Version 1.1"
    for number, text in {1: "Baryo Figure", 2: face, 4: name, 6: name, 13: licence}.items():
        font["name"].setName(text, number, 3, 1, 0x409)
    return font


def describe(font: TTFont, code: int, name: str) -> str:
    """The character's code, the glyph's number, advance and bounds, and its outline as in SVG."""
    glyphs = font.getGlyphSet()
    bounds, outline = BoundsPen(glyphs), SVGPathPen(glyphs, ntos=lambda x: str(round(x)))
    glyphs[name].draw(bounds)
    glyphs[name].draw(outline)
    numbers = [code, font.getGlyphID(name), glyphs[name].width, *(bounds.bounds or [0] * 4)]
    return " ".join(str(round(x)) for x in numbers) + f":{outline.getCommands()}\n"


for face, (source, characters) in FACES.items():
    font, path = cut(face, source, characters), Path(__file__).with_name(face.lower())
    font.save(path.with_suffix(".ttf"))
    lines = [describe(font, *entry) for entry in sorted(font.getBestCmap().items())]
    path.with_suffix(".txt").write_text("".join(lines))
