"""Zhukovsky's lever with its forces and their arms."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import shapely

from planbuilder.chapters.forces.marks_view import Marker
from planbuilder.construction.notation import Notation
from planbuilder.drawing.labels import xy
from planbuilder.drawing.lettering import TEXT_SIZE
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views import symbols
from planbuilder.drawing.views.plan_figure import plan_figure, plan_points
from planbuilder.drawing.views.plans import mark_spot
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.linkage.forces.lever_record import LeverRecord

_SPOT = 0.6


def lever_view(
    lever: LeverRecord,
    notation: Notation,
    mu: float,
    data: Mapping[str, str],
    size: float = TEXT_SIZE,
    reveal: Reveal | None = None,
) -> Block:
    """The pole is at the origin."""
    stop = reveal.stop if reveal else len(lever.record.steps)
    figure = plan_figure(lever.record, notation, mu, reveal)
    sketch = Sketch(size, data)
    sketch.reserve(plan_points(lever.record) / mu)
    bars = [(arrow.tail, arrow.tip) for arrow in figure.arrows if arrow.length > _SPOT]
    for bar in bars:
        sketch.line(bar, Pen.THIN)
    for corners, *_ in figure.polygons:
        hull = shapely.convex_hull(shapely.multipoints(xy(np.array(corners))))
        if hull.length > _SPOT:
            outline = shapely.get_coordinates(hull) @ [1, 1j]
            sketch.line(outline, Pen.THICK if not reveal or reveal.start == 0 else Pen.MEDIUM)
            bars += pairwise(outline)
    for spot in figure.spots:
        mark_spot(sketch, spot)
        sketch.label(spot.name(notation), spot.at, reach=3.5)
    marker = Marker(sketch, notation, mu, bars)
    for pull in lever.pulls:
        if pull.step < stop:
            marker.pull(pull, lambda at, way: _SPOT)
    costs = {way: sketch.crowding(symbols.support_outline(0j, way)) for way in (-1j, 1j, -1, 1)}
    if not min(costs.values()) and not reveal:
        symbols.support(sketch, 0j, min(costs, key=costs.__getitem__))
    marker.arms([arm for arm in lever.arms if arm.step < stop])
    return sketch.finish()
