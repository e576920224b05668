"""The mesh with its dimensions, and the two wheels whole."""

import cmath
import math

import numpy as np
import shapely

from planbuilder.chapters.gears.marks_view import all_points, draw_marks, magnification
from planbuilder.chapters.gears.mesh import Mesh, Side
from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.quantities import PairValues
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich, Script
from planbuilder.core.wording import significant
from planbuilder.drawing.dimensions import arc_arrow, dimension, measure
from planbuilder.drawing.labels import xy
from planbuilder.drawing.lettering import letter
from planbuilder.drawing.shapes import Block, Pen, arc_points, bounds
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.reveal import Reveal, view_data

_HEAD = 3.5
_ROOMY_MODULE = 2.8
"""Letter heights. Smaller teeth carry symbols alone, and the tables give the values."""


def mesh_view(
    mesh: Mesh, notation: Notation, mu: float, reveal: Reveal | None = None, size: float = 3.5
) -> Block:
    sketch, zoom = Sketch(size, view_data("mesh", mu)), magnification(mu)
    finish = _Finish(sketch, mesh, notation, zoom)
    record = mesh.bare_record if finish.is_cramped and not reveal else mesh.record
    draw_marks(sketch, record, notation, lambda at: at * zoom, reveal, is_dense=True)
    steps = len(mesh.record.steps)
    shown = reveal.stop if reveal else steps
    if shown >= steps - 1:
        finish.active_flanks()
    if shown >= steps:
        finish.dimensions()
    return sketch.finish()


