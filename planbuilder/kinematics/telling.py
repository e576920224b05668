"""Which numbered position of a stroke shows the most, where the file chooses none."""

from typing import TYPE_CHECKING

import numpy as np

from planbuilder.kinematics.motion import Motion
from planbuilder.kinematics.travel import displacement, stroke_length

if TYPE_CHECKING:
    from planbuilder.kinematics.cycle import Course, Position

_AMPLE = 0.25
"""The share of a stroke's largest acceleration or load that makes a readable plan."""


def telling_position(course: "Course", working: bool) -> "Position":
    """Every link turns briskly there, and the output has an acceleration and bears its load."""
    positions = course.positions
    values = np.array([position.value for position in positions])
    motion = course.mechanism.analogues(values, is_recorded=False)
    in_stroke = course.is_working(values) == working
    _, velocity, acceleration = course.output.state(motion)
    # Of a limited range, the middle is farthest from the dead points.
    middle = np.sin(np.linspace(0.1, np.pi - 0.2, len(values)))
    shares = [np.ones(len(values)) if course.is_turn else middle]

    def add_share(sizes: np.ndarray, ample: float = 1.0) -> None:
        sizes = np.where(motion.singular, 0.0, np.abs(sizes))
        if sizes.max() > 1e-9:
            shares.append(sizes / (ample * sizes.max()))

    for rate in (velocity, *map(motion.omega, course.mechanism.model.links)):
        add_share(rate)
    add_share(np.where(in_stroke, acceleration, 0.0), _AMPLE)
    if working:
        add_share(in_stroke * _tabulated_load(course, motion), _AMPLE)
    score = np.where(motion.singular, -9.0, 2.0 * in_stroke)
    score += np.min(shares, axis=0) - np.array([each.is_extreme for each in positions])
    return positions[int(np.argmax(score.round(9)))]


def _tabulated_load(course: "Course", motion: Motion) -> np.ndarray:
    """The size of the output's varying loads in the working stroke, roughly."""
    total, stroke = np.zeros(motion.drive.shape), course.stroke
    for load in course.mechanism.model.loads:
        if stroke is None or load.link != course.output.link or load.idle_only or not load.table:
            continue
        if load.over == "turn":
            at = course.turned(motion.drive)
        else:
            at = displacement(course, motion) / (stroke_length(course) if load.in_shares else 1)
        arguments, sizes = np.array(load.table).T
        total += np.abs(np.interp(at, arguments, sizes, left=0, right=0))
    return total
