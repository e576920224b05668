"""The ``[balancing]`` section: counterweights."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from planbuilder.model.links import FRAME, Link
from planbuilder.model.section import Section
from planbuilder.model.units import LENGTH, MASS, NUMBER


@dataclass(frozen=True)
class Choice:
    """What the user fixes of a counterweight: its distance from the pivot, or its mass."""

    radius: float | None = None
    mass: float | None = None


@dataclass(frozen=True)
class Balancing:
    counterweights: Mapping[str, Choice]
    share: float | None
    """The share of the reciprocating mass in partial balancing. None balances fully."""


def read_balancing(section: Section, links: Mapping[str, Link]) -> Balancing:
    table = section.allow("counterweights", "share").section("counterweights")
    moving = [link for link in links if link != FRAME]
    choices = {
        table.among(key, key, moving, "link"): _read_choice(table.section(key)) for key in table
    }
    share = section.quantity("share", NUMBER) if "share" in section else None
    if share is not None and not 0 <= share <= 1:
        raise section.error("share", "balancing.bad_share", value=share)
    return Balancing(MappingProxyType(choices), share)


def _read_choice(section: Section) -> Choice:
    match section.allow("radius", "mass").exclusive("radius", "mass"):
        case "radius":
            return Choice(radius=section.positive("radius", LENGTH))
        case "mass":
            return Choice(mass=section.positive("mass", MASS))
    return Choice()
