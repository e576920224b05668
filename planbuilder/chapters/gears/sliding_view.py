"""Specific sliding along the line of action."""

from dataclasses import replace

import numpy as np

from planbuilder.chapters.gears.pair import Pair
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Script
from planbuilder.drawing.lettering import smaller
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.graphs import Curve, Graph, draw_graph, graph_data

_DEEPEST = 12.0
"""The curves fall without bound towards N₁ and N₂, so they are cut off."""


class SlidingDiagram:
    """Lengths along the line are in metres. A long line is shown only near its active part."""

    def __init__(self, pair: Pair, notation: Notation) -> None:
        self.pair, self.notation = pair, notation
        (start, _), *_, (end, _) = pair.sliding_points
        spare = 1.2 * (end - start)
        self.left = max(0.0, min(start, pair.pitch_point) - spare)
        self.right = min(pair.line_length, max(end, pair.pitch_point) + spare)
        worst = -min(*pair.sliding(start), *pair.sliding(end))
        self.floor = -min(max(1.5 * worst, 0.5), _DEEPEST)
        edge = 1e-6 * pair.module
        whole = np.linspace(self.left + edge, self.right - edge, 600)
        self.active = self._curves(np.linspace(start, end, 300), Pen.THICK)
        self.graph = Graph(
            [*self._curves(whole, Pen.THIN), *self.active],
            notation.heading(Script("ρ", pair.numbers[0]), "mm"),
            "λ",
        )

    def _curves(self, places: np.ndarray, pen: Pen) -> list[Curve]:
        return [
            Curve(places * 1e-3, np.where(values < self.floor, np.nan, values), pen=pen)
            for values in self.pair.sliding(places)
        ]

    def _named_places(self) -> list[tuple[float, Script]]:
        pair, (start, end) = self.pair, self.pair.active_part
        places = [
            (0.0, Script("N", pair.numbers[0])),
            (start, Script("a")),
            (pair.pitch_point, Script("P")),
            (end, Script("b")),
            (pair.line_length, Script("N", pair.numbers[1])),
        ]
        return [(place, name) for place, name in places if self.left <= place <= self.right]

    def _ordinate(self, sketch: Sketch, place: float, name: str, mu_x: float, mu_y: float) -> None:
        foot = place * 1e-3 / mu_x + 0j
        for value in self.pair.sliding(place):
            sketch.line([foot, foot + 1j * max(value, self.floor) / mu_y], Pen.FINE, soft=True)
            if value >= self.floor:
                sketch.dot(foot + 1j * value / mu_y, 0.5, named=False)
        sketch.label(name, foot, 0.3, size=smaller(sketch.size), optional=True, rank=1, towards=-4j)

    def view(self, mu_x: float, mu_y: float, size: float = 3.5) -> Block:
        sketch = Sketch(size, graph_data("sliding", mu_x, mu_y))
        numbered = [replace(curve, x=curve.x * 1e3) for curve in self.graph.curves]
        draw_graph(sketch, replace(self.graph, curves=numbered), self.notation, mu_x * 1e3, mu_y)
        for curve, number, slant in zip(self.active, self.pair.numbers, (1, -1), strict=True):
            points = curve.x / mu_x + 1j * np.nan_to_num(curve.y, nan=self.floor) / mu_y
            corners = [points[0].real, *points[::5], points[-1], points[-1].real]
            sketch.hatch(corners, 2.0, slant + 1j)
            for end in (points[0], points[-1]):
                sketch.line([end.real, end], Pen.THIN)
            outer = self.graph.curves[0 if slant > 0 else 1]
            drawn = (outer.x / mu_x + 1j * np.nan_to_num(outer.y) / mu_y)[~np.isnan(outer.y)]
            picks = (np.array([0.85, 0.75, 0.92, 0.02]) * len(drawn)).astype(int)
            if len(drawn):
                sketch.label_near(Script("λ", number), drawn[::slant][picks], rank=1)
        for place, number in self.pair.sliding_points:
            if number.isdecimal():
                self._ordinate(sketch, place, number, mu_x, mu_y)
        top = self.graph.y_range[1] / mu_y
        for place, name in self._named_places():
            at = place * 1e-3 / mu_x + 0j
            sketch.dot(at, 0.6)
            sketch.label(name, at, towards=4j)
            if place == self.pair.line_length:
                sketch.line([at + 1j * top, at + 1j * self.floor / mu_y], Pen.DASHED)
        return sketch.finish()
