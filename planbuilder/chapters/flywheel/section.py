"""The ``[flywheel]`` section."""

from dataclasses import dataclass

from planbuilder.core.keys import Choice, Keys, Number, Positive, optional
from planbuilder.core.units import LENGTH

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


class FlywheelKeys(Keys):
    area = "flywheel"
    delta = Number()
    material = Choice(MATERIALS, "steel", offered=True)
    diameter = optional(Positive(LENGTH, offered=True))


def read_flywheel(keys: FlywheelKeys) -> Flywheel:
    if keys.delta <= 0:
        raise keys.error("delta", "flywheel.delta_not_positive", value=keys.delta)
    if not LEAST_DELTA <= keys.delta < 1:
        raise keys.error("delta", "flywheel.delta_range", value=keys.delta, least=LEAST_DELTA)
    return Flywheel(keys.delta, MATERIALS[keys.material], keys.diameter)
