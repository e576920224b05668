"""A train's scheme with its velocity lines beside it, and the plan of angular velocities."""

from typing import Any

import numpy as np

from planbuilder.chapters.gears.end_view import draw_end_view, end_radius
from planbuilder.chapters.gears.marks import Trace
from planbuilder.chapters.gears.marks_view import all_points, draw_marks, magnification
from planbuilder.chapters.gears.scheme_view import LEAST_STEP, TrainScheme, scheme_width
from planbuilder.chapters.gears.train import Stage
from planbuilder.chapters.gears.velocity_lines import VelocityLines, link_name
from planbuilder.construction.geometry import Points
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, Node
from planbuilder.drawing.dimensions import dimension
from planbuilder.drawing.shapes import Block, Pen, bounds
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.reveal import Reveal, shown_marks, view_data

GAP = 12.0
"""Between the scheme and the nearest velocity."""


def velocity_range(lines: VelocityLines) -> tuple[float, float]:
    low, high = bounds(all_points(lines.record))
    return low.real, high.real


def scheme_view(
    lines: VelocityLines, mu: float, step: float = LEAST_STEP, size: float = 3.5
) -> Block:
    sketch = Sketch(size, view_data("train", mu))
    TrainScheme(sketch, lines.train, magnification(mu), step)
    return sketch.finish()


def end_view(lines: VelocityLines, stage: Stage, mu: float, size: float = 3.5) -> Block:
    sketch = Sketch(size, view_data("end", mu))
    draw_end_view(sketch, stage, lines.lines, 0j, magnification(mu))
    return sketch.finish()


def lines_view(
    lines: VelocityLines,
    notation: Notation,
    mu: float,
    mu_v: float,
    reveal: Reveal | None = None,
    with_scheme: bool = True,
    step: float = LEAST_STEP,
    size: float = 3.5,
    end: Stage | None = None,
) -> Block:
    """`end` is a stage whose end view stands between the scheme and the velocities."""
    data = {**view_data("velocity-lines", mu_v), "mu-y": f"{mu:.12g}"}
    sketch, zoom = Sketch(size, data), magnification(mu)
    base = scheme_width(lines.train, step) + GAP
    if end:
        reach = end_radius(end) * zoom
        center = complex(base + reach, end.wheels[0].axis * zoom)
        with sketch.view(view_data("end", mu)):
            draw_end_view(sketch, end, lines.lines, center, zoom)
        base += 2 * reach + 1.5 * GAP
    base -= velocity_range(lines)[0] / mu_v

    def placing(at: Points) -> Any:
        return base + at.real / mu_v + 1j * at.imag * zoom

    if with_scheme:
        with sketch.view(view_data("train", mu)):
            scheme = TrainScheme(sketch, lines.train, zoom, step)
        for height, start in scheme.reaches.items():
            sketch.line([scheme.at(start, height), scheme.at(base, height)], Pen.FINE, soft=True)
    heights = [node.at.imag * zoom for node in lines.record.marks(Node)]
    sketch.line(base + 1j * np.array([min(heights) - 6, max(heights) + 6]), Pen.MEDIUM)
    draw_marks(sketch, lines.record, notation, placing, reveal)
    names = {member.name: link_name(link) for link in lines.links for member in link}
    strokes = [mark for mark, _ in shown_marks(lines.record, reveal) if isinstance(mark, Trace)]
    for stroke in sorted(strokes, key=lambda each: -abs(np.ptp(placing(np.array(each.corners))))):
        if name := names.pop(stroke.name, None):
            names = {key: other for key, other in names.items() if other != name}
            start, end = placing(np.array(stroke.corners))
            way = (end - start) / abs(end - start)
            sketch.callout(name, [start + (end - start) * s for s in (0.6, 0.4, 0.8)], way=way)
    return sketch.finish()


def omega_view(
    plan: Construction,
    notation: Notation,
    mu: float,
    pole: float,
    reveal: Reveal | None = None,
    size: float = 3.5,
) -> Block:
    """`pole` is the pole distance in millimetres."""
    sketch = Sketch(size, view_data("angular-velocities", mu))
    draw_marks(sketch, plan, notation, lambda at: at.real / mu + 1j * at.imag * pole, reveal)
    low, high = bounds(all_points(plan))
    aside = low.real / mu - 12 if -low.real < high.real else high.real / mu + 12
    dimension(sketch, -1j * pole, 0j, aside + 0j, 1j, notation.number(pole))
    return sketch.finish()
