"""The scheme with its substitute masses or its counterweights, and the path of its centre."""

import cmath
import math

import numpy as np

from planbuilder.chapters.balancing.analysis import Balance, State
from planbuilder.chapters.balancing.counterweights import Counterweight, counterweight_symbol
from planbuilder.chapters.balancing.path_view import draw_path
from planbuilder.chapters.common.model import Model
from planbuilder.construction.notation import Notation
from planbuilder.construction.symbols import PointName
from planbuilder.drawing.dimensions import angle_dimension, dimension
from planbuilder.drawing.lettering import TEXT_SIZE
from planbuilder.drawing.shapes import BLACK, Block, Pen, bounds
from planbuilder.drawing.sketch import Layer
from planbuilder.drawing.views import symbols
from planbuilder.drawing.views.annotations import drive_marks, frame_dimensions
from planbuilder.drawing.views.mechanism import scene_points, scheme_sketch
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.drawing.views.scheme import Scheme
from planbuilder.linkage.kinematics.scene import Scene

_POINT_MASS = 2.9
_DISCS = (3.2, 5.5)
"""The radii of the lightest and of the heaviest counterweight that can be drawn."""


def _reached(balance: Balance) -> np.ndarray:
    scene = balance.scene
    weights = [scene.world(each.link, each.local) for each in balance.design.counterweights]
    paths = [state.path for state in balance.states.values()]
    return np.concatenate([scene_points(scene), *map(np.ravel, weights), *paths])


def balance_span(balance: Balance) -> complex:
    low, high = bounds(_reached(balance))
    return high - low


class BalancingViews:
    """`sweep` is the cycle in fine steps."""

    def __init__(self, model: Model, notation: Notation, balance: Balance, sweep: Scene) -> None:
        self.model, self.notation, self.balance, self.sweep = model, notation, balance, sweep

    def _scheme(self, mu: float, size: float) -> Scheme:
        sketch = scheme_sketch(self.model, self.balance.scene, mu, size)
        return Scheme(sketch, self.model, self.notation, mu, self.sweep)

    def before(self, mu: float, _: Reveal | None = None, size: float = TEXT_SIZE) -> Block:
        scheme = self._scheme(mu, size)
        scheme.whole(self.balance.scene)
        drive_marks(scheme, self.balance.scene, with_angle=True)
        self._center(scheme, self.balance.before, "before")
        frame_dimensions(scheme, self.balance.scene)
        return scheme.sketch.finish()

    def after(self, mu: float, reveal: Reveal | None = None, size: float = TEXT_SIZE) -> Block:
        scheme, design = self._scheme(mu, size), self.balance.design
        shown = [each for each in design.counterweights if not reveal or each.step < reveal.stop]
        # Supports keep clear of what is drawn before them.
        for each in shown:
            self._counterweight(scheme, each, not reveal or each.step >= reveal.start)
        scheme.whole(self.balance.scene)
        for each in shown:
            self._dimensions(scheme, each)
        for mass in design.substitutes:
            if mass.plain and mass.plain.value:
                at = scheme.at(self.balance.scene, mass.joint)
                scheme.sketch.dot(at, _POINT_MASS, fill=BLACK, named=False, layer=Layer.BODIES)
                scheme.sketch.callout(
                    self.notation.symbol(mass.plain.symbol), [at], radius=_POINT_MASS
                )
        if reveal:
            scheme.sketch.reserve(_reached(self.balance) / mu)
        if not reveal or reveal.stop >= len(design.record.steps):
            self._center(scheme, self.balance.after, "after")
        return scheme.sketch.finish()

    def _center(self, scheme: Scheme, state: State, when: str) -> None:
        sketch, at = scheme.sketch, state.here / scheme.mu
        draw_path(sketch, state, scheme.mu, Pen.MEDIUM, when, soft=True)
        sketch.dot(at, 2.0, Pen.MEDIUM, data={"center": when})
        symbols.mass_center(sketch, at)
        sketch.callout(self.notation.point(PointName(state.masses.name)), [at], radius=2.0)

    def _ends(self, scheme: Scheme, weight: Counterweight) -> tuple[complex, complex, complex]:
        """The tip of the arm, its pivot and the counterweight's centre."""
        scene = self.balance.scene
        tip, pivot = (scheme.at(scene, name) for name in (weight.arm.tip, weight.arm.pivot))
        return tip, pivot, complex(scheme.on(scene, weight.link, weight.local))

    def _counterweight(self, scheme: Scheme, weight: Counterweight, is_bold: bool) -> None:
        sketch, pen = scheme.sketch, Pen.THICK if is_bold else Pen.THIN
        tip, pivot, center = self._ends(scheme, weight)
        heaviest = max(each.mass for each in self.balance.design.counterweights)
        radius = max(_DISCS[0], _DISCS[1] * (weight.mass / heaviest) ** (1 / 3))
        radius = min(radius, max(abs(center - pivot) - _POINT_MASS, 2.0))
        sketch.line([pivot, center], pen)
        if 30 < weight.angle < 150 or 210 < weight.angle < 330:
            symbols.weld(sketch, pivot, tip, center)
        data = {"counterweight": weight.link}
        sketch.dot(center, radius, pen, BLACK, data, named=False, layer=Layer.BODIES)
        name = self.notation.symbol(counterweight_symbol("m", weight.link))
        sketch.callout(name, [center], radius=radius)

    def _dimensions(self, scheme: Scheme, weight: Counterweight) -> None:
        sketch = scheme.sketch
        tip, pivot, center = self._ends(scheme, weight)
        if abs(center - pivot) < 1:
            return
        way = (center - pivot) / abs(center - pivot)

        def crowding(offset: complex) -> float:
            corners = [pivot + 0.8 * offset, center + 0.8 * offset]
            corners += [center + 1.5 * offset, pivot + 1.5 * offset]
            return sketch.crowding(corners) + abs(offset) / 20

        offset = min((1j * way * gap for gap in (11, -11, 18, -18)), key=crowding)
        name = self.notation.symbol(counterweight_symbol("r", weight.link))
        dimension(sketch, pivot, center, pivot + offset, way, name)
        if weight.angle % 180:
            radius = float(np.clip(0.5 * min(abs(center - pivot), abs(tip - pivot)), 7, 16))
            name = self.notation.symbol(counterweight_symbol("α", weight.link))
            start, sweep = cmath.phase(tip - pivot), math.radians(weight.angle)
            angle_dimension(sketch, pivot, radius, start, sweep, name, both_ends=False)
