"""Graphs to scale: a ruler laid on them gives the value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich
from planbuilder.drawing.font import BREAK
from planbuilder.drawing.labels import xy
from planbuilder.drawing.lettering import smaller
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch

_AXIS_PAST = 9.0


@dataclass(frozen=True, eq=False)
class Curve:
    """Values in physical units. A NaN leaves a gap."""

    x: np.ndarray
    y: np.ndarray
    name: Rich = ""
    pen: Pen = Pen.THICK


@dataclass(frozen=True, eq=False)
class Graph:
    """`ticks` are named places on the x axis; each gets an ordinate up to the first curve."""

    curves: Sequence[Curve]
    x_name: Rich
    y_name: Rich
    ticks: Sequence[tuple[float, str]] = ()

    @property
    def x_range(self) -> tuple[float, float]:
        values = np.concatenate([curve.x for curve in self.curves])
        return float(values.min()), float(values.max())

    @property
    def y_range(self) -> tuple[float, float]:
        values = np.concatenate([curve.y for curve in self.curves])
        return float(np.nanmin(values, initial=0)), float(np.nanmax(values, initial=0))

    @property
    def span(self) -> complex:
        return complex(np.ptp(self.x_range), np.ptp(self.y_range))

    def estimate(self, mu_x: float, mu_y: float, size: float = 3.5) -> tuple[float, float]:
        return self.span.real / mu_x + 6.5 * size, self.span.imag / mu_y + 4 * size


def graph_view(
    graph: Graph, notation: Notation, mu_x: float, mu_y: float, name: str, size: float = 3.5
) -> Block:
    sketch = Sketch(size, graph_data(name, mu_x, mu_y))
    draw_graph(sketch, graph, notation, mu_x, mu_y)
    return sketch.finish()


def graph_data(name: str, mu_x: float, mu_y: float) -> Mapping[str, str]:
    return {"view": "diagram", "diagram": name, "mu": f"{mu_y:.12g}", "mu-x": f"{mu_x:.12g}"}


def draw_graph(
    sketch: Sketch, graph: Graph, notation: Notation, mu_x: float, mu_y: float, origin: complex = 0j
) -> None:
    """Draw with the x axis's zero at `origin`; the y axis stands at the least x."""
    left, right = (origin + x / mu_x for x in graph.x_range)
    bottom, top = (y / mu_y for y in graph.y_range)
    sketch.arrow(left, right + _AXIS_PAST, Pen.THIN)
    sketch.arrow(left + 1j * (bottom - 2 * (bottom < 0)), left + 1j * (top + _AXIS_PAST), Pen.THIN)
    sketch.text(graph.y_name, left + 2.2 + 1j * (top + _AXIS_PAST), -1)
    sketch.label(graph.x_name, right + _AXIS_PAST, 0.5, rank=-1)
    _y_scale(sketch, notation, left, (bottom, top), mu_y)
    for curve in graph.curves:
        points = origin + curve.x / mu_x + 1j * np.nan_to_num(curve.y) / mu_y
        sketch.line(_simplified(points, np.isnan(curve.y)), curve.pen)
        if curve.name:
            _name_curve(sketch, curve, graph, points, mu_y)
    first = graph.curves[0]
    for x, name in graph.ticks:
        foot = origin + x / mu_x
        height = float(np.interp(x, first.x, first.y)) / mu_y
        sketch.line([foot - 0.8j, foot + 0.8j], Pen.THIN)
        if np.isfinite(height):
            sketch.line([foot, foot + 1j * height], Pen.FINE, soft=True)
            sketch.dot(foot + 1j * height, 0.5, named=False)
        if name:
            side = 1j if height < -0.5 else -1j
            size = (
                smaller(sketch.size)
                if (right - left).real < 3.2 * sketch.size * len(graph.ticks)
                else None
            )
            sketch.label(name, foot, 0.8, size=size, towards=side * 8)


def _name_curve(
    sketch: Sketch, curve: Curve, graph: Graph, points: np.ndarray, mu_y: float
) -> None:
    """Name a curve where it stands farthest from the others, on a leader if that is still close."""
    others = [np.interp(curve.x, each.x, each.y) for each in graph.curves if each is not curve]
    apart = np.nan_to_num(np.fmin.reduce(np.abs(curve.y - np.array([*others, 0 * curve.y])))) / mu_y
    stretches = np.array_split(np.flatnonzero(~np.isnan(curve.y)), 9)
    best = [stretch[np.argmax(apart[stretch])] for stretch in stretches if len(stretch)]
    best.sort(key=lambda index: -apart[index])
    if others and 0.5 < apart[best[0]] < sketch.size:
        sketch.callout(curve.name, points[best[:2]])
    else:
        clear = [index for index in best if apart[index] >= 0.5 * apart[best[0]]]
        sketch.label_near(curve.name, points[clear], rank=1)


def _y_scale(
    sketch: Sketch, notation: Notation, zero: complex, reach: tuple[float, float], mu: float
) -> None:
    """Round values at least two letter heights apart."""
    decade = 10.0 ** np.floor(np.log10(2.6 * sketch.size * mu))
    step = next(each * decade for each in (1, 2, 5, 10) if each * decade / mu >= 2.6 * sketch.size)
    first, last = (int(np.trunc(each * mu / step * 1.001)) for each in reach)
    for multiple in range(first, last + 1):
        at = zero + 1j * multiple * step / mu
        sketch.line([at - 1, at], Pen.THIN)
        sketch.text(
            notation.number(float(f"{multiple * step:.6g}")), at - 1.9, 1, smaller(sketch.size)
        )


def _simplified(points: np.ndarray, missing: np.ndarray) -> np.ndarray:
    """The curve without the points that change it by less than a hundredth of a millimetre."""
    pieces = []
    for piece in np.split(np.arange(len(points)), np.flatnonzero(missing)):
        if len(kept := piece[~missing[piece]]) > 1:
            line = shapely.simplify(
                shapely.linestrings(xy(points[kept])), 0.01, preserve_topology=False
            )
            pieces.append(np.append(shapely.get_coordinates(line) @ [1, 1j], BREAK))
    return np.concatenate(pieces) if pieces else points[:1]
