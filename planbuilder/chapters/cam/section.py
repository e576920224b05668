"""The ``[cam]`` section."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, get_args

from planbuilder.core.keys import (
    Choice,
    Keys,
    NonNegative,
    Number,
    Positive,
    Typed,
    Whole,
    optional,
)
from planbuilder.core.section import Section
from planbuilder.core.units import ANGLE, LENGTH, NUMBER, REVOLUTIONS, Kind
from planbuilder.core.wording import Message

FollowerKind = Literal["roller", "knife-edge", "flat", "rocker"]
Closure = Literal["force", "form"]
FormulaLaw = Literal[
    "constant-acceleration", "linear-acceleration", "harmonic", "cycloidal", "3-4-5"
]
LawName = Literal[FormulaLaw, "acceleration-table", "lift-table"]
FORMULA_LAWS: tuple[FormulaLaw, ...] = get_args(FormulaLaw)
MOST_TABLE_ROWS = 721
_FOLLOWER_KEYS: dict[FollowerKind, tuple[str, ...]] = {
    "roller": ("offset", "roller_radius"),
    "knife-edge": ("offset",),
    "flat": ("offset", "min_curvature_radius"),
    "rocker": ("arm", "swing", "center_distance", "roller_radius"),
}
_TYPED_TOLERANCE = 1e-3


@dataclass(frozen=True)
class LawChoice:
    """A law as it runs in a rise: a fall's table is stored back to front.

    `table` holds shares of the phase, with shares of the stroke or with accelerations.
    """

    name: LawName
    key: str
    ratio: float = 1.0
    table: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Cam:
    """Angles are in degrees. A size that is None is to be found."""

    follower: FollowerKind
    sense: int
    closure: Closure | None
    stroke: float
    """For a rocker, the arc that the roller's centre travels."""
    arm: float | None
    rise: float
    dwell: float
    fall: float
    rise_law: LawChoice
    fall_law: LawChoice
    pressure_angles: tuple[float, float | None]
    """The limits on the rise and on the fall."""
    offset: float | None
    center_distance: float | None
    base_radius: float | None
    """Of the pitch curve: the prime circle of English books."""
    cam_radius: float | None
    """Of the cam's own surface, where the file gives that in place of `base_radius`."""
    rpm: float | None
    roller_radius: float | None
    min_curvature_radius: float
    divisions: int

    @property
    def near_dwell(self) -> float:
        return max(round(360 - self.rise - self.dwell - self.fall, 9), 0.0)

    @property
    def has_roller(self) -> bool:
        return "roller_radius" in _FOLLOWER_KEYS[self.follower]

    @property
    def is_flat(self) -> bool:
        return self.follower == "flat"

    @property
    def has_groove(self) -> bool:
        return self.closure == "form"


class CamKeys(Keys):
    area = "cam"
    follower = Choice[FollowerKind](get_args(FollowerKind), "roller")
    stroke = Positive(LENGTH)
    arm = Positive(LENGTH)
    swing = Typed(ANGLE)
    rise = Typed(ANGLE)
    dwell = NonNegative(ANGLE, 0.0)
    fall = Typed(ANGLE)
    rise_law = Choice[LawName](get_args(LawName))
    fall_law = optional(Choice[LawName](get_args(LawName)))
    rise_ratio = optional(Number())
    fall_ratio = optional(Number())
    rise_table = Typed(typed_as="rows")
    fall_table = Typed(typed_as="rows")
    pressure_angle = optional(Typed(ANGLE))
    offset = optional(Number(LENGTH, offered=True))
    center_distance = optional(Positive(LENGTH))
    roller_radius = optional(Positive(LENGTH, offered=True))
    base_radius = optional(Positive(LENGTH, offered=True))
    cam_radius = optional(Positive(LENGTH, offered=True))
    min_curvature_radius = Positive(LENGTH, 0.01)
    rotation = Choice(("counter-clockwise", "clockwise"), "counter-clockwise", offered=True)
    closure = optional(Choice[Closure](get_args(Closure), offered=True))
    rpm = optional(Number(REVOLUTIONS, offered=True))
    divisions = Whole(4, 36, 12)


def read_cam(keys: CamKeys, language: str) -> Cam:
    _refuse_keys_of_other_followers(keys)
    has_roller = "roller_radius" in _FOLLOWER_KEYS[keys.follower]
    if keys.closure == "form" and not has_roller:
        raise keys.error("closure", "cam.groove_needs_roller")
    arm = keys.arm if keys.follower == "rocker" else None
    stroke, typed_stroke = _stroke(keys, arm)
    rise, fall = (_within(keys, key, keys.raw(key), 1, 359) for key in ("rise", "fall"))
    if rise + keys.dwell + fall > 360 + 1e-9:
        raise keys.error("fall", "cam.over_a_turn", total=rise + keys.dwell + fall)
    rise_law = _law(keys, "rise", rise, typed_stroke, None)
    base_radius, roller_radius = keys.base_radius, keys.roller_radius
    keys.exclusive("base_radius", "cam_radius")
    if keys.cam_radius:
        if has_roller and roller_radius is None:
            raise keys.error("roller_radius", "cam.radius_needs_roller")
        base_radius = keys.cam_radius + (roller_radius or 0.0)
    elif base_radius and has_roller and language == "en":
        # English books call the surface's least radius the base radius; Russian ones do not.
        keys.context.notify(Message("cam.prime_circle", radius=1000 * base_radius))
    if keys.rpm is not None and keys.rpm <= 0:
        raise keys.error("rpm", "cam.rpm_is_a_size")
    return Cam(
        follower=keys.follower,
        sense=-1 if keys.rotation == "clockwise" else 1,
        closure=keys.closure,
        stroke=stroke,
        arm=arm,
        rise=rise,
        dwell=keys.dwell,
        fall=fall,
        rise_law=rise_law,
        fall_law=_law(keys, "fall", fall, typed_stroke, rise_law),
        pressure_angles=_pressure_angles(keys, 45.0 if arm else 30.0),
        offset=keys.offset,
        center_distance=keys.center_distance,
        base_radius=base_radius,
        cam_radius=keys.cam_radius,
        rpm=keys.rpm,
        roller_radius=roller_radius,
        min_curvature_radius=keys.min_curvature_radius,
        divisions=keys.divisions,
    )


