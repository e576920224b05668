"""Units in Russian and English, and the kinds of quantity that keys hold."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from planbuilder.model.names import skeleton

Dimension = tuple[float, float, float, float]
"""Powers of length, mass, time and angle."""

DEGREE = math.pi / 180
RPM = math.pi / 30


@dataclass(frozen=True)
class Kind:
    name: str
    dimension: Dimension
    unit: float = 1.0
    """The unit of a bare number, and of the value that is read, in SI with radians."""


NUMBER = Kind("number", (0, 0, 0, 0))
LENGTH = Kind("length", (1, 0, 0, 0))
MILLIMETRES = Kind("length", (1, 0, 0, 0), 1e-3)
ANGLE = Kind("angle", (0, 0, 0, 1), DEGREE)
MASS = Kind("mass", (0, 1, 0, 0))
INERTIA = Kind("inertia", (2, 1, 0, 0))
DENSITY = Kind("density", (-3, 1, 0, 0))
FORCE = Kind("force", (1, 1, -2, 0))
MOMENT = Kind("moment", (2, 1, -2, 0))
VELOCITY = Kind("velocity", (1, 0, -1, 0))
ACCELERATION = Kind("acceleration", (1, 0, -2, 0))
OMEGA = Kind("omega", (0, 0, -1, 0))
EPSILON = Kind("epsilon", (0, 0, -2, 0))
REVOLUTIONS = Kind("rpm", (0, 0, -1, 1), RPM)

_LENGTHS = {"m м": 1.0, "dm дм": 0.1, "cm см": 0.01, "mm мм": 1e-3}
_MASSES = {"kg кг": 1.0, "g г": 1e-3, "t т": 1e3}
_FORCES = {"N Н": 1.0, "kN кН": 1e3, "MN МН": 1e6, "kgf кгс": 9.80665}
_ANGLES = {"° º deg degree degrees град гр": DEGREE, "rad рад": 1.0}
_SECOND = "s с sec сек"


def _spelling(text: str) -> str:
    """One spelling for m/s², m/s^2 and m/s2, and for N·m, N*m and N m."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("μ", "u")
    return skeleton(re.sub(r"[\s*·⋅×^.]", "", text))


@cache
def _units() -> dict[str, tuple[float, Dimension]]:
    table: dict[str, tuple[float, Dimension]] = {}

    def add(dimension: Dimension, form: str, *parts: dict[str, float], power: int = 1) -> None:
        first, second = (*parts, {"-": 1.0})[:2]
        for names, size in first.items():
            for other_names, other_size in second.items():
                for a in names.split():
                    for b in other_names.split():
                        table[_spelling(form.format(a, b))] = (size * other_size**power, dimension)

    second = {_SECOND: 1.0}
    add(LENGTH.dimension, "{}", _LENGTHS)
    add(MASS.dimension, "{}", _MASSES)
    add(FORCE.dimension, "{}", _FORCES)
    add(ANGLE.dimension, "{}", _ANGLES)
    add(NUMBER.dimension, "{}", {"%": 0.01})
    add((0, 0, 1, 0), "{}", second)
    add(MOMENT.dimension, "{}{}", _FORCES, _LENGTHS)
    add(MOMENT.dimension, "{}", {"J Дж": 1.0, "kJ кДж": 1e3})
    add(INERTIA.dimension, "{}{}2", _MASSES, _LENGTHS, power=2)
    add((-1, 1, 0, 0), "{}/{}", _MASSES, _LENGTHS, power=-1)
    add(DENSITY.dimension, "{}/{}3", _MASSES, _LENGTHS, power=-3)
    add((2, 0, 0, 0), "{1}2", second, _LENGTHS, power=2)
    add((-1, 1, -2, 0), "{}", {"Pa Па": 1.0, "kPa кПа": 1e3, "MPa МПа": 1e6, "bar бар": 1e5})
    add((-1, 1, -2, 0), "{}/{}2", _FORCES, _LENGTHS, power=-2)
    add(VELOCITY.dimension, "{}/{}", _LENGTHS, {"min мин": 60.0}, power=-1)
    add(REVOLUTIONS.dimension, "{}", {"rpm rev/min 1/min min-1 об/мин 1/мин мин-1": RPM})
    add(REVOLUTIONS.dimension, "{}/{}", {"rev об": 2 * math.pi}, second)
    for order, per in ((1, "/{1}"), (1, "{1}-1"), (2, "/{1}2"), (2, "{1}-2")):
        add((1, 0, -order, 0), "{0}" + per, _LENGTHS, second)
        add((0, 0, -order, 1), "{0}" + per, _ANGLES, second)
        add((0, 0, -order, 0), ("1" if per[0] == "/" else "") + per, second, second)
    return table


@cache
def _units_in_any_case() -> dict[str, tuple[float, Dimension]]:
    # mN is not MN: a prefix whose case matters is never guessed.
    capitals = {
        skeleton(name.translate(str.maketrans("aeopcyx", "аеорсух")).upper()): unit
        for name, unit in _units().items()
    }
    capitals |= {name.upper(): unit for name, unit in _units().items()}
    return {name: unit for name, unit in capitals.items() if name[:2] not in ("MN", "MH", "MP")}


def find_unit(text: str) -> tuple[float, Dimension] | None:
    """The size in SI and the dimension of a unit, however it is spelled."""
    name = _spelling(text)
    return _units().get(name) or _units_in_any_case().get(skeleton(name.upper()))
