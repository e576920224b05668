"""Assur groups of a chain without drives, however large they are.

A truss on a pin and a roller is usually one group of all its bars, far too many for a search by
sets of links. Here the equations of the pairs are written for joints in general position and
eliminated exactly, modulo a prime, which shows what holds each link still.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from random import Random

import numpy as np

from planbuilder.core.errors import InputError
from planbuilder.core.names import natural
from planbuilder.core.wording import Message
from planbuilder.linkage.model.links import FRAME
from planbuilder.linkage.structure.chain import Chain, Pair

_PRIME = 2**31 - 1
"""Products of two residues still fit 64 bits."""
_Equation = tuple[tuple[str, ...], dict[tuple[str, str], int]]
"""The links that a pair joins, and the factor of each unknown displacement."""


def _equations(chain: Chain) -> Iterator[_Equation]:
    random = Random(0)

    def anywhere() -> tuple[int, int]:
        return random.randrange(1, _PRIME), random.randrange(1, _PRIME)

    for name, links in chain.pins.items():
        x, y = anywhere()
        for link in links:
            yield (link,), {(link, "x"): 1, (link, "turn"): -y, (name, "pin x"): -1}
            yield (link,), {(link, "y"): 1, (link, "turn"): x, (name, "pin y"): -1}
    for pair in chain.slides:
        across = dict(zip(("x", "y", "turn"), (1, *anywhere()), strict=True))
        sides = list(zip(pair.links, (1, -1), strict=True))
        for factors in (across, {"turn": 1}):
            yield pair.links, {(link, k): s * v for link, s in sides for k, v in factors.items()}


class _Elimination:
    """Each row carries, after its unknowns, the share of every equation that went into it."""

    def __init__(self, chain: Chain) -> None:
        self.equations = list(_equations(chain))
        unknowns = [(link, k) for link in chain.links if link != FRAME for k in ("x", "y", "turn")]
        unknowns += [(name, k) for name in chain.pins for k in ("pin x", "pin y")]
        self.columns = dict(zip(unknowns, count()))
        self.rows: dict[int, np.ndarray] = {}
        for number, (_, factors) in enumerate(self.equations):
            row = self._reduced(factors, number)
            pivot = int(np.flatnonzero(row)[0])
            if pivot >= len(self.columns):
                links = chain.real(self._sources(row))
                raise InputError(Message("structure.overconstrained", links=links), "links")
            self.rows[pivot] = row * pow(int(row[pivot]), -1, _PRIME) % _PRIME

    def _reduced(self, factors: dict[tuple[str, str], int], own: int | None = None) -> np.ndarray:
        row = np.zeros(len(self.columns) + len(self.equations), np.int64)
        for unknown in factors.keys() & self.columns.keys():
            row[self.columns[unknown]] = factors[unknown] % _PRIME
        if own is not None:
            row[len(self.columns) + own] = 1
        for pivot, known in self.rows.items():
            if row[pivot]:
                row = (row - row[pivot] * known) % _PRIME
        return row

    def _sources(self, row: np.ndarray) -> tuple[str, ...]:
        used = np.flatnonzero(row[len(self.columns) :])
        links = {link for number in used for link in self.equations[number][0]} - {FRAME}
        return tuple(sorted(links, key=natural))

    def holders(self, link: str) -> set[str] | None:
        """The links whose pairs hold `link` still; None if it can move."""
        rows = [self._reduced({(link, k): 1}) for k in ("x", "y", "turn")]
        if any(row[: len(self.columns)].any() for row in rows):
            return None
        return {holder for row in rows for holder in self._sources(row)}


def rigid_sets(chain: Chain) -> list[tuple[str, ...]]:
    """The links of each group, in solving order. Links that can move are in none."""
    elimination = _Elimination(chain)
    held = filter(None, (elimination.holders(link) for link in chain.links if link != FRAME))
    known: set[str] = set()
    groups = []
    for links in sorted(held, key=len):
        if not links <= known:
            groups.append(tuple(sorted(links - known, key=natural)))
            known |= links
    return groups


def widest_contour(inner: Sequence[Pair]) -> int:
    """The pairs in a group's most complex contour: a link's own, or the tightest ring through
    one of them. A pin counts once, so the order in which links are put on it does not matter."""
    joints: dict[object, set[str]] = defaultdict(set)
    for pair in inner:
        joints[pair.at if pair.kind == "R" else pair].update(pair.links)

    def ring_through(joint: object, link: str) -> int:
        others = [links for key, links in joints.items() if key != joint]
        reached = {link}
        for size in count(2):
            further = {each for links in others if reached & links for each in links}
            if further & joints[joint] - {link}:
                return size
            if further <= reached:
                break
            reached |= further
        return 0

    ends = [(joint, link) for joint, links in joints.items() for link in links]
    return max(*Counter(link for _, link in ends).values(), *(ring_through(*end) for end in ends))
