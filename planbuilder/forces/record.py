"""The record of one group at one position: its free body, equations and polygons."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from planbuilder.construction.formulas import Calculation, Quantity, call
from planbuilder.construction.geometry import cross, dot, one, unit
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import LinkRef, PointName, Symbol
from planbuilder.forces.actions import Action
from planbuilder.forces.analysis import Forces
from planbuilder.forces.balance import Center, Equation, Worksheet
from planbuilder.forces.polygons import polygons_of, subject
from planbuilder.forces.terms import (
    Arms,
    Product,
    Pull,
    Twist,
    is_felt,
    sign_of,
    size_of,
    statement,
    summed,
)
from planbuilder.wording import Message

_FARTHEST = 0.75
"""Sizes of the mechanism beyond which a slide's force is drawn at its block, with a couple."""


class GroupRecord:
    """`before` leads up to the `polygons`, and `after` finds where the forces in slides act."""

    def __init__(self, forces: Forces, work: Worksheet, size: float, arms: Iterator[int]) -> None:
        self.forces, self.work, self.size = forces, work, size
        self.arms = Arms(arms, 1e-7 * size)
        self.before, self.after = Construction("mechanism"), Construction("mechanism")
        self.pulls: list[Pull] = []
        self.twists: list[Twist] = []
        self._show_free_body()
        key = "forces.isolate_link" if len(work.links) == 1 else "forces.isolate_group"
        self._step(self.before, "state", Message(key, links=[*map(LinkRef, sorted(work.links))]))
        construction = self.before
        for equation in work.equations:
            if equation.kind == "polygon":
                construction = self.after
            else:
                writers = {"moments": self._moments, "projection": self._projection}
                writers.get(equation.kind, self._system)(construction, equation)
        self.polygons = polygons_of(work)

    def _step(
        self, into: Construction, action: str, reason: Message, *calculations: Calculation
    ) -> None:
        marks = self.arms.marks(len(self.before.steps)) if into is self.before else ()
        into.steps.append(Step(action, reason, marks, (), calculations, self.work.links))

    def _located(self, actions: Sequence[Action]) -> list[Action]:
        """With the force and the couple of each slide joined into one force, where it is near."""
        found = list(actions)
        for couple in (each for each in actions if each.role == "couple"):
            force = next(a for a in found if a.role == "reaction" and a.name == couple.name)
            if is_felt(couple) and is_felt(force):
                shift = -1j * one(couple.value) / one(force.value).conjugate()
                if abs(shift) <= _FARTHEST * self.size:
                    found[found.index(force)] = replace(force, at=force.at + shift, point=None)
                    found.remove(couple)
        return found

    def _show_free_body(self) -> None:
        work = self.work
        sought = list(work.efforts)
        for joint in work.joints:
            if joint in work.outer:
                sought += joint.parts or joint.actions
            elif joint.couple and is_felt(joint.couple):
                sought += joint.actions
        for actions, is_sought in ((work.loads, False), (sought, True)):
            for each in filter(is_felt, self._located(actions)):
                if each.is_couple:
                    self.twists.append(
                        Twist(each.symbol, each.link, sign_of(each.value), is_sought)
                    )
                else:
                    way = unit(one(each.value))
                    self.pulls.append(Pull(each.symbol, one(each.at), way, is_sought))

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
        for action in filter(is_felt, self._located(actions)):
            if action.is_couple:
                terms.append(Product(sign_of(action.value), size_of(action)))
            elif arm := self._arm(action, center, unit(one(action.value))):
                terms.append(Product(arm[0], size_of(action), arm[1]))
        return terms

    def _moments(self, into: Construction, equation: Equation) -> None:
        center, (sought,) = equation.center, equation.found
        assert center
        own = [a for a in equation.known if sought.role == "couple" and a.name == sought.name]
        others = self._products([a for a in equation.known if a not in own], center)
        unknown = self._products([*own, sought], center)
        name = Symbol("ΣM", (center.name,), self._index(equation))
        where = {
            "subject": subject(equation.links),
            "center": PointName(center.name),
            "equation": statement(name, [*unknown, *others]),
        }
        if self.work.special and center is self.work.special[0]:
            first, second = (each.symbol for each in self.work.special[1])
            reason = Message("forces.special", first=first, second=second, center=where["center"])
            self._step(into, "meet", reason)
        if own:
            self._offset(into, name, (own[0], sought), unknown, others, where)
            return
        size, formula = size_of(sought), None
        if unknown and others:
            formula = summed(others, -unknown[0].sign)
            formula = formula / unknown[0].factor if unknown[0].factor else formula
        reason = Message("forces.moments", sought=size.symbol, **where)
        self._step(into, "moments", reason, Calculation(size, formula))
        if sought.role == "balancing" and (pivot := self.forces.crank_pivot(sought)) and unknown:
            moment = abs(cross(one(sought.at - center.at), one(sought.value)))
            result = Quantity(self.forces.balancing_symbol(sought)[0], moment, "N·m")
            reason = Message("forces.as_moment", moment=result.symbol, center=PointName(pivot))
            self._step(into, "read", reason, Calculation(result, unknown[0].formula))

    def _offset(
        self,
        into: Construction,
        name: Symbol,
        slide: tuple[Action, Action],
        unknown: list[Product],
        others: list[Product],
        where: dict[str, object],
    ) -> None:
        """Where a slide's force acts: through the centre, at an arm, or too far away to draw."""
        force, couple = slide
        where = {**where, "force": force.symbol}
        if not unknown or not others:
            if is_felt(force):
                zero = Quantity(Symbol("h", force.symbol.sub), 0.0, "m")
                where["equation"] = statement(name, [Product(1, size_of(force), zero)])
                reason = Message("forces.through_center", **where)
                self._step(into, "moments", reason, Calculation(zero))
            return
        (term,) = unknown
        total = summed(others, -term.sign)
        if isinstance(term.factor, Quantity):
            reason = Message("forces.offset", arm=term.factor.symbol, **where)
            self._step(into, "moments", reason, Calculation(term.factor, total / term.size))
            return
        calculations = [Calculation(term.size, total)]
        if is_felt(force):
            symbol = Symbol("h", (str(next(self.arms.numbers)),))
            arm = Quantity(symbol, term.size.value / size_of(force).value, "m")
            calculations.append(Calculation(arm, term.size / size_of(force)))
            into.remarks.append(
                Message("forces.too_far", force=force.symbol, couple=couple.symbol, arm=symbol)
            )
        key = "forces.far_offset" if is_felt(force) else "forces.pure_couple"
        self._step(into, "moments", Message(key, couple=couple.symbol, **where), *calculations)

    def _projection(self, into: Construction, equation: Equation) -> None:
        (sought,) = equation.found
        way, terms = one(sought.way), []
        for action in filter(is_felt, equation.known):
            cosine = dot(unit(one(action.value)), way)
            if abs(cosine) > 1 - 1e-12:
                terms.append(Product(sign_of(cosine), size_of(action)))
            elif abs(cosine) > 1e-9:
                name = Symbol("α", (str(len(terms) + 1),))
                angle = Quantity(name, math.degrees(math.acos(abs(cosine))), "°")
                terms.append(Product(sign_of(cosine), size_of(action), call("cos", angle)))
        own = Product(sign_of(dot(sought.value, way)), size_of(sought))
        name = Symbol("ΣF", ("τ",), self._index(equation))
        reason = Message(
            "forces.projection",
            subject=subject(equation.links),
            sought=own.size.symbol,
            equation=statement(name, [own, *terms]),
        )
        formula = summed(terms, -own.sign) if terms else None
        self._step(into, "moments", reason, Calculation(own.size, formula))

    def _system(self, into: Construction, equation: Equation) -> None:
        links = [*map(LinkRef, sorted(equation.links))]
        reason = Message("forces.linear_system", links=links, count=3 * len(links))
        found = [each for each in equation.found if is_felt(each) or each.role != "couple"]
        self._step(into, "read", reason, *(Calculation(size_of(each)) for each in found))

    def _index(self, equation: Equation) -> str:
        """The links that a sum is taken over, unless they are the whole group."""
        is_whole = len(equation.links) == len(self.work.links)
        return "" if is_whole else f"({','.join(sorted(equation.links))})"
