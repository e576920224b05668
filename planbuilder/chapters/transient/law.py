"""A project's run, and the drive's true motion for the force analysis."""

from functools import lru_cache

import numpy as np

from planbuilder.chapters.common.model import TrueMotion
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transient.machine import Machine
from planbuilder.chapters.transient.run import Run
from planbuilder.chapters.transient.section import Transient
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import MotionCycle
from planbuilder.linkage.kinematics.mechanism import TURN

_SLACK = 1e-6


@lru_cache(maxsize=4)
def _run(settings: Transient, cycle: MotionCycle) -> Run:
    return Run(Machine(settings, cycle))


def run_of(study: Study) -> Run:
    return _run(study.model.section(Transient), study.cycle)


def gone_to(machine: Machine, values: np.ndarray) -> np.ndarray:
    """The way from the start to the drive's `values`; past the end, if the run never gets there."""
    gone = machine.drive.sense * (np.atleast_1d(values) - machine.drive.position)
    is_outside = (gone < -_SLACK) | (gone > machine.length + _SLACK)
    if machine.drive.is_linear:
        gone = np.where(is_outside, np.inf, gone)
    else:
        lap = machine.cycle.length if machine.cycle.is_turn else TURN
        gone = np.where(is_outside, (gone + _SLACK) % lap - _SLACK, gone)
    return np.where(gone > machine.length + _SLACK, np.inf, gone.clip(0, machine.length))


def true_motion(settings: Transient, cycle: MotionCycle, values: np.ndarray) -> TrueMotion:
    """A rotor stays behind the reducer, so the balancing moment is what the reducer passes on."""
    run, show = _run(settings, cycle), cycle.mechanism.show
    gone, drive = gone_to(run.machine, values), run.machine.drive
    if np.isinf(gone).any():
        at = show(np.atleast_1d(values)[np.argmax(gone)])
        ends = {"start": show(drive.position, wrap=False), "end": show(settings.end, wrap=False)}
        raise InputError(Message("transient.outside_the_run", at=at, **ends), "forces.motion")
    state = run.at(gone)
    return TrueMotion(drive.sense * state.speed, drive.sense * state.acceleration, 0.0)
