"""The figure that a plan should make, and those that the known slips would make of it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from planbuilder.checking.letters import End, Letters
from planbuilder.checking.replay import Change, Changes, Replay, changing, trying
from planbuilder.checking.slips import construction_slips
from planbuilder.construction.geometry import one
from planbuilder.construction.record import Figure, Ray, Tag, Vector
from planbuilder.core.errors import InputError
from planbuilder.linkage.model.links import FRAME

_OFF_SCALE = np.geomspace(0.45, 2.2, 16)
_MOST_SHAPES = 80


@dataclass(frozen=True)
class Edge:
    first: int
    second: int
    is_needed: bool
    """False for a line that students may well leave out."""


class Template:
    """`ends` are the plan's points in the order of the work, from the pole."""

    def __init__(self, letters: Letters) -> None:
        self.letters, self.kind, self.original = letters, letters.kind, letters.original
        at_rest = () if self.kind == "mechanism" else letters.links[FRAME].points
        own = (end for name, end in letters.drawn.items() if end.name == name)
        shown = [end for end in own if end.key not in at_rest and "*" not in end.key]
        self.ends: list[End] = list(dict.fromkeys([letters.origin, *shown]))
        self.right = self._shapes(self.original)[0]
        chain = self.original.scene.chain
        joints = {*chain.pins, *(pair.at for pair in chain.slides)}
        self.is_joint = [end.name.name in joints for end in self.ends]

    def _shapes(self, replay: Replay) -> np.ndarray:
        """A row for each try: the points' places from the first."""
        places = replay.table([end.read for end in self.ends]).T
        return places - places[:, :1]

    @cached_property
    def anchor(self) -> int:
        """The first point that stands well away from the pole. It sets the drawing's scale."""
        sizes = np.abs(self.right)
        linked = {edge.second for edge in self.edges if edge.first == 0}
        is_fit = (sizes > 0.08 * sizes.max()) & [n in linked for n in range(len(sizes))]
        return int(np.argmax(is_fit))

    @cached_property
    def edges(self) -> list[Edge]:
        if self.kind == "mechanism":
            index = {end.key: n for n, end in enumerate(self.ends)}
            links = (k for k in self.letters.links.values() if k.id != FRAME)
            pairs = (p for k in links for p in combinations([n for n in k.points if n in index], 2))
            return [Edge(min(index[a], index[b]), max(index[a], index[b]), False) for a, b in pairs]
        # Points that coincide in this position are told apart in one beside it.
        setup = self.original.setup
        track, step = setup.mechanism.track, 1.0 if setup.mechanism.is_rotary else 1e-3
        values = np.clip(setup.value + step * np.array([0, 1, -1]), track.low, track.high)
        beside = Replay(setup, values, changing([]))
        places, lines = beside.table([end.read for end in self.ends]), []
        for step_ in beside.motion.construction(self.kind).steps:
            for mark in step_.marks:
                if isinstance(mark, Vector):
                    lines.append((mark.tail, mark.tip, not mark.bold))
                elif isinstance(mark, Ray):
                    lines.append((mark.through, mark.to, True))
                elif isinstance(mark, Figure):
                    lines += [(*pair, False) for pair in combinations(mark.corners, 2)]
        found = {(0, n): False for n, end in enumerate(self.ends) if n and self.is_real(n)}
        for *pair, is_needed in lines:
            gaps = [np.nan_to_num(np.abs(places - at)).sum(axis=1) for at in pair]
            first, second = sorted(int(np.argmin(gap)) for gap in gaps)
            if first != second and max(map(np.min, gaps)) < 1e-6 * np.abs(self.right).max():
                found[first, second] = is_needed or found.get((first, second), False)
        return [Edge(*pair, is_needed) for pair, is_needed in found.items()]

    @cached_property
    def is_flat(self) -> bool:
        """Whether no line clearly crosses the first vector at its tip, to mark its length."""
        tip, size = self.right[self.anchor], np.abs(self.right).max()
        ends = (
            e.first + e.second - self.anchor
            for e in self.edges
            if self.anchor in (e.first, e.second)
        )
        sides = (self.right[n] - tip for n in ends)
        return not any(abs(s) > 0.04 * size and abs(np.sin(np.angle(s / tip))) > 0.2 for s in sides)

    def is_real(self, index: int) -> bool:
        """False for the end of a normal or a Coriolis vector."""
        return self.ends[index].name.name in self.original.scene.points

    def name(self, index: int) -> str:
        name = self.ends[index].name
        letters = name.name + (name.link or "")
        return letters if self.kind == "mechanism" else letters.lower()

    def size(self, index: int) -> float:
        return abs(one(self.right[index]))

    @cached_property
    def slipped(self) -> np.ndarray:
        """The distinct figures that slips give, with the anchor where it should be."""
        setup, shapes = self.original.setup, []
        slips = sorted(construction_slips(self.original, False), key=lambda slip: slip.oddness)
        first = Tag(self.kind, "point", self.ends[self.anchor].key)
        changes: list[Changes] = [
            {first: Change(factor)} for factor in _OFF_SCALE if self.kind == "acceleration"
        ]
        changes += [
            s.changes for s in slips if not s.rebuild and self.kind in {t.plan for t in s.changes}
        ]
        with np.errstate(all="ignore"):
            for rebuild in filter(None, (slip.rebuild for slip in slips)):
                try:
                    replay = Replay(rebuild(setup), np.array([setup.value]), changing([]))
                    shapes.append(self._shapes(replay))
                except InputError:
                    continue
            if changes:
                values = np.full(len(changes), setup.value)
                shapes.append(self._shapes(Replay(setup, values, trying(changes))))
            every = np.concatenate([self.right[None], *shapes])
            ratios = self.right[self.anchor] / every[:, self.anchor]
            every = (every * ratios[:, None])[
                np.isfinite(every).all(1) & (abs(ratios.imag) < 0.05 * abs(ratios))
            ]
        kept = [self.right]
        for shape in every:
            if np.abs(np.array(kept) - shape).max(axis=1).min() > 0.02 * np.abs(self.right).max():
                kept.append(shape)
        return np.array(kept[1 : _MOST_SHAPES + 1]).reshape(-1, len(self.right))
