"""The transfer functions at the numbered positions, and their extremes."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.common.values import drive_symbol
from planbuilder.chapters.interface import Answer, Json
from planbuilder.chapters.transfer.functions import Extreme, Functions, functions_of
from planbuilder.chapters.transfer.series import (
    Series,
    abscissa,
    advantage_series,
    further_series,
    output_series,
    pressure_series,
)
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.construction.table import Cell, Millimetres, Table, denoised
from planbuilder.construction.text import Rich, equal, joined, plain
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import Position
from planbuilder.linkage.kinematics.motion import Motion


def _finite(value: float) -> float | None:
    return float(value) + 0.0 if math.isfinite(value) else None


def add_json(document: Json, study: Study, motion: Motion | None) -> None:
    functions, named = functions_of(study), study.mechanism.named

    def entry(extreme: Extreme | None) -> Json | None:
        return extreme and {"value": extreme.value, "drive": named(extreme.drive)}

    found: Json = {"output": functions.output.link, "turns_fully": study.mechanism.turns_fully}
    found["loops"] = [
        {
            "links": list(e.links),
            "class": e.kind,
            "grashof": e.is_grashof,
            "transmission_angles": e.transmission and list(e.transmission),
        }
        for e in functions.loops
    ]
    for name, (least, greatest) in functions.ranges.items():
        found[name] = {"least": entry(least), "greatest": entry(greatest)}
    found["pressure_angles"] = {
        driven.link: {
            "joint": driven.joint.at,
            "greatest": entry(greatest),
            "greatest_working": entry(functions.steepest_working.get(driven)),
        }
        for driven, greatest in functions.steepest.items()
    }
    found["mechanical_advantage"] = functions.least_advantage and {
        "least": entry(functions.least_advantage),
        "greatest": entry(functions.greatest_advantage),
        "toggles": [named(each) for each in functions.toggles],
    }
    numbered = functions.numbered
    columns = {name: each.measure(numbered) for name, each in output_series(functions).items()}
    if functions.least_advantage:
        columns["mechanical_advantage"] = functions.advantage(numbered)
    angles = {each.link: functions.pressure(each)(numbered) for each in functions.driven}
    found["positions"] = [
        {
            "number": position.number,
            "drive": named(position.value),
            **{name: _finite(values[index]) for name, values in columns.items()},
            "pressure_angles": {link: _finite(values[index]) for link, values in angles.items()},
        }
        for index, position in enumerate(functions.positions)
    ]
    document["transfer"] = found


def _tabled(functions: Functions) -> Iterator[Series]:
    yield from output_series(functions).values()
    yield from (pressure_series(functions, each) for each in functions.driven)
    if functions.least_advantage:
        yield advantage_series(functions)
    for order in (1, 2):
        yield from (each for own in further_series(functions, order).values() for each in own)


def _place_header(study: Study) -> list[Rich]:
    return [study.notation.heading(*each) for each in (abscissa(study), drive_symbol(study))]


def _place(study: Study, value: float) -> list[Cell]:
    """How far the drive has gone, as the graphs count, and its own coordinate."""
    cycle = study.cycle
    both = (abs(value - cycle.span[0]), study.mechanism.named(value) if cycle.is_turn else value)
    return [Millimetres(each) if study.mechanism.is_rotary else round(each, 6) for each in both]


def values_table(study: Study) -> Table:
    functions, notation = functions_of(study), study.notation
    header = [notation.say("transfer.number"), *_place_header(study)]
    rows = [[position.number, *_place(study, position.value)] for position in functions.positions]
    for series in _tabled(functions):
        values = series.measure(functions.numbered)
        header.append(notation.heading(series.symbol, series.unit))
        plain_values = denoised(list(map(_finite, values)))
        for row, value, cell in zip(rows, values, plain_values, strict=True):
            row.append("∞" if np.isinf(value) else cell)
    return Table("transfer", notation.say("transfer.values"), header, rows)


def _marked(symbol: Symbol, word: str) -> Symbol:
    return replace(symbol, sub=(*symbol.sub, " " * bool(symbol.sub) + word))


def extremes_table(study: Study) -> Table:
    functions, notation, say = functions_of(study), study.notation, study.notation.say
    rows: list[list[Cell]] = []

    def add(key: str, series: Series, word: str, extreme: Extreme) -> None:
        name = notation.heading(_marked(series.symbol, word), series.unit)
        value = extreme.value if math.isfinite(extreme.value) else "∞"
        rows.append([(say(f"transfer.row_{key}"), " ", name), value, *_place(study, extreme.drive)])

    for name, series in output_series(functions).items():
        for word, extreme in zip(("min", "max"), functions.ranges[name], strict=True):
            add(name, series, word, extreme)
    for driven, greatest in functions.steepest.items():
        series = pressure_series(functions, driven)
        add("pressure", series, "max", greatest)
        working = functions.steepest_working.get(driven)
        if working and working.value < greatest.value - 0.005:
            add("pressure_working", series, "max", working)
        transmission = replace(series, symbol=Symbol("γ", series.symbol.sub))
        add("transmission", transmission, "min", Extreme(90 - greatest.value, greatest.drive))
    if functions.least_advantage:
        series = advantage_series(functions)
        add("advantage", series, "min", functions.least_advantage)
        if functions.greatest_advantage:
            add("advantage", series, "max", functions.greatest_advantage)
        for toggle in functions.toggles:
            add("advantage", series, "max", Extreme(math.inf, toggle))
    header = [say("results.quantity"), say("results.value"), *_place_header(study)]
    return Table("transfer_extremes", say("transfer.extremes"), header, rows)


def loops_table(study: Study) -> Table:
    say, link = study.notation.say, study.notation.link
    rows = [
        [joined(map(link, each.links)), say(f"transfer.class_{each.kind}")]
        for each in functions_of(study).loops
    ]
    return Table("loops", say("transfer.loops"), [say("transfer.loop"), say("transfer.kind")], rows)


def tables(study: Study, motion: Motion | None) -> list[Table]:
    return [t for t in (loops_table(study), values_table(study), extremes_table(study)) if t.rows]


def answers(study: Study) -> Iterator[Answer]:
    functions = functions_of(study)
    for driven, greatest in functions.steepest.items():
        symbol = _marked(pressure_series(functions, driven).symbol, "max")
        yield Answer(plain(study.notation.symbol(symbol)), greatest.value, "°")


def conclusion(study: Study, worked: Position | None) -> Iterator[Message]:
    functions, notation = functions_of(study), study.notation
    series, (least, greatest) = output_series(functions)["first"], functions.ranges["first"]
    ends = [notation.amount(each.value, series.unit) for each in (least, greatest)]
    link = LinkRef(functions.output.link)
    yield Message("transfer.found", link=link, name=series.symbol, least=ends[0], greatest=ends[1])
    for driven, extreme in functions.steepest.items():
        symbol = _marked(pressure_series(functions, driven).symbol, "max")
        value = equal(notation.symbol(symbol), notation.degrees(round(extreme.value, 1)))
        yield Message("transfer.found_pressure", link=LinkRef(driven.link), value=value)
    yield from functions.notices()
