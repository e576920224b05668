"""Dyads whose two links are pinned together: RRR, RRP and PRP.

The inner joint C belongs to both links, so each outer pair gives one locus and one equation:

    revolute at B:   v_C = v_B + v_CB (⊥BC)       a_C = a_B + aⁿ_CB + aᵗ_CB (⊥BC)
    sliding on k:    v_C = v_Ck + v_CCk (∥guide)  a_C = a_Ck + aᵏ_CCk + aʳ_CCk (∥guide)
"""

from planbuilder.construction.geometry import Circle, Points, Reals, Straight, intersect
from planbuilder.construction.record import Mark, Notch, Ray, StepKind
from planbuilder.construction.symbols import LinkRef, PointName
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.groups.base import Solver
from planbuilder.linkage.kinematics.leads import Lead
from planbuilder.linkage.kinematics.plan import Plan
from planbuilder.linkage.kinematics.scene import Scene
from planbuilder.linkage.structure.chain import Pair
from planbuilder.linkage.structure.groups import Group


class PinnedDyad(Solver):
    def __init__(self, group: Group, leads: tuple[Lead, Lead], joint: Pair) -> None:
        super().__init__(group)
        self.leads = leads
        self.joint = joint
        self.signs_are_assemblies = not all(lead.pair.is_straight for lead in leads)

    def place(self, scene: Scene, assembly: Reals) -> Reals:
        own = [scene.chain.pivot(self.joint, lead.link) for lead in self.leads]
        loci = [lead.locus(scene, local) for lead, local in zip(self.leads, own, strict=True)]
        for lead, locus in zip(self.leads, loci, strict=True):
            if (
                isinstance(locus, Circle)
                and isinstance(locus.radius, float)
                and locus.radius < 1e-12
            ):
                raise InputError(
                    Message("kinematics.no_length", link=lead.link), f"links.{lead.link}"
                )
        at, margin = intersect(loci[0], loci[1], assembly)
        if self.joint.kind == "R":
            node = scene.mark(self.joint.at, at)
            at = node.at
            for lead, locus in zip(self.leads, loci, strict=True):
                scene.step(*_locus_step(lead, locus, node.name, at))
            scene.step("meet", Message("kinematics.joint_found", point=node.name), node)
        for lead, local in zip(self.leads, own, strict=True):
            lead.settle(scene, local, at)
        return margin

    def move(self, plan: Plan) -> None:
        joint = plan.spot(self.joint.at)
        first, second = (lead.route(plan, joint) for lead in self.leads)
        plan.meet(joint, first, second)
        for lead, route in zip(self.leads, (first, second), strict=True):
            lead.read(plan, joint, route)


def _locus_step(
    lead: Lead, locus: Circle | Straight, point: PointName, at: Points
) -> tuple[StepKind, Message, Mark]:
    where = {"point": point, "link": LinkRef(lead.link), "center": PointName(lead.pair.at)}
    if isinstance(locus, Straight):
        return "line", Message("kinematics.on_guide", **where), Ray(at, at, locus.direction)
    key = "kinematics.strike_arc" if lead.pair.kind == "R" else "kinematics.on_guide"
    return "arc", Message(key, **where), Notch(locus.center, at)
