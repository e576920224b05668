"""The tooth that the rack really leaves: involute, root fillet and undercut.

The wheel's centre is the origin, and the axis of tooth 0 is the x axis.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from planbuilder.chapters.gears.involute import Wheel, angle_of_involute
from planbuilder.construction.geometry import Reals
from planbuilder.core.numerics import zero_between


class Profile:
    def __init__(self, wheel: Wheel) -> None:
        self.wheel = wheel

    def fillet(self, slope: Reals) -> Any:
        """The point cut by the rack's rounded tip where its normal makes `slope` with the rack.

        The normal passes through the pitch point, and that fixes how far the rack has rolled.
        """
        wheel, rack = self.wheel, self.wheel.rack
        rounding = rack.fillet * wheel.module
        depth = wheel.dedendum - rounding
        across = wheel.module * (
            math.pi / 4
            + (rack.dedendum - rack.fillet) * math.tan(rack.angle)
            + rack.fillet / math.cos(rack.angle)
        )
        aside = -depth / np.tan(slope)
        cut = wheel.radius - depth + 1j * (aside - rounding * np.exp(-1j * slope))
        return cut * np.exp(1j * (across - aside) / wheel.radius)

    @cached_property
    def _last_slope(self) -> float:
        """Where the fillet runs into the involute or, on an undercut tooth, crosses it."""
        wheel, flank = self.wheel, self.wheel.rack.angle
        if not wheel.is_undercut:
            return flank

        def outside_involute(slope: np.ndarray) -> np.ndarray:
            point = self.fillet(slope)
            return np.angle(point) - wheel.half_angle(wheel.curvature_at(abs(point)))

        on_base_circle = zero_between(
            lambda slope: abs(self.fillet(slope)) - wheel.base_radius, flank, math.pi / 2
        )
        return zero_between(outside_involute, flank, on_base_circle)

    @cached_property
    def involute_span(self) -> tuple[float, float]:
        """The radii of curvature at which the involute that is left begins and ends."""
        wheel = self.wheel
        at_point = wheel.base_radius * math.tan(angle_of_involute(wheel.half_angle(0.0)))
        lowest = wheel.curvature_at(abs(self.fillet(self._last_slope)))
        return float(lowest), float(min(wheel.curvature_at(wheel.tip_radius), at_point))

    @property
    def is_cut_through(self) -> bool:
        """Whether the undercuts of a tooth's two sides meet."""
        return bool(np.angle(self.fillet_points(200)).min() <= 0)

    def involute(self, curvature: Reals) -> Any:
        radius = np.hypot(self.wheel.base_radius, curvature)
        return radius * np.exp(1j * self.wheel.half_angle(curvature))

    @property
    def flank(self) -> np.ndarray:
        """The involute that is left."""
        return self.involute(np.linspace(*self.involute_span, 50))

    def fillet_points(self, count: int) -> np.ndarray:
        # The fillet lengthens fast towards its upper end, so the steps shorten there.
        shares = np.linspace(1, 0, count) ** 1.7
        return self.fillet(self._last_slope + (math.pi / 2 - self._last_slope) * shares)

    def tooth(self, count: int = 30) -> np.ndarray:
        """Tooth 0 counter-clockwise, between the middles of its gaps; `count` points a curve."""
        fillet = self.fillet_points(count)
        involute = self.involute(np.linspace(*self.involute_span, count))
        land = max(count // 5, 2)
        gap_middle = self.wheel.angular_pitch / 2
        root = abs(fillet[0]) * np.exp(1j * np.linspace(gap_middle, np.angle(fillet[0]), land))
        tip = abs(involute[-1]) * np.exp(1j * np.linspace(np.angle(involute[-1]), 0, land))
        half = np.concatenate([root, fillet, involute, tip])
        return self._without_repeats(np.concatenate([half.conj(), half[::-1]]))

    def teeth(self, numbers: Iterable[int], count: int = 30) -> np.ndarray:
        """Neighbouring teeth as one line."""
        turns = np.exp(1j * self.wheel.angular_pitch * np.array(list(numbers)))
        return self._without_repeats(np.outer(turns, self.tooth(count)).ravel())

    def outline(self, count: int = 30) -> np.ndarray:
        """The whole wheel as one closed line."""
        points = self.teeth(range(self.wheel.teeth), count)
        return np.append(points[:-1], points[0])

    def _without_repeats(self, points: np.ndarray) -> np.ndarray:
        return points[np.append(True, np.abs(np.diff(points)) > 1e-6 * self.wheel.module)]
