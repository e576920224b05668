"""Which point of a CAD drawing each letter names, and which letters belong to one figure."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import shapely

from planbuilder.checking.cad import Caption, Drawing
from planbuilder.checking.spelling import folded
from planbuilder.drawing.labels import xy

SAME_POINT = 0.7
_TOUCHING = 1.0
_FARTHEST = 3.0
"""From a letter to its point, in heights of the letter."""
_CLEARLY_NEARER = 1.25
_LONGEST_LEADER = 35.0


@dataclass(frozen=True)
class Label:
    """`places` are the points that it may name, the nearest first; `around`, all within reach."""

    caption: Caption
    names: tuple[str, ...]
    places: tuple[complex, ...]
    around: tuple[complex, ...]


def figures(drawing: Drawing) -> list[list[Label]]:
    """The labels of each set of lines that touch one another."""
    if not drawing.lines:
        return []
    ends = np.array(drawing.lines)
    marks = np.array([at for at, _ in drawing.marks], complex)
    shapes = [*shapely.linestrings(xy(ends))]
    shapes += [
        shapely.Point(at.real, at.imag).buffer(radius + 0.01, 2) for at, radius in drawing.marks
    ]
    figure_of = _connected(shapes)
    points = np.concatenate([ends.ravel(), marks])
    owners = np.concatenate([np.repeat(figure_of[: len(ends)], 2), figure_of[len(ends) :]])
    is_marked = np.arange(len(points)) >= ends.size
    short = ends[np.abs(ends[:, 1] - ends[:, 0]) < _LONGEST_LEADER]
    found: list[tuple[int, Label, np.ndarray]] = []
    for caption in drawing.captions:
        names = tuple(filter(None, map(str.strip, re.split(r"[;=≡]|,(?!\d)", caption.text))))
        if not names or not all(re.fullmatch(r"[\w'′’*,^ ]{1,8}", name) for name in names):
            continue
        tip = _leader_tip(caption, ends)
        gaps = caption.distance(points) if tip is None else np.abs(points - tip)
        near = np.flatnonzero(gaps <= (_FARTHEST * caption.size if tip is None else 2 * _TOUCHING))
        near = near[is_marked[near]] if is_marked[near].any() else near
        if len(near):
            near = near[np.argsort(gaps[near], kind="stable")]
            # A leader without a shelf looks like any other line that ends by the letter.
            led_to = short[:, ::-1][caption.distance(short) < caption.size]
            around = (*points[near][:50], *led_to[:10])
            label = Label(caption, names, _rivals(points[near], gaps[near]), around)
            found.append((owners[near[0]], label, points[near[is_marked[near]]]))
    letters = [label for _, label, _ in found if is_point_name(label.names[0])]
    claimed = np.array([label.places[0] for label in letters], complex)
    by_figure = defaultdict(list)
    for owner, label, marked in found:
        # Two letters on one point, beside a marked point that has none: one of them is astray.
        if np.sum(np.abs(claimed - label.places[0]) < SAME_POINT) > 1:
            free = [complex(at) for at in marked if np.all(np.abs(claimed - at) > SAME_POINT)]
            label = replace(label, places=tuple(dict.fromkeys((*label.places, *free))))
        by_figure[owner].append(label)
    return list(by_figure.values())


def is_beside(caption: Caption, point: complex) -> bool:
    return bool(caption.distance(point) <= _FARTHEST * caption.size)


def is_point_name(name: str) -> bool:
    """False for the name of a vector, such as vB."""
    return not re.match("[av][A-Z]", folded(name))


def _leader_tip(caption: Caption, lines: np.ndarray) -> complex | None:
    """Where the leader ends, if the caption stands on the shelf of one."""
    left, right = np.sort(lines.real, axis=1).T
    drop = caption.low.imag - lines.imag
    is_shelf = (
        (np.abs(drop[:, 0] - drop[:, 1]) < 0.01)
        & (drop[:, 0] > 0)
        & (drop[:, 0] < caption.size)
        & (np.abs(left - caption.low.real) < caption.size)
        & (np.abs(right - caption.high.real) < caption.size)
    )
    for index in np.flatnonzero(is_shelf):
        for end in lines[index]:
            joined = [
                (n, side) for n, side in np.argwhere(np.abs(lines - end) < 0.01) if n != index
            ]
            if len(joined) == 1:
                return complex(lines[joined[0][0], 1 - joined[0][1]])
    return None


def _rivals(points: np.ndarray, gaps: np.ndarray) -> tuple[complex, ...]:
    """The nearest point, and others nearly as near. Loose ends yield to where lines meet."""
    is_close = gaps <= _CLEARLY_NEARER * gaps[0] + 0.2
    points, close = points[:200], points[is_close][:50]
    meeting = [at for at in close if np.sum(np.abs(points - at) < 0.05) > 1]
    rivals: list[complex] = []
    for at in meeting or close:
        if all(abs(at - other) > SAME_POINT for other in rivals):
            rivals.append(complex(at))
    return tuple(rivals)


def _connected(shapes: list[object]) -> np.ndarray:
    """A number for each shape, shared by those that touch."""
    tree, figure_of = shapely.STRtree(shapes), np.full(len(shapes), -1)
    for seed in range(len(shapes)):
        edge = [seed] if figure_of[seed] < 0 else []
        while edge:
            index = edge.pop()
            figure_of[index] = seed
            near = tree.query(shapes[index], predicate="dwithin", distance=_TOUCHING)
            near = near[figure_of[near] < 0]
            figure_of[near] = seed
            edge += near.tolist()
    return figure_of
