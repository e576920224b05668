"""A project's run, and the drive's true motion for the force analysis."""

from functools import lru_cache

import numpy as np

from planbuilder.chapters.common.model import Model, TrueMotion
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transient.machine import Machine
from planbuilder.chapters.transient.run import Run
from planbuilder.chapters.transient.section import Transient
from planbuilder.core.errors import InputError
from planbuilder.core.tolerances import UNSEEN
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import MotionCycle
from planbuilder.linkage.kinematics.mechanism import TURN


@lru_cache(maxsize=4)
def _run(cycle: MotionCycle) -> Run:
    model = cycle.mechanism.model
    assert isinstance(model, Model)
    return Run(Machine(model.section(Transient), cycle))


def run_of(study: Study) -> Run:
    return _run(study.cycle)


def gone_to(machine: Machine, values: np.ndarray) -> np.ndarray:
    """The way from the start to the drive's `values`; past the end, if the run never gets there."""
    gone = machine.drive.sense * (np.atleast_1d(values) - machine.drive.position)
    is_outside = (gone < -UNSEEN) | (gone > machine.length + UNSEEN)
    if machine.drive.is_linear:
        gone = np.where(is_outside, np.inf, gone)
    else:
        lap = machine.cycle.length if machine.cycle.is_turn else TURN
        gone = np.where(is_outside, (gone + UNSEEN) % lap - UNSEEN, gone)
    return np.where(gone > machine.length + UNSEEN, np.inf, gone.clip(0, machine.length))


def motion_or_rest(cycle: MotionCycle, values: np.ndarray) -> TrueMotion:
    """Where the run never gets, the drive stands.

    A rotor stays behind the reducer, so the balancing moment is what the reducer passes on.
    """
    run = _run(cycle)
    gone = gone_to(run.machine, values)
    state, sense = run.at(np.minimum(gone, run.machine.length)), run.machine.drive.sense
    speed, acceleration = (
        np.where(np.isinf(gone), 0.0, sense * each) for each in (state.speed, state.acceleration)
    )
    return TrueMotion(speed, acceleration, 0.0)


def outside(machine: Machine, values: np.ndarray) -> Message | None:
    """Of the first of `values` that the run does not reach."""
    missed, show = np.atleast_1d(values)[np.isinf(gone_to(machine, values))], machine.mechanism.show
    start, end = (show(each, wrap=False) for each in (machine.drive.position, machine.settings.end))
    if not len(missed):
        return None
    return Message("transient.outside_the_run", at=show(missed[0]), start=start, end=end)


def true_motion(cycle: MotionCycle, values: np.ndarray) -> TrueMotion:
    if message := outside(_run(cycle).machine, values):
        raise InputError(Message("transient.no_forces_outside", outside=message), "forces.motion")
    return motion_or_rest(cycle, values)
