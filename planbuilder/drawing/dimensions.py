"""Dimension lines after GOST 2.307, and arc arrows."""

import cmath

from planbuilder.construction.text import Rich
from planbuilder.drawing.lettering import letter
from planbuilder.drawing.shapes import Pen, arc_points
from planbuilder.drawing.sketch import Layer, Sketch

_HEAD = 3.5
_OVERSHOOT = 2.0


def dimension(
    sketch: Sketch,
    first: complex,
    second: complex,
    through: complex,
    direction: complex,
    text: Rich,
) -> None:
    """The distance between two points along `direction`, on a line that passes `through`."""
    ends = [through + direction * ((point - through) / direction).real for point in (first, second)]
    for point, end in zip((first, second), ends, strict=True):
        if abs(end - point) > 0.1:
            sketch.line(
                [point, end + (end - point) / abs(end - point) * _OVERSHOOT], Pen.FINE, soft=True
            )
    measure(sketch, ends[0], ends[1], text)


def measure(sketch: Sketch, start: complex, end: complex, text: Rich) -> None:
    """A dimension line. Arrows and lettering move outside where there is no room between."""
    length = abs(end - start)
    if length < 0.05:
        return
    way = (end - start) / length
    inward = 1 if length > 2.6 * _HEAD else -1
    width = letter(text, sketch.size).width
    tail = 0.0 if inward > 0 else _HEAD + 2
    shelf = tail if width + 2 < length else tail + width + 3
    sketch.line([start - way * tail, end + way * shelf], Pen.FINE)
    sketch.head(start, -way * inward, _HEAD)
    sketch.head(end, way * inward, _HEAD)
    if shelf > tail:
        start, end = end + way * tail, end + way * shelf
    spare = max(0.5 - (width / 2 + 1) / abs(end - start), 0)
    shares = [0.5 + spare * step for step in (0, -0.33, 0.33, -0.66, 0.66, -1, 1)]
    sketch.label_line(text, start, end, follows=True, above=True, along=shares, rank=1)


def arc_arrow(
    sketch: Sketch,
    center: complex,
    radius: float,
    start: float,
    sweep: float,
    pen: Pen = Pen.MEDIUM,
    both_ends: bool = False,
    soft: bool = False,
) -> complex:
    """An arc with a head at its end, which is returned. Angles are in radians."""
    head = min(_HEAD, 0.4 * abs(sweep) * radius)
    turn = head / radius * (1 if sweep > 0 else -1)
    trimmed = 0.8 * turn
    sketch.line(
        arc_points(center, radius, start + trimmed * both_ends, sweep - trimmed * (1 + both_ends)),
        pen,
        soft=soft,
        layer=Layer.ARROWS,
    )
    for angle, back in ((start + sweep, turn), (start, -turn))[: 1 + both_ends]:
        tip, base = center + cmath.rect(radius, angle), center + cmath.rect(radius, angle - back)
        if head > 0.8:
            sketch.head(tip, (tip - base) / abs(tip - base), head)
    return center + cmath.rect(radius, start + sweep)


def angle_dimension(
    sketch: Sketch,
    center: complex,
    radius: float,
    start: float,
    sweep: float,
    text: Rich,
    both_ends: bool = True,
    soft: bool = False,
) -> None:
    arc_arrow(sketch, center, radius, start, sweep, Pen.FINE, both_ends, soft)
    places = [
        center + cmath.rect(radius, start + sweep * share)
        for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)
    ]
    sketch.label_near(text, places)
