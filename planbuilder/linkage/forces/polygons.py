"""Force polygons of one position.

A group's forces go round one polygon link by link, with the unknown ones at its two ends. Each
link's forces then lie together, and the reaction in an inner pair is a diagonal that closes them.
"""

from collections.abc import Sequence
from itertools import accumulate

from planbuilder.construction.formulas import Calculation, Scale, Segment
from planbuilder.construction.geometry import one
from planbuilder.construction.record import (
    Construction,
    Known,
    Ray,
    Step,
    StepKind,
    Term,
    Vector,
    VectorEquation,
)
from planbuilder.construction.symbols import LinkRef
from planbuilder.core.names import natural
from planbuilder.core.wording import Message
from planbuilder.linkage.forces.actions import Action
from planbuilder.linkage.forces.equilibrium import Equation, Equilibrium, Links
from planbuilder.linkage.forces.terms import is_nonzero, size_of

_KIND = "forces"
_RANKS = {"weight": 0, "inertia_force": 1, "load": 2}
Ends = tuple[complex, complex]


def subject(links: Links) -> Message:
    """The links as a sentence names them after the word for "of"."""
    key = "forces.of_link" if len(links) == 1 else "forces.of_links"
    return Message(key, links=[*map(LinkRef, sorted(links, key=natural))])


def polygons_of(work: Equilibrium) -> list[Construction]:
    """One for the group, or one for each link where a linear system gave the reactions."""
    if work.equations[0].kind == "system":
        return [_closed(work, link) for link in sorted(work.links, key=natural)]
    polygon = _Polygon(work)
    for equation in work.equations:
        if equation.kind == "polygon":
            polygon.solve(equation)
    return [polygon.record]


def _forces(actions: Sequence[Action]) -> list[Action]:
    """Weights, then inertia forces, given loads and reactions: as a rule, the shortest first."""
    forces = [action for action in actions if not action.is_couple]
    return sorted(forces, key=lambda action: _RANKS.get(action.role, len(_RANKS)))


def _chained(actions: Sequence[Action], start: complex) -> dict[Action, Ends]:
    corners = list(accumulate((one(action.value) + 0j for action in actions), initial=start))
    return {action: (corners[n], corners[n + 1]) for n, action in enumerate(actions)}


def _vector(action: Action, ends: Ends, bold: bool = False) -> Vector:
    data = {"reaction": action.name} if action.role == "reaction" else {}
    return Vector(*ends, action.symbol if is_nonzero(action) else None, bold, data)


def _laid(action: Action) -> Calculation:
    segment = Segment(_KIND, action.symbol.size, one(action.value))
    return Calculation(segment, size_of(action) / Scale(_KIND))


def _read(action: Action) -> Calculation:
    segment = Segment(_KIND, action.symbol.size, one(action.value))
    return Calculation(size_of(action), segment * Scale(_KIND) if is_nonzero(action) else None)


def _lay_step(places: dict[Action, Ends], links: Links, bold: Sequence[Action] = ()) -> Step:
    felt = list(filter(is_nonzero, places))
    return Step(
        "lay",
        Message("forces.lay", vectors=[action.symbol for action in felt] or "—"),
        tuple(_vector(action, ends, action in bold) for action, ends in places.items()),
        calculations=tuple(map(_laid, felt)),
        links=links,
    )


def _closed(work: Equilibrium, link: str) -> Construction:
    """A link's polygon with every force known. That it closes checks the linear system."""
    forces = _forces(work.acting_on((link,))[0])
    solved = [a for a in forces if a not in work.loads]
    terms = tuple(Term(each.symbol, Known.FULLY) for each in forces if is_nonzero(each))
    reason = Message("forces.check_polygon", subject=subject((link,)))
    stated = Step("state", reason, equations=(VectorEquation(terms, ()),), links=(link,))
    return Construction(_KIND, [stated, _lay_step(_chained(forces, 0j), (link,), solved)])


