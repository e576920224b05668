"""Finding a free place for each label: beside its owner where it can, else on a leader."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from planbuilder.drawing.lettering import Lettering
from planbuilder.drawing.shapes import BLACK, Line, Pen, Shape, Text

CLEARANCE = 0.65
"""From a label's ink to the middle of any line."""
_AROUND = np.exp(1j * np.radians(np.arange(22.5, 360 + 22.5, 22.5)))
_LEADER_WAYS = np.exp(1j * np.radians([a + 90 * q for q in range(4) for a in (20, 35, 50, 65, 78)]))
_LEADER_LENGTHS = ((6, 9, 12, 16), (20, 25, 31, 38), (46, 56, 70, 90), (120, 160, 220, 300))
_SHELF_DROP = 0.9
_OPEN_REACH = 4.0
"""A label that may stand further off names a point inside a body, across that body's edge."""
SAME_PLACE = 0.5
"""Millimetres within which a pencil cannot tell two points apart."""


@dataclass(frozen=True, eq=False)
class Label:
    """Lettering that belongs to a point, or to any of several places along a line.

    With `way`, the line's direction, the label stands to either side of it, and with `follows` it
    is also turned along it. An `optional` label is dropped where it would need a leader.
    """

    lettering: Lettering
    anchors: np.ndarray
    way: complex | None = None
    radius: float = 0.0
    reach: float = 2.0
    """The widest gap at which a point's label still needs no leader."""
    follows: bool = False
    one_side: bool = False
    optional: bool = False
    on_leader: bool = False
    rank: int = 0
    towards: complex = 0.37 + 0.93j
    """The side that a point's label likes best; the longer, the more it matters."""
    color: str = BLACK

    @property
    def names_point(self) -> bool:
        return self.way is None and len(self.anchors) == 1 and not self.on_leader