class _Finish:
    """What is added to the construction on paper."""

    def __init__(self, sketch: Sketch, mesh: Mesh, notation: Notation, zoom: float) -> None:
        self.sketch, self.mesh, self.notation, self.zoom = sketch, mesh, notation, zoom
        self.values = PairValues(mesh.pair)
        self.module = mesh.pair.module * zoom
        self.is_cramped = self.module < _ROOMY_MODULE * sketch.size

    def place(self, side: Side, radius: float, angle: float) -> complex:
        return complex(side.place(radius, angle)) * self.zoom

    def text(self, quantity: Quantity) -> Rich:
        if self.is_cramped and quantity is not self.values.a_w:
            return self.notation.symbol(quantity.symbol)
        decimals = 3 if self.mesh.pair.module < 1 and quantity.unit != "°" else 2
        number = significant(round(quantity.number, decimals), self.notation.language, 12)
        return (self.notation.symbol(quantity.symbol), f"={number}", "°" * (quantity.unit == "°"))

    def active_flanks(self) -> None:
        """A hatched band inside each of the two teeth that touch at the pitch point."""
        for side, profile in zip(self.mesh.sides, self.mesh.pair.profiles, strict=True):
            flank = profile.involute(np.linspace(*self.mesh.active_curvatures(side.index), 30))
            turn = min(2.0 / self.zoom, 0.2 * side.wheel.module) / np.abs(flank)
            inner = flank * np.exp(-1j * np.minimum(turn, np.angle(flank)))
            band = side.placed(np.concatenate([flank, inner[::-1]]).conj()) * self.zoom
            self.sketch.line([*band[len(flank) - 1 :], band[0]], Pen.THIN)
            self.sketch.hatch(band, 0.8, -1 + 1j)

    def dimensions(self) -> None:
        for side in self.mesh.sides:
            self._radii(side)
            self._rotation(side)
            self._tooth(side)
        self._working_angle()
        self._clearance()
        self._distance()

    def _along(self, text: Rich, start: complex, end: complex) -> None:
        """Letter a radius, as near to its outer end as there is room."""
        length = abs(end - start)
        half = min((letter(text, self.sketch.size).width / 2 + 1) / length, 0.5)
        shares = np.linspace(1 - half, half, 8)
        self.sketch.label_line(text, start, end, follows=True, above=True, along=shares, rank=1)

    def _radii(self, side: Side) -> None:
        own, wheel = self.values.wheels[side.index], side.wheel
        angles = dict(side.radius_angles)
        if side.shows_tangent_point:
            angles["r_b"] = self.mesh.pair.working_angle
        for name, angle in angles.items():
            quantity: Quantity = getattr(own, name)
            inner = min(side.inner_radius, wheel.base_radius - wheel.module)
            inner = inner if name == "r_b" and side.shows_tangent_point else side.inner_radius
            start, tip = self.place(side, inner, angle), self.place(side, quantity.number, angle)
            way = (tip - start) / abs(tip - start)
            self.sketch.line([start, tip], Pen.FINE, soft=True)
            self.sketch.head(tip, way, _HEAD)
            clear = self.place(side, min(quantity.number, wheel.root_radius, wheel.radius), angle)
            if name != "r_b" and side.shows_base_circle:
                beyond = self.place(side, wheel.base_radius, angle)
                clear = min(clear, beyond, key=lambda each: abs(each - start))
            if abs(clear - start) < letter(self.text(quantity), self.sketch.size).width + 8:
                clear = tip
            self._along(self.text(quantity), start, clear - way * (_HEAD + 1))

    def _rotation(self, side: Side) -> None:
        """The arrow stands on the far side of the centre."""
        center, radius = self.place(side, side.inner_radius, 0.0), 2.6 * self.sketch.size
        sense = 1 if side.index else -1
        behind = side.bearing + math.pi
        arc_arrow(self.sketch, center, radius, behind - sense * 0.9, sense * 1.8)
        name = Script("ω", side.number)
        self.sketch.label(name, center + cmath.rect(radius, behind), 0.5, towards=8j * sense)

    def _arc_size(self, side: Side, radius: float, start: float, end: float, text: Rich) -> None:
        center, paper = side.center * self.zoom, radius * self.zoom
        sweep, first = end - start, side.bearing + start
        points = arc_points(center, paper, first, sweep)
        if paper * sweep > 2.6 * _HEAD:
            arc_arrow(self.sketch, center, paper, first, sweep, Pen.FINE, both_ends=True)
        else:
            tail = (_HEAD + 2) / paper
            self.sketch.line(arc_points(center, paper, first - tail, sweep + 2 * tail), Pen.FINE)
            for tip, sense in ((points[0], 1j), (points[-1], -1j)):
                self.sketch.head(tip, sense * (tip - center) / paper, _HEAD)
        # The lettering stands on the chord, moved out to the arc where that bulges upwards.
        chord = points[[0, -1]]
        sag = center + cmath.rect(paper, first + sweep / 2) - chord.mean()
        self.sketch.label_line(text, *(chord + sag * (sag.imag > 0)), follows=True, above=True)

    def _tooth(self, side: Side) -> None:
        """Sizes of the tooth that stands farthest from the mate."""
        own, wheel = self.values.wheels[side.index], side.wheel
        axis, half = side.tooth_axis(side.teeth[-1]), wheel.thickness / wheel.radius / 2
        low, high = self.mesh.pair.profiles[side.index].involute_span
        if low <= wheel.curvature_at(wheel.radius) <= high:
            self._arc_size(side, wheel.radius, axis - half, axis + half, self.text(own.s))
            if side.index == (self.mesh.pair.teeth[1] > self.mesh.pair.teeth[0]):
                start = axis - half - wheel.angular_pitch
                self._arc_size(side, wheel.radius, start, axis - half, self.text(self.values.p))
        if wheel.tip_thickness > 0:
            half, outer = wheel.tip_thickness / wheel.tip_radius / 2, wheel.tip_radius
            ends = [self.place(side, outer, axis + each) for each in (-half, half)]
            through = self.place(side, outer + 6 / self.zoom, axis)
            way = (ends[1] - ends[0]) / abs(ends[1] - ends[0])
            dimension(self.sketch, ends[0], ends[1], through, way, self.text(own.s_a))
        if side.index:
            angle = side.sector[1] - 1.5 / (wheel.root_radius * self.zoom)
            ends = [self.place(side, each, angle) for each in (wheel.root_radius, wheel.tip_radius)]
            measure(self.sketch, ends[0], ends[1], self.text(self.values.h))

    def _working_angle(self) -> None:
        """Between the radii to P and N, or else between the line of action and the level."""
        angle, text = self.mesh.pair.working_angle, self.text(self.values.alpha_w)
        shown = [side for side in self.mesh.sides if side.shows_tangent_point]
        for side in shown:
            outer = min(side.wheel.root_radius, side.wheel.base_radius)
            radius = side.inner_radius + (0.3 if side.is_foreshortened else 0.6) * (
                outer - side.inner_radius
            )
            self._arc_size(side, radius, 0.0, angle, text)
        if not shown:
            reach = 6.8 * self.module
            self.sketch.line([-0.3 * reach, reach + 2], Pen.FINE, soft=True)
            arc_arrow(self.sketch, 0j, reach, 0.0, angle, Pen.FINE, both_ends=True)
            places = [cmath.rect(reach, angle * share) for share in (0.9, 0.8, 0.7)]
            self.sketch.label_near(text, places)

    def _clearance(self) -> None:
        first, second = self.mesh.sides
        if self.values.c.number > 0:
            tip = self.place(first, first.wheel.tip_radius, 0.0)
            root = self.place(second, second.wheel.root_radius, 0.0)
            self.sketch.head(tip, 1j, _HEAD)
            self.sketch.head(root, -1j, _HEAD)
            start, end = root + 1j * (_HEAD + 0.5), self.place(second, second.inner_radius, 0.0)
            text = self.text(self.values.c)
            half = (letter(text, self.sketch.size).width / 2 + 1) / abs(end - start)
            shares = half + np.linspace(0, 0.3, 7)
            self.sketch.label_line(text, start, end, follows=True, along=shares, rank=1)

    def _distance(self) -> None:
        left = bounds(all_points(self.mesh.record))[0].real * self.zoom
        left = min(left, self.sketch.extent()[0].real) - 2 * self.sketch.size
        centers = [self.place(side, side.inner_radius, 0.0) for side in self.mesh.sides]
        dimension(self.sketch, centers[0], centers[1], left + 0j, 1j, self.text(self.values.a_w))


