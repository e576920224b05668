"""Following a plan's template through the ink.

Every stroke that could be the first vector is tried. The other points are then taken one by one,
each where the lines that lead to it really meet, however far that is from where they should.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from planbuilder.checking.ink.ink import Caption
from planbuilder.checking.ink.matching import SKEW, Match
from planbuilder.checking.ink.network import Network
from planbuilder.checking.ink.templates import Template
from planbuilder.checking.letters import End

_SHORTEST_ANCHOR = 15.0
_MOST_STARTS, _MOST_TRACED, _ENOUGH = 30_000, 24, 2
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
    distortion: float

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
        is_along = abs((network.ways / way).imag) * abs(way) < SKEW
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
        match = Match(
            self.network, self.template, self.lettered, shape, {0: pole, self.template.anchor: tip}
        )
        # The second time round, each point is borne out by those after it too.
        for index in 2 * [n for n in range(len(shape)) if n not in match.found]:
            match.place(index)
        places = {n: complex(self.network.points[point]) for n, point in match.found.items()}
        seen = match.evidence()
        quality = seen.quality - 0.5 * is_reversed
        return Trace(
            self.template,
            self.turn,
            places,
            quality,
            seen.is_sure,
            seen.is_exact and not is_reversed,
            seen.distortion,
        )
