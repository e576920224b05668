"""Loads, reactions and the lever's arms, by any of their names."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from planbuilder.checking.drawing_error import crank_length
from planbuilder.checking.letters import Measurable
from planbuilder.checking.replay import Original, Replay
from planbuilder.checking.spelling import spelt
from planbuilder.construction.geometry import Points, one
from planbuilder.construction.notation import Notation
from planbuilder.construction.symbols import PairRef, PlanKind, Styled, Symbol, Word
from planbuilder.linkage.forces.actions import Action
from planbuilder.linkage.forces.analysis import Forces
from planbuilder.linkage.forces.equilibrium import arm_of
from planbuilder.linkage.model.links import FRAME

_STYLED = {
    "reaction": ("r", "f", "n", "p", "q"),
    "inertia_force": ("fi", "fu", "fin", "phi", "pi", "pu", "fин"),
    "inertia_moment": ("mi", "mu", "min", "mphi", "mин"),
}
_BALANCING = ("b", "y", "yp", "bal", "d", "д", "дb", "ur", "eq")
_PARTS = {"": ("",), "n": ("n",), "τ": ("t", "tau")}


class Entry(NamedTuple):
    """`unit` is "N", "N·m", or the lever's own for an arm."""

    value: Points
    unit: str
    step: int
    is_computed: bool = False
    """True for what is found by arithmetic alone, and not read off a polygon."""


Ledger = dict[Symbol, Entry]
_ledgers: WeakKeyDictionary[Replay, dict[str, Ledger]] = WeakKeyDictionary()


def ledger(replay: Replay, plan: PlanKind) -> Ledger:
    """Every value of the "forces" or the "lever", in the order of the work."""
    known = _ledgers.setdefault(replay, {})
    if plan not in known:
        entries = _in_groups(replay.forces) if plan == "forces" else _on_levers(replay.forces)
        known[plan] = {}
        for symbol, entry in entries:
            known[plan].setdefault(symbol.size, entry)
    return known[plan]


def _entry(action: Action, step: int, is_computed: bool = False) -> tuple[Symbol, Entry]:
    unit = "N·m" if action.is_couple else "N"
    return action.symbol, Entry(action.value, unit, step, is_computed)


def _in_groups(forces: Forces) -> Iterator[tuple[Symbol, Entry]]:
    step = 0
    for step, load in enumerate(forces.loads):
        yield _entry(load, step, is_computed=True)
    for work in forces.groups:
        found = []
        for equation in work.equations:
            step += 1
            found += [(action, step) for action in equation.found]
        steps = {frozenset((action.link, action.source)): n for action, n in found}
        found += [(joint.force, steps.get(frozenset(joint.links), step)) for joint in work.joints]
        for action, number in sorted(found, key=lambda each: each[1]):
            if action.role == "couple":
                # About the slider's own point, wherever the equation had moved the force to.
                reaction = forces.reaction(action.link, action.source or FRAME)
                action = replace(action, value=reaction.moment) if reaction else action
            yield _entry(action, number)
            if action.role != "balancing":
                yield _entry(action.opposite(), number)
    yield from _efforts(forces, forces.balancing, step)


def _efforts(forces: Forces, values: list[np.ndarray], step: int) -> Iterator[tuple[Symbol, Entry]]:
    for effort, value in zip(forces.efforts, values, strict=True):
        symbol, unit = forces.balancing_symbol(effort)
        yield symbol, Entry(value, unit, step)


def _on_levers(forces: Forces) -> Iterator[tuple[Symbol, Entry]]:
    step = 0
    for step, load in enumerate(forces.loads):
        yield _entry(load, step, is_computed=True)
    for lever in forces.levers:
        for each in lever.forces:
            step += 1
            yield each.symbol, Entry(each.force, "N", step, True)
            if not each.origin.is_couple:
                arm = arm_of(each.force, each.image, 0j)
                yield Symbol("h", (each.symbol.base, *each.symbol.sub)), Entry(arm, "m/s", step)
    for lever in forces.levers:
        effort = lever.effort
        value = lever.value if effort.is_couple else lever.value * effort.way
        yield _entry(replace(effort, value=value), step + 1, is_computed=True)
    yield from _efforts(forces, forces.balancing_by_lever, step + 1)


class ForceValues:
    """The values of the "forces" or the "lever". They are looked up folded and in lower case."""

    def __init__(self, original: Original, kind: PlanKind, notation: Notation) -> None:
        self.original, self.kind, self.notation = original, kind, notation

    @cached_property
    def symbols(self) -> dict[str, Symbol]:
        """A load keeps a name that a reaction could have too, as F₁₀ on link 10 does."""
        symbols: dict[str, Symbol] = {}
        for symbol in ledger(self.original, self.kind):
            parts = [self._spellings(part) for part in (symbol.base, *symbol.sub)]
            for (base, *index), sup in product(product(*parts), _PARTS.get(str(symbol.sup), ("",))):
                symbols.setdefault(base + "".join(index) + sup, symbol)
                symbols.setdefault(base + sup + "".join(index), symbol)
        return symbols

    def _spellings(self, part: object) -> tuple[str, ...]:
        match part:
            case Styled():
                return tuple(map(spelt, _STYLED[part.name]))
            case Word():
                return _BALANCING
            case PairRef():
                links = [part.on, part.source]
                if self.notation.style.reaction_order == "from-on":
                    links.reverse()
                last = str(len(self.original.setup.mechanism.model.links))
                names = [
                    (link, self.notation.link(FRAME), last) if link == FRAME else (link,)
                    for link in links
                ]
                return tuple(spelt(first + second) for first, second in product(*names))
            case "F":
                return ("f", "p", "q")
        return (spelt(getattr(part, "id", str(part))),)

    def value(self, name: str) -> Measurable | None:
        name = name.replace("'", "")
        if symbol := self.symbols.get(name):
            return self.measurable(symbol)
        drives = self.original.setup.mechanism.model.drives
        effort = re.fullmatch(
            f"([mfp])({'|'.join((*_BALANCING, *(spelt(d.link) for d in drives)))})", name
        )
        if len(drives) != 1 or not (effort or name == "balancing"):
            return None
        forces = self.original.forces
        found = self.measurable(forces.balancing_symbol(forces.efforts[0])[0])
        if not effort or (effort[1] == "m") == (found.unit == "N·m"):
            return found
        return self._on_crank_pin(found) if found.unit == "N·m" else None

    def _on_crank_pin(self, moment: Measurable) -> Measurable | None:
        """The force across the crank that stands for the balancing moment."""
        link = self.original.setup.mechanism.model.drives[0].link
        pivot, *pins = self.original.plan("velocity").bases[link]
        if not pins or not crank_length(self.original):
            return None
        across = 1j / np.conj(one(pins[0].at - pivot.at))
        arm = 1.0 if self.kind == "forces" else np.inf
        return Measurable(self.kind, "N", lambda r: across * moment.read(r), moment.step, arm=arm)

    def measurable(self, symbol: Symbol) -> Measurable:
        kind, entry = self.kind, ledger(self.original, self.kind)[symbol]

        def read(replay: Replay) -> Points:
            found = ledger(replay, kind).get(symbol)
            return found.value if found else np.nan

        is_read = entry.unit == ("N" if kind == "forces" else "m/s") and not entry.is_computed
        return Measurable(
            kind,
            entry.unit,
            read,
            entry.step,
            arm=1.0 if is_read else np.inf,
            is_vector=bool(np.iscomplexobj(entry.value)),
        )
