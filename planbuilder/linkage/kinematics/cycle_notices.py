"""Notices of a cycle that is probably not the one meant, each with what to change."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from planbuilder.core import limits
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import MotionCycle
from planbuilder.linkage.kinematics.groups.general import IteratedGroup
from planbuilder.linkage.kinematics.mechanism import TURN, Mechanism
from planbuilder.linkage.kinematics.working_stroke import Decided
from planbuilder.linkage.model.linkage import Linkage

_QUICKER = 0.98
"""The time ratio below which the working stroke is plainly the quicker one."""
_FACTORS = (1.05, 1.1, 1.2, 1.35, 1.5, 2, 3, 5, 10, 20)
"""By which a link is tried longer and shorter, to let a crank that jams turn fully."""


def cycle_notices(cycle: MotionCycle) -> Iterator[Message]:
    mechanism = cycle.mechanism
    model, drive = mechanism.model, mechanism.model.drives[0]
    has_cycle = model.runs_in_cycles
    # A speed in rpm speaks of whole turns even where one position is asked for.
    is_meant_to_turn = (has_cycle or drive.rpm) and not drive.piston and cycle.settings.end is None
    if not is_meant_to_turn or mechanism.starts_singular:
        return
    if not mechanism.turns_fully:
        yield _jam(cycle)
    elif has_cycle:
        yield from _closing(mechanism)
        yield from _strokes(cycle)


def _jam(cycle: MotionCycle) -> Message:
    mechanism, track = cycle.mechanism, cycle.mechanism.track
    groups = [mechanism.structure.groups[index] for index in dict.fromkeys(track.stops.values())]
    links = [link for group in groups for link in mechanism.structure.real_links(group)]
    crank = mechanism.model.drives[0].link
    cures = [
        Message("kinematics.cure_length", link=link, length=f"{length:g}")
        for link in dict.fromkeys([*links, crank])
        if (length := _turning_length(mechanism, link))
    ]
    start, end = cycle.swing_range
    return Message(
        "kinematics.jams",
        link=crank,
        low=mechanism.show(track.low, wrap=False),
        high=mechanism.show(track.high, wrap=False),
        links=links,
        cure=Message("kinematics.cures", cures=cures) if cures else Message("kinematics.no_cure"),
        start=f"{start:g}",
        end=f"{end:g}",
    )


def _turning_length(mechanism: Mechanism, link: str) -> float | None:
    """A round length of `link`, near its own, with which the crank turns fully."""
    own = mechanism.model.links[link]
    is_slow = any(isinstance(solver, IteratedGroup) for solver in mechanism.solvers)
    if len(own.axis) < 2 or is_slow:
        return None
    for factor in (each**power for each in _FACTORS for power in (1, -1)):
        length = float(f"{abs(own.points[own.axis[1]]) * factor:.2g}")
        changed = replace(own, points={**own.points, own.axis[1]: complex(length)})
        links = MappingProxyType({**mechanism.model.links, link: changed})
        if _turns_freely(replace(mechanism.model, links=links)):
            return length
    return None


def _turns_freely(model: Linkage) -> bool:
    try:
        mechanism = Mechanism(model)
        return mechanism.turns_fully and not mechanism.track.has_change_points
    except InputError:
        return False


def _closing(mechanism: Mechanism) -> Iterator[Message]:
    period, turns = mechanism.track.period, round(mechanism.cycle_angle / TURN)
    if period is None:
        yield Message("kinematics.never_closes", most=limits.TURNS, turns=turns)
    elif mechanism.cycle_angle % period:
        yield Message("kinematics.closes_later", turns=turns, closing=round(period / TURN))
    elif period > TURN and not (mechanism.model.cycle and mechanism.model.cycle.turns):
        yield Message("kinematics.several_turns", angle=period)


def _strokes(cycle: MotionCycle) -> Iterator[Message]:
    stroke, mechanism, link = cycle.stroke, cycle.mechanism, cycle.output.link
    if stroke is None:
        return
    if stroke.rival and not cycle.settings.extremes:
        ends = [f"{round(each % TURN) % 360}" for each in stroke.rival]
        taken = {"begins": mechanism.show(stroke.begins), "ends": mechanism.show(stroke.ends)}
        yield Message("kinematics.extreme_twice", link=link, other=ends, **taken)
    ratio = stroke.working_angle / stroke.idle_angle
    is_loaded = stroke.decided is not Decided.AS_THE_SLOWER and not stroke.is_driven
    is_marked = any(load.driving for load in mechanism.model.loads)
    if is_loaded and not is_marked and not stroke.rival and ratio < _QUICKER:
        drive = mechanism.model.drives[0]
        speed = f"omega = {-drive.speed:.6g}" if drive.rpm is None else f"rpm = {-drive.rpm:.6g}"
        ratios = {"ratio": round(ratio, 3), "inverse": round(1 / ratio, 3)}
        yield Message("kinematics.quick_working_stroke", link=link, speed=speed, **ratios)
