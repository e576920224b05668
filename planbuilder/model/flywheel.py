"""The ``[flywheel]`` section."""

from dataclasses import dataclass

from planbuilder.model.section import Section
from planbuilder.model.units import NUMBER


@dataclass(frozen=True)
class Flywheel:
    delta: float


def read_flywheel(section: Section) -> Flywheel:
    return Flywheel(section.allow("delta").positive("delta", NUMBER))
