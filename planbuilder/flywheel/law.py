"""The crank's true motion, for analyses that take it as their drive."""

import numpy as np

from planbuilder.construction.geometry import Values
from planbuilder.flywheel.dynamics import State, dynamics_of
from planbuilder.flywheel.reduction import reduce_at
from planbuilder.kinematics.cycle import Course


def state_at(course: Course, values: Values) -> State:
    """The machine at the drive's angles `values`, in degrees."""
    dynamics = dynamics_of(course)
    turned = course.turned(np.atleast_1d(np.asarray(values, float)))
    return dynamics.state(reduce_at(course, np.maximum(turned, 0.0)).mended(dynamics.fine))


def drive_law(course: Course, values: Values) -> tuple[np.ndarray, np.ndarray]:
    """ω and ε at the drive's angles `values`, counter-clockwise positive."""
    dynamics, state, sense = dynamics_of(course), state_at(course, values), course.mechanism.sense
    return sense * dynamics.omega(state), sense * dynamics.epsilon(state)


def added_inertia(course: Course) -> float:
    """The flywheel's own inertia. The crank must carry it for `drive_law` to hold."""
    return dynamics_of(course).flywheel_inertia
