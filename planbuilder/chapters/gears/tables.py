"""Tables of the gear pair and of the train."""

from collections.abc import Sequence

from planbuilder.chapters.gears.analysis import PairDesign, TrainDesign
from planbuilder.chapters.gears.checks import verdict
from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.quantities import Condition, PairValues, WheelValues, named
from planbuilder.chapters.gears.section import Gears
from planbuilder.chapters.gears.train import Member, Train
from planbuilder.chapters.gears.train_conditions import ratio_symbol
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.notation import Notation
from planbuilder.construction.symbols import Symbol
from planbuilder.construction.table import Cell, Millimetres, Table, value_table
from planbuilder.construction.text import Rich
from planbuilder.core.units import RPM
from planbuilder.core.wording import fixed, significant

_PAIR_ROWS = (
    *("m", "alpha", "addendum", "clearance", "fillet", "u", "x_sum", "alpha_w", "a", "a_w"),
    *("y", "dy", "h", "c", "p", "p_b", "epsilon"),
)
_WHEEL_ROWS = (
    *("z", "x", "r", "r_b", "r_w", "r_a", "r_f", "h_a", "h_f", "s", "s_b", "s_w", "s_a"),
    *("alpha_a", "tau"),
)


def _cell(value: float, decimals: int = 3) -> Cell:
    """A round value as it is, and any other to a fixed place."""
    is_round = abs(round(value, 2 if abs(value) < 1000 else 0) - value) < 1e-9
    return round(value, 2) + 0.0 if is_round else Millimetres(value, decimals)


def printed(value: float, notation: Notation, decimals: int = 3) -> str:
    return significant(round(value, decimals) + 0.0, notation.language, 12)


def given_table(
    gears: Gears, pair: PairDesign | None, train: Train | None, notation: Notation
) -> Table:
    """What the file says, and the rack that stands for what it leaves out."""
    given = [named("α", gears.pressure_angle, "°"), named("h_a*", gears.addendum)]
    given.append(named("c*", gears.clearance))
    if train and gears.omega:
        given.append(named("n", gears.omega / RPM, "rpm", train.input.name))
    for stage in train.stages if train else ():
        for wheel in stage.wheels:
            given.append(named("z", wheel.teeth, index=wheel.name))
        modules = {wheel.module: wheel.name for wheel in stage.wheels[::-1] if stage.has_module}
        given += [named("m", module, "mm", name) for module, name in reversed(modules.items())]
        if stage.carrier:
            given.append(named("k", stage.planets, index=stage.carrier.name))
    if pair:
        values = PairValues(pair.pair)
        given.append(named("m", pair.data.module, "mm", pair.pair.numbers[0] if train else ""))
        given += [wheel.z for wheel in values.wheels]
        given += [wheel.x for wheel in values.wheels[: len(pair.data.shifts)]]
        given += [values.a_w] if pair.data.center_distance else []
    rows: list[list[Cell]] = [
        [notation.heading(each.symbol, each.unit), _cell(each.number)]
        for each in {each.symbol: each for each in given}.values()
    ]
    return value_table("given_gears", notation.say("results.given"), rows, notation)


def pair_table(pair: Pair, notation: Notation) -> Table:
    values, rows = PairValues(pair), []
    for name in (*_PAIR_ROWS, *["epsilon_left"] * pair.is_contact_shortened):
        quantity: Quantity = getattr(values, name)
        heading = notation.heading(quantity.symbol, quantity.unit)
        rows.append([notation.say(f"gears.name_{name}"), heading, _cell(quantity.number)])
    header = [notation.say(key) for key in ("results.quantity", "gears.symbol", "results.value")]
    return Table("gear_pair", notation.say("gears.pair_table"), header, rows)


def wheels_table(pair: Pair, notation: Notation) -> Table:
    wheels, rows = [WheelValues(pair, index) for index in (0, 1)], []
    for name in _WHEEL_ROWS:
        both: list[Quantity] = [getattr(wheel, name) for wheel in wheels]
        symbol = Symbol(both[0].symbol.base, both[0].symbol.sub[:-1])
        heading = notation.heading(symbol, both[0].unit)
        rows.append([notation.say(f"gears.name_{name}"), heading, *(_cell(q.number) for q in both)])
    header = [notation.say("results.quantity"), notation.say("gears.symbol")]
    header += [notation.say("gears.wheel", wheel=number) for number in pair.numbers]
    return Table("gear_wheels", notation.say("gears.wheels_table"), header, rows)


