"""A polygon of forces, with circled enlargements of the vectors that are too short to read."""

from collections.abc import Iterator, Mapping

import numpy as np

from planbuilder.construction.geometry import unit
from planbuilder.construction.record import Construction
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.notation.style import Notation
from planbuilder.views.details import find_details, with_insets
from planbuilder.views.figure import PlanFigure, plan_figure, plan_points
from planbuilder.views.plans import draw_plan
from planbuilder.views.reveal import Reveal

_FLAT = 1e-6
_APART = 2.0
"""Heights of lettering between the two halves of a polygon that has collapsed to a line."""


def flat_line(construction: Construction) -> complex | None:
    """The direction of the line that a polygon has collapsed to, if it has."""
    points = plan_points(construction)
    longest = max(points - points[0], key=abs)
    is_flat = longest and np.abs(((points - points[0]) / longest).imag).max() < _FLAT
    return complex(unit(longest)) if is_flat else None


def _open_out(sketch: Sketch, figure: PlanFigure, way: complex) -> None:
    """Shift the vectors that point back, so that none hides another."""
    shift = -1j * way * _APART * sketch.size
    for arrow in figure.arrows:
        if ((arrow.tip - arrow.tail) / way).real < -1e-9:
            for end in (arrow.tail, arrow.tip):
                sketch.line([end, end + shift], Pen.FINE, soft=True)
            arrow.tail, arrow.tip = arrow.tail + shift, arrow.tip + shift


def polygon_view(
    construction: Construction,
    notation: Notation,
    mu: float,
    data: Mapping[str, str],
    size: float = 3.5,
    numerals: Iterator[int] | None = None,
    reveal: Reveal | None = None,
) -> Block:
    figure, sketch = plan_figure(construction, notation, mu, reveal), Sketch(size, data)
    sketch.reserve(plan_points(construction) / mu)
    if way := flat_line(construction):
        _open_out(sketch, figure, way)
    details = find_details(figure, numerals) if numerals else []
    draw_plan(sketch, figure, notation, True, details)
    insets = [(detail, detail.view(figure, notation, mu, size)) for detail in details]
    return with_insets(sketch.finish(), insets)
