"""Tables of the gear pair and of the train."""

from collections.abc import Sequence

import numpy as np

from planbuilder.chapters.gears.analysis import PairDesign, TrainDesign
from planbuilder.chapters.gears.checks import verdict
from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.quality import Quality, root_sliding
from planbuilder.chapters.gears.quantities import (
    Condition,
    PairValues,
    WheelValues,
    index_symbols,
    named,
)
from planbuilder.chapters.gears.section import Gears
from planbuilder.chapters.gears.train import Member, Train
from planbuilder.chapters.gears.train_conditions import (
    allowed_deviation,
    ratio_symbol,
    wanted_ratio,
)
from planbuilder.construction.arithmetic import NumberChain, read_number
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.notation import Notation
from planbuilder.construction.symbols import Symbol
from planbuilder.construction.table import Cell, Millimetres, Table, value_table
from planbuilder.construction.text import Rich
from planbuilder.core.units import RPM
from planbuilder.core.wording import fixed, significant

_PAIR_ROWS = (
    *("m", "alpha", "addendum", "clearance", "fillet", "u", "x_sum", "alpha_w", "a", "a_w"),
    *("y", "dy", "h", "c", "p", "p_b", "g_active", "arc", "epsilon", "pressure"),
)
_WHEEL_ROWS = (
    *("z", "x", "r", "r_b", "r_w", "r_a", "r_f", "h_a", "h_f", "s", "s_b", "s_w", "s_a"),
    *("alpha_a", "tau", "phi"),
)
_BRIEF_PAIR = ("m", "alpha", "alpha_w", "a_w", "h", "c", "p", "g_active", "arc")
_BRIEF_WHEELS = ("z", "x", "r", "r_b", "r_w", "r_a", "r_f", "s", "s_a", "phi")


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
        if stage.wanted:
            given += [wanted_ratio(stage, stage.wanted), allowed_deviation(stage.wanted)]
        else:
            given += [named("z", wheel.teeth, index=wheel.name) for wheel in stage.wheels]
        modules = {wheel.module: wheel.name for wheel in stage.wheels[::-1] if stage.has_module}
        given += [named("m", module, "mm", name) for module, name in reversed(modules.items())]
        if stage.carrier:
            given.append(named("k", stage.planets, index=stage.carrier.name))
    if pair:
        values = PairValues(pair.pair)
        given.append(named("m", pair.data.module, "mm", pair.pair.numbers[0] if train else ""))
        given += [wheel.z for wheel in values.wheels]
        given += [wheel.x for wheel in values.wheels[: len(pair.data.shifts)]]
        given += [values.wheels[1].x] if pair.data.second_shift is not None else []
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


def _wheel_row(wheels: Sequence[WheelValues], name: str, notation: Notation) -> list[Cell]:
    both: list[Quantity] = [getattr(wheel, name) for wheel in wheels]
    symbol = Symbol(both[0].symbol.base, both[0].symbol.sub[:-1])
    return [notation.heading(symbol, both[0].unit), *(_cell(each.number) for each in both)]


def wheels_table(pair: Pair, notation: Notation) -> Table:
    wheels = PairValues(pair).wheels
    rows = [
        [notation.say(f"gears.name_{name}"), *_wheel_row(wheels, name, notation)]
        for name in _WHEEL_ROWS
    ]
    header = [notation.say("results.quantity"), notation.say("gears.symbol")]
    header += [notation.say("gears.wheel", wheel=number) for number in pair.numbers]
    return Table("gear_wheels", notation.say("gears.wheels_table"), header, rows)


def brief_tables(pair: Pair, notation: Notation) -> list[Table]:
    """The main sizes under their symbols alone, for a sheet that has much else to hold."""
    values = PairValues(pair)
    contact = "epsilon_left" if pair.is_contact_shortened else "epsilon"
    common: list[Quantity] = [getattr(values, name) for name in (*_BRIEF_PAIR, contact)]
    rows: list[list[Cell]] = [[notation.heading(q.symbol, q.unit), _cell(q.number)] for q in common]
    return [
        value_table("gear_pair", "", rows, notation),
        Table(
            "gear_wheels",
            "",
            [notation.say("gears.wheel_column"), *pair.numbers],
            [_wheel_row(values.wheels, name, notation) for name in _BRIEF_WHEELS],
        ),
    ]


