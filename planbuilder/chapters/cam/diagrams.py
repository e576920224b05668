"""The diagrams of s″, s′ and s, each found from the one before by the method of chords.

A point of a diagram is its abscissa in degrees plus 1j times its value.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from planbuilder.chapters.cam import symbols
from planbuilder.chapters.cam.design import Design
from planbuilder.chapters.cam.marks import step
from planbuilder.chapters.cam.phases import State, joined
from planbuilder.construction.formulas import PI, Calculation, Number, Quantity
from planbuilder.construction.geometry import Reals
from planbuilder.construction.record import Construction, Mark, Step
from planbuilder.construction.symbols import PointName, Symbol
from planbuilder.core.wording import Message

_LONGEST_DWELL, _SHORTENED_DWELL = 0.3, 0.16
"""As shares of the rise and the fall together."""


@dataclass(frozen=True, eq=False)
class Plot(Mark):
    """The curve of the derivative `order`."""

    order: int
    points: np.ndarray


@dataclass(frozen=True, eq=False)
class Rays(Mark):
    """From a pole `distance` degrees left of the origin, to the ordinates of the points `means`."""

    order: int
    distance: float
    means: np.ndarray


@dataclass(frozen=True, eq=False)
class Chords(Mark):
    order: int
    ends: np.ndarray


def derivative(state: State, order: int) -> np.ndarray:
    return (state.lift, state.first, state.second)[order]


def pole_names(order: int) -> tuple[PointName, Symbol]:
    """The pole of the diagram of `order`, and its distance."""
    return PointName(f"P{3 - order}"), Symbol("H", (str(3 - order),))


class Diagrams:
    """They span the rise, the far dwell and the fall. A long dwell is drawn with a break."""

    def __init__(self, design: Design) -> None:
        self.design, self.programme = design, design.programme
        cam = design.cam
        moving = cam.rise + cam.fall
        self.is_broken = cam.dwell > _LONGEST_DWELL * moving
        dwell = _SHORTENED_DWELL * moving if self.is_broken else cam.dwell
        self._angles = np.cumsum([0, cam.rise, cam.dwell, cam.fall])
        self.bounds = np.cumsum([0, cam.rise, dwell, cam.fall])
        self.phases = [phase for phase in self.programme.phases if phase.name != "near_dwell"]
        self.fine = joined([phase.fine for phase in self.phases])

    def abscissa(self, angle: Reals) -> np.ndarray:
        return np.interp(angle, self._angles, self.bounds)

    def points(self, state: State, order: int) -> np.ndarray:
        return self.abscissa(state.angle) + 1j * derivative(state, order)

    def reach(self, order: int) -> tuple[float, float]:
        values = derivative(self.fine, order)
        return min(float(values.min()), 0.0), float(values.max())

    def record(self, ratios: Sequence[float], scales: Sequence[list[Calculation]]) -> Construction:
        """`ratios` are μ(s)/μ(s′) and μ(s′)/μ(s″): the pole distances in radians of the abscissa.

        `scales` holds what is calculated of each diagram's scale, by order.
        """
        parts = self.design.cam.divisions
        plot = Plot(2, self.points(self.fine, 2))
        steps = [
            *self._peaks(),
            step("line", Message("cam.draw_second", parts=parts), [plot], scales[2]),
        ]
        for order in (2, 1):
            steps += self._integration(order, math.degrees(ratios[order - 1]), scales[order - 1])
        return Construction("s", steps)

    def _peaks(self) -> Iterator[Step]:
        cam = self.design.cam
        stroke = symbols.length(symbols.STROKE, cam.stroke)
        factors = (Symbol("k", ("v",)), Symbol("k", ("a",)))
        if cam.arm:
            swing = Quantity(symbols.SWING, cam.stroke / cam.arm, "rad")
            arc = Calculation(stroke, symbols.length(symbols.ARM, cam.arm) * swing)
            yield step("state", Message("cam.arc_stroke"), (), [arc])
        for phase in (self.programme.rise, self.programme.fall):
            symbol = symbols.indexed("φ", phase.name)
            degrees = symbols.angle(replace(symbol, sup="°"), phase.angle)
            radians = Quantity(symbol, math.radians(phase.angle), "rad")
            calculations = [Calculation(radians, PI * degrees / Number(180, "180°"))]
            for order, factor in enumerate(factors, 1):
                peak = float(np.abs(derivative(phase.fine, order)).max())
                form = Quantity(factor, round(peak * radians.number**order / cam.stroke, 9))
                name = symbols.indexed(symbols.DERIVATIVES[order], phase.name, " max")
                formula = form * stroke / (radians if order == 1 else radians**2)
                calculations.append(Calculation(symbols.length(name, peak), formula))
            reason = Message(f"cam.peaks_{phase.name}", speed=factors[0], rate=factors[1])
            yield step("state", reason, (), calculations)

    def _integration(self, order: int, distance: float, scale: list[Calculation]) -> Iterator[Step]:
        """Mean ordinates cut off equal areas, so the chords end on the exact curve."""
        means = []
        for states in self.programme.divisions:
            x = self.abscissa(states.angle)
            mean = np.diff(derivative(states, order - 1)) / np.radians(np.diff(states.angle))
            means.append((x[:-1] + x[1:]) / 2 + 1j * mean)
        pole, symbol = pole_names(order)
        reason = Message(f"cam.rays_{order}", pole=pole, distance=symbol)
        yield step("line", reason, [Rays(order, distance, np.concatenate(means))])
        chords = Chords(order - 1, self.points(self.programme.positions, order - 1))
        yield step("line", Message(f"cam.chords_{order}"), [chords])
        plot = Plot(order - 1, self.points(self.fine, order - 1))
        yield step("read", Message(f"cam.integral_{order}"), [plot], scale)
