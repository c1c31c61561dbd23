"""A compiler and solver for the transport networks of electroweak baryogenesis.

>>> import baryo
>>> baryo.load("mssm_paper").solve(tan_beta=5).Y_B < 0
True
"""

from . import thermal
from ._answers import Analytic, Answer, Audit, Verdict, expand
from ._band import Band, Sampling, Share
from ._errors import (
    ConvergenceError,
    Diagnostic,
    Error,
    InputError,
    ModelError,
    ModelWarning,
    RootError,
    UnphysicalError,
)
from ._figure import Figure
from ._model import Model, load, parse
from ._native import OBSERVED_Y_B, formats, models
from ._native import version as _version
from ._results import Profiles, Scan, Solution
from ._search import Root, Search

__version__ = _version()

__all__ = [
    "OBSERVED_Y_B",
    "Analytic",
    "Answer",
    "Audit",
    "Band",
    "ConvergenceError",
    "Diagnostic",
    "Error",
    "Figure",
    "InputError",
    "Model",
    "ModelError",
    "ModelWarning",
    "Profiles",
    "Root",
    "RootError",
    "Sampling",
    "Scan",
    "Search",
    "Share",
    "Solution",
    "UnphysicalError",
    "Verdict",
    "expand",
    "formats",
    "load",
    "models",
    "parse",
    "thermal",
]
