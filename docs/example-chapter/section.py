"""The ``[belt]`` table of the file."""

from dataclasses import dataclass

from planbuilder.core.keys import Keys, Positive
from planbuilder.core.units import LENGTH


class BeltKeys(Keys):
    area = "belt"
    driving = Positive(LENGTH)
    driven = Positive(LENGTH)
    distance = Positive(LENGTH)


@dataclass(frozen=True)
class Belt:
    """The pulleys' diameters and the distance between their axes, in metres."""

    driving: float
    driven: float
    distance: float

    @property
    def ratio(self) -> float:
        return self.driven / self.driving


def read_belt(keys: BeltKeys) -> Belt:
    if 2 * keys.distance <= keys.driving + keys.driven:
        raise keys.error("distance", "belt.touching")
    return Belt(keys.driving, keys.driven, keys.distance)
