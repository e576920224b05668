"""The output's travel along its stroke, in the units of a load's table."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from planbuilder.construction.geometry import one
from planbuilder.kinematics.motion import Motion

if TYPE_CHECKING:
    from planbuilder.kinematics.cycle import Course


def displacement(course: "Course", motion: Motion) -> np.ndarray:
    """The output's metres or degrees from where its working stroke, or else the cycle, begins."""
    coordinate, stroke = course.output.coordinate(motion.scene), course.stroke
    if stroke:
        moved, length = stroke.sign * (coordinate - stroke.origin), stroke.length
    else:
        origin, travel = _travel(course)
        moved, length = math.copysign(1, travel) * (coordinate - origin), abs(travel)
    if course.output.slides:
        return moved
    spare = max(math.pi - length / 2, 1e-9)
    return np.degrees((moved + spare) % (2 * math.pi) - spare)


@lru_cache(maxsize=16)
def _travel(course: "Course") -> tuple[float, float]:
    """The output's coordinate at the start of the cycle, and its farthest move from there."""
    coordinate = course.output.coordinate(course.mechanism.scene(np.linspace(*course.span, 91)))
    moved = coordinate - coordinate[0]
    return one(coordinate[0]), one(moved[np.argmax(np.abs(moved))])


def stroke_length(course: "Course") -> float:
    """In metres, or in degrees."""
    length = course.stroke.length if course.stroke else abs(_travel(course)[1])
    return length if course.output.slides else math.degrees(length)
