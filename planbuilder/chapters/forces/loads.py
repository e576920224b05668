"""The loads and the friction of one position, worked out and tabulated."""

from collections.abc import Iterator
from functools import reduce
from operator import add

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.forces.tables import LOST_POWER, power_symbol
from planbuilder.construction.formulas import Calculation, Formula, Quantity
from planbuilder.construction.geometry import Points, one
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import LinkRef, PairRef, PointName, Styled, Symbol, Word
from planbuilder.construction.table import Cell, Table, value_table
from planbuilder.construction.text import Rich, joined
from planbuilder.core.tolerances import NOISE
from planbuilder.core.wording import Message
from planbuilder.linkage.forces.actions import Action
from planbuilder.linkage.forces.analysis import Forces
from planbuilder.linkage.forces.friction import Loss, Losses
from planbuilder.linkage.forces.terms import size_of
from planbuilder.linkage.kinematics.cycle import Position

_ROLES = ("weight", "inertia_force", "inertia_moment")


def _factors(forces: Forces, load: Action) -> tuple[Quantity, Quantity]:
    """The mass or the moment of inertia, and the acceleration, whose product is a load."""
    link, index = forces.model.links[load.link], (LinkRef(load.link),)
    if load.role == "inertia_moment":
        epsilon = _size(forces.motion.epsilon(link.id))
        inertia = link.inertia + forces.flywheel * (link.id == forces.model.drives[0].link)
        return (
            Quantity(Symbol("J", ("S", *index)), inertia, "kg·m²"),
            Quantity(Symbol("ε", index), epsilon, "rad/s²"),
        )
    mass = Quantity(Symbol("m", index), link.mass, "kg")
    if load.role == "weight":
        return mass, Quantity(Symbol("g"), forces.model.gravity, "m/s²")
    assert load.point
    acceleration = _size(forces.motion.acceleration(load.point))
    return mass, Quantity(Symbol("a", (load.point,)), acceleration, "m/s²")


def _size(value: Points) -> float:
    size = float(abs(one(value)))
    return size if size > 1e-9 else 0.0


def loads_record(forces: Forces) -> Construction:
    record = Construction("loads")
    for role in (*_ROLES, "load"):
        calculations = []
        for load in (each for each in forces.loads if each.role == role):
            factors = _factors(forces, load) if role in _ROLES else None
            calculations.append(Calculation(size_of(load), factors and factors[0] * factors[1]))
        if calculations:
            reason = Message(f"forces.why_{role}")
            record.steps.append(Step("read", reason, calculations=tuple(calculations)))
    law, drive = forces.model.forces.motion, forces.model.drives[0]
    if law or drive.follows_its_run:
        plans = (forces.motion.velocity_plan, forces.motion.acceleration_plan)
        speed, rate = (float(f"{one(plan.given[0]):.4g}") for plan in plans)
        kind = "linear" if drive.is_linear else "rotary"
        stated = Message(f"transient.true_motion_{kind}", speed=speed, rate=rate)
        if law == "flywheel":
            added = float(f"{forces.flywheel:.4g}")
            stated = Message("forces.true_motion", omega=speed, epsilon=rate, added=added)
        record.steps.insert(0, Step("state", stated))
    return record


def loads_table(study: Study, forces: Forces) -> Table:
    """A row for each loaded link. Columns that no link needs are left out."""
    notation = study.notation
    inertia_force, inertia_moment = (
        Symbol(Styled("inertia_force")),
        Symbol(Styled("inertia_moment")),
    )
    header = [
        notation.heading("m", "kg"),
        notation.heading("G", "N"),
        notation.heading(Symbol("a", ("S",)), "m/s²"),
        notation.heading(inertia_force, "N"),
        notation.heading(Symbol("J", ("S",)), "kg·m²"),
        notation.heading("ε", "rad/s²"),
        notation.heading(inertia_moment, "N·m"),
        notation.say("forces.column_external"),
    ]
    rows: dict[str, list[Cell]] = {}
    for link in (each for each in study.model.links if any(a.link == each for a in forces.loads)):
        row = rows[link] = [None] * len(header)
        external = []
        for load in (each for each in forces.loads if each.link == link):
            size = size_of(load)
            if load.role == "load":
                amount = notation.amount(size.number, size.unit)
                external.append((size.value, (notation.symbol(size.symbol), " = ", amount)))
                continue
            first, second = (each.number for each in _factors(forces, load))
            if load.role == "weight":
                row[1] = size.number
            elif load.role == "inertia_force":
                row[0], row[2], row[3] = first, second, size.number
            else:
                row[4:7] = first, second, size.number
        acting = [text for value, text in external if value] or [t for _, t in external[:1]]
        row[-1] = joined(acting, "; ") or None
    used = [n for n in range(len(header)) if any(row[n] is not None for row in rows.values())]
    return Table(
        "loads",
        notation.say("forces.table_loads"),
        [notation.say("results.column_links"), *(header[n] for n in used)],
        [[notation.link(link), *(row[n] for n in used)] for link, row in rows.items()],
    )


