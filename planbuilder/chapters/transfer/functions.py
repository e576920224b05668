"""The output's transfer functions over the cycle, its mechanical advantage, and their extremes.

Derivatives are by the first drive's angle in radians, or its travel, counted the way it moves.
"""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transfer.loops import loops_of
from planbuilder.chapters.transfer.pressure import Driven, Statics
from planbuilder.chapters.transfer.section import transfer_of
from planbuilder.core.numerics import lowest, zero_between
from planbuilder.core.tolerances import ROUNDING
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import Position
from planbuilder.linkage.kinematics.motion import Motion
from planbuilder.linkage.kinematics.output import output_of

Measure = Callable[[Motion], np.ndarray]
"""A value at each position of the mechanism's analogues."""
_STEPS_A_TURN = 720
_NEARLY_SINGULAR, _NOISE = 1e-5, 1e-13


class Extreme(NamedTuple):
    value: float
    drive: float


class Functions:
    def __init__(self, study: Study) -> None:
        self.mechanism, self.cycle = mechanism, cycle = study.mechanism, study.cycle
        self.settings = transfer_of(study.model)
        self.output = (
            output_of(mechanism, self.settings.output) if self.settings.output else cycle.output
        )
        is_stroke = self.output.slides and self.output.link == cycle.output.link
        self.sign = cycle.stroke.sign if is_stroke and cycle.stroke else 1
        """A slider's travel counts along its working stroke, as on the sheet of kinematics."""
        self.sense = 1 if cycle.span[1] > cycle.span[0] else -1
        self.fine = self.at(np.linspace(*cycle.span, _STEPS_A_TURN * cycle.turns + 1))
        self.statics = Statics(mechanism)
        self.driven = self.statics.driven(self.fine.scene)
        self.loops = list(loops_of(mechanism))
        self.positions = cycle.positions
        if not study.model.cycle:
            values = np.linspace(*cycle.span, cycle.count + 1)[: -1 if cycle.is_turn else None]
            numbered = enumerate(values.tolist(), study.model.first_position)
            self.positions = [Position(str(number), value) for number, value in numbered]
        self.numbered = self.at(np.array([position.value for position in self.positions]))

    def at(self, values: np.ndarray) -> Motion:
        return self.mechanism.motion(
            values, speed=float(self.sense), acceleration=0.0, is_recorded=False
        )

    # Measures

    def displacement(self, motion: Motion) -> np.ndarray:
        """From the start of the cycle, in metres or degrees."""
        whole, own = (self.output.coordinate(each.scene) for each in (self.fine, motion))
        if self.output.slides:
            return self.sign * (own - whole[0])
        near = np.interp(self.sense * motion.drive, self.sense * self.fine.drive, whole)
        return np.degrees(own + math.tau * np.round((near - own) / math.tau) - whole[0])

    def first(self, motion: Motion) -> np.ndarray:
        return regular(motion, self.sign * self.output.state(motion)[1])

    def second(self, motion: Motion) -> np.ndarray:
        return regular(motion, self.sign * self.output.state(motion)[2])

    def pressure(self, driven: Driven) -> Measure:
        return lambda motion: self.statics.push(motion.scene, driven).angle

    def gearing(self, motion: Motion) -> np.ndarray:
        """The loaded link's rate over the powering one's: the inverse of the advantage."""
        actuator = self.mechanism.model.drives[0].actuator
        if not actuator:
            return self.first(motion)
        piston = output_of(self.mechanism, actuator).state(motion)[1]
        with np.errstate(all="ignore"):
            return regular(
                motion, (1.0 if self.output.link == actuator else self.first(motion)) / piston
            )

    def advantage(self, motion: Motion) -> np.ndarray:
        """The load that a unit effort holds, without friction. Infinite where the load stands."""
        gearing = np.abs(self.gearing(motion))
        with np.errstate(all="ignore"):
            return np.where(gearing < 1e-7 * self._most_gearing.value, np.inf, 1 / gearing)

    @property
    def advantage_unit(self) -> str:
        drive = self.mechanism.model.drives[0]
        is_force = self.output.slides and self.output.link != drive.actuator
        return "" if is_force == bool(drive.piston) else "1/m" if is_force else "m"

    # Extremes

    def extreme(self, measure: Measure, sign: int) -> Extreme:
        """The greatest value for the sign 1, and the least for −1."""

        def curve(values: np.ndarray) -> np.ndarray:
            return np.nan_to_num(-sign * measure(self.at(values)), nan=np.inf, posinf=np.inf)

        heights, grid = np.nan_to_num(-sign * measure(self.fine), nan=np.inf), self.fine.drive
        scale = np.abs(heights[np.abs(heights) < 1e300]).max(initial=0)
        # Of equal extremes, the first in the cycle.
        index = int(np.argmax(heights <= heights.min() + ROUNDING * scale))
        at, height = lowest(curve, grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)])
        if height > heights[index] - 1e-12 * scale:
            at, height = grid[index], heights[index]
        return Extreme(0.0 if abs(height) < ROUNDING * scale else float(-sign * height), float(at))

    @cached_property
    def ranges(self) -> dict[str, tuple[Extreme, Extreme]]:
        measures = {"displacement": self.displacement, "first": self.first, "second": self.second}
        return {k: (self.extreme(m, -1), self.extreme(m, 1)) for k, m in measures.items()}

    @cached_property
    def _most_gearing(self) -> Extreme:
        return self.extreme(lambda motion: np.abs(self.gearing(motion)), 1)

    @cached_property
    def least_advantage(self) -> Extreme | None:
        """None with several drives, which share the load, and for an output that never moves."""
        if len(self.mechanism.model.drives) > 1 or self._most_gearing.value < ROUNDING:
            return None
        return Extreme(1 / self._most_gearing.value, self._most_gearing.drive)

    @cached_property
    def greatest_advantage(self) -> Extreme | None:
        """None where it has no bound."""
        if self.toggles or not self.least_advantage:
            return None
        least = self.extreme(lambda motion: np.abs(self.gearing(motion)), -1)
        is_bounded = least.value > 1e-7 * self._most_gearing.value
        return Extreme(1 / least.value, least.drive) if is_bounded else None

    @cached_property
    def toggles(self) -> list[float]:
        """The drive's values at which the output stops and turns back."""
        first, grid = np.nan_to_num(self.first(self.fine)), self.fine.drive
        moving = np.flatnonzero(np.abs(first) > 1e-7 * np.abs(first).max() + ROUNDING)
        found = []
        for before, after in pairwise(moving):
            if first[before] * first[after] < 0:
                ends = grid[[before, after]] if first[before] > 0 else grid[[after, before]]
                found.append(zero_between(lambda values: self.first(self.at(values)), *ends))
        if len(moving) and self.cycle.is_turn and first[moving[0]] * first[moving[-1]] < 0:
            found.insert(0, float(grid[0]))
        return found

    @cached_property
    def steepest(self) -> dict[Driven, Extreme]:
        return {each: self.extreme(self.pressure(each), 1) for each in self.driven}

    @cached_property
    def steepest_working(self) -> dict[Driven, Extreme]:
        """Within the working stroke, if the cycle has one."""

        def measure(driven: Driven) -> Measure:
            is_working, angle = self.cycle.travel.is_working, self.pressure(driven)
            return lambda motion: np.where(is_working(motion.drive), angle(motion), np.nan)

        return {e: self.extreme(measure(e), 1) for e in self.driven} if self.cycle.stroke else {}

    def notices(self) -> list[Message]:
        limit, worst = self.settings.limit, self.steepest_working or self.steepest
        key = "transfer.too_steep_working" if self.steepest_working else "transfer.too_steep"
        return [
            Message(
                key, link=each.link, angle=round(angle, 2), limit=limit, at=self.mechanism.show(at)
            )
            for each, (angle, at) in worst.items()
            if limit and angle > limit + 0.005
        ]


@np.errstate(invalid="ignore")
def regular(motion: Motion, values: np.ndarray) -> np.ndarray:
    """Without the rates at a singular position, and the rounding errors that surround it."""
    margins = np.min(np.broadcast_arrays(1.0 + 0 * motion.drive, *motion.scene.margins), axis=0)
    margins = np.where(motion.singular, 0.0, margins)
    is_noise = np.abs(values) * np.minimum(margins, 1) ** 2 < _NOISE
    return np.where(margins < _NEARLY_SINGULAR, np.nan, np.where(is_noise, 0.0, values))


def _analysed(study: Study) -> Functions:
    functions = Functions(study)
    for notice in functions.notices():
        study.notify(notice)
    return functions


def functions_of(study: Study) -> Functions:
    return study.once(_analysed)
