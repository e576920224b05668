"""The rack cutting a wheel, at the instant when a tooth stands in the middle of the rack's gap.

The origin is the pitch point, where the rack rolls on the reference circle. The wheel lies below.
"""

import cmath
import math
from functools import cached_property
from typing import Any

import numpy as np

from planbuilder.chapters.gears.marks import Role, arc, break_line, node, trace
from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.quantities import PairValues, named, reason
from planbuilder.construction.formulas import Calculation, Number
from planbuilder.construction.geometry import Reals
from planbuilder.construction.record import Construction, Mark, Step

_POSITIONS = 9
# In modules.
_FAR_CENTER = 8.0
_SHORT_RADII = 5.0
_HALF_WIDTH = 1.5 * math.pi


class Cutting:
    def __init__(self, pair: Pair, index: int) -> None:
        self.pair, self.index, self.number = pair, index, pair.numbers[index]
        self.wheel, self.profile, self.rack = pair.wheels[index], pair.profiles[index], pair.rack
        self.center = -1j * self.wheel.radius
        self.way = cmath.rect(1, self.rack.angle)
        self.half_width = _HALF_WIDTH * pair.module
        self.shows_center = self.wheel.radius <= _FAR_CENTER * pair.module

    def level(self, above_datum: float) -> float:
        """The height of the rack's line that lies so many modules above its datum line."""
        return (self.wheel.shift + above_datum) * self.pair.module

    def place(self, radius: Reals, angle: Reals) -> Any:
        """`angle` counts counter-clockwise from the ray to the pitch point."""
        return self.center + 1j * radius * np.exp(1j * angle)

    @property
    def inner_radius(self) -> float:
        """Where radial lines start."""
        return 0.0 if self.shows_center else self.wheel.radius - _SHORT_RADII * self.pair.module

    def flank_at(self, above_datum: float) -> complex:
        """A point of the straight flank that bounds the middle gap on the right."""
        across = math.pi / 4 - above_datum * math.tan(self.rack.angle)
        return complex(across * self.pair.module, self.level(above_datum))

    @cached_property
    def rounding_center(self) -> complex:
        return self.flank_at(-self.rack.straight_depth) + self.rounding * self.way

    @property
    def rounding(self) -> float:
        return self.rack.fillet * self.pair.module

    def _edge(self, top: float) -> np.ndarray:
        """That flank from `top` down, and the rounding of its tip."""
        turn = (math.pi + self.rack.angle, 1.5 * math.pi)
        return np.append(self.flank_at(top), arc(self.rounding_center, self.rounding, *turn))

    @property
    def outline(self) -> np.ndarray:
        edge, pitch = self._edge(self.rack.dedendum), self.pair.pitch
        gap = np.concatenate([-edge.conj()[::-1], edge])
        teeth = np.concatenate([gap + pitch * n for n in (-1, 0, 1)])
        ends = np.array([-1, 1]) * self.half_width + 1j * teeth[0].imag
        return np.concatenate([ends[:1], teeth, ends[1:]])

    @property
    def active_part(self) -> tuple[float, float]:
        """From the pitch point along the line of action: where the straight flank ends, and where
        the wheel's tooth does."""
        sine = math.sin(self.rack.angle)
        tip = self.profile.involute_span[1] - self.wheel.radius * sine
        return self.level(-self.rack.straight_depth) / sine, tip

    def positions(self) -> list[np.ndarray]:
        """The edge that cuts the middle tooth's left flank, as the wheel sees it roll by."""
        edge, angle = self._edge(self.rack.addendum), self.rack.angle
        half = self.wheel.thickness / 2
        travels = [place / math.cos(angle) - half for place in self.active_part]
        travels.append(-self.rounding_center.real)
        seen = (
            self.center + (edge + travel - self.center) * cmath.rect(1, travel / self.wheel.radius)
            for travel in np.linspace(min(travels), max(travels), _POSITIONS)
        )
        return [-each.conj() for each in seen]

    @property
    def sector(self) -> float:
        """To either side of the pitch point."""
        return min(1.75 * self.wheel.angular_pitch, math.radians(110))

    def _circle(self, radius: float, role: Role) -> Mark:
        ends = math.pi / 2 + np.array([-1, 1]) * self.sector
        return trace(arc(self.center, radius, *ends), role)

    def _lines(self) -> list[Mark]:
        def across(height: float, role: Role, name: str = "") -> Mark:
            return trace(np.array([-1, 1]) * self.half_width + 1j * height, role, name)

        rack = self.rack
        bounds = (-rack.dedendum, -rack.addendum, rack.addendum, rack.dedendum)
        return [
            across(self.level(0), Role.AXIS, "datum"),
            *([across(0.0, Role.LINE, "rolling")] if abs(self.wheel.shift) > 1e-9 else []),
            *(across(self.level(each), Role.AUXILIARY) for each in bounds),
        ]

    def _line_of_action(self) -> list[Mark]:
        (start, end), module = self.active_part, self.pair.module
        tangent = -self.wheel.radius * math.sin(self.rack.angle)
        ends = [min(start, 0), max(end, 0)]
        marks: list[Mark] = [node("B", start * self.way, "1"), node("B", end * self.way, "2")]
        if -tangent <= self.half_width:
            ends[0] = min(ends[0], tangent)
            marks.append(node("N", tangent * self.way))
        if self.shows_center:
            marks.append(trace([self.center, tangent * self.way], Role.LINE))
        line = (np.array(ends) + np.array([-0.7, 0.7]) * module) * self.way
        return [trace(line, Role.MAIN, "action"), *marks]

    def _teeth(self) -> list[Mark]:
        wheel, module = self.wheel, self.pair.module
        outline = self.center + 1j * self.profile.teeth((-1, 0, 1))
        radii = np.array([wheel.root_radius - 0.3 * module, wheel.tip_radius + 0.15 * module])
        return [
            trace(outline, Role.OUTLINE, "teeth"),
            *(break_line(end, self.center, module) for end in outline[[0, -1]]),
            *(trace(self.place(radii, n * wheel.angular_pitch), Role.AXIS) for n in (-1, 1)),
        ]

    @cached_property
    def record(self) -> Construction:
        wheel, v = self.wheel, PairValues(self.pair)
        axis = [self.place(self.inner_radius, 0.0), 1j * self.level(self.rack.dedendum + 0.15)]
        circles = [
            trace(axis, Role.AXIS),
            self._circle(wheel.radius, Role.AXIS),
            *(
                self._circle(each, Role.LINE)
                for each in self.radii.values()
                if each != wheel.radius
            ),
            node("P0", 0j),
            *([node("O", self.center, self.number)] if self.shows_center else []),
        ]
        shift = named("b", self.level(0), "mm")
        height = named("h_0", 2 * self.rack.dedendum * self.pair.module, "mm")
        sizes = (
            Calculation(shift, v.wheels[self.index].x * v.m),
            Calculation(height, Number(2) * (v.addendum + v.clearance) * v.m),
            Calculation(named("ρ_f", self.rounding, "mm"), v.fillet * v.m),
        )
        rack = (*self._lines(), trace(self.outline, Role.OUTLINE, "rack"))
        positions = tuple(trace(each, Role.AUXILIARY, "position") for each in self.positions())
        steps = [
            Step("arc", reason("cutting_circles", wheel=self.number), tuple(circles)),
            Step("lay", reason("cutting_rack"), rack, calculations=sizes),
            Step("line", reason("cutting_action"), tuple(self._line_of_action())),
            Step("line", reason("cutting_positions"), positions),
            Step("lay", reason("cutting_teeth"), tuple(self._teeth())),
            Step("read", reason("mesh_dimensions")),
        ]
        return Construction("cutting", steps)

    @property
    def radii(self) -> dict[str, float]:
        """The circles that are drawn. A base circle far below the roots is left out."""
        wheel = self.wheel
        radii = {"r_a": wheel.tip_radius, "r": wheel.radius, "r_f": wheel.root_radius}
        is_near = wheel.base_radius > self.inner_radius + 2 * self.pair.module or self.shows_center
        return radii | {"r_b": wheel.base_radius} if is_near else radii
