"""The dynamic model, and graphs with large values or with their extreme marked."""

import cmath
import math
from dataclasses import replace

import numpy as np

from planbuilder.chapters.transient.symbols import Names
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich
from planbuilder.drawing.dimensions import angle_dimension, arc_arrow, dimension, measure
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views import symbols
from planbuilder.drawing.views.graphs import Graph, draw_graph, graph_data
from planbuilder.drawing.views.reveal import Reveal

_SIZE = 3.5
_ARM = 34.0
_TILT = math.radians(50)
_LEAST_MARKED = 14.0
"""Millimetres of an ordinate that its dimension needs."""


def run_graph_view(
    notation: Notation,
    name: str,
    factor: float,
    peak: Rich,
    graph: Graph,
    mu_x: float,
    mu_y: float,
    _: Reveal | None = None,
) -> Block:
    """The y axis is numbered in units `factor` times the curves'. `peak` names the extreme."""
    sketch = Sketch(_SIZE, graph_data(name, mu_x, mu_y))
    curves = [replace(curve, y=curve.y / factor) for curve in graph.curves]
    draw_graph(sketch, replace(graph, curves=curves), notation, mu_x, mu_y / factor)
    first = graph.curves[0]
    at = int(np.nanargmax(np.abs(first.y)))
    top, width = complex(first.x[at] / mu_x, first.y[at] / mu_y), graph.x_range[1] / mu_x
    if peak and abs(top.imag) > _LEAST_MARKED:
        # Next to either side the dimension would run into an axis or the frame of the grid.
        foot = complex(np.clip(top.real, 0.16 * width, 0.94 * width))
        dimension(sketch, foot, top, foot, 1j, peak)
    return sketch.finish()


def model_view(names: Names, sense: int, notation: Notation) -> Block:
    """The one link that stands for the machine. It is not to scale."""
    sketch = Sketch(_SIZE, {"view": "model"})
    moment, inertia, speed, way = (
        notation.symbol(each.symbol)
        for each in (names.moment, names.inertia, names.speed, names.way)
    )
    if names.kind == "linear":
        half = complex(11, 6)
        symbols.block(sketch, 0j, 1 + 0j, half)
        symbols.ground(sketch, [-30 - 6j, 30 - 6j], -1)
        for text, tail, pen in ((moment, 11 * sense + 0j, Pen.THICK), (speed, 11j, Pen.THIN)):
            sketch.arrow(tail, tail + 19 * sense, pen)
            sketch.label(text, tail + 19 * sense, towards=4 * sense + 4j)
        sketch.callout(inertia, [-6 * sense + 3j])
        sketch.line([-30 * sense - 6j, -30 * sense - 19j], Pen.FINE)
        sketch.line([-6j, -19j], Pen.FINE)
        measure(sketch, -30 * sense - 17j, -17j, way)
        return sketch.finish()
    tilt, zero = (_TILT, 0.0) if sense > 0 else (math.pi - _TILT, math.pi)
    axis, round_it = cmath.rect(1, tilt), np.linspace(0, 2 * math.pi, 73)
    body = axis * (0.42 * _ARM + 0.72 * _ARM * np.cos(round_it) + 0.36j * _ARM * np.sin(round_it))
    sketch.line(body, Pen.THIN, soft=True)
    sketch.line([0j, _ARM * axis], Pen.THICK)
    symbols.support(sketch, 0j)
    symbols.hinge(sketch, 0j)
    sketch.line([0j, cmath.rect(_ARM - 2, zero)], Pen.FINE, soft=True)
    angle_dimension(sketch, 0j, _ARM - 6, zero, tilt - zero, way, soft=True)
    sketch.callout(inertia, body[[18 if sense > 0 else 54]])
    for text, radius, pen in ((speed, _ARM + 9, Pen.THIN), (moment, _ARM + 17, Pen.THICK)):
        tip = arc_arrow(sketch, 0j, radius, tilt - 0.2 * sense, 0.45 * sense, pen)
        sketch.label(text, tip, towards=6j * sense * tip / abs(tip))
    return sketch.finish()
