"""The flywheel as a ring of rectangular section. Its hub and spokes are left out of account."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from planbuilder.chapters.flywheel.section import Flywheel
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message

BORE = 0.8
WIDTH = 0.2
"""The inner diameter and the usual width, as shares of the outer diameter."""
_WIDEST = 1.0


@dataclass(frozen=True)
class Rim:
    diameter: float
    width: float
    mass: float
    speed: float
    """Of the outer surface, at the crank's mean speed."""

    @property
    def bore(self) -> float:
        return BORE * self.diameter


def diameter_for(inertia: float, density: float, width_share: float = WIDTH) -> float:
    return (32 * inertia / (math.pi * density * width_share * (1 - BORE**4))) ** 0.2


def size_rim(inertia: float, omega: float, settings: Flywheel) -> Rim:
    """The width follows from the diameter: the file's, or a round one of the usual proportions."""
    density = settings.material.density
    diameter = settings.diameter or _rounded(diameter_for(inertia, density), round)
    width = 32 * inertia / (math.pi * density * diameter**4 * (1 - BORE**4))
    if width > _WIDEST * diameter:
        least = _rounded(diameter_for(inertia, density, _WIDEST), math.ceil)
        raise InputError(Message("flywheel.small_diameter", least=least), "flywheel.diameter")
    mass = math.pi * density * width * diameter**2 * (1 - BORE**2) / 4
    return Rim(diameter, width, mass, omega * diameter / 2)


def _rounded(length: float, whole: Callable[[float], int]) -> float:
    """To a centimetre, or to two digits where that is finer."""
    decimals = max(2, 1 - math.floor(math.log10(length)))
    return whole(length * 10**decimals) / 10**decimals
