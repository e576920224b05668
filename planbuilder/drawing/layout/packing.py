"""Nesting outlines in the order of reading: panels into a block, and blocks onto a page.

Each outline rises until it meets those before it, so a later one is never above an earlier one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from planbuilder.drawing.layout.blocks import Flow
from planbuilder.drawing.layout.outlines import (
    Outline,
    Placed,
    largest_empty_share,
    raster,
    union,
)

_WIDTHS_TRIED = 9
_SHAPES_KEPT = 6
_DEEPEST_NOOK = 0.3
"""The share of a block's height to which a neighbour may come down beside its heading."""
_BEAM = 14
"""Ways to fill a page that are followed at once."""
_STEP_IN_SKYLINE = 4.0
_RETURN_COST = 0.02
"""Of going back to the left in mid-page, as a share of the page's area."""
_SPREADING_ROUNDS = 14


class Shape(NamedTuple):
    """One way to set out a block: its heading and then its panels, and the outline of all."""

    parts: list[Placed]
    outline: Outline


def _nested(outlines: Sequence[Outline], flows: Sequence[Flow], width: int) -> list[Placed]:
    skyline, placed = np.zeros(width), list[Placed]()
    for index, (own, flow) in enumerate(zip(outlines, flows, strict=True)):
        ys = np.maximum(own.resting_on(skyline), 0)
        last = placed[-1] if placed and flows[index - 1] == flow else None
        if last and flow == "row":
            x, y = last.columns.stop, last.y
            if x >= len(ys) or ys[x] > y + 1e-6:
                x = _topmost(ys)
                y = max(ys[x], last.y + _STEP_IN_SKYLINE)
        else:
            x = _topmost(ys)
            below = min(last.x, len(ys) - 1) if last and flow == "text" else x
            x = below if ys[below] + own.height <= max(skyline.max(), ys[x] + own.height) + 8 else x
            y = ys[x]
        placed.append(Placed(own, x, float(y)))
        skyline[placed[-1].columns] = np.maximum(skyline[placed[-1].columns], y + own.bottoms)
    return placed


def _topmost(ys: np.ndarray) -> int:
    return int(np.argmax(ys <= ys.min() + _STEP_IN_SKYLINE))


