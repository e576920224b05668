"""The machine's steady running over a project's cycle, and the crank's true motion."""

from functools import lru_cache

import numpy as np

from planbuilder.chapters.common.model import TrueMotion
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.flywheel.dynamics import Dynamics, State
from planbuilder.chapters.flywheel.section import Flywheel
from planbuilder.construction.geometry import Reals
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.forces.reduction import reduce_at, reduce_over
from planbuilder.linkage.kinematics.cycle import MotionCycle

_SLOWEST = 1e-6


def _require_steady_turn(cycle: MotionCycle) -> None:
    mechanism = cycle.mechanism
    model = mechanism.model
    if len(model.drives) != 1 or not mechanism.is_rotary:
        raise InputError(Message("flywheel.needs_crank"), "flywheel")
    if abs(model.drives[0].speed) < _SLOWEST:
        raise InputError(Message("flywheel.no_speed"), "drive")
    if not mechanism.turns_fully:
        low, high = (
            mechanism.show(end, False) for end in (mechanism.track.low, mechanism.track.high)
        )
        raise InputError(Message("flywheel.no_full_turn", low=low, high=high), "flywheel")
    if not cycle.is_turn:
        raise InputError(Message("flywheel.part_of_turn"), "cycle.end")
    period = mechanism.track.period
    if period is None or cycle.length % period:
        raise InputError(Message("flywheel.not_periodic"), "flywheel")


@lru_cache(maxsize=4)
def _steady_running(settings: Flywheel, cycle: MotionCycle) -> Dynamics:
    _require_steady_turn(cycle)
    return Dynamics(reduce_over(cycle), abs(cycle.mechanism.model.drives[0].speed), settings)


def _state(dynamics: Dynamics, cycle: MotionCycle, values: Reals) -> State:
    turned = cycle.turned(np.atleast_1d(np.asarray(values, float)))
    return dynamics.state(reduce_at(cycle, np.maximum(turned, 0.0)).mended(dynamics.fine))


def dynamics_of(study: Study) -> Dynamics:
    return _steady_running(study.model.section(Flywheel), study.cycle)


def state_at(study: Study, values: Reals) -> State:
    """The machine at the drive's angles `values`, in degrees."""
    return _state(dynamics_of(study), study.cycle, values)


def true_motion(settings: Flywheel, cycle: MotionCycle, values: np.ndarray) -> TrueMotion:
    dynamics, sense = _steady_running(settings, cycle), cycle.mechanism.sense
    state = _state(dynamics, cycle, values)
    omega, epsilon = sense * dynamics.omega(state), sense * dynamics.epsilon(state)
    return TrueMotion(omega, epsilon, dynamics.flywheel_inertia + dynamics.rotor_inertia)
