"""The rules of a signed sheet, measured on a page's ink and not on the layout's own outlines."""

from collections import Counter

import numpy as np
import shapely

from planbuilder.drawing.shapes import BLACK, WHITE, Line, Pen, Ring, Text, strokes_of

CELL = 2.0
ONE_POINT = 0.6


def _xy(points):
    return np.c_[np.real(points), np.imag(points)]


def _ink(shape):
    if isinstance(shape, Text):
        return [np.append(shape.corners(), shape.corners()[0])]
    if isinstance(shape, Ring):
        return [shape.center + shape.radius * np.exp(1j * np.linspace(0, 2 * np.pi, 25))]
    return strokes_of(np.append(shape.points, shape.points[: bool(shape.fill)]))


def empty_share(page):
    """The largest rectangle inside the frame with no ink in it, as a share of the page's area."""
    corners = page.groups[0].shapes[0].points
    low = complex(corners.real.min(), corners.imag.min())
    size = complex(np.ptp(corners.real), np.ptp(corners.imag))
    strokes = [
        shapely.linestrings(_xy(stroke + group.offset - low))
        for group in page.groups
        for shape in group.shapes
        for stroke in _ink(shape)
        if np.abs(stroke - stroke[0]).max() > 0.01
    ]
    x, y = (shapely.get_coordinates(shapely.segmentize(strokes, CELL / 2)) // CELL).astype(int).T
    taken = np.zeros((int(size.imag // CELL) + 1, int(size.real // CELL) + 1), bool)
    inside = (x >= 0) & (y >= 0) & (x < taken.shape[1]) & (y < taken.shape[0])
    taken[y[inside], x[inside]] = True
    best, heights = 0, np.zeros(taken.shape[1], int)
    for row in taken:
        heights = np.where(row, 0, heights + 1)
        rising = []
        for column, height in enumerate([*heights.tolist(), 0]):
            start = column
            while rising and rising[-1][1] >= height:
                start, tall = rising.pop()
                best = max(best, tall * (column - start))
            rising.append((start, height))
    return best * CELL**2 / (page.width * page.height)


def _labels(group):
    return [each for each in group.shapes if isinstance(each, Text) and each.names_point]


def stray_labels(page):
    """Labels without a leader that are nearer to another marked point than to their own."""
    found = []
    for group in page.groups:
        rings = [s.center for s in group.shapes if isinstance(s, Ring) and "point" in s.data]
        points = np.array([*rings, *(each.owner for each in _labels(group))])
        for label in (each for each in _labels(group) if each.leader is None):
            box = shapely.polygons(_xy(label.corners()))
            gaps = shapely.distance(box, shapely.points(_xy(points)))
            is_own = np.abs(points - label.owner) < ONE_POINT
            if gaps[~is_own].min(initial=np.inf) < gaps[is_own].min():
                found.append(label.lettering.text)
    return found


def shared_names(page):
    """Names that one plan gives to two distinct points."""
    plans = (
        g for g in page.groups if g.data.get("view") in ("mechanism", "velocity", "acceleration")
    )
    counts = (Counter(each.lettering.text for each in _labels(group)) for group in plans)
    return [name for count in counts for name, times in count.items() if times > 1]


def hidden_arrows(page):
    """Arrowheads of which a block or a hinge covers more than half."""
    found = 0
    for group in page.groups:
        covers = []
        for shape in reversed(group.shapes):
            if (
                not isinstance(shape, Text)
                and shape.fill == WHITE
                and getattr(shape, "radius", 1) >= 1
            ):
                covers.append(shapely.make_valid(shapely.polygons(_xy(_ink(shape)[0]))))
            elif isinstance(shape, Line) and shape.pen is Pen.NONE and shape.fill == BLACK:
                head = shapely.polygons(_xy(shape.points))
                is_slim = 1 < head.area < 0.04 * head.length**2
                if len(shape.points) == 3 and is_slim and covers:
                    found += shapely.area(shapely.intersection(head, covers)).max() > head.area / 2
    return int(found)


def label_counts(page):
    shapes = [shape for group in page.groups for shape in group.shapes]
    labels = [each for each in shapes if isinstance(each, Text) and each.owner is not None]
    return Counter(
        labels=len(labels),
        on_leaders=sum(each.leader is not None for each in labels),
        parted_lines=sum(isinstance(each, Line) and each.is_parted for each in shapes),
    )


def view_spans(page, kind):
    """For each view of a kind, the millimetres between its farthest marked points."""
    views = (group for group in page.groups if group.data.get("view") == kind)
    marked = (
        [s.center for s in g.shapes if isinstance(s, Ring) and "point" in s.data] for g in views
    )
    return [np.abs(np.subtract.outer(each, each)).max() for each in marked if each]
