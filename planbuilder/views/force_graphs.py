"""The load diagram against the stroke, and the hodograph of a reaction."""

from collections.abc import Sequence

import numpy as np
import shapely

from planbuilder.drawing.font import BREAK
from planbuilder.drawing.labels import xy
from planbuilder.drawing.lettering import smaller
from planbuilder.drawing.shapes import Block, Pen, bounds
from planbuilder.drawing.sketch import Sketch
from planbuilder.notation.style import Notation
from planbuilder.notation.text import Rich
from planbuilder.views.graphs import Graph, draw_graph, graph_data
from planbuilder.views.reveal import view_data

Numbered = Sequence[tuple[str, complex]]
"""The numbers of positions, each with its place on a curve in physical units."""
_AXIS_PAST = 9.0


def _number(sketch: Sketch, places: Numbered, merged_within: float) -> list[complex]:
    """Mark and name the positions; those that coincide are named together."""
    spots: list[tuple[complex, list[str]]] = []
    for number, at in places:
        near = next((names for place, names in spots if abs(place - at) < merged_within), None)
        if near is None:
            spots.append((at, near := []))
        near.append(number)
    for at, names in spots:
        sketch.dot(at, 0.6)
        if text := ", ".join(names if len(names) < 5 else [names[0], "…", names[-1]]):
            sketch.label(text, at, size=smaller(sketch.size) if len(spots) > 16 else None)
    return [at for at, _ in spots]


def load_diagram_view(
    graph: Graph, positions: Numbered, notation: Notation, mu_x: float, mu_y: float
) -> Block:
    """The curve may go there and back, so each position is numbered on the curve itself."""
    sketch = Sketch(3.5, graph_data("load", mu_x, mu_y))
    draw_graph(sketch, graph, notation, mu_x, mu_y)
    places = [(number, complex(at.real / mu_x, at.imag / mu_y)) for number, at in positions]
    for at in _number(sketch, places, 1.0):
        if abs(at.imag) > 0.5:
            sketch.line([at.real, at], Pen.FINE, soft=True)
    end = graph.x_range[1]
    sketch.line([end / mu_x - 1j, end / mu_x + 1j], Pen.THIN)
    text = notation.number(float(f"{end:.4g}"))
    sketch.label(text, end / mu_x, 1.0, size=smaller(sketch.size), towards=-8j, rank=-1)
    return sketch.finish()


def hodograph_view(
    path: np.ndarray, positions: Numbered, names: tuple[Rich, Rich], mu: float
) -> Block:
    """The tip of a force drawn from one point, in fixed axes. A NaN leaves a gap."""
    sketch = Sketch(3.5, view_data("hodograph", mu))
    low, high = bounds(np.append(path, 0) / mu)
    for name, way, start, end in zip(
        names, (1, 1j), (low.real, low.imag), (high.real, high.imag), strict=True
    ):
        sketch.arrow(way * (start - 4), way * (end + _AXIS_PAST), Pen.THIN)
        sketch.label(name, way * (end + _AXIS_PAST), 0.5, rank=-1)
    pieces = []
    for piece in np.split(path / mu, np.flatnonzero(np.isnan(path))):
        if len(kept := piece[~np.isnan(piece)]) > 1:
            line = shapely.simplify(shapely.linestrings(xy(kept)), 0.02, preserve_topology=False)
            pieces.append(np.append(shapely.get_coordinates(line) @ [1, 1j], BREAK))
    sketch.line(np.concatenate(pieces), Pen.THICK)
    for at in _number(sketch, [(number, at / mu) for number, at in positions], 1.5):
        if abs(at) > 0.5:
            sketch.line([0j, at], Pen.FINE, soft=True)
    return sketch.finish()
