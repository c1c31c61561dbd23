"""The packages that only some methods need."""

import importlib
from typing import Any


def require(module: str, purpose: str) -> Any:
    """The module, or an error that says how to get it."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != package:
            raise
        message = f"`{purpose}` needs {package}; install it with `pip install {package}`"
        raise ModuleNotFoundError(message, name=package) from None
