"""What is given for the run: a table, and the conditions in words."""

from collections.abc import Iterator

from planbuilder.chapters.common.reduction_formulas import load_symbols, of_link
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transient import symbols
from planbuilder.chapters.transient.motor import Kloss, Motor, Tabulated
from planbuilder.chapters.transient.section import Transient
from planbuilder.chapters.transient.symbols import MOTOR_MOMENT, MOTOR_RPM, Named, Names
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.construction.table import Cell, Table, value_table
from planbuilder.construction.text import Rich, joined

_MOST_ROWS = 40


def motor_data(motor: Motor) -> Iterator[Quantity]:
    """The ratio, then what a formula needs of the curve."""
    curve = motor.curve
    yield symbols.RATIO.of(motor.ratio)
    if isinstance(curve, Kloss):
        yield MOTOR_RPM.indexed(symbols.SYNCHRONOUS).of(curve.synchronous_rpm)
        yield Quantity(Symbol("s", (symbols.CRITICAL,)), curve.critical_slip)
        yield MOTOR_MOMENT.indexed(symbols.CRITICAL).of(curve.critical_moment)
    elif isinstance(curve, Tabulated) and curve.is_catalogue_line:
        (rated, moment), (synchronous, _) = curve.rows
        yield MOTOR_RPM.indexed(symbols.SYNCHRONOUS).of(synchronous)
        yield MOTOR_RPM.indexed(symbols.RATED).of(rated)
        yield MOTOR_MOMENT.indexed(symbols.RATED).of(moment)


def _data(study: Study) -> Iterator[Quantity]:
    model, settings, names = study.model, study.model.section(Transient), Names(study.model)
    drive = model.drives[0]
    yield names.way.marked(symbols.END).of(abs(settings.end - drive.position))
    yield names.speed.marked(symbols.START).of(abs(drive.speed))
    for named, value in (
        (symbols.MARGIN, settings.start_margin),
        (names.speed.marked(symbols.END), settings.end_speed),
        (names.acceleration.marked(symbols.END), settings.end_acceleration),
    ):
        if value is not None:
            yield named.of(value)
    if settings.motor:
        yield from motor_data(settings.motor)
        if settings.motor.inertia:
            yield symbols.ROTOR.of(settings.motor.inertia)
    if settings.thrust and settings.thrust.is_constant and not settings.find:
        yield names.thrust.of(settings.thrust.rows[0][1])
    for link in model.links.values():
        if link.mass:
            yield Quantity(of_link("m", link.id), link.mass, "kg")
        if link.inertia:
            yield Quantity(Symbol("J", ("S", LinkRef(link.id))), link.inertia, "kg·m²")
    # A load that changes with the unknowns is no datum.
    found = {name: model.parameters[name].amount.value for name in settings.find}
    nudges = {name: value * (1 - 1e-9) for name, value in found.items()}
    nudged = model.remade(nudges).loads if nudges and model.loads else model.loads
    for load, other, symbol in zip(model.loads, nudged, load_symbols(model.loads), strict=True):
        named = Named(symbol, "N" if load.point else "N·m")
        if (load.force, load.moment, load.table) != (other.force, other.moment, other.table):
            continue
        if load.table:
            yield named.marked("max").of(max((value for _, value in load.table), key=abs))
        else:
            yield named.of(abs(load.force) or load.moment)


def given_table(study: Study) -> Table:
    notation = study.notation
    rows: list[list[Cell]] = [[notation.heading(e.symbol, e.unit), e.number] for e in _data(study)]
    return value_table("given_transient", notation.say("results.given"), rows, notation)


def run_conditions(study: Study) -> Iterator[Rich]:
    """Without the values that are to be found."""
    model, notation, settings = study.model, study.notation, study.model.section(Transient)
    drive, names, say, amount = model.drives[0], Names(model), notation.say, notation.amount
    yield say(
        "transient.given_run",
        link=LinkRef(drive.link),
        start=amount(drive.position, names.way.unit),
        end=amount(settings.end, names.way.unit),
        speed=amount(abs(drive.speed), names.speed.unit),
    )
    if settings.thrust:
        yield _thrust(study, settings, names)
    if settings.motor:
        yield _motor(study, settings.motor)
    if settings.start_margin is not None:
        yield say("transient.given_margin", margin=notation.number(settings.start_margin))
    if settings.end_speed == 0 and settings.end_acceleration == 0:
        yield say("transient.given_no_shock")
        return
    for named, value in (
        (names.speed, settings.end_speed),
        (names.acceleration, settings.end_acceleration),
    ):
        if value is not None:
            yield say("transient.given_end", symbol=named.symbol, value=amount(value, named.unit))


def _thrust(study: Study, settings: Transient, names: Names) -> Rich:
    notation, thrust, drive = study.notation, settings.thrust, study.model.drives[0]
    assert thrust
    sizes = [
        notation.rich(symbols.unknown(name))
        if name in settings.find
        else notation.amount(value, names.thrust.unit)
        for name, (_, value) in zip(thrust.names, thrust.rows, strict=True)
    ]
    factor, along = (100, "%") if thrust.in_shares else (1, names.travel.unit)
    rows = (
        (notation.amount(factor * way, along), ": ", size)
        for (way, _), size in zip(thrust.rows, sizes, strict=True)
    )
    if thrust.is_constant:
        law = notation.say("transient.given_constant", size=sizes[0])
    elif len(thrust.rows) > _MOST_ROWS:
        law = notation.say("classroom.long_table", rows=len(thrust.rows))
    else:
        law = notation.say("transient.given_pieces", rows=joined(rows, "; "))
    key = "transient.given_force" if thrust.is_force else "transient.given_moment"
    return notation.say(key, link=LinkRef(drive.piston or drive.link), law=law)


def _motor(study: Study, motor: Motor) -> Rich:
    notation, curve = study.notation, motor.curve
    data = [*motor_data(motor), *[symbols.ROTOR.of(motor.inertia)] * bool(motor.inertia)]
    listed = joined(
        ((notation.symbol(e.symbol), " = ", notation.amount(e.number, e.unit, 4)) for e in data),
        "; ",
    )
    if not isinstance(curve, Tabulated):
        return notation.say("transient.given_kloss", data=listed)
    if curve.is_catalogue_line:
        return notation.say("transient.given_line", data=listed)
    rows = joined(
        ((notation.amount(n, "rpm"), ": ", notation.amount(m, "N·m")) for n, m in curve.rows), "; "
    )
    if len(curve.rows) > _MOST_ROWS:
        rows = notation.say("classroom.long_table", rows=len(curve.rows))
    return notation.say("transient.given_curve", data=listed, rows=rows)
