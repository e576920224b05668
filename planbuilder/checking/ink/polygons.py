"""Force polygons: closed chains of a group's forces, in whatever order the student laid them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from planbuilder.checking.ink.matching import SKEW
from planbuilder.checking.ink.network import Network
from planbuilder.checking.loads import ledger
from planbuilder.checking.replay import Original, Replay, trying
from planbuilder.checking.slips import construction_slips
from planbuilder.construction.record import Vector
from planbuilder.construction.symbols import Symbol
from planbuilder.linkage.forces.record import GroupRecord

_TOO_SHORT = 3.5
_SHORTEST_ANCHOR = 30.0
_STRETCH = 0.15
"""The share by which a side may differ from its force and still be taken for it."""
_MOST_STARTS, _MOST_STEPS = 150, 4000


@dataclass(frozen=True)
class Chain:
    """The forces of one polygon. `values` has a row for the right ones, then one for each slip."""

    links: tuple[str, ...]
    symbols: tuple[Symbol, ...]
    values: np.ndarray


@dataclass(frozen=True)
class DrawnPolygon:
    """`sides` are on the page, for the forces that have both their ends marked."""

    sides: dict[Symbol, complex]
    corners: list[complex]
    mu: float
    """As its longest force implies."""
    misfit: float


def chains_of(original: Original) -> Iterator[Chain]:
    """The first polygon of each group, which finds its outer reactions."""
    forces, setup = original.forces, original.setup
    if forces.singular[0]:
        return
    slips = construction_slips(original, False)
    changes = [{}, *(s.changes for s in slips if {tag.plan for tag in s.changes} == {"forces"})]
    with np.errstate(all="ignore"):
        known = ledger(Replay(setup, np.full(len(changes), setup.value), trying(changes)), "forces")
    for work in forces.groups:
        for record in GroupRecord(forces, work, setup.mechanism.size, count(1)).polygons[:1]:
            drawn = {vector.symbol for vector in record.marks(Vector)}
            equations = (each for step in record.steps for each in step.equations)
            terms = next((each.left for each in equations), ())
            symbols = tuple(term.symbol.size for term in terms if term.symbol in drawn)
            if len(symbols) > 2 and known.keys() >= set(symbols):
                values = [np.broadcast_to(known[each].value, len(changes)) for each in symbols]
                yield Chain(tuple(work.links), symbols, np.array(values, complex).T)


def find_polygon(network: Network, chain: Chain, turn: complex) -> DrawnPolygon | None:
    """The right polygon if it is there, or else the one that a slip would give."""
    found: list[DrawnPolygon] = []
    distinct = {
        tuple(np.round(row / abs(row).max(), 2)): row
        for row in chain.values[::-1]
        if abs(row).max() > 0
    }
    for number, values in enumerate([chain.values[0], *distinct.values()]):
        if np.isfinite(values).all() and abs(values).max() > 0:
            found += _Walk(network, chain.symbols, values * turn).polygons()
        if number == 0 and any(each.misfit < 0.03 for each in found):
            break
    return min(found, key=lambda each: each.misfit, default=None)


class _Walk:
    def __init__(self, network: Network, symbols: Sequence[Symbol], values: np.ndarray) -> None:
        self.network, self.symbols, self.values, self.steps = network, symbols, values, 0
        self.longest = int(np.argmax(abs(values)))

    def _lines_along(self, way: complex) -> set[int]:
        return set(np.flatnonzero(abs((self.network.ways / way).imag) * abs(way) < SKEW).tolist())

    def polygons(self) -> Iterator[DrawnPolygon]:
        network, first = self.network, self.values[self.longest]
        along = [self._lines_along(value) if abs(value) else set() for value in self.values]
        across = set().union(*along) - along[self.longest]
        starts = []
        for line in along[self.longest]:
            corners = [point for point in network.on[line] if network.through[point] & across]
            ends = np.array(
                [
                    min(network.on[line], key=lambda p: abs(network.points[p] - at))
                    for at in network.lines[line]
                ]
            )
            for tail in {*corners, *ends.tolist()} if corners else ():
                for tip in {*corners, *ends.tolist()}:
                    length = ((network.points[tip] - network.points[tail]) / first).real * abs(
                        first
                    )
                    starts += [(length, tail, tip)] * bool(
                        length > max(_SHORTEST_ANCHOR, 0.5 * network.lengths[line])
                    )
        for length, tail, tip in sorted(starts, reverse=True)[:_MOST_STARTS]:
            sides = self.values * length / abs(first)
            rest = {n for n, side in enumerate(sides) if abs(side) > _TOO_SHORT} - {self.longest}
            slack = 2.5 + abs(sides[abs(sides) <= _TOO_SHORT]).sum()
            tail_at, tip_at = network.points[[tail, tip]]
            for path in self._closings(tip_at, tail_at, rest, sides, along, slack):
                if polygon := self._polygon([(self.longest, tail_at, tip_at, True), *path], sides):
                    yield polygon

    def _closings(
        self,
        at: complex,
        goal: complex,
        rest: set[int],
        sides: np.ndarray,
        along: Sequence[set[int]],
        slack: float,
    ) -> Iterator[list[tuple[int, complex, complex, bool]]]:
        """Ways to lay the `rest` of the forces along lines from `at` to `goal`."""
        self.steps += 1
        if not rest or self.steps > _MOST_STEPS:
            yield from [[]] if not rest and abs(at - goal) < slack else []
            return
        network = self.network
        near = np.flatnonzero(abs(network.points - at) < slack)
        lines = set().union(*(network.through[point] for point in near))
        for n in rest:
            own = [p for line in lines & along[n] for p in network.on[line]]
            gaps = abs(network.points[own] - at - sides[n])
            if own and gaps.min() < slack + _STRETCH * abs(sides[n]):
                end = network.points[own[int(gaps.argmin())]]
                for path in self._closings(end, goal, rest - {n}, sides, along, slack):
                    yield [(n, at, end, slack < 2.6), *path]

    def _polygon(
        self, path: Sequence[tuple[int, complex, complex, bool]], sides: np.ndarray
    ) -> DrawnPolygon | None:
        """A rectangle of a table has the directions of many a polygon, and is not taken for one."""
        ways = np.array([sides[n] for n, *_ in path])
        if len(path) < 3 or abs(np.sin(2 * np.angle(ways))).max() < 2 * SKEW:
            return None
        misses = [abs(end - start - sides[n]) for n, start, end, _ in path]
        # Beside a force too short to see, a corner is known too roughly for a short side.
        drawn = {
            self.symbols[n]: end - start
            for n, start, end, is_sharp in path
            if is_sharp or abs(sides[n]) > 100
        }
        mu = abs(self.values[self.longest] / sides[self.longest])
        return DrawnPolygon(
            drawn, [start for _, start, *_ in path], mu, sum(misses) / abs(ways).sum()
        )
