"""The thermal functions of the language, for numbers and for arrays.

Each has the name that it has in a model, and takes the temperature `T` last. Arguments are in GeV
and broadcast against each other. A mass counts by its magnitude. An argument that is NaN, as at a
failed point of a scan, gives NaN; any other outside the domain is an `InputError`.

>>> from baryo import thermal
>>> float(thermal.k_scalar(0, T=100))
2.0
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Floats, flatten
from ._errors import InputError

__all__ = [
    "I_B",
    "I_F",
    "I_F_quasiparticle",
    "I_F_tilde",
    "QuasiparticleRate",
    "k_fermion",
    "k_scalar",
    "relax_fermion",
    "relax_fermion_flip",
    "relax_scalar",
    "soft_mode_fraction",
    "source_fermion",
    "source_fermion_flip",
    "source_scalar",
]


class QuasiparticleRate(NamedTuple):
    """I_F in GeV³ from the particle mode, from the hole mode, and from a free propagator."""

    particle: Floats
    hole: Floats
    free: Floats


def k_fermion(m: ArrayLike, T: ArrayLike) -> Floats:
    """The statistical factor of one Weyl fermion, in n = k μ T²/6. It is 1 for m = 0."""
    return _evaluate("k_fermion", m=m, T=T)[0]


def k_scalar(m: ArrayLike, T: ArrayLike) -> Floats:
    """The statistical factor of one complex scalar, in n = k μ T²/6. It is 2 for m = 0."""
    return _evaluate("k_scalar", m=m, T=T)[0]


def I_F(m1: ArrayLike, m_scalar: ArrayLike, m2: ArrayLike, T: ArrayLike) -> Floats:
    """The rate integral of two fermions and a scalar, in GeV³: |m₁² + m₂² − m_φ²| times `I_B`'s
    phase space with their statistics. It is 0 where no decay is open."""
    return _evaluate("I_F", m1=m1, m_scalar=m_scalar, m2=m2, T=T)[0]


def I_F_tilde(m1: ArrayLike, m_scalar: ArrayLike, m2: ArrayLike, T: ArrayLike) -> Floats:
    """The partner of `I_F` that flips chirality, in GeV³: 2 m₁ m₂ I_F/(m₁² + m₂² − m_φ²)."""
    return _evaluate("I_F_tilde", m1=m1, m_scalar=m_scalar, m2=m2, T=T)[0]


def I_B(m1: ArrayLike, m2: ArrayLike, m3: ArrayLike, T: ArrayLike) -> Floats:
    """The rate integral of three scalars, in GeV: the thermal phase space of the heaviest's decay,
    1/(16π³T) ∫ dω_a ∫ dω_b n_a (1 + n_b)(1 + n_c)."""
    return _evaluate("I_B", m1=m1, m2=m2, m3=m3, T=T)[0]


def relax_fermion(
    m1: ArrayLike, gamma1: ArrayLike, m2: ArrayLike, gamma2: ArrayLike, T: ArrayLike
) -> Floats:
    """The vev-insertion rate of two fermions over |a|² + |b|², in GeV⁻¹. The γ are widths."""
    return _evaluate("relax_fermion", m1=m1, gamma1=gamma1, m2=m2, gamma2=gamma2, T=T)[0]


def relax_fermion_flip(
    m1: ArrayLike, gamma1: ArrayLike, m2: ArrayLike, gamma2: ArrayLike, T: ArrayLike
) -> Floats:
    """The part of that rate that multiplies 2 Re(a b*) M₁M₂, in GeV⁻³."""
    return _evaluate("relax_fermion_flip", m1=m1, gamma1=gamma1, m2=m2, gamma2=gamma2, T=T)[0]


def source_fermion(
    m1: ArrayLike, gamma1: ArrayLike, m2: ArrayLike, gamma2: ArrayLike, T: ArrayLike
) -> Floats:
    """The vev-insertion source of two fermions over Im(ȧ a* + ḃ b*), in GeV."""
    return _evaluate("source_fermion", m1=m1, gamma1=gamma1, m2=m2, gamma2=gamma2, T=T)[0]


def source_fermion_flip(
    m1: ArrayLike, gamma1: ArrayLike, m2: ArrayLike, gamma2: ArrayLike, T: ArrayLike
) -> Floats:
    """The part of that source that multiplies Im(ȧ b* + ḃ a*) M₁M₂, in GeV⁻¹."""
    return _evaluate("source_fermion_flip", m1=m1, gamma1=gamma1, m2=m2, gamma2=gamma2, T=T)[0]


def relax_scalar(
    m1: ArrayLike, gamma1: ArrayLike, m2: ArrayLike, gamma2: ArrayLike, T: ArrayLike
) -> Floats:
    """The vev-insertion rate of two scalars over |a|², in GeV⁻³. The γ are widths."""
    return _evaluate("relax_scalar", m1=m1, gamma1=gamma1, m2=m2, gamma2=gamma2, T=T)[0]


def source_scalar(
    m1: ArrayLike, gamma1: ArrayLike, m2: ArrayLike, gamma2: ArrayLike, T: ArrayLike
) -> Floats:
    """The vev-insertion source of two scalars over Im(ȧ a*), in GeV⁻¹."""
    return _evaluate("source_scalar", m1=m1, gamma1=gamma1, m2=m2, gamma2=gamma2, T=T)[0]


def soft_mode_fraction(cutoff: ArrayLike, m: ArrayLike, T: ArrayLike) -> Floats:
    """The share of a scalar's thermal density that has momentum below `cutoff`."""
    return _evaluate("soft_mode_fraction", cutoff=cutoff, m=m, T=T)[0]


def I_F_quasiparticle(
    m_thermal: ArrayLike, m_scalar: ArrayLike, m2: ArrayLike, T: ArrayLike
) -> QuasiparticleRate:
    """`I_F` for a first fermion whose mass is purely thermal, from its hard-thermal-loop poles."""
    particle, hole = _evaluate(
        "I_F_quasiparticle", 2, m_thermal=m_thermal, m_scalar=m_scalar, m2=m2, T=T
    )
    return QuasiparticleRate(particle, hole, I_F(m_thermal, m_scalar, m2, T))


def _evaluate(function: str, outputs: int = 1, **arguments: ArrayLike) -> list[Floats]:
    columns, shape = flatten(arguments)
    rows = np.column_stack(list(columns.values()))
    values = _native.evaluate_thermal(function, rows).reshape(len(rows), outputs)
    is_missing = np.isnan(rows).any(axis=1)
    values[is_missing] = np.nan
    for row in rows[np.isnan(values).any(axis=1) & ~is_missing][:1]:
        place = ", ".join(f"{name} = {x:g}" for name, x in zip(columns, row, strict=True))
        domain = "T must be positive"
        domain += ", and each width between 1e-30 T and 3 T" * ("gamma1" in columns)
        domain += ", and the cutoff not negative" * ("cutoff" in columns)
        raise InputError(f"`{function}` has no value at {place}: {domain}, with finite masses")
    return [column.reshape(shape)[()] for column in values.T]
