"""Graphs of reactions, and the hodograph of one."""

from dataclasses import replace

import numpy as np
import shapely

from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich
from planbuilder.drawing.font import BREAK
from planbuilder.drawing.labels import xy
from planbuilder.drawing.lettering import TEXT_SIZE, letter
from planbuilder.drawing.shapes import Block, Pen, bounds
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.graphs import Graph, draw_graph, graph_data
from planbuilder.drawing.views.load_diagram import Numbered, number_places
from planbuilder.drawing.views.reveal import view_data

_AXIS_PAST = 9.0
_SAMPLE, _KEY_BELOW = 14.0, 16.0


def keyed_graph_view(
    notation: Notation, name: str, graph: Graph, mu_x: float, mu_y: float, _: object
) -> Block:
    """Curves that cross and run together are told apart by a key to their lines underneath."""
    sketch = Sketch(TEXT_SIZE, graph_data(name, mu_x, mu_y))
    unnamed = [replace(curve, name="") for curve in graph.curves]
    draw_graph(sketch, replace(graph, curves=unnamed), notation, mu_x, mu_y)
    at = -1j * _KEY_BELOW
    for curve in graph.curves:
        width = _SAMPLE + 2 + letter(curve.name, sketch.size).width
        if at.real and at.real + width > graph.span.real / mu_x + _AXIS_PAST:
            at = 1j * (at.imag - 2 * sketch.size)
        sketch.line([at, at + _SAMPLE], curve.pen)
        sketch.text(curve.name, at + _SAMPLE + 2, -1)
        at += width + 6
    return sketch.finish()


def hodograph_view(
    path: np.ndarray, positions: Numbered, names: tuple[Rich, Rich], mu: float
) -> Block:
    """The tip of a force drawn from one point, in fixed axes. A NaN leaves a gap."""
    sketch = Sketch(TEXT_SIZE, view_data("hodograph", mu))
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
    for at in number_places(
        sketch, [(number, at / mu) for number, at in positions], lambda at: at / (abs(at) or 1)
    ):
        if abs(at) > 0.5:
            sketch.line([0j, at], Pen.FINE, soft=True)
    return sketch.finish()
