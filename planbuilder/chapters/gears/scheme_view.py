"""A train's kinematic scheme (GOST 2.770), seen from the side.

Heights are to scale. Along the axes the stages stand left to right, a few steps apart.
"""

import numpy as np

from planbuilder.chapters.gears.end_view import end_radius
from planbuilder.chapters.gears.train import Member, Stage, Train
from planbuilder.drawing.shapes import Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.symbols import ground

LEAST_STEP = 7.0
_TICK = 1.8
_SLEEVE = 1.5
_RIM = 3.0


def _steps(stage: Stage) -> float:
    """The length of a stage between its two shafts' bearings."""
    if not stage.carrier:
        return 4.0
    return 7.6 if len(stage.wheels) == 4 else 5.8


def scheme_width(train: Train, step: float = LEAST_STEP) -> float:
    return step * (sum(map(_steps, train.stages)) + 1.6)


def scheme_heights(train: Train) -> tuple[float, float]:
    """The lowest and highest points of the wheels, in their own millimetres."""
    spans = [(wheel.axis, wheel.radius) for stage in train.stages for wheel in stage.wheels]
    spans += [(stage.carrier.axis, end_radius(stage)) for stage in train.stages if stage.carrier]
    return min(axis - each for axis, each in spans), max(axis + each for axis, each in spans)


