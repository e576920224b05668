"""Links that add nothing to the motion: a passive constraint, and a roller."""

import numpy as np

from planbuilder.construction.formulas import Calculation
from planbuilder.construction.geometry import Circle, Reals, cross, dot
from planbuilder.construction.record import Figure
from planbuilder.construction.symbols import LinkRef
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.groups.base import Solver
from planbuilder.linkage.kinematics.groups.general import body_of
from planbuilder.linkage.kinematics.leads import lead
from planbuilder.linkage.kinematics.plan import Plan
from planbuilder.linkage.kinematics.scene import Pose, Scene
from planbuilder.linkage.structure.groups import Group

_FIT = 1e-4
"""The share of the mechanism's size by which rounded lengths may miss each other."""


class PassiveLink(Solver):
    """All its pairs are on links placed before it. It fits them only thanks to special sizes."""

    signs_are_assemblies = False

    def __init__(self, group: Group, size: float) -> None:
        super().__init__(group)
        self.size = size
        self.pin, second, *self.further = group.outer
        self.lead = lead(group.links[0], second)

    def assemblies(self, scene: Scene) -> tuple[int]:
        return (1,)

    def place(self, scene: Scene, assembly: int) -> Reals:
        link, at = self.lead.link, scene.points[self.pin.at]
        local = scene.chain.pivot(self.pin, link)
        locus = self.lead.locus(scene, local)
        if isinstance(locus, Circle):
            misfit = np.abs(np.abs(at - locus.center) - locus.radius)
        else:
            misfit = np.abs(cross(locus.direction, at - locus.through))
        scene.step("line", Message("kinematics.passive_placed", link=LinkRef(link)))
        self.lead.settle(scene, local, at)
        for pair in self.further:
            own = scene.world(link, scene.chain.pivot(pair, link))
            misfit = misfit + np.abs(own - scene.pivot(pair, pair.other(link)))
        return np.where(misfit < _FIT * self.size, 1.0, -1.0)

    def move(self, plan: Plan) -> None:
        link, pair, carrier = self.lead.link, self.lead.pair, self.lead.carrier
        pin = plan.spot(self.pin.at)
        plan.bases[link] = [pin, plan.spot(pair.at)] if pair.kind == "R" else [pin]
        if pair.is_straight:
            rate = plan.rates[carrier]
            if carrier in plan.translating:
                plan.translating.add(link)
        else:
            pivot = body_of(plan, carrier).point(plan.chain.pivot(pair, carrier))
            radius = pin.at - pivot[0]
            relative = plan.images[pin.key] - pivot[1 if plan.is_velocity else 2]
            rate = cross(radius, relative) / dot(radius, radius)
        plan.set_rate(link, rate)
        plan.step(
            "read",
            Message("kinematics.passive_moved", link=LinkRef(link)),
            Figure(tuple(plan.images[spot.key] for spot in plan.bases[link])),
            calculations=() if link in plan.translating else (Calculation(plan.rate(link)),),
        )


class Roller(Solver):
    """Its spin about its own pin moves nothing else, so it is taken not to turn."""

    signs_are_assemblies = False

    def assemblies(self, scene: Scene) -> tuple[int]:
        return (1,)

    def place(self, scene: Scene, assembly: int) -> Reals:
        (link,), (pin,) = self.group.links, self.group.outer
        scene.settle(link, Pose(scene.points[pin.at], 1 + 0j, scene.chain.pivot(pin, link)))
        return 1.0

    def move(self, plan: Plan) -> None:
        (link,), (pin,) = self.group.links, self.group.outer
        plan.rates[link], plan.bases[link] = 0.0, [plan.spot(pin.at)]
        plan.translating.add(link)
