"""A driving link: a crank on its pivot, or a slider on its guide."""

from dataclasses import replace

import numpy as np

from planbuilder.construction.formulas import PI, Calculation, Number, Quantity
from planbuilder.construction.geometry import Reals, turned, unit
from planbuilder.construction.symbols import LinkRef, PointName, Symbol
from planbuilder.core.errors import InputError
from planbuilder.core.units import RPM
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.groups.base import Solver
from planbuilder.linkage.kinematics.leads import ArcLead, guide_lead
from planbuilder.linkage.kinematics.plan import Leg, Plan
from planbuilder.linkage.kinematics.rigid import turning_route
from planbuilder.linkage.kinematics.scene import Pose, Scene


class Crank(Solver):
    signs_are_assemblies = False

    def assemblies(self, scene: Scene) -> tuple[int]:
        return (1,)

    def place(self, scene: Scene, assembly: int) -> Reals:
        (link,), (pair,) = self.group.links, self.group.outer
        if pair.is_straight:
            raise InputError(Message("kinematics.slider_cannot_turn", link=link), "drive")
        axis = turned(np.radians(scene.inputs[self.group.drives[0]]))
        scene.step("line", Message("kinematics.set_crank", link=LinkRef(link)))
        center = scene.pivot(pair, pair.other(link))
        scene.settle(link, Pose(center, axis, scene.chain.pivot(pair, link)))
        return 1.0

    def move(self, plan: Plan) -> None:
        (link,), (pair,), (index,) = self.group.links, self.group.outer, self.group.drives
        plan.rates[link] = plan.drawn("given", link, plan.given[index])
        rpm = plan.scene.drives[index].rpm
        if plan.is_velocity and rpm is not None and np.all(plan.given[index] == rpm * RPM):
            turns = Quantity(Symbol("n", (LinkRef(link),)), rpm, "rpm", signed=False)
            conversion = Calculation(plan.rate(link), PI * turns / Number(30))
            plan.step("read", Message("kinematics.from_rpm"), calculations=(conversion,))
        points, pivot = plan.chain.links[link].points, plan.spot(pair.at)
        plan.bases[link] = [pivot]
        others = [name for name in points if points[name] != points[pair.at]]
        if others:
            joints = [name for name in others if name in plan.chain.pins]
            pin = plan.spot((joints or others)[0])
            plan.follow(pin, turning_route(plan, link, pin, pivot))
            plan.bases[link].append(pin)


class DrivenSlider(Solver):
    signs_are_assemblies = False

    def assemblies(self, scene: Scene) -> tuple[int]:
        return (1,)

    def place(self, scene: Scene, assembly: int) -> Reals:
        (link,), (pair,) = self.group.links, self.group.outer
        assert pair.guide
        relative = slider_pose(
            pair.guide.anchor,
            pair.guide.direction,
            pair.guide.radius,
            scene.inputs[self.group.drives[0]],
        )
        scene.step("lay", Message("kinematics.set_slider", link=LinkRef(link)))
        carrier = scene.poses[pair.other(link)]
        if link == pair.links[1]:
            pose = Pose(carrier.world(relative.anchor), carrier.axis * relative.axis)
        else:
            pose = Pose(carrier.world(0j), carrier.axis / relative.axis, relative.anchor)
        scene.settle(link, pose)
        return 1.0

    def move(self, plan: Plan) -> None:
        (link,), (pair,), (index,) = self.group.links, self.group.outer, self.group.drives
        lead = guide_lead(link, pair)
        is_slider = link == pair.links[1]
        spot = plan.spot(pair.at, None if is_slider else link)
        route = lead.route(plan, spot)
        assert route.free
        rate = plan.drawn("given", link, plan.given[index]) * (1 if is_slider else -1)
        along = route.free.along
        route.rest = rate * unit(along)
        route.factor = rate / np.abs(along) if isinstance(lead, ArcLead) else rate
        symbol = plan.symbol(spot) if route.is_bare_direction else route.free.symbol
        reason = Message("kinematics.why_given", link=LinkRef(link))
        leg = Leg(
            "relative",
            symbol,
            route.rest,
            route.free.direction,
            None,
            PointName("r", link, plan.kind),
            reason,
        )
        plan.follow(
            spot, replace(route, legs=[*route.legs, leg], free=None, is_bare_direction=False)
        )
        lead.read(plan, spot, route)


def slider_pose(anchor: complex, direction: complex, radius: float | None, travel: Reals) -> Pose:
    """A slider's pose in the axes of its guide's link. On an arc, travel counts from the x axis."""
    if radius is None:
        return Pose(anchor + direction * travel, direction)
    outward = turned(travel / radius)
    return Pose(anchor + radius * outward, 1j * outward)
