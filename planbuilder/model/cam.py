"""The ``[cam]`` section."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from planbuilder.model.section import Section
from planbuilder.model.units import ANGLE, LENGTH, NUMBER, REVOLUTIONS, Kind
from planbuilder.wording import Message

FORMULA_LAWS = ("constant-acceleration", "linear-acceleration", "harmonic", "cycloidal", "3-4-5")
LAWS = (*FORMULA_LAWS, "acceleration-table", "lift-table")
MOST_TABLE_ROWS = 721
_SENSES = {"counter-clockwise": 1, "clockwise": -1}
_COMMON_KEYS = (
    *("follower", "rotation", "closure", "stroke", "rise", "dwell", "fall", "pressure_angle"),
    *("rise_law", "rise_ratio", "rise_table", "fall_law", "fall_ratio", "fall_table"),
    *("base_radius", "cam_radius", "rpm", "divisions"),
)
_FOLLOWER_KEYS = {
    "roller": ("offset", "roller_radius"),
    "knife-edge": ("offset",),
    "flat": ("offset", "min_curvature_radius"),
    "rocker": ("arm", "swing", "center_distance", "roller_radius"),
}
_USUAL_MIN_CURVATURE = 0.01
_TYPED_TOLERANCE = 1e-3


@dataclass(frozen=True)
class LawChoice:
    """A law as it runs in a rise: a fall's table is stored back to front.

    `table` holds shares of the phase, with shares of the stroke or with accelerations.
    """

    name: str
    key: str
    ratio: float = 1.0
    table: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Cam:
    """Angles are in degrees. A size that is None is to be found."""

    follower: str
    sense: int
    closure: str | None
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


def read_cam(section: Section, language: str) -> Cam:
    follower = _follower(section)
    closure = section.choice("closure", ("force", "form")) if "closure" in section else None
    if closure == "form" and "roller_radius" not in _FOLLOWER_KEYS[follower]:
        raise section.error("closure", "cam.groove_needs_roller")
    arm = section.positive("arm", LENGTH) if follower == "rocker" else None
    stroke, typed_stroke = _stroke(section, arm)
    rise, fall = (_within(section, key, section.raw(key), 1, 359) for key in ("rise", "fall"))
    dwell = section.non_negative("dwell", ANGLE, 0.0)
    if rise + dwell + fall > 360 + 1e-9:
        raise section.error("fall", "cam.over_a_turn", total=rise + dwell + fall)
    rise_law = _law(section, "rise", rise, typed_stroke, None)

    def size(key: str) -> float | None:
        return section.positive(key, LENGTH) if key in section else None

    base_radius, roller_radius = size("base_radius"), size("roller_radius")
    has_roller = "roller_radius" in _FOLLOWER_KEYS[follower]
    if section.exclusive("base_radius", "cam_radius") == "cam_radius":
        if has_roller and roller_radius is None:
            raise section.error("roller_radius", "cam.radius_needs_roller")
    elif base_radius and has_roller and language == "en":
        # English books call the surface's least radius the base radius; Russian ones do not.
        section.context.notify(Message("cam.prime_circle", radius=1000 * base_radius))
    if cam_radius := size("cam_radius"):
        base_radius = cam_radius + (roller_radius or 0.0)
    sense = _SENSES[section.choice("rotation", _SENSES, "counter-clockwise")]
    rpm = section.quantity("rpm", REVOLUTIONS) if "rpm" in section else None
    if rpm is not None and rpm <= 0:
        raise section.error("rpm", "cam.rpm_is_a_size")
    return Cam(
        follower=follower,
        sense=sense,
        closure=closure,
        stroke=stroke,
        arm=arm,
        rise=rise,
        dwell=dwell,
        fall=fall,
        rise_law=rise_law,
        fall_law=_law(section, "fall", fall, typed_stroke, rise_law),
        pressure_angles=_pressure_angles(section, 45.0 if arm else 30.0, closure),
        offset=section.quantity("offset", LENGTH) if "offset" in section else None,
        center_distance=size("center_distance"),
        base_radius=base_radius,
        cam_radius=cam_radius,
        rpm=rpm,
        roller_radius=roller_radius,
        min_curvature_radius=size("min_curvature_radius") or _USUAL_MIN_CURVATURE,
        divisions=section.integer("divisions", 4, 36, 12),
    )


def _follower(section: Section) -> str:
    special = dict.fromkeys(key for keys in _FOLLOWER_KEYS.values() for key in keys)
    follower = section.allow(*_COMMON_KEYS, *special).choice("follower", _FOLLOWER_KEYS, "roller")
    for key in special:
        if key in section and key not in _FOLLOWER_KEYS[follower]:
            owners = [name for name, keys in _FOLLOWER_KEYS.items() if key in keys]
            raise section.error(key, "cam.foreign_key", follower=follower, owners=owners)
    return follower


def _within(section: Section, key: str, value: object, least: int, most: int) -> float:
    degrees = section.convert(key, value, ANGLE)
    if not least <= degrees <= most:
        message = "cam.bad_pressure_angle" if key == "pressure_angle" else "cam.bad_angle"
        raise section.error(key, message, least=least, most=most, value=degrees)
    return degrees


def _stroke(section: Section, arm: float | None) -> tuple[float, tuple[float, Kind]]:
    """The stroke in metres, and as it was typed, which is how a table gives lifts."""
    if arm and section.exclusive("swing", "stroke") != "stroke":
        swing = _within(section, "swing", section.raw("swing"), 1, 120)
        return arm * math.radians(swing), (swing, ANGLE)
    stroke = section.positive("stroke", LENGTH)
    if arm and not 1 <= (swing := math.degrees(stroke / arm)) <= 120:
        raise section.error("stroke", "cam.bad_arc", swing=round(swing, 1))
    return stroke, (stroke, LENGTH)


def _pressure_angles(
    section: Section, usual: float, closure: str | None
) -> tuple[float, float | None]:
    key = "pressure_angle"
    typed = section.raw(key) if key in section else usual
    if isinstance(typed, list):
        on_rise, on_fall = (_within(section, key, each, 1, 89) for each in section.items(key, 2))
        return on_rise, on_fall
    limit = _within(section, key, typed, 1, 89)
    # On the fall a spring drives the follower, so it cannot jam there.
    return limit, None if closure == "force" else limit


def _law(
    section: Section, phase: str, angle: float, stroke: tuple[float, Kind], rise: LawChoice | None
) -> LawChoice:
    """A fall without a law of its own mirrors the `rise`."""
    law_key, ratio_key, table_key = (f"{phase}_{each}" for each in ("law", "ratio", "table"))
    if rise and law_key not in section:
        law = rise
    else:
        law = LawChoice(section.choice(law_key, LAWS), section.where(table_key))
    has_formula = law.name in FORMULA_LAWS
    if (foreign := table_key if has_formula else ratio_key) in section:
        message = "cam.table_unused" if has_formula else "cam.ratio_unused"
        raise section.error(foreign, message, law=law.name, key=law_key)
    if has_formula:
        ratio = section.quantity(ratio_key, NUMBER, law.ratio)
        if not 0.05 <= ratio <= 20:
            raise section.error(ratio_key, "cam.bad_ratio", value=ratio)
        return replace(law, ratio=ratio)
    if law is rise and table_key not in section:
        return law
    is_lift = law.name == "lift-table"
    rows = _rows(section, table_key, angle, stroke[1] if is_lift else NUMBER, jumps=not is_lift)
    if rise:
        rows = [(1 - share, value) for share, value in reversed(rows)]
    if is_lift:
        rows = _lift_shares(section, table_key, rows, stroke[0])
    return LawChoice(law.name, section.where(table_key), table=tuple(rows))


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
