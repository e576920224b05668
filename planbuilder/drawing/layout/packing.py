"""Packing boxes onto a page so that they keep their reading order and fill it evenly.

The page is cut in two, across or down, again and again; each cut parts the earlier boxes from the
later ones. So the first box lands top left, and the last one, the title block, bottom right.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, combinations
from typing import NamedTuple

Size = tuple[float, float]
Cell = tuple[float, float, float, float]
"""Left, top (counted downwards), width and height."""
_MOST_SHAPES = 14
_CUTS_COMPARED = 3
_WIDEST_GAP = 45.0


class Run(NamedTuple):
    """One box, or a series of like boxes that flow in rows or, if they are text, in columns.

    Neighbours of one `section` stay together in a rectangle of their own.
    """

    boxes: tuple[Size, ...]
    section: object
    is_text: bool = False


def _rows(run: tuple[Size, ...], width: float) -> list[list[Size]]:
    rows: list[list[Size]] = [[]]
    used = 0.0
    for size in run:
        if rows[-1] and used + size[0] > width + 1e-6:
            rows.append([])
            used = 0.0
        rows[-1].append(size)
        used += size[0]
    return rows


def _extent(rows: list[list[Size]]) -> Size:
    return max(sum(w for w, _ in row) for row in rows), sum(max(h for _, h in row) for row in rows)


def _best_of(shapes: list[Size], page: Size) -> list[Size]:
    """The shapes that no other beats in both width and height, narrowest first."""
    best: list[Size] = []
    for width, height in sorted(shapes):
        if width <= page[0] and height <= page[1] and (not best or height < best[-1][1] - 1e-6):
            best.append((width, height))
    if len(best) > _MOST_SHAPES:
        last = len(best) - 1
        best = [best[round(k * last / (_MOST_SHAPES - 1))] for k in range(_MOST_SHAPES)]
    return best


def _joined(first: list[Size], second: list[Size], widest: float) -> list[Size]:
    """The useful ways to set two things side by side."""
    shapes = []
    lefts, rights = iter(first), iter(second)
    left, right = next(lefts, None), next(rights, None)
    while left and right and (width := left[0] + right[0]) <= widest:
        # Only a lower shape of the taller half can make the pair lower.
        if left[1] > right[1]:
            shapes.append((width, left[1]))
            left = next(lefts, None)
        else:
            shapes.append((width, right[1]))
            right = next(rights, None)
    return shapes


def _turned(shapes: list[Size]) -> list[Size]:
    return [(height, width) for width, height in reversed(shapes)]


def _flows(boxes: tuple[Size, ...], page: Size) -> list[Size]:
    edges = list(accumulate((width for width, _ in boxes), initial=0.0))
    widest = max(width for width, _ in boxes)
    widths = sorted({b - a for a, b in combinations(edges, 2) if widest - 1e-6 <= b - a <= page[0]})
    shapes = []
    # From the widest down, skipping the widths that would give the same rows again.
    while widths:
        shapes.append(_extent(_rows(boxes, widths.pop())))
        del widths[bisect_left(widths, shapes[-1][0] - 1e-5) :]
    return _best_of(shapes, page)


def _places_to_cut(runs: tuple[Run, ...]) -> list[int]:
    between = [cut for cut in range(1, len(runs)) if runs[cut - 1].section != runs[cut].section]
    return between or list(range(1, len(runs)))


@lru_cache(maxsize=20_000)
def shapes_of(runs: tuple[Run, ...], page: Size) -> list[Size]:
    """The least rectangles that hold `runs` in order. Empty where they cannot fit the page."""
    if len(runs) == 1:
        if runs[0].is_text:
            return _turned(_flows(tuple((h, w) for w, h in runs[0].boxes), (page[1], page[0])))
        return _flows(runs[0].boxes, page)
    if _area(runs) > page[0] * page[1]:
        return []
    shapes = []
    for cut in _places_to_cut(runs):
        first = shapes_of(runs[:cut], page)
        if not first:
            break
        second = shapes_of(runs[cut:], page)
        shapes += _joined(first, second, page[0])
        shapes += _turned(_joined(_turned(first), _turned(second), page[1]))
    return _best_of(shapes, page)


def _area(runs: tuple[Run, ...]) -> float:
    return sum(width * height for run in runs for width, height in run.boxes)


def _cuts(runs: tuple[Run, ...], cell: Cell, page: Size) -> Iterator[tuple[float, int, Cell, Cell]]:
    """Each cut that leaves room for both halves, with how unevenly it fills them."""
    left, top, width, height = cell
    for cut in _places_to_cut(runs):
        halves = (runs[:cut], runs[cut:])
        share = _area(halves[0]) / _area(runs)
        for axis, (along, across) in enumerate(((width, height), (height, width))):
            first, second = (
                min(
                    (s[axis] for s in shapes_of(half, page) if s[1 - axis] <= across + 1e-6),
                    default=1e9,
                )
                for half in halves
            )
            if first + second > along + 1e-6:
                continue
            # Slack goes partly by area and partly by need, so that gaps come out alike.
            wanted = (
                along * share + first + (along - first - second) * first / (first + second)
            ) / 2
            part = min(max(wanted, first), along - second)
            unevenness = abs(part / along - share) + 0.15 * abs(share - 0.5)
            if axis == 0:
                yield (
                    unevenness,
                    cut,
                    (left, top, part, height),
                    (left + part, top, width - part, height),
                )
            else:
                yield (
                    unevenness,
                    cut,
                    (left, top, width, part),
                    (left, top + part, width, height - part),
                )


def spread(runs: tuple[Run, ...], cell: Cell, page: Size) -> tuple[float, list[Cell]]:
    """A cell for every box, and a measure of the largest empty areas that they leave."""
    if len(runs) == 1:
        (run,) = runs
        cells = _flow(run, cell, page)
        void = cell[2] * cell[3] - _area(runs)
        return void**2 / len(run.boxes) ** (0 if run.is_text else 0.7), cells
    options = []
    compared = _CUTS_COMPARED if len(runs) < 12 else 1
    for _, cut, first, second in sorted(_cuts(runs, cell, page))[:compared]:
        void1, cells1 = spread(runs[:cut], first, page)
        void2, cells2 = spread(runs[cut:], second, page)
        options.append((void1 + void2, cells1 + cells2))
    return min(options)


def _flow(run: Run, cell: Cell, page: Size) -> list[Cell]:
    """A lone box gets the whole cell. A series gets cells of its boxes' sizes, tops level."""
    if len(run.boxes) == 1:
        return [cell]
    left, top, width, height = cell
    fitting = [s for s in shapes_of((run,), page) if s[0] <= width + 1e-5 and s[1] <= height + 1e-5]
    least = min(fitting, key=lambda s: max(s[0] / width, s[1] / height))
    if run.is_text:
        # Text reads best in as few columns as fit.
        columns = _rows(tuple((h, w) for w, h in run.boxes), fitting[0][1])
        cells = _in_rows(columns, (top, left, height, width), justified=False)
        return [(y, x, h, w) for x, y, w, h in cells]
    return _in_rows(_rows(run.boxes, least[0]), cell, justified=True)


def _in_rows(rows: list[list[Size]], cell: Cell, justified: bool) -> list[Cell]:
    left, top, width, height = cell
    least_width, least_height = _extent(rows)
    between = min((height - least_height) / len(rows), _WIDEST_GAP if justified else 6.0)
    top += (height - least_height - between * (len(rows) - 1)) / 2
    cells = []
    for row in rows:
        spare = width - (sum(w for w, _ in row) if justified else least_width)
        gap = min(spare / len(row), _WIDEST_GAP) if justified else 0.0
        x = left + (spare - gap * (len(row) - 1)) / 2
        for box_width, box_height in row:
            cells.append((x, top, box_width, box_height))
            x += box_width + gap
        top += max(h for _, h in row) + between
    return cells
