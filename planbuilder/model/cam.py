"""The ``[cam]`` section."""

from dataclasses import dataclass

from planbuilder.model.section import Section
from planbuilder.model.units import LENGTH


@dataclass(frozen=True)
class Cam:
    stroke: float


def read_cam(section: Section) -> Cam:
    return Cam(section.positive("stroke", LENGTH))
