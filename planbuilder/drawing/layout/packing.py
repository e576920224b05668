"""Nesting outlines in the order of reading: panels into a block, and blocks onto a page.

Each outline rises until it meets those before it, so a later one is never above an earlier one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby, takewhile
from typing import NamedTuple

import numpy as np

from planbuilder.drawing.layout.blocks import Flow
from planbuilder.drawing.layout.outlines import (
    TOUCH,
    Outline,
    Placed,
    edges,
    union,
)

_NEXT_WIDTH = 0.88
_SHAPES_KEPT = 8
_DEEPEST_NOOK = 0.3
"""The share of a block's height to which a neighbour may come down beside its heading."""
_BEAM = 12
"""Ways to fill a page that are followed at once."""
_STEP_IN_SKYLINE = 4.0
_RETURN_COST = 0.02
"""Of going back to the left in mid-page, as a share of the page's area. A leap over other blocks
costs twice as much."""
_NARROWEST_BLOCK = 90.0
_LEVEL = 0.16
"""The share of the page's height within which two blocks read as one row."""


class Shape(NamedTuple):
    """One way to set out a block: its heading and then its panels, and the outline of all."""

    parts: list[Placed]
    outline: Outline


def _nested(outlines: Sequence[Outline], flows: Sequence[Flow], width: int) -> list[Placed]:
    skyline, placed = np.zeros(width), list[Placed]()
    while len(placed) < len(outlines):
        index = len(placed)
        own, flow = outlines[index], flows[index]
        if flow == "row":
            new = _row(outlines[index : index + _run_of(flows, index)], skyline)
        else:
            ys = np.maximum(own.resting_on(skyline), 0)
            x = _topmost(ys)
            if flow == "text" and index and flows[index - 1] == flow:
                # Text goes on down, or else to the right, and never back to the left.
                below, right = min(placed[-1].x, len(ys) - 1), placed[-1].columns.stop
                x = right + _topmost(ys[right:]) if right < len(ys) else below
                lowest = max(skyline.max() - own.height, ys[x]) + 2 * _STEP_IN_SKYLINE
                x = below if ys[below] <= lowest else x
            new = [Placed(own, x, float(ys[x]))]
        for each in new:
            skyline[each.columns] = np.maximum(skyline[each.columns], each.y + each.outline.bottoms)
        placed += new
    return placed


def _run_of(flows: Sequence[Flow], start: int) -> int:
    return len(list(next(groupby(flows[start:]))[1]))


