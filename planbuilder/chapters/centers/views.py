"""The scheme with its centres, and the circle diagram."""

import cmath
import math
from collections.abc import Iterator

import numpy as np

from planbuilder.chapters.centers.chart import Chart
from planbuilder.chapters.centers.finding import Links
from planbuilder.chapters.centers.records import Found, Moving, Ruled, Turning
from planbuilder.construction.geometry import dot, unit
from planbuilder.construction.record import Construction
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.construction.text import Rich, joined
from planbuilder.drawing.layout.scales import fitting_mu
from planbuilder.drawing.shapes import Block, Pen, arc_points, bounds
from planbuilder.drawing.sketch import Layer, Sketch
from planbuilder.drawing.views.annotations import rotation_arrow
from planbuilder.drawing.views.mechanism import scheme_sketch
from planbuilder.drawing.views.reveal import Reveal, shown_marks
from planbuilder.drawing.views.scheme import Scheme

_PAST, _RING, _ONE_PLACE = 4.0, 2.3, 0.8
_POINTER = 0.22
"""The length of an arrow towards a centre off the drawing, as a share of the mechanism's size."""
_LONGEST_VECTOR = 0.3


class CentersView:
    """One record's centres and lines over the mechanism."""

    def __init__(self, chart: Chart, record: Construction, kind: str) -> None:
        self.chart, self.record, self.kind = chart, record, kind
        places = [chart.centers.all[mark.links].at for mark in record.marks(Found)]
        near = [at for at in places if at is not None and chart.is_near(at)]
        tips = [pointer[1] for mark in record.marks(Ruled) if (pointer := self._pointer(mark))]
        self.box = bounds(np.array([chart.low, chart.high, *near, *tips]))
        self.span = self.box[1] - self.box[0]
        self.fastest = max((abs(mark.velocity) for mark in record.marks(Moving)), default=0.0)

    def velocity_mu(self, mu: float) -> float:
        return fitting_mu(self.fastest, max(_LONGEST_VECTOR * self.chart.size / mu, 25))

    def _pointer(self, line: Ruled) -> tuple[complex, complex] | None:
        """The tail and the tip of an arrow along a line whose centre is off the drawing."""
        center = self.chart.centers.all[line.links]
        if self.chart.is_near(center.at) or not line.places or not center.exists:
            return None
        way = center.towards or complex(unit((center.at or 0j) - line.places[0]))
        # Infinity lies both ways, and away from the mechanism there is more room.
        if center.at is None and dot(way, line.places[0] - self.chart.centers.middle) < 0:
            way = -way
        tail = max(line.places, key=lambda place: dot(place, way))
        return tail, tail + way * _POINTER * self.chart.size

    def draw(self, mu: float, reveal: Reveal | None, size: float) -> Block:
        chart, model = self.chart, self.chart.study.model
        sketch = scheme_sketch(model, chart.scene, mu, size, self.kind)
        scheme = Scheme(sketch, model, chart.notation, mu, chart.scene)
        scheme.whole(chart.scene)
        sketch.reserve(np.array(self.box) / mu)
        marks = list(shown_marks(self.record, reveal))
        pointed: dict[Links, list[complex]] = {}
        for mark, is_new in marks:
            if isinstance(mark, Ruled):
                self._rule(sketch, mark, mu, Pen.MEDIUM if is_new else Pen.FINE, pointed)
            elif isinstance(mark, Moving):
                at, vector = mark.at / mu, mark.velocity / self.velocity_mu(mu)
                if abs(vector) > 1.5:
                    sketch.arrow(at, at + vector, Pen.THICK if is_new else Pen.MEDIUM)
                    name = chart.notation.symbol(mark.symbol)
                    sketch.label(name, at + vector, towards=6 * complex(unit(vector)), rank=1)
        found = {mark.links: bool(is_new) for mark, is_new in marks if isinstance(mark, Found)}
        self._name(sketch, found, pointed, mu)
        for link in (mark.link for mark, _ in marks if isinstance(mark, Turning)):
            omega = chart.centers.twists[link].omega
            rotation_arrow(scheme, chart.scene, link, Symbol("ω", (LinkRef(link),)), omega, 0.62)
        return sketch.finish()

    def _rule(
        self, sketch: Sketch, line: Ruled, mu: float, pen: Pen, pointed: dict[Links, list[complex]]
    ) -> None:
        at, places = self.chart.centers.all[line.links].at, list(line.places)
        if pointer := self._pointer(line):
            tail, tip = (each / mu for each in pointer)
            way = complex(unit(tip - tail))
            sketch.line([min(places, key=lambda z: dot(z, way)) / mu, tip], pen, soft=True)
            sketch.head(tip, way, 3.5)
            pointed.setdefault(line.links, []).append(tip)
        elif at is not None and places and self.chart.is_near(at):
            farthest = max(places, key=lambda place: abs(place - at))
            if abs(farthest - at) > _ONE_PLACE * mu:
                way = complex(unit(at - farthest))
                ends = sorted((z / mu for z in (*places, at)), key=lambda z: dot(z, way))
                past = _PAST * way * bool(line.sides)
                sketch.line([ends[0] - past, ends[-1] + past], pen, soft=True)

    def _name(
        self,
        sketch: Sketch,
        found: dict[Links, bool],
        pointed: dict[Links, list[complex]],
        mu: float,
    ) -> None:
        """Centres at one place share a ring and a label."""
        places: dict[complex, list[Links]] = {}
        for pair in found:
            at = self.chart.centers.all[pair].at
            is_near = at is not None and self.chart.is_near(at)
            for own in [at / mu] if at is not None and is_near else pointed.get(pair, [])[:2]:
                place = next((z for z in places if abs(z - own) < _ONE_PLACE), own)
                places[place] = list(dict.fromkeys([*places.get(place, []), pair]))
        for place, pairs in places.items():
            is_there = any(pair not in pointed for pair in pairs)
            if is_there:
                is_new = any(found[pair] for pair in pairs)
                ring = arc_points(place, _RING, 0, math.tau)
                sketch.line(ring, Pen.THICK if is_new else Pen.THIN, layer=Layer.JOINTS)
                sketch.dot(place, 0.4, layer=Layer.LINES)
            sketch.label(joined(self._names(pairs)), place, _RING if is_there else 1.0)

    def _names(self, pairs: list[Links]) -> Iterator[Rich]:
        for pair in pairs:
            name, at = (
                self.chart.notation.point(self.chart.name(pair)),
                self.chart.centers.all[pair].at,
            )
            if self.chart.is_near(at):
                yield name
            else:
                yield self.chart.notation.say(
                    "centers.at_infinity" if at is None else "centers.towards", name=name
                )


