"""A compiler and solver for the transport networks of electroweak baryogenesis.

>>> import baryo
>>> baryo.load("mssm_paper").solve(tan_beta=5).Y_B < 0
True
"""

from ._errors import (
    ConvergenceError,
    Diagnostic,
    Error,
    InputError,
    ModelError,
    ModelWarning,
    UnphysicalError,
)
from ._model import Model, load, parse
from ._native import formats, models
from ._native import version as _version
from ._results import Profiles, Scan, Solution

__version__ = _version()

__all__ = [
    "ConvergenceError",
    "Diagnostic",
    "Error",
    "InputError",
    "Model",
    "ModelError",
    "ModelWarning",
    "Profiles",
    "Scan",
    "Solution",
    "UnphysicalError",
    "formats",
    "load",
    "models",
    "parse",
]
