"""The follower's diagrams one under another, with the poles, rays and chords that link them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from planbuilder.chapters.cam import symbols
from planbuilder.chapters.cam.diagrams import Chords, Diagrams, Plot, Rays, pole_names
from planbuilder.chapters.cam.marks_view import simplified, stated
from planbuilder.chapters.cam.phases import State
from planbuilder.construction.geometry import Points
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction
from planbuilder.construction.text import Rich
from planbuilder.drawing.dimensions import measure
from planbuilder.drawing.lettering import letter, smaller
from planbuilder.drawing.shapes import BLACK, Block, Pen
from planbuilder.drawing.sketch import Layer, Sketch
from planbuilder.drawing.views.graphs import Curve, Graph, draw_graph, graph_data
from planbuilder.drawing.views.reveal import Reveal, shown_marks

_AXIS_PAST, _BETWEEN, _PHASES_BELOW = 9.0, 24.0, 14.0
_NUMBER_PITCH = 4.6


@dataclass(frozen=True)
class DiagramScales:
    """Degrees per millimetre, and the μ of s, s′ and s″."""

    angle: float
    values: tuple[float, ...]

    @property
    def ratios(self) -> list[float]:
        return [self.values[0] / self.values[1], self.values[1] / self.values[2]]

    @property
    def pole_distances(self) -> list[float]:
        """On the diagrams of s′ and of s″, in millimetres."""
        return [float(np.degrees(ratio)) / self.angle for ratio in self.ratios]


def diagrams_size(diagrams: Diagrams, scales: DiagramScales) -> complex:
    """The width and height of the curves and poles alone, in millimetres."""
    height = sum(np.ptp(diagrams.reach(order)) / mu for order, mu in enumerate(scales.values))
    return complex(diagrams.bounds[-1] / scales.angle + max(scales.pole_distances), height)


def numbered_ticks(diagrams: Diagrams, mu: float, first: int) -> list[tuple[float, str]]:
    """Each position's abscissa and number. Where they crowd, only some are numbered."""
    places = diagrams.abscissa(diagrams.programme.positions.angle)
    parts = diagrams.design.cam.divisions
    kept: list[int] = []
    for stride in (0, 4, 2, 1):
        for start in (0, len(places) - 1 - parts):
            for index in range(start, start + parts + 1, stride or parts):
                if all(abs(places[index] - places[each]) >= _NUMBER_PITCH * mu for each in kept):
                    kept.append(index)
    return [(float(x), str(i + first) if i in kept else "") for i, x in enumerate(places)]


