"""The scheme of a truss: bars, supports, external forces, Bow's fields and dimensions."""

import cmath
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.truss.analysis import Truss
from planbuilder.chapters.truss.fields import Field, Fields, free_ray
from planbuilder.chapters.truss.parts import External, Support
from planbuilder.chapters.truss.supports_view import clearest, couple_arrow, force_arrow, roller
from planbuilder.chapters.truss.working import Working
from planbuilder.construction.geometry import one
from planbuilder.construction.notation import Notation
from planbuilder.drawing.dimensions import dimension
from planbuilder.drawing.labels import xy
from planbuilder.drawing.lettering import TEXT_SIZE, letter
from planbuilder.drawing.shapes import Block, Pen, arc_points
from planbuilder.drawing.views import symbols
from planbuilder.drawing.views.mechanism import scheme_sketch
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.drawing.views.scheme import Scheme

_SHORTEST_DIMENSION = 2.8
"""In letter heights."""


class TrussScheme:
    """Without `fields` the structure is drawn with its forces alone."""

    def __init__(
        self,
        model: Model,
        notation: Notation,
        truss: Truss,
        fields: Fields | None,
        mu: float,
        size: float = TEXT_SIZE,
    ) -> None:
        self.truss, self.fields, self.notation, self.mu = truss, fields, notation, mu
        self.scene, self.sketch = truss.scene, scheme_sketch(model, truss.scene, mu, size)
        self.scheme = Scheme(self.sketch, model, notation, mu, self.scene)
        self.at = {name: complex(one(at)) / mu for name, at in self.scene.points.items()}
        self.seats: dict[str, complex] = {}
        self.rays: dict[str | None, list[complex]] = {}

    def view(self, work: Working, reveal: Reveal | None = None) -> Block:
        """Part-way, a reaction appears with the step that finds it, and the fields at the end."""
        truss = self.truss
        self._structure()
        stop = reveal.stop if reveal else len(work.record.steps)
        for support in truss.supports:
            if (step := work.found_at[support]) < stop:
                is_new = bool(reveal and step >= reveal.start)
                self._external(support.reaction, Pen.THICK if is_new else Pen.MEDIUM)
        for load in truss.loads:
            self._external(load, Pen.THICK)
        if self.fields and stop >= len(work.record.steps):
            for field in self.fields.all:
                self._field(field)
        self._dimensions()
        return self.sketch.finish()

    def _structure(self) -> None:
        scheme, scene, chain = self.scheme, self.scene, self.scene.chain
        wheels = {
            each.links[0]: each
            for each in self.truss.supports
            if each.kind == "roller" and len(chain.links[each.links[0]].points) == 1
        }
        links = [link for link in scheme.moving_links if link not in wheels]
        scheme.links(scene, links)
        guided = [pair.links[1] for pair in chain.slides if pair.links[1] not in wheels]
        scheme.frame(scene, guided)
        for each in self.truss.supports:
            if each.kind in ("pin", "bar"):
                symbols.support(self.sketch, self.at[each.point], self._seat(each))
            elif each in wheels.values():
                place = roller(self.sketch, self.at[each.point], self._seat(each))
                self.sketch.callout(self.notation.link(each.links[0]), [place])
        shown = {*self.truss.joints, *(load.point for load in self.truss.loads)}
        shown |= {name for link in chain.links.values() for name in link.axis}
        scheme.points(scene, scheme.moving_links, only=[name for name in shown if name])
        bars = {bar.link: bar for bar in self.truss.bars}
        scheme.numbers(scene, [link for link in links if link not in bars])
        for bar in bars.values():
            self.sketch.label_line(bar.link, *(self.at[name] for name in bar.ends))

    def _taken(self, point: str) -> list[complex]:
        """The directions from a point to the other points of its links."""
        links = [link for link in self.scheme.moving_links if point in self._points_of(link)]
        ways = [self.at[name] - self.at[point] for link in links for name in self._points_of(link)]
        return [way for way in ways if abs(way) > 1e-6]

    def _points_of(self, link: str) -> list[str]:
        return list(self.scene.chain.links[link].points)

    def _seat(self, support: Support) -> complex:
        """Stands point down, or sideways where all supports are on one wall."""
        ways: list[complex] = [-1j, -1, 1, 1j]
        if support.normal:
            ways = sorted((support.normal, -support.normal), key=lambda way: round(way.imag, 9))
        elif np.ptp([each.at.real for each in self.truss.supports]) < self.mu:
            ways = [-1, 1, -1j, 1j]
        taken = self._taken(support.point)
        self.seats[support.point] = clearest(ways, taken, 85 if support.normal else 60)
        return self.seats[support.point]

    def _ray(self, external: External) -> complex:
        for border in self.fields.borders if self.fields else ():
            if border.external.symbol == external.symbol:
                return border.ray
        taken = self._taken(external.point or "") or [external.force * 1j]
        used = self.rays.setdefault(external.point, [])
        used.append(free_ray(external.force, taken[0], cmath.tau, [*taken[1:], *used]))
        return used[-1]

    def _external(self, external: External, pen: Pen) -> None:
        at, name = external.at / self.mu, self.notation.symbol(external.symbol)
        if external.force:
            seat = self.seats.get(external.point or "", 0j)
            force_arrow(self.sketch, external, at, self._ray(external), name, seat, pen)
        if external.moment:
            name = self.notation.symbol(external.moment_symbol)
            couple_arrow(self.sketch, at, external.moment, name)

    def _field(self, field: Field) -> None:
        """A circled letter in the field, or on a leader from it where there is no room."""
        sketch, name = self.sketch, self.notation.point(field.name)
        lettering = letter(name, sketch.size)
        radius = max(0.72 * sketch.size, abs(complex(lettering.width, lettering.height)) / 2) + 0.7
        places = list(self._outer_places(field, radius) if field.is_outer else self._middle(field))
        for at in places:
            if not sketch.crowding(arc_points(at, radius + 0.6, 0, cmath.tau)):
                sketch.dot(at, radius, data={"field": field.letter}, named=False)
                sketch.text(name, at)
                return
        sketch.dot(places[0], 0.4, data={"field": field.letter}, named=False)
        sketch.callout(name, places[:1])

    def _middle(self, field: Field) -> Iterator[complex]:
        corners = np.array([self.at[joint] for joint, _ in field.edges])
        inside = shapely.maximum_inscribed_circle(shapely.polygons(xy(corners)), 0.1)
        yield complex(*shapely.get_coordinates(inside)[0])

    def _outer_places(self, field: Field, radius: float) -> Iterator[complex]:
        assert self.fields
        if not field.edges:
            first = next(each for each in self.fields.borders if each.after is field)
            last = next(each for each in self.fields.borders if each.before is field)
            half = (cmath.phase(first.ray / last.ray) % cmath.tau) / 2
            way = first.ray * cmath.rect(1, -half)
            yield from (first.external.at / self.mu + way * gap for gap in (16, 21, 27, 34))
            return
        middle = (len(field.edges) - 1) / 2
        order = sorted(range(len(field.edges)), key=lambda index: abs(index - middle))
        for gap in (radius + 2.1 * self.sketch.size, radius + 2):
            for start, end in (map(self.at.get, field.edges[index]) for index in order):
                assert start is not None and end is not None
                out = 1j * (end - start) / abs(end - start) * gap
                yield from (start + (end - start) * share + out for share in (0.5, 0.35, 0.65))

    def _dimensions(self) -> None:
        """A chain of distances under the truss, and one to its left."""
        sketch, truss = self.sketch, self.truss
        places = [*truss.joints.values(), *(each.at for each in truss.loads if each.point)]
        low, _ = sketch.extent()
        for way, across in ((1 + 0j, 1j), (1j, 1 + 0j)):
            seen = [complex((at / way).real, (at / across).real) / self.mu for at in places]
            chain = _spaced(seen, _SHORTEST_DIMENSION * sketch.size)
            through = across * ((low / across).real - 2 * sketch.size - 3)
            for first, second in pairwise(chain):
                text = self.notation.number(round((second - first).real * self.mu * 1000, 1), 4)
                ends = (way * each.real + across * each.imag for each in (first, second))
                dimension(sketch, next(ends), next(ends), through, way, text)


def _spaced(places: list[complex], least: float) -> list[complex]:
    """From the first real part to the last, the lowest of each, and none nearer than `least`."""
    lowest: dict[float, complex] = {}
    for place in sorted(places, key=lambda each: (round(each.real, 3), each.imag)):
        lowest.setdefault(round(place.real, 3), place)
    if len(lowest) < 2:
        return []
    first, *middle, last = lowest.values()
    kept = [first]
    for place in middle:
        if min((place - kept[-1]).real, (last - place).real) >= least:
            kept.append(place)
    return [*kept, last]
