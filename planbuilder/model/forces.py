"""The ``[forces]`` and ``[friction]`` sections: options of the force analysis."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from planbuilder.model.drives import read_position_numbers
from planbuilder.model.links import FRAME, Link
from planbuilder.model.section import Section
from planbuilder.model.units import ANGLE, LENGTH, NUMBER

_LEAST_BALANCING_ANGLE = 5.0
_LARGEST_COEFFICIENT = 2.0


@dataclass(frozen=True)
class Friction:
    pins: float
    slides: float
    """With `pins`, the coefficients of friction."""
    radii: Mapping[str, float]
    block_length: float | None


@dataclass(frozen=True)
class ForceOptions:
    positions: tuple[str, ...] | None = None
    balancing_point: str | None = None
    balancing_angle: float = 90.0
    """Degrees from the line pivot → point to the balancing force."""
    hodograph: tuple[str, str] | None = None
    """The link on which the chosen reaction acts, and the link that it comes from."""
    follows_flywheel: bool = False
    friction: Friction | None = None


def read_force_options(root: Section, links: Mapping[str, Link]) -> ForceOptions:
    section = root.section("forces")
    section.allow("positions", "balancing_point", "balancing_angle", "hodograph", "motion")
    for key in ("positions", "hodograph"):
        if key in section and "cycle" not in root:
            raise section.error(key, "forces.needs_cycle")
    follows_flywheel = section.choice("motion", ("drive", "flywheel"), "drive") == "flywheel"
    if follows_flywheel and "flywheel" not in root:
        raise section.error("motion", "forces.needs_flywheel")
    hodograph = None
    if "hodograph" in section:
        on, source = (
            section.among("hodograph", each, links, "link")
            for each in section.items("hodograph", 2)
        )
        hodograph = (on, source)
    return ForceOptions(
        read_position_numbers(section, "positions") or None,
        *_read_balancing_force(section, links),
        hodograph,
        follows_flywheel,
        _read_friction(root.section("friction"), links) if "friction" in root else None,
    )


def _read_balancing_force(section: Section, links: Mapping[str, Link]) -> tuple[str | None, float]:
    angle = section.quantity("balancing_angle", ANGLE, 90.0)
    if min(angle % 180, -angle % 180) < _LEAST_BALANCING_ANGLE:
        raise section.error("balancing_angle", "forces.no_arm", least=_LEAST_BALANCING_ANGLE)
    if "balancing_point" not in section and "balancing_angle" not in section:
        return None, angle
    points = dict.fromkeys(n for link in links.values() if link.id != FRAME for n in link.points)
    return section.reference("balancing_point", points, "point"), angle


def _read_friction(section: Section, links: Mapping[str, Link]) -> Friction:
    section.allow("pins", "slides", "radius", "radii", "block_length")
    pins, slides = (section.non_negative(key, NUMBER, 0.0) for key in ("pins", "slides"))
    if "pins" not in section and "slides" not in section:
        raise section.error("pins", "forces.no_coefficient")
    for key, value in (("pins", pins), ("slides", slides)):
        if value > _LARGEST_COEFFICIENT:
            raise section.error(key, "forces.large_coefficient", most=_LARGEST_COEFFICIENT)
    owners = Counter(name for link in links.values() for name in link.points)
    joints = [name for name, count in owners.items() if count > 1]
    table, common = section.section("radii"), section.positive("radius", LENGTH, 0.0)
    own = {table.among(key, key, joints, "point"): table.positive(key, LENGTH) for key in table}
    radii = {name: own.get(name, common) for name in joints}
    if pins and (missing := [name for name in joints if not radii[name]]):
        raise section.error("radius", "forces.no_radius", joints=missing)
    reach = max(abs(place) for link in links.values() for place in link.points.values())
    for name, radius in radii.items():
        # Millimetres typed without their unit would pass for metres.
        if 0 < reach < radius:
            key = f"radii.{name}" if name in own else "radius"
            raise section.error(key, "forces.large_radius", value=radius)
    length = section.positive("block_length", LENGTH, 0.0)
    return Friction(pins, slides, MappingProxyType(radii), length or None)
