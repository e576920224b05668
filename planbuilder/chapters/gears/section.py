"""The ``[gears]`` section: a spur pair, a train of stages, or both. Lengths are in millimetres."""

from dataclasses import dataclass
from typing import Literal, get_args

from planbuilder.core.keys import (
    Bounded,
    Choice,
    Keys,
    NonNegative,
    Number,
    Positive,
    Tables,
    Typed,
    Whole,
    optional,
)
from planbuilder.core.names import latinised
from planbuilder.core.section import Section
from planbuilder.core.units import ANGLE, MILLIMETRES, NUMBER, OMEGA, REVOLUTIONS, RPM

TEETH = (3, 1000)
MODULES = (0.01, 1000.0)
MOST_SHIFT = 20.0
MOST_STAGES = 6
MOST_WHEELS_IN_ROW = 6
MOST_PLANETS = 24
MemberName = Literal["first", "last", "carrier"]
_PAIR_KEYS = ("shifts", "center_distance")


@dataclass(frozen=True)
class PairData:
    module: float
    teeth: tuple[int, int]
    shifts: tuple[float, ...]
    """Both, the first alone, or none."""
    by_rule: bool
    center_distance: float | None


@dataclass(frozen=True)
class StageData:
    """Wheels on fixed axes in a row or, with `planets`, a planetary stage."""

    key: str
    """Where the file describes it."""
    teeth: tuple[int, ...]
    modules: tuple[float, ...]
    """One for each mesh; none where the file asks for speeds alone."""
    internal: tuple[bool, ...] | None
    """One for each mesh; None where the file leaves it to the numbers of teeth."""
    planets: int = 0
    input: MemberName = "first"
    fixed: MemberName = "last"


@dataclass(frozen=True)
class Gears:
    pressure_angle: float
    addendum: float
    clearance: float
    fillet: float | None
    pair: PairData | None
    train: tuple[StageData, ...]
    omega: float | None
    """Of the train's input, in rad/s."""


class StageKeys(Keys):
    area = "gears"
    teeth = Typed()
    planets = Whole(1, MOST_PLANETS)
    module = optional(Typed(MILLIMETRES))
    meshes = optional(Typed())
    input = optional(Choice[MemberName](get_args(MemberName)))
    fixed = optional(Choice[MemberName](get_args(MemberName)))


class GearKeys(Keys):
    area = "gears"
    module = Typed(MILLIMETRES)
    teeth = Typed()
    shifts = optional(Typed(typed_as="list"))
    center_distance = optional(Positive(MILLIMETRES))
    pressure_angle = Bounded(ANGLE, 5, 45, 20.0)
    addendum = Bounded(NUMBER, 0.1, 3, 1.0)
    clearance = Bounded(NUMBER, 0, 1, 0.25)
    fillet = optional(NonNegative())
    train = Tables(StageKeys)
    rpm = Number(REVOLUTIONS)
    omega = Number(OMEGA)


def read_gears(keys: GearKeys) -> Gears:
    if len(keys.train) > MOST_STAGES:
        raise keys.error("train", "model.too_many", limit=MOST_STAGES)
    has_pair = not keys.train or any(key in keys for key in ("teeth", *_PAIR_KEYS))
    module = _module(keys, keys.module) if has_pair or "module" in keys else None
    return Gears(
        pressure_angle=keys.pressure_angle,
        addendum=keys.addendum,
        clearance=keys.clearance,
        fillet=keys.fillet,
        pair=_pair(keys, module) if has_pair and module else None,
        train=tuple(_stage(stage, module) for stage in keys.train),
        omega=_speed(keys),
    )


def _module(section: Keys, typed: object) -> float:
    module = section.number("module", typed)
    least, most = MODULES
    if not least <= module <= most:
        raise section.error("module", "gears.bad_module", value=module, least=least, most=most)
    return module


def _pair(section: GearKeys, module: float) -> PairData:
    first, second = (section.whole("teeth", each, *TEETH) for each in section.items("teeth", 2))
    distance, by_rule = section.center_distance, isinstance(section.shifts, str)
    shifts: list[float] = []
    if by_rule:
        if latinised(section.text("shifts")).lower() not in ("auto", "авто"):
            raise section.error("shifts", "gears.bad_shifts")
    elif "shifts" in section:
        count = 1 if distance and len(section.items("shifts")) == 1 else 2
        for typed in section.items("shifts", count):
            shift = section.number("shifts", typed)
            shifts.append(section.within("shifts", shift, -MOST_SHIFT, MOST_SHIFT))
    return PairData(module, (first, second), tuple(shifts), by_rule, distance)


def _speed(section: GearKeys) -> float | None:
    key = section.exclusive("rpm", "omega")
    if key is None:
        return None
    if not section.train:
        raise section.error(key, "gears.speed_without_train")
    omega = section.rpm * RPM if key == "rpm" else section.omega
    if not 1e-3 <= abs(omega) <= 1e6:
        raise section.error(key, "gears.bad_speed")
    return omega


def _stage(section: StageKeys, module: float | None) -> StageData:
    teeth = tuple(section.whole("teeth", each, *TEETH) for each in section.items("teeth"))
    if "planets" not in section:
        for key in ("input", "fixed"):
            if key in section:
                raise section.error(key, "gears.needs_planets")
        if not 2 <= len(teeth) <= MOST_WHEELS_IN_ROW:
            raise section.error("teeth", "gears.row_wheels", most=MOST_WHEELS_IN_ROW)
        meshes = len(teeth) - 1
        modules = _modules(section, module, 1) * meshes
        return StageData(section.path, teeth, modules, _internal(section, meshes))
    if len(teeth) == 2:
        return _sun_and_planet(section, teeth, module)
    if len(teeth) not in (3, 4):
        raise section.error("teeth", "gears.planetary_wheels")
    driving = section.input or ("last" if section.fixed == "first" else "first")
    fixed = section.fixed or ("first" if driving == "last" else "last")
    if driving == fixed:
        raise section.error("fixed", "gears.fixed_input")
    return StageData(
        section.path,
        teeth,
        _modules(section, module, 2) if len(teeth) == 4 else _modules(section, module, 1) * 2,
        _internal(section, 2),
        section.planets,
        driving,
        fixed,
    )


def _sun_and_planet(section: StageKeys, teeth: tuple[int, ...], module: float | None) -> StageData:
    """One central wheel, which is fixed. The last wheel is the planet itself."""
    driving = section.input or "carrier"
    if section.fixed not in (None, "first") or driving != "carrier":
        raise section.error("input" if driving != "carrier" else "fixed", "gears.one_central")
    planets, modules, internal = (
        section.planets,
        _modules(section, module, 1),
        _internal(section, 1),
    )
    return StageData(section.path, teeth, modules, internal, planets, driving, "first")


def _modules(section: StageKeys, common: float | None, count: int) -> tuple[float, ...]:
    if "module" not in section:
        return (common,) * count if common else ()
    if count > 1 and isinstance(section.raw("module"), list):
        return tuple(_module(section, each) for each in section.items("module", count))
    return (_module(section, section.raw("module")),) * count


def _internal(section: Section, count: int) -> tuple[bool, ...] | None:
    if "meshes" not in section:
        return None
    typed = section.items("meshes")
    if len(typed) != count:
        raise section.error("meshes", "gears.mesh_count", need=count, given=len(typed))
    each_alone = (Section({"meshes": each}, section.path, section.context) for each in typed)
    return tuple(
        each.choice("meshes", ("external", "internal")) == "internal" for each in each_alone
    )