def _row(outlines: Sequence[Outline], skyline: np.ndarray) -> list[Placed]:
    """As many as the width takes, side by side and with their tops level."""
    ends = [*takewhile(len(skyline).__ge__, accumulate(each.width for each in outlines))]
    taken = outlines[: len(ends)]
    whole = Outline(*np.concatenate([(each.tops, each.bottoms) for each in taken], axis=1))
    ys = np.maximum(whole.resting_on(skyline), 0)
    x = _topmost(ys)
    return [
        Placed(each, x + end - each.width, float(ys[x]))
        for each, end in zip(taken, ends, strict=True)
    ]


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
    width = widest
    while width >= narrowest:
        body = _nested(outlines, flows, width)
        used = max(part.columns.stop for part in body)
        width = min(used - 1, max(int(_NEXT_WIDTH * width), narrowest))
        shift = max(heading.width - used, 0) // 2
        parts = [Placed(heading, max(used - heading.width, 0) // 2, 0.0)]
        parts += [Placed(part.outline, part.x + shift, part.y + heading.height) for part in body]
        shape = _shape(parts, room.cell)
        if shape.outline.height <= room.height:
            found.setdefault((shape.outline.width, round(shape.outline.height)), shape)
    kept = [
        shape
        for size, shape in found.items()
        if not any(other != size and other[0] <= size[0] and other[1] <= size[1] for other in found)
    ]
    if len(kept) > _SHAPES_KEPT:
        # From wide to tall, the most compact of each kind.
        kinds = np.array_split(np.arange(len(kept)), _SHAPES_KEPT)
        kept = [min((kept[n] for n in kind), key=lambda each: each.outline.area) for kind in kinds]
    if kept and kept[0].outline.width > room.width - room.corner > heading.width + 2:
        # With its heading at the right, a page-wide block can start beside the corner box.
        first, *body = kept[0].parts
        at_right = replace(first, x=kept[0].outline.width - 2 - heading.width)
        kept.append(_shape([at_right, *body], room.cell))
    return kept


def _shape(parts: list[Placed], cell: float) -> Shape:
    whole = union(parts)
    tops = np.minimum(whole.tops, parts[0].outline.height + _DEEPEST_NOOK * whole.height)
    return Shape(parts, Outline(tops, whole.bottoms).widened(cell))


@dataclass(frozen=True, eq=False)
class Room:
    """The inside of a page's frame. `obstacles` are its boxes, and blocks with a fixed place."""

    width: int
    height: float
    cell: float
    obstacles: tuple[Placed, ...] = ()
    is_strict: bool = False
    """Whether the eye must never leap over a block, or up into the middle of the page."""

    _barred: dict[Outline, list[np.ndarray]] = field(default_factory=dict, init=False)
    _beams: dict[tuple[Outline, ...], "_Beam"] = field(default_factory=dict, init=False)

    @property
    def corner(self) -> int:
        """The columns taken by the box in the top left corner."""
        return sum(each.outline.width for each in self.obstacles if not each.x and not each.y)

    def clearing(self, outline: Outline, ys: np.ndarray) -> np.ndarray:
        """`ys` for each first column, moved down past any obstacle; infinite off the page."""
        if outline not in self._barred:
            tops, bottoms = edges(sorted(self.obstacles, key=lambda each: each.y), self.width)
            self._barred[outline] = [outline.hanging_from(tops), outline.resting_on(bottoms)]
        for short, past in zip(*self._barred[outline], strict=True):
            ys = np.where((ys > short + TOUCH) & (ys < past - TOUCH), past, ys)
        return np.where(ys + outline.height <= self.height, ys, np.inf)

    def fillings(self, blocks: Sequence[Sequence[Shape]]) -> list[tuple[Placed, ...]]:
        """The best ways to place as many of `blocks` as the page takes."""
        beam, key = _Beam(np.zeros(1), np.zeros((1, self.width)), [()]), tuple[Outline, ...]()
        free = self.width * self.height - sum(each.outline.area for each in self.obstacles)
        for shapes in blocks:
            free -= min((shape.outline.area for shape in shapes), default=np.inf)
            if free < 0:
                break
            key += tuple(shape.outline for shape in shapes)
            if key not in self._beams:
                self._beams[key] = _extended(beam, [shape.outline for shape in shapes], self)
            if not self._beams[key].placed:
                break
            beam = self._beams[key]
        return beam.placed


class _Beam(NamedTuple):
    """The best ways to place a page's first blocks, by the area that each has used up."""

    costs: np.ndarray
    skylines: np.ndarray
    placed: list[tuple[Placed, ...]]


def _extended(beam: _Beam, outlines: Sequence[Outline], room: Room) -> _Beam:
    sums = np.cumsum(beam.skylines, axis=1)
    lasts = np.array(
        [(p[-1].x, p[-1].y, p[-1].outline.width, p[-1].outline.height) for p in beam.placed if p]
    )
    options = []
    for index, outline in enumerate(outlines):
        rests = room.clearing(outline, np.maximum(outline.resting_on(beam.skylines), 0))
        way, x = np.nonzero(_corners(rests))
        y = rests[way, x]
        cost = beam.costs[way] + y * outline.width + outline.bottoms.sum()
        cost -= sums[way, x + outline.width - 1] - sums[way, x] + beam.skylines[way, x]
        if len(lasts):
            last_x, last_y, width, height = lasts[way].T
            middle = x + outline.width / 2
            is_before = y < last_y + np.minimum(height, outline.height) / 2
            cost[is_before & (middle < last_x + width / 2)] = np.inf
            is_return = (middle < last_x) & (x > 0)
            is_leap = (x - last_x - width) * room.cell > _NARROWEST_BLOCK
            is_leap |= (y < last_y - _LEVEL * room.height) & (y > _LEVEL * room.height)
            cost += (is_return + 2 * is_leap) * _RETURN_COST * room.width * room.height
            cost[is_leap & room.is_strict] = np.inf
        else:
            cost[2:] = np.inf
        options.append(np.array([cost, way, x, y, np.full(len(x), index)]).T)
    best = np.concatenate(options)
    best = best[np.isfinite(best[:, 0])]
    best = best[np.argsort(best[:, 0], kind="stable")[: 3 * _BEAM]]
    ways = best[:, 1].astype(int)
    skylines = beam.skylines[ways]
    placed = [Placed(outlines[int(index)], int(x), y) for _, _, x, y, index in best.tolist()]
    for skyline, each in zip(skylines, placed, strict=True):
        skyline[each.columns] = each.y + each.outline.bottoms
    # A gap that is too narrow for another block is lost as well.
    closed = _without_gaps(skylines, int(_NARROWEST_BLOCK / room.cell)) - skylines
    order = np.argsort(best[:, 0] + closed.sum(axis=1), kind="stable")[:_BEAM]
    return _Beam(
        best[order, 0], skylines[order], [(*beam.placed[ways[i]], placed[i]) for i in order]
    )


def _without_gaps(skylines: np.ndarray, width: int) -> np.ndarray:
    flat, wall = Outline(np.zeros(width), np.zeros(width)), np.full((len(skylines), width - 1), 1e6)
    return (
        flat.hanging_from(np.hstack([wall, flat.resting_on(skylines), wall]))
        if len(wall)
        else skylines
    )


def _corners(ys: np.ndarray) -> np.ndarray:
    """The columns worth starting at: the first of each stretch that lies higher than before it."""
    levels = np.minimum(ys, 1e6) // _STEP_IN_SKYLINE
    kept = np.ones(ys.shape, bool)
    kept[:, 1:] = levels[:, 1:] < levels[:, :-1]
    for ahead in (1, 2, 3):
        kept[:, 1:-ahead] &= levels[:, 1:-ahead] <= levels[:, 1 + ahead :]
    return kept & np.isfinite(ys)
