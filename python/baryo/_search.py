"""The value of a parameter at which Y_B is the observed one, or another."""

from dataclasses import KW_ONLY, dataclass

from ._arguments import count, number
from ._native import OBSERVED_Y_B


@dataclass(frozen=True)
class Search:
    """What `Model.scan(find=…)` looks for at each point. `Model.find` explains the fields."""

    name: str
    low: float
    high: float
    _: KW_ONLY
    target: float = OBSERVED_Y_B
    either_sign: bool = False
    log: bool = False
    steps: int = 32

    def __post_init__(self) -> None:
        for name in ("low", "high", "target"):
            number(name, getattr(self, name))
        count("steps", self.steps)


@dataclass(frozen=True)
class Root:
    """The `value` of the parameter `name`, its estimated absolute `error`, and Y_B there."""

    name: str
    value: float
    error: float
    Y_B: float
    warnings: list[str]
