"""Graphs with a construction drawn on them: the chords of work, and the two methods."""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from planbuilder.chapters.flywheel import symbols
from planbuilder.chapters.flywheel.record import pole_distance
from planbuilder.construction.formulas import Scales
from planbuilder.construction.geometry import Points, one
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, Node, Ray
from planbuilder.drawing.dimensions import angle_dimension, dimension
from planbuilder.drawing.shapes import Block, Pen, merged
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.graphs import Graph, draw_graph, graph_data
from planbuilder.drawing.views.reveal import Reveal, shown_marks

DIMENSION_ROOM = 19.0
"""How far right of the last ordinate the swing of energy is dimensioned."""
_SIZE = 3.5


class _Diagram:
    """A sketch with two scales, and the marks of a record that are to be seen on it."""

    def __init__(
        self, name: str, record: Construction, mu_x: float, mu_y: float, reveal: Reveal | None
    ) -> None:
        self.sketch = Sketch(_SIZE, graph_data(name, mu_x, mu_y))
        self.mu_x, self.mu_y = mu_x, mu_y
        self.marks = list(shown_marks(record, reveal))

    def at(self, point: Points) -> complex:
        point = complex(one(point))
        return complex(point.real / self.mu_x, point.imag / self.mu_y)

    def rays(self) -> Iterator[tuple[complex, complex, bool]]:
        for mark, is_new in self.marks:
            if isinstance(mark, Ray):
                yield self.at(mark.through), self.at(mark.to), bool(is_new)

    def name_nodes(self, notation: Notation, towards: Sequence[complex]) -> list[complex]:
        nodes = [mark for mark, _ in self.marks if isinstance(mark, Node)]
        for node, side in zip(nodes, towards, strict=False):
            self.sketch.dot(self.at(node.at), 0.7, data={"mark": node.name.name})
            self.sketch.label(notation.point(node.name), self.at(node.at), towards=side, rank=-1)
        return [self.at(node.at) for node in nodes]


def integration_view(
    graphs: tuple[Graph, Graph],
    record: Construction,
    notation: Notation,
    scales: Scales,
    reveal: Reveal | None = None,
) -> Block:
    """The moments with the pole, and under them the works. The record has four steps."""
    done, mu_x, pole = reveal.stop if reveal else 4, scales["φ"], pole_distance(scales)

    def up_to(graph: Graph, count: int) -> Graph:
        hidden = [replace(each, name="", pen=Pen.NONE) for each in graph.curves[count:]]
        curves = [*graph.curves[:count], *hidden]
        return replace(graph, curves=curves, ticks=graph.ticks if count else ())

    upper = Sketch(_SIZE, graph_data("moments", mu_x, scales["M"]))
    moments = replace(up_to(graphs[0], 1 + (done > 3)), pole=pole if done > 1 else None)
    draw_graph(upper, moments, notation, mu_x, scales["M"])
    upper.reserve([-pole - 2 * _SIZE])
    for constant in moments.curves[1:] if done > 3 else ():
        upper.line([-pole, 1j * constant.y[0] / scales["M"]], Pen.MEDIUM, soft=True)
    closing = replace(record, steps=record.steps[3:done])
    lower = _Diagram("works", closing, mu_x, scales["A"], None)
    works = replace(up_to(graphs[1], max(done - 2, 0)), has_chords=done > 2)
    draw_graph(lower.sketch, works, notation, mu_x, scales["A"])
    away = 2j if works.curves[0].y[-1] > 0 else -2j
    if ends := lower.name_nodes(notation, (1 + away, 1 + away)):
        lower.sketch.line(ends, Pen.MEDIUM)
    first, second = upper.finish(), lower.sketch.finish()
    return merged([first, second.moved(1j * (first.low.imag - _SIZE - second.high.imag))])


def mertsalov_view(
    graph: Graph,
    record: Construction,
    notation: Notation,
    mu_x: float,
    mu_y: float,
    reveal: Reveal | None = None,
) -> Block:
    """The record's first steps draw the graph's curves, from its last one to its first."""
    diagram = _Diagram("mertsalov", record, mu_x, mu_y, reveal)
    sketch = diagram.sketch
    if reveal:
        graph = _revealed(graph, reveal)
        sketch.reserve([graph.x_range[1] / mu_x + DIMENSION_ROOM + 2])
    draw_graph(sketch, graph, notation, mu_x, mu_y)
    for touch, end, is_new in diagram.rays():
        start = complex(max(touch.real - 10, 0), touch.imag)
        sketch.line([start, end], Pen.THICK if is_new else Pen.THIN)
        sketch.dot(touch, 0.6, named=False)
    if ends := diagram.name_nodes(notation, (1 + 2j, 1 - 2j)):
        upper, lower = ends
        sketch.line(ends, Pen.MEDIUM)
        text = notation.symbol(symbols.SWING)
        dimension(sketch, lower, upper, upper + DIMENSION_ROOM, 1j, text)
    return sketch.finish()


def _revealed(graph: Graph, reveal: Reveal) -> Graph:
    """Curves that are still to come keep their room, so that the axes stay as they are."""
    shown, hidden = [], []
    for step, curve in reversed(list(enumerate(reversed(graph.curves)))):
        if step >= reveal.stop:
            hidden.append(replace(curve, name="", pen=Pen.NONE))
        else:
            shown.append(replace(curve, pen=Pen.THICK if step >= reveal.start else Pen.THIN))
    return replace(graph, curves=shown + hidden, ticks=graph.ticks if shown else ())


def wittenbauer_view(
    graph: Graph,
    record: Construction,
    notation: Notation,
    mu_x: float,
    mu_y: float,
    reveal: Reveal | None = None,
    *,
    numbered: Sequence[tuple[str, complex]],
) -> Block:
    """`graph` has the closed curve, and room for the tangents. `numbered` are its positions."""
    diagram = _Diagram("wittenbauer", record, mu_x, mu_y, reveal)
    sketch = diagram.sketch
    draw_graph(sketch, graph, notation, mu_x, mu_y)
    for (cut, end, is_new), angle in zip(diagram.rays(), symbols.ANGLES, strict=False):
        sketch.line([cut, end], Pen.THICK if is_new else Pen.MEDIUM)
        tilt = cmath.phase(end - cut)
        radius = min(abs(end - cut) - 2, float(np.clip(16 / tilt, 18, 70)))
        sketch.line([cut, cut + radius + 2], Pen.FINE, soft=True)
        angle_dimension(sketch, cut, radius, 0.0, tilt, notation.symbol(angle), soft=True)
    diagram.name_nodes(notation, (1 + 2j, 1 - 2j))
    places = [diagram.at(point) for _, point in numbered]
    for (number, _), at in zip(numbered, places, strict=True):
        sketch.dot(at, 0.55)
        outward = at - complex(np.mean(places))
        outward /= abs(outward) or 1
        sketch.label(number, at, optional=len(places) > 26, rank=1, towards=outward)
    return sketch.finish()
