"""A polygon of forces, with circled enlargements of the vectors that are too short to read."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from planbuilder.construction.geometry import one, unit
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, Vector
from planbuilder.construction.text import Rich
from planbuilder.drawing.lettering import TEXT_SIZE
from planbuilder.drawing.shapes import Block, Pen, bounds, merged, side_by_side, stacked
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.details import Detail, roman, with_insets
from planbuilder.drawing.views.plan_figure import (
    Arrow,
    PlanFigure,
    plan_figure,
    plan_points,
    plan_span,
)
from planbuilder.drawing.views.plans import draw_plan
from planbuilder.drawing.views.reveal import Reveal

_FLAT, _THIN, _SHORT_SIDE = 1e-6, 0.006, 0.05
"""Shares of a polygon's length."""
_APART = 6.0
_READABLE = 4.0
_UNSEEN = 0.04
"""With `_APART` and `_READABLE`, in millimetres. No enlargement is strong enough for less."""
_MAGNIFICATIONS = (100, 50, 40, 20, 10, 5, 4, 2.5)
_MARGIN = 1.3
_NARROW, _GAP = 55.0, 4.0
IN_A_LINE = 3
_MOST_DETAILS = 6
_DETAIL_LETTERING = TEXT_SIZE


def flat_line(construction: Construction) -> complex | None:
    """The direction of the line that a polygon has collapsed to, if it has."""
    points = plan_points(construction)
    longest = max(points - points[0], key=abs)
    if not longest:
        return None
    width = np.ptp(((points - points[0]) / longest).imag)
    sides = [abs(one(v.tip) - one(v.tail)) for v in construction.marks(Vector) if v.symbol]
    # A thin polygon with a very short side is left as it is, for its detail to show it closed.
    is_flat = width < (_THIN if min(sides) > _SHORT_SIDE * abs(longest) else _FLAT)
    return complex(unit(longest)) if is_flat else None


def enlargements(figure: PlanFigure, numerals: Iterator[int]) -> list[Detail]:
    """Enough details to show every short vector at a length that can be read."""
    short = [a for a in figure.arrows if a.names and _UNSEEN < a.length < _READABLE]
    short.sort(key=lambda arrow: -arrow.length)
    found: list[tuple[Detail, list[Arrow]]] = []
    while short and len(found) < _MOST_DETAILS:
        members, (best, *_) = short[:1], _fitting(short[:1])
        for other in short[1:]:
            if options := _fitting([*members, other]):
                members, best = [*members, other], options[0]
        short = [arrow for arrow in short if arrow not in members]
        # A stronger detail of the same place may make an earlier one needless.
        found = [each for each in found if not all(_shows(best, arrow) for arrow in each[1])]
        found.append((best, members + [a for a in figure.arrows if a.names and _shows(best, a)]))
    return [replace(detail, numeral=roman(next(numerals))) for detail, _ in found]


def _shows(detail: Detail, arrow: Arrow) -> bool:
    is_whole = detail.holds(arrow.tail) and detail.holds(arrow.tip)
    return is_whole and arrow.length * detail.magnification >= _READABLE


def unseen(figure: PlanFigure) -> list[Rich]:
    """The names of the vectors that no enlargement can show."""
    return [name for arrow in figure.arrows if arrow.length <= _UNSEEN for name in arrow.names]


def _fitting(arrows: list[Arrow]) -> list[Detail]:
    """The details that hold all of `arrows` and show each well, the strongest first."""
    ends = [end for arrow in arrows for end in (arrow.tail, arrow.tip)]
    center = sum(bounds(ends)) / 2
    shortest = min(arrow.length for arrow in arrows)
    options = (Detail("", center, times) for times in _MAGNIFICATIONS)
    return [
        detail
        for detail in options
        if shortest * detail.magnification >= _READABLE
        and all(detail.holds(center + (end - center) * _MARGIN) for end in ends)
    ]


def _inset(detail: Detail, figure: PlanFigure, notation: Notation, mu: float) -> Block:
    """What is still too short here is named in another detail."""
    arrows = [
        arrow if arrow.length * detail.magnification >= _READABLE else replace(arrow, names=[])
        for arrow in figure.arrows
    ]
    return detail.view(replace(figure, arrows=arrows), notation, mu, _DETAIL_LETTERING)


def polygon_figure(
    construction: Construction, notation: Notation, mu: float, reveal: Reveal | None = None
) -> PlanFigure:
    """A polygon that has collapsed to a line is opened out, so that no vector hides another."""
    figure = plan_figure(construction, notation, mu, reveal)
    if way := flat_line(construction):
        shift = -1j * way * _APART
        for arrow in figure.arrows:
            if ((arrow.tip - arrow.tail) / way).real < -1e-9:
                ends = (arrow.tail, arrow.tip)
                figure.polygons += [([end, end + shift], Pen.FINE, False) for end in ends]
                arrow.tail, arrow.tip = arrow.tail + shift, arrow.tip + shift
        figure.rays = [ray for ray in figure.rays if abs(ray.to - ray.through) > 1e-6]
    return figure


def polygon_view(
    construction: Construction,
    notation: Notation,
    mu: float,
    data: Mapping[str, str],
    size: float = TEXT_SIZE,
    numerals: Iterator[int] | None = None,
    reveal: Reveal | None = None,
) -> Block:
    figure, sketch = polygon_figure(construction, notation, mu, reveal), Sketch(size, data)
    sketch.reserve(plan_points(construction) / mu)
    details = enlargements(figure, numerals) if numerals else []
    draw_plan(sketch, figure, notation, True, details)
    insets = [(detail, _inset(detail, figure, notation, mu)) for detail in details]
    block, span = sketch.finish(), plan_span(construction) / mu
    if not insets or not is_narrow(span):
        return with_insets(block, insets)
    return _beside(block, [inset for _, inset in insets], span.real < span.imag)


def is_narrow(span: complex) -> bool:
    """Whether a polygon of this size in millimetres has no empty corner for its details."""
    return min(span.real, span.imag) < _NARROW


def _beside(block: Block, insets: list[Block], is_upright: bool) -> Block:
    """Details in a column next to an upright polygon, or in a row under a lying one."""
    along, across = (stacked, side_by_side) if is_upright else (side_by_side, stacked)
    lines = [insets[start : start + IN_A_LINE] for start in range(0, len(insets), IN_A_LINE)]
    grid = across([along(line, _GAP) for line in lines], _GAP)
    if is_upright:
        corner = complex(block.high.real + _GAP, block.center.imag + grid.height / 2)
    else:
        corner = complex(block.center.real - grid.width / 2, block.low.imag - _GAP)
    return merged([block, grid.at(corner)])
