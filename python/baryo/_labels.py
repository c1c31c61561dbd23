"""Symbols and units, in the part of TeX that matplotlib reads."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from ._errors import InputError

if TYPE_CHECKING:
    from ._model import Model

_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


class Label(NamedTuple):
    symbol: str
    # Plain text, such as GeV⁻¹; empty for a pure number, or where it is not known.
    unit: str = ""

    @property
    def unit_tex(self) -> str:
        return re.sub(
            "[⁻⁰¹²³⁴-⁹]+", lambda power: f"$^{{{power[0].translate(_LOWERED)}}}$", self.unit
        )

    def __str__(self) -> str:
        return f"{self.symbol} [{self.unit_tex}]" if self.unit else self.symbol

    def at(self, value: float) -> str:
        """As in a legend: M₁ = 200 GeV."""
        digits = re.sub(r"e\+?(-?)0*(\d+)", r"\\times 10^{\1\2}", f"{value:.4g}")
        return f"{self.symbol} = ${digits}$ {self.unit_tex}".rstrip()


RATIO = Label(r"$Y_B/Y_B^{\mathrm{obs}}$")
OWN = {
    "Y_B": Label("$Y_B$"),
    "z": Label("$z$", "GeV⁻¹"),
    "n_left": Label(r"$n_{\mathrm{left}}$", "GeV³"),
    "n": Label("$n$", "GeV³"),
    "u": Label("$n/k$", "GeV³"),
    "mu": Label(r"$\mu$", "GeV"),
    "flux": Label("flux", "GeV³"),
}
_OF_SPECIES = {"k": ("k", ""), "D": ("D", "GeV⁻¹"), "mass": ("m", "GeV")}


def plain(text: str) -> str:
    """Text in which matplotlib finds no formula."""
    return text.replace("$", r"\$")


def find(model: Model, name: str) -> Label | None:
    """That of a parameter, a species, a column of a scan, or one of Y_B, z and n_left."""
    with suppress(InputError):
        return Label(*model._point.parameter(name)[1:])
    if name in model.species:
        return Label(model._point.species_symbol(name))
    if name in model.reactions:
        return Label(_rate(model, name), "GeV")
    function, _, argument = name.removesuffix(")").partition("(")
    if function in _OF_SPECIES and argument in model.species:
        letter, unit = _OF_SPECIES[function]
        symbol = model._point.species_symbol(argument)
        formula = re.fullmatch(r"\$([^$]+)\$", symbol)
        return Label(f"${letter}_{{{formula[1]}}}$" if formula else f"${letter}$({symbol})", unit)
    if function in ("symmetric", "broken") and argument in model.reactions:
        return Label(f"{_rate(model, argument)}, {function} phase", "GeV")
    return OWN[name] if name in ("Y_B", "z", "n_left") else None


def _rate(model: Model, reaction: str) -> str:
    """A reaction has the symbol that the factor on it has."""
    return model._point.parameter(f"scale({reaction})")[1].removeprefix("factor on ")


def of(model: Model | None, name: str) -> Label:
    """What has no symbol keeps its name."""
    return (model and find(model, name)) or OWN.get(name) or Label(plain(name))