def given_table(study: Study) -> Table:
    """What the file gives for the force analysis."""
    model, notation = study.model, study.notation
    rows: list[list[Cell]] = []
    for link in model.links.values():
        index = (LinkRef(link.id),)
        if link.mass:
            rows.append([notation.heading(Symbol("m", index), "kg"), link.mass])
        if link.inertia:
            rows.append([notation.heading(Symbol("J", ("S", *index)), "kg·m²"), link.inertia])
    for load in model.loads:
        letter, unit = ("F", "N") if load.point else ("M", "N·m")
        sizes = [abs(row[1]) for row in load.table] or [abs(load.force) or load.moment]
        symbol = Symbol(letter, (LinkRef(load.link),), "max" if load.table else "")
        rows.append([notation.heading(symbol, unit), max(sizes)])
    if friction := model.forces.friction:
        rows += [[notation.symbol(_coefficient(True)), friction.pins]] * bool(friction.pins)
        rows += [[notation.symbol(_coefficient(False)), friction.slides]] * bool(friction.slides)
        for name, radius in friction.radii.items() if friction.pins else ():
            rows.append([notation.heading(Symbol("r", (name,)), "m"), radius])
    return value_table("given_loads", notation.say("forces.table_given"), rows, notation)


def _coefficient(is_pin: bool) -> Symbol:
    return Symbol("f", (Word("forces.letter_pin" if is_pin else "forces.letter_slide"),))


def _loss_formula(loss: Loss) -> Formula:
    force, index = size_of(loss.joint.force), (PairRef(*loss.joint.links),)
    if one(loss.load) > force.value + NOISE:
        force = Quantity(Symbol("N", index), one(loss.load), "N")
    friction = Quantity(_coefficient(loss.radius is not None), loss.coefficient) * force
    if loss.radius is None:
        return friction * Quantity(Symbol("v", index), _size(loss.speed), "m/s")
    radius = Quantity(Symbol("r", (loss.joint.pair.at,)), loss.radius, "m")
    return friction * radius * Quantity(Symbol("ω", index), _size(loss.speed), "rad/s")


def friction_record(losses: Losses) -> Construction:
    record = Construction("friction", remarks=[Message("forces.first_approximation")])

    def step(reason: Message, *calculations: Calculation) -> None:
        record.steps.append(Step("read", reason, calculations=calculations))

    is_skewed = any(
        r.pair.is_straight and abs(one(r.moment)) > NOISE for r in losses.forces.reactions
    )
    if is_skewed and losses.friction.slides and not losses.friction.block_length:
        record.remarks.append(Message("forces.no_block_length"))
    powers = []
    for loss in (each for each in losses.pairs if each.coefficient):
        powers.append(Quantity(power_symbol(loss), _size(loss.power), "W"))
        key = "forces.loss_sliding" if loss.radius is None else "forces.loss_pin"
        reason = Message(key, at=PointName(loss.joint.pair.at), power=powers[-1].symbol)
        step(reason, Calculation(powers[-1], _loss_formula(loss)))
    total = Quantity(LOST_POWER, _size(losses.power), "W")
    formula = reduce(add, powers) if len(powers) > 1 else None
    step(Message("forces.loss_total", power=LOST_POWER), Calculation(total, formula))
    if np.isnan(efficiency := one(losses.efficiency)):
        if one(losses.locked_group) < 0:
            record.remarks.append(Message("forces.no_efficiency"))
        return record
    driving = Quantity(Symbol("P", (Word("forces.letter_ideal"),)), one(losses.driving_power), "W")
    step(
        Message("forces.efficiency", power=driving.symbol),
        Calculation(driving, _driving_formula(losses)),
        Calculation(Quantity(Symbol("η"), efficiency), driving / (driving + total)),
    )
    return record


def _driving_formula(losses: Losses) -> Formula | None:
    forces = losses.forces
    (effort, *others), balancing = forces.efforts, abs(one(forces.balancing[0]))
    symbol, unit = forces.balancing_symbol(effort)
    letter, rate = ("v", "m/s") if unit == "N" else ("ω", "rad/s")
    speed = Quantity(
        Symbol(letter, (LinkRef(effort.link),)), one(losses.driving_power) / (balancing or 1), rate
    )
    return None if others else Quantity(symbol, balancing, unit) * speed


def chosen_positions(study: Study) -> list[Position]:
    model, cycle = study.model, study.cycle
    if model.cycle and model.forces.positions:
        return cycle.numbered(model.forces.positions, "forces.positions")
    return [cycle.main_position]


def friction_conditions(study: Study) -> Iterator[Rich]:
    notation, friction = study.notation, study.model.forces.friction
    if friction and friction.pins:
        radii = (
            (notation.point(PointName(name)), ": ", notation.amount(radius, "m"))
            for name, radius in friction.radii.items()
        )
        yield notation.say(
            "classroom.pin_friction", factor=friction.pins, radii=joined(radii, "; ")
        )
    if friction and friction.slides:
        yield notation.say("classroom.slide_friction", factor=friction.slides)
        if friction.block_length:
            length = notation.amount(friction.block_length, "m")
            yield notation.say("classroom.block_length", length=length)


def task_conditions(study: Study) -> Iterator[Rich]:
    if study.model.cycle:
        numbers = [each.number for each in chosen_positions(study)]
        yield study.notation.say("classroom.force_positions", numbers=numbers)
    yield from friction_conditions(study)
