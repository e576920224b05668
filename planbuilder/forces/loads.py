"""The file's external loads, as values over the positions of a motion."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from planbuilder.construction.geometry import Values
from planbuilder.errors import InputError
from planbuilder.kinematics.cycle import Course
from planbuilder.kinematics.mechanism import TURN
from planbuilder.kinematics.motion import Motion
from planbuilder.kinematics.travel import displacement, stroke_length
from planbuilder.kinematics.working_stroke import has_own_stroke, stroke_loads
from planbuilder.model.loads import Load, swings
from planbuilder.model.project import Model
from planbuilder.wording import Message

_ROUNDED_STROKE = 0.01
"""A table that ends within this share of the stroke's end is taken to reach it."""
_LITTLE_OF_A_SWING = 0.2
_OVERRUN = 0.1


@dataclass(frozen=True, eq=False)
class ExternalLoad:
    """A force at `point`, or a moment when `point` is None. The other of the two is zeros."""

    link: str
    point: str | None
    force: np.ndarray
    moment: np.ndarray


def external_loads(course: Course, motion: Motion) -> list[ExternalLoad]:
    """One entry for each of ``[[loads]]``, in the file's order."""
    found = []
    for number, load in enumerate(course.mechanism.model.loads, 1):
        size = _size(course, motion, load, f"loads[{number}]")
        moment = 0.0 if load.point else 1.0 if load.table else load.moment
        found.append(ExternalLoad(load.link, load.point, load.force * size, moment * size))
    return found


def _size(course: Course, motion: Motion, load: Load, key: str) -> np.ndarray:
    """The table's value, or 1 for a constant load; 0 where the load does not act."""
    size = np.ones(motion.drive.shape)
    if load.over == "turn":
        if not course.mechanism.is_rotary:
            raise InputError(Message("forces.no_turn"), f"{key}.over")
        size = interpolated(np.array(load.table), _turned(course, motion.drive))
    elif load.over == "stroke":
        own = stroke_course(course, load.link)
        size = interpolated(_stroke_table(own, load, key), displacement(own, motion))
    if load.working_only or load.idle_only:
        own = stroke_course(course, load.link)
        # A crank has no stroke of its own.
        course = own if own.stroke else course
        size = size * (course.is_working(motion.drive) == load.working_only)
    return size


def _turned(course: Course, values: np.ndarray) -> np.ndarray:
    """Degrees turned. The end of the cycle is 360°, not 0°, so a table keeps its last value."""
    is_end = course.is_turn & (np.abs(values - course.span[1]) < 1e-9)
    return np.where(is_end, TURN, course.turned(values))


def interpolated(table: np.ndarray, at: Values) -> np.ndarray:
    """Linear between the rows and zero outside them. At a jump, the value before it."""
    arguments, values = table.T
    slack = 1e-9 * (arguments[-1] - arguments[0])
    row = np.clip(np.searchsorted(arguments, at - slack), 1, len(arguments) - 1)
    width = arguments[row] - arguments[row - 1]
    share = np.where(width > 0, (at - arguments[row - 1]) / np.where(width > 0, width, 1), 1)
    value = values[row - 1] + np.clip(share, 0, 1) * (values[row] - values[row - 1])
    return np.where((at >= arguments[0] - slack) & (at <= arguments[-1] + slack), value, 0.0)


@lru_cache(maxsize=16)
def stroke_course(course: Course, link: str) -> Course:
    """The course whose stroke a load on `link` follows: a slider or a rocker has its own."""
    model = course.mechanism.model
    if link == course.output.link or not has_own_stroke(model, link):
        return course
    own = Course(course.mechanism)
    own.settings = replace(course.settings, output=link, working=None)
    own.span = course.span
    own.is_engine = _is_engine(course) and _is_alike(model, link, course.output.link)
    return own


def _is_engine(course: Course) -> bool:
    return course.stroke is not None and course.stroke.is_driven


def _is_alike(model: Model, *links: str) -> bool:
    """Whether links bear the same loads but for their direction, as an engine's pistons do."""
    diagrams = {
        frozenset(
            (e.table, round(abs(e.force), 6), abs(e.moment), e.working_only, e.idle_only)
            for e in stroke_loads(model, link)
        )
        for link in links
    }
    return len(diagrams) == 1


def _along_stroke(course: Course, value: float) -> Message:
    unit = "metres" if course.output.slides else "degrees"
    return Message(f"kinematics.{unit}", value=round(value, 4))


def load_notices(course: Course) -> Iterator[Message]:
    yield from _table_notices(course)
    model = course.mechanism.model
    for link in dict.fromkeys(load.link for load in model.loads if load.follows_strokes):
        own = stroke_course(course, link)
        is_unsaid = all(load.driving is None for load in stroke_loads(model, link))
        is_unlike = own is not course and _is_engine(course) and not own.is_engine
        if is_unlike and own.stroke and is_unsaid:
            yield Message("forces.taken_as_resisting", link=link, output=course.output.link)


def _table_notices(course: Course) -> Iterator[Message]:
    """Of tables that run well past their stroke, as when shares are typed for metres, and of those
    that cover little of a swing, as when metres are typed for degrees."""
    for number, load in enumerate(course.mechanism.model.loads, 1):
        if load.over == "stroke" and not load.in_shares:
            own = stroke_course(course, load.link)
            first, last, length = load.table[0][0], load.table[-1][0], stroke_length(own)
            sizes = {"first": first, "last": last, "stroke": length}
            shown = {name: _along_stroke(own, size) for name, size in sizes.items()}
            if max(-first, last - length) > _OVERRUN * length:
                yield Message("forces.past_the_stroke", load=f"loads[{number}]", **shown)
            elif not own.output.slides and last < _LITTLE_OF_A_SWING * length:
                yield Message("forces.little_of_the_swing", load=f"loads[{number}]", **shown)


def _stroke_table(course: Course, load: Load, key: str) -> np.ndarray:
    links, length = course.mechanism.model.links, stroke_length(course)
    is_typed_as_angle = swings(links[load.link], links)
    if length < 1e-9 or (course.is_turn and course.stroke is None):
        raise InputError(Message("forces.no_stroke", link=course.output.link), f"{key}.over")
    if not load.in_shares and is_typed_as_angle == course.output.slides:
        raise InputError(Message("forces.stroke_is_angle", link=course.output.link), f"{key}.table")
    table = np.array(load.table) * (length if load.in_shares else 1, 1)
    first, last = table[[0, -1], 0] / length
    if first >= 1 or last <= 0 or last - first > 20:
        shown = _along_stroke(course, length)
        raise InputError(Message("forces.off_the_stroke", stroke=shown), f"{key}.table")
    before = [(-length, table[0, 1])] if 0 <= first < _ROUNDED_STROKE else []
    after = [(2 * length, table[-1, 1])] if 0 <= 1 - last + 1e-9 < _ROUNDED_STROKE else []
    return np.array([*before, *table, *after])
