"""The construction, with the mechanism in the positions for which it was designed."""

import cmath
import math

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.synthesis.analysis import Design
from planbuilder.chapters.synthesis.marks import Angle, Arc, Distance, WholeMechanism
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.geometry import cross, one
from planbuilder.construction.record import Mark, Node, Notch, Ray
from planbuilder.construction.symbols import PointName
from planbuilder.construction.text import Rich
from planbuilder.core.wording import significant
from planbuilder.drawing.dimensions import angle_dimension, dimension, measure
from planbuilder.drawing.shapes import BLACK, Block, Pen, arc_points, bounds
from planbuilder.drawing.views import symbols
from planbuilder.drawing.views.annotations import construction_marks, frame_dimensions
from planbuilder.drawing.views.mechanism import drive_value, scene_points, scheme_sketch
from planbuilder.drawing.views.reveal import Reveal, shown_marks, view_data
from planbuilder.drawing.views.scheme import Scheme
from planbuilder.linkage.model.links import FRAME

_PAST = 6.0
"""Millimetres by which a line or an arc runs past its last point."""
_ROOM_FOR_A_VALUE = 10.0
"""Heights of the lettering, across the figure, that each dimension needs."""


def _extent(arc: Arc) -> tuple[float, float, float]:
    """Its radius, and the start and the sweep of the shortest arc through its points."""
    arms = np.array(arc.through) - arc.center
    angles = np.sort(np.angle(arms))
    gaps = np.diff(angles, append=angles[0] + math.tau)
    start = angles[(np.argmax(gaps) + 1) % len(angles)]
    return abs(arms[0]), start, math.tau if arc.is_whole else math.tau - gaps.max()


