"""The force analysis as a project asks for it: at given positions, and over the whole cycle."""

from dataclasses import dataclass

import numpy as np

from planbuilder.construction.geometry import Values
from planbuilder.construction.symbols import Symbol
from planbuilder.errors import InputError
from planbuilder.forces.analysis import Forces, analyse_forces
from planbuilder.forces.friction import Losses
from planbuilder.forces.joints import Reaction
from planbuilder.kinematics.motion import Motion
from planbuilder.model.project import Model
from planbuilder.results.study import Study
from planbuilder.wording import Message

_STEPS = 720
_BESIDE_A_JUMP = 1e-5
_NO_NET_WORK = 1e-3


def is_loaded(model: Model) -> bool:
    masses = any(link.mass or link.inertia for link in model.links.values())
    return bool(model.drives) and (masses or bool(model.loads))


def forces_of(study: Study, motion: Motion) -> Forces:
    """At the positions of `motion`, with the drive's own speed or with the flywheel's law."""
    if not study.model.forces.follows_flywheel:
        return analyse_forces(study.course, motion)
    # Only a project that asks for the law pays for importing it.
    from planbuilder.flywheel.law import added_inertia, drive_law

    omega, epsilon = drive_law(study.course, motion.drive)
    true_motion = study.mechanism.motion(
        motion.drive, speed=omega, acceleration=epsilon, hand=motion.scene.hand
    )
    return analyse_forces(study.course, true_motion, added_inertia(study.course))


def losses_of(forces: Forces) -> Losses | None:
    friction = forces.model.forces.friction
    return Losses(forces, friction) if friction else None


def dead_group(forces: Forces, index: int) -> list[str]:
    """The links of the group whose drive is at a dead point at one position."""
    drive = forces.dead_drive[index]
    return sorted(next(work.links for work in forces.groups if drive in work.group.drives))


def lock_notices(study: Study, forces: Forces, losses: Losses | None) -> list[Message]:
    """Where no drive can hold the load, and where friction locks a group."""
    show, drive = study.mechanism.show, forces.motion.drive
    notices = [
        Message("forces.dead_notice", at=show(drive[index]), links=dead_group(forces, index))
        for index in np.flatnonzero(forces.dead_drive >= 0)[:10]
    ]
    for number, work in enumerate(forces.groups if losses else ()):
        assert losses
        is_locked = np.concatenate([[False], losses.locked_group == number, [False]])
        for first, after in np.flatnonzero(np.diff(is_locked)).reshape(-1, 2)[:10]:
            key = "forces.locked_at" if after == first + 1 else "forces.locked_between"
            ends = {"low": show(drive[first]), "high": show(drive[after - 1])}
            notices.append(Message(key, links=sorted(work.links), **ends))
    return notices


@dataclass(frozen=True)
class Peak:
    """The value farthest from zero over the cycle, and the drive's value there."""

    symbol: Symbol
    unit: str
    value: float
    drive: float
    progress: float
    reaction: Reaction | None = None


class CycleForces:
    """The cycle in fine steps, with the numbered positions and both sides of every jump."""

    def __init__(self, study: Study) -> None:
        self.study = study
        start, end = study.course.span
        self.progress = fine_steps(study)
        self.drive = start + np.sign(end - start) * self.progress
        self.forces = forces_of(study, study.mechanism.motion(self.drive))
        self.losses = losses_of(self.forces)
        self.gaps = self.forces.singular | self._passes_dead_point()

    def _passes_dead_point(self) -> np.ndarray:
        """Steps between which a cylinder reverses, so that its force goes through infinity."""
        found = np.zeros(self.drive.shape, bool)
        drives = self.study.model.drives
        if len(drives) == 1 and drives[0].actuator:
            arm = np.broadcast_to(self.forces.levers[0].arm, found.shape)
            found[1:] = np.sign(arm[1:]) * np.sign(arm[:-1]) < 0
        return found

    @property
    def is_bounded(self) -> bool:
        """False where forces grow without limit near a dead point, and so have no largest value."""
        return not self.gaps.any()

    def curve(self, values: Values) -> np.ndarray:
        return np.where(self.gaps, np.nan, values)

    def notices(self) -> list[Message]:
        forces, show = self.forces, self.study.mechanism.show
        notices = lock_notices(self.study, forces, self.losses)
        driven = next(sorted(work.links) for work in forces.groups if work.group.drives)
        for index in np.flatnonzero(self.gaps & ~forces.singular)[:10]:
            notices.append(Message("forces.dead_near", at=show(self.drive[index]), links=driven))
        return notices

    def peaks(self) -> list[Peak]:
        """Of each reaction, then of each drive's balancing moment or force."""
        if not self.is_bounded:
            return []
        series: list[tuple[Symbol, str, Values, Reaction | None]] = [
            (each.symbol.size, "N", np.abs(each.force), each) for each in self.forces.reactions
        ]
        for effort, values in zip(self.forces.efforts, self.forces.balancing, strict=True):
            series.append((*self.forces.balancing_symbol(effort), values, None))
        peaks = []
        for symbol, unit, values, reaction in series:
            at = int(np.argmax(np.abs(values).round(9)))
            drive = float(self.drive[at])
            drive = round(round(drive, 4) % 360 if self.study.mechanism.is_rotary else drive, 4)
            peaks.append(Peak(symbol, unit, float(values[at]), drive, self.progress[at], reaction))
        return peaks

    def mean(self, power: np.ndarray) -> float:
        """A power's mean over the time of the cycle."""
        speed = np.abs(self.forces.motion.velocity_plan.given[0]) + 0 * self.drive
        kept = ~self.gaps & (speed > 0)
        if kept.sum() < 2:
            return 0.0
        pace, steps = 1 / speed[kept], np.diff(self.progress[kept])
        work, time = ((each[1:] + each[:-1]) @ steps for each in (power[kept] * pace, pace))
        return float(work / time)

    @property
    def efficiency(self) -> float | None:
        """None where the drives do no net work against the loads, or a group locks."""
        assert self.losses
        useful = self.mean(self.losses.driving_power)
        is_idle = useful <= _NO_NET_WORK * self.mean(np.abs(self.losses.driving_power))
        if is_idle or np.any(self.losses.locked_group >= 0):
            return None
        return useful / (useful + self.mean(self.losses.power))


def cycle_forces(study: Study) -> CycleForces:
    return study.once(CycleForces)


def chosen_reaction(forces: Forces) -> Reaction:
    """The one whose hodograph is drawn: the file's choice, or the first of the driving link."""
    if forces.model.forces.hodograph is None:
        return forces.reactions[0]
    on, source = forces.model.forces.hodograph
    if reaction := forces.reaction(on, source):
        return reaction
    known = [f"[{each.on}, {each.source}]" for each in forces.reactions]
    message = Message("forces.not_a_pair", on=on, source=source, known=known)
    raise InputError(message, "forces.hodograph")


def fine_steps(study: Study) -> np.ndarray:
    """Degrees turned, or metres travelled, since the start of the cycle."""
    course = study.course
    length = abs(course.span[1] - course.span[0])
    corners = [row[0] for load in study.model.loads if load.over == "turn" for row in load.table]
    if course.stroke:
        corners += [course.turned(end) for end in (course.stroke.begins, course.stroke.ends)]
    around = np.add.outer([0, length, *corners], [-_BESIDE_A_JUMP, 0, _BESIDE_A_JUMP])
    numbered = [course.turned(position.value) for position in course.positions]
    steps = np.concatenate([np.linspace(0, length, _STEPS + 1), around.ravel(), numbered])
    return np.unique(np.clip(steps.round(9), 0, length))
