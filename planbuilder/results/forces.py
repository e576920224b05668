"""Reactions, balancing loads and friction."""

from typing import Any

import numpy as np

from planbuilder.construction.geometry import Values, dot
from planbuilder.forces.analysis import Forces
from planbuilder.forces.friction import Losses
from planbuilder.kinematics.motion import Motion
from planbuilder.model.names import natural
from planbuilder.notation.table import Table
from planbuilder.results import forces_tables
from planbuilder.results.forces_cycle import (
    CycleForces,
    chosen_reaction,
    cycle_forces,
    forces_of,
    lock_notices,
    losses_of,
)
from planbuilder.results.forces_scope import chosen_positions, is_loaded
from planbuilder.results.study import Study
from planbuilder.results.values import listed


def applies(study: Study) -> bool:
    return bool(study.model.drives)


def _analysed(study: Study, motion: Motion) -> tuple[Forces, Losses | None, CycleForces | None]:
    forces = forces_of(study, motion)
    losses = losses_of(forces)
    # Only the sheet uses these two choices, but a mistake in them is refused here as well.
    if study.model.forces.positions:
        chosen_positions(study)
    if study.model.forces.hodograph:
        chosen_reaction(forces)
    cycle = cycle_forces(study) if study.model.cycle and is_loaded(study.model) else None
    for notice in cycle.notices() if cycle else lock_notices(study, forces, losses):
        study.notify(notice)
    return forces, losses, cycle


def add_json(document: dict[str, Any], study: Study, motion: Motion) -> None:
    forces, losses, cycle = _analysed(study, motion)

    def column(values: Values) -> list[Any]:
        return listed(np.where(forces.singular, 0, values), motion, False)

    columns: dict[str, list[Any]] = {}
    reactions = [
        [
            {"pair": r.kind, "at": r.at, "on": r.on, "from": r.source, "force": f, "moment": m}
            for f, m in zip(column(r.force), column(r.moment), strict=True)
        ]
        for r in forces.reactions
    ]
    columns["reactions"] = _by_position(reactions)
    columns["balancing"] = _by_position([column(each) for each in forces.balancing])
    columns["balancing_by_lever"] = _by_position([column(v) for v in forces.balancing_by_lever])
    for effort in filter(forces.crank_pivot, forces.efforts):
        with np.errstate(all="ignore"):
            columns["balancing_force"] = column(dot(effort.value, effort.way))
    if losses:
        columns["friction"] = _friction_json(losses, column)
    for index, position in enumerate(document["positions"]):
        is_singular = forces.singular[index]
        position |= {key: None if is_singular else each[index] for key, each in columns.items()}
    if cycle:
        document["forces"] = _cycle_json(cycle)


def _by_position(series: list[list[Any]]) -> list[list[Any]]:
    return [list(row) for row in zip(*series, strict=True)]


def _friction_json(losses: Losses, column: Any) -> list[dict[str, Any]]:
    with np.errstate(all="ignore"):
        powers = _by_position([column(loss.power) for loss in losses.pairs])
    return [
        {
            "losses": each,
            "power": sum(each),
            "efficiency": None if np.isnan(efficiency) else float(efficiency),
            "self_locking": sorted(losses.forces.groups[locked].links, key=natural)
            if locked >= 0
            else None,
        }
        for each, efficiency, locked in zip(
            powers, losses.efficiency, losses.locked_group, strict=True
        )
    ]


def _cycle_json(cycle: CycleForces) -> dict[str, Any]:
    peaks = cycle.peaks()
    document: dict[str, Any] = {
        "largest_reactions": [
            {"on": r.on, "from": r.source, "value": peak.value, "drive": peak.drive}
            for peak in peaks
            if (r := peak.reaction)
        ],
        "largest_balancing": [
            {"value": peak.value, "drive": peak.drive} for peak in peaks if not peak.reaction
        ],
    }
    if cycle.losses:
        document["friction_power"] = cycle.mean(cycle.losses.power)
        document["efficiency"] = cycle.efficiency
    return document if cycle.is_bounded else dict.fromkeys(document)


def tables(study: Study, motion: Motion) -> list[Table]:
    if not is_loaded(study.model):
        return []
    forces, losses, cycle = _analysed(study, motion)
    return [
        forces_tables.reactions_by_position(study, forces),
        forces_tables.balancing_by_position(study, forces, losses),
        *([forces_tables.losses_by_position(study, losses)] if losses else []),
        *(forces_tables.cycle_tables(study, cycle) if cycle else []),
    ]
