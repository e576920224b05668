"""Packing boxes onto a page so that they keep their reading order and fill it evenly.

The page is cut in two, across or down, again and again; each cut parts the earlier boxes from the
later ones. So the first box lands top left, and the last one, the title block, bottom right.
"""

from collections.abc import Iterator
from functools import lru_cache

Size = tuple[float, float]
Run = tuple[Size, ...]
"""One box, or a series of like boxes that flow in rows."""
Cell = tuple[float, float, float, float]
"""Left, top (counted downwards), width and height."""
_MOST_SHAPES = 14
_CUTS_COMPARED = 3


def _rows(run: Run, width: float) -> list[list[Size]]:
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


def _joined(first: list[Size], second: list[Size]) -> list[Size]:
    """The useful ways to set two things side by side."""
    shapes, i, j = [], 0, 0
    while i < len(first) and j < len(second):
        (w1, h1), (w2, h2) = first[i], second[j]
        shapes.append((w1 + w2, h1 if h1 > h2 else h2))
        i, j = i + (h1 >= h2), j + (h2 >= h1)
    return shapes


def _turned(shapes: list[Size]) -> list[Size]:
    return [(height, width) for width, height in reversed(shapes)]


@lru_cache(maxsize=50_000)
def shapes_of(runs: tuple[Run, ...], page: Size) -> list[Size]:
    """The least rectangles that hold `runs` in order. Empty where they cannot fit the page."""
    if len(runs) == 1:
        (run,) = runs
        widths = {
            sum(w for w, _ in run[a:b]) for a in range(len(run)) for b in range(a + 1, len(run) + 1)
        }
        return _best_of([_extent(_rows(run, width)) for width in widths if width <= page[0]], page)
    if _area(runs) > page[0] * page[1]:
        return []
    shapes = []
    for cut in range(1, len(runs)):
        first = shapes_of(runs[:cut], page)
        if not first:
            break
        second = shapes_of(runs[cut:], page)
        shapes += _joined(first, second) + _turned(_joined(_turned(first), _turned(second)))
    return _best_of(shapes, page)


def _area(runs: tuple[Run, ...]) -> float:
    return sum(width * height for run in runs for width, height in run)


def _cuts(runs: tuple[Run, ...], cell: Cell, page: Size) -> Iterator[tuple[float, int, Cell, Cell]]:
    """Each cut that leaves room for both halves, with how unevenly it fills them."""
    left, top, width, height = cell
    for cut in range(1, len(runs)):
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
        cells = _flow(runs[0], cell, page)
        return sum(
            (c[2] * c[3] - w * h) ** 2 for c, (w, h) in zip(cells, runs[0], strict=True)
        ), cells
    options = []
    compared = _CUTS_COMPARED if len(runs) < 12 else 1
    for _, cut, first, second in sorted(_cuts(runs, cell, page))[:compared]:
        (void1, cells1), (void2, cells2) = (
            spread(runs[:cut], first, page),
            spread(runs[cut:], second, page),
        )
        options.append((void1 + void2, cells1 + cells2))
    return min(options)


def _flow(run: Run, cell: Cell, page: Size) -> list[Cell]:
    left, top, width, height = cell
    fitting = [s for s in shapes_of((run,), page) if s[0] <= width + 1e-5 and s[1] <= height + 1e-5]
    least_width, least_height = min(fitting, key=lambda s: max(s[0] / width, s[1] / height))
    rows = _rows(run, least_width)
    cells = []
    for row in rows:
        row_height = max(h for _, h in row) + (height - least_height) / len(rows)
        spare, x = (width - sum(w for w, _ in row)) / len(row), left
        for box_width, _ in row:
            cells.append((x, top, box_width + spare, row_height))
            x += box_width + spare
        top += row_height
    return cells
