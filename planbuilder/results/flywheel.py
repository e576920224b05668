"""The flywheel and the crank's true motion."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from planbuilder.construction.symbols import Symbol
from planbuilder.flywheel import symbols
from planbuilder.flywheel.dynamics import Dynamics, State, dynamics_of
from planbuilder.flywheel.law import state_at
from planbuilder.flywheel.symbols import INERTIA, MOMENT, WORK, of_link
from planbuilder.kinematics.motion import Motion
from planbuilder.notation.table import Cell, Table, denoised
from planbuilder.results.kinematics import drive_column, drive_symbol
from planbuilder.results.study import Study
from planbuilder.wording import Message

Series = tuple[Symbol, str, np.ndarray]
"""A quantity, its unit and its values."""


def applies(study: Study) -> bool:
    return study.model.flywheel is not None


def analysed(study: Study) -> Dynamics:
    """The analysis, with what the user should be told of it."""
    dynamics = dynamics_of(study.course)
    for notice in notices(dynamics):
        study.notify(notice)
    return dynamics


def notices(dynamics: Dynamics) -> list[Message]:
    def short(value: float) -> float:
        return float(f"{value:.4g}")

    if dynamics.rim is None:
        present, needed = short(dynamics.present_inertia), short(dynamics.constant_inertia)
        return [Message("flywheel.no_flywheel", present=present, needed=needed)]
    limit = dynamics.settings.material.rim_speed
    if dynamics.rim.speed > limit:
        return [Message("flywheel.fast_rim", speed=short(dynamics.rim.speed), limit=limit)]
    return []


def add_json(document: dict[str, Any], study: Study, motion: Motion) -> None:
    dynamics, sense = analysed(study), study.mechanism.sense
    state, rim = state_at(study.course, motion.drive), dynamics.rim
    columns = {
        "reduced_moment": sense * state.reduced.moment,
        "variable_inertia": state.variable_inertia,
        "energy": state.energy,
        "omega": sense * dynamics.omega(state),
        "epsilon": sense * dynamics.epsilon(state),
    }
    rows = (np.stack(list(columns.values()), axis=1) + 0.0).tolist()
    document["flywheel"] = {
        "driving_moment": sense * dynamics.shaft_moment + 0.0,
        "constant_inertia": dynamics.constant_inertia,
        "flywheel_inertia": dynamics.flywheel_inertia,
        "present_inertia": dynamics.present_inertia,
        "wittenbauer_inertia": dynamics.wittenbauer_inertia,
        "engine": dynamics.is_engine,
        "speed_range": list(dynamics.omega_range),
        "actual_delta": dynamics.actual_delta,
        "rim": rim and {key: getattr(rim, key) for key in ("diameter", "bore", "width", "mass")},
        "positions": [dict(zip(columns, row, strict=True)) for row in rows],
    }


def tables(study: Study, motion: Motion) -> list[Table]:
    notation = study.notation
    columns = _columns(study, motion.drive)
    header = [notation.heading(*drive_symbol(study)), *(column[0] for column in columns)]
    rows = zip(drive_column(study, motion), *(column[1:] for column in columns), strict=True)
    by_position = Table("dynamics", notation.say("flywheel.table"), header, list(rows))
    return [by_position, summary_table(study)]


def cycle_table(study: Study) -> Table:
    """A column for each numbered position."""
    notation, positions = study.notation, study.course.positions
    rows = _columns(study, np.array([position.value for position in positions]))
    header = [notation.say("results.position"), *(position.number for position in positions)]
    return Table("dynamics", notation.say("flywheel.table"), header, rows)


def for_sheet(table: Table) -> Table:
    """Each row of numbers rounded alike, to four digits of its largest."""

    def rounded(row: Sequence[Cell]) -> list[Cell]:
        largest = max(abs(cell) for cell in row if isinstance(cell, float)) or 1.0
        decimals = max(3 - math.floor(math.log10(largest)), 0)
        return [round(cell, decimals) if isinstance(cell, float) else cell for cell in row]

    return replace(table, rows=[rounded(row) for row in table.rows])


def _columns(study: Study, values: np.ndarray) -> list[Any]:
    """For each quantity, its heading and then its values."""
    dynamics = analysed(study)
    asked = series(study, state_at(study.course, values))
    whole = series(study, dynamics.turn)
    return [
        [study.notation.heading(symbol, unit), *denoised(found.tolist(), np.abs(turn).max())]
        for (symbol, unit, found), (_, _, turn) in zip(asked, whole, strict=True)
    ]


def inertia_series(dynamics: Dynamics, state: State) -> list[Series]:
    """The terms of J_II, if there are several."""
    terms = symbols.inertia_terms(dynamics)
    return [
        (symbol, INERTIA, np.sum([state.reduced.inertias[share] for share in shares], axis=0))
        for symbol, shares in terms.items()
        if len(terms) > 1
    ]


def load_series(study: Study, state: State) -> list[Series]:
    """The loads that vary."""
    loads, turn = study.model.loads, dynamics_of(study.course).fine
    return [
        (symbol, "N" if loads[index].point else MOMENT, state.reduced.loads[index])
        for index, symbol in enumerate(symbols.load_symbols(loads))
        if np.ptp(turn.loads[index]) > 0
    ]


def series(study: Study, state: State) -> list[Series]:
    dynamics, crank = dynamics_of(study.course), study.model.drives[0].link
    loads, shaft = symbols.sides(dynamics)
    omega = dynamics.omega(state)
    return [
        *load_series(study, state),
        (loads.moment, MOMENT, state.reduced.moment),
        (loads.work, WORK, state.load_work),
        (shaft.work, WORK, state.shaft_work),
        *inertia_series(dynamics, state),
        (symbols.VARIABLE, INERTIA, state.variable_inertia),
        (symbols.SLOPE, INERTIA, state.reduced.slope),
        (symbols.ENERGY, WORK, state.energy),
        (symbols.VARIABLE_ENERGY, WORK, state.variable_energy),
        (symbols.CONSTANT_ENERGY, WORK, state.constant_energy),
        (of_link("Δω", crank), "rad/s", omega - dynamics.mean_omega),
        (of_link("ω", crank), "rad/s", omega),
        (of_link("ε", crank), "rad/s²", dynamics.epsilon(state)),
    ]


def summary_table(study: Study) -> Table:
    dynamics, notation = analysed(study), study.notation
    moment, needed = dynamics.shaft_moment, dynamics.constant_inertia
    shaft = "resisting_moment" if dynamics.is_engine else "driving_moment"
    entries: list[tuple[str, Any, str, float | None]] = [
        ("mean_speed", symbols.MEAN_OMEGA, "rad/s", dynamics.mean_omega),
        ("given_delta", symbols.DELTA, "", dynamics.delta),
        (shaft, symbols.sides(dynamics)[1].moment, MOMENT, moment),
        ("power", "P", "kW", abs(moment) * dynamics.mean_omega / 1000),
        ("by_mertsalov", symbols.CONSTANT, INERTIA, needed),
        ("by_wittenbauer", symbols.EXACT, INERTIA, dynamics.wittenbauer_inertia),
        (
            "difference",
            "Δ",
            "%",
            100 - 100 * dynamics.wittenbauer_inertia / needed if needed else 0.0,
        ),
        ("present", symbols.PRESENT, INERTIA, dynamics.present_inertia),
        ("flywheel", symbols.FLYWHEEL, INERTIA, dynamics.flywheel_inertia),
    ]
    if rim := dynamics.rim:
        entries += [
            ("diameter", "D", "m", rim.diameter),
            ("width", "b", "m", rim.width),
            ("mass", Symbol("m", symbols.FLYWHEEL.sub), "kg", rim.mass),
        ]
    entries.append(("actual_delta", symbols.ACTUAL_DELTA, "", dynamics.actual_delta))
    rows: list[list[Cell]] = [
        [notation.say(f"flywheel.{name}"), notation.heading(symbol, unit), value]
        for name, symbol, unit, value in entries
    ]
    header = map(notation.say, ("results.quantity", "flywheel.symbol", "results.value"))
    return Table("flywheel", notation.say("flywheel.results"), list(header), rows)
