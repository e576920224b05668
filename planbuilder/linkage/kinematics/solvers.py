"""Which solver serves a group."""

from collections.abc import Mapping

from planbuilder.construction.geometry import Reals
from planbuilder.linkage.kinematics.groups.base import Solver
from planbuilder.linkage.kinematics.groups.contour import Contour, contour_roles
from planbuilder.linkage.kinematics.groups.cylinder import CylinderLead
from planbuilder.linkage.kinematics.groups.equations import Equations
from planbuilder.linkage.kinematics.groups.followers import PassiveLink, Roller
from planbuilder.linkage.kinematics.groups.general import IteratedGroup, move_by_linear_system
from planbuilder.linkage.kinematics.groups.pinned import PinnedDyad
from planbuilder.linkage.kinematics.groups.primary import Crank, DrivenSlider
from planbuilder.linkage.kinematics.groups.slotted import SlottedDyad
from planbuilder.linkage.kinematics.groups.triad import Triad, triad_arms
from planbuilder.linkage.kinematics.leads import Lead, lead
from planbuilder.linkage.kinematics.plan import Plan
from planbuilder.linkage.kinematics.scene import Scene
from planbuilder.linkage.model.linkage import Linkage
from planbuilder.linkage.structure.groups import Group


class Mixed(Solver):
    """A dyad with arcs: placed as if each arc were a pin at its centre, and moved otherwise."""

    def __init__(self, placer: Solver, mover: Solver | None, size: float) -> None:
        super().__init__(placer.group)
        self.placer, self.mover, self.size = placer, mover, size
        self.signs_are_assemblies = placer.signs_are_assemblies

    def place(self, scene: Scene, assembly: Reals) -> Reals:
        return self.placer.place(scene, assembly)

    def move(self, plan: Plan) -> None:
        if self.mover:
            self.mover.move(plan)
        else:
            move_by_linear_system(plan, Equations(self.group, self.size))


def solver_for(group: Group, model: Linkage, size: float) -> Solver:
    if group.assur_class == 0:
        return PassiveLink(group, size) if group.is_passive else Roller(group)
    linear = {model.drives[i].link: i for i in group.drives if model.drives[i].is_linear}
    if group.assur_class == 1 and linear:
        return DrivenSlider(group)
    if group.assur_class == 1 and (group.outer[0].kind == "R" or group.outer[0].is_straight):
        return Crank(group)
    if group.is_dyad:
        return _dyad(group, size)
    if cylinder := _cylinder_dyad(group, linear):
        return cylinder
    if triad := triad_arms(group):
        return Triad(group, size, model.assembly, *triad)
    if any(contour_roles(group)):
        return Contour(group, size, model.assembly)
    return IteratedGroup(group, size, model.assembly)


def _dyad(group: Group, size: float) -> Solver:
    (inner,) = group.inner
    first, second = map(lead, group.links, group.outer)
    if inner.kind == "R":
        return PinnedDyad(group, (first, second), inner)
    # The known point is a pin, by preference the block's; a straight guide can only be second.
    pinned, other = sorted(
        (first, second),
        key=lambda each: (
            each.pair.kind != "R",
            each.pair.is_straight,
            each.link != inner.links[1],
        ),
    )
    slotted = SlottedDyad(group, pinned, other, inner, size)
    mover = slotted if pinned.pair.kind == "R" else None
    if inner.is_straight:
        return mover or Mixed(slotted, None, size)
    return Mixed(PinnedDyad(group, (first, second), inner), mover, size)


def _cylinder_dyad(group: Group, linear: Mapping[str, int]) -> Solver | None:
    """A pinned dyad in which one link, or both, is a cylinder with its piston."""
    driven = [pair for pair in group.inner if pair.is_straight and pair.links[1] in linear]
    joints = [pair for pair in group.inner if pair not in driven]
    if len(driven) != len(group.drives) or len(group.outer) != 2 or len(joints) != 1:
        return None
    leads: list[Lead] = []
    for link in joints[0].links:
        slide = next((pair for pair in driven if link in pair.links), None)
        end = slide.other(link) if slide else link
        outer = next((pair for pair in group.outer if end in pair.links), None)
        if outer is None or joints[0].kind != "R" or (slide and outer.kind != "R"):
            return None
        leads.append(
            CylinderLead(link, outer, slide, linear[slide.links[1]]) if slide else lead(link, outer)
        )
    return PinnedDyad(group, (leads[0], leads[1]), joints[0])
