"""The file's external loads, as values over the positions of a motion."""

import math
from dataclasses import dataclass

import numpy as np

from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import MotionCycle
from planbuilder.linkage.kinematics.load_tables import interpolated
from planbuilder.linkage.kinematics.mechanism import TURN
from planbuilder.linkage.kinematics.motion import Motion
from planbuilder.linkage.kinematics.travel import Travel
from planbuilder.linkage.model.loads import Load, swings

_ROUNDED_STROKE = 0.01
"""A table that ends within this share of the stroke's end is taken to reach it."""


@dataclass(frozen=True, eq=False)
class ExternalLoad:
    """A force at `point`, or a moment when `point` is None. The other of the two is zeros."""

    link: str
    point: str | None
    force: np.ndarray
    moment: np.ndarray


def external_loads(cycle: MotionCycle, motion: Motion) -> list[ExternalLoad]:
    """One entry for each of ``[[loads]]``, in the file's order."""
    found = []
    for number, load in enumerate(cycle.mechanism.model.loads, 1):
        size = _size(cycle, motion, load, f"loads[{number}]")
        moment = 0.0 if load.point else 1.0 if load.table else load.moment
        found.append(ExternalLoad(load.link, load.point, load.force * size, moment * size))
    return found


def _size(cycle: MotionCycle, motion: Motion, load: Load, key: str) -> np.ndarray:
    """The table's value, or 1 for a constant load; 0 where the load does not act."""
    size = np.ones(motion.drive.shape)
    if load.over == "turn":
        size = interpolated(_turn_table(cycle, load, key), _turned(cycle, motion.drive))
    elif load.over == "stroke":
        travel = cycle.travel_of(load.link)
        size = interpolated(_stroke_table(cycle, travel, load, key), travel.displacement(motion))
    if load.working_only or load.idle_only:
        own = cycle.travel_of(load.link)
        # A crank has no stroke of its own.
        travel = own if own.stroke else cycle.travel
        size = size * (travel.is_working(motion.drive) == load.working_only)
    return size


def _turn_table(cycle: MotionCycle, load: Load, key: str) -> np.ndarray:
    if not cycle.mechanism.is_rotary:
        raise InputError(Message("forces.no_turn"), f"{key}.over")
    whole, last = max(cycle.length, TURN), load.table[-1][0]
    if last > whole + 1e-9:
        message = Message("forces.past_the_turn", whole=whole, turns=math.ceil(last / TURN))
        raise InputError(message, f"{key}.table")
    return np.array(load.table)


def _turned(cycle: MotionCycle, values: np.ndarray) -> np.ndarray:
    """Degrees turned. The end of the cycle is not its start, so a table keeps its last value."""
    is_end = cycle.is_turn & (np.abs(values - cycle.span[1]) < 1e-9)
    return np.where(is_end, cycle.length, cycle.turned(values))


def along_stroke(travel: Travel, value: float) -> Message:
    unit = "metres" if travel.output.slides else "degrees"
    return Message(f"kinematics.{unit}", value=round(value, 4))


def _stroke_table(cycle: MotionCycle, travel: Travel, load: Load, key: str) -> np.ndarray:
    links, length = cycle.mechanism.model.links, travel.length
    is_typed_as_angle = swings(links[load.link], links)
    if length < 1e-9 or (cycle.is_turn and travel.stroke is None):
        raise InputError(Message("forces.no_stroke", link=travel.output.link), f"{key}.over")
    if not load.in_shares and is_typed_as_angle == travel.output.slides:
        raise InputError(Message("forces.stroke_is_angle", link=travel.output.link), f"{key}.table")
    table = np.array(load.table) * (length if load.in_shares else 1, 1)
    first, last = table[[0, -1], 0] / length
    if first >= 1 or last <= 0 or last - first > 20:
        shown = along_stroke(travel, length)
        raise InputError(Message("forces.off_the_stroke", stroke=shown), f"{key}.table")
    before = [(-length, table[0, 1])] if 0 <= first < _ROUNDED_STROKE else []
    after = [(2 * length, table[-1, 1])] if 0 <= 1 - last + 1e-9 < _ROUNDED_STROKE else []
    return np.array([*before, *table, *after])