def circle_view(
    chart: Chart, record: Construction, reveal: Reveal | None, size: float, zoom: float
) -> Block:
    """A point for each link and a chord for each centre, dashed where no pair gives it.

    A step's two triangles are bold.
    """
    links, sketch = chart.centers.links, Sketch(size, {"view": "circle-diagram"})
    radius = size * (5 + 0.6 * min(len(links), 14)) * zoom
    ways = {k: cmath.rect(1, math.pi / 2 - math.tau * n / len(links)) for n, k in enumerate(links)}
    sketch.circle(0j, radius, Pen.FINE)
    for link, way in ways.items():
        sketch.dot(radius * way, 0.9)
        sketch.label(chart.notation.link(link), radius * way, 0.9, towards=10 * way)
    marks = list(shown_marks(record, reveal))
    sides = {side for mark, new in marks if new and isinstance(mark, Ruled) for side in mark.sides}
    for mark, is_new in marks:
        if isinstance(mark, Found):
            is_primary = bool(chart.centers.all[mark.links].pair)
            pen = Pen.DASHED if not is_primary else Pen.THIN if reveal else Pen.THICK
            if mark.links in sides or (is_new and is_primary):
                pen = Pen.THICK
            sketch.line([radius * ways[link] for link in mark.links], pen)
    return sketch.finish()