class TrainScheme:
    """`reaches` holds, for each height that has a velocity, where its projection line starts."""

    def __init__(self, sketch: Sketch, train: Train, zoom: float, step: float) -> None:
        self.sketch, self.zoom, self.step = sketch, zoom, step
        self.reaches: dict[float, float] = {}
        left = 0.8 * self.step
        self._bar(0, left, 0.0)
        self._bearing(complex(left, 0))
        for stage in train.stages:
            right = left + _steps(stage) * self.step
            (self._planetary if stage.carrier else self._row)(stage, left, right)
            if stage.output in stage.planet_wheels:
                return
            self._bearing(self.at(right, stage.output.axis))
            left = right
        self._bar(left, left + 0.8 * self.step, train.output.axis)

    def at(self, x: float, height: float) -> complex:
        return complex(x, height * self.zoom)

    def _reach(self, x: float, height: float) -> None:
        key = round(height, 6)
        self.reaches[key] = max(x, self.reaches.get(key, x))

    def _bar(self, start: float, end: float, height: float) -> None:
        self.sketch.line([self.at(start, height), self.at(end, height)], Pen.THICK)
        self._reach(max(start, end), height)

    def _bearing(self, at: complex, is_fixed: bool = True) -> None:
        for side in (1, -1):
            edge = at + 1j * side * _SLEEVE + np.array([-2.4, 2.4])
            if is_fixed:
                ground(self.sketch, edge, side)
            else:
                self.sketch.line(edge, Pen.MEDIUM)

    def _tick(self, x: float, height: float) -> None:
        self.sketch.line(self.at(x, height) + np.array([-_TICK, _TICK]), Pen.THICK)

    def _name(self, member: Member, start: complex, end: complex) -> None:
        self.sketch.callout(member.label, [start + (end - start) * s for s in (0.55, 0.75, 0.35)])

    def _disc(self, wheel: Member, x: float, hole: float = 0.0) -> None:
        """A wheel with external teeth, whole or round a hole."""
        center = self.at(x, wheel.axis)
        for side in (1, -1):
            rim = wheel.axis + side * wheel.radius
            self.sketch.line([center + 1j * side * hole, self.at(x, rim)], Pen.THICK)
            self._tick(x, rim)
        self._name(wheel, center + 1j * hole, self.at(x, wheel.axis + wheel.radius))

    def _ring(self, wheel: Member, x: float, wall: float, is_fixed: bool = False) -> None:
        """Its drum comes down at `wall`: to the axis or, if it is fixed, to the shaft's sleeve."""
        for side in (1, -1):
            pitch = self.at(x, wheel.axis + side * wheel.radius)
            rim = pitch + 1j * side * _RIM
            corner = complex(wall, rim.imag)
            foot = self.at(wall, wheel.axis) + 1j * side * _SLEEVE * is_fixed
            self._tick(x, wheel.axis + side * wheel.radius)
            self.sketch.line([pitch, rim, corner, foot], Pen.THICK, data={"line": wheel.name})
            if is_fixed:
                ground(self.sketch, sorted([rim, corner], key=lambda each: each.real), side)
            if side > 0:
                self._name(wheel, foot, corner)

    def _row(self, stage: Stage, left: float, right: float) -> None:
        x = (left + right) / 2
        for wheel in stage.wheels:
            way = -1 if wheel is stage.input else 1
            hub = x + way * 0.9 * self.step if wheel.is_ring else x
            if wheel.is_ring:
                self._ring(wheel, x, hub)
            else:
                self._disc(wheel, x)
            if wheel in (stage.input, stage.output):
                self._bar(hub, right if way > 0 else left, wheel.axis)
                continue
            way = -1 if stage.output.is_ring else 1
            self._bar(x, x + way * 1.5 * self.step, wheel.axis)
            self._bearing(self.at(x + way * self.step, wheel.axis))
        for mesh in stage.meshes:
            self._reach(x, mesh.height)

    def _planetary(self, stage: Stage, left: float, right: float) -> None:
        """The input comes from the left and the output leaves to the right."""
        carrier, fixed = stage.carrier, stage.fixed
        assert carrier and fixed
        first, last = stage.wheels[0], stage.wheels[-1]
        last = first if last in stage.planet_wheels else last
        ways = {stage.input: -1, stage.output: 1}
        ways[fixed] = ways.get(carrier, 0)
        middle, is_double = (left + right) / 2, len(stage.wheels) == 4
        planes = {wheel: middle + ways[wheel] * self.step * is_double for wheel in (first, last)}
        # A carrier's shaft must leave through a fixed sun, so its arm stands on the other side.
        if fixed.is_ring:
            arm = planes[fixed] + ways[carrier] * 1.3 * self.step
        elif is_double:
            arm = middle
        else:
            sun = last if first.is_ring else first
            arm = middle + (ways[sun] if fixed is carrier else -ways[sun]) * self.step
        for wheel, x in planes.items():
            self._central(wheel, x, wheel is fixed, ways[wheel], arm, (left, right))
            self._reach(x, wheel.axis + wheel.radius)
        planets = stage.planet_wheels
        for planet, x in zip(planets, planes.values(), strict=False):
            self._disc(planet, x)
        ends = [*planes.values(), arm - 0.5 * self.step, arm + 0.5 * self.step]
        self._bar(min(ends), max(ends), planets[0].axis)
        pin, hub = self.at(arm, planets[0].axis), self.at(arm, carrier.axis)
        self._bearing(pin, fixed is carrier)
        if fixed is carrier:
            self.sketch.callout(carrier.label, [pin + 1j * _SLEEVE, pin - 1j * _SLEEVE])
            return
        self.sketch.line([pin - 1j * _SLEEVE, hub], Pen.THICK)
        self._name(carrier, hub, pin - 1j * _SLEEVE)
        self._bar(arm, right if ways[carrier] > 0 else left, carrier.axis)

    def _central(
        self, wheel: Member, x: float, is_fixed: bool, way: int, arm: float, ends: tuple[float, ...]
    ) -> None:
        hub = x
        if wheel.is_ring:
            hub = way * (max(way * x, way * arm) + 0.9 * self.step)
            self._ring(wheel, x, hub, is_fixed)
        else:
            self._disc(wheel, x, _SLEEVE if is_fixed else 0.0)
        if not is_fixed:
            self._bar(hub, ends[way > 0], wheel.axis)
        else:
            # Its sleeve runs into the frame at the shaft's bearing.
            for side in (1, -1):
                edge = [
                    self.at(each, wheel.axis) + 1j * side * _SLEEVE for each in (hub, ends[way > 0])
                ]
                self.sketch.line(edge, Pen.THICK)
