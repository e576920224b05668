"""The ``[gears]`` section: a spur pair, a train of stages, or both. Lengths are in millimetres."""

from dataclasses import dataclass

from planbuilder.model.names import latinised
from planbuilder.model.section import Section
from planbuilder.model.units import ANGLE, MILLIMETRES, NUMBER, OMEGA, REVOLUTIONS, RPM, Kind

TEETH = (3, 1000)
MODULES = (0.01, 1000.0)
MOST_SHIFT = 20.0
MOST_STAGES = 6
MOST_WHEELS_IN_ROW = 6
MOST_PLANETS = 24
MEMBERS = ("first", "last", "carrier")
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
    input: str = "first"
    fixed: str = "last"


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


def read_gears(section: Section) -> Gears:
    rack = ("pressure_angle", "addendum", "clearance", "fillet")
    section.allow("module", "teeth", *_PAIR_KEYS, *rack, "train", "rpm", "omega")
    stages = section.sections("train")
    if len(stages) > MOST_STAGES:
        raise section.error("train", "model.too_many", limit=MOST_STAGES)
    has_pair = not stages or any(key in section for key in ("teeth", *_PAIR_KEYS))
    module = _module(section, section.raw("module")) if has_pair or "module" in section else None
    return Gears(
        pressure_angle=_within(section, "pressure_angle", ANGLE, 5, 45, 20),
        addendum=_within(section, "addendum", NUMBER, 0.1, 3, 1),
        clearance=_within(section, "clearance", NUMBER, 0, 1, 0.25),
        fillet=section.non_negative("fillet", NUMBER) if "fillet" in section else None,
        pair=_pair(section, module) if has_pair and module else None,
        train=tuple(_stage(stage, module) for stage in stages),
        omega=_speed(section, bool(stages)),
    )


def _bounded(section: Section, key: str, value: float, least: float, most: float) -> float:
    if not least <= value <= most:
        raise section.error(key, "gears.out_of_range", least=least, most=most, value=value)
    return value


def _within(
    section: Section, key: str, kind: Kind, least: float, most: float, default: float
) -> float:
    return _bounded(section, key, float(section.quantity(key, kind, default)), least, most)


def _module(section: Section, typed: object) -> float:
    module = section.convert("module", typed, MILLIMETRES)
    least, most = MODULES
    if not least <= module <= most:
        raise section.error("module", "gears.bad_module", value=module, least=least, most=most)
    return module


def _pair(section: Section, module: float) -> PairData:
    first, second = (section.whole("teeth", each, *TEETH) for each in section.items("teeth", 2))
    is_fitted = "center_distance" in section
    distance = section.positive("center_distance", MILLIMETRES) if is_fitted else None
    by_rule = "shifts" in section and isinstance(section.raw("shifts"), str)
    shifts: list[float] = []
    if by_rule:
        if latinised(section.text("shifts")).lower() not in ("auto", "авто"):
            raise section.error("shifts", "gears.bad_shifts")
    elif "shifts" in section:
        count = 1 if is_fitted and len(section.items("shifts")) == 1 else 2
        for typed in section.items("shifts", count):
            shift = section.convert("shifts", typed, NUMBER)
            shifts.append(_bounded(section, "shifts", shift, -MOST_SHIFT, MOST_SHIFT))
    return PairData(module, (first, second), tuple(shifts), by_rule, distance)


def _speed(section: Section, has_train: bool) -> float | None:
    key = section.exclusive("rpm", "omega")
    if key is None:
        return None
    if not has_train:
        raise section.error(key, "gears.speed_without_train")
    omega = (
        section.quantity(key, REVOLUTIONS) * RPM if key == "rpm" else section.quantity(key, OMEGA)
    )
    if not 1e-3 <= abs(omega) <= 1e6:
        raise section.error(key, "gears.bad_speed")
    return omega


def _stage(section: Section, module: float | None) -> StageData:
    section.allow("teeth", "module", "meshes", "planets", "input", "fixed")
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
    fixed = section.choice("fixed", MEMBERS, "")
    driving = section.choice("input", MEMBERS, "last" if fixed == "first" else "first")
    fixed = fixed or ("first" if driving == "last" else "last")
    if driving == fixed:
        raise section.error("fixed", "gears.fixed_input")
    return StageData(
        section.path,
        teeth,
        _modules(section, module, 2) if len(teeth) == 4 else _modules(section, module, 1) * 2,
        _internal(section, 2),
        section.integer("planets", 1, MOST_PLANETS),
        driving,
        fixed,
    )


def _sun_and_planet(section: Section, teeth: tuple[int, ...], module: float | None) -> StageData:
    """One central wheel, which is fixed. The last wheel is the planet itself."""
    driving = section.choice("input", MEMBERS, "carrier")
    if section.choice("fixed", MEMBERS, "first") != "first" or driving != "carrier":
        raise section.error("input" if driving != "carrier" else "fixed", "gears.one_central")
    planets = section.integer("planets", 1, MOST_PLANETS)
    modules, internal = _modules(section, module, 1), _internal(section, 1)
    return StageData(section.path, teeth, modules, internal, planets, driving, "first")


def _modules(section: Section, common: float | None, count: int) -> tuple[float, ...]:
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
