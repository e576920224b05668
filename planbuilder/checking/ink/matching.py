"""One attempt to lay a plan's shape on the ink, and how well the ink bears it out.

Scores count lines: one that joins the right two points in the right direction is worth about 2.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from planbuilder.checking.ink.network import Network
from planbuilder.checking.ink.templates import Template

SKEW = 0.06
"""Radians by which a line may be off its direction and still be the same line."""
_TOO_SHORT = 3.0
"""Millimetres below which a line cannot be seen, and says nothing."""
_SMALLEST_PLAN = 24.0


@dataclass(frozen=True)
class Evidence:
    points: int
    joints: int
    lines: int
    """That join two of the points as the plan does."""
    in_direction: int
    is_spread: bool
    """Whether some of those run across the first vector."""
    foreign: int
    """Lines that run far past the plan's points, and so belong to something else."""
    used_share: float
    longest: float
    missing_lines: int
    lost_joints: int
    strays: int
    """Points far from their places."""
    distortion: float
    """The mean distance of the points from their places, as a share of the plan's size."""
    letters: int
    is_lettered: bool
    """Whether the pole and most points have their letters beside them."""
    is_askew: bool

    @property
    def quality(self) -> float:
        against = 0.7 * self.missing_lines + 1.5 * self.foreign + 0.6 * self.strays
        against += self.lost_joints + 2 * self.is_askew + min(20 * self.distortion, 1)
        return self.in_direction + 0.4 * self.lines + self.letters + self.used_share - against

    @property
    def is_sure(self) -> bool:
        """Whether it is the plan at all, right or wrong, by its lines or by its letters."""
        if 4 * self.foreign >= self.lines or self.longest <= _SMALLEST_PLAN:
            return False
        is_flawed = self.missing_lines or self.foreign or self.lost_joints
        is_drawn = (
            self.is_spread
            and self.lines >= max(3, 3 * self.missing_lines)
            and self.in_direction >= (max(3, 0.6 * self.lines) if is_flawed else 2)
            and 2 * self.lost_joints < self.joints
            and 3 * self.strays <= self.points
        )
        return is_drawn or self.is_lettered

    @property
    def is_exact(self) -> bool:
        is_whole = not (self.strays or self.missing_lines or self.lost_joints)
        return is_whole and self.in_direction == self.lines


