"""The follower's motion over one turn of the cam."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from planbuilder.chapters.cam.laws import REST, Law, law_of
from planbuilder.chapters.cam.section import Cam

_FINE_STEPS = 4800
_BESIDE_KNOT = 1e-12


@dataclass(frozen=True, eq=False)
class State:
    """The cam's angle in degrees, the lift, and its derivatives by that angle in radians."""

    angle: np.ndarray
    lift: np.ndarray
    first: np.ndarray
    second: np.ndarray

    def __getitem__(self, index: Any) -> "State":
        return State(self.angle[index], self.lift[index], self.first[index], self.second[index])


def joined(states: Sequence[State]) -> State:
    columns = zip(*((s.angle, s.lift, s.first, s.second) for s in states), strict=True)
    return State(*map(np.concatenate, columns))


@dataclass(frozen=True, eq=False)
class Phase:
    """`name` is "rise", "dwell", "fall" or "near_dwell". A fall runs its law backwards."""

    name: str
    start: float
    angle: float
    law: Law
    stroke: float

    def at(self, shares: np.ndarray) -> State:
        """The states at ascending shares of the law, in the order in which the cam meets them."""
        sign = -1 if self.name == "fall" else 1
        shares = shares[::sign]
        lift, first, second = self.law.shape(shares)
        radians = math.radians(self.angle)
        return State(
            self.start + self.angle * (shares if sign > 0 else 1 - shares),
            self.stroke * (lift + (self.name == "dwell")),
            sign * self.stroke * first / radians,
            self.stroke * second / radians**2,
        )

    @cached_property
    def fine(self) -> State:
        """Close steps, with both sides of every jump, so that no extreme value is missed."""
        knots = np.array(self.law.knots)
        steps = _divided(self.law.breaks, _FINE_STEPS)
        beside = np.clip([*(knots - _BESIDE_KNOT), *(knots + _BESIDE_KNOT)], 0, 1)
        return self.at(np.union1d(steps, beside))

    def divided(self, parts: int) -> State:
        """Equal parts between the law's breaks, so that no chord spans a jump."""
        breaks = self.law.breaks if 2 * len(self.law.breaks) <= parts else ()
        return self.at(_divided(breaks, parts))


def _divided(breaks: Sequence[float], parts: int) -> np.ndarray:
    ends = [0.0, *breaks, 1.0]
    widths, counts = np.diff(ends), np.ones(len(ends) - 1, int)
    counts += (widths * max(parts - len(counts), 0)).astype(int)
    while counts.sum() < parts:
        counts[np.argmax(widths / (counts + 0.5))] += 1
    stretches = zip(pairwise(ends), counts, strict=True)
    return np.unique(np.concatenate([np.linspace(*span, count + 1) for span, count in stretches]))


class FollowerMotion:
    """The phases of a turn. Dwells of no length are left out."""

    def __init__(self, cam: Cam) -> None:
        turning_back = cam.rise + cam.dwell
        self.rise = Phase("rise", 0.0, cam.rise, law_of(cam.rise_law), cam.stroke)
        self.fall = Phase("fall", turning_back, cam.fall, law_of(cam.fall_law), cam.stroke)
        dwell = Phase("dwell", cam.rise, cam.dwell, REST, cam.stroke)
        near = Phase("near_dwell", turning_back + cam.fall, cam.near_dwell, REST, cam.stroke)
        self.phases = [each for each in (self.rise, dwell, self.fall, near) if each.angle > 0]
        self.fine = joined([each.fine for each in self.phases])
        self.divisions = (self.rise.divided(cam.divisions), self.fall.divided(cam.divisions))
        self.positions = joined([self.divisions[0], self.divisions[1][0 if cam.dwell else 1 :]])
        """The numbered positions. Without a far dwell, the rise and the fall share one."""
