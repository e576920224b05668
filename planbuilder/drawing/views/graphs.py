"""Graphs to scale: a ruler laid on them gives the value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich
from planbuilder.drawing.dimensions import dimension
from planbuilder.drawing.font import BREAK
from planbuilder.drawing.labels import xy
from planbuilder.drawing.lettering import TEXT_SIZE, smaller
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
    is_angle: bool = False
    """Whether x is in degrees, and so numbered by parts of a turn."""
    has_chords: bool = False
    pole: float | None = None
    """Millimetres left of the y axis, from which rays go to the first curve's mean ordinates."""
    pole_name: Rich = "H"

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


def graph_view(
    graph: Graph, notation: Notation, mu_x: float, mu_y: float, name: str, size: float = TEXT_SIZE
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
    _grid(sketch, graph, notation, complex(mu_x, mu_y), origin)
    if graph.has_chords or graph.pole:
        _chord_construction(sketch, graph, notation, complex(mu_x, mu_y), origin)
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


def _round_values(low: float, high: float, least_step: float, is_angle: bool = False) -> np.ndarray:
    decade = 10.0 ** np.floor(np.log10(least_step))
    steps = [each * decade for each in (1, 2, 5, 10)]
    steps = [10, 15, 30, 60, 90, 180, 360, 720, *steps] if is_angle and least_step > 5 else steps
    step = next(each for each in steps if each >= least_step)
    return step * np.arange(np.ceil(low / step - 1e-3), np.floor(high / step + 1e-3) + 1) + 0.0


def _grid(sketch: Sketch, graph: Graph, notation: Notation, mu: complex, origin: complex) -> None:
    """Round values along both axes, and the lines of the grid through them."""
    (left, right), (bottom, top), size = graph.x_range, graph.y_range, smaller(sketch.size)

    def at(x: float, y: float) -> complex:
        return origin + complex(x / mu.real, y / mu.imag)

    def number(value: float) -> str:
        return notation.number(float(f"{value:.6g}"))

    for y in _round_values(bottom, top, 2.2 * sketch.size * mu.imag):
        sketch.line([at(left, y) - 1, at(left, y)], Pen.THIN)
        sketch.text(number(y), at(left, y) - 1.9, 1, size)
        sketch.grid([at(left, y), at(right, y)])
    # The values stand clear of the numbers of the positions, which are along the axis itself.
    below = min(bottom / mu.imag - 1.5, -2.2 * sketch.size if graph.ticks else -1.5)
    for x in _round_values(left, right, 3.2 * sketch.size * mu.real, graph.is_angle):
        sketch.grid([at(x, bottom), at(x, top)])
        if x > left or graph.ticks:
            sketch.text(number(x), at(x, 0) + 1j * below + 2 * (x == left), 1j, size)


def _chord_construction(
    sketch: Sketch, graph: Graph, notation: Notation, mu: complex, origin: complex
) -> None:
    """The chords of this graph, and the pole whose rays are parallel to those of its integral."""
    curve, xs = graph.curves[0], np.unique([x for x, _ in graph.ticks])
    if graph.has_chords:
        sketch.line(
            origin + xs / mu.real + 1j * np.interp(xs, curve.x, curve.y) / mu.imag, soft=True
        )
    if graph.pole:
        areas = np.append(0, np.cumsum(np.diff(curve.x) * (curve.y[1:] + curve.y[:-1]) / 2))
        means = 1j * np.diff(np.interp(xs, curve.x, areas)) / np.diff(xs) / mu.imag
        pole = origin - graph.pole
        for mean, start, end in zip(origin + means, xs / mu.real, xs[1:] / mu.real, strict=False):
            sketch.grid([pole, mean, mean + start])
            sketch.line([mean + start, mean + end], soft=True)
        sketch.grid([pole, origin])
        sketch.dot(pole)
        sketch.label("P", pole, towards=-8)
        text = (graph.pole_name, " = ", notation.millimetres(graph.pole))
        level = min(graph.y_range[0] / mu.imag, -2.2 * sketch.size) - 2.4 * sketch.size
        dimension(
            sketch, pole, origin + 1j * graph.y_range[0] / mu.imag, origin + 1j * level, 1, text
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