@dataclass(eq=False)
class Match:
    """`found` maps the template's points to the network's. `shape` is at the drawing's scale."""

    network: Network
    template: Template
    lettered: Sequence[Mapping[int, float]]
    shape: np.ndarray
    found: dict[int, int]
    strays: set[int] = field(default_factory=set)

    def _at(self, index: int) -> complex:
        return self.network.points[self.found[index]]

    def _could_be(self, index: int) -> list[int]:
        """Its point; and if it shares that with another for want of room, the points beside it."""
        own, network = self.found[index], self.network
        is_shared = list(self.found.values()).count(own) > 1
        others = network.neighbours(own) - {own} if is_shared else ()
        return [own, *(p for p in others if abs(network.points[p] - self._at(index)) < _TOO_SHORT)]

    def _is_along(self, line: int, wanted: complex) -> bool:
        return abs((wanted / self.network.ways[line]).imag) < SKEW * abs(wanted) + 0.5

    def place(self, index: int) -> None:
        """Take the best point of the ink for one of the plan's, if any will do."""
        network, found, own = self.network, self.found, self.lettered[index]
        found.pop(index, None)
        self.strays.discard(index)
        pairs = ((edge.first, edge.second) for edge in self.template.edges)
        others = [a + b - index for a, b in pairs if index in (a, b) and a + b - index in found]
        sides = {n: self.shape[index] - self.shape[n] for n in found}
        base, nearest = (
            min(among, key=lambda n: abs(sides[n])) for among in (others or found, found)
        )
        expected, size = self._at(base) + sides[base], np.abs(self.shape).max()
        reach = max(2.5, 0.035 * size)
        options = set().union(
            *(network.neighbours(p) for n in (*others, nearest) for p in self._could_be(n))
        )
        is_named = any(own.get(point, 0) > 0.6 for point in options)
        options |= {point for point in own if abs(network.points[point] - expected) < reach}
        must_meet = self.template.is_joint[index] and _cross_clearly([sides[n] for n in others])
        taken = {found[n] for n, side in sides.items() if abs(side) > reach}
        scored = []
        for point in options:
            at, letter = network.points[point], own.get(point, 0)
            gap, is_marked = abs(at - expected) / reach, network.is_marked[point]
            score, lines = self._by_lines(point, {n: sides[n] for n in others})
            is_end = is_marked or abs(network.lines[list(lines)] - at).min(initial=np.inf) < 2
            is_plain = len(lines) > 1 or (letter > 0.3 and is_end)
            if gap > 1 and (not is_plain or point in taken or abs(at - self._at(0)) > 3 * size):
                continue
            # A joint is where two lines meet; any place on one line could look right by chance.
            if must_meet and not (is_plain or is_marked):
                continue
            score += 3 * letter - 2 * (is_named and not letter) + 0.3 * is_end + 0.4 * is_marked
            scored.append((score - min(gap, 1) - 0.4 * np.log1p(gap), point, gap > 1))
        if scored:
            _, found[index], is_stray = max(scored)
            self.strays |= {index} if is_stray else set()

    def _by_lines(self, point: int, sides: Mapping[int, complex]) -> tuple[float, set[int]]:
        """The score of the lines that join a point to its neighbours in the plan, and the lines."""
        score, lines = 0.0, set[int]()
        for other, wanted in sides.items():
            joining = (self.network.line_between(p, point) for p in self._could_be(other))
            line = next((each for each in joining if each is not None), None)
            if line is not None and point != self.found[other]:
                score += (0.6 if line in lines else 1.5) + 0.5 * self._is_along(line, wanted)
                lines.add(line)
            elif abs(wanted) < _TOO_SHORT:
                score += 2 * (abs(self.network.points[point] - self._at(other)) < _TOO_SHORT)
        return score, lines

    def evidence(self) -> Evidence:
        network, found, anchor = self.network, self.found, self.template.anchor
        spans: dict[int, list[complex]] = {}
        along, missing = set(), 0
        for edge in self.template.edges:
            wanted = self.shape[edge.second] - self.shape[edge.first]
            ends = [n for n in (edge.first, edge.second) if n in found]
            is_seen = len(ends) == 2 and abs(self._at(ends[0]) - self._at(ends[1])) > _TOO_SHORT
            line = network.line_between(found[ends[0]], found[ends[1]]) if is_seen else None
            if line is None:
                missing += edge.is_needed and abs(wanted) > 2 * _TOO_SHORT
            else:
                spans.setdefault(line, []).extend(map(self._at, ends))
                along |= {line} if self._is_along(line, wanted) else set()
        used = {line: np.abs(np.subtract.outer(at, at)).max() for line, at in spans.items()}
        letters = sum(point in self.lettered[n] for n, point in found.items())
        first = self.shape[anchor] / abs(self.shape[anchor])
        joints = [n for n, is_joint in enumerate(self.template.is_joint) if is_joint]
        gaps = [abs(self._at(n) - self._at(0) - self.shape[n]) for n in found]
        return Evidence(
            points=len(found),
            joints=len(joints),
            lines=len(spans),
            in_direction=len(along),
            is_spread=abs((network.ways[list(along)] / first).imag).max(initial=0) > SKEW,
            foreign=sum(network.lengths[line] > 1.6 * size + 25 for line, size in used.items()),
            used_share=sum(used.values()) / (network.lengths[list(used)].sum() or 1),
            longest=max(used.values(), default=0),
            missing_lines=missing,
            lost_joints=sum(n not in found for n in joints),
            strays=len(self.strays),
            distortion=float(np.mean(gaps) / np.abs(self.shape).max()),
            letters=letters,
            is_lettered=found[0] in self.lettered[0]
            and letters >= max(min(3, len(self.shape)), 0.6 * len(found)),
            is_askew=abs(np.angle((self._at(anchor) - self._at(0)) / first)) > 2 * SKEW,
        )


def _cross_clearly(sides: Sequence[complex]) -> bool:
    """Whether all are long enough to see, and two meet at a fair angle."""
    ways = np.array(sides, complex)
    if not len(ways) or abs(ways).min() <= 2 * _TOO_SHORT:
        return False
    return bool(abs(np.sin(np.angle(ways[:, None] / ways))).max() > 0.2)
