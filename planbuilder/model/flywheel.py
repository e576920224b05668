"""The ``[flywheel]`` section."""

from dataclasses import dataclass

from planbuilder.model.section import Section
from planbuilder.model.units import LENGTH, NUMBER

LEAST_DELTA = 1e-4


@dataclass(frozen=True)
class Material:
    name: str
    density: float
    rim_speed: float
    """The usual limit of the rim's speed, in m/s."""


MATERIALS = {
    "steel": Material("steel", 7800.0, 100.0),
    "cast-iron": Material("cast_iron", 7200.0, 40.0),
}


@dataclass(frozen=True)
class Flywheel:
    delta: float
    material: Material
    diameter: float | None
    """The rim's outer diameter, when the file gives it."""


def read_flywheel(section: Section) -> Flywheel:
    section.allow("delta", "material", "diameter")
    delta = section.quantity("delta", NUMBER)
    if delta <= 0:
        raise section.error("delta", "flywheel.delta_not_positive", value=delta)
    if not LEAST_DELTA <= delta < 1:
        raise section.error("delta", "flywheel.delta_range", value=delta, least=LEAST_DELTA)
    return Flywheel(
        delta,
        MATERIALS[section.choice("material", MATERIALS, "steel")],
        section.positive("diameter", LENGTH) if "diameter" in section else None,
    )
