"""The record of one group at one position: its free body, equations and polygons."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from planbuilder.construction.formulas import Calculation, Quantity, call
from planbuilder.construction.geometry import cross, dot, one, unit
from planbuilder.construction.record import Construction, Step, StepKind
from planbuilder.construction.symbols import LinkRef, PointName, Symbol
from planbuilder.core.names import natural
from planbuilder.core.wording import Message
from planbuilder.linkage.forces.actions import Action
from planbuilder.linkage.forces.analysis import Forces
from planbuilder.linkage.forces.equilibrium import Center, Equation, Equilibrium
from planbuilder.linkage.forces.joints import fixed_pivot
from planbuilder.linkage.forces.polygons import polygons_of, subject
from planbuilder.linkage.forces.terms import (
    Arms,
    CoupleTerm,
    ForceTerm,
    Product,
    is_nonzero,
    sign_of,
    size_of,
    statement,
    summed,
)

_FARTHEST = 0.75
"""Sizes of the mechanism beyond which a slide's force is drawn at its block, with a couple."""


def _offset_symbol(force: Action) -> Symbol:
    """Named after its reaction, because it is on no figure and must not pass for a numbered arm."""
    return Symbol("h", (force.symbol.base, *force.symbol.sub))


class GroupRecord:
    """`before` leads up to the `polygons`, and `after` finds where the forces in slides act."""

    def __init__(self, forces: Forces, work: Equilibrium, size: float, arms: Iterator[int]) -> None:
        self.forces, self.work, self.size = forces, work, size
        self.arms = Arms(arms, 1e-7 * size)
        self.before, self.after = Construction("mechanism"), Construction("mechanism")
        self.pulls: list[ForceTerm] = []
        self.twists: list[CoupleTerm] = []
        self._show_free_body()
        key = "forces.isolate_link" if len(work.links) == 1 else "forces.isolate_group"
        self._step(
            self.before,
            "state",
            Message(key, links=[*map(LinkRef, sorted(work.links, key=natural))]),
        )
        construction = self.before
        for equation in work.equations:
            if equation.kind == "polygon":
                construction = self.after
            else:
                writers = {"moments": self._moments, "projection": self._projection}
                writers.get(equation.kind, self._system)(construction, equation)
        self.polygons = polygons_of(work)

    def _step(
        self, into: Construction, action: StepKind, reason: Message, *calculations: Calculation
    ) -> None:
        marks = self.arms.marks(len(self.before.steps)) if into is self.before else ()
        into.steps.append(Step(action, reason, marks, (), calculations, self.work.links))

    def _block_of(self, action: Action) -> Center:
        """The origin of the block in whose pair a reaction acts."""
        reaction = self.forces.reaction(action.link, action.source or "")
        assert reaction
        return Center(reaction.at, self.forces.motion.position(reaction.at))

    def _located(self, actions: Sequence[Action]) -> list[Action]:
        """Each slide's reaction as one force where it acts, or, if that is far, at its block."""
        found = list(actions)
        for couple in (each for each in actions if each.role == "couple"):
            force = next(a for a in found if a.role == "reaction" and a.name == couple.name)
            block, place = self._block_of(force), found.index(force)
            moment = one(couple.value + cross(force.at - block.at, force.value))
            if is_nonzero(force) and abs(moment) <= _FARTHEST * self.size * abs(one(force.value)):
                at = block.at - 1j * moment / one(force.value).conjugate()
                point = block.name if abs(one(at - block.at)) < self.arms.slack else None
                found[place] = replace(force, at=at, point=point)
                found.remove(couple)
            else:
                found[place] = replace(force, at=block.at, point=block.name)
                found[found.index(couple)] = replace(couple, value=moment)
        return found

    def _show_free_body(self) -> None:
        """A reaction inside the group is shown only where its place has to be dimensioned."""
        work = self.work
        sought, inner = list(work.efforts), []
        for joint in work.joints:
            if joint in work.outer:
                sought += joint.parts or joint.actions
            elif joint.couple and is_nonzero(joint.couple):
                inner += joint.actions
                link = LinkRef(joint.force.link)
                shown = [each.symbol for each in self._located(joint.actions) if is_nonzero(each)]
                self.after.remarks.append(Message("forces.inner", loads=shown, link=link))
        for actions in (work.loads, sought, inner):
            kind = {"is_sought": actions is not work.loads, "is_inner": actions is inner}
            for each in filter(is_nonzero, self._located(actions)):
                if each.is_couple:
                    at, sense = self._couple_center(each), sign_of(each.value)
                    self.twists.append(CoupleTerm(each.symbol, each.link, sense, at, **kind))
                else:
                    way = unit(one(each.value))
                    self.pulls.append(ForceTerm(each.symbol, one(each.at), way, step=0, **kind))

    def _couple_center(self, couple: Action) -> complex | None:
        if couple.role == "couple":
            return one(self._block_of(couple).at)
        pivot = fixed_pivot(couple.link, self.forces.model) if couple.role == "balancing" else ""
        return one(self.forces.motion.position(pivot)) if pivot else None

    def _arm(self, action: Action, center: Center, way: complex) -> tuple[int, Quantity] | None:
        """The sense in which a force along `way` turns, and its arm. None if it has none."""
        at, origin = one(action.at), one(center.at)
        arm = cross(at - origin, way)
        if abs(arm) < self.arms.slack:
            return None
        if action.point and abs(dot(at - origin, way)) < self.arms.slack:
            symbol = Symbol("l", tuple(sorted((action.point, center.name))))
        else:
            symbol = self.arms.name(origin, at, way, len(self.before.steps))
        return sign_of(arm), Quantity(symbol, abs(arm), "m")

    def _products(self, actions: Sequence[Action], center: Center) -> list[Product]:
        terms = []
        for action in filter(is_nonzero, actions):
            if action.is_couple:
                terms.append(Product(sign_of(action.value), size_of(action)))
            elif arm := self._arm(action, center, unit(one(action.value))):
                terms.append(Product(arm[0], size_of(action), arm[1]))
        return terms

    def _moments(self, into: Construction, equation: Equation) -> None:
        center, (sought,) = equation.center, equation.found
        assert center
        actions = self._located([*equation.known, sought])
        own = [each for each in actions if each.name == sought.name and each.role == sought.role]
        slide = [each for each in actions if each.name == sought.name and each.role == "reaction"]
        # Where a slide's force has absorbed its couple, the force's arm is sought.
        own = own or slide
        others = self._products([each for each in actions if each not in own], center)
        unknown = self._products(own, center)
        name = Symbol("ΣM", (center.name,), self._index(equation))
        if sought.role == "couple" and not unknown and is_nonzero(slide[0]):
            zero = Quantity(_offset_symbol(slide[0]), 0.0, "m")
            unknown = [Product(1, size_of(slide[0]), zero)]
        elif not unknown and sought.role != "couple":
            arm = None if sought.is_couple else self._arm(sought, center, one(sought.way))
            unknown = [Product(1, size_of(sought), arm[1] if arm else None)]
        where = {
            "subject": subject(equation.links),
            "center": PointName(center.name),
            "equation": statement(name, [*unknown, *others]),
        }
        if self.work.special and center is self.work.special[0]:
            first, second = (each.symbol for each in self.work.special[1])
            reason = Message("forces.special", first=first, second=second, center=where["center"])
            self.before.steps.append(Step("meet", reason, links=self.work.links))
        if sought.role != "couple":
            self._size(into, sought, unknown[0], others, where)
        elif unknown:
            self._offset(into, slide[0], unknown[0], others, where)

    def _size(
        self,
        into: Construction,
        sought: Action,
        term: Product,
        others: list[Product],
        where: dict[str, object],
    ) -> None:
        size, formula = size_of(sought), None
        if others and is_nonzero(sought):
            formula = summed(others, -term.sign)
            formula = formula / term.factor if term.factor else formula
        reason = Message("forces.moments", sought=size.symbol, **where)
        self._step(into, "moments", reason, Calculation(size, formula))
        if sought.role == "balancing" and (pivot := self.forces.crank_pivot(sought)):
            moment = abs(one(self.forces.balancing[self.forces.efforts.index(sought)]))
            result = Quantity(self.forces.balancing_symbol(sought)[0], moment, "N·m")
            reason = Message("forces.as_moment", moment=result.symbol, center=PointName(pivot))
            self._step(into, "read", reason, Calculation(result, term.formula))

    def _offset(
        self,
        into: Construction,
        force: Action,
        term: Product,
        others: list[Product],
        where: dict[str, object],
    ) -> None:
        """Where a slide's force acts: through the centre, at an arm, or too far away to draw."""
        where = {**where, "force": force.symbol}
        total = summed(others, -term.sign) if others else None
        if isinstance(arm := term.factor, Quantity):
            key = "forces.offset" if arm.value else "forces.through_center"
            formula = total / term.size if total and arm.value else None
            reason = Message(key, arm=arm.symbol, **where)
            self._step(into, "moments", reason, Calculation(arm, formula))
            return
        calculations, couple = [Calculation(term.size, total)], term.size.symbol
        if is_nonzero(force):
            symbol, size = _offset_symbol(force), size_of(force)
            arm = Quantity(symbol, term.size.value / size.value, "m")
            calculations.append(Calculation(arm, term.size / size))
            names = {"force": force.symbol, "couple": couple, "arm": symbol}
            into.remarks.append(Message("forces.too_far", **names))
        key = "forces.far_offset" if is_nonzero(force) else "forces.pure_couple"
        self._step(into, "moments", Message(key, couple=couple, **where), *calculations)

    def _projection(self, into: Construction, equation: Equation) -> None:
        (sought,) = equation.found
        way, terms = one(sought.way), []
        for action in filter(is_nonzero, equation.known):
            cosine = dot(unit(one(action.value)), way)
            if abs(cosine) > 1 - 1e-12:
                terms.append(Product(sign_of(cosine), size_of(action)))
            elif abs(cosine) > 1e-9:
                name = Symbol("α", (str(len(terms) + 1),))
                angle = Quantity(name, math.degrees(math.acos(abs(cosine))), "°")
                terms.append(Product(sign_of(cosine), size_of(action), call("cos", angle)))
        if any(term.factor for term in terms):
            into.remarks.append(Message("forces.angles", angle=Symbol("α")))
        own = Product(sign_of(dot(sought.value, way)) if is_nonzero(sought) else 1, size_of(sought))
        name = Symbol("ΣF", ("n",), self._index(equation))
        reason = Message(
            "forces.projection",
            subject=subject(equation.links),
            sought=own.size.symbol,
            equation=statement(name, [own, *terms]),
        )
        formula = summed(terms, -own.sign) if terms else None
        self._step(into, "moments", reason, Calculation(own.size, formula))

    def _system(self, into: Construction, equation: Equation) -> None:
        links = [*map(LinkRef, sorted(equation.links, key=natural))]
        reason = Message("forces.linear_system", links=links, count=3 * len(links))
        if self.work.group.group.is_passive:
            reason = Message("forces.indeterminate", links=links)
        found = [a for a in self._located(equation.found) if is_nonzero(a) or a.role != "couple"]
        self._step(into, "read", reason, *(Calculation(size_of(each)) for each in found))

    def _index(self, equation: Equation) -> str:
        """The links that a sum is taken over, unless they are the whole group."""
        is_whole = len(equation.links) == len(self.work.links)
        return "" if is_whole else f"({','.join(sorted(equation.links, key=natural))})"