class _Polygon:
    def __init__(self, work: Equilibrium) -> None:
        self.work, self.record = work, Construction(_KIND)
        self.sides = {link: self._sides(link) for link in work.order}
        ring = [action for link in work.order for action in self.sides[link]]
        self.places = _chained(ring, 0j)
        self.drawn: set[Action] = set()
        self.wholes = {joint.force: joint.parts for joint in work.joints if joint.parts}

    def _sides(self, link: str) -> list[Action]:
        work = self.work
        found = [action for equation in work.equations for action in equation.found]
        outer = [part for joint in work.outer for part in joint.parts or [joint.force]]
        outer += [effort for effort in work.efforts if effort.source not in work.links]
        own = sorted((a for a in _forces(outer) if a.link == link), key=found.index)
        loads = [a for a in _forces(work.loads) if a.link == link and is_nonzero(a)]
        is_first = link == work.order[0] and len(work.order) > 1
        # Mirrored in the first link, so that two links' weights meet and share one enlargement.
        return [*loads, *own][:: -1 if is_first else 1]

    def solve(self, equation: Equation) -> None:
        sides = [a for link in self.work.order if link in equation.links for a in self.sides[link]]
        diagonals = [action for action in equation.found if action not in self.places]
        self.places |= _chained(diagonals, self.places[sides[-1]][1])
        self._state(equation, sides)
        new = {a: self.places[a] for a in sides if a not in self.drawn and a not in equation.found}
        if new:
            self.record.steps.append(_lay_step(new, self.work.links))
        self.drawn.update(sides)
        self._close(equation)

    def _state(self, equation: Equation, sides: list[Action]) -> None:
        """The forces in the order in which they are drawn."""

        def place(action: Action) -> int:
            first = self.wholes.get(action, [action])[0]
            return sides.index(first) if first in sides else len(sides)

        terms = []
        for action in sorted((*equation.known, *equation.found), key=place):
            if action in equation.found:
                known = Known.NOTHING if action.way is None else Known.DIRECTION
                terms.append(Term(action.symbol, known, action.direction))
            elif is_nonzero(action):
                terms.append(Term(action.symbol, Known.FULLY))
        reason = Message("forces.force_sum", subject=subject(equation.links))
        self._step("state", reason, equations=(VectorEquation(tuple(terms), ()),))

    def _close(self, equation: Equation) -> None:
        found = equation.found
        names = [action.symbol for action in found]
        if len(found) == 2:
            first, second = (self.places[action] for action in found)
            # The two lines cross where one of the forces ends and the other begins.
            follows = abs(first[1] - second[0]) < abs(second[1] - first[0])
            ends = (first, second[::-1]) if follows else (first[::-1], second)
            rays = tuple(
                Ray(*each, one(action.way), action.direction)
                for action, each in zip(found, ends, strict=True)
            )
            self._step("line", Message("forces.lines", vectors=names), marks=rays)
        parts = [part for each in self.wholes.values() for part in each]
        self._step(
            "meet",
            Message("forces.meet" if len(found) == 2 else "forces.close", vectors=names),
            marks=tuple(_vector(a, self.places[a], a not in parts) for a in found),
            calculations=tuple(map(_read, found)),
        )
        self._add_up()

    def _add_up(self) -> None:
        """Each pin's whole reaction, once both of its components are on the polygon."""
        for whole, parts in self.wholes.items():
            if whole not in self.drawn and self.drawn.issuperset(parts):
                self.drawn.add(whole)
                tail = self.places[next(action for action in self.places if action in parts)][0]
                names = {"whole": whole.symbol, "parts": [part.symbol for part in parts]}
                self._step(
                    "read",
                    Message("forces.add_up", **names),
                    marks=(_vector(whole, (tail, tail + one(whole.value)), True),),
                    calculations=(_read(whole),),
                )

    def _step(self, action: StepKind, reason: Message, **contents: tuple) -> None:
        self.record.steps.append(Step(action, reason, links=self.work.links, **contents))
