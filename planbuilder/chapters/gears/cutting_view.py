"""The rack cutting a wheel, with the dimensions of both."""

import cmath
import math

import numpy as np

from planbuilder.chapters.gears.cutting import Cutting
from planbuilder.chapters.gears.dimensioning import Dimensioner, Worked
from planbuilder.chapters.gears.marks_view import draw_marks, magnification
from planbuilder.chapters.gears.quantities import PairValues, named
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich
from planbuilder.drawing.dimensions import angle_dimension, dimension
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.reveal import Reveal, view_data


def cutting_view(
    cutting: Cutting,
    notation: Notation,
    worked: Worked,
    mu: float,
    reveal: Reveal | None = None,
    size: float = 3.5,
) -> Block:
    sketch, zoom = Sketch(size, view_data("cutting", mu)), magnification(mu)
    draw_marks(sketch, cutting.record, notation, lambda at: at * zoom, reveal, is_dense=True)
    if not reveal or reveal.stop >= len(cutting.record.steps):
        _Finish(sketch, cutting, notation, worked, zoom).dimensions()
    return sketch.finish()


class _Finish(Dimensioner):
    def __init__(
        self, sketch: Sketch, cutting: Cutting, notation: Notation, worked: Worked, zoom: float
    ) -> None:
        super().__init__(sketch, notation, worked, cutting.pair.module, zoom)
        self.cutting, self.values = cutting, PairValues(cutting.pair)
        self.own = self.values.wheels[cutting.index]
        self.row = 2.3 * sketch.size

    def dimensions(self) -> None:
        self._heights()
        self._widths()
        self._angle()
        self._radii()
        cutting = self.cutting
        if cutting.rounding:
            center = -(cutting.rounding_center + cutting.pair.pitch).conjugate()
            at = center + cmath.rect(cutting.rounding, -0.9)
            text = self.text(named("ρ_f", cutting.rounding, "mm"))
            self.sketch.callout(text, [at * self.zoom])

    def _between(self, low: float, high: float, side: int, row: float, text: Rich) -> None:
        """Between two of the rack's lines, given in modules above its datum line."""
        edge = side * self.cutting.half_width * self.zoom
        ends = [complex(edge, self.cutting.level(each) * self.zoom) for each in (low, high)]
        dimension(self.sketch, ends[0], ends[1], edge + side * row * self.row + 0j, 1j, text)

    def _heights(self) -> None:
        rack, v, symbol = self.cutting.rack, self.values, self.notation.symbol
        head, gap = ((symbol(each.symbol), "m") for each in (v.addendum, v.clearance))
        self._between(0, rack.addendum, 1, 2, head)
        self._between(-rack.addendum, 0, 1, 2, head)
        if rack.clearance:
            self._between(rack.addendum, rack.dedendum, 1, 1, gap)
            self._between(-rack.addendum, -rack.dedendum, 1, 3, gap)
        if shift := self.cutting.wheel.shift:
            self._between(min(-shift, 0), max(-shift, 0), -1, 1, (symbol(self.own.x.symbol), "m"))
        height = named("h_0", 2 * rack.dedendum * self.cutting.pair.module, "mm")
        self._between(-rack.dedendum, rack.dedendum, -1, 2, self.text(height))

    def _widths(self) -> None:
        """Along the datum line, where the rack's tooth is as wide as its gap."""
        cutting, pitch = self.cutting, self.cutting.pair.pitch
        marks = (cutting.flank_at(0) + pitch * np.array([0, 0.5, 1])) * self.zoom
        top = 1j * cutting.level(cutting.rack.dedendum) * self.zoom
        for start, end, row, size in (
            (0, 1, 1, named("s_0", pitch / 2, "mm")),
            (1, 2, 1, named("e_0", pitch / 2, "mm")),
            (0, 2, 2, self.values.p),
        ):
            through = top + 1j * row * self.row
            dimension(self.sketch, marks[start], marks[end], through, 1, self.text(size))

    def _angle(self) -> None:
        cutting, angle = self.cutting, self.cutting.rack.angle
        corner = (cutting.flank_at(cutting.rack.dedendum) - cutting.pair.pitch) * self.zoom
        reach = min(max(2 * self.row, 11 / angle * (not self.is_cramped)), 4 * self.row)
        for way in (1j, 1j * cutting.way):
            self.sketch.line([corner, corner + (reach + 2) * way], Pen.FINE, soft=True)
        angle_dimension(
            self.sketch, corner, reach, math.pi / 2, angle, self.text(self.values.alpha)
        )

    def _radii(self) -> None:
        """In a fan under the rack's right end, and the base radius at N."""
        cutting, radii = self.cutting, self.cutting.radii
        if cutting.shows_center:
            center = cutting.center * self.zoom
            tip = cutting.place(radii.pop("r_b"), cutting.rack.angle) * self.zoom
            self.radius(center, tip, tip, self.text(self.own.r_b))
        step = min(0.2 * cutting.sector, math.radians(13))
        clear = min(cutting.radii.values())
        for number, (name, radius) in enumerate(radii.items()):
            angle = -0.97 * cutting.sector + number * step
            points = cutting.place(np.array([cutting.inner_radius, radius, clear]), angle)
            start, tip, free = points * self.zoom
            self.radius(start, tip, free, self.text(getattr(self.own, name)))