def _refuse_keys_of_other_followers(keys: CamKeys) -> None:
    for key in keys:
        owners = [name for name, own in _FOLLOWER_KEYS.items() if key in own]
        if owners and keys.follower not in owners:
            raise keys.error(key, "cam.foreign_key", follower=keys.follower, owners=owners)


def _within(keys: CamKeys, key: str, value: object, least: int, most: int) -> float:
    degrees = keys.number(key, value)
    if not least <= degrees <= most:
        message = "cam.bad_pressure_angle" if key == "pressure_angle" else "cam.bad_angle"
        raise keys.error(key, message, least=least, most=most, value=degrees)
    return degrees


def _stroke(keys: CamKeys, arm: float | None) -> tuple[float, tuple[float, Kind]]:
    """The stroke in metres, and as it was typed, which is how a table gives lifts."""
    if arm and keys.exclusive("swing", "stroke") != "stroke":
        swing = _within(keys, "swing", keys.swing, 1, 120)
        return arm * math.radians(swing), (swing, ANGLE)
    if arm and not 1 <= (swing := math.degrees(keys.stroke / arm)) <= 120:
        raise keys.error("stroke", "cam.bad_arc", swing=round(swing, 1))
    return keys.stroke, (keys.stroke, LENGTH)


def _pressure_angles(keys: CamKeys, usual: float) -> tuple[float, float | None]:
    key = "pressure_angle"
    if isinstance(keys.pressure_angle, list):
        on_rise, on_fall = (_within(keys, key, each, 1, 89) for each in keys.items(key, 2))
        return on_rise, on_fall
    limit = _within(keys, key, keys.pressure_angle if key in keys else usual, 1, 89)
    # On the fall a spring drives the follower, so it cannot jam there.
    return limit, None if keys.closure == "force" else limit


def _law(
    keys: CamKeys, phase: str, angle: float, stroke: tuple[float, Kind], rise: LawChoice | None
) -> LawChoice:
    """A fall without a law of its own mirrors the `rise`."""
    law_key, ratio_key, table_key = (f"{phase}_{each}" for each in ("law", "ratio", "table"))
    if rise and not keys.fall_law:
        law = rise
    else:
        law = LawChoice((rise and keys.fall_law) or keys.rise_law, keys.where(table_key))
    has_formula = law.name in FORMULA_LAWS
    if (foreign := table_key if has_formula else ratio_key) in keys:
        message = "cam.table_unused" if has_formula else "cam.ratio_unused"
        raise keys.error(foreign, message, law=law.name, key=law_key)
    if has_formula:
        ratio = keys.fall_ratio if rise else keys.rise_ratio
        if ratio is not None and not 0.05 <= ratio <= 20:
            raise keys.error(ratio_key, "cam.bad_ratio", value=ratio)
        return replace(law, ratio=ratio or law.ratio)
    if law is rise and table_key not in keys:
        return law
    is_lift = law.name == "lift-table"
    rows = _rows(keys, table_key, angle, stroke[1] if is_lift else NUMBER, jumps=not is_lift)
    if rise:
        rows = [(1 - share, value) for share, value in reversed(rows)]
    if is_lift:
        rows = _lift_shares(keys, table_key, rows, stroke[0])
    return LawChoice(law.name, keys.where(table_key), table=tuple(rows))


def _rows(
    section: Section, key: str, angle: float, kind: Kind, jumps: bool
) -> list[tuple[float, float]]:
    """The rows, with their first column as shares of the phase."""
    typed = section.items(key)
    if len(typed) > MOST_TABLE_ROWS:
        raise section.error(key, "model.too_many", limit=MOST_TABLE_ROWS)
    if len(typed) < 2 or any(not isinstance(row, list) or len(row) != 2 for row in typed):
        raise section.error(key, "cam.bad_rows")
    rows = [
        (section.convert(key, x, ANGLE, row), section.convert(key, y, kind, row))
        for row, (x, y) in enumerate(typed, 1)
    ]
    first, last = rows[0][0], rows[-1][0]
    if first != 0 or not _ends_at(last, angle):
        raise section.error(key, "cam.table_range", first=first, last=last, angle=angle)
    for (before, _), (after, _) in pairwise(rows):
        if after - before < 1e-6 * last and not (jumps and after == before):
            raise section.error(key, "cam.table_order", before=before, after=after)
    return [(x / last, y) for x, y in rows]


def _ends_at(last: float, whole: float) -> bool:
    """A column runs to the whole phase or stroke, or to 1 where it holds shares."""
    return any(math.isclose(last, end, rel_tol=_TYPED_TOLERANCE) for end in (whole, 1))


def _lift_shares(
    section: Section, key: str, rows: list[tuple[float, float]], stroke: float
) -> list[tuple[float, float]]:
    lifts = [lift for _, lift in rows]
    if lifts[0] != 0 or not _ends_at(lifts[-1], stroke) or lifts != sorted(lifts):
        raise section.error(key, "cam.table_lifts", stroke=stroke)
    return [(share, lift / lifts[-1]) for share, lift in rows]