class SynthesisView:
    def __init__(self, study: Study, design: Design) -> None:
        self.study, self.record, self.notation = study, design.record, study.notation
        values = design.working.positions
        self.scenes = [study.mechanism.scene(value) for value in values]
        self.sweep = design.gauge.sweep
        arcs = [(each.center, *_extent(each)) for each in self.record.marks(Arc)]
        self.reached = np.concatenate(
            [
                *map(scene_points, self.scenes),
                *(np.ravel(node.at) for node in self.record.marks(Node)),
                *(c + r * np.exp(1j * np.linspace(a, a + s, 24)) for c, r, a, s in arcs),
            ]
        )

    @property
    def span(self) -> complex:
        low, high = bounds(self.reached)
        return high - low

    def __call__(self, mu: float, reveal: Reveal | None, size: float) -> Block:
        model = self.study.model
        sketch = scheme_sketch(model, self.scenes[0], mu, size)
        scheme = Scheme(sketch, model, self.notation, mu, self.sweep)
        marks = list(shown_marks(self.record, reveal))
        is_whole = any(isinstance(mark, WholeMechanism) for mark, _ in marks)
        if is_whole:
            self._mechanism(scheme)
        named: set[PointName] = set()
        for mark, is_new in marks:
            if isinstance(mark, Node) and not (is_whole and mark.point) and mark.name not in named:
                named.add(mark.name)
                sketch.dot(one(mark.at) / mu, 0.7, fill=BLACK)
                sketch.label(self.notation.point(mark.name), one(mark.at) / mu)
            self._draw(scheme, mark, Pen.THICK if is_new else Pen.FINE)
        if reveal:
            sketch.reserve(self.reached / mu)
        if is_whole and not any(d.quantity.symbol.base == "e" for d in self.record.marks(Distance)):
            frame_dimensions(scheme, self.scenes[0])
        return sketch.finish()

    def _mechanism(self, scheme: Scheme) -> None:
        """The first position bold. Joints carry their position's number."""
        sketch, chain, (first, *others) = scheme.sketch, scheme.chain, self.scenes
        ends = {name for link in chain.links.values() for name in link.axis}
        centers = {link.center_name for link in chain.links.values()} - ends - set(chain.pins)
        joints = [name for name in first.points if name not in centers]
        moving = [name for name in joints if name not in chain.links[FRAME].points]
        radius = symbols.HINGE * symbols.zoom(sketch)
        for number, scene in enumerate(others, 2):
            drive = drive_value(scheme.model, one(scene.inputs[0]))
            with sketch.view(view_data("mechanism", scheme.mu, drive)):
                scheme.ghost(scene, Pen.MEDIUM)
            for name in moving:
                at = scheme.at(scene, name)
                sketch.dot(at, radius if name in chain.pins else 0.7)
                sketch.label(self.notation.point(PointName(name), str(number)), at, radius, reach=9)
        scheme.links(first, scheme.moving_links)
        scheme.frame(first)
        indices = dict.fromkeys(moving if others else (), "1")
        scheme.points(first, chain.links, indices=indices, only=joints)
        scheme.numbers(first, scheme.moving_links)

    def _text(self, quantity: Quantity, scheme: Scheme) -> Rich:
        """Lengths are in millimetres, as on any drawing. A small figure has only the letters."""
        notation, value = self.notation, abs(quantity.number)
        marks = [*self.record.marks(Angle), *self.record.marks(Distance)]
        if abs(self.span) / scheme.mu < _ROOM_FOR_A_VALUE * scheme.sketch.size * len(marks):
            return notation.symbol(quantity.symbol)
        millimetres = value * 1000
        decimals = 2 if abs(millimetres - round(millimetres, 2)) < 1e-6 else 1
        size = significant(round(millimetres, decimals), notation.language, 6)
        size = notation.degrees(quantity.number) if quantity.unit == "°" else size
        return (notation.symbol(quantity.symbol), " = ", size)

    def _draw(self, scheme: Scheme, mark: Mark, pen: Pen) -> None:
        sketch, mu = scheme.sketch, scheme.mu
        match mark:
            case Ray() if abs(one(mark.direction)) > mu:
                way = one(mark.direction) / abs(one(mark.direction))
                ends = [one(mark.through) / mu, one(mark.to) / mu + way * _PAST / 2]
                sketch.line(ends, pen, soft=True)
            case Notch():
                construction_marks(scheme, [(mark, pen is Pen.THICK)], self.scenes[0])
            case Arc():
                radius, start, sweep = _extent(mark)
                past = 0 if mark.is_whole else min(_PAST * mu / radius, 0.2)
                points = arc_points(mark.center / mu, radius / mu, start - past, sweep + 2 * past)
                sketch.line(points, pen, soft=True)
            case Distance(away=None):
                measure(
                    sketch, mark.first / mu, mark.second / mu, self._text(mark.quantity, scheme)
                )
            case Distance(away=complex() as away) if abs(mark.second - mark.first) > mu:
                first, second = mark.first / mu, mark.second / mu
                way = (second - first) / abs(second - first)
                side = -1j * way * (1 if cross(way, away / mu - first) >= 0 else -1)

                def crowding(gap: float) -> float:
                    near, far = side * (gap - 2), side * (gap + 1.6 * sketch.size)
                    corners = [first + near, second + near, second + far, first + far]
                    return sketch.crowding(corners) + gap / 40

                gap = min((sketch.size * each for each in (4, 6, 8, 11)), key=crowding)
                dimension(
                    sketch,
                    first,
                    second,
                    first + side * gap,
                    way,
                    self._text(mark.quantity, scheme),
                )
            case Angle():
                first, second = ((at - mark.center) / mu for at in (mark.first, mark.second))
                sweep, radius = cmath.phase(second / first), min(abs(first), abs(second))
                if abs(mark.quantity.number) >= 180:
                    sweep = math.copysign(math.radians(mark.quantity.number), -sweep)
                if abs(sweep) * radius > 1:
                    start, text = cmath.phase(first), self._text(mark.quantity, scheme)
                    center = mark.center / mu
                    angle_dimension(
                        sketch, center, mark.share * radius, start, sweep, text, soft=True
                    )
