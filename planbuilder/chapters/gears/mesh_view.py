"""The mesh with its dimensions, and the two wheels whole."""

import cmath
import math

import numpy as np
import shapely

from planbuilder.chapters.gears.dimensioning import HEAD, Dimensioner, Worked
from planbuilder.chapters.gears.marks_view import all_points, draw_marks, magnification
from planbuilder.chapters.gears.mesh import Mesh, Side
from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.quantities import PairValues
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich, Script
from planbuilder.drawing.dimensions import arc_arrow, dimension, measure
from planbuilder.drawing.labels import xy
from planbuilder.drawing.lettering import letter
from planbuilder.drawing.shapes import Block, Pen, bounds
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.reveal import Reveal, view_data
from planbuilder.drawing.views.symbols import hinge, support


def mesh_view(
    mesh: Mesh,
    notation: Notation,
    worked: Worked,
    mu: float,
    reveal: Reveal | None = None,
    size: float = 3.5,
) -> Block:
    sketch, zoom = Sketch(size, view_data("mesh", mu)), magnification(mu)
    finish = _Finish(sketch, mesh, notation, worked, zoom)
    draw_marks(sketch, mesh.record, notation, lambda at: at * zoom, reveal, is_dense=True)
    steps = len(mesh.record.steps)
    shown = reveal.stop if reveal else steps
    if shown >= steps - 2:
        finish.active_flanks()
    if shown >= steps:
        finish.dimensions()
    return sketch.finish()


class _Finish(Dimensioner):
    """What is added to the construction on paper."""

    def __init__(
        self, sketch: Sketch, mesh: Mesh, notation: Notation, worked: Worked, zoom: float
    ) -> None:
        super().__init__(sketch, notation, worked, mesh.pair.module, zoom)
        self.mesh, self.values = mesh, PairValues(mesh.pair)

    def place(self, side: Side, radius: float, angle: float) -> complex:
        return complex(side.place(radius, angle)) * self.zoom

    def active_flanks(self) -> None:
        """A hatched band inside each of the two teeth that touch at the pitch point."""
        for side, profile in zip(self.mesh.sides, self.mesh.pair.profiles, strict=True):
            flank = profile.involute(np.linspace(*self.mesh.active_curvatures(side.index), 30))
            turn = min(2.0 / self.zoom, 0.2 * side.wheel.module) / np.abs(flank)
            inner = flank * np.exp(-1j * np.minimum(turn, np.angle(flank)))
            band = side.placed(np.concatenate([flank, inner[::-1]]).conj()) * self.zoom
            self.sketch.line([*band[len(flank) - 1 :], band[0]], Pen.THIN)
            self.sketch.hatch(band, 0.8, 1 + 0.3j)

    def dimensions(self) -> None:
        for side in self.mesh.sides:
            self._radii(side)
            self._rotation(side)
            self._tooth(side)
        self._working_angle()
        self._contact()
        self._clearance()
        self._distance()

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
            clear = self.place(side, min(quantity.number, wheel.root_radius, wheel.radius), angle)
            if name != "r_b" and side.shows_base_circle:
                beyond = self.place(side, wheel.base_radius, angle)
                clear = min(clear, beyond, key=lambda each: abs(each - start))
            self.radius(start, tip, clear, self.text(quantity))

    def _rotation(self, side: Side) -> None:
        """The support stands behind the centre, and the arrow to its right."""
        center, radius = self.place(side, side.inner_radius, 0.0), 4.5 * self.sketch.size
        sense = 1 if side.index else -1
        support(self.sketch, center, 1j * sense)
        hinge(self.sketch, center)
        arc_arrow(self.sketch, center, radius, 0.05 * sense, 0.8 * sense)
        at = center + cmath.rect(radius, 0.45 * sense)
        self.sketch.label(Script("ω", side.number), at, 0.5, towards=8)

    def _arc_size(self, side: Side, radius: float, start: float, end: float, text: Rich) -> None:
        center = side.center * self.zoom
        self.arc(center, radius * self.zoom, side.bearing + start, end - start, text)

    def _within(self, side: Side, share: float) -> float:
        """A radius in the bare part of a wheel, below its circles."""
        outer = side.wheel.root_radius
        outer = min(outer, side.wheel.base_radius) if side.shows_base_circle else outer
        return side.inner_radius + share * (outer - side.inner_radius)

    def _contact(self) -> None:
        """The angle of contact in the first wheel, and the path of contact in the second."""
        first, second = self.mesh.sides
        end, start = first.contact_angles
        radius = self._within(first, 0.68)
        for angle in (start, end):
            ray = [self.place(first, r, angle) for r in (first.inner_radius, first.pitch_radius)]
            self.sketch.line(ray, Pen.FINE, soft=True)
        self._arc_size(first, radius, start, end, self.text(self.values.wheels[0].phi))
        ends = [self.mesh.on_line(place) * self.zoom for place in self.mesh.pair.active_part]
        across, center = 1j * self.mesh.way, second.center * self.zoom
        # The line keeps inside the second wheel's circles, as far as that wheel is wide enough.
        inside = self._within(second, 1) * self.zoom - 2 * self.sketch.size
        along = max(abs(((each - center) / self.mesh.way).real) for each in ends)
        short = math.sqrt(max(inside**2 - along**2, 0))
        depth = min((center / across).real - short, 4 * self.module)
        text = self.text(self.values.g_active)
        dimension(self.sketch, ends[0], ends[1], across * depth, self.mesh.way, text)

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
            self._arc_size(side, self._within(side, 0.4), 0.0, angle, text)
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
            self.sketch.head(tip, 1j, HEAD)
            self.sketch.head(root, -1j, HEAD)
            start, end = root + 1j * (HEAD + 0.5), self.place(second, second.inner_radius, 0.0)
            text = self.text(self.values.c)
            half = (letter(text, self.sketch.size).width / 2 + 1) / abs(end - start)
            shares = half + np.linspace(0, 0.3, 7)
            self.sketch.label_line(text, start, end, follows=True, along=shares, rank=1)

    def _distance(self) -> None:
        left = bounds(all_points(self.mesh.record))[0].real * self.zoom
        left = min(left, self.sketch.extent()[0].real) - 2 * self.sketch.size
        centers = [self.place(side, side.inner_radius, 0.0) for side in self.mesh.sides]
        dimension(
            self.sketch, centers[0], centers[1], left + 0j, 1j, self.text(self.values.a_w, True)
        )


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
