"""Round scales."""

import math
from dataclasses import dataclass

_ROUND = (1.0, 2.0, 2.5, 4.0, 5.0)
"""The series of GOST 2.302. Its reciprocals are round too, so it serves both ways of writing μ."""


def round_mu(step: int) -> float:
    decade, index = divmod(step, len(_ROUND))
    return float(f"{_ROUND[index]}e{decade}")


def step_for(extent: float, millimetres: float) -> int:
    """The step of the finest round μ at which `extent` is at most `millimetres` long."""
    wanted = extent / millimetres * (1 - 1e-9) if extent > 1e-12 else 1.0
    step = len(_ROUND) * math.floor(math.log10(wanted))
    while round_mu(step) < wanted:
        step += 1
    return step


def fitting_mu(extent: float, millimetres: float) -> float:
    return round_mu(step_for(extent, millimetres))


@dataclass(frozen=True)
class ScaleRange:
    """How large one family of plans may be drawn: `extent` takes `least` to `most` millimetres.

    Families grow in turn, the one furthest below its `wanted` size first.
    """

    name: str
    extent: float
    least: float
    wanted: float
    most: float
    fixed: float | None = None
    """The user's own μ, and its key under ``[sheet.scales]`` if that is not `name`."""
    setting: str = ""

    def candidates(self) -> list[float]:
        """From the coarsest readable μ to the finest."""
        if self.fixed:
            return [self.fixed]
        if self.extent <= 1e-12:
            return [1.0]
        coarsest = step_for(self.extent, self.least * (1 - 1e-6)) - 1
        finest = min(step_for(self.extent, self.most), coarsest)
        return [round_mu(step) for step in range(coarsest, finest - 1, -1)]

    def coarser(self, mu: float) -> float:
        return round_mu(step_for(mu, 1 - 1e-6))