def wheels_span(pair: Pair) -> complex:
    """The width and height of both wheels side by side, in metres."""
    tips = [wheel.tip_radius for wheel in pair.wheels]
    return complex(pair.center_distance + sum(tips), 2 * max(tips)) * 1e-3


def wheels_view(mesh: Mesh, notation: Notation, mu: float, size: float = 3.5) -> Block:
    """Each wheel as one closed outline, with the line of centres level."""
    sketch, zoom = Sketch(size, view_data("wheels", mu)), magnification(mu)
    module = mesh.pair.module * zoom
    turn = -1j * zoom
    for side, profile in zip(mesh.sides, mesh.pair.profiles, strict=True):
        center, reach = side.center * turn, side.wheel.tip_radius * zoom + 3
        outline = side.placed(profile.outline(int(np.clip(2 * module, 4, 20)))) * turn
        simple = shapely.simplify(shapely.linestrings(xy(outline)), 0.01)
        pen = Pen.THICK if module > 3 else Pen.MEDIUM if module > 1 else Pen.FINE
        points = shapely.get_coordinates(simple) @ [1, 1j]
        sketch.line(points, pen, data={"line": f"wheel{side.number}"})
        sketch.circle(center, side.pitch_radius * zoom, Pen.AXIS)
        sketch.line([center - 1j * reach, center + 1j * reach], Pen.AXIS)
        sketch.line([0j, center * (1 + reach / abs(center))], Pen.AXIS)
        sketch.dot(center, 0.8, data={"point": f"O{side.number}"})
        sketch.label(Script("O", side.number), center, 0.9)
        teeth = (Script("z", side.number), f"={side.wheel.teeth}")
        sketch.label(teeth, center + cmath.rect(reach - 2, 2.2 - 1.26 * side.index), towards=8j)
    return sketch.finish()