def shapes_of(
    heading: Outline, outlines: Sequence[Outline], flows: Sequence[Flow], room: "Room"
) -> list[Shape]:
    """The compact ways to set out a block within a page; none if it is too large."""
    narrowest, widest = max(each.width for each in (heading, *outlines)), room.width - 2
    if narrowest > widest:
        return []
    widest = min(max(sum(each.width for each in outlines), narrowest), widest)
    found: dict[tuple[int, int], Shape] = {}
    for width in np.unique(np.geomspace(narrowest, widest, _WIDTHS_TRIED).round()).astype(int):
        body = _nested(outlines, flows, width)
        used = max(part.columns.stop for part in body)
        shift = max(heading.width - used, 0) // 2
        parts = [Placed(heading, max(used - heading.width, 0) // 2, 0.0)]
        parts += [Placed(part.outline, part.x + shift, part.y + heading.height) for part in body]
        whole = union(parts)
        tops = np.minimum(whole.tops, heading.height + _DEEPEST_NOOK * whole.height)
        whole = Outline(tops, whole.bottoms).widened(room.cell)
        if whole.height <= room.height:
            found.setdefault((whole.width, round(whole.height)), Shape(parts, whole))
    kept = [
        shape
        for size, shape in found.items()
        if not any(other != size and other[0] <= size[0] and other[1] <= size[1] for other in found)
    ]
    if len(kept) > _SHAPES_KEPT:
        # The lowest is always kept, since it may be the only one that shares a page.
        kept = [
            *sorted(kept[:-1], key=lambda each: each.outline.area)[: _SHAPES_KEPT - 1],
            kept[-1],
        ]
    return kept


@dataclass(frozen=True)
class Room:
    """The inside of a page's frame. `obstacles` are its boxes, and blocks with a fixed place."""

    width: int
    height: float
    cell: float
    obstacles: tuple[Placed, ...] = ()

    def clearing(self, outline: Outline, ys: np.ndarray) -> np.ndarray:
        """`ys` for each first column, moved down past any obstacle; infinite off the page."""
        for each in sorted(self.obstacles, key=lambda each: each.y):
            below, above = np.full(self.width, -np.inf), np.full(self.width, -np.inf)
            below[each.columns] = each.y + each.outline.bottoms
            above[each.columns] = -(each.y + each.outline.tops)
            past = outline.resting_on(below)
            short = -Outline(-outline.bottoms, outline.tops).resting_on(above)
            ys = np.where((ys > short) & (ys < past), past, ys)
        return np.where(ys + outline.height <= self.height, ys, np.inf)


class Filling(NamedTuple):
    """A page with its first blocks placed."""

    cost: float
    skyline: np.ndarray
    placed: tuple[Placed, ...]


def fillings(blocks: Sequence[Sequence[Shape]], room: Room) -> list[Filling]:
    """The best ways to place as many of `blocks` as the page takes."""
    beam = [Filling(0.0, np.zeros(room.width), ())]
    free = room.width * room.height - sum(each.outline.area for each in room.obstacles)
    for index, shapes in enumerate(blocks):
        free -= min((shape.outline.area for shape in shapes), default=np.inf)
        if free < 0:
            break
        later = (shape.outline.width for rest in blocks[index + 1 :] for shape in rest)
        narrowest = min(later, default=1)
        options = [each for shape in shapes for each in _extended(beam, shape.outline, room)]
        if not options:
            break
        options = sorted(options, key=lambda each: each.cost)[: 4 * _BEAM]
        skylines = np.array([each.skyline for each in options])
        # A gap that is narrower than any later block is lost as well.
        closed = _without_gaps(skylines, narrowest).sum(axis=1) - skylines.sum(axis=1)
        order = np.argsort([each.cost for each in options] + closed, kind="stable")
        beam = [options[each] for each in order[:_BEAM]]
    return beam


def _without_gaps(skylines: np.ndarray, width: int) -> np.ndarray:
    flat = Outline(np.zeros(width), np.zeros(width))
    resting = np.pad(flat.resting_on(skylines), ((0, 0), (width - 1,) * 2), constant_values=np.inf)
    return -flat.resting_on(-resting)


def _extended(beam: Sequence[Filling], outline: Outline, room: Room) -> list[Filling]:
    if outline.width > room.width:
        return []
    skylines = np.array([each.skyline for each in beam])
    rests = room.clearing(outline, np.maximum(outline.resting_on(skylines), 0))
    found = []
    for filling, ys in zip(beam, rests, strict=True):
        last = filling.placed[-1] if filling.placed else None
        for x in _corners(ys) if last else _corners(ys)[:2]:
            y, cost = float(ys[x]), filling.cost
            if last and x + outline.width / 2 < last.x + last.outline.width / 2:
                if y < last.y + min(last.outline.height, outline.height) / 2:
                    continue
                is_return = x + outline.width / 2 < last.x and x > 0
                cost += is_return * _RETURN_COST * room.width * room.height
            placed, skyline = Placed(outline, x, y), filling.skyline.copy()
            skyline[placed.columns] = y + outline.bottoms
            cost += skyline.sum() - filling.skyline.sum()
            found.append(Filling(cost, skyline, (*filling.placed, placed)))
    return found


def _corners(ys: np.ndarray) -> list[int]:
    """The columns worth starting at: the first of each stretch that lies higher than before it."""
    levels = np.nan_to_num(ys, posinf=1e6) // _STEP_IN_SKYLINE
    starts = np.flatnonzero(np.diff(levels, prepend=np.inf))
    heights = np.append(levels[starts], np.inf)
    is_drop = np.diff(heights[:-1], prepend=np.inf) < 0
    is_kept = is_drop & ((heights[1:] > heights[:-1]) | (np.diff(starts, append=len(ys)) > 3))
    is_kept[0] = True
    return [int(x) for x in starts[is_kept] if np.isfinite(ys[x])]


def spread(placed: Sequence[Placed], room: Room) -> tuple[list[Placed], float]:
    """The blocks with the spare room shared out between them, and the largest empty share."""
    parts = [*placed, *room.obstacles]
    for _ in range(_SPREADING_ROUNDS):
        for index in reversed(range(len(placed))):
            parts[index] = _centred(parts[index], parts[:index] + parts[index + 1 :], room)
    taken = raster(parts, room.width, room.height, room.cell).any(axis=0)
    return parts[: len(placed)], largest_empty_share(np.asarray(taken))


def _centred(own: Placed, others: Sequence[Placed], room: Room) -> Placed:
    """Moved to the middle of its play, across and then down."""
    tops, bottoms = np.full((2, len(others), room.width), [[[np.inf]], [[-np.inf]]])
    for top, bottom, other in zip(tops, bottoms, others, strict=True):
        top[other.columns] = other.y + other.outline.tops
        bottom[other.columns] = other.y + other.outline.bottoms
    # At each column the block overlaps a neighbour between these two heights.
    past = own.outline.resting_on(bottoms) - 1e-6
    short = 1e-6 - Outline(-own.outline.bottoms, own.outline.tops).resting_on(-tops)
    is_free = ~((own.y > short) & (own.y < past)).any(axis=0)
    x = own.x
    for free, run in groupby(range(len(is_free)), is_free.__getitem__):
        if free and own.x in (columns := list(run)):
            x = (columns[0] + columns[-1]) // 2
    up = past[:, x][past[:, x] <= own.y].max(initial=0)
    down = short[:, x][short[:, x] >= own.y].min(initial=room.height - own.outline.height)
    return replace(own, x=x, y=float(up + down) / 2)
