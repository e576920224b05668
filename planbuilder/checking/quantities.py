"""Velocities, accelerations and their components, angles and rates, by any of their names."""

import re
from functools import cached_property

import numpy as np

from planbuilder.checking.drawing_error import arm_of_rate
from planbuilder.checking.letters import End, Letters, Measurable
from planbuilder.checking.replay import Replay
from planbuilder.checking.spelling import spelt
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.geometry import Points
from planbuilder.construction.record import Vector
from planbuilder.construction.symbols import POLE, LinkRef, Symbol, Word
from planbuilder.linkage.model.links import FRAME

_PARTS = {"n": "n", "t": "τ", "tau": "τ", "k": "k", "c": "k", "cor": "k", "r": "r", "rel": "r"}
_RATES = {
    "mechanism": ("phi|angle", "φ", "°"),
    "velocity": ("omega|w", "ω", "rad/s"),
    "acceleration": ("epsilon|eps|e|alpha", "ε", "rad/s²"),
}


class KinematicValues:
    """The values of one plan. They are looked up folded and in lower case."""

    def __init__(self, letters: Letters) -> None:
        self.letters, self.kind, self.unit = letters, letters.kind, letters.unit

    def value(self, name: str) -> Measurable | None:
        rate = re.fullmatch(f"(?:{_RATES[self.kind][0]})(.+)", name)
        if rate and (link := self._link(rate[1])):
            return self.rate(link)
        letter, index = name[:1], name[1:]
        if self.kind == "mechanism":
            return self.letters.segment(index) if letter == "l" else self._coordinate(letter, index)
        if letter != self.letters.original.plan(self.kind).letter:
            return None
        if (point := self.letters.ends.get(index)) and self._is_real(point):
            return self.letters.between(self.letters.origin, point)
        for tip, tail in self.letters.splits(index):
            if self._is_real(tip) and self._is_real(tail):
                return self.letters.between(tail, tip)
        for typed, part in _PARTS.items():
            for rest in (index.removeprefix(typed), index.removesuffix(typed)):
                if rest != index and (found := self._component(rest, part)):
                    return found
        return None

    def _is_real(self, end: End) -> bool:
        return end.name.name != POLE and (end.name.name.isupper() or not end.name.link)

    def _link(self, index: str) -> str | None:
        """A link by its number, or by two of its points."""
        for ends in () if index in self.letters.link_names else self.letters.splits(index):
            for link in self.letters.links.values():
                if all(end.key in link.points for end in ends):
                    return link.id
        return self.letters.link_names.get(index)

    def rate(self, link: str) -> Measurable:
        kind, (_, letter, unit) = self.kind, _RATES[self.kind]
        if kind == "mechanism":
            ends = [self.letters.of_link(name, link).step for name in self.letters.links[link].axis]
            step = max(ends) if len(ends) > 1 else self.letters.last_step(link)
            return Measurable(
                kind, unit, lambda r: r.motion.angle(link), step, link, arm=np.inf, is_vector=False
            )
        symbol = Symbol(letter, (LinkRef(link),))
        stated = (
            number
            for number, step in enumerate(self.letters.steps)
            for each in step.calculations
            if isinstance(each.result, Quantity) and each.result.symbol == symbol
        )
        is_given = any(
            d.link == link and not d.is_linear for d in self.letters.original.scene.drives
        )
        step = 0 if is_given else next(stated, self.letters.last_step(link))
        arm = arm_of_rate(self.letters.original.plan(kind), link)
        return Measurable(
            kind, unit, lambda r: r.plan(kind).rates[link], step, link, arm=arm, is_vector=False
        )

    def _coordinate(self, axis: str, index: str) -> Measurable | None:
        end = self.letters.ends.get(index)
        if end is None or axis not in ("x", "y"):
            return None
        part = np.real if axis == "x" else np.imag
        return Measurable(
            self.kind,
            self.unit,
            lambda r: np.asarray(part(end.read(r)), complex),
            end.step,
            end.key,
        )

    @cached_property
    def components(self) -> dict[Symbol, tuple[int, list[End]]]:
        """Each normal, tangential, Coriolis or sliding vector, with its step and its points."""
        found: dict[Symbol, tuple[int, list[End]]] = {}
        for number, step in enumerate(self.letters.steps):
            for mark in step.marks:
                if isinstance(mark, Vector) and mark.symbol and len(mark.symbol.sub) > 0:
                    names = re.split("(?<=.)/", "".join(map(_marked, mark.symbol.sub)).lstrip("/"))
                    ends = [self.letters.ends.get(spelt(name)) for name in names]
                    if mark.symbol.sup or len(ends) > 1:
                        found.setdefault(mark.symbol, (number, [end for end in ends if end]))
        return found

    def _component(self, index: str, part: str) -> Measurable | None:
        """With its two points in either order, with one of them or with none, if that tells it."""
        options = (
            [[self.letters.ends[index]]] if index in self.letters.ends else [] if index else [[]]
        )
        for named in [*options, *map(list, self.letters.splits(index))]:
            keys = [end.key for end in named]
            fitting = [
                (symbol, step, ends)
                for symbol, (step, ends) in self.components.items()
                if self._part(symbol, ends) == part and _is_named(keys, ends)
            ]
            # A pin's own component comes before that of another link's point under it.
            is_under = len(keys) == 1 and all(each[2][0].key != keys[0] for each in fitting)
            if is_under and (found := self._of_one_link(named, part)):
                return found
            if len(fitting) > 1 and len(keys) == 1:
                fitting = [each for each in fitting if each[2][-1].step == 0 or len(each[2]) == 1]
            if len(fitting) == 1:
                return self._recorded(*fitting[0], keys)
            if len(named) in (1, 2) and (found := self._of_one_link(named, part)):
                return found
        return None

    def _part(self, symbol: Symbol, ends: list[End]) -> object:
        if self.kind == "velocity":
            return "r" if len({end.name.name for end in ends}) == 1 else ""
        return "k" if isinstance(symbol.sup, Word) else symbol.sup

    def _recorded(self, symbol: Symbol, step: int, ends: list[End], keys: list[str]) -> Measurable:
        is_turned = len(keys) == 2 and keys[0] != ends[0].key
        sign = -1 if is_turned else 1
        return Measurable(
            self.kind,
            self.unit,
            lambda replay: sign * replay.vectors.get(symbol, np.nan),
            step,
            ends[0].key,
            is_directed=len(keys) == 2 or symbol.sup in ("n", "τ"),
        )

    def _of_one_link(self, named: list[End], part: str) -> Measurable | None:
        """A normal or tangential acceleration that the sheets have no need to draw."""
        fixed = [self.letters.of_link(name, FRAME) for name in self.letters.links[FRAME].points]
        for link in self.letters.links.values() if self.kind == "acceleration" else ():
            on_link = [
                end
                for end in (*named, *fixed)
                if end.key in link.points or end.name.link == link.id
            ]
            if (
                link.id != FRAME
                and part in "nτ"
                and len(on_link) > 1
                and on_link[:2][: len(named)] == named
            ):
                return self._turning(link.id, on_link[0], on_link[1], part)
        return None

    def _turning(self, link: str, point: End, about: End, part: str) -> Measurable:
        def read(replay: Replay) -> Points:
            motion = replay.motion
            radius = motion.position(point.name.name) - motion.position(about.name.name)
            return radius * (
                -(motion.omega(link) ** 2) if part == "n" else 1j * motion.epsilon(link)
            )

        return Measurable(self.kind, self.unit, read, max(point.step, about.step), point.key)


def _is_named(keys: list[str], ends: list[End]) -> bool:
    own = [end.key for end in ends]
    if len(keys) == 1:
        return keys[0] == own[0] or keys[0] == ends[0].name.name
    return not keys or set(keys) == set(own)


def _marked(part: object) -> str:
    return part.id if isinstance(part, LinkRef) else f"/{part}"
