"""The given motion: drives and the cycle."""

from collections.abc import Mapping
from dataclasses import dataclass

from planbuilder import limits
from planbuilder.model.links import FRAME, Link
from planbuilder.model.names import latinised
from planbuilder.model.section import Section
from planbuilder.model.units import (
    ACCELERATION,
    ANGLE,
    EPSILON,
    LENGTH,
    OMEGA,
    REVOLUTIONS,
    RPM,
    VELOCITY,
)

_TURNING = ("angle", "omega", "rpm", "epsilon")
_SLIDING = ("travel", "velocity", "acceleration")


@dataclass(frozen=True)
class Drive:
    """`position` is an angle in degrees or a travel in metres; its rates are in SI."""

    link: str
    is_linear: bool
    position: float
    speed: float
    acceleration: float
    rpm: float | None = None
    actuator: str | None = None
    """The sliding link whose cylinder supplies the power, when it is not the drive itself."""

    @property
    def piston(self) -> str | None:
        """The sliding link that the power acts on, as a force; None where it is a moment."""
        return self.link if self.is_linear else self.actuator

    @property
    def sense(self) -> int:
        return -1 if self.speed < 0 else 1


@dataclass(frozen=True)
class Cycle:
    positions: int | None = None
    """None takes twelve for each turn."""
    turns: int | None = None
    """Of the drive. None runs the cycle until it closes."""
    start: float | None = None
    """None starts from the output link's extreme position."""
    end: float | None = None
    output: str | None = None
    working: int | None = None
    """The sign of the output link's motion in the working stroke, when the file gives it."""
    extremes: tuple[float, ...] = ()
    """Drive angles that choose among extreme positions which the output reaches twice."""
    accelerations: tuple[str, ...] | None = None
    """Numbers of the positions whose acceleration plans are drawn, or ("all",)."""
    bold: str | None = None


def read_drives(root: Section, links: Mapping[str, Link]) -> tuple[Drive, ...]:
    moving = [link_id for link_id in links if link_id != FRAME]
    drives: list[Drive] = []
    for section in root.sections("drive"):
        section.allow("link", *_TURNING, *_SLIDING, "actuator")
        link = links[section.reference("link", moving, "link")]
        is_linear = any(key in section for key in _SLIDING)
        if any((drive.link, drive.is_linear) == (link.id, is_linear) for drive in drives):
            raise section.error("link", "model.driven_twice", link=link.id)
        drives.append(_linear(section, link) if is_linear else _rotary(section, link, links))
    return tuple(drives)


def _linear(section: Section, link: Link) -> Drive:
    section.allow("link", *_SLIDING)
    if link.slides_on is None:
        raise section.error("link", "model.not_sliding", link=link.id)
    return Drive(
        link.id,
        True,
        section.quantity("travel", LENGTH),
        section.quantity("velocity", VELOCITY),
        section.quantity("acceleration", ACCELERATION, 0.0),
    )


def _rotary(section: Section, link: Link, links: Mapping[str, Link]) -> Drive:
    speed_key = section.exclusive("omega", "rpm")
    if speed_key is None:
        raise section.error("omega", "model.no_speed")
    rpm = section.quantity("rpm", REVOLUTIONS) if speed_key == "rpm" else None
    sliding = [other.id for other in links.values() if other.slides_on]
    return Drive(
        link.id,
        False,
        section.quantity("angle", ANGLE),
        section.quantity("omega", OMEGA) if rpm is None else rpm * RPM,
        section.quantity("epsilon", EPSILON, 0.0),
        rpm,
        section.reference("actuator", sliding, "link") if "actuator" in section else None,
    )


def read_position_numbers(section: Section, key: str) -> tuple[str, ...] | None:
    """Position numbers as the sheet prints them, such as ("0", "7′"), or ("all",)."""
    if key not in section:
        return None
    typed = section.items(key) if isinstance(section.raw(key), list) else [section.raw(key)]
    return tuple(latinised(section.as_name(key, n)).replace("'", "′").lower() for n in typed)


def read_cycle(section: Section, drive: Drive, links: Mapping[str, Link]) -> Cycle:
    section.allow(
        *("positions", "turns", "start", "end", "output", "working", "extremes"),
        *("accelerations", "bold"),
    )
    section.exclusive("end", "turns")
    if "turns" in section and drive.is_linear:
        raise section.error("turns", "model.turns_of_slider")
    extremes = section.items("extremes", 2) if "extremes" in section else []
    kind = LENGTH if drive.is_linear else ANGLE
    numeric_start = "start" in section and latinised(section.text("start")).lower() != "extreme"
    moving = [link_id for link_id in links if link_id != FRAME]
    working = section.choice("working", ("positive", "negative"), "")
    bold = read_position_numbers(section, "bold")
    return Cycle(
        positions=section.integer("positions", 2, limits.DRAWN_POSITIONS, 0) or None,
        turns=section.integer("turns", 1, limits.TURNS, 0) or None,
        extremes=tuple(section.convert("extremes", each, ANGLE) for each in extremes),
        start=section.quantity("start", kind) if numeric_start else None,
        end=section.quantity("end", kind) if "end" in section else None,
        output=section.reference("output", moving, "link") if "output" in section else None,
        working={"positive": 1, "negative": -1}.get(working),
        accelerations=read_position_numbers(section, "accelerations"),
        bold=bold[0] if bold else None,
    )