def quality_table(quality: Quality, notation: Notation) -> Table:
    """The points of the graph, at tenths of x₁ or, in a wide zone, at fifths."""
    shown = quality.shown
    parts = 10 if np.ptp(quality.shifts[shown]) < 1.7 else 5
    rows: list[list[Cell]] = [
        [printed(shift, notation), *(Millimetres(v, 3) if np.isfinite(v) else None for v in row)]
        for shift, row in zip(quality.shifts[shown], quality.curves.T[shown], strict=True)
        if abs(shift * parts - round(shift * parts)) < 1e-6
    ]
    first, second = (wheel.x for wheel in PairValues(quality.pair).wheels)
    header = [notation.symbol(each) for each in (first.symbol, *index_symbols(quality.pair))]
    if quality.demands.sliding == "signed":
        header[4:6] = [("|", each, "|") for each in header[4:6]]
    title = notation.say("gears.quality_table", shift=_stated(second, notation))
    return Table("gear_quality", title, header, rows)


def root_sliding_table(quality: Quality, notation: Notation) -> Table:
    found = root_sliding(quality.pair, quality.demands)
    rows: list[list[Cell]] = [
        [notation.symbol(Symbol("λ", (number,))), _cell(value) if np.isfinite(value) else "∞"]
        for number, value in zip(quality.pair.numbers, found, strict=True)
    ]
    return value_table("gear_sliding", notation.say("gears.root_sliding"), rows, notation)


def _stated(side: Quantity | float, notation: Notation, chain: NumberChain | None = None) -> Rich:
    if not isinstance(side, Quantity):
        return printed(side, notation)
    unit = f"\xa0{notation.unit(side.unit)}" if side.unit else ""
    value = chain.value(side.number, side.symbol) if chain else side.number
    return (notation.symbol(side.symbol), f"\xa0=\xa0{printed(value, notation)}{unit}")


def conditions_table(
    name: str, conditions: Sequence[Condition], notation: Notation, chain: NumberChain | None = None
) -> Table:
    rows: list[list[Cell]] = [
        [
            notation.rich(each.name),
            _stated(each.value, notation, chain),
            notation.say("gears.whole_number")
            if each.limit is None
            else (f"{each.relation}\xa0", _stated(each.limit, notation, chain)),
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


def ratio_table(
    design: TrainDesign, measured: float | None, notation: Notation, chain: NumberChain | None
) -> Table:
    """`measured` is the ratio by velocity lines, where they can give it.

    The difference is that of the two ratios as they are printed.
    """
    train, ratio = design.train, float(design.train.ratio)
    symbol = ratio_symbol(train.input, train.output)

    def as_printed(value: float, digits: int) -> float:
        worked = chain.value(value, symbol) if chain else value
        return read_number(notation.number(value, digits)) if worked == value else worked

    exact = as_printed(ratio, 4)
    found = None if measured is None else as_printed(measured, 3 if chain else 4)
    has_carrier = any(stage.carrier for stage in train.stages)
    keys = ("by_lines", "by_willis" if has_carrier else "by_teeth", "difference")
    gap = None if found is None else fixed(100 * abs(found / exact - 1), notation.language, 2)
    row: list[Cell] = [notation.symbol(symbol), *map(_in_full, (found, exact)), gap]
    header = [notation.say("results.quantity"), *(notation.say(f"gears.{key}") for key in keys)]
    return Table("gear_ratio", notation.say("gears.ratio_table"), header, [row])


def _in_full(value: float | None) -> Cell:
    """A number that is rounded already, with every digit that it has."""
    decimals = len(np.format_float_positional(value or 0.0).partition(".")[2])
    return Millimetres(value, decimals) if value else None
