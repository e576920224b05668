"""A large page cut onto A4 pages for a home printer, with marks to join them by."""

import math
from dataclasses import replace

import numpy as np

from planbuilder.drawing.lettering import letter
from planbuilder.drawing.papers import PAPERS
from planbuilder.drawing.shapes import (
    WHITE,
    Group,
    Line,
    Page,
    Pen,
    Shape,
    Text,
    bounds,
    outline,
    rectangle,
)

_MARGIN = 10.0
"""Home printers cannot print nearer to the edge than about half of this."""
_OVERLAP = 2.0
_MARK = 4.0


def tiled(page: Page) -> list[Page]:
    """The tiles row by row from the top left. An A4 page stays as it is."""
    short, long = PAPERS["A4"]
    if page.width <= short and page.height <= long:
        return [page]
    boxes = [[_box(shape, group.offset) for shape in group.shapes] for group in page.groups]
    low, high = bounds(corner for group in boxes for box in group for corner in box)

    def grid(paper: complex) -> tuple[int, int]:
        tile, whole = paper - 2 * _MARGIN * (1 + 1j), high - low
        return math.ceil(whole.imag / tile.imag), math.ceil(whole.real / tile.real)

    paper = min(
        (complex(long, short), complex(short, long)), key=lambda each: math.prod(grid(each))
    )
    rows, columns = grid(paper)
    size = complex((high - low).real / columns, (high - low).imag / rows)
    corner, reach = (paper - size) / 2, _OVERLAP * (1 + 1j)
    tiles = []
    for row, column in np.ndindex(rows, columns):
        start = low + complex(column * size.real, (rows - 1 - row) * size.imag)
        window = (start - reach, start + size + reach)
        groups = [
            replace(
                group,
                shapes=[s for s, box in zip(group.shapes, own, strict=True) if _meet(box, window)],
                offset=group.offset + corner - start,
            )
            for group, own in zip(page.groups, boxes, strict=True)
        ]
        marks = _margins(
            paper, corner, corner + size, f"{row + 1}–{column + 1}  ({rows}×{columns})"
        )
        tiles.append(
            Page(paper.real, paper.imag, (*(g for g in groups if g.shapes), marks), page.title)
        )
    return tiles


def _box(shape: Shape, offset: complex) -> tuple[complex, complex]:
    points = outline(shape)
    return bounds(points + offset) if len(points) else (offset, offset)


def _meet(first: tuple[complex, complex], second: tuple[complex, complex]) -> bool:
    gaps = (first[1] - second[0], second[1] - first[0])
    return all(gap.real >= 0 and gap.imag >= 0 for gap in gaps)


def _margins(paper: complex, low: complex, high: complex, name: str) -> Group:
    """White margins, a cross at each corner and side to lay over the neighbour's, and the name."""
    near, far = low - _OVERLAP * (1 + 1j), high + _OVERLAP * (1 + 1j)
    start, end = -1 - 1j, paper + 1 + 1j
    strips = (
        (start, complex(near.real, end.imag)),
        (complex(far.real, start.imag), end),
        (start, complex(end.real, near.imag)),
        (complex(start.real, far.imag), end),
    )
    shapes: list[Shape] = [Line(rectangle(*strip), Pen.NONE, WHITE) for strip in strips]
    corners = rectangle(low, high)
    for at in (*corners[:-1], *(corners[:-1] + corners[1:]) / 2):
        shapes += [Line(at + way * np.array([-_MARK, _MARK]), Pen.FINE) for way in (1, 1j)]
    shapes.append(Text(letter(name, 2.5), complex(low.real + 2 * _MARK, far.imag + 0.9)))
    return Group(shapes, {"tile": name.split()[0]})