class DiagramsView:
    def __init__(
        self, diagrams: Diagrams, notation: Notation, scales: DiagramScales, first_number: int
    ) -> None:
        self.diagrams, self.notation, self.scales = diagrams, notation, scales
        self.ticks = numbered_ticks(diagrams, scales.angle, first_number)
        self.reaches = [np.array(diagrams.reach(n)) / mu for n, mu in enumerate(scales.values)]
        self.levels = [0.0]
        for lower, upper in zip(self.reaches, self.reaches[1:], strict=False):
            self.levels.append(self.levels[-1] + lower[1] + _BETWEEN - upper[0])
        self.sketch = Sketch(data=graph_data("cam", scales.angle, scales.values[0]))

    def draw(self, record: Construction, reveal: Reveal | None, is_sheet: bool) -> Block:
        """With `is_sheet`, each diagram carries its μ and each pole distance its value."""
        self._phases()
        for order in range(3):
            self._axes(order, is_sheet)
        for mark, is_new in shown_marks(record, reveal):
            if isinstance(mark, Plot):
                self._plot(mark, Pen.THIN if is_new is False else Pen.THICK)
            elif isinstance(mark, Rays):
                self._rays(mark, Pen.MEDIUM if is_new else Pen.FINE, is_sheet)
            elif isinstance(mark, Chords):
                self._chords(mark, Pen.THICK if is_new else Pen.FINE)
        return self.sketch.finish()

    def _at(self, order: int, points: Points) -> np.ndarray:
        height = self.levels[order] + points.imag / self.scales.values[order]
        return np.asarray(points.real / self.scales.angle + 1j * height)

    def _phases(self) -> None:
        diagrams, top = self.diagrams, self.levels[2] + self.reaches[2][1]
        for x in np.unique(diagrams.bounds) / self.scales.angle:
            self.sketch.line([x - 1j * (_PHASES_BELOW + 2), x + 1j * top], Pen.FINE, soft=True)
        for phase in diagrams.phases:
            ends = diagrams.abscissa(phase.start + np.array([0, phase.angle])) / self.scales.angle
            text = stated(
                symbols.angle(symbols.indexed("φ", phase.name), phase.angle), self.notation
            )
            start, end = ends - 1j * _PHASES_BELOW
            _span(self.sketch, start, end, text)

    def _axes(self, order: int, is_sheet: bool) -> None:
        sketch, notation, origin = self.sketch, self.notation, 1j * self.levels[order]
        bottom, top = self.reaches[order]
        right = origin + self.diagrams.bounds[-1] / self.scales.angle + _AXIS_PAST
        peak = origin + 1j * (top + _AXIS_PAST)
        sketch.arrow(origin, right)
        sketch.arrow(origin + 1j * bottom, peak)
        sketch.label("φ", right, 0.5, rank=-1)
        name = symbols.DERIVATIVES[order]
        sketch.text(name, peak - 2, 1)
        if is_sheet:
            sketch.text(notation.mu(name, self.scales.values[order], "m"), peak + 5 - 1j, -1)
        heights = self._at(order, self.diagrams.points(self.diagrams.programme.positions, order))
        is_roomy = np.diff([x for x, name in self.ticks if name]).min() > 8 * self.scales.angle
        for (x, number), height in zip(self.ticks, heights.imag - origin.imag, strict=True):
            foot = origin + x / self.scales.angle
            sketch.line([foot - 0.8j, foot + 0.8j])
            if number:
                side, size = (
                    8j if height < -0.5 else -8j,
                    None if is_roomy else smaller(sketch.size),
                )
                sketch.label(number, foot, 0.8, size=size, towards=side, optional=order > 0)
        if self.diagrams.is_broken:
            middle = self.diagrams.bounds[1:3].mean() / self.scales.angle
            _break(sketch, middle + origin)
            if order == 0:
                _break(sketch, middle + 1j * top)

    def _plot(self, plot: Plot, pen: Pen) -> None:
        order, mu = plot.order, self.scales.values[plot.order]
        points = self._at(order, plot.points)
        # The ends drop to the axis, where the near dwell goes on.
        closed = np.concatenate(
            [[1j * self.levels[order]], points, [points[-1].real + 1j * self.levels[order]]]
        )
        data = graph_data(("lift", "first", "second")[order], self.scales.angle, mu)
        self.sketch.line(
            simplified(closed), pen, data={k: v for k, v in data.items() if k != "view"}
        )
        for at in self._at(order, self.diagrams.points(self.diagrams.programme.positions, order)):
            self.sketch.line([at, complex(at.real, self.levels[order])], Pen.FINE, soft=True)

    def _rays(self, rays: Rays, pen: Pen, is_sheet: bool) -> None:
        sketch, order = self.sketch, rays.order
        origin, means = 1j * self.levels[order], self._at(order, rays.means)
        pole = origin - rays.distance / self.scales.angle
        # Parts with one mean ordinate share a line, which runs to the farthest of them.
        for end in {round(each.imag, 2): each for each in means}.values():
            sketch.line([pole, 1j * end.imag, end], pen, soft=True)
        for mean in means:
            sketch.dot(mean, 0.3, fill=BLACK, named=False)
        name, symbol = pole_names(order)
        sketch.line([pole, origin])
        sketch.dot(pole)
        sketch.label(self.notation.point(name), pole, towards=-8)
        below = origin + 1j * (self.reaches[order][0] - 4)
        for x in (pole.real, 0):
            sketch.line([x + origin, x + below - 2j], Pen.FINE, soft=True)
        value = (" = ", self.notation.millimetres(abs(pole.real))) if is_sheet else ""
        measure(sketch, below, below + pole.real, (self.notation.symbol(symbol), value))

    def _chords(self, chords: Chords, pen: Pen) -> None:
        ends = self._at(chords.order, chords.ends)
        self.sketch.line(ends, pen)
        for end in ends:
            self.sketch.dot(end, 0.5, named=False)


def _span(sketch: Sketch, start: complex, end: complex, text: Rich) -> None:
    """One of a chain of dimensions. A narrow one leans on its neighbours' arrows."""
    if abs(end - start) > letter(text, sketch.size).width + 3:
        measure(sketch, start, end, text)
    else:
        sketch.line([start, end], Pen.FINE)
        sketch.label(text, (start + end) / 2, 2.0, towards=-20j)


def _break(sketch: Sketch, at: complex) -> None:
    strokes = at + np.array([-1.3 - 1.8j, -0.1 + 1.8j, 1.3 + 1.8j, 0.1 - 1.8j])
    sketch.area(strokes, Pen.NONE)
    sketch.line(strokes[:2], layer=Layer.JOINTS)
    sketch.line(strokes[2:], layer=Layer.JOINTS)


def phase_graph(
    diagrams: Diagrams,
    values: Callable[[State], np.ndarray],
    limits: Sequence[tuple[float, float, float, Rich]],
    y_name: Rich,
    ticks: Sequence[tuple[float, str]],
) -> Graph:
    """A quantity over the diagrams' abscissa. Each limit has two angles, a value and a name."""
    curves = [Curve(diagrams.abscissa(diagrams.fine.angle), values(diagrams.fine))]
    for start, end, value, name in limits:
        x = np.linspace(diagrams.abscissa(start), diagrams.abscissa(end), 21)
        curves.append(Curve(x, 0 * x + value, name, Pen.DASHED))
    return Graph(curves, "φ", y_name, ticks)


def phase_graph_view(
    diagrams: Diagrams, graph: Graph, notation: Notation, mu_x: float, mu_y: float, name: str
) -> Block:
    sketch = Sketch(data=graph_data(name, mu_x, mu_y))
    draw_graph(sketch, graph, notation, mu_x, mu_y)
    if diagrams.is_broken:
        middle, curve = diagrams.bounds[1:3].mean(), graph.curves[0]
        for height in {0.0, round(float(np.interp(middle, curve.x, curve.y)) / mu_y, 2)}:
            _break(sketch, complex(middle / mu_x, height))
    return sketch.finish()
