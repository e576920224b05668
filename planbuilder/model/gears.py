"""The ``[gears]`` section."""

from dataclasses import dataclass

from planbuilder.model.section import Section
from planbuilder.model.units import MILLIMETRES


@dataclass(frozen=True)
class Gears:
    module: float


def read_gears(section: Section) -> Gears:
    return Gears(section.positive("module", MILLIMETRES))
