"""A load against its stroke, with the cycle's positions numbered on the curve."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from planbuilder.construction.notation import Notation
from planbuilder.drawing.labels import SAME_PLACE
from planbuilder.drawing.lettering import TEXT_SIZE, smaller
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.graphs import Curve, Graph, draw_graph, graph_data

Numbered = Sequence[tuple[str, complex]]
"""The numbers of positions, each with its place on a curve in physical units."""


def number_places(
    sketch: Sketch, places: Numbered, side: Callable[[complex], complex]
) -> list[complex]:
    """Mark and name the positions; those that coincide are named together."""
    spots: list[tuple[complex, list[str]]] = []
    for number, at in places:
        near = next((names for place, names in spots if abs(place - at) < SAME_PLACE), None)
        if near is None:
            spots.append((at, near := []))
        near.append(number)
    for at, names in spots:
        sketch.dot(at, 0.6)
        if text := ", ".join(names if len(names) < 5 else [names[0], "…", names[-1]]):
            sketch.label(
                text, at, size=smaller(sketch.size) if len(spots) > 16 else None, towards=side(at)
            )
    return [at for at, _ in spots]


def load_diagram_view(
    positions: Numbered, notation: Notation, graph: Graph, mu_x: float, mu_y: float, _: object
) -> Block:
    """The curve may go there and back, so each position is numbered on the curve itself."""
    sketch = Sketch(TEXT_SIZE, graph_data("load", mu_x, mu_y))
    end, top = graph.x_range[1], graph.y_range[1]
    # An unseen curve lengthens both axes, so that their names clear the numbers.
    beyond = Curve(np.array([end, end + 3 * mu_x]), np.full(2, top + 4 * mu_y), pen=Pen.NONE)
    draw_graph(sketch, replace(graph, curves=[*graph.curves, beyond]), notation, mu_x, mu_y)
    places = [(number, complex(at.real / mu_x, at.imag / mu_y)) for number, at in positions]
    for at in number_places(sketch, places, lambda at: 8j if at.imag > -sketch.size else -8j):
        if abs(at.imag) > 0.5:
            sketch.line([at.real, at], Pen.FINE, soft=True)
    return sketch.finish()
