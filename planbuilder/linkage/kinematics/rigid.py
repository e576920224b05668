"""Further points of a link whose motion is known: the similarity rule."""

from dataclasses import replace

import numpy as np

from planbuilder.construction.formulas import Calculation, Quantity, Scale, Segment, leaves
from planbuilder.construction.geometry import Points
from planbuilder.construction.record import Figure, Node, Step
from planbuilder.construction.symbols import Direction, LinkRef, PointName, Symbol
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.plan import Leg, Plan, Route, Spot
from planbuilder.linkage.kinematics.scene import is_flat
from planbuilder.linkage.model.links import FRAME


def length(first: Spot, second: Spot, between: Points) -> Quantity:
    return Quantity(Symbol("l", (first.name, second.name)), between, "m", signed=False)


def normal_leg(plan: Plan, link: str, spot: Spot, about: Spot, radius: Points) -> Leg:
    """The acceleration of `spot` towards `about` as `link` turns."""
    omega = plan.velocities.rate(link)
    return Leg(
        "normal",
        plan.symbol(spot, about, "n"),
        radius * -(omega.value * omega.value),
        Direction(f"{spot.name}→{about.name}"),
        omega**2 * length(about, spot, radius),
        PointName("n", link, plan.kind),
        Message("kinematics.why_normal", point=spot.point, center=about.point),
    )


def turning_route(plan: Plan, link: str, spot: Spot, about: Spot) -> Route:
    """From `about` to `spot` on a link whose ω, or ε, is already known."""
    radius = spot.at - about.at
    legs = [] if plan.is_velocity else [normal_leg(plan, link, spot, about, radius)]
    if plan.is_velocity or np.any(plan.rates[link]):
        rate = plan.rate(link)
        legs.append(
            Leg(
                "tangential",
                plan.symbol(spot, about, "" if plan.is_velocity else "τ"),
                (1j * rate.value) * radius,
                Direction(f"⊥{about.name}{spot.name}"),
                rate * length(about, spot, radius),
                plan.name(spot),
                Message(
                    "kinematics.why_across",
                    line=Direction(about.name + spot.name),
                    rate=rate.symbol,
                ),
            )
        )
    if plan.is_at_rest(about):
        # About a fixed pivot the relative motion is the absolute one.
        alone = len(legs) == 1
        legs = [
            replace(leg, symbol=plan.symbol(spot, sup="" if alone else leg.symbol.sup))
            for leg in legs
        ]
    reason = Message(
        "kinematics.turns_about", point=spot.point, center=about.point, link=LinkRef(link)
    )
    return Route(about, legs, None, reason)


def under(plan: Plan, link: str, spot: Spot) -> Spot:
    """The point of a known link that lies under `spot` at this moment, put on the plan."""
    coincident = Spot(spot.name, spot.at, link)
    if link == FRAME:
        plan.images[coincident.key] = 0j
    elif coincident.key not in plan.images:
        if spot.name in plan.chain.links[link].points and spot.name in plan.images:
            alias(plan, spot.name, link)
        else:
            locate(plan, link, coincident)
    return coincident


def alias(plan: Plan, name: str, link: str) -> Spot:
    """Letter a link's own point with the link's number, to tell it from a coincident one."""
    spot = plan.spot(name, link)
    if spot.key not in plan.images:
        plan.images[spot.key] = plan.images[name]
        reason = Message(
            "kinematics.alias", point=spot.point, link=LinkRef(link), own=PointName(name)
        )
        plan.step("lay", reason, Node(plan.name(spot), plan.images[name]))
    return spot


def complete(plan: Plan, link: str) -> None:
    """Put all remaining points of a link on the plan."""
    for name in plan.chain.links[link].points:
        if name not in plan.images:
            locate(plan, link, plan.spot(name))


def locate(plan: Plan, link: str, spot: Spot) -> None:
    bases = plan.bases[link]
    own = plan.chain.links[link].points
    twin = next(
        (
            b
            for b in bases
            if not (b.link or spot.link) and own.get(b.name) == own.get(spot.name, np.nan)
        ),
        None,
    )
    if link in plan.translating or twin:
        base = twin or bases[0]
        node = plan.mark(spot, plan.images[base.key])
        key = "kinematics.same_place" if twin else "kinematics.translates"
        reason = Message(key, link=LinkRef(link), point=node.name, base=plan.name(base))
        size = plan.quantity(plan.symbol(spot), node.at)
        equal = Calculation(size, plan.quantity(plan.symbol(base), node.at))
        plan.step("similar", reason, node, calculations=(equal,))
    elif len(bases) == 1:
        plan.follow(spot, turning_route(plan, link, spot, bases[0]))
    else:
        _by_similarity(plan, link, spot, bases[0], bases[1])


def _by_similarity(plan: Plan, link: str, spot: Spot, first: Spot, second: Spot) -> None:
    own = plan.chain.links[link].points
    corners = (first, second, spot)
    # Between a link's own points the ratio is one number for all positions.
    is_constant = all(not each.link and each.name in own for each in corners)
    a, b, x = (own[each.name] if is_constant else each.at for each in corners)
    ratio = plan.drawn("similar", spot.key, np.divide(x - a, b - a))
    image_a, image_b = plan.images[first.key], plan.images[second.key]
    base_vector = image_b - image_a
    side = ratio * base_vector
    node = plan.mark(spot, image_a + side)
    if not plan.scene.is_recorded:
        return
    name_a, name_b = plan.name(first), plan.name(second)
    base, base_length = (
        Segment(plan.kind, (name_a, name_b), base_vector),
        length(first, second, b - a),
    )
    sides = [(first, x - a, side)]
    flat = is_flat(a, b, x)
    if not flat:
        sides.append((second, x - b, side - base_vector))
    # Triangles to a centre of mass or from a special point would only hatch over the link's own.
    is_hatched = spot.name != plan.chain.links[link].center_name and first.name in plan.scene.points
    reason = Message(
        "kinematics.proportional" if flat else "kinematics.similar",
        # A list is read out with commas; a triangle's corners run together.
        figure=(list if flat else tuple)(each.point for each in corners),
        image=(list if flat else tuple)((name_a, name_b, node.name)),
        point=node.name,
    )
    plan.step(
        "similar",
        reason,
        Figure((image_a, image_b, node.at), is_hatched),
        node,
        plan.absolute(spot),
        calculations=(
            *(
                Calculation(
                    Segment(plan.kind, (plan.name(corner), node.name), image),
                    base * length(corner, spot, real) / base_length,
                )
                for corner, real, image in sides
            ),
            plan.measured_absolute(spot),
        ),
    )


def record_changing_lengths(plan: Plan) -> None:
    """Add to the mechanism's plan each distance that `plan` uses and no link keeps."""
    formulas = (c.formula for step in plan.record.steps for c in step.calculations if c.formula)
    lengths = {
        frozenset(leaf.symbol.sub): leaf
        for formula in formulas
        for leaf in leaves(formula)
        if isinstance(leaf, Quantity) and leaf.symbol.base == "l"
    }
    for link in plan.chain.links.values():
        lengths = {ends: leaf for ends, leaf in lengths.items() if not ends <= link.points.keys()}
    calculations = []
    for quantity in lengths.values():
        first, second = (PointName(str(end)) for end in quantity.symbol.sub)
        segment = Segment("mechanism", (first, second), quantity.value)
        calculations.append(Calculation(quantity, segment * Scale("mechanism")))
    if calculations:
        reason = Message("kinematics.measure_lengths")
        plan.scene.record.steps.append(
            Step("read", reason, (), (), tuple(calculations), plan.links)
        )
