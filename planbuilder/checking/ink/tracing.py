"""Following a plan's template through the ink.

Every stroke that could be the first vector is tried. The other points are then taken one by one,
each where the lines that lead to it really meet, however far that is from where they should.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from planbuilder.checking.ink.ink import Caption
from planbuilder.checking.ink.network import Network
from planbuilder.checking.ink.templates import Template
from planbuilder.checking.letters import End

_SHORTEST_ANCHOR = 15.0
_SMALLEST_PLAN = 24.0
_TOO_SHORT = 3.0
"""Millimetres below which a line cannot be seen, and says nothing."""
_SKEW = 0.06
"""Radians by which a line may be off its direction and still be the same line."""
_MOST_STARTS, _MOST_TRACED, _ENOUGH = 30_000, 16, 2
_LETTER_REACH = 2.5
_ALONG = np.array([0.15, 0.5, 0.85])


@dataclass(frozen=True, eq=False)
class Trace:
    """`places` are the points found, by their number in the template, on the page."""

    template: Template
    turn: complex
    places: dict[int, complex]
    quality: float
    """About the number of lines and letters that bear it out, less those that belie it."""
    is_sure: bool
    is_exact: bool

    @property
    def pole(self) -> complex:
        return self.places[0]


class Tracer:
    """`turn` takes the plan's own axes to the page's."""

    def __init__(
        self,
        network: Network,
        template: Template,
        letters: Mapping[End, Sequence[Caption]],
        turn: complex,
    ) -> None:
        self.network, self.template, self.turn = network, template, turn
        self.lettered = [self._near(letters.get(end, ())) for end in template.ends]

    def _near(self, captions: Sequence[Caption]) -> dict[int, float]:
        """The points that these letters may name, with how plainly they do."""
        found: dict[int, float] = {}
        for caption in captions[:60]:
            gaps = caption.distance(self.network.points) / (_LETTER_REACH * caption.size)
            for point in np.flatnonzero(gaps < 1).tolist():
                found[point] = max(found.get(point, 0.0), 1 - float(gaps[point]))
        return found

    def traces(self, shapes: np.ndarray) -> Iterator[Trace]:
        """The likeliest places of any of the template's `shapes`."""
        if not (self.template.anchor and len(shapes) and len(self.network.lines)):
            return
        starts, shapes = self._starts(), shapes * self.turn
        if not len(starts):
            return
        poles, tips = self.network.points[starts.T]
        firsts = (tips - poles) / shapes[0, self.template.anchor]
        scales = np.abs(firsts) * np.where(firsts.real < -0.9 * abs(firsts), -1, 1)
        support = np.array([self._support(shape, poles, scales) for shape in shapes])
        own = self.lettered[0], self.lettered[self.template.anchor]
        named = np.array([min(own[0].get(a, 0), own[1].get(b, 0)) for a, b in starts.tolist()])
        best, tried, exact = support.argmax(axis=0), 0, set[complex]()
        ranks = support.max(axis=0) + 0.5 * (named > 0) + 0.3 * named + 1e-4 * abs(tips - poles)
        for n in np.argsort(-ranks)[: 8 * _MOST_TRACED]:
            if (
                tried < _MOST_TRACED
                and len(exact) < _ENOUGH
                and (support[best[n], n] > 0.3 or named[n])
            ):
                tried += 1
                pole, tip = starts[n].tolist()
                yield (trace := self._traced(pole, tip, shapes[best[n]] * scales[n], scales[n] < 0))
                exact |= {np.round(trace.pole / 10)} if trace.is_exact and trace.is_sure else set()

    def _starts(self) -> np.ndarray:
        """Pairs of points that could be the pole and the anchor."""
        network, anchor = self.network, self.template.anchor
        way = self.template.right[anchor] * self.turn
        is_along = abs((network.ways / way).imag) * abs(way) < _SKEW
        pairs = {
            (a, b)
            for a in self.lettered[0]
            for b in network.neighbours(a)
            if b in self.lettered[anchor]
        }
        lines = np.flatnonzero(is_along & (network.lengths > _SHORTEST_ANCHOR))
        for line in sorted(lines, key=lambda each: len(network.on[each])):
            # A vector takes up most of its stroke, unless another goes on from it.
            own = np.array(sorted(network.on[line]))
            gaps = np.abs(network.points[own][:, None] - network.points[own])
            first, second = np.nonzero(gaps > max(0.25 * network.lengths[line], _SHORTEST_ANCHOR))
            if len(pairs) + len(first) < _MOST_STARTS:
                pairs |= set(zip(own[first].tolist(), own[second].tolist(), strict=True))
        found = np.array(sorted(pairs), int).reshape(-1, 2)
        return found[abs(np.diff(network.points[found])[:, 0]) > _SHORTEST_ANCHOR]

    def _support(self, shape: np.ndarray, poles: np.ndarray, scales: np.ndarray) -> np.ndarray:
        """Roughly, the share of the shape's other lines that the page has, for each start."""
        edges = [e for e in self.template.edges if (e.first, e.second) != (0, self.template.anchor)]
        tails, tips = (shape[[getattr(e, end) for e in edges]] for end in ("first", "second"))
        weights = np.sqrt(abs(tips - tails)) * [1 if each.is_needed else 0.5 for each in edges]
        samples = tails[:, None] + (tips - tails)[:, None] * _ALONG
        places = poles[:, None, None] + scales[:, None, None] * samples
        found = self.network.runs_near(places, (tips - tails)[:, None])
        return found.mean(axis=2) @ weights / (weights.sum() or 1)

    def _traced(self, pole: int, tip: int, shape: np.ndarray, is_reversed: bool) -> Trace:
        found, strays = {0: pole, self.template.anchor: tip}, 0
        points = self.network.points
        for _ in range(2):
            # The second time round, each point is borne out by those after it too.
            strays = 0
            for index in (n for n in range(len(shape)) if n not in (0, self.template.anchor)):
                found.pop(index, None)
                if choice := self._point(index, found, shape):
                    found[index] = choice[0]
                    strays += choice[1]
        places = {index: complex(points[point]) for index, point in found.items()}
        return Trace(
            self.template, self.turn, places, *self._judged(found, shape, strays, is_reversed)
        )

    def _point(
        self, index: int, found: dict[int, int], shape: np.ndarray
    ) -> tuple[int, bool] | None:
        """The best point of the ink for one of the plan, and whether it is far from its place."""
        network, points, own = self.network, self.network.points, self.lettered[index]
        pairs = ((e.first, e.second) for e in self.template.edges)
        others = [a + b - index for a, b in pairs if index in (a, b) and a + b - index in found]
        base = min(others or found, key=lambda n: abs(shape[index] - shape[n]))
        expected = points[found[base]] + shape[index] - shape[base]
        reach = max(2.5, 0.035 * np.abs(shape).max())
        twin = min(found, key=lambda n: abs(shape[index] - shape[n]))
        options = set().union(*(network.neighbours(found[n]) for n in (*others, twin)))
        sides = np.array([shape[index] - shape[n] for n in others], complex)
        is_clear = abs(sides).min(initial=np.inf) > 2 * _TOO_SHORT
        is_met = (
            is_clear
            and self.template.is_joint[index]
            and abs(np.sin(np.angle(sides[:, None] / sides))).max(initial=0) > 0.2
        )
        low, high = points[found[0]], 3 * np.abs(shape).max()
        is_named_elsewhere = any(own.get(point, 0) > 0.6 for point in options)
        best: tuple[float, int, bool] | None = None
        for point in options | {each for each in own if abs(points[each] - expected) < reach}:
            gap, lines, score = abs(points[point] - expected) / reach, set(), 0.0
            for n in others:
                if (
                    point != found[n]
                    and (line := network.line_between(found[n], point)) is not None
                ):
                    wanted = shape[index] - shape[n]
                    is_along = abs((wanted / network.ways[line]).imag) < _SKEW * abs(wanted) + 0.5
                    score += (0.6 if line in lines else 1.5) + 0.5 * is_along
                    lines.add(line)
                elif abs(shape[index] - shape[n]) < _TOO_SHORT:
                    score += 2.0 * (abs(points[point] - points[found[n]]) < _TOO_SHORT)
            is_shared = any(
                point == p and abs(shape[index] - shape[n]) > reach for n, p in found.items()
            )
            ends = network.lines[list(lines)].ravel()
            is_end = network.is_marked[point] or abs(ends - points[point]).min(initial=9) < 2
            is_plain = own.get(point, 0) > 0.3 and (is_end or len(lines) > 1)
            if gap > 1 and (
                is_shared or abs(points[point] - low) > high or not (is_plain or len(lines) > 1)
            ):
                continue
            # A joint is where two lines meet; any place on one line could look right by chance.
            if (
                is_met
                and len(lines) < 2
                and not is_plain
                and gap <= 1
                and not network.is_marked[point]
            ):
                continue
            score += 3.0 * own.get(point, 0) + 0.3 * is_end + 0.4 * network.is_marked[point]
            score -= 2.0 * (is_named_elsewhere and point not in own)
            score -= min(gap, 1) + 0.4 * np.log1p(gap)
            best = max(best or (score, point, gap > 1), (score, point, gap > 1))
        return best and (best[1], best[2])

    def _judged(
        self, found: dict[int, int], shape: np.ndarray, strays: int, is_reversed: bool
    ) -> tuple[float, bool, bool]:
        network, points = self.network, self.network.points
        spans: dict[int, list[complex]] = {}
        along, missing = set(), 0
        for edge in self.template.edges:
            wanted = shape[edge.second] - shape[edge.first]
            ends = [found[n] for n in (edge.first, edge.second) if n in found]
            line = network.line_between(*ends) if len(set(ends)) == 2 else None
            if line is not None and abs(np.diff(points[ends])[0]) > _TOO_SHORT:
                spans.setdefault(line, []).extend(points[ends])
                if abs((wanted / network.ways[line]).imag) < _SKEW * abs(wanted) + 0.5:
                    along.add(line)
            elif edge.is_needed and abs(wanted) > 2 * _TOO_SHORT:
                missing += 1
        # Lines that run far past the plan's points belong to something else.
        used = {line: np.abs(np.subtract.outer(ends, ends)).max() for line, ends in spans.items()}
        foreign = sum(network.lengths[line] > 1.6 * size + 25 for line, size in used.items())
        letters = sum(self.lettered[n].get(point, 0) > 0 for n, point in found.items())
        lost = sum(is_joint and n not in found for n, is_joint in enumerate(self.template.is_joint))
        share = sum(used.values()) / (network.lengths[list(used)].sum() or 1)
        quality = len(along) + 0.4 * len(spans) + letters + share
        quality -= 0.7 * missing + 1.5 * foreign + 0.6 * strays + lost + 0.5 * is_reversed
        quality -= 2 * (
            abs(
                np.angle(
                    np.diff(points[[found[0], found[self.template.anchor]]])[0]
                    / shape[self.template.anchor]
                )
            )
            > 2 * _SKEW
        )
        ways, first = network.ways[list(along)], shape[self.template.anchor]
        is_spread = abs((ways / first).imag).max(initial=0) * abs(first) > _SKEW
        is_whole = 3 * missing <= len(spans) and 2 * lost < sum(self.template.is_joint)
        is_drawn = is_spread and is_whole and len(spans) >= 3 and 3 * strays <= len(found)
        is_drawn &= len(along) >= (max(3, 0.6 * len(spans)) if missing or foreign or lost else 2)
        is_named = (
            letters >= max(min(3, len(shape)), 0.6 * len(found)) and found[0] in self.lettered[0]
        )
        is_apart = 4 * foreign < len(spans) and max(used.values(), default=0) > _SMALLEST_PLAN
        is_exact = not (strays or missing or lost or is_reversed) and len(along) == len(spans)
        return quality, bool(is_apart and (is_drawn or is_named)), is_exact