def xy(points: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(points, complex)[..., None].view(float)


def upright(direction: complex) -> complex:
    """The way along a line in which lettering reads from the bottom or from the right."""
    is_backwards = direction.real < -1e-6 or (abs(direction.real) <= 1e-6 and direction.imag < 0)
    return -direction if is_backwards else direction


class Placer:
    """`solid` geometry is never touched; `soft` is avoided, and is later broken around labels."""

    def __init__(
        self, solid: Sequence[object], soft: Sequence[object], points: Sequence[complex]
    ) -> None:
        self.solid, self.soft = shapely.STRtree(solid), shapely.STRtree(soft)
        self.points = np.array(points, complex)
        self.boxes: list[object] = []
        self.leaders: list[object] = []

    def reserve(self, text: Text) -> None:
        self.boxes.append(shapely.polygons(xy(text.corners(0.25))))

    def place(self, labels: Sequence[Label]) -> list[list[Shape]]:
        """The shapes of each label. Leaders come last, so they take no nearer label's place."""
        placed: list[list[Shape]] = [[] for _ in labels]
        order = sorted(range(len(labels)), key=lambda index: labels[index].rank)
        for is_optional in (False, True):
            group = [index for index in order if labels[index].optional == is_optional]
            waiting = []
            for index in group:
                label = labels[index]
                placed[index] = [] if label.on_leader else self._beside(label)
                if not placed[index] and not is_optional:
                    waiting.append(index)
            for index in waiting:
                placed[index] = self._on_leader(labels[index])
        return placed

    def _hits(self, tree: shapely.STRtree, shapes: np.ndarray) -> np.ndarray:
        return np.bincount(tree.query(shapes, predicate="intersects")[0], minlength=len(shapes))

    def _blocked(self, boxes: np.ndarray) -> np.ndarray:
        blocked = self._hits(self.solid, boxes) > 0
        if not blocked.all():
            taken = shapely.STRtree(self.boxes + self.leaders)
            blocked[~blocked] = self._hits(taken, boxes[~blocked]) > 0
        return blocked

    def _beside(self, label: Label) -> list[Shape]:
        half = complex(label.lettering.width, label.lettering.height) / 2
        direction = upright(label.way) if label.follows and label.way else 1 + 0j
        for gaps in (
            ((0.25,), np.arange(1.0, label.reach + 0.6)) if label.way is None else ((0.25,), (1.2,))
        ):
            anchors, offsets, costs = _spots(label, half, direction, np.array(gaps))
            centers = anchors + offsets
            if label.way is None:
                is_clear = self._is_nearest(label, anchors, centers, half)
                anchors, centers, costs = anchors[is_clear], centers[is_clear], costs[is_clear]
            boxes = _boxes(centers, half, direction)
            free = ~self._blocked(boxes)
            if label.way is not None and not label.follows:
                # Squeezed between two lines, it could be read as the other one's name.
                away = centers + (1.6 if label.optional else 0.9) * offsets / np.abs(offsets)
                free &= self._hits(self.solid, _boxes(away, half, direction)) == 0
            if label.way is None and label.reach <= _OPEN_REACH and free.any():
                free[free] = ~self._is_cut_off(label, anchors[free], centers[free], half)
            if not free.any():
                continue
            anchors, centers, costs = anchors[free], centers[free], costs[free]
            crossings = self._hits(self.soft, boxes[free]) if len(self.soft) else 0
            # Of the free places, the one with most room round it reads best.
            crowd = self._hits(self.solid, _boxes(centers, half + 1.6 + 1.6j, direction))
            best = int(
                np.argmin(costs + 2.0 * np.minimum(crossings, 3) + 0.35 * np.minimum(crowd, 6))
            )
            text = Text(
                label.lettering,
                centers[best] - direction * label.lettering.center,
                direction,
                label.color,
                anchors[best],
                label.names_point,
            )
            self.reserve(text)
            return [text]
        return []

    def _is_nearest(
        self, label: Label, anchors: np.ndarray, centers: np.ndarray, half: complex
    ) -> np.ndarray:
        """Whether each place is nearer to the label's own point than to any other."""
        distance = np.abs(self.points[:, None] - label.anchors).min(axis=1)
        others = self.points[
            (distance > SAME_PLACE) & (distance < 2 * (abs(half) + label.reach) + 10)
        ]
        offsets = np.vstack([others[:, None] - centers, anchors - centers])
        gaps = np.abs(offsets - _clipped(offsets, half))
        return np.all((gaps[:-1] > gaps[-1] + 0.3) & (abs(offsets[:-1]) > abs(offsets[-1])), axis=0)

    def _is_cut_off(
        self, label: Label, anchors: np.ndarray, centers: np.ndarray, half: complex
    ) -> np.ndarray:
        """Whether a line runs between each place and its point."""
        edges = centers + _clipped(anchors - centers, half)
        ways = (edges - anchors) / np.abs(edges - anchors)
        starts = anchors + ways * np.minimum(label.radius + 1.0, np.abs(edges - anchors) - 0.01)
        return self._hits(self.solid, shapely.linestrings(xy(np.stack([starts, edges], 1)))) > 0

    def _on_leader(self, label: Label) -> list[Shape]:
        half = complex(label.lettering.width + 0.6, label.lettering.height + _SHELF_DROP) / 2
        owners = label.anchors[:3]
        fallback = None
        for lengths in _LEADER_LENGTHS:
            anchor, way, length = (
                each.ravel() for each in np.meshgrid(owners, _LEADER_WAYS, lengths)
            )
            knees = anchor + way * (label.radius + length.real)
            centers = knees + np.sign(way.real) * half.real + 1j * half.imag
            free = ~self._blocked(_boxes(centers, half, 1))
            if not free.any():
                continue
            anchor, way, length, knees, centers = (
                a[free] for a in (anchor, way, length.real, knees, centers)
            )
            stems = shapely.linestrings(
                xy(np.stack([anchor + way * (label.radius + 1.2), knees], axis=1))
            )
            through = self._hits(shapely.STRtree(self.boxes), stems)
            tangled = self._hits(shapely.STRtree(self.leaders), stems) + self._grazes(anchor, knees)
            costs = (
                0.3 * length + 1.2 * self._hits(self.solid, stems) + 40 * tangled + 200 * through
            )
            costs += 2.0 * np.minimum(self._hits(self.soft, _boxes(centers, half, 1)), 3)
            costs += 0.5 * np.minimum(self._hits(self.solid, _boxes(centers, half + 2 + 2j, 1)), 4)
            if label.way is not None:
                costs += 6 * np.abs((way * np.conj(label.way)).real) ** 4
            best = int(np.argmin(costs))
            choice = (costs[best], anchor[best], way[best], knees[best], centers[best])
            fallback = choice if fallback is None or choice[0] < fallback[0] else fallback
            if fallback[0] < 40 or lengths[0] > 40:
                break
        assert fallback is not None
        _, start, way, knee, center = fallback
        points = np.array(
            [start + way * label.radius, knee, knee + np.sign(way.real) * 2 * half.real]
        )
        leader = Line(points, Pen.FINE, color=label.color, data={"leader": ""})
        at = center + 0.5j * _SHELF_DROP - label.lettering.center
        text = Text(label.lettering, at, 1 + 0j, label.color, start, label.names_point, leader)
        self.reserve(text)
        self.leaders.append(shapely.linestrings(xy(points)))
        return [text, leader]

    def _grazes(self, anchors: np.ndarray, knees: np.ndarray) -> np.ndarray:
        """How many other points each leader would seem to come from."""
        along = (self.points[:, None] - anchors) / (knees - anchors)
        length = np.abs(knees - anchors)
        return np.sum(
            (along.real * length > 0.9) & (along.real < 1) & (np.abs(along.imag) * length < 0.8),
            axis=0,
        )


def _clipped(offsets: np.ndarray, half: complex) -> np.ndarray:
    """The nearest places within a box about zero."""
    return offsets.real.clip(-half.real, half.real) + 1j * offsets.imag.clip(-half.imag, half.imag)


def _boxes(centers: np.ndarray, half: complex, direction: complex) -> np.ndarray:
    grown = half + CLEARANCE * (1 + 1j)
    if direction == 1:
        low, high = centers - grown, centers + grown
        return shapely.box(low.real, low.imag, high.real, high.imag)
    corners = direction * np.array([-grown, np.conj(grown), grown, -np.conj(grown)])
    return shapely.polygons(xy(centers[:, None] + corners)) if len(centers) else np.empty(0, object)


@cache
def _combinations(*counts: int) -> np.ndarray:
    return np.indices(counts).reshape(len(counts), -1)


def _spots(
    label: Label, half: complex, direction: complex, gaps: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Anchors, offsets from them to the label's centre, and how little each is liked."""
    if label.way is None:
        ways, order = _AROUND, 0.3 * (abs(label.towards) - (_AROUND * np.conj(label.towards)).real)
    else:
        ways, order = 1j * upright(label.way) * np.array([1, -1]), np.array([0, 0.3])
        ways, order = (ways[:1], order[:1]) if label.one_side else (ways, order)
    index, side, gap = _combinations(len(label.anchors), len(ways), len(gaps))
    gap = gaps[gap]
    way = ways[side]
    reach = label.radius + CLEARANCE + gap
    if label.way is None:
        # The box slides round the point, touching the same circle with a side or a corner.
        corner = (
            np.clip(way.real * 2, -1, 1) * half.real + 1j * np.clip(way.imag * 2, -1, 1) * half.imag
        )
        offsets = way / np.maximum(abs(way.real), abs(way.imag)) * reach + corner
    else:
        own = way * np.conj(direction)
        depth = abs(own.real) * (half.real + CLEARANCE) + abs(own.imag) * (half.imag + CLEARANCE)
        offsets = way * (reach - CLEARANCE + depth)
    return label.anchors[index], offsets, order[side] + gap + 0.35 * index