def _stated(side: Quantity | float, notation: Notation) -> Rich:
    if not isinstance(side, Quantity):
        return printed(side, notation)
    unit = f"\xa0{notation.unit(side.unit)}" if side.unit else ""
    return (notation.symbol(side.symbol), f"\xa0=\xa0{printed(side.number, notation)}{unit}")


def conditions_table(name: str, conditions: Sequence[Condition], notation: Notation) -> Table:
    rows: list[list[Cell]] = [
        [
            notation.rich(each.name),
            _stated(each.value, notation),
            notation.say("gears.whole_number")
            if each.limit is None
            else (f"{each.relation}\xa0", _stated(each.limit, notation)),
            notation.rich(verdict(each)),
        ]
        for each in conditions
    ]
    keys = ("gears.condition", "results.value", "gears.required", "gears.verdict")
    return Table(name, notation.say(f"gears.{name}"), list(map(notation.say, keys)), rows)


def sliding_table(pair: Pair, notation: Notation) -> Table:
    places = pair.sliding_points
    rows: list[list[Cell]] = [
        [notation.heading(Symbol("ρ", (pair.numbers[0],)), "mm")],
    ]
    for number in pair.numbers:
        rows.append([notation.symbol(Symbol("λ", (number,)))])
    for place, _ in places:
        rows[0].append(Millimetres(place, 2))
        for row, value in zip(rows[1:], pair.sliding(place), strict=True):
            row.append(Millimetres(value, 2) if value > -1e4 else "−∞")
    header = [notation.say("results.column_points"), *(name for _, name in places)]
    return Table("gear_sliding", notation.say("gears.sliding_table"), header, rows)


def _kind(member: Member, design: TrainDesign) -> str:
    stage = next(stage for stage in design.train.stages if member in stage.members)
    if not member.teeth:
        return "carrier"
    if member.is_ring:
        return "ring"
    if not stage.carrier:
        return "plain"
    return "planet" if member in stage.planet_wheels else "sun"


def train_table(design: TrainDesign, notation: Notation) -> Table:
    rows: list[list[Cell]] = []
    is_sized = design.train.has_modules
    for member in design.train.members:
        omega = design.lines.lines[member].omega
        rows.append(
            [
                notation.say(f"gears.kind_{_kind(member, design)}", name=member.name),
                member.teeth or None,
                *([member.module or None, _cell(member.radius)] if is_sized else []),
                omega,
                *([omega / RPM] if design.has_speed else []),
            ]
        )
    columns = [("z", ""), *[("m", "mm"), ("r", "mm")] * is_sized, ("ω", "rad/s"), ("n", "rpm")]
    header = [notation.say("results.column_links")]
    header += [notation.heading(*each) for each in columns[: len(rows[0]) - 1]]
    return Table("gear_train", notation.say("gears.train_table"), header, rows)


def ratio_table(design: TrainDesign, measured: float | None, notation: Notation) -> Table:
    """`measured` is the ratio by velocity lines, where they can give it."""
    train, exact = design.train, float(design.train.ratio)
    has_carrier = any(stage.carrier for stage in train.stages)
    keys = ("by_lines", "by_willis" if has_carrier else "by_teeth", "difference")
    gap = None if measured is None else fixed(100 * abs(measured / exact - 1), notation.language, 2)
    row: list[Cell] = [notation.symbol(ratio_symbol(train.input, train.output))]
    row += [measured, _ratio_cell(exact), gap]
    header = [notation.say("results.quantity"), *(notation.say(f"gears.{key}") for key in keys)]
    return Table("gear_ratio", notation.say("gears.ratio_table"), header, [row])


def _ratio_cell(ratio: float) -> Cell:
    return _cell(ratio) if abs(ratio) >= 1 else ratio
