"""Dyads whose two links slide on each other: RPR (a slotted link) and RPP (a yoke).

Block 2 is pinned at B, whose motion is known. The point B₃ of link 3 lies under it:

    v_B3 = v_B2 + v_B3B2 (∥slot)      a_B3 = a_B2 + aᵏ_B3B2 + aʳ_B3B2 (∥slot)

The outer pair of link 3 gives the second equation for B₃: turning about its pivot in RPR, sliding
along its guide in RPP.
"""

import numpy as np

from planbuilder.construction.geometry import Points, Reals, Straight, cross, dot, intersect
from planbuilder.construction.symbols import LinkRef, PointName
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.groups.base import Solver
from planbuilder.linkage.kinematics.leads import Lead, SlideLead, guide_lead
from planbuilder.linkage.kinematics.plan import Plan
from planbuilder.linkage.kinematics.rigid import alias
from planbuilder.linkage.kinematics.scene import Pose, Scene
from planbuilder.linkage.structure.chain import Pair
from planbuilder.linkage.structure.groups import Group


class SlottedDyad(Solver):
    def __init__(self, group: Group, pinned: Lead, other: Lead, slot: Pair, size: float) -> None:
        super().__init__(group)
        self.pinned = pinned
        self.other = other
        self.slot = slot
        self.size = size
        self.signs_are_assemblies = not isinstance(other, SlideLead)

    def place(self, scene: Scene, assembly: Reals) -> Reals:
        where = {"first": LinkRef(self.pinned.link), "second": LinkRef(self.other.link)}
        pin = PointName(self.pinned.pair.at)
        if isinstance(self.other, SlideLead):
            scene.step("line", Message("kinematics.set_yoke", point=pin, **where))
            return self._place_yoke(scene, self.other, assembly)
        pivot = PointName(self.other.pair.at)
        scene.step("line", Message("kinematics.set_slot", point=pin, pivot=pivot, **where))
        return self._place_slot(scene, assembly)

    def _offset(self, scene: Scene, lead: Lead) -> float:
        """How far the link's pivot lies to the left of the slot."""
        through, direction = scene.chain.slide_line(self.slot, lead.link)
        return float(cross(direction, scene.chain.pivot(lead.pair, lead.link) - through))

    def _settle_on_pivot(self, scene: Scene, lead: Lead, slot_direction: Points) -> None:
        axis = slot_direction * np.conj(scene.chain.slide_line(self.slot, lead.link)[1])
        center = scene.pivot(lead.pair, lead.carrier)
        scene.settle(lead.link, Pose(center, axis, scene.chain.pivot(lead.pair, lead.link)))

    def _place_slot(self, scene: Scene, sign: Reals) -> Reals:
        """The slot is a tangent from one pivot to the circle of the offset about the other."""
        guide, slider = sorted(
            (self.pinned, self.other), key=lambda e: self.slot.links.index(e.link)
        )
        between = scene.pivot(slider.pair, slider.carrier) - scene.pivot(guide.pair, guide.carrier)
        offset = self._offset(scene, slider) - self._offset(scene, guide)
        squared = dot(between, between)
        along_squared = squared - offset**2
        along = sign * np.sqrt(np.maximum(along_squared, 0))
        direction = between * ((along - 1j * offset) * np.divide(1, squared))
        for lead in (guide, slider):
            self._settle_on_pivot(scene, lead, direction)
        return along_squared / self.size**2

    def _place_yoke(self, scene: Scene, yoke: SlideLead, sign: Reals) -> Reals:
        """The yoke keeps its direction, and slides until its slot passes the pin."""
        through, own_direction = scene.chain.slide_line(self.slot, yoke.link)
        direction = yoke.axis(scene) * own_direction
        pin = scene.pivot(self.pinned.pair, self.pinned.carrier)
        slot = Straight(pin - 1j * direction * self._offset(scene, self.pinned), direction)
        at, margin = intersect(yoke.locus(scene, through), slot, sign)
        self._settle_on_pivot(scene, self.pinned, direction)
        yoke.settle(scene, through, at)
        return margin

    def move(self, plan: Plan) -> None:
        block, link = self.pinned.link, self.other.link
        pin = self.pinned.pair.at
        alias(plan, pin, block)
        target = plan.spot(pin, link)
        along_slot = guide_lead(link, self.slot)
        first, second = along_slot.route(plan, target), self.other.route(plan, target)
        plan.meet(target, first, second)
        self.other.read(plan, target, second)
        plan.bases[block] = [plan.spot(pin)]
        along_slot.pass_rate(plan, target, first, link, block)
